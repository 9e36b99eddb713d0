//! The cases of every calculus with derivation trees, and the random programs of AML and SAIL.
//!
//! A term from the grammar almost never reads a modifiable, so these follow simple types. They go wrong
//! on purpose in a few cases of a hundred, where the hypotheses of the theorems are to be tried.

mod inputs;
mod parts;
mod programs;
mod recursion;
mod shrink;
mod types;

pub use parts::{Parts, Rewrite};
pub use programs::{Body, Generator, Grammar};
pub use types::{Goal, Type};

pub(crate) use parts::{map_locations, map_parts};

use super::{Language, Phrase, Sampled, Script, Store};
use crate::notation::{Glossary, Span, run_item};
use crate::replay::{Dice, shrinks};
use crate::term::{Shared, Summarize};
use quickcheck::{Arbitrary, Gen};
use shrink::Cut;
use std::cell::LazyCell;
use std::fmt;
use std::rc::Rc;

/// A program, its input, changes to that, and the choices that its random derivations will make.
///
/// The size of the `Gen` bounds the size of the program. `Debug` prints the case as a file.
#[derive(Clone)]
pub struct Case<L: Sampled> {
    /// The first store.
    pub store: Store<L>,
    /// A closed expression. In AML and IFL it is stable.
    pub program: Shared<L::Expr>,
    /// The entries that each change overrides.
    pub changes: Vec<Store<L>>,
    pub(super) dice: Dice,
    /// The steps that the search for one derivation may try.
    pub(super) fuel: usize,
    /// What the step of shrinking saved that made this case.
    last_saving: u64,
}

/// A first store, a program and the changes.
pub type Generated<L> = (Store<L>, Shared<<L as Language>::Expr>, Vec<Store<L>>);

/// [`Sampled::generate`] for AML and SAIL.
pub(crate) fn by_grammar<L: Grammar>(random: &mut Gen) -> Generated<L> {
    let mut generator = Generator::<L>::new(random);
    let program = generator.program();
    let (store, changes) = generator.inputs();
    (store, program, changes)
}

/// A typical search takes about a hundred steps.
pub(super) const FUEL: usize = 4_000;

impl<L: Sampled> Case<L> {
    /// The store after the first change, if there is one.
    pub fn changed_store(&self) -> Store<L> {
        self.changes.first().map_or_else(|| self.store.clone(), |change| change.union(&self.store))
    }

    /// The case as a `run` item.
    pub fn script(&self) -> Script<L> {
        let Case { store, program, changes, .. } = self.clone();
        Script { name: "case".to_owned(), span: Span::default(), store, program, changes, parts: Vec::new() }
    }

    pub(super) fn to_item(&self, glossary: &mut Glossary<Phrase<L>>) -> String {
        let inputs = [Phrase::Store(self.store.clone()), Phrase::Expr(self.program.clone())];
        let changes: Vec<_> = self.changes.iter().cloned().map(Phrase::Store).collect();
        run_item("case", &inputs, &changes, glossary)
    }
}

impl<L: Sampled> Arbitrary for Case<L> {
    fn arbitrary(random: &mut Gen) -> Self {
        let dice = Dice::arbitrary(random);
        let (store, program, changes) = L::generate(random);
        Case { store, program, changes, dice, fuel: L::EFFORT * FUEL, last_saving: u64::MAX }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        // Many cuts make a recursion endless, and each is tried with many dice.
        let size = self.program.summary().and(self.store.summary()).size() as usize;
        let fuel = L::EFFORT * FUEL.min(100 + 10 * size);
        let once = |cut: Cut<Self>| -> Cut<Self> {
            let made = LazyCell::new(move || cut().map(|case| Case { fuel, ..case }).filter(L::is_promising));
            Rc::new(move || made.clone())
        };
        let same = Case { fuel, ..self.clone() };
        let smaller = self.cuts().into_iter().map(once).collect();
        let cuts = shrinks::<Cut<Self>>(Rc::new(move || Some(same.clone())), &self.dice, smaller, L::REROLLS);
        Box::new(cuts.filter_map(move |(cut, dice)| Some(Case { dice, ..cut()? })))
    }
}

impl<L: Sampled> fmt::Debug for Case<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "calculus {}\n\n{}\n", L::NAME, self.to_item(&mut Glossary::new("")))
    }
}
