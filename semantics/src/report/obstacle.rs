//! The words for why a goal has no derivation.

use super::alike::{twins, two_names};
use super::{difference, quote};
use crate::inference::{Calculus, Compared, Components, Fault, Judgment, JudgmentForm, Rule, is_near_miss};
use crate::notation::Notation;

/// No larger component is searched for a name that looks like one in the message.
const MOST_NODES: u64 = 1_000;

/// `has_others` says that `compared` is about one of several derivations, none of which will do.
pub(crate) fn other_results<P: Notation>(
    form: &JudgmentForm,
    compared: &Compared<P>,
    has_others: bool,
) -> String {
    let Compared { slot, derived, written, are_sizes } = compared;
    let how = match difference(derived, written) {
        Some(difference) => difference.as_result(),
        None => format!("the inputs give {}", quote(derived)),
    };
    let size = if *are_sizes { "the number of locations in " } else { "" };
    let side = if form.arrow == "-->" { " at the end" } else { "" };
    let others = if has_others { ", and no other choice gives the results that are written" } else { "" };
    format!("for {size}the {}{side}, {how}{others}", form.slots[*slot].name)
}

/// `rule` is the one that comes closest to concluding `step`.
pub(crate) fn stuck<C: Calculus>(step: &C::Judgment, rule: C::Rule, fault: &Fault<C>) -> String {
    let (name, subject) = (rule.sheet().name, quote(&step.get(step.form().subject())));
    let why = match fault {
        _ if !is_near_miss(fault) => return format!("it is stuck at {subject}, to which no rule applies"),
        Fault::Shape { expected, found, .. } => {
            format!("`{name}` needs {expected}, and not {}", quote(found))
        }
        Fault::Mismatch { expected, found, .. } => match difference(expected, found) {
            Some(difference) => format!("in a premise of `{name}`, {}", difference.describe()),
            None => format!("a premise of `{name}` has other results than it must"),
        },
        _ => format!("for `{name}`, {fault}"),
    };
    let twins = twins(&why, step.inputs(), MOST_NODES).map(|twins| format!(" ({})", two_names(&twins)));
    format!("it is stuck at {subject}: {why}{}", twins.unwrap_or_default())
}
