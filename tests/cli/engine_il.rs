//! `adjudge run --engine` and `--audit` for IL.

use crate::run::{files_with, reports, rounds, run, verified};
use adjudge_tests::read;
use adjudge_tests::workloads::{tree_of_triangles, tree_with_change};
use serde_json::{Value, json};

const OPTIMISATIONS: [&[&str]; 4] =
    [&["--no-selective", "--no-sharing"], &["--no-selective"], &["--no-sharing"], &[]];

fn item(options: &[&str], text: &str) -> Value {
    reports(options, text).1.remove(0)
}

fn values(item: &Value) -> Vec<&str> {
    rounds(item).iter().map(|round| round["value"].as_str().unwrap()).collect()
}

fn counts(item: &Value, name: &str) -> Vec<u64> {
    rounds(item).iter().map(|round| round["counts"][name].as_u64().unwrap()).collect()
}

/// A file whose program has `p` for the block `@p`, which is each of `blocks` in turn.
fn file(program: &str, blocks: &[&str]) -> String {
    let changes: String = blocks[1..].iter().map(|block| format!(" change {{@p -> {block}}}")).collect();
    format!("calculus il run r: {{@p -> {}}}, {{p -> @p}}, {program}{changes}", blocks[0])
}

/// The item, whose every round must pass its audit.
fn audited(text: &str) -> Value {
    let item = item(&["--audit"], text);
    assert_eq!((&item["ending"], &item["messages"]), (&json!("done"), &json!([])));
    assert!(rounds(&item).iter().all(|round| round["audited_steps"].is_u64()));
    item
}

#[test]
fn the_examples_agree_with_the_algorithm_and_pass_their_audit() {
    for (path, text) in files_with("run", "il") {
        let (status, expected) = reports(&["--dps", "--live"], &text);
        for optimisations in OPTIMISATIONS {
            let actual = reports(&[&["--audit"], optimisations].concat(), &text);
            assert_eq!((actual.0, actual.1.len()), (status, expected.len()), "{path}");
            for (actual, expected) in actual.1.iter().zip(&expected) {
                assert_eq!(
                    (values(actual), &actual["ending"]),
                    (values(expected), &expected["ending"]),
                    "{path}"
                );
                assert!(rounds(actual).iter().all(|round| round["audited_steps"].is_u64()), "{path}");
            }
        }
    }
}

#[test]
fn the_evaluator_does_the_work_that_the_algorithm_does() {
    let text = read("examples/il/eval.adj");
    for (actual, expected) in
        reports(&["--engine"], &text).1.iter().zip(&reports(&["--dps", "--live"], &text).1)
    {
        for name in ["updates_reevaluated", "new_updates", "memo_hits", "memo_misses", "new_reads"] {
            assert_eq!(counts(actual, name), counts(expected, name), "{name}");
        }
    }
}

#[test]
fn derivations_have_the_engine_s_choices_and_pass_both_checkers() {
    for text in [read("examples/il/eval.adj"), tree_of_triangles(1, 2, &[(0, 3), (1, 0)])] {
        let (items, derived) =
            (reports(&["--engine"], &text).1, run(&["--engine", "--derive"], &text).stdout);
        assert_eq!(verified(&derived).len(), items.iter().flat_map(rounds).count());
        for (rule, name) in
            [("by E.P", "memo_hits"), ("by P.E", "updates_reevaluated"), ("by E.2", "new_reads")]
        {
            let counted: u64 = items.iter().flat_map(|item| counts(item, name)).sum();
            assert_eq!(derived.matches(rule).count() as u64, counted, "{rule}");
        }
    }
}

#[test]
fn one_changed_leaf_reruns_a_logarithmic_number_of_updates() {
    for height in [4, 7, 10] {
        let leaves = 1 << height;
        let item = item(&["--engine"], &tree_with_change(height, leaves / 3));
        assert_eq!(values(&item), [leaves, leaves + 1000].map(|sum| format!("vals({sum})")));
        let (reruns, new) = (counts(&item, "updates_reevaluated"), counts(&item, "new_updates"));
        assert!(
            new[0] > 5 * leaves as u64 && reruns[1] + new[1] <= 3 * u64::from(height) + 1,
            "{reruns:?} {new:?}"
        );
    }
}

#[test]
fn each_optimisation_lowers_its_own_counts() {
    let text = tree_of_triangles(4, 8, &[(5, 9)]);
    let [none, sharing, selective, both] = OPTIMISATIONS.map(|optimisations| {
        let item = item(&[&["--engine"], optimisations].concat(), &text);
        assert_eq!(values(&item), ["vals(576)", "vals(585)"]);
        ["actions_held", "time_stamps_held", "new_updates"].map(|name| counts(&item, name)[0])
    });
    for (alone, shared) in [(none, sharing), (selective, both)] {
        assert_eq!([alone[1], shared[0], shared[2]], [alone[0], alone[0], alone[2]]);
        assert!(16 * shared[1] < alone[1], "{shared:?}");
    }
    // Each of a leaf's eight pushes saves seven actions, and catching their result costs two.
    assert_eq!(none[0] - selective[0], 16 * (8 * 7 - 2));
    assert_eq!(none[2] - selective[2], 16 * 8);
}

#[test]
fn what_is_undone_is_reclaimed() {
    let program = "update let n = read(p[0]) in let b = alloc(9) in let _ = write(b[n], n) in pop(n)";
    let item = audited(&file(program, &["[0]", "[8]", "[1]", "[7]", "[2]"]));
    assert_eq!((counts(&item, "cells_held"), counts(&item, "actions_held")), (vec![3; 5], vec![10; 5]));
}

#[test]
fn variables_are_live_through_dynamically_scoped_functions() {
    for program in [
        "let fun g() = pop(y) in update let y = read(p[0]) in memo g()",
        "let fun g() = pop(y) in let fun k() = g() in update let y = read(p[0]) in push k do memo pop()",
        "let fun k(c) = memo if c then g() else pop(0) in
         update let y = read(p[0]) in if y then let fun g() = pop(y) in k(1) else k(0)",
    ] {
        let item = audited(&file(program, &["[1]", "[2]", "[0]", "[3]"]));
        assert_eq!(values(&item), ["vals(1)", "vals(2)", "vals(0)", "vals(3)"], "{program}");
    }
}

#[test]
fn a_hit_is_given_up_for_a_read_that_nothing_in_it_guards() {
    let program = "update let x = read(p[0]) in memo let y = read(p[1]) in pop(y)";
    let item = audited(&file(program, &["[0, 5]", "[1, 5]", "[2, 6]", "[2, 7]"]));
    assert_eq!(values(&item), ["vals(5)", "vals(5)", "vals(6)", "vals(7)"]);
    assert_eq!(counts(&item, "memo_hits"), [0, 1, 0, 0]);
}

#[test]
fn a_read_that_no_update_guards_restarts_the_program() {
    let program =
        "let x = read(p[0]) in let fun f(y) = pop(x, y) in push f do update let z = read(p[1]) in pop(z)";
    let item = audited(&file(program, &["[1, 5]", "[2, 5]", "[2, 6]"]));
    assert_eq!(values(&item), ["vals(1, 5)", "vals(2, 5)", "vals(2, 6)"]);
    assert_eq!((counts(&item, "restarts"), counts(&item, "memo_hits")), (vec![0, 1, 0], vec![0, 1, 0]));
}

#[test]
fn blocks_may_be_huge_and_may_be_resized_or_added() {
    let program = "update let n = read(p[0]) in let size = n + 1 in let b = alloc(size) in
        let _ = write(b[n], 7) in let _ = write(p[999], n) in let x = read(b[n]) in let y = read(p[999]) in pop(x, y)";
    let huge = "1000000000000000000000000";
    let blocks =
        ["[1000000000000, bot * 1000000]", &format!("[{huge}, bot * 999]"), &format!("[{huge}, bot * 5000]")];
    let last = format!("vals(7, {huge})");
    assert_eq!(values(&audited(&file(program, &blocks))), ["vals(7, 1000000000000)", &last, &last]);

    let program = "update let q = read(p[0]) in if q then let x = read(q[1]) in pop(x) else pop(0)";
    let text = file(program, &["[0]", "[@q], @q -> [1, 2]"]) + " change {@q -> [1, 3, 4]}";
    assert_eq!(values(&audited(&text)), ["vals(0)", "vals(2)", "vals(3)"]);
}

#[test]
fn programs_may_be_deep_and_long() {
    let recursion = "let fun sum(n) = memo update if n then
        let m = n - 1 in let fun add(s) = let t = s + n in pop(t) in push add do sum(m)
        else let x = read(p[0]) in pop(x) in sum(DEPTH)";
    let deep = item(&["--engine"], &file(&recursion.replace("DEPTH", "30000"), &["[0]", "[1]"]));
    assert_eq!(values(&deep), ["vals(450015000)", "vals(450015001)"]);
    let deep = audited(&file(&recursion.replace("DEPTH", "1000"), &["[0]", "[1]"]));
    assert_eq!(values(&deep), ["vals(500500)", "vals(500501)"]);

    let lets: String = (0..30_000).map(|n| format!("update let x{} = x{n} + 1 in ", n + 1)).collect();
    let long =
        item(&["--engine"], &file(&format!("let x0 = read(p[0]) in {lets} pop(x30000)"), &["[0]", "[1]"]));
    assert_eq!(values(&long), ["vals(30000)", "vals(30001)"]);
}

#[test]
fn a_stuck_round_has_the_reason_that_the_algorithm_gives() {
    for (body, block, reason) in [
        ("let y = read(p[1]) in pop()", "[1]", "@p[1] is outside the block, whose size is 1"),
        ("let _ = write(p[1], 3) in pop()", "[1]", "@p[1] is outside the block, whose size is 1"),
        ("let y = read(p[1]) in pop()", "[1, bot]", "@p[1] holds `bot`"),
        ("pop()", "garbage", "@p is garbage"),
        ("let y = 1 / x in pop()", "[0]", "the divisor is 0"),
        ("let y = 1 + x in pop()", "[@p]", "an operand must be an integer"),
        ("let y = alloc(x) in pop()", "[-1]", "a block cannot have"),
        (
            "let b = alloc(x) in let _ = write(b[0], 1) in pop()",
            "[0]",
            "is outside the block, whose size is 0",
        ),
        (
            "let q = read(p[1]) in if q then let y = read(q[0]) in pop() else pop()",
            "[1, @q]",
            "@q is not in the store",
        ),
        (
            "let q = read(p[1]) in if q then let y = read(q[0]) in pop() else pop()",
            "[1, 4]",
            "only a location",
        ),
        (
            "if x then let y = 1 + 1 in pop() else if y then pop() else pop()",
            "[0]",
            "`y` is not in the environment",
        ),
        ("if x then let fun f() = pop() in f() else f()", "[0]", "`f` is not in the environment"),
        (
            "let fun g() = pop() in if x then let fun f() = pop() in f() else push g do push f do pop()",
            "[0]",
            "`f` is not in the environment",
        ),
    ] {
        let text = file(&format!("update let x = read(p[0]) in {body}"), &["[1, 0]", block]);
        for options in [&["--engine"][..], &["--dps", "--live"]] {
            let done = run(options, &text);
            assert!(done.stderr.contains("round 1 is stuck at") && done.stderr.contains(reason), "{done:?}");
            assert!(done.status == 1 && done.stdout.contains("round 0: vals()"), "{done:?}");
        }
    }
}

#[test]
fn an_ill_formed_program_is_not_run() {
    let text = file("let x = 1 + 1 in let x = x + 1 in pop(x)", &["[]"]);
    let (status, items) = reports(&["--engine"], &text);
    assert_eq!((status, &items[0]["ending"]), (1, &json!("ill-formed")));
    assert_eq!(items, reports(&["--dps"], &text).1);
}

#[test]
fn a_conversion_that_would_be_huge_is_refused() {
    let parameters: Vec<_> = (0..2_500).map(|n| format!("x{n}")).collect();
    let (parameters, pushes) = (parameters.join(", "), "push f do ".repeat(2_500));
    let program =
        format!("let fun f({parameters}) = pop({parameters}) in let fun g() = {pushes} g() in pop()");
    let done = run(&["--engine"], &file(&program, &["[]"]));
    assert!(done.status == 2 && done.stderr.contains("its conversion may add more than"), "{}", done.status);
}

#[test]
fn an_endless_round_stops_and_keeps_those_before_it() {
    for (body, ending) in [
        ("spin(n)", "out of fuel"),
        ("update spin(n)", "out of fuel"),
        ("memo let b = alloc(n) in spin(n)", "out of fuel"),
        ("let fun back() = pop() in push back do spin(n)", "out of fuel"),
        ("let m = n * n in spin(m)", "aborted"),
    ] {
        let program =
            format!("let fun spin(n) = {body} in update let x = read(p[0]) in if x then pop() else spin(3)");
        let (status, items) = reports(&["--engine", "--fuel", "100000"], &file(&program, &["[1]", "[0]"]));
        assert_eq!((status, &items[0]["ending"], values(&items[0])), (2, &json!(ending), vec!["vals()"]));
    }
}

#[test]
fn the_optimisations_are_refused_elsewhere() {
    for option in ["--no-selective", "--no-sharing"] {
        let done = run(&["--engine", option], "calculus sail run r: {}, 1");
        assert!(done.status == 2 && done.stderr.contains("for IL only"), "{done:?}");
    }
}
