//! The eager engine: SAIL's section 5, IL's section 6.1 and IFL's section 5.
//!
//! A run leaves a trace of its allocations, reads and writes. After a change, the engine re-runs the
//! smallest [update](Context::update) around each read whose value differs, earliest first. That may
//! reuse the [memoized calls](Context::memo) that the update made last time. What it does not reuse is
//! undone and reclaimed at once.
//!
//! ```
//! use adjudge_engine::Result;
//! use adjudge_engine::eager::{Context, Engine, Mod};
//!
//! #[derive(Clone, PartialEq)]
//! struct Link(Option<(i64, Mod<Link>)>);
//!
//! fn doubled(cx: &mut Context, list: Mod<Link>) -> Result<Mod<Link>> {
//!     cx.memo(list, |cx, &list| {
//!         cx.compute(move |cx| match cx.read(list)? {
//!             Link(Some((head, tail))) => Ok(Link(Some((2 * head, doubled(cx, tail)?)))),
//!             end => Ok(end),
//!         })
//!     })
//! }
//!
//! let mut engine = Engine::new();
//! let end = engine.input(Link(None));
//! let rest = (1..1000).fold(end, |tail, head| engine.input(Link(Some((head, tail)))));
//! let list = engine.input(Link(Some((0, rest))));
//! let output = engine.run(|cx| doubled(cx, list))?;
//!
//! let before = engine.statistics();
//! let new = engine.input(Link(Some((0, rest))));
//! engine.change(list, Link(Some((21, new))))?;
//! assert!(matches!(engine.get(output)?, Link(Some((42, _)))));
//! assert_eq!(engine.statistics().reads - before.reads, 2);
//! # Ok::<(), adjudge_engine::Error>(())
//! ```
//!
//! A computation cannot change an input, since the engine is borrowed while it runs:
//!
//! ```compile_fail,E0499
//! let mut engine = adjudge_engine::eager::Engine::new();
//! let input = engine.input(1);
//! engine.run(|_| engine.change(input, 2));
//! ```

mod action;
mod context;
mod lookahead;
mod memo;
mod modifiable;
mod propagation;
mod queue;
mod stamps;
mod time_set;
mod timeline;
mod versions;

#[cfg(feature = "calculi")]
pub(crate) mod inspection;
#[cfg(test)]
mod models;

pub use context::Context;
pub use modifiable::Mod;

use crate::{Data, Error, Result};
use action::{Action, Life};

/// An action's slot in the time line.
pub(crate) type Id = u32;
const NONE: Id = Id::MAX;

/// Holds inputs and the computations on them, and keeps the two in step.
pub struct Engine(Context);

/// What an engine has done since it was made, and what it holds now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The updates that were run again.
    pub reruns: u64,
    /// The reads that were carried out, for the first time or again.
    pub reads: u64,
    /// The memoized calls that were reused.
    pub memo_hits: u64,
    /// The memoized calls whose body was run.
    pub memo_misses: u64,
    /// The actions that were undone.
    pub undone: u64,
    /// The inputs and the actions that are held.
    pub actions: usize,
    /// The time stamps that order those actions.
    pub stamps: usize,
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl Engine {
    /// An engine with no input and no computation.
    pub fn new() -> Engine {
        Engine(Context::new())
    }

    /// A modifiable that [`Engine::change`] can set.
    pub fn input<T: Data>(&mut self, value: T) -> Mod<T> {
        let id = self.0.line.hold(Action::allocation(Life::Input, value));
        self.0.handle(id)
    }

    /// Sets what an input holds before any computation writes to it.
    pub fn change<T: Data>(&mut self, input: Mod<T>, value: T) -> Result<()> {
        let id = self.resolve_input(input)?;
        self.0.prefetch_chain(id);
        self.0.guarded(|cx| {
            cx.set_first(id, value);
            Ok(())
        })
    }

    /// Reclaims an input. By the next propagation, the changes must leave nothing that reads it.
    pub fn discard<T>(&mut self, input: Mod<T>) -> Result<()> {
        let id = self.resolve_input(input)?;
        self.0.guarded(|cx| {
            cx.undo_allocation(id);
            Ok(())
        })
    }

    /// Adds a computation, which comes after all the earlier ones and stays as long as the engine.
    ///
    /// `main` itself runs only once, so its reads must be inside [`Context::compute`] or [`Context::update`].
    pub fn run<R>(&mut self, main: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        self.propagate()?;
        let start = self.0.now;
        let result = self.0.guarded(main)?;
        self.0.plan_chains(start);
        Ok(result)
    }

    /// Brings every computation up to date with the changes so far.
    pub fn propagate(&mut self) -> Result<()> {
        self.0.health.check()?;
        self.0.guarded(Context::propagate)
    }

    /// What a modifiable holds after the last computation. Any changes are propagated first.
    pub fn get<T: Data>(&mut self, modifiable: Mod<T>) -> Result<T> {
        self.propagate()?;
        let id = self.0.resolve(modifiable.0)?;
        Ok(self.0.value_at(id, self.0.now).get::<T>().clone())
    }

    /// Its counts so far.
    pub fn statistics(&self) -> Statistics {
        Statistics { actions: self.0.line.len(), stamps: self.0.line.stamps(), ..self.0.statistics }
    }

    fn resolve_input<T>(&self, input: Mod<T>) -> Result<Id> {
        self.0.health.check()?;
        let id = self.0.resolve(input.0)?;
        if let Action::Mod(Life::Input, _) = self.0.line[id].action { Ok(id) } else { Err(Error::NotAnInput) }
    }
}
