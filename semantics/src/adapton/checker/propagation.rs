//! Bringing a trace up to date: Figures 9, 10 and 11.

use super::Step;
use crate::adapton::judgment::{ALGORITHM, CHECKING, PATCHING, PROPAGATION, SCHEDULE};
use crate::adapton::{
    AlgorithmRule, Checking, CheckingRule, Condition, Expr, Judgment, Knowledge, Patching, PatchingRule,
    Propagation, PropagationRule, Schedule, ScheduleRule, Store, Trace, TraceForm as T,
};
use crate::big_step::total;
use crate::inference::given;
use crate::inference::{Flow, JudgmentForm, Stop};

/// Figure 9.
pub(super) fn propagation(step: &mut Step, j: &Propagation, rule: PropagationRule) -> Flow {
    use PropagationRule as R;
    let Propagation { knowledge, store, trace, .. } = j;
    if rule == R::Checks {
        step.checks(store, trace)?;
        return step.adjusts([0], trace);
    }
    let run = step.traces(knowledge, store, None, None)?;
    let patched = step.patches(trace, &run.expr, &run.trace)?;
    let (learnt, patched) = after_patch(rule == R::Repair, &run.expr, &run.trace, patched);
    let rest = step.propagates(&knowledge.with(learnt), store, Some(&patched))?;
    step.adjusts([run.cost, rest.cost], &rest.final_trace)
}

/// What becomes known once `body` is patched in for `thunk`, and the trace to go on with.
fn after_patch(is_repair: bool, thunk: &Expr, body: &Trace, patched: &Trace) -> (Trace, Trace) {
    match is_repair {
        true => (Trace::forced(thunk.clone(), body.clone()), patched.refreshed()),
        false => (body.clone(), patched.clone()),
    }
}

/// Figure 10.
pub(super) fn checking(step: &mut Step, j: &Checking, rule: CheckingRule) -> Flow {
    use CheckingRule as R;
    let store = &j.store;
    match (rule, j.trace.form()) {
        (R::Term, T::Term(_)) => Ok(()),
        (R::Seq, T::Seq(first, second)) => {
            step.checks(store, first)?;
            step.checks(store, second)
        }
        (R::Force, T::Force(_, recorded, body)) => {
            step.ends_in(body, recorded);
            step.checks(store, body)
        }
        (R::Get, T::Get(address, recorded, body)) => {
            step.still_holds(store, *address, recorded);
            step.checks(store, body)
        }
        _ => Err(step.other_subject(&j.trace)),
    }
}

/// Figure 10.
pub(super) fn patching(step: &mut Step, j: &Patching, rule: PatchingRule) -> Flow {
    use PatchingRule as R;
    let inside = |step: &mut Step, part| step.patches(part, &j.expr, &j.replacement).cloned();
    let patched = match (rule, j.trace.form()) {
        (R::Term, T::Term(_)) => j.trace.clone(),
        (R::Seq, T::Seq(first, second)) => Trace::seq(inside(step, first)?, inside(step, second)?),
        (R::Update, T::Force(thunk, recorded, _)) => {
            if *thunk != j.expr {
                step.violates(Condition::OtherThunk { forced: thunk.clone(), patched: j.expr.clone() });
            }
            Trace::force(thunk.clone(), recorded.clone(), j.replacement.clone())
        }
        (R::Force, T::Force(thunk, recorded, body)) => {
            if *thunk == j.expr {
                step.violates(Condition::SameThunk(thunk.clone()));
            }
            Trace::force(thunk.clone(), recorded.clone(), inside(step, body)?)
        }
        (R::Get, T::Get(address, recorded, body)) => {
            Trace::get(*address, recorded.clone(), inside(step, body)?)
        }
        _ => return Err(step.other_subject(&j.trace)),
    };
    step.conclude([patched.into()])
}

/// Figure 11.
pub(super) fn schedule(step: &mut Step, j: &Schedule, rule: ScheduleRule) -> Flow {
    use ScheduleRule as R;
    let (store, nearest) = (&j.store, Some(&j.expr));
    let next = match (rule, j.trace.form()) {
        (R::Term, T::Term(_)) => None,
        (R::Seq1, T::Seq(first, _)) => Some(step.schedules_some(store, &j.expr, first)?.clone()),
        (R::Seq2, T::Seq(first, second)) => {
            step.schedules_none(store, nearest, first)?;
            step.schedules(store, nearest, second, None)?.clone()
        }
        (R::PatchForce, T::Force(_, recorded, body)) => {
            if body.terminal() == recorded {
                step.violates(Condition::SameResult(recorded.clone()));
            }
            nearest.cloned()
        }
        (R::ForceOk, T::Force(thunk, recorded, body)) => {
            step.ends_in(body, recorded);
            step.schedules(store, Some(thunk), body, None)?.clone()
        }
        (R::PatchGet, T::Get(address, recorded, _)) => {
            if store.get(*address).and_then(|entry| entry.suspended()) == Some(recorded) {
                step.violates(Condition::Unchanged(*address, recorded.clone()));
            }
            nearest.cloned()
        }
        (R::GetOk, T::Get(address, recorded, body)) => {
            step.still_holds(store, *address, recorded);
            step.schedules(store, nearest, body, None)?.clone()
        }
        _ => return Err(step.other_subject(&j.trace)),
    };
    step.conclude([next.into()])
}

/// Figure 11.
pub(super) fn algorithm(step: &mut Step, j: &Propagation, rule: AlgorithmRule) -> Flow {
    use AlgorithmRule as R;
    let Propagation { knowledge, store, trace, .. } = j;
    match (rule, trace.form()) {
        (R::PatchStep | R::Repair, T::Force(root, _, body)) => {
            let next = step.schedules_some(store, root, body)?;
            let run = step.traces(knowledge, store, Some(next.clone()), Some(store))?;
            let patched = step.patches(trace, next, &run.trace)?;
            let (learnt, patched) = after_patch(rule == R::Repair, next, &run.trace, patched);
            let rest = step.adjusted_by(&ALGORITHM, &knowledge.with(learnt), store, Some(&patched))?;
            step.adjusts([run.cost, rest.cost], &rest.final_trace)
        }
        (R::Done, _) => {
            step.schedules_none(store, None, trace)?;
            step.adjusts([0], trace)
        }
        _ => Err(step.other_subject(trace)),
    }
}

/// Where the thunk that a schedule gives stands.
const NEXT: usize = 3;

impl<'a> Step<'a> {
    /// The premise `K; S |- T ~> …`, of any trace if none is given.
    pub(crate) fn propagates(
        &mut self,
        knowledge: &Knowledge,
        store: &Store,
        trace: Option<&Trace>,
    ) -> Flow<&'a Propagation> {
        self.adjusted_by(&PROPAGATION, knowledge, store, trace)
    }

    fn adjusted_by(
        &mut self,
        form: &'static JudgmentForm,
        knowledge: &Knowledge,
        store: &Store,
        trace: Option<&Trace>,
    ) -> Flow<&'a Propagation> {
        let inputs = [given(knowledge), given(store), trace.cloned().map(Into::into)];
        match self.premise(form, inputs)? {
            Judgment::Propagation(premise) | Judgment::Algorithm(premise) => Ok(premise),
            _ => Err(Stop),
        }
    }

    /// The premise `S |- T checks`.
    pub(crate) fn checks(&mut self, store: &Store, trace: &Trace) -> Flow {
        self.premise(&CHECKING, [given(store), given(trace)]).map(drop)
    }

    /// The premise `T1 {e : T2} ~>patch T3`, giving `T3`.
    pub(crate) fn patches(&mut self, trace: &Trace, thunk: &Expr, body: &Trace) -> Flow<&'a Trace> {
        let inputs = [trace.clone().into(), thunk.clone().into(), body.clone().into()].map(Some);
        if let Judgment::Patching(it) = self.premise(&PATCHING, inputs)? {
            Ok(&it.final_trace)
        } else {
            Err(Stop)
        }
    }

    /// The premise `S; e |- T ~>sched p`, giving `p`. `wanted` is what that must be, if the rule says.
    fn schedules(
        &mut self,
        store: &Store,
        nearest: Option<&Expr>,
        trace: &Trace,
        wanted: Option<Option<Expr>>,
    ) -> Flow<&'a Option<Expr>> {
        let (store, trace) = (given(store), given(trace));
        let parts = [store, nearest.cloned().map(Into::into), trace, wanted.map(Into::into)];
        if let Judgment::Schedule(it) = self.premise(&SCHEDULE, parts)? { Ok(&it.next) } else { Err(Stop) }
    }

    /// The premise `S; e |- T ~>sched none`, for any `e` if none is given.
    pub(crate) fn schedules_none(&mut self, store: &Store, nearest: Option<&Expr>, trace: &Trace) -> Flow {
        self.schedules(store, nearest, trace, Some(None)).map(drop)
    }

    /// The premise `S; e1 |- T ~>sched e2`, giving `e2`.
    fn schedules_some(&mut self, store: &Store, nearest: &Expr, trace: &Trace) -> Flow<&'a Expr> {
        let next = self.schedules(store, Some(nearest), trace, None)?;
        next.as_ref().ok_or_else(|| self.needs_of_premise(NEXT, "a thunk to patch", next))
    }

    /// The conclusion `… ~>^n T'`.
    pub(crate) fn adjusts<const N: usize>(&mut self, costs: [u64; N], trace: &Trace) -> Flow {
        self.conclude([total(costs).into(), trace.clone().into()])
    }
}
