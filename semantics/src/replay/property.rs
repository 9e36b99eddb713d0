//! What a property is made of.

use super::{Mutant, Observation};
use crate::CalculusName;
use quickcheck::Arbitrary;
use std::fmt::Debug;
use thiserror::Error;

/// Why a property did not come to its end.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Halt {
    /// The case does not meet a hypothesis, so it says nothing.
    #[error("the case does not meet the hypotheses")]
    Unmet,
    /// The case meets the hypotheses and not the conclusion.
    #[error("{0}")]
    Fails(String),
}

/// The outcome of a property, or of one of its parts.
pub type Attempt<T = ()> = Result<T, Halt>;

/// A hypothesis.
pub fn assume(holds: bool) -> Attempt {
    if holds { Ok(()) } else { Err(Halt::Unmet) }
}

/// A conclusion, with what to say if it is false.
pub fn ensure(holds: bool, otherwise: impl FnOnce() -> String) -> Attempt {
    if holds { Ok(()) } else { Err(Halt::Fails(otherwise())) }
}

/// What the property of an [`Obligation::outside`](super::Obligation::outside) is told, and what it tells.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Probe {
    /// What is to be broken.
    pub mutant: Option<&'static Mutant>,
    /// The program got stuck, or ran out of fuel.
    pub stalled: bool,
    /// A change was propagated.
    pub propagated: bool,
    /// That re-evaluated a read.
    pub reevaluated: bool,
    /// That had a memo hit.
    pub hit: bool,
}

/// The `Case` of some calculus. Only this crate can implement it.
pub trait Sample: Arbitrary + Debug {
    /// Draws the case's random derivations, and keeps them.
    type Trial;

    /// The calculus.
    const CALCULUS: CalculusName;

    /// A trial that has drawn nothing yet. Two trials of one case draw the same.
    fn trial(&self) -> Self::Trial {
        self.trial_under(None)
    }

    /// [`Sample::trial`], under the rules of `mutant` if it is of this calculus.
    fn trial_under(&self, mutant: Option<&Mutant>) -> Self::Trial;

    /// The case as a file, with the derivations that `trial` has drawn.
    fn to_file(&self, trial: &Self::Trial) -> String;

    /// Adds what `trial` has drawn to the statistics.
    #[doc(hidden)]
    fn observe(trial: &Self::Trial, observation: &mut Observation);
}
