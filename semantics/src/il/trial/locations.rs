//! Which locations a run allocates.

use crate::il::generators::{Family, NEW};
use crate::il::{ActionForm, Store, Trace};
use crate::replay::Rolls;
use crate::term::Location;

pub(in crate::il) enum Locations {
    /// These, and then none.
    Given(std::vec::IntoIter<Location>),
    /// Any that the store lacks, from this number of the family on.
    Drawn { family: &'static Family, next: usize, old: Vec<Location>, recycles: bool },
}

impl Locations {
    /// Those that `trace` allocates, in order.
    pub(in crate::il) fn of(trace: &Trace) -> Locations {
        Locations::Given(trace.allocations().into_iter())
    }

    /// Always the first of the family that the store lacks.
    pub(in crate::il) fn first_of(family: &'static Family) -> Locations {
        Locations::Drawn { family, next: 0, old: Vec::new(), recycles: false }
    }

    /// For a run that has `reuse` as its reuse trace. `percent` of such runs recycle.
    pub(super) fn beside(reuse: &Trace, percent: usize, rolls: &mut Rolls) -> Locations {
        let old = reuse.allocations();
        Locations::Drawn { family: &NEW, next: 0, recycles: !old.is_empty() && rolls.chance(percent), old }
    }

    pub(super) fn next(&mut self, store: &Store, rolls: &mut Rolls) -> Option<Location> {
        let (family, next, old, recycles) = match self {
            Locations::Given(locations) => return locations.next(),
            Locations::Drawn { family, next, old, recycles } => (family, next, old, *recycles),
        };
        if recycles && rolls.chance(60) {
            let free: Vec<_> = old.iter().filter(|&&location| !store.contains(location)).collect();
            if let Some(&&location) = rolls.pick(&free) {
                return Some(location);
            }
        }
        let is_free = |location| !store.contains(location) && !old.contains(&location);
        *next = (*next..).find(|&number| is_free(family.location(number)))?;
        Some(family.location(*next))
    }
}

impl Trace {
    fn allocations(&self) -> Vec<Location> {
        let allocated =
            |action: &_| if let ActionForm::Alloc(location, _) = action { Some(*location) } else { None };
        self.actions().filter_map(allocated).collect()
    }
}
