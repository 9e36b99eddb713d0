//! Inputs, the changes to them, and the comparison of each result with a conventional program's.

pub mod graphs;
pub mod lists;
pub mod trees;

use adjudge_engine::Result;

/// A program that has run on an input. `changed` is the position of the change that is in force, if any is.
pub trait Subject {
    /// How many places there are for a change.
    fn positions(&self) -> usize;
    /// Makes a change, and updates the output.
    fn change(&mut self, position: usize) -> Result<()>;
    /// Takes that change back, and updates the output.
    fn restore(&mut self, position: usize) -> Result<()>;
    /// Whether the output that the pattern demands, or else all of it, is the conventional program's.
    fn is_right(&mut self, changed: Option<usize>, is_whole: bool) -> Result<bool>;
    /// The seconds that the conventional program takes.
    fn time_conventional(&self) -> f64;
    /// See [`crate::runtime::Runtime::work`].
    fn work(&self) -> u64;
}

/// A subject, and the seconds that its first run took. Building the input is not part of that.
pub type Started = Result<(Box<dyn Subject>, f64)>;

/// How the input changes, and how much output is demanded then.
#[derive(Clone, Copy, PartialEq)]
pub enum Pattern {
    /// IL's: an element is deleted and the change is propagated. The output is only walked to check it.
    Propagate,
    /// An element is deleted, and the first of the output is demanded.
    Lazy,
    /// An element is deleted, and all of the output is demanded.
    Batch,
    /// The input's halves change places, and all of the output is demanded.
    Swap,
    /// As lazy, and the order to sort in is reversed too.
    Switch,
}
