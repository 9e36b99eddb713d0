//! AML's forms and traces.

use super::audit::{Audited, Step};
use crate::calculi::lowered::{Calling, Lowered, Lowering, Op, Part};
use crate::deep;
use adjudge_semantics::aml::{ExprForm as E, *};

impl Lowered for Aml {
    fn lower_expr(form: &ExprForm, l: &mut Lowering<'_, Aml>) -> (Op<Aml>, Vec<Part<Aml>>) {
        match form {
            E::Prim(operator, left, right) => (Op::Prim(*operator), vec![l.value(left), l.value(right)]),
            E::Not(truth) => (Op::Not, vec![l.value(truth)]),
            E::Mod(body) => (Op::Mod, vec![l.expr(body)]),
            E::Write(contents) => (Op::Write, vec![l.value(contents)]),
            E::Read(source, body) => (Op::Read, vec![l.value(source), l.scope(body)]),
            E::Memo(body) => (Op::Memo(body.mode()), vec![l.expr(body)]),
            E::Apply(mode, f, argument) => {
                (Op::Apply(Calling::plain(*mode)), vec![l.value(f), l.value(argument)])
            }
            E::Let(first, body) => (Op::Let, vec![l.expr(first), l.scope(body)]),
            E::LetStar(pair, body) => (Op::Split, vec![l.value(pair), l.scope(body)]),
            E::Case(sum, left, right) => (Op::Case, vec![l.value(sum), l.scope(left), l.scope(right)]),
            _ => unreachable!("a value is lowered as one"),
        }
    }

    fn lower_value(form: &ValueForm, l: &mut Lowering<'_, Aml>) -> Option<(Op<Aml>, Vec<Part<Aml>>)> {
        let ValueForm::Fun(function) = form else { return None };
        Some((Op::Function(Calling::plain(function.body.mode()), None), vec![l.scope(function)]))
    }
}

impl Audited for Aml {
    fn flatten(trace: &Trace, steps: &mut Vec<Step<Aml>>) {
        deep(|| match trace.form() {
            TraceForm::Let(first, second) => {
                [first, second].into_iter().for_each(|it| Self::flatten(it, steps))
            }
            TraceForm::Mod(location, inside) => {
                steps.push(Step::Mod(*location, None));
                Self::flatten(inside, steps);
            }
            TraceForm::Write(value) => steps.push(Step::Write(None, Some(value.clone()))),
            TraceForm::Read(location, value, body, inside) => {
                let read = Expr::read(Value::loc(*location), body.clone());
                steps.push(Step::Read(Some(*location), read.into(), Some(value.clone())));
                Self::flatten(inside, steps);
                steps.push(Step::End);
            }
            _ => {}
        })
    }

    fn recorded(step: Step<Aml>) -> Step<Aml> {
        if let Step::Write(_, value) = step { Step::Write(None, value) } else { step }
    }

    fn rule(goal: &Judgment, _: &[Rule], _: &Store) -> Option<Rule> {
        let is_stable = matches!(goal, Judgment::Stable(_));
        Some(if is_stable { StableRule::MemoMiss.into() } else { ChangeableRule::MemoMiss.into() })
    }
}
