//! Counts this thread's syntax nodes and work, so that a small file cannot ask for a huge computation.

use crate::limits;
use std::cell::Cell;

thread_local! {
    static LIVE_NODES: Cell<u64> = const { Cell::new(0) };
    static WORK: Cell<u64> = const { Cell::new(0) };
}

pub(super) fn node_built() {
    LIVE_NODES.set(LIVE_NODES.get() + 1);
    spend(1);
}

pub(super) fn node_dropped() {
    LIVE_NODES.set(LIVE_NODES.get() - 1);
}

/// Runs one level of a recursion, counting its stack frame as the nodes that would fit in it.
pub(crate) fn in_frame<T>(level: impl FnOnce() -> T) -> T {
    const FRAME_NODES: u64 = 8;
    LIVE_NODES.set(LIVE_NODES.get() + FRAME_NODES);
    let result = super::deep(level);
    LIVE_NODES.set(LIVE_NODES.get() - FRAME_NODES);
    result
}

/// Records work. One unit is about what it costs to build or visit one node.
pub(crate) fn spend(units: u64) {
    WORK.set(WORK.get().saturating_add(units));
}

/// Does work that is bounded in another way, without recording it.
pub(crate) fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    let before = WORK.get();
    let result = work();
    WORK.set(before);
    result
}

/// The work recorded so far.
pub(crate) fn spent() -> u64 {
    WORK.get()
}

/// An allowance of nodes and work, counted from when it is made.
#[derive(Clone, Copy)]
pub struct Budget {
    most_nodes: u64,
    most_work: u64,
}

impl Budget {
    pub(crate) fn new(nodes: u64, work: u64) -> Budget {
        Budget { most_nodes: LIVE_NODES.get() + nodes, most_work: WORK.get().saturating_add(work) }
    }

    /// The same, with `work` more.
    pub(crate) fn extended(self, work: u64) -> Budget {
        Budget { most_work: self.most_work.saturating_add(work), ..self }
    }

    /// Pays for a step of a run that began when [`spent`] was `since`. Work is not saved up for later.
    pub(crate) fn allow_step(&mut self, since: u64) {
        self.most_nodes += limits::STEP_NODES;
        self.most_work = self.most_work.saturating_add((spent() - since).min(limits::STEP_WORK));
    }

    /// Once true, it stays true: whoever gave up must be found out after the nodes are dropped.
    pub(crate) fn is_spent(self) -> bool {
        if LIVE_NODES.get() > self.most_nodes {
            WORK.set(WORK.get().max(self.most_work.saturating_add(1)));
        }
        WORK.get() > self.most_work
    }
}
