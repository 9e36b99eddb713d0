//! A file's derivations, as a document.

use super::document::{Block, Document, Equation, Label, Mark, Note, Step, clipped};
use super::formula::{Formula, Vocabulary};
use super::{Options, runs};
use crate::output::{Status, counted};
use adjudge_semantics::outline::{self, Kind, Outline};
use adjudge_semantics::{CalculusName, Diagnostic, DiagnosticKind, Ending, Source, Verdict};
use std::collections::{HashMap, HashSet};

/// The most text in one document.
const MOST_BYTES: usize = 4 << 20;
/// No rule has this many premises, so only a faulty step loses any.
const MOST_PREMISES: usize = 8;
const MOST_NOTES: usize = 100;
const LONGEST_PROSE: usize = 3000;
const LONGEST_NAME: usize = 60;

/// A document in the making.
pub struct Writer<'a> {
    pub calculus: CalculusName,
    pub options: &'a Options,
    pub blocks: Vec<Block>,
    pub status: Status,
    /// The abbreviations that are listed already.
    pub listed: HashSet<(String, String)>,
    bytes: usize,
}

pub fn file(name: &str, source: &Source, options: &Options) -> Result<(Document, Status), Box<Diagnostic>> {
    let (calculus, outlines) = (CalculusName::of(source)?, adjudge_semantics::outline(source)?);
    let (blocks, listed) = Default::default();
    let mut writer = Writer { calculus, options, blocks, status: Status::Success, listed, bytes: 0 };
    let comments = source.text().lines().map_while(|line| line.strip_prefix('#').or(line.strip_prefix("//")));
    writer.prose(&comments.map(str::trim).collect::<Vec<_>>().join(" "));
    let opening = writer.blocks.len();
    for outline in
        outlines.iter().filter(|it| options.only.as_ref().is_none_or(|name| *name == it.outcome.name))
    {
        let (mark, status) = match outline.outcome.verdict {
            Verdict::Valid => (Mark::Right, Status::Success),
            Verdict::Invalid => (Mark::Fault, Status::NotValid),
            Verdict::Incomplete => (Mark::Gap, Status::NotValid),
        };
        let remark = format!("{}, {}", outline.outcome.verdict, counted(outline.outcome.steps, "step"));
        writer.heading(&outline.outcome.name, remark, mark, status);
        writer.prose(&outline.comment);
        writer.derivation(outline, Some(source))?;
    }
    runs::add(&mut writer, source)?;
    if writer.blocks.len() == opening {
        let called = options.only.as_ref().map(|name| format!(" called `{name}`")).unwrap_or_default();
        let title = format!("there is nothing to render: this file has no `derive` or `run` item{called}");
        return Err(Diagnostic::error(title));
    }
    let name = name.rsplit(std::path::is_separator).next().filter(|&name| name != "<stdin>");
    let title = name.map_or(format!("calculus {calculus}"), |name| clipped(name, LONGEST_NAME));
    Ok((Document { title, blocks: writer.blocks }, writer.status))
}

impl Writer<'_> {
    pub fn heading(&mut self, name: &str, remark: String, mark: Mark, status: Status) {
        self.status = self.status.max(status);
        self.blocks.push(Block::Heading { text: clipped(name, LONGEST_NAME), remark, mark });
    }

    pub fn prose(&mut self, text: &str) {
        self.blocks.extend((!text.is_empty()).then(|| Block::Prose(clipped(text, LONGEST_PROSE))));
    }

    /// Counts `bytes` more of text, and refuses a document that no one could read.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Box<Diagnostic>> {
        self.bytes += bytes;
        if self.bytes <= MOST_BYTES {
            return Ok(());
        }
        Err(Diagnostic::error(format!("this rendering passes the limit of {} MiB of text", MOST_BYTES >> 20))
            .help("choose an item with `--only NAME`, or draw less of each with `--steps COUNT`"))
    }

    /// Adds the derivation, its notes and its abbreviations. `source` is its file, if the user wrote that.
    pub fn derivation(&mut self, outline: &Outline, source: Option<&Source>) -> Result<(), Box<Diagnostic>> {
        let abbreviations = outline.abbreviations.iter().map(|it| &it.name[..]).collect();
        let vocabulary = Vocabulary { calculus: self.calculus, abbreviations, is_schematic: false };
        let shown = shown_steps(outline, self.options.steps as usize);
        let texts: Vec<_> = shown.iter().map(|&step| &outline.steps[step].judgment[..]).collect();
        self.spend(200 + texts.iter().map(|text| 50 + text.len().min(2000)).sum::<usize>())?;
        let (mut notes, mut numbers) = (Vec::new(), HashMap::new());
        for (index, step) in outline.steps.iter().enumerate() {
            let is_shown = shown.binary_search(&index).is_ok();
            let reports = step.diagnostics.iter().map(|&it| &outline.outcome.diagnostics[it]);
            let mut lines: Vec<_> = reports.flat_map(|report| report_lines(report, source)).collect();
            lines.extend(
                (is_shown && !step.comment.is_empty()).then(|| clipped(&step.comment, LONGEST_PROSE)),
            );
            if !lines.is_empty() && notes.len() < MOST_NOTES {
                let number = is_shown.then_some(numbers.len() + 1);
                numbers.extend(number.map(|number| (index, number)));
                notes.push(Note { number, mark: mark_of(step), lines });
            }
        }
        notes.extend(outline.outcome.warnings.iter().take(MOST_NOTES).map(|warning| note(warning, source)));
        let drawn = |index: usize| {
            let step = &outline.steps[index];
            let (rule, note) = (clipped(&step.rule, LONGEST_NAME / 2), numbers.get(&index).copied());
            let label = Some(Label { rule, mark: mark_of(step), note });
            Step { formula: vocabulary.formula(&step.judgment), label, parent: None }
        };
        self.figures(outline, &shown, drawn);
        let hidden = outline.steps.len() + outline.omitted - shown.len();
        if hidden > 0 && !shown.is_empty() {
            self.prose(&format!("Not drawn: {}. See `--steps`.", counted(hidden, "more step")));
        }
        self.abbreviations(outline, &vocabulary, &texts)?;
        self.prose(&ending(outline.outcome.ending.as_ref().filter(|_| source.is_some())));
        self.notes(notes)
    }

    pub fn notes(&mut self, notes: Vec<Note>) -> Result<(), Box<Diagnostic>> {
        self.spend(notes.iter().flat_map(|note| &note.lines).map(String::len).sum())?;
        self.blocks.extend((!notes.is_empty()).then_some(Block::Notes(notes)));
        Ok(())
    }

    /// Adds the run among the `shown` steps, and the tree, which for IL is the one step that sums the run up.
    fn figures(&mut self, outline: &Outline, shown: &[usize], drawn: impl Fn(usize) -> Step) {
        let (inferences, run): (Vec<_>, Vec<_>) =
            shown.iter().partition(|&&step| outline.steps[step].kind == Kind::Inference);
        let place = |step: usize| inferences.binary_search(&step).ok();
        let placed =
            |&step: &usize| Step { parent: outline.steps[step].parent.and_then(place), ..drawn(step) };
        let mut tree: Vec<_> = inferences.iter().map(placed).collect();
        let absent = outline.steps.iter().enumerate().filter(|&(step, _)| place(step).is_none());
        let mut cut: Vec<_> = absent.filter_map(|(_, step)| place(step.parent?)).collect();
        cut.sort_unstable();
        cut.dedup();
        let remark = Formula::remark(if run.is_empty() { "⋯" } else { "the run above" });
        tree.extend(cut.into_iter().map(|step| Step {
            formula: remark.clone(),
            label: None,
            parent: Some(step),
        }));
        self.blocks.extend((!run.is_empty()).then(|| Block::Chain(run.into_iter().map(&drawn).collect())));
        self.blocks.extend((!tree.is_empty()).then_some(Block::Tree(tree)));
    }

    /// Lists the abbreviations that `texts` rest on, unless an earlier derivation has.
    fn abbreviations(
        &mut self,
        outline: &Outline,
        vocabulary: &Vocabulary,
        texts: &[&str],
    ) -> Result<(), Box<Diagnostic>> {
        let mut wanted: HashSet<_> = texts.iter().flat_map(|text| super::formula::words(text)).collect();
        let mut needed = Vec::new();
        for abbreviation in outline.abbreviations.iter().rev() {
            if wanted.contains(&abbreviation.name[..]) {
                wanted.extend(super::formula::words(&abbreviation.text));
                needed.push(abbreviation);
            }
        }
        needed.retain(|it| !self.listed.contains(&(it.name.clone(), it.text.clone())));
        let hidden = needed.len().saturating_sub(4 * self.options.steps as usize + 100);
        let mut equations = Vec::new();
        for abbreviation in needed.into_iter().rev().skip(hidden) {
            self.listed.insert((abbreviation.name.clone(), abbreviation.text.clone()));
            let (text, comment) =
                (clipped(&abbreviation.text, 20_000), clipped(&abbreviation.comment, LONGEST_PROSE));
            self.spend(50 + text.len() + comment.len())?;
            // Later lines keep their indentation among themselves.
            let indentation = |line: &str| line.len() - line.trim_start().len();
            let margin = text.lines().skip(1).map(indentation).min().unwrap_or(0);
            let line = |line: &str| {
                let kept = " ".repeat(2 * indentation(line).saturating_sub(margin).min(16));
                vocabulary.formula(&(kept + line.trim_start()))
            };
            let left = vocabulary.formula(&clipped(&abbreviation.name, LONGEST_NAME));
            equations.push(Equation { left, right: text.lines().map(line).collect(), comment });
        }
        if !equations.is_empty() {
            self.prose("where");
            self.blocks.push(Block::Equations(equations));
        }
        if hidden > 0 {
            self.prose(&format!("Not listed: {}. See `--steps`.", counted(hidden, "earlier abbreviation")));
        }
        Ok(())
    }
}

/// The numbers of at most `most` steps, in order: a tree's nearest its root, or the start of a run.
fn shown_steps(outline: &Outline, most: usize) -> Vec<usize> {
    let (mut premises, mut eligible) = (vec![0; outline.steps.len()], Vec::new());
    for (number, step) in outline.steps.iter().enumerate() {
        let is_extra = step.parent.filter(|_| step.kind == Kind::Inference).is_some_and(|parent| {
            premises[parent] += 1;
            premises[parent] > MOST_PREMISES
        });
        // Nothing above a step that is left out is drawn.
        if is_extra {
            premises[number] = MOST_PREMISES;
        } else {
            eligible.push(number);
        }
    }
    eligible.sort_by_key(|&step| outline.steps[step].depth);
    eligible.truncate(most);
    eligible.sort_unstable();
    eligible
}

fn mark_of(step: &outline::Step) -> Mark {
    match step.status {
        outline::Status::Faulty => Mark::Fault,
        outline::Status::Hole | outline::Status::Incomplete => Mark::Gap,
        _ => Mark::None,
    }
}

/// A report that is about no step.
pub fn note(report: &Diagnostic, source: Option<&Source>) -> Note {
    let mark = if report.kind == DiagnosticKind::Warning { Mark::Gap } else { Mark::Fault };
    Note { number: None, mark, lines: report_lines(report, source) }
}

fn report_lines(report: &Diagnostic, source: Option<&Source>) -> Vec<String> {
    let line = source.zip(report.span).map(|(source, span)| format!("Line {}: ", source.position(span).line));
    let kind = if report.kind == DiagnosticKind::Warning { "warning: " } else { "" };
    let title = format!("{}{kind}{}", line.unwrap_or_default(), report.title);
    let notes = report.notes.iter().map(|note| format!("note: {note}"));
    let lines =
        [title].into_iter().chain(notes).chain(report.help.iter().map(|help| format!("help: {help}")));
    lines.map(|line| clipped(&line, LONGEST_PROSE)).collect()
}

fn ending(ending: Option<&Ending>) -> String {
    match ending {
        Some(Ending::Complete { result, .. }) => format!("The run is complete, with the result `{result}`."),
        Some(Ending::Unfinished { enabled, .. }) => format!("The run can go on by {}.", enabled.join(" or ")),
        Some(Ending::Stuck { reason, .. }) => format!("The run is stuck: {reason}."),
        _ => String::new(),
    }
}
