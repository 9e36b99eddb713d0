//! What the calculi with trees share of their free choices: which locations to try, and results up to renaming.

use super::{Language, Phrase, Store};
use crate::inference::{Candidates, Compared, Judgment, Locations, Place};
use crate::term::{Location, Phrase as _, Summarize, meter};

/// The locations in `phrase`, with the keys of its maps.
pub(crate) fn locations<L: Language>(phrase: &Phrase<L>) -> Vec<Location> {
    let (mut found, mut pending) = (Vec::new(), vec![phrase.clone()]);
    while let Some(phrase) = pending.pop() {
        match &phrase {
            _ if !phrase.summary().has_location() => continue,
            Phrase::Value(_) => found.extend(phrase.as_location()),
            Phrase::Store(store) => found.extend(store.entries().into_iter().map(|(key, _)| key)),
            Phrase::Locations(set) => found.extend(set.entries().into_iter().map(|(key, _)| key)),
            _ => {}
        }
        pending.extend(phrase.children().into_iter().map(|child| child.phrase));
    }
    found
}

/// The locations for a `mod` of AML or SAIL, which may take any that no other `mod` of its derivation does.
pub(crate) fn any_location<L: Language>(
    goal: &impl Judgment<Phrase<L>>,
    locations: &mut Locations,
) -> Candidates<Phrase<L>> {
    let trace = goal.results().last().filter(|last| !last.summary().has_unknown());
    let may_be_taken = |location| match &trace {
        Some(Phrase::Trace(trace)) => L::allocated(trace).contains(location),
        _ => true,
    };
    Candidates::all(locations.options(may_be_taken).into_iter().map(Phrase::from))
}

/// [`crate::inference::Freedom::departure`]. It may overlook a difference, and never makes one up.
pub(crate) fn departure<L: Language>(
    results: &[Compared<Phrase<L>>],
    locations: &Locations,
) -> Option<Compared<Phrase<L>>> {
    if !locations.has_invented() {
        return results.iter().find(|it| it.derived != it.written).cloned();
    }
    let mut renaming = Renaming { locations, pairs: Vec::new(), maps: Vec::new() };
    results.iter().try_for_each(|result| renaming.unify(result.clone())).err().or_else(|| {
        std::mem::take(&mut renaming.maps).iter().try_for_each(|maps| renaming.unify_maps(maps)).err()
    })
}

/// Gives the parts that cannot be made equal.
type Unified<L> = Result<(), Compared<Phrase<L>>>;

/// A one-to-one map from derived locations to written ones, which moves only those that were invented.
#[derive(Clone)]
struct Renaming<'a, L: Language> {
    locations: &'a Locations,
    pairs: Vec<(Location, Location)>,
    /// Stores and sets wait until the other phrases have said which key is which.
    maps: Vec<Compared<Phrase<L>>>,
}

/// With more cells that nothing points to, no partner is sought for each.
const MOST_LOOSE_CELLS: usize = 16;

impl<L: Language> Renaming<'_, L> {
    fn unify(&mut self, whole: Compared<Phrase<L>>) -> Unified<L> {
        let mut pending = vec![whole];
        while let Some(it) = pending.pop() {
            meter::spend(1);
            let (derived, written) = (&it.derived, &it.written);
            let agree = match (derived, derived.as_location().zip(written.as_location())) {
                _ if !derived.summary().has_location() => derived == written,
                (_, Some((derived, written))) => self.pair(derived, written),
                (Phrase::Store(_) | Phrase::Locations(_), _) => {
                    self.maps.push(it.clone());
                    true
                }
                _ => {
                    let (own, other) = (derived.children(), written.children());
                    let is_alike = derived.same_constructor(written) && own.len() == other.len();
                    let parts = own.into_iter().zip(other).rev();
                    pending.extend(parts.map(|(own, other)| parts_of(&it, own.phrase, other.phrase)));
                    is_alike
                }
            };
            if !agree {
                return Err(it);
            }
        }
        Ok(())
    }

    fn pair(&mut self, derived: Location, written: Location) -> bool {
        meter::spend(self.pairs.len() as u64 / 16);
        if let Some(&known) = self.pairs.iter().find(|pair| pair.0 == derived || pair.1 == written) {
            return known == (derived, written);
        }
        self.pairs.push((derived, written));
        if self.locations.is_invented(derived) {
            !self.locations.given.contains(&written)
        } else {
            derived == written
        }
    }

    fn renamed(&self, derived: Location) -> Option<Location> {
        if !self.locations.is_invented(derived) {
            return Some(derived);
        }
        self.pairs.iter().find(|pair| pair.0 == derived).map(|pair| pair.1)
    }

    fn unify_maps(&mut self, maps: &Compared<Phrase<L>>) -> Unified<L> {
        let [mut derived, mut written] = [&maps.derived, &maps.written].map(entries);
        if derived.len() != written.len() {
            let [derived, written] =
                [derived.len(), written.len()].map(|size| Phrase::StepCount(size as u64));
            return Err(Compared { are_sizes: true, ..parts_of(maps, derived, written) });
        }
        while let Some((index, key)) =
            derived.iter().enumerate().find_map(|(index, entry)| Some((index, self.renamed(entry.0)?)))
        {
            meter::spend(1 + written.len() as u64 / 16);
            let (_, contents) = derived.swap_remove(index);
            let Some(partner) = written.iter().position(|entry| entry.0 == key) else {
                return Err(parts_of(maps, key.into(), written[0].0.into()));
            };
            self.unify(parts_of(maps, contents, written.swap_remove(partner).1))?;
        }
        for (key, contents) in derived.iter().filter(|_| written.len() <= MOST_LOOSE_CELLS) {
            let attempt = |(partner, other): &(Location, Phrase<L>)| {
                let mut renaming = self.clone();
                renaming.unify(parts_of(maps, (*key).into(), (*partner).into()))?;
                renaming.unify(parts_of(maps, contents.clone(), other.clone()))
            };
            if !written.iter().any(|entry| attempt(entry).is_ok()) {
                return attempt(&written[0]);
            }
        }
        Ok(())
    }
}

fn parts_of<P>(whole: &Compared<P>, derived: P, written: P) -> Compared<P> {
    Compared { slot: whole.slot, derived, written, are_sizes: false }
}

fn entries<L: Language>(map: &Phrase<L>) -> Vec<(Location, Phrase<L>)> {
    match map {
        Phrase::Store(store) => store.entries().into_iter().map(|(key, it)| (key, L::contents(it))).collect(),
        Phrase::Locations(set) => set.entries().into_iter().map(|(key, ())| (key, key.into())).collect(),
        _ => Vec::new(),
    }
}

/// The locations for a rule that needs one outside `store`. A given one may be dangling.
pub(crate) fn fresh_locations<L: Language>(store: &Store<L>, locations: &mut Locations) -> Vec<Location> {
    locations.options(|location| !store.contains(location))
}

/// The choices of AML and SAIL: `mod` takes any location, and a memo hit may come from the present store and target.
pub(crate) fn location_or_present_input<L: Language, J: Judgment<Phrase<L>>>(
    goal: &J,
    step: &J,
    place: Place,
    locations: &mut Locations,
) -> Candidates<Phrase<L>> {
    match place.premise {
        None => any_location(goal, locations),
        Some(_) => Candidates::some([step.get(place.component)]),
    }
}
