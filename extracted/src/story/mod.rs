//! Runs as plain data, one step at a time.
//!
//! A story retells the derivation that the extracted algorithm gives for each round. It evaluates nothing itself.
//!
//! ```
//! use adjudge_extracted::story::{Options, edit, story};
//! use adjudge_semantics::Source;
//!
//! let source = Source::new("calculus sail  run copy: {@a -> 1}, read @a as x in write @b <- x")?;
//! let source = Source::new(&edit(&source, "copy", 1, "@a", "5")?.applied(&source))?;
//! let frames = &story(&source, Options::default())?[0].rounds[1].frames;
//! assert_eq!(frames[1].caption, "read/ch: @a has changed, and now holds 5, so the read runs its body again.");
//! # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
//! ```

mod adapton;
mod data;
mod edit;
mod il;
mod illustrated;
mod narrator;
mod stage;
mod traces;
mod words;

pub use data::*;
pub use edit::edit;
pub use il::by_hand;
pub use illustrated::{Illustrated, IllustratedItem, illustrated};

use crate::Report;
use crate::report::{Performer, not_extracted};
use adjudge_semantics::common::Store;
use adjudge_semantics::{CalculusName, Derivation, Detail, Diagnostic, Script, Source, scripts};
use adjudge_semantics::{adapton::Adapton, aml::Aml, ifl::Ifl, sail::Sail};
use narrator::Narrator;
use stage::{Stage, Told};

/// Tells each `run` item. The error is why the file could not be read.
pub fn story(source: &Source, mut options: Options) -> Result<Vec<Story>, Box<Diagnostic>> {
    let run = &mut options.run;
    (run.derive, run.stores, run.derived_steps) = (Some(Detail::Blanks), false, options.steps);
    let calculus = options.run.calculus_of(source)?;
    let narrator = &mut Narrator::new(calculus, &options);
    let stories = match calculus {
        CalculusName::Aml => stories::<Aml, traces::History<_>>(source, narrator)?,
        CalculusName::Sail => stories::<Sail, traces::History<_>>(source, narrator)?,
        CalculusName::Ifl => stories::<Ifl, traces::History<_>>(source, narrator)?,
        CalculusName::Adapton => stories::<Adapton, adapton::Demand>(source, narrator)?,
        CalculusName::Il => il::stories(source, narrator)?,
        other => return Err(not_extracted(other)),
    };
    match &options.only {
        Some(name) if stories.is_empty() => Err(no_item(name)),
        _ => Ok(stories),
    }
}

/// Tells the rounds of one item from their derivations, and remembers what each leaves to the next.
trait Teller<L: Performer>: Default {
    fn tell(&mut self, derivation: &Derivation<L>, stage: &mut Stage<Store<L>>) -> Told;

    /// Adds what is not on the stage.
    fn finish(self, _: &mut [Round]) {}
}

/// The stories of a calculus with derivation trees.
fn stories<L: Performer, T: Teller<L>>(
    source: &Source,
    narrator: &mut Narrator,
) -> Result<Vec<Story>, Box<Diagnostic>> {
    let tell = |mut script: Script<L>| {
        narrator.item(&script.name.clone(), script.span, script.changes.len(), |narrator, changes| {
            script.changes.truncate(changes);
            let (report, derivations) = L::perform(&script, narrator.options.run);
            retold::<L, T>(narrator, &script, report, &derivations)
        })
    };
    Ok(scripts::<L>(source)?.into_iter().filter_map(tell).collect())
}

/// The story of the report's first rounds, which have these derivations.
fn retold<L: Performer, T: Teller<L>>(
    narrator: &mut Narrator,
    script: &Script<L>,
    report: Report,
    derivations: &[Derivation<L>],
) -> Story {
    let mut teller = T::default();
    let tell = |round: usize, stage: &mut _| teller.tell(&derivations[round], stage);
    let mut story = narrator.rounds(report, script.span, script.stores().take(derivations.len()), tell);
    teller.finish(&mut story.rounds);
    story
}

fn no_item(name: &str) -> Box<Diagnostic> {
    Diagnostic::error(format!("this file has no `run {}`", words::clip(name, words::PHRASE)))
}
