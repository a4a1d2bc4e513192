//! A random linear network coding simulator.

pub mod cli;
mod field;
mod input;
mod random;
mod subspace;

pub use field::{Field, Kernel, Symbol};
pub use input::InputError;
pub use random::Random;
pub use subspace::{Ambient, Subspace, Vector};
