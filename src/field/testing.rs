//! What the property tests of the algebra share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Field, Kernel};

/// Seeded settings for a number of cases.
pub(crate) fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A field of every kind on every kernel that this CPU has. F_2 has most paths, so it comes often.
pub(crate) fn fields() -> impl Strategy<Value = Field> {
    let orders = vec![2, 2, 2, 2, 2, 3, 4, 7, 9, 16, 243, 251, 256, 257, 512, 625, 65521, 65536];
    (prop::sample::select(orders), prop::sample::select(Kernel::available()))
        .prop_map(|(q, kernel)| Field::new(q).unwrap().on(kernel))
}
