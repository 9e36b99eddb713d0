//! Heavy sharing is named as the cause, and a message advises only what helps.

use crate::command::adjudge;

fn doublings(count: usize) -> String {
    (0..count).fold("def e0 = 1\n".to_owned(), |text, n| format!("{text}def e{} = (e{n}, e{n})\n", n + 1))
}

fn fibonacci(program: &str) -> String {
    format!(
        "calculus adapton
         def fib = fix f. fn n => force_inner (thunk (if n < 2 then get @base else f (n - 1) + f (n - 2)))
         run r: {{@base -> ret 1}}, {program} change {{@base -> ret 2}}"
    )
}

#[test]
fn shared_forces_are_named_with_the_way_out() {
    let text = fibonacci("inner (fib 32)");
    let run = adjudge(&["run", "-"], &text);
    assert_eq!(run.status, 2);
    assert!(run.stdout.contains("round 0: ret 3524578"), "{run:?}");
    assert!(
        run.stderr.contains("round 1 passes a limit: the last round's trace shares its parts"),
        "{run:?}"
    );
    assert!(run.stderr.contains("`--engine`") && !run.stderr.contains("never end"), "{run:?}");
    assert!(adjudge(&["run", "--engine", "-"], &text).stdout.contains("round 1: ret 7049156"));
}

#[test]
fn shared_forces_that_a_round_does_not_demand_cost_it_nothing() {
    let run = adjudge(&["run", "-"], fibonacci("if get @base < 2 then inner (fib 40) else ret 7"));
    assert!(run.status == 0 && run.stdout.contains("round 1: ret 7"), "{run:?}");
}

#[test]
fn a_shared_program_is_named_with_the_way_out() {
    let text = format!("calculus sail {} run r: {{}}, let p = e35 in 7", doublings(35));
    let run = adjudge(&["run", "-"], &text);
    assert!(run.stderr.contains("the program or its input shares its parts too heavily"), "{run:?}");
    assert!(adjudge(&["run", "--engine", "-"], &text).stdout.contains("round 0: 7"));
}

#[test]
fn equal_shared_inputs_are_compared_at_once() {
    let twins = doublings(30) + &doublings(30).replace("e", "b").replace("dbf", "def");
    let program = "{@a -> ret e30}, force_inner (thunk (let x <- get @a in ret 1)) change {@a -> ret b30}";
    let run = adjudge(&["run", "-"], format!("calculus adapton {twins} run r: {program}"));
    assert!(run.status == 0 && run.stdout.contains("round 1: ret 1"), "{run:?}");
}

#[test]
fn a_function_keeps_its_own_name_beside_one_that_it_resembles() {
    let text = "calculus sail run r: {}, let j = 2 in let k = 1 in (fn apple => j, fn pear => (k, k))";
    assert!(adjudge(&["run", "-"], text).stdout.contains("(fn apple => 2, fn pear => (1, 1))"));
}

#[test]
fn export_warns_of_what_coq_would_write_out() {
    let export = |count| {
        let text =
            format!("calculus sail {} derive d: {{}}, e{count} ==> _, _, _ by value", doublings(count));
        adjudge(&["export", "--coq", "-"], text)
    };
    let (small, large) = (export(10), export(30));
    assert_eq!((small.status, small.stderr.as_str(), large.status), (0, "", 0));
    assert!(large.stderr.starts_with("warning: Coq may run out of memory or time on `d`"), "{large:?}");
    assert!(large.stdout.contains("Theorem derived_d"));
}

#[test]
fn fuel_is_not_advised_at_a_limit_that_it_does_not_raise() {
    let text = "calculus il
        run r: {}, {}, let p = alloc(100000000000000000000) in let _ = write(p[99999999999999999999], 1) in pop()";
    let run = adjudge(&["run", "-"], text);
    assert!(run.status == 2 && run.stderr.contains("does not fit in 64 bits"), "{run:?}");
    assert!(!run.stderr.contains("--fuel") && !run.stderr.contains("never end"), "{run:?}");
}
