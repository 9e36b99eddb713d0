//! The rounds of Adapton's extracted algorithm, and their derivations.

use crate::bridge::{Bridge, Mirror};
use crate::rounds::{self, Allowance, Failure};
use crate::sharing::Sharing;
use adjudge_generated::adapton::algorithm::Action;
use adjudge_generated::adapton::rounds::{Round as CoqRound, first_round, next_round};
use adjudge_generated::common::types::Layer;
use adjudge_generated::native::List;
use adjudge_semantics::adapton::*;
use adjudge_semantics::runs::adapton_obstacle;
use adjudge_semantics::{Decisions, Location, Script};
use std::iter::Peekable;

/// One reduction of the program.
pub(super) struct Round {
    pub(super) input: Store,
    pub(super) result: Expr,
    pub(super) output: Store,
    pub(super) cost: u64,
    pub(super) work: Work,
    /// The derivation with the algorithm's own choices, if it was asked for.
    pub(super) derivation: Option<Derivation>,
}

/// How often a round used each rule that does work or saves it.
#[derive(Default)]
pub(super) struct Work {
    /// `force`
    pub(super) evaluated: u64,
    /// `force-prop`
    pub(super) reused: u64,
    /// `repair`
    pub(super) reevaluated: u64,
    pub(super) gets: u64,
    pub(super) allocations: u64,
}

/// The rounds that succeed, and why the next one does not. Each may take `fuel` steps.
pub(super) fn execute(
    script: &Script<Adapton>,
    fuel: u64,
    mut allowance: Allowance,
) -> (Vec<Round>, Option<Failure>) {
    let bridge = &mut Bridge::for_running(script);
    let (store, program) = (script.store.encode(bridge), script.program.encode(bridge));
    let changes = rounds::changes::<_, super::mirror::Entry>(script, bridge);
    let (lowest, mut inputs) = (bridge.unused_location(), script.stores());
    rounds::perform(
        fuel,
        &changes,
        || first_round(fuel, lowest, &store, &program),
        |last, change| next_round(fuel, lowest, &program, last, change),
        Sharing::of(script).and_in_traces(super::sharing::is_too_shared),
        |outcome, last: Option<&Round>| {
            let this = rounds::done(outcome, |store, expr| {
                stuck(Store::decode(store, bridge), Expr::decode(expr, bridge))
            })?;
            let CoqRound::Round(_, _, cost, output, result, trace, _, actions) = &this;
            let mut round = Round {
                input: inputs.next().expect("each round has a store"),
                result: Expr::decode(result, bridge),
                output: Store::decode(output, bridge),
                cost: *cost,
                work: Work::of(actions),
                derivation: None,
            };
            if let Some(allowance) = &mut allowance {
                let earlier = last.and_then(Round::reduction);
                let claim = Judgment::Incremental(Incremental {
                    knowledge: earlier
                        .map_or_else(Knowledge::empty, |it| it.knowledge.with(it.trace.clone())),
                    store: round.input.clone(),
                    expr: script.program.clone(),
                    cost: round.cost,
                    final_store: round.output.clone(),
                    trace: Trace::decode(trace, bridge),
                });
                round.derivation = Some(derived(&claim, actions, allowance, bridge)?);
            }
            Ok((this, round))
        },
    )
}

impl Round {
    /// What its derivation concludes.
    pub(super) fn reduction(&self) -> Option<&Incremental> {
        if let Judgment::Incremental(it) = &self.derivation.as_ref()?.conclusion { Some(it) } else { None }
    }
}

impl Work {
    fn of(actions: &List<Action>) -> Work {
        let mut work = Work::default();
        for action in actions.iter() {
            match action {
                Action::Evaluates(_) => work.evaluated += 1,
                Action::Recalls(_) => work.reused += 1,
                Action::Repairs(_) => work.reevaluated += 1,
                Action::Gets => work.gets += 1,
                Action::Allocates(_) => work.allocations += 1,
                Action::Propagates(..) => {}
            }
        }
        work
    }
}

fn stuck(store: Store, expr: Expr) -> Failure {
    let reason = adapton_obstacle(&store, &expr);
    Failure::stuck(&Phrase::Expr(expr), reason)
}

/// Follows the algorithm's choices on the user's own terms, which have names.
fn derived(
    claim: &Judgment,
    actions: &List<Action>,
    allowance: &mut usize,
    bridge: &mut Bridge,
) -> Result<Derivation, Failure> {
    let is_choice = |action: &&Action| !matches!(action, Action::Gets | Action::Evaluates(Layer::Outer));
    let mut choices: Vec<_> = actions.iter().filter(is_choice).collect();
    choices.reverse();
    let mut replay = Replay { choices: choices.into_iter().peekable(), bridge };
    let derivation = Derivation::deciding(claim, &mut replay, allowance)?;
    let is_same = derivation.conclusion == *claim && replay.choices.next().is_none();
    if is_same { Ok(derivation) } else { Err(Failure::another_result()) }
}

/// The choices that are left, the earliest first.
struct Replay<'r, I: Iterator> {
    choices: Peekable<I>,
    bridge: &'r mut Bridge,
}

impl<'r, I: Iterator<Item = &'r Action>> Decisions<Adapton> for Replay<'_, I> {
    /// A choice that has a phrase stays for [`Decisions::input`].
    fn rule(&mut self, _: &Judgment, _: &[Rule]) -> Option<Rule> {
        let choice = *self.choices.peek()?;
        self.choices.next_if(|it| matches!(it, Action::Evaluates(_) | Action::Propagates(..)));
        Some(match choice {
            Action::Evaluates(_) => IncrementalRule::Force.into(),
            Action::Recalls(_) => IncrementalRule::ForceProp.into(),
            Action::Repairs(_) => PropagationRule::Repair.into(),
            Action::Propagates(..) => PropagationRule::Checks.into(),
            Action::Gets | Action::Allocates(_) => return None,
        })
    }

    fn result(&mut self, _: &Judgment) -> Option<Phrase> {
        let Action::Allocates(address) = self.choices.next()? else { return None };
        Some(Trace::term(Expr::ret(Value::loc(Location::decode(address, self.bridge)))).into())
    }

    fn input(&mut self, _: &Judgment, _: usize) -> Option<Phrase> {
        match self.choices.next()? {
            Action::Recalls(force) => Some(Trace::decode(force, self.bridge).into()),
            Action::Repairs(thunk) => Some(Expr::decode(thunk, self.bridge).into()),
            _ => None,
        }
    }
}
