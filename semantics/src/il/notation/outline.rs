//! A run's steps, listed for its outline.

use super::Parser;
use super::chain::Step;
use crate::il::judgment::BALANCED;
use crate::il::{Il, Phrase};
use crate::inference::Judgment as _;
use crate::notation::outline::{Kind, Listed, MOST_STEPS, Outliner};
use crate::notation::{DraftStep, Item, Outcome, Parsed, Span, Token};

/// Adds the run whose first configuration is at `start`, under the `claim` that sums it up.
pub(super) fn add(
    outliner: &mut Outliner<Phrase>,
    parser: &mut Parser,
    judged: (&Item, &Outcome),
    claim: Option<(u32, &DraftStep<Il>)>,
    (mut start, steps): (u32, &[Step]),
) -> Parsed<()> {
    let summary = claim.map(|(start, claim)| Listed::<Il> {
        kind: Kind::Inference,
        judgment: &claim.judgment,
        rule: claim.rule,
        start,
        rule_span: claim.rule_span,
        premises: steps.len(),
    });
    let mut listed = Vec::from_iter(summary);
    let (total, resume) = (listed.len() + steps.len(), parser.since(0).end);
    for (number, (judgment, rule, rule_span)) in steps.iter().enumerate().take(MOST_STEPS) {
        let kind = if number == 0 { Kind::Start } else { Kind::Transition };
        listed.push(Listed { kind, judgment, rule: *rule, start, rule_span: *rule_span, premises: 0 });
        if number == 0 {
            let first = |parser: &mut Parser| parser.configuration(judgment.form(), false);
            let Span { end, .. } = crate::term::meter::unmetered(|| parser.reread(start, first))?.span;
            parser.jump(end);
        } else {
            parser.jump(rule_span.end);
        }
        while parser.eat(Token::Semicolon) {}
        start = parser.start();
    }
    parser.jump(resume);
    outliner.add(parser, judged, (&listed, total), |parser, step| match step.kind {
        Kind::Inference => Ok(parser.judgment(&BALANCED)?.1),
        Kind::Start => parser.configuration(step.judgment.form(), false),
        Kind::Transition => {
            parser.advance();
            parser.configuration(step.judgment.form(), true)
        }
    })
}
