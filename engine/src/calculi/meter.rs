//! What an interpreter has beside its engine: fuel, the reason why it stopped, and names for allocations.

use crate::{Error, Result};
use adjudge_semantics::limits::INTEGER_BITS;
use adjudge_semantics::runs::{Operated, Stop, made_up_name};
use adjudge_semantics::{Integer, Location, Operator};
use std::cell::Cell;

/// What a location is called. Its name is spelt only when it is shown, since names are never freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Label {
    Given(Location),
    /// As the extracted algorithm calls its allocations: `@m1`, `@m2` and so on.
    Fresh {
        primes: u16,
        number: u32,
    },
    /// It is the interpreter's own, and no part of the calculus's store.
    Hidden,
}

impl Label {
    pub fn location(self) -> Option<Location> {
        match self {
            Label::Given(location) => Some(location),
            Label::Fresh { primes, number } => Some(made_up_name('m', primes, number.into()).as_str().into()),
            Label::Hidden => None,
        }
    }
}

pub(super) struct Meter {
    fuel: u64,
    left: Cell<u64>,
    stop: Cell<Option<Stop>>,
    primes: u16,
    allocations: Cell<u32>,
}

impl Meter {
    /// `given` has every location that the item mentions.
    pub fn new(fuel: u64, given: impl IntoIterator<Item = Location>) -> Meter {
        let primes = adjudge_semantics::runs::primes_to_avoid('m', given.into_iter().map(Location::name));
        Meter { fuel, left: Cell::new(fuel), stop: Cell::new(None), primes, allocations: Cell::new(0) }
    }

    /// Does one round's work with a full tank.
    pub fn round<R>(&self, work: impl FnOnce() -> Result<R>) -> std::result::Result<R, Stop> {
        self.left.set(self.fuel);
        work().map_err(|error| {
            self.stop.take().unwrap_or_else(|| Stop::bug(format_args!("stops the engine: {error}")))
        })
    }

    #[inline]
    pub fn spend(&self, steps: u64) -> Result<()> {
        let Some(left) = self.left.get().checked_sub(steps) else { return Err(self.run_dry()) };
        self.left.set(left);
        Ok(())
    }

    #[cold]
    fn run_dry(&self) -> Error {
        self.stop(Stop::out_of_fuel(self.fuel))
    }

    /// Ends the round.
    #[cold]
    pub fn stop(&self, why: Stop) -> Error {
        self.stop.set(Some(why));
        Error::GaveUp
    }

    /// `None` for a zero divisor. A large result costs fuel, since it takes time and may be kept.
    #[inline]
    pub fn operate(&self, operator: Operator, a: &Integer, b: &Integer) -> Result<Option<Operated>> {
        let result = operator.apply(a, b);
        match &result {
            Some(Operated::Number(n)) if n.bits() > INTEGER_BITS => {
                return Err(self.stop(Stop::huge_integer()));
            }
            Some(Operated::Number(n)) => self.spend(n.bits() >> 8)?,
            _ => {}
        }
        Ok(result)
    }

    /// Makes the next allocation the first again.
    pub fn reuse_names(&self) {
        self.allocations.set(0);
    }

    pub fn fresh(&self) -> Result<Label> {
        let Some(number) = self.allocations.get().checked_add(1) else {
            let what = "passes a limit: the item has made 2^32 allocations";
            return Err(self.stop(Stop::aborted(what, "split its changes among several items")));
        };
        self.allocations.set(number);
        Ok(Label::Fresh { primes: self.primes, number })
    }
}
