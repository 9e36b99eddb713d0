//! Which rules could conclude a judgment: going by its inputs alone, and then by a search above each.

use crate::inference::{Calculus, Components, Fault, Judgment, Outlook, Rule, failures, outlook};
use crate::notation::{Span, is_certain};
use crate::term::Summarize;

/// The steps that a report may try, to see where one rule leads.
const MOST_EFFORT: usize = 1_500;
pub(crate) const LEAST_EFFORT: usize = 16;
/// Past this offset the effort falls off, so that a large file of holes is not slow to check.
const FULL_EFFORT_BYTES: usize = 16 << 10;

/// The effort for the step whose rule is named at `span`.
pub(crate) fn effort_at(span: Span) -> usize {
    (MOST_EFFORT * FULL_EFFORT_BYTES / span.range().start.max(FULL_EFFORT_BYTES)).max(LEAST_EFFORT)
}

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

/// The applicable rules that are not known to fail further up, or in the results that `goal` has.
pub(crate) fn promising_rules<C: Calculus>(goal: &C::Judgment, effort: usize) -> Vec<(C::Rule, Outlook)> {
    let outlooks =
        applicable_rules::<C>(goal).into_iter().map(|rule| (rule, outlook::<C>(goal, Some(rule), effort)));
    outlooks.filter(|(_, outlook)| outlook.obstacle().is_none()).collect()
}
