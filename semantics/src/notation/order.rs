//! Premises that are right, but in another order than their rule's.

use super::fill::{Problems, fill_tree};
use super::tree::Tree;
use super::{Parser, RuleNames};
use crate::inference::{Calculus, Components, Judgment, Rule};
use crate::report::Problem;
use crate::term::Summarize;
use crate::term::meter::unmetered;
use std::ops::Range;

/// No larger derivation is read again for each order.
const MOST_STEPS: usize = 400;
const MOST_BYTES: usize = 32 << 10;

/// An order that mends a step.
pub(super) struct Reordering {
    /// The numbers of the written premises, in the order in which they must come.
    pub(super) order: Vec<usize>,
    /// Where the steps start that have a problem in that order too.
    pub(super) still_wrong: Vec<u32>,
}

/// The order in which neither `step` nor one of its premises has a fault. Blanks are filled from the premises
/// before them, so each order is read and filled anew.
pub(super) fn reordering<C: Calculus>(
    tree: &Tree<C>,
    step: usize,
    parser: &mut Parser<'_, C::Phrase>,
) -> Option<Reordering> {
    let (root, count) = (&tree.steps[step], tree.premises(step).take(5).count());
    let bytes = tree.steps[root.end as usize - 1].rule_span.range().end - root.start as usize;
    let is_small = root.end as usize - step <= MOST_STEPS && bytes <= MOST_BYTES;
    if count < 2 || count != root.rule?.sheet().premises.len() || !is_small {
        return None;
    }
    let (names, resume) = (RuleNames::new(C::Judgment::FORMS), parser.since(0).end);
    let attempt = |order: Vec<usize>| {
        parser.jump(root.start);
        let mut trial = reordered(Tree::<C>::read(parser, &names).ok()?, &order);
        let (own, form) = (&mut trial.steps[0], root.judgment.form());
        own.rule = root.rule;
        own.judgment = C::Judgment::partial(form, |slot| {
            (slot < form.inputs || !own.is_blank(slot) || form.arrow == ":").then(|| root.judgment.get(slot))
        });
        let problems = fill_tree(&mut trial, parser).ok()?;
        let still_wrong = problems.iter().map(|(step, _)| trial.steps[*step].start).collect();
        is_mended(&trial, &problems, parser).then_some(Reordering { order, still_wrong })
    };
    let found = unmetered(|| orders(count).into_iter().skip(1).find_map(attempt));
    parser.jump(resume);
    found
}

/// A premise whose subject is unknown shows nothing: any rule passes there.
fn is_mended<C: Calculus>(tree: &Tree<C>, problems: &Problems<C>, parser: &Parser<'_, C::Phrase>) -> bool {
    let is_sound = |step: usize| {
        let draft = &tree.steps[step];
        let is_fault = |(own, problem): &(usize, Problem<C>)| {
            let is_misnamed = matches!(problem, Problem::NoRule) && parser.slice(draft.rule_span) != "?";
            *own == step && (is_misnamed || matches!(problem, Problem::Fault(_)))
        };
        let subject = draft.judgment.get(draft.judgment.form().subject());
        !subject.summary().is_unknown() && !problems.iter().any(is_fault)
    };
    is_sound(0) && tree.premises(0).all(is_sound)
}

fn reordered<C: Calculus>(tree: Tree<C>, order: &[usize]) -> Tree<C> {
    let blocks: Vec<Range<usize>> =
        tree.premises(0).map(|first| first..tree.steps[first].end as usize).collect();
    let mut old: Vec<_> = tree.steps.into_iter().map(Some).collect();
    let numbers = std::iter::once(0).chain(order.iter().filter_map(|&it| blocks.get(it)).cloned().flatten());
    let moved = |(new, number): (usize, usize)| {
        let mut step = old[number].take()?;
        step.end = step.end - number as u32 + new as u32;
        Some(step)
    };
    Tree { steps: numbers.enumerate().filter_map(moved).collect() }
}

/// Every order of `count` things, starting with the one that moves none.
fn orders(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, last| {
        let inserted = |order: &Vec<usize>, at: usize| [&order[..at], &[last], &order[at..]].concat();
        shorter.iter().flat_map(|order| (0..=last).rev().map(move |at| inserted(order, at))).collect()
    })
}
