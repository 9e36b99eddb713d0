//! The layout of terms, types and programs.

use super::phrase::Phrase;
use super::{Program, Store, Term, TermForm, Type, TypeForm};
use crate::big_step::{Layout, Scope};
use crate::notation::Precedence::{Applied, Atom, Open};
use crate::notation::{self, Doc};
use std::fmt;

type Printer<'a> = notation::Printer<'a, Phrase>;

impl crate::term::Rename for Phrase {}

pub(super) fn term<'a>(term: &Term, printer: &mut Printer<'a>) -> Layout<'a> {
    use TermForm::*;
    match term.form() {
        Var(index) | Recur(index) => (printer.text(printer.variable(index.0)), Atom),
        Unit => (printer.text("()"), Atom),
        Int(n) => (printer.text(n), if n.is_negative() { Applied } else { Atom }),
        Addr(address) => (printer.text(address), Atom),
        Pair(first, second) => {
            let parts = [first, second].map(|part| printer.part(part, Open));
            (printer.format("(«{},~{}»)", &parts), Atom)
        }
        Inl(inside) => prefixed("inl", inside, printer),
        Inr(inside) => prefixed("inr", inside, printer),
        Fst(inside) | Snd(inside) | Thunk(inside) | Inner(inside) | Ref(inside) | Get(inside) => {
            prefixed(term.rule(), inside, printer)
        }
        Force(layer, inside) | At(layer, inside) => {
            prefixed(&format!("{}_{layer}", term.rule()), inside, printer)
        }
        App(function, argument) => {
            let parts = [printer.part(function, Applied), printer.part(argument, Atom)];
            (printer.format("{}«~{}»", &parts), Applied)
        }
        Prim(operator, left, right) => infix(left, &operator.to_string(), right, printer),
        Abs(body) => (binding("fn {} =>«~{}»", body, printer), Open),
        Fix(body) => (binding("fix {}.«~{}»", body, printer), Open),
        Let(first, Scope { names, body }) => {
            let (first, ([name], body)) = (printer.part(first, Open), printer.under(*names, body));
            (printer.format("{} in~{}", &[printer.format("let {} <-«~{}»", &[name, first]), body]), Open)
        }
        Case(sum, left, right) => {
            let [left, right] = [left, right].map(|branch| binding("{} =>«~{}»", branch, printer));
            let sum = printer.part(sum, Open);
            (printer.format("case {} of«~inl {}~| inr {}»~end", &[sum, left, right]), Open)
        }
        Set(cell, thunk) => {
            let parts = [printer.part(cell, Applied), printer.part(thunk, Open)];
            (printer.format("set {} <-«~{}»", &parts), Open)
        }
    }
}

pub(super) fn type_layout<'a>(shown: &Type, printer: &mut Printer<'a>) -> Layout<'a> {
    match shown.form() {
        TypeForm::Unit => (printer.text("1"), Atom),
        TypeForm::Int => (printer.text("int"), Atom),
        TypeForm::Sum(left, right) => infix(left, "+", right, printer),
        TypeForm::Product(left, right) => infix(left, "*", right, printer),
        TypeForm::Arrow(layer, left, right) => infix(left, &format!("-{layer}->"), right, printer),
        TypeForm::Thunk(layer, result) => prefixed(&format!("U_{layer}"), result, printer),
        TypeForm::Ref(layer, result) => prefixed(&format!("M_{layer}"), result, printer),
    }
}

pub(super) fn store<'a>(store: &Store, printer: &mut Printer<'a>) -> Doc<'a> {
    let entries = printer.commas(store.entries(), |printer, (address, contents)| {
        let parts = [printer.text(address), printer.part(contents, Open)];
        printer.format("{} -> {}", &parts)
    });
    printer.format("{«{}»}", &[entries])
}

fn prefixed<'a>(word: &str, operand: &(impl Clone + Into<Phrase>), printer: &mut Printer<'a>) -> Layout<'a> {
    let parts = [printer.text(word), printer.part(operand, Atom)];
    (printer.format("{} {}", &parts), Applied)
}

fn infix<'a, T: Clone + Into<Phrase>>(
    left: &T,
    sign: &str,
    right: &T,
    printer: &mut Printer<'a>,
) -> Layout<'a> {
    let parts = [printer.part(left, Applied), printer.text(sign), printer.part(right, Applied)];
    (printer.format("{} {}«~{}»", &parts), Open)
}

fn binding<'a>(template: &'static str, scope: &Scope<Term>, printer: &mut Printer<'a>) -> Doc<'a> {
    let ([name], body) = printer.under(scope.names, &scope.body);
    printer.format(template, &[name, body])
}

/// Prints the context, the store and the term, each from a new line.
impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let types: Vec<_> = self.context.entries().iter().map(|(at, it)| format!("{at} : {it}")).collect();
        write!(
            f,
            "context: [{}]\nstore: {}\n{} term: {}",
            types.join(", "),
            self.store,
            self.layer,
            self.term
        )
    }
}
