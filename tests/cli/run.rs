//! `adjudge run` and `adjudge check --verified`, for AML and SAIL, and what the other calculi share with them.

use crate::command::{Run, adjudge};
use adjudge_tests::workloads::{endless_programs, map_with_insertion};
use adjudge_tests::{read, written_files};
use serde_json::{Value, json};

/// The examples and cases of `calculus` that have such an item, with their paths.
pub fn files_with(item: &str, calculus: &str) -> Vec<(String, String)> {
    let mut files: Vec<_> =
        written_files().iter().map(|path| (path.display().to_string(), read(path))).collect();
    files.retain(|(_, text)| {
        text.contains(&format!("calculus {calculus}")) && text.contains(&format!("\n{item} "))
    });
    assert!(files.len() >= 4);
    files
}

fn programs() -> Vec<(String, String)> {
    [files_with("run", "aml"), files_with("run", "sail")].concat()
}

pub fn run(options: &[&str], text: &str) -> Run {
    adjudge(&[&["run", "-"], options].concat(), text)
}

/// The status, and each item's report.
pub fn reports(options: &[&str], text: &str) -> (i32, Vec<Value>) {
    let done = run(&[options, &["--json"]].concat(), text);
    (done.status, done.json()["files"][0]["runs"].as_array().expect(text).clone())
}

fn items(text: &str) -> Vec<Value> {
    reports(&[], text).1
}

pub fn rounds(item: &Value) -> &[Value] {
    item["rounds"].as_array().unwrap()
}

/// The names of a file's derivations, all of which both checkers must accept.
pub fn verified(text: &str) -> Vec<String> {
    let checked = adjudge(&["check", "--verified", "-"], text);
    assert_eq!((checked.status, &*checked.stderr), (0, ""), "{}", checked.stdout);
    assert!(checked.stdout.lines().all(|line| line.ends_with("the extracted checker agrees")));
    checked.stdout.lines().map(|line| line.split(": ").nth(1).unwrap().to_owned()).collect()
}

/// The file's first round is stuck at a phrase that starts with `at`.
#[track_caller]
pub fn assert_stuck(text: &str, at: &str, why: &str) {
    let Run { status, stderr, .. } = run(&[], text);
    assert!(
        stderr.starts_with(&format!("error: round 0 is stuck at `{at}")) && stderr.contains(why),
        "{stderr}"
    );
    assert_eq!(status, 1);
}

#[test]
fn each_example_program_gives_the_lists_in_its_comments() {
    let examples: Vec<_> = programs().into_iter().filter(|(path, _)| path.contains("programs")).collect();
    assert!(examples.len() >= 7);
    for (path, text) in examples {
        let comments = text.split_once("\nrun ").unwrap().1.lines().filter_map(|line| line.split_once('#'));
        let expected: Vec<_> =
            comments.filter_map(|(_, comment)| Some(&comment[comment.find('[')?..])).collect();
        let item = &items(&text)[0];
        let lists: Vec<_> =
            rounds(item).iter().map(|it| &it["cells"][it["value"].as_str().unwrap()]).collect();
        assert_eq!(lists, expected, "{path}");
        assert_eq!((&item["ending"], &item["messages"]), (&json!("done"), &json!([])), "{path}");
    }
}

#[test]
fn each_case_gives_its_results() {
    let held = |path: &str, cell: &str| -> Vec<Value> {
        rounds(&items(&read(path))[0]).iter().map(|round| round["store"][cell].clone()).collect()
    };
    assert_eq!(held("tests/cases/aml-first-steps.adj", "@m1"), ["3", "8", "8"]);
    assert_eq!(held("tests/cases/sail-first-steps.adj", "@b"), ["1", "5", "5"]);
}

#[test]
fn derivations_have_the_hits_that_were_made_and_pass_both_checkers() {
    for (path, text) in programs() {
        let (mut names, mut hits) = (Vec::new(), 0);
        for item in items(&text) {
            for (number, round) in rounds(&item).iter().enumerate() {
                names.push(format!("{}_{number}", item["name"].as_str().unwrap()));
                hits += round["counts"]["memo_hits"].as_u64().unwrap() as usize;
            }
        }
        assert!(hits > 0 || !path.ends_with("map.adj"), "{path}");
        for options in [&["--derive"][..], &["--derive", "--explicit"]] {
            let Run { status, stdout, stderr } = run(options, &text);
            assert_eq!((status, &*stderr, stdout.is_ascii()), (0, "", true), "{path}");
            assert_eq!(verified(&stdout), names, "{path}");
            let words: Vec<_> = stdout.split_whitespace().collect();
            let is_hit = |pair: &&[&str]| matches!(pair, ["by", "memo" | "memo/hit"]);
            assert_eq!(words.windows(2).filter(is_hit).count(), hits, "{path}");
            // A binder may be `_` too, but no comma or rule follows it.
            let has_blank = words.windows(2).any(|pair| matches!(pair, ["_,", _] | ["_", "by"]));
            assert_eq!(has_blank, options.len() == 1, "{path}");
        }
    }
}

#[test]
fn a_long_derivation_passes_both_checkers() {
    for calculus in ["aml", "sail"] {
        assert_eq!(
            verified(&run(&["--derive"], &map_with_insertion(calculus, 300)).stdout),
            ["squares_0", "squares_1"]
        );
    }
}

#[test]
fn derivations_are_ascii_whatever_the_names() {
    let long = format!("α{}", "1".repeat(150));
    let text = format!(
        "calculus sail run α: {{@ℓ -> 1, @u2113 -> 2}}, read @ℓ as {long} in write @u2113 <- {long} change {{@ℓ -> 3}}
         run s: {{}}, (fn β => fn u3b2 => β) 1 change {{}}"
    );
    for options in [&["--derive"][..], &["--derive", "--explicit"]] {
        let derived = run(options, &text).stdout;
        assert!(derived.is_ascii());
        assert_eq!(verified(&derived), ["u3b1_0", "u3b1_1", "s_0", "s_1"]);
    }
}

#[test]
fn a_fresh_location_is_none_of_the_users() {
    let text = "calculus sail run r: {@m1 -> 1}, let c = mod 0 in (read @m1 as x in write c <- x); c
        change {@m1 -> @m'1, @m'1 -> 2}";
    assert_eq!(items(text)[0]["rounds"][1]["cells"], json!({"@m''1": "@m'1", "@m'1": "2"}));
    assert_eq!(verified(&run(&["--derive"], text).stdout), ["r_0", "r_1"]);
}

#[test]
fn a_stuck_program_says_where_and_why() {
    for (calculus, item, at, why) in [
        ("sail", "{}, 1 / 0", "1 / 0", "division by zero"),
        ("sail", "{}, () + 1", "() + 1", "integer"),
        ("sail", "{}, fst 1", "fst 1", "needs a pair"),
        ("sail", "{}, snd 1", "snd 1", "needs a pair"),
        ("sail", "{}, 1 2", "1 2", "needs a function"),
        ("sail", "{}, write 1 <- 2", "write 1 <- 2", "needs a location"),
        ("sail", "{}, read 1 as x in ()", "read 1 as x in ()", "needs a location"),
        ("sail", "{}, read @a as x in ()", "read @a as x in ()", "@a is not in the store"),
        ("sail", "{@a -> 1}, read @a as x in x", "read @a as x in x", "must return `()`"),
        ("sail", "{}, if 1 then 2 else 3", "case 1 of inl _ => 2 | inr _ => 3 end", "found `1`"),
        ("aml", "{}, not 1", "not 1", "`true` or `false`"),
        ("aml", "{}, 1 % 0", "1 % 0", "division by zero"),
        ("aml", "{}, apply_s(1, 2)", "apply_s(1, 2)", "needs a stable function"),
        (
            "aml",
            "{}, mod apply_c(fun_s f(x) is x, 1)",
            "apply_c(fun_s f(x) is x, 1)",
            "a changeable function",
        ),
        ("aml", "{}, let (a, b) = 1 in a", "let (a, b) = 1 in a", "needs a pair"),
        ("aml", "{}, if 1 then 2 else 3", "case 1 of inl _ => 2 | inr _ => 3 end", "found `1`"),
        ("aml", "{}, mod read 1 as x in write(x)", "read 1 as x in write(x)", "needs a location"),
        ("aml", "{}, mod read @a as x in write(x)", "read @a as x in write(x)", "@a is not in the store"),
    ] {
        assert_stuck(&format!("calculus {calculus} run r: {item}"), &format!("{at}`"), why);
    }
}

#[test]
fn a_round_that_fails_keeps_the_rounds_before_it_and_the_items_after_it() {
    let aml = |body: &str| {
        format!("aml run r: {{@a -> 1}}, mod read @a as x in write(if x = 1 then 1 else {body})")
    };
    let sail = |body: &str| format!("sail run r: {{@a -> 1}}, read @a as x in if x = 1 then () else {body}");
    for (item, status, ending, says) in [
        (aml("1 / 0"), 1, "stuck", "round 2 is stuck at `1 / 0`"),
        (sail("x"), 1, "stuck", "must return `()`"),
        (aml("apply_s(fun_s f(n) is apply_s(f, n), x)"), 2, "out of fuel", "round 2 is out of fuel"),
        (sail("let rec f n = f n in f x"), 2, "out of fuel", "it has taken 1000 steps"),
        (aml("apply_s(fun_s f(n) is apply_s(f, n * n), x)"), 2, "aborted", "round 2 passes a limit"),
        (sail("let rec f n = f (n * n) in f x"), 2, "aborted", "round 2 passes a limit"),
    ] {
        let text =
            format!("calculus {item} change {{}} change {{@a -> 2}} change {{@a -> 1}} run next: {{}}, 1");
        let derived = run(&["--fuel", "1000", "--derive"], &text);
        assert!(derived.stderr.contains(says), "{}", derived.stderr);
        assert_eq!(verified(&derived.stdout), ["r_0", "r_1", "next_0"]);
        let as_json = run(&["--fuel", "1000", "--json"], &text);
        let item = &as_json.json()["files"][0]["runs"][0];
        assert_eq!(
            (derived.status, as_json.status, &item["ending"], rounds(item).len()),
            (status, status, &json!(ending), 2)
        );
    }
}

#[test]
fn an_endless_program_is_stopped_under_the_default_fuel() {
    for (name, text, says) in endless_programs() {
        let Run { status, stderr, .. } = run(&[], &text);
        assert!(status == 2 && stderr.contains(says) && stderr.len() < 1_000, "{name}: {stderr}");
    }
}

#[test]
fn a_doubled_value_is_never_written_out() {
    for (calculus, cell) in [("sail", "mod 1"), ("ifl", "mod write(1)")] {
        let text = format!(
            "calculus {calculus} run r: {{}}, let x = {cell} in {} x",
            "let x = (x, x) in ".repeat(35)
        );
        for options in [&[][..], &["--json"], &["--derive"]] {
            let Run { status, stdout, .. } = run(options, &text);
            assert!(status == 0 && stdout.len() < 100_000, "{calculus} {options:?}");
        }
    }
}

#[test]
fn the_options_of_one_calculus_are_refused_elsewhere() {
    for (option, calculus, says) in [
        ("--dps", "sail", "for IL only"),
        ("--dps", "ifl", "for IL only"),
        ("--live", "sail", "for IL only"),
        ("--no-cutoff", "aml", "for IFL only"),
    ] {
        let Run { status, stderr, .. } = run(&[option], &format!("calculus {calculus} run r: {{}}, 1"));
        assert!(status == 2 && stderr.contains(says), "{stderr}");
    }
}

#[test]
fn fuel_is_the_steps_of_the_longest_round() {
    for (text, steps) in [
        ("calculus sail run r: {}, let x = 1 + 2 in x change {}", 3),
        ("calculus aml run r: {@a -> 1}, mod read @a as x in write(x) change {@a -> 2} change {}", 3),
        ("calculus aml run r: {}, 1", 1),
    ] {
        let status = |fuel: u64| run(&["--fuel", &fuel.to_string()], text).status;
        assert_eq!(
            [status(steps - 1), status(steps), status(1 << 60), status(u64::MAX)],
            [2, 0, 0, 2],
            "{text}"
        );
    }
}

#[test]
fn an_input_that_the_theorems_do_not_cover_gets_a_warning() {
    for (item, warning) in [
        ("aml run r: {@a -> @a}, @a change {@a -> 1}", Some("in round 0, the program can reach a cycle")),
        (
            "aml run r: {@a -> 1}, mod read @a as x in memo_c write(1) change {@a -> @b} change {@a -> 2}",
            Some("in round 1"),
        ),
        ("sail run r: {}, write @a <- 1 change {}", Some("in round 0, the program can reach a location")),
        ("sail run r: {@a -> @a}, @a change {}", None),
        ("aml run r: {@unused -> @b}, 1 change {}", None),
    ] {
        let Run { status, stdout, stderr } = run(&["--derive"], &format!("calculus {item}"));
        assert!(
            warning.map_or(stderr.is_empty(), |it| stderr.starts_with(&format!("warning: {it}"))),
            "{stderr}"
        );
        assert!(status == 0 && verified(&stdout).len() >= 2);
    }
}

#[test]
fn json_has_each_round_and_the_derivations() {
    let text = "calculus sail run r: {@a -> 1, @b -> 0}, read @a as x in write @b <- x change {@a -> 5}";
    let counts = json!({
        "reads_reused": 0, "reads_reevaluated": 1, "new_reads": 0, "memo_hits": 0, "memo_misses": 0, "allocations": 0
    });
    let round = json!({"value": "()", "stale": null, "cells": {"@b": "5"}, "counts": counts, "store": {"@a": "5", "@b": "5"}});
    let file = &run(&["--json", "--derive"], text).json()["files"][0];
    assert_eq!((&file["error"], &file["runs"][0]["rounds"][1]), (&Value::Null, &round));
    assert_eq!(file["derivations"], run(&["--derive"], text).stdout);
}

#[test]
fn a_file_with_nothing_to_run_is_an_error() {
    for (text, says) in
        [("calculus aml", "no `run` item"), ("calculus sail run r: {}, x", "neither a bound variable")]
    {
        let Run { status, stdout, stderr } = run(&[], text);
        assert!(status == 2 && stdout.is_empty() && stderr.contains(says), "{stderr}");
        let as_json = run(&["--json"], text);
        assert!(as_json.json()["files"][0]["error"]["message"].as_str().unwrap().contains(says));
        assert_eq!(as_json.status, 2);
    }
    assert_eq!(run(&["--explicit"], "calculus aml run r: {}, 1").status, 2);
}
