//! What the simulator is held to: closed forms, brute force, and networks small enough to solve.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod codes;
pub mod formulas;
pub mod setup;
