//! The reports of a file's `run` items, and the ways in which one stops early.

use super::{FUEL, RunOptions};
use crate::limits::{INTEGER_BITS, STEPS};
use crate::{Calculus, Derivation, Diagnostic, DiagnosticKind, Source, Span, Writer};
use std::fmt::{Debug, Display};

/// What a file's `run` items come to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Runs {
    /// One for each item.
    pub reports: Vec<Report>,
    /// A file with a derivation for each round, if that was asked for.
    pub derivations: Option<String>,
}

/// What one `run` item comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The item's name.
    pub name: String,
    /// The rounds that succeeded.
    pub rounds: Vec<RoundReport>,
    /// Whether that is all of them.
    pub ending: Ending,
    /// Any warnings, and then why a round failed.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the round failed only for the length of its derivation.
    #[doc(hidden)]
    pub is_too_long: bool,
}

/// How a `run` item ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every round has a result.
    Done,
    /// In some round no rule applies.
    Stuck,
    /// In some round, propagation's result is not that of a run from scratch.
    Stale,
    /// The program was not run, since it must be well-formed to be converted.
    IllFormed,
    /// Some round takes too many steps.
    OutOfFuel,
    /// Some round passes another limit, or meets a bug.
    Aborted,
    /// After some round, the rules do not give what an engine holds.
    FailedAudit,
}

/// One round, in the notation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RoundReport {
    /// What the program returns.
    pub value: String,
    /// What propagation returned, if its result is not that of a run from scratch. The value, the
    /// cells and the store are then the latter's.
    pub stale: Option<String>,
    /// The cells that the value leads to, and then those of the input that the program has changed.
    /// A modifiable list stands as one entry, such as `[1, 2, 3]`.
    pub cells: Vec<(String, String)>,
    /// The whole final store, if that was asked for.
    pub store: Vec<(String, String)>,
    /// What was reused and what was done, each with its name in the plural.
    pub counts: Vec<(&'static str, u64)>,
    /// If an engine's round was audited, the steps of the derivation that the checker accepted.
    pub audited_steps: Option<usize>,
}

/// Why a round has no result, in words.
#[derive(Clone, Debug)]
pub struct Stop {
    ending: Ending,
    /// What follows "round 3".
    what: String,
    note: Option<String>,
    help: Option<String>,
    is_too_long: bool,
}

impl Runs {
    /// The error is that there is no report.
    pub fn new(reports: Vec<Report>, derivations: Option<String>) -> Result<Runs, Box<Diagnostic>> {
        if reports.is_empty() {
            return Err(Diagnostic::error("there is nothing to run: this file has no `run` item")
                .help("add one: `run NAME: store, program`"));
        }
        Ok(Runs { reports, derivations })
    }

    /// Performs the scripts one by one, and writes the derivations of their rounds into one file.
    pub fn performing<C: Calculus, S>(
        source: &Source,
        options: RunOptions,
        scripts: Vec<S>,
        perform: impl Fn(S) -> (Report, Vec<Derivation<C>>),
    ) -> Result<Runs, Box<Diagnostic>> {
        let mut writer = options.derive.map(|detail| Writer::<C>::new(source, detail));
        let report = |script| {
            let (report, derivations) = perform(script);
            if let Some(writer) = &mut writer {
                for (number, derivation) in derivations.iter().enumerate() {
                    writer.derivation(&format!("{}_{number}", report.name), derivation);
                }
            }
            report
        };
        let reports = scripts.into_iter().map(report).collect();
        Runs::new(reports, writer.map(Writer::finish))
    }
}

impl Report {
    /// The report of the item that is written at `item`. `stop` is about the round after `rounds`.
    pub fn new(
        name: String,
        item: Span,
        rounds: Vec<RoundReport>,
        mut diagnostics: Vec<Diagnostic>,
        stop: Option<Stop>,
    ) -> Report {
        let Some(Stop { ending, what, note, help, is_too_long }) = stop else {
            return Report { name, rounds, ending: Ending::Done, diagnostics, is_too_long: false };
        };
        let error = Diagnostic::error(format!("round {} {what}", rounds.len())).at(item, "");
        let error = note.into_iter().fold(error, |error, note| error.note(note));
        let mut error = help.into_iter().fold(error, |error, help| error.help(help));
        if matches!(ending, Ending::Stuck | Ending::FailedAudit) {
            error.kind = DiagnosticKind::Fault;
        }
        diagnostics.push(*error);
        Report { name, rounds, ending, diagnostics, is_too_long }
    }

    /// The report of an IL program that has these flaws, and so cannot be converted.
    pub fn ill_formed(name: String, flaws: Vec<Diagnostic>) -> Report {
        Report { name, rounds: Vec::new(), ending: Ending::IllFormed, diagnostics: flaws, is_too_long: false }
    }
}

const REPORT_IT: Option<&str> = Some("please report this, with the file");

impl Stop {
    fn new(ending: Ending, what: impl Display, note: Option<String>, help: Option<&str>) -> Stop {
        Stop { ending, what: what.to_string(), note, help: help.map(str::to_owned), is_too_long: false }
    }

    /// How a message quotes the start of a phrase.
    pub fn quote(phrase: &impl Debug) -> String {
        format!("{phrase:?}").trim_matches('`').to_owned()
    }

    /// No rule applies to the phrase that starts with `at`.
    pub fn stuck(at: &str, reason: String) -> Stop {
        Stop::new(Ending::Stuck, format_args!("is stuck at `{at}`"), Some(reason), None)
    }

    /// It has taken all the steps that it may.
    pub fn out_of_fuel(fuel: u64) -> Stop {
        let note = format!("it has taken {fuel} steps, and may never end");
        Stop::new(Ending::OutOfFuel, "is out of fuel", Some(note), Some("`--fuel` allows more steps"))
    }

    /// It has computed an integer that is too large.
    pub fn huge_integer() -> Stop {
        let what = format_args!("passes a limit: an integer has more than {INTEGER_BITS} bits");
        Stop::new(Ending::Aborted, what, Some("its values may grow without end".to_owned()), None)
    }

    /// It has passed a limit that grows with the fuel, once that is above the default.
    pub fn exhausted(limit: impl Display) -> Stop {
        let note = "it may never end, or its values may grow without end, or share their parts heavily";
        let help =
            format!("`--engine` does not have this limit, and above {FUEL}, a greater `--fuel` raises it");
        Stop::new(
            Ending::Aborted,
            format_args!("passes a limit: {limit}"),
            Some(note.to_owned()),
            Some(&help),
        )
    }

    /// It would pass such a limit, since `what` shares its parts and has so many `nodes` written out.
    #[doc(hidden)]
    pub fn heavily_shared(what: &str, nodes: u64) -> Stop {
        let nodes = if nodes == u64::MAX { "over 10^19".to_owned() } else { nodes.to_string() };
        let note = format!(
            "the extracted algorithm visits a shared part once for each path to it, and here that makes {nodes} nodes"
        );
        let what = format_args!("passes a limit: {what} shares its parts too heavily");
        Stop::new(
            Ending::Aborted,
            what,
            Some(note),
            Some("run it with `--engine`, which keeps shared parts shared"),
        )
    }

    /// It has passed a limit that no option raises.
    #[doc(hidden)]
    pub fn at_fixed_limit(limit: impl Display) -> Stop {
        Stop::new(Ending::Aborted, format_args!("passes a limit: {limit}"), None, None)
    }

    /// Its derivation has too many steps. `help` says how to do without one.
    pub fn too_long(help: &'static str) -> Stop {
        let what = format_args!("passes a limit: the derivations have more than {STEPS} steps");
        Stop { is_too_long: true, ..Stop::new(Ending::Aborted, what, None, Some(help)) }
    }

    /// What performs it cannot go on, for a reason that `what` gives after "round 3".
    pub fn aborted(what: impl Display, help: &'static str) -> Stop {
        Stop::new(Ending::Aborted, what, None, Some(help))
    }

    /// What performs it has a bug.
    pub fn bug(what: impl Display) -> Stop {
        Stop::new(Ending::Aborted, what, None, REPORT_IT)
    }

    /// The rules do not give what an engine holds after it.
    pub fn failed_audit(why: impl Display) -> Stop {
        Stop::new(Ending::FailedAudit, "fails its audit", Some(why.to_string()), REPORT_IT)
    }
}
