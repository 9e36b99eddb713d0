//! The evaluator of Figure 5 on a complete tree.

/// `1 + … + n`, by pushes that reach no update.
const TRIANGLE: &str = "triangle -> fun triangle(n) =
  if n then let m = n - 1 in let fun add(s) = let t = s + n in pop(t) in push add do triangle(m) else pop(0)";

/// An IL file that sums `2^height` leaves that each hold 1, and then changes leaf `changed` to 1,001.
pub fn tree_with_change(height: u32, changed: usize) -> String {
    tree_with_changes(height, 1, &[(changed, 1001)])
}

/// An IL file that sums `2^height` leaves that each hold `number`. Each change gives one leaf another.
pub fn tree_with_changes(height: u32, number: u64, changes: &[(usize, u64)]) -> String {
    let (definitions, _) = super::definitions_and_program("il/eval");
    let leaves = 1 << height;
    let inner = (1..leaves).map(|n| format!("@n{n} -> [BINOP, PLUS, @n{}, @n{}]", 2 * n, 2 * n + 1));
    let leaf = |n: usize, number| format!("@n{} -> [LEAF, {number}]", leaves + n);
    let nodes: Vec<_> = inner.chain((0..leaves).map(|n| leaf(n, number))).collect();
    let changes: String =
        changes.iter().map(|&(n, number)| format!("  change {{{}}}\n", leaf(n, number))).collect();
    format!("{definitions}\nrun sum: {{{}}}, env[tree -> @n1], eval(tree)\n{changes}", nodes.join(",\n"))
}

/// [`tree_with_changes`], where a leaf that holds `n` counts as `1 + … + n`.
pub fn tree_of_triangles(height: u32, number: u64, changes: &[(usize, u64)]) -> String {
    tree_with_changes(height, number, changes)
        .replace("in pop(value)", "in triangle(value)")
        .replace("def env = {", &format!("def env = {{{TRIANGLE},\n  "))
}
