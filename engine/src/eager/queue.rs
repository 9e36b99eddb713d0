//! The affected reads, earliest first.
//!
//! A binary heap in which each member knows its place. One that is undone must leave at once, since it
//! then has no time to be compared by.

use super::timeline::Timeline;
use super::{Id, NONE};

#[derive(Default)]
pub(super) struct Queue(Vec<Id>);

impl Queue {
    #[inline]
    pub fn first(&self) -> Option<Id> {
        self.0.first().copied()
    }

    /// Does nothing to a member.
    #[inline]
    pub fn insert<A: Default>(&mut self, id: Id, line: &mut Timeline<A>) {
        if line[id].place == NONE {
            let place = self.0.len();
            self.0.push(id);
            if place == 0 { line[id].place = 0 } else { self.settle(id, place, line) }
        }
    }

    /// Does nothing to any other action.
    #[inline]
    pub fn remove<A: Default>(&mut self, id: Id, line: &mut Timeline<A>) {
        let place = std::mem::replace(&mut line[id].place, NONE);
        if place != NONE
            && let Some(last) = self.0.pop().filter(|&last| last != id)
        {
            self.settle(last, place as usize, line);
        }
    }

    /// Puts `id` into the hole at `place`, after moving the hole up or down to where it belongs.
    #[inline(never)]
    fn settle<A: Default>(&mut self, id: Id, mut place: usize, line: &mut Timeline<A>) {
        while place > 0 && line.is_before(id, self.0[(place - 1) / 2]) {
            self.put(self.0[(place - 1) / 2], place, line);
            place = (place - 1) / 2;
        }
        while let Some(&left) = self.0.get(2 * place + 1) {
            let is_right = self.0.get(2 * place + 2).is_some_and(|&right| line.is_before(right, left));
            let child = 2 * place + 1 + usize::from(is_right);
            if line.is_before(id, self.0[child]) {
                break;
            }
            self.put(self.0[child], place, line);
            place = child;
        }
        self.put(id, place, line);
    }

    #[inline]
    fn put<A>(&mut self, id: Id, place: usize, line: &mut Timeline<A>) {
        (self.0[place], line[id].place) = (id, place as u32);
    }
}
