//! What each rule requires: Figures 5 to 11.

mod propagation;
mod reduction;
mod side;
mod typing;

use super::judgment::{RESULT, TRACE, TYPING};
use super::{Adapton, BasicRule, IncrementalRule, Judgment as J, Rule as R, ValueForm};
use crate::big_step::Variable;
use crate::inference::{self, Flow, JudgmentForm, Rules};
use crate::typing::Access;

pub(super) type Step<'a> = inference::Step<'a, Adapton>;

impl Rules for Adapton {
    fn infer(step: &mut Step, judgment: &J, rule: R) -> Flow {
        match (judgment, rule) {
            (J::ValueTyping(j), R::ValueTyping(rule)) => typing::value(step, j, rule),
            (J::Typing(j), R::Typing(rule)) => typing::computation(step, j, rule),
            (J::StoreTyping(j), R::StoreTyping(rule)) => typing::store(step, j, rule),
            (J::Extension(j), R::Extension(rule)) => typing::extension(step, j, rule),
            (J::Knowledge(j), R::Knowledge(rule)) => typing::knowledge(step, j, rule),
            (J::Basic(j), R::Basic(rule)) => reduction::basic(step, j, rule),
            (J::Incremental(j), R::Incremental(rule)) => reduction::incremental(step, j, rule),
            (J::Propagation(j), R::Propagation(rule)) => propagation::propagation(step, j, rule),
            (J::Checking(j), R::Checking(rule)) => propagation::checking(step, j, rule),
            (J::Patching(j), R::Patching(rule)) => propagation::patching(step, j, rule),
            (J::Schedule(j), R::Schedule(rule)) => propagation::schedule(step, j, rule),
            (J::Algorithm(j), R::Algorithm(rule)) => propagation::algorithm(step, j, rule),
            _ => Err(step.foreign_rule()),
        }
    }

    fn chosen_result(rule: R) -> Option<usize> {
        match rule {
            R::Basic(BasicRule::Ref) => Some(RESULT),
            R::Incremental(IncrementalRule::Ref) => Some(TRACE),
            _ => None,
        }
    }

    /// A variable is read as a value, and only its context says that it is a recursive one.
    fn intended_form(judgment: &J) -> Option<&'static JudgmentForm> {
        let J::ValueTyping(j) = judgment else { return None };
        let ValueForm::Var(Variable::Free(name)) = j.value.form() else { return None };
        (!matches!(j.context.get(*name)?, Access::Ordinary(_))).then_some(&TYPING)
    }
}
