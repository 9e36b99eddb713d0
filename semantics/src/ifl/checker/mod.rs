//! What each rule requires, and the premises that the rules of evaluation are made of.
//!
//! A changeable judgment is its stable twin with a target and without a value, so these take an optional target.

pub(super) mod expressions;
mod terms;
mod traces;
pub(super) mod typing;

use super::forms::{
    CHANGEABLE, CHANGEABLE_EXPR, CHANGEABLE_PROPAGATION, CHOSEN, STABLE, STABLE_EXPR, STABLE_PROPAGATION,
};
use super::rules::*;
use super::{Branch, Expr, Identifier, Ifl, Judgment as J, Memory, Mode, Phrase, Rule, State, Trace, Value};
use crate::inference::given;
use crate::inference::{self, Flow, Rules, Stop};
use crate::term::Location;
use crate::typing::TYPE;

pub(super) type Step<'a> = inference::Step<'a, Ifl>;

impl Rules for Ifl {
    fn infer(step: &mut Step, judgment: &J, rule: Rule) -> Flow {
        if let Some((call, rule)) = Call::concluded(judgment, rule) {
            return expressions::expression(step, &call, rule);
        }
        match (judgment, rule) {
            (J::Stable(j), Rule::Stable(rule)) => terms::stable(step, j, rule),
            (J::Changeable(j), Rule::Changeable(rule)) => terms::changeable(step, j, rule),
            (J::Copying(j), Rule::Copying(_)) => expressions::copying(step, j),
            (J::LookUp(j), Rule::LookUp(rule)) => traces::look_up(step, j, rule),
            (J::StablePropagation(j), Rule::StablePropagation(rule)) => traces::stable(step, j, rule),
            (J::ChangeablePropagation(j), Rule::ChangeablePropagation(rule)) => {
                traces::changeable(step, j, rule)
            }
            (J::ValueTyping(j), Rule::ValueTyping(rule)) => typing::value(step, j, rule),
            (J::StableTyping(j), Rule::StableTyping(rule)) => typing::stable(step, j, rule),
            (J::ChangeableTyping(j), Rule::ChangeableTyping(rule)) => typing::changeable(step, j, rule),
            (J::StableExprTyping(j), Rule::StableExprTyping(rule)) => {
                typing::expression(step, j, rule, Mode::Stable)
            }
            (J::ChangeableExprTyping(j), Rule::ChangeableExprTyping(rule)) => {
                typing::expression(step, j, StableExprTypingRule::ALL[rule as usize], Mode::Changeable)
            }
            _ => Err(step.foreign_rule()),
        }
    }

    fn chosen_result(rule: Rule) -> Option<usize> {
        use ValueTypingRule::{CFun, Fold, Inl, Inr, McFun, MsFun, SFun};
        match rule {
            Rule::Stable(StableRule::Mod) | Rule::Copying(_) => Some(CHOSEN),
            Rule::ValueTyping(Inl | Inr | Fold | SFun | CFun | MsFun | McFun)
            | Rule::StableTyping(StableTypingRule::MsFun | StableTypingRule::McFun) => Some(TYPE),
            _ => None,
        }
    }
}

/// The inputs of an expression's evaluation: `σ, m : β, e` or `σ, m : β, @l <- e`.
#[derive(Clone, Copy)]
pub(super) struct Call<'j> {
    pub(super) state: &'j State,
    pub(super) function: Identifier,
    pub(super) branch: &'j Branch,
    pub(super) target: Option<Location>,
    pub(super) expr: &'j Expr,
}

impl<'j> Call<'j> {
    /// The inputs of a step about an expression of either mode, with the stable twin of its rule.
    pub(super) fn concluded(judgment: &'j J, rule: Rule) -> Option<(Call<'j>, StableExprRule)> {
        let call = |state, function, branch, target, expr| Call { state, function, branch, target, expr };
        match (judgment, rule) {
            (J::StableExpr(j), Rule::StableExpr(rule)) => {
                Some((call(&j.state, j.function, &j.branch, None, &j.expr), rule))
            }
            (J::ChangeableExpr(j), Rule::ChangeableExpr(rule)) => Some((
                call(&j.state, j.function, &j.branch, Some(j.target), &j.expr),
                StableExprRule::ALL[rule as usize],
            )),
            _ => None,
        }
    }
}

/// The results of an evaluation. Only a stable one has a value.
pub(super) struct Run {
    pub(super) value: Option<Value>,
    pub(super) state: State,
    pub(super) trace: Trace,
}

impl Run {
    fn of(premise: &J) -> Flow<Run> {
        let (value, state, trace) = match premise {
            J::Stable(j) => (Some(&j.value), &j.final_state, &j.trace),
            J::StableExpr(j) => (Some(&j.value), &j.final_state, &j.trace),
            J::Changeable(j) => (None, &j.final_state, &j.trace),
            J::ChangeableExpr(j) => (None, &j.final_state, &j.trace),
            _ => return Err(Stop),
        };
        Ok(Run { value: value.cloned(), state: state.clone(), trace: trace.clone() })
    }

    /// This run, after one that left the trace `first`.
    pub(super) fn after(self, first: Trace) -> Run {
        Run { trace: Trace::let_in(first, self.trace), ..self }
    }
}

impl<'a> Step<'a> {
    /// [`inference::Step::premise`], if it has the form that is asked for.
    fn judged<const N: usize>(
        &mut self,
        form: &'static inference::JudgmentForm,
        inputs: [Option<Phrase>; N],
    ) -> Flow<&'a J> {
        Some(self.premise(form, inputs)?).filter(|&it| inference::Judgment::form(it) == form).ok_or(Stop)
    }

    /// The premise `σ, ts ==> …` or `σ, @l <- tc ==> …`.
    pub(super) fn term(&mut self, state: &State, target: Option<Location>, term: &Expr) -> Flow<Run> {
        Run::of(match target {
            None => self.judged(&STABLE, [given(state), given(term)])?,
            Some(target) => self.judged(&CHANGEABLE, [given(state), given(&target), given(term)])?,
        })
    }

    /// The premise `σ, ts ==> v, σ', Ts`, giving its three results.
    fn first_term(&mut self, state: &State, term: &Expr) -> Flow<(Value, State, Trace)> {
        let Run { value, state, trace } = self.term(state, None, term)?;
        Ok((value.ok_or(Stop)?, state, trace))
    }

    /// The premise `σ, m : β, es ==> …` or `σ, m : β, @l <- ec ==> …`.
    pub(super) fn expression(&mut self, call: Call) -> Flow<Run> {
        let (state, function, branch) = (given(call.state), given(&call.function), given(call.branch));
        Run::of(match call.target {
            None => self.judged(&STABLE_EXPR, [state, function, branch, given(call.expr)])?,
            Some(l) => {
                self.judged(&CHANGEABLE_EXPR, [state, function, branch, given(&l), given(call.expr)])?
            }
        })
    }

    /// The premise `ς, Ts ~> …` or `ς, @l <- Tc ~> …`.
    pub(super) fn propagation(
        &mut self,
        memory: &Memory,
        target: Option<Location>,
        trace: &Trace,
    ) -> Flow<(&'a Memory, Trace)> {
        match match target {
            None => self.judged(&STABLE_PROPAGATION, [given(memory), given(trace)])?,
            Some(l) => self.judged(&CHANGEABLE_PROPAGATION, [given(memory), given(&l), given(trace)])?,
        } {
            J::StablePropagation(j) => Ok((&j.final_memory, j.final_trace.clone())),
            J::ChangeablePropagation(j) => Ok((&j.final_memory, j.final_trace.clone())),
            _ => Err(Stop),
        }
    }

    /// The conclusion `… ==> v, σ', Ts` or `… ==> σ', Tc`.
    pub(super) fn yields(&mut self, Run { value, state, trace }: Run) -> Flow {
        match value {
            Some(value) => self.conclude([value.into(), state.into(), trace.into()]),
            None => self.conclude([state.into(), trace.into()]),
        }
    }

    /// The conclusion `… ~> ς', T'`.
    pub(super) fn leaves(&mut self, memory: &Memory, trace: Trace) -> Flow {
        self.conclude([memory.clone().into(), trace.into()])
    }
}
