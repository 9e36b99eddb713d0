//! `adjudge run` and `adjudge check --verified`, for IFL.

use crate::command::{Run, adjudge};
use crate::run::{assert_stuck, files_with, reports, rounds, run, verified};
use adjudge_tests::read;
use adjudge_tests::workloads::ListProgram::*;
use adjudge_tests::workloads::Place;
use serde_json::{Value, json};

const EXAMPLES: [&str; 4] = ["map5", "insertion-sort", "quicksort", "adaptive-quicksort"];

fn example(name: &str) -> String {
    read(format!("examples/ifl/{name}.adj"))
}

/// An ill-typed program would get a warning.
#[test]
fn each_example_is_well_typed_and_gives_the_lists_in_its_comments() {
    for text in EXAMPLES.map(example) {
        let item = text.split_once("\nrun ").unwrap().1;
        let expected: Vec<_> = item.lines().skip(2).map(|line| &line[line.rfind('[').unwrap()..]).collect();
        for options in [&[][..], &["--no-cutoff"]] {
            let (status, items) = reports(options, &text);
            let list = |round: &Value| {
                let cells = round["cells"].as_object().unwrap();
                cells
                    .values()
                    .filter_map(Value::as_str)
                    .find(|cell| cell.starts_with('['))
                    .unwrap()
                    .to_owned()
            };
            assert_eq!(rounds(&items[0]).iter().map(list).collect::<Vec<_>>(), expected, "{item}");
            assert_eq!((status, &items[0]["messages"]), (0, &json!([])), "{item}");
        }
    }
}

#[test]
fn derivations_have_the_steps_that_were_counted_and_pass_both_checkers() {
    for (name, options) in [
        ("map5", &["--derive", "--explicit"][..]),
        ("insertion-sort", &["--derive", "--explicit"]),
        ("insertion-sort", &["--derive", "--no-cutoff"]),
        ("quicksort", &["--derive"]),
        ("adaptive-quicksort", &["--derive"]),
    ] {
        let file = &run(&[options, &["--json"]].concat(), &example(name)).json()["files"][0];
        let (derived, rounds) = (file["derivations"].as_str().unwrap(), rounds(&file["runs"][0]));
        assert_eq!(verified(derived).len(), rounds.len());
        let words: Vec<_> = derived.split_whitespace().collect();
        let steps =
            |rules: &[&str]| words.windows(2).filter(|it| it[0] == "by" && rules.contains(&it[1])).count();
        for (count, rules) in [
            ("reads_reused", &["read/no-ch"][..]),
            ("reads_reevaluated", &["read/ch", "read/cutoff"]),
            ("new_reads", &["read"]),
            ("memo_hits", &["return/hit", "return/cutoff"]),
            ("memo_misses", &["return/miss"]),
            ("cutoffs", &["read/cutoff"]),
        ] {
            let counted: u64 = rounds.iter().map(|round| round["counts"][count].as_u64().unwrap()).sum();
            assert_eq!(steps(rules) as u64, counted, "{name} {options:?}: {count}");
        }
        assert!(!options.contains(&"--no-cutoff") || steps(&["read/cutoff", "return/cutoff"]) == 0);
    }
}

#[test]
fn the_extracted_checker_agrees_on_every_file_of_derivations() {
    let rules = ["rules", "faults"].map(|kind| read(format!("tests/cli/messages/ifl-{kind}.adj")));
    let mut agreements = 0;
    for text in files_with("derive", "ifl").into_iter().map(|file| file.1).chain(rules) {
        let (plain, both) = (adjudge(&["check", "-"], &text), adjudge(&["check", "--verified", "-"], &text));
        assert_eq!(both.status, plain.status, "{}", both.stderr);
        agreements += both.stdout.matches("the extracted checker agrees").count();
    }
    assert!(agreements >= 20, "{agreements}");
}

/// @p chooses the unmatched argument. Its contents change in round 1, and stay the same in round 2.
pub const DOUBLE: &str = "calculus ifl
    run r: {@p -> @a, @a -> 1, @b -> 5, @c -> 5},
    let double = ms_fun _(?x) is return mod read x as n in write(n + n) in
    mod read @p as x in read ms_app(double, ?x) as n in write(n)
    change {@p -> @b} change {@p -> @c}";

#[test]
fn a_hit_adapts_to_its_unmatched_argument() {
    let counts = |reused: u64, reevaluated: u64, cutoffs: u64| {
        json!({
            "reads_reused": reused, "reads_reevaluated": reevaluated, "new_reads": 1, "memo_hits": 1, "memo_misses": 0,
            "allocations": 0, "copies": 1, "cutoffs": cutoffs
        })
    };
    for (option, last, rule) in [
        ("--explicit", counts(1, 1, 1), "by return/cutoff"),
        ("--no-cutoff", counts(0, 2, 0), "by return/hit"),
    ] {
        let item = &reports(&["--derive", option], DOUBLE).1[0];
        let results: Vec<_> = rounds(item).iter().map(|round| &round["cells"]["@m1"]).collect();
        assert_eq!(results, ["2", "10", "10"]);
        assert_eq!([&item["rounds"][1]["counts"], &item["rounds"][2]["counts"]], [&counts(0, 2, 0), &last]);
        let derived = run(&["--derive", option], DOUBLE).stdout;
        let (earlier, latest) = derived.split_once("derive r_2").unwrap();
        assert!(earlier.contains("by return/hit") && latest.contains(rule), "{derived}");
    }
}

#[test]
fn map5_does_constant_work() {
    for place in [Place::Head, Place::End, Place::Random(3)] {
        let work = Map5.work(40, 1, place, true);
        assert_eq!([work.from_scratch, work.insertion, work.deletion].map(f64::round), [41.0, 2.0, 1.0]);
    }
}

/// Theorem 1 needs both the `?` and the cutoff.
#[test]
fn insertion_sort_does_little_work_again() {
    let [best, matched, printed] =
        [(InsertionSort, true), (MatchedInsertionSort, true), (InsertionSort, false)]
            .map(|(program, cutoff)| program.work(32, 2, Place::Head, cutoff));
    assert!(best.insertion.max(best.deletion) <= 3.0 * 32.0, "{best:?}");
    for worse in [matched, printed] {
        assert!(
            worse.insertion > 0.8 * worse.from_scratch && worse.insertion > 2.0 * best.insertion,
            "{worse:?}"
        );
    }
}

#[test]
fn a_new_pivot_spoils_only_the_quicksort_without_unmatched_lists() {
    let [matched, adaptive] =
        [Quicksort, AdaptiveQuicksort].map(|program| program.work(64, 2, Place::Head, true));
    assert!(matched.insertion > matched.from_scratch, "{matched:?}");
    assert!(adaptive.insertion < adaptive.from_scratch, "{adaptive:?}");
}

#[test]
fn a_stuck_program_says_where_and_why() {
    for (program, at, why) in [
        ("1 / 0", "1 / 0", "division by zero"),
        ("unfold 1", "unfold 1", "fold"),
        ("ms_app(s_fun f(x) is x, 1)", "ms_app(", "`ms_fun[m]`"),
        ("mod c_app(s_fun f(x) is x, 1)", "c_app(", "`c_fun`"),
        ("mod read @a as x in write(x)", "read @a", "@a is not in the store"),
        ("ms_app(ms_fun f(!x) is return x, 1)", "let !x = 1", "`!v`"),
        ("mod mc_app(mc_fun f(?x) is return write(x), ?1)", "let ?x = ?1", "location"),
        ("ms_app(ms_fun f(?x) is return x, ?@a)", "return(copy(0))", "the unmatched @a is not in the store"),
    ] {
        assert_stuck(&format!("calculus ifl run r: {{}}, {program}"), at, why);
    }
}

/// Two functions that are written with one identifier share their memos, however they differ.
#[test]
fn a_hit_that_does_not_fit_is_stuck() {
    let text = "calculus ifl run r: {@p -> inl ()},
        mod read @p as p in write(if p then ms_app(ms_fun[0] f(?x) is return 1, ?@p) else ms_app(ms_fun[0] f(x) is return 2, 0))
        change {@p -> inr ()}";
    let Run { status, stderr, .. } = run(&[], text);
    assert!(status == 1 && stderr.contains("error: round 1 is stuck at `return(2)`"), "{stderr}");
}

#[test]
fn a_new_function_gets_no_identifier_that_is_written() {
    let text = "calculus ifl run r: {@p -> inl ()}, let g = ms_fun g(x) is return 2 in
        mod read @p as p in write(if p then ms_app(ms_fun[0] f(x) is return 1, 0) else ms_app(g, 0))
        change {@p -> inr ()}";
    assert_eq!(reports(&[], text).1[0]["rounds"][1]["cells"]["@m1"], "2");
    assert_eq!(verified(&run(&["--derive"], text).stdout), ["r_0", "r_1"]);
}

#[test]
fn a_round_that_the_theorem_does_not_cover_gets_a_warning() {
    for (item, round) in [
        ("{}, ms_app(ms_fun f(x) is return x, 1)", Some(0)),
        ("{}, ms_fun[0] f(x) is return 1", Some(0)),
        ("{@a -> 1}, mod read @a as x in write(x + 1) change {@a -> 2} change {@b -> @c}", Some(2)),
        ("{@a -> 1}, mod read @a as x in write(x) change {@a -> ()}", None),
    ] {
        let Run { status, stderr, .. } = run(&[], &format!("calculus ifl run r: {item}"));
        let warning = round
            .map(|round| format!("warning: in round {round}, the program and its input are not well typed"));
        assert_eq!((status, stderr.lines().next()), (0, warning.as_deref()));
    }
}
