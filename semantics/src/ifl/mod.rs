//! IFL, from "Adaptive Memoization" (Acar, Blelloch and Harper).
//!
//! A call can be reused although its `?` arguments differ. The type system keeps that sound: the body of a `return`
//! may use only what the branch records.
//!
//! ```
//! use adjudge_semantics::ifl::{Inference, Phrase};
//!
//! let function = "ms_fun f(a) is let ?c = a in return(mod (read c as x in write(x)))".parse()?;
//! let mut inference = Inference::new(&Default::default());
//! inference.expr(&function, None)?;
//! let mut typed = inference.solve()?;
//! assert_eq!(Phrase::from(typed.types[0].clone()).to_string(), "?(1 mod) -ms-> 1 mod");
//! assert_eq!(typed.derivations()[0].check(), Ok(()));
//!
//! let leak = "ms_fun f(a) is return(a)".parse()?;
//! assert!(Inference::new(&Default::default()).expr(&leak, None).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checker;
mod condition;
mod copies;
mod forms;
mod freedom;
mod generators;
mod infer;
mod judgment;
mod mutants;
mod obligations;
mod parser;
mod parts;
mod printer;
mod pure;
mod rules;
mod slips;
mod state;
mod sugar;
mod syntax;
mod trace;
mod trial;

pub use crate::big_step::Mode;
pub use crate::typing::Untypable;
pub use condition::Condition;
pub use generators::Case;
pub use infer::{Inference, Typed, well_typed};
pub use judgment::{
    ChangeableEvaluation, ChangeableExprEvaluation, ChangeablePropagation, Copying, Judgment, LookUp, Rule,
    StableEvaluation, StableExprEvaluation, StablePropagation, Typing, ValueTyping,
};
pub use pure::{lift, lift_value, pure};
pub use rules::*;
pub use state::{Branch, Copies, Event, Identifier, Memory, OwnPhrase, State};
pub use syntax::{Expr, ExprForm, Function, OwnValue, Phrase, Store, Value, ValueForm};
pub use trace::{Trace, TraceForm};
pub use trial::{Round, Trial, confirm_pure};

pub(crate) use mutants::mutants;
pub(crate) use obligations::obligations;

/// The calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ifl;

/// A derivation of any IFL judgment.
pub type Derivation = crate::Derivation<Ifl>;

impl crate::Calculus for Ifl {
    const NAME: &'static str = "ifl";
    type Phrase = Phrase;
    type Judgment = Judgment;
    type Rule = Rule;
    type Condition = Condition;
}
