//! What the calculi with derivation trees share: values, binding, stores, side conditions, grammar, sugar and trials.

mod binding;
mod brackets;
mod calls;
mod choices;
mod condition;
pub(crate) mod explain;
mod forms;
pub(crate) mod freedom;
mod generators;
mod instance;
mod items;
mod mode;
mod notation;
mod own;
mod parser;
mod phrase;
mod printer;
mod reach;
mod script;
mod side;
mod sugar;
mod trial;
mod value;

pub use binding::{Rebuild, Replacer, Scope, Substitute};
pub use choices::Choice;
pub use condition::Condition;
pub use forms::Either;
pub use generators::{Body, Case, Generated, Generator, Goal, Grammar, Parts, Rewrite, Type};
pub use mode::Mode;
pub use own::{Nothing, OwnPhrase, OwnValue};
pub use parser::{Application, ReadForms};
pub use phrase::{IntoComponent, Language, Phrase};
pub use printer::{Layout, PrintForms};
pub use script::Script;
pub use sugar::Sugar;
pub use trial::{Chooser, Drawn, Sampled, Trial};
pub use value::{Store, Value, ValueForm, Variable};

pub(crate) use binding::{free_names, substitutable_syntax};
pub(crate) use generators::{by_grammar, map_locations, map_parts};
pub(crate) use instance::instance;
pub(crate) use phrase::{language, phrase_variant};
pub(crate) use reach::{Reach, locations_in};
pub(crate) use side::total;
pub(crate) use sugar::Operand;
pub(crate) use trial::{any_of, shared_obligations};
