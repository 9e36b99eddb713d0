//! The reports on the faults and gaps of a derivation tree.

use super::fill::Problems;
use super::order::{faulty_steps, reordering};
use super::tree::Tree;
use super::{Abridger, DraftStep, Parsed, Parser, Span};
use crate::big_step::{Language, Phrase, instance};
use crate::inference::{Calculus, Fault, Judgment};
use crate::report::{Diagnostic, LEAST_EFFORT, PremiseRule, Problem, Setting, Site, Slip, effort_at};
use crate::term::meter::unmetered;

/// Only a derivation's first problems are looked into at length.
const STUDIED: usize = 16;
/// Past so many, goals are merely cut short, and no fault is traced back to a slip.
const POLISHED: usize = 256;

pub(super) fn explain<L: Language + Calculus<Phrase = Phrase<L>>>(
    tree: &Tree<L>,
    mut problems: Problems<L>,
    parser: &mut Parser<'_, Phrase<L>>,
) -> Parsed<Vec<Diagnostic>> {
    name_misorders(tree, &mut problems, parser);
    drop_consequences(tree, &mut problems, parser);
    let explain_one = |(number, (step, problem)): (usize, (usize, Problem<L>))| {
        let draft = &tree.steps[step];
        parser.check_budget(draft.rule_span)?;
        // No report looks further than one premise past the most that a rule has.
        let premises = || tree.premises(step).take(5).map(|premise| &tree.steps[premise]);
        let mut reread = |start| parser.reread(start, |parser| Ok(parser.judgment(L::Judgment::FORMS)?.1));
        let steps = [draft].into_iter().chain(premises());
        let judgments = steps.map(|step| Ok((&step.judgment, reread(step.start)?))).collect::<Parsed<_>>()?;
        let site = Site::<L> {
            judgments,
            rule: draft.rule,
            rule_span: draft.rule_span,
            rule_text: parser.slice(draft.rule_span),
        };
        let span = Span { start: tree.steps[0].start, ..draft.rule_span };
        let abridger = Abridger::new(parser, span).recognising(instance);
        let rule_of = |premise: &DraftStep<L>| match premise.is_formless {
            true => PremiseRule::Formless(parser.slice(premise.rule_span)),
            false => PremiseRule::OfItsForm(premise.rule),
        };
        let setting = Setting {
            abridger: (number < POLISHED).then_some(&abridger),
            premise_rules: premises().map(rule_of).collect(),
            effort: if number < STUDIED { effort_at(draft.rule_span) } else { LEAST_EFFORT },
        };
        Ok(*site.explain_in(&problem, &setting))
    };
    problems.into_iter().enumerate().map(explain_one).collect()
}

/// Where a step only has its premises out of order, says so in place of all that follows from it.
fn name_misorders<C: Calculus>(
    tree: &Tree<C>,
    problems: &mut Problems<C>,
    parser: &mut Parser<'_, C::Phrase>,
) {
    let faulty: Vec<_> = faulty_steps(tree, problems, parser).take(STUDIED).collect();
    // Where the premises are blank, it is their own rules that fail.
    let parent = |step: usize| (0..step).rfind(|&earlier| tree.steps[earlier].end as usize > step);
    let mut suspects: Vec<_> =
        faulty.iter().flat_map(|&step| parent(step).into_iter().chain([step])).collect();
    suspects.sort_unstable();
    suspects.dedup();
    let mut mended_up_to = 0;
    for step in suspects {
        let end = tree.steps[step].end as usize;
        let Some(found) = (step >= mended_up_to).then(|| reordering(tree, step, &faulty, parser)).flatten()
        else {
            continue;
        };
        let premises: Vec<_> = tree.premises(step).collect();
        problems.retain(|(other, problem)| match problem {
            _ if !(step..end).contains(other) => true,
            Problem::BlankInput(_) => true,
            Problem::Fault(_) if premises.contains(other) => false,
            _ => *other != step && found.still_wrong.contains(&tree.steps[*other].start),
        });
        let place = problems.partition_point(|(other, _)| *other <= step);
        problems.insert(place, (step, Problem::Misordered(found.order)));
        mended_up_to = end;
    }
}

/// Drops the faults that only repeat a slip in a step below them.
fn drop_consequences<C: Calculus>(
    tree: &Tree<C>,
    problems: &mut Problems<C>,
    parser: &Parser<'_, C::Phrase>,
) {
    let mut slips: Vec<(Slip<C::Phrase>, usize)> = Vec::new();
    let mut misread = Vec::new();
    let mut studied = 0;
    let mut is_own = |(step, problem): &(usize, Problem<C>)| {
        let draft = &tree.steps[*step];
        slips.retain(|(_, end)| step < end);
        let Problem::Fault(fault) = problem else { return !misread.contains(step) };
        studied += 1;
        if studied > POLISHED {
            return true;
        }
        if misread.contains(step) || slips.iter().any(|(slip, _)| slip.causes(&draft.judgment, fault)) {
            return false;
        }
        slips.extend(Slip::of(&draft.judgment, fault).map(|slip| (slip, draft.end as usize)));
        // A premise of the wrong form may well name a rule of the right one.
        if let Fault::PremiseForm { premise, expected } = **fault {
            let names_one = |&it: &usize| {
                expected.rules.iter().any(|rule| rule.is_called(parser.slice(tree.steps[it].rule_span)))
            };
            misread.extend(tree.premises(*step).nth(premise).filter(names_one));
        }
        true
    };
    unmetered(|| problems.retain(&mut is_own));
}
