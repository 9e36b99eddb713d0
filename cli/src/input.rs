//! The files that the commands read.

use crate::diagnostics;
use crate::output::{Output, Status};
use adjudge_semantics::{Diagnostic, Recovered, Source, limits};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A file that the command line names, decoded.
pub struct Input {
    /// What reports call it.
    pub name: String,
    pub source: Result<Source, Box<Diagnostic>>,
}

impl Input {
    pub fn read(path: &Path) -> Input {
        Input::read_within(path, limits::FILE_BYTES, Source::decode)
    }

    /// `decode` has to refuse more than `limit` bytes.
    pub fn read_within(
        path: &Path,
        limit: usize,
        decode: fn(&[u8]) -> Result<Source, Box<Diagnostic>>,
    ) -> Input {
        let is_stdin = path == Path::new("-");
        // One byte past the limit is enough to refuse a file, even an endless one.
        let read = |reader: &mut dyn Read| {
            let mut bytes = Vec::new();
            reader.take(limit as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
        };
        let bytes = if is_stdin {
            read(&mut io::stdin())
        } else {
            File::open(path).and_then(|mut file| read(&mut file))
        };
        let source = bytes
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => Diagnostic::error("there is no such file"),
                io::ErrorKind::IsADirectory => Diagnostic::error("this is a directory, not a file"),
                _ => Diagnostic::error(format!("cannot read this file: {error}")),
            })
            .and_then(|bytes| decode(&bytes));
        Input { name: if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() }, source }
    }

    pub fn process<T>(
        &self,
        process: impl FnOnce(&Source) -> Result<T, Box<Diagnostic>>,
    ) -> Result<T, Box<Diagnostic>> {
        self.source.as_ref().map_err(Clone::clone).and_then(process)
    }

    /// [`Input::process`], which goes on past the items that cannot be read.
    pub fn recover<T>(
        &self,
        only: Option<&str>,
        process: impl FnOnce(&Source) -> Result<T, Box<Diagnostic>>,
    ) -> Recovered<T> {
        match &self.source {
            Ok(source) => source.recovering(only, process),
            Err(error) => Recovered::unreadable((**error).clone()),
        }
    }

    /// Reports what was left out, and gives the status that this alone calls for.
    pub fn report_unread<T>(&self, recovered: &Recovered<T>, err: &mut Output) -> Status {
        let errors = recovered.errors.iter().map(|unread| &unread.error);
        recovered.warnings.iter().chain(errors).for_each(|diagnostic| self.report(diagnostic, err));
        err.flush();
        Status::of_reading(recovered)
    }

    pub fn report(&self, diagnostic: &Diagnostic, to: &mut Output) {
        to.line(diagnostics::diagnostic(diagnostic, &self.name, self.source.as_ref().ok(), to.coloured));
        to.line("");
    }

    pub fn refuse(&self, error: &Diagnostic, err: &mut Output) -> Status {
        self.report(error, err);
        err.flush();
        Status::Trouble
    }
}
