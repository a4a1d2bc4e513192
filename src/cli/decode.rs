//! `rlnc-sim decode`: answers to decoding cases, a line for a line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;

use super::Failure;
use super::common::split_setting;
use crate::code::Code;
use crate::decoder::protocol::{Case, CodeKeys, MAX_LINE_BYTES, answer_line};
use crate::decoder::{self, Decoder, Options, Registry};
use crate::input::{InputError, Lines, Under, parse_whole};
use crate::random::Random;

/// Decode cases given as JSON lines, and answer each with a line
#[derive(clap::Args)]
#[command(after_help = "Example:
  rlnc-sim run scenarios/butterfly.toml --trials 100 --dump-failures missed.jsonl
  rlnc-sim decode --decoder auto --set ties=guess missed.jsonl")]
pub(super) struct Args {
    /// The decoder, as `rlnc-sim decoders` lists them
    #[arg(long, value_name = "NAME")]
    decoder: String,
    /// Set one of its options, as in attempts=25; may be repeated
    #[arg(long, visible_alias = "option", value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The seed of a randomised decoder [default: the case's own `seed`, or 1]
    #[arg(long, value_name = "N", value_parser = parse_whole)]
    seed: Option<u64>,
    /// The cases [default: standard input]
    #[arg(value_name = "CASES.jsonl")]
    cases: Option<PathBuf>,
}

/// The decoder of the last case, which the next one most likely needs too.
struct Ready {
    keys: CodeKeys,
    code: Code,
    decoder: Box<dyn Decoder>,
}

pub(super) fn execute(args: &Args, registry: &Registry) -> Result<(), Failure> {
    registry.find(&args.decoder).map_err(|error| error.at("--decoder"))?;
    let options = args.set.iter().try_fold(Options::default(), |options, setting| {
        let (key, value) = split_setting(setting)?;
        options.with(key, value).map_err(|error| error.at("--set"))
    })?;
    let (source, name): (Box<dyn BufRead>, _) =
        match args.cases.as_ref().filter(|path| path.as_os_str() != "-") {
            Some(path) => {
                let file = File::open(path).map_err(|error| {
                    InputError::new(format!("cannot read it: {error}")).at(path.display())
                })?;
                (Box::new(BufReader::new(file)), path.display().to_string())
            }
            None => (Box::new(io::stdin().lock()), "standard input".to_owned()),
        };

    let mut last: Option<Ready> = None;
    let mut answer = |line: &str| -> Result<_, InputError> {
        let case = Case::parse(line)?;
        let ready = match last.take().filter(|ready| ready.keys == case.code) {
            Some(ready) => last.insert(ready),
            None => {
                let code = case.code.build().under("code")?;
                let decoder = registry.build(&args.decoder, &code, options.clone())?;
                last.insert(Ready { keys: case.code.clone(), code, decoder })
            }
        };
        let mut random = Random::new(args.seed.or(case.seed()).unwrap_or(1));
        Ok(ready.decoder.decode(&case.received(ready.code.ambient())?, &mut random))
    };
    let mut out = io::stdout().lock();
    for line in Lines::new(source, &name, MAX_LINE_BYTES as usize) {
        let line = line?;
        match answer(line.content()).map_err(|error| line.error(error))? {
            Err(decoder::Failure::Broken(cause)) => return Err(Failure::Other(cause)),
            answer => writeln!(out, "{}", answer_line(&answer))?,
        }
        out.flush()?;
    }
    Ok(())
}
