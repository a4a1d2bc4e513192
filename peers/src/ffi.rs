//! Safe handles on the peers that are written in C. All of the crate's `unsafe` is here.

pub mod isal;
pub mod m4ri;

use std::ffi::c_int;

fn int(size: usize) -> c_int {
    size.try_into().expect("the size fits a C int")
}
