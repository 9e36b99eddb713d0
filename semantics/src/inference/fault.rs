//! Why a step is wrong, as data.

use super::{Calculus, Rule};
use crate::report::set_against;
use thiserror::Error;

/// One component of a step's conclusion or of one of its premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The premise, counted from 0, or `None` for the conclusion.
    pub premise: Option<usize>,
    /// The component, counted from 0 in the order of the judgment's fields.
    pub component: usize,
}

impl Place {
    pub(crate) const fn conclusion(component: usize) -> Place {
        Place { premise: None, component }
    }

    pub(crate) const fn premise(premise: usize, component: usize) -> Place {
        Place { premise: Some(premise), component }
    }
}

/// The first thing that is wrong with a step.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Fault<C: Calculus> {
    /// A component is open, or outside the grammar of its place.
    #[error("component {} of the conclusion is not a closed phrase of its sort", .0.component)]
    Malformed(Place),
    /// The rule concludes another form of judgment.
    #[error("the rule belongs to another judgment")]
    ForeignRule,
    /// The rule is about another form of expression or trace than this one.
    #[error("the rule does not apply to {0:?}")]
    OtherSubject(C::Phrase),
    /// An operand is not of the form that the rule needs.
    #[error("the rule needs {expected}, and found {found:?}")]
    Shape {
        /// The component that contains `found`.
        place: Place,
        /// What the rule needs.
        expected: &'static str,
        /// What stands there.
        found: C::Phrase,
    },
    /// There are too many premises, or too few.
    #[error("the rule has {expected} premises, and the step has {found}")]
    PremiseCount {
        /// How many the rule has.
        expected: usize,
        /// How many the step has.
        found: usize,
    },
    /// A premise is another form of judgment than the rule calls for.
    #[error("premise {premise} must be {}", .expected.with_article())]
    PremiseForm {
        /// The premise, counted from 0.
        premise: usize,
        /// The form that the rule calls for.
        expected: &'static super::JudgmentForm,
    },
    /// A component is not what the rule makes it.
    #[error("expected {}", set_against(expected.clone(), ", and found ", found.clone()))]
    Mismatch {
        /// The component.
        place: Place,
        /// What the rule makes it.
        expected: C::Phrase,
        /// What stands there.
        found: C::Phrase,
    },
    /// A side condition fails.
    #[error(transparent)]
    Condition(C::Condition),
}

/// A faulty step of a derivation.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("step {step}, by `{}`: {fault}", .rule.sheet().name)]
#[non_exhaustive]
pub struct Invalid<C: Calculus> {
    /// The step, counted from 0 in the order in which a file lists them.
    pub step: usize,
    /// The rule that the step names.
    pub rule: C::Rule,
    /// What is wrong.
    pub fault: Fault<C>,
}
