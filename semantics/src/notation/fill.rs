//! Filling blanks: inputs flow down from a conclusion, and results flow up from its premises.
//!
//! A blank gets what the rule's requirements say it must equal. One that cannot be filled, because
//! of a hole or a fault, stays unknown, and nothing that depends on it is reported.

use super::draft::DraftStep;
use super::tree::Tree;
use super::{Notation, Parsed, Parser};
use crate::inference::{Calculus, Fault, Judgment, JudgmentForm, Place, Requirement, Rule, requirements};
use crate::report::{Explain, Problem, difference};
use crate::term::Summarize;
use smallvec::SmallVec;

/// The problems found, each with the number of its step.
pub(super) type Problems<C> = Vec<(usize, Problem<C>)>;

/// Fills the blanks of a big-step derivation, and finds what is wrong or missing in it.
pub(super) fn fill_tree<C: Calculus>(
    tree: &mut Tree<C>,
    parser: &Parser<'_, C::Phrase>,
) -> Parsed<Problems<C>> {
    let mut problems = Problems::new();
    let root = &tree.steps[0];
    if let Some(slot) = (0..root.judgment.form().inputs).find(|&slot| root.is_blank(slot)) {
        problems.push((0, Problem::BlankInput(slot)));
    }
    // Each entry is a step, and how many of its premises are done, and the next of them.
    let mut path = vec![(0u32, 0u32, 1u32)];
    while let Some(top) = path.last_mut() {
        let (step, done, next) = (top.0 as usize, top.1 as usize, top.2 as usize);
        if done == 0 {
            let draft = &mut tree.steps[step];
            draft.choose_twin(parser.slice(draft.rule_span));
            infer_choice(tree, step);
        }
        let changed = if next < tree.steps[step].end as usize {
            *top = (top.0, top.1 + 1, tree.steps[next].end);
            path.push((next as u32, 0, next as u32 + 1));
            fill_inputs(tree, step, done, next, parser);
            next
        } else {
            path.pop();
            let premises: SmallVec<[usize; 4]> = tree.premises(step).collect();
            let (before, after) = tree.steps.split_at_mut(step + 1);
            let premises: SmallVec<[_; 4]> =
                premises.iter().map(|premise| &after[premise - step - 1]).collect();
            let draft = &mut before[step];
            // A gap or a fault below has left its judgment open, so any judgment's rule may be right.
            let is_rule = |form: &&JudgmentForm| {
                form.rules.iter().any(|it| it.is_called(parser.slice(draft.rule_span)))
            };
            if !(draft.awaits_form && C::Judgment::FORMS.iter().any(is_rule)) {
                problems.extend(settle(draft, &premises).map(|problem| (step, problem)));
            }
            step
        };
        parser.check_step_limits(&tree.steps[changed])?;
    }
    problems.sort_by_key(|&(step, _)| step);
    Ok(problems)
}

/// Where the rule leaves a result free and it is blank, looks for it elsewhere in the step.
fn infer_choice<C: Calculus>(tree: &mut Tree<C>, step: usize) {
    let draft = &tree.steps[step];
    let Some(rule) = draft.rule else { return };
    let Some(slot) = C::chosen_result(rule).filter(|&slot| draft.is_blank(slot)) else { return };
    // A rule that does not apply chooses nothing, and a guess could put the blame on a later step.
    let is_choice = |required: &_| matches!(required, Requirement::<C>::Choice(_));
    if !requirements::<C>(&draft.judgment, rule, &[]).iter().any(is_choice) {
        return;
    }
    let premise = tree.premises(step).take(1).flat_map(|premise| tree.steps[premise].judgment.components());
    let (conclusion, premise) = (Vec::from_iter(draft.judgment.components()), Vec::from_iter(premise));
    if let Some(choice) = C::Phrase::implied_choice(&conclusion, &premise) {
        tree.steps[step].fill(slot, &choice);
    }
}

/// Fills the inputs of step `premise`, which comes after `done` other premises of `step`.
fn fill_inputs<C: Calculus>(
    tree: &mut Tree<C>,
    step: usize,
    done: usize,
    premise: usize,
    parser: &Parser<'_, C::Phrase>,
) {
    // Two typing judgments may be written alike.
    let draft = &tree.steps[premise];
    let is_open = draft.has_blank_input() || draft.judgment.form().arrow == ":";
    let Some(rule) = tree.steps[step].rule.filter(|_| is_open) else { return };
    // With a premise missing or added, nothing says which of the others is which.
    let wanted = rule.sheet().premises.len();
    if tree.premises(step).take(wanted + 1).count() != wanted {
        return;
    }
    let given = |count: usize| {
        let premises: SmallVec<[_; 4]> =
            tree.premises(step).take(count).map(|p| &tree.steps[p].judgment).collect();
        requirements::<C>(&tree.steps[step].judgment, rule, &premises)
    };
    let mut required = given(done);
    // A rule may take a choice from what is written in this very premise.
    if !required.iter().any(|it| matches!(it, Requirement::Premise(index, _) if *index == done)) {
        required = given(done + 1);
    }
    let draft = &mut tree.steps[premise];
    for requirement in &required {
        match requirement {
            Requirement::Premise(index, form) if *index == done => {
                draft.reform(form, parser.slice(draft.rule_span));
                let own = draft.judgment.form();
                if own != *form && own.slots[..own.inputs] != form.slots[..form.inputs] {
                    return;
                }
            }
            Requirement::Equal(place, phrase) if place.premise == Some(done) => {
                draft.fill(place.component, phrase)
            }
            _ => {}
        }
    }
}

/// Fills the results of a step whose premises are done, and gives its first problem.
pub(crate) fn settle<C: Calculus>(step: &mut DraftStep<C>, premises: &[&DraftStep<C>]) -> Option<Problem<C>> {
    let Some(rule) = step.rule else { return Some(Problem::NoRule) };
    let (expected, found) = (rule.sheet().premises.len(), premises.len());
    let premises = if expected == found { premises } else { &[] };
    let judgments: SmallVec<[_; 4]> = premises.iter().map(|premise| &premise.judgment).collect();
    let required = requirements::<C>(&step.judgment, rule, &judgments);
    let (mut first_fault, mut open_choice) = (None, None);
    let mut has_results = expected == found;
    for requirement in &required {
        match requirement {
            Requirement::Equal(Place { premise: None, component }, phrase)
                if step.is_blank(*component) || expected != found =>
            {
                if has_results {
                    step.fill(*component, phrase);
                }
            }
            Requirement::Choice(place) => {
                let owner = place.premise.map_or(Some(&*step), |premise| premises.get(premise).copied());
                if owner.is_some_and(|owner| !owner.is_known(place.component)) {
                    open_choice.get_or_insert(*place);
                }
            }
            _ => {
                let Some(fault) = requirement.fault(&step.judgment, &judgments) else { continue };
                let certain = is_certain(&fault, &step.judgment);
                // A rule that does not apply makes nothing, so its blanks blame no later step.
                has_results &= match &fault {
                    Fault::Condition(condition) => condition.leaves_results(),
                    Fault::Mismatch { place, .. } => place.premise.is_none() || !certain,
                    _ => false,
                };
                if certain {
                    first_fault.get_or_insert(fault);
                }
                if matches!(requirement, Requirement::Premise(..)) {
                    break;
                }
            }
        }
    }
    let miscounted = (expected != found).then_some(Fault::PremiseCount { expected, found });
    let fault = first_fault.or(miscounted).map(|fault| Problem::Fault(Box::new(fault)));
    fault.or(open_choice.map(Problem::OpenChoice))
}

/// Whether the fault stands, whatever the unknown parts of the step turn out to be.
pub(crate) fn is_certain<C: Calculus>(fault: &Fault<C>, conclusion: &C::Judgment) -> bool {
    match fault {
        Fault::OtherSubject(found) | Fault::Shape { found, .. } => !found.summary().is_unknown(),
        Fault::Mismatch { expected, found, .. } => {
            let all_known = !expected.summary().has_unknown() && !found.summary().has_unknown();
            all_known || difference(expected, found).is_some()
        }
        Fault::Condition(condition) => {
            condition.is_certain(&conclusion.unknown_sorts(0..conclusion.form().inputs))
        }
        _ => true,
    }
}
