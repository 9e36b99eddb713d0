//! A run's steps, listed with where they are written.

use super::Parser;
use super::chain::Step;
use crate::il::judgment::BALANCED;
use crate::il::{Il, Phrase};
use crate::inference::Judgment as _;
use crate::notation::outline::{Kind, Listed};
use crate::notation::{Components, DraftStep, Parsed, Span, Token};

/// The run whose first configuration is at `start`, under the `claim` that sums it up.
pub(super) fn listed<'r>(
    parser: &mut Parser,
    claim: Option<(u32, &'r DraftStep<Il>)>,
    mut start: u32,
    steps: &'r [Step],
    most: usize,
) -> Parsed<Vec<Listed<'r, Il>>> {
    let summary = claim.map(|(start, claim)| Listed::<Il> {
        kind: Kind::Inference,
        judgment: &claim.judgment,
        rule: claim.rule,
        start,
        rule_span: claim.rule_span,
        premises: steps.len(),
    });
    let mut listed = Vec::from_iter(summary);
    let resume = parser.since(0).end;
    for (number, (judgment, rule, rule_span)) in steps.iter().enumerate().take(most) {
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
    Ok(listed)
}

/// Reads the components that `step` writes.
pub(super) fn components(parser: &mut Parser, step: &Listed<'_, Il>) -> Parsed<Components<Phrase>> {
    match step.kind {
        Kind::Inference => Ok(parser.judgment(&BALANCED)?.1),
        Kind::Start => parser.configuration(step.judgment.form(), false),
        Kind::Transition => {
            parser.advance();
            parser.configuration(step.judgment.form(), true)
        }
    }
}
