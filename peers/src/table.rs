//! The Markdown table.

use std::fmt;

use rlnc_sim::Kernel;

/// The lines above the rows.
pub fn header(kernel: Kernel) -> String {
    format!(
        "| work | peer | peer's time | ours (`{kernel}`) | our speed-up |\n|---|---|--:|--:|--:|"
    )
}

/// One peer against us on one piece of work.
pub struct Row {
    /// The name of the work.
    pub work: String,
    /// The library, and its fastest way.
    pub peer: String,
    /// The bytes of payload in one item, where throughput means something.
    pub bytes: Option<usize>,
    /// The peer's seconds for one item.
    pub theirs: f64,
    /// Our seconds for one item.
    pub ours: f64,
}

impl Row {
    fn figure(&self, seconds: f64) -> String {
        let time = if seconds < 1e-6 {
            format!("{} ns", three_digits(seconds * 1e9))
        } else {
            format!("{} µs", three_digits(seconds * 1e6))
        };
        match self.bytes {
            Some(bytes) => format!("{time}, {} GB/s", three_digits(bytes as f64 / seconds / 1e9)),
            None => time,
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { work, peer, .. } = self;
        let (theirs, ours) = (self.figure(self.theirs), self.figure(self.ours));
        write!(f, "| {work} | {peer} | {theirs} | {ours} | {:.2}× |", self.theirs / self.ours)
    }
}

/// A positive `value` with as many decimals as three significant digits need.
fn three_digits(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).max(0.0) as usize;
    format!("{value:.decimals$}")
}
