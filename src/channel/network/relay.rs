//! What a node keeps of a generation, and what it sends.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Time;
use crate::random::Random;
use crate::subspace::{Ambient, Matrix, Subspace};

/// What a relay does with the packets that it holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Relay {
    /// Sends random combinations of them.
    #[default]
    Recode,
    /// Passes on each innovative packet unmixed, first in, first out.
    Forward,
}

/// How all the nodes behave.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Relaying {
    pub relay: Relay,
    /// Under sparse recoding, the probability that a held packet enters a combination.
    pub density: Option<f64>,
    /// The most packets of a generation that a relay holds.
    pub buffer: Option<usize>,
    /// Whether the source sends the basis of the codeword before any combination.
    pub systematic: bool,
}

/// One node's part in one generation.
pub(super) struct Node {
    /// The span of all that arrived.
    pub span: Subspace,
    /// The time from the generation's start to the last innovative packet.
    pub latency: Option<Time>,
    /// Its links that have turns left.
    pub sending: usize,
    /// The packets themselves, where their span is not enough.
    buffer: Option<Box<Buffer>>,
}

struct Buffer {
    /// Oldest first.
    packets: Matrix,
    /// Their span, kept only where old packets are dropped for new ones.
    span: Subspace,
    /// For each of the node's links, the packets that it has forwarded or passed over.
    forwarded: Vec<usize>,
}

impl Node {
    pub fn new(ambient: Ambient, rules: Relaying) -> Self {
        let buffered =
            rules.relay == Relay::Forward || rules.density.is_some() || rules.buffer.is_some();
        let buffer = || {
            Box::new(Buffer {
                packets: Matrix::new(ambient),
                span: Subspace::zero(ambient),
                forwarded: Vec::new(),
            })
        };
        Self {
            span: Subspace::zero(ambient),
            latency: None,
            sending: 0,
            buffer: buffered.then(buffer),
        }
    }

    #[inline]
    pub fn reset(&mut self) {
        (self.latency, self.sending) = (None, 0);
        self.span.clear();
        if let Some(buffer) = &mut self.buffer {
            buffer.packets.truncate(0);
            buffer.span.clear();
            buffer.forwarded.clear();
        }
    }

    /// Takes in a packet, and tells whether it was innovative.
    #[inline(always)]
    pub fn receive(&mut self, packet: &[u64], rules: &Relaying) -> bool {
        let innovative = self.span.insert_row(packet);
        if let Some(buffer) = &mut self.buffer {
            buffer.keep(packet, innovative, rules);
        }
        innovative
    }

    /// Writes what a relay sends on its link number `port`, unless it has nothing.
    #[inline(always)]
    pub fn send(
        &mut self,
        packet: &mut [u64],
        port: usize,
        rules: &Relaying,
        random: &mut Random,
    ) -> bool {
        match &mut self.buffer {
            None => self.span.basis().sample(packet, random),
            Some(buffer) if rules.relay == Relay::Recode => {
                rules.combine(&buffer.packets, packet, random)
            }
            Some(buffer) => {
                let oldest =
                    rules.buffer.map_or(0, |limit| buffer.packets.len().saturating_sub(limit));
                buffer.forwarded.resize(buffer.forwarded.len().max(port + 1), 0);
                let next = oldest.max(buffer.forwarded[port]);
                if next == buffer.packets.len() {
                    return false;
                }
                packet.copy_from_slice(buffer.packets.row(next));
                buffer.forwarded[port] = next + 1;
            }
        }
        true
    }
}

impl Buffer {
    fn keep(&mut self, packet: &[u64], innovative: bool, rules: &Relaying) {
        match rules.buffer.filter(|_| rules.relay == Relay::Recode) {
            // A relay cannot remember what it dropped, so it judges novelty by what it holds.
            Some(limit) if self.span.insert_row(packet) => {
                self.packets.push(packet);
                if self.packets.len() > limit {
                    self.packets.remove_first();
                    self.span.clear();
                    self.span.extend(&self.packets);
                }
            }
            None if innovative => self.packets.push(packet),
            _ => {}
        }
    }
}

impl Relaying {
    /// Writes a random combination of `rows`.
    #[inline(always)]
    pub(super) fn combine(&self, rows: &Matrix, packet: &mut [u64], random: &mut Random) {
        let field = rows.ambient().field();
        match self.density {
            None => rows.sample(packet, random),
            Some(density) => rows.combine_with(packet, |factors| {
                factors.fill_with(|| {
                    if random.unit() < density { field.random_unit(random) } else { 0 }
                });
            }),
        }
    }
}
