//! The side conditions of AML and SAIL, as the ways in which they fail. Adapton and IFL have the first two.

use super::{Language, Phrase, Value};
use crate::report::set_against;
use crate::term::Location;
use thiserror::Error;

/// A failed side condition. A path starts at a location that the expression mentions, and each
/// location on it holds a value that mentions the next.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Condition<L: Language> {
    /// `/` and `%` have no result for a zero divisor.
    #[error("division by zero")]
    DivisionByZero,
    /// A location that is looked up is not in the store.
    #[error("{0} is not in the store")]
    NotInStore(Location),
    /// `read/no-ch` is used where the value has changed.
    #[error("{location} holds {}", set_against(Phrase::from(current.clone()), ", but the trace recorded ", recorded.clone().into()))]
    Changed {
        /// The location read.
        location: Location,
        /// The value in the trace.
        recorded: Value<L>,
        /// The value in the store.
        current: Value<L>,
    },
    /// `read/ch` is used where the value has not changed.
    #[error("{0} still holds {1:?}")]
    Unchanged(Location, Value<L>),
    /// The body of a SAIL read returns something else than `()`.
    #[error("the body of the read returns {0:?}")]
    NotUnit(Value<L>),
    /// Both halves of a `let` allocate a location.
    #[error("both traces allocate {0}")]
    AllocatedTwice(Location),
    /// A changeable computation allocates its own target.
    #[error("the target {0} is allocated in the trace")]
    TargetAllocated(Location),
    /// The path ends at a location that is not in the store.
    #[error("the path {0:?} leaves the store")]
    Dangling(Vec<Location>),
    /// The path ends at a location that it has passed before.
    #[error("the path {0:?} has a cycle")]
    Cycle(Vec<Location>),
    /// The path ends at a location that the trace allocates.
    #[error("the path {0:?} ends at an allocated location")]
    ReachableAllocated(Vec<Location>),
    /// The path ends at the target.
    #[error("the path {0:?} ends at the target")]
    ReachableTarget(Vec<Location>),
    /// An expression of the pure semantics mentions a location.
    #[error("the pure semantics has no locations, but {0} occurs")]
    NotLocationFree(Location),
}
