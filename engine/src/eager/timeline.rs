//! The trace as a list of actions, any two of which can be compared in constant time.
//!
//! Consecutive actions share a time stamp, and are told apart by their positions (IL, section 6.3).
//! IL's compiler shares only where no insertion can fall in between. Here a crowded stamp is split.

use super::stamps::{FIRST, Stamp, Stamps};
use super::{Id, NONE};
use prefetch_index::prefetch_index;
use std::ops::{Index, IndexMut};
use std::slice::from_ref;

/// The action before all others, which is never removed.
pub(super) const ORIGIN: Id = 0;

/// The most actions that share a stamp.
const SHARERS: u32 = 64;

/// The distance between positions that are evenly spread.
const SPACING: u32 = 1 << 25;

/// An action with its links. They lie together, and in the order of the first run, since an update's time
/// goes mostly to cache misses.
#[repr(C)]
pub(super) struct Node<A> {
    pub previous: Id,
    pub next: Id,
    stamp: Stamp,
    position: u32,
    /// Its children in the one [`TimeSet`](super::time_set::TimeSet) that it may be in.
    pub children: [Id; 2],
    /// Its place in the [`Queue`](super::queue::Queue), if it has one.
    pub place: u32,
    /// How often this slot has been unlinked.
    pub generation: u32,
    pub action: A,
}

pub(super) struct Timeline<A> {
    nodes: Vec<Node<A>>,
    /// The latest freed slot. `next` leads to the others.
    free: Id,
    len: usize,
    stamps: Stamps,
    /// Whether actions share stamps.
    pub shares: bool,
}

impl<A: Default> Timeline<A> {
    pub fn new() -> Self {
        let mut line =
            Timeline { nodes: Vec::new(), free: NONE, len: 0, stamps: Stamps::new(), shares: true };
        line.hold(A::default());
        *line.stamps.sharers(FIRST) = 1;
        line
    }

    /// The slots in use, apart from the origin's.
    pub fn len(&self) -> usize {
        self.len - 1
    }

    pub fn stamps(&self) -> usize {
        self.stamps.len() - 1
    }

    #[inline]
    pub fn is_before(&self, a: Id, b: Id) -> bool {
        let (a, b) = (&self[a], &self[b]);
        if a.stamp == b.stamp {
            a.position < b.position
        } else {
            self.stamps.label(a.stamp) < self.stamps.label(b.stamp)
        }
    }

    /// Starts to load the slots around `id`, where the rest of its update is likely to be.
    #[inline]
    pub fn prefetch_around(&self, id: Id) {
        let near = self.nodes.get((id as usize).wrapping_sub(2)..).and_then(<[_]>::first_chunk::<5>);
        for node in near.into_iter().flatten() {
            prefetch_index(from_ref(&node.previous), 0);
            prefetch_index(from_ref(&node.action), 0);
        }
    }

    /// Keeps an action outside the list, at the time of the origin.
    #[inline]
    pub fn hold(&mut self, action: A) -> Id {
        self.allocate(NONE, NONE, FIRST, 0, action)
    }

    #[inline]
    pub fn insert_after(&mut self, previous: Id, action: A) -> Id {
        let next = self[previous].next;
        let (stamp, position) = self.time_between(previous, next);
        *self.stamps.sharers(stamp) += 1;
        let id = self.allocate(previous, next, stamp, position, action);
        self[previous].next = id;
        if next != NONE {
            self[next].previous = id;
        }
        id
    }

    /// Ends an action's generation, and takes it out of the list if it is there. It keeps its slot.
    pub fn unlink(&mut self, id: Id) {
        self[id].generation += 1;
        let Node { previous, next, stamp, .. } = self[id];
        if previous == NONE {
            return;
        }
        self[previous].next = next;
        if next != NONE {
            self[next].previous = previous;
        }
        *self.stamps.sharers(stamp) -= 1;
        if *self.stamps.sharers(stamp) == 0 {
            self.stamps.remove(stamp);
        }
    }

    /// Gives up the slot of an unlinked action.
    pub fn free(&mut self, id: Id) {
        self[id].action = A::default();
        self.len -= 1;
        // A slot that has run out of generations is retired, so that no stale handle comes back to life.
        if self[id].generation != u32::MAX {
            self[id].next = std::mem::replace(&mut self.free, id);
        }
    }

    #[inline]
    fn allocate(&mut self, previous: Id, next: Id, stamp: Stamp, position: u32, action: A) -> Id {
        let node =
            Node { previous, next, stamp, position, children: [NONE; 2], place: NONE, generation: 0, action };
        self.len += 1;
        if self.free == NONE {
            assert!(self.nodes.len() < NONE as usize, "a trace has fewer than 2^32 actions");
            self.nodes.push(node);
            return self.nodes.len() as Id - 1;
        }
        let id = self.free;
        self.free = self[id].next;
        self[id] = Node { generation: self[id].generation, ..node };
        id
    }

    #[inline]
    fn time_between(&mut self, previous: Id, next: Id) -> (Stamp, u32) {
        loop {
            let Node { stamp, position, .. } = self[previous];
            let sharers = *self.stamps.sharers(stamp);
            // The first run leaves each stamp half empty, so that an update seldom has to split one.
            if !self.shares || next == NONE && sharers >= SHARERS / 2 {
                return (self.stamps.insert_after(stamp), 0);
            }
            let end = if next != NONE && self[next].stamp == stamp { self[next].position } else { u32::MAX };
            if sharers < SHARERS && end - position >= 2 {
                return (stamp, position + SPACING.min((end - position) / 2));
            }
            self.spread(previous);
        }
    }

    /// Spaces evenly the actions that share a stamp with `member`. If it is full, half move to a new one.
    #[cold]
    fn spread(&mut self, member: Id) {
        let (stamp, mut id) = (self[member].stamp, member);
        while self[id].previous != NONE && self[self[id].previous].stamp == stamp {
            id = self[id].previous;
        }
        let sharers = *self.stamps.sharers(stamp);
        let (kept, second) =
            if sharers < SHARERS { (sharers, stamp) } else { (SHARERS / 2, self.stamps.insert_after(stamp)) };
        *self.stamps.sharers(stamp) = kept;
        *self.stamps.sharers(second) += sharers - kept;
        for rank in 0..sharers {
            let node = &mut self[id];
            (node.stamp, node.position) = (if rank < kept { stamp } else { second }, rank % kept * SPACING);
            id = node.next;
        }
    }
}

impl<A> Index<Id> for Timeline<A> {
    type Output = Node<A>;

    #[inline]
    fn index(&self, id: Id) -> &Node<A> {
        &self.nodes[id as usize]
    }
}

impl<A> IndexMut<Id> for Timeline<A> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut Node<A> {
        &mut self.nodes[id as usize]
    }
}
