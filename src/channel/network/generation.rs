//! One message on its way through the network.

use std::mem::take;

use super::adversary::Attack;
use super::relay::Node;
use super::{Network, Time};
use crate::code::{Checksum, Code, Message};
use crate::random::{Key, Purpose, Random};
use crate::subspace::Subspace;

/// What the source sends: messages of a code, which may carry a checksum.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub code: Code,
    pub checksum: Option<Checksum>,
}

impl Source {
    /// The message of the generation with this key.
    pub fn message(&self, key: Key) -> Message {
        let random = &mut key.to(Purpose::Message).stream();
        match &self.checksum {
            Some(checksum) => checksum.random_message(random),
            None => self.code.random_message(random),
        }
    }

    /// The bits that a delivered message is worth.
    pub fn bits(&self) -> f64 {
        self.checksum.as_ref().map_or(self.code.bits(), Checksum::data_bits)
    }
}

/// The state of one generation. Its storage is used again for later ones.
pub(crate) struct Generation {
    pub number: u64,
    pub key: Key,
    pub message: Message,
    pub codeword: Subspace,
    pub(super) start: Time,
    /// The events in the queue that belong to it.
    pub(super) pending: usize,
    /// Whether the sinks have been handed their spans.
    pub(super) closed: bool,
    /// The packets that the source has sent.
    pub(super) sent: usize,
    pub(super) coding: Random,
    pub(super) losses: Key,
    pub(super) attacks: Vec<Attack>,
    pub(super) nodes: Vec<Node>,
    /// For each node, the time from the start to its last innovative packet.
    pub(super) latencies: Vec<Option<Time>>,
    /// For each link, the packets that it has forwarded.
    pub(super) forwarded: Vec<u32>,
}

impl Generation {
    /// Generation `number` of a trial, in the storage of a `spent` one if there is any.
    pub(super) fn new(
        network: &Network,
        source: &Source,
        trial: Key,
        number: u64,
        start: Time,
        spent: Option<&mut Self>,
    ) -> Self {
        let key = trial.generation(number);
        let message = source.message(key);
        let codeword = source.code.encode(&message);
        let (mut attacks, mut nodes, mut latencies, mut forwarded) = spent
            .map(|old| {
                (
                    take(&mut old.attacks),
                    take(&mut old.nodes),
                    take(&mut old.latencies),
                    take(&mut old.forwarded),
                )
            })
            .unwrap_or_default();

        attacks.clear();
        attacks.extend(
            network
                .adversaries
                .iter()
                .enumerate()
                .map(|(i, adversary)| Attack::new(adversary, i, &source.code, &message, key)),
        );
        nodes.iter_mut().for_each(Node::reset);
        nodes.resize_with(network.nodes, || Node::new(codeword.ambient(), network.relaying));
        latencies.clear();
        latencies.resize(network.nodes, None);
        forwarded.clear();
        forwarded.resize(network.links.len(), 0);
        let (coding, losses) = (key.to(Purpose::Coding).stream(), key.to(Purpose::Loss));
        Self {
            number,
            key,
            message,
            codeword,
            start,
            pending: 0,
            closed: false,
            sent: 0,
            coding,
            losses,
            attacks,
            nodes,
            latencies,
            forwarded,
        }
    }

    /// The span of what has reached a node.
    pub fn received(&self, node: usize) -> &Subspace {
        &self.nodes[node].span
    }

    /// The time from the start to a node's last innovative packet, if it had one.
    pub fn latency(&self, node: usize) -> Option<Time> {
        self.latencies[node]
    }

    /// Writes the packet that a link sends, unless its tail has none.
    #[inline]
    pub(super) fn emit(&mut self, network: &Network, link: usize, packet: &mut [u64]) -> bool {
        let (from, rules) = (network.links[link].from, &network.relaying);
        if from != network.source {
            return self.nodes[from].send(
                packet,
                &mut self.forwarded[link],
                rules,
                &mut self.coding,
            );
        }
        let basis = self.codeword.basis();
        if rules.systematic && self.sent < basis.len() {
            packet.copy_from_slice(basis.row(self.sent));
        } else {
            rules.combine(basis, packet, &mut self.coding);
        }
        self.sent += 1;
        true
    }
}
