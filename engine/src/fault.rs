//! The ways in which `adjudge replay` breaks an engine on purpose.

/// Each is described beside its mutant, in `calculi/mutants.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "calculi"), expect(dead_code, reason = "some are faults of an interpreter"))]
pub(crate) enum Fault {
    UndoDropsReaders,
    WriteWakesNoReader,
    ReadsNextVersion,
    RerunsEqualRead,
    KeyIgnoresVariables,
    HitKeepsOldCopies,
    HitKeepsUnguardedRead,
    KeyOverlooksCallees,
    DirtiesOneLevel,
    ChecksOneEdge,
    ForgetsCheckedEdge,
    NeverCutsOff,
}

/// An engine's fault, if it has one. Without the feature `calculi`, no test of it is compiled.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Broken(pub Option<Fault>);

impl Broken {
    #[inline]
    pub fn by(self, fault: Fault) -> bool {
        cfg!(feature = "calculi") && self.0 == Some(fault)
    }
}
