//! Hints that let a change load its next few updates from memory at once.
//!
//! A change mostly runs along a chain: a modifiable, its reader, the modifiable that this computes, and so
//! on. Each link is a cache miss that must wait for the one before, and in a large trace those waits
//! are most of the time. So each modifiable remembers the reads that are two, three and four links on.
//! A hint that has gone stale costs a useless load, and nothing else.

use super::action::Action;
use super::{Context, Id, NONE};

impl Context {
    /// Sets the hints of all that has been read after `start`. The chains run forwards, so this goes back.
    pub(super) fn plan_chains(&mut self, start: Id) {
        let mut id = self.now;
        while id != start {
            if let Action::Read { source, owner, .. } = self.line[id].action
                && let Action::Update { end, .. } = self.line[owner].action
                && let Action::Mod(..) = self.line[end].action
            {
                let [first, second, third, _] = self.chain(end);
                // Where the chain stops, the end of its last update is worth having: it may be far from the read.
                let first = if first == NONE { end } else { first };
                // A modifiable is in no set and never queued, so these links are spare.
                (self.line[source].children, self.line[source].place) = ([first, second], third);
            }
            id = self.line[id].previous;
        }
    }

    /// Starts to load the first reads that a change to `input` leads to.
    #[inline]
    pub(super) fn prefetch_chain(&self, input: Id) {
        self.chain(input).into_iter().for_each(|read| self.line.prefetch_around(read));
    }

    /// Starts to load the one read that the last link of the chain did not know.
    #[inline]
    pub(super) fn prefetch_link(&self, modifiable: Id) {
        self.line.prefetch_around(self.line[modifiable].place);
    }

    #[inline]
    fn chain(&self, modifiable: Id) -> [Id; 4] {
        let node = &self.line[modifiable];
        [node.action.modifiable().reads.some_member(), node.children[0], node.children[1], node.place]
    }
}
