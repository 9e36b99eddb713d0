//! Derivations as text that can be taken apart, spoilt and put together again.

use adjudge_semantics::common::{Language, Phrase};
use adjudge_semantics::{Calculus, CalculusName, JudgmentForm, Outcome, RuleSheet, Source};
use adjudge_semantics::{adapton, aml, checked_derivations, ifl, sail};
use adjudge_tests::source;
use std::fmt;

/// A judgment's components, each with the punctuation before it, and the word that ends it if one does.
#[derive(Clone, Debug)]
pub struct Judgment(pub Vec<(String, String)>, &'static str);

impl Judgment {
    pub fn split(text: &str) -> Judgment {
        let text = text.trim();
        let ending = [" ok", " wf", " checks", " extends"].into_iter().find(|word| text.ends_with(word));
        let (ending, is_patch) = (ending.unwrap_or(""), text.contains("} ~>patch"));
        let (mut parts, mut depth) = (vec![(String::new(), String::new())], 0);
        let mut rest = &text[..text.len() - ending.len()];
        while let Some(next) = rest.chars().next() {
            let (before, current) = parts.last_mut().unwrap();
            let length = match depth {
                0 if rest.starts_with(", ")
                    || rest.starts_with("; ")
                    || is_patch && rest.starts_with(" {") =>
                {
                    2
                }
                0 if rest.starts_with(" : ") => 3,
                0 if rest.starts_with("} ~>patch ") => "} ~>patch ".len(),
                0 if rest.starts_with(' ') && before.ends_with('^') => 1,
                0 if rest.starts_with(" <- ") && (current.starts_with('@') || current == "_") => 4,
                0 if [" ==>", " ~>", " |-"].iter().any(|arrow| rest.starts_with(arrow)) => {
                    rest[1..].find([' ', '^']).unwrap() + 2
                }
                _ => 0,
            };
            if length > 0 {
                parts.push((rest[..length].to_owned(), String::new()));
            } else {
                depth += i32::from("([{".contains(next)) - i32::from(")]}".contains(next));
                current.push(next);
            }
            rest = &rest[length.max(next.len_utf8())..];
        }
        Judgment(parts, ending)
    }

    /// Whether the result is a type, which rules also hand down to their premises.
    pub fn is_typing(&self) -> bool {
        matches!(&self.0[..], [_, _, (before, _)] if before == " : ")
    }

    pub fn inputs(&self) -> usize {
        let arrow = self.0.iter().position(|(before, _)| before.contains('>'));
        arrow.unwrap_or(self.0.len() - usize::from(self.is_typing()))
    }

    /// The input that the rules take apart.
    pub fn subject(&self) -> usize {
        if self.0[1].0 == " {" { 0 } else { self.inputs() - 1 }
    }

    pub fn form(&self, calculus: CalculusName) -> &'static JudgmentForm {
        let shape = |j: &Judgment| {
            let marks = j.0.iter().take(j.inputs() + 1).map(|(before, _)| before.trim_matches([' ', '^']));
            (marks.collect::<Vec<_>>().join(" "), j.1)
        };
        let is_alike = |form: &&JudgmentForm| shape(&Judgment::split(form.schema())) == shape(self);
        let alike: Vec<_> = calculus.judgments().iter().copied().filter(is_alike).collect();
        if alike.len() == 1 || !self.is_typing() {
            return alike[0];
        }
        // The report on an unknown rule says which of them the subject makes it.
        let text = format!("calculus {calculus} derive d: {self} by nonsense");
        let reports = adjudge_semantics::check(&source(&text)).unwrap().remove(0).diagnostics;
        alike.into_iter().find(|form| reports.iter().any(|it| it.title.ends_with(form.name()))).unwrap()
    }
}

impl fmt::Display for Judgment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(before, text)| write!(f, "{before}{text}"))?;
        f.write_str(self.1)
    }
}

/// A step, in a list of steps in the order of the file.
#[derive(Clone, Debug)]
pub struct Step {
    pub depth: usize,
    pub judgment: Judgment,
    pub rule: String,
}

/// One derivation. It prints as a file with step `n` on line `n + FIRST_LINE`.
#[derive(Clone, Debug)]
pub struct Draft {
    pub calculus: CalculusName,
    pub steps: Vec<Step>,
}

pub const FIRST_LINE: usize = 2;

/// The items of a valid file, with each step on a line of its own.
fn written_out<L: Language + Calculus<Phrase = Phrase<L>>>(text: &str) -> String {
    let items = checked_derivations::<L>(&source(text)).unwrap().into_iter().map(|(outcome, derivation)| {
        assert!(outcome.diagnostics.is_empty(), "{outcome:?}");
        derivation.unwrap().to_file("d").replacen(&format!("calculus {}", L::NAME), "", 1)
    });
    items.collect()
}

impl Draft {
    /// The derivations of a valid file, with their blanks filled.
    pub fn all_in(calculus: CalculusName, text: &str) -> Vec<Draft> {
        let written_out = match calculus {
            CalculusName::Aml => written_out::<aml::Aml>(text),
            CalculusName::Sail => written_out::<sail::Sail>(text),
            CalculusName::Adapton => written_out::<adapton::Adapton>(text),
            _ => written_out::<ifl::Ifl>(text),
        };
        let read = |item: &str| {
            let (mut steps, mut depth, mut pending) = (Vec::new(), 0, String::new());
            for line in item.split_once(':').unwrap().1.lines().map(str::trim) {
                if pending.trim().is_empty() && line.starts_with('}') {
                    depth -= 1;
                    continue;
                }
                pending = format!("{pending} {line}");
                if let Some((judgment, rule)) = pending.split_once(" by ") {
                    let name = rule.trim_end_matches([' ', '{', ';']).to_owned();
                    steps.push(Step { depth, judgment: Judgment::split(judgment), rule: name });
                    depth += usize::from(rule.ends_with('{'));
                    pending.clear();
                }
            }
            Draft { calculus, steps }
        };
        written_out.split("\nderive ").skip(1).map(read).collect()
    }

    pub fn form(&self, step: usize) -> &'static JudgmentForm {
        self.steps[step].judgment.form(self.calculus)
    }

    pub fn sheet(&self) -> &'static RuleSheet {
        self.form(0).rules().iter().find(|sheet| sheet.name == self.steps[0].rule).unwrap()
    }

    pub fn get(&self, step: usize, slot: usize) -> &str {
        &self.steps[step].judgment.0[slot].1
    }

    pub fn with(&self, step: usize, slot: usize, text: &str) -> Draft {
        self.edited(|steps| steps[step].judgment.0[slot].1 = text.to_owned())
    }

    pub fn by(&self, step: usize, rule: &str) -> Draft {
        self.edited(|steps| steps[step].rule = rule.to_owned())
    }

    pub fn edited(&self, edit: impl FnOnce(&mut Vec<Step>)) -> Draft {
        let mut draft = self.clone();
        edit(&mut draft.steps);
        draft
    }

    pub fn check(&self) -> (Source, Outcome) {
        let source = source(&self.to_string());
        let mut outcomes =
            adjudge_semantics::check(&source).unwrap_or_else(|error| panic!("{error}\n{self}"));
        (source, outcomes.remove(0))
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "calculus {} derive d:", self.calculus)?;
        for (number, step) in self.steps.iter().enumerate() {
            let next = self.steps.get(number + 1).map_or(0, |next| next.depth);
            let braces = if next > step.depth { "{".to_owned() } else { "}".repeat(step.depth - next) + ";" };
            writeln!(f, "{} by {} {braces}", step.judgment, step.rule)?;
        }
        Ok(())
    }
}
