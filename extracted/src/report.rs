//! Performs a file's `run` items.

use crate::big_step;
use adjudge_semantics::runs::{Report, RunOptions, Runs};
use adjudge_semantics::{CalculusName, Derivation, Diagnostic, Source};

/// Performs each `run` item with the extracted algorithm. The error is why the file could not be read.
pub fn run(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    match options.calculus_of(source)? {
        CalculusName::Il => crate::il::runs(source, options),
        CalculusName::Aml => big_step::runs(source, options, crate::aml::execute),
        CalculusName::Sail => big_step::runs(source, options, crate::sail::execute),
        CalculusName::Ifl => big_step::runs(source, options, |script, fuel, allowance| {
            crate::ifl::execute(script, fuel, allowance, options.cutoff)
        }),
        CalculusName::Adapton => crate::adapton::runs(source, options),
        other => Err(not_extracted(other)),
    }
}

pub(crate) fn not_extracted(calculus: CalculusName) -> Box<Diagnostic> {
    Diagnostic::error(format!("nothing is extracted from Coq for `calculus {calculus}`"))
}

/// What one `run` item comes to, and the derivation of each round that has one.
pub(crate) type Performed<C> = (Report, Vec<Derivation<C>>);
