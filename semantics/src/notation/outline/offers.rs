//! The edits that fill a hole, or add a step to a run.

use super::comments::past_comment;
use super::outliner::Listed;
use super::{Kind, Offer};
use crate::inference::next_goal;
use crate::inference::{Calculus, Components, Judgment, JudgmentForm, Rule};
use crate::notation::layout::{judgment, unbroken};
use crate::notation::lexer::indentation;
use crate::notation::lexer::{Token, token_at, tokens_from};
use crate::notation::{Doc, Glossary, Notation, Printer, Span};
use crate::report::{applicable_rules, effort_at, promising_rules};
use crate::term::Summarize;

/// A larger component of a new premise is left blank. Filling gives it the same value.
const WRITTEN_NODES: u64 = 500;
const WRITTEN_BYTES: usize = 160;
const MOST_INDENTATION: usize = 48;

/// The offers at `hole`. `following` is the step after it in the file, and whether that is its premise.
pub(super) fn at_hole<C: Calculus>(
    text: &str,
    hole: &Listed<'_, C>,
    following: Option<(u32, bool)>,
    glossary: &mut Glossary<C::Phrase>,
) -> Vec<Offer> {
    let is_leaf = hole.kind == Kind::Inference && following.is_none_or(|(_, is_premise)| !is_premise);
    let mut span = hole.rule_span;
    let (token, brace) = token_at(text, span.end);
    // Braces with nothing in them make way for the new ones.
    if is_leaf && token == Token::OpenBrace && following.is_none_or(|(start, _)| start != brace.start) {
        let mut inside = tokens_from(text, brace.end);
        span.end = inside.find(|(token, _)| *token == Token::CloseBrace).map_or(span.end, |it| it.1.end);
    }
    let is_spaced = |next: Option<char>| next.is_none_or(|c| c.is_whitespace() || c == ';');
    let before = if is_spaced(text[..span.start as usize].chars().next_back()) { "" } else { " " };
    // A rule's name may have several words, so it must not run on into the next premise.
    let after = match following {
        Some((start, _)) if is_leaf && start == token_at(text, span.end).1.start => ";",
        _ if is_spaced(text[span.end as usize..].chars().next()) => "",
        _ => " ",
    };
    let blank_judgment = if hole.start == span.start { "_ by " } else { "" };
    let margin = " ".repeat(indentation(text, hole.start).min(MOST_INDENTATION));
    let offer = |rule: C::Rule| {
        let goals = if is_leaf { goals::<C>(hole.judgment, rule) } else { Vec::new() };
        let premises: Vec<_> =
            goals.iter().map(|goal| unbroken(glossary, |it| judgment(it, goal, short_or_blank))).collect();
        let holes: Vec<_> = premises.iter().map(|goal| format!("\n{margin}  {goal} by ?")).collect();
        let braces =
            if holes.is_empty() { String::new() } else { format!(" {{{}\n{margin}}}", holes.join(";")) };
        let sheet = rule.sheet();
        let replacement = format!("{before}{blank_judgment}{}{braces}{after}", sheet.name);
        Offer { rule: sheet.name, purpose: sheet.purpose, premises, span, replacement }
    };
    promising_rules::<C>(hole.judgment, effort_at(hole.rule_span))
        .into_iter()
        .map(|(rule, _)| rule)
        .map(offer)
        .collect()
}

/// The offers after `last`, the end of a run, which is written at `span`.
pub(super) fn at_end<C: Calculus>(text: &str, last: &Listed<'_, C>, span: Span) -> Vec<Offer> {
    let form = last.judgment.form();
    if form.slots.len() != 2 * form.inputs || last.judgment.results().any(|it| it.summary().has_unknown()) {
        return Vec::new();
    }
    let goal = C::Judgment::partial(form, |slot| {
        (slot < form.inputs).then(|| last.judgment.get(form.inputs + slot))
    });
    let end = past_comment(text, span.end);
    let margin = " ".repeat(indentation(text, span.start).clamp(2, MOST_INDENTATION));
    let after = if text[end as usize..].starts_with(|c: char| !c.is_whitespace()) { " " } else { "" };
    let offer = |rule: C::Rule| Offer {
        rule: rule.sheet().name,
        purpose: rule.sheet().purpose,
        premises: Vec::new(),
        span: Span { start: end, end },
        replacement: format!("\n{margin}--> _ by {}{after}", rule.sheet().name),
    };
    applicable_rules::<C>(&goal).into_iter().map(offer).collect()
}

fn short_or_blank<'a, P: Notation>(printer: &mut Printer<'a, P>, phrase: &P) -> Doc<'a> {
    let is_small = phrase.summary().size() <= WRITTEN_NODES || printer.abbreviation(phrase).is_some();
    let text = is_small.then(|| printer.whole(phrase).pretty(usize::MAX / 2).to_string());
    printer.text(text.filter(|text| text.len() <= WRITTEN_BYTES).as_deref().unwrap_or("_"))
}

/// The premises of `rule`, as far as `conclusion` alone determines them.
fn goals<C: Calculus>(conclusion: &C::Judgment, rule: C::Rule) -> Vec<C::Judgment> {
    let mut goals: Vec<C::Judgment> = Vec::new();
    for figure in rule.sheet().premises {
        let goal = next_goal::<C>(conclusion, rule, &goals.iter().collect::<Vec<_>>());
        goals.push(goal.unwrap_or_else(|| C::Judgment::unknown(form_of::<C>(figure, conclusion.form()))));
    }
    goals
}

/// A rule that looks into one premise's result asks for no further premise while that is unknown. Its
/// figure still tells the form, by the signs between the components.
fn form_of<C: Calculus>(figure: &str, own: &'static JudgmentForm) -> &'static JudgmentForm {
    let wanted = signs(figure);
    let mut forms = [own].into_iter().chain(C::Judgment::FORMS.iter().copied());
    forms.find(|form| signs(form.schema) == wanted).unwrap_or(own)
}

fn signs(figure: &str) -> Vec<String> {
    let (mut outside, mut depth) = (String::new(), 0);
    for c in figure.chars() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ';' if depth == 0 => outside += " ; ",
            _ if depth == 0 => outside.push(c),
            _ => {}
        }
    }
    let is_sign = |word: &&str| {
        ["|-", "==>", "~>", "<-", ";"].iter().any(|sign| word.starts_with(sign))
            || ["ok", "wf", "checks", "extends"].contains(word)
    };
    outside.split([' ', '^']).filter(is_sign).map(str::to_owned).collect()
}
