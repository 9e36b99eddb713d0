//! Whole files: checking them, filling their blanks, and taking their derivations out.

use super::header::header;
use super::parser::label_of;
use super::recovery::{Recovery, keep_concerning};
use super::trees::Trees;
use super::{Edits, Glossary, Goal, Item, ItemKind, Outcome, Parsed, Parser, Reader, RuleNames, Source};
use crate::big_step::{Language, Phrase, Script};
use crate::inference::{Calculus, Derivation, Judgment, JudgmentForm};
use crate::report::{Diagnostic, clip, nearest};
use std::fmt;
use std::str::FromStr;

/// A calculus, chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CalculusName {
    /// [`Aml`](crate::aml::Aml)
    Aml,
    /// [`Sail`](crate::sail::Sail)
    Sail,
    /// [`Il`](crate::il::Il)
    Il,
    /// [`Adapton`](crate::adapton::Adapton)
    Adapton,
    /// [`Ifl`](crate::ifl::Ifl)
    Ifl,
}

/// Evaluates `$body` with `$items` standing for the [`Items`] of the calculus `$name`.
macro_rules! with_items {
    ($name:expr, $items:ident => $body:expr) => {
        match $name {
            $crate::CalculusName::Aml => {
                type $items = $crate::notation::Trees<$crate::aml::Aml>;
                $body
            }
            $crate::CalculusName::Sail => {
                type $items = $crate::notation::Trees<$crate::sail::Sail>;
                $body
            }
            $crate::CalculusName::Il => {
                type $items = $crate::il::Chains;
                $body
            }
            $crate::CalculusName::Adapton => {
                type $items = $crate::notation::Trees<$crate::adapton::Adapton>;
                $body
            }
            $crate::CalculusName::Ifl => {
                type $items = $crate::notation::Trees<$crate::ifl::Ifl>;
                $body
            }
        }
    };
}

pub(crate) use with_items;

impl CalculusName {
    /// Every calculus.
    pub const ALL: &[CalculusName] =
        &[CalculusName::Aml, CalculusName::Sail, CalculusName::Il, CalculusName::Adapton, CalculusName::Ifl];

    /// The calculus that a file's header names.
    pub fn of(source: &Source) -> Result<CalculusName, Box<Diagnostic>> {
        header(source.text()).map(|(calculus, _)| calculus)
    }

    /// The name after `calculus` in a file.
    pub fn as_str(self) -> &'static str {
        with_items!(self, I => <I as Items>::Calculus::NAME)
    }

    /// The calculus's judgments, with their rules.
    pub fn judgments(self) -> &'static [&'static JudgmentForm] {
        with_items!(self, I => <<I as Items>::Calculus as Calculus>::Judgment::FORMS)
    }

    /// Whether `word` cannot be a name.
    pub fn is_keyword(self, word: &str) -> bool {
        with_items!(self, I => <PhraseOf<I> as super::Notation>::is_reserved(word))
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

/// A file with its blanks filled.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Filled {
    /// The file as it is [written](Source::written), but for its blanks. One stays where a hole or a fault leaves
    /// it undetermined, or where an abbreviation has taken a name that it needs.
    pub text: String,
    /// What [`check`] gives.
    pub outcomes: Vec<Outcome>,
    encoded: Option<Vec<u8>>,
}

impl Filled {
    /// The text, in the encoding that the file was [decoded](Source::decode) from.
    pub fn bytes(&self) -> &[u8] {
        self.encoded.as_deref().unwrap_or(self.text.as_bytes())
    }
}

/// Checks every derivation of a file. The error is why the file could not be read.
pub fn check(source: &Source) -> Result<Vec<Outcome>, Box<Diagnostic>> {
    outcomes(source, None)
}

/// Checks a file, and writes out each blank in its place. The rest of its text is kept as it is.
pub fn fill(source: &Source) -> Result<Filled, Box<Diagnostic>> {
    let mut edits = Edits::default();
    let outcomes = outcomes(source, Some(&mut edits))?;
    let (text, encoded) = source.edited(&edits);
    Ok(Filled { text, outcomes, encoded })
}

/// A file's derivation trees as data, valid or not: `None` for one that has a hole, an unknown rule,
/// or a blank that cannot be filled. They come in the order of [`check`]'s outcomes.
pub fn derivations<L: Language + Calculus<Phrase = Phrase<L>>>(
    source: &Source,
) -> Result<Vec<Option<Derivation<L>>>, Box<Diagnostic>> {
    Ok(checked_derivations(source)?.into_iter().map(|(_, derivation)| derivation).collect())
}

/// What [`check`] gives for one item, and its derivation if that is whole.
pub type Checked<D> = (Outcome, Option<D>);

/// [`derivations`], each with its outcome. The file is read once.
pub fn checked_derivations<L: Language + Calculus<Phrase = Phrase<L>>>(
    source: &Source,
) -> Result<Vec<Checked<Derivation<L>>>, Box<Diagnostic>> {
    let mut trees = Trees { kept: Some(Vec::new()), ..Trees::default() };
    let (outcomes, _) = read_file(source, &mut trees, None)?;
    Ok(outcomes.into_iter().zip(trees.kept.unwrap_or_default()).collect())
}

/// The `run` items of a file. IL has [its own](crate::il::scripts).
pub fn scripts<L: Language + Calculus<Phrase = Phrase<L>>>(
    source: &Source,
) -> Result<Vec<Script<L>>, Box<Diagnostic>> {
    let mut trees = Trees { scripts: Some(Vec::new()), ..Trees::default() };
    read_file(source, &mut trees, None)?;
    Ok(trees.scripts.unwrap_or_default())
}

fn outcomes(source: &Source, filled: Option<&mut Edits>) -> Parsed<Vec<Outcome>> {
    let (calculus, header) = header(source.text())?;
    let outcomes = with_items!(calculus, I => read_file(source, &mut I::default(), filled)?.0);
    if outcomes.is_empty() {
        if let Some(Recovery { only: Some(name), .. }) = &*source.recovery.borrow() {
            return Err(no_such_derivation(name, source.text()));
        }
        let form = if calculus == CalculusName::Il { "configuration --> configuration" } else { "judgment" };
        if let Some(name) = ItemKind::Exercise.names_in(source.text()).next() {
            return Err(Diagnostic::error(
                "there is nothing to check: this is a sheet of exercises, with no answer yet",
            )
            .at(header, "")
            .help(format!(
                "answer `exercise {name}` with `derive {name}: {form} by ?`, which shows the rules that apply"
            ))
            .help("`adjudge grade SHEET HANDIN` then compares the answers with the goals"));
        }
        return Err(Diagnostic::error("there is nothing to check: this file has no `derive` item")
            .at(header, "")
            .help(format!("add one: `derive NAME: {form} by RULE`")));
    }
    Ok(outcomes)
}

pub(super) type PhraseOf<I> = <<I as Items>::Calculus as Calculus>::Phrase;

/// How one calculus reads each kind of item, from after its colon. Each calls [`Parser::end_item`] before it
/// keeps anything, since an item may be read more than once.
pub(crate) trait Items {
    type Calculus: Calculus;

    /// The same, with nothing read but the header, and nothing to keep.
    fn fresh(&self) -> Self;

    /// Reads what the header has after the calculus's name.
    fn header(&mut self, _: &mut Parser<'_, PhraseOf<Self>>) {}

    fn run(&mut self, parser: &mut Parser<'_, PhraseOf<Self>>, item: &Item) -> Parsed<()>;

    fn exercise(&mut self, parser: &mut Parser<'_, PhraseOf<Self>>) -> Parsed<Goal<Self::Calculus>>;

    /// Given a glossary, also gives the edits that fill its blanks.
    fn derive(
        &mut self,
        parser: &mut Parser<'_, PhraseOf<Self>>,
        names: &RuleNames,
        item: &Item,
        glossary: Option<&mut Glossary<PhraseOf<Self>>>,
    ) -> Parsed<(Outcome, Edits)>;
}

/// Reads a whole file. The parser comes back for what it knows of spans and abbreviations.
///
/// The first item that cannot be read is the error, unless the source is [recovering](Source::recovering).
pub(crate) fn read_file<'s, I: Items>(
    source: &'s Source,
    items: &mut I,
    mut filled: Option<&mut Edits>,
) -> Parsed<(Vec<Outcome>, Parser<'s, PhraseOf<I>>)> {
    let text = source.text();
    let (calculus, header) = header(text)?;
    if calculus.as_str() != I::Calculus::NAME {
        return Err(Diagnostic::error(format!("expected `calculus {}`", I::Calculus::NAME)).at(header, ""));
    }
    let mut recovery = source.recovery.borrow_mut();
    let only = recovery.as_ref().and_then(|recovery| recovery.only.as_deref()).map(label_of);
    let mut reader = Reader::new(text, items)?;
    let mut outcomes = Vec::new();
    let mut glossary = filled.is_some().then(|| Glossary::for_edits(text));
    while let Some(item) = reader.next_item() {
        match item.kind {
            _ if recovery.is_none() && !reader.errors.is_empty() => break,
            _ if only.is_some_and(|only| only != item.name) => reader.pass(&item),
            ItemKind::Run => drop(reader.read(&item, |items, parser, _| items.run(parser, &item))),
            ItemKind::Exercise => drop(reader.read(&item, |items, parser, _| items.exercise(parser))),
            _ => {
                let derived = reader.read(&item, |items, parser, rules| {
                    items.derive(parser, rules, &item, glossary.as_mut())
                });
                let Some((outcome, edits)) = derived else { continue };
                outcomes.push(outcome);
                reader.parser.definitions.instances.clear();
                if let Some(filled) = &mut filled {
                    filled.append(&edits);
                }
            }
        }
    }
    match &mut *recovery {
        None if !reader.errors.is_empty() => return Err(Box::new(reader.errors.swap_remove(0).error)),
        None => {}
        Some(recovery) => {
            recovery.warnings = reader.warnings;
            recovery.errors = reader.errors;
            if let Some(only) = only {
                keep_concerning(&mut recovery.errors, only, |name| reader.parser.is_abbreviation(name));
            }
        }
    }
    reader.refusal.map_or(Ok((outcomes, reader.parser)), Err)
}

fn no_such_derivation(name: &str, text: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error(format!("this file has no `derive {}`", clip(name)));
    match nearest(name, ItemKind::Derive.names_in(text)) {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None => error,
    }
}
