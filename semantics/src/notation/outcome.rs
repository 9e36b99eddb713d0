//! What checking a `derive` item comes to.

use super::Span;
use crate::report::{Diagnostic, DiagnosticKind};
use crate::term::Name;
use std::fmt;

/// Whether a derivation is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The checker accepts it.
    Valid,
    /// Some step is faulty.
    Invalid,
    /// No step is known to be faulty, but it has a hole or lacks a free choice.
    Incomplete,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::Incomplete => "incomplete",
        })
    }
}

/// The result of checking one `derive` item.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The item's name.
    pub name: String,
    /// The verdict.
    pub verdict: Verdict,
    /// How many steps it has.
    pub steps: usize,
    /// Its faults and gaps, in the order of the file.
    pub diagnostics: Vec<Diagnostic>,
    /// What is doubtful about it, without bearing on the verdict.
    pub warnings: Vec<Diagnostic>,
    /// Where a valid run of a machine has got to.
    pub ending: Option<Ending>,
}

/// The state of a machine at the end of a valid run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It has terminated.
    #[non_exhaustive]
    Complete {
        /// The `vals(…)`.
        result: String,
        /// Whether the run is a balanced reduction of the tracing machine.
        balanced: bool,
    },
    /// It can go on.
    #[non_exhaustive]
    Unfinished {
        /// The rules that it can take.
        enabled: Vec<&'static str>,
    },
    /// No rule applies.
    #[non_exhaustive]
    Stuck {
        /// Why not.
        reason: String,
    },
}

impl Outcome {
    /// With no diagnostics, the caller must have had the checker accept the derivation.
    pub(crate) fn new(name: Name, steps: usize, diagnostics: Vec<Diagnostic>) -> Outcome {
        let verdict = match diagnostics.iter().any(|diagnostic| diagnostic.kind == DiagnosticKind::Fault) {
            true => Verdict::Invalid,
            false if diagnostics.is_empty() => Verdict::Valid,
            false => Verdict::Incomplete,
        };
        Outcome { name: name.to_string(), verdict, steps, diagnostics, warnings: Vec::new(), ending: None }
    }
}

/// Only the checker says "valid". If it refuses what filling found no fault in, that is a bug here.
#[cold]
pub(crate) fn disagreement(span: Span) -> Box<Diagnostic> {
    Diagnostic::error("internal error: the checker rejects this derivation, but no faulty step was found")
        .at(span, "")
        .help("please report this, with the file")
}
