//! Why a rule does not apply to a configuration.

use super::{Action, ContextEntry, Phrase, Trace, Word};
use crate::report::{contrast, count, quote};
use crate::term::{Integer, Location, Name};
use thiserror::Error;

pub(super) type Stepped<T> = Result<T, Condition>;

/// Why a rule does not apply to a configuration.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Condition {
    /// The rule is for another command.
    #[error("the rule is for another command")]
    OtherCommand,
    /// The rule is for another action at the start of the reuse trace.
    #[error("the reuse trace must start with {expected}, but {}", or_else(found, "starts with", "is empty"))]
    OtherAction {
        /// What the rule is for.
        expected: &'static str,
        /// The first action.
        found: Option<Action>,
    },
    /// The rule is for another newest entry in the context.
    #[error("the context must end with {expected}, but {}", or_else(found, "ends with", "is empty"))]
    OtherEntry {
        /// What the rule is for.
        expected: &'static str,
        /// The newest entry.
        found: Option<ContextEntry>,
    },
    /// Rewinding stops at another place than the rule needs.
    #[error("rewinding must reach {expected}, but {}", or_else(found, "stops at", "finds no mark"))]
    OtherMark {
        /// Where the rule needs it to stop.
        expected: &'static str,
        /// The mark that stops it.
        found: Option<ContextEntry>,
    },
    /// The test of an `if` selects the other branch.
    #[error("the test is {}, which selects the other branch", show(.0))]
    OtherBranch(Word),
    /// A name is not in the environment.
    #[error("`{0}` is not in the environment")]
    Unbound(Name),
    /// A function's name is used as an operand.
    #[error("`{0}` is a function, which cannot be an operand")]
    NotAWord(Name),
    /// What is called or returned to is not a function of that name.
    #[error("the environment does not bind `{0}` to a `fun {0}`")]
    NotAFunction(Name),
    /// An operand must be an integer.
    #[error("an operand must be an integer, but is {}", show(.0))]
    NotAnInteger(Word),
    /// What is indexed must be a location.
    #[error("only a location can be indexed, but this is {}", show(.0))]
    NotALocation(Word),
    /// `/` and `%` have no result for a zero divisor.
    #[error("the divisor is 0")]
    DivisionByZero,
    /// A function is given another number of words than it has parameters.
    #[error("`{function}` has {}, but is given {}", count(*parameters, "parameter"), count(*given, "word"))]
    Arity {
        /// The function.
        function: Name,
        /// How many it takes.
        parameters: usize,
        /// How many it gets.
        given: usize,
    },
    /// `alloc` is given a negative size.
    #[error("a block cannot have {} cells", show(&Word::int(.0.clone())))]
    NegativeSize(Integer),
    /// Nothing says which location `alloc` takes.
    #[error("no location is chosen for the new block")]
    NoLocation,
    /// `alloc` takes a location that is in the store, if only as garbage.
    #[error("{0} is already in the store, so it cannot be allocated")]
    NotFresh(Location),
    /// A location is not in the store.
    #[error("{0} is not in the store")]
    NotInStore(Location),
    /// A location is marked as garbage.
    #[error("{0} is garbage")]
    Garbage(Location),
    /// An offset is outside its block.
    #[error("{} is outside the block, whose size is {}", cell(*location, offset), show(&Word::int(size.clone())))]
    OutOfBounds {
        /// The block.
        location: Location,
        /// The offset.
        offset: Integer,
        /// The block's size.
        size: Integer,
    },
    /// A cell is read before it is written.
    #[error("{} holds `bot`, since nothing was written there", cell(*.0, .1))]
    Uninitialised(Location, Integer),
    /// A read is replayed where the cell has changed.
    #[error("{} {}", cell(*location, offset), changed(current, recorded))]
    Changed {
        /// The block.
        location: Location,
        /// The offset.
        offset: Integer,
        /// The word in the trace.
        recorded: Word,
        /// The word in the store.
        current: Word,
    },
    /// A memo point has another environment or body than the one in the reuse trace.
    #[error("this memo point does not match the recorded one")]
    MemoMismatch {
        /// The action in the reuse trace.
        recorded: Action,
        /// The action that E.4 would record here.
        current: Action,
    },
    /// `prop` or `vals` comes with bindings.
    #[error("`prop` and `vals` need the empty environment")]
    EnvironmentNotEmpty,
    /// There is no frame to return to.
    #[error("the stack is empty, so there is nothing to return to")]
    StackEmpty,
    /// A balanced reduction ends with frames left.
    #[error("the stack must be empty, but has {}", count(*.0, "frame"))]
    StackNotEmpty(usize),
    /// A balanced reduction ends before its result.
    #[error("the run must end with `vals(…)`")]
    NoResult,
    /// Some of the reuse trace is left, that must be undone first.
    #[error("nothing may be left in the reuse trace, but {} is", show(.0))]
    TraceLeft(Trace),
    /// The reuse trace is empty, where the rule needs an action.
    #[error("the reuse trace is empty")]
    TraceEmpty,
}

pub(super) fn show(part: &(impl Clone + Into<Phrase>)) -> String {
    quote(&part.clone().into())
}

pub(super) fn cell(location: Location, offset: &Integer) -> String {
    format!("{location}[{}]", show(&Word::int(offset.clone())))
}

fn changed(current: &Word, recorded: &Word) -> String {
    let [now, then] = contrast(&Phrase::from(current.clone()), &recorded.clone().into()).shown;
    format!("holds {now} here, but the trace recorded {then}")
}

fn or_else(found: &Option<impl Clone + Into<Phrase>>, verb: &str, otherwise: &str) -> String {
    found.as_ref().map_or(otherwise.to_owned(), |found| format!("{verb} {}", show(found)))
}

impl Condition {
    /// Whether the rule is meant for other configurations, as against failing on one of its own.
    pub(super) fn is_other_case(&self) -> bool {
        use Condition::*;
        matches!(self, OtherCommand | OtherAction { .. } | OtherEntry { .. } | OtherBranch(_))
            || matches!(self, OtherMark { found: Some(_), .. })
    }
}
