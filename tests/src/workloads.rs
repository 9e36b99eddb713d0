//! Large inputs, for the benchmark and for the tests of depth and limits.

mod deep;
mod extreme;
mod ifl;
mod il;
mod map;
mod run;
mod sheet;
mod tree;

pub use deep::{Bottom, CHAINS, Chain};
pub use extreme::{EXTREME_PROGRAMS, EXTREMES, Extreme, growing};
pub use ifl::{ListProgram, Place, Work};
pub use il::{il_propagation, il_run, il_with_blanks};
pub use map::{map_cells, map_derivation, with_blanks};
pub use run::{endless_programs, map_with_insertion};
pub use sheet::{sheet_of_a_tree, sheet_of_fibonacci};
pub use tree::{tree_of_triangles, tree_with_change, tree_with_changes};

/// An example's definitions, and the line under its first store, which has the program.
fn definitions_and_program(example: &str) -> (String, String) {
    let text = crate::read(format!("examples/{example}.adj"));
    let (definitions, item) = text.split_once("\nrun ").expect("the example has a `run` item");
    (definitions.to_owned(), item.lines().nth(2).unwrap_or_default().to_owned())
}
