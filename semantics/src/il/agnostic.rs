//! A conservative analysis of store agnosticism (section 4.1).
//!
//! It works out, for each expression, where each word that it returns comes from. Variables are
//! looked up when they are used, so "the variable `x`" means its value where the expression starts.

use super::program::Extent;
use super::syntax::Names;
use super::{Atom, Expr, ExprForm as E, Flaw, Instruction, Program};
use crate::term::{Name, deep, meter};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Where a returned word comes from, from the most precise answer to the least.
#[derive(Clone, PartialEq)]
enum Origin {
    /// It is this operand, on every path.
    Exactly(Atom),
    /// These variables determine it.
    Computed(Names),
    /// It may depend on the store, or on a choice of location.
    Store,
}

/// One origin for each returned word, or `None` for an expression that never returns.
type Returns = Option<Vec<Origin>>;

impl Origin {
    /// A word that `origins` determine together.
    fn computed(origins: impl IntoIterator<Item = Origin>) -> Origin {
        let add = |names: Names, origin| match origin {
            Origin::Exactly(Atom::Int(_)) => Some(names),
            Origin::Exactly(Atom::Var(name)) => Some(names.with(name, ())),
            Origin::Computed(others) => Some(names.union(&others)),
            Origin::Store => None,
        };
        origins.into_iter().try_fold(Names::new(), add).map_or(Origin::Store, Origin::Computed)
    }

    /// The origin as seen from before these variables were bound.
    fn before(self, bindings: &[(Name, Origin)]) -> Origin {
        meter::spend(bindings.len() as u64);
        match self {
            Origin::Exactly(Atom::Var(name)) => {
                bindings.iter().rfind(|(bound, _)| *bound == name).map_or(self, |(_, origin)| origin.clone())
            }
            Origin::Computed(names) => {
                let used: Vec<_> = bindings.iter().filter(|(bound, _)| names.contains(*bound)).collect();
                let others = used.iter().fold(names, |names, (bound, _)| names.without(*bound));
                Origin::computed(
                    used.into_iter().map(|(_, origin)| origin.clone()).chain([Origin::Computed(others)]),
                )
            }
            _ => self,
        }
    }
}

fn exactly(atom: &Atom) -> Origin {
    Origin::Exactly(atom.clone())
}

fn before(returns: Returns, bindings: &[(Name, Origin)]) -> Returns {
    Some(returns?.into_iter().map(|origin| origin.before(bindings)).collect())
}

struct Analysis<'p> {
    /// Each function's parameters, and what is known so far of what its body returns.
    functions: FxHashMap<Name, (&'p [Name], Returns)>,
    /// The addresses of the updates that may return a word that depends on the store.
    suspects: FxHashSet<usize>,
}

impl Analysis<'_> {
    fn returns(&mut self, expr: &Expr) -> Returns {
        meter::spend(1);
        deep(|| match expr.form() {
            E::Pop(results) => Some(results.iter().map(exactly).collect()),
            E::LetFun(_, rest) | E::Memo(rest) => self.returns(rest),
            E::Prim(name, _, left, right, rest) => {
                before(self.returns(rest), &[(*name, Origin::computed([exactly(left), exactly(right)]))])
            }
            E::Store(name, Instruction::Write(..), rest) => {
                before(self.returns(rest), &[(*name, exactly(&0.into()))])
            }
            E::Store(name, _, rest) => before(self.returns(rest), &[(*name, Origin::Store)]),
            E::If(test, then, otherwise) => match (self.returns(then), self.returns(otherwise)) {
                (Some(then), Some(otherwise)) => {
                    let either = |(a, b)| match (a, b) {
                        (Origin::Exactly(a), Origin::Exactly(b)) if a == b => Origin::Exactly(a),
                        (a, b) => Origin::computed([a, b, exactly(test)]),
                    };
                    Some(then.into_iter().zip(otherwise).map(either).collect())
                }
                (then, otherwise) => then.or(otherwise),
            },
            E::Call(function, arguments) => self.enter(*function, arguments.iter().map(exactly).collect()),
            E::Push(function, body) => self.returns(body).and_then(|words| self.enter(*function, words)),
            E::Update(body) => self.returns(body).inspect(|origins| {
                if origins.contains(&Origin::Store) {
                    self.suspects.insert(expr.address());
                }
            }),
        })
    }

    fn enter(&self, function: Name, words: Vec<Origin>) -> Returns {
        let (parameters, returns) = self.functions.get(&function)?;
        before(returns.clone(), &parameters.iter().copied().zip(words).collect::<Vec<_>>())
    }
}

impl Program {
    /// The updates whose results may depend on the store, as far as the program's text shows.
    /// If there are none, the program is compositionally store agnostic in every store.
    pub fn suspect_updates(&self) -> Result<Vec<Expr>, Vec<Flaw>> {
        self.suspect_updates_until(|| false)
    }

    /// Gives up once `is_exhausted`. The caller must then discard the result.
    pub(super) fn suspect_updates_until(
        &self,
        is_exhausted: impl Fn() -> bool,
    ) -> Result<Vec<Expr>, Vec<Flaw>> {
        let flaws = self.flaws();
        if !flaws.is_empty() {
            return Err(flaws);
        }
        let functions = self.functions();
        let (entered, callers) =
            (functions.entered_from(self.expr.callees(Extent::Run)), functions.callers(Extent::Run));
        let entered: Vec<_> = functions.in_order.iter().filter(|(name, _)| entered.contains(name)).collect();
        let numbers: FxHashMap<Name, usize> = entered.iter().map(|(name, _)| *name).zip(0..).collect();
        let unexplored =
            entered.iter().map(|(name, function)| (*name, (&function.form().parameters[..], None)));
        let mut analysis = Analysis { functions: unexplored.collect(), suspects: FxHashSet::default() };
        // Origins only ever lose precision, so this reaches the least fixed point.
        let mut pending: BTreeSet<usize> = (0..entered.len()).collect();
        while let Some((name, function)) =
            pending.pop_first().filter(|_| !is_exhausted()).map(|number| entered[number])
        {
            let found = (&function.form().parameters[..], analysis.returns(&function.form().body));
            if analysis.functions.insert(*name, found.clone()) != Some(found) {
                pending
                    .extend(callers.get(name).into_iter().flatten().filter_map(|caller| numbers.get(caller)));
            }
        }
        analysis.returns(&self.expr);
        Ok(self.expressions().filter(|expr| analysis.suspects.remove(&expr.address())).cloned().collect())
    }
}
