//! The free choices, for a search of them all.

use super::{Aml, ChangeableRule, Judgment, Phrase, Rule, StableRule};
use crate::big_step::freedom;
use crate::inference::{Candidates, Compared, Freedom, Locations, Place};
use crate::term::Location;

impl Freedom for Aml {
    fn candidates(
        goal: &Judgment,
        step: &Judgment,
        _: Rule,
        place: Place,
        locations: &mut Locations,
    ) -> Candidates<Phrase> {
        freedom::location_or_present_input(goal, step, place, locations)
    }

    fn locations(phrase: &Phrase) -> Vec<Location> {
        freedom::locations(phrase)
    }

    /// Propagating an earlier evaluation gives what some evaluation in the present store does.
    fn is_redundant(rule: Rule) -> bool {
        matches!(rule, Rule::Stable(StableRule::MemoHit) | Rule::Changeable(ChangeableRule::MemoHit))
    }

    fn departure(results: &[Compared<Phrase>], locations: &Locations) -> Option<Compared<Phrase>> {
        freedom::departure(results, locations)
    }
}
