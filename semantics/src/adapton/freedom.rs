//! The free choices, for a search of them all.

use super::{
    Adapton, AlgorithmRule, Expr, ExprForm, Inference, Judgment, Phrase, Rule, Store, TraceForm, Value,
};
use crate::big_step::{Language, freedom};
use crate::inference::{Candidates, Compared, Freedom, Judgment as _, Locations, Outlook, Place};
use crate::term::Location;
use crate::typing::{Assumptions, Found, Inferred, Type, typing_outlook};

impl Freedom for Adapton {
    fn candidates(
        _: &Judgment,
        step: &Judgment,
        rule: Rule,
        place: Place,
        locations: &mut Locations,
    ) -> Candidates<Phrase> {
        let mut addresses = |store: &Store| {
            let sort = step.form().slots[place.component].sort;
            let fresh = freedom::fresh_locations(store, locations).into_iter();
            Candidates::all(fresh.map(|address| Adapton::allocation(address, sort)))
        };
        match (step, place.premise) {
            (Judgment::Basic(j), None) => addresses(&j.store),
            (Judgment::Incremental(j), None) => addresses(&j.store),
            (Judgment::Incremental(j), Some(_)) => {
                let thunk = if let ExprForm::Force(_, it) = j.expr.form() { it.suspended() } else { None };
                let is_earlier = |force: &&super::Trace| matches!(force.form(), TraceForm::Force(own, ..) if Some(own) == thunk);
                Candidates::all(j.knowledge.forces().filter(is_earlier).cloned().map(Phrase::from))
            }
            // Whether nothing is scheduled does not depend on the enclosing thunk.
            _ if rule == Rule::Algorithm(AlgorithmRule::Done) => {
                Candidates::all([Expr::ret(Value::unit()).into()])
            }
            // Any type, any expression to patch in, and any store for a known trace.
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
        match goal {
            Judgment::ValueTyping(j) => {
                typing(&j.context, Some(&j.value_type), |it, wanted| it.value(&j.value, wanted).map(drop))
            }
            Judgment::Typing(j) => {
                typing(&j.context, Some(&j.expr_type), |it, wanted| it.expr(&j.expr, wanted).map(drop))
            }
            Judgment::StoreTyping(j) => typing(&j.context, None, |it, _| it.store(&j.store).map(drop)),
            _ => None,
        }
    }
}

fn typing(
    context: &Assumptions,
    wanted: Option<&Type>,
    ask: impl Fn(&mut Inference, Option<&Type>) -> Found<()>,
) -> Option<Outlook> {
    typing_outlook::<Adapton>(context, wanted, |wanted| -> Found<Found<Inferred>> {
        let mut inference = Inference::new(context);
        ask(&mut inference, wanted)?;
        Ok(inference.solve().map(|typed| (typed.context, typed.types)))
    })
}
