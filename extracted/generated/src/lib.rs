//! The checkers and algorithms of `proofs/`, as Coq extracts them: one module for each Coq file.
//!
//! `make extract` writes all of `coq/`. Only [`native`] is written by hand. Call the functions inside
//! [`native::within`], which turns exhaustion into an error.

pub mod native;

#[rustfmt::skip]
mod coq;

pub use coq::*;
