//! Searchable time-ordered sets (SAIL, section 5.1), as treaps whose links are in the time line's nodes.
//!
//! Each operation takes expected time logarithmic in the size of the set.

use super::timeline::Timeline;
use super::{Id, NONE};

const EARLIER: usize = 0;
const LATER: usize = 1;

/// The root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TimeSet(Id);

/// Stands for a random number, and needs no room.
fn priority(id: Id) -> u64 {
    let mixed = u64::from(id).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

impl TimeSet {
    pub const EMPTY: TimeSet = TimeSet(NONE);

    /// [`NONE`] if it is empty.
    #[inline]
    pub fn some_member(self) -> Id {
        self.0
    }

    #[must_use]
    #[inline]
    pub fn with<A: Default>(self, id: Id, line: &mut Timeline<A>) -> TimeSet {
        line[id].children = [NONE; 2];
        TimeSet(if self == TimeSet::EMPTY { id } else { insert(self.0, id, line) })
    }

    /// `id` must be a member.
    #[must_use]
    pub fn without<A: Default>(self, id: Id, line: &mut Timeline<A>) -> TimeSet {
        if self.0 == id {
            let [earlier, later] = line[id].children;
            return TimeSet(join(earlier, later, line));
        }
        let side = usize::from(line.is_before(self.0, id));
        line[self.0].children[side] = TimeSet(line[self.0].children[side]).without(id, line).0;
        self
    }

    /// The last member that is not after `time`, and the first one that is.
    #[inline]
    pub fn around<A: Default>(self, time: Id, line: &Timeline<A>) -> [Option<Id>; 2] {
        let (mut nearest, mut id) = ([None; 2], self.0);
        while id != NONE {
            let side = usize::from(line.is_before(time, id));
            nearest[side] = Some(id);
            id = line[id].children[1 - side];
        }
        nearest
    }

    /// Visits the members strictly between two times, in order. `None` is no bound.
    #[inline]
    pub fn visit<A: Default>(
        self,
        bounds: [Option<Id>; 2],
        line: &mut Timeline<A>,
        visitor: &mut impl FnMut(Id, &mut Timeline<A>),
    ) {
        if bounds == [None; 2] && self != TimeSet::EMPTY && line[self.0].children == [NONE; 2] {
            visitor(self.0, line);
        } else {
            self.descend(bounds, line, visitor);
        }
    }

    fn descend<A: Default>(
        self,
        bounds: [Option<Id>; 2],
        line: &mut Timeline<A>,
        visitor: &mut impl FnMut(Id, &mut Timeline<A>),
    ) {
        let (mut id, [mut start, end]) = (self.0, bounds);
        while id != NONE {
            let [earlier, later] = line[id].children;
            if start.is_some_and(|start| !line.is_before(start, id)) {
                id = later;
            } else if end.is_some_and(|end| !line.is_before(id, end)) {
                id = earlier;
            } else {
                if earlier != NONE {
                    TimeSet(earlier).descend([start, None], line, visitor);
                }
                visitor(id, line);
                (id, start) = (later, None);
            }
        }
    }
}

fn insert<A: Default>(root: Id, id: Id, line: &mut Timeline<A>) -> Id {
    if root == NONE {
        return id;
    }
    let side = usize::from(line.is_before(root, id));
    let child = insert(line[root].children[side], id, line);
    if child != id || priority(id) < priority(root) {
        line[root].children[side] = child;
        return root;
    }
    line[root].children[side] = std::mem::replace(&mut line[id].children[1 - side], root);
    id
}

fn join<A: Default>(earlier: Id, later: Id, line: &mut Timeline<A>) -> Id {
    if earlier == NONE || later == NONE {
        earlier.min(later)
    } else if priority(earlier) > priority(later) {
        line[earlier].children[LATER] = join(line[earlier].children[LATER], later, line);
        earlier
    } else {
        line[later].children[EARLIER] = join(earlier, line[later].children[EARLIER], line);
        later
    }
}
