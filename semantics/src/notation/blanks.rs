//! Writes out a derivation's blanks where they stand, and touches nothing else.

use super::layout::{Line, Namer, components, judgment, unbroken, walk};
use super::lexer::{Token, token_at, tokens_from};
use super::outline::{Kind, Listed, comment_above};
use super::{Components, Edits, Glossary, Item, Parsed, Parser, Printer, Span};
use crate::inference::{Calculus, Components as _, Judgment, normalize_rule_name};
use crate::term::meter::unmetered;
use crate::term::{Sort, Summarize};
use std::ops::Range;

/// A `_`, or the place of a step count that is left out.
struct Blank {
    step: usize,
    /// One blank may stand for a whole judgment, and in IL for a zipper or a configuration.
    slots: Range<usize>,
    /// Empty for a count that is left out.
    span: Span,
}

/// The edits that fill the blanks of the item that `parser` has just read. `read` reads the components of one
/// of its `steps` again.
pub(crate) fn fill_in<C: Calculus>(
    parser: &mut Parser<'_, C::Phrase>,
    glossary: &mut Glossary<C::Phrase>,
    item: &Item,
    steps: &[Listed<'_, C>],
    read: impl Fn(&mut Parser<'_, C::Phrase>, &Listed<'_, C>) -> Parsed<Components<C::Phrase>>,
) -> Parsed<Edits> {
    // Checking has paid for these phrases, and must not pass a limit here that it passes nowhere else.
    unmetered(|| {
        let mut blanks = Vec::new();
        for (number, step) in steps.iter().enumerate() {
            let written = parser.reread(step.start, |parser| read(parser, step))?.components;
            push_blanks(parser.text, (number, step), &written, &mut blanks);
        }
        glossary.learn(parser);
        name_large_phrases(glossary, steps, &blanks);
        let mut filled = Edits::default();
        for blank in &blanks {
            fill(parser.text, steps, blank, glossary, &mut filled);
        }
        if filled.is_empty() {
            glossary.retract_definitions();
        }
        let definitions = glossary.take_definitions();
        if definitions.is_empty() {
            return Ok(filled);
        }
        let start = comment_above(parser.text, item.head.start);
        let mut edits = Edits::default();
        edits.push(Span { start, end: start }, [space_before(parser.text, start), &definitions, "\n"]);
        edits.append(&filled);
        Ok(edits)
    })
}

fn push_blanks<C: Calculus>(
    text: &str,
    (number, step): (usize, &Listed<'_, C>),
    written: &Components<C::Phrase>,
    blanks: &mut Vec<Blank>,
) {
    let first = written[0].span;
    if step.kind == Kind::Inference && written.iter().all(|it| it.span == first) {
        // A premise that is only `?` is a hole, and stays one.
        let is_blank = token_at(text, first.start).0 == Token::Blank;
        blanks.extend(is_blank.then(|| Blank { step: number, slots: step.slots(), span: first }));
        return;
    }
    for (slot, component) in step.slots().zip(written).filter(|(_, it)| it.phrase.is_none()) {
        let is_count = step.judgment.form().slots[slot].sort == Sort::StepCount;
        let span = if is_count { blank_count(text, component.span) } else { component.span };
        match blanks.last_mut() {
            Some(last) if last.span == span => last.slots.end = slot + 1,
            _ => blanks.push(Blank { step: number, slots: slot..slot + 1, span }),
        }
    }
}

/// The `_` of a count that is written `^_` or `^{_}` at `span`, or else the end of the arrow there.
fn blank_count(text: &str, span: Span) -> Span {
    let mut tokens = tokens_from(text, span.start).take_while(|(_, token)| token.start < span.end);
    let is_written = token_at(text, span.start).0 == Token::Caret;
    let blank = tokens.find(|&(token, _)| is_written && token == Token::Blank);
    blank.map_or(Span { start: span.end, ..span }, |(_, blank)| blank)
}

/// If the blanks stand for much, invents abbreviations for that in the order of evaluation.
fn name_large_phrases<C: Calculus>(
    glossary: &mut Glossary<C::Phrase>,
    steps: &[Listed<'_, C>],
    blanks: &[Blank],
) {
    let phrases = blanks.iter().flat_map(|it| it.slots.clone().map(|slot| steps[it.step].judgment.get(slot)));
    let Some(mut namer) = Namer::new(glossary, phrases) else { return };
    let mut blank_slots = vec![0u16; steps.len()];
    for blank in blanks {
        blank.slots.clone().for_each(|slot| blank_slots[blank.step] |= 1 << slot);
    }
    let paired: Vec<_> = steps.iter().zip(blank_slots).collect();
    let lines: Vec<_> =
        paired.iter().map(|it| Line { judgment: it, rule: "", premises: it.0.premises }).collect();
    walk(&lines, |line, _, after| {
        let &(step, blank_slots) = line.judgment;
        for slot in step.slots().filter(|&slot| (slot >= step.judgment.form().inputs) == after) {
            let phrase = step.judgment.get(slot);
            if blank_slots >> slot & 1 == 1 { namer.visit(phrase) } else { namer.notice(phrase) }
        }
    });
}

/// Adds the edit for `blank`, unless nothing is known of it that can be written.
fn fill<C: Calculus>(
    text: &str,
    steps: &[Listed<'_, C>],
    blank: &Blank,
    glossary: &mut Glossary<C::Phrase>,
    edits: &mut Edits,
) {
    let &Blank { step: number, ref slots, span } = blank;
    let step = &steps[number];
    let first = step.judgment.get(slots.start);
    if step.judgment.form().slots[slots.start].sort == Sort::StepCount {
        if !first.summary().has_unknown() {
            let caret = if span.start == span.end { "^" } else { "" };
            let after = if text[span.end as usize..].starts_with([')', '}']) {
                ""
            } else {
                space_after(text, span.end)
            };
            edits.push(span, [caret, &first.to_string(), after]);
        }
        return;
    }
    // A mark that is written with an underscore, as in `_checks`, would become an argument of what is filled in.
    if matches!(token_at(text, span.end), (Token::Word, next) if text[next.range()].starts_with('_')) {
        return;
    }
    let written = unbroken(glossary, |printer| {
        if step.kind == Kind::Inference && slots.len() > 1 {
            return judgment(printer, step.judgment, Printer::whole);
        }
        printer.enter(step.judgment);
        components(printer, step.judgment, slots.clone(), Printer::whole)
    });
    if is_all_blank(&written) || slots.clone().all(|slot| step.judgment.get(slot).summary().has_unknown()) {
        return;
    }
    let follows_rule = step.kind == Kind::Inference && span.start == step.start && number > 0;
    let before = match follows_rule && lengthens_rule::<C>(text, steps[number - 1].rule_span, span, &written)
    {
        true => "; ",
        false if edits.reaches(span.start) => "",
        false => space_before(text, span.start),
    };
    edits.push(span, [before, &written, space_after(text, span.end)]);
}

/// Whether the text is `_`, or a zipper or a configuration of them.
fn is_all_blank(written: &str) -> bool {
    let mut parts = written.split(", ");
    parts.all(|part| matches!(part, "_" | "(_" | "_)"))
}

/// Whether `written`, in the place of `blank`, could be read as more of the name of the `rule` before it.
fn lengthens_rule<C: Calculus>(text: &str, rule: Span, blank: Span, written: &str) -> bool {
    let (token, word) = token_at(written, 0);
    if token_at(text, rule.end).1 != blank || !matches!(token, Token::Word | Token::Number) {
        return false;
    }
    let longer = normalize_rule_name(&format!("{}{}", &text[rule.range()], &written[word.range()]));
    let mut names = C::Judgment::FORMS.iter().flat_map(|form| form.rules).flat_map(|sheet| sheet.names());
    names.any(|name| normalize_rule_name(name).starts_with(&longer))
}

/// What keeps new text at `offset` from running into the token before it.
fn space_before(text: &str, offset: u32) -> &'static str {
    let is_apart = |c: char| c.is_whitespace() || "([{<⟨\u{3008},;".contains(c);
    if text[..offset as usize].ends_with(is_apart) { "" } else { " " }
}

/// What keeps it from running into the token after it.
fn space_after(text: &str, offset: u32) -> &'static str {
    let is_apart = |c: char| c.is_whitespace() || ")]}>⟩\u{3009},;#".contains(c);
    if text[offset as usize..].chars().next().is_none_or(is_apart) { "" } else { " " }
}
