//! Files that pass a limit, or that would take a naive checker far too much time or memory.

use super::deep::numbered;
use adjudge_semantics::limits;

/// A file, and what `adjudge check` and `adjudge fill` make of it.
pub struct Extreme {
    /// What is in the file.
    pub name: &'static str,
    /// The file.
    pub text: fn() -> String,
    /// The exit status.
    pub status: i32,
    /// A part of what `adjudge check` prints.
    pub says: &'static str,
}

const NESTING: &str = "nests deeper than the limit";
const EXPANDED: &str = "written out, a phrase here would pass the limit";
const INTEGER: &str = "an integer here passes the limit";
const PROGRAM: &str = "this program would pass the limit";
const WORK: &str = "passes the limit on work and memory";

const fn refused(name: &'static str, says: &'static str, text: fn() -> String) -> Extreme {
    Extreme { name, text, status: 2, says }
}

const fn checked(name: &'static str, status: i32, says: &'static str, text: fn() -> String) -> Extreme {
    Extreme { name, text, status, says }
}

fn sail(definitions: &str, derivation: &str) -> String {
    format!("calculus sail\n{definitions}derive d: {derivation}\n")
}

/// Defines `a0` as `first`, then each of `a1` to `a{count}` as `next` with the last one for `$`.
pub fn growing(first: &str, next: &str, count: usize) -> String {
    let define = |n: usize| format!("def a{} = {}\n", n + 1, next.replace('$', &format!("a{n}")));
    format!("def a0 = {first}\n") + &(0..count).map(define).collect::<String>()
}

fn values(doublings: usize) -> String {
    growing("1", "($, $)", doublings)
}

fn open_expressions(doublings: usize) -> String {
    growing("x + 1", "let y = $ in $", doublings)
}

fn traces(doublings: usize) -> String {
    growing("write(@l <- 1)", "let($, $)", doublings)
}

/// Defines the store `s`, in which `@l0` leads to each of the other cells in turn.
fn linked_store(cells: usize) -> String {
    let links: String = (0..cells).map(|cell| format!("@l{cell} -> @l{}, ", cell + 1)).collect();
    format!("def s = {{{links}@l{cells} -> 0}}\n")
}

/// `let x = first in let x = next in … x`, by these rules.
fn iterated(first: &str, next: &str, rule: &str, count: usize) -> String {
    let step = |rule: &str| format!("==> _, _, _ by let {{ _, _ ==> _, _, _ by {rule};\n_, _ ");
    let program = format!("let x = {first} in {}x", format!("let x = {next} in ").repeat(count));
    let steps = step("value") + &step(rule).repeat(count);
    sail("", &format!("{{}}, {program} {steps}==> _, _, _ by value {}", "}".repeat(count + 1)))
}

fn il(definitions: &str, run: &str) -> String {
    format!("calculus il\n{definitions}derive d: {run}\n")
}

fn il_lists(doublings: usize) -> String {
    growing("[W(@l[0], 1)]", "[$, $]", doublings)
}

fn il_expressions(doublings: usize) -> String {
    growing("pop(x)", "if x then $ else $", doublings)
}

/// 20,000 items that each take `step` at the end of a context of 2^19 actions.
fn on_long_context(step: &str) -> String {
    let item = format!("derive d$: (a19, []), {{}}, [], {{}}, vals() --> {step}\n");
    format!("calculus il\n{}{}", il_lists(19), numbered(&item, 20_000))
}

fn il_program(definitions: &str, program: &str) -> String {
    format!("calculus il\n{definitions}run r: {{@p -> [1]}}, {{p -> @p, x -> 1}}, {program}\n")
}

/// Files for `adjudge dps` and `adjudge agnostic`, with the command that each is given to.
pub const EXTREME_PROGRAMS: &[(&str, Extreme)] = &[
    ("dps", refused("35 doubling expressions", PROGRAM, || il_program(&il_expressions(35), "a35"))),
    ("agnostic", refused("35 doubling expressions", PROGRAM, || il_program(&il_expressions(35), "a35"))),
    ("dps", checked("18 doubling expressions", 0, "run r", || il_program(&il_expressions(18), "a18"))),
    (
        "agnostic",
        checked("18 doubling expressions", 0, "r: store agnostic", || il_program(&il_expressions(18), "a18")),
    ),
    (
        "agnostic",
        checked("an endless update", 1, "r: not known", || {
            il_program(
                "",
                "let fun f() = update let y = read(p[0]) in let z = alloc(1) in if x then f() else pop(y) in f()",
            )
        }),
    ),
    (
        "agnostic",
        checked("an endless squaring", 1, "r: not known", || {
            il_program(
                "",
                "let fun f(n) = update let y = read(p[0]) in let m = n * n in if x then f(m) else pop(y) in f(3)",
            )
        }),
    ),
    (
        "agnostic",
        checked("endless products of 39,000 digits", 1, "r: not known", || {
            let definitions = format!("def n = {}\n", "9".repeat(39_000));
            il_program(
                &definitions,
                "let fun f() = let m = n * n in if x then f() else pop(x) in update let y = read(p[0]) in if y then f() else pop(y)",
            )
        }),
    ),
];

/// Every such file for `adjudge check`.
pub const EXTREMES: &[Extreme] = &[
    refused("a million `(`", NESTING, || sail("", &"(".repeat(1_000_000))),
    refused("a million `{`", NESTING, || sail("", &"{".repeat(1_000_000))),
    refused("a million `[`", NESTING, || sail("", &"[".repeat(1_000_000))),
    refused("a million `mod (` in AML", NESTING, || {
        format!("calculus aml derive d: {}", "mod (".repeat(1_000_000))
    }),
    refused("a million unclosed premises", "this brace is never closed", || {
        sail("", &"_, _ ==> _, _, _ by memo/miss {\n".repeat(1_000_000))
    }),
    refused("one step too many", "this derivation passes the limit", || {
        sail("", &"_,_~>_,_ by let{".repeat(limits::STEPS + 1))
    }),
    refused("a file one byte too large", "larger than the limit", || " ".repeat(limits::FILE_BYTES + 1)),
    refused("a name of a million letters", "longer than the limit", || sail("", &"x".repeat(1_000_000))),
    refused("a literal of a million digits", INTEGER, || sail("", &"9".repeat(1_000_000))),
    refused("an integer squared 60 times", INTEGER, || iterated("3", "x * x", "prim", 60)),
    refused("a value doubled 60 times by `let`", EXPANDED, || iterated("1", "(x, x)", "value", 60)),
    refused("60 doubling values", EXPANDED, || sail(&values(60), "{}, a60 ==> 1, _, _ by value")),
    refused("60 doubling open expressions", EXPANDED, || {
        sail(&open_expressions(60), "{}, fn x => a60 ==> _, _, _ by ?")
    }),
    refused("60 doubling traces", EXPANDED, || sail(&traces(60), "{}, a60 ~> _, _ by let")),
    refused("60 doubling substitutions", EXPANDED, || {
        sail(&growing("(x, x)", "$[$/x]", 60), "{}, fn x => a60 ==> _, _, _ by value")
    }),
    refused("60 substitutions that each double the depth", WORK, || {
        sail(&growing("inl x", "$[$/x]", 60), "{}, fn x => a60 ==> _, _, _ by value")
    }),
    refused("the same, after 32 MiB of comments", WORK, || {
        sail(&("#".repeat(32 << 20) + "\n" + &growing("inl x", "$[$/x]", 60)), "{}, () ==> _, _, _ by value")
    }),
    refused("21 of them, where only the stack passes the limit", WORK, || {
        sail(&growing("inl x", "$[$/x]", 21), "{}, fn x => a21 ==> _, _, _ by value")
    }),
    checked("35 doubling values, valid", 0, "d: valid", || {
        sail(&values(35), "{@l -> a35}, (a35, @l) ==>ok _, _, _ by valid { _, _ ==> _, _, _ by value }")
    }),
    checked("35 doubling values, in a fault", 1, "1 fault", || {
        sail(&values(35), "{}, a35 ==> (a34, a33), _, _ by value")
    }),
    checked("35 doubling values, in a faulty store", 1, "1 fault", || {
        sail(&values(35), "{@k -> a35, @l -> a35}, () ==> (), {@k -> a35}, _ by value")
    }),
    checked("35 doubling open expressions, in a hole", 1, "1 gap", || {
        sail(&open_expressions(35), "{}, (fn x => a35) 1 ==> _, _, _ by apply { _, _ ==> _, _, _ by ? }")
    }),
    checked("35 doubling traces, in a fault", 1, "1 fault", || sail(&traces(35), "{}, a35 ~> _, _ by empty")),
    checked("a store of 200,000 cells on one line", 0, "d: valid", || {
        sail(&linked_store(200_000), "s, @l0 ==>ok _, _, _ by valid { _, _ ==> _, _, _ by value }")
    }),
    refused("10,000 `valid` steps that each reach 10,000 cells", WORK, || {
        let item = "derive d$: s, @l0 ==>ok _, _, _ by valid { _, _ ==> _, _, _ by value }\n";
        format!("calculus sail\n{}{}", linked_store(10_000), numbered(item, 10_000))
    }),
    refused("5,000 faults, each 100,000 levels down", WORK, || {
        let item = "derive d$: {}, a ==> b, _, _ by value\n";
        format!("calculus sail def a = {0}1 def b = {0}2\n{1}", "inl ".repeat(100_000), numbered(item, 5_000))
    }),
    checked("5,000 holes, each with a store of 50,000 cells", 1, "1 gap", || {
        let item = "derive d$: s, () ==> _, _, _ by ?\n";
        format!("calculus sail\n{}{}", linked_store(50_000), numbered(item, 5_000))
    }),
    refused("20,000 products of 39,000 digits each", WORK, || {
        let item = "derive d$: {}, n * n ==> 1, _, _ by prim\n";
        format!("calculus sail def n = {}\n{}", "9".repeat(39_000), numbered(item, 20_000))
    }),
    refused("20,000 nested `let`s whose variables are all used last", WORK, || {
        let uses = numbered("(x$, ", 20_000) + "()" + &")".repeat(20_000);
        let steps = "==> _, _, _ by let { _, _ ==> _, _, _ by value; _, _ ".repeat(20_000);
        let program = numbered("let x$ = 1 in ", 20_000) + &uses;
        sail("", &format!("{{}}, {program} {steps}==> _, _, _ by value {}", "}".repeat(20_000)))
    }),
    refused("a million `(` in IL", NESTING, || il("", &"(".repeat(1_000_000))),
    refused("a million `[` in IL", NESTING, || il("", &"[".repeat(1_000_000))),
    refused("60 doubling IL lists", "this list is longer", || {
        il(&il_lists(60), "([], a60), {}, [], {}, prop --> _ by P.3")
    }),
    refused("60 doubling IL tuples", "a whole configuration", || {
        il(&growing("{}, []", "$, $", 60), "a60 --> _ by R.1")
    }),
    refused("60 doubling IL expressions", EXPANDED, || {
        il(&il_expressions(60), "{}, [], {}, a60 --> _ by R.3")
    }),
    checked("35 doubling IL expressions, in a fault", 1, "1 fault", || {
        il(&il_expressions(35), "{}, [], {x -> 1}, a35 --> _, _, _, a33 by R.3")
    }),
    checked("35 doubling IL pushes, in a hole", 1, "1 gap", || {
        il(
            &growing("[vals()]", "[push[$], push[$]]", 35),
            "([], a35), {}, [], {}, prop --> _ by P.6 --> _ by ?",
        )
    }),
    checked("an `alloc` of 10^30 cells", 0, "d: valid", || {
        let (size, last) = ("1".to_owned() + &"0".repeat(30), "9".repeat(30));
        let program = format!("let p = alloc({size}) in let _ = write(p[{last}], 7) in pop()");
        il("", &format!("{{}}, [], {{}}, {program} --> _, _, {{p -> @p}}, _ by R.6 --> _ by R.6"))
    }),
    refused("an IL loop that squares 60 times", INTEGER, || {
        let steps = " --> _ by R.5 --> _ by R.2".repeat(60);
        il("", &format!("{{}}, [], {{f -> fun f(n) = let m = n * n in f(m)}}, f(3){steps}"))
    }),
    refused("20,000 faults, each on a context of 500,000 actions", WORK, || on_long_context("_ by E.8")),
    refused("20,000 holes, each on a context of 500,000 actions", WORK, || on_long_context("_ by ?")),
    refused("a million faults in one run", WORK, || {
        il("", &format!("{{}}, [], {{}}, pop(){}", "-->{},[],{},pop() by R.1\n".repeat(1_000_000)))
    }),
];
