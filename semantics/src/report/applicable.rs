//! Which rules could conclude a judgment, going by its inputs alone.

use crate::inference::failures;
use crate::inference::{Calculus, Components, Fault, Judgment, Rule};
use crate::notation::is_certain;
use crate::term::Summarize;

pub(super) fn subject_is_unknown<C: Calculus>(conclusion: &C::Judgment) -> bool {
    conclusion.get(conclusion.form().subject()).summary().is_unknown()
}

/// What stops `rule`.
pub(super) fn obstacle<C: Calculus>(conclusion: &C::Judgment, rule: C::Rule) -> Option<Fault<C>> {
    let goal = conclusion.as_goal();
    failures::<C>(&goal, rule).find(|fault| is_certain(fault, &goal))
}

pub(crate) fn applicable_rules<C: Calculus>(conclusion: &C::Judgment) -> Vec<C::Rule> {
    let applies =
        |&rule: &_| !subject_is_unknown::<C>(conclusion) && obstacle::<C>(conclusion, rule).is_none();
    C::Rule::all(conclusion.form()).filter(applies).collect()
}
