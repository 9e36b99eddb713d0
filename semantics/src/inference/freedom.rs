//! What a search must know of a calculus's free choices, to be sure that it has tried them all.

use super::{Calculus, Judgment, Outlook, Place, outlook};
use crate::term::{Location, Phrase};
use rustc_hash::FxHashSet;

/// The free choices of one calculus.
pub trait Freedom {
    /// What to try at `place`, which `rule` leaves open in `step`, on the way to `goal`.
    fn candidates(
        goal: &Self::Judgment,
        step: &Self::Judgment,
        rule: Self::Rule,
        place: Place,
        locations: &mut Locations,
    ) -> Candidates<Self::Phrase>
    where
        Self: Calculus;

    /// The locations in `phrase`, with the keys of its maps.
    fn locations(phrase: &Self::Phrase) -> Vec<Location>
    where
        Self: Calculus;

    /// Whether another rule concludes all that `rule` does, though perhaps with another step count.
    fn is_redundant(_rule: Self::Rule) -> bool
    where
        Self: Calculus,
    {
        false
    }

    /// Where results that are derived depart from those that are written, however the invented locations are renamed.
    fn departure(results: &[Compared<Self::Phrase>], _: &Locations) -> Option<Compared<Self::Phrase>>
    where
        Self: Calculus,
    {
        results.iter().find(|it| it.derived != it.written).cloned()
    }

    /// The outlook of `goal`, where the calculus has a better way to it than a search by the rules.
    fn decide(_goal: &Self::Judgment, _effort: usize) -> Option<Outlook>
    where
        Self: Calculus,
    {
        None
    }

    /// The outlook of a run of any length, from the inputs of `goal` to its results.
    fn run_outlook(goal: &Self::Judgment, effort: usize) -> Outlook
    where
        Self: Calculus,
    {
        outlook::<Self>(goal, None, effort)
    }
}

/// Some ways to make a choice.
pub struct Candidates<P> {
    pub(crate) phrases: Vec<P>,
    /// Whether any other way comes to the same as one of these, up to the names of new locations.
    pub(crate) are_all: bool,
}

impl<P> Candidates<P> {
    pub(crate) fn all(phrases: impl IntoIterator<Item = P>) -> Self {
        Candidates { phrases: phrases.into_iter().collect(), are_all: true }
    }

    pub(crate) fn some(phrases: impl IntoIterator<Item = P>) -> Self {
        Candidates { are_all: false, ..Candidates::all(phrases) }
    }
}

/// A result, or a part of one, as the rules give it and as a goal has it.
#[derive(Clone)]
pub struct Compared<P> {
    pub(crate) slot: usize,
    pub(crate) derived: P,
    pub(crate) written: P,
    /// Whether the two are the numbers of entries in a map.
    pub(crate) are_sizes: bool,
}

impl<P: Phrase> Compared<P> {
    /// The results that `goal` writes, beside those of `derived`.
    pub(crate) fn results<J: Judgment<P>>(derived: &J, goal: &J) -> Vec<Self> {
        let form = goal.form();
        let compared =
            |slot| Compared { slot, derived: derived.get(slot), written: goal.get(slot), are_sizes: false };
        let all = (form.inputs..form.slots.len()).map(compared);
        all.filter(|it| !it.written.summary().has_unknown()).collect()
    }
}

/// The locations of one search. The rules only compare locations, so one invented location stands for
/// all that the inputs do not mention.
pub struct Locations {
    /// Those that the goal's inputs mention.
    pub(crate) given: Vec<Location>,
    mentioned: FxHashSet<Location>,
    invented: FxHashSet<Location>,
    last_number: usize,
}

impl Locations {
    pub(super) fn of<C: Calculus>(goal: &C::Judgment) -> Locations {
        let mut mentioned = FxHashSet::default();
        let mut given: Vec<_> = goal.inputs().flat_map(|input| C::locations(&input)).collect();
        given.retain(|&location| mentioned.insert(location));
        mentioned.extend(goal.results().flat_map(|result| C::locations(&result)));
        Locations { given, mentioned, invented: FxHashSet::default(), last_number: 0 }
    }

    pub(crate) fn invent(&mut self) -> Location {
        loop {
            self.last_number += 1;
            let location = Location::new(&format!("new{}", self.last_number));
            if !self.mentioned.contains(&location) {
                self.invented.insert(location);
                return location;
            }
        }
    }

    /// A new location, and then each given one that `may_be_taken`.
    pub(crate) fn options(&mut self, may_be_taken: impl Fn(Location) -> bool) -> Vec<Location> {
        let new = self.invent();
        [new].into_iter().chain(self.given.iter().copied().filter(|&it| may_be_taken(it))).collect()
    }

    pub(crate) fn is_invented(&self, location: Location) -> bool {
        self.invented.contains(&location)
    }

    pub(crate) fn has_invented(&self) -> bool {
        !self.invented.is_empty()
    }
}
