//! IL, from "Self-Adjusting Stack Machines" (Hammer, Neis, Chen and Acar, OOPSLA 2011).
//!
//! A [`Run`] is plain data. The tracing machine is non-deterministic: at an update point,
//! propagation may go on replaying or evaluate again.
//!
//! ```
//! use adjudge_semantics::il::{TracingRule::*, *};
//!
//! let body = Expr::pop(vec![Atom::from(7)]);
//! let result = Words::from_iter([Word::from(7)]);
//! let trace = Trace::from_iter([Action::update(Environment::new(), body), Action::vals(result.clone())]);
//! let mut run = Run::<Tracing>::new(TracingConfiguration {
//!     context: Context::new(),
//!     trace,
//!     store: Store::new(),
//!     stack: Stack::new(),
//!     environment: Environment::new(),
//!     command: Command::Prop,
//! });
//! assert_eq!(Tracing::enabled_rules(run.end()), [PE, P5]);
//!
//! for rule in [PE, E7, U2] {
//!     run.take(rule, None)?;
//! }
//! assert_eq!(Tracing::result(run.end()), Some(result));
//! assert!(matches!(run.balanced(), Some(Judgment::BalancedPropagation(_))));
//!
//! run.steps[0].0 = P5;
//! assert_eq!(run.check().unwrap_err()[0].step, 0);
//! # Ok::<(), Condition>(())
//! ```

mod agnostic;
mod checker;
mod condition;
mod derivation;
mod dps;
mod exercises;
mod freedom;
mod generators;
mod judgment;
mod live;
mod machine;
mod mutants;
mod notation;
mod obligations;
mod phrase;
mod program;
mod reference;
mod rewrite;
mod rules;
mod sharing;
mod state;
mod syntax;
mod trace;
mod tracing;
mod trial;
mod well_formed;
mod witness;

pub use condition::Condition;
pub use derivation::Derivation;
pub use dps::Conversion;
pub use generators::Case;
pub use judgment::{
    BalancedEvaluation, BalancedPropagation, Configuration, Judgment, Rewinding, Rule, StoreStep,
    TracingConfiguration, Transition,
};
pub use machine::{Live, Machine, Reference, Run, Tracing};
pub use notation::{
    Agnosticism, Analysis, Finding, Script, agnosticism, analyse, checked_derivations, convert, derivations,
    runs, scripts,
};
pub use phrase::Phrase;
pub use program::Program;
pub use rules::{
    BalancedEvaluationRule, BalancedPropagationRule, ReferenceRule, RewindingRule, StoreRule, TracingRule,
};
pub use state::{
    Binding, Block, BlockForm, Command, Environment, Frame, Stack, Store, Word, WordForm, Words,
};
pub use syntax::{Atom, Definition, Expr, ExprForm, Function, Instruction};
pub use trace::{Action, ActionForm, Context, ContextEntry, Trace};
pub use trial::Trial;
pub use well_formed::Flaw;
pub use witness::Witness;

pub(crate) use exercises::{draft, is_in_variant};
pub(crate) use mutants::mutants;
pub(crate) use notation::Chains;
pub(crate) use obligations::obligations;

/// The calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Il;

impl crate::Calculus for Il {
    const NAME: &'static str = "il";
    type Phrase = Phrase;
    type Judgment = Judgment;
    type Rule = Rule;
    type Condition = Condition;
}
