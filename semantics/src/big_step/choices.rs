//! Builds the derivation that a list of free choices determines. The result is not trusted.

use super::{Language, Phrase, Store};
use crate::inference::{Calculus, Components, Derivation, Fault, Judgment, Requirement, Rule, requirements};
use crate::term::{Location, Sort, deep};
use smallvec::SmallVec;
use thiserror::Error;

/// One of the decisions that the rules leave open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice<L: Language> {
    /// The next `mod` takes this location.
    Allocate(Location),
    /// The next `memo` misses.
    Miss,
    /// The next `memo` hits. The choices of the earlier evaluation follow, then those of its propagation.
    Hit {
        /// The earlier store.
        store: Store<L>,
        /// The earlier target, if the body is a changeable expression of AML.
        target: Option<Location>,
    },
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

impl<L: Language + Calculus<Phrase = Phrase<L>>> Derivation<L> {
    /// The derivation from the inputs of `goal`, whose results are ignored, that makes these choices.
    /// Each of its steps is taken from `allowance`.
    pub fn following(
        goal: &L::Judgment,
        choices: &mut impl Iterator<Item = Choice<L>>,
        allowance: &mut usize,
    ) -> Result<Self, NoDerivation<L>> {
        *allowance = allowance.checked_sub(1).ok_or(NoDerivation::TooLong)?;
        let mut conclusion = goal.clone();
        let mut rules = applicable::<L>(goal).map_err(|(rule, fault)| NoDerivation::Stuck(rule, fault))?;
        let mut earlier = None;
        if rules.len() > 1 {
            earlier = match choices.next() {
                Some(Choice::Miss) => None,
                Some(Choice::Hit { store, target }) => Some((store, target)),
                _ => return Err(NoDerivation::Choice),
            };
            rules.retain(|rule| rule.sheet().premises.len() == 1 + usize::from(earlier.is_some()));
        }
        let rule = rules[0];
        if let Some(slot) = L::chosen_result(rule) {
            let Some(Choice::Allocate(location)) = choices.next() else { return Err(NoDerivation::Choice) };
            conclusion.set(slot, location.into());
        }
        let mut premises: Vec<Self> = Vec::with_capacity(rule.sheet().premises.len());
        loop {
            let done: SmallVec<[_; 4]> = premises.iter().map(|premise| &premise.conclusion).collect();
            let (mut next, count) = (None, premises.len());
            for requirement in requirements::<L>(&conclusion, rule, &done) {
                match (requirement, &mut next) {
                    (Requirement::Failed(fault), _) => return Err(NoDerivation::Stuck(rule, *fault)),
                    (Requirement::Premise(index, form), _) if index == count => {
                        next = Some(L::Judgment::unknown(form))
                    }
                    (Requirement::Equal(place, phrase), Some(next)) => next.set(place.component, phrase),
                    (Requirement::Equal(place, phrase), None) if place.premise.is_none() => {
                        conclusion.set(place.component, phrase)
                    }
                    (Requirement::Choice(place), Some(next)) => {
                        let (store, target) = earlier.clone().ok_or(NoDerivation::Choice)?;
                        let is_store = next.form().slots[place.component].sort == Sort::Store;
                        next.set(
                            place.component,
                            if is_store { store.into() } else { target.ok_or(NoDerivation::Choice)?.into() },
                        );
                    }
                    _ => {}
                }
            }
            drop(done);
            match next {
                Some(next) => premises.push(deep(|| Self::following(&next, choices, allowance))?),
                None => break,
            }
        }
        Ok(Derivation::new(conclusion, rule, premises))
    }

    /// What stops every rule from applying to the inputs of `goal`, if something does.
    pub fn obstacle(goal: &L::Judgment) -> Option<NoDerivation<L>> {
        applicable::<L>(goal).err().map(|(rule, fault)| NoDerivation::Stuck(rule, fault))
    }
}

type Obstacle<C> = (<C as Calculus>::Rule, Fault<C>);

/// The rules that the inputs of `goal` admit, or else what stops the one that comes closest.
fn applicable<C: Calculus>(goal: &C::Judgment) -> Result<SmallVec<[C::Rule; 2]>, Obstacle<C>> {
    let (form, mut rules, mut closest) = (goal.form(), SmallVec::new(), None);
    let mut inputs = C::Judgment::unknown(form);
    (0..form.inputs).for_each(|slot| inputs.set(slot, goal.get(slot)));
    for rule in (0..form.rules.len()).map(|index| C::Rule::of(form, index)) {
        let failure =
            |requirement| if let Requirement::<C>::Failed(fault) = requirement { Some(*fault) } else { None };
        match requirements::<C>(&inputs, rule, &[]).into_iter().find_map(failure) {
            None => rules.push(rule),
            Some(fault) if matches!(closest, None | Some((_, Fault::OtherSubject(_)))) => {
                closest = Some((rule, fault))
            }
            Some(_) => {}
        }
    }
    closest.filter(|_| rules.is_empty()).map_or(Ok(rules), Err)
}
