//! Long numbers in base q. Halving the work keeps long packets from costing quadratic time.

use dashu_int::UBig;
use dashu_int::ops::DivRem;

use crate::field::Symbol;

/// The number with these digits, lowest first.
pub(super) fn join(q: u32, digits: &[Symbol]) -> UBig {
    if digits.len() <= per_word(q) {
        return digits
            .iter()
            .rev()
            .fold(0, |sum, &digit| sum * u64::from(q) + u64::from(digit))
            .into();
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    join(q, high) * UBig::from(q).pow(low.len()) + join(q, low)
}

/// Writes the digits of `number`, lowest first. They must fit.
pub(super) fn split(q: u32, number: UBig, digits: &mut [Symbol]) {
    if let Ok(mut rest) = u64::try_from(&number) {
        for digit in digits {
            (*digit, rest) = ((rest % u64::from(q)) as Symbol, rest / u64::from(q));
        }
        return;
    }
    let (low, high) = digits.split_at_mut(digits.len() / 2);
    let (quotient, remainder) = number.div_rem(UBig::from(q).pow(low.len()));
    split(q, remainder, low);
    split(q, quotient, high);
}

fn per_word(q: u32) -> usize {
    u64::MAX.ilog(q.into()) as usize
}
