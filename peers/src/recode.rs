//! F_256 recoding, against the crates `rlnc` and `rlnc-simdx`.
//!
//! A relay holds a whole generation. An item draws new coefficients and combines all the packets,
//! headers included, into one; throughput counts that one's payload. Filling the relay is not
//! timed. For us that is an elimination, which the peers do without: it is timed as decoding.

use rand::rngs::SmallRng;
use rand::{Rng, RngCore, SeedableRng};
use rlnc_sim::{Random, Subspace, Vector};
use rlnc_simdx::{AlignedBuffer, SimpleRng};

use crate::generation::{Generation, Shape};
use crate::race::{AnyRace, Race, Side, Stopwatch};
use crate::symbols::to_bytes;

const PACKETS_PER_ROUND: usize = 512;

/// The race on generations of one `shape`.
pub fn race(shape: Shape) -> Box<dyn AnyRace> {
    Box::new(Race {
        work: format!("F_256 recode, {shape}"),
        bytes: Some(shape.payload),
        draw: Box::new(move |random| Input {
            generation: Generation::draw(shape, random),
            seed: random.random(),
        }),
        ours: Side::ours("Subspace::sample", ours),
        peers: vec![
            Side::new("rlnc", "Recoder::recode_with_buf", rlnc),
            Side::new("rlnc-simdx", "Recoder::recode", simdx_recoder),
            Side::new("rlnc-simdx", "kernel::axpy_multi", simdx_kernel),
        ],
    })
}

struct Input {
    generation: Generation,
    /// Starts the generator from which each library draws its coefficients.
    seed: u64,
}

fn ours(Input { generation, seed }: &Input, stopwatch: &mut Stopwatch) -> bool {
    let relay = Subspace::from_vectors(generation.space, &generation.to_vectors());
    let (mut packet, mut random) = (Vector::zero(generation.space), Random::new(*seed));
    stopwatch.time(0..PACKETS_PER_ROUND, |_| relay.sample(&mut packet, &mut random));
    generation.is_valid(&to_bytes(&packet.to_symbols()).collect::<Vec<_>>())
}

fn rlnc(Input { generation, seed }: &Input, stopwatch: &mut Stopwatch) -> bool {
    let (length, count) = (generation.shape.packet_length(), generation.shape.packets);
    let mut relay = rlnc::full::Recoder::new(generation.packets.concat(), length, count)
        .expect("the generation is not empty");
    let (mut packet, mut random) = (vec![0; length], SmallRng::seed_from_u64(*seed));
    let outcome =
        stopwatch.time(0..PACKETS_PER_ROUND, |_| relay.recode_with_buf(&mut random, &mut packet));
    outcome.is_ok() && generation.is_valid(&packet)
}

fn simdx_recoder(Input { generation, seed }: &Input, stopwatch: &mut Stopwatch) -> bool {
    let (relay, mut random) = (generation.to_coded_packets(), SimpleRng::new(*seed));
    let outcome =
        stopwatch.time(0..PACKETS_PER_ROUND, |_| rlnc_simdx::Recoder::recode(&relay, &mut random));
    outcome.is_ok_and(|packet| {
        generation.is_valid(&[packet.coefficients_slice(), packet.payload_slice()].concat())
    })
}

/// The crate's recoder allocates for every packet. Its public kernel can reuse one, as we do.
fn simdx_kernel(Input { generation, seed }: &Input, stopwatch: &mut Stopwatch) -> bool {
    let relay: Vec<_> =
        generation.packets.iter().map(|packet| AlignedBuffer::from_slice(packet)).collect();
    let sources: Vec<_> = relay.iter().map(AlignedBuffer::as_slice).collect();
    let mut packet = AlignedBuffer::zeroed(generation.shape.packet_length());
    let (mut factors, mut random) = (vec![0; sources.len()], SmallRng::seed_from_u64(*seed));
    stopwatch.time(0..PACKETS_PER_ROUND, |_| {
        random.fill_bytes(&mut factors);
        packet.zero();
        rlnc_simdx::kernel::axpy_multi(&factors, &sources, packet.as_mut_slice());
    });
    generation.is_valid(packet.as_slice())
}
