//! The handle on a modifiable, which is copied and compared whatever it holds.

use crate::handle::Handle;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// A modifiable: a cell whose readers run again when it changes.
///
/// One that a computation allocates lasts until that allocation is undone.
pub struct Mod<T>(pub(crate) Handle, PhantomData<fn(T) -> T>);

impl<T> Mod<T> {
    pub(crate) fn new(handle: Handle) -> Self {
        Mod(handle, PhantomData)
    }
}

impl<T> Clone for Mod<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Mod<T> {}

impl<T> PartialEq for Mod<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Mod<T> {}

impl<T> Hash for Mod<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Mod<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mod({}.{})", self.0.index, self.0.generation)
    }
}
