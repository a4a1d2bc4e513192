//! F_{2^m} for m up to 64, one word an element, by carry-less multiplication.

use super::{Kernel, Level};

/// The constants of Barrett's reduction, for the modulus shifted up to degree 64.
pub(in crate::field) struct WordField {
    kernel: Kernel,
    /// 64 − m.
    slack: u32,
    /// The shifted modulus without its top term.
    tail: u64,
    /// x^128 divided by the shifted modulus, without its top term.
    reciprocal: u64,
    /// The square root of x.
    root: u64,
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
        let mut field = Self { kernel, slack, tail, reciprocal, root: 0 };
        let mut root = [2];
        (1..degree).for_each(|_| field.square(&mut root));
        field.root = if degree > 1 { root[0] } else { 0 };
        field
    }

    #[inline]
    pub fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: u64) {
        self.products(target, |i, old| (old, source[i], factor));
    }

    pub fn scale(&self, vector: &mut [u64], factor: u64) {
        self.products(vector, |_, old| (0, old, factor));
    }

    pub fn square(&self, vector: &mut [u64]) {
        self.products(vector, |_, old| (0, old, old));
    }

    /// If a = e(x²) + x·o(x²), then √a = e(x) + √x·o(x).
    pub fn square_root(&self, vector: &mut [u64]) {
        self.products(
            vector,
            #[inline(always)]
            |_, old| (even_bits(old), even_bits(old >> 1), self.root),
        );
    }

    /// Sets each word to a + b · c, where `operands` gives (a, b, c) from its index and value.
    #[inline(always)]
    fn products(&self, vector: &mut [u64], operands: impl Fn(usize, u64) -> (u64, u64, u64)) {
        match self.kernel.0 {
            Level::Portable => self.products_by(vector, operands, carryless),
            #[cfg(target_arch = "x86_64")]
            Level::X86(features) => features.run(
                #[inline(always)]
                || {
                    self.products_by(
                        vector,
                        operands,
                        #[inline(always)]
                        |a, b| features.carryless(a, b),
                    )
                },
            ),
        }
    }

    #[inline(always)]
    fn products_by(
        &self,
        vector: &mut [u64],
        operands: impl Fn(usize, u64) -> (u64, u64, u64),
        carryless: impl Fn(u64, u64) -> [u64; 2],
    ) {
        for (i, word) in vector.iter_mut().enumerate() {
            let (a, b, c) = operands(i, *word);
            let [low, high] = carryless(b, c << self.slack);
            let quotient = high ^ carryless(high, self.reciprocal)[1];
            *word = a ^ ((low ^ carryless(quotient, self.tail)[0]) >> self.slack);
        }
    }

    /// 1 / a by Euclid's algorithm, unless a is zero.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        if a <= 1 {
            return (a == 1).then_some(1);
        }
        // Each pair (r, s) has r ≡ s · a. The first step takes off the top term of the modulus,
        // which may lie outside the word.
        let gap = 64 - self.slack - a.ilog2();
        let modulus = (self.tail >> self.slack) | (1u64 << (63 - self.slack) << 1);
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
