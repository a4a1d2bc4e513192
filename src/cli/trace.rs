//! `rlnc-sim trace`: one trial of a run, replayed step by step.

use std::io;
use std::sync::Arc;

use super::common::ScenarioArgs;
use super::{Failure, note};
use crate::decoder::Registry;
use crate::experiment::{Control, Worker};
use crate::input::{InputError, parse_whole, suggest};
use crate::report::trace::Trace;

/// Replay one trial: each send, loss, attack and arrival, and each decoder's verdict
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  rlnc-sim trace scenarios/butterfly.toml --trial 3 --scheme spread"
)]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The trial, counted from 0 as in a report
    #[arg(long, value_name = "N", value_parser = parse_whole, default_value = "0")]
    trial: u64,
    /// Show this scheme only
    #[arg(long, value_name = "NAME")]
    scheme: Option<String>,
    /// How to print the steps
    #[arg(long, value_enum, ignore_case = true, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    /// JSON Lines
    #[value(alias = "jsonl")]
    Json,
}

pub(super) fn execute(args: &Args, registry: &Registry) -> Result<(), Failure> {
    let scenario = args.scenario.load()?;
    let plan = Arc::new(args.scenario.resolver(registry).plan(&scenario)?);
    let names = || plan.schemes.iter().map(|scheme| &scheme.name);
    let find = |name: &String| {
        let unknown = || {
            InputError::new(format!("there is no scheme `{name}`"))
                .hint(suggest(name, names()))
                .at("--scheme")
        };
        names().position(|known| known == name).ok_or_else(unknown)
    };
    let only = args.scheme.as_ref().map(find).transpose()?;
    if scenario.has_sweep() {
        note("note: tracing the base point; --set reaches any other");
    }
    let mut trace = Trace::new(
        &plan,
        io::BufWriter::new(io::stdout().lock()),
        args.format == Format::Json,
        only,
    );
    Worker::new(Arc::clone(&plan))?.run(args.trial, &Control::default(), &mut trace)?;
    Ok(trace.finish()?)
}
