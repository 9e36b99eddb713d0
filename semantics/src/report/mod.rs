//! Words and spans for what the checker and the parser find.

mod advice;
mod alike;
mod applicable;
mod contrast;
mod diagnostic;
mod difference;
mod explain;
mod obstacle;
mod premises;
mod site;
mod slip;
mod words;

pub use diagnostic::{Diagnostic, DiagnosticKind, Label};
pub use explain::{Explain, Explanation};
pub use slip::{Mismatched, Slip};
pub use words::{count, nearest};

pub(crate) use alike::words_in;
pub(crate) use applicable::{LEAST_EFFORT, applicable_rules, effort_at, promising_rules};
pub(crate) use contrast::{contrast, set_against};
pub(crate) use diagnostic::Cause;
pub(crate) use difference::difference;
pub(crate) use explain::{path_to, whole};
pub(crate) use obstacle::{other_results, stuck};
pub(crate) use site::{PremiseRule, Problem, Setting, Site};
pub(crate) use slip::other_brackets;
pub(crate) use words::{clip, list, nearest_rule, quote};
