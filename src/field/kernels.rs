//! Row arithmetic for each kind of field on each kind of CPU. All of the crate's `unsafe` is here.
//!
//! Every kernel gives the same answers, bit for bit.

mod bits;
mod lanewise;
mod word_field;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt;
use std::sync::OnceLock;

use super::Symbol;
use super::arithmetic::Arithmetic;
use crate::input::{InputError, suggest};
pub(crate) use bits::Clearing;
pub(super) use word_field::{Product, WordField};

/// The environment variable that overrides the choice of kernel.
const OVERRIDE: &str = "RLNC_SIM_KERNEL";

/// A set of CPU instructions for row arithmetic. A value is proof that this CPU has them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kernel(Level);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    X86(x86::Features),
}

/// The row operations of one field; see the methods of the same names on [`super::Field`].
pub(super) trait RowKernel: Send + Sync {
    fn combine(&self, target: &mut [u64], rows: &[u64], factors: &[Symbol]);
    fn distribute(&self, rows: &mut [u64], source: &[u64], factors: &[Symbol]);
    fn scale(&self, row: &mut [u64], factor: Symbol);
}

impl Kernel {
    /// The kernels that this CPU can run, slowest first: `portable`, `avx2`, `avx512`, `gfni`.
    pub fn available() -> Vec<Self> {
        let levels = std::iter::once(Level::Portable);
        #[cfg(target_arch = "x86_64")]
        let levels = levels.chain(x86::Features::available().map(Level::X86));
        levels.map(Self).collect()
    }

    /// The kernel that `RLNC_SIM_KERNEL` names, or else the fastest.
    pub fn selected() -> Result<Self, InputError> {
        static SELECTED: OnceLock<Result<Kernel, InputError>> = OnceLock::new();
        let select = || {
            let available = Self::available();
            let name = std::env::var_os(OVERRIDE).unwrap_or_default();
            let name = name.to_string_lossy();
            let wanted =
                |kernel: &&Self| name.is_empty() || name.eq_ignore_ascii_case(kernel.name());
            available.iter().rev().find(wanted).copied().ok_or_else(|| {
                InputError::new(format!("this CPU has no kernel `{name}`"))
                    .hint(suggest(&name, available.iter().map(|kernel| kernel.name())))
                    .at(OVERRIDE)
            })
        };
        SELECTED.get_or_init(select).clone()
    }

    /// The kernel's name.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::X86(features) => features.name(),
        }
    }

    pub(super) fn rows(self, arithmetic: &'static Arithmetic) -> Box<dyn RowKernel> {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::X86(features) if let Some(rows) = features.rows(arithmetic) => rows,
            _ => lanewise::rows(self, arithmetic),
        }
    }

    /// Runs `work` compiled for this kernel's instructions, so that its loops are vectorised.
    /// Only code that is inlined gains: mark the closure, and what it calls, `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => work(),
            #[cfg(target_arch = "x86_64")]
            Level::X86(features) => features.run(work),
        }
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
