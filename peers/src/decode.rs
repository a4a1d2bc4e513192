//! F_256 decoding, against the crates `rlnc` and `rlnc-simdx`.
//!
//! An item makes a new decoder and gives it the packets of a generation one by one; throughput
//! counts the message. `rlnc` and we copy each packet on the clock, while `rlnc-simdx` takes over
//! its buffers, and frees them on the clock.
//!
//! Decoding a whole generation at once is an easier task, and a race of its own. There
//! `rlnc-simdx` eliminates in place, while we copy the packets on the clock.

use rlnc_sim::{Subspace, Vector};
use rlnc_simdx::{CodedPacket, GfMatrix};

use crate::generation::{END_MARKER, Generation, Shape};
use crate::race::{AnyRace, Race, Side, Stopwatch};
use crate::symbols::to_bytes;

/// Few enough for a round's packets to stay in the second-level cache.
const BYTES_PER_ROUND: usize = 128 << 10;

/// Where the clock stops.
#[derive(Clone, Copy)]
pub enum Goal {
    /// The decoder holds the message. `rlnc-simdx`'s `Decoder` cannot help copying it out too.
    Solved,
    /// The same, but the decoder is given all the packets at once.
    SolvedAtOnce,
    /// The caller holds the message, as bytes.
    CopiedOut,
}

/// The race to `goal` on generations of one `shape`.
pub fn race(shape: Shape, goal: Goal) -> Box<dyn AnyRace> {
    let (work, ours, peers) = match goal {
        Goal::Solved => (
            "decode",
            Side::ours("Subspace::insert", ours_solved),
            vec![
                Side::new("rlnc", "Decoder", rlnc_solved),
                Side::new("rlnc-simdx", "Decoder", simdx_decoder),
            ],
        ),
        Goal::SolvedAtOnce => (
            "decode at once",
            Side::ours("Subspace::from_vectors", ours_at_once),
            vec![Side::new("rlnc-simdx", "GfMatrix", simdx_matrix_solved)],
        ),
        Goal::CopiedOut => (
            "decode and copy out",
            Side::ours("Subspace::to_rows", ours_copied_out),
            vec![
                Side::new("rlnc", "Decoder", rlnc_copied_out),
                Side::new("rlnc-simdx", "Decoder", simdx_decoder),
            ],
        ),
    };
    let count = BYTES_PER_ROUND / shape.message_length();
    Box::new(Race {
        work: format!("F_256 {work}, {shape}"),
        bytes: Some(shape.message_length()),
        draw: Box::new(move |random| Input {
            shape,
            generations: (0..count).map(|_| Generation::draw(shape, random)).collect(),
        }),
        ours,
        peers,
    })
}

struct Input {
    shape: Shape,
    generations: Vec<Generation>,
}

impl Input {
    /// Each generation in a library's own types.
    fn prepare<Item>(&self, convert: impl Fn(&Generation) -> Item) -> Vec<Item> {
        self.generations.iter().map(convert).collect()
    }

    fn last(&self) -> &Generation {
        self.generations.last().expect("a round has at least one generation")
    }
}

fn ours_solved(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let items = input.prepare(Generation::to_vectors);
    let decoder = stopwatch.time(items.iter(), |packets| our_decoder(input, packets));
    our_message(input.shape, &decoder) == input.last().message
}

fn ours_at_once(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let items = input.prepare(Generation::to_vectors);
    let decoder =
        stopwatch.time(items.iter(), |packets| Subspace::from_vectors(input.last().space, packets));
    our_message(input.shape, &decoder) == input.last().message
}

fn ours_copied_out(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let items = input.prepare(Generation::to_vectors);
    let message = stopwatch
        .time(items.iter(), |packets| our_message(input.shape, &our_decoder(input, packets)));
    message == input.last().message
}

fn our_decoder(input: &Input, packets: &[Vector]) -> Subspace {
    let mut decoder = Subspace::with_capacity(input.last().space, packets.len());
    for packet in packets {
        decoder.insert(packet);
    }
    decoder
}

fn our_message(shape: Shape, decoder: &Subspace) -> Vec<u8> {
    let mut message = Vec::with_capacity(shape.message_length());
    for row in decoder.to_rows() {
        message.extend(to_bytes(&row[shape.packets..]));
    }
    message
}

fn rlnc_solved(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let items = input.prepare(|generation| generation.packets.clone());
    let decoder = stopwatch.time(items.iter(), |packets| rlnc_decoder(input.shape, packets));
    decoder.and_then(rlnc_message).is_ok_and(|message| message == input.last().message)
}

fn rlnc_copied_out(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let items = input.prepare(|generation| generation.packets.clone());
    let message =
        stopwatch.time(items.iter(), |packets| rlnc_message(rlnc_decoder(input.shape, packets)?));
    message.is_ok_and(|message| message == input.last().message)
}

fn rlnc_decoder(shape: Shape, packets: &[Vec<u8>]) -> Result<rlnc::full::Decoder, rlnc::RLNCError> {
    let mut decoder = rlnc::full::Decoder::new(shape.payload, shape.packets)?;
    packets.iter().try_for_each(|packet| decoder.decode(packet))?;
    Ok(decoder)
}

fn rlnc_message(decoder: rlnc::full::Decoder) -> Result<Vec<u8>, rlnc::RLNCError> {
    let mut message = decoder.get_decoded_data()?;
    message.push(END_MARKER);
    Ok(message)
}

fn simdx_decoder(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let items = input.prepare(Generation::to_coded_packets);
    let pieces = stopwatch.time(items.into_iter(), |packets| simdx_pieces(input.shape, packets));
    pieces.is_some_and(|pieces| pieces.concat() == input.last().message)
}

fn simdx_pieces(shape: Shape, packets: Vec<CodedPacket>) -> Option<Vec<Vec<u8>>> {
    let mut decoder = rlnc_simdx::Decoder::new(shape.packets, shape.payload).ok()?;
    for packet in packets {
        decoder.receive(packet).ok()?;
    }
    decoder.decode().ok()?
}

fn simdx_matrix_solved(input: &Input, stopwatch: &mut Stopwatch) -> bool {
    let mut items = input.prepare(simdx_matrix);
    stopwatch.time(items.iter_mut(), GfMatrix::gaussian_elimination);
    items.last().is_some_and(|matrix| simdx_message(input.shape, matrix) == input.last().message)
}

fn simdx_matrix(generation: &Generation) -> GfMatrix {
    let mut matrix = GfMatrix::zeros(generation.shape.packets, generation.shape.packet_length());
    for (index, packet) in generation.packets.iter().enumerate() {
        matrix.row_mut(index)[..packet.len()].copy_from_slice(packet);
    }
    matrix
}

fn simdx_message(shape: Shape, matrix: &GfMatrix) -> Vec<u8> {
    let mut message = Vec::with_capacity(shape.message_length());
    for index in 0..shape.packets {
        message.extend_from_slice(&matrix.row(index)[shape.packets..shape.packet_length()]);
    }
    message
}
