//! Adapton's forms.

use crate::calculi::lowered::{Calling, Lowered, Lowering, Op, Part, Tag};
use adjudge_semantics::adapton::{Adapton, Expr, ExprForm as E, OwnValue, Value, ValueForm};
use adjudge_semantics::aml::Mode::Stable;

type Node = (Op<Adapton>, Vec<Part<Adapton>>);

impl Lowered for Adapton {
    fn lower_expr(form: &E, l: &mut Lowering<'_, Adapton>) -> Node {
        match form {
            E::Lam(body) => (Op::Function(Calling::plain(Stable), None), vec![l.scope(body)]),
            E::App(f, argument) => (Op::Apply(Calling::plain(Stable)), vec![l.expr(f), l.value(argument)]),
            E::Bind(first, body) => (Op::Let, vec![l.expr(first), l.scope(body)]),
            E::Ret(value) => (Op::Return, vec![l.value(value)]),
            E::Fix(body) => (Op::Fix, vec![l.scope(body)]),
            E::Recur(variable) => (Op::Recur, vec![l.value(variable)]),
            E::Case(sum, left, right) => (Op::Case, vec![l.value(sum), l.scope(left), l.scope(right)]),
            E::Split(pair, body) => (Op::Split, vec![l.value(pair), l.scope(body)]),
            E::Force(layer, thunk) => (Op::Force(*layer), vec![l.value(thunk)]),
            E::Inner(body) => (Op::Inner, vec![l.expr(body)]),
            E::Ref(contents) => (Op::Allocate, vec![l.expr(contents)]),
            E::Get(address) => (Op::Read, vec![l.value(address)]),
            E::Set(address, thunk) => (Op::Assign, vec![l.value(address), l.value(thunk)]),
            E::Prim(operator, left, right) => (Op::Prim(*operator), vec![l.value(left), l.value(right)]),
            E::Unfold(folded) => (Op::Unfold, vec![l.value(folded)]),
            _ => unreachable!("Adapton has no other computation"),
        }
    }

    fn lower_value(form: &ValueForm, l: &mut Lowering<'_, Adapton>) -> Option<Node> {
        match form {
            ValueForm::Own(OwnValue::Thunk(body)) => Some((Op::Thunk, vec![l.expr(body)])),
            ValueForm::Own(OwnValue::Fold(inside)) => Some((Op::Tagged(Tag::Fold), vec![l.value(inside)])),
            _ => None,
        }
    }

    fn tagged(_: Tag, inside: Value) -> Value {
        Value::fold(inside)
    }

    fn suspended(expr: Expr) -> Value {
        Value::thunk(expr)
    }
}
