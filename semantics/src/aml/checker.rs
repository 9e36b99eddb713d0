//! What each rule requires: Figures 3 to 7, and the pure semantics. Figure 2 is in `lifting.rs`.

use super::judgment::{
    CHANGEABLE, CHANGEABLE_PROPAGATION, PURE, STABLE, STABLE_PROPAGATION, VALID_CHANGEABLE, VALID_STABLE,
    VALUE,
};
use super::{
    Aml, ChangeableEvaluation, ChangeablePropagation, ChangeablePropagationRule, ChangeableRule, Condition,
    Expr, ExprForm as E, Judgment, Mode, PureEvaluation, PureRule, Rule, StableEvaluation, StablePropagation,
    StablePropagationRule, StableRule, Store, Trace, TraceForm as T, Value, ValueForm, lifting,
};
use crate::big_step::{Reach, locations_in};
use crate::inference::given;
use crate::inference::{self, Flow, Rules, Stop};
use crate::term::Location;

pub(super) type Step<'a> = inference::Step<'a, Aml>;

impl Rules for Aml {
    fn infer(step: &mut Step, judgment: &Judgment, rule: Rule) -> Flow {
        use Judgment as J;
        match (judgment, rule) {
            (J::Stable(j), Rule::Stable(rule)) => stable(step, j, rule),
            (J::Changeable(j), Rule::Changeable(rule)) => changeable(step, j, rule),
            (J::StablePropagation(j), Rule::StablePropagation(rule)) => stable_propagation(step, j, rule),
            (J::ChangeablePropagation(j), Rule::ChangeablePropagation(rule)) => {
                changeable_propagation(step, j, rule)
            }
            (J::ValidStable(j), Rule::ValidStable(_)) => valid_stable(step, j),
            (J::ValidChangeable(j), Rule::ValidChangeable(_)) => valid_changeable(step, j),
            (J::WellFormed(j), Rule::WellFormed(rule)) => lifting::well_formed(step, j, rule),
            (J::Pure(j), Rule::Pure(rule)) => pure(step, j, rule),
            _ => Err(step.foreign_rule()),
        }
    }

    fn chosen_result(rule: Rule) -> Option<usize> {
        (rule == Rule::Stable(StableRule::Mod)).then_some(VALUE)
    }
}

/// Figure 5.
fn stable(step: &mut Step, j: &StableEvaluation, rule: StableRule) -> Flow {
    use StableRule as R;
    let store = &j.store;
    // A rule that hands over to one premise, and has its results, gives that premise's expression.
    let next = match (rule, j.expr.form()) {
        (R::Value, E::Value(value)) => return step.yields(value, store, Trace::empty()),
        (R::Prim, _) => {
            let value = step.operation(&j.expr)?;
            return step.yields(&value, store, Trace::empty());
        }
        (R::Mod, E::Mod(body)) => {
            let location = step.chosen_location(VALUE, &j.value)?;
            let run = step.writes(store, location, body.clone())?;
            step.not_allocated(location, &run.trace);
            return step.yields(&j.value, &run.final_store, Trace::modifiable(location, run.trace.clone()));
        }
        (R::MemoHit, E::Memo(body)) => {
            let Judgment::ValidStable(earlier) = step.premise(&VALID_STABLE, [None, given(body)])? else {
                return Err(Stop);
            };
            let repair = step.propagates(store, &earlier.trace)?;
            return step.yields(&earlier.value, &repair.final_store, repair.final_trace.clone());
        }
        (R::Let, E::Let(first, body)) => {
            let one = step.evaluates(store, first.clone())?;
            let two = step.evaluates(&one.final_store, body.with([&one.value]))?;
            let trace = step.sequence(&one.trace, &two.trace);
            return step.yields(&two.value, &two.final_store, trace);
        }
        (R::MemoMiss, E::Memo(body)) => body.clone(),
        (R::Apply, E::Apply(mode, function, argument)) => step.call(*mode, function, argument)?,
        (R::LetStar, E::LetStar(pair, body)) => body.with(step.pair(pair)?),
        (R::CaseInl, E::Case(sum, left, _)) => left.with([step.inside_inl(sum)?]),
        (R::CaseInr, E::Case(sum, _, right)) => right.with([step.inside_inr(sum)?]),
        _ => return Err(step.other_subject(&j.expr)),
    };
    let run = step.evaluates(store, next)?;
    step.yields(&run.value, &run.final_store, run.trace.clone())
}

/// Figure 6.
fn changeable(step: &mut Step, j: &ChangeableEvaluation, rule: ChangeableRule) -> Flow {
    use ChangeableRule as R;
    let (store, target) = (&j.store, j.target);
    let next = match (rule, j.expr.form()) {
        (R::Write, E::Write(value)) => {
            return step.leaves(&store.with(target, value.clone()), Trace::write(value.clone()));
        }
        (R::Read, E::Read(source, body)) => {
            let location = step.location(source)?;
            let value = step.lookup(store, location)?;
            let run = step.writes(store, target, body.with([value]))?;
            let trace = Trace::read(location, value.clone(), body.clone(), run.trace.clone());
            return step.leaves(&run.final_store, trace);
        }
        (R::MemoHit, E::Memo(body)) => {
            let earlier = step.premise(&VALID_CHANGEABLE, [None, None, given(body)])?;
            let Judgment::ValidChangeable(earlier) = earlier else { return Err(Stop) };
            let repair = step.propagates_into(store, target, &earlier.trace)?;
            return step.leaves(&repair.final_store, repair.final_trace.clone());
        }
        (R::Let, E::Let(first, body)) => {
            let one = step.evaluates(store, first.clone())?;
            let two = step.writes(&one.final_store, target, body.with([&one.value]))?;
            let trace = step.sequence(&one.trace, &two.trace);
            return step.leaves(&two.final_store, trace);
        }
        (R::MemoMiss, E::Memo(body)) => body.clone(),
        (R::Apply, E::Apply(mode, function, argument)) => step.call(*mode, function, argument)?,
        (R::LetStar, E::LetStar(pair, body)) => body.with(step.pair(pair)?),
        (R::CaseInl, E::Case(sum, left, _)) => left.with([step.inside_inl(sum)?]),
        (R::CaseInr, E::Case(sum, _, right)) => right.with([step.inside_inr(sum)?]),
        _ => return Err(step.other_subject(&j.expr)),
    };
    let run = step.writes(store, target, next)?;
    step.leaves(&run.final_store, run.trace.clone())
}

/// Figure 7, for stable traces.
fn stable_propagation(step: &mut Step, j: &StablePropagation, rule: StablePropagationRule) -> Flow {
    use StablePropagationRule as R;
    match (rule, j.trace.form()) {
        (R::Empty, T::Empty) => step.leaves(&j.store, Trace::empty()),
        (R::Mod, T::Mod(location, body)) => {
            let repair = step.propagates_into(&j.store, *location, body)?;
            step.not_allocated(*location, &repair.final_trace);
            step.leaves(&repair.final_store, Trace::modifiable(*location, repair.final_trace.clone()))
        }
        (R::Let, T::Let(first, second)) => {
            let one = step.propagates(&j.store, first)?;
            let two = step.propagates(&one.final_store, second)?;
            let trace = step.sequence(&one.final_trace, &two.final_trace);
            step.leaves(&two.final_store, trace)
        }
        _ => Err(step.other_subject(&j.trace)),
    }
}

/// Figure 7, for changeable traces.
fn changeable_propagation(
    step: &mut Step,
    j: &ChangeablePropagation,
    rule: ChangeablePropagationRule,
) -> Flow {
    use ChangeablePropagationRule as R;
    let (store, target) = (&j.store, j.target);
    match (rule, j.trace.form()) {
        (R::Write, T::Write(value)) => step.leaves(&store.with(target, value.clone()), j.trace.clone()),
        (R::Let, T::Let(first, second)) => {
            let one = step.propagates(store, first)?;
            let two = step.propagates_into(&one.final_store, target, second)?;
            let trace = step.sequence(&one.final_trace, &two.final_trace);
            step.leaves(&two.final_store, trace)
        }
        (R::ReadNoCh, T::Read(location, recorded, body, rest)) => {
            step.unchanged(store, *location, recorded);
            let repair = step.propagates_into(store, target, rest)?;
            let trace = Trace::read(*location, recorded.clone(), body.clone(), repair.final_trace.clone());
            step.leaves(&repair.final_store, trace)
        }
        (R::ReadCh, T::Read(location, recorded, body, _)) => {
            let value = step.changed(store, *location, recorded)?;
            let run = step.writes(store, target, body.with([value]))?;
            let trace = Trace::read(*location, value.clone(), body.clone(), run.trace.clone());
            step.leaves(&run.final_store, trace)
        }
        _ => Err(step.other_subject(&j.trace)),
    }
}

/// Figure 3, `valid/s`.
fn valid_stable(step: &mut Step, j: &StableEvaluation) -> Flow {
    let run = step.evaluates(&j.store, j.expr.clone())?;
    if let Some(reach) = step.well_formed(&j.expr, &j.store) {
        step.allocates_outside(&run.trace, &reach);
    }
    step.yields(&run.value, &run.final_store, run.trace.clone())
}

/// Figure 3, `valid/c`.
fn valid_changeable(step: &mut Step, j: &ChangeableEvaluation) -> Flow {
    let run = step.writes(&j.store, j.target, j.expr.clone())?;
    if let Some(reach) = step.well_formed(&j.expr, &j.store) {
        step.allocates_outside(&run.trace, &reach);
        if let Some(path) = reach.path_to(|location| location == j.target) {
            step.violates(Condition::ReachableTarget(path));
        }
    }
    step.not_allocated(j.target, &run.trace);
    step.leaves(&run.final_store, run.trace.clone())
}

/// Section 2.4.
fn pure(step: &mut Step, j: &PureEvaluation, rule: PureRule) -> Flow {
    use PureRule as R;
    if let Some(&location) = locations_in(&j.expr.clone().into()).first() {
        return Err(step.stuck(Condition::NotLocationFree(location)));
    }
    let value = match (rule, j.expr.form()) {
        (R::Value, E::Value(value)) | (R::Write, E::Write(value)) => value.clone(),
        (R::Prim, _) => step.operation(&j.expr)?,
        (R::Mod, E::Mod(body)) | (R::Memo, E::Memo(body)) => step.purely(body.clone())?,
        (R::Read, E::Read(value, body)) => step.purely(body.with([value]))?,
        (R::Apply, E::Apply(mode, function, argument)) => {
            let body = step.call(*mode, function, argument)?;
            step.purely(body)?
        }
        (R::Let, E::Let(first, body)) => {
            let value = step.purely(first.clone())?;
            step.purely(body.with([&value]))?
        }
        (R::LetStar, E::LetStar(pair, body)) => {
            let halves = step.pair(pair)?;
            step.purely(body.with(halves))?
        }
        (R::CaseInl, E::Case(sum, left, _)) => {
            let value = step.inside_inl(sum)?;
            step.purely(left.with([value]))?
        }
        (R::CaseInr, E::Case(sum, _, right)) => {
            let value = step.inside_inr(sum)?;
            step.purely(right.with([value]))?
        }
        _ => return Err(step.other_subject(&j.expr)),
    };
    step.conclude([value.into()])
}

impl<'a> Step<'a> {
    /// The premise `σ, es ==> …`.
    fn evaluates(&mut self, store: &Store, expr: Expr) -> Flow<&'a StableEvaluation> {
        match self.premise(&STABLE, [given(store), Some(expr.into())])? {
            Judgment::Stable(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `σ, @l <- ec ==> …`.
    pub(super) fn writes(
        &mut self,
        store: &Store,
        target: Location,
        expr: Expr,
    ) -> Flow<&'a ChangeableEvaluation> {
        match self.premise(&CHANGEABLE, [given(store), given(&target), Some(expr.into())])? {
            Judgment::Changeable(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `σ, Ts ~> …`.
    fn propagates(&mut self, store: &Store, trace: &Trace) -> Flow<&'a StablePropagation> {
        match self.premise(&STABLE_PROPAGATION, [given(store), given(trace)])? {
            Judgment::StablePropagation(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `σ, @l <- Tc ~> …`.
    pub(super) fn propagates_into(
        &mut self,
        store: &Store,
        target: Location,
        trace: &Trace,
    ) -> Flow<&'a ChangeablePropagation> {
        match self.premise(&CHANGEABLE_PROPAGATION, [given(store), given(&target), given(trace)])? {
            Judgment::ChangeablePropagation(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `e ==>det v`, giving `v`.
    pub(super) fn purely(&mut self, expr: Expr) -> Flow<Value> {
        match self.premise(&PURE, [Some(expr.into())])? {
            Judgment::Pure(premise) => Ok(premise.value.clone()),
            _ => Err(Stop),
        }
    }

    /// The conclusion `… ==> v, σ', T`.
    pub(super) fn yields(&mut self, value: &Value, store: &Store, trace: Trace) -> Flow {
        self.conclude([value.clone().into(), store.clone().into(), trace.into()])
    }

    /// The conclusion `… ==> σ', T` or `… ~> σ', T`.
    pub(super) fn leaves(&mut self, store: &Store, trace: Trace) -> Flow {
        self.conclude([store.clone().into(), trace.into()])
    }

    /// `let(T1, T2)`, where `alloc(T1) ∩ alloc(T2) = ∅`.
    fn sequence(&mut self, first: &Trace, second: &Trace) -> Trace {
        self.disjoint(first, second);
        Trace::let_in(first.clone(), second.clone())
    }

    /// `l ∉ alloc(T)`
    fn not_allocated(&mut self, target: Location, trace: &Trace) {
        if trace.allocated().contains(target) {
            self.violates(Condition::TargetAllocated(target));
        }
    }

    /// `reach(e, σ)`, which exists just when Figure 2 has a derivation for `e` in `σ`.
    fn well_formed(&mut self, expr: &Expr, store: &Store) -> Option<Reach> {
        let reach = self.reach(expr, store)?;
        if let Some(path) = reach.cycle() {
            self.violates(Condition::Cycle(path));
        }
        Some(reach)
    }

    /// `app(o, (v1, …, vn))`
    fn operation(&mut self, expr: &Expr) -> Flow<Value> {
        match expr.form() {
            E::Prim(operator, left, right) => self.primitive(*operator, left, right),
            E::Not(value) if *value == Value::truth(true) => Ok(Value::truth(false)),
            E::Not(value) if *value == Value::truth(false) => Ok(Value::truth(true)),
            E::Not(value) => Err(self.needs("`true` or `false`", value)),
            _ => Err(self.other_subject(expr)),
        }
    }

    /// `e[v1/f, v2/x]`, where `v1 = fun f(x) is e` has the mode of the call.
    fn call(&mut self, mode: Mode, function: &Value, argument: &Value) -> Flow<Expr> {
        match function.form() {
            ValueForm::Fun(scope) if scope.body.mode() == mode => Ok(scope.with([function, argument])),
            _ => Err(self.needs(mode.choose("a stable function", "a changeable function"), function)),
        }
    }
}
