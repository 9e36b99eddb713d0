//! SAIL's forms and traces.

use super::audit::{Audited, Step};
use crate::calculi::lowered::{Calling, Lowered, Lowering, Op, Part};
use crate::deep;
use adjudge_semantics::aml::Mode::Stable;
use adjudge_semantics::sail::{ExprForm as E, *};

impl Lowered for Sail {
    fn lower_expr(form: &ExprForm, l: &mut Lowering<'_, Sail>) -> (Op<Sail>, Vec<Part<Sail>>) {
        match form {
            E::Prim(operator, left, right) => (Op::Prim(*operator), vec![l.value(left), l.value(right)]),
            E::Apply(f, argument) => (Op::Apply(Calling::plain(Stable)), vec![l.value(f), l.value(argument)]),
            E::Mod(contents) => (Op::Allocate, vec![l.value(contents)]),
            E::Read(source, body) => (Op::Read, vec![l.value(source), l.scope(body)]),
            E::Write(target, contents) => (Op::Assign, vec![l.value(target), l.value(contents)]),
            E::Memo(body) => (Op::Memo(Stable), vec![l.expr(body)]),
            E::Let(first, body) => (Op::Let, vec![l.expr(first), l.scope(body)]),
            E::Fst(pair) => (Op::Project(0), vec![l.value(pair)]),
            E::Snd(pair) => (Op::Project(1), vec![l.value(pair)]),
            E::Case(sum, left, right) => (Op::Case, vec![l.value(sum), l.scope(left), l.scope(right)]),
            _ => unreachable!("a value is lowered as one"),
        }
    }

    fn lower_value(form: &ValueForm, l: &mut Lowering<'_, Sail>) -> Option<(Op<Sail>, Vec<Part<Sail>>)> {
        let ValueForm::Fun(function) = form else { return None };
        Some((Op::Function(Calling::plain(Stable), None), vec![l.scope(function)]))
    }
}

impl Audited for Sail {
    fn flatten(trace: &Trace, steps: &mut Vec<Step<Sail>>) {
        deep(|| match trace.form() {
            TraceForm::Let(first, second) => {
                [first, second].into_iter().for_each(|it| Self::flatten(it, steps))
            }
            TraceForm::Mod(location, value) => steps.push(Step::Mod(*location, Some(value.clone()))),
            TraceForm::Write(location, value) => {
                steps.push(Step::Write(Some(*location), Some(value.clone())))
            }
            TraceForm::Read(location, value, body, inside) => {
                let read = Expr::read(Value::loc(*location), body.clone());
                steps.push(Step::Read(Some(*location), read.into(), Some(value.clone())));
                Self::flatten(inside, steps);
                steps.push(Step::End);
            }
            _ => {}
        })
    }

    fn recorded(step: Step<Sail>) -> Step<Sail> {
        step
    }

    fn rule(_: &Judgment, _: &[Rule], _: &Store) -> Option<Rule> {
        Some(EvaluationRule::MemoMiss.into())
    }
}
