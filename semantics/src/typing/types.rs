//! Types, as `Common/Types.v` has them. Each calculus's rules use their own part.

use crate::big_step::Scope;
use crate::term::{Form, Operator, Shared, Summarize, Summary, deep};
use std::fmt;

/// Adapton's layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    /// May only read the store.
    Inner,
    /// May also allocate and write.
    Outer,
}

impl fmt::Display for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Layer::Inner { "inner" } else { "outer" })
    }
}

/// The kinds of function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrow {
    /// Adapton's `->`
    Plain,
    /// IFL's `-s->`
    Stable,
    /// IFL's `-c->`
    Changeable,
    /// IFL's `-ms->`
    MemoStable,
    /// IFL's `-mc->`
    MemoChangeable,
}

/// A type.
pub type Type = Shared<TypeForm>;

/// The forms of types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeForm {
    /// `1`
    Unit,
    /// `int`
    Int,
    /// `A + B`
    Sum(Type, Type),
    /// `A * B`
    Product(Type, Type),
    /// `A -> B` and its kin.
    Arrow(Arrow, Type, Type),
    /// `mu t. A`, an extension.
    Mu(Scope<Type>),
    /// `t`, as a de Bruijn index.
    Var(u32),
    /// Adapton's `U C`
    Thunk(Type),
    /// Adapton's `M C`
    Ref(Type),
    /// Adapton's `F_inner A` and `F_outer A`
    Producer(Layer, Type),
    /// IFL's `τ mod`
    Mod(Type),
    /// IFL's `!τ`
    Bang(Type),
    /// IFL's `?τ`
    Question(Type),
    /// A blank that is not filled yet.
    #[doc(hidden)]
    Unknown,
}

impl TypeForm {
    /// The immediate parts, from left to right.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Type> {
        use TypeForm::*;
        let parts = match self {
            Unit | Int | Var(_) | Unknown => [None, None],
            Sum(a, b) | Product(a, b) | Arrow(_, a, b) => [Some(a), Some(b)],
            Mu(Scope { body: a, .. }) | Thunk(a) | Ref(a) | Producer(_, a) => [Some(a), None],
            Mod(a) | Bang(a) | Question(a) => [Some(a), None],
        };
        parts.into_iter().flatten()
    }

    fn map(&self, mut f: impl FnMut(&Type) -> Type) -> TypeForm {
        use TypeForm::*;
        match self {
            Unit | Int | Var(_) | Unknown => self.clone(),
            Sum(a, b) => Sum(f(a), f(b)),
            Product(a, b) => Product(f(a), f(b)),
            Arrow(kind, a, b) => Arrow(*kind, f(a), f(b)),
            Mu(scope) => Mu(Scope { names: scope.names, body: f(&scope.body) }),
            Thunk(a) => Thunk(f(a)),
            Ref(a) => Ref(f(a)),
            Producer(layer, a) => Producer(*layer, f(a)),
            Mod(a) => Mod(f(a)),
            Bang(a) => Bang(f(a)),
            Question(a) => Question(f(a)),
        }
    }
}

impl Type {
    /// What `operator` gives: a comparison has `inl ()` or `inr ()`.
    pub(crate) fn result_of(operator: Operator) -> Type {
        match operator.is_comparison() {
            true => TypeForm::Sum(TypeForm::Unit.into(), TypeForm::Unit.into()).into(),
            false => TypeForm::Int.into(),
        }
    }

    /// What a value of this type holds inside its `fold`: `A[mu t. A / t]`. `None` unless this is a `mu`.
    pub fn unrolled(&self) -> Option<Type> {
        let TypeForm::Mu(scope) = self.form() else { return None };
        Some(scope.body.with_variable(0, self))
    }

    /// Only closed parts are ever shared, and those are not entered.
    fn with_variable(&self, index: u32, closed: &Type) -> Type {
        match self.form() {
            _ if !self.summary().may_mention(index) => self.clone(),
            TypeForm::Var(own) if *own == index => closed.clone(),
            form => {
                let inside = index + u32::from(matches!(form, TypeForm::Mu(_)));
                deep(|| form.map(|part| part.with_variable(inside, closed)).into())
            }
        }
    }
}

impl Summarize for TypeForm {
    fn summary(&self) -> Summary {
        match self {
            TypeForm::Unknown => Summary::UNKNOWN,
            TypeForm::Var(index) => Summary::index(*index),
            TypeForm::Mu(scope) => scope.summary(),
            _ => self.parts().map(Type::summary).fold(Summary::NOTHING, Summary::and),
        }
    }
}

impl Form for TypeForm {
    type Cache = ();

    fn cache(&self) {}
}

/// Shows the constructors. A calculus's `Phrase` prints the notation.
impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| self.form().fmt(f))
    }
}
