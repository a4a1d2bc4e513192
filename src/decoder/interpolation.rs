//! Interpolation decoding of Gabidulin codes, which `bounded` and `interleaved` share.
//!
//! Each vector of R is a point (header, block 1, …, block L) over E. Kötter's algorithm finds a
//! basis of the linearised Q = (Q_0, …, Q_L) that vanish on all the points. If Q has a weighted
//! q-degree below h = dim(R ∩ C), then Q_0 + Σ Q_j∘f_j has too many roots to be anything but zero,
//! and that is a linear condition on the coefficients of the f_j.

use super::{Budget, Failure};
use crate::field::{Element, Extension, is_zero};
use crate::subspace::System;

pub(super) const PRODUCTS: u64 = 1_000_000_000;
pub(super) const BUDGET_HELP: &str = "products in the extension field (default 1e9)";

/// Where the header and the blocks lie in a row, and what code they form.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub extension: Extension,
    /// The column at which the header starts. The blocks follow it.
    pub start: usize,
    /// The symbols in the header, k.
    pub header: usize,
    pub blocks: usize,
    /// κ.
    pub dimension: usize,
}

/// The only polynomials whose codeword can meet R in `overlap` dimensions or more.
pub(super) struct Solution {
    /// The κ coefficients of each polynomial in turn.
    pub coefficients: Vec<u64>,
    pub overlap: usize,
}

impl Layout {
    /// Solves for the polynomials of all the blocks.
    pub fn solve(self, rows: &[&[u64]], budget: &mut Budget) -> Result<Solution, Failure> {
        let [m, k, kappa, all] =
            [rows.len(), self.header, self.dimension, self.blocks].map(|count| count as u64);
        let variables = all.min(m) + 1;
        budget.spend(m * variables * (m + k * variables) + m * m * (all + kappa))?;
        let solution = match self.blocks + self.dimension > rows.len() {
            true => self.solve_through_few(rows),
            false => self.solve_for(rows, &Vec::from_iter(0..self.blocks)),
        };
        solution.ok_or(Failure::NoCandidate)
    }

    /// Writes the header of `row`, or else one of its blocks, as an element.
    fn read(self, element: &mut [u64], row: &[u64], block: Option<usize>) {
        let degree = self.extension.degree();
        let (start, len) =
            block.map_or((0, self.header), |block| (self.header + block * degree, degree));
        self.extension.field().packing().copy(element, 0, row, self.start + start, len);
    }

    /// Solves for the polynomials of some blocks, by interpolating them together.
    fn solve_for(self, rows: &[&[u64]], blocks: &[usize]) -> Option<Solution> {
        let (width, variables) = (self.extension.width(), blocks.len() + 1);
        let column = |block: Option<usize>| {
            let mut words = vec![0; (rows.len() + self.header * variables) * width];
            words.chunks_mut(width).zip(rows).for_each(|(value, row)| self.read(value, row, block));
            words
        };
        let columns = std::iter::once(None).chain(blocks.iter().copied().map(Some)).map(column);
        self.find_roots(self.interpolate(columns, rows.len(), variables), rows.len(), blocks.len())
    }

    /// A short cut for long packets. On R, most blocks are combinations over E of a few others and
    /// of the header's first κ conjugates. Their polynomials are then the same combinations.
    fn solve_through_few(self, rows: &[&[u64]]) -> Option<Solution> {
        let (e, width, kappa) = (self.extension, self.extension.width(), self.dimension);
        let mut relations = System::new(e, kappa + self.blocks);
        for row in rows {
            let mut values = vec![0; (kappa + self.blocks) * width];
            let mut conjugate = e.zero();
            self.read(&mut conjugate, row, None);
            for (column, value) in values.chunks_mut(width).enumerate() {
                match column.checked_sub(kappa) {
                    Some(block) => self.read(value, row, Some(block)),
                    None => {
                        value.copy_from_slice(&conjugate);
                        e.frobenius(&mut conjugate);
                    }
                }
            }
            relations.add(values);
        }
        // For each column that the others depend on, its factor in every block.
        let (columns, factors): (Vec<_>, Vec<_>) =
            relations.pivots().map(|(column, row)| (column, &row[kappa * width..])).unzip();
        if columns.get(kappa - 1) != Some(&(kappa - 1)) {
            return None;
        }
        let few = self.solve_for(
            rows,
            &columns[kappa..].iter().map(|column| column - kappa).collect::<Vec<_>>(),
        )?;
        let mut coefficients = vec![0; self.blocks * kappa * width];
        for l in 0..kappa {
            let mut of_each_block = factors[l].to_vec();
            for (polynomial, factors) in
                few.coefficients.chunks(kappa * width).zip(&factors[kappa..])
            {
                e.add_scaled(&mut of_each_block, factors, &polynomial[l * width..][..width]);
            }
            for (polynomial, value) in
                coefficients.chunks_mut(kappa * width).zip(of_each_block.chunks(width))
            {
                polynomial[l * width..][..width].copy_from_slice(value);
            }
        }
        Some(Solution { coefficients, ..few })
    }

    /// Kötter's algorithm. A polynomial of weighted degree k or more is of no use, and is dropped.
    fn interpolate(
        self,
        columns: impl Iterator<Item = Vec<u64>>,
        points: usize,
        variables: usize,
    ) -> Vec<Polynomial> {
        let (e, field, width) = (self.extension, self.extension.field(), self.extension.width());
        let (values, layer) = (points * width, variables * width);
        let start = |(variable, mut words): (usize, Vec<u64>)| {
            words[values + variable * width] = 1;
            Polynomial { degree: if variable == 0 { 0 } else { self.dimension - 1 }, words }
        };
        let mut basis: Vec<_> = columns.enumerate().map(start).collect();
        let mut conjugate = Vec::new();
        for at in (0..values).step_by(width) {
            let value = |q: &Polynomial| Element::from_slice(&q.words[at..][..width]);
            let missing = (0..basis.len()).filter(|&i| !is_zero(&basis[i].words[at..][..width]));
            let Some(index) = missing.min_by_key(|&i| basis[i].degree) else { continue };
            let mut least = basis.remove(index);
            let live = at..values + (least.degree + 1) * layer;
            let unit = e.inverse(&value(&least)).unwrap_or_default();
            e.scale(&mut least.words[live.clone()], &unit);
            for other in &mut basis {
                let factor = value(other);
                if !is_zero(&factor) {
                    e.subtract_scaled(
                        &mut other.words[live.clone()],
                        &least.words[live.clone()],
                        &factor,
                    );
                }
            }
            if least.degree + 1 < self.header {
                // Q is 1 at this point, so Q − Q^q vanishes there.
                conjugate.clear();
                conjugate.extend_from_slice(&least.words[live.clone()]);
                e.frobenius(&mut conjugate);
                let (of_values, of_coefficients) = conjugate.split_at(values - at);
                field.subtract(&mut least.words[at..values], of_values);
                field.subtract(&mut least.words[values + layer..live.end + layer], of_coefficients);
                least.degree += 1;
                basis.insert(index, least);
            }
        }
        basis
    }

    /// Takes equations from the polynomials of least degree until they leave one solution.
    ///
    /// The coefficient of z^(q^i) gives Q_{0,i} + Σ Q_{j,i−l}·u_{jl}^(q^(i−l)) = 0. Its q^i-th
    /// root is linear in the unknowns u_{jl}^(q^−l).
    fn find_roots(
        self,
        mut basis: Vec<Polynomial>,
        points: usize,
        blocks: usize,
    ) -> Option<Solution> {
        let (e, width, kappa) = (self.extension, self.extension.width(), self.dimension);
        if blocks == 0 {
            return Some(Solution { coefficients: Vec::new(), overlap: kappa });
        }
        let mut system = System::new(e, blocks * kappa);
        basis.sort_by_key(|q| q.degree);
        let mut equations = basis.iter().flat_map(|q| (0..=q.degree).map(move |i| (q, i)));
        let (last, _) = equations.find(|&(q, i)| {
            let coefficient =
                |j: usize, i: usize| &q.words[(points + i * (blocks + 1) + j) * width..][..width];
            let mut equation = vec![0; (blocks * kappa + 1) * width];
            let (factors, side) = equation.split_at_mut(blocks * kappa * width);
            for (unknown, factor) in factors.chunks_mut(width).enumerate() {
                if let Some(power) = i.checked_sub(unknown % kappa) {
                    factor.copy_from_slice(coefficient(1 + unknown / kappa, power));
                }
            }
            e.field().subtract(side, coefficient(0, i));
            (0..i).for_each(|_| e.unfrobenius(&mut equation));
            system.add(equation);
            system.is_determined()
        })?;
        let mut coefficients = system.solution()?;
        for (unknown, u) in coefficients.chunks_mut(width).enumerate() {
            (0..unknown % kappa).for_each(|_| e.frobenius(u));
        }
        Some(Solution { coefficients, overlap: last.degree + 1 })
    }
}

/// One Q of the basis.
struct Polynomial {
    /// The q-degree, with κ − 1 added for every variable but the header.
    degree: usize,
    /// Its value at each point; then its coefficients, by q-degree and then by variable.
    words: Vec<u64>,
}
