//! Writing derivations that were built in Rust as one file.

use super::layout::{Line, PLAIN_NODES, derive_item};
use super::lexer::is_name_character;
use super::{Glossary, Source};
use crate::inference::{Calculus, Components, Derivation, Judgment, Place, Requirement, Rule, requirements};
use crate::term::{Phrase, Sort, Summarize};
use rustc_hash::{FxHashMap, FxHashSet};

/// How much of a derivation is written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Its ends and its free choices, with blanks for the rest. A short one shows what each step is about.
    Blanks,
    /// Everything.
    Explicit,
}

/// A file in the making. Its items share the abbreviations that are invented for large phrases.
pub struct Writer<C: Calculus> {
    pub(crate) text: String,
    pub(crate) glossary: Glossary<C::Phrase>,
    pub(crate) detail: Detail,
}

impl<C: Calculus> Writer<C> {
    /// A file with no items yet. No name in `origin`, the file that the terms came from, is invented.
    pub fn new(origin: &Source, detail: Detail) -> Self {
        Writer { text: format!("calculus {}\n", C::NAME), glossary: Glossary::new(origin.text()), detail }
    }

    /// Adds the item `derive name: …`.
    pub fn derivation(&mut self, name: &str, derivation: &Derivation<C>) {
        let steps: Vec<_> = derivation.steps().collect();
        let blanked = (self.detail == Detail::Blanks).then(|| with_blanks(&steps));
        let lines = steps.iter().enumerate().map(|(number, step)| Line {
            judgment: blanked.as_ref().map_or(&step.conclusion, |blanked| &blanked[number]),
            rule: step.rule.sheet().name,
            premises: step.premises.len(),
        });
        let item = derive_item(name, &lines.collect::<Vec<_>>(), &mut self.glossary);
        self.text.extend(["\n", &item, "\n"]);
    }

    /// The file, in ASCII: a name in another script gets its characters' codes instead.
    pub fn finish(self) -> String {
        if self.text.is_ascii() {
            return self.text;
        }
        let pieces = || {
            self.text
                .split_inclusive(|c| !is_name_character(c))
                .map(|piece| piece.split_at(piece.trim_end_matches(|c| !is_name_character(c)).len()))
        };
        let mut taken: FxHashSet<String> = pieces().map(|(word, _)| word.to_owned()).collect();
        let mut renamed = FxHashMap::<&str, String>::default();
        let mut ascii = String::new();
        for (word, after) in pieces() {
            let rename = || {
                let code = |c: char| if c.is_ascii() { c.to_string() } else { format!("u{:x}", c as u32) };
                // A long name keeps its end, which tells one round from another.
                let cut = word.char_indices().rev().nth(99).map_or(0, |(at, _)| at);
                let mut name: String = word[cut..].chars().map(code).collect();
                if cut > 0 {
                    name.insert(0, 'u');
                }
                while !taken.insert(name.clone()) {
                    name.insert(0, 'u');
                }
                name
            };
            ascii += if word.is_ascii() { word } else { renamed.entry(word).or_insert_with(rename) };
            ascii += after;
        }
        ascii
    }
}

/// The steps' judgments, with all that filling can restore unknown.
fn with_blanks<C: Calculus>(steps: &[&Derivation<C>]) -> Vec<C::Judgment> {
    let subject =
        |step: &&Derivation<C>| step.conclusion.get(step.conclusion.form().subject()).summary().size();
    let is_short = steps.iter().map(subject).fold(0, u64::saturating_add) <= PLAIN_NODES / 4;
    let mut unknowns = FxHashMap::<Sort, C::Phrase>::default();
    // For each step that is still to come, the next one last: the slots that its conclusion leaves open.
    let mut handed_down = Vec::<Vec<usize>>::new();
    let mut judgments = Vec::new();
    for step in steps {
        let from_above = handed_down.pop();
        let choices = chosen_places(step);
        handed_down.extend((0..step.premises.len()).rev().map(|premise| {
            choices.iter().filter(|it| it.premise == Some(premise)).map(|it| it.component).collect()
        }));
        let form = step.conclusion.form();
        // Which types and names a typing rule can restore depends on the steps around it.
        let Some(from_above) = from_above.filter(|_| form.slots[0].sort != Sort::Assumptions) else {
            judgments.push(step.conclusion.clone());
            continue;
        };
        judgments.push(C::Judgment::build(form, |slot| {
            let sort = form.slots[slot].sort;
            let is_shown =
                is_short && (slot == form.subject() || matches!(sort, Sort::Value | Sort::Location));
            let is_chosen = from_above.contains(&slot) || choices.contains(&Place::conclusion(slot));
            match is_shown || is_chosen {
                true => step.conclusion.get(slot),
                false => unknowns.entry(sort).or_insert_with(|| C::Phrase::unknown(sort)).clone(),
            }
        }));
    }
    judgments
}

/// What `step` leaves to the author. Its rule alone does not tell: IFL's `copy` may have nothing to copy.
fn chosen_places<C: Calculus>(step: &Derivation<C>) -> Vec<Place> {
    let premises: Vec<_> = step.premises.iter().map(|premise| &premise.conclusion).collect();
    let chosen =
        |requirement| if let Requirement::<C>::Choice(place) = requirement { Some(place) } else { None };
    requirements::<C>(&step.conclusion, step.rule, &premises).into_iter().filter_map(chosen).collect()
}
