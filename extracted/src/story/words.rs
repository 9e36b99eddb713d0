//! Phrases and stores as short plain text.

pub(super) use adjudge_semantics::words::count;

use adjudge_semantics::common::{Language, Store};
use adjudge_semantics::runs::Stop;
use adjudge_semantics::{Location, il};
use std::fmt::Debug;

/// The most characters of a phrase in a label or a caption.
pub(super) const PHRASE: usize = 48;
/// The most characters of a cell's contents in a store.
const CONTENTS: usize = 2_000;

pub(super) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", text[..end].trim_end_matches([' ', '…'])),
        None => text.to_owned(),
    }
}

/// The start of a phrase, which costs little however large that is.
pub(super) fn start_of(phrase: &impl Debug) -> String {
    Stop::quote(phrase)
}

pub(super) fn brief(phrase: &impl Debug) -> String {
    clip(&start_of(phrase), PHRASE)
}

/// `a`, `a and b`, `a, b and c`, or the first few and how many more.
pub(super) fn listed(names: &[String]) -> String {
    const NAMED: usize = 4;
    match names {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] if first.len() <= NAMED => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", names[..NAMED].join(", "), names.len() - NAMED),
    }
}

/// The store of any calculus.
pub(super) trait Cells: Clone + Default + Eq {
    fn line(&self, cell: Location) -> Option<String>;

    /// The cells at which two stores disagree, in order.
    fn differences(&self, other: &Self) -> Vec<Location>;

    fn text(&self, cell: Location) -> Option<String> {
        self.line(cell).map(|line| clip(&line, CONTENTS))
    }

    fn cells(&self) -> Vec<Location> {
        self.differences(&Self::default())
    }

    /// These cells with their contents.
    fn listing(&self, cells: &[Location]) -> Vec<(String, String)> {
        cells.iter().filter_map(|&cell| Some((cell.to_string(), self.text(cell)?))).collect()
    }
}

impl<L: Language> Cells for Store<L> {
    fn line(&self, cell: Location) -> Option<String> {
        self.get(cell).map(|stored| L::contents(stored).to_line())
    }

    fn differences(&self, other: &Self) -> Vec<Location> {
        self.unequal_keys(other)
    }
}

impl Cells for il::Store {
    fn line(&self, cell: Location) -> Option<String> {
        self.get(cell).map(|block| il::Phrase::Block(block.clone()).to_line())
    }

    fn differences(&self, other: &Self) -> Vec<Location> {
        self.unequal_keys(other)
    }
}
