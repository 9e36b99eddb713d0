//! The side conditions, as the ways in which they fail, and the words for each.

use super::slips::{BRANCH_ORDER, as_branch, is_reversed};
use super::{Branch, Identifier, Ifl, Phrase, Trace, TraceForm, Value};
use crate::big_step::{self, explain::mention};
use crate::report::whole;
use crate::report::{Explain, Explanation, Mismatched, Slip, count, difference, path_to, quote};
use crate::term::{Location, Sort};
use thiserror::Error;

/// A failed side condition.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Condition {
    /// A division by zero, or a location that is not in the store.
    #[error(transparent)]
    Common(#[from] big_step::Condition<Ifl>),
    /// `mod` or `copy` takes a location that the store has.
    #[error("{0} is in the store already")]
    NotFresh(Location),
    /// Two local copies are one location.
    #[error("{0} is chosen for two copies")]
    CopiedTwice(Location),
    /// There is not one local copy for each unmatched location.
    #[error("{unmatched} unmatched locations have {copies} copies")]
    CopyCount {
        /// The `?` events of the branch.
        unmatched: usize,
        /// The local copies.
        copies: usize,
    },
    /// `return/miss` is used where the reuse trace has this call.
    #[error("the reuse trace has a call of {0} with the branch {1:?}")]
    Matches(Identifier, Branch),
    /// A hit is used where the reuse trace lacks this call.
    #[error("the reuse trace has no call of {0} with the branch {1:?}")]
    NoMatch(Identifier, Branch),
    /// The node that a hit finds is stable, and the expression is not, or the other way round.
    #[error("the match {0:?} has the other mode")]
    OtherMode(Trace),
    /// `read/no-ch` is used where the location is in `χ`.
    #[error("{0} is marked as changed")]
    Marked(Location),
    /// A read is run again where its location is not in `χ`.
    #[error("{0} is not marked as changed")]
    Unmarked(Location),
    /// `read/cutoff` is used where the target's contents change.
    #[error("{target} held {before:?}, and now holds {now:?}")]
    Rewritten {
        /// The target.
        target: Location,
        /// What it held.
        before: Option<Value>,
        /// What the premise leaves in it.
        now: Option<Value>,
    },
    /// `let/left` is used where the first half has no match.
    #[error("the first half has no match")]
    NothingFound,
    /// `memo/match` is used on a node with this other identifier or branch.
    #[error("the node is a call of {0} with the branch {1:?}")]
    OtherCall(Identifier, Branch),
    /// `memo/inside` is used on a node that matches.
    #[error("the node matches")]
    SameCall,
}

impl Explain<Phrase> for Condition {
    fn is_certain(&self, unknown: &[Sort]) -> bool {
        match self {
            Condition::Common(common) => common.is_certain(unknown),
            Condition::CopiedTwice(_) | Condition::NothingFound => true,
            _ => unknown.is_empty(),
        }
    }

    fn leaves_results(&self) -> bool {
        matches!(self, Condition::NotFresh(_) | Condition::CopiedTwice(_))
    }

    fn slip(mismatched: &Mismatched<'_, Phrase>) -> Option<Slip<Phrase>> {
        super::slips::slip(mismatched)
    }

    fn explain(&self, out: &mut Explanation<'_, Phrase>) {
        let (subject, state) = (out.subject(), out.find(None, &[Sort::State, Sort::Memory]));
        let chosen = out.at(None, super::forms::CHOSEN);
        let call = |function, branch: &Branch| {
            format!("function {function} with the branch {}", quote(&Phrase::from(branch.clone())))
        };
        out.side_condition(self.signs());
        match self {
            Condition::Common(big_step::Condition::NotInStore(location)) => {
                out.title(format!("needs the contents of {location}, which is not in the store"));
                let user =
                    if out.rule().starts_with("return") { out.find(None, &[Sort::Branch]) } else { subject };
                out.mark(user, format!("looks up {location}"), mention(*location));
                out.mark(state, format!("no entry for {location}"), part(Sort::Store));
            }
            Condition::Common(common) => common.explain(out),
            Condition::NotFresh(location) => {
                out.title(format!("needs a new location, but {location} is in the store already"));
                out.mark(chosen, "choose another location", mention(*location));
                out.mark(state, format!("has {location}"), part(Sort::Store));
            }
            Condition::CopiedTwice(location) => {
                out.title(format!("needs a location for each copy, but {location} is chosen twice"));
                out.mark(chosen, "these must differ", whole);
                out.note(
                    "even one modifiable that is passed twice gets two copies: a later call may pass two",
                );
            }
            Condition::CopyCount { unmatched, copies } => {
                let (events, copies) = (count(*unmatched, "`?` event"), count(*copies, "location"));
                let is_chosen = out.rule() == "copy";
                let owner = if is_chosen { "this step gives" } else { "the reused call has" };
                out.title(format!(
                    "needs a local copy for each `?` event, but {owner} {copies} for {events}"
                ));
                out.mark(out.find(None, &[Sort::Branch]), format!("has {events}"), whole);
                out.mark(if is_chosen { chosen } else { state }, format!("has {copies}"), part(Sort::Copies));
            }
            Condition::Matches(function, branch) => {
                out.title(format!("cannot miss: the reuse trace has a call of {}", call(function, branch)));
                out.mark(state, "this call matches", memo(*function, Some(branch)));
                out.note("look-up ignores the `?` events, and a call that matches must be reused");
            }
            Condition::NoMatch(function, branch) => {
                out.title(format!("finds no call of {} in the reuse trace", call(function, branch)));
                out.mark(state, "no match here", memo(*function, None));
                let backwards: Branch = branch.oldest_first().into_iter().cloned().collect();
                let written = state.and_then(|state| out.written(state)).filter(|_| backwards != *branch);
                if written.is_some_and(|state| !memo(*function, Some(&backwards))(state).is_empty()) {
                    out.note(BRANCH_ORDER);
                }
                out.note("only the old trace of the read that runs again can be reused, and only past its last hit");
            }
            Condition::OtherMode(found) => {
                let mode = if found.mode() == Some(super::Mode::Stable) { "stable" } else { "changeable" };
                out.title(format!("finds a {mode} call, which an expression of the other mode cannot reuse"));
                out.mark(state, "the first match", |state| path_to(state, |it| *it == found.clone().into()));
            }
            Condition::Marked(location) => {
                out.title(format!("needs a location that is not marked as changed, but {location} is in χ"));
                out.mark(subject, format!("reads {location}"), whole);
                out.mark(state, format!("has {location}"), part(Sort::Locations));
            }
            Condition::Unmarked(location) => {
                out.title(format!("needs a location that is marked as changed, but {location} is not in χ"));
                out.mark(subject, format!("reads {location}"), whole);
                out.mark(state, format!("lacks {location}"), part(Sort::Locations));
                out.note("a trace records no values, so χ alone says what has changed");
            }
            Condition::Rewritten { target, before, now } => {
                let show = |it: &Option<Value>| {
                    it.clone().map_or("nothing".to_owned(), |it| quote(&Phrase::from(it)))
                };
                let (target, [before, now]) = match (before, now) {
                    (Some(before), Some(now)) => {
                        match out.contrast(&before.clone().into(), &now.clone().into()) {
                            (shown, true) => (format!("a part of {target}"), shown),
                            (shown, false) => (target.to_string(), shown),
                        }
                    }
                    _ => (target.to_string(), [show(before), show(now)]),
                };
                out.title(format!(
                    "needs a target that comes out as before, but {target} goes from {before} to {now}"
                ));
                out.mark(
                    out.find(Some(0), &[Sort::State]),
                    format!("{target} holds {now}"),
                    part(Sort::Store),
                );
                out.help("`read/ch` marks the target, so that its readers run again");
            }
            Condition::NothingFound => {
                out.title("needs a match in the first half, but its premise finds none");
                out.mark(out.at(Some(0), 3), "nothing is found", whole);
                out.help("`let/right` goes on into the second half");
            }
            Condition::OtherCall(function, branch) => {
                out.title(format!("needs the call that is sought, but this is {}", call(function, branch)));
                out.mark(subject, "another call", whole);
                let sought = out.find(None, &[Sort::Branch]).and_then(|place| out.written(place)).cloned();
                if sought.as_ref().and_then(as_branch).is_some_and(|sought| is_reversed(sought, branch)) {
                    out.note(BRANCH_ORDER);
                } else if let Some(difference) = sought.and_then(|it| difference(&it, &branch.clone().into()))
                {
                    out.note(format!("in its branch, {}", difference.as_change()));
                }
            }
            Condition::SameCall => {
                out.title("cannot pass over a call that matches");
                out.mark(subject, "has this identifier and this branch", whole);
            }
        }
    }
}

impl Condition {
    /// What tells this condition from the others in a rule's figure.
    fn signs(&self) -> &'static [&'static str] {
        match self {
            Condition::Common(big_step::Condition::NotInStore(_)) | Condition::CopyCount { .. } => &["α1 ="],
            Condition::Common(_) => &[],
            Condition::NotFresh(_) | Condition::CopiedTwice(_) => &["dom(α)"],
            Condition::Matches(..) | Condition::NoMatch(..) | Condition::OtherMode(_) => &["~>find"],
            Condition::Marked(_) | Condition::Unmarked(_) => &["χ"],
            Condition::Rewritten { .. } => &["α'(@l)"],
            Condition::NothingFound | Condition::OtherCall(..) | Condition::SameCall => &["=", "≠"],
        }
    }
}

/// Leads to the first part of this sort.
fn part(sort: Sort) -> impl FnOnce(&Phrase) -> Vec<Phrase> {
    move |phrase| path_to(phrase, |it| crate::term::Phrase::sort(it) == sort)
}

/// Leads to a call of `function`, with this branch if one is given.
fn memo(function: Identifier, branch: Option<&Branch>) -> impl FnOnce(&Phrase) -> Vec<Phrase> {
    let is_it = move |trace: &Trace| matches!(trace.form(), TraceForm::Memo(own, its, ..) if *own == function && branch.is_none_or(|it| it == its));
    move |phrase| path_to(phrase, |it| matches!(it, Phrase::Trace(trace) if is_it(trace)))
}
