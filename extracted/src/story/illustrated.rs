//! Whole runs, each with the story of its first rounds.

use super::narrator::Narrator;
use super::{Options, Round, Teller, adapton::Demand, il, retold, traces::History};
use crate::report::{Performer, not_extracted};
use crate::{Ending, Report};
use adjudge_semantics::outline::{Abbreviation, Excerpt, Excerpts};
use adjudge_semantics::{CalculusName, Derivation, Detail, Diagnostic, Script, Source, Writer, scripts};
use adjudge_semantics::{adapton::Adapton, aml::Aml, ifl::Ifl, sail::Sail};

/// What a file's `run` items come to, with what their pictures need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Illustrated {
    /// The items that were asked for. There may be none.
    pub items: Vec<IllustratedItem>,
    /// A file with their rounds' derivations, in order, if that was asked for.
    pub derivations: Option<String>,
    /// The abbreviations that the items' excerpts may use.
    pub abbreviations: Vec<Abbreviation>,
}

/// One item of an [`Illustrated`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IllustratedItem {
    /// What [`run`](crate::run) gives.
    pub report: Report,
    /// As many of its first rounds as the options allow, step by step.
    pub rounds: Vec<Round>,
    /// How many of the [derivations](Illustrated::derivations) are its own.
    pub derived: usize,
    /// The start of each round's derivation, if that was asked for, until they become too long to build.
    pub excerpts: Vec<Excerpt>,
}

/// [`run`](crate::run) and [`story`](super::story()) in one pass. The limits of a story cut no report short.
pub fn illustrated(source: &Source, options: &Options) -> Result<Illustrated, Box<Diagnostic>> {
    let calculus = options.run.calculus_of(source)?;
    let narrator = &mut Narrator::new(calculus, options);
    match calculus {
        CalculusName::Aml => of_trees::<Aml, History<_>>(source, narrator),
        CalculusName::Sail => of_trees::<Sail, History<_>>(source, narrator),
        CalculusName::Ifl => of_trees::<Ifl, History<_>>(source, narrator),
        CalculusName::Adapton => of_trees::<Adapton, Demand>(source, narrator),
        CalculusName::Il => il::illustrated(source, narrator),
        other => Err(not_extracted(other)),
    }
}

fn of_trees<L: Performer, T: Teller<L>>(
    source: &Source,
    narrator: &mut Narrator,
) -> Result<Illustrated, Box<Diagnostic>> {
    let options = narrator.options;
    let mut writer = options.run.derive.map(|detail| Writer::<L>::new(source, detail));
    let wanted = (options.excerpt > 0).then(|| Excerpts::<L>::of_trees(source, &options.taken));
    let mut excerpter = wanted.transpose()?;
    let mut items = Vec::new();
    for script in scripts::<L>(source)?.iter().filter(|script| options.wants(&script.name)) {
        let (report, derivations) = perform(script, options);
        let told = options.affords(derivations.iter().map(|derivation| derivation.steps().count()));
        let rounds = retold::<L, T>(narrator, script, report.clone(), &derivations[..told]).rounds;
        let derived = writer.as_mut().map_or(0, |writer| {
            for (number, derivation) in derivations.iter().enumerate() {
                writer.derivation(&format!("{}_{number}", script.name), derivation);
            }
            derivations.len()
        });
        let excerpts =
            derivations.iter().map_while(|it| excerpter.as_mut()?.tree(it, options.excerpt)).collect();
        items.push(IllustratedItem { report, rounds, derived, excerpts });
    }
    let abbreviations = excerpter.map(Excerpts::finish).unwrap_or_default();
    Ok(Illustrated { items, derivations: writer.map(Writer::finish), abbreviations })
}

/// Stories and excerpts need derivations. If nothing else does, a run that is too long for them starts again without.
fn perform<L: Performer>(script: &Script<L>, options: &Options) -> (Report, Vec<Derivation<L>>) {
    let mut run = options.run;
    if run.derive.is_some() || options.rounds == 0 && options.excerpt == 0 {
        return L::perform(script, run);
    }
    run.derive = Some(Detail::Blanks);
    if options.excerpt == 0 {
        run.derived_steps = options.steps;
        run.fuel = run.fuel.min(options.steps as u64);
    }
    let (report, derivations) = L::perform(script, run);
    let is_cut_short =
        report.is_too_long || report.ending == Ending::OutOfFuel && run.fuel < options.run.fuel;
    (if is_cut_short { L::perform(script, options.run).0 } else { report }, derivations)
}
