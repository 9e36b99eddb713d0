//! `adjudge dps` and `adjudge agnostic`.

use crate::input::Input;
use crate::output::{Output, Status};
use adjudge_semantics::il::{self, Agnosticism, Conversion};
use adjudge_semantics::{Diagnostic, DiagnosticKind, Source};
use std::path::Path;

/// Reports why `process` has no result, if it has none.
fn attempt<T>(
    input: &Input,
    err: &mut Output,
    process: impl FnOnce(&Source) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Status> {
    let source = input.source.as_ref().map_err(|error| vec![(**error).clone()]);
    source.and_then(process).map_err(|errors| {
        errors.iter().for_each(|error| input.report(error, err));
        if errors.iter().any(|error| error.kind == DiagnosticKind::Unreadable) {
            Status::Trouble
        } else {
            Status::NotValid
        }
    })
}

pub fn dps(path: &Path, selective: bool, out: &mut Output, err: &mut Output) -> Status {
    let conversion = if selective { Conversion::Selective } else { Conversion::Full };
    let converted = attempt(&Input::read(path), err, |source| il::convert(source, conversion));
    converted.map(|text| out.text(text)).err().unwrap_or(Status::Success)
}

pub fn agnostic(path: &Path, derive: bool, out: &mut Output, err: &mut Output) -> Status {
    let input = Input::read(path);
    let findings = match attempt(&input, err, il::agnosticism) {
        Ok(findings) => findings,
        Err(status) => return status,
    };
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
    if all_agnostic { Status::Success } else { Status::NotValid }
}
