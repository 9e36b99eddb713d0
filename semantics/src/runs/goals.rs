//! The judgment that each round of AML, SAIL or IFL must derive, and what stops a stuck round.

use crate::big_step::{Language, Phrase, Store, Value};
use crate::term::{Location, Shared};
use crate::{Calculus, Derivation, Diagnostic, DiagnosticKind, Span, adapton, aml, ifl, sail};

/// A calculus whose first round is an evaluation, and whose later ones propagate. A goal's results mean nothing.
pub trait Runnable: Language + Calculus<Phrase = Phrase<Self>> {
    /// What is wrong with an input that the theorems do not cover.
    #[doc(hidden)]
    const INVALID: &str;
    /// What follows from that.
    #[doc(hidden)]
    const UNCOVERED: &str = "it is no valid evaluation, so the consistency theorem does not cover it";

    /// The evaluation of `expr` in `store`. In IFL, function identifiers start at `identifiers`.
    fn first_goal(store: &Store<Self>, expr: &Shared<Self::Expr>, identifiers: u64) -> Self::Judgment;

    /// The propagation of the trace that `last` ends with. `change` has made `input` of the last input.
    fn next_goal(last: &Self::Judgment, input: &Store<Self>, change: &Store<Self>) -> Option<Self::Judgment>;

    /// The parts of an evaluation or a propagation.
    fn ends(judgment: &Self::Judgment) -> Option<Ends<'_, Self>>;

    /// The sum in a modifiable of a list.
    #[doc(hidden)]
    fn list_cell(contents: &Value<Self>) -> Option<&Value<Self>> {
        Some(contents)
    }

    /// What stops the evaluation of `expr`, which is stuck in `store`.
    fn obstacle(store: &Store<Self>, expr: &Shared<Self::Expr>) -> String {
        // The one condition that is about a premise's result, and not about the expression.
        Derivation::<Self>::obstacle(&Self::first_goal(store, expr, 0))
            .map_or("the body of a read must return `()`".to_owned(), |obstacle| obstacle.to_string())
    }

    /// The warning for a round of the item at `item` whose input the theorems do not cover.
    fn uncovered(round: usize, item: Span) -> Diagnostic {
        let mut warning = Diagnostic::error(format!("in round {round}, {}", Self::INVALID))
            .at(item, "")
            .note(format!("the round follows the rules, but {}", Self::UNCOVERED));
        warning.kind = DiagnosticKind::Warning;
        *warning
    }
}

/// What an evaluation or a propagation starts and ends with.
#[non_exhaustive]
pub struct Ends<'j, L: Language> {
    /// The first store and the last.
    pub stores: [&'j Store<L>; 2],
    /// What an evaluation returns.
    pub value: Option<&'j Value<L>>,
    /// The last trace.
    pub trace: &'j Shared<L::Trace>,
}

impl Runnable for sail::Sail {
    const INVALID: &str = "the program can reach a location that is not in the store";

    fn first_goal(store: &sail::Store, expr: &sail::Expr, _: u64) -> sail::Judgment {
        use sail::*;
        let (store, expr, final_store, trace) = (store.clone(), expr.clone(), Store::new(), Trace::empty());
        Judgment::Evaluation(Evaluation { store, expr, steps: 0, value: Value::unit(), final_store, trace })
    }

    fn next_goal(last: &sail::Judgment, input: &sail::Store, _: &sail::Store) -> Option<sail::Judgment> {
        use sail::*;
        let (store, trace) = (input.clone(), Self::ends(last)?.trace.clone());
        let (final_store, final_trace) = (Store::new(), Trace::empty());
        Some(Judgment::Propagation(Propagation { store, trace, steps: 0, final_store, final_trace }))
    }

    fn ends(judgment: &sail::Judgment) -> Option<Ends<'_, Self>> {
        use sail::Judgment::*;
        let (stores, value, trace) = match judgment {
            Evaluation(j) | Valid(j) => ([&j.store, &j.final_store], Some(&j.value), &j.trace),
            Propagation(j) => ([&j.store, &j.final_store], None, &j.final_trace),
        };
        Some(Ends { stores, value, trace })
    }
}

impl Runnable for aml::Aml {
    const INVALID: &str = "the program can reach a cycle, or a location that is not in the store";

    fn first_goal(store: &aml::Store, expr: &aml::Expr, _: u64) -> aml::Judgment {
        use aml::*;
        let (store, expr, final_store, trace) = (store.clone(), expr.clone(), Store::new(), Trace::empty());
        let (value, target) = (Value::unit(), "target".into());
        match expr.mode() {
            Mode::Stable => Judgment::Stable(StableEvaluation { store, expr, value, final_store, trace }),
            Mode::Changeable => {
                Judgment::Changeable(ChangeableEvaluation { store, target, expr, final_store, trace })
            }
        }
    }

    fn next_goal(last: &aml::Judgment, input: &aml::Store, _: &aml::Store) -> Option<aml::Judgment> {
        use aml::*;
        let (store, trace) = (input.clone(), Self::ends(last)?.trace.clone());
        let (final_store, final_trace) = (Store::new(), Trace::empty());
        Some(Judgment::StablePropagation(StablePropagation { store, trace, final_store, final_trace }))
    }

    fn ends(judgment: &aml::Judgment) -> Option<Ends<'_, Self>> {
        use aml::Judgment::*;
        let (stores, value, trace) = match judgment {
            Stable(j) | ValidStable(j) => ([&j.store, &j.final_store], Some(&j.value), &j.trace),
            Changeable(j) | ValidChangeable(j) => ([&j.store, &j.final_store], None, &j.trace),
            StablePropagation(j) => ([&j.store, &j.final_store], None, &j.final_trace),
            ChangeablePropagation(j) => ([&j.store, &j.final_store], None, &j.final_trace),
            _ => return None,
        };
        Some(Ends { stores, value, trace })
    }
}

impl Runnable for ifl::Ifl {
    const INVALID: &str = "the program and its input are not well typed";
    const UNCOVERED: &str = "the correctness theorem does not cover it, so its result may be stale";

    fn first_goal(store: &ifl::Store, expr: &ifl::Expr, identifiers: u64) -> ifl::Judgment {
        use ifl::*;
        let state =
            Memory { next: Identifier(identifiers), ..Memory::new(store.clone()) }.reusing(Trace::empty());
        let (final_state, trace, value, target) =
            (state.clone(), Trace::empty(), Value::unit(), "target".into());
        let (function, branch, expr) = (Identifier(0), Branch::new(), expr.clone());
        match (expr.is_term(), expr.mode()) {
            (true, Mode::Stable) => {
                Judgment::Stable(StableEvaluation { state, term: expr, value, final_state, trace })
            }
            (true, Mode::Changeable) => {
                Judgment::Changeable(ChangeableEvaluation { state, target, term: expr, final_state, trace })
            }
            (false, Mode::Stable) => Judgment::StableExpr(StableExprEvaluation {
                state,
                function,
                branch,
                expr,
                value,
                final_state,
                trace,
            }),
            (false, Mode::Changeable) => Judgment::ChangeableExpr(ChangeableExprEvaluation {
                state,
                function,
                branch,
                target,
                expr,
                final_state,
                trace,
            }),
        }
    }

    fn next_goal(last: &ifl::Judgment, _: &ifl::Store, change: &ifl::Store) -> Option<ifl::Judgment> {
        use ifl::*;
        let (memory, trace) = match last {
            Judgment::Stable(j) => (j.final_state.memory.after(change), j.trace.clone()),
            Judgment::StablePropagation(j) => (j.final_memory.after(change), j.final_trace.clone()),
            _ => return None,
        };
        let (final_memory, final_trace) = (memory.clone(), Trace::empty());
        Some(Judgment::StablePropagation(StablePropagation { memory, trace, final_memory, final_trace }))
    }

    fn ends(judgment: &ifl::Judgment) -> Option<Ends<'_, Self>> {
        use ifl::Judgment::*;
        let (stores, value, trace) = match judgment {
            Stable(j) => ([&j.state.memory.store, &j.final_state.memory.store], Some(&j.value), &j.trace),
            StablePropagation(j) => ([&j.memory.store, &j.final_memory.store], None, &j.final_trace),
            _ => return None,
        };
        Some(Ends { stores, value, trace })
    }

    fn list_cell(contents: &ifl::Value) -> Option<&ifl::Value> {
        if let ifl::ValueForm::Own(ifl::OwnValue::Fold(cell)) = contents.form() { Some(cell) } else { None }
    }
}

impl ifl::Ifl {
    /// What stops a `return` whose unmatched argument is `missing` from the store.
    pub fn uncopied(missing: Location) -> String {
        format!("the unmatched {missing} is not in the store, so it cannot be copied")
    }
}

/// [`Runnable::obstacle`], for Adapton.
pub fn adapton_obstacle(store: &adapton::Store, expr: &adapton::Expr) -> String {
    use adapton::*;
    let (store, final_store) = (store.clone(), Store::new());
    let goal = Basic { store, expr: expr.clone(), cost: 0, final_store, result: expr.clone() };
    let obstacle = Derivation::obstacle(&Judgment::Basic(goal)).map(|obstacle| obstacle.to_string());
    let reason = match (expr.form(), obstacle.as_deref()) {
        (ExprForm::App(..), _) => "only a function takes an argument, and this is `ret v`",
        (ExprForm::Bind(..), _) => "`let` needs `ret v`, and this is a function",
        (ExprForm::Recur(_), _) => "this value stands where a computation must",
        (_, Some(obstacle)) => obstacle,
        (_, None) => "`ref` and `set` are for the outer layer, and this is under `inner` or `force_inner`",
    };
    reason.to_owned()
}
