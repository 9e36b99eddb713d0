//! The options of a run.

use crate::limits::STEPS;
use crate::{CalculusName, Detail, Diagnostic, Source};

/// The steps that a round may take, unless its caller says otherwise.
pub const FUEL: u64 = 5_000_000;

/// How to run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The steps that a round may take.
    pub fuel: u64,
    /// How to write each round's derivation, if at all.
    pub derive: Option<Detail>,
    /// Whether to write out each round's whole store.
    pub stores: bool,
    /// For IL: whether to convert each program to destination-passing style first.
    pub dps: bool,
    /// For IL: whether to use the live-variable variant, whatever the header says.
    pub live: bool,
    /// For IFL: whether to leave a location unmarked if it is written with the contents that it had.
    pub cutoff: bool,
    /// The steps that an item's derivation trees may have together.
    #[doc(hidden)]
    pub derived_steps: usize,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions {
            fuel: FUEL,
            derive: None,
            stores: false,
            dps: false,
            live: false,
            cutoff: true,
            derived_steps: STEPS,
        }
    }
}

impl RunOptions {
    /// The steps that an item's derivations may have together, or `None` if none is wanted.
    pub fn allowance(self) -> Option<usize> {
        self.derive.map(|_| self.derived_steps)
    }

    /// The file's calculus, if these options suit it.
    pub fn calculus_of(self, source: &Source) -> Result<CalculusName, Box<Diagnostic>> {
        match CalculusName::of(source)? {
            other if other != CalculusName::Ifl && !self.cutoff => {
                Err(Diagnostic::error("`--no-cutoff` is for IFL only"))
            }
            other if other != CalculusName::Il && (self.dps || self.live) => {
                Err(Diagnostic::error("`--dps` and `--live` are for IL only"))
            }
            calculus => Ok(calculus),
        }
    }
}
