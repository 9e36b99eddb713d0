//! Memoized constructors of thunks, and the reclamation of what nobody holds.

use super::graph::{Body, Listing, Node, State};
use super::{Context, Id, NONE, Thunk};
use crate::value::Value;
use crate::{Data, Result};
use rustc_hash::FxBuildHasher;
use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash};

/// The type of the function tells it from all others.
struct Keyed<K, F>(K, F);

impl<K: 'static, T: Data, F: Fn(&mut Context, &K) -> Result<T> + 'static> Body for Keyed<K, F> {
    fn run(&self, cx: &mut Context) -> Result<Value> {
        self.1(cx, &self.0).map(Value::new)
    }

    #[cfg(feature = "calculi")]
    fn key(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }
}

impl Context {
    /// The thunk for `function(self, &key)`. While it is [kept](super#what-is-kept), an equal key gives the
    /// same thunk, whoever asks and in whatever order.
    ///
    /// All that `function` depends on must be in `key`. One that captures anything does not compile:
    ///
    /// ```compile_fail,E0080
    /// let offset = std::hint::black_box(1);
    /// adjudge_engine::demand::Engine::new().run(|cx| Ok(cx.memo(2, move |_, key| Ok(key + offset))));
    /// ```
    pub fn memo<K, T, F>(&mut self, key: K, function: F) -> Thunk<T>
    where
        K: Eq + Hash + 'static,
        T: Data,
        F: Fn(&mut Context, &K) -> Result<T> + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a memoized function must capture nothing: use its key") };
        let hash = (FxBuildHasher.hash_one((TypeId::of::<F>(), &key)) >> 16) as u32;
        let first = self.memos.get(&hash).copied().unwrap_or(NONE);
        let mut id = first;
        while id != NONE {
            let node = &self.graph.nodes[id];
            let body = node.body.as_deref().and_then(|body| (body as &dyn Any).downcast_ref::<Keyed<K, F>>());
            if body.is_some_and(|body| body.0 == key) {
                self.statistics.memo_hits += 1;
                return Thunk::new(self.graph.counts.hold(id));
            }
            id = node.same_hash;
        }
        let node =
            Node { listing: Listing::Listed, hash, same_hash: first, ..Node::thunk(Keyed(key, function)) };
        let hold = self.graph.add(node);
        self.memos.insert(hash, hold.id());
        self.statistics.memo_misses += 1;
        self.statistics.memo_entries += 1;
        Thunk::new(hold)
    }

    /// Frees what nobody holds, and then what only that held, but spares the memoized thunks. No thunk may
    /// be running.
    #[inline]
    pub(super) fn sweep(&mut self) {
        let due = self.changes + 1 + u64::from(self.patience);
        while let Some(id) = self.graph.counts.next_released() {
            let node = &mut self.graph.nodes[id];
            node.due = due;
            if node.listing == Listing::Listed {
                node.listing = Listing::Spared;
                self.spared.push_back((id, due));
            }
            self.free_if_unheld(id);
        }
    }

    /// Frees the spared thunks that are due by the change numbered `now`, and all that only they held.
    #[inline]
    pub(super) fn expire(&mut self, now: u64) {
        self.sweep();
        while let Some(&(id, _)) = self.spared.front().filter(|(_, due)| *due <= now) {
            self.spared.pop_front();
            let node = &mut self.graph.nodes[id];
            if node.due > now {
                self.spared.push_back((id, node.due));
            } else {
                node.listing = Listing::Listed;
                self.free_if_unheld(id);
            }
        }
        while let Some(id) = self.graph.counts.next_released() {
            self.free_if_unheld(id);
        }
    }

    fn free_if_unheld(&mut self, id: Id) {
        let Node { state, listing, .. } = self.graph.nodes[id];
        if state == State::Free || listing == Listing::Spared || self.graph.counts.is_held(id) {
            return;
        }
        if listing == Listing::Listed {
            self.unlist(id);
        }
        self.graph.disconnect(id);
        self.graph.nodes.remove(id);
    }

    fn unlist(&mut self, id: Id) {
        let Node { hash, same_hash, .. } = self.graph.nodes[id];
        self.statistics.memo_entries -= 1;
        match self.memos[&hash] {
            first if first == id && same_hash == NONE => drop(self.memos.remove(&hash)),
            first if first == id => drop(self.memos.insert(hash, same_hash)),
            mut earlier => {
                while self.graph.nodes[earlier].same_hash != id {
                    earlier = self.graph.nodes[earlier].same_hash;
                }
                self.graph.nodes[earlier].same_hash = same_hash;
            }
        }
    }
}
