//! The primitives of the inner layer.

use super::graph::{Body, Graph, Node, State};
use super::handles::Hold;
use super::{Cell, Id, NONE, Statistics, Thunk};
use crate::error::Health;
use crate::fault::Broken;
use crate::value::Value;
use crate::{Data, Result};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// What a running thunk may do. The stack grows on the heap, so forces may nest to any depth.
pub struct Context {
    pub(super) graph: Graph,
    /// The first memoized thunk with each hash. The table holds none of them.
    pub(super) memos: FxHashMap<u32, Id>,
    /// The memoized thunks that have lost their last holder, each with the change at which to look again.
    pub(super) spared: VecDeque<(Id, u64)>,
    /// The changes so far, and how many more a spared thunk outlasts.
    pub(super) changes: u64,
    pub(super) patience: u32,
    /// The thunk that is running, if one is, and its latest edge.
    pub(super) running: (Id, Id),
    /// The nodes that are still to be dirtied, or the edges that wait for their targets' repair.
    pub(super) pending: Vec<Id>,
    pub(super) health: Health,
    pub(super) statistics: Statistics,
    pub(super) broken: Broken,
}

impl Context {
    pub(super) fn new() -> Context {
        Context {
            graph: Graph::default(),
            memos: FxHashMap::default(),
            spared: VecDeque::new(),
            changes: 0,
            patience: 0,
            running: (NONE, NONE),
            pending: Vec::new(),
            health: Health::default(),
            statistics: Statistics::default(),
            broken: Broken::default(),
        }
    }

    /// A new thunk, which does not run yet. To share one, see [`Context::memo`].
    pub fn thunk<T: Data>(&mut self, body: impl Fn(&mut Context) -> Result<T> + 'static) -> Thunk<T> {
        Thunk::new(self.graph.add(Node::thunk(Plain(body))))
    }

    /// What `cell` holds. The running thunk now depends on that.
    #[inline]
    pub fn get<T: Data>(&mut self, cell: &Cell<T>) -> Result<T> {
        self.demand(&cell.0)
    }

    /// The result of `thunk`, which is run or repaired if need be. The running thunk now depends on that.
    #[inline]
    pub fn force<T: Data>(&mut self, thunk: &Thunk<T>) -> Result<T> {
        self.demand(&thunk.0)
    }

    #[inline]
    fn demand<T: Data>(&mut self, hold: &Hold) -> Result<T> {
        self.guarded(|cx| {
            let id = cx.graph.counts.resolve(hold)?;
            if cx.graph.nodes[id].state != State::Clean {
                cx.refresh(id)?;
            }
            Ok(cx.observe(id))
        })
    }

    /// Out of line, since the frames of its caller pile up.
    #[inline(never)]
    fn observe<T: Data>(&mut self, id: Id) -> T {
        let (value, (source, last)) = (self.graph.value(id).get::<T>().clone(), self.running);
        if source != NONE {
            self.running.1 = self.graph.connect(source, last, id, Value::new(value.clone()));
        }
        value
    }

    /// Runs what may call the user's code, and poisons the engine unless it succeeds.
    #[inline]
    pub(super) fn guarded<R>(&mut self, body: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        let entry = self.health.enter()?;
        let result = body(self);
        self.health.leave(entry, result)
    }
}

struct Plain<F>(F);

impl<T: Data, F: Fn(&mut Context) -> Result<T> + 'static> Body for Plain<F> {
    fn run(&self, cx: &mut Context) -> Result<Value> {
        self.0(cx).map(Value::new)
    }
}
