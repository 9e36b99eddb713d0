//! The layout of SAIL's own forms.

use super::{Expr, ExprForm, Function, Phrase, Sail, Trace, TraceForm};
use crate::big_step::{Layout, PrintForms};
use crate::notation::Precedence::{Applied, Atom, Open};
use crate::notation::{Doc, Printer};

impl PrintForms for Sail {
    fn function<'a>(function: &Function, printer: &mut Printer<'a, Phrase>) -> Layout<'a> {
        let ([name], body) = printer.under(function.names, &function.body);
        (printer.format("fn {} =>«~{}»", &[name, body]), Open)
    }

    fn expr<'a>(expr: &Expr, printer: &mut Printer<'a, Phrase>) -> Layout<'a> {
        let doc = match expr.form() {
            ExprForm::Value(value) => printer.part(value, Open),
            ExprForm::Prim(operator, left, right) => printer.binary(*operator, left, right),
            ExprForm::Apply(function, argument) => {
                let parts = [printer.part(function, Atom), printer.part(argument, Atom)];
                printer.format("{}«~{}»", &parts)
            }
            ExprForm::Mod(contents) => printer.prefixed("mod {}", contents),
            ExprForm::Read(source, body) => printer.read(source, body),
            ExprForm::Write(target, contents) => {
                let parts = [printer.part(target, Atom), printer.part(contents, Applied)];
                printer.format("write {} <-«~{}»", &parts)
            }
            ExprForm::Memo(body) => printer.prefixed("memo {}", body),
            ExprForm::Let(first, body) => printer.let_in(first, body),
            ExprForm::Fst(pair) => printer.prefixed("fst {}", pair),
            ExprForm::Snd(pair) => printer.prefixed("snd {}", pair),
            ExprForm::Case(sum, left, right) => printer.case(sum, [left, right]),
        };
        (doc, Open)
    }

    fn trace<'a>(trace: &Trace, printer: &mut Printer<'a, Phrase>) -> Doc<'a> {
        match trace.form() {
            TraceForm::Empty => printer.text("eps"),
            TraceForm::Let(first, second) => printer.two("let(«{},~{}»)", first, second),
            TraceForm::Mod(location, contents) => printer.two("mod({} <-«~{}»)", location, contents),
            TraceForm::Write(location, contents) => printer.two("write({} <-«~{}»)", location, contents),
            TraceForm::Read(location, recorded, body, rest) => {
                printer.recorded_read(*location, recorded, body, rest)
            }
        }
    }
}
