//! M4RI, from Debian's `libm4ri-dev`.
//!
//! Its matrices stay opaque, because their layout changes from release to release.

use std::ffi::{CString, c_char, c_int, c_void};
use std::{fmt, ptr};

use super::int;

// SAFETY: these match the declarations in `m4ri/{io,mzd,echelonform}.h`, with `void` for `mzd_t`.
#[link(name = "m4ri")]
unsafe extern "C" {
    fn mzd_from_str(rows: c_int, columns: c_int, digits: *const c_char) -> *mut c_void;
    fn mzd_copy(target: *mut c_void, source: *const c_void) -> *mut c_void;
    fn mzd_free(matrix: *mut c_void);
    fn mzd_equal(a: *const c_void, b: *const c_void) -> c_int;
    fn mzd_echelonize(matrix: *mut c_void, full: c_int) -> c_int;
    fn mzd_echelonize_naive(matrix: *mut c_void, full: c_int) -> c_int;
    fn mzd_echelonize_pluq(matrix: *mut c_void, full: c_int) -> c_int;
    fn mzd_echelonize_m4ri(matrix: *mut c_void, full: c_int, k: c_int) -> c_int;
}

/// One of M4RI's routines for the echelon form.
#[derive(Clone, Copy)]
pub struct Routine(Method);

#[derive(Clone, Copy)]
enum Method {
    Default,
    Naive,
    Pluq,
    /// The Method of the Four Russians, with tables of 2^k rows. If k is 0, M4RI chooses it.
    FourRussians(c_int),
}

impl Routine {
    /// Every routine, with every size of table that might be the best.
    pub fn all() -> impl Iterator<Item = Self> {
        let four_russians = (0..=8).map(Method::FourRussians);
        [Method::Default, Method::Naive, Method::Pluq].into_iter().chain(four_russians).map(Self)
    }
}

impl fmt::Display for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Method::Default => write!(f, "mzd_echelonize"),
            Method::Naive => write!(f, "mzd_echelonize_naive"),
            Method::Pluq => write!(f, "mzd_echelonize_pluq"),
            Method::FourRussians(k) => write!(f, "mzd_echelonize_m4ri(k = {k})"),
        }
    }
}

/// A matrix over F_2. It owns its `mzd_t`, which is never null: M4RI aborts if memory runs out.
///
/// M4RI's allocator takes no locks, so all matrices must be made on one thread.
pub struct Matrix(*mut c_void);

impl Matrix {
    /// The matrix whose entries, row by row, are the lowest bits of `bits`.
    ///
    /// # Panics
    /// If there are not `rows` · `columns` of them, or none.
    pub fn new(rows: usize, columns: usize, bits: &[u8]) -> Self {
        assert!(!bits.is_empty() && rows.checked_mul(columns) == Some(bits.len()));
        let digits: Vec<_> = bits.iter().map(|bit| b'0' + (bit & 1)).collect();
        let digits = CString::new(digits).expect("no digit is NUL");
        // SAFETY: the string has a digit for every entry, and outlives the call.
        Self(unsafe { mzd_from_str(int(rows), int(columns), digits.as_ptr()) })
    }

    /// Brings the matrix into reduced row echelon form.
    pub fn reduce(&mut self, routine: Routine) {
        const REDUCED: c_int = 1;
        // SAFETY: the matrix is live and ours alone, and k is within M4RI's limit of 10.
        unsafe {
            match routine.0 {
                Method::Default => mzd_echelonize(self.0, REDUCED),
                Method::Naive => mzd_echelonize_naive(self.0, REDUCED),
                Method::Pluq => mzd_echelonize_pluq(self.0, REDUCED),
                Method::FourRussians(k) => mzd_echelonize_m4ri(self.0, REDUCED, k),
            }
        };
    }
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        // SAFETY: the source is live, and a null target asks for a new matrix.
        Self(unsafe { mzd_copy(ptr::null_mut(), self.0) })
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: both matrices are live, and the call compares their sizes first.
        unsafe { mzd_equal(self.0, other.0) != 0 }
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        // SAFETY: the matrix is live, and nothing else points to it.
        unsafe { mzd_free(self.0) };
    }
}
