//! The demanded computation graph.
//!
//! A thunk's edges are listed in the order in which it made them. A node lists the edges that lead to it only
//! while they are clean, so dirtying never meets an edge twice.

use super::handles::{Counts, Hold};
use super::{Context, Id, NONE};
use crate::Result;
use crate::value::Value;
use std::any::Any;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

/// The code of a thunk.
pub(super) trait Body: Any {
    fn run(&self, cx: &mut Context) -> Result<Value>;

    /// What it is memoized by.
    #[cfg(feature = "calculi")]
    fn key(&self) -> Option<&dyn Any> {
        None
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum State {
    /// The slot is unused.
    #[default]
    Free,
    /// It has never run.
    New,
    /// Its value is up to date, as is that of all that it leads to.
    Clean,
    /// Some of its edges are dirty, and so are all that lead to it.
    Dirty,
    /// It is being checked or run.
    Busy,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Listing {
    #[default]
    Unlisted,
    /// It is in the memo table.
    Listed,
    /// It is in the memo table, and among those that a change may reclaim.
    Spared,
}

#[derive(Default)]
pub(super) struct Node {
    pub state: State,
    pub listing: Listing,
    pub hash: u32,
    /// If it is spared, the number of the change by which it goes unless it is held again.
    pub due: u64,
    /// The next thunk in the memo table with this hash.
    pub same_hash: Id,
    pub first_edge: Id,
    pub first_dependent: Id,
    /// A cell has none.
    pub body: Option<Rc<dyn Body>>,
    pub value: Option<Value>,
}

impl Node {
    #[inline]
    pub fn cell(value: Value) -> Node {
        Node { state: State::Clean, value: Some(value), ..Node::unlinked() }
    }

    #[inline]
    pub fn thunk(body: impl Body) -> Node {
        Node { state: State::New, body: Some(Rc::new(body)), ..Node::unlinked() }
    }

    #[inline]
    fn unlinked() -> Node {
        Node { same_hash: NONE, first_edge: NONE, first_dependent: NONE, ..Node::default() }
    }
}

/// A get or a force. It holds its target.
#[derive(Default)]
pub(super) struct Edge {
    pub source: Id,
    pub target: Id,
    /// The next edge of its source.
    pub next: Id,
    /// Its neighbours among its target's dependents, unless it is dirty.
    pub before: Id,
    pub after: Id,
    pub is_dirty: bool,
    pub seen: Option<Value>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Slots<Node>,
    pub edges: Slots<Edge>,
    pub counts: Counts,
}

impl Graph {
    #[inline]
    pub fn add(&mut self, node: Node) -> Hold {
        self.counts.hold(self.nodes.insert(node))
    }

    #[inline]
    pub fn value(&self, id: Id) -> &Value {
        self.nodes[id].value.as_ref().expect("what is clean has a value")
    }

    /// Gives `source` a clean edge, after its edge `last`.
    #[inline]
    pub fn connect(&mut self, source: Id, last: Id, target: Id, seen: Value) -> Id {
        let id = self.edges.insert(Edge { source, target, next: NONE, seen: Some(seen), ..Edge::default() });
        *(if last == NONE { &mut self.nodes[source].first_edge } else { &mut self.edges[last].next }) = id;
        self.counts.acquire(target);
        self.clean(id);
        id
    }

    /// Lists an edge among its target's dependents.
    #[inline]
    pub fn clean(&mut self, id: Id) {
        let edge = &mut self.edges[id];
        let after = std::mem::replace(&mut self.nodes[edge.target].first_dependent, id);
        (edge.before, edge.after, edge.is_dirty) = (NONE, after, false);
        if after != NONE {
            self.edges[after].before = id;
        }
    }

    /// Removes the edges of `source`.
    pub fn disconnect(&mut self, source: Id) {
        let mut id = std::mem::replace(&mut self.nodes[source].first_edge, NONE);
        while id != NONE {
            let Edge { target, next, before, after, is_dirty, .. } = self.edges.remove(id);
            if !is_dirty {
                match before {
                    NONE => self.nodes[target].first_dependent = after,
                    _ => self.edges[before].after = after,
                }
                if after != NONE {
                    self.edges[after].before = before;
                }
            }
            self.counts.release(target);
            id = next;
        }
    }
}

/// A vector whose slots are used again.
#[derive(Default)]
pub(super) struct Slots<T> {
    slots: Vec<T>,
    free: Vec<Id>,
}

impl<T: Default> Slots<T> {
    #[inline]
    fn insert(&mut self, item: T) -> Id {
        if let Some(id) = self.free.pop() {
            self[id] = item;
            return id;
        }
        assert!(self.slots.len() < NONE as usize, "an engine holds fewer than 2^32 nodes and edges");
        self.slots.push(item);
        (self.slots.len() - 1) as Id
    }

    #[inline]
    pub fn remove(&mut self, id: Id) -> T {
        self.free.push(id);
        std::mem::take(&mut self[id])
    }

    pub fn len(&self) -> usize {
        self.slots.len() - self.free.len()
    }
}

impl<T> Index<Id> for Slots<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id) -> &T {
        &self.slots[id as usize]
    }
}

impl<T> IndexMut<Id> for Slots<T> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.slots[id as usize]
    }
}
