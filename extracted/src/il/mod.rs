//! IL's extracted strategy, conversion and checkers, on the types of `semantics`.

mod checking;
mod mirror;
mod obligations;
mod report;
mod rounds;

pub use checking::verify;
pub use rounds::{Execution, Round, execute, to_dps};

pub(crate) use checking::theorem;
pub(crate) use obligations::obligations;
pub(crate) use report::{COUNTS, perform, prepare, runs};
pub(crate) use rounds::start;
