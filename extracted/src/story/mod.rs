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
mod narrator;
mod stage;
mod traces;
mod words;

pub use data::*;
pub use edit::edit;
pub use il::by_hand;

use crate::big_step;
use crate::report::{Performed, not_extracted};
use adjudge_semantics::aml::Aml;
use adjudge_semantics::common::{Language, Phrase, Store};
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{Calculus, CalculusName, Derivation, Detail, Diagnostic, Script, Source, scripts};
use narrator::Narrator;
use stage::{Stage, Told};

/// Tells each `run` item. The error is why the file could not be read.
pub fn story(source: &Source, mut options: Options) -> Result<Vec<Story>, Box<Diagnostic>> {
    let run = &mut options.run;
    (run.derive, run.stores, run.derived_steps) = (Some(Detail::Blanks), false, options.steps);
    let (run, calculus) = (options.run, options.run.calculus_of(source)?);
    let narrator = &mut Narrator::new(calculus, &options);
    let stories = match calculus {
        CalculusName::Aml => {
            let perform =
                |it: &_| big_step::performed(it, crate::aml::execute(it, run.fuel, run.allowance()), run);
            derived::<Aml, traces::History<_>>(source, narrator, perform)?
        }
        CalculusName::Sail => {
            let perform =
                |it: &_| big_step::performed(it, crate::sail::execute(it, run.fuel, run.allowance()), run);
            derived::<Sail, traces::History<_>>(source, narrator, perform)?
        }
        CalculusName::Ifl => {
            let perform = |it: &_| {
                big_step::performed(it, crate::ifl::execute(it, run.fuel, run.allowance(), run.cutoff), run)
            };
            derived::<_, traces::History<_>>(source, narrator, perform)?
        }
        CalculusName::Adapton => {
            derived::<_, adapton::Demand>(source, narrator, |it| crate::adapton::perform(it, run))?
        }
        CalculusName::Il => il::stories(source, narrator)?,
        other => return Err(not_extracted(other)),
    };
    match &options.only {
        Some(name) if stories.is_empty() => Err(no_item(name)),
        _ => Ok(stories),
    }
}

/// A calculus with derivation trees.
trait Trees: Language + Calculus<Phrase = Phrase<Self>> {}

impl<L: Language + Calculus<Phrase = Phrase<L>>> Trees for L {}

/// Tells the rounds of one item from their derivations, and remembers what each leaves to the next.
trait Teller<L: Trees>: Default {
    fn tell(&mut self, derivation: &Derivation<L>, stage: &mut Stage<Store<L>>) -> Told;

    /// Adds what is not on the stage.
    fn finish(self, _: &mut [Round]) {}
}

/// The stories of a calculus with derivation trees.
fn derived<L: Trees, T: Teller<L>>(
    source: &Source,
    narrator: &mut Narrator,
    perform: impl Fn(&Script<L>) -> Performed<L>,
) -> Result<Vec<Story>, Box<Diagnostic>> {
    let tell = |mut script: Script<L>| {
        narrator.item(&script.name.clone(), script.span, script.changes.len(), |narrator, changes| {
            script.changes.truncate(changes);
            let ((report, derivations), mut teller) = (perform(&script), T::default());
            let tell = |round: usize, stage: &mut _| teller.tell(&derivations[round], stage);
            let mut story = narrator.rounds(report, script.span, script.stores(), tell);
            teller.finish(&mut story.rounds);
            story
        })
    };
    Ok(scripts::<L>(source)?.into_iter().filter_map(tell).collect())
}

fn no_item(name: &str) -> Box<Diagnostic> {
    Diagnostic::error(format!("this file has no `run {}`", words::clip(name, words::PHRASE)))
}
