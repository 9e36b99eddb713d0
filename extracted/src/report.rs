//! Performs a file's `run` items, and puts their rounds into words.

use crate::{Extracted, FUEL, Failure, Round};
use adjudge_semantics::aml::Aml;
use adjudge_semantics::common::{Phrase, Store, Value, ValueForm};
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{
    CalculusName, Detail, Diagnostic, DiagnosticKind, Location, Source, Span, Writer, scripts,
};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// How to run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The steps that a round may take.
    pub fuel: u64,
    /// How to write each round's derivation, if at all.
    pub derive: Option<Detail>,
    /// Whether to write out each round's whole store.
    pub stores: bool,
    /// For IL: whether to convert each program to destination-passing style first.
    pub dps: bool,
    /// For IL: whether to use the live-variable variant, whatever the header says.
    pub live: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { fuel: FUEL, derive: None, stores: false, dps: false, live: false }
    }
}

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
}

/// Performs each `run` item with the extracted algorithm. The error is why the file could not be read.
pub fn run(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    let runs = match CalculusName::of(source)? {
        CalculusName::Il => crate::il::runs(source, options)?,
        _ if options.dps || options.live => {
            return Err(Diagnostic::error("`--dps` and `--live` are for IL only"));
        }
        CalculusName::Aml => big_step::<Aml>(source, options)?,
        CalculusName::Sail => big_step::<Sail>(source, options)?,
        other => return Err(not_extracted(other)),
    };
    if runs.reports.is_empty() {
        return Err(Diagnostic::error("there is nothing to run: this file has no `run` item")
            .help("add one: `run NAME: store, program`"));
    }
    Ok(runs)
}

pub(crate) fn not_extracted(calculus: CalculusName) -> Box<Diagnostic> {
    Diagnostic::error(format!("nothing is extracted from Coq for `calculus {calculus}`"))
}

fn big_step<L: Extracted>(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    let mut writer = options.derive.map(|detail| Writer::<L>::new(source, detail));
    let mut reports = Vec::new();
    for script in scripts::<L>(source)? {
        let execution = L::execute(&script, options.fuel, writer.is_some());
        for (number, round) in execution.rounds.iter().enumerate() {
            if let Some((writer, derivation)) = writer.as_mut().zip(round.derivation.as_ref()) {
                writer.derivation(&format!("{}_{number}", script.name), derivation);
            }
        }
        let invalid = execution.rounds.iter().position(|round| !round.is_valid);
        let warnings = invalid.map(|round| uncovered::<L>(round, script.span)).into_iter().collect();
        let named = Phrase::<L>::Expr(script.program.clone()).locations().into_iter().collect();
        let rounds =
            execution.rounds.iter().map(|round| RoundReport::of(round, &named, options.stores)).collect();
        reports.push(Report::new(
            script.name,
            script.span,
            rounds,
            warnings,
            execution.failure,
            options.fuel,
        ));
    }
    Ok(Runs { reports, derivations: writer.map(Writer::finish) })
}

fn uncovered<L: Extracted>(round: usize, item: Span) -> Diagnostic {
    let what = if L::NAME == "aml" {
        "a cycle, or a location that is not in the store"
    } else {
        "a location that is not in the store"
    };
    let mut warning = Diagnostic::error(format!("in round {round}, the program can reach {what}"))
        .at(item, "")
        .note("the round follows the rules, but it is no valid evaluation, so the consistency theorem does not cover it");
    warning.kind = DiagnosticKind::Warning;
    *warning
}

impl Report {
    pub(crate) fn new(
        name: String,
        item: Span,
        rounds: Vec<RoundReport>,
        mut diagnostics: Vec<Diagnostic>,
        failure: Option<Failure>,
        fuel: u64,
    ) -> Report {
        let Some(failure) = failure else {
            return Report { name, rounds, ending: Ending::Done, diagnostics };
        };
        let error = Diagnostic::error(format!("round {} {failure}", rounds.len())).at(item, "");
        let (ending, mut error) = match failure {
            Failure::Stuck { reason, .. } => (Ending::Stuck, error.note(reason)),
            Failure::OutOfFuel => (
                Ending::OutOfFuel,
                error
                    .note(format!("it has taken {fuel} steps, and may never end"))
                    .help("`--fuel` allows more steps"),
            ),
            Failure::Exhausted(crate::Exhausted::Integer) => {
                (Ending::Aborted, error.note("its values may grow without end"))
            }
            Failure::Exhausted(_) => (
                Ending::Aborted,
                error
                    .note("it may never end, or its values may grow without end")
                    .help("a greater `--fuel` raises this limit too"),
            ),
            Failure::TooLong => (Ending::Aborted, error.help("run it without `--derive`")),
            Failure::Inconsistent(_) => (Ending::Aborted, error.help("please report this, with the file")),
        };
        if ending == Ending::Stuck {
            error.kind = DiagnosticKind::Fault;
        }
        diagnostics.push(*error);
        Report { name, rounds, ending, diagnostics }
    }
}

impl RoundReport {
    /// `named` has the locations that the program mentions.
    fn of<L: Extracted>(round: &Round<L>, named: &FxHashSet<Location>, with_store: bool) -> RoundReport {
        let store = &round.output;
        let is_given = |location: &Location| round.input.contains(*location) || named.contains(location);
        let written = store.unequal_keys(&round.input).into_iter().filter(is_given);
        let (mut cells, mut seen) = (Vec::new(), FxHashSet::default());
        for root in locations(&round.value).into_iter().chain(written) {
            let mut pending = VecDeque::from([root]);
            while let Some(location) = pending.pop_front() {
                let Some(contents) = store.get(location).filter(|_| seen.insert(location)) else { continue };
                let (text, parts) = match list(store, contents) {
                    Some((items, spine)) => {
                        seen.extend(spine);
                        (
                            format!(
                                "[{}]",
                                items.iter().map(|item| line(item)).collect::<Vec<_>>().join(", ")
                            ),
                            items,
                        )
                    }
                    None => (line(contents), vec![contents]),
                };
                pending.extend(parts.into_iter().flat_map(locations));
                cells.push((location.to_string(), text));
            }
        }
        RoundReport {
            value: line(&round.value),
            stale: None,
            cells,
            store: if with_store { store.entries() } else { Vec::new() }
                .into_iter()
                .map(|(location, value)| (location.to_string(), line(value)))
                .collect(),
            counts: vec![
                ("reads reused", round.reads_reused),
                ("reads re-evaluated", round.reads_reevaluated),
                ("new reads", round.reads_new),
                ("memo hits", round.memo_hits),
                ("memo misses", round.memo_misses),
                ("allocations", round.allocations),
            ],
        }
    }
}

fn line<L: Extracted>(value: &Value<L>) -> String {
    Phrase::<L>::Value(value.clone()).to_line()
}

fn locations<L: Extracted>(value: &Value<L>) -> Vec<Location> {
    Phrase::<L>::Value(value.clone()).locations()
}

/// The items and the further cells of a list that is not empty: `inr (item, @tail)`, until `inl ()`.
fn list<'s, L: Extracted>(
    store: &'s Store<L>,
    mut cell: &'s Value<L>,
) -> Option<(Vec<&'s Value<L>>, FxHashSet<Location>)> {
    let (mut items, mut spine) = (Vec::new(), FxHashSet::default());
    while let ValueForm::Inr(cons) = cell.form()
        && let ValueForm::Pair(item, tail) = cons.form()
        && let ValueForm::Loc(tail) = tail.form()
        && spine.insert(*tail)
    {
        items.push(item);
        cell = store.get(*tail)?;
    }
    (!items.is_empty() && *cell == Value::truth(true)).then_some((items, spine))
}
