//! `adjudge check` and `adjudge fill`.

use crate::output::{Output, Status};
use crate::render;
use adjudge_semantics::{
    self as semantics, Diagnostic, DiagnosticKind, Ending, Outcome, Source, Verdict, limits,
};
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
        let is_stdin = path == Path::new("-");
        // One byte past the limit is enough to refuse a file, even an endless one.
        let read = |reader: &mut dyn Read| {
            let mut bytes = Vec::new();
            reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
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
            .and_then(|bytes| Source::decode(&bytes));
        Input { name: if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() }, source }
    }

    pub fn process<T>(
        &self,
        process: impl FnOnce(&Source) -> Result<T, Box<Diagnostic>>,
    ) -> Result<T, Box<Diagnostic>> {
        self.source.as_ref().map_err(Clone::clone).and_then(process)
    }

    pub fn report(&self, diagnostic: &Diagnostic, to: &mut Output) {
        to.line(render::diagnostic(diagnostic, &self.name, self.source.as_ref().ok(), to.coloured));
        to.line("");
    }

    pub fn refuse(&self, error: &Diagnostic, err: &mut Output) -> Status {
        self.report(error, err);
        err.flush();
        Status::Trouble
    }
}

pub fn status(outcomes: &[Outcome]) -> Status {
    if outcomes.iter().all(|outcome| outcome.verdict == Verdict::Valid) {
        Status::Success
    } else {
        Status::NotValid
    }
}

pub fn check(paths: &[impl AsRef<Path>], out: &mut Output, err: &mut Output) -> Status {
    let check_one = |input: Input| {
        let outcomes = match input.process(semantics::check) {
            Ok(outcomes) => outcomes,
            Err(error) => return input.refuse(&error, err),
        };
        outcomes.iter().flat_map(reports).for_each(|diagnostic| input.report(diagnostic, out));
        for outcome in &outcomes {
            let verdict = render::verdict(outcome.verdict, out.coloured);
            out.line(format_args!("{}: {}: {verdict} ({})", input.name, outcome.name, tally(outcome)));
        }
        out.flush();
        status(&outcomes)
    };
    paths.iter().map(|path| Input::read(path.as_ref())).map(check_one).max().unwrap_or(Status::Success)
}

fn tally(outcome: &Outcome) -> String {
    let count = |number: usize, noun: &str| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let mut parts = vec![count(outcome.steps, "step")];
    for (kind, noun) in [(DiagnosticKind::Fault, "fault"), (DiagnosticKind::Gap, "gap")] {
        let number = outcome.diagnostics.iter().filter(|diagnostic| diagnostic.kind == kind).count();
        parts.extend((number > 0).then(|| count(number, noun)));
    }
    let ending = match &outcome.ending {
        Some(Ending::Complete { result, balanced: true, .. }) => {
            format!("; complete and balanced, with result {result}")
        }
        Some(Ending::Complete { result, .. }) => format!("; complete, with result {result}"),
        Some(Ending::Unfinished { enabled, .. }) => {
            format!("; not complete: it can go on by {}", enabled.join(" or "))
        }
        Some(Ending::Stuck { reason, .. }) => format!("; not complete, and stuck: {reason}"),
        _ => String::new(),
    };
    parts.join(", ") + &ending
}

fn reports(outcome: &Outcome) -> impl Iterator<Item = &Diagnostic> {
    outcome.warnings.iter().chain(&outcome.diagnostics)
}

/// The file goes to standard output and the reports to standard error, so the first can be saved.
pub fn fill(path: &Path, out: &mut Output, err: &mut Output) -> Status {
    let input = Input::read(path);
    match input.process(semantics::fill) {
        Ok(filled) => {
            out.text(&filled.text);
            out.flush();
            let diagnostics = filled.outcomes.iter().flat_map(reports);
            diagnostics.for_each(|diagnostic| input.report(diagnostic, err));
            status(&filled.outcomes)
        }
        Err(error) => input.refuse(&error, err),
    }
}
