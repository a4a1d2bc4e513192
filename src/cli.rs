//! The command line.

mod bounds;
mod check;
mod common;
mod decode;
mod decoders;
mod failure;
mod html;
mod init;
mod merge;
mod plot;
mod progress;
mod run;
mod slurm;
mod sweep;
mod topology;
mod trace;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::decoder::Registry;
use crate::field::Kernel;
use crate::scenario::Scenario;
use failure::Failure;

/// A random linear network coding simulator for subspace codes and their decoders
#[derive(Parser)]
#[command(name = "rlnc-sim", version, max_term_width = 100, args_override_self = true)]
#[command(
    after_help = "Example:\n  rlnc-sim init demo && cd demo && rlnc-sim run scenarios/butterfly.toml"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Sweep(sweep::Args),
    Merge(merge::Args),
    Plot(plot::Args),
    Trace(trace::Args),
    Check(check::Args),
    Decode(decode::Args),
    /// List the decoders, with their codes, options, guarantee and cost
    #[command(after_help = "Example:\n  rlnc-sim decoders")]
    Decoders,
    Bounds(bounds::Args),
    Topology(topology::Args),
    Init(init::Args),
    /// Print the JSON Schema of a scenario, for editors
    #[command(after_help = "Example:\n  rlnc-sim schema > scenario.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(rlnc-sim completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the process's arguments name, with the decoders of `registry`.
///
/// A program that registers its own decoders and then calls this is a whole `rlnc-sim`.
pub fn main(registry: &Registry) -> ExitCode {
    execute(Cli::parse().command, registry)
        .map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn execute(command: Command, registry: &Registry) -> Result<(), Failure> {
    Kernel::selected()?;
    common::catch_interrupts();
    match command {
        Command::Run(args) => run::execute(&args, registry),
        Command::Sweep(args) => sweep::execute(&args, registry),
        Command::Merge(args) => merge::execute(&args),
        Command::Plot(args) => plot::execute(args),
        Command::Trace(args) => trace::execute(&args, registry),
        Command::Check(args) => check::execute(&args, registry),
        Command::Decode(args) => decode::execute(&args, registry),
        Command::Decoders => Ok(decoders::write(&mut io::stdout().lock(), registry)?),
        Command::Bounds(args) => bounds::execute(args),
        Command::Topology(args) => topology::execute(args, registry),
        Command::Init(args) => init::execute(&args),
        Command::Schema => Ok(writeln!(io::stdout(), "{:#}", Scenario::schema())?),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "rlnc-sim", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
