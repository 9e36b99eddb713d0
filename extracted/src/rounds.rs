//! The loop over a script's rounds, which every calculus shares, and the ways in which a round fails.

use crate::bridge::{Bridge, Mirror};
use crate::sharing::Sharing;
use adjudge_generated::common::strategy;
use adjudge_generated::native::{Exhausted, List, Shared};
use adjudge_semantics::common::{Language, NoDerivation, Value};
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::runs::Stop;
use adjudge_semantics::{Calculus, Location, Script};
use std::fmt::Debug;
use thiserror::Error;

/// Why a round has no result.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Failure {
    /// No rule applies.
    #[error("is stuck at `{at}`")]
    #[non_exhaustive]
    Stuck {
        /// The start of the expression or the command.
        at: String,
        /// What stops the rule that comes closest.
        reason: String,
    },
    /// It has taken all the steps that it may.
    #[error("is out of fuel")]
    OutOfFuel,
    /// It has passed another limit.
    #[error("passes a limit: {0}")]
    Exhausted(Exhausted),
    /// It would pass one, since the extracted code visits a shared part once for each path to it.
    #[error("passes a limit: {what} shares its parts too heavily")]
    #[non_exhaustive]
    HeavilyShared {
        /// What has the shared parts.
        what: &'static str,
        /// Its nodes, written out.
        nodes: u64,
    },
    /// With its derivation, those of the script would have more steps than one derivation may.
    #[error("passes a limit: the derivations have more than {STEPS} steps")]
    TooLong,
    /// The algorithm's choices give no derivation, or another result. That is a bug.
    #[error("has no derivation with the algorithm's choices: {0}")]
    Inconsistent(String),
}

impl Failure {
    pub(crate) fn stuck(phrase: &impl Debug, reason: String) -> Failure {
        Failure::Stuck { at: Stop::quote(phrase), reason }
    }

    /// In words, for a round that had this much fuel.
    pub(crate) fn stop(self, fuel: u64) -> Stop {
        match self {
            Failure::Stuck { at, reason } => Stop::stuck(&at, reason),
            Failure::OutOfFuel => Stop::out_of_fuel(fuel),
            Failure::Exhausted(Exhausted::Integer) => Stop::huge_integer(),
            Failure::Exhausted(limit @ (Exhausted::Calls | Exhausted::Stack | Exhausted::Heap)) => {
                Stop::exhausted(limit)
            }
            Failure::Exhausted(Exhausted::Absurd) => Stop::bug(self),
            Failure::Exhausted(limit) => Stop::at_fixed_limit(limit),
            Failure::HeavilyShared { what, nodes } => Stop::heavily_shared(what, nodes),
            Failure::TooLong => Stop::too_long("run it without `--derive`"),
            Failure::Inconsistent(_) => Stop::bug(self),
        }
    }

    pub(crate) fn another_result() -> Failure {
        Failure::Inconsistent("they lead to another result".to_owned())
    }
}

impl From<Exhausted> for Failure {
    fn from(limit: Exhausted) -> Failure {
        Failure::Exhausted(limit)
    }
}

impl<C: Calculus> From<NoDerivation<C>> for Failure {
    fn from(why: NoDerivation<C>) -> Failure {
        if let NoDerivation::TooLong = why {
            Failure::TooLong
        } else {
            Failure::Inconsistent(why.to_string())
        }
    }
}

/// The steps that a script's derivations may have together, or `None` if none is wanted.
pub(crate) type Allowance = Option<usize>;

/// The entries that one change overrides.
pub(crate) type Change<Entry> = Shared<List<(u64, <Entry as Mirror>::Coq)>>;

/// A script's changes, with each entry carried over as an `Entry`.
pub(crate) fn changes<L: Language, Entry: Mirror + From<Value<L>>>(
    script: &Script<L>,
    bridge: &mut Bridge,
) -> Shared<List<Change<Entry>>> {
    let mut entry =
        |(l, value): (Location, &Value<L>)| (l.encode(bridge), Entry::from(value.clone()).encode(bridge));
    script.changes.iter().map(|change| change.entries().into_iter().map(&mut entry).collect()).collect()
}

/// The loop of an extracted `run`, taken a round at a time. So each round has its own limits, one that
/// passes them does not lose those before it, and only the last one's Coq form stays in memory.
///
/// `first` and `next` are extracted code. `finish` gets their outcome and the round before, and gives
/// the round in both forms.
pub(crate) fn perform<Change, Outcome, Coq, Round>(
    fuel: u64,
    changes: &List<Change>,
    first: impl Fn() -> Outcome,
    next: impl Fn(&Coq, &Change) -> Outcome,
    sharing: Sharing<Coq, Change>,
    mut finish: impl FnMut(Outcome, Option<&Round>) -> Result<(Coq, Round), Failure>,
) -> (Vec<Round>, Option<Failure>) {
    let (mut rounds, mut last) = (Vec::new(), None);
    let round = |change: Option<&Change>| {
        let previous = last.take();
        let start = previous.as_ref().zip(change);
        let outcome =
            sharing.within(fuel, start, || start.map_or_else(&first, |(last, change)| next(last, change)))?;
        drop(previous);
        let (coq, round) = finish(outcome, rounds.last())?;
        last = Some(coq);
        rounds.push(round);
        Ok(())
    };
    let failure = [None].into_iter().chain(changes.iter().map(Some)).try_for_each(round).err();
    (rounds, failure)
}

/// The result of a big-step algorithm, if it has one.
pub(crate) fn done<Store, Expr, Round>(
    outcome: strategy::Result<Store, Expr, Round>,
    stuck: impl FnOnce(&Store, &Expr) -> Failure,
) -> Result<Round, Failure> {
    match outcome {
        strategy::Result::Done(round) => Ok(round),
        strategy::Result::Stuck(store, expr) => Err(stuck(&store, &expr)),
        strategy::Result::OutOfFuel => Err(Failure::OutOfFuel),
    }
}
