//! Broken engines, which the obligations must catch.

use crate::fault::{Broken, Fault};
use adjudge_semantics::CalculusName::{Aml, Ifl, Sail};
use adjudge_semantics::replay::Mutant;

/// Each is listed under a calculus that shows it.
static MUTANTS: &[(Fault, Mutant)] = &[
    (
        Fault::UndoDropsReaders,
        Mutant::new(
            Sail,
            "engine-undo-as-printed",
            "Undoing a write does not queue its readers, as in Figure 14.",
        ),
    ),
    (
        Fault::WriteWakesNoReader,
        Mutant::new(
            Sail,
            "engine-write-wakes-no-reader",
            "A new write does not queue the reads that come after it.",
        ),
    ),
    (
        Fault::ReadsNextVersion,
        Mutant::new(
            Sail,
            "engine-reads-next-version",
            "A read sees the write that comes after it, if there is one.",
        ),
    ),
    (
        Fault::RerunsEqualRead,
        Mutant::new(
            Sail,
            "engine-reruns-equal-read",
            "A write runs its readers again although the value is the same.",
        ),
    ),
    (
        Fault::KeyIgnoresVariables,
        Mutant::new(
            Aml,
            "engine-key-ignores-variables",
            "A `memo` matches on its code, whatever its free variables hold.",
        ),
    ),
    (
        Fault::HitKeepsOldCopies,
        Mutant::new(
            Ifl,
            "engine-hit-keeps-old-copies",
            "A memo hit does not fill the call's local copies again.",
        ),
    ),
];

/// The broken engines. [`obligations`](super::obligations) uses the one that its settings name.
pub fn mutants() -> impl Iterator<Item = &'static Mutant> {
    MUTANTS.iter().map(|(_, mutant)| mutant)
}

pub(super) fn broken_as(mutant: Option<&Mutant>) -> Broken {
    Broken(MUTANTS.iter().find(|(_, own)| Some(own) == mutant).map(|&(fault, _)| fault))
}
