//! The row operations, written once over any register and any multiplier.

use std::marker::PhantomData;

use super::Features;
use super::multipliers::Multiplier;
use super::register::Register;
use crate::field::Symbol;
use crate::field::kernels::RowKernel;

/// A row kernel. A value proves that the CPU has `R` and can run `M`.
pub(super) struct Vectorised<R, M> {
    features: Features,
    multiplier: M,
    register: PhantomData<R>,
}

impl<R: Register, M: Multiplier<R>> Vectorised<R, M> {
    /// `features` must include the register `R` and the instructions of `multiplier`.
    pub unsafe fn boxed(features: Features, multiplier: M) -> Box<dyn RowKernel> {
        Box::new(Self { features, multiplier, register: PhantomData })
    }

    #[inline(always)]
    fn load(&self, words: &[u64]) -> R {
        // SAFETY: `self` proves that the CPU has the register.
        unsafe { R::load(words) }
    }

    #[inline(always)]
    fn by(&self, factor: Symbol) -> impl Fn(R) -> R {
        // SAFETY: `self` proves that the CPU can run the multiplier.
        unsafe { self.multiplier.by(factor) }
    }

    /// Combines `N` registers' worth of columns, the last of them `last` words long, from word
    /// `start` on. The sums stay in registers throughout.
    #[inline(always)]
    fn combine_columns<const N: usize>(
        &self,
        target: &mut [u64],
        (start, last): (usize, usize),
        rows: &[u64],
        factors: &[Symbol],
    ) {
        let (width, len) = (target.len(), (N - 1) * R::WORDS + last);
        let target = &mut target[start..][..len];
        let mut sums = [self.load(&[]); N];
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = self.load(&target[i * R::WORDS..]);
        }
        for (index, &factor) in factors.iter().enumerate() {
            let (row, times) = (&rows[index * width + start..][..len], self.by(factor));
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum = sum.xor(times(self.load(&row[i * R::WORDS..])));
            }
        }
        for (i, sum) in sums.iter().enumerate() {
            sum.store(&mut target[i * R::WORDS..]);
        }
    }

    /// `target` += `times`(`source`), on rows of one length.
    #[inline(always)]
    fn add_image(&self, target: &mut [u64], source: &[u64], times: &impl Fn(R) -> R) {
        let (mut targets, mut sources) =
            (target.chunks_exact_mut(R::WORDS), source.chunks_exact(R::WORDS));
        for (sum, x) in (&mut targets).zip(&mut sources) {
            self.load(sum).xor(times(self.load(x))).store(sum);
        }
        let sum = targets.into_remainder();
        if !sum.is_empty() {
            self.load(sum).xor(times(self.load(sources.remainder()))).store(sum);
        }
    }
}

impl<R: Register, M: Multiplier<R>> RowKernel for Vectorised<R, M> {
    fn combine(&self, target: &mut [u64], rows: &[u64], factors: &[Symbol]) {
        self.features.run(
            #[inline(always)]
            || {
                let mut start = 0;
                while target.len() - start >= 8 * R::WORDS {
                    self.combine_columns::<8>(target, (start, R::WORDS), rows, factors);
                    start += 8 * R::WORDS;
                }
                if target.len() - start > 4 * R::WORDS {
                    self.combine_columns::<4>(target, (start, R::WORDS), rows, factors);
                    start += 4 * R::WORDS;
                }
                let Some(rest) = (target.len() - start).checked_sub(1) else { return };
                let columns = (start, rest % R::WORDS + 1);
                match rest / R::WORDS {
                    0 => self.combine_columns::<1>(target, columns, rows, factors),
                    1 => self.combine_columns::<2>(target, columns, rows, factors),
                    2 => self.combine_columns::<3>(target, columns, rows, factors),
                    _ => self.combine_columns::<4>(target, columns, rows, factors),
                }
            },
        );
    }

    fn distribute(&self, rows: &mut [u64], source: &[u64], factors: &[Symbol]) {
        self.features.run(
            #[inline(always)]
            || {
                for (index, &factor) in factors.iter().enumerate() {
                    let row = &mut rows[index * source.len()..][..source.len()];
                    self.add_image(row, source, &self.by(factor));
                }
            },
        );
    }

    fn scale(&self, row: &mut [u64], factor: Symbol) {
        self.features.run(
            #[inline(always)]
            || {
                let times = self.by(factor);
                for words in row.chunks_mut(R::WORDS) {
                    times(self.load(words)).store(words);
                }
            },
        );
    }
}
