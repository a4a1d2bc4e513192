//! The finite field F_q, its extensions, and arithmetic on packed rows of its elements.

mod arithmetic;
mod extension;
#[allow(unsafe_code)]
mod kernels;
mod modulus;
mod packing;
mod ring;
#[cfg(test)]
pub(crate) mod testing;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use crate::input::{InputError, within_limit};
use crate::random::Random;
use arithmetic::Arithmetic;
pub(crate) use extension::{Element, Extension};
pub(crate) use kernels::Clearing;
pub use kernels::Kernel;
use kernels::RowKernel;
pub(crate) use packing::{Packing, is_zero};

/// An element of F_q: the integer whose base-p digits are its coefficients, constant term lowest.
pub type Symbol = u16;

const MAX_ORDER: u64 = 1 << 16;

/// The finite field F_q = F_p\[y\]/(modulus), for a prime power q up to 65,536.
///
/// A field is a handle to tables that are built once per process, so it is free to copy.
///
/// ```
/// let field = rlnc_sim::Field::new(256)?;
/// assert_eq!(field.mul(0x53, 0xca), 1);
/// # Ok::<(), rlnc_sim::InputError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Field(&'static Tables);

struct Tables {
    modulus: Vec<Symbol>,
    arithmetic: &'static Arithmetic,
    packing: Packing,
    kernel: Kernel,
    rows: Box<dyn RowKernel>,
}

impl Field {
    /// F_q on its default modulus, the least irreducible one, with the best kernel for this CPU.
    pub fn new(q: u64) -> Result<Self, InputError> {
        Self::build(q, None, Kernel::selected()?)
    }

    /// F_q on a monic irreducible modulus over F_p, given constant term first.
    pub fn with_modulus(q: u64, modulus: &[Symbol]) -> Result<Self, InputError> {
        Self::build(q, Some(modulus), Kernel::selected()?)
    }

    /// The same field on another kernel. It gives the same answers at another speed.
    #[must_use]
    pub fn on(self, kernel: Kernel) -> Self {
        Self::intern(self.characteristic(), self.modulus(), kernel)
    }

    fn build(q: u64, modulus: Option<&[Symbol]>, kernel: Kernel) -> Result<Self, InputError> {
        let (p, degree) = prime_power(q)?;
        let prime = Self::intern(p, &[0, 1], kernel);
        let modulus = modulus::resolve(prime, degree as usize, modulus)?;
        Ok(if degree == 1 { prime } else { Self::intern(p, &modulus, kernel) })
    }

    fn intern(p: u32, modulus: &[Symbol], kernel: Kernel) -> Self {
        type Known = BTreeMap<(u32, Vec<Symbol>, Kernel), Field>;
        static KNOWN: Mutex<Known> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry((p, modulus.to_vec(), kernel)).or_insert_with(|| {
            let arithmetic = Box::leak(Box::new(Arithmetic::new(p, modulus)));
            Self(Box::leak(Box::new(Tables {
                modulus: modulus.to_vec(),
                arithmetic,
                packing: Packing::of(arithmetic.order()),
                kernel,
                rows: kernel.rows(arithmetic),
            })))
        })
    }

    /// The number of elements, q.
    #[inline]
    pub fn order(self) -> u32 {
        self.0.arithmetic.order()
    }

    /// The prime p of which q is a power.
    #[inline]
    pub fn characteristic(self) -> u32 {
        self.0.arithmetic.characteristic()
    }

    /// The modulus over F_p, constant term first.
    pub fn modulus(self) -> &'static [Symbol] {
        &self.0.modulus
    }

    /// The kernel that does this field's row arithmetic.
    #[inline]
    pub fn kernel(self) -> Kernel {
        self.0.kernel
    }

    /// a + b. Like the other operations, it may panic if given a number of q or more.
    #[inline]
    pub fn add(self, a: Symbol, b: Symbol) -> Symbol {
        self.0.arithmetic.add(a, b)
    }

    /// −a.
    #[inline]
    pub fn negate(self, a: Symbol) -> Symbol {
        self.0.arithmetic.negate(a)
    }

    /// a · b.
    #[inline]
    pub fn mul(self, a: Symbol, b: Symbol) -> Symbol {
        self.0.arithmetic.mul(a, b)
    }

    /// 1 / a, unless a is zero.
    #[inline]
    pub fn inverse(self, a: Symbol) -> Option<Symbol> {
        self.0.arithmetic.inverse(a)
    }

    /// `value` as an element, if it is one.
    pub(crate) fn symbol(self, value: u64) -> Result<Symbol, InputError> {
        let q = self.order();
        if value < u64::from(q) {
            Ok(value as Symbol)
        } else {
            Err(InputError::new(format!("{value} is not an element of F_{q}"))
                .hint(format!("elements are 0 to {}", q - 1)))
        }
    }

    /// log2 q.
    pub(crate) fn bits_per_symbol(self) -> f64 {
        libm::log2(self.order().into())
    }

    #[inline]
    pub(crate) fn packing(self) -> Packing {
        self.0.packing
    }

    #[inline]
    pub(crate) fn is_binary(self) -> bool {
        self.0.packing == Packing::BITS
    }

    /// `target` += Σ `factors[i]` · row i, where `rows` holds rows of the target's length.
    #[inline]
    pub(crate) fn combine(self, target: &mut [u64], rows: &[u64], factors: &[Symbol]) {
        self.0.rows.combine(target, rows, factors);
    }

    /// The same, with the first `count` symbols of the packed row `factors` as the factors.
    #[inline]
    pub(crate) fn combine_packed(
        self,
        target: &mut [u64],
        rows: &[u64],
        factors: &[u64],
        count: usize,
    ) {
        const BATCH: usize = 32;
        let mut batch = [0; BATCH];
        for first in (0..count).step_by(BATCH) {
            let batch = &mut batch[..BATCH.min(count - first)];
            batch
                .iter_mut()
                .enumerate()
                .for_each(|(i, factor)| *factor = self.packing().get(factors, first + i));
            self.combine(target, &rows[first * target.len()..], batch);
        }
    }

    /// Row i += `factors[i]` · `source`, where `rows` holds rows of the source's length.
    #[inline]
    pub(crate) fn distribute(self, rows: &mut [u64], source: &[u64], factors: &[Symbol]) {
        self.0.rows.distribute(rows, source, factors);
    }

    /// `target` += `factor` · `source`.
    #[inline]
    pub(crate) fn add_scaled(self, target: &mut [u64], source: &[u64], factor: Symbol) {
        self.distribute(target, source, &[factor]);
    }

    /// Negates each of `symbols`.
    #[inline]
    pub(crate) fn negate_all(self, symbols: &mut [Symbol]) {
        if self.characteristic() != 2 {
            symbols.iter_mut().for_each(|symbol| *symbol = self.negate(*symbol));
        }
    }

    /// `target` −= `source`.
    pub(crate) fn subtract(self, target: &mut [u64], source: &[u64]) {
        self.add_scaled(target, source, self.negate(1));
    }

    /// `row` ·= `factor`.
    #[inline]
    pub(crate) fn scale(self, row: &mut [u64], factor: Symbol) {
        if factor != 1 {
            self.0.rows.scale(row, factor);
        }
    }

    /// Fills `symbols` with uniform elements.
    #[inline]
    pub(crate) fn random_symbols(self, symbols: &mut [Symbol], random: &mut Random) {
        let q = self.order();
        if q.is_power_of_two() {
            for four in symbols.chunks_mut(4) {
                let bits = random.bits();
                for (i, symbol) in four.iter_mut().enumerate() {
                    *symbol = (bits >> (16 * i)) as Symbol & (q - 1) as Symbol;
                }
            }
        } else {
            symbols.fill_with(|| random.below(q as usize) as Symbol);
        }
    }

    /// A uniform non-zero element.
    pub(crate) fn random_unit(self, random: &mut Random) -> Symbol {
        1 + random.below(self.order() as usize - 1) as Symbol
    }

    /// Makes `row` a uniform row of `len` symbols.
    #[inline]
    pub(crate) fn random_row(self, row: &mut [u64], len: usize, random: &mut Random) {
        let (q, packing) = (self.order(), self.packing());
        if q.is_power_of_two() {
            let valid = packing.repeat((q - 1) as Symbol);
            let (used, padding) = row.split_at_mut(packing.words(len));
            used.fill_with(|| random.bits() & valid);
            packing.truncate(used, len);
            padding.iter_mut().for_each(|word| *word = 0);
        } else {
            row.fill(0);
            (0..len).for_each(|i| packing.set(row, i, random.below(q as usize) as Symbol));
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
            || (self.order() == other.order() && self.modulus() == other.modulus())
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F_{}", self.order())
    }
}

/// The prime p and the exponent e with q = p^e.
pub(crate) fn prime_power(q: u64) -> Result<(u32, u32), InputError> {
    fn split(q: u32) -> Option<(u32, u32)> {
        let p = (2..=q).find(|&p| q.is_multiple_of(p))?;
        (p.pow(q.ilog(p)) == q).then(|| (p, q.ilog(p)))
    }
    let q = within_limit("q", q, MAX_ORDER)? as u32;
    split(q).ok_or_else(|| {
        let below = (2..q).rev().find(|&q| split(q).is_some());
        let above = (q..).find(|&q| split(q).is_some());
        let near: Vec<_> = below.into_iter().chain(above).map(|q| format!("q = {q}")).collect();
        InputError::new(format!("q = {q} is not a prime power, so no field has that size"))
            .hint(format!("try {}", near.join(" or ")))
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::testing::{config, fields};
    use super::*;

    proptest! {
        #![proptest_config(config(600))]

        #[test]
        fn every_field_obeys_the_field_laws(field in fields(), values: [u32; 3]) {
            let [a, b, c] = values.map(|value| (value % field.order()) as Symbol);
            prop_assert_eq!(field.add(a, field.add(b, c)), field.add(field.add(c, a), b));
            prop_assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(c, a), b));
            prop_assert_eq!(field.mul(a, field.add(b, c)), field.add(field.mul(a, b), field.mul(a, c)));
            prop_assert_eq!(field.add(a, field.negate(a)), 0);
            prop_assert_eq!(field.inverse(a).map(|inverse| field.mul(a, inverse)), (a != 0).then_some(1));
        }

        #[test]
        fn every_kernel_agrees_with_symbol_arithmetic(
            field in fields(), words in 1..90usize, count in 0..6usize, seed: u64,
        ) {
            let (packing, mut random) = (field.packing(), Random::new(seed));
            let len = words * packing.per_word();
            let (mut row, mut rows) = (vec![0; words], vec![0; count * words]);
            let mut factors = vec![0; count];
            field.random_row(&mut row, len, &mut random);
            field.random_row(&mut rows, count * len, &mut random);
            field.random_symbols(&mut factors, &mut random);
            let scalar = field.random_unit(&mut random);

            let (mut combined, mut distributed, mut scaled) = (row.clone(), rows.clone(), row.clone());
            field.combine(&mut combined, &rows, &factors);
            field.distribute(&mut distributed, &row, &factors);
            field.scale(&mut scaled, scalar);
            for j in 0..len {
                let mut sum = packing.get(&row, j);
                prop_assert_eq!(packing.get(&scaled, j), field.mul(sum, scalar));
                for (i, &factor) in factors.iter().enumerate() {
                    let entry = packing.get(&rows, i * len + j);
                    sum = field.add(sum, field.mul(factor, entry));
                    let expected = field.add(entry, field.mul(factor, packing.get(&row, j)));
                    prop_assert_eq!(packing.get(&distributed, i * len + j), expected);
                }
                prop_assert_eq!(packing.get(&combined, j), sum);
            }
        }
    }

    #[test]
    fn products_follow_the_modulus() {
        // y · y^7 is the modulus without its top term; in F_9 = F_3[y]/(y² + 1), y² = 2.
        assert_eq!(Field::new(256).unwrap().mul(2, 128), 0x1b);
        let other = Field::with_modulus(256, &[1, 0, 1, 1, 1, 0, 0, 0, 1]).unwrap();
        assert_eq!(other.mul(2, 128), 0x1d);
        assert_eq!(Field::new(9).unwrap().mul(3, 3), 2);
        assert_eq!(Field::new(65521).unwrap().mul(65520, 65519), 2);
    }

    #[test]
    fn only_prime_powers_are_orders() {
        let orders: Vec<_> = (0..20).filter(|&q| Field::new(q).is_ok()).collect();
        assert_eq!(orders, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19]);
        assert!(Field::new(6).unwrap_err().to_string().contains("q = 5 or q = 7"));
    }
}
