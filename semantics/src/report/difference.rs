//! The smallest place at which two phrases differ.

use super::alike::{twins, two_names};
use super::contrast::{Contrast, contrast_under};
use super::words::quote_under;
use crate::notation::Notation;
use crate::term::{Entry, Name, Sort, meter};

/// Where two phrases first part ways.
pub(crate) struct Difference<P> {
    /// The parts of the found phrase that lead to the difference, outermost first.
    pub(crate) path: Vec<P>,
    /// The parts of the expected phrase beside them. An entry that only one side has is left out.
    expected_path: Vec<P>,
    /// `None` if the entry should not be there.
    expected: Option<P>,
    /// `None` if the entry is missing.
    found: Option<P>,
    /// The key of the innermost map on the way, and the length of `path` before its entry.
    key: Option<(String, usize)>,
    /// What that entry does: "hold" or "be".
    verb: &'static str,
    binders: Vec<Name>,
    /// How many of `binders` enclose the last but one phrase of `path`.
    outer_binders: usize,
}

/// `None` if the phrases are equal, or could be once their unknown parts are known.
pub(crate) fn difference<P: Notation>(expected: &P, found: &P) -> Option<Difference<P>> {
    let mut here = Difference {
        path: Vec::new(),
        expected_path: Vec::new(),
        expected: None,
        found: None,
        key: None,
        verb: "hold",
        binders: Vec::new(),
        outer_binders: 0,
    };
    // Unknown parts can make a descent come to nothing, so the siblings wait their turn.
    let mut pending = vec![(expected.clone(), found.clone(), 0, 0, Vec::new())];
    let mut visited = rustc_hash::FxHashSet::default();
    let mut keys = Vec::new();
    while let Some((expected, found, depth, outer_binders, binders)) = pending.pop() {
        meter::spend(4);
        let summaries = [expected.summary(), found.summary()];
        if expected == found || summaries.iter().any(|summary| summary.is_unknown()) {
            continue;
        }
        let is_partial = summaries.iter().any(|summary| summary.has_unknown());
        if is_partial && !visited.insert((expected.clone(), found.clone())) {
            continue;
        }
        here.path.truncate(depth);
        here.path.push(found.clone());
        here.expected_path.truncate(depth);
        here.expected_path.push(expected.clone());
        here.binders.truncate(outer_binders);
        here.binders.extend(binders);
        here.outer_binders = outer_binders;
        let next = |expected, found, binders| (expected, found, depth + 1, here.binders.len(), binders);
        if let Some(Entry { key, verb, sides }) = expected.unequal_entry(&found) {
            if is_partial {
                continue;
            }
            let located = match &keys[..] {
                [] => key.clone(),
                [outer] => format!("{key} of {outer}"),
                [outer, ..] => format!("{key} deep in {outer}"),
            };
            keys.push(key);
            (here.key, here.verb) = (Some((located, depth + 1)), verb);
            match sides {
                [Some(expected), Some(found)] => pending.push(next(expected, found, Vec::new())),
                [expected, found] => {
                    here.path.extend(found.clone());
                    return Some(Difference { expected, found, ..here });
                }
            }
            continue;
        }
        let waiting = pending.len();
        if expected.same_constructor(&found) {
            let pairs = expected.children().into_iter().zip(found.children()).rev();
            let unequal = pairs.filter(|(expected, found)| expected.phrase != found.phrase);
            pending
                .extend(unequal.map(|(expected, found)| next(expected.phrase, found.phrase, found.binders)));
        }
        if pending.len() == waiting {
            return Some(Difference { expected: Some(expected), found: Some(found), ..here });
        }
    }
    None
}

impl<P: Notation> Difference<P> {
    fn show(&self, phrase: &P) -> String {
        quote_under(phrase, &self.binders)
    }

    fn is_in_set(&self) -> bool {
        self.path.iter().any(|phrase| phrase.sort() == Sort::Locations)
    }

    /// The expected part and the found one at each level, outermost first.
    pub(super) fn pairs(&self) -> impl DoubleEndedIterator<Item = (&P, &P)> + ExactSizeIterator {
        self.expected_path.iter().zip(&self.path)
    }

    /// The expected part and the found one, unless an entry is missing or extra.
    pub(super) fn contrast(&self) -> Option<Contrast> {
        let sides = [self.expected.as_ref()?, self.found.as_ref()?];
        Some(Contrast { is_inside: self.path.len() > 1, ..contrast_under(sides, &self.binders) })
    }

    fn shown(&self) -> [Option<String>; 2] {
        let alone = || [&self.expected, &self.found].map(|side| side.as_ref().map(|part| self.show(part)));
        self.contrast().map_or_else(alone, |contrast| contrast.shown.map(Some))
    }

    /// For an entry that is missing or extra, says that the maps have a key that only looks like its own.
    fn twin_key(&self) -> String {
        const MOST_NODES: u64 = 1_000;
        let is_lone = self.expected.is_none() || self.found.is_none();
        let maps = self.pairs().next_back().filter(|_| is_lone);
        let twins = self.key.as_ref().zip(maps).and_then(|((key, _), (expected, found))| {
            twins(key, [expected.clone(), found.clone()], MOST_NODES)
        });
        twins.map(|twins| format!(" ({})", two_names(&twins))).unwrap_or_default()
    }

    /// The difference in a few words.
    pub(crate) fn describe(&self) -> String {
        let [expected, found] = self.shown();
        let (is_set, verb) = (self.is_in_set(), self.verb);
        let description = match (&self.key, expected, found) {
            (Some((key, 1)), Some(_), None) if is_set => format!("{key} is missing"),
            (Some((key, _)), Some(_), None) if is_set => format!("{key} is missing from its set"),
            (Some((key, 2..)), None, _) if is_set => format!("{key} should not be in its set"),
            (Some((key, _)), Some(expected), None) => {
                format!("{key} should {verb} {expected}, but is missing")
            }
            (Some((key, _)), None, _) => format!("{key} should not be there"),
            (Some((key, depth)), Some(expected), Some(found)) if depth + 1 == self.path.len() => {
                format!("{key} should {verb} {expected}, not {found}")
            }
            (key, expected, found) => {
                let inside = key.as_ref().map_or(String::new(), |(key, _)| format!("inside {key}, "));
                format!(
                    "{inside}expected {}, found {}",
                    expected.unwrap_or_default(),
                    found.unwrap_or_default()
                )
            }
        };
        description + &self.twin_key()
    }

    /// The difference as a change, from the expected phrase to the found one.
    pub(crate) fn as_change(&self) -> String {
        let [old, new] = self.shown();
        let change = match (self.key.as_ref().map(|(key, _)| key), old, new) {
            (Some(key), Some(old), Some(new)) => format!("{key} has {new} in place of {old}"),
            (Some(key), None, new) => format!("there is also {key}, with {}", new.unwrap_or_default()),
            (Some(key), _, None) => format!("there is no {key}"),
            (None, old, new) => {
                format!("{} stands in place of {}", new.unwrap_or_default(), old.unwrap_or_default())
            }
        };
        change + &self.twin_key()
    }

    /// The difference between the result that some inputs give, and the one that is written for them.
    pub(super) fn as_result(&self) -> String {
        match self.contrast().filter(|_| self.key.is_none()) {
            Some(Contrast { shown: [derived, written], is_inside, .. }) => {
                format!(
                    "the inputs give {derived} and not {written}{}",
                    if is_inside { " in one part" } else { "" }
                )
            }
            None => self.describe(),
        }
    }

    /// What to write under the offending part.
    pub(crate) fn label(&self, is_exact: bool) -> String {
        match self.shown() {
            [Some(expected), Some(_)] if is_exact => format!("should be {expected}"),
            [None, Some(_)] if is_exact && !self.is_in_set() => {
                format!("remove this entry: {}", self.describe())
            }
            _ => self.describe(),
        }
    }

    /// The nearest phrase around the difference that shows more than it, unless a key says where.
    pub(crate) fn surroundings(&self) -> Option<String> {
        let found = self.show(self.found.as_ref().filter(|_| self.key.is_none())?);
        let [.., parent, _] = &self.path[..] else { return None };
        Some(quote_under(parent, &self.binders[..self.outer_binders])).filter(|parent| *parent != found)
    }
}
