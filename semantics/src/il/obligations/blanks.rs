//! Filling blanks never mends what is written.

use crate::il::notation::file_with_blanks;
use crate::il::{Case, Judgment, Rule, Trial, derivations};
use crate::inference::Judgment as _;
use crate::replay::{Attempt, Halt, assume, ensure};
use crate::{Source, Verdict, check};

/// How often, in a hundred, a component is blank.
const BLANKS: usize = 60;

type Step = (Judgment, Rule);

pub(super) fn hide_no_fault(case: &Case, trial: &mut Trial) -> Attempt {
    let first = trial.evaluate(&case.store, &case.program)?;
    match trial.rolls.below(3) {
        0 => trial.run(&case.store, &case.program).map(drop)?,
        _ => trial.propagate(&case.changed_store(), &first.final_trace).map(drop)?,
    }
    let run = trial.derivations().next_back().ok_or(Halt::Unmet)?.unsummed().clone();
    let slips = if trial.rolls.chance(30) { trial.slips(&run) } else { Vec::new() };
    let faulty = trial.rolls.pick(&slips).cloned().unwrap_or_else(|| trial.spoil(&run));
    assume(!faulty.is_valid())?;
    trial.exhibit("faulty", faulty.clone());

    let (start, steps) = faulty.chain();
    let is_blank: Vec<Vec<bool>> =
        steps.iter().map(|(step, _)| step.results().map(|_| trial.rolls.chance(BLANKS)).collect()).collect();
    let file = file_with_blanks(&faulty, &is_blank);
    let reason = |why: &str| format!("{why}, with these blanks:\n{file}");
    let fails = |why: &str| Halt::Fails(reason(why));
    let source = Source::new(&file).map_err(|error| fails(&error.title))?;
    let outcomes = check(&source).map_err(|error| fails(&error.title))?;
    if outcomes.iter().all(|outcome| outcome.verdict != Verdict::Valid) {
        return Ok(());
    }
    let filled = derivations(&source).map_err(|error| fails(&error.title))?.pop().flatten();
    let filled = filled.ok_or_else(|| fails("the run is valid and cannot be filled"))?;
    let (own_start, own_steps) = filled.chain();
    let is_kept = |((own, written), is_blank): ((&Step, &Step), &Vec<bool>)| {
        let mut parts = own.0.results().zip(written.0.results()).zip(is_blank);
        own.1 == written.1 && parts.all(|((own, written), &is_blank)| is_blank || own == written)
    };
    let keeps_all = own_start == start
        && own_steps.len() == steps.len()
        && own_steps.iter().zip(&steps).zip(&is_blank).all(is_kept);
    ensure(keeps_all, || reason("filling changes what is written"))?;
    ensure(filled != faulty && filled.is_valid(), || reason("a faulty run passes as valid"))
}
