//! Performs an IL file's `run` items, and makes sure that no stale result passes for a right one.

use super::rounds::converted;
use super::{Execution, Round, execute};
use crate::{Ending, Failure, Report, RoundReport, RunOptions, Runs};
use adjudge_semantics::il::*;
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::{Diagnostic, DiagnosticKind, Source, Writer};
use rustc_hash::FxHashMap;

/// A file's scripts, in the variant that is asked for, and the writer of their runs if one is.
type Prepared = (Vec<(Script, Analysis)>, Option<Writer<Il>>);

pub(crate) fn prepare(source: &Source, options: RunOptions) -> Result<Prepared, Box<Diagnostic>> {
    let mut writer = options.derive.map(|detail| Writer::<Il>::new(source, detail));
    let mut scripts = analyse(source)?;
    if scripts.iter().any(|(script, _)| script.live || options.live) {
        scripts.iter_mut().for_each(|(script, _)| script.live = true);
        writer.iter_mut().for_each(Writer::live);
    }
    Ok((scripts, writer))
}

pub(crate) fn runs(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    let (scripts, mut writer) = prepare(source, options)?;
    let reports = scripts
        .into_iter()
        .map(|(mut script, analysis)| perform(&mut script, analysis, options, writer.as_mut()).0)
        .collect();
    Runs::new(reports, writer.map(Writer::finish))
}

/// Leaves in `script` the program that was run.
pub(crate) fn perform(
    script: &mut Script,
    analysis: Analysis,
    options: RunOptions,
    writer: Option<&mut Writer<Il>>,
) -> (Report, Execution) {
    let (name, nothing) = (script.name.clone(), Execution { rounds: Vec::new(), failure: None });
    let mut diagnostics = match analysis {
        Err(flaws) if options.dps => return (Report::ill_formed(name, flaws), nothing),
        _ if options.dps => Vec::new(),
        Ok(None) => Vec::new(),
        Ok(Some(update)) => vec![
            *Diagnostic::error(
                "this program is not known to be store agnostic, so propagation may give a stale result",
            )
            .at(update, "what this update returns may depend on the store")
            .note("each round is compared with a run from scratch")
            .help("`--dps` converts the program to one that is"),
        ],
        Err(flaws) => flaws
            .into_iter()
            .map(|flaw| *Box::new(flaw).note("so each round is compared with a run from scratch"))
            .collect(),
    };
    diagnostics.iter_mut().for_each(|warning| warning.kind = DiagnosticKind::Warning);
    let is_doubtful = !diagnostics.is_empty();
    if options.dps {
        match converted(&script.program, options.fuel) {
            Ok(converted) => script.program = converted,
            Err(why) => {
                let stop = Some(Failure::Exhausted(why).stop(options.fuel));
                return (Report::new(name, script.span, Vec::new(), diagnostics, stop), nothing);
            }
        }
    }
    let mut execution = execute(script, options.fuel);
    if let Some(writer) = writer {
        let written = if script.live {
            write::<Live>(script, &execution, writer)
        } else {
            write::<Tracing>(script, &execution, writer)
        };
        if let Err((round, failure)) = written {
            execution.rounds.truncate(round);
            execution.failure = Some(failure);
        }
    }
    if let Some(round) = execution.rounds.iter().skip(1).position(|round| !round.propagates) {
        let mut warning = Diagnostic::error(format!(
            "in round {}, a read has changed that no update guards",
            round + 1
        ))
        .at(script.span, "")
        .note(
            "propagation cannot repair that, so the round evaluates the program with the old trace to reuse",
        )
        .help("put an `update` before the read");
        warning.kind = DiagnosticKind::Warning;
        diagnostics.push(*warning);
    }
    let mut rounds = Vec::new();
    for round in &execution.rounds {
        let fresh = (is_doubtful && !rounds.is_empty())
            .then(|| from_scratch(script, round, options.fuel))
            .transpose();
        match fresh {
            Ok(Some(fresh)) if !same_results(round, &fresh) => {
                let stale = if round.result == fresh.result {
                    "another store".to_owned()
                } else {
                    line(round.result.clone())
                };
                let mut report = shown(&fresh, options, counts(round));
                report.stale = Some(stale);
                rounds.push(report);
            }
            Ok(_) => rounds.push(shown(round, options, counts(round))),
            Err(failure) => {
                execution.failure = Some(failure);
                break;
            }
        }
    }
    let stale = rounds.iter().position(|round| round.stale.is_some());
    if let Some(round) = stale {
        let mut error = Diagnostic::error(format!("in round {round}, propagation gives a stale result"))
            .at(script.span, "")
            .note("its steps follow the rules, but a run from scratch ends otherwise");
        error.kind = DiagnosticKind::Fault;
        diagnostics.push(*error);
    }
    let stop = execution.failure.clone().map(|failure| failure.stop(options.fuel));
    let mut report = Report::new(name, script.span, rounds, diagnostics, stop);
    if stale.is_some() && report.ending == Ending::Done {
        report.ending = Ending::Stale;
    }
    (report, execution)
}

fn write<M: Machine<Configuration = TracingConfiguration, Rule = TracingRule>>(
    script: &Script,
    execution: &Execution,
    writer: &mut Writer<Il>,
) -> Result<(), (usize, Failure)> {
    let (mut runs, mut allowance) = (execution.runs::<M>(&script.program), STEPS);
    for (number, round) in execution.rounds.iter().enumerate() {
        allowance = allowance.checked_sub(round.steps.len()).ok_or((number, Failure::TooLong))?;
        let Some(run) = runs.next() else { break };
        writer.run(&format!("{}_{number}", script.name), &run.map_err(|failure| (number, failure))?);
    }
    Ok(())
}

fn from_scratch(script: &Script, round: &Round, fuel: u64) -> Result<Round, Failure> {
    let mut fresh = script.clone();
    (fresh.store, fresh.changes) = (round.input.clone(), Vec::new());
    let Execution { mut rounds, failure } = execute(&fresh, fuel);
    rounds.pop().ok_or(failure.unwrap_or(Failure::OutOfFuel))
}

/// Whether the results, and all that they and the input lead to, agree up to the names of new blocks.
fn same_results(a: &Round, b: &Round) -> bool {
    let given = a.input.entries().into_iter().map(|(location, _)| (Word::loc(location), Word::loc(location)));
    let mut pending: Vec<_> = a.result.iter().cloned().zip(b.result.iter().cloned()).chain(given).collect();
    let (mut forwards, mut backwards) = (FxHashMap::default(), FxHashMap::default());
    while let Some((x, y)) = pending.pop() {
        let (WordForm::Loc(x), WordForm::Loc(y)) = (x.form(), y.form()) else {
            if x != y {
                return false;
            }
            continue;
        };
        match (forwards.insert(*x, *y), backwards.insert(*y, *x), a.output.get(*x), b.output.get(*y)) {
            (Some(known), Some(_), ..) if known == *y => {}
            (None, None, None, None) if x == y => {}
            (None, None, Some(x), Some(y))
                if x.size() == y.size() && x.cells().map(|cell| cell.0).eq(y.cells().map(|cell| cell.0)) =>
            {
                pending.extend(x.cells().zip(y.cells()).map(|((_, x), (_, y))| (x.clone(), y.clone())));
            }
            _ => return false,
        }
    }
    a.result.len() == b.result.len()
}

fn line(phrase: impl Into<Phrase>) -> String {
    phrase.into().to_line()
}

fn shown(round: &Round, options: RunOptions, counts: Vec<(&'static str, u64)>) -> RoundReport {
    RoundReport::of_il(&round.result, [&round.input, &round.output], options, counts)
}

/// What is counted, with the rules that add to it.
pub(crate) const COUNTS: [(&str, &[TracingRule]); 8] = {
    use TracingRule::*;
    [
        ("updates reused", &[P5]),
        ("updates re-evaluated", &[PE]),
        ("new updates", &[E5]),
        ("memo hits", &[EP]),
        ("memo misses", &[E4]),
        ("reads reused", &[P2]),
        ("new reads", &[E2]),
        ("actions undone", &[U1, U2]),
    ]
};

fn counts(round: &Round) -> Vec<(&'static str, u64)> {
    COUNTS
        .map(|(what, rules)| {
            (what, round.steps.iter().filter(|(rule, _)| rules.contains(rule)).count() as u64)
        })
        .into()
}
