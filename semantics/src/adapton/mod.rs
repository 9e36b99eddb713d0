//! Adapton's calculus, from "Adapton: Composable, Demand-Driven Incremental Computation" (Hammer, Khoo, Hicks
//! and Foster).
//!
//! A derivation is plain data. This one shows that a get runs what its address holds, and records that:
//!
//! ```
//! use adjudge_semantics::Location;
//! use adjudge_semantics::adapton::*;
//!
//! let (a, one) = (Location::new("a"), Expr::ret(Value::int(1)));
//! let store = Store::new().with(a, Value::thunk(one.clone()));
//! let term = Incremental {
//!     knowledge: Knowledge::empty(),
//!     store: store.clone(),
//!     expr: one.clone(),
//!     cost: 0,
//!     final_store: store,
//!     trace: Trace::term(one.clone()),
//! };
//! let get = Incremental {
//!     expr: Expr::get(Value::loc(a)),
//!     cost: 1,
//!     trace: Trace::get(a, one, term.trace.clone()),
//!     ..term.clone()
//! };
//! let premise = Derivation::new(Judgment::Incremental(term), IncrementalRule::Term, vec![]);
//! assert_eq!(Derivation::new(Judgment::Incremental(get), IncrementalRule::Get, vec![premise]).check(), Ok(()));
//! ```

pub mod cbv;

mod checker;
mod choices;
mod condition;
mod freedom;
mod generators;
mod infer;
mod judgment;
mod knowledge;
mod mutants;
mod obligations;
mod parser;
mod printer;
mod rules;
mod sugar;
mod syntax;
mod trial;

pub use condition::Condition;
pub use generators::Case;
pub use infer::{Inference, Typed, Untypable};
pub use judgment::{
    Basic, Checking, Extension, Incremental, Judgment, Patching, Propagation, Rule, Schedule, StoreTyping,
    Typing, ValueTyping, WellFormed,
};
pub use knowledge::{Knowledge, KnowledgeForm, Own};
pub use rules::*;
pub use syntax::{Expr, ExprForm, OwnValue, Phrase, Store, Trace, TraceForm, Value, ValueForm};
pub use trial::Trial;

pub(crate) use mutants::mutants;
pub(crate) use obligations::obligations;
pub(crate) use trial::has_typed_inputs;

/// The calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Adapton;

/// A derivation of any Adapton judgment.
pub type Derivation = crate::Derivation<Adapton>;

impl crate::Calculus for Adapton {
    const NAME: &'static str = "adapton";
    type Phrase = Phrase;
    type Judgment = Judgment;
    type Rule = Rule;
    type Condition = Condition;
}
