//! The two steps of Gauss–Jordan elimination that every operation on subspaces is built from.

use super::matrix::BATCH;
use super::{Ambient, Matrix, Row};
use crate::field::{Clearing, is_zero};

/// From this many new rows over F_2 on, it pays to lay the matrix out for vectorised elimination.
const MANY_ROWS: usize = 12;

/// What [`reduce`] does with the part of a row that lies in the span of the basis.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part<'a> {
    /// Takes it off, which leaves the remainder.
    Drop,
    /// Takes it off, but leaves its coordinates in the pivot columns. The mask shows the others.
    Record(&'a [u64]),
    /// Undoes `Record`.
    Restore(&'a [u64]),
}

/// Treats each of `rows` against a reduced `basis` with the given `pivots`.
#[inline]
pub(super) fn reduce(
    ambient: Ambient,
    rows: &mut [u64],
    basis: &[u64],
    pivots: &[u32],
    part: Part<'_>,
) {
    if basis.is_empty() || rows.is_empty() {
        return;
    }
    match part {
        _ if !ambient.is_one_word() => reduce_symbols(ambient, rows, basis, pivots, part),
        Part::Drop => ambient.field().kernel().reduce_words(rows, basis, u64::MAX),
        Part::Record(free) | Part::Restore(free) => {
            ambient.field().kernel().reduce_words(rows, basis, free[0])
        }
    }
}

fn reduce_symbols(
    ambient: Ambient,
    rows: &mut [u64],
    basis: &[u64],
    pivots: &[u32],
    part: Part<'_>,
) {
    let (field, packing, width) = (ambient.field(), ambient.field().packing(), ambient.width());
    let negated = field.characteristic() != 2 && !matches!(part, Part::Restore(_));
    let (mut coordinates, mut opposites) = ([0; BATCH], [0; BATCH]);
    for row in rows.chunks_mut(width) {
        for (batch, pivots) in basis.chunks(BATCH * width).zip(pivots.chunks(BATCH)) {
            let coordinates = &mut coordinates[..pivots.len()];
            coordinates
                .iter_mut()
                .zip(pivots)
                .for_each(|(c, &pivot)| *c = packing.get(row, pivot as usize));
            if negated {
                opposites
                    .iter_mut()
                    .zip(&*coordinates)
                    .for_each(|(opposite, &c)| *opposite = field.negate(c));
            }
            field.combine(
                row,
                batch,
                if negated { &opposites[..pivots.len()] } else { coordinates },
            );
            if part != Part::Drop {
                coordinates
                    .iter()
                    .zip(pivots)
                    .for_each(|(&c, &pivot)| packing.set(row, pivot as usize, c));
            }
        }
    }
}

/// The number of rows less their rank. The rows are spoilt.
#[inline]
pub(super) fn nullity(matrix: &mut Matrix) -> usize {
    if matrix.ambient().is_one_word() {
        return matrix.ambient().field().kernel().nullity_of_words(matrix.words_mut());
    }
    eliminate(matrix, Clearing::Below, None);
    matrix.rows().filter(|row| is_zero(row)).count()
}

/// Lets each row in turn take its first non-zero column as a pivot: scales the row to have 1 there,
/// and clears the column from other rows. If `columns` is given, only those that it masks can be
/// pivots. No row moves.
#[inline]
pub(super) fn eliminate(matrix: &mut Matrix, clearing: Clearing, columns: Option<&[u64]>) {
    let (ambient, kernel) = (matrix.ambient(), matrix.ambient().field().kernel());
    if ambient.is_one_word() {
        kernel.eliminate_words(
            matrix.words_mut(),
            clearing,
            columns.map_or(u64::MAX, |mask| mask[0]),
        );
    } else if ambient.field().is_binary() && matrix.len() - clearing.start() >= MANY_ROWS {
        let all = Row::from_elem(u64::MAX, ambient.width());
        kernel.eliminate_bits(matrix.words_mut(), clearing, columns.unwrap_or(&all));
    } else {
        eliminate_symbols(matrix, clearing, columns);
    }
}

fn eliminate_symbols(matrix: &mut Matrix, clearing: Clearing, columns: Option<&[u64]>) {
    let (field, width) = (matrix.ambient().field(), matrix.ambient().width());
    let (packing, mut factors) = (field.packing(), [0; BATCH]);
    for index in clearing.start()..matrix.len() {
        let (before, rest) = matrix.words_mut().split_at_mut(index * width);
        let (row, after) = rest.split_at_mut(width);
        let open =
            row.iter().enumerate().map(|(w, word)| columns.map_or(*word, |mask| word & mask[w]));
        let Some(pivot) = packing.leading(open) else { continue };
        field.scale(row, field.inverse(packing.get(row, pivot)).unwrap_or(1));
        for rows in [&mut before[clearing.reach(index) * width..], after] {
            let (word, lane) = (pivot / packing.per_word(), pivot % packing.per_word());
            for batch in rows.chunks_mut(BATCH * width) {
                let entries =
                    batch[word..].iter().step_by(width).map(|&word| packing.get(&[word], lane));
                let mut count = 0;
                for (factor, entry) in factors.iter_mut().zip(entries) {
                    (*factor, count) = (entry, count + 1);
                }
                field.negate_all(&mut factors[..count]);
                field.distribute(batch, row, &factors[..count]);
            }
        }
    }
}
