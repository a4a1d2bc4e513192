//! The insertions that each decoder of the spread code is stated to handle.

/// The decoders for which [`radius`] has a formula.
pub(crate) const DECODERS_WITH_RADIUS: [&str; 6] =
    ["bounded", "er", "ere", "filtered-ere", "interleaved", "wedge"];

/// The largest t inside the stated radius of a spread decoder, after `deletions`.
///
/// `None` if the decoder has no formula or no t satisfies it. Only the radius of `bounded` is a
/// guarantee; the others mark where success stops being likely.
pub(crate) fn radius(decoder: &str, n: usize, k: usize, deletions: usize) -> Option<usize> {
    let h = k.checked_sub(deletions).filter(|&h| h > 0)?;
    let r = Some(n / k).filter(|&r| r >= 2)?;
    let stated = match decoder {
        // With one survivor, no expansion of length below k fills a codeword, and there is no
        // pair of vectors to wedge.
        "er" | "wedge" if h == 1 && k > 1 => return None,
        "bounded" => h - 1,
        "er" => (h * ((n - r) / k).checked_sub(1)?).checked_sub(1)?,
        "ere" => h * (r - 1) - 1,
        "filtered-ere" => (n - k - 1) / 2,
        "interleaved" => (r - 1) * (h - 1),
        "wedge" => wedge(r, k, h),
        _ => return None,
    };
    // The formulas assume h ≥ 2: a lone survivor ties with any insertion.
    Some(if h == 1 { 0 } else { stated })
}

/// The largest t with ht < k(r − 1) and C(h + t, 2) − C(h, 2) < k·C(r, 2).
fn wedge(r: usize, k: usize, h: usize) -> usize {
    let pairs = |x: usize| x as u128 * (x as u128 - 1) / 2;
    let most_pairs = k as u128 * pairs(r) + pairs(h) - 1;
    let most_dimensions = (8 * most_pairs + 1).isqrt().div_ceil(2) as usize;
    (most_dimensions - h).min((k * (r - 1) - 1) / h)
}
