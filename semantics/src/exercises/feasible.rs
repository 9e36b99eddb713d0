//! Whether an exercise can be answered at all.

use crate::inference::{Calculus, outlook};
use crate::notation::Goal;
use crate::report::LEAST_EFFORT;

/// The steps that are tried for one goal.
const EFFORT: usize = 4_000;
/// After so many goals the effort falls off, so that a huge sheet is not slow to check.
const FULL_EFFORT_GOALS: usize = 64;

/// Why `goal` has no derivation, if that is certain. It comes after `earlier` others on its sheet.
pub(crate) fn obstacle<C: Calculus>(goal: &Goal<C>, earlier: usize) -> Option<String> {
    let effort = (EFFORT * FULL_EFFORT_GOALS / earlier.max(FULL_EFFORT_GOALS)).max(LEAST_EFFORT);
    let outlook = match goal.is_starred {
        true => C::run_outlook(&goal.judgment, effort),
        false => outlook::<C>(&goal.judgment, None, effort),
    };
    outlook.obstacle().map(str::to_owned)
}
