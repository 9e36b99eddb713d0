//! A file's `run` items in a document: each round's result, trace and derivation.

use super::Format;
use super::abbreviations::Abbreviations;
use super::document::{Block, Equation, Mark};
use super::formula::{Formula, Vocabulary};
use super::writer::{Selection, Writer};
use crate::output::{Status, counted};
use crate::picture;
use adjudge_extracted::story::{self, Illustrated, IllustratedItem};
use adjudge_extracted::{FUEL, Report, RoundReport};
use adjudge_semantics::outline::Excerpt;
use adjudge_semantics::{Diagnostic, DiagnosticKind, ItemKind};
use std::collections::{HashMap, HashSet};

const SHOWN_CELLS: usize = 40;
/// The most steps in an item's trees. A root needs the results of all of them, however few are drawn.
const BUILT_STEPS: usize = 500_000;

/// Gives the number of items. `taken` are the names that the document has invented so far.
pub fn add(writer: &mut Writer, taken: Vec<String>) -> Result<usize, Box<Diagnostic>> {
    let mut options = story::Options::default();
    options.only = writer.options.only.clone();
    options.excerpt = writer.options.steps as usize;
    options.taken = taken;
    options.run.fuel = FUEL;
    options.run.derived_steps = BUILT_STEPS;
    if writer.options.to == Format::Latex {
        options.rounds = 0;
    }
    // The items that cannot be read are in the document already.
    let read =
        writer.source.recovering(options.only.as_deref(), |source| Ok(story::illustrated(source, &options)));
    let Some(Illustrated { items, abbreviations, .. }) = read.value.transpose()? else {
        return Ok(0);
    };
    let known = Abbreviations::new(writer.calculus, &abbreviations);
    items.iter().try_for_each(|it| item(writer, it, &known))?;
    Ok(items.len())
}

fn item(writer: &mut Writer, item: &IllustratedItem, known: &Abbreviations) -> Result<(), Box<Diagnostic>> {
    let IllustratedItem { report, rounds, excerpts, .. } = item;
    let (ending, status) = (crate::run::ending(report), crate::run::status(report));
    let mark = if status == Status::Success { Mark::Right } else { Mark::Fault };
    let remark = format!("{ending}, {}", counted(report.rounds.len(), "round"));
    writer.heading(&report.name, remark, mark, status);
    let mut comments = writer.comments.of_item(ItemKind::Run, &report.name);
    let mut comments_up_to = |round: usize| {
        let (own, later) = comments.split_at(comments.partition_point(|comment| comment.round <= round));
        comments = later;
        own
    };
    writer.comment(comments_up_to(0))?;
    let mut is_drawing = writer.options.steps > 0;
    for (number, round) in report.rounds.iter().enumerate() {
        writer.blocks.push(Block::Subheading(format!("Round {number}")));
        writer.comment(comments_up_to(number))?;
        result(writer, round)?;
        if writer.options.to != Format::Latex {
            pictures(writer, rounds.get(number))?;
        }
        if let Some(Excerpt { steps, cut, omitted, .. }) =
            excerpts.get(number).filter(|_| !writer.is_nearly_full())
        {
            let shown = (0..steps.len()).collect();
            let selection =
                Selection { steps, shown, cut: cut.clone(), hidden: *omitted, notes: HashMap::new() };
            writer.derivation(&selection, known)?;
        } else if std::mem::take(&mut is_drawing) {
            let warning = too_long(report, number);
            writer.notes(vec![writer.note(&warning)])?;
            writer.warnings.push(warning);
        }
    }
    writer.comment(comments_up_to(usize::MAX))?;
    writer.notes(report.diagnostics.iter().map(|it| writer.note(it)).collect())
}

fn too_long(report: &Report, round: usize) -> Diagnostic {
    let title =
        format!("from round {round} on, the derivations of `run {}` are too long to draw", report.name);
    let mut warning = Diagnostic::error(title)
        .note("the results are all there")
        .help("`--steps 0` asks for the results alone, and a smaller input gives a shorter derivation");
    warning.kind = DiagnosticKind::Warning;
    *warning
}

/// Adds the trace, and Adapton's graph, as the round leaves them.
fn pictures(writer: &mut Writer, round: Option<&story::Round>) -> Result<(), Box<Diagnostic>> {
    let Some(round) = round else {
        writer.prose("The run is too long for a picture of this round.");
        return Ok(());
    };
    let last = round.frames.len().saturating_sub(1);
    for svg in [picture::trace(round, last)].into_iter().chain(picture::graph(round, last)) {
        // Most of a picture is markup.
        writer.spend(svg.len() / 10)?;
        writer.blocks.push(Block::Picture(svg));
    }
    writer.prose(round.note.as_deref().unwrap_or_default());
    Ok(())
}

fn result(writer: &mut Writer, round: &RoundReport) -> Result<(), Box<Diagnostic>> {
    let vocabulary =
        Vocabulary { calculus: writer.calculus, abbreviations: HashSet::new(), is_schematic: false };
    let equation =
        |left, right: &str| Equation { left, right: vec![vocabulary.formula(right)], comments: Vec::new() };
    let mut equations = vec![equation(Formula::remark("result"), &round.value)];
    if let Some(stale) = &round.stale {
        let comments = vec!["The result above is from scratch. Propagation is stale, and gave:".to_owned()];
        equations.push(Equation { comments, ..equation(Formula::remark("stale result"), stale) });
    }
    let cells = round.cells.iter().take(SHOWN_CELLS);
    equations.extend(cells.map(|(cell, contents)| equation(vocabulary.formula(cell), contents)));
    writer.spend(equations.iter().map(|it| 50 + 2 * it.right[0].0.len()).sum())?;
    writer.blocks.push(Block::Equations(equations));
    if let more @ 1.. = round.cells.len().saturating_sub(SHOWN_CELLS) {
        writer.prose(&format!("Not listed: {}.", counted(more, "more cell")));
    }
    writer.prose(&crate::run::work(round));
    Ok(())
}
