//! What the trace records.

use super::time_set::TimeSet;
use super::{Context, Id};
use crate::value::Value;
use crate::{Data, Result};
use smallbox::SmallBox;
use std::any::Any;

// A tag of its own packs better than one that hides in a field.
#[derive(Default)]
#[repr(u8)]
pub(super) enum Action {
    /// The end of an interval, the start of one that is running, or a free slot.
    #[default]
    Mark,
    Mod(Life, Modifiable),
    Write {
        target: Id,
        value: Value,
    },
    /// Unless it is in the queue, `seen` is what its source holds at its time.
    Read {
        /// Whether its value has changed again since it was queued, and so may have changed back.
        is_doubtful: bool,
        source: Id,
        generation: u32,
        /// The innermost update or memoized call around it.
        owner: Id,
        seen: Value,
    },
    Update {
        end: Id,
        body: SmallBox<dyn Body, [usize; 4]>,
    },
    Memo {
        /// Whether it is in the memo table.
        is_listed: bool,
        end: Id,
        owner: Id,
        hash: u32,
        call: SmallBox<dyn Any, [usize; 3]>,
    },
    /// Something that a calculus's trace has and that the engine has no use for.
    #[cfg(feature = "calculi")]
    Note(Value),
}

/// Its own action is its allocation, and its first version.
pub(super) struct Modifiable {
    /// Its later versions.
    pub writes: TimeSet,
    pub reads: TimeSet,
    pub first: Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Life {
    Input,
    Allocated,
    /// It keeps its slot until its reads and writes are undone too.
    Undone,
}

/// The code of an update.
pub(crate) trait Body: Any {
    /// `end` is the action that ends the update.
    fn rerun(&self, cx: &mut Context, end: Id) -> Result<()>;
}

impl Action {
    #[inline]
    pub fn allocation<T: Data>(life: Life, value: T) -> Action {
        Action::Mod(
            life,
            Modifiable { writes: TimeSet::EMPTY, reads: TimeSet::EMPTY, first: Value::new(value) },
        )
    }

    #[inline]
    pub fn is_undone(&self) -> bool {
        matches!(self, Action::Mod(Life::Undone, _))
    }

    #[inline]
    pub fn modifiable(&self) -> &Modifiable {
        let Action::Mod(_, modifiable) = self else { unreachable!("a modifiable outlives its uses") };
        modifiable
    }

    #[inline]
    pub fn modifiable_mut(&mut self) -> &mut Modifiable {
        let Action::Mod(_, modifiable) = self else { unreachable!("a modifiable outlives its uses") };
        modifiable
    }

    /// What an allocation or a write puts in its modifiable.
    #[inline]
    pub fn version(&self) -> &Value {
        if let Action::Write { value, .. } = self { value } else { &self.modifiable().first }
    }
}
