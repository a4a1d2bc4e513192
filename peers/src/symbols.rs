//! Between rows of bytes, which every job starts from, and our own types.

use rand::RngCore;
use rand::rngs::SmallRng;
use rlnc_sim::{Ambient, Field, Symbol, Vector};

/// F_256^`length`, on the modulus whose coefficients are the bits of `polynomial`.
pub fn byte_space(polynomial: u16, length: usize) -> Ambient {
    let modulus: Vec<Symbol> = (0..=8).map(|power| (polynomial >> power) & 1).collect();
    let field = Field::with_modulus(256, &modulus).expect("the polynomial is irreducible");
    Ambient::new(field, length).expect("the length is within the limit")
}

/// `count` uniform bytes.
pub fn random_bytes(count: usize, random: &mut SmallRng) -> Vec<u8> {
    let mut bytes = vec![0; count];
    random.fill_bytes(&mut bytes);
    bytes
}

/// The vector with one symbol for each of `bytes`.
pub fn to_vector(space: Ambient, bytes: &[u8]) -> Vector {
    let symbols: Vec<Symbol> = bytes.iter().map(|&byte| byte.into()).collect();
    Vector::new(space, &symbols).expect("the row lies in the space")
}

/// One byte for each of `symbols`, which lie in a field of at most 256 elements.
pub fn to_bytes(symbols: &[Symbol]) -> impl Iterator<Item = u8> {
    symbols.iter().map(|&symbol| symbol as u8)
}

/// `target` += `factor` · `source`, symbol by symbol, without any of the kernels that are timed.
pub fn add_scaled(field: Field, target: &mut [u8], source: &[u8], factor: u8) {
    for (sum, &byte) in target.iter_mut().zip(source) {
        *sum ^= field.mul(factor.into(), byte.into()) as u8;
    }
}
