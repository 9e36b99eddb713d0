//! Whole files: checking them, filling their blanks, and taking their derivations out.

use super::fill::{Problems, fill_tree};
use super::items::{ItemNames, blame_item, header};
use super::layout::{Line, derive_item};
use super::printer::Glossary;
use super::rule_name::RuleNames;
use super::tree::Tree;
use super::{Notation, Parsed, Parser, Source, Span};
use crate::aml::Aml;
use crate::inference::{Calculus, Derivation, Judgment, JudgmentForm, Rule};
use crate::report::{Diagnostic, DiagnosticKind, Problem, Site};
use crate::sail::Sail;
use std::fmt;
use std::str::FromStr;

/// A calculus, chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CalculusName {
    /// [`Aml`]
    Aml,
    /// [`Sail`]
    Sail,
}

/// Evaluates `$body` with `$calculus` standing for the type that `$name` names.
macro_rules! with_calculus {
    ($name:expr, $calculus:ident => $body:expr) => {
        match $name {
            CalculusName::Aml => {
                type $calculus = Aml;
                $body
            }
            CalculusName::Sail => {
                type $calculus = Sail;
                $body
            }
        }
    };
}

impl CalculusName {
    /// Every calculus.
    pub const ALL: &[CalculusName] = &[CalculusName::Aml, CalculusName::Sail];

    /// The name after `calculus` in a file.
    pub fn as_str(self) -> &'static str {
        with_calculus!(self, C => C::NAME)
    }

    /// The calculus's judgments, with their rules.
    pub fn judgments(self) -> &'static [&'static JudgmentForm] {
        with_calculus!(self, C => <C as Calculus>::Judgment::FORMS)
    }

    /// The rule that a misspelt `name` most likely means.
    pub fn nearest_rule(self, name: &str) -> Option<&'static str> {
        crate::report::nearest_rule(name, self.judgments().iter().flat_map(|form| form.rules))
    }
}

impl fmt::Display for CalculusName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// No calculus has the name.
#[derive(Debug, thiserror::Error)]
#[error("expected {}", crate::report::list(CalculusName::ALL.iter().map(|name| format!("`{name}`")), "or"))]
pub struct UnknownCalculus;

impl FromStr for CalculusName {
    type Err = UnknownCalculus;

    fn from_str(text: &str) -> Result<Self, UnknownCalculus> {
        let mut names = CalculusName::ALL.iter().copied();
        names.find(|name| name.as_str().eq_ignore_ascii_case(text)).ok_or(UnknownCalculus)
    }
}

/// What checking a derivation comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The checker accepts it.
    Valid,
    /// Some step is faulty.
    Invalid,
    /// No step is known to be faulty, but it has a hole or lacks a free choice.
    Incomplete,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::Incomplete => "incomplete",
        })
    }
}

/// The result of checking one `derive` item.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The item's name.
    pub name: String,
    /// The verdict.
    pub verdict: Verdict,
    /// How many steps it has.
    pub steps: usize,
    /// Its faults and gaps, in the order of the file.
    pub diagnostics: Vec<Diagnostic>,
}

/// A file with its blanks filled.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Filled {
    /// The file. A blank stays where a hole or a fault leaves it undetermined.
    pub text: String,
    /// What [`check`] gives.
    pub outcomes: Vec<Outcome>,
}

/// Checks every derivation of a file. The error is why the file could not be read.
pub fn check(source: &Source) -> Result<Vec<Outcome>, Box<Diagnostic>> {
    with_calculus!(header(source.text())?.0, C => read::<C>(source, None, drop))
}

/// Checks a file, and writes its derivations out in full. The rest of its text is kept.
pub fn fill(source: &Source) -> Result<Filled, Box<Diagnostic>> {
    let mut text = String::new();
    let outcomes = with_calculus!(header(source.text())?.0, C => read::<C>(source, Some(&mut text), drop))?;
    Ok(Filled { text, outcomes })
}

/// A file's derivations as data, valid or not: `None` for one that has a hole, an unknown rule, or
/// a blank that cannot be filled. They come in the order of [`check`]'s outcomes.
pub fn derivations<C: Calculus>(source: &Source) -> Result<Vec<Option<Derivation<C>>>, Box<Diagnostic>> {
    let mut derivations = Vec::new();
    read::<C>(source, None, |derivation| derivations.push(derivation))?;
    Ok(derivations)
}

fn read<C: Calculus>(
    source: &Source,
    filled: Option<&mut String>,
    keep: impl FnMut(Option<Derivation<C>>),
) -> Parsed<Vec<Outcome>> {
    let text = source.text();
    let (calculus, header) = header(text)?;
    if calculus.as_str() != C::NAME {
        return Err(Diagnostic::error(format!("expected `calculus {}`", C::NAME)).at(header, ""));
    }
    let outcomes = read_items(&mut Parser::new(text, header.end), filled, keep)
        .map_err(|error| blame_item::<C::Phrase>(text, error))?;
    if outcomes.is_empty() {
        return Err(Diagnostic::error("there is nothing to check: this file has no `derive` item")
            .at(header, "")
            .help("add one: `derive NAME: judgment by RULE`"));
    }
    Ok(outcomes)
}

fn read_items<C: Calculus>(
    parser: &mut Parser<'_, C::Phrase>,
    mut filled: Option<&mut String>,
    mut keep: impl FnMut(Option<Derivation<C>>),
) -> Parsed<Vec<Outcome>> {
    let (rules, mut names, mut outcomes) =
        (RuleNames::new(C::Judgment::FORMS), ItemNames::default(), Vec::new());
    let mut glossary = Glossary::new(if filled.is_some() { parser.text } else { "" });
    let mut copied = 0;
    while let Some(item) = parser.next_item(&mut names)? {
        match item.keyword {
            "run" => C::Phrase::read_run(parser)?,
            "exercise" => drop(parser.judgment(C::Judgment::FORMS)?),
            _ => {
                let mut tree = Tree::<C>::read(parser, &rules)?;
                let problems = fill_tree(&mut tree, parser)?;
                let diagnostics = explain(&tree, problems, parser)?;
                let instances = std::mem::take(&mut parser.definitions.instances);
                if let Some(filled) = &mut filled {
                    instances
                        .into_iter()
                        .for_each(|(phrase, name, captures)| glossary.add(phrase, name, captures));
                    filled.push_str(&parser.text[copied..item.start as usize]);
                    filled.push_str(&derive_item(item.name.as_str(), &lines(&tree, parser), &mut glossary));
                    copied = parser.since(0).range().end;
                }
                let steps = tree.steps.len();
                let derivation = tree.into_derivation();
                let verdict = if diagnostics.iter().any(|diagnostic| diagnostic.kind == DiagnosticKind::Fault)
                {
                    Verdict::Invalid
                } else if !diagnostics.is_empty() {
                    Verdict::Incomplete
                } else if derivation.as_ref().is_some_and(|derivation| derivation.check().is_ok()) {
                    Verdict::Valid
                } else {
                    return Err(disagreement(parser.since(item.start)));
                };
                keep(derivation);
                outcomes.push(Outcome { name: item.name.to_string(), verdict, steps, diagnostics });
            }
        }
    }
    if let Some(filled) = filled {
        filled.push_str(parser.text[copied..].trim_end());
        filled.push('\n');
    }
    Ok(outcomes)
}

/// Only the checker says "valid". If it refuses what filling found no fault in, that is a bug here.
#[cold]
fn disagreement(span: Span) -> Box<Diagnostic> {
    Diagnostic::error("internal error: the checker rejects this derivation, but no faulty step was found")
        .at(span, "")
        .help("please report this, with the file")
}

fn explain<C: Calculus>(
    tree: &Tree<C>,
    problems: Problems<C>,
    parser: &mut Parser<'_, C::Phrase>,
) -> Parsed<Vec<Diagnostic>> {
    let mut explain_one = |(step, problem): (usize, Problem<C>)| {
        let draft = &tree.steps[step];
        parser.check_budget(draft.rule_span)?;
        // No report looks further than one premise past the most that a rule has.
        let steps = [step].into_iter().chain(tree.premises(step).take(4)).map(|step| &tree.steps[step]);
        let mut reread = |start| parser.reread(start, |parser| Ok(parser.judgment(C::Judgment::FORMS)?.1));
        let judgments = steps.map(|step| Ok((&step.judgment, reread(step.start)?))).collect::<Parsed<_>>()?;
        let site = Site::<C> {
            judgments,
            rule: draft.rule,
            rule_span: draft.rule_span,
            rule_text: parser.slice(draft.rule_span),
        };
        Ok(*site.explain(&problem))
    };
    problems.into_iter().map(&mut explain_one).collect()
}

fn lines<'a, C: Calculus>(tree: &'a Tree<C>, parser: &Parser<'a, C::Phrase>) -> Vec<Line<'a, C::Judgment>> {
    let lines = tree.steps.iter().enumerate().map(|(number, step)| Line {
        judgment: &step.judgment,
        rule: step.rule.map_or(parser.slice(step.rule_span), |rule| rule.sheet().name),
        premises: tree.premises(number).count(),
    });
    lines.collect()
}
