//! Smaller cases. Types are forgotten here: a program that gets stuck merely misses the hypotheses.

use super::{Case, Parts, map_parts};
use crate::big_step::{Phrase, Replacer, Sampled, Store, Substitute, Value, ValueForm, Variable};
use crate::term::{Location, Phrase as _, Summarize, deep};
use std::cmp::Reverse;
use std::rc::Rc;

/// Makes a smaller `T`, if it can. A large program has thousands, and few are ever tried.
pub(super) type Cut<T> = Rc<dyn Fn() -> Option<T>>;

/// A cut, after about how many nodes it saves.
type Saving<T> = (u64, Cut<T>);

impl<L: Sampled> Case<L> {
    /// The cases that are one step smaller, the greatest steps first.
    pub(super) fn cuts(&self) -> Vec<Cut<Self>> {
        let cells: Vec<_> = self.store.entries().into_iter().map(|(cell, _)| cell).collect();
        let mut cuts = Vec::<Saving<Self>>::new();
        let mut offer = |saving, case: Self| cuts.push((saving, Rc::new(move || Some(case.clone()))));
        if let [first, rest @ ..] = &self.changes[..] {
            offer(u64::MAX, Case { changes: self.changes[..rest.len()].to_vec(), ..self.clone() });
            offer(2, Case { store: first.union(&self.store), changes: rest.to_vec(), ..self.clone() });
        }
        // Only an engine's cases have this many changes.
        for skipped in (1..self.changes.len()).filter(|_| self.changes.len() > 3) {
            let mut changes = self.changes.clone();
            changes[skipped] = changes[skipped].union(&changes[skipped - 1]);
            changes.remove(skipped - 1);
            offer(u64::MAX, Case { changes, ..self.clone() });
        }
        for &cell in &cells {
            let changes = self.changes.iter().map(|change| change.without(cell)).collect();
            offer(2, Case { store: self.store.without(cell), changes, ..self.clone() });
        }
        let stores = || (0..).zip([&self.store].into_iter().chain(&self.changes));
        for (round, change) in stores().skip(1) {
            for (cell, _) in change.entries() {
                offer(1, self.with_store(round, change.without(cell)));
            }
        }
        let mut within = |phrase, put: Rc<dyn Fn(Phrase<L>) -> Option<Self>>| {
            for (saving, cut) in cuts_of(&phrase, &cells) {
                let put = Rc::clone(&put);
                cuts.push((saving, Rc::new(move || put(cut()?))));
            }
        };
        let case = self.clone();
        within(
            Phrase::Expr(self.program.clone()),
            Rc::new(move |program| {
                if let Phrase::Expr(program) = program {
                    Some(Case { program, ..case.clone() })
                } else {
                    None
                }
            }),
        );
        for (round, store) in stores() {
            for (cell, value) in store.entries() {
                let (case, store) = (self.clone(), store.clone());
                let put = move |value: Phrase<L>| {
                    let value = value.as_value().filter(|it| L::contents(it).has_sort(L::CONTENTS))?;
                    Some(case.with_store(round, store.with(cell, value.clone())))
                };
                within(Phrase::Value(value.clone()), Rc::new(put));
            }
        }
        // The great cuts that have just failed mostly break the typing, and would do so again.
        let tried = if L::TYPES.is_some() { self.last_saving } else { u64::MAX };
        cuts.sort_by_key(|(saving, _)| (*saving > tried, Reverse(*saving)));
        let noting = |(last_saving, cut): Saving<Self>| -> Cut<Self> {
            Rc::new(move || Some(Case { last_saving, ..cut()? }))
        };
        cuts.into_iter().map(noting).collect()
    }

    /// This case with another first store, for round 0, or with another change.
    fn with_store(&self, round: usize, store: Store<L>) -> Self {
        let mut case = self.clone();
        *round.checked_sub(1).map_or(&mut case.store, |change| &mut case.changes[change]) = store;
        case
    }
}

/// A part of a phrase, at any depth.
struct Place<L: Parts> {
    phrase: Phrase<L>,
    /// The place that it is an immediate part of, and which part it is.
    parent: Option<(usize, usize)>,
    /// The binders and the nodes on the way to it.
    binders: u32,
    depth: usize,
}

/// Adds `place`, and straight after it all that is inside it.
fn push_places<L: Parts>(place: Place<L>, places: &mut Vec<Place<L>>) {
    let (own, phrase, binders, depth) = (places.len(), place.phrase.clone(), place.binders, place.depth + 1);
    places.push(place);
    let mut numbers = 0..;
    map_parts(&phrase, |part, more| {
        let parent = numbers.next().map(|number| (own, number));
        deep(|| push_places(Place { phrase: part.clone(), parent, binders: binders + more, depth }, places));
        part
    });
}

/// The whole phrase, with `part` at the place numbered `at`.
fn plug<L: Parts>(places: &[Place<L>], mut at: usize, mut part: Phrase<L>) -> Phrase<L> {
    while let Some((parent, number)) = places[at].parent {
        let mut numbers = 0..;
        let replace = |old, _| if numbers.next() == Some(number) { part.clone() } else { old };
        (at, part) = (parent, map_parts(&places[parent].phrase, replace));
    }
    part
}

/// How deep a part may lie that takes the place of the whole with its variables replaced in every way.
const NEAR: usize = 2;

/// A value gives way to a plainer one. An expression gives way to `()`, or to an expression inside it, in
/// which the variables that lose their binders become 0, or else a cell or a value that is at hand.
fn cuts_of<L: Parts>(whole: &Phrase<L>, cells: &[Location]) -> Vec<Saving<Phrase<L>>> {
    let mut places = Vec::new();
    push_places(Place { phrase: whole.clone(), parent: None, binders: 0, depth: 0 }, &mut places);
    let (places, mut cuts) = (Rc::<[_]>::from(places), Vec::<Saving<Phrase<L>>>::new());
    for (at, place) in places.iter().enumerate() {
        let mut offer = |size: u64, part: Cut<Phrase<L>>| {
            let (places, saving) = (Rc::clone(&places), place.phrase.summary().size().saturating_sub(size));
            cuts.push((saving, Rc::new(move || Some(plug(&places, at, part()?)))));
        };
        if let Phrase::Value(value) = &place.phrase {
            for other in plainer(value, cells) {
                offer(other.summary().size(), Rc::new(move || Some(Phrase::Value(other.clone()))));
            }
            continue;
        }
        let inside = || places[at + 1..].iter().take_while(|inner| inner.depth > place.depth);
        let is_near = |inner: &Place<L>| inner.depth <= place.depth + NEAR;
        // In a typed calculus, often only a variable has the right type.
        let is_variable = |inner: &Place<L>| {
            L::TYPES.is_some() && inner.binders == place.binders && inner.phrase.summary().size() == 1
        };
        let at_hand = inside()
            .filter(|inner| is_near(inner) && (inner.phrase.summary().open() == 0 || is_variable(inner)));
        let fillers: Vec<_> = [Value::int(0)]
            .into_iter()
            .chain(cells.iter().copied().map(Value::loc))
            .chain(at_hand.filter_map(|inner| inner.phrase.as_value().cloned()))
            .collect();
        let unit = Place { phrase: Phrase::Expr(L::value_as_expr(Value::unit())), ..*place };
        for inner in inside().chain([&unit]).filter(|inner| matches!(inner.phrase, Phrase::Expr(_))) {
            let (summary, lost) = (inner.phrase.summary(), inner.binders - place.binders);
            let tries_all = is_near(inner) && (0..lost).any(|index| summary.may_mention(index));
            for filler in &fillers[..if tries_all { fillers.len() } else { 1 }] {
                let (outer, inner, filler) = (place.phrase.clone(), inner.phrase.clone(), filler.clone());
                offer(summary.size(), Rc::new(move || hoisted(&outer, &inner, lost, &filler)));
            }
        }
    }
    cuts
}

/// What is before `value` in the order `()`, 0, 1, other integers, cells, variables; or a part of it.
fn plainer<L: Parts>(value: &Value<L>, cells: &[Location]) -> Vec<Value<L>> {
    let constants = [Value::unit(), Value::int(0), Value::int(1)];
    let others: Vec<_> = match value.form() {
        ValueForm::Loc(own) => cells.iter().copied().filter(|cell| cell < own).map(Value::loc).collect(),
        ValueForm::Var(_) => cells.iter().copied().map(Value::loc).collect(),
        ValueForm::Pair(first, second) => vec![first.clone(), second.clone()],
        ValueForm::Inl(inside) | ValueForm::Inr(inside) => vec![inside.clone()],
        _ => Vec::new(),
    };
    constants.into_iter().take_while(|constant| constant != value).chain(others).collect()
}

/// `inner`, moved out from under `lost` binders to stand for `outer`, if that is smaller.
fn hoisted<L: Parts>(
    outer: &Phrase<L>,
    inner: &Phrase<L>,
    lost: u32,
    filler: &Value<L>,
) -> Option<Phrase<L>> {
    let replace = |variable, depth| match variable {
        Variable::Bound(index) if index - depth >= lost => Some(Value::var(index - lost)),
        _ => Some(match filler.form() {
            ValueForm::Var(Variable::Bound(index)) => Value::var(index + depth),
            _ => filler.clone(),
        }),
    };
    let Phrase::Expr(moved) = inner.substitute(&mut Replacer::of_indices(&replace)) else { return None };
    let fits =
        |other: &Phrase<L>| other.sort() == outer.sort() && other.summary().size() < outer.summary().size();
    L::in_any_mode(moved).into_iter().map(Phrase::Expr).find(fits)
}
