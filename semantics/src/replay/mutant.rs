//! Broken variants of the semantics. Each calculus keeps its own beside its obligations, not in its checker.

use super::{Counterexample, Obligation, Settings, Status};
use crate::CalculusName;
use crate::adapton::cbv;

/// A calculus with one plausible fault.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mutant {
    /// What `adjudge replay --break` calls it.
    pub name: &'static str,
    /// The calculus that it is a variant of.
    pub calculus: CalculusName,
    /// What is wrong with it.
    pub fault: &'static str,
}

/// A theorem that a mutant makes false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Catch {
    /// The theorem.
    pub obligation: Obligation,
    /// What shows it.
    pub counterexample: Counterexample,
}

/// The hunt gives every theorem this many cases before it gives any more, and gives up after the most.
const ROUND: u64 = 100;
const MOST_CASES: u64 = 50_000;

impl Mutant {
    /// A mutant of something outside the rules, which only the properties of
    /// [`Obligation::outside`] can know.
    pub const fn new(calculus: CalculusName, name: &'static str, fault: &'static str) -> Mutant {
        Mutant { name, calculus, fault }
    }

    /// Every mutant of the rules.
    pub fn all() -> impl Iterator<Item = &'static Mutant> {
        crate::aml::mutants()
            .chain(crate::sail::mutants())
            .chain(crate::il::mutants())
            .chain(crate::adapton::mutants())
            .chain(cbv::mutants())
            .chain(crate::ifl::mutants())
    }

    /// The proved theorems about the rules of its calculus. Those about the extracted code are left out:
    /// any mutant differs from that code, which says nothing about why a rule is as it is.
    /// A mutant of Adapton's call-by-value language has that language's theorems, which are only tested.
    pub fn theorems(&self) -> Vec<Obligation> {
        if cbv::mutants().any(|own| own == self) {
            return cbv::obligations();
        }
        let is_wanted = |it: &Obligation| it.calculus() == self.calculus && it.status() == Status::Proved;
        super::obligations().into_iter().filter(is_wanted).collect()
    }

    /// Searches all of [`Mutant::theorems`] in turn, with no hint, for one that falls.
    pub fn hunt(&'static self, seed: u64) -> Option<Catch> {
        self.hunt_among(&self.theorems(), seed)
    }

    /// [`Mutant::hunt`], among these statements.
    pub fn hunt_among(&'static self, theorems: &[Obligation], seed: u64) -> Option<Catch> {
        let settings = Settings { cases: 0, seed, mutant: Some(self) };
        (0..MOST_CASES).step_by(ROUND as usize).find_map(|done| {
            theorems.iter().find_map(|obligation| {
                let case = obligation.search(done..done + ROUND, &settings, &|_| ()).1?;
                Some(Catch {
                    obligation: obligation.clone(),
                    counterexample: obligation.shrink(case, &settings)?,
                })
            })
        })
    }
}
