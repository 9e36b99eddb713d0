//! Builds the derivation that some free choices determine. The result is not trusted.

use super::failures;
use super::{Calculus, Components, Derivation, Fault, Judgment, Requirement, Rule, requirements};
use crate::term::deep;
use smallvec::SmallVec;
use thiserror::Error;

/// Answers what the rules leave open, in the order in which a file would list the steps.
pub trait Decisions<C: Calculus> {
    /// The rule for `goal`. It is asked for only if the inputs admit several.
    fn rule(&mut self, goal: &C::Judgment, applicable: &[C::Rule]) -> Option<C::Rule>;

    /// The result that the rule for `goal` leaves open.
    fn result(&mut self, goal: &C::Judgment) -> Option<C::Phrase>;

    /// The input at `slot` of the next premise, which its rule leaves open.
    fn input(&mut self, premise: &C::Judgment, slot: usize) -> Option<C::Phrase>;
}

/// Why some choices give no derivation.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum NoDerivation<C: Calculus> {
    /// The rule that comes closest fails.
    #[error("for `{}`, {}", .0.sheet().name, .1)]
    Stuck(C::Rule, Fault<C>),
    /// The choices have run out, or the next one is of the wrong kind.
    #[error("the choices do not fit the program")]
    Choice,
    /// The derivation would have more steps than are allowed.
    #[error("the derivation has too many steps")]
    TooLong,
}

impl<C: Calculus> Derivation<C> {
    /// The derivation from the inputs of `goal`, whose results are ignored, that makes these decisions.
    /// Each of its steps is taken from `allowance`.
    pub fn deciding(
        goal: &C::Judgment,
        decisions: &mut impl Decisions<C>,
        allowance: &mut usize,
    ) -> Result<Self, NoDerivation<C>> {
        *allowance = allowance.checked_sub(1).ok_or(NoDerivation::TooLong)?;
        let mut conclusion = goal.clone();
        let rules = applicable::<C>(goal).map_err(|(rule, fault)| NoDerivation::Stuck(rule, fault))?;
        let rule = if let [only] = rules[..] {
            only
        } else {
            decisions.rule(goal, &rules).ok_or(NoDerivation::Choice)?
        };
        if let Some(slot) = C::chosen_result(rule) {
            conclusion.set(slot, decisions.result(goal).ok_or(NoDerivation::Choice)?);
        }
        let mut premises: Vec<Self> = Vec::with_capacity(rule.sheet().premises.len());
        loop {
            let done: SmallVec<[_; 4]> = premises.iter().map(|premise| &premise.conclusion).collect();
            let (mut next, count) = (None, premises.len());
            for requirement in requirements::<C>(&conclusion, rule, &done) {
                match (requirement, &mut next) {
                    (Requirement::Failed(fault), _) => return Err(NoDerivation::Stuck(rule, *fault)),
                    (Requirement::Premise(index, form), _) if index == count => {
                        next = Some(C::Judgment::unknown(form))
                    }
                    (Requirement::Equal(place, phrase), Some(next)) => next.set(place.component, phrase),
                    (Requirement::Equal(place, phrase), None) if place.premise.is_none() => {
                        conclusion.set(place.component, phrase)
                    }
                    (Requirement::Choice(place), Some(next)) => {
                        let input = decisions.input(next, place.component).ok_or(NoDerivation::Choice)?;
                        next.set(place.component, input);
                    }
                    _ => {}
                }
            }
            drop(done);
            match next {
                Some(next) => premises.push(deep(|| Self::deciding(&next, decisions, allowance))?),
                None => break,
            }
        }
        Ok(Derivation::new(conclusion, rule, premises))
    }

    /// What stops every rule from applying to the inputs of `goal`, if something does.
    pub fn obstacle(goal: &C::Judgment) -> Option<NoDerivation<C>> {
        applicable::<C>(goal).err().map(|(rule, fault)| NoDerivation::Stuck(rule, fault))
    }
}

type Obstacle<C> = (<C as Calculus>::Rule, Fault<C>);

/// The rules that the inputs of `goal` admit, or else what stops the one that comes closest.
fn applicable<C: Calculus>(goal: &C::Judgment) -> Result<SmallVec<[C::Rule; 2]>, Obstacle<C>> {
    let (inputs, mut rules, mut closest) = (goal.as_goal(), SmallVec::new(), None);
    for rule in C::Rule::all(goal.form()) {
        match failures::<C>(&inputs, rule).next() {
            None => rules.push(rule),
            Some(fault) if matches!(closest, None | Some((_, Fault::OtherSubject(_)))) => {
                closest = Some((rule, fault))
            }
            Some(_) => {}
        }
    }
    closest.filter(|_| rules.is_empty()).map_or(Ok(rules), Err)
}
