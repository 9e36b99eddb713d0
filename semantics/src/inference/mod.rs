//! Judgments, rules and derivations, and the part of checking that no calculus changes.
//!
//! A calculus writes each rule once, as a function that lists what a [`Step`] requires. The checker
//! tests those requirements; the notation reads the same list to fill in blanks.

mod calculus;
mod decisions;
mod derivation;
mod fault;
mod freedom;
mod outlook;
mod rule;
mod search;
mod step;

pub use calculus::{Calculus, Components, Judgment, JudgmentForm, Rules, Slot};
pub use decisions::{Decisions, NoDerivation};
pub use derivation::Derivation;
pub use fault::{Fault, Invalid, Place};
pub use freedom::{Candidates, Compared, Freedom, Locations};
pub use outlook::Outlook;
pub use rule::{Rule, RuleSheet};
pub use search::{Guide, Infer};
pub use step::{Flow, Requirement, Step, Stop, check_step};

pub(crate) use calculus::{components, judgments};
pub(crate) use outlook::{WORK_PER_STEP, can_start, is_affordable, is_near_miss, outlook};
pub(crate) use rule::{normalize_rule_name, rules};
pub(crate) use search::Search;
pub(crate) use step::{failures, given, inadmissible, next_goal, requirements};
