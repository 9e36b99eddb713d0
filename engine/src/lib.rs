//! Two runtimes for programs that update their output when their input changes.
//!
//! | engine | after a change | choose it when |
//! | --- | --- | --- |
//! | [`eager`] | re-runs every affected read, in the order of the first run | all the output is wanted, or the program writes to its cells |
//! | [`demand`] | marks what may be affected, and repairs it when it is forced | only some output is wanted, or parts are shared or change places |
//!
//! ```
//! use adjudge_engine::eager::Engine;
//!
//! let mut engine = Engine::new();
//! let (a, b) = (engine.input(1), engine.input(2));
//! let sum = engine.run(|cx| cx.compute(move |cx| Ok(cx.read(a)? + cx.read(b)?)))?;
//! engine.change(a, 40)?;
//! assert_eq!(engine.get(sum)?, 42);
//! # Ok::<(), adjudge_engine::Error>(())
//! ```
//!
//! An engine stays on the thread that made it. It takes two things on trust: that a computation depends
//! only on what it captures and reads, and that equal values can stand for each other. Any other misuse
//! is an [`Error`], or does not compile.

#[cfg(feature = "calculi")]
pub mod calculi;
pub mod demand;
pub mod eager;

mod error;
mod fault;
mod handle;
mod value;

pub use error::{Error, Result};
pub use value::Data;

/// Runs one level of a recursion whose depth the program decides.
fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 32 << 20, level)
}
