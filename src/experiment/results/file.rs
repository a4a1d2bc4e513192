//! A results file on disk: one writer at a time, and never half written.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use super::{Grid, Results, read, write_results};
use crate::experiment::{Error, Point};
use crate::input::InputError;

/// The sole right to write a results file. The operating system takes it back however the process
/// ends, so the empty lock file that stays behind blocks nobody.
pub(crate) struct ResultsFile {
    path: PathBuf,
    _lock: File,
}

impl ResultsFile {
    /// Takes the file, and makes its folder if need be.
    pub fn claim(path: &Path) -> Result<Self, Error> {
        if path.file_name().is_none() || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Err(InputError::new("results go into a regular file, and this is not one")
                .at(path.display())
                .into());
        }
        let failed = Error::writing(path);
        path.parent().map_or(Ok(()), fs::create_dir_all).map_err(&failed)?;
        // Two names for one file must come to one lock.
        let real = if path.is_symlink() {
            fs::canonicalize(path).map_err(&failed)?
        } else {
            path.to_owned()
        };
        let lock = File::create(beside(&real, "lock")).map_err(&failed)?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: real, _lock: lock }),
            Err(TryLockError::WouldBlock) => {
                Err(failed(io::Error::other("it is locked, as another process is writing it")))
            }
            Err(TryLockError::Error(error)) => {
                Err(failed(io::Error::other(format!("its file system cannot lock files: {error}"))))
            }
        }
    }

    /// Lets `results` take over what the file at `path` holds, if it exists. Tells whether it was
    /// written for the very same points and goals.
    pub fn resume(path: &Path, results: &mut Results) -> Result<bool, InputError> {
        let exists = fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() > 0);
        let Some(stored) = exists.then(|| read(path)).transpose()?.flatten() else {
            return Ok(false);
        };
        let current = stored.grid == results.grid;
        results.adopt(stored).map_err(|error| error.at(path.display()))?;
        Ok(current)
    }

    /// Replaces the file in one step. After a failure or a crash, the old one is still whole.
    pub fn save(&self, grid: &Grid, points: &[Point]) -> Result<(), Error> {
        let draft = beside(&self.path, "draft");
        let write = || {
            let file = File::create(&draft)?;
            write_results(BufWriter::new(&file), grid, points)?;
            file.sync_all()?;
            fs::rename(&draft, &self.path)
        };
        write().inspect_err(|_| _ = fs::remove_file(&draft)).map_err(Error::writing(&self.path))
    }
}

/// The hidden file `.NAME.suffix` next to `path`.
fn beside(path: &Path, suffix: &str) -> PathBuf {
    let parts = [".".as_ref(), path.file_name().unwrap_or_default(), ".".as_ref(), suffix.as_ref()];
    path.with_file_name(OsString::from_iter(parts))
}
