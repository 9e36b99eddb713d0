//! Large inputs, for the benchmark and for the tests of depth and limits.

mod deep;
mod extreme;
mod map;

pub use deep::{Bottom, CHAINS, Chain};
pub use extreme::{EXTREMES, Extreme};
pub use map::{map_cells, map_derivation, with_blanks};
