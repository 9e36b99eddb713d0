//! Names for what an engine holds, which it can tell from stale and from foreign ones.

use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

/// Tells one engine from every other in the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EngineId(NonZeroU32);

impl Default for EngineId {
    fn default() -> EngineId {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        let id = NEXT.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |id| id.checked_add(1));
        EngineId(id.ok().and_then(NonZeroU32::new).expect("a process makes fewer than 2^32 engines"))
    }
}

/// One use of one slot of one engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Handle {
    pub engine: EngineId,
    pub index: u32,
    /// How often the slot had been reclaimed before.
    pub generation: u32,
}

/// Defines a public, copyable handle on something that holds a `T`.
macro_rules! typed_handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub struct $name<T>(pub(crate) $crate::handle::Handle, std::marker::PhantomData<fn(T) -> T>);

        impl<T> $name<T> {
            pub(crate) fn new(handle: $crate::handle::Handle) -> Self {
                $name(handle, std::marker::PhantomData)
            }
        }

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $name<T> {}

        impl<T> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<T> Eq for $name<T> {}

        impl<T> std::hash::Hash for $name<T> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.0.hash(state);
            }
        }

        impl<T> std::fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}({}.{})", stringify!($name), self.0.index, self.0.generation)
            }
        }
    };
}

pub(crate) use typed_handle;
