//! What each rule requires: Figures 6 and 7, and Definition 3.1.

use super::judgment::{EVALUATION, PROPAGATION, VALUE};
use super::{
    Condition, Evaluation, EvaluationRule, Expr, ExprForm, Judgment, Propagation, PropagationRule, Rule,
    Sail, Store, Trace, TraceForm, ValidRule, Value, ValueForm,
};
use crate::big_step::total;
use crate::inference::given;
use crate::inference::{self, Flow, Rules, Stop};

type Step<'a> = inference::Step<'a, Sail>;

impl Rules for Sail {
    fn infer(step: &mut Step, judgment: &Judgment, rule: Rule) -> Flow {
        match (judgment, rule) {
            (Judgment::Evaluation(j), Rule::Evaluation(rule)) => evaluation(step, j, rule),
            (Judgment::Propagation(j), Rule::Propagation(rule)) => propagation(step, j, rule),
            (Judgment::Valid(j), Rule::Valid(ValidRule::Valid)) => valid(step, j),
            _ => Err(step.foreign_rule()),
        }
    }

    fn chosen_result(rule: Rule) -> Option<usize> {
        (rule == Rule::Evaluation(EvaluationRule::Mod)).then_some(VALUE)
    }
}

/// Figure 6.
fn evaluation(step: &mut Step, j: &Evaluation, rule: EvaluationRule) -> Flow {
    use EvaluationRule as R;
    use ExprForm as E;
    let store = &j.store;
    match (rule, j.expr.form()) {
        (R::Value, E::Value(value)) => step.yields([0], value, store, Trace::empty()),
        (R::Prim, E::Prim(operator, left, right)) => {
            let value = step.primitive(*operator, left, right)?;
            step.yields([1], &value, store, Trace::empty())
        }
        (R::Apply, E::Apply(function, argument)) => {
            let ValueForm::Fun(body) = function.form() else {
                return Err(step.needs("a function", function));
            };
            step.continues(1, store, body.with([argument]))
        }
        (R::Let, E::Let(first, body)) => {
            let one = step.evaluates(Some(store), first.clone())?;
            let two = step.evaluates(Some(&one.final_store), body.with([&one.value]))?;
            step.disjoint(&one.trace, &two.trace);
            let trace = Trace::let_in(one.trace.clone(), two.trace.clone());
            step.yields([one.steps, two.steps, 1], &two.value, &two.final_store, trace)
        }
        (R::Mod, E::Mod(value)) => {
            let location = step.chosen_location(VALUE, &j.value)?;
            let trace = Trace::modifiable(location, value.clone());
            step.yields([1], &j.value, &store.with(location, value.clone()), trace)
        }
        (R::Read, E::Read(source, body)) => {
            let location = step.location(source)?;
            let value = step.lookup(store, location)?;
            let run = step.evaluates_to_unit(store, body.with([value]))?;
            let trace = Trace::read(location, value.clone(), body.clone(), run.trace.clone());
            step.yields([run.steps, 1], &Value::unit(), &run.final_store, trace)
        }
        (R::Write, E::Write(target, value)) => {
            let location = step.location(target)?;
            let trace = Trace::write(location, value.clone());
            step.yields([1], &Value::unit(), &store.with(location, value.clone()), trace)
        }
        (R::Memo, E::Memo(body)) => {
            let earlier = step.evaluates(None, body.clone())?;
            let repair = step.propagates(store, &earlier.trace)?;
            let steps = [earlier.steps, repair.steps];
            step.yields(steps, &earlier.value, &repair.final_store, repair.final_trace.clone())
        }
        (R::MemoMiss, E::Memo(body)) => step.continues(0, store, body.clone()),
        (R::Fst, E::Fst(pair)) => {
            let [first, _] = step.pair(pair)?;
            step.yields([1], first, store, Trace::empty())
        }
        (R::Snd, E::Snd(pair)) => {
            let [_, second] = step.pair(pair)?;
            step.yields([1], second, store, Trace::empty())
        }
        (R::CaseInl, E::Case(sum, left, _)) => {
            let value = step.inside_inl(sum)?;
            step.continues(1, store, left.with([value]))
        }
        (R::CaseInr, E::Case(sum, _, right)) => {
            let value = step.inside_inr(sum)?;
            step.continues(1, store, right.with([value]))
        }
        _ => Err(step.other_subject(&j.expr)),
    }
}

/// Figure 7.
fn propagation(step: &mut Step, j: &Propagation, rule: PropagationRule) -> Flow {
    use PropagationRule as R;
    use TraceForm as T;
    let store = &j.store;
    match (rule, j.trace.form()) {
        (R::Empty, T::Empty) => step.adjusts([0], store, j.trace.clone()),
        (R::Mod, T::Mod(location, value)) | (R::Write, T::Write(location, value)) => {
            step.adjusts([0], &store.with(*location, value.clone()), j.trace.clone())
        }
        (R::Let, T::Let(first, second)) => {
            let one = step.propagates(store, first)?;
            let two = step.propagates(&one.final_store, second)?;
            step.disjoint(&one.final_trace, &two.final_trace);
            let trace = Trace::let_in(one.final_trace.clone(), two.final_trace.clone());
            step.adjusts([one.steps, two.steps], &two.final_store, trace)
        }
        (R::ReadNoCh, T::Read(location, recorded, body, rest)) => {
            step.unchanged(store, *location, recorded);
            let repair = step.propagates(store, rest)?;
            let trace = Trace::read(*location, recorded.clone(), body.clone(), repair.final_trace.clone());
            step.adjusts([repair.steps], &repair.final_store, trace)
        }
        (R::ReadCh, T::Read(location, recorded, body, _)) => {
            let value = step.changed(store, *location, recorded)?;
            let run = step.evaluates_to_unit(store, body.with([value]))?;
            let trace = Trace::read(*location, value.clone(), body.clone(), run.trace.clone());
            step.adjusts([run.steps, 1], &run.final_store, trace)
        }
        _ => Err(step.other_subject(&j.trace)),
    }
}

/// Definition 3.1. Unlike in AML, the reachable part of the store may have cycles.
fn valid(step: &mut Step, j: &Evaluation) -> Flow {
    let run = step.evaluates(Some(&j.store), j.expr.clone())?;
    if let Some(reach) = step.reach(&j.expr, &j.store) {
        step.allocates_outside(&run.trace, &reach);
    }
    step.yields([run.steps], &run.value, &run.final_store, run.trace.clone())
}

impl<'a> Step<'a> {
    /// The premise `σ, e ==> …`, in any store if none is given.
    pub(super) fn evaluates(&mut self, store: Option<&Store>, expr: Expr) -> Flow<&'a Evaluation> {
        match self.premise(&EVALUATION, [store.cloned().map(Into::into), Some(expr.into())])? {
            Judgment::Evaluation(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `σ, e ==> (), …`.
    pub(super) fn evaluates_to_unit(&mut self, store: &Store, expr: Expr) -> Flow<&'a Evaluation> {
        let run = self.evaluates(Some(store), expr)?;
        if *run.value.form() != ValueForm::Unit {
            self.violates(Condition::NotUnit(run.value.clone()));
        }
        Ok(run)
    }

    /// The premise `σ, T ~> …`.
    pub(super) fn propagates(&mut self, store: &Store, trace: &Trace) -> Flow<&'a Propagation> {
        match self.premise(&PROPAGATION, [given(store), given(trace)])? {
            Judgment::Propagation(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `σ, e ==> …`, whose results are the conclusion's, at `cost` more steps.
    fn continues(&mut self, cost: u64, store: &Store, expr: Expr) -> Flow {
        let run = self.evaluates(Some(store), expr)?;
        self.yields([run.steps, cost], &run.value, &run.final_store, run.trace.clone())
    }

    /// The conclusion `… ==>^k v, σ', T`.
    pub(super) fn yields<const N: usize>(
        &mut self,
        steps: [u64; N],
        value: &Value,
        store: &Store,
        trace: Trace,
    ) -> Flow {
        self.conclude([total(steps).into(), value.clone().into(), store.clone().into(), trace.into()])
    }

    /// The conclusion `… ~>^k σ', T'`.
    pub(super) fn adjusts<const N: usize>(&mut self, steps: [u64; N], store: &Store, trace: Trace) -> Flow {
        self.conclude([total(steps).into(), store.clone().into(), trace.into()])
    }
}
