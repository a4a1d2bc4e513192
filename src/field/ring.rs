//! The ring F_q\[x\]/(f) for any monic f: a field exactly when f is irreducible.

use smallvec::{SmallVec, smallvec};

use super::{Element, Field, Symbol, is_zero};

/// Residues modulo f, as packed rows of their deg f coefficients.
pub(super) struct Ring {
    field: Field,
    degree: usize,
    /// x^degree as a residue.
    wrap: Element,
}

/// An F_q-linear map on residues: the images of 1, x, x², … as rows.
pub(super) struct LinearMap(SmallVec<[u64; 64]>);

impl Ring {
    pub fn new(field: Field, modulus: &[Symbol]) -> Self {
        let (degree, packing) = (modulus.len() - 1, field.packing());
        let mut wrap: Element = smallvec![0; packing.words(degree)];
        packing.pack(&mut wrap, &modulus[..degree]);
        field.scale(&mut wrap, field.negate(1));
        Self { field, degree, wrap }
    }

    /// x^degree as a residue.
    pub fn wrap(&self) -> &[u64] {
        &self.wrap
    }

    /// x^exponent, for an exponent up to the degree.
    pub fn monomial(&self, exponent: usize) -> Element {
        if exponent == self.degree {
            return self.wrap.clone();
        }
        let mut monomial: Element = smallvec![0; self.wrap.len()];
        self.field.packing().set(&mut monomial, exponent, 1);
        monomial
    }

    /// The map a ↦ `factor` · a.
    pub fn multiplier(&self, factor: &[u64]) -> LinearMap {
        let (packing, width) = (self.field.packing(), self.wrap.len());
        // Most moduli have few terms, all of them low.
        let wrap = &self.wrap[..packing.words(packing.trailing(&self.wrap).unwrap_or(0) + 1)];
        let mut rows: SmallVec<[u64; 64]> = smallvec![0; self.degree * width];
        rows[..width].copy_from_slice(factor);
        for i in 1..self.degree {
            let (previous, next) = rows[(i - 1) * width..][..2 * width].split_at_mut(width);
            packing.shift(next, previous, 1);
            packing.truncate(next, self.degree);
            let top = packing.get(previous, self.degree - 1);
            if top != 0 {
                self.field.add_scaled(&mut next[..wrap.len()], wrap, top);
            }
        }
        LinearMap(rows)
    }

    /// The map that puts `image` in the place of x.
    pub fn substitution(&self, image: &[u64]) -> LinearMap {
        let step = self.multiplier(image);
        let powers = std::iter::successors(Some(self.monomial(0)), |a| Some(self.image(&step, a)));
        LinearMap(powers.take(self.degree).flatten().collect())
    }

    /// `target` += `map`(`a`).
    pub fn add_image(&self, target: &mut [u64], map: &LinearMap, a: &[u64]) {
        if !is_zero(a) {
            self.field.combine_packed(target, &map.0, a, self.degree);
        }
    }

    /// `map`(`a`).
    pub fn image(&self, map: &LinearMap, a: &[u64]) -> Element {
        let mut image: Element = smallvec![0; a.len()];
        self.add_image(&mut image, map, a);
        image
    }

    /// a^q, by squaring and multiplying.
    pub fn frobenius(&self, a: &[u64]) -> Element {
        let q = self.field.order();
        (0..q.ilog2()).rev().fold(a.into(), |power: Element, bit| {
            let square = self.image(&self.multiplier(&power), &power);
            if q >> bit & 1 == 1 { self.image(&self.multiplier(a), &square) } else { square }
        })
    }

    /// 1 / a by Euclid's algorithm, unless a shares a factor with the modulus.
    pub fn inverse(&self, a: &[u64]) -> Option<Element> {
        let (field, packing) = (self.field, self.field.packing());
        let widen = |residue: &[u64]| {
            let mut wide = Element::from(residue);
            wide.resize(packing.words(self.degree + 1), 0);
            wide
        };
        // Each pair (r, s) has r ≡ s · a.
        let mut low = (widen(a), widen(&self.monomial(0)));
        let mut high = (widen(&self.wrap), widen(&[]));
        packing.set(&mut high.0, self.degree, field.negate(1));
        let mut shifted = widen(&[]);
        loop {
            let low_degree = packing.trailing(&low.0)?;
            let unit = field.inverse(packing.get(&low.0, low_degree))?;
            if low_degree == 0 {
                field.scale(&mut low.1, unit);
                return Some(low.1[..a.len()].into());
            }
            while let Some(degree) = packing.trailing(&high.0).filter(|&d| d >= low_degree) {
                let factor = field.negate(field.mul(packing.get(&high.0, degree), unit));
                let (gap, per_word) = (degree - low_degree, packing.per_word());
                for (target, source) in [(&mut high.0, &low.0), (&mut high.1, &low.1)] {
                    packing.shift(&mut shifted, source, gap % per_word);
                    let target = &mut target[gap / per_word..];
                    field.add_scaled(target, &shifted[..target.len()], factor);
                }
            }
            std::mem::swap(&mut low, &mut high);
        }
    }

    /// Ben-Or's test: f has a factor of degree i only if it shares one with x^(q^i) − x.
    pub fn is_field(&self) -> bool {
        let x = self.monomial(1);
        let mut power = x.clone();
        (1..=self.degree / 2).all(|_| {
            power = self.frobenius(&power);
            let mut difference = power.clone();
            self.field.subtract(&mut difference, &x);
            self.inverse(&difference).is_some()
        })
    }
}
