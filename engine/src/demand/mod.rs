//! The demand-driven engine: Adapton's section 6.
//!
//! A [`Thunk`] remembers its result, and each cell and thunk that it used, with the value that it saw. Setting
//! a [`Cell`] only marks those edges dirty that lead to it. Forcing a thunk checks its dirty edges in their
//! order, and runs it again at the first whose value differs. What is not forced is never run.
//!
//! ```
//! use adjudge_engine::demand::{Cell, Context, Engine, Thunk};
//!
//! #[derive(Clone, PartialEq)]
//! enum Formula {
//!     Leaf(i64),
//!     Plus(Cell<Formula>, Cell<Formula>),
//! }
//!
//! fn value(cx: &mut Context, cell: Cell<Formula>) -> Thunk<i64> {
//!     cx.memo(cell, |cx, cell| match cx.get(cell)? {
//!         Formula::Leaf(n) => Ok(n),
//!         Formula::Plus(left, right) => {
//!             let (left, right) = (value(cx, left), value(cx, right));
//!             Ok(cx.force(&left)? + cx.force(&right)?)
//!         }
//!     })
//! }
//!
//! let mut engine = Engine::new();
//! let (a, b) = (engine.cell(Formula::Leaf(40)), engine.cell(Formula::Leaf(2)));
//! let root = engine.cell(Formula::Plus(a.clone(), b.clone()));
//! let sum = engine.run(|cx| Ok(value(cx, root.clone())))?;
//! assert_eq!(engine.force(&sum)?, 42);
//!
//! // The operands change places, and both are reused.
//! engine.set(&root, Formula::Plus(b, a))?;
//! assert_eq!(engine.force(&sum)?, 42);
//! assert_eq!((engine.statistics().evaluations, engine.statistics().reruns), (3, 1));
//! # Ok::<(), adjudge_engine::Error>(())
//! ```
//!
//! # What is kept
//!
//! Handles are counted. A cell holds its value, and a thunk holds its function, its result and what its last
//! run used. What nobody holds is reclaimed, but a [memoized](Context::memo) thunk waits until the next
//! [`Engine::set`]. So between two changes, all that was held at the first of them can be reused, in any order.
//!
//! To switch away from a computation and back, make the wait longer with [`Engine::keep_unheld`]. Or keep a
//! handle on its thunk, outside the engine or in the function that switches:
//!
//! ```
//! let mut engine = adjudge_engine::demand::Engine::new();
//! let flag = engine.cell(true);
//! let (this, that, which) = (engine.thunk(|_| Ok(1)), engine.thunk(|_| Ok(2)), flag.clone());
//! let chosen = engine.thunk(move |cx| if cx.get(&which)? { cx.force(&this) } else { cx.force(&that) });
//! for (setting, result) in [(true, 1), (false, 2), (true, 1)] {
//!     engine.set(&flag, setting)?;
//!     assert_eq!(engine.force(&chosen)?, result);
//! }
//! assert_eq!(engine.statistics().evaluations, 3);
//! # Ok::<(), adjudge_engine::Error>(())
//! ```
//!
//! Values that hold each other's handles in a ring stay until the ring is broken or the engine is dropped.
//!
//! A computation cannot set a cell, since the engine is borrowed while it runs:
//!
//! ```compile_fail,E0499
//! let mut engine = adjudge_engine::demand::Engine::new();
//! let cell = engine.cell(1);
//! engine.run(|_| engine.set(&cell, 2));
//! ```

mod context;
mod graph;
mod handles;
mod memo;
mod repair;

#[cfg(feature = "calculi")]
pub(crate) mod inspection;

pub use context::Context;
pub use handles::{Cell, Thunk};

use crate::value::Value;
use crate::{Data, Result};
use graph::Node;

/// The slot of a node or an edge.
type Id = u32;
const NONE: Id = Id::MAX;

/// The outer layer: it makes and sets cells, and demands results.
pub struct Engine(Context);

/// What an engine has done since it was made, and what it holds now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The thunks that were run for the first time.
    pub evaluations: u64,
    /// The thunks that were run again.
    pub reruns: u64,
    /// The edges that were marked dirty.
    pub dirtied: u64,
    /// The edges that a repair has looked at. It compares values only for the dirty ones.
    pub checked: u64,
    /// The calls of [`Context::memo`] that found their thunk.
    pub memo_hits: u64,
    /// The calls of [`Context::memo`] that made one.
    pub memo_misses: u64,
    /// The cells and thunks that are held.
    pub nodes: usize,
    /// The gets and forces that those thunks remember.
    pub edges: usize,
    /// The thunks that [`Context::memo`] can find.
    pub memo_entries: usize,
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl Engine {
    /// An engine with no cell and no thunk.
    pub fn new() -> Engine {
        Engine(Context::new())
    }

    /// A new cell that holds `value`.
    pub fn cell<T: Data>(&mut self, value: T) -> Cell<T> {
        Cell::new(self.0.graph.add(Node::cell(Value::new(value))))
    }

    /// [`Context::thunk`], from outside.
    pub fn thunk<T: Data>(&mut self, body: impl Fn(&mut Context) -> Result<T> + 'static) -> Thunk<T> {
        self.0.thunk(body)
    }

    /// Makes `cell` hold `value`. No thunk runs.
    pub fn set<T: Data>(&mut self, cell: &Cell<T>, value: T) -> Result<()> {
        let id = self.resolve(&cell.0)?;
        self.run(|cx| {
            cx.expire(cx.changes + 1);
            cx.changes += 1;
            if cx.graph.nodes[id].value.as_mut().is_some_and(|old| old.set(value)) {
                cx.dirty(id);
            }
            Ok(())
        })
    }

    /// What `cell` holds.
    pub fn get<T: Data>(&self, cell: &Cell<T>) -> Result<T> {
        Ok(self.0.graph.value(self.resolve(&cell.0)?).get::<T>().clone())
    }

    /// The result that `thunk` would have if it ran now.
    pub fn force<T: Data>(&mut self, thunk: &Thunk<T>) -> Result<T> {
        self.resolve(&thunk.0)?;
        self.run(|cx| cx.force(thunk))
    }

    /// Runs `main` once, for the outer layer to call what needs a [`Context`]. Nothing remembers what it uses.
    #[inline]
    pub fn run<R>(&mut self, main: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        self.0.health.check()?;
        self.0.guarded(|cx| {
            let result = main(cx)?;
            cx.sweep();
            Ok(result)
        })
    }

    /// Lets a memoized thunk that nobody holds outlast this many calls of [`Engine::set`], and not none.
    /// A program that switches back to it by then reuses it.
    pub fn keep_unheld(&mut self, changes: u32) {
        self.0.patience = changes;
    }

    /// Reclaims all that nobody holds, memoized thunks too.
    pub fn reclaim(&mut self) -> Result<()> {
        self.run(|cx| {
            cx.expire(u64::MAX);
            Ok(())
        })
    }

    /// Its counts so far.
    pub fn statistics(&self) -> Statistics {
        let graph = &self.0.graph;
        Statistics { nodes: graph.nodes.len(), edges: graph.edges.len(), ..self.0.statistics }
    }

    fn resolve(&self, hold: &handles::Hold) -> Result<Id> {
        self.0.health.check()?;
        self.0.graph.counts.resolve(hold)
    }
}
