//! Counted handles. The last to go only leaves a note, so that dropping one never recurses.

use super::Id;
use crate::{Error, Result};
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::rc::Rc;

/// How many handles and edges hold each node of one engine. Its address tells that engine from all others.
#[derive(Clone, Default)]
pub(super) struct Counts(Rc<RefCell<Tally>>);

#[derive(Default)]
struct Tally {
    holders: Vec<u32>,
    /// The nodes whose count has been zero. One may be here twice, or be held again.
    released: Vec<Id>,
}

impl Counts {
    /// `id` is a slot that has been used, or the next one.
    #[inline]
    pub fn acquire(&self, id: Id) {
        let holders = &mut self.0.borrow_mut().holders;
        match holders.get_mut(id as usize) {
            Some(count) => *count = count.checked_add(1).expect("a node has fewer than 2^32 holders"),
            None => holders.push(1),
        }
    }

    #[inline]
    pub fn release(&self, id: Id) {
        let tally = &mut *self.0.borrow_mut();
        tally.holders[id as usize] -= 1;
        if tally.holders[id as usize] == 0 {
            tally.released.push(id);
        }
    }

    #[inline]
    pub fn is_held(&self, id: Id) -> bool {
        self.0.borrow().holders[id as usize] > 0
    }

    #[inline]
    pub fn next_released(&self) -> Option<Id> {
        self.0.borrow_mut().released.pop()
    }

    #[inline]
    pub fn hold(&self, id: Id) -> Hold {
        self.acquire(id);
        Hold { counts: self.clone(), id }
    }

    #[inline]
    pub fn resolve(&self, hold: &Hold) -> Result<Id> {
        if Rc::ptr_eq(&self.0, &hold.counts.0) { Ok(hold.id) } else { Err(Error::ForeignHandle) }
    }
}

/// A handle without its type.
pub(super) struct Hold {
    counts: Counts,
    id: Id,
}

impl Hold {
    pub fn id(&self) -> Id {
        self.id
    }
}

impl Drop for Hold {
    #[inline]
    fn drop(&mut self) {
        self.counts.release(self.id);
    }
}

macro_rules! counted_handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        ///
        /// A clone is another handle on the same one, and only such handles are equal.
        pub struct $name<T>(pub(super) Hold, PhantomData<fn(T) -> T>);

        impl<T> $name<T> {
            pub(super) fn new(hold: Hold) -> Self {
                $name(hold, PhantomData)
            }
        }

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                $name::new(self.0.counts.hold(self.0.id))
            }
        }

        impl<T> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                self.0.counts.resolve(&other.0) == Ok(self.0.id)
            }
        }

        impl<T> Eq for $name<T> {}

        impl<T> Hash for $name<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.id.hash(state);
            }
        }

        impl<T> std::fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}({})", stringify!($name), self.0.id)
            }
        }
    };
}

counted_handle! {
    /// An input, which only the outer layer makes and sets.
    Cell
}

counted_handle! {
    /// A computation that runs when it is forced, and remembers its result.
    Thunk
}

/// Forcing it gets what the cell holds, so one function can take inputs and results alike.
impl<T> From<Cell<T>> for Thunk<T> {
    fn from(cell: Cell<T>) -> Thunk<T> {
        Thunk::new(cell.0)
    }
}
