//! The operator channel of Kötter and Kschischang, with uniform deletions and insertions.

use crate::random::Random;
use crate::subspace::{Matrix, Subspace};

/// R = U ⊕ B, where U is uniform in the codeword and B is uniform among the spaces that miss it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Operator {
    /// The codimension of U in the codeword.
    pub deletions: usize,
    /// The dimension of B. It must fit beside the codeword.
    pub insertions: usize,
}

impl Operator {
    /// What arrives when `codeword` is sent.
    pub fn transmit(self, codeword: &Subspace, random: &mut Random) -> Subspace {
        let ambient = codeword.ambient();
        let (mut received, mut point) = (Subspace::zero(ambient), ambient.zero_row());
        while received.dimension() + self.deletions < codeword.dimension() {
            codeword.basis().sample(&mut point, random);
            received.insert_row(&point);
        }
        loop {
            let errors = Matrix::random(ambient, self.insertions, random);
            if codeword.overlap_with(&mut errors.clone()) == 0 {
                received.extend(&errors);
                return received;
            }
        }
    }
}
