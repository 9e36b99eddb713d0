//! A document in the making, with what derivations and runs both add to it.

use super::Options;
use super::abbreviations::Abbreviations;
use super::comments::{Comments, paragraphs};
use super::document::{Block, Label, Mark, Note, Step, clipped};
use super::formula::Formula;
use crate::output::{Status, counted};
use adjudge_semantics::outline::{self, Comment, Kind};
use adjudge_semantics::{CalculusName, Diagnostic, DiagnosticKind, Source};
use std::collections::{HashMap, HashSet};

/// The most text in one document.
const MOST_BYTES: usize = 4 << 20;
const LONGEST_PROSE: usize = 3000;
pub const LONGEST_NAME: usize = 60;

pub struct Writer<'a> {
    pub calculus: CalculusName,
    pub source: &'a Source,
    pub comments: &'a Comments,
    pub options: &'a Options,
    pub blocks: Vec<Block>,
    pub status: Status,
    /// What is not drawn although it was asked for.
    pub warnings: Vec<Diagnostic>,
    /// The abbreviations that are listed already.
    pub listed: HashSet<String>,
    bytes: usize,
}

/// The part of a derivation that is drawn.
pub struct Selection<'a> {
    pub steps: &'a [outline::Step],
    /// The numbers of those to draw, in order.
    pub shown: Vec<usize>,
    /// Of those with a premise that is not drawn, likewise.
    pub cut: Vec<usize>,
    /// How many steps are not drawn.
    pub hidden: usize,
    /// The number of each step's note.
    pub notes: HashMap<usize, usize>,
}

impl<'a> Writer<'a> {
    pub fn new(
        calculus: CalculusName,
        source: &'a Source,
        comments: &'a Comments,
        options: &'a Options,
    ) -> Self {
        Writer {
            calculus,
            source,
            comments,
            options,
            blocks: Vec::new(),
            status: Status::Success,
            warnings: Vec::new(),
            listed: HashSet::new(),
            bytes: 0,
        }
    }

    pub fn heading(&mut self, name: &str, remark: String, mark: Mark, status: Status) {
        self.status = self.status.max(status);
        self.blocks.push(Block::Heading { text: clipped(name, LONGEST_NAME), remark, mark });
    }

    pub fn prose(&mut self, text: &str) {
        self.blocks.extend((!text.is_empty()).then(|| Block::Prose(clipped(text, LONGEST_PROSE))));
    }

    pub fn comment<'c>(
        &mut self,
        comments: impl IntoIterator<Item = &'c Comment>,
    ) -> Result<(), Box<Diagnostic>> {
        let paragraphs = paragraphs(comments, self.source);
        self.spend(paragraphs.iter().map(String::len).sum())?;
        self.blocks.extend(paragraphs.into_iter().map(Block::Prose));
        Ok(())
    }

    /// Counts `bytes` more of text, and refuses a document that no one could read.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Box<Diagnostic>> {
        self.bytes += bytes;
        if self.bytes <= MOST_BYTES {
            return Ok(());
        }
        Err(Diagnostic::error(format!("this rendering passes the limit of {} MiB of text", MOST_BYTES >> 20))
            .help("choose an item with `--only NAME`, or draw less of each with `--steps COUNT`")
            .help("`--steps 0` draws no derivation"))
    }

    /// Whether a run's derivations must leave the rest of the document to its results.
    pub fn is_nearly_full(&self) -> bool {
        self.bytes > MOST_BYTES / 4 * 3
    }

    pub fn notes(&mut self, notes: Vec<Note>) -> Result<(), Box<Diagnostic>> {
        self.spend(notes.iter().flat_map(|note| &note.lines).map(String::len).sum())?;
        self.blocks.extend((!notes.is_empty()).then_some(Block::Notes(notes)));
        Ok(())
    }

    /// Adds the figures of `selection`, and their abbreviations.
    pub fn derivation(
        &mut self,
        selection: &Selection,
        known: &Abbreviations,
    ) -> Result<(), Box<Diagnostic>> {
        let Selection { steps, shown, hidden, notes, .. } = selection;
        let texts: Vec<_> = shown.iter().map(|&step| &steps[step].judgment[..]).collect();
        self.spend(200 + texts.iter().map(|text| 50 + text.len().min(2000)).sum::<usize>())?;
        self.figures(selection, |index| {
            let step = &steps[index];
            let rule = clipped(&step.rule, LONGEST_NAME / 2);
            let label = Some(Label { rule, mark: mark_of(step), note: notes.get(&index).copied() });
            Step { formula: known.vocabulary.formula(&step.judgment), label, parent: None }
        });
        if *hidden > 0 && !shown.is_empty() {
            self.prose(&format!("Not drawn: {}. See `--steps`.", counted(*hidden, "more step")));
        }
        known.list(&texts, self)
    }

    /// Adds the run among the steps, and the tree, which for IL is the one step that sums the run up.
    fn figures(&mut self, Selection { steps, shown, cut, .. }: &Selection, drawn: impl Fn(usize) -> Step) {
        let (inferences, run): (Vec<_>, Vec<_>) =
            shown.iter().partition(|&&step| steps[step].kind == Kind::Inference);
        let place = |step: usize| inferences.binary_search(&step).ok();
        let placed = |&step: &usize| Step { parent: steps[step].parent.and_then(place), ..drawn(step) };
        let mut tree: Vec<_> = inferences.iter().map(placed).collect();
        let remark = Formula::remark(if run.is_empty() { "⋯" } else { "the run above" });
        let rest = |step| Step { formula: remark.clone(), label: None, parent: Some(step) };
        tree.extend(cut.iter().filter_map(|&step| place(step)).map(rest));
        self.blocks.extend((!run.is_empty()).then(|| Block::Chain(run.into_iter().map(&drawn).collect())));
        self.blocks.extend((!tree.is_empty()).then_some(Block::Tree(tree)));
    }

    /// A report that is about no step.
    pub fn note(&self, report: &Diagnostic) -> Note {
        let mark = if report.kind == DiagnosticKind::Warning { Mark::Gap } else { Mark::Fault };
        Note { number: None, mark, lines: self.report_lines(report) }
    }

    pub fn report_lines(&self, report: &Diagnostic) -> Vec<String> {
        let line = report.span.map(|span| format!("Line {}: ", self.source.position(span).line));
        let kind = if report.kind == DiagnosticKind::Warning { "warning: " } else { "" };
        let title = format!("{}{kind}{}", line.unwrap_or_default(), report.title);
        let notes = report.notes.iter().map(|note| format!("note: {note}"));
        let lines =
            [title].into_iter().chain(notes).chain(report.help.iter().map(|help| format!("help: {help}")));
        lines.map(|line| clipped(&line, LONGEST_PROSE)).collect()
    }
}

pub fn mark_of(step: &outline::Step) -> Mark {
    match step.status {
        outline::Status::Faulty => Mark::Fault,
        outline::Status::Hole | outline::Status::Incomplete => Mark::Gap,
        _ => Mark::None,
    }
}
