//! The evaluator of Figure 5 on a complete tree.

/// An IL file that sums `2^height` leaves that each hold 1, and then changes leaf `changed` to 1,001.
pub fn tree_with_change(height: u32, changed: usize) -> String {
    let (definitions, _) = super::definitions_and_program("il/eval");
    let leaves = 1 << height;
    let inner = (1..leaves).map(|n| format!("@n{n} -> [BINOP, PLUS, @n{}, @n{}]", 2 * n, 2 * n + 1));
    let nodes: Vec<_> = inner.chain((leaves..2 * leaves).map(|n| format!("@n{n} -> [LEAF, 1]"))).collect();
    format!(
        "{definitions}\nrun sum: {{{}}}, env[tree -> @n1], eval(tree)\n  change {{@n{} -> [LEAF, 1001]}}\n",
        nodes.join(",\n"),
        leaves + changed
    )
}
