//! From the rules and the types that inference has found, to a derivation.

use super::{Solver, TYPE, Unknown};
use crate::big_step::{Language, Phrase};
use crate::inference::next_goal;
use crate::inference::{Calculus, Components, Derivation};
use crate::term::deep;

/// A typing derivation without its contexts and its subjects, which the rules determine.
pub(crate) struct Sketch<C: Calculus> {
    pub(crate) rule: C::Rule,
    pub(crate) result: Unknown,
    pub(crate) premises: Vec<Sketch<C>>,
}

impl<L: Language + Calculus<Phrase = Phrase<L>>> Sketch<L> {
    pub(crate) fn new(rule: impl Into<L::Rule>, result: Unknown, premises: Vec<Self>) -> Self {
        Sketch { rule: rule.into(), result, premises }
    }

    /// The derivation from the context and the subject of `goal`, once `solver` has finished. It is not checked.
    pub(crate) fn derive(&self, mut goal: L::Judgment, solver: &mut Solver) -> Option<Derivation<L>> {
        goal.set(TYPE, solver.resolve(self.result)?.into());
        let mut premises = Vec::<Derivation<L>>::new();
        for sketch in &self.premises {
            let earlier: Vec<_> = premises.iter().map(|it| &it.conclusion).collect();
            let next = next_goal::<L>(&goal, self.rule, &earlier)?;
            premises.push(deep(|| sketch.derive(next, solver))?);
        }
        Some(Derivation::new(goal, self.rule, premises))
    }
}

impl<C: Calculus> Drop for Sketch<C> {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}
