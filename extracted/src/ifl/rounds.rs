//! The rounds of IFL's extracted algorithm.

use super::mirror::Unused;
use super::replay;
use crate::big_step::{self, Execution, Round};
use crate::bridge::{Bridge, Mirror};
use crate::rounds::{self, Allowance, Failure};
use crate::sharing::Sharing;
use adjudge_generated::ifl::algorithm::{Action, Ledger};
use adjudge_generated::ifl::derivation::Judgment as Goal;
use adjudge_generated::ifl::rounds::{Round as CoqRound, first_fresh, first_round, next_round};
use adjudge_generated::native::List;
use adjudge_semantics::Script;
use adjudge_semantics::ifl::*;
use adjudge_semantics::runs::Runnable;

/// Evaluates the script's program, then propagates each change. A round may take `fuel` steps.
pub(crate) fn execute(
    script: &Script<Ifl>,
    fuel: u64,
    mut allowance: Allowance,
    cutoff: bool,
) -> Execution<Ifl> {
    let bridge = &mut Bridge::for_running(script);
    let (store, program) = (script.store.encode(bridge), script.program.encode(bridge));
    let changes = rounds::changes::<Ifl, Value>(script, bridge);
    // So a function that the program makes shares no memo with one that is written with its identifier.
    let (lowest, next) = (bridge.unused_location(), bridge.tables.of::<Unused>().0);
    let mut inputs = script.stores();
    let (mut later_changes, mut is_typed) = (script.changes.iter(), true);
    let (rounds, failure) = rounds::perform(
        fuel,
        &changes,
        || first_round(fuel, cutoff, first_fresh(lowest, &store, &changes), &store, next.0, &program),
        |last, change| next_round(fuel, cutoff, last, change),
        Sharing::of(script),
        |outcome, last: Option<&Round<Ifl>>| {
            let this = rounds::done(outcome, |(), goal| stuck(goal, bridge))?;
            let CoqRound::Round(_, answer, output, identifiers, trace, Ledger::Ledger(.., actions)) = &this;
            let input = inputs.next().expect("each round has a store");
            is_typed = is_typed && well_typed(&script.program, &input);
            let mut round =
                Round::new(input, Value::decode(answer, bridge), Store::decode(output, bridge), is_typed);
            count(actions, &mut round);
            if let Some(allowance) = &mut allowance {
                let later = last.and_then(|last| {
                    Ifl::next_goal(&last.derivation.as_ref()?.conclusion, &round.input, later_changes.next()?)
                });
                let goal = later.unwrap_or_else(|| Ifl::first_goal(&round.input, &script.program, next.0));
                let derivation = replay::derivation(&goal, actions, cutoff, allowance, bridge)?;
                let is_same_end = ends(&derivation).is_some_and(|(memory, last)| {
                    memory.store == round.output
                        && memory.next.0 == *identifiers
                        && *last == Trace::decode(trace, bridge)
                });
                if !is_same_end
                    || matches!(&derivation.conclusion, Judgment::Stable(j) if j.value != round.value)
                {
                    return Err(Failure::another_result());
                }
                round.derivation = Some(derivation);
            }
            Ok((this, round))
        },
    );
    Execution { rounds, failure }
}

fn count(actions: &List<Action>, round: &mut Round<Ifl>) {
    for action in actions.iter() {
        *match action {
            Action::Allocates(_) => &mut round.allocations,
            Action::Misses(_) => &mut round.memo_misses,
            Action::Hits(_) => &mut round.memo_hits,
            Action::ReadsAfresh => &mut round.reads_new,
            Action::KeepsRead => &mut round.reads_reused,
            Action::RepeatsRead => &mut round.reads_reevaluated,
            Action::CutsOff => &mut round.cutoffs,
            Action::MarksTarget => continue,
        } += 1;
        if let Action::Misses(copies) | Action::Hits(copies) = action {
            round.copies += copies.iter().count() as u64;
        }
    }
}

/// The memory and the trace that a round's derivation ends with.
pub(super) fn ends(derivation: &Derivation) -> Option<(&Memory, &Trace)> {
    match &derivation.conclusion {
        Judgment::Stable(j) => Some((&j.final_state.memory, &j.trace)),
        Judgment::StablePropagation(j) => Some((&j.final_memory, &j.final_trace)),
        _ => None,
    }
}

/// Asks the Rust rules what stops them.
fn stuck(goal: &Goal, bridge: &mut Bridge) -> Failure {
    let (state, branch, expr) = match goal {
        Goal::JStable(state, term, ..) | Goal::JChangeable(state, _, term, ..) => (state, None, term),
        Goal::JStableExpr(state, _, branch, expr, ..)
        | Goal::JChangeableExpr(state, _, branch, _, expr, ..) => (state, Some(branch), expr),
        _ => return Failure::Inconsistent("the last round's trace cannot be propagated".to_owned()),
    };
    let (store, expr) = (State::decode(state, bridge).memory.store, Expr::decode(expr, bridge));
    // `return/miss` finds this out only in its premise.
    if let (ExprForm::Return(_), Some(branch)) = (expr.form(), branch)
        && let Some(missing) =
            Branch::decode(branch, bridge).unmatched().into_iter().find(|&l| !store.contains(l))
    {
        return Failure::stuck(&Phrase::Expr(expr), Ifl::uncopied(missing));
    }
    big_step::stuck::<Ifl>(&store, expr)
}
