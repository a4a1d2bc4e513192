//! Subspace codes: the map between messages and codewords.

pub(crate) mod bounds;
mod checksum;
mod desarguesian;
mod digits;
mod gabidulin;
mod lifted;
mod spec;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use dashu_int::UBig;

use crate::field::{Extension, Field, Symbol};
use crate::input::{InputError, Under};
use crate::random::Random;
use crate::subspace::{Ambient, Blocks, Matrix, Subspace};
pub(crate) use checksum::Checksum;
use desarguesian::Desarguesian;
pub(crate) use gabidulin::Gabidulin;
use lifted::Lifted;
pub use spec::{CodeSpec, Family};

/// A subspace code. Clones share their tables.
///
/// ```
/// use rlnc_sim::{Code, CodeSpec, Family, Field};
///
/// let code = Code::new(Field::new(2)?, &CodeSpec::new(Family::Spread, 8, 64))?;
/// let codeword = code.encode(&code.message_from_bytes(b"network")?);
/// assert_eq!(codeword.dimension(), 8);
/// assert_eq!(code.message_to_bytes(&code.message(&codeword).unwrap()), b"network");
/// # Ok::<(), rlnc_sim::InputError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Code(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    spec: CodeSpec,
    ambient: Ambient,
    shape: Shape,
}

#[derive(Debug)]
enum Shape {
    Lifted(Lifted),
    Desarguesian(Desarguesian),
}

/// One of a code's messages. It has a meaning only for the code that made it, and another may
/// panic on it.
///
/// Every code here is systematic: a message is the few rows of its codeword's echelon form that
/// determine the rest.
#[derive(Debug, Clone)]
pub struct Message(Matrix);

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.0.ambient() == other.0.ambient() && self.0.words() == other.0.words()
    }
}

impl Eq for Message {}

/// What each way of building codewords provides.
trait Construction {
    /// log2 of the number of codewords.
    fn bits(&self) -> f64;
    /// The number of codewords.
    fn size(&self) -> UBig;
    fn encode(&self, message: &Matrix) -> Subspace;
    /// The message of `space`, if that is a codeword.
    fn message(&self, space: &Subspace) -> Option<Matrix>;
    fn random_message(&self, random: &mut Random) -> Matrix;
    /// A codeword as near to that of `message` as can be, among those that it does not contain.
    fn neighbour(&self, message: &Matrix, random: &mut Random) -> Subspace;
    /// The number of a message, below the size.
    fn index(&self, message: &Matrix) -> UBig;
    /// The message with a number below the size.
    fn message_at(&self, index: UBig) -> Matrix;
}

impl Code {
    /// The code that `spec` describes, over `field`.
    pub fn new(field: Field, spec: &CodeSpec) -> Result<Self, InputError> {
        let ambient = Ambient::new(field, spec.n).under("n")?;
        spec.check(ambient)?;
        let shape = match spec.family {
            Family::Plain => Shape::Lifted(Lifted::plain(ambient, spec.k)),
            Family::Gabidulin => {
                Shape::Lifted(Lifted::gabidulin(ambient, Gabidulin::new(field, spec)?))
            }
            Family::Spread | Family::Grassmann | Family::Ball => {
                Shape::Desarguesian(Desarguesian::new(field, spec)?)
            }
        };
        Ok(Self(Arc::new(Parts { spec: spec.clone(), ambient, shape })))
    }

    /// The parameters that the code was built from.
    pub fn spec(&self) -> &CodeSpec {
        &self.0.spec
    }

    /// The space of packets, F_q^n.
    pub fn ambient(&self) -> Ambient {
        self.0.ambient
    }

    /// The modulus of the extension field, constant term first. `plain` has none.
    pub fn modulus(&self) -> Option<&[Symbol]> {
        let of_blocks = self.blocks().map(Blocks::extension);
        of_blocks.or(self.gabidulin().map(Gabidulin::extension)).map(Extension::modulus)
    }

    /// The dimension of a codeword; for `ball`, of the largest.
    pub fn codeword_dimension(&self) -> usize {
        self.spec().codeword_dimension()
    }

    /// The least subspace distance between two codewords.
    pub fn distance(&self) -> usize {
        let CodeSpec { family, k, dimension, .. } = *self.spec();
        match family {
            Family::Plain => 2,
            Family::Gabidulin => 2 * (k - dimension + 1),
            Family::Ball if dimension > 1 => k,
            Family::Spread | Family::Grassmann | Family::Ball => 2 * k,
        }
    }

    /// The bits in a message: log2 of the number of codewords.
    pub fn bits(&self) -> f64 {
        self.construction().bits()
    }

    /// log_q(number of codewords) / (n × the dimension of a codeword).
    pub fn rate(&self) -> f64 {
        let symbols = self.spec().n * self.codeword_dimension();
        self.bits() / self.ambient().field().bits_per_symbol() / symbols as f64
    }

    /// The codeword of a message.
    pub fn encode(&self, message: &Message) -> Subspace {
        self.construction().encode(self.own(message))
    }

    /// The message of `space`, if that is a codeword.
    pub fn message(&self, space: &Subspace) -> Option<Message> {
        (space.ambient() == self.ambient())
            .then(|| self.construction().message(space))?
            .map(Message)
    }

    /// A uniform message.
    pub fn random_message(&self, random: &mut Random) -> Message {
        Message(self.construction().random_message(random))
    }

    /// The message whose number is `bytes`, lowest first. Any ⌊[`bits`](Self::bits) / 8⌋ bytes fit.
    pub fn message_from_bytes(&self, bytes: &[u8]) -> Result<Message, InputError> {
        let index = UBig::from_le_bytes(bytes);
        if index >= self.construction().size() {
            return Err(InputError::new(format!("a message holds only {:.2} bits", self.bits())));
        }
        Ok(Message(self.construction().message_at(index)))
    }

    /// The number of a message, lowest byte first, in at least ⌊[`bits`](Self::bits) / 8⌋ bytes.
    pub fn message_to_bytes(&self, message: &Message) -> Vec<u8> {
        let mut bytes = self.construction().index(self.own(message)).to_le_bytes().into_vec();
        bytes.resize(bytes.len().max(self.bits() as usize / 8), 0);
        bytes
    }

    /// A codeword as near to that of `message` as can be, among those that it does not contain.
    pub(crate) fn neighbour(&self, message: &Message, random: &mut Random) -> Subspace {
        self.construction().neighbour(&message.0, random)
    }

    /// The packets as E^r, for `spread`, `grassmann` and `ball`.
    pub(crate) fn blocks(&self) -> Option<&Blocks> {
        match &self.0.shape {
            Shape::Desarguesian(code) => Some(code.blocks()),
            Shape::Lifted(_) => None,
        }
    }

    /// The rank-metric code inside a `gabidulin` one.
    pub(crate) fn gabidulin(&self) -> Option<&Gabidulin> {
        match &self.0.shape {
            Shape::Lifted(code) => code.redundancy(),
            Shape::Desarguesian(_) => None,
        }
    }

    fn own<'a>(&self, message: &'a Message) -> &'a Matrix {
        assert!(message.0.ambient() == self.ambient(), "the message is of another code");
        &message.0
    }

    fn construction(&self) -> &dyn Construction {
        match &self.0.shape {
            Shape::Lifted(code) => code,
            Shape::Desarguesian(code) => code,
        }
    }
}
