//! Holds an engine's round against the rules.
//!
//! The first round must be an evaluation, and each later one a propagation of the last round's trace. The
//! derivation takes its free choices from the engine, and everything else from the rules. Once the checker
//! accepts it, it must end with the engine's trace, store and value.

use crate::calculi::lowered::Lowered;
use crate::calculi::rounds::{checked, same_trace};
use adjudge_semantics::common::{Phrase, Store, Value};
use adjudge_semantics::runs::{Runnable, Stop};
use adjudge_semantics::{Decisions, Derivation, Location, Shared};
use std::fmt;

/// A trace is compared as a list of these. That leaves out its `let`s, which the program determines.
#[derive(PartialEq)]
pub enum Step<L: Lowered> {
    Mod(Location, Option<Value<L>>),
    Write(Option<Location>, Option<Value<L>>),
    /// The source, the whole `read` expression, and the value read.
    Read(Option<Location>, Phrase<L>, Option<Value<L>>),
    Memo {
        function: Option<u64>,
        matched: Vec<Value<L>>,
        result: Option<Value<L>>,
        copies: Vec<Location>,
    },
    /// Of a read or a memo node.
    End,
}

/// The locations that the derivation has still to allocate.
pub type Fresh = std::vec::IntoIter<Location>;

/// What the audit needs to know of a calculus.
pub trait Audited: Lowered + Runnable {
    /// Whether propagation starts in the last final store, which keeps what is no longer used.
    const KEEPS_GARBAGE: bool = false;

    /// Whether propagation must give the result of a run from scratch.
    fn is_covered(_program: &Shared<Self::Expr>, _input: &Store<Self>) -> bool {
        true
    }

    fn flatten(trace: &Shared<Self::Trace>, steps: &mut Vec<Step<Self>>);

    /// `step`, without what the calculus's traces do not record.
    fn recorded(step: Step<Self>) -> Step<Self>;

    /// The read that fills a local copy of `original`.
    fn copying(_original: Location) -> Option<Shared<Self::Expr>> {
        None
    }

    /// The rule for `goal` that leads to `output`.
    fn rule(goal: &Self::Judgment, applicable: &[Self::Rule], output: &Store<Self>) -> Option<Self::Rule>;

    /// What the rule for `goal` allocates.
    fn allocation(_goal: &Self::Judgment, fresh: &mut Fresh) -> Option<Phrase<Self>> {
        fresh.next().map(Phrase::from)
    }
}

pub(super) struct Auditor<L: Audited> {
    identifiers: u64,
    last: Option<Accepted<L>>,
}

/// A round's conclusion, input and trace.
struct Accepted<L: Audited>(L::Judgment, Store<L>, Vec<Step<L>>);

impl<L: Audited> Auditor<L> {
    pub fn new(identifiers: u64) -> Self {
        Auditor { identifiers, last: None }
    }

    pub fn audit(
        &mut self,
        program: &Shared<L::Expr>,
        [input, output]: [&Store<L>; 2],
        value: &Value<L>,
        held: Vec<Step<L>>,
        allowance: &mut usize,
    ) -> Result<Derivation<L>, Stop> {
        let malformed = || Stop::bug("has a derivation of another judgment");
        let (goal, fresh) = match self.last.take() {
            None => (L::first_goal(input, program, self.identifiers), allocations(&held).collect()),
            Some(Accepted(last, old_input, old)) => {
                // An entry that is set to what it holds is no change to the engine.
                let changed = input.unequal_keys(&old_input).into_iter();
                let change = changed.filter_map(|location| Some((location, input.get(location)?.clone())));
                let goal = L::next_goal(&last, input, &change.collect()).ok_or_else(malformed)?;
                let store = L::ends(&goal).ok_or_else(malformed)?.stores[0];
                let fresh = match L::KEEPS_GARBAGE {
                    true => allocations(&held).filter(|&location| !store.contains(location)).collect(),
                    false => reevaluated_allocations(&old, &held),
                };
                (goal, fresh)
            }
        };
        let derivation = checked(&goal, &mut Choices { fresh: Vec::into_iter(fresh), output }, allowance)?;
        let (ends, mut derived) = (L::ends(&derivation.conclusion).ok_or_else(malformed)?, Vec::new());
        L::flatten(ends.trace, &mut derived);
        same_trace(&held, &derived)?;
        if let Some(derived) = ends.value.filter(|&derived| derived != value) {
            return Err(Stop::failed_audit(format_args!(
                "the engine returns {value:?}, and the rules {derived:?}"
            )));
        }
        let is_garbage = |l| L::KEEPS_GARBAGE && !output.contains(l) && !input.contains(l);
        if let Some(location) = output.unequal_keys(ends.stores[1]).into_iter().find(|&l| !is_garbage(l)) {
            let [held, derived] = [output, ends.stores[1]].map(|store| shown(store.get(location)));
            let why = format_args!("{location} holds {held} in the engine, and {derived} by the rules");
            return Err(Stop::failed_audit(why));
        }
        self.last = Some(Accepted(derivation.conclusion.clone(), input.clone(), held));
        Ok(derivation)
    }
}

fn allocations<L: Lowered>(steps: &[Step<L>]) -> impl Iterator<Item = Location> {
    steps.iter().filter_map(|step| if let Step::Mod(location, _) = step { Some(*location) } else { None })
}

/// The allocations inside the reads whose value has changed. A derivation in which every `memo` misses
/// chooses just these. It can end with the same trace as one that hits, which is memo elimination.
fn reevaluated_allocations<L: Lowered>(mut old: &[Step<L>], mut new: &[Step<L>]) -> Vec<Location> {
    let mut fresh = Vec::new();
    while let ([before, ..], [after, ..]) = (old, new) {
        let is_changed = matches!(after, Step::Read(..)) && before != after;
        let [old_length, new_length] = [old, new].map(|steps| if is_changed { extent(steps) } else { 1 });
        if is_changed {
            fresh.extend(allocations(&new[..new_length]));
        }
        (old, new) = (&old[old_length..], &new[new_length..]);
    }
    fresh
}

/// How many steps the first one has, with all that is inside it.
fn extent<L: Lowered>(steps: &[Step<L>]) -> usize {
    let mut open = 0;
    let closes = |step: &Step<L>| {
        open += isize::from(matches!(step, Step::Read(..))) - isize::from(matches!(step, Step::End));
        open <= 0
    };
    steps.iter().position(closes).map_or(steps.len(), |last| last + 1)
}

struct Choices<'s, L: Audited> {
    fresh: Fresh,
    output: &'s Store<L>,
}

impl<L: Audited> Decisions<L> for Choices<'_, L> {
    fn rule(&mut self, goal: &L::Judgment, applicable: &[L::Rule]) -> Option<L::Rule> {
        L::rule(goal, applicable, self.output)
    }

    fn result(&mut self, goal: &L::Judgment) -> Option<Phrase<L>> {
        <L as Audited>::allocation(goal, &mut self.fresh)
    }

    fn input(&mut self, _: &L::Judgment, _: usize) -> Option<Phrase<L>> {
        None
    }
}

fn shown(part: Option<impl fmt::Debug>) -> String {
    part.map_or("nothing".to_owned(), |part| format!("{part:?}"))
}

impl<L: Lowered> fmt::Display for Step<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = match self {
            Step::Mod(location, value) => write!(f, "the allocation of {location}").and(Ok(value))?,
            Step::Write(Some(location), value) => write!(f, "a write to {location}").and(Ok(value))?,
            Step::Write(None, value) => write!(f, "a write").and(Ok(value))?,
            Step::Read(_, read, value) => write!(f, "{read:?}").and(Ok(value))?,
            Step::Memo { matched, result, .. } => write!(f, "a call on {matched:?}").and(Ok(result))?,
            Step::End => return write!(f, "the end of a read or a call"),
        };
        value.iter().try_for_each(|value| write!(f, " with {value:?}"))
    }
}
