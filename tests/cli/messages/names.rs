//! A goal keeps its author's names, and the parts that its next rule looks at.

use super::{assert_each_says, only_report};

#[test]
fn a_goal_keeps_the_files_names() {
    assert_each_says(&[
        (
            "aml",
            "def s = {@a -> 3} def b = let y = x + 1 in write(y) derive d: s, @m <- read @a as x in b ==> _, _ by ?",
            &["the goal is `s, @m <- read @a as x in b ==> _, _`", "the premise `s, @m <- b[3/x] ==> _, _`"],
        ),
        (
            "sail",
            "def s = {@a -> 1, @b -> 2} def sum = (1 + 2) * 3 derive e: {}, 1 ==> _, _, _ by value
             def e = let y = sum in y derive d: s[@c -> 3], e ==> _, _, _ by let",
            &["the first premise here is `s[@c -> 3], sum ==> _, _, _`"],
        ),
        (
            "adapton",
            "def T = force(1 + 1, ret 2, ret 2) def S = {@a -> ret 1} derive d: S |- seq(T, T) checks by ?",
            &["the goal is `S |- seq(T, T) checks`", "starting with `S |- T checks`"],
        ),
        (
            "il",
            "def body = let y = x + 1 in pop(y) def F = fun f(x) = body def r = {f -> F, a -> 1, b -> 2}
             derive d: {}, [], r, f(3) --> _ by R.5 --> _ by ?",
            &["the goal is `{}, [], r[x -> 3], body --> _, _, _, _`"],
        ),
        (
            "ifl",
            "def f = ms_fun[0] g(!k, ?c) is return(k + 1) derive d: {@b -> 2}, ms_app(f, (!1, ?@b)) ==> _, _, _ by ?",
            &["ms_app(f, (!1, ?@b)) ==> _, _, _`"],
        ),
    ]);
}

#[test]
fn a_long_goal_keeps_what_matters() {
    let entries = |entry: fn(usize) -> String| (0..40).map(entry).collect::<Vec<_>>().join(", ");
    let store = entries(|number| format!("@c{number} -> {number}"));
    let long = format!("{}0", "let a = 1 + 1 in ".repeat(30));
    let rows = [
        ("sail", format!("{{{store}}}, read @c33 as x in () ==> _, _, _"), "{…, @c33 -> 33, …}"),
        ("sail", format!("{{}}, let x = ({long}) in mod x ==> _, _, _"), "in mod x ==>"),
        ("ifl", format!("{{{store}}}, @m <- read @c33 as x in write(x) ==> _, _"), "@c33 -> 33"),
        ("adapton", format!("[{}] |- x33 : _", entries(|number| format!("x{number} : int"))), "x33 : int"),
        (
            "il",
            format!(
                "{{{}}}, [], {{{}}}, let y = read(p33[0]) in pop(y) --> _",
                entries(|number| format!("@c{number} -> [{number}]")),
                entries(|number| format!("p{number} -> @c{number}"))
            ),
            "{…, @c33 -> [33], …}, [], {…, p33 -> @c33, …}",
        ),
    ];
    for (calculus, goal, part) in rows {
        let said = only_report(calculus, &format!("derive d: {goal} by ?"));
        let goal = said.lines().find(|line| line.starts_with("the goal is")).unwrap();
        assert!(goal.contains(part) && goal.chars().count() <= 160, "{goal}");
    }
}
