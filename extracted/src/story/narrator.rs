//! What the stories of all calculi share: the loop over rounds, their first and last captions, and the limits.

use super::stage::{Cut, Stage, Told};
use super::words::{Cells, PHRASE, clip, count, listed};
use super::{Input, Options, Round, Story};
use crate::{Ending, Report, RoundReport};
use adjudge_semantics::{CalculusName, Location, Span};

/// The most cells that a round lists of its input, and of its first store.
pub(super) const LISTED_CELLS: usize = 1_000;
/// What running an item costs of the file's size, so that items that fail are bounded too.
const ITEM_SIZE: usize = 500;
const RESULTS: &str = "`adjudge run` gives every result.";

pub(super) struct Narrator<'o> {
    pub(super) options: &'o Options,
    calculus: CalculusName,
    room: usize,
}

impl<'o> Narrator<'o> {
    pub(super) fn new(calculus: CalculusName, options: &'o Options) -> Self {
        Narrator { options, calculus, room: options.size }
    }

    /// The story of an item with this many changes, if it is wanted. `tell` gets the number to keep.
    pub(super) fn item(
        &mut self,
        name: &str,
        span: Span,
        changes: usize,
        tell: impl FnOnce(&mut Self, usize) -> Story,
    ) -> Option<Story> {
        if !self.options.wants(name) {
            return None;
        }
        if self.room == 0 {
            let (name, calculus, ending) = (name.to_owned(), self.calculus, Ending::Aborted);
            let note = Some("This item is not run, since the items before it are too large.".to_owned());
            return Some(Story {
                name,
                calculus,
                span,
                rounds: Vec::new(),
                ending,
                diagnostics: Vec::new(),
                note,
            });
        }
        let kept = changes.min(self.options.rounds.saturating_sub(1));
        let mut story = tell(self, kept);
        self.room = self.room.saturating_sub(ITEM_SIZE);
        if kept < changes && story.note.is_none() && story.rounds.len() > kept {
            story.note = Some(format!("This shows only {} of {}.", count(kept + 1, "round"), changes + 1));
        }
        Some(story)
    }

    /// `tell` puts the round with this number on a stage.
    pub(super) fn rounds<S: Cells>(
        &mut self,
        report: Report,
        span: Span,
        inputs: impl Iterator<Item = S>,
        mut tell: impl FnMut(usize, &mut Stage<S>) -> Told,
    ) -> Story {
        let (mut rounds, mut note, mut last_input) = (Vec::new(), None, None);
        for (number, (outcome, input)) in report.rounds.into_iter().zip(inputs).enumerate() {
            let mut stage = Stage::new(self.options.frames, self.room);
            let cut = tell(number, &mut stage).err();
            self.room = stage.room;
            note = cut.map(|cut| cut_short(cut, number, stage.frames.len()));
            if cut.is_none() || stage.frames.len() > 1 {
                let changed = last_input.map_or(Vec::new(), |last| input.differences(&last));
                stage.frames[0].caption = opening(number, &changed);
                if let Some(end) = stage.frames.last_mut().filter(|_| cut.is_none()) {
                    end.caption = closing(number, &outcome, &end.caption);
                }
                let mut round = self.round(stage, outcome, &input, &changed);
                round.note = note.clone().or(round.note);
                rounds.push(round);
            }
            if cut.is_some() {
                break;
            }
            last_input = Some(input);
        }
        let Report { name, ending, mut diagnostics, is_too_long, .. } = report;
        if is_too_long {
            diagnostics.pop();
            note.get_or_insert_with(|| {
                let (round, steps) = (rounds.len(), self.options.steps);
                format!("Round {round} is left out, since the derivations pass {steps} steps. {RESULTS}")
            });
        }
        Story { name, calculus: self.calculus, span, rounds, ending, diagnostics, note }
    }

    fn round<S: Cells>(
        &mut self,
        stage: Stage<S>,
        outcome: RoundReport,
        input: &S,
        changed: &[Location],
    ) -> Round {
        let (mut given, mut stored) = (input.cells(), stage.first_store.cells());
        let note = (stored.len() > LISTED_CELLS)
            .then(|| format!("This lists only {LISTED_CELLS} of the store's {} cells.", stored.len()));
        given.truncate(LISTED_CELLS);
        stored.truncate(LISTED_CELLS);
        self.room = self.room.saturating_sub(given.len() + stored.len());
        let entry = |&cell: &Location| {
            Some(Input { cell: cell.to_string(), text: input.text(cell)?, changed: changed.contains(&cell) })
        };
        let (inputs, store) = (given.iter().filter_map(entry).collect(), stage.first_store.listing(&stored));
        let (nodes, frames) = stage.finish();
        Round {
            value: outcome.value,
            counts: outcome.counts,
            inputs,
            store,
            nodes,
            graph: None,
            frames,
            note,
        }
    }
}

fn opening(round: usize, changed: &[Location]) -> String {
    let names: Vec<_> = changed.iter().map(Location::to_string).collect();
    match (round, names.len()) {
        (0, _) => "Round 0 starts from scratch, with nothing to reuse.".to_owned(),
        (_, 0) => format!("Round {round} starts with the same input as before."),
        _ => format!("Round {round} starts after a change to {}.", listed(&names)),
    }
}

fn closing(round: usize, outcome: &RoundReport, clause: &str) -> String {
    let value = clip(&outcome.value, PHRASE);
    if let Some(stale) = &outcome.stale {
        let stale = clip(stale, PHRASE);
        return format!("Round {round} ends with {stale}, which is stale: a run from scratch gives {value}.");
    }
    let cells: Vec<_> =
        outcome.cells.iter().map(|(cell, contents)| format!("{cell} = {}", clip(contents, PHRASE))).collect();
    let cells = if cells.is_empty() { String::new() } else { format!(", where {}", listed(&cells)) };
    format!("Round {round} ends with {value}{cells}{clause}.")
}

pub(super) fn cut_short(cut: Cut, round: usize, frames: usize) -> String {
    let why = match cut {
        Cut::Frames => "a round may have no more",
        Cut::Size => "the runs are too large to show",
        Cut::Lost => "its derivation does not fit its trace, which is a bug: please report it, with the file",
    };
    format!("Round {round} is cut short after {}, since {why}. {RESULTS}", count(frames, "frame"))
}
