//! Arithmetic on single elements of F_q, by tables of logarithms.

use super::Symbol;

/// The tables of one field, to the base of its least generator g.
pub(super) struct Arithmetic {
    p: u32,
    q: u32,
    /// g^i for i below 2(q − 1), so that a sum of two logarithms needs no reduction.
    powers: Vec<Symbol>,
    logarithms: Vec<u16>,
}

impl Arithmetic {
    /// The tables of F_p\[y\]/(`modulus`), which must be irreducible.
    pub fn new(p: u32, modulus: &[Symbol]) -> Self {
        let q = p.pow(modulus.len() as u32 - 1);
        let cycle = |g| {
            let next =
                move |&power: &u32| Some(schoolbook(p, modulus, power, g)).filter(|&x| x != 1);
            std::iter::successors(Some(1), next).map(|x| x as Symbol).collect::<Vec<_>>()
        };
        let powers = (1..q)
            .map(cycle)
            .find(|powers| powers.len() == q as usize - 1)
            .expect("the units of a finite field form a cyclic group");
        let mut logarithms = vec![0; q as usize];
        for (exponent, &power) in powers.iter().enumerate() {
            logarithms[usize::from(power)] = exponent as u16;
        }
        Self { p, q, powers: powers.repeat(2), logarithms }
    }

    #[inline]
    pub fn order(&self) -> u32 {
        self.q
    }

    #[inline]
    pub fn characteristic(&self) -> u32 {
        self.p
    }

    #[inline]
    pub fn add(&self, a: Symbol, b: Symbol) -> Symbol {
        if self.p == 2 {
            return a ^ b;
        }
        let Some(inverse) = self.inverse(a) else { return b };
        // a + b = a(1 + b/a), and adding 1 changes only the lowest digit.
        let ratio = u32::from(self.mul(b, inverse));
        let carry = if (ratio + 1).is_multiple_of(self.p) { self.p } else { 0 };
        self.mul(a, (ratio + 1 - carry) as Symbol)
    }

    #[inline]
    pub fn negate(&self, a: Symbol) -> Symbol {
        if self.p == 2 { a } else { self.mul(a, (self.p - 1) as Symbol) }
    }

    #[inline]
    pub fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        if a == 0 || b == 0 { 0 } else { self.powers[self.logarithm(a) + self.logarithm(b)] }
    }

    #[inline]
    pub fn inverse(&self, a: Symbol) -> Option<Symbol> {
        (a != 0).then(|| self.powers[self.q as usize - 1 - self.logarithm(a)])
    }

    #[inline]
    fn logarithm(&self, a: Symbol) -> usize {
        self.logarithms[usize::from(a)].into()
    }
}

/// a · b by Horner's rule on the base-p digits of b.
fn schoolbook(p: u32, modulus: &[Symbol], a: u32, b: u32) -> u32 {
    let degree = modulus.len() - 1;
    let p = u64::from(p);
    let digit = |x: u32, i: usize| u64::from(x) / p.pow(i as u32) % p;
    let mut product = [0; 16];
    for j in (0..=u64::from(b).ilog(p) as usize).rev() {
        let overflow = p - product[degree - 1];
        for i in (0..degree).rev() {
            let shifted = if i == 0 { 0 } else { product[i - 1] };
            product[i] =
                (shifted + overflow * u64::from(modulus[i]) + digit(a, i) * digit(b, j)) % p;
        }
    }
    product[..degree].iter().rev().fold(0, |value, digit| value * p + digit) as u32
}
