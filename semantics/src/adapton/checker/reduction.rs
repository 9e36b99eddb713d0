//! The two reductions: Figures 6 and 9.

use super::Step;
use crate::adapton::judgment::{BASIC, INCREMENTAL, RESULT, TRACE};
use crate::adapton::{
    Basic, BasicRule, Expr, ExprForm as E, Incremental, IncrementalRule, Judgment, Knowledge, Phrase, Store,
    Trace, Value,
};
use crate::big_step::total;
use crate::inference::given;
use crate::inference::{Flow, Stop};
use crate::typing::Layer;

/// Figure 6.
pub(super) fn basic(step: &mut Step, j: &Basic, rule: BasicRule) -> Flow {
    use BasicRule as R;
    let store = &j.store;
    let continues = |step: &mut Step, cost, expr| {
        let run = step.reduces(store, expr, None)?;
        step.yields([run.cost, cost], &run.final_store, run.result.clone())
    };
    match (rule, j.expr.form()) {
        (R::Term, E::Lam(_) | E::Ret(_)) => step.yields([0], store, j.expr.clone()),
        (R::App, E::App(function, argument)) => {
            let one = step.reduces(store, function.clone(), None)?;
            let body = step.function(RESULT, &one.result)?;
            let two = step.reduces(&one.final_store, body.with([argument]), None)?;
            step.yields([one.cost, two.cost], &two.final_store, two.result.clone())
        }
        (R::Bind, E::Bind(first, body)) => {
            let one = step.reduces(store, first.clone(), None)?;
            let value = step.returned(RESULT, &one.result)?;
            let two = step.reduces(&one.final_store, body.with([value]), None)?;
            step.yields([one.cost, two.cost], &two.final_store, two.result.clone())
        }
        (R::CaseInl, E::Case(sum, left, _)) => {
            let value = step.inside_inl(sum)?;
            continues(step, 0, left.with([value]))
        }
        (R::CaseInr, E::Case(sum, _, right)) => {
            let value = step.inside_inr(sum)?;
            continues(step, 0, right.with([value]))
        }
        (R::Split, E::Split(pair, body)) => {
            let halves = step.pair(pair)?;
            continues(step, 0, body.with(halves))
        }
        (R::Fix, E::Fix(body)) => continues(step, 0, body.with([&Value::thunk(j.expr.clone())])),
        (R::Force, E::Force(_, thunk)) => {
            let body = step.thunk(thunk)?;
            continues(step, 1, body.clone())
        }
        (R::Inner, E::Inner(body)) => {
            let run = step.reduces(store, body.clone(), Some(store))?;
            step.yields([run.cost], store, run.result.clone())
        }
        (R::Ref, E::Ref(contents)) => {
            let address = step.fresh_address(RESULT, &j.result, store)?;
            step.yields([0], &store.with(address, Value::thunk(contents.clone())), j.result.clone())
        }
        (R::Get, E::Get(source)) => {
            let (_, contents) = step.contents(store, source)?;
            continues(step, 1, contents.clone())
        }
        (R::Set, E::Set(target, thunk)) => {
            let (address, _) = (step.location(target)?, step.thunk(thunk)?);
            step.yields([0], &store.with(address, thunk.clone()), Expr::ret(Value::unit()))
        }
        (R::Prim, E::Prim(operator, left, right)) => {
            let value = step.primitive(*operator, left, right)?;
            step.yields([0], store, Expr::ret(value))
        }
        (R::Unfold, E::Unfold(folded)) => {
            let value = step.inside_fold(folded)?;
            step.yields([0], store, Expr::ret(value.clone()))
        }
        _ => Err(step.other_subject(&j.expr)),
    }
}

/// Figure 9.
pub(super) fn incremental(step: &mut Step, j: &Incremental, rule: IncrementalRule) -> Flow {
    use IncrementalRule as R;
    let Incremental { knowledge, store, .. } = j;
    let continues = |step: &mut Step, expr| {
        let run = step.traces(knowledge, store, Some(expr), None)?;
        step.yields([run.cost], &run.final_store, run.trace.clone())
    };
    let returns = |value| Trace::term(Expr::ret(value));
    match (rule, j.expr.form()) {
        (R::Term, E::Lam(_) | E::Ret(_)) => step.yields([0], store, Trace::term(j.expr.clone())),
        (R::App, E::App(function, argument)) => {
            let one = step.traces(knowledge, store, Some(function.clone()), None)?;
            let body = step.function(TRACE, one.trace.terminal())?;
            step.follows(knowledge, one, body.with([argument]))
        }
        (R::Bind, E::Bind(first, body)) => {
            let one = step.traces(knowledge, store, Some(first.clone()), None)?;
            let value = step.returned(TRACE, one.trace.terminal())?;
            step.follows(knowledge, one, body.with([value]))
        }
        (R::CaseInl, E::Case(sum, left, _)) => {
            let value = step.inside_inl(sum)?;
            continues(step, left.with([value]))
        }
        (R::CaseInr, E::Case(sum, _, right)) => {
            let value = step.inside_inr(sum)?;
            continues(step, right.with([value]))
        }
        (R::Split, E::Split(pair, body)) => {
            let halves = step.pair(pair)?;
            continues(step, body.with(halves))
        }
        (R::Fix, E::Fix(body)) => continues(step, body.with([&Value::thunk(j.expr.clone())])),
        (R::Force, E::Force(_, thunk)) => {
            let body = step.thunk(thunk)?;
            let run = step.traces(knowledge, store, Some(body.clone()), None)?;
            step.yields([run.cost, 1], &run.final_store, Trace::forced(body.clone(), run.trace.clone()))
        }
        (R::ForceProp, E::Force(Layer::Inner, thunk)) => {
            let body = step.thunk(thunk)?;
            let repair = step.propagates(knowledge, store, None)?;
            step.knows(knowledge, body, &repair.trace)?;
            let trace = step.body_of_force(body, &repair.final_trace)?;
            step.yields([repair.cost, 1], store, Trace::forced(body.clone(), trace.clone()))
        }
        (R::Inner, E::Inner(body)) => {
            let run = step.traces(knowledge, store, Some(body.clone()), Some(store))?;
            step.yields([run.cost], store, run.trace.clone())
        }
        (R::Ref, E::Ref(contents)) => {
            let address = step.fresh_address(TRACE, j.trace.terminal(), store)?;
            step.yields(
                [0],
                &store.with(address, Value::thunk(contents.clone())),
                returns(Value::loc(address)),
            )
        }
        (R::Get, E::Get(source)) => {
            let (address, contents) = step.contents(store, source)?;
            let run = step.traces(knowledge, store, Some(contents.clone()), None)?;
            step.yields(
                [run.cost, 1],
                &run.final_store,
                Trace::get(address, contents.clone(), run.trace.clone()),
            )
        }
        (R::Set, E::Set(target, thunk)) => {
            let (address, _) = (step.location(target)?, step.thunk(thunk)?);
            step.yields([0], &store.with(address, thunk.clone()), returns(Value::unit()))
        }
        (R::Prim, E::Prim(operator, left, right)) => {
            let value = step.primitive(*operator, left, right)?;
            step.yields([0], store, returns(value))
        }
        (R::Unfold, E::Unfold(folded)) => {
            let value = step.inside_fold(folded)?;
            step.yields([0], store, returns(value.clone()))
        }
        _ => Err(step.other_subject(&j.expr)),
    }
}

impl<'a> Step<'a> {
    /// The premise `S |- e ==> …`, which must end in the store `after` if one is given.
    pub(crate) fn reduces(&mut self, store: &Store, expr: Expr, after: Option<&Store>) -> Flow<&'a Basic> {
        let parts = [given(store), Some(expr.into()), None, after.cloned().map(Into::into)];
        if let Judgment::Basic(premise) = self.premise(&BASIC, parts)? { Ok(premise) } else { Err(Stop) }
    }

    /// The premise `K; S |- e ==> …`, of any expression if none is given. `after` is as for [`Step::reduces`].
    pub(crate) fn traces(
        &mut self,
        knowledge: &Knowledge,
        store: &Store,
        expr: Option<Expr>,
        after: Option<&Store>,
    ) -> Flow<&'a Incremental> {
        let (known, before) = (given(knowledge), given(store));
        let parts = [known, before, expr.map(Into::into), None, after.cloned().map(Into::into)];
        if let Judgment::Incremental(premise) = self.premise(&INCREMENTAL, parts)? {
            Ok(premise)
        } else {
            Err(Stop)
        }
    }

    /// The premise `[K, T1]; S2 |- e ==> …` that comes after `one`, and the conclusion of both.
    fn follows(&mut self, knowledge: &Knowledge, one: &Incremental, expr: Expr) -> Flow {
        let knowledge = knowledge.with(one.trace.clone());
        let two = self.traces(&knowledge, &one.final_store, Some(expr), None)?;
        self.yields([one.cost, two.cost], &two.final_store, Trace::seq(one.trace.clone(), two.trace.clone()))
    }

    /// The conclusion `… ==>^n S'; ẽ` or `… ==>^n S'; T`.
    pub(crate) fn yields<const N: usize>(
        &mut self,
        costs: [u64; N],
        store: &Store,
        result: impl Into<Phrase>,
    ) -> Flow {
        self.conclude([total(costs).into(), store.clone().into(), result.into()])
    }
}
