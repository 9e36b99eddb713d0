//! Bounds a computation. Coq's functions are total and have no way to fail, so exhaustion unwinds past them.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// What one computation may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Calls of recursive functions, turns of their loops, nodes compared, and every four bits of a large result.
    pub calls: u64,
    /// Bytes of stack, beyond the thread's own. It is taken 32 MiB at a time.
    pub stack_bytes: usize,
    /// Bytes of nodes, beyond those that were in memory at the start.
    pub heap_bytes: usize,
    /// Bits in the magnitude of a computed integer. Those that fit an `i64` are always allowed.
    pub integer_bits: u64,
}

impl Limits {
    /// What holds outside [`within`].
    pub const NONE: Self =
        Self { calls: u64::MAX, stack_bytes: usize::MAX, heap_bytes: usize::MAX, integer_bits: u64::MAX };
}

/// Why a computation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// See [`Limits::calls`].
    #[error("the computation takes too many calls")]
    Calls,
    /// See [`Limits::stack_bytes`].
    #[error("the recursion takes too much memory")]
    Stack,
    /// See [`Limits::heap_bytes`].
    #[error("the terms take too much memory")]
    Heap,
    /// See [`Limits::integer_bits`].
    #[error("an integer has too many bits")]
    Integer,
    /// A `nat` or a `positive` has outgrown `u64`.
    #[error("a count or a location does not fit in 64 bits")]
    Counter,
    /// An argument broke what its Coq type promises, as 0 does for a `positive`.
    #[error("an argument is not a value of its Coq type")]
    Absurd,
}

/// Room for the frames between two checks of the stack, in an unoptimized build too.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 32 << 20;

thread_local! {
    static IS_WITHIN: Cell<bool> = const { Cell::new(false) };
    /// The lowest address and the length of a part of a live stack that has [`RED_ZONE`] below it.
    static ROOM: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static CALLS: Cell<u64> = const { Cell::new(Limits::NONE.calls) };
    static STACK_BYTES: Cell<usize> = const { Cell::new(Limits::NONE.stack_bytes) };
    static HEAP_BYTES: Cell<usize> = const { Cell::new(Limits::NONE.heap_bytes) };
    static INTEGER_BITS: Cell<u64> = const { Cell::new(Limits::NONE.integer_bits) };
}

fn install(limits: Limits) -> Limits {
    Limits {
        calls: CALLS.replace(limits.calls),
        stack_bytes: STACK_BYTES.replace(limits.stack_bytes),
        heap_bytes: HEAP_BYTES.replace(limits.heap_bytes),
        integer_bits: INTEGER_BITS.replace(limits.integer_bits),
    }
}

/// Runs `computation` under `limits`, which replace those of any enclosing call until it ends.
pub fn within<T>(limits: Limits, computation: impl FnOnce() -> T) -> Result<T, Exhausted> {
    let (outer, was_within) = (install(limits), IS_WITHIN.replace(true));
    // Generated values are immutable, so unwinding leaves none of them half changed.
    let outcome = catch_unwind(AssertUnwindSafe(|| noting_room(computation)));
    install(outer);
    IS_WITHIN.set(was_within);
    outcome.map_err(|payload| match payload.downcast() {
        Ok(exhausted) => *exhausted,
        Err(other) => resume_unwind(other),
    })
}

/// Unwinds to [`within`], and prints nothing. With no such caller, it panics.
#[cold]
pub(super) fn stop(why: Exhausted) -> ! {
    assert!(IS_WITHIN.get(), "outside `within`: {why}");
    resume_unwind(Box::new(why))
}

/// A case that Coq has proved impossible.
pub fn absurd<T>() -> T {
    stop(Exhausted::Absurd)
}

pub(super) fn allow_integer(bits: u64) {
    if bits > INTEGER_BITS.get() {
        stop(Exhausted::Integer);
    }
    // Arithmetic takes time with the size of its result, and the result may be kept.
    CALLS.set(CALLS.get().checked_sub(bits / 4).unwrap_or_else(|| stop(Exhausted::Calls)));
}

#[inline]
pub(super) fn take_heap(bytes: usize) {
    HEAP_BYTES.set(HEAP_BYTES.get().checked_sub(bytes).unwrap_or_else(|| stop(Exhausted::Heap)));
}

#[inline]
pub(super) fn return_heap(bytes: usize) {
    HEAP_BYTES.set(HEAP_BYTES.get().saturating_add(bytes));
}

/// Counts one call.
#[inline]
pub fn spend() {
    CALLS.set(CALLS.get().checked_sub(1).unwrap_or_else(|| stop(Exhausted::Calls)));
}

/// Runs the body of a recursive function: counts the call, and grows the stack if it is short.
#[inline(always)]
pub fn call<T>(body: impl FnOnce() -> T) -> T {
    spend();
    if has_room() { body() } else { making_room(body) }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// Far quicker than asking `stacker`. False on a stack that has not been measured.
#[inline(always)]
fn has_room() -> bool {
    let (lowest, length) = ROOM.get();
    stack_address().wrapping_sub(lowest) < length
}

/// Runs `body` with the rest of this stack as [`ROOM`].
fn noting_room<T>(body: impl FnOnce() -> T) -> T {
    /// The stack may be freed once `body` returns or unwinds.
    struct Outer((usize, usize));
    impl Drop for Outer {
        fn drop(&mut self) {
            ROOM.set(self.0);
        }
    }
    let length = stacker::remaining_stack().unwrap_or(0).saturating_sub(RED_ZONE);
    let _outer = Outer(ROOM.replace((stack_address().saturating_sub(length), length)));
    body()
}

#[cold]
#[inline(never)]
fn making_room<T>(body: impl FnOnce() -> T) -> T {
    let body = || noting_room(body);
    // Twice the zone, or a recursion that has just left its room would be given a sliver more.
    if stacker::remaining_stack().is_some_and(|room| room >= 2 * RED_ZONE) {
        return body();
    }
    let before = STACK_BYTES.get();
    STACK_BYTES.set(before.checked_sub(SEGMENT).unwrap_or_else(|| stop(Exhausted::Stack)));
    let result = stacker::grow(SEGMENT, body);
    STACK_BYTES.set(before);
    result
}

/// Grows the stack under no limit, for what must not unwind.
#[inline]
pub(super) fn deeper<T>(body: impl FnOnce() -> T) -> T {
    if has_room() { body() } else { stacker::maybe_grow(RED_ZONE / 2, SEGMENT, body) }
}
