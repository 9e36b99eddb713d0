//! Random derivation trees, for one case.

mod chooser;
mod sampled;

pub use chooser::Chooser;
pub use sampled::{Drawn, Sampled};

use super::generators::FUEL;
use super::{Case, Phrase};
use crate::inference::{Components, Derivation, Judgment, JudgmentForm, Rule, Search, inadmissible};
use crate::notation::{Detail, Glossary, Writer};
use crate::replay::{
    self, Attempt, Halt, Mutant, Obligation, Observation, Sample, assume, ensure, statements,
};
use crate::term::{Location, Sort};
use crate::{CalculusName, derivations};
use chooser::Plan;
use smallvec::SmallVec;

/// Draws derivations of the non-deterministic semantics, with the choices of one [`Case`], and keeps them.
///
/// A `mod` may recycle a location, and a `memo` may hit from an earlier store. Drawing gives
/// [`Halt::Unmet`] if the program gets stuck or does not end.
pub struct Trial<L: Sampled> {
    chooser: Chooser<L>,
    kept: Vec<(Role, Derivation<L>)>,
    has_stalled: bool,
    fuel: usize,
}

/// What a derivation is to its case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// The conclusion of a statement, or another derivation in which nothing is to be reused.
    Plain,
    /// An evaluation whose memo points may hit, and so propagate.
    MayHit,
    /// The propagation of a change.
    Change,
}

impl Role {
    fn of<L: Sampled>(derivation: &Derivation<L>, evaluation: Role) -> Role {
        if derivation.conclusion.form().arrow == "~>" { Role::Change } else { evaluation }
    }
}

impl<L: Sampled> Trial<L> {
    /// The derivations so far, the oldest first.
    pub fn derivations(&self) -> impl DoubleEndedIterator<Item = &Derivation<L>> {
        self.kept.iter().map(|(_, derivation)| derivation)
    }

    /// Counts a derivation that was made elsewhere, and prints it with a counterexample.
    pub fn keep(&mut self, derivation: Derivation<L>) {
        self.kept.push((Role::of(&derivation, Role::Plain), derivation));
    }

    /// Counts the case among those whose program gets stuck or does not end.
    pub fn stall(&mut self) -> Halt {
        self.has_stalled = true;
        Halt::Unmet
    }

    /// A step of a derivation of any judgment, with its premises and one slip. It may be valid all the same.
    pub fn spoilt(&mut self, case: &Case<L>) -> Attempt<Derivation<L>> {
        if self.kept.is_empty() {
            // What was drawn before the program got stuck will do.
            let _ = L::tour(case, self);
        }
        let rolls = &mut self.chooser.rolls;
        Ok(replay::spoil(&rolls.pick(&self.kept).ok_or(Halt::Unmet)?.1, rolls))
    }

    /// A derivation whose one fault is a side condition of its last rule.
    pub fn slipped(&mut self, case: &Case<L>) -> Attempt<Derivation<L>> {
        let rules = L::Judgment::FORMS.iter().flat_map(|form| L::Rule::all(form));
        let guarded: Vec<_> = rules.filter(|rule| !rule.sheet().conditions.is_empty()).collect();
        let has_stalled = self.has_stalled;
        let slipped = (0..4).find_map(|_| {
            self.chooser.lenient = self.chooser.rolls.pick(&guarded).copied();
            let before = self.kept.len();
            let _ = L::tour(case, self);
            self.kept.drain(before..).find_map(|(_, derivation)| {
                derivation.steps().nth(derivation.check().err()?.last()?.step).cloned()
            })
        });
        // A slip often leads to a dead end, which is not the program's doing.
        (self.chooser.lenient, self.has_stalled) = (None, has_stalled);
        slipped.ok_or(Halt::Unmet)
    }

    /// Any derivation from the inputs of `goal`.
    pub(crate) fn draw(&mut self, goal: L::Judgment) -> Attempt<L::Judgment> {
        let found = self.draw_aside(goal)?;
        self.kept.last_mut().into_iter().for_each(|(role, last)| *role = Role::of(last, Role::MayHit));
        Ok(found)
    }

    /// [`Trial::draw`], where no change is to be propagated.
    pub(crate) fn draw_aside(&mut self, goal: L::Judgment) -> Attempt<L::Judgment> {
        self.hypothesis(goal, Plan::Any)
    }

    pub(crate) fn draw_hit_free(&mut self, goal: L::Judgment) -> Attempt<L::Judgment> {
        self.hypothesis(goal, Plan::HitFree)
    }

    /// A program that ends, but in a store that is not in order, has not stalled.
    fn hypothesis(&mut self, goal: L::Judgment, plan: Plan) -> Attempt<L::Judgment> {
        self.search(goal.clone(), plan).ok_or_else(|| {
            let is_plain = |form: &&&JudgmentForm| form.arrow == "==>" && form.slots == goal.form().slots;
            let plain = L::Judgment::FORMS.iter().find(is_plain).filter(|&&form| form != goal.form());
            match plain
                .and_then(|form| self.search(L::Judgment::build(form, |slot| goal.get(slot)), Plan::HitFree))
            {
                Some(_) => Halt::Unmet,
                None => self.stall(),
            }
        })
    }

    /// The derivation with no hit and with fresh locations, which a conclusion says there is.
    pub(crate) fn witness(&mut self, goal: L::Judgment) -> Attempt<L::Judgment> {
        let what = goal.form().name;
        self.search(goal, Plan::Following(None)).ok_or_else(|| Halt::Fails(format!("there is no {what}")))
    }

    /// The derivation with no hit that allocates these locations, in this order, if there is one.
    pub(crate) fn follow(&mut self, goal: L::Judgment, locations: Vec<Location>) -> Option<L::Judgment> {
        self.search(goal, Plan::Following(Some(locations.into_iter())))
    }

    /// Any derivation from the inputs of `goal`, where having none says nothing about the program.
    pub(crate) fn attempt(&mut self, goal: L::Judgment) -> Option<L::Judgment> {
        self.search(goal, Plan::Any)
    }

    /// Draws without these rules.
    pub(crate) fn avoiding<T>(&mut self, rules: &'static [L::Rule], draw: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.chooser.avoided, rules);
        let drawn = draw(self);
        self.chooser.avoided = before;
        drawn
    }

    /// Takes back the last derivation, which was only a means to find a goal.
    pub(crate) fn retract(&mut self) -> Attempt<Derivation<L>> {
        self.kept.pop().map(|(_, derivation)| derivation).ok_or(Halt::Unmet)
    }

    /// A location as `mod` would choose it in `store`.
    pub(crate) fn location(&mut self, store: &super::Store<L>) -> Location {
        self.chooser.location(store)
    }

    pub(crate) fn rolls(&mut self) -> &mut replay::Rolls {
        &mut self.chooser.rolls
    }

    fn search(&mut self, goal: L::Judgment, plan: Plan) -> Option<L::Judgment> {
        if inadmissible::<L>(&goal).is_some() {
            return None;
        }
        // Running out of fuel must not pass for a false conclusion.
        let fuel = if matches!(plan, Plan::Following(_)) { 20 * L::EFFORT * FUEL } else { self.fuel };
        self.chooser.begin(plan);
        let derivation = Search::new(&mut self.chooser, fuel).derive(goal)?;
        let conclusion = derivation.conclusion.clone();
        self.kept.push((Role::Plain, derivation));
        Some(conclusion)
    }
}

impl<L: Drawn> Trial<L> {
    /// Concludes that an evaluation holds, valid or not as `claim` says, and gives it with its step count.
    /// The witness has no memo hit, and allocates what the claimed trace does.
    pub fn confirm(&mut self, claim: &L::Judgment) -> Attempt<L::Judgment> {
        let (slots, mut locations) = (claim.form().slots, Vec::new());
        if let Phrase::Trace(trace) = claim.get(slots.len() - 1) {
            L::push_allocations(&trace, &mut locations);
        }
        let found = self.follow(claim.clone(), locations);
        let found =
            found.ok_or_else(|| Halt::Fails("no evaluation allocates what the trace does".to_owned()))?;
        for slot in (0..slots.len()).filter(|&slot| slots[slot].sort != Sort::StepCount) {
            let (claimed, found, name) = (claim.get(slot), found.get(slot), slots[slot].name);
            ensure(claimed == found, || {
                format!("the {name} is {claimed:?}, but evaluating with no memo hit gives {found:?}")
            })?;
        }
        Ok(found)
    }
}

impl<L: Sampled> Sample for Case<L> {
    type Trial = Trial<L>;
    const CALCULUS: CalculusName = L::CALCULUS;

    fn trial_under(&self, mutant: Option<&Mutant>) -> Trial<L> {
        let variant = mutant.and_then(|mutant| L::MUTANTS.iter().find(|variant| variant.mutant == *mutant));
        Trial { chooser: Chooser::new(self, variant), kept: Vec::new(), has_stalled: false, fuel: self.fuel }
    }

    fn to_file(&self, trial: &Trial<L>) -> String {
        let mut glossary = Glossary::new("");
        let text = format!("calculus {}\n\n{}\n", L::NAME, self.to_item(&mut glossary));
        let mut writer = Writer { text, glossary, detail: Detail::Explicit };
        for (number, derivation) in (1..).zip(trial.derivations()) {
            let name = derivation.conclusion.form().name.replace([' ', '-'], "_");
            writer.derivation(&format!("{name}_{number}"), derivation);
        }
        writer.finish()
    }

    /// Where a change is propagated, only the reads and the hits of that propagation count.
    fn observe(trial: &Trial<L>, observation: &mut Observation) {
        let main = trial.kept.iter().map(|(role, _)| *role).max().unwrap_or(Role::Plain);
        (observation.stalled, observation.propagated) = (trial.has_stalled, main != Role::Plain);
        for (role, derivation) in &trial.kept {
            for step in derivation.steps() {
                observation.fired(step.rule.sheet());
                observation.reevaluated |= *role == main && L::REEVALUATIONS.contains(&step.rule);
                observation.hit |= *role == main && L::HITS.contains(&step.rule);
            }
        }
    }
}

/// For [`Sampled::rules_for`].
pub(crate) fn any_of<Own: Copy + Into<Any>, Any>(rules: &[Own]) -> SmallVec<[Any; 2]> {
    rules.iter().map(|&rule| rule.into()).collect()
}

/// What is only tested, of every calculus with derivation trees.
pub(crate) fn shared_obligations<L: Sampled>() -> Vec<Obligation> {
    statements! {
        Tested drawn_derivations_are_valid::<L>: "The checker accepts each random derivation.";
        Tested blanks_hide_no_fault::<L>: "Blanks make a faulty derivation valid only by covering the slip itself.";
    }
}

fn drawn_derivations_are_valid<L: Sampled>(case: &Case<L>, trial: &mut Trial<L>) -> Attempt {
    let toured = L::tour(case, trial);
    match trial.derivations().find_map(|derivation| derivation.check().err()) {
        Some(faults) => Err(Halt::Fails(faults[0].to_string())),
        None => toured,
    }
}

/// Filling is slow beside checking, so blanks go into derivations of this many steps at most.
const BLANKED_STEPS: usize = 40;

fn blanks_hide_no_fault<L: Sampled>(case: &Case<L>, trial: &mut Trial<L>) -> Attempt {
    let is_slip = trial.rolls().chance(30);
    let faulty = if is_slip { trial.slipped(case) } else { trial.spoilt(case) }?;
    assume(faulty.steps().count() <= BLANKED_STEPS && faulty.steps().all(is_writable))?;
    replay::blanks_hide_no_fault(&faulty, derivations::<L>, trial.rolls())
}

/// Whether a file can say this, right or wrong.
fn is_writable<L: Sampled>(step: &Derivation<L>) -> bool {
    inadmissible::<L>(&step.conclusion).is_none()
}
