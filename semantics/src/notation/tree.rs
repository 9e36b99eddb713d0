//! Big-step derivations: `judgment by RULE { premise; premise }`.

use super::draft::DraftStep;
use super::lexer::{Token, tokens_from};
use super::prose::is_arrow;
use super::rule_name::RuleNames;
use super::{Notation, Parsed, Parser, Span};
use crate::inference::{Calculus, Derivation, Judgment, Rule};
use crate::report::{Cause, Diagnostic};

/// The steps of a derivation, in the order of the file.
pub(super) struct Tree<C: Calculus> {
    pub(super) steps: Vec<DraftStep<C>>,
}

impl<C: Calculus> Tree<C> {
    pub(super) fn read(parser: &mut Parser<'_, C::Phrase>, names: &RuleNames) -> Parsed<Self> {
        let mut steps: Vec<DraftStep<C>> = Vec::new();
        let mut open: Vec<(usize, Span)> = Vec::new();
        loop {
            let start = parser.start();
            let mut step = match open.last() {
                Some(&(parent, _)) if parser.at_blank_judgment() => {
                    DraftStep::blank(parser, names, steps[parent].judgment.form())?
                }
                parent => {
                    let (form, components) = parser.judgment(C::Judgment::FORMS).map_err(|error| {
                        let Some(&(parent, _)) = parent else { return error };
                        let figure = next_figure(&steps, parent);
                        let untargeted = figure.and_then(|figure| parser.missing_target(start, figure));
                        untargeted.unwrap_or_else(|| parser.unreadable_premise(start, error))
                    })?;
                    DraftStep::finish(parser, names, start, form, &components)?
                }
            };
            parser.check_steps(steps.len(), step.rule_span)?;
            step.end = steps.len() as u32 + 1;
            steps.push(step);
            if parser.at_premises() {
                open.push((steps.len() - 1, parser.advance()));
            }
            loop {
                while parser.eat(Token::Semicolon) || !open.is_empty() && parser.eat(Token::Comma) {}
                let Some(&(parent, brace)) = open.last() else { return Ok(Tree { steps }) };
                if parser.at_item_boundary() {
                    return Err(parser.unclosed(brace));
                }
                if !parser.eat(Token::CloseBrace) {
                    break;
                }
                steps[parent].end = steps.len() as u32;
                open.pop();
            }
        }
    }

    /// The numbers of a step's premises.
    pub(super) fn premises(&self, step: usize) -> impl Iterator<Item = usize> {
        let end = self.steps[step].end as usize;
        let within = move |premise: usize| (premise < end).then_some(premise);
        std::iter::successors(within(step + 1), move |&premise| within(self.steps[premise].end as usize))
    }

    /// The derivation, if every step has a rule and every blank is filled.
    pub(super) fn into_derivation(mut self) -> Option<Derivation<C>> {
        let mut built: Vec<(usize, Derivation<C>)> = Vec::new();
        while let Some(step) = self.steps.pop() {
            if !(0..step.judgment.form().slots.len()).all(|slot| step.is_known(slot)) {
                return None;
            }
            let others = built.partition_point(|&(number, _)| number >= step.end as usize);
            let premises = built.drain(others..).rev().map(|(_, premise)| premise).collect();
            built.push((self.steps.len(), Derivation::new(step.judgment, step.rule?, premises)));
        }
        built.pop().map(|(_, root)| root)
    }
}

/// How the rule of `steps[parent]` draws the premise that is being read.
fn next_figure<C: Calculus>(steps: &[DraftStep<C>], parent: usize) -> Option<&'static str> {
    let starts = std::iter::successors(Some(parent + 1), |&premise| Some(steps.get(premise)?.end as usize));
    steps[parent].rule?.sheet().premises.get(starts.count() - 1).copied()
}

impl<P: Notation> Parser<'_, P> {
    /// The error for a premise that failed to parse because it has no target, where its `figure` has one.
    #[cold]
    fn missing_target(&self, start: u32, figure: &str) -> Option<Box<Diagnostic>> {
        let mut depth = 0;
        let outermost = tokens_from(self.text, start).take(1000).filter(|(token, _)| {
            depth -= i32::from(matches!(token, Token::CloseParen | Token::CloseBracket | Token::CloseBrace));
            let is_outermost = depth == 0;
            depth += i32::from(matches!(token, Token::OpenParen | Token::OpenBracket | Token::OpenBrace));
            is_outermost
        });
        let tokens: Vec<_> = outermost.take_while(|(_, span)| self.slice(*span) != "by").collect();
        let arrow =
            tokens.iter().position(|(token, _)| matches!(token, Token::Evaluates | Token::Propagates))?;
        let comma = tokens[..arrow].iter().rposition(|(token, _)| *token == Token::Comma)?;
        let has_target = tokens[..arrow].iter().any(|(token, _)| *token == Token::Gets);
        let subject = match tokens[comma + 1..arrow] {
            // Only the `<-` is missing.
            [] | [(Token::Location | Token::Blank, _), _, ..] => return None,
            [(_, first), ..] => first,
        };
        (figure.contains(", @l <- ") && !has_target).then(|| {
            Diagnostic::error("this premise is changeable, but its target is missing")
                .at(subject, "write the target before this, as in `@l <-`")
                .note(format!("the rule's premise is `{figure}`"))
        })
    }

    /// Whether a brace here opens premises, and not the next premise's store.
    fn at_premises(&self) -> bool {
        self.token() == Token::OpenBrace
            && (self.peek(1).0, self.peek(2).1) != (Token::CloseBrace, "⊢")
            && !matches!(
                (self.peek(1).0, self.peek(2).0),
                (Token::Location | Token::Word, Token::MapsTo | Token::Gets | Token::Steps)
                    | (Token::CloseBrace, Token::Comma | Token::OpenBracket | Token::Bar)
            )
    }

    /// Improves on `error`, in the judgment of the premise at `start`.
    #[cold]
    fn unreadable_premise(&self, start: u32, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let mut judgment = tokens_from(self.text, start)
            .take(1000)
            .take_while(|&(_, span)| !matches!(self.slice(span), "by" | "}"));
        match self.computed_premise(start) {
            Some(computed) => computed,
            None if error.cause == Cause::Unexpected && !judgment.any(|(token, _)| is_arrow(token)) => {
                error.note("a premise is `judgment by RULE`, or in short `_ by RULE` or `?`")
            }
            None => error,
        }
    }

    /// The error for a premise that failed to parse because it is a side condition, or a question
    /// to AML's oracle.
    #[cold]
    fn computed_premise(&self, start: u32) -> Option<Box<Diagnostic>> {
        let (mut depth, mut commas, mut relation, mut oracle) = (0, 0, false, false);
        let mut premise = Span { start, end: start };
        for (token, span) in tokens_from(self.text, start).take(1000) {
            let text = self.slice(span);
            let on_new_line = self.slice(Span { start: premise.end, end: span.start }).contains('\n');
            if depth == 0 && (matches!(text, "by" | ";" | "}") || on_new_line && (relation || oracle)) {
                break;
            }
            match (token, text) {
                (Token::Evaluates | Token::Propagates, _) => return None,
                (Token::OpenParen | Token::OpenBracket | Token::OpenBrace, _) => depth += 1,
                (Token::CloseParen | Token::CloseBracket | Token::CloseBrace, _) => depth -= 1,
                (Token::Comma, _) if depth == 0 => commas += 1,
                (_, "let") if span.start == start => return None,
                (_, "↑" | "↓") => oracle = true,
                (Token::Equal | Token::NotEqual, _)
                | (_, "∈" | "∉" | "∩" | "⊆" | "alloc" | "dom" | "reach" | "disjoint") => {
                    relation |= depth == 0 && commas == 0;
                }
                _ => {}
            }
            premise.end = span.end;
        }
        if oracle {
            let title = "the oracle's answer is not written as a premise";
            return Some(Diagnostic::error(title).at(premise, "remove this").note(
                "`memo/miss` has the evaluation as its one premise; `memo/hit` has an `==>ok` evaluation, then a propagation",
            ));
        }
        relation.then(|| {
            Diagnostic::error("side conditions are computed, so they are not written as premises")
                .at(premise, "remove this side condition")
                .note("the checker does lookups, arithmetic, disjointness and reachability itself")
        })
    }
}
