//! Misuse, and how an engine remembers that a computation did not finish.

use crate::handle::EngineId;

/// What either engine answers.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an engine has no answer.
///
/// An error inside a computation poisons the engine, even if the computation ignores it. So does a panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The handle was made by another engine.
    #[error("this handle belongs to another engine")]
    ForeignHandle,
    /// What the handle named has been reclaimed.
    #[error("this handle's allocation has been undone or discarded")]
    Undone,
    /// A computation got hold of a modifiable that a run from scratch would not have made yet.
    #[error("this modifiable is used before it is allocated")]
    NotYetAllocated,
    /// Only an input can be changed or discarded.
    #[error("this is no input: a computation allocated it")]
    NotAnInput,
    /// Nothing could run the read again if its value changed.
    #[error("a read must be inside `compute` or `update`")]
    UnguardedRead,
    /// A thunk needs its own result.
    #[error("the demands form a cycle")]
    Cycle,
    /// For a computation to return when it gives up. The engines never raise it.
    #[error("the computation gave up")]
    GaveUp,
    /// An earlier error or panic left the engine part of the way through.
    #[error("the engine is poisoned by an earlier error or panic")]
    Poisoned,
}

/// Whether all the user's code that an engine has entered has come back, and without an error.
#[derive(Default)]
pub(crate) struct Health {
    pub engine: EngineId,
    /// A panic leaves this too high.
    entered: usize,
    error: Option<Error>,
}

/// Which engine has entered the user's code, and how deeply. `mem::swap` can put another's context in its place.
type Entry = (EngineId, usize);

impl Health {
    /// Whether a call from outside any computation may go ahead.
    pub fn check(&self) -> Result<()> {
        if self.entered == 0 && self.error.is_none() { Ok(()) } else { Err(Error::Poisoned) }
    }

    /// Records an error of the running computation.
    #[cold]
    pub fn fail(&mut self, error: Error) -> Error {
        *self.error.get_or_insert(error)
    }

    /// Comes before the user's code. [`Health::leave`] takes what it returns.
    #[inline]
    pub fn enter(&mut self) -> Result<Entry> {
        self.entered += 1;
        self.error.map_or(Ok((self.engine, self.entered)), Err)
    }

    /// Passes `result` on, unless the code has swallowed an error, caught a panic or traded contexts.
    #[inline]
    pub fn leave<T>(&mut self, entry: Entry, result: Result<T>) -> Result<T> {
        match result {
            Ok(value) if (self.engine, self.entered) == entry && self.error.is_none() => {
                self.entered -= 1;
                Ok(value)
            }
            Ok(_) => Err(self.fail(Error::Poisoned)),
            Err(error) => Err(self.fail(error)),
        }
    }
}
