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
