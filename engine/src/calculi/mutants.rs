//! Broken engines, which the obligations must catch.

use crate::fault::{Broken, Fault};
use adjudge_semantics::CalculusName::{Adapton, Aml, Ifl, Il, Sail};
use adjudge_semantics::replay::Mutant;

/// Each is listed under a calculus that shows it.
static MUTANTS: &[(Fault, Mutant)] = &[
    (
        Fault::UndoDropsReaders,
        Mutant::new(
            Sail,
            "engine-undo-as-printed",
            "Undoing a write drops its readers and does not queue them, as in our copy of Figure 14.",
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
    (
        Fault::DirtiesOneLevel,
        Mutant::new(
            Adapton,
            "engine-dirties-one-level",
            "A change marks the edges to its cell, and none that lead to those.",
        ),
    ),
    (
        Fault::ChecksOneEdge,
        Mutant::new(
            Adapton,
            "engine-checks-one-edge",
            "A thunk counts as clean once its first dirty edge has kept its value.",
        ),
    ),
    (
        Fault::ForgetsCheckedEdge,
        Mutant::new(
            Adapton,
            "engine-forgets-checked-edge",
            "An edge that has kept its value is not dirtied by later changes.",
        ),
    ),
    (
        Fault::NeverCutsOff,
        Mutant::new(
            Adapton,
            "engine-never-cuts-off",
            "A thunk with a dirty edge runs again, although no value that it saw has changed.",
        ),
    ),
    (
        Fault::HitKeepsUnguardedRead,
        Mutant::new(
            Il,
            "engine-hit-keeps-unguarded-read",
            "A memo hit stands although a read in it has changed that no update in it guards.",
        ),
    ),
    (
        Fault::KeyOverlooksCallees,
        Mutant::new(
            Il,
            "engine-key-overlooks-callees",
            "A memo key has its body's free variables, but not those of the functions that it calls.",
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
