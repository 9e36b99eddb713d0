//! The theorems of `Module Adapton` in `Overview.v` that are about the rules, as properties.
//!
//! A typing holds, here, when inference finds one. The context is the one that it finds for the case.

use super::choices::{REPAIRS, thunk_of};
use super::trial::{allocations, incremental, propagation, same_ending, tracing, typed};
use super::{
    Adapton, AlgorithmRule, Basic, Case, Checking, Derivation, Expr, ExprForm, Incremental, Judgment,
    Knowledge, Propagation, PropagationRule, Rule, Schedule, Store, Trace, TraceForm, Trial, Typed, Value,
};
use crate::big_step::shared_obligations;
use crate::inference::check_step;
use crate::replay::{Attempt, Halt, Obligation, assume, ensure, statements};
use crate::term::deep;
use crate::typing::{Assumptions, Layer};

pub(crate) fn obligations() -> Vec<Obligation> {
    let theorems = statements! {
        Refuted theorem_3_1_as_printed_fails: "A basic reduction keeps the type of its program and of its store.";
        Proved theorem_3_1: "It does, up to the layer of a function, unless it allocates an address that has a type already.";
        Refuted theorem_3_2_as_printed_fails: "An inner computation leaves any store as it is.";
        Proved theorem_3_2: "An inner computation leaves a well-typed store as it is.";
        Refuted theorem_3_3_as_printed_fails: "In any store, an inner computation has one result.";
        Proved theorem_3_3: "In a well-typed store, an inner computation has one result and one cost.";
        Refuted theorem_4_1_as_printed_fails: "A reduction with no knowledge is a basic one of the same cost.";
        Proved theorem_4_1: "A well-typed reduction with no knowledge is a basic one, which costs as much as the trace has events.";
        Proved theorem_4_1_if: "A basic reduction is one with no knowledge, of the same cost.";
        Refuted theorem_4_2_as_printed_fails: "An incremental reduction keeps the type of its program and of its store.";
        Proved theorem_4_2: "It does, with the two repairs of Theorem 3.1.";
        Refuted theorem_4_3_as_printed_fails: "With well-formed knowledge, an incremental reduction of any program is a basic one.";
        Proved theorem_4_3: "With well-formed knowledge, an incremental reduction of a well-typed program is a basic one.";
        Proved theorem_4_3_if: "A basic reduction is an incremental one of the same cost, with any knowledge.";
        Proved lemma_5_1: "A trace in which nothing is scheduled checks.";
        Proved theorem_5_2: "What the algorithm does is a propagation of the same cost.";
        Proved printed_propagation_keeps_result met by 25: "Without `repair`, propagation cannot alter the result of its root.";
        Proved printed_propagation_is_stuck met by 25: "Without `repair`, a known force of a typed inner thunk whose result has changed has no propagation in a typed store.";
        Proved repair_is_never_stuck: "With `repair`, Figure 11 can take a typed inner thunk's trace from no knowledge to its result in a typed store.";
    };
    [theorems, shared_obligations::<Adapton>()].concat()
}

/// The hypotheses `Γ |- S ok` for each store, and `Γ |- e : C`.
fn well_typed(stores: &[&Store], expr: &Expr) -> Attempt<Typed> {
    typed(&Assumptions::default(), stores, expr, None).map_err(|_| Halt::Unmet)
}

/// The hypothesis that a run from `before` to `after` allocates no address that has a type.
fn spares(typing: &Typed, before: &Store, after: &Store) -> Attempt {
    let addresses = typing.context.locations().entries();
    assume(addresses.into_iter().all(|(address, _)| before.contains(address) || !after.contains(address)))
}

/// How a theorem is read.
#[derive(Clone, Copy, PartialEq)]
enum Edition {
    Printed,
    Repaired,
}

/// Concludes that some `Γ'` types the final store and the result.
fn keeps_types(
    mut typing: Typed,
    stores: [&Store; 2],
    result: &Expr,
    edition: Edition,
    trial: &mut Trial,
) -> Attempt {
    let mut wanted = typing.types.clone();
    if edition == Edition::Repaired {
        spares(&typing, stores[0], stores[1])?;
        wanted.push(wanted[0].at(Layer::Inner));
    }
    let mut outcomes = wanted.iter().map(|wanted| typed(&typing.context, &[stores[1]], result, Some(wanted)));
    let Some(Err(why)) = outcomes.next() else { return Ok(()) };
    if outcomes.any(|outcome| outcome.is_ok()) {
        return Ok(());
    }
    typing.derivations().into_iter().for_each(|derivation| trial.keep(derivation));
    Err(Halt::Fails(format!("in the final store or the result, {why}")))
}

fn basic_subject_reduction(case: &Case, trial: &mut Trial, edition: Edition) -> Attempt {
    let typing = well_typed(&[&case.store], &case.program)?;
    let run = trial.reduce(&case.store, &case.program)?;
    keeps_types(typing, [&run.store, &run.final_store], &run.result, edition, trial)
}

fn theorem_3_1_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    basic_subject_reduction(case, trial, Edition::Printed)
}

fn theorem_3_1(case: &Case, trial: &mut Trial) -> Attempt {
    basic_subject_reduction(case, trial, Edition::Repaired)
}

/// A reduction of an inner computation. As printed that is the program; else it may be a part of its run.
fn inner_reduction(case: &Case, trial: &mut Trial, edition: Edition) -> Attempt<Basic> {
    let is_inner =
        |stores: &[&Store], expr| assume(well_typed(stores, expr)?.types[0].layer() == Some(Layer::Inner));
    if edition == Edition::Printed {
        is_inner(&[], &case.program)?;
        return trial.reduce(&case.store, &case.program);
    }
    trial.reduce(&case.store, &case.program)?;
    let whole = trial.retract()?;
    let parts = whole
        .steps()
        .filter_map(|step| if let Judgment::Basic(j) = &step.conclusion { Some(j) } else { None });
    let parts: Vec<_> =
        parts.filter(|j| matches!(j.expr.form(), ExprForm::Force(..) | ExprForm::Get(_))).collect();
    let part = *trial.rolls().pick(&parts).ok_or(Halt::Unmet)?;
    is_inner(&[&part.store], &part.expr)?;
    trial.reduce(&part.store, &part.expr)
}

fn is_pure(run: &Basic) -> Attempt {
    ensure(run.store == run.final_store, || format!("the store becomes {:?}", run.final_store))
}

fn theorem_3_2_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    is_pure(&inner_reduction(case, trial, Edition::Printed)?)
}

fn theorem_3_2(case: &Case, trial: &mut Trial) -> Attempt {
    is_pure(&inner_reduction(case, trial, Edition::Repaired)?)
}

fn is_deterministic(case: &Case, trial: &mut Trial, edition: Edition) -> Attempt {
    let one = inner_reduction(case, trial, edition)?;
    let other = trial.reduce(&one.store, &one.expr)?;
    assume(edition == Edition::Repaired || one.cost == other.cost)?;
    ensure(one == other, || {
        let [one, other] = [&one, &other]
            .map(|run| format!("{:?} in {:?} at cost {}", run.result, run.final_store, run.cost));
        format!("one reduction gives {one}, and another {other}")
    })
}

fn theorem_3_3_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    is_deterministic(case, trial, Edition::Printed)
}

fn theorem_3_3(case: &Case, trial: &mut Trial) -> Attempt {
    is_deterministic(case, trial, Edition::Repaired)
}

/// The forces and the gets of a trace.
fn events(trace: &Trace) -> u64 {
    let own = matches!(trace.form(), TraceForm::Force(..) | TraceForm::Get(..));
    u64::from(own) + trace.parts().map(|part| deep(|| events(part))).sum::<u64>()
}

/// Concludes that the reduction that was drawn last is a basic one of this cost.
fn is_basic(cost: u64, trial: &mut Trial) -> Attempt {
    let own = trial.confirm_basic(&trial.last()?)?.cost;
    ensure(own == cost, || format!("the basic reduction costs {own}, and not {cost}"))
}

fn theorem_4_1_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    is_basic(trial.trace(&Knowledge::empty(), &case.store, &case.program)?.cost, trial)
}

fn theorem_4_1(case: &Case, trial: &mut Trial) -> Attempt {
    let typing = well_typed(&[&case.store], &case.program)?;
    let run = trial.trace(&Knowledge::empty(), &case.store, &case.program)?;
    spares(&typing, &run.store, &run.final_store)?;
    is_basic(events(&run.trace), trial)
}

/// Concludes that any basic reduction in `store` is an incremental one with this knowledge.
fn is_incremental(knowledge: &Knowledge, store: &Store, expr: &Expr, trial: &mut Trial) -> Attempt {
    let run = trial.reduce(store, expr)?;
    let found = trial.follow(tracing(knowledge, store, expr), allocations(&trial.last()?));
    let found =
        incremental(found.ok_or_else(|| Halt::Fails("there is no incremental reduction".to_owned()))?)?;
    same_ending(&run, &found)?;
    ensure(run.cost == found.cost, || format!("the reductions cost {} and {}", run.cost, found.cost))
}

fn theorem_4_1_if(case: &Case, trial: &mut Trial) -> Attempt {
    is_incremental(&Knowledge::empty(), &case.store, &case.program, trial)
}

fn theorem_4_3_if(case: &Case, trial: &mut Trial) -> Attempt {
    let first = trial.trace(&Knowledge::empty(), &case.store, &case.program)?;
    is_incremental(&Knowledge::empty().with(first.trace), &case.changed_store(), &case.program, trial)
}

/// A reduction in the case's last store. It knows a run from nothing in each earlier one, which is well formed if
/// they are all well typed.
fn last_round(stores: &[Store], expr: &Expr, trial: &mut Trial) -> Attempt<Incremental> {
    let (last, earlier) = stores.split_last().ok_or(Halt::Unmet)?;
    let learn =
        |known: Knowledge, store| Ok(known.with(trial.trace(&Knowledge::empty(), store, expr)?.trace));
    let knowledge = earlier.iter().try_fold(Knowledge::empty(), learn)?;
    trial.trace(&knowledge, last, expr)
}

/// [`last_round`] of a well-typed case.
fn typed_round(case: &Case, trial: &mut Trial) -> Attempt<(Typed, Incremental)> {
    let stores: Vec<_> = case.script().stores().collect();
    let typing = well_typed(&stores.iter().collect::<Vec<_>>(), &case.program)?;
    Ok((typing, last_round(&stores, &case.program, trial)?))
}

fn theorem_4_2_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    let (typing, run) = typed_round(case, trial)?;
    keeps_types(typing, [&run.store, &run.final_store], run.trace.terminal(), Edition::Printed, trial)
}

fn theorem_4_2(case: &Case, trial: &mut Trial) -> Attempt {
    let (typing, run) = typed_round(case, trial)?;
    keeps_types(typing, [&run.store, &run.final_store], run.trace.terminal(), Edition::Repaired, trial)
}

fn theorem_4_3_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    let stores: Vec<_> = case.script().stores().collect();
    well_typed(&stores.iter().collect::<Vec<_>>(), &Expr::ret(Value::unit()))?;
    last_round(&stores, &case.program, trial)?;
    trial.confirm_basic(&trial.last()?).map(drop)
}

fn theorem_4_3(case: &Case, trial: &mut Trial) -> Attempt {
    let (typing, run) = typed_round(case, trial)?;
    spares(&typing, &run.store, &run.final_store)?;
    is_basic(events(&run.trace), trial)
}

/// The derivation that `trace` checks, which a conclusion says there is.
fn checks(store: &Store, trace: &Trace, trial: &mut Trial) -> Attempt<Judgment> {
    let goal = Judgment::Checking(Checking { store: store.clone(), trace: trace.clone() });
    trial
        .attempt(goal)
        .ok_or_else(|| Halt::Fails(format!("nothing is scheduled in {trace:?}, but it does not check")))
}

/// Tries a force of the first run in the changed store, and then in the store that it ran in.
fn lemma_5_1(case: &Case, trial: &mut Trial) -> Attempt {
    let goal = trial.stale_force(case)?;
    let (trace, expr) = (&goal.trace, thunk_of(&goal.trace).ok_or(Halt::Unmet)?);
    for store in [goal.store.clone(), case.store.union(&goal.store)] {
        let schedule =
            Schedule { store: store.clone(), expr: expr.clone(), trace: trace.clone(), next: None };
        if let Some(Judgment::Schedule(Schedule { next: None, .. })) =
            trial.attempt(Judgment::Schedule(schedule))
        {
            return checks(&store, trace, trial).map(drop);
        }
    }
    Err(Halt::Unmet)
}

/// The witness has the algorithm's own reductions and patchings, in its order.
fn theorem_5_2(case: &Case, trial: &mut Trial) -> Attempt {
    let goal = trial.stale_force(case)?;
    trial.propagate_in_order(&goal.knowledge, &goal.store, &goal.trace)?;
    let run = trial.last()?;
    let as_propagation = |step: &Derivation| match &step.conclusion {
        Judgment::Algorithm(j) => Judgment::Propagation(j.clone()),
        other => other.clone(),
    };
    let is_algorithm = |step: &&Derivation| matches!(step.rule, Rule::Algorithm(_));
    for step in std::iter::successors(Some(&run), |step| step.premises.last().filter(is_algorithm)) {
        let (j, mut premises) = (
            propagation(step.conclusion.clone())?,
            Vec::from_iter(step.premises[1..].iter().map(as_propagation)),
        );
        let rule = match step.rule {
            Rule::Algorithm(AlgorithmRule::PatchStep) => PropagationRule::Patch,
            Rule::Algorithm(AlgorithmRule::Repair) => PropagationRule::Repair,
            _ => {
                premises.push(checks(&j.store, &j.trace, trial)?);
                PropagationRule::Checks
            }
        };
        check_step::<Adapton>(&Judgment::Propagation(j), rule.into(), &premises.iter().collect::<Vec<_>>())
            .map_err(|fault| {
            Halt::Fails(format!("a step by `{}` is no step of propagation: {fault}", step.rule.sheet().name))
        })?;
    }
    Ok(())
}

fn printed_propagation_keeps_result(case: &Case, trial: &mut Trial) -> Attempt {
    trial.avoiding(REPAIRS, |trial| {
        let goal = trial.stale_force(case)?;
        let TraceForm::Force(_, recorded, _) = goal.trace.form() else { return Err(Halt::Unmet) };
        // Being stuck is what the theorem predicts, so it is not counted against the program.
        let run = propagation(trial.attempt(Judgment::Propagation(goal.clone())).ok_or(Halt::Unmet)?)?;
        let result = run.final_trace.terminal();
        ensure(result == recorded, || format!("the root recorded {recorded:?}, and now gives {result:?}"))
    })
}

/// The hypotheses that `thunk` has an inner type and that the stores are ok, and its result in the last of them.
fn present_result(stores: &[&Store], thunk: &Expr, trial: &mut Trial) -> Attempt<Expr> {
    assume(well_typed(stores, thunk)?.types[0].layer() == Some(Layer::Inner))?;
    Ok(trial.reduce(stores.last().ok_or(Halt::Unmet)?, thunk)?.result)
}

fn printed_propagation_is_stuck(case: &Case, trial: &mut Trial) -> Attempt {
    trial.avoiding(REPAIRS, |trial| {
        let goal = trial.stale_force(case)?;
        let TraceForm::Force(thunk, recorded, _) = goal.trace.form() else { return Err(Halt::Unmet) };
        let result = present_result(&[&case.store, &goal.store], thunk, trial)?;
        assume(result != *recorded)?;
        ensure(trial.attempt(Judgment::Propagation(goal.clone())).is_none(), || {
            format!("the root recorded {recorded:?} and now gives {result:?}, and yet propagation finishes")
        })
    })
}

/// The witness takes `repair` at every step, and reuses nothing.
fn repair_is_never_stuck(case: &Case, trial: &mut Trial) -> Attempt {
    const PATCH_STEP: &[Rule] = &[Rule::Algorithm(AlgorithmRule::PatchStep)];
    let stale = trial.stale_force(case)?;
    let thunk = thunk_of(&stale.trace).ok_or(Halt::Unmet)?.clone();
    let result = present_result(&[&stale.store], &thunk, trial)?;
    let old = trial.trace(&Knowledge::empty(), &case.store.union(&stale.store), &thunk)?.trace;
    let goal = Judgment::Algorithm(Propagation { trace: Trace::forced(thunk, old), ..stale });
    let found = trial.avoiding(PATCH_STEP, |trial| trial.follow(goal, Vec::new()));
    let new = propagation(found.ok_or_else(|| Halt::Fails("Figure 11 is stuck".to_owned()))?)?.final_trace;
    ensure(matches!(new.form(), TraceForm::Force(_, recorded, _) if *recorded == result), || {
        format!("the thunk gives {result:?}, but Figure 11 ends with {new:?}")
    })
}
