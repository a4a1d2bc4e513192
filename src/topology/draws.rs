//! The random choices of generators and layouts.

use std::collections::BTreeSet;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// Random choices made from the generator's raw words, so that no upgrade of a library of
/// distributions can change a graph.
pub(super) struct Draws(Xoshiro256PlusPlus);

impl Draws {
    /// The choices that a seed stands for.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A uniform number in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A uniform member of `0..n`, but for a bias of n / 2^53.
    pub fn below(&mut self, n: usize) -> usize {
        (self.unit() * n as f64) as usize
    }

    /// The number of failures before a success that has this probability.
    pub fn failures(&mut self, probability: f64) -> usize {
        (libm::log1p(-self.unit()) / libm::log1p(-probability)) as usize
    }

    /// A uniform subset of `0..n` with `size` members, by Floyd's algorithm.
    pub fn subset(&mut self, n: usize, size: usize) -> BTreeSet<usize> {
        let mut chosen = BTreeSet::new();
        for top in n - size..n {
            if !chosen.insert(self.below(top + 1)) {
                chosen.insert(top);
            }
        }
        chosen
    }
}
