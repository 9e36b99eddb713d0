//! A modifiable's versions and readers (SAIL, section 5.2): who sees which value, and whom a change affects.
//!
//! A re-run mostly repeats the old actions, so a read or a write takes over the next one if that is its like.

use super::action::{Action, Life, Modifiable};
use super::queue::Queue;
use super::time_set::TimeSet;
use super::timeline::{Node, Timeline};
use super::{Context, Id, NONE};
use crate::fault::Fault;
use crate::handle::Handle;
use crate::value::Value;
use crate::{Data, Result};

/// No handle has this generation. Only a broken engine gives it to a read.
const DROPPED: u32 = u32::MAX;

impl Context {
    #[inline]
    pub(super) fn value_at(&self, modifiable: Id, time: Id) -> &Value {
        match self.line[modifiable].action.modifiable() {
            Modifiable { writes: TimeSet::EMPTY, first, .. } => first,
            Modifiable { writes, .. } => self.written_at(modifiable, *writes, time),
        }
    }

    fn written_at(&self, modifiable: Id, writes: TimeSet, time: Id) -> &Value {
        let [latest, next] = writes.around(time, &self.line);
        let latest = if self.broken.by(Fault::ReadsNextVersion) { next.or(latest) } else { latest };
        self.line[latest.unwrap_or(modifiable)].action.version()
    }

    /// Takes over the next action, if it is a read of `handle`. An unaffected one need not look at its source.
    #[inline]
    pub(super) fn repeat_read<T: Data>(&mut self, handle: Handle) -> Option<T> {
        let read = self.leftover()?;
        let Node { action: Action::Read { source, generation, owner, seen, .. }, place, .. } =
            &mut self.line[read]
        else {
            return None;
        };
        if (*source, *generation) != (handle.index, handle.generation) {
            return None;
        }
        *owner = self.owner;
        if *place == NONE {
            self.now = read;
            return Some(seen.get::<T>().clone());
        }
        let source = Some(handle.index).filter(|&source| !self.line[source].action.is_undone())?;
        let value = self.value_at(source, read).get::<T>().clone();
        if let Action::Read { seen, .. } = &mut self.line[read].action {
            *seen = Value::new(value.clone());
        }
        self.queue.remove(read, &mut self.line);
        self.now = read;
        Some(value)
    }

    #[inline(never)]
    pub(super) fn record_read<T: Data>(&mut self, handle: Handle) -> Result<T> {
        let source = self.resolve_now(handle)?;
        let value = self.value_at(source, self.now).get::<T>().clone();
        let (generation, owner, seen) = (handle.generation, self.owner, Value::new(value.clone()));
        let read = self.record(Action::Read { is_doubtful: false, source, generation, owner, seen });
        let reads = self.line[source].action.modifiable().reads.with(read, &mut self.line);
        self.line[source].action.modifiable_mut().reads = reads;
        Ok(value)
    }

    pub(super) fn record_write<T: Data>(&mut self, target: Id, value: T) {
        let differs = if let Some(write) = self.leftover()
            && let Action::Write { target: old_target, value: old } = &mut self.line[write].action
            && *old_target == target
        {
            self.now = write;
            old.set(value)
        } else {
            // In a first run, nothing comes later that could be affected.
            let differs = self.limit != NONE && *self.value_at(target, self.now).get::<T>() != value;
            let write = self.record(Action::Write { target, value: Value::new(value) });
            let writes = self.line[target].action.modifiable().writes.with(write, &mut self.line);
            self.line[target].action.modifiable_mut().writes = writes;
            differs && !self.broken.by(Fault::WriteWakesNoReader)
        };
        if differs || self.broken.by(Fault::RerunsEqualRead) {
            self.wake_readers(target, Some(self.now));
        }
    }

    /// Replaces the version that a modifiable is allocated with.
    #[inline]
    pub(super) fn set_first<T: Data>(&mut self, modifiable: Id, value: T) {
        if self.line[modifiable].action.modifiable_mut().first.set(value) {
            self.wake_readers(modifiable, None);
        }
    }

    /// Whether a queued read would see what it saw before.
    pub(super) fn has_changed_back(&self, read: Id, source: Id, seen: &Value) -> bool {
        !self.line[source].action.is_undone() && self.value_at(source, read) == seen
    }

    pub(super) fn undo_read(&mut self, read: Id, source: Id) {
        self.queue.remove(read, &mut self.line);
        let reads = self.line[source].action.modifiable().reads.without(read, &mut self.line);
        self.line[source].action.modifiable_mut().reads = reads;
        self.free_if_unused(source);
    }

    /// The write's readers now see the version before it. SAIL's prose queues them; our copy of Figure 14 does not.
    pub(super) fn undo_write(&mut self, write: Id, target: Id) {
        let writes = self.line[target].action.modifiable().writes.without(write, &mut self.line);
        self.line[target].action.modifiable_mut().writes = writes;
        if self.broken.by(Fault::UndoDropsReaders) {
            self.drop_readers(write, target);
        } else if !self.line[target].action.is_undone()
            && self.value_at(target, write) != self.line[write].action.version()
        {
            self.wake_readers(target, Some(write));
        }
        self.free_if_unused(target);
    }

    /// What our copy of Figure 14 does in place of queueing them: no change reaches them again.
    fn drop_readers(&mut self, write: Id, target: Id) {
        let Modifiable { reads, writes, .. } = *self.line[target].action.modifiable();
        reads.visit([Some(write), writes.around(write, &self.line)[1]], &mut self.line, &mut |read, line| {
            if let Action::Read { generation, .. } = &mut line[read].action {
                *generation = DROPPED;
            }
        });
    }

    /// In a sound program its readers are undone before their turn comes. Any other runs again, and fails.
    pub(super) fn undo_allocation(&mut self, id: Id) {
        let Action::Mod(life, Modifiable { reads, .. }) = &mut self.line[id].action else { return };
        *life = Life::Undone;
        reads.visit([None; 2], &mut self.line, &mut |read, line| wake(read, &mut self.queue, line));
        self.line.unlink(id);
        self.free_if_unused(id);
    }

    /// Queues the readers of the version that is written at `start`, or else of the first version.
    #[inline]
    fn wake_readers(&mut self, id: Id, start: Option<Id>) {
        let modifiable = self.line[id].action.modifiable();
        let (reads, [_, end]) = (modifiable.reads, modifiable.writes.around(start.unwrap_or(id), &self.line));
        reads.visit([start, end], &mut self.line, &mut |read, line| wake(read, &mut self.queue, line));
    }

    fn free_if_unused(&mut self, id: Id) {
        if let Action::Mod(Life::Undone, Modifiable { reads: TimeSet::EMPTY, writes: TimeSet::EMPTY, .. }) =
            self.line[id].action
        {
            self.line.free(id);
        }
    }

    /// The first action that is left from the last run of the update that is being re-run.
    #[inline]
    pub(super) fn leftover(&self) -> Option<Id> {
        Some(self.line[self.now].next).filter(|&next| next != self.limit)
    }
}

#[inline]
fn wake(read: Id, queue: &mut Queue, line: &mut Timeline<Action>) {
    if let Node { action: Action::Read { is_doubtful, generation, .. }, place, .. } = &mut line[read] {
        if cfg!(feature = "calculi") && *generation == DROPPED {
            return;
        }
        *is_doubtful = *place != NONE;
    }
    queue.insert(read, line);
}
