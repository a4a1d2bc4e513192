//! F_{2^m} for m up to 64, one word an element, by carry-less multiplication.

use super::{Kernel, Level};

/// Arithmetic on vectors of such elements.
pub(in crate::field) struct WordField {
    kernel: Kernel,
    barrett: Barrett,
    /// The square root of x.
    root: u64,
}

/// The constants of Barrett's reduction, for the modulus shifted up to degree 64.
#[derive(Clone, Copy)]
pub(super) struct Barrett {
    /// 64 − m.
    pub slack: u32,
    /// The shifted modulus without its top term.
    pub tail: u64,
    /// x^128 divided by the shifted modulus, without its top term.
    pub reciprocal: u64,
}

/// What to do to each element of a vector.
#[derive(Clone, Copy)]
pub(in crate::field) enum Product<'a> {
    /// Add its partner in another vector, times a factor.
    AddScaled(&'a [u64], u64),
    Scale(u64),
    Square,
}

impl Barrett {
    /// Applies `product` to one element after another.
    #[inline(always)]
    pub fn products(
        self,
        vector: &mut [u64],
        product: Product<'_>,
        carryless: impl Fn(u64, u64) -> [u64; 2],
    ) {
        for (i, word) in vector.iter_mut().enumerate() {
            let (a, b, c) = match product {
                Product::AddScaled(source, factor) => (*word, source[i], factor),
                Product::Scale(factor) => (0, *word, factor),
                Product::Square => (0, *word, *word),
            };
            let [low, high] = carryless(b, c << self.slack);
            let quotient = high ^ carryless(high, self.reciprocal)[1];
            *word = a ^ ((low ^ carryless(quotient, self.tail)[0]) >> self.slack);
        }
    }
}

impl WordField {
    /// The field whose modulus is x^`degree` + `tail`.
    pub fn new(kernel: Kernel, degree: usize, tail: u64) -> Self {
        let slack = 64 - degree as u32;
        let tail = tail << slack;
        let (mut rest, mut reciprocal) = (tail, 0);
        for _ in 0..64 {
            let top = rest >> 63;
            (rest, reciprocal) = ((rest << 1) ^ (tail * top), (reciprocal << 1) | top);
        }
        let (barrett, mut root) =
            (Barrett { slack, tail, reciprocal }, [if degree > 1 { 2 } else { 0 }]);
        (1..degree).for_each(|_| barrett.products(&mut root, Product::Square, carryless));
        Self { kernel, barrett, root: root[0] }
    }

    /// Applies `product` to each element of `vector`.
    #[inline]
    pub fn apply(&self, vector: &mut [u64], product: Product<'_>) {
        match self.kernel.0 {
            Level::Portable => self.barrett.products(vector, product, carryless),
            #[cfg(target_arch = "x86_64")]
            Level::X86(features) => features.products(self.barrett, vector, product),
        }
    }

    /// If a = e(x²) + x·o(x²), then √a = e(x) + √x·o(x).
    pub fn square_root(&self, vector: &mut [u64]) {
        let mut odd = [0; 32];
        for batch in vector.chunks_mut(odd.len()) {
            self.kernel.run(
                #[inline(always)]
                || {
                    for (word, odd) in batch.iter_mut().zip(&mut odd) {
                        (*word, *odd) = (even_bits(*word), even_bits(*word >> 1));
                    }
                },
            );
            self.apply(batch, Product::AddScaled(&odd, self.root));
        }
    }

    /// 1 / a by Euclid's algorithm, unless a is zero.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        if a <= 1 {
            return (a == 1).then_some(1);
        }
        // Each pair (r, s) has r ≡ s · a. The first step takes off the top term of the modulus,
        // which may lie outside the word.
        let Barrett { slack, tail, .. } = self.barrett;
        let gap = 64 - slack - a.ilog2();
        let modulus = (tail >> slack) | (1u64 << (63 - slack) << 1);
        let (mut high, mut low) = ((modulus ^ (a << gap), 1u64 << gap), (a, 1));
        while high.0 > 1 {
            (high, low) = std::hint::select_unpredictable(high.0 < low.0, (low, high), (high, low));
            let gap = low.0.leading_zeros() - high.0.leading_zeros();
            high = (high.0 ^ (low.0 << gap), high.1 ^ (low.1 << gap));
        }
        Some(high.1)
    }
}

/// Bits 0, 2, 4, … of `word`, closed up.
#[inline(always)]
fn even_bits(word: u64) -> u64 {
    let keep = |run: u32| u64::MAX / ((1 << run) + 1);
    [1, 2, 4, 8, 16].iter().fold(word & keep(1), |bits, &run| (bits | bits >> run) & keep(2 * run))
}

/// The product of two polynomials over F_2, low word first.
fn carryless(a: u64, mut b: u64) -> [u64; 2] {
    let mut product = 0;
    while b != 0 {
        product ^= u128::from(a) << b.trailing_zeros();
        b &= b - 1;
    }
    [product as u64, (product >> 64) as u64]
}
