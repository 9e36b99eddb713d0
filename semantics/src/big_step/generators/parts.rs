//! Rewriting the immediate parts of an expression or a value, whatever its form.

use crate::big_step::{Language, Phrase, Scope, Value, ValueForm};
use crate::term::{Location, Shared, Summarize, deep};

/// Gives what takes the place of a part, which stands under this many of its parent's binders.
pub struct Rewrite<'f, L: Language>(&'f mut dyn FnMut(Phrase<L>, u32) -> Phrase<L>);

/// How to rebuild each form of a calculus around other parts.
pub trait Parts: Language {
    /// `expr` with each part rewritten, from left to right.
    fn map_expr(expr: &Shared<Self::Expr>, rewrite: &mut Rewrite<Self>) -> Shared<Self::Expr>;

    fn map_function(function: &Self::Function, rewrite: &mut Rewrite<Self>) -> Self::Function;

    fn map_own(own: &Self::OwnValue, _rewrite: &mut Rewrite<Self>) -> Self::OwnValue {
        own.clone()
    }

    /// `expr`, and anything small around it that changes its mode.
    fn in_any_mode(expr: Shared<Self::Expr>) -> Vec<Shared<Self::Expr>>;
}

impl<L: Language> Rewrite<'_, L> {
    pub(crate) fn value(&mut self, value: &Value<L>) -> Value<L> {
        let Phrase::Value(rewritten) = self.0(Phrase::Value(value.clone()), 0) else { return value.clone() };
        rewritten
    }

    pub(crate) fn expr(&mut self, expr: &Shared<L::Expr>) -> Shared<L::Expr> {
        self.scope(&Scope { names: [], body: expr.clone() }).body
    }

    pub(crate) fn scope<const N: usize>(
        &mut self,
        scope: &Scope<Shared<L::Expr>, N>,
    ) -> Scope<Shared<L::Expr>, N> {
        let Phrase::Expr(body) = self.0(Phrase::Expr(scope.body.clone()), N as u32) else {
            return scope.clone();
        };
        Scope { names: scope.names, body }
    }
}

/// An expression or a value with each immediate part rewritten. A part must keep its sort.
pub(crate) fn map_parts<L: Parts>(
    phrase: &Phrase<L>,
    mut rewrite: impl FnMut(Phrase<L>, u32) -> Phrase<L>,
) -> Phrase<L> {
    let rewrite = &mut Rewrite(&mut rewrite);
    match phrase {
        Phrase::Expr(expr) => Phrase::Expr(L::map_expr(expr, rewrite)),
        Phrase::Value(value) => Phrase::Value(match value.form() {
            ValueForm::Pair(first, second) => Value::pair(rewrite.value(first), rewrite.value(second)),
            ValueForm::Inl(inside) => Value::inl(rewrite.value(inside)),
            ValueForm::Inr(inside) => Value::inr(rewrite.value(inside)),
            ValueForm::Fun(function) => Value::fun(L::map_function(function, rewrite)),
            ValueForm::Own(own) => Value::new(ValueForm::Own(L::map_own(own, rewrite))),
            _ => value.clone(),
        }),
        _ => phrase.clone(),
    }
}

/// An expression or a value with a closed value for each of its locations.
pub(crate) fn map_locations<L: Parts>(
    phrase: &Phrase<L>,
    replace: &mut dyn FnMut(Location) -> Value<L>,
) -> Phrase<L> {
    match (phrase, phrase.as_location()) {
        (Phrase::Value(_), Some(location)) => Phrase::Value(replace(location)),
        _ if !phrase.summary().has_location() => phrase.clone(),
        _ => deep(|| map_parts(phrase, |part, _| map_locations(&part, replace))),
    }
}
