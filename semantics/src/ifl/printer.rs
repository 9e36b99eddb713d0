//! The layout of IFL's own forms.

use super::{Event, Expr, ExprForm as E, Function, Ifl, OwnPhrase, OwnValue, Phrase, Trace, TraceForm as T};
use crate::big_step::{self, Layout, PrintForms};
use crate::notation::Precedence::{Applied, Atom, Open};
use crate::notation::{self, Doc};
use crate::term::{Children, Sort, Summarize};
use std::mem::discriminant;

type Printer<'a> = notation::Printer<'a, Phrase>;

impl PrintForms for Ifl {
    fn function<'a>(function: &Function, printer: &mut Printer<'a>) -> Layout<'a> {
        (named(function.body.mode().choose("s_fun", "c_fun"), function, printer), Open)
    }

    fn expr<'a>(expr: &Expr, printer: &mut Printer<'a>) -> Layout<'a> {
        let doc = match expr.form() {
            E::Value(value) => printer.part(value, Open),
            E::Prim(operator, left, right) => printer.binary(*operator, left, right),
            E::Unfold(folded) => printer.prefixed("unfold {}", folded),
            E::NewMemoFun(function) => named(memo_keyword(function), function, printer),
            E::Apply(mode, f, x) => printer.two(mode.choose("s_app(«{},~{}»)", "c_app(«{},~{}»)"), f, x),
            E::MemoApply(mode, f, x) => {
                printer.two(mode.choose("ms_app(«{},~{}»)", "mc_app(«{},~{}»)"), f, x)
            }
            E::Mod(body) => printer.prefixed("mod {}", body),
            E::Write(contents) => tuple("write", [contents.clone().into()], printer),
            E::Read(source, body) => printer.read(source, body),
            E::Return(term) => tuple("return", [term.clone().into()], printer),
            E::Let(first, body) | E::MLet(first, body) => printer.let_in(first, body),
            E::LetStar(pair, body) | E::MLetStar(pair, body) => printer.let_star(pair, body),
            E::Case(sum, left, right) | E::MCase(sum, left, right) => printer.case(sum, [left, right]),
            E::LetBang(marked, scope) | E::LetQuestion(marked, scope) => {
                let mark = printer.text(if matches!(expr.form(), E::LetBang(..)) { "!" } else { "?" });
                let marked = printer.part(marked, Open);
                let ([name], body) = printer.under(scope.names, &scope.body);
                printer.format("let {}{} = {} in~{}", &[mark, name, marked, body])
            }
        };
        let has_twin = matches!(expr.form(), E::MLet(..) | E::MLetStar(..) | E::MCase(..));
        (if has_twin { printer.format("m{}", &[doc]) } else { doc }, Open)
    }

    fn trace<'a>(trace: &Trace, printer: &mut Printer<'a>) -> Doc<'a> {
        match trace.form() {
            T::Empty => printer.text("eps"),
            T::Write => printer.text("write"),
            T::Unknown(..) => printer.text("_"),
            T::Mod(location, body) => printer.two("mod({} <-«~{}»)", location, body),
            T::Let(first, second) => printer.two("let(«{},~{}»)", first, second),
            T::Memo(..) => tuple("memo", trace.form().to_children().into_iter().map(|it| it.phrase), printer),
            T::Read(location, scope, rest) => {
                let ([name], body) = printer.under_dot(scope.names, &scope.body);
                let head = printer.format("{} -> {}.~{}", &[printer.text(location), name, body]);
                let rest = printer.part(rest, Open);
                printer.format("read(«{},~{}»)", &[head, rest])
            }
        }
    }
}

impl big_step::OwnValue<Ifl> for OwnValue {
    fn layout<'a>(&self, printer: &mut Printer<'a>) -> Layout<'a> {
        match self {
            OwnValue::Fold(inside) => (printer.prefixed("fold {}", inside), Applied),
            OwnValue::Bang(inside) => (printer.prefixed("!{}", inside), Atom),
            OwnValue::Question(inside) => (printer.prefixed("?{}", inside), Atom),
            OwnValue::MemoFun(identifier, function) => {
                (named(&format!("{}[{identifier}]", memo_keyword(function)), function, printer), Open)
            }
            OwnValue::Copy(number) => (printer.text(format!("copy({number})")), Atom),
        }
    }
}

impl big_step::OwnPhrase<Ifl> for OwnPhrase {
    fn sort(&self) -> Sort {
        self.own_sort()
    }

    fn is_alike(&self, other: &Self) -> bool {
        match (self, other) {
            (OwnPhrase::Branch(a), OwnPhrase::Branch(b)) => {
                a.iter().map(discriminant).eq(b.iter().map(discriminant))
            }
            (OwnPhrase::Copies(a), OwnPhrase::Copies(b)) => a.len() == b.len(),
            _ => self.own_sort() == other.own_sort(),
        }
    }

    fn address(&self) -> Option<usize> {
        match self {
            OwnPhrase::Branch(branch) => branch.address(),
            OwnPhrase::Copies(copies) => copies.address(),
            OwnPhrase::Identifier(_) | OwnPhrase::State(_) | OwnPhrase::Memory(_) => None,
        }
    }

    fn layout<'a>(&self, printer: &mut Printer<'a>) -> Layout<'a> {
        let items = match self {
            _ if self.summary().is_unknown() => return (printer.text("_"), Atom),
            OwnPhrase::Identifier(identifier) => return (printer.text(identifier.0), Atom),
            OwnPhrase::State(_) | OwnPhrase::Memory(_) => {
                return (tuple("", self.to_children().into_iter().map(|it| it.phrase), printer), Atom);
            }
            OwnPhrase::Copies(copies) => printer.commas(copies.iter(), |printer, copy| printer.text(copy)),
            OwnPhrase::Branch(branch) => {
                printer.commas(branch.oldest_first(), |printer, event| match event {
                    Event::Bang(value) => printer.prefixed("!{}", value),
                    Event::Question(location) => printer.text(format!("?{location}")),
                    Event::Inl => printer.text("inl"),
                    Event::Inr => printer.text("inr"),
                })
            }
        };
        (printer.format("[«{}»]", &[items]), Atom)
    }
}

fn memo_keyword(function: &Function) -> &'static str {
    function.body.mode().choose("ms_fun", "mc_fun")
}

fn named<'a>(keyword: &str, function: &Function, printer: &mut Printer<'a>) -> Doc<'a> {
    let ([name, parameter], body) = printer.under(function.names, &function.body);
    printer.format("{} {}({}) is«~{}»", &[printer.text(keyword), name, parameter, body])
}

/// `keyword(part, …)`
fn tuple<'a>(keyword: &str, parts: impl IntoIterator<Item = Phrase>, printer: &mut Printer<'a>) -> Doc<'a> {
    let parts = parts.into_iter().map(|part| printer.part(&part, Open)).collect();
    printer.format("{}(«{}»)", &[printer.text(keyword), printer.joined(parts)])
}
