//! The free choices, for a search of them all.

use super::{Copies, Ifl, Inference, Judgment, Phrase, Rule, Store};
use crate::big_step::freedom;
use crate::inference::{Candidates, Compared, Components, Freedom, Judgment as _, Locations, Outlook, Place};
use crate::term::Location;
use crate::typing::{Found, Inferred, TYPE, typing_outlook};

/// With more ways to choose the local copies of one call, only these are tried.
const MOST_COPYINGS: usize = 64;

impl Freedom for Ifl {
    fn candidates(
        _: &Judgment,
        step: &Judgment,
        _: Rule,
        _: Place,
        locations: &mut Locations,
    ) -> Candidates<Phrase> {
        match step {
            Judgment::Stable(j) => {
                let fresh = freedom::fresh_locations(&j.state.memory.store, locations);
                Candidates::all(fresh.into_iter().map(Phrase::from))
            }
            Judgment::Copying(j) => copyings(&j.state.memory.store, j.branch.unmatched().len(), locations),
            // Any type.
            _ => Candidates::some([]),
        }
    }

    fn locations(phrase: &Phrase) -> Vec<Location> {
        freedom::locations(phrase)
    }

    fn departure(results: &[Compared<Phrase>], locations: &Locations) -> Option<Compared<Phrase>> {
        freedom::departure(results, locations)
    }

    fn decide(goal: &Judgment, _: usize) -> Option<Outlook> {
        let Phrase::Assumptions(context) = goal.get(0) else { return None };
        let Phrase::Type(claimed) = goal.get(TYPE) else { return None };
        let subject = goal.get(goal.form().subject());
        typing_outlook::<Ifl>(&context, Some(&claimed), |wanted| -> Found<Found<Inferred>> {
            let mut inference = Inference::new(&context);
            match &subject {
                Phrase::Expr(expr) => inference.expr(expr, wanted)?,
                value => inference.value(&value.clone().into_component(), wanted)?,
            };
            Ok(inference.solve().map(|typed| (typed.context, typed.types)))
        })
    }
}

fn copyings(store: &Store, count: usize, locations: &mut Locations) -> Candidates<Phrase> {
    let (mut lists, mut are_all) = (vec![Copies::new()], true);
    for _ in 0..count {
        let options = freedom::fresh_locations(store, locations);
        are_all &= lists.len() * options.len() <= MOST_COPYINGS;
        let longer = lists.iter().flat_map(|list| options.iter().map(|&copy| list.with(copy)));
        lists = longer.take(MOST_COPYINGS).collect();
    }
    Candidates { phrases: lists.into_iter().map(Phrase::from).collect(), are_all }
}
