//! A file's `run` items in a document: each round's result, trace and derivation.

use super::Format;
use super::document::{Block, Equation, Mark};
use super::formula::{Formula, Vocabulary};
use super::items::{Writer, note};
use crate::output::{Status, counted};
use crate::picture;
use adjudge_extracted::story::{self, Illustrated, IllustratedItem};
use adjudge_extracted::{FUEL, RoundReport};
use adjudge_semantics::outline::Outline;
use adjudge_semantics::{Detail, Diagnostic, Source, Verdict, fill, outline};
use std::collections::HashSet;

const SHOWN_CELLS: usize = 40;

pub fn add(writer: &mut Writer, source: &Source) -> Result<(), Box<Diagnostic>> {
    let mut options = story::Options::default();
    (options.only, options.run.fuel) = (writer.options.only.clone(), FUEL);
    options.run.derive = (writer.options.steps > 0).then_some(Detail::Blanks);
    let has_pictures = writer.options.to != Format::Latex;
    if !has_pictures {
        options.rounds = 0;
    }
    let Illustrated { items, derivations, .. } = story::illustrated(source, &options)?;
    let mut outlines = match (derivations, items.iter().map(|item| item.derived).sum()) {
        (Some(text), count @ 1..) => outlines(source, &text, count)?.into_iter(),
        _ => Vec::new().into_iter(),
    };
    for IllustratedItem { report, rounds, derived, .. } in &items {
        let derivations: Vec<_> = outlines.by_ref().take(*derived).collect();
        let (ending, status) = (crate::run::ending(report), crate::run::status(report));
        let mark = if status == Status::Success { Mark::Right } else { Mark::Fault };
        let remark = format!("{ending}, {}", counted(report.rounds.len(), "round"));
        writer.heading(&report.name, remark, mark, status);
        for (number, round) in report.rounds.iter().enumerate() {
            result(writer, number, round)?;
            if has_pictures {
                pictures(writer, rounds.get(number))?;
            }
            if let Some(derivation) = derivations.get(number) {
                writer.derivation(derivation, None)?;
            }
        }
        writer.notes(report.diagnostics.iter().map(|it| note(it, Some(source))).collect())?;
    }
    Ok(())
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

/// The outlines of the `count` items that `run --derive` prints. Filled after the file itself, they get its
/// abbreviations, unless one of its names is in the way.
fn outlines(source: &Source, derived: &str, count: usize) -> Result<Vec<Outline>, Box<Diagnostic>> {
    let items = derived.split_once('\n').unwrap_or_default().1;
    let rounds = Source::new(&format!("{}\n{items}", source.text())).and_then(|joined| {
        let mut outlines = outline(&Source::new(&fill(&joined)?.text)?)?;
        Ok(outlines.split_off(outlines.len().saturating_sub(count)))
    });
    match rounds {
        Ok(rounds) if rounds.iter().all(|it| it.outcome.verdict == Verdict::Valid) => Ok(rounds),
        // Its spans are not in the user's file.
        _ => outline(&Source::new(derived)?).map_err(|error| {
            Diagnostic::error(format!("the rounds' derivations cannot be drawn: {error}"))
                .help("`--steps 0` draws the results alone")
        }),
    }
}

fn result(writer: &mut Writer, number: usize, round: &RoundReport) -> Result<(), Box<Diagnostic>> {
    let vocabulary =
        Vocabulary { calculus: writer.calculus, abbreviations: HashSet::new(), is_schematic: false };
    let equation =
        |left, right: &str| Equation { left, right: vec![vocabulary.formula(right)], comment: String::new() };
    let mut equations = vec![equation(Formula::remark("result"), &round.value)];
    if let Some(stale) = &round.stale {
        let comment = "The result above is from scratch. Propagation is stale, and gave:".to_owned();
        equations.push(Equation { comment, ..equation(Formula::remark("stale result"), stale) });
    }
    let cells = round.cells.iter().take(SHOWN_CELLS);
    equations.extend(cells.map(|(cell, contents)| equation(vocabulary.formula(cell), contents)));
    writer.spend(equations.iter().map(|it| 50 + 2 * it.right[0].0.len()).sum())?;
    writer.blocks.extend([Block::Subheading(format!("Round {number}")), Block::Equations(equations)]);
    if let more @ 1.. = round.cells.len().saturating_sub(SHOWN_CELLS) {
        writer.prose(&format!("Not listed: {}.", counted(more, "more cell")));
    }
    writer.prose(&crate::run::work(round));
    Ok(())
}
