//! How large phrases are to code that visits a shared part once for each path to it.

use crate::big_step::{Language, Script};
use crate::inference::Judgment;
use crate::term::{Form, Phrase, Shared, Summarize};
use crate::{Calculus, Derivation, il};

/// What has a size with its shared parts written out.
#[doc(hidden)]
pub trait WrittenOut {
    /// The nodes of its largest phrase.
    fn nodes(&self) -> u64;
}

pub(crate) fn largest<P: Phrase>(judgment: &impl Judgment<P>) -> u64 {
    judgment.components().map(|phrase| phrase.summary().size()).max().unwrap_or(0)
}

impl<L: Language> WrittenOut for Script<L> {
    fn nodes(&self) -> u64 {
        let stores = [&self.store].into_iter().chain(&self.changes);
        stores.map(|store| store.summary().size()).fold(self.program.summary().size(), u64::max)
    }
}

impl<F: Form> WrittenOut for Shared<F> {
    fn nodes(&self) -> u64 {
        self.summary().size()
    }
}

impl WrittenOut for il::Script {
    fn nodes(&self) -> u64 {
        self.program.expr.summary().size().max(self.program.environment.summary().size())
    }
}

impl<C: Calculus> WrittenOut for Derivation<C> {
    fn nodes(&self) -> u64 {
        self.steps().map(|step| largest(&step.conclusion)).max().unwrap_or(0)
    }
}
