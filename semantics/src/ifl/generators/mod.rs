//! Random well-typed programs, with their inputs and changes.
//!
//! Only a call inside a read that runs again can hit, and only if its function was made outside that read. So a
//! program defines some memoized functions, and then calls them under reads, with arguments that often recur.
//! Every number that is read goes into the result, so that a stale one shows.

mod functions;
mod terms;
mod types;

use super::{Expr, Ifl, OwnValue, Store, Value};
use crate::big_step::{Generated, Scope, Sugar};
use crate::replay::below;
use crate::term::Location;
use quickcheck::Gen;
use std::sync::LazyLock;
use types::{CELL, CHOICE, PROCEDURE, Type};

/// A random well-typed program, with its input and changes to that.
pub type Case = crate::big_step::Case<Ifl>;

impl Case {
    /// This case, with the program of `first` run before its own. The functions of one program mostly take
    /// the same kind of argument, and those of two do not.
    #[doc(hidden)]
    #[must_use]
    pub fn after(&self, first: &Case) -> Case {
        let mut both = self.clone();
        both.store = self.store.union(&first.store);
        both.program = Expr::let_in(first.program.clone(), Scope::new(["_"], self.program.clone()));
        both
    }
}

/// The cells of the input. Each mentions only those after it, so no store has a cycle.
const CELLS: [(&str, Type); 14] = [
    ("f", PROCEDURE),
    ("s", CHOICE),
    ("p", CELL),
    ("q", CELL),
    ("l1", Type::List),
    ("l2", Type::List),
    ("l3", Type::List),
    ("l4", Type::List),
    ("t1", Type::Tree),
    ("t2", Type::Tree),
    ("t3", Type::Tree),
    ("a", Type::Int),
    ("b", Type::Int),
    ("c", Type::Int),
];

static LOCATIONS: LazyLock<[Location; CELLS.len()]> = LazyLock::new(|| CELLS.map(|(name, _)| name.into()));

pub(super) fn generate(random: &mut Gen) -> Generated<Ifl> {
    let mut g = Generator { random, scope: Vec::new(), is_mentioned: [false; CELLS.len()], in_cell: None };
    let program = g.program();
    let mut input = Store::new();
    let store = g.change(&mut input);
    (store, program, (0..=g.below(3)).map(|_| g.change(&mut input)).collect())
}

/// What is known on the way down a program. A variable is known by its level: the number of binders outside it.
struct Generator<'g> {
    random: &'g mut Gen,
    /// The types of the variables that random code may use. A resource is [`Type::Hidden`].
    scope: Vec<Type>,
    is_mentioned: [bool; CELLS.len()],
    /// The cell whose contents are being made.
    in_cell: Option<usize>,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        below(self.random, bound.clamp(1, 256))
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn pick<T>(&mut self, items: &'static [T]) -> &'static T {
        &items[self.below(items.len())]
    }

    fn variable(&self, level: usize) -> Value {
        Value::var((self.scope.len() - 1 - level) as u32)
    }

    /// `body` under new variables of these types. It gets the level of the first.
    fn under<const N: usize>(
        &mut self,
        types: [Type; N],
        body: impl FnOnce(&mut Self, usize) -> Expr,
    ) -> Scope<Expr, N> {
        let level = self.scope.len();
        self.scope.extend(types);
        let scope = Scope { names: types.map(Type::name), body: body(self, level) };
        self.scope.truncate(level);
        scope
    }

    /// `let`, or `mlet` if `body` gives an expression.
    fn bind(&mut self, first: Expr, result: Type, body: impl FnOnce(&mut Self, usize) -> Expr) -> Expr {
        Ifl::let_in(first, self.under([result], body))
    }

    /// A variable of this type: mostly a recent one, so that results depend on what was read.
    fn known(&mut self, wanted: Type, percent: usize) -> Option<Value> {
        let level =
            (0..self.scope.len()).rev().find(|&level| self.scope[level] == wanted && self.chance(percent))?;
        Some(self.variable(level))
    }

    /// The cells that may be mentioned here, and hold `contents`.
    fn cells(&self, contents: Type) -> impl Iterator<Item = usize> + use<> {
        (self.in_cell.map_or(0, |cell| cell + 1)..CELLS.len()).filter(move |&cell| CELLS[cell].1 == contents)
    }

    fn value(&mut self, wanted: Type) -> Value {
        if let Some(variable) = self.known(wanted, 50) {
            return variable;
        }
        match wanted {
            Type::Int => Value::int(self.below(4) as i64),
            Type::Pair(first, second) => Value::pair(self.value(*first), self.value(*second)),
            Type::Sum(left, _) if self.chance(50) => Value::inl(self.value(*left)),
            Type::Sum(_, right) => Value::inr(self.value(*right)),
            // A key that is seldom what was just read is often matched.
            Type::Bang(Type::Int) if self.chance(55) => {
                OwnValue::Bang(Value::int(self.below(2) as i64)).into()
            }
            Type::Bang(inside) => OwnValue::Bang(self.value(*inside)).into(),
            Type::Question(cell) => OwnValue::Question(self.value(*cell)).into(),
            Type::Mod(contents) => {
                let skipped = (0..3).take_while(|_| self.chance(40)).count();
                let cell = self.cells(*contents).take(skipped + 1).last().unwrap_or(CELLS.len() - 1);
                self.is_mentioned[cell] = true;
                Value::loc(LOCATIONS[cell])
            }
            Type::Fun(signature) if signature.is_memoized => {
                self.known(wanted, 100).unwrap_or_else(Value::unit)
            }
            Type::Fun(signature) => Value::fun(self.function(signature)),
            _ => match wanted.unrolled() {
                Some(Type::Sum(end, _)) if self.cells(wanted).next().is_none() || self.chance(15) => {
                    Ifl::folded(Value::inl(self.value(*end)))
                }
                Some(Type::Sum(_, node)) => Ifl::folded(Value::inr(self.value(*node))),
                _ => Value::unit(),
            },
        }
    }

    /// Gives most cells of `input` other contents, and adds those that are mentioned and missing.
    fn change(&mut self, input: &mut Store) -> Store {
        let mut change = Store::new();
        for (cell, &location) in LOCATIONS.iter().enumerate() {
            let (old, contents) = (input.get(location), CELLS[cell].1);
            self.in_cell = Some(cell);
            if self.is_mentioned[cell]
                && (old.is_none() || self.chance(if contents == Type::Int { 55 } else { 75 }))
            {
                let new = (0..3).map(|_| self.value(contents)).find(|new| Some(new) != old);
                change = new.into_iter().fold(change, |change, new| change.with(location, new));
            }
        }
        *input = change.union(input);
        change
    }
}
