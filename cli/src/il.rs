//! `adjudge dps` and `adjudge agnostic`.

use crate::input::Input;
use crate::output::{Output, Status};
use adjudge_semantics::il::{self, Agnosticism, Conversion};
use adjudge_semantics::{Diagnostic, DiagnosticKind, Source};
use std::path::Path;

/// Reports what cannot be read, and why `process` has no result if it has none. Gives the status that this calls for.
fn attempt<T>(
    input: &Input,
    err: &mut Output,
    process: impl FnOnce(&Source) -> Result<T, Vec<Diagnostic>>,
) -> (Option<T>, Status) {
    let read = input.recover(None, |source| match process(source) {
        Err(mut errors) if errors.first().is_some_and(|error| error.kind == DiagnosticKind::Unreadable) => {
            Err(Box::new(errors.swap_remove(0)))
        }
        result => Ok(result),
    });
    let status = input.report_unread(&read, err);
    match read.value.transpose() {
        Ok(value) => (value, status),
        Err(flaws) => {
            flaws.iter().for_each(|flaw| input.report(flaw, err));
            (None, status.max(Status::NotValid))
        }
    }
}

pub fn dps(path: &Path, selective: bool, out: &mut Output, err: &mut Output) -> Status {
    let conversion = if selective { Conversion::Selective } else { Conversion::Full };
    let (converted, status) = attempt(&Input::read(path), err, |source| il::convert(source, conversion));
    out.text(converted.unwrap_or_default());
    status
}

pub fn agnostic(path: &Path, derive: bool, out: &mut Output, err: &mut Output) -> Status {
    let input = Input::read(path);
    let (findings, status) = attempt(&input, err, il::agnosticism);
    let Some(findings) = findings else { return status };
    if derive {
        out.line("calculus il");
        findings.iter().for_each(|finding| out.text(&finding.derivations));
        out.flush();
    }
    let reports = if derive { err } else { out };
    findings
        .iter()
        .flat_map(|finding| &finding.diagnostics)
        .for_each(|diagnostic| input.report(diagnostic, reports));
    for finding in &findings {
        let verdict = match finding.verdict {
            Agnosticism::Agnostic => "store agnostic",
            Agnosticism::NotAgnostic(_) => "not store agnostic",
            _ => "not known to be store agnostic",
        };
        reports.line(format_args!("{}: {}: {verdict}", input.name, finding.name));
    }
    let all_agnostic = findings.iter().all(|finding| matches!(finding.verdict, Agnosticism::Agnostic));
    status.max(if all_agnostic { Status::Success } else { Status::NotValid })
}
