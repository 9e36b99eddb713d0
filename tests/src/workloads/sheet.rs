//! Adapton's spreadsheet, on sheets of any size.

/// The example's `eval` on `@c1`, where each of the cells `1..=cells` is the sum of its `operands`, or else
/// holds 1. One change makes the last cell hold 1,001.
fn sheet(cells: usize, operands: impl Fn(usize) -> [usize; 2]) -> String {
    let (definitions, _) = super::definitions_and_program("adapton/spreadsheet");
    let entry = |cell| match operands(cell) {
        [left, right] if left.max(right) <= cells => {
            format!("@c{cell} -> ret fold inr (@c{left}, @c{right})")
        }
        _ => format!("@c{cell} -> ret fold inl 1"),
    };
    let entries: Vec<_> = (1..=cells).map(entry).collect();
    format!(
        "{definitions}\nrun sum: {{{}}}, eval @c1\n  change {{@c{cells} -> ret fold inl 1001}}\n",
        entries.join(",\n")
    )
}

/// A complete tree of sums over `2^height` leaves.
pub fn sheet_of_a_tree(height: u32) -> String {
    sheet((2 << height) - 1, |cell| [2 * cell, 2 * cell + 1])
}

/// Each cell is the sum of the next two, so the trace is exponentially larger than the work.
pub fn sheet_of_fibonacci(cells: usize) -> String {
    sheet(cells, |cell| [cell + 1, cell + 2])
}
