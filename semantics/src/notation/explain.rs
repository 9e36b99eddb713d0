//! The reports on the faults and gaps of a derivation tree.

use super::fill::Problems;
use super::tree::Tree;
use super::{Parsed, Parser};
use crate::inference::{Calculus, Judgment};
use crate::report::{Diagnostic, Problem, Site};

pub(super) fn explain<C: Calculus>(
    tree: &Tree<C>,
    problems: Problems<C>,
    parser: &mut Parser<'_, C::Phrase>,
) -> Parsed<Vec<Diagnostic>> {
    let mut explain_one = |(step, problem): (usize, Problem<C>)| {
        let draft = &tree.steps[step];
        parser.check_budget(draft.rule_span)?;
        // No report looks further than one premise past the most that a rule has.
        let steps = [step].into_iter().chain(tree.premises(step).take(5)).map(|step| &tree.steps[step]);
        let mut reread = |start| parser.reread(start, |parser| Ok(parser.judgment(C::Judgment::FORMS)?.1));
        let judgments = steps.map(|step| Ok((&step.judgment, reread(step.start)?))).collect::<Parsed<_>>()?;
        let site = Site::<C> {
            judgments,
            rule: draft.rule,
            rule_span: draft.rule_span,
            rule_text: parser.slice(draft.rule_span),
        };
        Ok(*site.explain(&problem))
    };
    problems.into_iter().map(&mut explain_one).collect()
}
