//! Derivations as plain data, for whatever draws or edits them.

mod comments;
mod excerpts;
mod offers;
mod outliner;
mod remarks;

pub use excerpts::{Excerpt, Excerpts};
pub use remarks::{Comment, comments};

pub(super) use comments::comment_above;
pub(crate) use outliner::{Listed, MOST_STEPS, Outliner};

use super::trees::Trees;
use super::{CalculusName, Outcome, Parsed, Source, Span, read_file};
use crate::big_step::{Language, Phrase};
use crate::il::Chains;
use crate::inference::Calculus;
use crate::report::Diagnostic;
use crate::{adapton::Adapton, aml::Aml, ifl::Ifl, sail::Sail};

/// One `derive` item. Every string in it is plain text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// What [`check`](crate::check) gives: its name, verdict and reports.
    pub outcome: Outcome,
    /// The whole item.
    pub span: Span,
    /// The comment just above the item, without its `#`; empty if there is none.
    pub comment: String,
    /// Its steps, in the order of the file.
    pub steps: Vec<Step>,
    /// How many further steps are left out, since the file's outlines would be too large.
    pub omitted: usize,
    /// The abbreviations that its steps rest on. Each uses only earlier ones.
    pub abbreviations: Vec<Abbreviation>,
    /// For an IL run that can go on, the ways to add a step.
    pub next: Vec<Offer>,
}

/// One step of an [`Outline`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What `judgment` is.
    pub kind: Kind,
    /// On one line, with the file's own text for what it writes out, and `_` for what is still unknown.
    pub judgment: String,
    /// The [name](crate::JudgmentForm::name) of its judgment, among whose rules `rule` is.
    pub form: &'static str,
    /// The rule's name, or else what the file has in its place. A [`Kind::Start`] has none.
    pub rule: String,
    /// The step that this is a premise of, or the balanced reduction that sums its run up.
    pub parent: Option<usize>,
    /// How many steps its parents lead through.
    pub depth: usize,
    /// From its start to the end of its rule's name.
    pub span: Span,
    /// Whether it is right.
    pub status: Status,
    /// The reports about it, as indices into [`Outcome::diagnostics`].
    pub diagnostics: Vec<usize>,
    /// The comments just above it and at the end of its line.
    pub comment: String,
    /// For a hole, the rules that could apply.
    pub offers: Vec<Offer>,
}

/// What a [`Step`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A judgment that follows from the steps whose parent it is.
    Inference,
    /// The configuration that a run starts in.
    Start,
    /// The configuration that a rule reaches from the one before.
    Transition,
}

/// Whether a [`Step`] follows from its premises as they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It does.
    Valid,
    /// It does not.
    Faulty,
    /// It has `?` for its rule.
    Hole,
    /// It lacks a free choice, or an input that nothing determines.
    Incomplete,
    /// Nothing is wrong with it so far, but a gap or a fault elsewhere leaves a part of it unknown.
    Pending,
}

/// A rule that could apply, and the edit of [`Source::text`] that applies it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// The rule's name.
    pub rule: &'static str,
    /// What the rule is for.
    pub purpose: &'static str,
    /// The goals of the holes that the edit adds.
    pub premises: Vec<String>,
    /// What to replace.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

/// A `def` item, or a name that is invented for a long phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abbreviation {
    /// The name.
    pub name: String,
    /// What it stands for, with the file's line breaks.
    pub text: String,
    /// The comments just above it and at the end of its line.
    pub comment: String,
    /// Whether the file does not have it.
    pub is_invented: bool,
}

/// Checks a file, and gives an outline of each derivation: none, if it has no `derive` item.
///
/// For a derivation that is built in Rust, outline the file that `to_file` gives.
///
/// ```
/// use adjudge_semantics::{Source, outline};
///
/// let source = Source::new("calculus sail  derive sum: {}, 2 + 1 ==> _, _, _ by ?")?;
/// let hole = &outline(&source)?[0].steps[0];
/// assert_eq!(hole.status, outline::Status::Hole);
/// assert_eq!(hole.offers[0].rule, "prim");
/// # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
/// ```
pub fn outline(source: &Source) -> Result<Vec<Outline>, Box<Diagnostic>> {
    match CalculusName::of(source)? {
        CalculusName::Aml => trees::<Aml>(source),
        CalculusName::Sail => trees::<Sail>(source),
        CalculusName::Adapton => trees::<Adapton>(source),
        CalculusName::Ifl => trees::<Ifl>(source),
        CalculusName::Il => {
            let mut chains = Chains::default();
            chains.outliner = Some(Outliner::new(source));
            read_file(source, &mut chains, None)?;
            Ok(chains.outliner.map(Outliner::finish).unwrap_or_default())
        }
    }
}

fn trees<L: Language + Calculus<Phrase = Phrase<L>>>(source: &Source) -> Parsed<Vec<Outline>> {
    let mut trees = Trees::<L> { outliner: Some(Outliner::new(source)), ..Trees::default() };
    read_file(source, &mut trees, None)?;
    Ok(trees.outliner.map(Outliner::finish).unwrap_or_default())
}
