//! AML, from "A Consistent Semantics of Self-Adjusting Computation" (Acar, Blume and Donham,
//! ESOP 2007).
//!
//! `mod` may pick any location, even one in use. Only a valid evaluation must spare its input:
//!
//! ```
//! use adjudge_semantics::aml::*;
//! use adjudge_semantics::{Fault, Location};
//!
//! let cell = Location::new("cell");
//! let store = Store::new().with(cell, Value::int(2));
//! let write = ChangeableEvaluation {
//!     store: store.clone(),
//!     target: cell,
//!     expr: Expr::write(Value::loc(cell)),
//!     final_store: store.with(cell, Value::loc(cell)),
//!     trace: Trace::write(Value::loc(cell)),
//! };
//! let knot = StableEvaluation {
//!     store,
//!     expr: Expr::modifiable(write.expr.clone()),
//!     value: Value::loc(cell),
//!     final_store: write.final_store.clone(),
//!     trace: Trace::modifiable(cell, write.trace.clone()),
//! };
//! let write = Derivation::new(Judgment::Changeable(write), ChangeableRule::Write, vec![]);
//! let plain = Derivation::new(Judgment::Stable(knot.clone()), StableRule::Mod, vec![write]);
//! assert_eq!(plain.check(), Ok(()));
//!
//! let valid = Derivation::new(Judgment::ValidStable(knot), ValidStableRule::Valid, vec![plain]);
//! let faults = valid.check().unwrap_err();
//! assert_eq!(faults[0].fault, Fault::Condition(Condition::ReachableAllocated(vec![cell])));
//! ```

mod checker;
mod freedom;
mod generators;
mod judgment;
mod lifting;
mod mutants;
mod nameless;
mod obligations;
mod parser;
mod printer;
mod rules;
mod sugar;
mod syntax;
mod trial;

pub use crate::big_step::Mode;
pub use generators::Case;
pub use judgment::{
    ChangeableEvaluation, ChangeablePropagation, Judgment, PureEvaluation, Rule, StableEvaluation,
    StablePropagation, WellFormedness,
};
pub use rules::{
    ChangeablePropagationRule, ChangeableRule, PureRule, StablePropagationRule, StableRule,
    ValidChangeableRule, ValidStableRule, WellFormedRule,
};
pub use syntax::{Expr, ExprForm, Function, Phrase, Store, Trace, TraceForm, Value, ValueForm};
pub use trial::Trial;

pub(crate) use mutants::mutants;
pub(crate) use obligations::obligations;

/// The calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Aml;

/// A derivation of any AML judgment.
pub type Derivation = crate::Derivation<Aml>;

/// A failed side condition.
pub type Condition = crate::big_step::Condition<Aml>;

impl crate::Calculus for Aml {
    const NAME: &'static str = "aml";
    type Phrase = Phrase;
    type Judgment = Judgment;
    type Rule = Rule;
    type Condition = Condition;
}
