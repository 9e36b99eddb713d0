//! `propagate` and `undo` (SAIL, Figure 14).

use super::action::Action;
use super::{Context, Id, NONE};
use crate::Result;
use crate::fault::Fault;

impl Context {
    /// Empties the queue.
    pub(super) fn propagate(&mut self) -> Result<()> {
        let last = self.now;
        self.propagate_within(NONE, NONE)?;
        self.now = last;
        Ok(())
    }

    /// Deals with the queued reads in the memoized call from `start` to `end`, or else with all of them.
    ///
    /// Gives false at an affected read that no update inside the call guards. The call cannot be reused then.
    pub(super) fn propagate_within(&mut self, start: Id, end: Id) -> Result<bool> {
        while let Some(read) =
            self.queue.first().filter(|&read| end == NONE || self.line.is_before(read, end))
        {
            let Action::Read { is_doubtful, source, mut owner, ref seen, .. } = self.line[read].action else {
                unreachable!("only reads are queued")
            };
            if is_doubtful && self.has_changed_back(read, source, seen)
                || self.broken.by(Fault::HitKeepsUnguardedRead) && owner == start
            {
                self.queue.remove(read, &mut self.line);
                continue;
            }
            // Each call between the read and its update may now have another result.
            while let Action::Memo { owner: outer, .. } = self.line[owner].action {
                self.unlist(owner);
                if owner == start {
                    return Ok(false);
                }
                owner = outer;
            }
            // That repeats the read or undoes it, and so takes it out of the queue.
            self.rerun(owner)?;
        }
        Ok(true)
    }

    #[inline]
    fn rerun(&mut self, update: Id) -> Result<()> {
        let action = std::mem::take(&mut self.line[update].action);
        let Action::Update { end, ref body } = action else { unreachable!("each read is inside an update") };
        let outer = std::mem::replace(&mut self.limit, end);
        self.now = update;
        self.statistics.reruns += 1;
        self.owned_by(update, |cx| body.rerun(cx, end))?;
        self.undo_until(end);
        self.limit = outer;
        self.line[update].action = action;
        Ok(())
    }

    /// Reclaims all that lies between now and `end`.
    #[inline]
    pub(super) fn undo_until(&mut self, end: Id) {
        while self.line[self.now].next != end {
            self.undo(self.line[self.now].next);
        }
    }

    fn undo(&mut self, id: Id) {
        self.statistics.undone += 1;
        match self.line[id].action {
            Action::Mod(..) => return self.undo_allocation(id),
            Action::Read { source, .. } => self.undo_read(id, source),
            Action::Write { target, .. } => self.undo_write(id, target),
            Action::Memo { .. } => self.unlist(id),
            _ => {}
        }
        self.line.unlink(id);
        self.line.free(id);
    }
}
