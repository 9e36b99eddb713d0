//! Small pieces of English.

use crate::inference::{RuleSheet, normalize_rule_name};
use crate::notation::{Notation, in_brief};
use crate::term::{Name, Sort};
use std::borrow::Cow;

/// Shortens a very long word or number, keeping both ends.
pub(crate) fn clip(text: &str) -> Cow<'_, str> {
    const KEPT: usize = 24;
    let mut offsets = text.char_indices().map(|(offset, _)| offset);
    match (offsets.nth(KEPT), offsets.nth_back(KEPT - 1), offsets.nth(8)) {
        (Some(head), Some(tail), Some(_)) => format!("{}…{}", &text[..head], &text[tail..]).into(),
        _ => text.into(),
    }
}

/// "1 word", "2 words".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a or b", "a, b or c".
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let word = clip(word).to_lowercase();
    let tolerance = word.chars().count().div_ceil(3);
    let close_in_length = |candidate: &&str| candidate.len().abs_diff(word.len()) <= 2 * tolerance;
    let distance = |candidate: &'c str| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate);
    let (distance, best) = candidates.into_iter().filter(close_in_length).map(distance).min()?;
    // A word of one letter is as near to any other.
    (distance <= tolerance && distance < word.chars().count()).then_some(best)
}

/// The name of the rule that `name` is most likely a slip for.
pub(crate) fn nearest_rule<'r>(
    name: &str,
    rules: impl IntoIterator<Item = &'r RuleSheet>,
) -> Option<&'static str> {
    let spellings = |sheet: &'r RuleSheet| sheet.names().map(|name| (normalize_rule_name(name), sheet.name));
    let spellings: Vec<_> = rules.into_iter().flat_map(spellings).collect();
    let near = nearest(&normalize_rule_name(name), spellings.iter().map(|(spelling, _)| &spelling[..]))?;
    spellings.iter().find(|(spelling, _)| spelling == near).map(|&(_, name)| name)
}

/// The start of a phrase, in backquotes unless it is a number or a location.
pub(crate) fn quote<P: Notation>(phrase: &P) -> String {
    quote_under(phrase, &[])
}

/// [`quote`], for a phrase that stands under `binders`.
pub(super) fn quote_under<P: Notation>(phrase: &P, binders: &[Name]) -> String {
    let text = in_brief(phrase, binders);
    let is_bare =
        text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '@') && !text.contains(' ');
    // The type `1` is no number.
    if is_bare && phrase.sort() != Sort::Type { text } else { format!("`{text}`") }
}

pub(super) fn ordinal(index: usize) -> &'static str {
    ["first", "second", "third", "fourth"].get(index).copied().unwrap_or("next")
}
