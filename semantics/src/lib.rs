//! The semantics of self-adjusting computation as Rust data, with checkers for derivations.
//!
//! Each calculus is a module: [`aml`], [`sail`], [`il`], [`adapton`] and [`ifl`]. Their pages show a [`Derivation`] built and
//! checked with no text involved. [`check`] does the same for a file:
//!
//! ```
//! use adjudge_semantics::{Source, Verdict, check};
//!
//! let source = Source::new("calculus sail  derive sum: {}, 2 + 1 ==> 4, {}, eps by prim")?;
//! let outcome = &check(&source)?[0];
//! assert_eq!(outcome.verdict, Verdict::Invalid);
//! assert_eq!(outcome.diagnostics[0].title, "wrong value for `prim`: expected 3, found 4");
//! # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
//! ```
//!
//! Terms share their parts by reference counting, so they stay on the thread that built them.

pub mod adapton;
pub mod aml;
pub mod exercises;
pub mod ifl;
pub mod il;
pub mod limits;
pub mod replay;
pub mod runs;
pub mod sail;

mod big_step;
mod inference;
mod notation;
mod report;
mod term;
mod typing;

/// The types and the contexts of the typed calculi.
pub mod types {
    pub use crate::typing::{Access, Arrow, Assumption, Assumptions, Layer, Type, TypeForm};
}

/// What the calculi with derivation trees share. Each has its own aliases for these types.
pub mod common {
    pub use crate::big_step::{
        Case, Choice, Condition, Drawn, Language, Phrase, Sampled, Store, Trial, Value, ValueForm,
    };
    pub use crate::inference::NoDerivation;
}

/// Derivations as plain data, for whatever draws or edits them. [`outline()`] gives them.
pub mod outline {
    pub use crate::notation::outline::{Abbreviation, Kind, Offer, Outline, Status, Step};
    pub use crate::notation::outline::{Comment, Excerpt, Excerpts, comments};
}

/// Pieces of English that the other crates use too.
#[doc(hidden)]
pub mod words {
    pub use crate::report::{count, nearest};
}

pub use big_step::{Scope, Script, Variable};
pub use inference::{
    Calculus, Decisions, Derivation, Fault, Invalid, JudgmentForm, Place, RuleSheet, check_step,
};
pub use notation::outline::outline;
pub use notation::{
    CalculusName, Detail, Ending, Filled, ItemKind, Outcome, Position, Recovered, Source, Span, Unread,
    Verdict, Writer, check, checked_derivations, derivations, fill, scripts,
};
pub use report::{Diagnostic, DiagnosticKind, Label};
pub use term::{Integer, List, Location, LocationSet, Map, Name, Operator, Shared};
