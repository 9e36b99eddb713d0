//! The well-formedness conditions of section 3.1: distinct names, and one arity.

use super::program::{Extent, Functions};
use super::{Atom, Binding, Expr, ExprForm, Function, Phrase, Program};
use crate::report::count;
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use thiserror::Error;

/// A way in which a program is not well-formed. Each phrase is a part of the program.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A name is bound in two places.
    #[error("`{name}` is bound twice")]
    Duplicate {
        /// The name.
        name: Name,
        /// The first binder.
        first: Phrase,
        /// The second.
        second: Phrase,
    },
    /// An operand is no variable of the program.
    #[error("the program has no variable `{0}`")]
    NoVariable(Name, Expr),
    /// What is called or pushed is no function of the program.
    #[error("the program has no function `{0}`")]
    NoFunction(Name, Expr),
    /// The environment holds a function under another name than its own.
    #[error("the environment binds `{0}` to a function called `{own}`", own = .1.form().name)]
    Misnamed(Name, Function),
    /// A call, or the body of a push, gives a function another number of words than it takes.
    #[error(
        "`{}` has {}, but is given {}",
        function.form().name, count(function.form().parameters.len(), "parameter"), count(*given, "word")
    )]
    Arguments {
        /// The function.
        function: Function,
        /// How many words it gets.
        given: usize,
        /// The call, or a `pop` that returns to it.
        from: Expr,
    },
    /// One computation can end in either of two `pop`s, which differ in length.
    #[error("one computation can return {} or {}", count(length(.0), "word"), length(.1))]
    Arity(Expr, Expr),
}

pub(super) fn length(pop: &Expr) -> usize {
    pop.operands().len()
}

impl Program {
    /// What keeps the program from being well-formed. The machines run it all the same.
    pub fn flaws(&self) -> Vec<Flaw> {
        let functions = self.functions();
        let mut flaws = self.name_flaws(&functions);
        // Until names are distinct, nothing says which function a call means.
        let is_ambiguous =
            |flaw: &Flaw| matches!(flaw, Flaw::Duplicate { name, .. } if functions.get(*name).is_some());
        if !flaws.iter().any(is_ambiguous) {
            flaws.extend(self.arity_flaws(&functions));
        }
        flaws
    }

    /// How many words the program returns, if it is well-formed; 0 if it never returns.
    pub fn arity(&self) -> usize {
        Arities::of(&self.functions()).get(&self.expr)
    }

    /// Every binder with its name, and whether it binds a variable.
    pub(super) fn binders(&self) -> Vec<(Name, Phrase, bool)> {
        let of_function = |name, function: &Function| {
            let parameters = function.form().parameters.iter().map(|&parameter| (parameter, true));
            let names = [(name, false)].into_iter().chain(parameters);
            names.map(|(name, is_variable)| (name, function.clone().into(), is_variable)).collect::<Vec<_>>()
        };
        let given = self.environment.entries().into_iter().flat_map(|(name, binding)| match binding {
            Binding::Word(_) => vec![(name, self.environment.clone().into(), true)],
            Binding::Function(function) => of_function(name, function),
        });
        let written = self.expressions().flat_map(|expr| match expr.form() {
            ExprForm::LetFun(function, _) => of_function(function.form().name, function),
            _ => expr.binder().map(|name| (name, expr.clone().into(), true)).into_iter().collect(),
        });
        given.chain(written).filter(|(name, ..)| *name != Name::BLANK).collect()
    }

    fn name_flaws(&self, functions: &Functions) -> Vec<Flaw> {
        let misnamed = self.given_functions().filter(|(name, function)| *name != function.form().name);
        let mut flaws: Vec<_> =
            misnamed.map(|(name, function)| Flaw::Misnamed(name, function.clone())).collect();
        // Each name is reported once: its first binder goes when that has happened.
        let mut bound = FxHashMap::<Name, (Option<Phrase>, bool)>::default();
        for (name, second, is_variable) in self.binders() {
            match bound.entry(name) {
                Entry::Vacant(entry) => drop(entry.insert((Some(second), is_variable))),
                Entry::Occupied(mut entry) => {
                    entry.get_mut().1 |= is_variable;
                    flaws.extend(entry.get_mut().0.take().map(|first| Flaw::Duplicate {
                        name,
                        first,
                        second,
                    }));
                }
            }
        }
        let mut missing = rustc_hash::FxHashSet::default();
        for expr in self.expressions() {
            for name in expr.operands().into_iter().filter_map(Atom::variable) {
                if !bound.get(&name).is_some_and(|(_, is_variable)| *is_variable) && missing.insert(name) {
                    flaws.push(Flaw::NoVariable(name, expr.clone()));
                }
            }
            if let Some(name) =
                expr.callee().filter(|&name| functions.get(name).is_none() && missing.insert(name))
            {
                flaws.push(Flaw::NoFunction(name, expr.clone()));
            }
        }
        flaws
    }

    fn arity_flaws(&self, functions: &Functions) -> Vec<Flaw> {
        let arities = Arities::of(functions);
        let mixed = |body: &Expr| {
            let mut pops = arities.pops(body);
            let first = pops.next()?;
            Some(Flaw::Arity(first.clone(), pops.find(|pop| length(pop) != length(first))?.clone()))
        };
        let bodies = functions.in_order.iter().map(|(_, function)| &function.form().body);
        let mut flaws: Vec<_> = bodies.chain([&self.expr]).filter_map(mixed).collect();
        for expr in self.expressions() {
            let Some(function) = expr.callee().and_then(|name| functions.get(name)) else { continue };
            let is_wrong = |giver: &&Expr| length(giver) != function.form().parameters.len();
            let giver = match expr.form() {
                ExprForm::Push(_, body) => arities.pops(body).find(is_wrong),
                _ => Some(expr).filter(is_wrong),
            };
            flaws.extend(giver.map(|from| Flaw::Arguments {
                function: function.clone(),
                given: length(from),
                from: from.clone(),
            }));
        }
        flaws.dedup();
        flaws
    }
}

/// For each function that can return, a `pop` that it can end in.
pub(super) struct Arities<'p>(FxHashMap<Name, &'p Expr>);

impl<'p> Arities<'p> {
    pub(super) fn of(functions: &Functions<'p>) -> Self {
        let own_pop = |&(name, function): &(Name, &'p Function)| {
            Some((
                name,
                function
                    .form()
                    .body
                    .walk(Extent::Tail)
                    .find(|expr| matches!(expr.form(), ExprForm::Pop(_)))?,
            ))
        };
        let mut pending: std::collections::VecDeque<_> =
            functions.in_order.iter().filter_map(own_pop).collect();
        let (callers, mut pops) = (functions.callers(Extent::Tail), FxHashMap::default());
        while let Some((name, pop)) = pending.pop_front() {
            if let Entry::Vacant(entry) = pops.entry(name) {
                entry.insert(pop);
                pending.extend(callers.get(&name).into_iter().flatten().map(|&caller| (caller, pop)));
            }
        }
        Arities(pops)
    }

    /// A `pop` for each way in which `expr` can end.
    fn pops<'e>(&'e self, expr: &'e Expr) -> impl Iterator<Item = &'e Expr> {
        expr.walk(Extent::Tail).filter_map(|last| match last.form() {
            ExprForm::Pop(_) => Some(last),
            _ => self.0.get(&last.callee()?).copied(),
        })
    }

    /// How many words `expr` returns; 0 if it never does.
    pub(super) fn get(&self, expr: &Expr) -> usize {
        self.pops(expr).next().map_or(0, length)
    }
}
