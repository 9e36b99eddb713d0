//! The side conditions, as the ways in which they fail, and the words for each.

use super::{Adapton, Expr, ExprForm, Phrase, Trace, ValueForm};
use crate::big_step;
use crate::big_step::explain::{child, entry, mention};
use crate::report::whole;
use crate::report::{Explain, Explanation, Mismatched, Slip, other_brackets, path_to, quote, set_against};
use crate::term::{Location, Sort, Summarize};
use crate::typing::{Layer, TYPE, Type, other_access};
use thiserror::Error;

/// A failed side condition.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Condition {
    /// A division by zero, or an address that is not in the store.
    #[error(transparent)]
    Common(#[from] big_step::Condition<Adapton>),
    /// `ref` chooses an address that the store has.
    #[error("{0} is already in the store")]
    InUse(Location),
    /// An address no longer holds what a get recorded.
    #[error("{address} holds {}", against(current, ", but the trace recorded ", recorded))]
    Changed {
        /// The address.
        address: Location,
        /// What the trace has.
        recorded: Expr,
        /// What the store has.
        current: Expr,
    },
    /// `patch-get` is used where the address holds what was recorded.
    #[error("{0} still holds {1:?}")]
    Unchanged(Location, Expr),
    /// The body of a force no longer ends in what the force recorded.
    #[error("the body ends in {}", against(current, ", but the force recorded ", recorded))]
    OtherResult {
        /// What the force has.
        recorded: Expr,
        /// What its body ends in.
        current: Expr,
    },
    /// `patch-force` is used where the body ends in what was recorded.
    #[error("the body still ends in {0:?}")]
    SameResult(Expr),
    /// `update` is used on the force of another thunk than the patched one.
    #[error("the trace forces {}", against(forced, ", and the patch is for ", patched))]
    OtherThunk {
        /// The thunk in the trace.
        forced: Expr,
        /// The thunk of the patch.
        patched: Expr,
    },
    /// Patching's `force` is used on a force of the patched thunk.
    #[error("the patch is for {0:?} itself")]
    SameThunk(Expr),
    /// The premise of `force-prop` is about the force of another thunk.
    #[error("the premise forces {}", against(found, ", and the conclusion ", wanted))]
    OtherForce {
        /// The component of the premise.
        component: usize,
        /// The thunk of the conclusion.
        wanted: Expr,
        /// The thunk of the premise.
        found: Expr,
    },
    /// `force-prop` reuses a force that the knowledge does not have.
    #[error("{0:?} is not known")]
    NotKnown(Trace),
    /// The context has no type for an address.
    #[error("{0} is not in the context")]
    NotInContext(Location),
    /// A type is not a computation type of the layer that the rule calls for.
    #[error("{:?} is not of the {layer} layer", Phrase::Type(found.clone()))]
    OtherLayer {
        /// The layer that the rule calls for.
        layer: Layer,
        /// The premise that has the type, counted from 0.
        premise: usize,
        /// The type.
        found: Type,
    },
}

fn against(one: &Expr, between: &str, other: &Expr) -> String {
    set_against(Phrase::from(one.clone()), between, other.clone().into())
}

fn shown(part: &(impl Clone + Into<Phrase>)) -> String {
    quote(&part.clone().into())
}

/// Two computations; or, if they are large, the parts in which they differ.
fn contrast(out: &mut Explanation<'_, Phrase>, one: &Expr, other: &Expr) -> [String; 2] {
    let (shown, is_inside) = out.contrast(&one.clone().into(), &other.clone().into());
    if is_inside { shown.map(|part| format!("a term with {part}")) } else { shown }
}

const RECURSION: &str = "`fix` binds its variable as `rec`, and `inner` makes each such variable `hidden`";
const SEQUENCES: &str = "`T1 · T2 · T3` is read as `T1 · (T2 · T3)`, and a trace nests as its `bind`s and applications do: \
    one that comes first needs brackets, as in `(T1 · T2) · T3`";

impl Explain<Phrase> for Condition {
    fn is_certain(&self, unknown: &[Sort]) -> bool {
        let is_known = |part: &dyn Summarize| !part.summary().has_unknown();
        match self {
            Condition::Common(condition) => condition.is_certain(unknown),
            Condition::InUse(address) => is_known(address),
            Condition::Changed { recorded: one, current: other, .. }
            | Condition::OtherResult { recorded: one, current: other }
            | Condition::OtherThunk { forced: one, patched: other }
            | Condition::OtherForce { wanted: one, found: other, .. } => is_known(one) && is_known(other),
            Condition::Unchanged(_, expr) | Condition::SameResult(expr) | Condition::SameThunk(expr) => {
                is_known(expr)
            }
            Condition::NotKnown(force) => is_known(force) && !unknown.contains(&Sort::Knowledge),
            Condition::NotInContext(_) => unknown.is_empty(),
            Condition::OtherLayer { found, .. } => is_known(found),
        }
    }

    fn leaves_results(&self) -> bool {
        match self {
            Condition::Common(condition) => condition.leaves_results(),
            _ => matches!(self, Condition::InUse(_) | Condition::NotKnown(_) | Condition::OtherLayer { .. }),
        }
    }

    fn explain(&self, out: &mut Explanation<'_, Phrase>) {
        let (subject, store) = (out.subject(), out.find(None, &[Sort::Store]));
        if !matches!(self, Condition::Common(_)) {
            // No rule has two.
            out.side_condition(&[""]);
        }
        match self {
            Condition::Common(condition) => condition.explain(out),
            Condition::InUse(address) => {
                out.title(format!("needs a fresh address, but the store already has {address}"));
                out.mark(store, format!("{address} is in use"), entry(*address));
                out.help("choose another address");
            }
            Condition::Changed { address, recorded, current } => {
                let [now, then] = contrast(out, current, recorded);
                out.title(format!(
                    "needs an unchanged address: {address} holds {now} here, but the trace recorded {then}"
                ));
                out.mark(subject, format!("recorded {then}"), child(1));
                out.mark(store, format!("{address} holds {now}"), entry(*address));
            }
            Condition::Unchanged(address, contents) => {
                let contents = shown(contents);
                out.title(format!(
                    "needs a changed address: {address} still holds {contents}, as the trace recorded"
                ));
                out.mark(subject, format!("recorded {contents}"), child(1));
                out.mark(store, format!("{address} still holds {contents}"), entry(*address));
            }
            Condition::OtherResult { recorded, current } => {
                let [now, then] = contrast(out, current, recorded);
                out.title(format!(
                    "needs an unchanged result: the body ends in {now}, but the force recorded {then}"
                ));
                out.mark(subject, format!("recorded {then}"), child(1));
                out.note("patching keeps the recorded result: run the thunk around this force again or, at the root, use `repair`");
            }
            Condition::SameResult(result) => {
                let result = shown(result);
                out.title(format!(
                    "needs a changed result: the body still ends in {result}, as the force recorded"
                ));
                out.mark(subject, format!("recorded {result}"), child(1));
            }
            Condition::OtherThunk { forced, patched } => {
                let [forced, patched] = contrast(out, forced, patched);
                out.title(format!(
                    "needs a force of the patched thunk: this forces {forced}, but the patch is for {patched}"
                ));
                out.mark(subject, format!("forces {forced}"), child(0));
                out.mark(out.find(None, &[Sort::Expr]), "the patched thunk", whole);
            }
            Condition::SameThunk(thunk) => {
                out.title(format!(
                    "needs a force of another thunk, but the patch is for {} itself",
                    shown(thunk)
                ));
                out.mark(subject, "forces the patched thunk", child(0));
            }
            Condition::OtherForce { component, wanted, found } => {
                let [wanted, found] = contrast(out, wanted, found);
                out.title(format!(
                    "needs a force of the same thunk: the step forces {wanted}, but its premise {found}"
                ));
                out.mark(out.at(Some(0), *component), format!("forces {found}"), child(0));
                out.mark(subject, format!("forces {wanted}"), whole);
            }
            Condition::NotKnown(force) => {
                out.title(format!(
                    "needs a force that is known, but no trace of the knowledge has {}",
                    shown(force)
                ));
                out.mark(out.at(Some(0), 2), "not known", whole);
                out.mark(out.find(None, &[Sort::Knowledge]), "the knowledge", whole);
                out.help("copy an earlier force as it was recorded, or run the thunk anew by `force`");
            }
            Condition::NotInContext(address) => {
                out.title(format!("needs the type of {address}, which is not in the context"));
                out.mark(subject, format!("looks up {address}"), mention(*address));
                out.mark(out.at(None, 0), format!("no entry for {address}"), whole);
            }
            Condition::OtherLayer { layer, premise, found } => {
                out.title(format!(
                    "needs a computation of the {layer} layer, but found the type {}",
                    shown(found)
                ));
                let found = Phrase::Type(found.clone());
                let label = format!("expected a type that ends in `F_{layer} A`");
                out.mark(out.at(Some(*premise), TYPE), label, |written| {
                    path_to(written, |part| *part == found)
                });
                out.help(match layer {
                    Layer::Inner => "the inner layer cannot run `ref`, `set`, `inner` or `force_outer`",
                    Layer::Outer => "the outer layer runs an inner computation `e` as `inner e`",
                });
            }
        }
    }

    fn slip(mismatched: &Mismatched<'_, Phrase>) -> Option<Slip<Phrase>> {
        match mismatched.expected {
            Phrase::Trace(_) => other_brackets(mismatched.expected, mismatched.found)
                .map(|slip| Slip { note: SEQUENCES, ..slip }),
            _ => other_access(mismatched, "rec", RECURSION),
        }
    }

    fn explain_subject(subject: &Phrase, out: &mut Explanation<'_, Phrase>) {
        let Phrase::Expr(expr) = subject else { return };
        match expr.form() {
            ExprForm::Recur(value) if !matches!(value.form(), ValueForm::Var(_)) => {
                out.help("a variable `x` stood where a computation must: write `ret x` to return its value");
            }
            ExprForm::Force(Layer::Outer, _) if out.rule() == "force-prop" => {
                out.note("an outer thunk may have effects, so it is never reused");
            }
            _ => {}
        }
    }
}
