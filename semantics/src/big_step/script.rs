//! `run` items.

use super::{Language, Phrase, Store};
use crate::notation::Span;
use crate::term::Shared;
use std::fmt;

/// A `run` item of a calculus with derivation trees: a program, its first store, and changes to that.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script<L: Language> {
    /// The item's name.
    pub name: String,
    /// Where `run NAME` is written.
    pub span: Span,
    /// The first store.
    pub store: Store<L>,
    /// The program, in the core language.
    pub program: Shared<L::Expr>,
    /// The entries that each change overrides.
    pub changes: Vec<Store<L>>,
    /// Where the first store, the program and each change are written, if the item was read from a file.
    pub parts: Vec<Span>,
}

impl<L: Language> Script<L> {
    /// The store that each round starts in. Changes accumulate.
    pub fn stores(&self) -> impl Iterator<Item = Store<L>> {
        crate::notation::rounds(&self.store, &self.changes)
    }
}

impl<L: Language> fmt::Debug for Script<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Script")
            .field("name", &self.name)
            .field("store", &self.store)
            .field("program", &Phrase::<L>::Expr(self.program.clone()))
            .finish_non_exhaustive()
    }
}
