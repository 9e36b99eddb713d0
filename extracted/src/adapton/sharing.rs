//! What it costs Figure 11 to repair a trace whose forces are shared.

use crate::bridge::changes;
use adjudge_generated::adapton::rounds::{Change, Round};
use adjudge_generated::adapton::syntax::Trace;
use adjudge_generated::common::trie::{Trie, get};
use adjudge_generated::native::{Limits, Shared};
use rustc_hash::{FxHashMap, FxHashSet};

/// A trace's nodes, with a shared one counted once for each path to it.
#[derive(Clone, Copy, Default)]
struct Paths {
    all: u64,
    /// Those above a `get` whose cell has changed. A patch copies them.
    stale: u64,
}

/// See [`crate::sharing::TooShared`]. Each repair walks the whole of an inner force.
pub(super) fn is_too_shared(last: &Round, change: &Change, limits: Limits) -> Option<u64> {
    let Round::Round(_, input, _, _, _, trace, forces, _) = last;
    let changed = change.iter().filter(|(address, new)| get(*address, input).as_ref() != Some(new));
    let mut counter = Counter { changed: changed.map(|entry| entry.0).collect(), done: FxHashMap::default() };
    counter.paths(trace);
    let most_copies = (limits.heap_bytes / size_of::<(usize, usize, Trace)>()) as u64;
    let nothing = Trie::Nothing;
    let buckets = changes(&nothing, forces, |_, _| false).into_iter().filter_map(|(_, bucket)| bucket);
    let inner =
        buckets.flat_map(|bucket| bucket.iter()).filter_map(|force| counter.done.get(&force.as_ptr()));
    inner.filter(|paths| paths.all > limits.calls || paths.stale > most_copies).map(|paths| paths.all).max()
}

struct Counter {
    changed: FxHashSet<u64>,
    done: FxHashMap<*const Trace, Paths>,
}

impl Counter {
    fn paths(&mut self, trace: &Shared<Trace>) -> Paths {
        if let Some(&known) = self.done.get(&trace.as_ptr()) {
            return known;
        }
        let (parts, is_changed) = match trace.node() {
            Trace::TTerm(_) => (vec![], false),
            Trace::TSeq(first, second) => (vec![first, second], false),
            Trace::TForce(_, _, body) => (vec![body], false),
            Trace::TGet(address, _, body) => (vec![body], self.changed.contains(address)),
        };
        let mut paths = Paths { all: 1, stale: 0 };
        for part in parts {
            let Paths { all, stale } = crate::deep(|| self.paths(part));
            paths = Paths { all: paths.all.saturating_add(all), stale: paths.stale.saturating_add(stale) };
        }
        paths.stale = paths.stale.saturating_add(u64::from(is_changed || paths.stale > 0));
        self.done.insert(trace.as_ptr(), paths);
        paths
    }
}
