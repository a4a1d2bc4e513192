//! Intel's ISA-L, from Debian's `libisal-dev`.

use std::ffi::c_int;

use super::int;

/// ISA-L's modulus of F_256.
pub const POLYNOMIAL: u16 = 0x11d;

const FACTORS: usize = 256;
const SHORTEST_ROW: usize = 64;

// SAFETY: these match the declarations in `isa-l/erasure_code.h`. The pointers that are `const`
// here are only read.
#[link(name = "isal")]
unsafe extern "C" {
    fn ec_init_tables(k: c_int, rows: c_int, factors: *const u8, tables: *mut u8);
    fn gf_vect_mad(
        length: c_int,
        factors: c_int,
        index: c_int,
        tables: *const u8,
        source: *const u8,
        target: *mut u8,
    );
}

/// The multiplication tables of every factor.
#[repr(align(64))]
pub struct Tables([u8; 32 * FACTORS]);

impl Tables {
    /// Builds the tables.
    pub fn new() -> Self {
        let factors: [u8; FACTORS] = std::array::from_fn(|factor| factor as u8);
        let mut tables = Self([0; 32 * FACTORS]);
        // SAFETY: the call reads `FACTORS` factors, and writes 32 bytes for each.
        unsafe { ec_init_tables(int(FACTORS), 1, factors.as_ptr(), tables.0.as_mut_ptr()) };
        tables
    }

    /// `target` += `factor` · `source`, with the best instructions that ISA-L finds on this CPU.
    ///
    /// # Panics
    /// If the rows differ in length, or are shorter than ISA-L allows.
    #[inline]
    pub fn add_scaled(&self, target: &mut [u8], source: &[u8], factor: u8) {
        assert!(target.len() == source.len() && source.len() >= SHORTEST_ROW);
        let (length, tables) = (int(source.len()), self.0.as_ptr());
        let (source, target) = (source.as_ptr(), target.as_mut_ptr());
        // SAFETY: both rows have `length` bytes, which is enough, and every factor has a table.
        unsafe { gf_vect_mad(length, int(FACTORS), factor.into(), tables, source, target) };
    }
}
