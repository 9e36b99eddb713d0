//! The patterns and side conditions that the rules of several calculi use.

use super::{Condition, Language, Phrase, Reach, Store, Value, ValueForm};
use crate::inference::{Calculus, Flow, Step};
use crate::term::{Integer, Location, Operator, Outcome, Shared};

impl<L: Language + Calculus<Phrase = Phrase<L>, Condition: From<Condition<L>>>> Step<'_, L> {
    pub(crate) fn location(&mut self, value: &Value<L>) -> Flow<Location> {
        match value.form() {
            ValueForm::Loc(location) => Ok(*location),
            _ => Err(self.needs("a location", value)),
        }
    }

    /// The location that `mod` returns, in the conclusion's component `slot`. It may be any.
    pub(crate) fn chosen_location(&mut self, slot: usize, value: &Value<L>) -> Flow<Location> {
        self.choice(slot);
        match value.form() {
            ValueForm::Loc(location) => Ok(*location),
            _ => Err(self.needs_at(slot, "the allocated location as its value", value)),
        }
    }

    pub(crate) fn pair<'v>(&mut self, value: &'v Value<L>) -> Flow<[&'v Value<L>; 2]> {
        match value.form() {
            ValueForm::Pair(first, second) => Ok([first, second]),
            _ => Err(self.needs("a pair", value)),
        }
    }

    pub(crate) fn inside_inl<'v>(&mut self, value: &'v Value<L>) -> Flow<&'v Value<L>> {
        match value.form() {
            ValueForm::Inl(inside) => Ok(inside),
            _ => Err(self.needs("a value `inl v`", value)),
        }
    }

    pub(crate) fn inside_inr<'v>(&mut self, value: &'v Value<L>) -> Flow<&'v Value<L>> {
        match value.form() {
            ValueForm::Inr(inside) => Ok(inside),
            _ => Err(self.needs("a value `inr v`", value)),
        }
    }

    fn integer<'v>(&mut self, value: &'v Value<L>) -> Flow<&'v Integer> {
        match value.form() {
            ValueForm::Int(n) => Ok(n),
            _ => Err(self.needs("an integer operand", value)),
        }
    }

    /// `app(o, (v1, v2))`
    pub(crate) fn primitive(&mut self, operator: Operator, a: &Value<L>, b: &Value<L>) -> Flow<Value<L>> {
        match operator.apply(self.integer(a)?, self.integer(b)?) {
            Some(Outcome::Number(n)) => Ok(Value::int(n)),
            Some(Outcome::Truth(truth)) => Ok(Value::truth(truth)),
            None => Err(self.stuck(Condition::DivisionByZero.into())),
        }
    }

    /// `σ(l)`
    pub(crate) fn lookup<'s>(&mut self, store: &'s Store<L>, location: Location) -> Flow<&'s Value<L>> {
        store.get(location).ok_or_else(|| self.stuck(Condition::NotInStore(location).into()))
    }
}

impl<L: Language + Calculus<Phrase = Phrase<L>, Condition = Condition<L>>> Step<'_, L> {
    /// `σ(l) = v`
    pub(crate) fn unchanged(&mut self, store: &Store<L>, location: Location, recorded: &Value<L>) {
        if let Ok(current) = self.lookup(store, location)
            && current != recorded
        {
            let (recorded, current) = (recorded.clone(), current.clone());
            self.violates(Condition::Changed { location, recorded, current });
        }
    }

    /// `σ(l) ≠ v`, giving `σ(l)`.
    pub(crate) fn changed<'s>(
        &mut self,
        store: &'s Store<L>,
        location: Location,
        recorded: &Value<L>,
    ) -> Flow<&'s Value<L>> {
        let current = self.lookup(store, location)?;
        if current == recorded {
            self.violates(Condition::Unchanged(location, current.clone()));
        }
        Ok(current)
    }

    /// `alloc(T1) ∩ alloc(T2) = ∅`
    pub(crate) fn disjoint(&mut self, first: &Shared<L::Trace>, second: &Shared<L::Trace>) {
        if let Some(location) = L::allocated(first).common_key(L::allocated(second)) {
            self.violates(Condition::AllocatedTwice(location));
        }
    }

    /// `reach(e, σ)`, which exists when nothing reachable is missing from the store.
    pub(crate) fn reach(&mut self, expr: &Shared<L::Expr>, store: &Store<L>) -> Option<Reach> {
        let reach = Reach::of(&Phrase::Expr(expr.clone()), store);
        reach.map_err(|path| self.violates(Condition::Dangling(path))).ok()
    }

    /// `alloc(T) ∩ reach(e, σ) = ∅`
    pub(crate) fn allocates_outside(&mut self, trace: &Shared<L::Trace>, reach: &Reach) {
        if let Some(path) = reach.path_to(|location| L::allocated(trace).contains(location)) {
            self.violates(Condition::ReachableAllocated(path));
        }
    }
}

/// The sum of some step counts. A true one is at most the number of steps in its derivation, so only false ones saturate.
pub(crate) fn total<const N: usize>(counts: [u64; N]) -> u64 {
    counts.into_iter().fold(0, u64::saturating_add)
}
