//! The layout that the languages share.

use super::{Language, OwnValue, Phrase, Scope, Value, ValueForm, Variable};
use crate::notation::Precedence::{self, Applied, Atom, Open};
use crate::notation::{Doc, Printer};
use crate::term::{Location, Operator, Shared};

/// A layout, and where it can stand.
pub type Layout<'a> = (Doc<'a>, Precedence);

/// The layout that sets one calculus apart.
pub trait PrintForms: Sized {
    fn function<'a>(function: &Self::Function, printer: &mut Printer<'a, Phrase<Self>>) -> Layout<'a>
    where
        Self: Language;

    fn expr<'a>(expr: &Shared<Self::Expr>, printer: &mut Printer<'a, Phrase<Self>>) -> Layout<'a>
    where
        Self: Language;

    fn trace<'a>(trace: &Shared<Self::Trace>, printer: &mut Printer<'a, Phrase<Self>>) -> Doc<'a>
    where
        Self: Language;
}

impl<'a, L: Language> Printer<'a, Phrase<L>> {
    pub(super) fn value(&mut self, value: &Value<L>) -> Layout<'a> {
        match value.form() {
            ValueForm::Unit => (self.text("()"), Atom),
            ValueForm::Int(n) => (self.text(n), if n.is_negative() { Applied } else { Atom }),
            ValueForm::Var(Variable::Bound(index)) => (self.name(self.variable(*index)), Atom),
            ValueForm::Var(Variable::Free(name)) => (self.name(*name), Atom),
            ValueForm::Loc(location) => (self.text(location), Atom),
            ValueForm::Pair(first, second) => (self.two("(«{},~{}»)", first, second), Atom),
            ValueForm::Inl(inside) => (self.prefixed("inl {}", inside), Applied),
            ValueForm::Inr(inside) => (self.prefixed("inr {}", inside), Applied),
            ValueForm::Fun(function) => L::function(function, self),
            ValueForm::Own(own) => own.layout(self),
        }
    }

    pub(super) fn entries<'v>(
        &mut self,
        entries: impl IntoIterator<Item = (Location, &'v Value<L>)>,
    ) -> Doc<'a> {
        self.commas(entries, |printer, (location, value)| {
            printer.two("{} -> {}", &location, &L::contents(value))
        })
    }

    /// A keyword and its one operand.
    pub(crate) fn prefixed(
        &mut self,
        template: &'static str,
        operand: &(impl Clone + Into<Phrase<L>>),
    ) -> Doc<'a> {
        let operand = self.part(operand, Atom);
        self.format(template, &[operand])
    }

    /// Two parts that punctuation or keywords delimit.
    pub(crate) fn two(
        &mut self,
        template: &'static str,
        first: &(impl Clone + Into<Phrase<L>>),
        second: &(impl Clone + Into<Phrase<L>>),
    ) -> Doc<'a> {
        let parts = [self.part(first, Open), self.part(second, Open)];
        self.format(template, &parts)
    }

    pub(crate) fn binary(&mut self, operator: Operator, left: &Value<L>, right: &Value<L>) -> Doc<'a> {
        let parts = [self.part(left, Atom), self.text(operator), self.part(right, Atom)];
        self.format("{} {} {}", &parts)
    }

    pub(crate) fn let_in<E: Clone + Into<Phrase<L>>>(&mut self, first: &E, scope: &Scope<E>) -> Doc<'a> {
        let first = self.part(first, Open);
        let ([name], body) = self.under(scope.names, &scope.body);
        self.format("{} in~{}", &[self.format("let {} =«~{}»", &[name, first]), body])
    }

    pub(crate) fn let_star<E: Clone + Into<Phrase<L>>>(
        &mut self,
        pair: &Value<L>,
        scope: &Scope<E, 2>,
    ) -> Doc<'a> {
        let pair = self.part(pair, Open);
        let ([first, second], body) = self.under(scope.names, &scope.body);
        self.format("let ({}, {}) = {} in~{}", &[first, second, pair, body])
    }

    pub(crate) fn read<E: Clone + Into<Phrase<L>>>(
        &mut self,
        source: &Value<L>,
        scope: &Scope<E>,
    ) -> Doc<'a> {
        let source = self.part(source, Applied);
        let ([name], body) = self.under(scope.names, &scope.body);
        self.format("read {} as {} in«~{}»", &[source, name, body])
    }

    pub(crate) fn case<E: Clone + Into<Phrase<L>>>(
        &mut self,
        sum: &Value<L>,
        branches: [&Scope<E>; 2],
    ) -> Doc<'a> {
        let sum = self.part(sum, Applied);
        let [left, right] = branches.map(|scope| {
            let ([name], body) = self.under(scope.names, &scope.body);
            self.format("{} =>«~{}»", &[name, body])
        });
        self.format("case {} of«~inl {}~| inr {}»~end", &[sum, left, right])
    }

    pub(crate) fn recorded_read<E: Clone + Into<Phrase<L>>>(
        &mut self,
        location: Location,
        recorded: &Value<L>,
        scope: &Scope<E>,
        rest: &(impl Clone + Into<Phrase<L>>),
    ) -> Doc<'a> {
        let recorded = self.part(recorded, Applied);
        let ([name], body) = self.under(scope.names, &scope.body);
        let head = self.format("{} -> {} = {}.~{}", &[self.text(location), name, recorded, body]);
        let rest = self.part(rest, Open);
        self.format("read(«{},~{}»)", &[head, rest])
    }
}
