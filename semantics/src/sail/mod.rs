//! SAIL, from "Imperative Self-Adjusting Computation" (Acar, Ahmed and Blume, POPL 2008).
//!
//! A derivation is plain data. This one shows that `read @a as x in write @b <- x` copies a cell:
//!
//! ```
//! use adjudge_semantics::sail::*;
//! use adjudge_semantics::{Fault, Location, Scope};
//!
//! let (a, b, one) = (Location::new("a"), Location::new("b"), Value::int(1));
//! let store = Store::new().with(a, one.clone());
//! let body = Scope::new(["x"], Expr::write(Value::loc(b), Value::var(0)));
//!
//! let write = Evaluation {
//!     store: store.clone(),
//!     expr: body.with([&one]),
//!     steps: 1,
//!     value: Value::unit(),
//!     final_store: store.with(b, one.clone()),
//!     trace: Trace::write(b, one.clone()),
//! };
//! let read = Evaluation {
//!     expr: Expr::read(Value::loc(a), body.clone()),
//!     steps: 2,
//!     trace: Trace::read(a, one, body, write.trace.clone()),
//!     ..write.clone()
//! };
//! let premise = Derivation::new(Judgment::Evaluation(write), EvaluationRule::Write, vec![]);
//! let mut copy = Derivation::new(Judgment::Evaluation(read), EvaluationRule::Read, vec![premise]);
//! assert_eq!(copy.check(), Ok(()));
//!
//! copy.premises.clear();
//! let faults = copy.check().unwrap_err();
//! assert_eq!(faults[0].fault, Fault::PremiseCount { expected: 1, found: 0 });
//! ```

mod checker;
mod freedom;
mod generators;
mod isomorphism;
mod judgment;
mod mutants;
mod obligations;
mod parser;
mod printer;
mod rules;
mod sugar;
mod syntax;
mod trial;

pub use generators::Case;
pub use judgment::{Evaluation, Judgment, Propagation, Rule};
pub use rules::{EvaluationRule, PropagationRule, ValidRule};
pub use syntax::{Expr, ExprForm, Function, Phrase, Store, Trace, TraceForm, Value, ValueForm};
pub use trial::Trial;

pub(crate) use mutants::mutants;
pub(crate) use obligations::obligations;

/// The calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sail;

/// A derivation of any SAIL judgment.
pub type Derivation = crate::Derivation<Sail>;

/// A failed side condition.
pub type Condition = crate::big_step::Condition<Sail>;

impl crate::Calculus for Sail {
    const NAME: &'static str = "sail";
    type Phrase = Phrase;
    type Judgment = Judgment;
    type Rule = Rule;
    type Condition = Condition;
}
