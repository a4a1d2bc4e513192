//! Codes whose codewords are the row spaces of (I | M): `plain` and `gabidulin`.

use dashu_int::UBig;

use super::{Construction, Gabidulin, digits};
use crate::field::is_zero;
use crate::random::Random;
use crate::subspace::{Ambient, Matrix, Subspace};

/// The message is the first rows of (I | M). A Gabidulin code derives the others from them.
#[derive(Debug)]
pub(super) struct Lifted {
    ambient: Ambient,
    k: usize,
    redundancy: Option<Gabidulin>,
}

impl Lifted {
    pub fn plain(ambient: Ambient, k: usize) -> Self {
        Self { ambient, k, redundancy: None }
    }

    pub fn gabidulin(ambient: Ambient, code: Gabidulin) -> Self {
        Self { ambient, k: code.length(), redundancy: Some(code) }
    }

    pub fn redundancy(&self) -> Option<&Gabidulin> {
        self.redundancy.as_ref()
    }

    fn message_rows(&self) -> usize {
        self.redundancy.as_ref().map_or(self.k, Gabidulin::dimension)
    }

    fn payload(&self) -> usize {
        self.ambient.length() - self.k
    }

    /// Makes the header of `row` zero.
    fn clear_header(&self, row: &mut [u64]) {
        let bits = self.ambient.field().packing().bits(self.k);
        row[..bits / 64].fill(0);
        row[bits / 64] &= u64::MAX << (bits % 64);
    }
}

impl Construction for Lifted {
    fn bits(&self) -> f64 {
        (self.message_rows() * self.payload()) as f64 * self.ambient.field().bits_per_symbol()
    }

    fn size(&self) -> UBig {
        UBig::from(self.ambient.field().order()).pow(self.message_rows() * self.payload())
    }

    fn encode(&self, message: &Matrix) -> Subspace {
        match &self.redundancy {
            Some(code) => code.complete(message),
            None => Subspace::from_reduced(message.clone()),
        }
    }

    fn message(&self, space: &Subspace) -> Option<Matrix> {
        if space.dimension() != self.k || space.pivots().any(|pivot| pivot >= self.k) {
            return None;
        }
        let mut message = Matrix::zeros(self.ambient, self.message_rows());
        for (pivot, row) in space.pivots().zip(space.basis().rows()) {
            if pivot < self.message_rows() {
                message.row_mut(pivot).copy_from_slice(row);
            }
        }
        self.redundancy
            .as_ref()
            .is_none_or(|code| code.complete(&message) == *space)
            .then_some(message)
    }

    fn random_message(&self, random: &mut Random) -> Matrix {
        let mut message = Matrix::random(self.ambient, self.message_rows(), random);
        for (index, row) in message.rows_mut().enumerate() {
            self.clear_header(row);
            self.ambient.field().packing().set(row, index, 1);
        }
        message
    }

    /// Two messages that differ in one row share the others, which is the most that two can share.
    fn neighbour(&self, message: &Matrix, random: &mut Random) -> Subspace {
        let (field, mut change) = (self.ambient.field(), self.ambient.zero_row());
        while is_zero(&change) {
            field.random_row(&mut change, self.ambient.length(), random);
            self.clear_header(&mut change);
        }
        let mut other = message.clone();
        field.add_scaled(other.row_mut(random.below(self.message_rows())), &change, 1);
        self.encode(&other)
    }

    fn index(&self, message: &Matrix) -> UBig {
        let payloads = message.rows().flat_map(|row| self.ambient.symbols(row).split_off(self.k));
        digits::join(self.ambient.field().order(), &payloads.collect::<Vec<_>>())
    }

    fn message_at(&self, index: UBig) -> Matrix {
        let (field, packing) = (self.ambient.field(), self.ambient.field().packing());
        let mut symbols = vec![0; self.message_rows() * self.payload()];
        digits::split(field.order(), index, &mut symbols);
        let mut message = Matrix::new(self.ambient);
        for (index, payload) in symbols.chunks(self.payload()).enumerate() {
            let row = message.push_zero();
            packing.set(row, index, 1);
            payload
                .iter()
                .enumerate()
                .for_each(|(i, &symbol)| packing.set(row, self.k + i, symbol));
        }
        message
    }
}
