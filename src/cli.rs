//! The command line.

mod failure;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use failure::Failure;

/// A random linear network coding simulator for subspace codes and their decoders.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
struct Cli {}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Cli {} = Cli::parse();
    let result: Result<(), Failure> = Ok(());
    result.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
