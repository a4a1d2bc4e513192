//! A decoder that is another program, speaking JSON lines on its standard input and output.

mod process;

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::protocol::{self, Case, CodeKeys};
use super::{Decoder, Failure};
use crate::code::Code;
use crate::random::Random;
use crate::subspace::Subspace;
use process::Process;

/// A command, and the processes that run it. A process outlives the point of a sweep that started
/// it, so there are never more than there are workers.
#[derive(Debug)]
pub(crate) struct Program {
    command: Vec<String>,
    directory: PathBuf,
    idle: Mutex<Vec<Process>>,
}

impl Program {
    /// A non-empty `command`, to be run in `directory`. Nothing starts before the first decode.
    pub fn new(command: Vec<String>, directory: &Path) -> Arc<Self> {
        Arc::new(Self { command, directory: directory.to_owned(), idle: Mutex::default() })
    }

    pub fn command(&self) -> &[String] {
        &self.command
    }

    /// A decoder for `code` that waits `timeout` for each answer.
    pub fn decoder(self: &Arc<Self>, code: &Code, timeout: Duration) -> Box<dyn Decoder> {
        Box::new(External {
            program: Arc::clone(self),
            keys: CodeKeys::of(code),
            code: code.clone(),
            timeout,
        })
    }

    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<Process>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start(&self) -> io::Result<Process> {
        let directory = std::path::absolute(self.directory.join("."))?;
        let name = Path::new(&self.command[0]);
        let program =
            if name.components().count() > 1 { directory.join(name) } else { name.into() };
        Process::start(Command::new(program).args(&self.command[1..]).current_dir(directory))
    }
}

struct External {
    program: Arc<Program>,
    code: Code,
    keys: CodeKeys,
    timeout: Duration,
}

impl Decoder for External {
    fn decode(&mut self, received: &Subspace, random: &mut Random) -> Result<Subspace, Failure> {
        let name =
            || shlex::try_join(self.program.command.iter().map(String::as_str)).unwrap_or_default();
        let waiting = self.program.idle().pop();
        let mut process = waiting
            .map_or_else(|| self.program.start(), Ok)
            .map_err(|error| Failure::Broken(format!("cannot start `{}`: {error}", name())))?;
        let question = Case::line(&self.keys, received, random.seed());
        let answer = process.ask(format!("{question}\n"), self.timeout).and_then(|line| {
            let malformed = |cause: &dyn std::fmt::Display| {
                format!("gave a malformed answer: {cause}\n  it wrote: {:.200}", line.trim())
            };
            match protocol::parse_answer(received.ambient(), &line)
                .map_err(|error| malformed(&error))?
            {
                Ok(space) if self.code.message(&space).is_none() => {
                    Err(malformed(&"that is not a codeword"))
                }
                answer => Ok(answer),
            }
        });
        match answer {
            Ok(answer) => {
                self.program.idle().push(process);
                answer
            }
            Err(cause) => {
                Err(Failure::Broken(format!("`{}` {cause}{}", name(), process.last_words())))
            }
        }
    }
}
