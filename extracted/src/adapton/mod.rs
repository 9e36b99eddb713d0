//! Adapton's extracted algorithm and checker, on the types of `semantics`.

mod mirror;
mod obligations;
mod report;
mod rounds;
mod sharing;

pub(crate) use obligations::obligations;
