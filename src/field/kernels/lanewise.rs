//! Row arithmetic in plain Rust, shaped so that the compiler can vectorise it for any CPU.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::{Kernel, RowKernel};
use crate::field::Symbol;
use crate::field::arithmetic::Arithmetic;

/// The plain kernel of a field.
pub(super) fn rows(kernel: Kernel, field: &'static Arithmetic) -> Box<dyn RowKernel> {
    match (field.characteristic(), field.order()) {
        (_, 2) => Box::new(Lanewise(kernel, Bits)),
        (2, ..=256) => Box::new(Lanewise(kernel, BinaryBytes(products(field)))),
        (2, _) => Box::new(Lanewise(kernel, BinaryPairs(field))),
        (p, q @ ..=256) if p == q => Box::new(Lanewise(kernel, SmallPrime::new(p))),
        (p, q) if p == q => Box::new(Lanewise(kernel, LargePrime(p))),
        (_, ..=256) => {
            Box::new(Lanewise(kernel, OddBytes(products(field), table(field, Arithmetic::add))))
        }
        _ => Box::new(Lanewise(kernel, OddPairs(field))),
    }
}

/// Arithmetic on one lane of a row.
trait Lanes: Send + Sync {
    type Lane: Pod;

    /// The map (a, b) ↦ a + `factor` · b.
    fn multiply_add(&self, factor: Symbol) -> impl Fn(Self::Lane, Self::Lane) -> Self::Lane;
}

struct Lanewise<L>(Kernel, L);

impl<L: Lanes> Lanewise<L> {
    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: Symbol) {
        if factor == 0 {
            return;
        }
        self.0.run(
            #[inline(always)]
            || {
                let step = self.1.multiply_add(factor);
                for (a, &b) in cast_slice_mut(target).iter_mut().zip(cast_slice(source)) {
                    *a = step(*a, b);
                }
            },
        );
    }
}

impl<L: Lanes> RowKernel for Lanewise<L> {
    fn combine(&self, target: &mut [u64], rows: &[u64], factors: &[Symbol]) {
        for (row, &factor) in rows.chunks_exact(target.len().max(1)).zip(factors) {
            self.add_scaled(target, row, factor);
        }
    }

    fn distribute(&self, rows: &mut [u64], source: &[u64], factors: &[Symbol]) {
        for (row, &factor) in rows.chunks_exact_mut(source.len().max(1)).zip(factors) {
            self.add_scaled(row, source, factor);
        }
    }

    fn scale(&self, row: &mut [u64], factor: Symbol) {
        self.0.run(
            #[inline(always)]
            || {
                let step = self.1.multiply_add(factor);
                for a in cast_slice_mut(row) {
                    *a = step(bytemuck::Zeroable::zeroed(), *a);
                }
            },
        );
    }
}

/// F_2, 64 symbols at a time.
struct Bits;

impl Lanes for Bits {
    type Lane = u64;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u64, u64) -> u64 {
        move |a, b| a ^ (b & u64::from(factor).wrapping_neg())
    }
}

/// An operation's results for every pair of elements of a field that fits a byte.
type Table = Vec<[u8; 256]>;

fn table(field: &Arithmetic, operation: fn(&Arithmetic, Symbol, Symbol) -> Symbol) -> Table {
    let q = field.order() as Symbol;
    (0..q).map(|a| std::array::from_fn(|b| operation(field, a, b as Symbol % q) as u8)).collect()
}

fn products(field: &Arithmetic) -> Table {
    table(field, Arithmetic::mul)
}

/// F_4 to F_256, by a table of products.
struct BinaryBytes(Table);

impl Lanes for BinaryBytes {
    type Lane = u8;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u8, u8) -> u8 {
        let products = &self.0[usize::from(factor)];
        move |a, b| a ^ products[usize::from(b)]
    }
}

/// F_512 to F_65536: each set bit i of a symbol adds `factor` · y^i.
struct BinaryPairs(&'static Arithmetic);

impl Lanes for BinaryPairs {
    type Lane = u16;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u16, u16) -> u16 {
        let images: [u16; 16] = bit_images(self.0, factor);
        #[inline(always)]
        move |a, b| (0..16).fold(a, |sum, i| sum ^ (images[i] & (b >> i & 1).wrapping_neg()))
    }
}

/// `factor` · y^i for each bit i of a lane, in characteristic 2; zero for bits that no symbol has.
#[inline(always)]
pub(super) fn bit_images<const BITS: usize>(field: &Arithmetic, factor: Symbol) -> [Symbol; BITS] {
    std::array::from_fn(|i| if 1 << i < field.order() { field.mul(factor, 1 << i) } else { 0 })
}

/// An odd prime below 256, by Barrett's reduction in 16 bits.
struct SmallPrime {
    p: u16,
    reciprocal: u16,
}

impl SmallPrime {
    fn new(p: u32) -> Self {
        Self { p: p as u16, reciprocal: ((1 << 16) / p) as u16 }
    }
}

impl Lanes for SmallPrime {
    type Lane = u8;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u8, u8) -> u8 {
        let Self { p, reciprocal } = *self;
        #[inline(always)]
        move |a, b| {
            let sum = u16::from(b).wrapping_mul(factor).wrapping_add(a.into());
            // The quotient is at most one too small.
            let quotient = ((u32::from(sum) * u32::from(reciprocal)) >> 16) as u16;
            let rest = sum.wrapping_sub(quotient.wrapping_mul(p));
            rest.min(rest.wrapping_sub(p)) as u8
        }
    }
}

/// A prime above 256, by Shoup's multiplication with a precomputed quotient.
struct LargePrime(u32);

impl Lanes for LargePrime {
    type Lane = u16;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u16, u16) -> u16 {
        let (p, factor) = (self.0, u32::from(factor));
        let ratio = (factor << 16) / p;
        let reduce = move |x: u32| x.min(x.wrapping_sub(p));
        #[inline(always)]
        move |a, b| {
            let b = u32::from(b);
            let product =
                b.wrapping_mul(factor).wrapping_sub((b.wrapping_mul(ratio) >> 16).wrapping_mul(p));
            reduce(reduce(product).wrapping_add(a.into())) as u16
        }
    }
}

/// A higher power of an odd prime that fits a byte, by tables of products and of sums.
struct OddBytes(Table, Table);

impl Lanes for OddBytes {
    type Lane = u8;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u8, u8) -> u8 {
        let products = &self.0[usize::from(factor)];
        move |a, b| self.1[usize::from(a)][usize::from(products[usize::from(b)])]
    }
}

/// Any other power of an odd prime, a symbol at a time.
struct OddPairs(&'static Arithmetic);

impl Lanes for OddPairs {
    type Lane = u16;

    #[inline(always)]
    fn multiply_add(&self, factor: Symbol) -> impl Fn(u16, u16) -> u16 {
        move |a, b| self.0.add(a, self.0.mul(factor, b))
    }
}
