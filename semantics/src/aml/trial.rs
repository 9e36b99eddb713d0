//! Random derivations of AML's judgments.

use super::{
    Aml, Case, ChangeableEvaluation, ChangeablePropagationRule, ChangeableRule, Expr, ExprForm as E,
    Judgment, PureEvaluation, Rule, StableEvaluation, StablePropagation, StablePropagationRule, StableRule,
    Store, Trace, TraceForm as T, Value, WellFormedness,
};
use crate::CalculusName;
use crate::big_step::{self, Drawn, Generated, Sampled, any_of};
use crate::replay::{Attempt, Halt, Variant};
use crate::term::{Location, LocationSet, deep};
use quickcheck::Gen;
use smallvec::SmallVec;

/// Draws the random derivations of one [`Case`].
pub type Trial = big_step::Trial<Aml>;

impl Trial {
    /// Any `σ, es ==> v, σ', Ts`.
    pub fn evaluate(&mut self, store: &Store, expr: &Expr) -> Attempt<StableEvaluation> {
        stable(self.draw(Judgment::Stable(evaluating(store, expr))))
    }

    /// Any `σ, es ==>ok v, σ', Ts`.
    pub fn evaluate_validly(&mut self, store: &Store, expr: &Expr) -> Attempt<StableEvaluation> {
        stable(self.draw(Judgment::ValidStable(evaluating(store, expr))))
    }

    /// Any `σ, es ==> v, σ', Ts` with no memo hit.
    pub fn evaluate_without_hits(&mut self, store: &Store, expr: &Expr) -> Attempt<StableEvaluation> {
        stable(self.draw_hit_free(Judgment::Stable(evaluating(store, expr))))
    }

    /// Any `σ, Ts ~> σ', Ts'`.
    pub fn propagate(&mut self, store: &Store, trace: &Trace) -> Attempt<StablePropagation> {
        let (store, final_store, final_trace) = (store.clone(), Store::new(), trace.clone());
        let goal = StablePropagation { store, trace: trace.clone(), final_store, final_trace };
        let Judgment::StablePropagation(j) = self.draw(Judgment::StablePropagation(goal))? else {
            return Err(Halt::Unmet);
        };
        Ok(j)
    }

    /// Concludes that `value` is well-formed in `store`, and that its lift is the pure result of `program`.
    pub fn confirm_pure(&mut self, program: &Expr, value: &Value, store: &Store) -> Attempt {
        let lifted = lift_result(value, store)?.lifted;
        let pure = Expr::value(pure(self.witness(purely(program)))?);
        crate::replay::ensure(lifted == pure, || {
            format!("the result lifts to {lifted:?}, but the pure semantics gives {pure:?}")
        })
    }

    /// The goal `σ, @l <- ec ==> _, _` of the largest changeable part of the program, with any target.
    /// It mostly stands behind a memo point, so that the whole of it can be reused.
    pub(super) fn changeable_part(&mut self, case: &Case) -> Attempt<ChangeableEvaluation> {
        self.evaluate_without_hits(&case.store, &case.program)?;
        let whole = self.retract()?;
        let parts = whole.steps().filter(|step| step.rule == Rule::Stable(StableRule::Mod));
        let part = parts.flat_map(|step| &step.premises).max_by_key(|part| part.steps().count());
        let Some(Judgment::Changeable(part)) = part.map(|part| &part.conclusion) else {
            return Err(Halt::Unmet);
        };
        let mut goal = ChangeableEvaluation { target: self.location(&part.store), ..part.clone() };
        if self.rolls().chance(15) {
            goal.target = self.rolls().pick(&part.store.entries()).map_or(goal.target, |&(cell, _)| cell);
        }
        if self.rolls().chance(90) {
            goal.expr = Expr::memo(goal.expr);
        }
        if self.rolls().chance(40) && !goal.store.contains(goal.target) {
            goal.store = goal.store.with(goal.target, Value::unit());
        }
        Ok(goal)
    }
}

/// Concludes that a result is well-formed.
pub(super) fn lift_result(value: &Value, store: &Store) -> Attempt<WellFormedness> {
    WellFormedness::of(store, &Expr::value(value.clone()))
        .ok_or_else(|| Halt::Fails(format!("the result {value:?} is not well-formed in {store:?}")))
}

/// The goal `σ, es ==> _, _, _`.
pub(super) fn evaluating(store: &Store, expr: &Expr) -> StableEvaluation {
    let (store, expr) = (store.clone(), expr.clone());
    StableEvaluation { store, expr, value: Value::unit(), final_store: Store::new(), trace: Trace::empty() }
}

/// The goal `σ, e ==>wf _, _`.
pub(super) fn lifting(store: &Store, expr: &Expr) -> Judgment {
    let (store, expr, lifted, reachable) = (store.clone(), expr.clone(), expr.clone(), LocationSet::new());
    Judgment::WellFormed(WellFormedness { store, expr, lifted, reachable })
}

/// The goal `e ==>det _`.
pub(super) fn purely(expr: &Expr) -> Judgment {
    Judgment::Pure(PureEvaluation { expr: expr.clone(), value: Value::unit() })
}

pub(super) fn stable(drawn: Attempt<Judgment>) -> Attempt<StableEvaluation> {
    if let Judgment::Stable(j) | Judgment::ValidStable(j) = drawn? { Ok(j) } else { Err(Halt::Unmet) }
}

pub(super) fn changeable(drawn: Attempt<Judgment>) -> Attempt<ChangeableEvaluation> {
    if let Judgment::Changeable(j) | Judgment::ValidChangeable(j) = drawn? { Ok(j) } else { Err(Halt::Unmet) }
}

pub(super) fn pure(drawn: Attempt<Judgment>) -> Attempt<Value> {
    if let Judgment::Pure(j) = drawn? { Ok(j.value) } else { Err(Halt::Unmet) }
}

impl Sampled for Aml {
    const CALCULUS: CalculusName = CalculusName::Aml;
    const HITS: &[Rule] = &[Rule::Stable(StableRule::MemoHit), Rule::Changeable(ChangeableRule::MemoHit)];
    const REEVALUATIONS: &[Rule] = &[Rule::ChangeablePropagation(ChangeablePropagationRule::ReadCh)];
    const MUTANTS: &[Variant<Aml>] = super::mutants::MUTANTS;

    fn generate(random: &mut Gen) -> Generated<Aml> {
        big_step::by_grammar(random)
    }

    fn rules_for(goal: &Judgment) -> SmallVec<[Rule; 2]> {
        use {
            ChangeablePropagationRule as Q, ChangeableRule as C, StablePropagationRule as P, StableRule as S,
        };
        match goal {
            Judgment::Stable(j) => any_of(match j.expr.form() {
                E::Value(_) => &[S::Value],
                E::Prim(..) | E::Not(_) => &[S::Prim],
                E::Mod(_) => &[S::Mod],
                E::Memo(_) => &[S::MemoHit, S::MemoMiss],
                E::Apply(..) => &[S::Apply],
                E::Let(..) => &[S::Let],
                E::LetStar(..) => &[S::LetStar],
                _ => &[S::CaseInl, S::CaseInr],
            }),
            Judgment::Changeable(j) => any_of(match j.expr.form() {
                E::Write(_) => &[C::Write],
                E::Read(..) => &[C::Read],
                E::Memo(_) => &[C::MemoHit, C::MemoMiss],
                E::Apply(..) => &[C::Apply],
                E::Let(..) => &[C::Let],
                E::LetStar(..) => &[C::LetStar],
                _ => &[C::CaseInl, C::CaseInr],
            }),
            Judgment::StablePropagation(j) => any_of(match j.trace.form() {
                T::Empty => &[P::Empty],
                T::Mod(..) => &[P::Mod],
                _ => &[P::Let],
            }),
            Judgment::ChangeablePropagation(j) => any_of(match j.trace.form() {
                T::Write(_) => &[Q::Write],
                T::Let(..) => &[Q::Let],
                _ => &[Q::ReadNoCh, Q::ReadCh],
            }),
            _ => SmallVec::new(),
        }
    }

    fn tour(case: &Case, trial: &mut Trial) -> Attempt {
        let first = trial.evaluate_validly(&case.store, &case.program)?;
        trial.propagate(&case.changed_store(), &first.trace)?;
        // Figure 2 takes a step for each node of a program, so most cases are spared it.
        if trial.rolls().chance(30) {
            let Judgment::WellFormed(program) = trial.draw_aside(lifting(&case.store, &case.program))? else {
                return Err(Halt::Unmet);
            };
            trial.draw_aside(purely(&program.lifted))?;
        }
        Ok(())
    }
}

impl Drawn for Aml {
    fn push_allocations(trace: &Trace, locations: &mut Vec<Location>) {
        match trace.form() {
            T::Empty | T::Write(_) => {}
            T::Mod(location, body) => {
                locations.push(*location);
                deep(|| Aml::push_allocations(body, locations));
            }
            T::Let(first, second) => {
                deep(|| [first, second].into_iter().for_each(|half| Aml::push_allocations(half, locations)))
            }
            T::Read(.., rest) => deep(|| Aml::push_allocations(rest, locations)),
        }
    }
}
