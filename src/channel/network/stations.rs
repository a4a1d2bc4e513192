//! Which nodes a generation has reached, and which it has left.

use super::relay::{Node, Relaying};
use crate::subspace::Ambient;

/// A node's standing in one generation.
///
/// In a deep network many generations are under way at once, each in a small part of it. Only
/// those parts hold spans; elsewhere a node costs a generation two words.
pub(super) enum Station {
    Unreached,
    Active(Box<Node>),
    /// Its links have had all their turns, so what it still receives can matter to nobody.
    Passed,
}

impl Station {
    #[inline]
    pub fn node(&self) -> Option<&Node> {
        match self {
            Self::Active(node) => Some(node),
            Self::Unreached | Self::Passed => None,
        }
    }
}

/// Storage for nodes, which is used again and again.
pub(super) struct Depot {
    ambient: Ambient,
    rules: Relaying,
    /// All of them active, and empty.
    spare: Vec<Station>,
}

impl Depot {
    pub fn new(ambient: Ambient, rules: Relaying) -> Self {
        Self { ambient, rules, spare: Vec::new() }
    }

    /// An active station that has received nothing.
    #[inline]
    pub fn issue(&mut self) -> Station {
        self.spare
            .pop()
            .unwrap_or_else(|| Station::Active(Box::new(Node::new(self.ambient, self.rules))))
    }

    /// Takes back the storage of `station`, which becomes `next`.
    #[inline]
    pub fn recall(&mut self, station: &mut Station, next: Station) {
        if let Station::Active(mut node) = std::mem::replace(station, next) {
            node.reset();
            self.spare.push(Station::Active(node));
        }
    }
}
