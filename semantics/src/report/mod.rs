//! Words and spans for what the checker and the parser find.

mod applicable;
mod diagnostic;
mod difference;
mod explain;
mod site;
mod words;

pub use diagnostic::{Diagnostic, DiagnosticKind, Label};
pub use explain::{Explain, Explanation};
pub use words::{count, nearest};

pub(crate) use applicable::applicable_rules;
pub(crate) use diagnostic::Cause;
pub(crate) use difference::difference;
pub(crate) use explain::{path_to, whole};
pub(crate) use site::{Problem, Site};
pub(crate) use words::{clip, list, nearest_rule, quote};
