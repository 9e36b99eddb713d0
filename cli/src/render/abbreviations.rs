//! The abbreviations that a figure rests on, as equations after it.

use super::comments::paragraphs;
use super::document::{Block, Equation, clipped};
use super::formula::{Vocabulary, words};
use super::writer::{LONGEST_NAME, Writer};
use crate::output::counted;
use adjudge_semantics::outline::Abbreviation;
use adjudge_semantics::{CalculusName, Diagnostic, ItemKind};
use std::collections::{HashMap, HashSet};

/// The abbreviations that some figures may use.
pub struct Abbreviations<'a> {
    pub vocabulary: Vocabulary<'a>,
    all: &'a [Abbreviation],
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Abbreviations<'a> {
    pub fn new(calculus: CalculusName, all: &'a [Abbreviation]) -> Self {
        let numbers: HashMap<_, _> =
            all.iter().enumerate().map(|(number, it)| (&it.name[..], number)).collect();
        let abbreviations = numbers.keys().copied().collect();
        Abbreviations {
            vocabulary: Vocabulary { calculus, abbreviations, is_schematic: false },
            all,
            numbers,
        }
    }

    /// The numbers of those that `texts` rest on and that are not `listed`, the most directly used first.
    fn needed(&self, texts: &[&str], listed: &HashSet<String>) -> Vec<usize> {
        let (mut needed, mut seen) = (Vec::new(), HashSet::new());
        let mut note = |text: &str, needed: &mut Vec<usize>| {
            let used =
                words(text).filter(|&word| !listed.contains(word)).filter_map(|it| self.numbers.get(it));
            needed.extend(used.filter(|&&number| seen.insert(number)));
        };
        texts.iter().for_each(|text| note(text, &mut needed));
        let mut next = 0;
        while let Some(&number) = needed.get(next) {
            note(&self.all[number].text, &mut needed);
            next += 1;
        }
        needed
    }

    /// Lists the abbreviations that `texts` rest on, unless an earlier derivation has.
    pub fn list(&self, texts: &[&str], writer: &mut Writer) -> Result<(), Box<Diagnostic>> {
        let mut needed = self.needed(texts, &writer.listed);
        let hidden = needed.len().saturating_sub(4 * writer.options.steps as usize + 100);
        needed.truncate(needed.len() - hidden);
        needed.sort_unstable();
        let mut equations = Vec::new();
        for Abbreviation { name, text, .. } in needed.into_iter().map(|number| &self.all[number]) {
            writer.listed.insert(name.clone());
            let text = clipped(text, 20_000);
            let comments = paragraphs(writer.comments.of_item(ItemKind::Def, name), writer.source);
            writer.spend(50 + text.len() + comments.iter().map(String::len).sum::<usize>())?;
            // Later lines keep their indentation among themselves.
            let indentation = |line: &str| line.len() - line.trim_start().len();
            let margin = text.lines().skip(1).map(indentation).min().unwrap_or(0);
            let line = |line: &str| {
                let kept = " ".repeat(2 * indentation(line).saturating_sub(margin).min(16));
                self.vocabulary.formula(&(kept + line.trim_start()))
            };
            let left = self.vocabulary.formula(&clipped(name, LONGEST_NAME));
            equations.push(Equation { left, right: text.lines().map(line).collect(), comments });
        }
        if !equations.is_empty() {
            writer.prose("where");
            writer.blocks.push(Block::Equations(equations));
        }
        if hidden > 0 {
            writer.prose(&format!("Not listed: {}. See `--steps`.", counted(hidden, "more abbreviation")));
        }
        Ok(())
    }
}
