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
fn growing(first: &str, next: &str, count: usize) -> String {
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

/// Every such file.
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
    refused("5,000 holes, each with a store of 50,000 cells", WORK, || {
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
];
