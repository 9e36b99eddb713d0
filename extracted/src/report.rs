//! Performs a file's `run` items.

use adjudge_semantics::common::{Language, Phrase};
use adjudge_semantics::runs::{Report, RunOptions, Runs};
use adjudge_semantics::{Calculus, CalculusName, Derivation, Diagnostic, Script, Source, scripts};
use adjudge_semantics::{adapton::Adapton, aml::Aml, ifl::Ifl, sail::Sail};

/// A calculus with derivation trees, and an extracted algorithm for its scripts.
pub(crate) trait Performer: Language + Calculus<Phrase = Phrase<Self>> {
    fn perform(script: &Script<Self>, options: RunOptions) -> Performed<Self>;
}

/// What one `run` item comes to, and the derivation of each round that has one.
pub(crate) type Performed<C> = (Report, Vec<Derivation<C>>);

/// Performs each `run` item with the extracted algorithm. The error is why the file could not be read.
pub fn run(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    match options.calculus_of(source)? {
        CalculusName::Aml => runs::<Aml>(source, options),
        CalculusName::Sail => runs::<Sail>(source, options),
        CalculusName::Il => crate::il::runs(source, options),
        CalculusName::Adapton => runs::<Adapton>(source, options),
        CalculusName::Ifl => runs::<Ifl>(source, options),
        other => Err(not_extracted(other)),
    }
}

fn runs<L: Performer>(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    Runs::performing(source, options, scripts::<L>(source)?, |script| L::perform(&script, options))
}

pub(crate) fn not_extracted(calculus: CalculusName) -> Box<Diagnostic> {
    Diagnostic::error(format!("nothing is extracted from Coq for `calculus {calculus}`"))
}
