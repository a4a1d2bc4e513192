//! A random linear network coding simulator.

pub mod cli;
mod input;

pub use input::InputError;
