//! Memoization within the interval that is being re-run (SAIL, Figure 14), and with local copies (IFL, section 5).

use super::action::{Action, Body};
use super::time_set::TimeSet;
use super::{Context, Id, Mod, NONE};
use crate::fault::Fault;
use crate::{Data, Result};
use rustc_hash::FxBuildHasher;
use smallbox::smallbox;
use std::any::TypeId;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

/// How many actions a look-up tries before it turns to the table.
const NEARBY: usize = 4;

/// A finished call.
pub(crate) struct Call<K, C, R> {
    pub key: K,
    /// In the trace they are allocated one after another, then filled, and then the call starts.
    pub copies: C,
    pub result: R,
}

/// A key of the function whose type is `F`.
struct Keyed<F, K>(K, PhantomData<F>);

impl<F, K: PartialEq> PartialEq for Keyed<F, K> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<F: 'static, K: Hash> Hash for Keyed<F, K> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (TypeId::of::<F>(), &self.0).hash(state);
    }
}

/// Keeps a local copy equal to its original.
pub(crate) struct Copying<T> {
    pub original: Mod<T>,
    pub copy: Mod<T>,
}

impl<T: Data> Body for Copying<T> {
    fn rerun(&self, cx: &mut Context, _: Id) -> Result<()> {
        let value = cx.read(self.original)?;
        cx.set_first(self.copy.0.index, value);
        Ok(())
    }
}

impl Context {
    /// `function(self, &key)`, or its result last time if that call can be reused.
    ///
    /// It can if the update that is being re-run made it, and later than any call that has been reused
    /// so far. Changes are then propagated through it. So each call is reused once, and in its old order.
    ///
    /// All that `function` depends on must be in `key`. One that captures anything does not compile:
    ///
    /// ```compile_fail,E0080
    /// let offset = std::hint::black_box(1);
    /// adjudge_engine::eager::Engine::new().run(|cx| cx.memo(2, move |_, key| Ok(key + offset)));
    /// ```
    pub fn memo<K, R, F>(&mut self, key: K, function: F) -> Result<R>
    where
        K: Eq + Hash + 'static,
        R: Clone + 'static,
        F: FnOnce(&mut Context, &K) -> Result<R> + 'static,
    {
        self.memo_with_copies(key, [], move |cx, key, []: [Mod<()>; 0]| function(cx, key))
    }

    /// [`Context::memo`] for a function with further arguments that need not match: adaptive memoization.
    ///
    /// The function gets a local copy of each of `unmatched`. A reused call keeps its copies, which are
    /// filled from the new arguments, so only what depends on the difference runs again.
    pub fn memo_with_copies<K, T, R, F, const N: usize>(
        &mut self,
        key: K,
        unmatched: [Mod<T>; N],
        function: F,
    ) -> Result<R>
    where
        K: Eq + Hash + 'static,
        T: Data,
        R: Clone + 'static,
        F: FnOnce(&mut Context, &K, [Mod<T>; N]) -> Result<R> + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a memoized function must capture nothing: use its key") };
        let key = Keyed::<F, K>(key, PhantomData);
        self.call(key, unmatched, move |cx, key, copies| function(cx, &key.0, *copies))
    }

    /// The type of `key` must tell the function, or its value must.
    #[inline]
    pub(crate) fn call<K, T, C, R>(
        &mut self,
        key: K,
        unmatched: C,
        function: impl FnOnce(&mut Context, &K, &C) -> Result<R>,
    ) -> Result<R>
    where
        K: PartialEq + Hash + 'static,
        T: Data,
        C: AsRef<[Mod<T>]> + AsMut<[Mod<T>]> + Clone + 'static,
        R: Clone + 'static,
    {
        let hash = (FxBuildHasher.hash_one(&key) >> 16) as u32;
        if self.limit != NONE
            && let Some(result) = self.guarded(|cx| cx.reuse::<K, T, C, R>(hash, &key, &unmatched))?
        {
            self.statistics.memo_hits += 1;
            return Ok(result);
        }
        self.statistics.memo_misses += 1;
        let mut copies = unmatched.clone();
        for copy in copies.as_mut() {
            let original = self.resolve_now(copy.0)?;
            *copy = self.allocate(self.value_at(original, self.now).get::<T>().clone());
        }
        self.fill(unmatched.as_ref(), copies.as_ref())?;
        // A call outside every update is never re-run, so nothing will look for it.
        let (start, owner, is_listed) = (self.record(Action::Mark), self.owner, self.owner != NONE);
        let result = self.owned_by(if is_listed { start } else { NONE }, |cx| function(cx, &key, &copies))?;
        let (call, end) = (Call { key, copies, result: result.clone() }, self.record(Action::Mark));
        self.line[start].action = Action::Memo { end, owner, hash, is_listed, call: smallbox!(call) };
        if is_listed {
            let calls = self.memos.entry(hash).or_insert(TimeSet::EMPTY);
            *calls = calls.with(start, &mut self.line);
        }
        Ok(result)
    }

    #[inline(never)]
    fn reuse<K, T, C, R>(&mut self, hash: u32, key: &K, unmatched: &C) -> Result<Option<R>>
    where
        K: PartialEq + 'static,
        T: Data,
        C: AsRef<[Mod<T>]> + Clone + 'static,
        R: Clone + 'static,
    {
        let before = self.now;
        let Some((start, call)) = self.find(hash, |call: &Call<K, C, R>| call.key == *key) else {
            return Ok(None);
        };
        let (copies, result) = (call.copies.clone(), call.result.clone());
        if let copies @ ([first, .., last] | [first @ last]) = copies.as_ref() {
            self.undo_until(first.0.index);
            self.now = last.0.index;
            if !self.broken.by(Fault::HitKeepsOldCopies) {
                self.fill(unmatched.as_ref(), copies)?;
            }
        }
        self.undo_until(start);
        let Action::Memo { end, ref mut owner, .. } = self.line[start].action else {
            unreachable!("it was found")
        };
        *owner = self.owner;
        let is_reused = self.propagate_within(start, end)?;
        self.now = if is_reused { end } else { before };
        Ok(is_reused.then_some(result))
    }

    /// The earliest call between now and the limit that `matches`.
    fn find<C: 'static>(&self, hash: u32, matches: impl Fn(&C) -> bool) -> Option<(Id, &C)> {
        let call = |id: Id| match &self.line[id].action {
            Action::Memo { is_listed: true, hash: own, call, .. } if *own == hash => {
                Some((id, call.downcast_ref().filter(|call| matches(call))?))
            }
            _ => None,
        };
        // After a small change the match is close by, and the table is not in the cache.
        let following = |&id: &Id| Some(self.line[id].next).filter(|&next| next != self.limit);
        if let Some(found) =
            std::iter::successors(Some(self.now), following).skip(1).take(NEARBY).find_map(call)
        {
            return Some(found);
        }
        let calls = self.memos.get(&hash)?;
        let next = |time| calls.around(time, &self.line)[1].filter(|&id| self.line.is_before(id, self.limit));
        std::iter::successors(next(self.now), |&id| next(id)).find_map(call)
    }

    #[inline]
    fn fill<T: Data>(&mut self, originals: &[Mod<T>], copies: &[Mod<T>]) -> Result<()> {
        originals.iter().zip(copies).try_for_each(|(&original, &copy)| {
            self.record_update(Copying { original, copy }, |body, cx| {
                Ok((body.rerun(cx, NONE)?, Action::Mark))
            })
        })
    }

    /// Takes a call out of the memo table.
    pub(super) fn unlist(&mut self, id: Id) {
        if let Action::Memo { hash, ref mut is_listed, .. } = self.line[id].action
            && std::mem::take(is_listed)
            && let Entry::Occupied(mut calls) = self.memos.entry(hash)
        {
            match calls.get().without(id, &mut self.line) {
                TimeSet::EMPTY => drop(calls.remove()),
                others => *calls.get_mut() = others,
            }
        }
    }
}
