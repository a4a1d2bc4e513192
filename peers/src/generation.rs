//! A message and its coded packets: the input of recoding and decoding.

use std::fmt;

use rand::rngs::SmallRng;
use rlnc_sim::{Ambient, Subspace, Vector};
use rlnc_simdx::CodedPacket;

use crate::symbols::{add_scaled, byte_space, random_bytes, to_vector};

/// The modulus of F_256 in both `rlnc` and `rlnc-simdx`.
const POLYNOMIAL: u16 = 0x11b;

/// The byte that ends every message. `rlnc` insists on it, and strips it when it decodes.
pub const END_MARKER: u8 = 0x81;

/// The size of a generation.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The number of packets, and so of coefficients in each one's header.
    pub packets: usize,
    /// The bytes in a packet after its header.
    pub payload: usize,
}

impl Shape {
    /// The bytes in a packet, with its header.
    pub fn packet_length(self) -> usize {
        self.packets + self.payload
    }

    /// The bytes in a message.
    pub fn message_length(self) -> usize {
        self.packets * self.payload
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} × {} B", self.packets, self.payload)
    }
}

/// A random message, and just enough random combinations of its pieces to decode it.
pub struct Generation {
    /// Its size.
    pub shape: Shape,
    /// The space of its packets.
    pub space: Ambient,
    /// The pieces, end to end.
    pub message: Vec<u8>,
    /// Independent packets, each a dense header and then a payload.
    pub packets: Vec<Vec<u8>>,
}

impl Generation {
    /// Draws a message and encodes it.
    pub fn draw(shape: Shape, random: &mut SmallRng) -> Self {
        let mut message = random_bytes(shape.message_length() - 1, random);
        message.push(END_MARKER);
        let space = byte_space(POLYNOMIAL, shape.packet_length());
        let mut generation = Self { shape, space, message, packets: Vec::new() };

        let mut headers = Subspace::zero(byte_space(POLYNOMIAL, shape.packets));
        while headers.dimension() < shape.packets {
            let header = random_bytes(shape.packets, random);
            if headers.insert(&to_vector(headers.ambient(), &header)) {
                generation.packets.push(generation.encode(&header));
            }
        }
        generation
    }

    /// Whether `packet` has a non-zero header, and the payload that its header promises.
    pub fn is_valid(&self, packet: &[u8]) -> bool {
        let header = &packet[..self.shape.packets];
        header.iter().any(|&factor| factor != 0) && packet == self.encode(header)
    }

    /// The packets in our type.
    pub fn to_vectors(&self) -> Vec<Vector> {
        self.packets.iter().map(|packet| to_vector(self.space, packet)).collect()
    }

    /// The packets in `rlnc-simdx`'s type.
    pub fn to_coded_packets(&self) -> Vec<CodedPacket> {
        let parts = self.packets.iter().map(|packet| packet.split_at(self.shape.packets));
        parts.map(|(header, payload)| CodedPacket::from_slices(header, payload)).collect()
    }

    fn encode(&self, header: &[u8]) -> Vec<u8> {
        let mut payload = vec![0; self.shape.payload];
        for (piece, &factor) in self.message.chunks(self.shape.payload).zip(header) {
            add_scaled(self.space.field(), &mut payload, piece, factor);
        }
        [header, &payload].concat()
    }
}
