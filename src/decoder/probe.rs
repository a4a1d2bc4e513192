//! R met with its own multiples, the step that the filter and the exact search repeat most.

use super::{Failure, multiples};
use crate::field::Element;
use crate::subspace::{Blocks, Matrix, Multiples, Subspace};

/// Nearly all such intersections are zero, and a rank modulo R shows that at a third of the cost.
pub(super) struct Probe<'a> {
    received: &'a Subspace,
    products: Multiples,
    remainders: Multiples,
}

impl<'a> Probe<'a> {
    pub fn new(blocks: &Blocks, received: &'a Subspace) -> Result<Self, Failure> {
        let products = multiples(blocks, received.basis())?;
        Ok(Self { received, remainders: products.modulo(received), products })
    }

    /// Sets `rows` to non-zero rows that span R ∩ Σ z·R, over the z in `factors`.
    #[inline]
    pub fn meet(&self, rows: &mut Matrix, factors: &[Element]) {
        rows.truncate(0);
        factors.iter().for_each(|z| self.remainders.append_times(rows, z));
        let dependent = rows.nullity() > 0;
        rows.truncate(0);
        if dependent {
            factors.iter().for_each(|z| self.products.append_times(rows, z));
            self.received.restrict(rows);
        }
    }
}
