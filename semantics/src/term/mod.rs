//! What the syntax of every calculus is made of: names, integers, shared nodes and finite maps.

pub(crate) mod advice;
mod integer;
mod list;
mod map;
pub(crate) mod meter;
mod name;
mod operator;
mod phrase;
mod shared;
mod summary;

pub use integer::Integer;
pub use list::List;
pub use map::{Content, Key, LocationSet, Map};
pub use name::{Location, Name};
pub use operator::{Operator, Outcome};
pub use phrase::{Child, Children, Entry, Phrase, Rename, Sort};
pub use shared::{Form, Shared};
pub use summary::{Summarize, Summary};

pub(crate) use phrase::syntax;

/// Runs one level of a recursion whose depth the input decides, on a stack that grows as needed.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
