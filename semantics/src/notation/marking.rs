//! Reading a sheet for its goals, and a hand-in for its answers.

use super::goal::{Answer, Answers, Goal};
use super::{ItemKind, Outcome, Parsed, Reader, Span, Unread};
use crate::inference::Calculus;
use crate::report::Diagnostic;
use crate::term::Name;
use rustc_hash::FxHashMap;

/// The goal of an `exercise` item.
pub(crate) struct Exercise<C: Calculus> {
    pub(crate) name: Name,
    /// The keyword and the name.
    pub(crate) head: Span,
    pub(crate) goal: Goal<C>,
}

/// An item that is meant as an answer: where it begins and what it comes to, or why it cannot be read.
pub(crate) type Attempt<C> = Parsed<(Span, (Outcome, Answer<C>))>;

/// What a hand-in has.
pub(crate) struct Attempts<C: Calculus> {
    pub(crate) answers: FxHashMap<Name, Attempt<C>>,
    /// The `derive` items that answer no exercise.
    pub(crate) others: Vec<Name>,
    /// The errors that belong to no answer.
    pub(crate) errors: Vec<Diagnostic>,
}

impl<I: Answers> Reader<'_, '_, I> {
    /// The exercises that can be read.
    pub(crate) fn exercises(mut self) -> Vec<Exercise<I::Calculus>> {
        let mut exercises = Vec::new();
        while let Some(item) = self.next_item() {
            if item.kind != ItemKind::Exercise {
                self.pass(&item);
            } else if let Some(goal) = self.read(&item, |items, parser, _| items.exercise(parser)) {
                exercises.push(Exercise { name: item.name, head: item.head, goal });
            }
        }
        exercises
    }

    /// Checks the items that answer `exercises`, and the definitions. The rest is passed over.
    pub(crate) fn attempts(mut self, exercises: &[Exercise<I::Calculus>]) -> Attempts<I::Calculus> {
        let goals: FxHashMap<_, _> = exercises.iter().map(|it| (it.name, &it.goal)).collect();
        let mut found = Attempts { answers: FxHashMap::default(), others: Vec::new(), errors: Vec::new() };
        self.start_grading();
        while let Some(item) = self.next_item() {
            let is_derivation = item.kind == ItemKind::Derive;
            let Some(goal) = goals.get(&item.name).filter(|_| is_derivation) else {
                found.others.extend(is_derivation.then_some(item.name));
                self.pass(&item);
                continue;
            };
            let answer = self.read(&item, |items, parser, rules| items.answer(parser, rules, &item, goal));
            self.parser.definitions.instances.clear();
            found.answers.extend(answer.map(|answer| (item.name, Ok((item.head, answer)))));
        }
        for Unread { item, error, .. } in self.errors {
            let answered =
                item.filter(|(kind, _)| *kind == ItemKind::Derive).map(|(_, name)| Name::new(&name));
            match answered.filter(|name| goals.contains_key(name)) {
                None => found.errors.push(error),
                // A third attempt adds nothing to the report of the second.
                Some(name) if matches!(found.answers.get(&name), Some(Err(_))) => {}
                Some(name) => drop(found.answers.insert(name, Err(Box::new(error)))),
            }
        }
        found
    }
}
