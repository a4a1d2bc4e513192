//! One vector of F_q^n: a packet.

use super::Ambient;
use super::words::Words;
use crate::field::Symbol;
use crate::input::InputError;

/// A vector of F_q^n, packed for fast arithmetic.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vector {
    ambient: Ambient,
    row: Words<1>,
}

impl Vector {
    /// The zero vector.
    pub fn zero(ambient: Ambient) -> Self {
        Self { ambient, row: Words::zeros(ambient.width()) }
    }

    /// The vector of n `symbols`.
    pub fn new(ambient: Ambient, symbols: &[Symbol]) -> Result<Self, InputError> {
        let (field, n) = (ambient.field(), ambient.length());
        if symbols.len() != n {
            return Err(InputError::new(format!(
                "the row has {} symbols, but n = {n}",
                symbols.len()
            )));
        }
        for &symbol in symbols {
            field.symbol(symbol.into())?;
        }
        let mut vector = Self::zero(ambient);
        field.packing().pack(&mut vector.row, symbols);
        Ok(vector)
    }

    /// The n symbols.
    pub fn to_symbols(&self) -> Vec<Symbol> {
        self.ambient.symbols(&self.row)
    }

    /// Adds `factor` · `other`.
    ///
    /// # Panics
    /// If `other` lies in another space, or `factor` is not an element of the field.
    #[inline]
    pub fn add_scaled(&mut self, other: &Self, factor: Symbol) {
        let field = self.ambient.field();
        assert!(u32::from(factor) < field.order(), "the factor is not an element of the field");
        field.add_scaled(&mut self.row, other.row_in(self.ambient), factor);
    }

    #[inline]
    pub(super) fn row_in(&self, ambient: Ambient) -> &[u64] {
        assert!(self.ambient == ambient, "the vector lies in another space");
        &self.row
    }

    #[inline]
    pub(super) fn row_in_mut(&mut self, ambient: Ambient) -> &mut [u64] {
        self.row_in(ambient);
        &mut self.row
    }
}
