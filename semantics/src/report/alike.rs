//! Texts that differ, and that a reader could not tell apart.

use crate::notation::{Notation, in_full};
use crate::term::advice;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_security::skeleton;

/// Whether two texts are the same but for characters that Unicode lists as confusable.
pub(super) fn look_alike(one: &str, other: &str) -> bool {
    skeleton(one).eq(skeleton(other))
}

/// The names, numbers and locations in `text`.
pub(crate) fn words_in(text: &str) -> impl Iterator<Item = &str> {
    let is_apart = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"_'@".contains(c);
    text.split(is_apart).filter(|word| !word.is_empty())
}

/// Laying a node out takes this many times as long as visiting it.
const LAYOUT_WORK: u64 = 10;

/// The whole phrase on one line, unless it has more than `most` nodes.
pub(super) fn written_out<P: Notation>(phrase: &P, most: u64) -> Option<String> {
    let size = Some(phrase.summary().size()).filter(|&size| size <= most)?;
    let text = advice::advise(|| advice::spend(LAYOUT_WORK * size).map(|()| in_full(phrase)))??;
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The first name or location of `message` that `phrases` have, with another of theirs that looks like it.
pub(super) fn twins<P: Notation>(
    message: &str,
    phrases: impl IntoIterator<Item = P>,
    most_nodes: u64,
) -> Option<[String; 2]> {
    let texts: Vec<_> = phrases.into_iter().filter_map(|phrase| written_out(&phrase, most_nodes)).collect();
    let is_name = |word: &&str| !word.starts_with(|c: char| c.is_ascii_digit());
    let (mut seen, mut by_looks) = (FxHashSet::default(), FxHashMap::<String, Vec<&str>>::default());
    for word in texts.iter().flat_map(|text| words_in(text)).filter(is_name).filter(|word| seen.insert(*word))
    {
        by_looks.entry(skeleton(word).collect()).or_default().push(word);
    }
    words_in(message).filter(|word| seen.contains(word)).find_map(|word| {
        let twin = by_looks.get(&skeleton(word).collect::<String>())?.iter().find(|other| **other != word)?;
        Some([word.to_owned(), (*twin).to_owned()])
    })
}

/// Two texts that look alike, with code points in place of the characters that are not what they seem.
pub(super) fn unmasked(texts: [&str; 2]) -> [String; 2] {
    let differing = differing(texts);
    [0, 1].map(|side| {
        let shown = |(position, c): (usize, char)| match !c.is_ascii() && differing[side].contains(&position)
        {
            true => format!("<{}>", code_point(c)),
            false => c.to_string(),
        };
        texts[side].chars().enumerate().map(shown).collect()
    })
}

/// Names the first characters in which two texts that look alike differ.
pub(super) fn telling_apart(texts: [&str; 2]) -> String {
    let differing = differing(texts);
    let most = if differing[0].len() == differing[1].len() { 1 } else { 4 };
    let [one, other] = [0, 1].map(|side| {
        let chosen = differing[side].iter().take(most).filter_map(|&at| texts[side].chars().nth(at));
        let points: Vec<_> = chosen.clone().map(code_point).collect();
        format!("`{}` ({})", chosen.collect::<String>(), points.join(" "))
    });
    format!("{one} and {other} only look alike")
}

/// Says that two names are not one.
pub(super) fn two_names([one, other]: &[String; 2]) -> String {
    let [shown, twin] = unmasked([one, other]).map(|name| super::clip(&name).into_owned());
    let mark = if one.starts_with('@') { "" } else { "`" };
    format!("{mark}{shown}{mark} is not {mark}{twin}{mark}: {}", telling_apart([one, other]))
}

fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// For each text, the positions of its characters that the other lacks.
fn differing(texts: [&str; 2]) -> [Vec<usize>; 2] {
    let [one, other] = texts.map(|text| text.chars().collect::<Vec<_>>());
    if one.len() == other.len() {
        let positions: Vec<_> = (0..one.len()).filter(|&at| one[at] != other[at]).collect();
        return [positions.clone(), positions];
    }
    let start = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let end = one[start..].iter().rev().zip(other[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    [one.len(), other.len()].map(|length| (start..length - end).collect())
}
