//! How far a derivation tree has got, counted so that padding earns nothing.
//!
//! A step counts only if the root's inputs call for it. A rule that leaves an input of a premise free
//! would let its author call for any amount of work, so each premise from there on counts as one step.

use super::fill::Problems;
use super::goal::{Answer, Answers, Goal};
use super::tree::Tree;
use super::trees::Trees;
use super::{Item, Items, Outcome, Parsed, Parser, RuleNames, disagreement};
use crate::big_step::{Language, Phrase};
use crate::inference::{Calculus, Components, Judgment, Requirement, Rule, requirements};
use crate::term::{Summarize, meter};

impl<L: Language + Calculus<Phrase = Phrase<L>>> Answers for Trees<L> {
    fn answer(
        &mut self,
        parser: &mut Parser<'_, Phrase<L>>,
        names: &RuleNames,
        item: &Item,
        _: &Goal<L>,
    ) -> Parsed<(Outcome, Answer<L>)> {
        self.answers = Some(Vec::new());
        let (outcome, _) = self.derive(parser, names, item, None)?;
        let answer = self.answers.as_mut().and_then(Vec::pop).ok_or_else(|| disagreement(item.head))?;
        Ok((outcome, answer))
    }
}

/// What a premise is to its conclusion.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The rule asks for it, with these inputs.
    Asked,
    /// The same, but given a free choice of inputs.
    Chosen,
    /// The rule does not ask for it, or only on the word of an earlier premise that is not right.
    Unfounded,
}

/// Tells whether a property holds of no step in a range.
struct Tally(Vec<usize>);

impl Tally {
    fn new(holds: impl Iterator<Item = bool>) -> Tally {
        let sums = holds.scan(0, |sum, holds| {
            *sum += usize::from(holds);
            Some(*sum)
        });
        Tally([0].into_iter().chain(sums).collect())
    }

    fn is_clear(&self, from: usize, to: usize) -> bool {
        self.0[from] == self.0[to]
    }
}

pub(super) fn measure<C: Calculus>(tree: &Tree<C>, problems: &Problems<C>) -> Answer<C> {
    let has_problem = |step| problems.binary_search_by_key(&step, |(step, _)| *step).is_ok();
    let faults = Tally::new((0..tree.steps.len()).map(has_problem));
    let blanks = Tally::new(tree.steps.iter().map(|step| step.has_blank()));
    let blank = tree.steps.iter().find(|step| step.has_blank()).map(|step| step.rule_span);
    let conclusion = tree.steps[0].judgment.clone();
    let mut answer = Answer { conclusion, right: 0, right_in_full: 0, steps: 0, blank, miss: None };
    let mut pending = vec![(0, Role::Asked)];
    while let Some((step, role)) = pending.pop() {
        let end = tree.steps[step].end as usize;
        if role == Role::Unfounded {
            answer.steps += end - step;
            continue;
        }
        let end = if role == Role::Chosen { end } else { step + 1 };
        answer.steps += 1;
        answer.right += usize::from(faults.is_clear(step, end));
        answer.right_in_full += usize::from(faults.is_clear(step, end) && blanks.is_clear(step, end));
        if role == Role::Asked {
            // Filling has paid for this work already.
            pending.extend(meter::unmetered(|| roles(tree, step, &faults)));
        }
    }
    answer
}

/// The premises of `step`, each with its role.
fn roles<C: Calculus>(tree: &Tree<C>, step: usize, faults: &Tally) -> Vec<(usize, Role)> {
    let mut roles: Vec<_> = tree.premises(step).map(|premise| (premise, Role::Unfounded)).collect();
    let Some(rule) = tree.steps[step].rule.filter(|rule| roles.len() <= rule.sheet().premises.len()) else {
        return roles;
    };
    // The premises so far, with the results of those that are not right unknown.
    let mut trusted = Vec::<C::Judgment>::new();
    for (index, (premise, role)) in roles.iter_mut().enumerate() {
        let draft = &tree.steps[*premise];
        let judgments: Vec<_> = trusted.iter().chain([&draft.judgment]).collect();
        let required = requirements::<C>(&tree.steps[step].judgment, rule, &judgments);
        *role = role_in(&required, index, &draft.judgment);
        let is_right = *role != Role::Unfounded && faults.is_clear(*premise, draft.end as usize);
        trusted.push(if is_right { draft.judgment.clone() } else { draft.judgment.as_goal() });
    }
    roles
}

fn role_in<C: Calculus>(required: &[Requirement<C>], index: usize, premise: &C::Judgment) -> Role {
    let (mut is_asked, mut is_chosen) = (false, false);
    for requirement in required {
        match requirement {
            Requirement::Failed(_) if !is_asked => return Role::Unfounded,
            Requirement::Premise(own, _) if *own > index => break,
            Requirement::Premise(own, form) if *own == index => {
                if *form != premise.form() {
                    return Role::Unfounded;
                }
                is_asked = true;
            }
            Requirement::Equal(place, input)
                if place.premise == Some(index)
                    && place.component < premise.form().inputs
                    && (input.summary().has_unknown() || *input != premise.get(place.component)) =>
            {
                return Role::Unfounded;
            }
            Requirement::Choice(place) => is_chosen |= place.premise.is_some(),
            _ => {}
        }
    }
    match (is_asked, is_chosen) {
        (false, _) => Role::Unfounded,
        (true, true) => Role::Chosen,
        (true, false) => Role::Asked,
    }
}
