//! Binders and substitution.
//!
//! Bound variables are de Bruijn indices. The rules substitute closed values only, so they never
//! shift an index, and they rebuild only the paths that lead to the variable.

use super::{Language, Phrase, Store, Value, ValueForm, Variable};
use crate::term::meter::{self, Budget};
use crate::term::{
    Child, Children, Form, Location, Name, Operator, Phrase as _, Shared, Summarize, Summary, deep,
};
use rustc_hash::FxHashMap;
use std::any::Any;
use std::hash::{Hash, Hasher};

/// A body under `N` binders. The last one has index 0. The names are for printing only.
#[derive(Clone, Debug)]
pub struct Scope<T, const N: usize = 1> {
    /// What the binders were called.
    pub names: [Name; N],
    /// The body.
    pub body: T,
}

impl<T, const N: usize> Scope<T, N> {
    /// `body` under binders with these names.
    pub fn new(names: [impl Into<Name>; N], body: T) -> Self {
        Scope { names: names.map(Into::into), body }
    }

    /// The body, with a value for each binder. The scope and the values must have no dangling index.
    pub fn with<L: Language>(&self, values: [&Value<L>; N]) -> T
    where
        T: Substitute<L>,
    {
        let replace = |variable, depth| match variable {
            Variable::Bound(index) => {
                values.iter().rev().nth((index - depth) as usize).map(|&value| value.clone())
            }
            Variable::Free(_) => None,
        };
        self.body.substitute(&mut Replacer::of_indices(&replace))
    }

    /// The body, with a free variable for each binder.
    pub(crate) fn open<L: Language>(&self, names: [Name; N]) -> T
    where
        T: Substitute<L>,
    {
        self.with(names.map(Value::free).each_ref())
    }

    /// Binds the free variables `names` of `body`.
    pub(crate) fn close<L: Language>(names: [Name; N], body: &T) -> Self
    where
        T: Substitute<L>,
    {
        let replace = |variable, depth| {
            let index = names.iter().rev().position(|&name| variable == Variable::Free(name))?;
            Some(Value::var(depth + index as u32))
        };
        Scope { names, body: body.substitute(&mut Replacer::of_names(&replace)) }
    }
}

impl<T: PartialEq, const N: usize> PartialEq for Scope<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.body == other.body
    }
}

impl<T: Eq, const N: usize> Eq for Scope<T, N> {}

impl<T: Hash, const N: usize> Hash for Scope<T, N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.body.hash(state);
    }
}

impl<T: Summarize, const N: usize> Summarize for Scope<T, N> {
    fn summary(&self) -> Summary {
        self.body.summary().under(N as u32)
    }
}

impl<P, T: Clone + Into<P>, const N: usize> Children<P> for Scope<T, N> {
    fn push_children(&self, children: &mut Vec<Child<P>>) {
        children.push(Child { phrase: self.body.clone().into(), binders: self.names.to_vec() });
    }
}

/// Given a variable and the number of binders passed on the way to it, what it becomes.
type Replace<'a, L> = &'a dyn Fn(Variable, u32) -> Option<Value<L>>;

type Fill<'a, L> = &'a dyn Fn(&<L as Language>::OwnValue) -> Option<Value<L>>;

/// One traversal that replaces variables.
pub struct Replacer<'a, L: Language> {
    replace: Replace<'a, L>,
    /// Whether to look for dangling indices.
    indices: bool,
    /// Whether to look for free names.
    names: bool,
    /// What a placeholder becomes, if those are looked for.
    placeholders: Option<Fill<'a, L>>,
    depth: u32,
    visited: u32,
    /// Results by address and depth, without which a term that shares its parts would be unfolded.
    done: FxHashMap<(usize, u32), Box<dyn Any>>,
    budget: Option<Budget>,
}

/// Most substitutions end before they have visited this many nodes, and never touch the table.
const VISITS_BEFORE_REMEMBERING: u32 = 256;

impl<'a, L: Language> Replacer<'a, L> {
    pub(crate) fn of_indices(replace: Replace<'a, L>) -> Self {
        let done = FxHashMap::default();
        Replacer {
            replace,
            indices: true,
            names: false,
            placeholders: None,
            depth: 0,
            visited: 0,
            done,
            budget: None,
        }
    }

    pub(crate) fn of_names(replace: Replace<'a, L>) -> Self {
        Replacer { indices: false, names: true, ..Replacer::of_indices(replace) }
    }

    pub(super) fn of_both(replace: Replace<'a, L>) -> Self {
        Replacer { names: true, ..Replacer::of_indices(replace) }
    }

    pub(crate) fn of_placeholders(fill: Fill<'a, L>) -> Self {
        Replacer { indices: false, placeholders: Some(fill), ..Replacer::of_indices(&|_, _| None) }
    }

    /// Starts under this many binders, whose variables stay as they are.
    pub(crate) fn sparing(self, depth: u32) -> Self {
        Replacer { depth, ..self }
    }

    /// Gives up once `budget` is spent. The caller must then discard the result.
    pub(crate) fn within(self, budget: Budget) -> Self {
        Replacer { budget: Some(budget), ..self }
    }

    fn affects(&self, summary: Summary) -> bool {
        self.indices && summary.open() > self.depth
            || self.names && summary.has_free_name()
            || self.placeholders.is_some() && summary.has_placeholder()
    }
}

/// A phrase, or a field of one, in which variables can be replaced.
pub trait Substitute<L: Language> {
    fn substitute(&self, replacer: &mut Replacer<'_, L>) -> Self;
}

/// A form that can be rebuilt around its fields' substitutions.
pub trait Rebuild<L: Language>: Form + Sized {
    fn rebuild(&self, replacer: &mut Replacer<'_, L>) -> Shared<Self>;
}

impl<L: Language, F: Rebuild<L>> Substitute<L> for Shared<F> {
    fn substitute(&self, replacer: &mut Replacer<'_, L>) -> Self {
        if !replacer.affects(self.summary()) {
            return self.clone();
        }
        if replacer.visited < VISITS_BEFORE_REMEMBERING {
            replacer.visited += 1;
            return deep(|| self.form().rebuild(replacer));
        }
        let key = (self.address(), replacer.depth);
        if let Some(result) = replacer.done.get(&key).and_then(|done| done.downcast_ref::<Self>()) {
            return result.clone();
        }
        if replacer.budget.is_some_and(Budget::is_spent) {
            return self.clone();
        }
        let result = meter::in_frame(|| self.form().rebuild(replacer));
        if self.has_other_owners() {
            replacer.done.insert(key, Box::new(result.clone()));
        }
        result
    }
}

impl<L: Language> Rebuild<L> for ValueForm<L> {
    fn rebuild(&self, replacer: &mut Replacer<'_, L>) -> Value<L> {
        match self {
            ValueForm::Var(variable) => {
                (replacer.replace)(*variable, replacer.depth).unwrap_or_else(|| Value::new(self.clone()))
            }
            ValueForm::Pair(first, second) => {
                Value::pair(first.substitute(replacer), second.substitute(replacer))
            }
            ValueForm::Inl(value) => Value::inl(value.substitute(replacer)),
            ValueForm::Inr(value) => Value::inr(value.substitute(replacer)),
            ValueForm::Fun(function) => Value::fun(function.substitute(replacer)),
            ValueForm::Own(own) => {
                let filled = replacer.placeholders.and_then(|fill| fill(own));
                filled.unwrap_or_else(|| Value::new(ValueForm::Own(own.substitute(replacer))))
            }
            ValueForm::Unit | ValueForm::Int(_) | ValueForm::Loc(_) => Value::new(self.clone()),
        }
    }
}

impl<L: Language, T: Substitute<L>, const N: usize> Substitute<L> for Scope<T, N> {
    fn substitute(&self, replacer: &mut Replacer<'_, L>) -> Self {
        replacer.depth += N as u32;
        let body = self.body.substitute(replacer);
        replacer.depth -= N as u32;
        Scope { names: self.names, body }
    }
}

impl<L: Language> Substitute<L> for Location {
    fn substitute(&self, _: &mut Replacer<'_, L>) -> Self {
        *self
    }
}

impl<L: Language> Substitute<L> for Operator {
    fn substitute(&self, _: &mut Replacer<'_, L>) -> Self {
        *self
    }
}

impl<L: Language> Substitute<L> for Phrase<L> {
    fn substitute(&self, replacer: &mut Replacer<'_, L>) -> Self {
        match self {
            Phrase::Value(value) => Phrase::Value(value.substitute(replacer)),
            Phrase::Expr(expr) => Phrase::Expr(expr.substitute(replacer)),
            Phrase::Trace(trace) => Phrase::Trace(trace.substitute(replacer)),
            Phrase::Store(store) => {
                let entries = store.unordered().map(|(l, value)| (l, value.substitute(replacer)));
                Phrase::Store(entries.collect::<Store<L>>())
            }
            _ => self.clone(),
        }
    }
}

impl<L: Language> Phrase<L> {
    /// This phrase in an environment: `lookup` gives the closed value for each de Bruijn index that dangles.
    #[must_use]
    pub fn instantiate(&self, lookup: impl Fn(u32) -> Option<Value<L>>) -> Self {
        let replace = |variable, depth| match variable {
            Variable::Bound(index) => lookup(index - depth),
            Variable::Free(_) => None,
        };
        self.substitute(&mut Replacer::of_indices(&replace))
    }
}

/// The variables that nothing binds in `phrase`, each once, from left to right.
pub(crate) fn free_names<L: Language>(phrase: &Phrase<L>) -> Vec<Name> {
    phrase.leaves(Summary::has_free_name, |leaf| match leaf.as_value()?.form() {
        ValueForm::Var(Variable::Free(name)) => Some(*name),
        _ => None,
    })
}

/// [`crate::term::syntax`], with substitution too. A normalizing function gets each rebuilt node.
macro_rules! substitutable_syntax {
    (
        $(#[$doc:meta])*
        pub enum $form:ident in $language:ty {
            $($(#[$variant_doc:meta])* $variant:ident $(($($field:ident: $type:ty),+))? = $constructor:ident,)+
        }
        $(normalized by $normalize:path)?
    ) => {
        $crate::term::syntax! {
            $(#[$doc])*
            pub enum $form in $crate::big_step::Phrase<$language> {
                $($(#[$variant_doc])* $variant $(($($field: $type),+))? = $constructor,)+
            }
        }

        impl $crate::big_step::Rebuild<$language> for $form {
            fn rebuild(
                &self,
                replacer: &mut $crate::big_step::Replacer<'_, $language>,
            ) -> $crate::term::Shared<Self> {
                let rebuilt = $crate::term::Shared::new(match self {
                    $($form::$variant $(($($field),+))? => $form::$variant
                        $(($($crate::big_step::Substitute::substitute($field, replacer)),+))?,)+
                });
                $(let rebuilt = $normalize(rebuilt);)?
                rebuilt
            }
        }
    };
}

pub(crate) use substitutable_syntax;
