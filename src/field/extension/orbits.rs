//! The orbits of E \ F_q under the maps z ↦ (az + b)/(cz + d) with coefficients in F_q.
//!
//! The maps z ↦ az + b take z to one *normal form*: monic, with no constant term. The rest of its
//! orbit is reached through 1/(z + c).

use super::{Element, Extension};
use crate::field::Symbol;

/// Listing costs one inversion for each normal form, so it stops at about a second's worth.
const MAX_NORMAL_FORMS: u64 = 1 << 20;

/// A list of the orbits.
pub(crate) struct Orbits {
    representatives: Vec<Element>,
    /// The orbit of each normal form.
    classes: Vec<u32>,
}

impl Orbits {
    pub(super) fn list(e: Extension) -> Option<Self> {
        const UNSEEN: u32 = u32::MAX;
        let (q, packing) = (u64::from(e.field().order()), e.field().packing());
        let count = (q.checked_pow(e.degree() as u32 - 1)? - 1) / (q - 1);
        if count > MAX_NORMAL_FORMS {
            return None;
        }
        let mut orbits =
            Self { representatives: Vec::new(), classes: vec![UNSEEN; count as usize] };
        for index in 0..count {
            if orbits.classes[index as usize] == UNSEEN {
                let class = orbits.representatives.len() as u32;
                let mut z = normal_form(e, index)?;
                orbits.classes[index as usize] = class;
                orbits.representatives.push(z.clone());
                for c in 0..q {
                    packing.set(&mut z, 0, c as Symbol);
                    orbits.classes[normal_index(e, &e.inverse(&z)?)] = class;
                }
            }
        }
        Some(orbits)
    }

    /// One element of each orbit.
    pub fn representatives(&self) -> &[Element] {
        &self.representatives
    }

    /// The index of the orbit of `z`, which must lie outside F_q.
    #[inline]
    pub fn class(&self, e: Extension, z: &[u64]) -> usize {
        self.classes[normal_index(e, z)] as usize
    }
}

/// Normal form number `index`, by degree and then by value, if there are that many.
pub(super) fn normal_form(e: Extension, mut index: u64) -> Option<Element> {
    let (q, packing) = (u64::from(e.field().order()), e.field().packing());
    let (mut degree, mut of_this_degree) = (1, 1u64);
    while index >= of_this_degree {
        index -= of_this_degree;
        (degree, of_this_degree) = (degree + 1, of_this_degree.saturating_mul(q));
    }
    let mut z = (degree < e.degree()).then(|| e.monomial(degree))?;
    for i in 1..degree {
        packing.set(&mut z, i, (index % q) as Symbol);
        index /= q;
    }
    Some(z)
}

/// The number of the normal form of `z`, which must lie outside F_q.
#[inline]
fn normal_index(e: Extension, z: &[u64]) -> usize {
    let (field, packing) = (e.field(), e.field().packing());
    if field.is_binary() {
        return (z[0] >> 1) as usize - 1;
    }
    let degree = packing.trailing(z).unwrap_or(0);
    let unit = field.inverse(packing.get(z, degree)).unwrap_or(0);
    // Adding one to each digit counts the normal forms of every lower degree too.
    (1..degree).rev().fold(0, |index, i| {
        index * field.order() as usize + usize::from(field.mul(packing.get(z, i), unit)) + 1
    })
}

#[cfg(test)]
mod tests {
    use crate::field::{Extension, Field};

    #[test]
    fn the_orbits_are_as_many_as_the_group_leaves() {
        // Outside F_{q²} the group acts freely when 3 does not divide k; F_{q²} is one orbit.
        for (q, k, count) in [(2, 1, 0), (2, 2, 1), (2, 5, 5), (2, 8, 43), (3, 4, 4), (256, 4, 257)]
        {
            let e = Extension::new(Field::new(q).unwrap(), k, None).unwrap();
            assert_eq!(e.transversal().count(), count, "q = {q}, k = {k}");
        }
    }
}
