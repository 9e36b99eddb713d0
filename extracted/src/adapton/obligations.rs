//! The theorems of `Overview.v` about Adapton's extracted code, as properties.

use super::rounds::{Round, execute};
use crate::obligations::checkers::{self, both_accept};
use crate::obligations::{FUEL, each, ended, proved};
use adjudge_semantics::Decisions;
use adjudge_semantics::adapton::*;
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::replay::{Attempt, Halt, Obligation, Status, assume, ensure};
use adjudge_semantics::types::Assumptions;

pub(crate) fn obligations() -> Vec<Obligation> {
    let own = vec![
        proved::<Case>(
            "run_derivable",
            "Each round is a reduction that knows the earlier ones.",
            run_derivable,
        ),
        proved::<Case>(
            "run_is_in_order",
            "A round's derivation from its own knowledge has Figure 11, with `repair`, for just the propagations that it reports.",
            run_is_in_order,
        ),
        proved::<Case>(
            "run_follows_figure_11",
            "Each propagation of a round is derivable in Figure 11, with `repair`, from some knowledge.",
            run_follows_figure_11,
        ),
        proved::<Case>(
            "run_agrees",
            "A round has the store and the result of a basic reduction.",
            run_agrees,
        ),
        Obligation::new::<Case>("run_makes_progress", run_makes_progress)
            .stating(Status::Tested, "A round has a result if its program has a type and a basic reduction."),
    ];
    [checkers::obligations::<Case>(), own].concat()
}

/// The rounds that finish, whose derivations `trial` then has.
fn finished(case: &Case, trial: &mut Trial) -> Attempt<Vec<Round>> {
    let (rounds, failure) = execute(&case.script(), FUEL, Some(STEPS));
    rounds.iter().filter_map(|round| round.derivation.clone()).for_each(|derivation| trial.keep(derivation));
    ended(failure, rounds.len(), trial).map(|()| rounds)
}

/// Concludes `property` of each round that finishes and meets its hypotheses, given its derivation.
fn each_round(
    case: &Case,
    trial: &mut Trial,
    mut property: impl FnMut(&Round, &Derivation, &mut Trial) -> Attempt,
) -> Attempt {
    each(&finished(case, trial)?, |round| {
        let derivation =
            round.derivation.as_ref().ok_or_else(|| Halt::Fails("there is no derivation".to_owned()))?;
        property(round, derivation, trial)
    })
}

/// A round has a derivation only if that concludes the round's own cost, store and trace.
fn run_derivable(case: &Case, trial: &mut Trial) -> Attempt {
    each_round(case, trial, |round, derivation, _| {
        both_accept(derivation)?;
        ensure(round.reduction().is_some_and(|it| *it.trace.terminal() == round.result), || {
            format!("the trace does not end in {:?}", round.result)
        })
    })
}

fn run_agrees(case: &Case, trial: &mut Trial) -> Attempt {
    each_round(case, trial, |_, derivation, trial| trial.confirm_basic(derivation).map(drop))
}

/// The derivation starts from the earlier rounds' traces, so the checkers tie each force to what the round knew.
fn run_is_in_order(case: &Case, trial: &mut Trial) -> Attempt {
    each_round(case, trial, |round, derivation, _| {
        let (found, reported) = (propagations_in_order(derivation)?, round.work.reused);
        ensure(found == reported, || format!("the round reports {reported} propagations, and has {found}"))?;
        assume(reported > 0)?;
        both_accept(derivation)
    })
}

fn run_follows_figure_11(case: &Case, trial: &mut Trial) -> Attempt {
    each_round(case, trial, |round, derivation, _| {
        assume(round.work.reused > 0)?;
        propagations_in_order(derivation).map(drop)
    })
}

/// Concludes that each `force-prop` of a derivation, at any depth, follows Figure 11, and counts them.
fn propagations_in_order(derivation: &Derivation) -> Attempt<u64> {
    let mut reuses = derivation.steps().filter(|step| step.rule == IncrementalRule::ForceProp.into());
    reuses.try_fold(0, |count, step| {
        let in_order = step.premises.first().and_then(scheduled);
        both_accept(&in_order.ok_or_else(|| Halt::Fails("a propagation has no schedule".to_owned()))?)?;
        Ok(count + 1)
    })
}

/// The steps of a propagation as those of Figure 11, with a schedule for each.
fn scheduled(propagation: &Derivation) -> Option<Derivation> {
    let Judgment::Propagation(j) = &propagation.conclusion else { return None };
    let TraceForm::Force(root, _, body) = j.trace.form() else { return None };
    let schedule = |trace: &Trace| {
        let goal = Schedule { store: j.store.clone(), expr: root.clone(), trace: trace.clone(), next: None };
        Derivation::deciding(&Judgment::Schedule(goal), &mut Leftmost, &mut { STEPS }).ok()
    };
    let (rule, premises) = match &propagation.premises[..] {
        [run, patch, rest] => {
            (AlgorithmRule::Repair, vec![schedule(body)?, run.clone(), patch.clone(), scheduled(rest)?])
        }
        _ => (AlgorithmRule::Done, vec![schedule(&j.trace)?]),
    };
    Some(Derivation::new(Judgment::Algorithm(j.clone()), rule, premises))
}

/// Tells `seq1` from `seq2`, which is all that scheduling leaves open.
struct Leftmost;

impl Decisions<Adapton> for Leftmost {
    fn rule(&mut self, goal: &Judgment, _: &[Rule]) -> Option<Rule> {
        let Judgment::Schedule(Schedule { store, trace, .. }) = goal else { return None };
        let TraceForm::Seq(first, _) = trace.form() else { return None };
        let first = Judgment::Checking(Checking { store: store.clone(), trace: first.clone() });
        let checks = Derivation::deciding(&first, self, &mut { STEPS }).is_ok();
        Some(if checks { ScheduleRule::Seq2 } else { ScheduleRule::Seq1 }.into())
    }

    fn result(&mut self, _: &Judgment) -> Option<Phrase> {
        None
    }

    fn input(&mut self, _: &Judgment, _: usize) -> Option<Phrase> {
        None
    }
}

fn run_makes_progress(case: &Case, trial: &mut Trial) -> Attempt {
    let finished = finished(case, trial)?.len();
    for (number, store) in case.script().stores().enumerate() {
        trial.reduce(&store, &case.program)?;
        if number == finished {
            assume(is_typed(&store, &case.program))?;
            return Err(Halt::Fails(format!("round {number} has no result")));
        }
    }
    Ok(())
}

/// Whether the program and the store have types, and mention no address that the store lacks.
fn is_typed(store: &Store, program: &Expr) -> bool {
    let mut inference = Inference::new(&Assumptions::default());
    inference.store(store).and_then(|it| it.expr(program, None)).is_ok()
        && inference
            .solve()
            .is_ok_and(|typed| typed.context.locations().entries().len() == store.entries().len())
}
