//! Well-formedness derivations as Coq has them, with de Bruijn indices for their free variables.

use super::lifting::names_for;
use super::{Derivation, Expr, ExprForm as E, Judgment, Value, ValueForm, WellFormedness};
use crate::big_step::{Replacer, Substitute, Variable};
use crate::limits;
use crate::term::meter::Budget;
use crate::term::{Name, deep};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

impl Derivation {
    /// The derivation with each free variable replaced by the index of the binder that a step
    /// above has gone under, or by one beyond them all. `None` if that is too much work.
    ///
    /// This crate's checker refuses the result wherever it differs, since it wants names there.
    #[doc(hidden)]
    pub fn nameless(&self) -> Option<Derivation> {
        let mut context = Context {
            levels: FxHashMap::default(),
            binders: 0,
            outer: RefCell::default(),
            budget: limits::budget(usize::MAX),
        };
        context.derivation(self)
    }
}

struct Context {
    /// For each name, the levels of the binders of that name that steps above have gone under.
    levels: FxHashMap<Name, Vec<u32>>,
    binders: u32,
    /// A number for each variable that none of them binds.
    outer: RefCell<FxHashMap<Name, u32>>,
    budget: Budget,
}

impl Context {
    fn derivation(&mut self, step: &Derivation) -> Option<Derivation> {
        let mut premises = Vec::new();
        for (index, premise) in step.premises.iter().enumerate() {
            let names = opened(&step.conclusion, index, &premise.conclusion);
            for &name in &names {
                self.levels.entry(name).or_default().push(self.binders);
                self.binders += 1;
            }
            premises.push(deep(|| self.derivation(premise))?);
            for name in &names {
                self.levels.get_mut(name)?.pop();
                self.binders -= 1;
            }
        }
        let conclusion = match &step.conclusion {
            Judgment::WellFormed(j) => Judgment::WellFormed(WellFormedness {
                expr: self.close(&j.expr),
                lifted: self.close(&j.lifted),
                ..j.clone()
            }),
            closed => closed.clone(),
        };
        (!self.budget.is_spent()).then(|| Derivation::new(conclusion, step.rule, premises))
    }

    fn close(&self, expr: &Expr) -> Expr {
        let index = |variable, depth: u32| {
            let Variable::Free(name) = variable else { return None };
            let mut outer = self.outer.borrow_mut();
            let next = outer.len() as u32;
            Some(Value::var(match self.levels.get(&name).and_then(|levels| levels.last()) {
                Some(level) => depth + self.binders - 1 - level,
                None => depth + self.binders + *outer.entry(name).or_insert(next),
            }))
        };
        expr.substitute(&mut Replacer::of_names(&index).within(self.budget))
    }
}

/// The names that the premise at `index` gives to the binders that it goes under.
fn opened(conclusion: &Judgment, index: usize, premise: &Judgment) -> Vec<Name> {
    let Judgment::WellFormed(j) = conclusion else { return Vec::new() };
    match (j.expr.form(), index) {
        (E::Read(_, body) | E::Let(_, body) | E::Case(_, body, _), 1) | (E::Case(_, _, body), 2) => {
            names_for(body, Some(premise)).to_vec()
        }
        (E::LetStar(_, body), 1) => names_for(body, Some(premise)).to_vec(),
        (E::Value(value), 0) => match value.form() {
            ValueForm::Fun(body) => names_for(body, Some(premise)).to_vec(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}
