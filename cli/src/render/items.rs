//! A file's derivations, as a document.

use super::abbreviations::Abbreviations;
use super::comments::{Comments, by_step, paragraphs};
use super::document::{Document, Mark, Note, clipped};
use super::writer::{LONGEST_NAME, Selection, Writer, mark_of};
use super::{Options, runs};
use crate::output::{Status, counted};
use adjudge_semantics::outline::{Kind, Outline};
use adjudge_semantics::{CalculusName, Diagnostic, Ending, ItemKind, Recovered, Source, Unread, Verdict};
use std::collections::HashMap;

/// No rule has this many premises, so only a faulty step loses any.
const MOST_PREMISES: usize = 8;
/// The most notes of one derivation that are about no step that is drawn.
const MOST_NOTES: usize = 100;

pub struct Rendering {
    pub document: Document,
    pub status: Status,
    pub warnings: Vec<Diagnostic>,
}

/// The file's calculus, and the outlines of the derivations that are wanted.
pub type Outlined = (CalculusName, Vec<Outline>);

pub fn outlined(source: &Source) -> Result<Outlined, Box<Diagnostic>> {
    Ok((CalculusName::of(source)?, adjudge_semantics::outline(source)?))
}

/// `None` if no item can be read.
pub fn file(
    name: &str,
    source: &Source,
    read: &Recovered<Outlined>,
    options: &Options,
) -> Result<Option<Rendering>, Box<Diagnostic>> {
    let Some((calculus, outlines)) = &read.value else { return Ok(None) };
    let comments = Comments::of(source);
    let mut writer = Writer::new(*calculus, source, &comments, options);
    writer.comment(comments.of_file())?;
    writer.notes(read.warnings.iter().map(|warning| writer.note(warning)).collect())?;
    let mut errors = read.errors.iter().peekable();
    for outline in outlines {
        let start = outline.span.range().start;
        while let Some(error) = errors.next_if(|it| it.error.span.is_some_and(|it| it.range().start < start))
        {
            unread(&mut writer, error)?;
        }
        derivation(&mut writer, outline)?;
    }
    errors.try_for_each(|error| unread(&mut writer, error))?;
    let invented = outlines.iter().flat_map(|it| &it.abbreviations).filter(|it| it.is_invented);
    let runs = runs::add(&mut writer, invented.map(|it| it.name.clone()).collect())?;
    if outlines.is_empty() && runs == 0 {
        let called = options.only.as_ref().map(|name| format!(" called `{name}`")).unwrap_or_default();
        let title = format!("there is nothing to render: this file has no `derive` or `run` item{called}");
        return if read.errors.is_empty() { Err(Diagnostic::error(title)) } else { Ok(None) };
    }
    let name = name.rsplit(std::path::is_separator).next().filter(|&name| name != "<stdin>");
    let title = name.map_or(format!("calculus {calculus}"), |name| clipped(name, LONGEST_NAME));
    let Writer { blocks, status, warnings, .. } = writer;
    Ok(Some(Rendering { document: Document { title, blocks }, status, warnings }))
}

/// Says what is left out, and why.
fn unread(writer: &mut Writer, Unread { item, error, .. }: &Unread) -> Result<(), Box<Diagnostic>> {
    let name =
        item.as_ref().map_or("Other text".to_owned(), |(kind, name)| format!("{} {name}", kind.keyword()));
    writer.heading(&name, "cannot be read".to_owned(), Mark::Fault, Status::Trouble);
    if let Some((kind, name)) = item {
        writer.comment(writer.comments.of_item(*kind, name))?;
    }
    writer.notes(vec![writer.note(error)])
}

fn derivation(writer: &mut Writer, outline: &Outline) -> Result<(), Box<Diagnostic>> {
    let outcome = &outline.outcome;
    let (mark, status) = match outcome.verdict {
        Verdict::Valid => (Mark::Right, Status::Success),
        Verdict::Invalid => (Mark::Fault, Status::NotValid),
        Verdict::Incomplete => (Mark::Gap, Status::NotValid),
    };
    let remark = format!("{}, {}", outcome.verdict, counted(outcome.steps, "step"));
    writer.heading(&outcome.name, remark, mark, status);
    writer.comment(writer.comments.of_item(ItemKind::Exercise, &outcome.name))?;
    let comments = writer.comments.of_item(ItemKind::Derive, &outcome.name);
    let mut comments = by_step(comments, outline.span.range().start, &outline.steps);
    writer.comment(comments.remove(&None).unwrap_or_default())?;

    let mut selection = selection(outline, writer.options.steps as usize);
    let mut notes = Vec::new();
    let mut unnumbered = 0;
    for (index, step) in outline.steps.iter().enumerate() {
        let comments = comments.remove(&Some(index)).unwrap_or_default();
        if comments.is_empty() && step.diagnostics.is_empty() {
            continue;
        }
        let is_shown = selection.shown.binary_search(&index).is_ok();
        unnumbered += usize::from(!is_shown);
        if !is_shown && unnumbered > MOST_NOTES {
            continue;
        }
        let line = comments.first().filter(|_| !is_shown).map(|it| writer.source.position(it.span).line);
        let mut comments = paragraphs(comments, writer.source);
        if let Some((first, line)) = comments.first_mut().zip(line) {
            *first = format!("Line {line}: {first}");
        }
        let reports = step.diagnostics.iter().flat_map(|&it| writer.report_lines(&outcome.diagnostics[it]));
        let lines: Vec<_> = reports.chain(comments).collect();
        if !lines.is_empty() {
            let number = is_shown.then_some(selection.notes.len() + 1);
            selection.notes.extend(number.map(|number| (index, number)));
            notes.push(Note { number, mark: mark_of(step), lines });
        }
    }
    notes.extend(outcome.warnings.iter().take(MOST_NOTES).map(|warning| writer.note(warning)));

    writer.derivation(&selection, &Abbreviations::new(writer.calculus, &outline.abbreviations))?;
    writer.prose(&ending(outcome.ending.as_ref()));
    writer.notes(notes)?;
    if let more @ 1.. = unnumbered.saturating_sub(MOST_NOTES) {
        let steps = counted(more, "more step");
        writer.prose(&format!("Not listed: the reports and comments of {steps}. See `--steps`."));
    }
    Ok(())
}

/// At most `most` steps: a tree's nearest its root, or the start of a run.
fn selection(outline: &Outline, most: usize) -> Selection<'_> {
    let steps = &outline.steps[..];
    let (mut premises, mut shown) = (vec![0; steps.len()], Vec::new());
    for (number, step) in steps.iter().enumerate() {
        let is_extra = step.parent.filter(|_| step.kind == Kind::Inference).is_some_and(|parent| {
            premises[parent] += 1;
            premises[parent] > MOST_PREMISES
        });
        // Nothing above a step that is left out is drawn.
        if is_extra {
            premises[number] = MOST_PREMISES;
        } else {
            shown.push(number);
        }
    }
    shown.sort_by_key(|&step| steps[step].depth);
    shown.truncate(most);
    shown.sort_unstable();
    let is_in_tree = |step: usize| steps[step].kind == Kind::Inference && shown.binary_search(&step).is_ok();
    let absent = (0..steps.len()).filter(|&step| !is_in_tree(step));
    let mut cut: Vec<_> = absent.filter_map(|step| steps[step].parent).collect();
    cut.sort_unstable();
    cut.dedup();
    let hidden = steps.len() + outline.omitted - shown.len();
    Selection { steps, shown, cut, hidden, notes: HashMap::new() }
}

fn ending(ending: Option<&Ending>) -> String {
    match ending {
        Some(Ending::Complete { result, .. }) => format!("The run is complete, with the result `{result}`."),
        Some(Ending::Unfinished { enabled, .. }) => format!("The run can go on by {}.", enabled.join(" or ")),
        Some(Ending::Stuck { reason, .. }) => format!("The run is stuck: {reason}."),
        _ => String::new(),
    }
}
