//! `adjudge run --engine` and `--audit`, for Adapton.

use crate::command::Run;
use crate::run::{reports, rounds, run, verified};
use adjudge_tests::read;
use adjudge_tests::workloads::{sheet_of_a_tree, sheet_of_fibonacci};
use serde_json::{Value, json};

const SPREADSHEET: &str = "examples/adapton/spreadsheet.adj";

fn file(item: &str) -> String {
    format!("calculus adapton run r: {item}")
}

fn items(option: &str, text: &str) -> Vec<Value> {
    let (status, items) = reports(&[option], text);
    assert_eq!(status, 0, "{items:?}");
    items
}

/// Each round's result, and its forces: evaluated, re-evaluated and reused.
fn work(option: &str, text: &str) -> Vec<(String, [u64; 3])> {
    let forces = ["forces_evaluated", "forces_reevaluated", "forces_reused"];
    let work = |round: &Value| {
        (
            round["value"].as_str().unwrap().to_owned(),
            forces.map(|what| round["counts"][what].as_u64().unwrap()),
        )
    };
    items(option, text).iter().flat_map(rounds).map(work).collect()
}

fn expected<const N: usize>(rounds: [(&str, [u64; 3]); N]) -> Vec<(String, [u64; 3])> {
    rounds.map(|(value, forces)| (value.to_owned(), forces)).into()
}

/// Each does something that the engine must take care over.
fn programs() -> Vec<String> {
    let items = [
        "{@a -> ret 1}, let t = thunk (get @a) in
            force_outer (thunk (set @a <- thunk (ret 2); force_inner t + force_outer t + force_inner t)) change {}",
        "{@a -> ret 1}, let t = thunk (get @a) in let x <- force_inner t in set @a <- thunk (x + 1);
            force_outer t; set @a <- thunk (ret x); force_inner t change {} change {@a -> ret 5}",
        "{@m1 -> ret 1}, let c <- ref get @m1 in inner force_inner (thunk (let x <- get c in ret (c, x)))
            change {@m1 -> ret 5}",
        "{@a -> ret 1}, if get @a = 1 then (set @b <- thunk (ret 2); ref ret 3) else ret () change {@a -> ret 2}",
        "{@a -> ret 1}, force_inner (thunk (let x <- force_outer (thunk (get @a)) in fn y => x + y)) 2
            change {@a -> 3 + 4}",
        "{@a -> ret 2}, force_inner (thunk (if force_inner (thunk (get @a = 0)) then ret 0
            else force_inner (thunk (6 / get @a)))) change {@a -> ret 0} change {@a -> ret 2}",
        "{@a -> force_inner (thunk (get @b)), @b -> ret 1}, force_inner (thunk (get @a)) + force_inner (thunk (get @b))
            change {@a -> ret 2, @b -> force_inner (thunk (get @a))}",
    ];
    let files =
        [read(SPREADSHEET), read("examples/adapton/root.adj"), sheet_of_a_tree(4), sheet_of_fibonacci(8)];
    files.into_iter().chain(items.map(file)).collect()
}

#[test]
fn the_engine_shows_what_the_algorithm_does_and_passes_its_audit() {
    let shown = |items: Vec<Value>| -> Vec<_> {
        items.iter().flat_map(rounds).map(|it| json!([it["value"], it["cells"], it["store"]])).collect()
    };
    for text in programs() {
        let plain = shown(reports(&[], &text).1);
        assert_eq!(shown(items("--engine", &text)), plain, "{text}");
        assert_eq!(shown(items("--audit", &text)), plain, "{text}");
        let Run { status, stdout, stderr } = run(&["--engine", "--derive"], &text);
        assert_eq!((status, &*stderr, verified(&stdout).len()), (0, "", plain.len()), "{text}");
    }
}

#[test]
fn the_spreadsheet_shares_switches_and_swaps() {
    let rounds = [
        ("ret 3", [3, 0, 0]),
        ("ret 6", [2, 0, 1]),
        ("ret 7", [0, 2, 3]),
        ("ret 10", [0, 1, 3]),
        ("ret (3, (6, (7, 10)))", [5, 3, 7]),
    ];
    assert_eq!(work("--engine", &read(SPREADSHEET)), expected(rounds));
}

#[test]
fn a_derivation_reuses_the_forces_that_the_graph_has_kept() {
    let derived = run(&["--engine", "--derive"], &sheet_of_a_tree(4)).stdout;
    let words: Vec<_> = derived.split_whitespace().collect();
    // One for each subtree beside the path to the changed leaf.
    assert_eq!(words.windows(2).filter(|pair| *pair == ["by", "force-prop"]).count(), 4);
}

#[test]
fn thunks_are_shared_by_their_terms_whatever_spells_them() {
    let text = file(
        "{}, let (x, p) = (1, (1, inl 2)) in let loop = thunk (fix f. fn n => force_inner (thunk (ret (n, thunk f)))) in
        force_inner (thunk (ret (1, inl 2))); force_inner (thunk (ret (x, inl 2))); force_inner (thunk (ret p));
        force_inner (thunk (ret (2, inl x)));
        force_outer loop 7; force_inner (thunk (ret (7, loop))); ret ()",
    );
    assert_eq!(work("--audit", &text), expected([("ret ()", [4, 0, 3])]));
}

/// The algorithm passes a limit on this change, since its trace is a tree.
#[test]
fn a_shared_thunk_is_repaired_once() {
    let rounds = work("--engine", &sheet_of_fibonacci(90));
    assert_eq!(rounds[0], ("ret 2880067194370816120".to_owned(), [90, 0, 87]));
    assert_eq!(rounds[1].1, [0, 89, 177]);
}

#[test]
fn a_stuck_program_has_the_message_of_the_algorithm() {
    for program in [
        "1 / 0",
        "get @a",
        "get 1",
        "force_inner 1",
        "force_outer ()",
        "set @a <- 1",
        "set 1 <- thunk (ret 1)",
        "unfold 1",
        "(1 + 2) 4",
        "let x <- fn y => ret y in ret x",
        "case 1 of inl x => ret x | inr y => ret y",
        "inner ref ret 1",
        "let x = 1 in force_inner (thunk (force_outer (thunk (set @a <- thunk (ret x)))))",
    ] {
        let text = file(&format!("{{}}, {program}"));
        let (plain, own) = (run(&[], &text), run(&["--engine"], &text));
        assert_eq!((own.status, own.stderr), (1, plain.stderr));
    }
}

#[test]
fn a_round_without_pairs_takes_the_fuel_that_the_algorithm_does() {
    let text = file(
        "{@a -> ret 3}, (fix f. fn n => if n = 0 then ret 0 else force_inner (thunk (f (n - 1)))) (get @a)",
    );
    let least = |options: &[&str]| {
        let fuels: Vec<_> = (0..64).map(|fuel| fuel.to_string()).collect();
        fuels.partition_point(|fuel| run(&[options, &["--fuel", fuel]].concat(), &text).status != 0)
    };
    assert!(least(&[]) < 64);
    assert_eq!(least(&["--engine"]), least(&[]));
}

#[test]
fn an_endless_program_stops() {
    for (program, why) in [
        ("fix f. f", "is out of fuel"),
        ("fix f. f 1", "is out of fuel"),
        ("fix f. (ref ret 1; f)", "is out of fuel"),
        ("get @a", "is out of fuel"),
        ("(fix f. fn n => force_inner (thunk (f (n + 1)))) 0", "is out of fuel"),
        ("(fix f. fn x => force_inner (thunk (f (x, x)))) 0", "is out of fuel"),
        (
            "(fix f. fn t => force_inner (thunk (f (thunk (force_inner t; force_inner t))))) 0",
            "is out of fuel",
        ),
        ("(fix f. fn n => f (n * n)) 2", "passes a limit: an integer"),
        ("fix f. force_inner (thunk f)", "never ends: an inner thunk forces itself"),
        ("get @b", "never ends: an inner thunk forces itself"),
    ] {
        let text = file(&format!("{{@a -> get @a, @b -> force_inner (thunk (get @b))}}, {program}"));
        let Run { status, stderr, .. } = run(&["--audit", "--fuel", "100000"], &text);
        assert!(status == 2 && stderr.starts_with(&format!("error: round 0 {why}")), "{program}: {stderr}");
    }
}

#[test]
fn dirtying_and_checking_take_fuel() {
    let text = file(
        "{@a -> ret 0}, let chain = thunk (fix f. fn n => if n = 0 then get @a * 0 else force_inner (thunk (f (n - 1)))) in
        (fix loop. fn n => if n = 0 then ret () else (set @a <- thunk (ret n); force_outer chain 1000; loop (n - 1))) 1000",
    );
    let status = |fuel| run(&["--engine", "--fuel", fuel], &text).status;
    assert_eq!([status("100000"), status("200000")], [2, 0]);
}

#[test]
fn comparing_one_term_in_two_spellings_takes_fuel() {
    let force = |last| {
        format!("force_inner (thunk (if 0 = 0 then ret 0 else ({}ret {last})))", "ret 1; ".repeat(1000))
    };
    let status = |last| {
        let program = format!(
            "let x <- ret 1 in {}; (fix f. fn n => if n = 0 then ret () else ({}; f (n - 1))) 100",
            force("1"),
            force(last)
        );
        run(&["--engine", "--fuel", "10000"], &file(&format!("{{}}, {program}"))).status
    };
    assert_eq!([status("x"), status("1")], [2, 0]);
}

#[test]
fn forces_may_nest_deeply() {
    let depth = 30_000;
    let program =
        format!("let x <- ret 1 in {}x + get @a{}", "force_inner (thunk (".repeat(depth), "))".repeat(depth));
    let rounds = work("--engine", &file(&format!("{{@a -> ret 1}}, {program} change {{@a -> ret 2}}")));
    assert_eq!(rounds, expected([("ret 2", [30_000, 0, 0]), ("ret 3", [0, 30_000, 30_000])]));
}
