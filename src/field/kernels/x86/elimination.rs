//! Elimination on up to 64 one-word rows over F_2, all held in AVX-512 registers.

use std::arch::x86_64::*;

/// Proof that the CPU has AVX-512 F.
#[derive(Clone, Copy)]
pub(in crate::field::kernels) struct Avx512(());

/// Calls `$function::<N>` with the number of registers that `$rows` fill.
macro_rules! by_size {
    ($function:ident($rows:expr, $($argument:expr),*)) => {
        match $rows.len().div_ceil(8) {
            0 => {}
            1 => $function::<1>($rows, $($argument),*),
            2 => $function::<2>($rows, $($argument),*),
            3 => $function::<3>($rows, $($argument),*),
            4 => $function::<4>($rows, $($argument),*),
            5 => $function::<5>($rows, $($argument),*),
            6 => $function::<6>($rows, $($argument),*),
            7 => $function::<7>($rows, $($argument),*),
            _ => $function::<8>($rows, $($argument),*),
        }
    };
}

impl Avx512 {
    /// The CPU must have AVX-512 F.
    pub(super) unsafe fn new() -> Self {
        Self(())
    }

    /// See `Kernel::reduce_words`.
    #[inline]
    pub fn reduce(self, rows: &mut [u64], basis: &[u64]) {
        for batch in rows.chunks_mut(64) {
            // SAFETY: `self` proves AVX-512 F.
            unsafe { by_size!(reduce(batch, basis)) }
        }
    }

    /// See `Kernel::eliminate_words`. There must be at most 64 rows.
    #[inline]
    pub fn eliminate(self, rows: &mut [u64], start: usize, columns: u64) {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { by_size!(eliminate(rows, start, columns)) }
    }
}

#[target_feature(enable = "avx512f")]
fn reduce<const N: usize>(rows: &mut [u64], basis: &[u64]) {
    // Testing the rows as they came, which a reduced basis allows, keeps the steps independent.
    let original = load::<N>(rows);
    let mut registers = original;
    for &row in basis {
        let row = _mm512_set1_epi64(row as i64);
        let pivot = lowest(row);
        for (register, &original) in registers.iter_mut().zip(&original) {
            let chosen = _mm512_test_epi64_mask(original, pivot);
            *register = _mm512_mask_xor_epi64(*register, chosen, *register, row);
        }
    }
    store(registers, rows);
}

#[target_feature(enable = "avx512f")]
fn eliminate<const N: usize>(rows: &mut [u64], start: usize, columns: u64) {
    let mut registers = load::<N>(rows);
    let columns = _mm512_set1_epi64(columns as i64);
    for own in 0..N {
        // A copy under a fixed name, since registers cannot be indexed.
        let mut current = registers[own];
        for lane in start.saturating_sub(8 * own)..(rows.len() - 8 * own).min(8) {
            let row = _mm512_permutexvar_epi64(_mm512_set1_epi64(lane as i64), current);
            let pivot = lowest(_mm512_and_si512(row, columns));
            let chosen = _mm512_mask_test_epi64_mask(!(1 << lane), current, pivot);
            current = _mm512_mask_xor_epi64(current, chosen, current, row);
            for register in &mut registers {
                let chosen = _mm512_test_epi64_mask(*register, pivot);
                *register = _mm512_mask_xor_epi64(*register, chosen, *register, row);
            }
        }
        registers[own] = current;
    }
    store(registers, rows);
}

/// The lowest set bit of each word.
#[inline]
#[target_feature(enable = "avx512f")]
fn lowest(words: __m512i) -> __m512i {
    _mm512_and_si512(words, _mm512_sub_epi64(_mm512_setzero_si512(), words))
}

/// Selects the lanes of register `index` that hold one of `count` rows.
#[inline]
fn occupied(count: usize, index: usize) -> __mmask8 {
    ((1u16 << (count - 8 * index).min(8)) - 1) as __mmask8
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load<const N: usize>(rows: &[u64]) -> [__m512i; N] {
    assert_eq!(rows.len().div_ceil(8), N);
    let mut registers = [_mm512_setzero_si512(); N];
    for (i, register) in registers.iter_mut().enumerate() {
        let (lanes, words) = (occupied(rows.len(), i), &rows[8 * i..]);
        // SAFETY: the mask covers only words of the slice.
        *register = unsafe { _mm512_maskz_loadu_epi64(lanes, words.as_ptr().cast()) };
    }
    registers
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store<const N: usize>(registers: [__m512i; N], rows: &mut [u64]) {
    for (i, register) in registers.into_iter().enumerate() {
        let (lanes, words) = (occupied(rows.len(), i), &mut rows[8 * i..]);
        // SAFETY: the mask covers only words of the slice.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), lanes, register) };
    }
}
