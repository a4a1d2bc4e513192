//! A checksum taken out of the message, by which a sink can tell that it is done.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::{Code, Message};
use crate::input::{InputError, within_limit};
use crate::random::{Key, Random};

const MAX_MESSAGE_BITS: f64 = (1 << 22) as f64;

/// The messages whose number is data · 2^bits + hash(data).
#[derive(Debug, Clone)]
pub(crate) struct Checksum {
    code: Code,
    bits: usize,
    /// The number of values that the data can take.
    capacity: UBig,
}

impl Checksum {
    pub fn new(code: &Code, bits: usize) -> Result<Self, InputError> {
        within_limit("the number of checksum bits", bits, 64)?;
        // Each message is turned into one long number, through Gaussian binomials if it has a rank.
        let rank = if code.blocks().is_some() { code.spec().dimension as f64 } else { 1.0 };
        let longest = MAX_MESSAGE_BITS.min(16.0 * MAX_MESSAGE_BITS / (rank * rank)).floor();
        within_limit(
            "the number of bits in a message with a checksum",
            code.bits().floor(),
            longest,
        )?;
        let capacity = code.construction().size() >> bits;
        if capacity < UBig::from(2u8) {
            let cause = format!(
                "{bits} checksum bits leave nothing of a message of {:.1} bits",
                code.bits()
            );
            return Err(InputError::new(cause).hint("use fewer, or a larger n"));
        }
        Ok(Self { code: code.clone(), bits, capacity })
    }

    /// The bits of data in a message.
    pub fn data_bits(&self) -> f64 {
        let dropped = self.capacity.bit_len().saturating_sub(64);
        libm::log2((&self.capacity >> dropped).to_f64().value()) + dropped as f64
    }

    /// A message with uniform data and the right checksum.
    pub fn random_message(&self, random: &mut Random) -> Message {
        let code = self.code.construction();
        loop {
            let data = code.index(&code.random_message(random)) >> self.bits;
            if data < self.capacity {
                return Message(code.message_at(self.seal(data)));
            }
        }
    }

    /// Whether the checksum of `message` is right.
    pub fn holds(&self, message: &Message) -> bool {
        let index = self.code.construction().index(&message.0);
        self.seal(&index >> self.bits) == index
    }

    fn seal(&self, data: UBig) -> UBig {
        let hash =
            data.to_le_bytes().iter().fold(Key::default().at(0), |key, &byte| key.at(byte.into()));
        (data << self.bits) + (UBig::from(hash.bits()) >> (64 - self.bits))
    }
}
