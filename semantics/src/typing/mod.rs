//! What the type systems of Adapton and IFL share: types, contexts, the steps of a typing rule, and
//! the inference that finds a derivation.

mod assumptions;
mod constraints;
mod notation;
mod outlook;
mod renaming;
mod sketch;
mod slips;
mod solver;
mod steps;
mod types;

pub use assumptions::{Access, Assumption, Assumptions};
pub use constraints::Untypable;
pub use notation::TypeWords;
pub use types::{Arrow, Layer, Type, TypeForm};

pub(crate) use constraints::{Constraints, Found};
pub(crate) use outlook::{Inferred, typing_outlook};
pub(crate) use sketch::Sketch;
pub(crate) use slips::other_access;
pub(crate) use solver::{Head, Solver, Unknown};
pub(crate) use steps::{TYPE, typing_slots};
