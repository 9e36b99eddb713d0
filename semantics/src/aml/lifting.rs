//! Well-formedness with lifting (Figure 2): what its rules require, and the function that they define.

use super::Phrase;
use super::checker::Step;
use super::judgment::WELL_FORMED;
use super::{Expr, ExprForm as E, Judgment, Store, Value, ValueForm as V, WellFormedRule, WellFormedness};
use crate::big_step::{Reach, map_locations};
use crate::big_step::{Scope, free_names};
use crate::inference::given;
use crate::inference::{Flow, Stop};
use crate::term::{Location, deep};
use crate::term::{LocationSet, Name};
use rustc_hash::FxHashMap;

/// Where the lifted expression stands.
const LIFTED: usize = 2;

pub(super) fn well_formed(step: &mut Step, j: &WellFormedness, rule: WellFormedRule) -> Flow {
    use WellFormedRule as R;
    let mut lift = Lift { step, store: &j.store, reachable: LocationSet::new() };
    let lifted = match (rule, j.expr.form()) {
        (_, E::Value(value)) => Expr::value(match (rule, value.form()) {
            (R::Const, V::Unit | V::Int(_) | V::Var(_)) => value.clone(),
            (R::Loc, V::Loc(location)) => {
                let contents = lift.step.lookup(&j.store, *location)?;
                lift.reachable = lift.reachable.with(*location, ());
                lift.value(contents)?
            }
            (R::Pair, V::Pair(first, second)) => Value::pair(lift.value(first)?, lift.value(second)?),
            (R::In, V::Inl(inside)) => Value::inl(lift.value(inside)?),
            (R::In, V::Inr(inside)) => Value::inr(lift.value(inside)?),
            (R::Fun, V::Fun(body)) => Value::fun(lift.scope(body)?),
            _ => return Err(lift.step.other_subject(&j.expr)),
        }),
        (R::Prim, E::Prim(operator, a, b)) => Expr::prim(*operator, lift.value(a)?, lift.value(b)?),
        (R::Not, E::Not(value)) => Expr::negation(lift.value(value)?),
        (R::Mod, E::Mod(body)) => Expr::modifiable(lift.expr(body)?),
        (R::Write, E::Write(value)) => Expr::write(lift.value(value)?),
        (R::Read, E::Read(source, body)) => Expr::read(lift.value(source)?, lift.scope(body)?),
        (R::Memo, E::Memo(body)) => Expr::memo(lift.expr(body)?),
        (R::Apply, E::Apply(mode, a, b)) => Expr::apply(*mode, lift.value(a)?, lift.value(b)?),
        (R::Let, E::Let(first, body)) => Expr::let_in(lift.expr(first)?, lift.scope(body)?),
        (R::LetStar, E::LetStar(pair, body)) => Expr::let_star(lift.value(pair)?, lift.scope(body)?),
        (R::Case, E::Case(sum, left, right)) => {
            Expr::case(lift.value(sum)?, lift.scope(left)?, lift.scope(right)?)
        }
        _ => return Err(lift.step.other_subject(&j.expr)),
    };
    lift.step.conclude([lifted.into(), lift.reachable.into()])
}

/// Asks for one premise for each part of an expression, and unites their reachable sets.
struct Lift<'s, 'a> {
    step: &'s mut Step<'a>,
    store: &'s Store,
    reachable: LocationSet,
}

impl Lift<'_, '_> {
    fn expr(&mut self, expr: &Expr) -> Flow<Expr> {
        let premise = self.step.premise(&WELL_FORMED, [given(self.store), given(expr)])?;
        let Judgment::WellFormed(premise) = premise else { return Err(Stop) };
        self.reachable = self.reachable.union(&premise.reachable);
        Ok(premise.lifted.clone())
    }

    fn value(&mut self, value: &Value) -> Flow<Value> {
        let lifted = self.expr(&Expr::value(value.clone()))?;
        match lifted.form() {
            E::Value(value) => Ok(value.clone()),
            _ => Err(self.step.needs_of_premise(LIFTED, "a value to lift to a value", &lifted)),
        }
    }

    /// The premise is about the body, with free variables in place of the bound ones.
    fn scope<const N: usize>(&mut self, scope: &Scope<Expr, N>) -> Flow<Scope<Expr, N>> {
        let names = names_for(scope, self.step.next_premise());
        Ok(Scope::close(names, &self.expr(&scope.open(names))?))
    }
}

/// Distinct names that are not free in the scope. Bound names do not matter, so the premise
/// may choose any; failing that, they are the binders' own.
pub(super) fn names_for<const N: usize>(scope: &Scope<Expr, N>, premise: Option<&Judgment>) -> [Name; N] {
    let outer = free_names(&scope.body.clone().into());
    let (written, mut chosen) = match premise {
        Some(Judgment::WellFormed(premise)) => {
            (Some(&premise.expr), free_names(&premise.expr.clone().into()))
        }
        _ => (None, Vec::new()),
    };
    chosen.retain(|name| !outer.contains(name));
    let fresh = |mut name: Name, taken: &[&[Name]]| {
        while taken.iter().any(|names| names.contains(&name)) {
            name = Name::new(&format!("{name}'"));
        }
        name
    };
    let mut own = scope.names;
    for binder in 0..N {
        own[binder] = fresh(own[binder], &[&outer, &own[..binder]]);
    }
    if chosen.len() > N {
        return own;
    }
    while chosen.len() < N {
        chosen.push(fresh(Name::new("x"), &[&outer, &chosen]));
    }
    // No scope has more than two binders, so the rotations are all the orders.
    let mut orders = (0..N).map(|shift| std::array::from_fn(|binder| chosen[(binder + shift) % N]));
    let fits = |names: &[Name; N]| written == Some(&scope.open(*names));
    if written.is_none() || fits(&own) { own } else { orders.find(fits).unwrap_or(own) }
}

impl WellFormedness {
    /// The judgment `σ, e ==>wf e', L`, if there is one. It is computed, and not derived by Figure 2.
    pub fn of(store: &Store, expr: &Expr) -> Option<WellFormedness> {
        let phrase = Phrase::Expr(expr.clone());
        let reach = Reach::of(&phrase, store).ok().filter(|reach| reach.cycle().is_none())?;
        let lifted = lift(&phrase, store, &mut FxHashMap::default()).into_component();
        Some(WellFormedness {
            store: store.clone(),
            expr: expr.clone(),
            lifted,
            reachable: reach.locations().collect(),
        })
    }
}

/// `done` keeps a cell that many others mention from being lifted many times.
fn lift(phrase: &Phrase, store: &Store, done: &mut FxHashMap<Location, Value>) -> Phrase {
    map_locations(phrase, &mut |location| {
        done.get(&location).cloned().unwrap_or_else(|| {
            let contents = store.get(location).cloned().unwrap_or_else(Value::unit);
            let lifted: Value = deep(|| lift(&contents.into(), store, done)).into_component();
            done.entry(location).or_insert(lifted).clone()
        })
    })
}
