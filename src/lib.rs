//! A random linear network coding simulator.

mod channel;
pub mod cli;
mod code;
mod decoder;
mod experiment;
mod field;
mod input;
mod random;
mod report;
mod scenario;
mod subspace;
mod topology;

pub use code::{Code, CodeSpec, Family, Message};
pub use decoder::{Decoder, DecoderKind, Failure, Options, Registry};
pub use experiment::{Error, Row, run};
pub use field::{Field, Kernel, Symbol};
pub use input::InputError;
pub use random::Random;
pub use scenario::Scenario;
pub use subspace::{Ambient, Subspace, Vector};
