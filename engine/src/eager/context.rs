//! The primitives of a running computation.

use super::action::{Action, Body, Life};
use super::queue::Queue;
use super::time_set::TimeSet;
use super::timeline::{ORIGIN, Timeline};
use super::{Id, Mod, NONE, Statistics};
use crate::error::Health;
use crate::fault::Broken;
use crate::handle::Handle;
use crate::{Data, Error, Result, deep};
use rustc_hash::FxHashMap;
use smallbox::smallbox;

/// What a running computation may do. The stack grows on the heap, so it may recurse to any depth.
pub struct Context {
    pub(super) line: Timeline<Action>,
    pub(super) queue: Queue,
    /// The memoized calls, by the hash of their key.
    pub(super) memos: FxHashMap<u32, TimeSet>,
    /// The latest action of the running computation. Outside of one, it is the last of all.
    pub(super) now: Id,
    /// The end of the update that is being re-run, if one is. All between `now` and this is left from its
    /// last run, and will be reused or undone.
    pub(super) limit: Id,
    /// Whose reads the next ones are, if an update is around them.
    pub(super) owner: Id,
    pub(super) health: Health,
    pub(super) statistics: Statistics,
    pub(super) broken: Broken,
}

impl Context {
    pub(super) fn new() -> Context {
        Context {
            line: Timeline::new(),
            queue: Queue::default(),
            memos: FxHashMap::default(),
            now: ORIGIN,
            limit: NONE,
            owner: NONE,
            health: Health::default(),
            statistics: Statistics::default(),
            broken: Broken::default(),
        }
    }

    /// A new modifiable, which holds `value` until it is written.
    pub fn allocate<T: Data>(&mut self, value: T) -> Mod<T> {
        let id = self.record(Action::allocation(Life::Allocated, value));
        self.handle(id)
    }

    /// What `source` holds at this point of the computation. If that changes, the innermost
    /// [`Context::update`] or [`Context::compute`] around the read runs again.
    #[inline]
    pub fn read<T: Data>(&mut self, source: Mod<T>) -> Result<T> {
        if self.owner == NONE {
            return Err(self.health.fail(Error::UnguardedRead));
        }
        self.statistics.reads += 1;
        if source.0.engine == self.health.engine
            && let Some(seen) = self.repeat_read(source.0)
        {
            return Ok(seen);
        }
        self.record_read(source.0)
    }

    /// Makes `target` hold `value` from this point of the computation on. It may be written many times.
    pub fn write<T: Data>(&mut self, target: Mod<T>, value: T) -> Result<()> {
        let id = self.resolve_now(target.0)?;
        self.guarded(|cx| {
            cx.record_write(id, value);
            Ok(())
        })
    }

    /// Runs `body`, and runs it again whenever a value that it has read changes. It passes its results on
    /// by writing them.
    pub fn update(&mut self, body: impl Fn(&mut Context) -> Result<()> + 'static) -> Result<()> {
        self.record_update(Update(body), |body, cx| Ok((body.0(cx)?, Action::Mark)))?;
        Ok(())
    }

    /// A new modifiable that holds what `body` returns, which is run as by [`Context::update`].
    ///
    /// The modifiable stays the same when `body` runs again. Its readers are left alone if the result does too.
    pub fn compute<T: Data>(&mut self, body: impl Fn(&mut Context) -> Result<T> + 'static) -> Result<Mod<T>> {
        self.record_update(Compute(body), |body, cx| {
            Ok(((), Action::allocation(Life::Allocated, body.0(cx)?)))
        })?;
        Ok(self.handle(self.now))
    }

    /// `first_run` also gives the action that ends the update.
    #[inline]
    pub(super) fn record_update<B: Body, R>(
        &mut self,
        body: B,
        first_run: impl FnOnce(&B, &mut Context) -> Result<(R, Action)>,
    ) -> Result<R> {
        let start = self.record(Action::Mark);
        let (result, last) = self.owned_by(start, |cx| first_run(&body, cx))?;
        let end = self.record(last);
        self.line[start].action = Action::Update { end, body: smallbox!(body) };
        Ok(result)
    }

    /// Advances the time.
    #[inline]
    pub(super) fn record(&mut self, action: Action) -> Id {
        self.now = self.line.insert_after(self.now, action);
        self.now
    }

    #[inline]
    pub(super) fn owned_by<R>(
        &mut self,
        owner: Id,
        body: impl FnOnce(&mut Context) -> Result<R>,
    ) -> Result<R> {
        let outer = std::mem::replace(&mut self.owner, owner);
        let result = self.guarded(|cx| deep(|| body(cx)));
        self.owner = outer;
        result
    }

    /// Runs what may call the user's code, and poisons the engine unless it succeeds.
    #[inline]
    pub(super) fn guarded<R>(&mut self, body: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        let entry = self.health.enter()?;
        let result = body(self);
        self.health.leave(entry, result)
    }

    #[inline]
    pub(super) fn handle<T>(&self, id: Id) -> Mod<T> {
        Mod::new(Handle { engine: self.health.engine, index: id, generation: self.line[id].generation })
    }

    #[inline]
    pub(super) fn resolve(&self, handle: Handle) -> Result<Id> {
        if handle.engine != self.health.engine {
            Err(Error::ForeignHandle)
        } else if self.line[handle.index].generation != handle.generation {
            Err(Error::Undone)
        } else {
            Ok(handle.index)
        }
    }

    #[inline]
    pub(super) fn resolve_now(&mut self, handle: Handle) -> Result<Id> {
        match self.resolve(handle) {
            Ok(id) if self.line.is_before(self.now, id) => Err(self.health.fail(Error::NotYetAllocated)),
            resolved => resolved.map_err(|error| self.health.fail(error)),
        }
    }
}

struct Update<F>(F);

impl<F: Fn(&mut Context) -> Result<()> + 'static> Body for Update<F> {
    fn rerun(&self, cx: &mut Context, _: Id) -> Result<()> {
        self.0(cx)
    }
}

/// Its allocation is what ends it.
struct Compute<F>(F);

impl<T: Data, F: Fn(&mut Context) -> Result<T> + 'static> Body for Compute<F> {
    fn rerun(&self, cx: &mut Context, end: Id) -> Result<()> {
        cx.prefetch_link(end);
        let value = self.0(cx)?;
        cx.set_first(end, value);
        Ok(())
    }
}
