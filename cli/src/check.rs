//! `adjudge check`, `fill` and `export`.

use crate::diagnostics;
use crate::input::Input;
use crate::output::{Output, Status, counted};
use adjudge_extracted::Verification;
use adjudge_semantics::{self as semantics, Diagnostic, DiagnosticKind, Ending, Outcome, Source, Verdict};
use std::path::Path;

fn status<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Status {
    if outcomes.into_iter().all(|outcome| outcome.verdict == Verdict::Valid) {
        Status::Success
    } else {
        Status::NotValid
    }
}

/// Each derivation's outcome, with the extracted checker's answer if that was asked for.
pub type Checked = Vec<(Outcome, Option<Verification>)>;

impl Input {
    /// A disagreement between the checkers goes to `err` at once, whatever else is printed.
    pub fn check(&self, verified: bool, err: &mut Output) -> Result<(Checked, Status), Box<Diagnostic>> {
        let checked: Checked = match verified {
            true => self
                .process(adjudge_extracted::verify)?
                .into_iter()
                .map(|(outcome, it)| (outcome, Some(it)))
                .collect(),
            false => self.process(semantics::check)?.into_iter().map(|outcome| (outcome, None)).collect(),
        };
        let mut worst = status(checked.iter().map(|(outcome, _)| outcome));
        for trouble in checked.iter().filter_map(|(outcome, verification)| trouble(outcome, (*verification)?))
        {
            worst = self.refuse(&trouble, err);
        }
        Ok((checked, worst))
    }
}

fn trouble(outcome: &Outcome, verification: Verification) -> Option<Box<Diagnostic>> {
    let Outcome { name, verdict, .. } = outcome;
    match verification {
        Verification::Disagrees => Some(
            Diagnostic::error(format!("THE TWO CHECKERS DISAGREE about `{name}`"))
                .note(format!(
                    "the Rust checker finds it {verdict}, and the one that is extracted from Coq does not"
                ))
                .help("this is a bug in adjudge: trust neither verdict, and please report it with the file"),
        ),
        Verification::Exhausted(why) => {
            Some(Diagnostic::error(format!("`{name}` is too large for the extracted checker: {why}")))
        }
        _ => None,
    }
}

pub fn check(paths: &[impl AsRef<Path>], verified: bool, out: &mut Output, err: &mut Output) -> Status {
    let check_one = |input: Input| {
        let (checked, status) = match input.check(verified, err) {
            Ok(checked) => checked,
            Err(error) => return input.refuse(&error, err),
        };
        checked
            .iter()
            .flat_map(|(outcome, _)| reports(outcome))
            .for_each(|diagnostic| input.report(diagnostic, out));
        for (outcome, verification) in &checked {
            let verdict = diagnostics::verdict(outcome.verdict, out.coloured);
            let second = match verification {
                Some(Verification::Agrees) => ", and the extracted checker agrees",
                Some(Verification::Disagrees) => ", BUT THE EXTRACTED CHECKER DISAGREES",
                _ => "",
            };
            out.line(format_args!(
                "{}: {}: {verdict} ({}){second}",
                input.name,
                outcome.name,
                tally(outcome)
            ));
        }
        out.flush();
        status
    };
    paths.iter().map(|path| Input::read(path.as_ref())).map(check_one).max().unwrap_or(Status::Success)
}

pub fn tally(outcome: &Outcome) -> String {
    let mut parts = vec![counted(outcome.steps, "step")];
    for (kind, noun) in [(DiagnosticKind::Fault, "fault"), (DiagnosticKind::Gap, "gap")] {
        let number = outcome.diagnostics.iter().filter(|diagnostic| diagnostic.kind == kind).count();
        parts.extend((number > 0).then(|| counted(number, noun)));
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

pub fn fill(path: &Path, out: &mut Output, err: &mut Output) -> Status {
    rewrite(path, out, err, |source| semantics::fill(source).map(|filled| (filled.text, filled.outcomes)))
}

pub fn export(path: &Path, out: &mut Output, err: &mut Output) -> Status {
    rewrite(path, out, err, adjudge_extracted::export)
}

/// The text goes to standard output and the reports to standard error, so the first can be saved.
fn rewrite(
    path: &Path,
    out: &mut Output,
    err: &mut Output,
    process: impl FnOnce(&Source) -> Result<(String, Vec<Outcome>), Box<Diagnostic>>,
) -> Status {
    let input = Input::read(path);
    match input.process(process) {
        Ok((text, outcomes)) => {
            out.text(text);
            out.flush();
            outcomes.iter().flat_map(reports).for_each(|diagnostic| input.report(diagnostic, err));
            status(&outcomes)
        }
        Err(error) => input.refuse(&error, err),
    }
}

#[test]
fn a_disagreement_is_loud() {
    let source = Source::new("calculus sail derive one: {}, 1 ==> 1, {}, eps by value").unwrap();
    let outcome = &semantics::check(&source).unwrap()[0];
    let report = |accepted| {
        trouble(outcome, Verification::of(outcome.verdict, Some(Ok(accepted)))).map(|report| report.title)
    };
    assert_eq!(
        [report(true), report(false)],
        [None, Some("THE TWO CHECKERS DISAGREE about `one`".to_owned())]
    );
}
