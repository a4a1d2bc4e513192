//! F_256 multiply-add, against ISA-L.
//!
//! An item adds a multiple of one row to another, with a new factor each time. Both sides' rows
//! are aligned to 64 bytes, and their tables are built beforehand.

use rand::Rng;
use rand::rngs::SmallRng;
use rlnc_sim::Ambient;
use rlnc_simdx::AlignedBuffer;

use crate::ffi::isal;
use crate::race::{AnyRace, Race, Side, Stopwatch};
use crate::symbols::{add_scaled, byte_space, random_bytes, to_bytes, to_vector};

const BYTES_PER_ROUND: usize = 8 << 20;

/// The race on rows of `kibibytes` KiB.
pub fn race(kibibytes: usize) -> Box<dyn AnyRace> {
    let space = byte_space(isal::POLYNOMIAL, kibibytes << 10);
    Box::new(Race {
        work: format!("F_256 multiply-add, {kibibytes} KiB"),
        bytes: Some(space.length()),
        draw: Box::new(move |random| Input::draw(space, random)),
        ours: Side::ours("Vector::add_scaled", ours),
        peers: vec![Side::new("ISA-L", "gf_vect_mad", isal)],
    })
}

struct Input {
    space: Ambient,
    target: Vec<u8>,
    source: Vec<u8>,
    /// Never 0 or 1, for which a library might take a short cut.
    factors: Vec<u8>,
    /// The target after every multiple has been added.
    expected: Vec<u8>,
}

impl Input {
    fn draw(space: Ambient, random: &mut SmallRng) -> Self {
        let length = space.length();
        let (target, source) = (random_bytes(length, random), random_bytes(length, random));
        let factors: Vec<u8> =
            (0..BYTES_PER_ROUND / length).map(|_| random.random_range(2..=255)).collect();
        let sum = factors.iter().fold(0, |sum, factor| sum ^ factor);
        let mut expected = target.clone();
        add_scaled(space.field(), &mut expected, &source, sum);
        Self { space, target, source, factors, expected }
    }
}

fn ours(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let mut target = to_vector(input.space, &input.target);
    let source = to_vector(input.space, &input.source);
    stopwatch.time(input.factors.iter(), |&factor| target.add_scaled(&source, factor.into()));
    to_bytes(&target.to_symbols()).eq(input.expected.iter().copied())
}

fn isal(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let tables = isal::Tables::new();
    let mut target = AlignedBuffer::from_slice(&input.target);
    let source = AlignedBuffer::from_slice(&input.source);
    let (target, source) = (target.as_mut_slice(), source.as_slice());
    stopwatch.time(input.factors.iter(), |&factor| tables.add_scaled(target, source, factor));
    *target == *input.expected
}
