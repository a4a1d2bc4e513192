//! Codes whose codewords are E-subspaces of E^r: `spread`, `grassmann` and `ball`.

use std::ops::RangeInclusive;

use dashu_int::UBig;

use super::{CodeSpec, Construction, Family, digits};
use crate::field::{Extension, Field};
use crate::input::{InputError, Under};
use crate::random::Random;
use crate::subspace::{Blocks, Matrix, Subspace};

/// The message is the reduced row echelon form over E, its rows in order.
///
/// Messages are numbered from the largest rank down, then by where their pivots are, earliest
/// first, and then by their free symbols.
#[derive(Debug)]
pub(super) struct Desarguesian {
    blocks: Blocks,
    /// The dimensions over E that a codeword may have.
    ranks: RangeInclusive<usize>,
    /// The share of the codewords that has each of them.
    shares: Vec<f64>,
    bits: f64,
}

impl Desarguesian {
    pub fn new(field: Field, spec: &CodeSpec) -> Result<Self, InputError> {
        let CodeSpec { family, k, n, dimension, .. } = *spec;
        if !n.is_multiple_of(k) {
            return Err(InputError::new(format!(
                "k = {k} does not divide n = {n}, as `{family}` needs"
            ))
            .hint(format!("try n = {}", n.next_multiple_of(k)))
            .under("n"));
        }
        Extension::check_degree(field, k).under("k")?;
        let blocks = Blocks::new(Extension::new(field, k, spec.modulus.as_deref())?, n / k);
        let ranks = if family == Family::Ball { 1 } else { dimension }..=dimension;

        let block_bits = k as f64 * field.bits_per_symbol();
        let log_less_one = |power: usize| {
            let bits = power as f64 * block_bits;
            bits + libm::log2(1.0 - libm::exp2(-bits))
        };
        let log_count =
            |rank| (0..rank).map(|i| log_less_one(n / k - i) - log_less_one(i + 1)).sum();
        let logs: Vec<f64> = ranks.clone().map(log_count).collect();
        let most = logs.iter().copied().fold(0.0, f64::max);
        let bits = most + libm::log2(logs.iter().map(|log| libm::exp2(log - most)).sum());
        let shares = logs.iter().map(|log| libm::exp2(log - bits)).collect();
        Ok(Self { blocks, ranks, shares, bits })
    }

    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// Adds uniform lines to `space` until it has a dimension of `rank` over E.
    fn grow(&self, space: &mut Subspace, rank: usize, random: &mut Random) {
        while space.dimension() < rank * self.blocks.degree() {
            space.extend(&self.blocks.shifts(Matrix::random(space.ambient(), 1, random).words()));
        }
    }

    /// The rows of `space` whose pivot opens a block, in order.
    fn generators(&self, space: &Subspace) -> Matrix {
        let mut rows = Matrix::new(space.ambient());
        for (pivot, row) in space.pivots().zip(space.basis().rows()) {
            if pivot.is_multiple_of(self.blocks.degree()) {
                rows.push(row);
            }
        }
        let mut generators = Subspace::from_reduced(rows);
        generators.sort();
        generators.into_basis()
    }

    fn order(&self) -> u32 {
        self.blocks.ambient().field().order()
    }

    /// |E| to a power.
    fn power(&self, exponent: usize) -> UBig {
        UBig::from(self.order()).pow(exponent * self.blocks.degree())
    }

    /// The number of E-subspaces of E^`length` of dimension `rank`.
    fn count(&self, length: usize, rank: usize) -> UBig {
        (0..rank).fold(UBig::ONE, |count, i| {
            count * (self.power(length - i) - 1u8) / (self.power(i + 1) - 1u8)
        })
    }

    /// The number of messages of a `rank` whose pivots begin with `earlier` and then `block`.
    fn with_pivot(&self, rank: usize, earlier: &[usize], block: usize) -> UBig {
        let r = self.blocks.count();
        let pivots = earlier.iter().chain([&block]).enumerate();
        let free = pivots.map(|(row, pivot)| r - pivot - (rank - row)).sum();
        self.power(free) * self.count(r - block - 1, rank - earlier.len() - 1)
    }

    /// The row and column of each free symbol of a message with these pivot blocks.
    fn free_symbols(&self, pivots: &[usize]) -> Vec<(usize, usize)> {
        let (k, n) = (self.blocks.degree(), self.blocks.ambient().length());
        let after =
            |(row, pivot): (usize, &usize)| ((pivot + 1) * k..n).map(move |column| (row, column));
        let symbols = pivots.iter().enumerate().flat_map(after);
        symbols.filter(|(_, column)| pivots.binary_search(&(column / k)).is_err()).collect()
    }
}

impl Construction for Desarguesian {
    fn bits(&self) -> f64 {
        self.bits
    }

    fn size(&self) -> UBig {
        self.ranks.clone().map(|rank| self.count(self.blocks.count(), rank)).sum()
    }

    fn encode(&self, message: &Matrix) -> Subspace {
        // A pivot block runs through 1, x, x², …, so the shifts are reduced already.
        Subspace::from_reduced(self.blocks.shifts(message.words()))
    }

    fn message(&self, space: &Subspace) -> Option<Matrix> {
        let message = self.generators(space);
        let is_codeword = self.ranks.contains(&message.len())
            && space.dimension() == message.len() * self.blocks.degree()
            && space.contains_all(self.blocks.shifts(message.words()).words());
        is_codeword.then_some(message)
    }

    fn random_message(&self, random: &mut Random) -> Matrix {
        let mut left = random.unit();
        let chosen = self.ranks.clone().zip(&self.shares).find(|(_, share)| {
            left -= *share;
            left < 0.0
        });
        let mut codeword = Subspace::zero(self.blocks.ambient());
        self.grow(&mut codeword, chosen.map_or(*self.ranks.end(), |(rank, _)| rank), random);
        self.generators(&codeword)
    }

    fn neighbour(&self, message: &Matrix, random: &mut Random) -> Subspace {
        let codeword = self.encode(message);
        let rank = (message.len() + 1).min(*self.ranks.end());
        let (mut shared, mut point) =
            (Subspace::zero(codeword.ambient()), codeword.ambient().zero_row());
        while shared.dimension() < (rank - 1) * self.blocks.degree() {
            codeword.basis().sample(&mut point, random);
            shared.extend(&self.blocks.shifts(&point));
        }
        loop {
            let mut other = shared.clone();
            self.grow(&mut other, rank, random);
            if other != codeword {
                return other;
            }
        }
    }

    fn index(&self, message: &Matrix) -> UBig {
        let (packing, rank) = (self.blocks.ambient().field().packing(), message.len());
        let leading = message.rows().filter_map(|row| packing.leading(row.iter().copied()));
        let pivots: Vec<_> = leading.map(|column| column / self.blocks.degree()).collect();
        let larger =
            (rank + 1..=*self.ranks.end()).map(|rank| self.count(self.blocks.count(), rank));
        let earlier = (0..rank).flat_map(|row| {
            let (before, first) =
                (&pivots[..row], row.checked_sub(1).map_or(0, |last| pivots[last] + 1));
            (first..pivots[row]).map(move |block| self.with_pivot(rank, before, block))
        });
        let free = self.free_symbols(&pivots).into_iter();
        let symbols: Vec<_> =
            free.map(|(row, column)| packing.get(message.row(row), column)).collect();
        larger.chain(earlier).sum::<UBig>() + digits::join(self.order(), &symbols)
    }

    fn message_at(&self, mut index: UBig) -> Matrix {
        // Passes over whole groups of messages until one holds the index.
        let mut holds = |group: UBig| {
            index < group || {
                index -= group;
                false
            }
        };
        let r = self.blocks.count();
        let rank = self.ranks.clone().rev().find(|&rank| holds(self.count(r, rank))).unwrap_or(0);
        let mut pivots = Vec::new();
        for block in 0..r {
            if pivots.len() < rank && holds(self.with_pivot(rank, &pivots, block)) {
                pivots.push(block);
            }
        }
        let (packing, free) = (self.blocks.ambient().field().packing(), self.free_symbols(&pivots));
        let mut symbols = vec![0; free.len()];
        digits::split(self.order(), index, &mut symbols);
        let mut message = Matrix::zeros(self.blocks.ambient(), rank);
        for (row, pivot) in message.rows_mut().zip(pivots) {
            packing.set(row, pivot * self.blocks.degree(), 1);
        }
        for ((row, column), symbol) in free.into_iter().zip(symbols) {
            packing.set(message.row_mut(row), column, symbol);
        }
        message
    }
}
