//! Runs `.adj` files on the engines, and audits that against the rules. This needs the feature `calculi`.
//!
//! ```
//! use adjudge_engine::calculi::{Options, run};
//! use adjudge_semantics::Source;
//!
//! let text = "calculus sail  run copy: {@a -> 1}, read @a as x in write @b <- x  change {@a -> 5}";
//! let mut options = Options::default();
//! options.audit = true;
//! let second = &run(&Source::new(text)?, options)?.reports[0].rounds[1];
//! assert_eq!(second.cells, [("@b".to_owned(), "5".to_owned())]);
//! assert_eq!(second.audited_steps, Some(2));
//! # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
//! ```

mod adapton;
mod agreement;
mod big_step;
mod il;
mod lowered;
mod meter;
mod mutants;
mod obligations;
mod rounds;

pub use mutants::mutants;
pub use obligations::{Reference, obligations};

use crate::fault::Broken;
use adjudge_semantics::runs::{RunOptions, Runs};
use adjudge_semantics::{CalculusName, Diagnostic, Source, aml, ifl, sail};

/// How to run on an engine.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What the extracted algorithm takes too. IL is always converted, and keeps live variables only. IFL
    /// always cuts off. The derivations that `derive` asks for are the audit's.
    pub run: RunOptions,
    /// Whether to read the trace back after each round, and have the checker accept a derivation with it.
    pub audit: bool,
    /// Whether to count each round's nanoseconds, without the time to read it back.
    pub time: bool,
    /// For IL: whether a push that can reach no update goes without a destination (section 6.3).
    pub selective: bool,
    /// For IL: whether consecutive actions share a time stamp (section 6.3).
    pub sharing: bool,
    broken: Broken,
}

impl Default for Options {
    fn default() -> Options {
        let (run, broken) = (RunOptions::default(), Broken::default());
        Options { run, audit: false, time: false, selective: true, sharing: true, broken }
    }
}

/// Performs each `run` item on the engine of its calculus. The error is why the file could not be read.
pub fn run(source: &Source, mut options: Options) -> Result<Runs, Box<Diagnostic>> {
    options.audit |= options.run.derive.is_some();
    match options.run.calculus_of(source)? {
        _ if !options.run.cutoff => Err(Diagnostic::error("the engine always cuts off")),
        CalculusName::Il => il::runs(source, options),
        _ if !options.selective || !options.sharing => {
            Err(Diagnostic::error("`--no-selective` and `--no-sharing` are for IL only"))
        }
        CalculusName::Aml => big_step::runs::<aml::Aml>(source, options),
        CalculusName::Sail => big_step::runs::<sail::Sail>(source, options),
        CalculusName::Ifl => big_step::runs::<ifl::Ifl>(source, options),
        CalculusName::Adapton => adapton::runs(source, options),
        other => Err(Diagnostic::error(format!("no engine runs `calculus {other}`"))),
    }
}
