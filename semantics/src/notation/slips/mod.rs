//! Naming the slip behind a syntax error.
//!
//! A parser stops some way after a missing comma, and complains of something else. So this tries the small edits
//! near the error, and reports the one after which the item can be read, and is most nearly right.

mod candidates;
mod edit;
mod report;

use super::lexer::{Token, tokens_from};
use super::{Outcome, Parsed, Span};
use crate::report::{Cause, Diagnostic, DiagnosticKind, clip};
use candidates::{REACH, edits};
use edit::Edit;
use report::{at_lost_sign, describe};

/// How many commas and `@`s may be missing from one item.
const MOST_SLIPS: usize = 6;

/// What one trial costs beyond its bytes and its work.
const TRIAL_EFFORT: u64 = 500;

/// How right an item is that can be read. The less, the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// A derivation that the checker accepts.
    Valid,
    /// One with gaps, or an item that nothing checks.
    Faultless,
    Faults(usize),
}

impl Fit {
    fn of(outcome: Option<Outcome>) -> Fit {
        let Some(Outcome { diagnostics, .. }) = outcome else { return Fit::Faultless };
        match diagnostics.iter().filter(|report| report.kind == DiagnosticKind::Fault).count() {
            0 if diagnostics.is_empty() => Fit::Valid,
            0 => Fit::Faultless,
            faults => Fit::Faults(faults),
        }
    }
}

/// What an item comes to, with its outcome if it is a derivation, and the work that reading it took.
pub(super) type Trial = (Parsed<Option<Outcome>>, u64);

/// The search in one item.
pub(super) struct Search<'t> {
    /// Reads a text as the item.
    pub(super) read: &'t mut dyn FnMut(&str) -> Trial,
    pub(super) is_keyword: fn(&str) -> bool,
    /// The bytes and the work that trials may still take.
    pub(super) effort: u64,
}

impl Search<'_> {
    /// A better report than `error`, if there is one. The item is at `item` in `file`.
    pub(super) fn report(&mut self, file: &str, item: Span, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let text = &file[item.range()];
        let Some(Err(own)) = self.trial(text) else { return error };
        if let Some(help) = self.substitution(text, &own) {
            return Box::new(Diagnostic { help: vec![help], ..*error });
        }
        match self.edit(text, &own, MOST_SLIPS) {
            Some((edit, fit)) => describe(edit, fit, (text, item.start), error),
            None => at_lost_sign(file, error),
        }
    }

    /// `None` once the effort is spent.
    fn trial(&mut self, text: &str) -> Option<Parsed<Fit>> {
        self.effort = self.effort.checked_sub(text.len() as u64 + TRIAL_EFFORT)?;
        let (read, work) = (self.read)(text);
        self.effort = self.effort.saturating_sub(work);
        Some(read.map(Fit::of))
    }

    /// The best edit of `text`, or else the first of at most `slips` that mend it together.
    fn edit(&mut self, text: &str, error: &Diagnostic, slips: usize) -> Option<(Edit, Fit)> {
        let stop = error.span?;
        let mut best: Option<(Edit, Fit)> = None;
        let mut furthest: Option<(u32, Edit, Box<Diagnostic>)> = None;
        let is_sign = |edit: &Edit| matches!(edit, Edit::Insert { sign: ",", .. } | Edit::MarkAsLocation(_));
        for edit in edits(text, error, self.is_keyword)
            .into_iter()
            .filter(|edit| slips == MOST_SLIPS || is_sign(edit))
        {
            match self.trial(&edit.applied(text)) {
                None => break,
                Some(Ok(Fit::Valid)) => return Some((edit, Fit::Valid)),
                Some(Ok(Fit::Faults(_))) if !edit.is_common() => {}
                Some(Ok(fit)) => best = best.filter(|&(_, own)| own <= fit).or(Some((edit, fit))),
                Some(Err(later)) => {
                    // A comma and its space move the error by themselves.
                    let passed = furthest.as_ref().map_or(stop.start + 2, |(start, ..)| *start);
                    if let Some(span) = later.span.filter(|span| is_sign(&edit) && span.start > passed) {
                        furthest = Some((span.start, edit, later));
                    }
                }
            }
        }
        best.or_else(|| {
            let (_, first, later) = furthest.filter(|_| slips > 1)?;
            self.edit(&first.applied(text), &later, slips - 1).map(|(_, fit)| (first, fit))
        })
    }

    /// For an abbreviation that is used with its variable still free, the substitution that the step calls for.
    fn substitution(&mut self, text: &str, error: &Diagnostic) -> Option<String> {
        let (Cause::Unbound(variable), Some(span)) = (error.cause, error.span) else { return None };
        let name = text.get(span.range())?;
        (name != variable.as_str()).then_some(())?;
        let mut fit = |value: &str| {
            let (before, after) = text.split_at(span.end as usize);
            self.trial(&format!("{before}[{value}/{variable}]{after}"))?.ok()
        };
        // What is as right with any value says nothing about this one.
        let arbitrary = fit("(inl (inr ()))")?;
        let is_value = |&(token, _): &(Token, Span)| matches!(token, Token::Number | Token::Location);
        let mut values =
            tokens_from(text, 0).filter(is_value).take(REACH).map(|(_, span)| &text[span.range()]);
        let value = values.find(|value| {
            value.strip_prefix('@') != Some(variable.as_str())
                && fit(value).is_some_and(|own| own < arbitrary)
        })?;
        Some(format!(
            "substitute the value that the rule gives `{variable}`: `{}[{}/{variable}]`",
            clip(name),
            clip(value)
        ))
    }
}
