//! The work that a file's advice may take: searches and quotations that no verdict depends on.
//!
//! It is apart from the file's own limit, which a file must not pass for the sake of advice.

use super::meter::{spent, unmetered};
use std::cell::Cell;

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
    /// While advice is being worked out, the value of [`spent`] at which it must stop.
    static DEADLINE: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Starts the allowance of another file.
pub(crate) fn allow(work: u64) {
    LEFT.set(work);
}

/// Does `work` out of the allowance, unless that is spent.
pub(crate) fn advise<T>(work: impl FnOnce() -> T) -> Option<T> {
    let (left, before) = (LEFT.get(), spent());
    if left == 0 {
        return None;
    }
    let outer = DEADLINE.replace(Some(before.saturating_add(left)));
    let (result, used) = unmetered(|| (work(), spent() - before));
    DEADLINE.set(outer);
    LEFT.set(LEFT.get().saturating_sub(used));
    Some(result)
}

/// Records work that counts only as part of some advice. `None` if that advice must stop.
pub(crate) fn spend(units: u64) -> Option<()> {
    let Some(deadline) = DEADLINE.get() else { return Some(()) };
    super::meter::spend(units);
    (spent() <= deadline).then_some(())
}
