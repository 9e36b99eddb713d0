//! The conclusions of random valid derivations, as text.

use super::draft::Judgment;
use adjudge_semantics::common::{Case, Sampled};
use adjudge_semantics::replay::Sample;
use adjudge_semantics::{CalculusName, RuleSheet, adapton, aml, ifl, sail};
use adjudge_tests::cases;
use adjudge_tests::phrases::below;
use quickcheck::{Arbitrary, Gen};
use std::collections::HashMap;
use std::fmt::Display;
use std::sync::LazyLock;

/// A judgment that has a derivation, and the last rule of one.
pub struct Derivable {
    pub calculus: CalculusName,
    pub judgment: Judgment,
    pub rule: &'static str,
}

impl Derivable {
    /// The judgment, with some of its results blank.
    pub fn blanked(&self, random: &mut Gen) -> Judgment {
        let density = below(random, 4);
        self.without(|_| below(random, 3) < density)
    }

    pub fn without(&self, mut is_blank: impl FnMut(usize) -> bool) -> Judgment {
        let mut judgment = self.judgment.clone();
        for slot in (judgment.inputs()..judgment.0.len()).filter(|&slot| is_blank(slot)) {
            judgment.0[slot].1 = "_".to_owned();
        }
        judgment
    }
}

/// How many there are of each rule, at most.
const EACH: usize = 6;

/// Some for every rule of the four calculi with trees.
pub static DERIVABLE: LazyLock<Vec<Derivable>> = LazyLock::new(|| {
    let mut all = of::<aml::Aml>(CalculusName::Aml, aml::Rule::sheet);
    all.extend(of::<sail::Sail>(CalculusName::Sail, sail::Rule::sheet));
    all.extend(of::<adapton::Adapton>(CalculusName::Adapton, adapton::Rule::sheet));
    all.extend(of::<ifl::Ifl>(CalculusName::Ifl, ifl::Rule::sheet));
    all
});

fn of<L: Sampled<Judgment: Display>>(
    calculus: CalculusName,
    sheet: fn(L::Rule) -> &'static RuleSheet,
) -> Vec<Derivable>
where
    Case<L>: Sample<Trial = adjudge_semantics::common::Trial<L>> + Arbitrary,
{
    let mut found = Vec::new();
    let mut counts = HashMap::new();
    for case in cases::<Case<L>>().take(100) {
        let mut trial = case.trial();
        // What was drawn before the program got stuck will do.
        let _ = L::tour(&case, &mut trial);
        let mut used = Vec::new();
        let valid = trial.derivations().filter(|derivation| derivation.check().is_ok());
        for step in valid.flat_map(|derivation| derivation.steps()) {
            let count = counts.entry(step.rule).or_insert(0);
            if *count == EACH || used.contains(&step.rule) || step.steps().nth(60).is_some() {
                continue;
            }
            used.push(step.rule);
            let text = on_one_line(&step.conclusion);
            if text.len() < 3_000 {
                *count += 1;
                found.push(Derivable {
                    calculus,
                    judgment: Judgment::split(&text),
                    rule: sheet(step.rule).name,
                });
            }
        }
    }
    found
}

pub fn on_one_line(shown: &impl Display) -> String {
    shown.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Where the numbers of `text` are, but for those in names.
pub fn numbers(text: &str) -> Vec<std::ops::Range<usize>> {
    tokens(text)
        .into_iter()
        .filter(|token| text[token.clone()].bytes().all(|byte| byte.is_ascii_digit()))
        .collect()
}

/// Where the names, numbers and locations of `text` are.
pub fn tokens(text: &str) -> Vec<std::ops::Range<usize>> {
    let words =
        text.split(|c: char| !c.is_alphanumeric() && !"@_'".contains(c)).filter(|word| !word.is_empty());
    let start = |word: &str| word.as_ptr() as usize - text.as_ptr() as usize;
    words.map(|word| start(word)..start(word) + word.len()).collect()
}
