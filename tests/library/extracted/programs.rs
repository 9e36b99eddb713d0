//! Random well-typed programs, which always end, with random changes to their input.
//!
//! The cells `@n0` to `@n2` hold numbers. `@p0` and `@p1` each hold one of those cells, so they alias.

use adjudge_tests::phrases::{below, pick};
use quickcheck::Gen;

const CELLS: [&str; 3] = ["@n0", "@n1", "@n2"];

/// What a piece of a program may mention, and how deep it may still go.
#[derive(Clone)]
struct Context {
    numbers: Vec<String>,
    cells: Vec<String>,
    depth: usize,
}

impl Context {
    fn with_number(&self, name: &str) -> Context {
        Context { numbers: [&self.numbers[..], &[name.to_owned()]].concat(), ..self.clone() }
    }

    fn with_cell(&self, name: &str) -> Context {
        Context { cells: [&self.cells[..], &[name.to_owned()]].concat(), ..self.clone() }
    }

    /// A changeable expression of AML that writes a number, or an expression of SAIL that returns `()`.
    fn command(&self, is_aml: bool, random: &mut Gen) -> String {
        let (x, r) = (format!("x{}", self.depth), format!("r{}", self.depth));
        let (a, b, cell) =
            (pick(random, &self.numbers), pick(random, &self.numbers), pick(random, &self.cells));
        let (pointer, memo) =
            (pick(random, &["@p0", "@p1"]), pick(random, &["", if is_aml { "memo_s" } else { "memo" }]));
        let form = if self.depth == 0 { 0 } else { below(random, 12) };
        let inner = Context { depth: self.depth.saturating_sub(1), ..self.clone() };
        let (with_x, with_r) = (inner.with_number(&x), inner.with_cell(&r));
        let mut part = |context: &Context| format!("({})", context.command(is_aml, random));
        match (form, is_aml) {
            (0, true) => format!("write(({a} + {b}) % 3)"),
            (0, false) => format!("write {cell} <- ({a} + {b}) % 3"),
            (1..=3, _) => format!("read {cell} as {x} in {}", part(&with_x)),
            (4, _) => format!("read {pointer} as {r} in {}", part(&with_r)),
            (5, _) => format!("if {a} < {b} then {} else {}", part(&inner), part(&inner)),
            (6..=8, true) => format!("memo_c {}", part(&inner)),
            (6 | 7, false) => format!("memo {}", part(&inner)),
            (8, false) => format!("{}; {}", part(&inner), part(&inner)),
            (9 | 10, true) => format!("let {r} = ({memo} mod {}) in {}", part(&inner), part(&with_r)),
            (9, false) => {
                format!("let {r} = ({memo} let {r} = mod {a} in {}; {r}) in {}", part(&with_r), part(&with_r))
            }
            (10, false) => format!("write {pointer} <- {cell}; {}", part(&inner)),
            (_, true) => {
                format!(
                    "let f = fun_c _({x}) is {} in let _ = mod apply_c(f, {a}) in apply_c(f, {b})",
                    part(&with_x)
                )
            }
            (_, false) => format!("let f = fn {x} => {} in f {a}; f {b}", part(&with_x)),
        }
    }
}

/// Random contents for each input cell, or for about half of them.
fn store(is_whole: bool, random: &mut Gen) -> String {
    let mut entries = Vec::from(CELLS.map(|cell| format!("{cell} -> {}", below(random, 3))));
    entries.extend(["@p0", "@p1"].map(|pointer| format!("{pointer} -> {}", pick(random, &CELLS))));
    entries.retain(|_| is_whole || below(random, 2) == 0);
    format!("{{{}}}", entries.join(", "))
}

/// A file with one `run` item.
pub fn file(calculus: &str, random: &mut Gen) -> String {
    let (numbers, cells) = (["0", "1"].map(String::from).into(), CELLS.map(String::from).into());
    let context = Context { numbers, cells, depth: 5 };
    let program = if calculus == "aml" {
        format!("(mod ({}), mod ({}))", context.command(true, random), context.command(true, random))
    } else {
        let mut command = || context.with_cell("out").command(false, random);
        format!("let out = mod 0 in ({}); ({}); out", command(), command())
    };
    let changes: String = (0..4).map(|_| format!("\n  change {}", store(false, random))).collect();
    format!("calculus {calculus}\nrun random: {},\n  {program}{changes}\n", store(true, random))
}
