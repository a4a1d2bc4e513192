//! Times rlnc-sim side by side with other libraries, and prints a Markdown table.
//!
//! ```text
//! sudo apt install libisal-dev libm4ri-dev
//! cargo run --release --manifest-path peers/Cargo.toml [-- FILTER]
//! ```
//!
//! `FILTER` keeps the rows whose work or peer contains it, and `RLNC_SIM_KERNEL` chooses our
//! kernel. The module [`race`] explains the method, and each job's module says what is timed.

mod decode;
mod echelon;
#[allow(unsafe_code)]
mod ffi;
mod generation;
mod multiply_add;
mod race;
mod recode;
mod symbols;
mod table;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use rlnc_sim::Kernel;

use generation::Shape;

fn main() -> ExitCode {
    match compare() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let filter = arguments.next().unwrap_or_default();
    if filter.starts_with('-') || arguments.next().is_some() {
        return Err("the only argument is a filter, such as `decode` or `M4RI`".into());
    }
    let kernel = Kernel::selected()?;

    let (large, small) = (Shape { packets: 32, payload: 1024 }, Shape { packets: 16, payload: 64 });
    let mut races = vec![
        multiply_add::race(1),
        multiply_add::race(64),
        recode::race(large),
        recode::race(small),
        decode::race(large, decode::Goal::Solved),
        decode::race(small, decode::Goal::Solved),
        decode::race(large, decode::Goal::SolvedAtOnce),
        decode::race(small, decode::Goal::SolvedAtOnce),
        decode::race(large, decode::Goal::CopiedOut),
        decode::race(small, decode::Goal::CopiedOut),
        echelon::race(64, 64),
        echelon::race(256, 1024),
    ];
    races.retain_mut(|race| race.narrow(&filter));
    if races.is_empty() {
        return Err(format!("no work or peer has `{filter}` in its name").into());
    }

    race::settle_allocator();
    let mut out = io::stdout().lock();
    writeln!(out, "{}", table::header(kernel))?;
    for race in races {
        for row in race.run()? {
            writeln!(out, "{row}")?;
        }
    }
    Ok(())
}
