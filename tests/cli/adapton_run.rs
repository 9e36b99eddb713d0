//! `adjudge run` and `adjudge check --verified`, for Adapton.

use crate::command::Run;
use crate::run::{assert_stuck, reports, rounds, run, verified};
use adjudge_semantics::adapton::{Adapton, IncrementalRule, Judgment, TraceForm};
use adjudge_semantics::{Source, derivations};
use adjudge_tests::read;
use adjudge_tests::workloads::{sheet_of_a_tree, sheet_of_fibonacci};
use serde_json::{Value, json};

const SPREADSHEET: &str = "examples/adapton/spreadsheet.adj";
const ROOT: &str = "examples/adapton/root.adj";

fn items(text: &str) -> Vec<Value> {
    let (status, items) = reports(&[], text);
    assert_eq!(status, 0, "{items:?}");
    items
}

fn count(round: &Value, what: &str) -> u64 {
    round["counts"][what].as_u64().expect(what)
}

/// Each round's result, and its forces: evaluated, re-evaluated and reused.
fn work(item: &Value) -> Vec<(&str, [u64; 3])> {
    let forces = ["forces_evaluated", "forces_reevaluated", "forces_reused"];
    rounds(item)
        .iter()
        .map(|it| (it["value"].as_str().unwrap(), forces.map(|what| count(it, what))))
        .collect()
}

/// The spreadsheet's cells that `round` reads, in order. Only evaluation does that.
fn cells_read(round: usize) -> Vec<String> {
    let derived = Source::new(&run(&["--derive"], &read(SPREADSHEET)).stdout).unwrap();
    let derivation = derivations::<Adapton>(&derived).unwrap().remove(round).unwrap();
    let gets = derivation.steps().filter(|step| step.rule == IncrementalRule::Get.into());
    let addresses = gets.filter_map(|step| {
        let Judgment::Incremental(get) = &step.conclusion else { return None };
        if let TraceForm::Get(address, ..) = get.trace.form() { Some(address.to_string()) } else { None }
    });
    addresses.filter(|address| address.starts_with("@l") || address.starts_with("@p")).collect()
}

#[test]
fn sharing_evaluates_p1_once_for_both_results() {
    assert_eq!(work(&items(&read(SPREADSHEET))[0])[..2], [("ret 3", [3, 0, 0]), ("ret 6", [2, 0, 1])]);
    assert_eq!(cells_read(0), ["@p1", "@l1", "@l2"]);
    assert_eq!(cells_read(1), ["@p2", "@l3"]);
}

#[test]
fn switching_leaves_p2_alone_while_nothing_demands_it() {
    assert_eq!(work(&items(&read(SPREADSHEET))[0])[2], ("ret 7", [0, 2, 3]));
    assert_eq!(cells_read(2), ["@l1", "@p1"]);
}

/// The third reuse is that of `p2` itself, from which propagation starts.
#[test]
fn swapping_evaluates_only_p2_and_matches_twice() {
    assert_eq!(work(&items(&read(SPREADSHEET))[0])[3], ("ret 10", [0, 1, 3]));
    assert_eq!(cells_read(3), ["@p2"]);
}

#[test]
fn the_session_does_in_one_round_what_the_sheet_does_in_four() {
    let session = &items(&read(SPREADSHEET))[1];
    assert_eq!(work(session), [("ret (3, (6, (7, 10)))", [5, 3, 7])]);
}

#[test]
fn the_root_is_evaluated_again_only_when_its_result_may_change() {
    assert_eq!(
        work(&items(&read(ROOT))[0]),
        [("ret 10", [2, 0, 0]), ("ret 10", [0, 1, 1]), ("ret 0", [0, 2, 2])]
    );
}

#[test]
fn a_changed_leaf_costs_the_path_above_it() {
    for height in [3, 9] {
        let (leaves, path) = (1 << height, u64::from(height) + 1);
        let results = [leaves, leaves + 1_000].map(|sum| format!("ret {sum}"));
        assert_eq!(
            work(&items(&sheet_of_a_tree(height))[0]),
            [(&*results[0], [2 * leaves - 1, 0, 0]), (&*results[1], [0, path, 2 * path - 1])]
        );
    }
}

#[test]
fn a_shared_force_is_evaluated_once() {
    let first_round = sheet_of_fibonacci(90).split_once("  change").unwrap().0.to_owned();
    assert_eq!(work(&items(&first_round)[0]), [("ret 2880067194370816120", [90, 0, 87])]);
    assert_eq!(work(&items(&sheet_of_fibonacci(10))[0])[1], ("ret 21055", [0, 9, 17]));
}

#[test]
fn a_program_that_builds_its_own_cells_reuses_earlier_rounds() {
    let text = "calculus adapton run r: {@m1 -> ret 1},
        let c <- ref ret 2 in inner force_inner (thunk (let x <- get c in ret (c, x))) change {@m1 -> ret 5}";
    let item = &items(text)[0];
    assert_eq!(work(item), [("ret (@m'1, 2)", [1, 0, 0]), ("ret (@m'1, 2)", [0, 0, 1])]);
    assert_eq!(rounds(item)[1]["cells"], json!({"@m'1": "ret 2"}));
}

#[test]
fn a_write_to_a_missing_address_is_not_taken_for_a_fresh_one() {
    let text = "calculus adapton run r: {}, set @a <- thunk (ret 1); let b <- ref ret 2 in ret b";
    assert_eq!(rounds(&items(text)[0])[0]["cells"], json!({"@m1": "ret 2", "@a": "ret 1"}));
}

#[test]
fn derivations_have_the_reported_work_and_pass_both_checkers() {
    let outer = "calculus adapton run r: {@a -> ret 1}, let t = thunk (get @a) in
        force_outer (thunk (set @a <- thunk (ret 2); force_inner t + force_outer t + force_inner t)) change {}";
    for text in [read(SPREADSHEET), read(ROOT), sheet_of_a_tree(4), outer.to_owned()] {
        let items = items(&text);
        let all: Vec<_> = items.iter().flat_map(rounds).collect();
        for options in [&["--derive"][..], &["--derive", "--explicit"]] {
            let Run { status, stdout, stderr } = run(options, &text);
            assert_eq!((status, &*stderr, verified(&stdout).len()), (0, "", all.len()));
            let words: Vec<_> = stdout.split_whitespace().collect();
            for (rule, what) in [("force-prop", "forces_reused"), ("repair", "forces_reevaluated")] {
                let uses = words.windows(2).filter(|pair| *pair == ["by", rule]).count() as u64;
                assert_eq!(uses, all.iter().map(|round| count(round, what)).sum::<u64>(), "{rule}");
            }
            assert_eq!(words.contains(&"_;"), options.len() == 1);
        }
    }
}

#[test]
fn a_stuck_program_says_where_and_why() {
    for (program, at, why) in [
        ("1 / 0", "1 / 0", "division by zero"),
        ("get @a", "get @a", "@a is not in the store"),
        ("get 1", "get 1", "needs a location"),
        ("force_inner 1", "force_inner 1", "needs a thunk"),
        ("set @a <- 1", "set @a <- 1", "needs a thunk"),
        ("unfold 1", "unfold 1", "`fold v`"),
        ("(1 + 2) 4", "ret 3 4", "only a function takes an argument"),
        ("let x <- fn y => ret y in ret x", "let x <- fn y => ret y in ret x", "this is a function"),
        ("inner ref ret 1", "ref", "are for the outer layer"),
        (
            "force_inner (thunk (force_outer (thunk (set @a <- thunk (ret 1)))))",
            "set @a",
            "are for the outer layer",
        ),
    ] {
        assert_stuck(&format!("calculus adapton run r: {{}}, {program}"), at, why);
    }
}

/// The division would be stuck, were it repaired before the test that guards it.
#[test]
fn a_stale_thunk_that_is_no_longer_demanded_is_not_evaluated() {
    let text = "calculus adapton def quotient = thunk (6 / get @a) def is_zero = thunk (get @a = 0)
        run r: {@a -> ret 2}, force_inner (thunk (if force_inner is_zero then ret 0 else force_inner quotient))
        change {@a -> ret 0} change {@a -> ret 2}";
    let item = &items(text)[0];
    assert_eq!(work(item), [("ret 3", [3, 0, 0]), ("ret 0", [0, 2, 2]), ("ret 3", [0, 2, 3])]);
}

#[test]
fn a_change_that_makes_a_cycle_keeps_the_rounds_before_it() {
    let text = "calculus adapton run r: {@a -> ret 1}, get @a
        change {@a -> force_inner (thunk (get @b)), @b -> ret 2} change {@b -> get @a}";
    let Run { status, stdout, stderr } = run(&["--derive", "--fuel", "1000"], text);
    assert!(status == 2 && stderr.contains("round 2 is out of fuel"), "{stderr}");
    assert_eq!(verified(&stdout), ["r_0", "r_1"]);
}

#[test]
fn json_has_the_counts_and_the_store() {
    let text = "calculus adapton run r: {@a -> ret 1}, let x <- force_inner (thunk (get @a)) in set @a <- thunk (x + 1)";
    let counts = json!({
        "forces_evaluated": 1, "forces_reused": 0, "forces_reevaluated": 0, "gets": 1, "allocations": 0, "cost": 2
    });
    let cells = json!({"@a": "1 + 1"});
    let round = json!({"value": "ret ()", "stale": null, "cells": cells, "counts": counts, "store": cells});
    assert_eq!(rounds(&items(text)[0]), [round]);
}
