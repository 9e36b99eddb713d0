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
const MOST_BYTES: u32 = 32 << 10;

/// An order that mends a step.
pub(super) struct Reordering {
    /// The numbers of the written premises, in the order in which they must come.
    pub(super) order: Vec<usize>,
    /// Where the steps start that have a problem in that order too.
    pub(super) still_wrong: Vec<u32>,
}

/// The order in which `step` and its premises have no fault, and no step above them has one that is not
/// among the `faulty`. Blanks are filled from the premises before them, so each order is read and filled anew.
pub(super) fn reordering<C: Calculus>(
    tree: &Tree<C>,
    step: usize,
    faulty: &[usize],
    parser: &mut Parser<'_, C::Phrase>,
) -> Option<Reordering> {
    let (root, count) = (&tree.steps[step], tree.premises(step).take(5).count());
    if count < 2 || count != root.rule?.sheet().premises.len() {
        return None;
    }
    // A judgment that is one blank can be read only as a premise.
    let is_readable = |&it: &usize| !tree.steps[it].is_formless && tree.steps[it].end >= root.end;
    let first = (step.saturating_sub(MOST_STEPS)..=step).rfind(is_readable)?;
    let (start, end) = (tree.steps[first].start, tree.steps[first].end as usize);
    if end - first > MOST_STEPS || tree.steps[end - 1].rule_span.end - start > MOST_BYTES {
        return None;
    }
    let (names, resume) = (RuleNames::new(C::Judgment::FORMS), parser.since(0).end);
    let attempt = |order: Vec<usize>| {
        parser.jump(start);
        let mut trial = reordered(Tree::<C>::read(parser, &names).ok()?, step - first, &order);
        let (own, form) = (&mut trial.steps[0], root.judgment.form());
        own.reform(form, parser.slice(root.rule_span));
        own.rule = root.rule;
        own.judgment = C::Judgment::partial(form, |slot| {
            (slot < form.inputs || !own.is_blank(slot) || form.arrow == ":").then(|| root.judgment.get(slot))
        });
        let problems = fill_tree(&mut trial, parser).ok()?;
        let own_steps: Vec<_> = [0].into_iter().chain(trial.premises(0)).collect();
        let is_old = |step: usize| {
            !own_steps.contains(&step)
                && faulty.iter().any(|&it| tree.steps[it].start == trial.steps[step].start)
        };
        // Any rule passes where the subject is unknown, and a hole with a blank subject fits anywhere.
        let shows_something = |&step: &usize| {
            let draft = &trial.steps[step];
            let subject = draft.judgment.form().subject();
            let is_bare_hole = draft.rule.is_none() && draft.is_blank(subject);
            !is_bare_hole && !draft.judgment.get(subject).summary().is_unknown()
        };
        let is_mended =
            faulty_steps(&trial, &problems, parser).all(is_old) && own_steps.iter().all(shows_something);
        let still_wrong = problems.iter().map(|(step, _)| trial.steps[*step].start).collect();
        is_mended.then_some(Reordering { order, still_wrong })
    };
    let found = unmetered(|| orders(count).into_iter().skip(1).find_map(attempt));
    parser.jump(resume);
    found
}

/// The steps whose problem is a fault, and no gap.
pub(super) fn faulty_steps<C: Calculus>(
    tree: &Tree<C>,
    problems: &Problems<C>,
    parser: &Parser<'_, C::Phrase>,
) -> impl Iterator<Item = usize> {
    let is_fault = |(step, problem): &&(usize, Problem<C>)| match problem {
        Problem::NoRule => parser.slice(tree.steps[*step].rule_span) != "?",
        _ => matches!(problem, Problem::Fault(_)),
    };
    problems.iter().filter(is_fault).map(|(step, _)| *step)
}

/// The derivation of the step `root`, with its premises in this order.
fn reordered<C: Calculus>(tree: Tree<C>, root: usize, order: &[usize]) -> Tree<C> {
    let blocks: Vec<Range<usize>> =
        tree.premises(root).map(|first| first..tree.steps[first].end as usize).collect();
    let mut old: Vec<_> = tree.steps.into_iter().map(Some).collect();
    let numbers =
        std::iter::once(root).chain(order.iter().filter_map(|&it| blocks.get(it)).cloned().flatten());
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
