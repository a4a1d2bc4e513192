//! `rlnc-sim sweep --slurm`: a job array with a task for each shard, and a merge that follows it.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};

use super::{Failure, note, sweep};
use crate::experiment::results::{Results, ResultsFile};
use crate::experiment::{Point, Shard};
use crate::input::{InputError, parse_whole};

#[derive(clap::Args)]
#[command(next_help_heading = "Slurm")]
pub(super) struct SlurmArgs {
    /// Submit the sweep as an array of N tasks and a merge; submit again to do what is missing
    #[arg(long, value_name = "N", value_parser = parse_whole)]
    pub slurm: Option<u64>,
    /// The partition to run in
    #[arg(long, requires = "slurm")]
    partition: Option<String>,
    /// The time limit of each task, as sbatch writes it
    #[arg(long, requires = "slurm")]
    time: Option<String>,
    /// The CPUs of each task, all of which it uses
    #[arg(long, visible_alias = "cpus", value_name = "N", requires = "slurm", value_parser = parse_whole)]
    cpus_per_task: Option<u64>,
    /// Any other option for sbatch, as in --sbatch=--account=lab; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Print the batch script, and submit nothing
    #[arg(long, requires = "slurm")]
    print_script: bool,
}

/// The shards of one submission, whose files and logs share a folder beside the results.
struct Job {
    folder: PathBuf,
    out: PathBuf,
    count: u64,
}

impl Job {
    fn file(&self, shard: impl std::fmt::Display) -> PathBuf {
        self.folder.join(format!("{shard}.csv"))
    }

    /// The shards that have work left. A stored one of another experiment is an error.
    fn unfinished(&self, fresh: &Results) -> Result<Vec<u64>, InputError> {
        let mut unfinished = Vec::new();
        for index in 0..self.count {
            let (shard, mut part) = (Shard::new(index, self.count)?, fresh.clone());
            part.points.iter_mut().for_each(|point| point.shard = shard);
            // A shard's file also records the sweep that it belongs to, which its task updates.
            let current = ResultsFile::resume(&self.file(index), &mut part)?;
            let stale = !current && part.points.iter().any(|point| point.trials > 0);
            if stale || part.points.iter().any(|point| point.remaining() > 0) {
                unfinished.push(index);
            }
        }
        Ok(unfinished)
    }
}

impl SlurmArgs {
    /// Submits what `out` still lacks of the points in `fresh`, none of which has run.
    pub fn submit(&self, args: &sweep::Args, fresh: &Results, out: &Path) -> Result<(), Failure> {
        let count =
            Shard::new(0, self.slurm.unwrap_or(1)).map_err(|error| error.at("--slurm"))?.count();
        let out = absolute(out).map_err(|error| Failure::writing(out, &error))?;
        let job = Job { folder: out.with_added_extension("shards"), out, count };
        let mut stored = fresh.clone();
        let current = ResultsFile::resume(&job.out, &mut stored)?;
        if current
            && stored.points.iter().map(Point::remaining).all(|left| left == 0)
            && !self.print_script
        {
            note(format_args!("{} is complete; there is nothing to submit", job.out.display()));
            return Ok(());
        }
        let tasks = job.unfinished(fresh)?;
        let script = self.script(args, &job, &tasks)?;
        if self.print_script {
            return Ok(io::stdout().write_all(script.as_bytes())?);
        }
        let path = job.folder.join("job.sh");
        fs::create_dir_all(&job.folder)
            .and_then(|()| fs::write(&path, script))
            .map_err(|error| Failure::writing(&path, &error))?;

        let mut merge = vec![
            "--array=0".to_owned(),
            "--cpus-per-task=1".to_owned(),
            "--output=merge.log".to_owned(),
        ];
        if !tasks.is_empty() {
            let array = sbatch(&job.folder, &["--output=%a.log".to_owned()], None)?;
            writeln!(io::stdout(), "submitted job {array}: shards {} of {count}", ranges(&tasks))?;
            // After any ending, so that a failed task is named in the log instead of blocking the queue.
            merge.push(format!("--dependency=afterany:{array}"));
        }
        let merge = sbatch(&job.folder, &merge, Some("merge"))?;
        writeln!(io::stdout(), "submitted job {merge}: merge into {}", job.out.display())?;
        note(format_args!("note: shards and logs are in {}", job.folder.display()));
        Ok(())
    }

    /// One script for both jobs. Every word from the user is quoted.
    fn script(&self, args: &sweep::Args, job: &Job, tasks: &[u64]) -> Result<String, Failure> {
        let named = [
            ("partition", self.partition.clone()),
            ("time", self.time.clone()),
            ("cpus-per-task", self.cpus_per_task.map(|cpus| cpus.to_string())),
        ];
        let options = named
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value?)))
            .chain(self.sbatch.iter().cloned());
        let directives = options.map(|option| directive(&option)).collect::<Result<String, _>>()?;

        let unplaced = |error| {
            Failure::Other(format!("cannot find the program or the scenario again: {error}"))
        };
        let program = quote(std::env::current_exe().map_err(unplaced)?)?;
        let scenario = quote(absolute(&args.scenario.path).map_err(unplaced)?)?;
        let flags = args
            .scenario
            .flags()
            .into_iter()
            .chain(args.threads.threads.map(|count| format!("--threads={count}")));
        let flags = flags
            .map(|flag| Ok(format!(" {}", quote(flag)?)))
            .collect::<Result<String, InputError>>()?;
        let (array, count) =
            (if tasks.is_empty() { "0".to_owned() } else { ranges(tasks) }, job.count);
        Ok(format!(
            r#"#!/bin/sh
#SBATCH --job-name=rlnc-sim
#SBATCH --array={array}
#SBATCH --ntasks=1
{directives}
# To submit by hand, save this as job.sh and run:
#   sbatch --array=0 --dependency=afterany:$(sbatch --parsable job.sh) job.sh merge
set -eu
shards={folder}
if [ "${{1-}}" = merge ]; then
    exec {program} merge "$shards"/*.csv --out {out}
fi
exec {program} sweep {scenario}{flags} \
    --shard "$SLURM_ARRAY_TASK_ID/{count}" --out "$shards/$SLURM_ARRAY_TASK_ID.csv"
"#,
            folder = quote(&job.folder)?,
            out = quote(&job.out)?,
        ))
    }
}

fn directive(option: &str) -> Result<String, InputError> {
    if !option.starts_with('-') || option.contains(|c: char| c.is_control() || "\"\\".contains(c)) {
        return Err(InputError::new(format!("{option:?} cannot be passed to sbatch"))
            .hint("give one option, as in --sbatch=--mem=1G"));
    }
    Ok(match option.split_once('=') {
        Some((name, value)) if value.contains([' ', '#', '\'']) => {
            format!("#SBATCH {name}=\"{value}\"\n")
        }
        _ => format!("#SBATCH {option}\n"),
    })
}

fn quote(word: impl AsRef<OsStr>) -> Result<String, InputError> {
    let text = word.as_ref().to_str().filter(|text| !text.contains(char::is_control));
    let quoted = text.and_then(|text| shlex::try_quote(text).ok());
    quoted.map(String::from).ok_or_else(|| {
        InputError::new(format!("{:?} cannot be written in a batch script", word.as_ref()))
    })
}

/// Rising numbers as Slurm writes them: `0-3,7`.
fn ranges(numbers: &[u64]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

/// Submits the script in `folder`, and gives the job's number.
fn sbatch(folder: &Path, options: &[String], argument: Option<&str>) -> Result<String, Failure> {
    let mut command = Command::new("sbatch");
    command
        .current_dir(folder)
        .arg("--parsable")
        .args(options)
        .arg("job.sh")
        .args(argument)
        .stderr(Stdio::inherit());
    let output = command.output().map_err(|error| {
        Failure::Other(format!("cannot run sbatch: {error}; --print-script works without it"))
    })?;
    let answer = String::from_utf8_lossy(&output.stdout);
    let number = answer.lines().last().and_then(|line| line.split(';').next()).map(str::trim);
    let number = number.filter(|number| output.status.success() && number.parse::<u64>().is_ok());
    number
        .map(str::to_owned)
        .ok_or_else(|| Failure::Other(format!("sbatch gave no job number ({})", output.status)))
}
