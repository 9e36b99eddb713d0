//! Programs, and the walks over them that the analyses share.

use super::{Binding, Command, Configuration, Environment, Expr, ExprForm, Function, Stack, Store};
use crate::term::{Name, meter};
use rustc_hash::{FxHashMap, FxHashSet};

/// An expression, with the environment that closes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    /// `ρ`
    pub environment: Environment,
    /// `e`
    pub expr: Expr,
}

impl Program {
    /// `σ, [], ρ, e`
    pub fn start(&self, store: Store) -> Configuration {
        let (environment, command) = (self.environment.clone(), Command::Expr(self.expr.clone()));
        Configuration { store, stack: Stack::new(), environment, command }
    }

    /// The functions of the environment.
    pub(super) fn given_functions(&self) -> impl Iterator<Item = (Name, &Function)> {
        self.environment.entries().into_iter().filter_map(|(name, binding)| match binding {
            Binding::Function(function) => Some((name, function)),
            Binding::Word(_) => None,
        })
    }

    /// Every expression in the program, in the order in which it is written.
    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let roots = self.given_functions().map(|(_, function)| &function.form().body).chain([&self.expr]);
        roots.flat_map(|root| root.walk(Extent::Written))
    }

    pub(super) fn functions(&self) -> Functions<'_> {
        let defined = self.expressions().filter_map(|expr| match expr.form() {
            ExprForm::LetFun(function, _) => Some((function.form().name, function)),
            _ => None,
        });
        let all: Vec<_> = self.given_functions().chain(defined).collect();
        Functions { by_name: all.iter().rev().copied().collect(), in_order: all }
    }
}

/// How far a walk goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// Through what returns where the whole does: not into the bodies of pushes or of functions.
    Tail,
    /// Also into the bodies of pushes.
    Run,
    /// Also into the bodies of functions.
    Written,
}

impl Expr {
    pub(super) fn walk(&self, extent: Extent) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            meter::spend(1);
            if extent != Extent::Tail || !matches!(expr.form(), ExprForm::Push(..)) {
                pending.extend(expr.successors().rev());
            }
            if let (ExprForm::LetFun(function, _), Extent::Written) = (expr.form(), extent) {
                pending.push(&function.form().body);
            }
            Some(expr)
        })
    }

    pub(super) fn callees(&self, extent: Extent) -> impl Iterator<Item = Name> {
        self.walk(extent).filter_map(Expr::callee)
    }
}

/// A program's functions. Where names are distinct, a name means one of them wherever it is used.
pub(super) struct Functions<'p> {
    pub(super) in_order: Vec<(Name, &'p Function)>,
    by_name: FxHashMap<Name, &'p Function>,
}

impl<'p> Functions<'p> {
    pub(super) fn get(&self, name: Name) -> Option<&'p Function> {
        self.by_name.get(&name).copied()
    }

    /// For each function, those whose bodies call or push it within `extent`.
    pub(super) fn callers(&self, extent: Extent) -> FxHashMap<Name, Vec<Name>> {
        let mut callers = FxHashMap::<Name, Vec<Name>>::default();
        for &(caller, function) in &self.in_order {
            function
                .form()
                .body
                .callees(extent)
                .for_each(|callee| callers.entry(callee).or_default().push(caller));
        }
        callers
    }

    /// These functions, and all that running them can enter.
    pub(super) fn entered_from(&self, roots: impl IntoIterator<Item = Name>) -> FxHashSet<Name> {
        closure(roots, |name| {
            self.get(name).into_iter().flat_map(|function| function.form().body.callees(Extent::Run))
        })
    }
}

/// The least set that has `roots` and is closed under `next`.
pub(super) fn closure<I: IntoIterator<Item = Name>>(
    roots: impl IntoIterator<Item = Name>,
    next: impl Fn(Name) -> I,
) -> FxHashSet<Name> {
    let (mut pending, mut found): (Vec<_>, _) = (roots.into_iter().collect(), FxHashSet::default());
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            pending.extend(next(name));
        }
    }
    found
}
