//! IL's stories, which have a frame for each step of the tracing machine.

mod by_hand;
mod captions;
mod excerpts;
mod zipper;

pub use by_hand::by_hand;

use super::narrator::Narrator;
use super::stage::{Cut, Told};
use super::{Illustrated, IllustratedItem, Story};
use crate::il::{COUNTS, Execution, perform, prepare};
use crate::{Report, RunOptions};
use adjudge_semantics::il::{
    Analysis, Live, Machine, Run, Script, Tracing, TracingConfiguration, TracingRule, analyse,
};
use adjudge_semantics::outline::Excerpts;
use adjudge_semantics::{Diagnostic, Source, Writer};
use zipper::{Stage, Zipper};

/// Either variant of the tracing machine.
trait Tracer: Machine<Configuration = TracingConfiguration, Rule = TracingRule> {}

impl Tracer for Tracing {}
impl Tracer for Live {}

pub(super) fn stories(source: &Source, narrator: &mut Narrator) -> Result<Vec<Story>, Box<Diagnostic>> {
    let tell = |(mut script, analysis): (Script, Analysis)| {
        narrator.item(&script.name.clone(), script.span, script.changes.len(), |narrator, changes| {
            let (report, execution) = execute(&mut script, analysis, changes, narrator.options.run);
            retold(narrator, &script, report, &execution)
        })
    };
    Ok(analyse(source)?.into_iter().filter_map(tell).collect())
}

pub(super) fn illustrated(source: &Source, narrator: &mut Narrator) -> Result<Illustrated, Box<Diagnostic>> {
    let options = narrator.options;
    let ((scripts, mut writer), mut items) = (prepare(source, options.run)?, Vec::new());
    let mut excerpter =
        (options.excerpt > 0).then(|| Excerpts::of_runs(source, &options.taken)).transpose()?;
    for (mut script, analysis) in scripts.into_iter().filter(|(script, _)| options.wants(&script.name)) {
        let (report, mut execution) = perform(&mut script, analysis, options.run, writer.as_mut());
        let derived = if writer.is_some() { execution.rounds.len() } else { 0 };
        let of_rounds =
            if script.live { excerpts::of_rounds::<Live> } else { excerpts::of_rounds::<Tracing> };
        let excerpts = excerpter
            .as_mut()
            .map(|it| of_rounds(it, &script.program, &execution, options.excerpt))
            .unwrap_or_default();
        execution.rounds.truncate(options.affords(execution.rounds.iter().map(|round| round.steps.len())));
        let rounds = retold(narrator, &script, report.clone(), &execution).rounds;
        items.push(IllustratedItem { report, rounds, derived, excerpts });
    }
    let abbreviations = excerpter.map(Excerpts::finish).unwrap_or_default();
    Ok(Illustrated { items, derivations: writer.map(Writer::finish), abbreviations })
}

/// Runs a script as far as its first `changes`.
fn execute(
    script: &mut Script,
    analysis: Analysis,
    changes: usize,
    options: RunOptions,
) -> (Report, Execution) {
    script.changes.truncate(changes);
    script.live |= options.live;
    perform(script, analysis, options, None)
}

/// The story of the report's first rounds, which are those of `execution`.
fn retold(narrator: &mut Narrator, script: &Script, report: Report, execution: &Execution) -> Story {
    match script.live {
        true => rounds::<Live>(narrator, script, report, execution),
        false => rounds::<Tracing>(narrator, script, report, execution),
    }
}

fn rounds<M: Tracer>(
    narrator: &mut Narrator,
    script: &Script,
    report: Report,
    execution: &Execution,
) -> Story {
    let mut runs = execution.runs::<M>(&script.program);
    narrator.rounds(report, script.span, script.stores().take(execution.rounds.len()), |_, stage| {
        let run = runs.next().and_then(Result::ok).ok_or(Cut::Lost)?;
        tell(&run, stage)?;
        let machine = stage.frames.last().and_then(|frame| frame.machine.clone());
        stage.end_in(&run.end().store, "")?.machine = machine;
        Ok(())
    })
}

fn tell<M: Tracer>(run: &Run<M>, stage: &mut Stage) -> Told {
    let mut zipper = Zipper::start(&run.start, stage)?;
    for (before, (rule, after)) in run.configurations().zip(&run.steps) {
        let frame = zipper.step((*rule, M::rule(*rule).sheet().name), [before, after], stage)?;
        frame.tally.extend(COUNTS.iter().filter(|(_, rules)| rules.contains(rule)).map(|(what, _)| *what));
    }
    Ok(())
}
