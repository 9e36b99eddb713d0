//! The theorems of `proofs/Overview.v` as property tests, and broken rules that they must catch.
//!
//! Each calculus has a `Case`, which `quickcheck` generates and shrinks, and a `Trial`, which draws
//! random derivations for one case. A property takes both:
//!
//! ```
//! use adjudge_semantics::replay::{Obligation, Settings, Verdict, ensure};
//! use adjudge_semantics::sail::Case;
//!
//! let conjecture = Obligation::new("repair_is_cheaper", |case: &Case, trial| {
//!     let first = trial.evaluate(&case.store, &case.program)?;
//!     let repair = trial.propagate(&case.changed_store(), &first.trace)?;
//!     ensure(repair.steps <= first.steps, || format!("{} steps, after {}", repair.steps, first.steps))
//! });
//! assert_eq!(conjecture.replay(&Settings::default(), &|_| ()).verdict, Verdict::Fails);
//! ```

mod dice;
mod mutant;
mod obligation;
mod property;
mod report;
mod slips;
mod variant;

pub use mutant::{Catch, Mutant};
pub use obligation::{Obligation, Settings, Status};
pub use property::{Attempt, Halt, Probe, Sample, assume, ensure};
pub use report::{Counterexample, Report, Statistics, Verdict};

pub(crate) use dice::{Dice, REROLLS, Rolls, below, mix, shrinks};
pub(crate) use obligation::statements;
pub(crate) use report::Observation;
pub(crate) use slips::{blanks_hide_no_fault, spoil};
pub(crate) use variant::{Variant, broken};

/// The obligations that are about the rules alone. The crate `adjudge-extracted` adds the others.
pub fn obligations() -> Vec<Obligation> {
    [
        crate::aml::obligations(),
        crate::sail::obligations(),
        crate::il::obligations(),
        crate::adapton::obligations(),
        crate::adapton::cbv::obligations(),
        crate::ifl::obligations(),
    ]
    .concat()
}
