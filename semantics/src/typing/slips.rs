//! A variable that a premise's context has, but not as its rule adds it.

use super::{Access, Assumption};
use crate::big_step::{Language, Phrase, Value};
use crate::report::{Mismatched, Slip, clip};
use std::mem::discriminant;

/// `keyword` marks a restricted variable, and `note` says which those are.
pub(crate) fn other_access<L: Language>(
    mismatched: &Mismatched<'_, Phrase<L>>,
    keyword: &str,
    note: &'static str,
) -> Option<Slip<Phrase<L>>> {
    let (Phrase::Assumptions(expected), Phrase::Assumptions(found)) = (mismatched.expected, mismatched.found)
    else {
        return None;
    };
    let pairs = || expected.variables().iter().zip(found.variables().iter());
    if expected.variables().len() != found.variables().len() || pairs().any(|(a, b)| a.name != b.name) {
        return None;
    }
    let (wanted, written) = pairs().find(|(a, b)| discriminant(&a.access) != discriminant(&b.access))?;
    let name = clip(wanted.name.as_str());
    let entry = |it: &Assumption| match it.access {
        Access::Ordinary(_) => format!("`{name} : …`"),
        Access::Restricted(_) => format!("`{keyword} {name} : …`"),
        Access::Hidden => format!("`hidden {name}`"),
    };
    Some(Slip {
        what: format!("it must have {}, and not {}", entry(wanted), entry(written)),
        label: format!("should have {}", entry(wanted)),
        note,
        culprit: Some(Value::free(wanted.name).into()),
    })
}
