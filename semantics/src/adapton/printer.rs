//! The layout of Adapton's own forms.

use super::knowledge::{Own, unequal_trace};
use super::{Adapton, Expr, ExprForm, Knowledge, OwnValue, Phrase, Trace, TraceForm, Value, ValueForm};
use crate::big_step::{self, Layout, Nothing, OwnPhrase, PrintForms, Variable};
use crate::notation::Precedence::{Applied, Atom, Open};
use crate::notation::{Doc, Printer};
use crate::term::{Entry, Name, Sort};
use crate::typing::Layer;

impl PrintForms for Adapton {
    fn function<'a>(function: &Nothing, _: &mut Printer<'a, Phrase>) -> Layout<'a> {
        match *function {}
    }

    fn expr<'a>(expr: &Expr, printer: &mut Printer<'a, Phrase>) -> Layout<'a> {
        let applied = match expr.form() {
            ExprForm::Recur(value) if matches!(value.form(), ValueForm::Var(_)) => {
                return (printer.part(value, Atom), Atom);
            }
            ExprForm::Recur(value) => printer.prefixed("recur {}", value),
            ExprForm::App(function, argument) => {
                let parts = [printer.part(function, Applied), printer.part(argument, Atom)];
                // Before an abbreviation, `change` would end a program.
                let is_change =
                    variable_name(argument, printer).is_some_and(|name| name.as_str() == "change");
                printer.format(if is_change { "{}«~({})»" } else { "{}«~{}»" }, &parts)
            }
            ExprForm::Ret(value) => printer.prefixed("ret {}", value),
            ExprForm::Force(Layer::Inner, thunk) => printer.prefixed("force_inner {}", thunk),
            ExprForm::Force(Layer::Outer, thunk) => printer.prefixed("force_outer {}", thunk),
            ExprForm::Inner(body) => printer.prefixed("inner {}", body),
            ExprForm::Ref(contents) => printer.prefixed("ref {}", contents),
            ExprForm::Get(source) => printer.prefixed("get {}", source),
            ExprForm::Unfold(folded) => printer.prefixed("unfold {}", folded),
            ExprForm::Lam(scope) => {
                let ([name], body) = printer.under(scope.names, &scope.body);
                return (printer.format("fn {} =>«~{}»", &[name, body]), Open);
            }
            ExprForm::Fix(scope) => {
                let ([name], body) = printer.under_dot(scope.names, &scope.body);
                return (printer.format("fix {}.«~{}»", &[name, body]), Open);
            }
            ExprForm::Bind(first, scope) => {
                let first = printer.part(first, Open);
                let ([name], body) = printer.under(scope.names, &scope.body);
                let head = printer.format("let {} <-«~{}»", &[name, first]);
                return (printer.format("{} in~{}", &[head, body]), Open);
            }
            ExprForm::Case(sum, left, right) => return (printer.case(sum, [left, right]), Open),
            ExprForm::Split(pair, body) => return (printer.let_star(pair, body), Open),
            ExprForm::Set(target, thunk) => {
                let parts = [printer.part(target, Atom), printer.part(thunk, Applied)];
                return (printer.format("set {} <-«~{}»", &parts), Open);
            }
            ExprForm::Prim(operator, left, right) => return (printer.binary(*operator, left, right), Open),
        };
        (applied, Applied)
    }

    fn trace<'a>(trace: &Trace, printer: &mut Printer<'a, Phrase>) -> Doc<'a> {
        let (template, first, recorded, body): (_, Phrase, _, _) = match trace.form() {
            TraceForm::Term(result) => return printer.part(result, Open),
            TraceForm::Seq(first, second) => return printer.two("seq(«{},~{}»)", first, second),
            TraceForm::Force(thunk, recorded, body) => {
                ("force(«{},~{},~{}»)", thunk.clone().into(), recorded, body)
            }
            TraceForm::Get(address, recorded, body) => {
                ("get(«{},~{},~{}»)", (*address).into(), recorded, body)
            }
        };
        let parts = [printer.part(&first, Open), printer.part(recorded, Open), printer.part(body, Open)];
        printer.format(template, &parts)
    }
}

impl big_step::OwnValue<Adapton> for OwnValue {
    fn layout<'a>(&self, printer: &mut Printer<'a, Phrase>) -> Layout<'a> {
        match self {
            OwnValue::Thunk(expr) => (printer.prefixed("thunk {}", expr), Applied),
            OwnValue::Fold(value) => (printer.prefixed("fold {}", value), Applied),
        }
    }
}

impl OwnPhrase<Adapton> for Own {
    fn sort(&self) -> Sort {
        if let Own::Knowledge(_) = self { Sort::Knowledge } else { Sort::Scheduled }
    }

    fn address(&self) -> Option<usize> {
        match self {
            Own::Knowledge(knowledge) => Some(knowledge.address()),
            Own::Scheduled(next) => next.as_ref().map(Expr::address),
        }
    }

    fn layout<'a>(&self, printer: &mut Printer<'a, Phrase>) -> Layout<'a> {
        match self {
            Own::Knowledge(knowledge) => (list(knowledge, printer), Atom),
            Own::Scheduled(Some(next)) => (printer.part(next, Open), Open),
            Own::Scheduled(None) => (printer.text("none"), Atom),
        }
    }

    fn unequal_entry(&self, other: &Own) -> Option<Entry<Phrase>> {
        let (Own::Knowledge(one), Own::Knowledge(other)) = (self, other) else { return None };
        (one != other).then(|| unequal_trace([one, other]))
    }
}

fn variable_name(value: &Value, printer: &Printer<'_, Phrase>) -> Option<Name> {
    match value.form() {
        ValueForm::Var(Variable::Bound(index)) => Some(printer.variable(*index)),
        ValueForm::Var(Variable::Free(name)) => Some(*name),
        _ => None,
    }
}

/// `[T1, …]`, which starts with an abbreviation if the older traces have one.
fn list<'a>(knowledge: &Knowledge, printer: &mut Printer<'a, Phrase>) -> Doc<'a> {
    let (mut items, mut rest) = (Vec::<Phrase>::new(), knowledge);
    while let Some((older, newest)) = rest.split() {
        items.push(newest.clone().into());
        if printer.abbreviation(&older.clone().into()).is_some() {
            items.push(older.clone().into());
            break;
        }
        rest = older;
    }
    let items = printer.commas(items.iter().rev(), |printer, item| printer.part(item, Open));
    printer.format("[«{}»]", &[items])
}
