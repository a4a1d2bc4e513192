//! Elimination over F_2, done across a vector of rows: one step treats the same word of many rows.

use super::{Kernel, Level};

/// The lowest set bit of `word`, which marks the pivot of a one-word row.
#[inline(always)]
fn lowest(word: u64) -> u64 {
    word & word.wrapping_neg()
}

/// All ones if `word` has `bit`, or else zero.
#[inline(always)]
fn selects(word: u64, bit: u64) -> u64 {
    u64::from(word & bit != 0).wrapping_neg()
}

impl Kernel {
    /// The one-word `row` modulo a reduced `basis`.
    #[inline]
    pub(crate) fn reduce_word(row: u64, basis: &[u64]) -> u64 {
        basis.iter().fold(row, |rest, &b| rest ^ (b & selects(row, lowest(b))))
    }

    /// Clears the pivot of the one-word `row` from all of `rows`.
    #[inline(always)]
    pub(crate) fn clear_word(rows: &mut [u64], row: u64) {
        clear(rows, row, lowest(row));
    }

    /// Reduces each one-word row modulo a reduced `basis`.
    pub(crate) fn reduce_words(self, rows: &mut [u64], basis: &[u64]) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::X86(features) if let Some(avx512) = features.avx512() => {
                avx512.reduce(rows, basis)
            }
            _ => self.run(
                #[inline(always)]
                || basis.iter().for_each(|&row| Self::clear_word(rows, row)),
            ),
        }
    }

    /// Gauss–Jordan elimination on one-word rows: each row from `start` on, in turn, clears its
    /// first column within `columns` from all the others.
    pub(crate) fn eliminate_words(self, rows: &mut [u64], start: usize, columns: u64) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::X86(features)
                if let Some(avx512) = features.avx512()
                    && rows.len() <= 64 =>
            {
                avx512.eliminate(rows, start, columns);
            }
            _ => self.run(
                #[inline(always)]
                || {
                    for i in start..rows.len() {
                        let row = rows[i];
                        if row & columns != 0 {
                            clear(rows, row, lowest(row & columns));
                            rows[i] = row;
                        }
                    }
                },
            ),
        }
    }

    /// The same elimination on rows of as many words as `columns` has.
    pub(crate) fn eliminate_bits(self, rows: &mut [u64], start: usize, columns: &[u64]) {
        let (width, count) = (columns.len(), rows.len() / columns.len());
        // Plane w holds word w of every row, in whole cache lines.
        let height = count.next_multiple_of(8);
        let mut storage = vec![0u64; (width + 1) * height + 7];
        let aligned = storage.as_ptr().align_offset(64).min(7);
        let (chosen, planes) = storage[aligned..][..(width + 1) * height].split_at_mut(height);
        for (i, row) in rows.chunks_exact(width).enumerate() {
            row.iter().enumerate().for_each(|(w, &word)| planes[w * height + i] = word);
        }
        self.run(
            #[inline(always)]
            || {
                for i in start..count {
                    let open = |w: usize| planes[w * height + i] & columns[w];
                    let Some(w) = (0..width).find(|&w| open(w) != 0) else { continue };
                    let bit = lowest(open(w));
                    in_lines(chosen, &planes[w * height..][..height], |_, word| selects(word, bit));
                    chosen[i] = 0;
                    for plane in planes.chunks_exact_mut(height) {
                        let pivot = plane[i];
                        if pivot != 0 {
                            in_lines(plane, chosen, |word, chosen| word ^ (pivot & chosen));
                        }
                    }
                }
            },
        );
        for (i, row) in rows.chunks_exact_mut(width).enumerate() {
            row.iter_mut().enumerate().for_each(|(w, word)| *word = planes[w * height + i]);
        }
    }
}

/// Adds `row` to each of `rows` that has `bit`.
#[inline(always)]
fn clear(rows: &mut [u64], row: u64, bit: u64) {
    for other in rows {
        *other ^= row & selects(*other, bit);
    }
}

/// Sets each word of `target` from itself and its partner in `source`, eight at a time.
#[inline(always)]
fn in_lines(target: &mut [u64], source: &[u64], step: impl Fn(u64, u64) -> u64) {
    for (line, other) in target.as_chunks_mut::<8>().0.iter_mut().zip(source.as_chunks::<8>().0) {
        *line = std::array::from_fn(|i| step(line[i], other[i]));
        // Keeps the compiler from vectorising across lines, which needs gathers.
        std::hint::black_box(());
    }
}
