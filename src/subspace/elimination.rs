//! The two steps of Gauss–Jordan elimination that every operation on subspaces is built from.

use super::matrix::BATCH;
use super::{Ambient, Matrix, Row};
use crate::field::Field;

/// From this many new rows over F_2 on, it pays to lay the matrix out for vectorised elimination.
const MANY_ROWS: usize = 12;

/// Replaces each of `rows` by its remainder modulo a reduced `basis` with the given `pivots`.
#[inline]
pub(super) fn reduce(ambient: Ambient, rows: &mut [u64], basis: &[u64], pivots: &[u32]) {
    let (field, width) = (ambient.field(), ambient.width());
    if basis.is_empty() {
        return;
    }
    if ambient.is_one_word() {
        return field.kernel().reduce_words(rows, basis);
    }
    let mut factors = [0; BATCH];
    for row in rows.chunks_mut(width) {
        for (batch, pivots) in basis.chunks(BATCH * width).zip(pivots.chunks(BATCH)) {
            for (factor, &pivot) in factors.iter_mut().zip(pivots) {
                *factor = field.negate(field.packing().get(row, pivot as usize));
            }
            field.combine(row, batch, &factors[..pivots.len()]);
        }
    }
}

/// Lets each row from `start` on, in turn, take its first non-zero column as a pivot: scales the
/// row to have 1 there, and clears the column from all other rows. If `columns` is given, only
/// those that it masks can be pivots. No row moves.
#[inline]
pub(super) fn eliminate(matrix: &mut Matrix, start: usize, columns: Option<&[u64]>) {
    let (ambient, kernel) = (matrix.ambient(), matrix.ambient().field().kernel());
    if ambient.is_one_word() {
        kernel.eliminate_words(matrix.words_mut(), start, columns.map_or(u64::MAX, |mask| mask[0]));
    } else if ambient.field().is_binary() && matrix.len() - start >= MANY_ROWS {
        let all = Row::from_elem(u64::MAX, ambient.width());
        kernel.eliminate_bits(matrix.words_mut(), start, columns.unwrap_or(&all));
    } else {
        eliminate_symbols(matrix, start, columns);
    }
}

fn eliminate_symbols(matrix: &mut Matrix, start: usize, columns: Option<&[u64]>) {
    let (field, width) = (matrix.ambient().field(), matrix.ambient().width());
    let packing = field.packing();
    for index in start..matrix.len() {
        let (before, rest) = matrix.words_mut().split_at_mut(index * width);
        let (row, after) = rest.split_at_mut(width);
        let open =
            row.iter().enumerate().map(|(w, word)| columns.map_or(*word, |mask| word & mask[w]));
        let Some(pivot) = packing.leading(open) else { continue };
        field.scale(row, field.inverse(packing.get(row, pivot)).unwrap_or(1));
        clear_column(field, before, row, pivot);
        clear_column(field, after, row, pivot);
    }
}

/// Subtracts from each of `rows` the multiple of `source` that makes it zero in column `pivot`.
fn clear_column(field: Field, rows: &mut [u64], source: &[u64], pivot: usize) {
    let mut factors = [0; BATCH];
    for batch in rows.chunks_mut(BATCH * source.len()) {
        let mut count = 0;
        for (factor, row) in factors.iter_mut().zip(batch.chunks(source.len())) {
            *factor = field.negate(field.packing().get(row, pivot));
            count += 1;
        }
        field.distribute(batch, source, &factors[..count]);
    }
}
