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

    #[inline(always)]
    fn load_all<const N: usize>(&self, words: &[u64]) -> [R; N] {
        let mut registers = [self.load(&[]); N];
        for (i, register) in registers.iter_mut().enumerate() {
            *register = self.load(&words[i * R::WORDS..]);
        }
        registers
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
        let mut sums = self.load_all::<N>(target);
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

    /// Row i += `factors[i]` · `source`, on such a strip of columns.
    /// The source stays in registers throughout.
    #[inline(always)]
    fn distribute_columns<const N: usize>(
        &self,
        rows: &mut [u64],
        (start, last): (usize, usize),
        source: &[u64],
        factors: &[Symbol],
    ) {
        let (width, len) = (source.len(), (N - 1) * R::WORDS + last);
        let source = self.load_all::<N>(&source[start..][..len]);
        for (index, &factor) in factors.iter().enumerate() {
            let (row, times) = (&mut rows[index * width + start..][..len], self.by(factor));
            for (i, &x) in source.iter().enumerate() {
                let words = &mut row[i * R::WORDS..];
                self.load(words).xor(times(x)).store(words);
            }
        }
    }
}

/// Calls `$kernel.$method::<N>` on one strip of columns after another, across `$width` words.
/// Rows are padded to whole registers or to half or a quarter of one, so those shapes get loops
/// that are free of tests on the length.
macro_rules! by_strips {
    ($kernel:ident.$method:ident($target:ident, $source:ident, $factors:ident), $width:expr) => {{
        let (mut start, width, whole) = (0, $width, R::WORDS);
        while start < width {
            macro_rules! strip {
                ($count:literal, $last:expr) => {{
                    $kernel.$method::<$count>($target, (start, $last), $source, $factors);
                    ($count - 1) * whole + $last
                }};
            }
            start += match (width - start) / whole {
                8.. => strip!(8, whole),
                4.. => strip!(4, whole),
                2.. => strip!(2, whole),
                1 => strip!(1, whole),
                0 if width - start == whole / 2 => strip!(1, whole / 2),
                0 if width - start == whole / 4 => strip!(1, whole / 4),
                0 => strip!(1, width - start),
            };
        }
    }};
}

impl<R: Register, M: Multiplier<R>> RowKernel for Vectorised<R, M> {
    fn combine(&self, target: &mut [u64], rows: &[u64], factors: &[Symbol]) {
        self.features.run(
            #[inline(always)]
            move || by_strips!(self.combine_columns(target, rows, factors), target.len()),
        );
    }

    fn distribute(&self, rows: &mut [u64], source: &[u64], factors: &[Symbol]) {
        self.features.run(
            #[inline(always)]
            move || by_strips!(self.distribute_columns(rows, source, factors), source.len()),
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
