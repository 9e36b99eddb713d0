//! IFL's forms and traces.

use super::audit::{Audited, Fresh, Step};
use crate::calculi::lowered::{Calling, Lowered, Lowering, Op, Part, Tag};
use crate::deep;
use adjudge_semantics::ifl::{ExprForm as E, *};
use adjudge_semantics::{Location, Scope};

fn memoized(mode: Mode) -> Calling {
    Calling { mode, is_memoized: true }
}

impl Lowered for Ifl {
    fn lower_expr(form: &ExprForm, l: &mut Lowering<'_, Ifl>) -> (Op<Ifl>, Vec<Part<Ifl>>) {
        match form {
            E::Prim(operator, left, right) => (Op::Prim(*operator), vec![l.value(left), l.value(right)]),
            E::Unfold(folded) => (Op::Unfold, vec![l.value(folded)]),
            E::NewMemoFun(f) => (Op::NewFunction(memoized(f.body.mode())), vec![l.scope(f)]),
            E::Apply(mode, f, argument) => {
                (Op::Apply(Calling::plain(*mode)), vec![l.value(f), l.value(argument)])
            }
            E::MemoApply(mode, f, argument) => {
                (Op::Apply(memoized(*mode)), vec![l.value(f), l.value(argument)])
            }
            E::Mod(body) => (Op::Mod, vec![l.expr(body)]),
            E::Write(contents) => (Op::Write, vec![l.value(contents)]),
            E::Read(source, body) => (Op::Read, vec![l.value(source), l.scope(body)]),
            E::Let(first, body) | E::MLet(first, body) => (Op::Let, vec![l.expr(first), l.scope(body)]),
            E::LetStar(pair, body) | E::MLetStar(pair, body) => {
                (Op::Split, vec![l.value(pair), l.scope(body)])
            }
            E::Case(sum, left, right) | E::MCase(sum, left, right) => {
                (Op::Case, vec![l.value(sum), l.scope(left), l.scope(right)])
            }
            E::Return(term) => (Op::Return, vec![l.expr(term)]),
            E::LetBang(marked, body) => (Op::Open(Tag::Bang), vec![l.value(marked), l.scope(body)]),
            E::LetQuestion(marked, body) => (Op::Open(Tag::Question), vec![l.value(marked), l.scope(body)]),
            _ => unreachable!("a value is lowered as one"),
        }
    }

    /// A written `copy(k)` has no meaning but by substitution.
    fn lower_value(form: &ValueForm, l: &mut Lowering<'_, Ifl>) -> Option<(Op<Ifl>, Vec<Part<Ifl>>)> {
        let (op, part) = match form {
            ValueForm::Fun(f) => (Op::Function(Calling::plain(f.body.mode()), None), l.scope(f)),
            ValueForm::Own(OwnValue::MemoFun(Identifier(identifier), f)) => {
                l.identifiers = l.identifiers.max(identifier.saturating_add(1));
                (Op::Function(memoized(f.body.mode()), Some(*identifier)), l.scope(f))
            }
            ValueForm::Own(OwnValue::Fold(inside)) => (Op::Tagged(Tag::Fold), l.value(inside)),
            ValueForm::Own(OwnValue::Bang(inside)) => (Op::Tagged(Tag::Bang), l.value(inside)),
            ValueForm::Own(OwnValue::Question(inside)) => (Op::Tagged(Tag::Question), l.value(inside)),
            _ => return None,
        };
        Some((op, vec![part]))
    }

    fn tagged(tag: Tag, inside: Value) -> Value {
        Value::from(match tag {
            Tag::Bang => OwnValue::Bang(inside),
            Tag::Question => OwnValue::Question(inside),
            _ => OwnValue::Fold(inside),
        })
    }

    fn identified(expr: &Expr, identifier: u64) -> Value {
        let E::NewMemoFun(function) = expr.form() else { unreachable!("no other term makes a function") };
        OwnValue::MemoFun(Identifier(identifier), function.clone()).into()
    }
}

impl Audited for Ifl {
    const KEEPS_GARBAGE: bool = true;

    fn is_covered(program: &Expr, input: &Store) -> bool {
        well_typed(program, input)
    }

    fn flatten(trace: &Trace, steps: &mut Vec<Step<Ifl>>) {
        let (step, inside) = match trace.form() {
            TraceForm::Let(first, second) => {
                return [first, second].into_iter().for_each(|it| deep(|| Self::flatten(it, steps)));
            }
            TraceForm::Write => return steps.push(Step::Write(None, None)),
            TraceForm::Mod(location, inside) => (Step::Mod(*location, None), inside),
            TraceForm::Read(location, body, inside) => {
                let read = Expr::read(Value::loc(*location), body.clone());
                (Step::Read(Some(*location), read.into(), None), inside)
            }
            TraceForm::Memo(Identifier(function), branch, result, copies, inside) => {
                let mut matched: Vec<_> = branch.iter().map(as_value).collect();
                matched.reverse();
                let (result, copies) = (result.clone(), copies.iter().copied().collect());
                (Step::Memo { function: Some(*function), matched, result, copies }, inside)
            }
            _ => return,
        };
        let end = (!matches!(step, Step::Mod(..))).then_some(Step::End);
        steps.push(step);
        deep(|| Self::flatten(inside, steps));
        steps.extend(end);
    }

    fn recorded(step: Step<Ifl>) -> Step<Ifl> {
        match step {
            Step::Write(..) => Step::Write(None, None),
            Step::Read(source, read, _) => Step::Read(source, read, None),
            _ => step,
        }
    }

    fn copying(original: Location) -> Option<Expr> {
        Some(Expr::read(Value::loc(original), Scope::new(["x"], Expr::write(Value::var(0)))))
    }

    /// The engine marks nothing that stays as it was. A changeable term's write is its target's last.
    fn rule(goal: &Judgment, _: &[Rule], output: &Store) -> Option<Rule> {
        Some(match goal {
            Judgment::StableExpr(_) => StableExprRule::ReturnCutoff.into(),
            Judgment::ChangeableExpr(_) => ChangeableExprRule::ReturnCutoff.into(),
            Judgment::ChangeablePropagation(j) if j.memory.store.get(j.target) == output.get(j.target) => {
                ChangeablePropagationRule::ReadCutoff.into()
            }
            _ => ChangeablePropagationRule::ReadCh.into(),
        })
    }

    fn allocation(goal: &Judgment, fresh: &mut Fresh) -> Option<Phrase> {
        let Judgment::Copying(j) = goal else { return fresh.next().map(Phrase::from) };
        Some(fresh.take(j.branch.unmatched().len()).collect::<Copies>().into())
    }
}

fn as_value(event: &Event) -> Value {
    match event {
        Event::Bang(value) => OwnValue::Bang(value.clone()).into(),
        Event::Question(location) => OwnValue::Question(Value::loc(*location)).into(),
        Event::Inl | Event::Inr => Value::truth(*event == Event::Inl),
    }
}
