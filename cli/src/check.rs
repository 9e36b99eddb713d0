//! `adjudge check`.

use crate::input::Input;
use crate::output::{Output, Status, counted};
use crate::{diagnostics, json, watch};
use adjudge_extracted::Verification;
use adjudge_semantics::exercises::Marks;
use adjudge_semantics::{
    self as semantics, Diagnostic, DiagnosticKind, Ending, ItemKind, Outcome, Recovered, Verdict,
};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The files to check; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print one JSON document instead of reports
    #[arg(long)]
    json: bool,
    /// Also run the checker that is extracted from Coq, and compare the two
    #[arg(long)]
    verified: bool,
    /// Check only the derivation with this name
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Check again whenever a file is saved
    #[arg(long)]
    pub watch: bool,
}

pub fn status<'o>(outcomes: impl IntoIterator<Item = &'o Outcome>) -> Status {
    if outcomes.into_iter().all(|outcome| outcome.verdict == Verdict::Valid) {
        Status::Success
    } else {
        Status::NotValid
    }
}

/// What `check` finds in one file.
pub struct Checked {
    /// Each derivation's outcome, with the extracted checker's answer if that was asked for.
    pub read: Recovered<Vec<(Outcome, Option<Verification>)>>,
    pub marks: Marks,
    pub status: Status,
}

impl Checked {
    pub fn derivations(&self) -> &[(Outcome, Option<Verification>)] {
        self.read.value.as_deref().unwrap_or_default()
    }
}

impl Input {
    /// A disagreement between the checkers goes to `err` at once, whatever else is printed.
    pub fn check(&self, options: &Options, err: &mut Output) -> Checked {
        let only = options.only.as_deref();
        let mut read = self.recover(only, |source| {
            Ok(match options.verified {
                true => adjudge_extracted::verify(source)?
                    .into_iter()
                    .map(|(outcome, it)| (outcome, Some(it)))
                    .collect(),
                false => {
                    semantics::check(source)?.into_iter().map(|outcome| (outcome, None)).collect::<Vec<_>>()
                }
            })
        });
        let marks = self.source.as_ref().map(|source| Marks::of(source, only)).unwrap_or_default();
        read.warnings.extend_from_slice(&marks.warnings);
        let mut worst = Status::of_reading(&read);
        for (outcome, verification) in read.value.iter_mut().flatten() {
            marks.warn(outcome);
            worst = worst.max(status([&*outcome]));
            if let Some(trouble) = verification.and_then(|verification| trouble(outcome, verification)) {
                worst = self.refuse(&trouble, err);
            }
        }
        Checked { read, marks, status: worst }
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

pub fn check(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let once = |out: &mut Output, err: &mut Output| match options.json {
        true => json::check(options, out, err),
        false => {
            let statuses = options.files.iter().map(|path| show(&Input::read(path), options, out, err));
            statuses.max().unwrap_or(Status::Success)
        }
    };
    if options.watch { watch::watch(&options.files, out, err, once) } else { once(out, err) }
}

/// The reports come first, so that the verdicts are the last thing on the screen.
fn show(input: &Input, options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let checked = input.check(options, err);
    let derivations = checked.derivations();
    derivations.iter().flat_map(|(outcome, _)| reports(outcome)).for_each(|report| input.report(report, out));
    out.flush();
    input.report_unread(&checked.read, err);
    if let Some(summary) = checked.marks.summary().filter(|_| !derivations.is_empty()) {
        input.report(&summary, out);
    }
    for (outcome, verification) in derivations {
        let verdict = diagnostics::verdict(outcome.verdict, out.coloured);
        let second = match verification {
            Some(Verification::Agrees) => ", and the extracted checker agrees",
            Some(Verification::Disagrees) => ", BUT THE EXTRACTED CHECKER DISAGREES",
            _ => "",
        };
        out.line(format_args!("{}: {}: {verdict} ({}){second}", input.name, outcome.name, tally(outcome)));
    }
    // Among other verdicts, one that is absent would be overlooked.
    for unread in checked.read.errors.iter().filter(|_| !derivations.is_empty()) {
        if let Some((ItemKind::Derive, name)) = &unread.item {
            let verdict = diagnostics::painted("cannot be read", Verdict::Invalid, out.coloured);
            out.line(format_args!("{}: {name}: {verdict}", input.name));
        }
    }
    out.flush();
    err.flush();
    checked.status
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

pub fn reports(outcome: &Outcome) -> impl Iterator<Item = &Diagnostic> {
    outcome.warnings.iter().chain(&outcome.diagnostics)
}

#[test]
fn a_disagreement_is_loud() {
    let source = semantics::Source::new("calculus sail derive one: {}, 1 ==> 1, {}, eps by value").unwrap();
    let outcome = &semantics::check(&source).unwrap()[0];
    let report = |accepted| {
        trouble(outcome, Verification::of(outcome.verdict, Some(Ok(accepted)))).map(|report| report.title)
    };
    assert_eq!(
        [report(true), report(false)],
        [None, Some("THE TWO CHECKERS DISAGREE about `one`".to_owned())]
    );
}
