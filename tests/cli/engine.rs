//! `adjudge run --engine` and `--audit`: what all calculi share, and AML, SAIL and IFL.

use crate::command::{Run, adjudge};
use serde_json::Value;

fn run(flags: &str, text: &str) -> Run {
    adjudge(&["run"].into_iter().chain(flags.split_whitespace()).chain(["-"]).collect::<Vec<_>>(), text)
}

fn rounds(run: &Run) -> Vec<Value> {
    let items = run.json()["files"][0]["runs"].as_array().unwrap().clone();
    items.iter().flat_map(|item| item["rounds"].as_array().unwrap().clone()).collect()
}

/// The text of each example of these calculi that has something to run.
fn examples() -> Vec<String> {
    let listed = adjudge(&["examples"], "").stdout;
    let names = listed.lines().filter_map(|line| line.split_whitespace().next());
    let texts = names.map(|name| adjudge(&["examples", name], "").stdout);
    let is_wanted = |text: &String| {
        ["aml", "sail", "ifl"].iter().any(|it| text.contains(&format!("calculus {it}")))
            && text.contains("\nrun ")
    };
    texts.filter(is_wanted).collect()
}

#[test]
fn the_examples_come_out_as_by_the_algorithm_and_take_the_same_work() {
    let examples = examples();
    assert!(examples.len() >= 11);
    for text in examples {
        let (plain, audited) = (run("--json", &text), run("--audit --json", &text));
        assert_eq!((audited.status, rounds(&audited).len()), (plain.status, rounds(&plain).len()), "{text}");
        for (plain, audited) in rounds(&plain).iter().zip(rounds(&audited)) {
            assert!(audited["audited_steps"].as_u64() > Some(0) && plain.get("audited_steps").is_none());
            assert_eq!([&audited["value"], &audited["cells"]], [&plain["value"], &plain["cells"]], "{text}");
            for count in ["reads_reevaluated", "new_reads", "memo_hits", "memo_misses", "allocations"] {
                assert_eq!(
                    audited["counts"][count].as_u64().unwrap(),
                    plain["counts"][count],
                    "{count}\n{text}"
                );
            }
        }
        let derived = run("--engine --derive", &text).stdout;
        let checked = adjudge(&["check", "--verified", "-"], derived);
        assert_eq!((checked.status, checked.stdout.lines().count()), (0, rounds(&plain).len()), "{text}");
    }
}

#[test]
fn a_stuck_program_gets_the_same_message() {
    for text in [
        "calculus sail run it: {}, read @a as x in ()",
        "calculus sail run it: {@a -> 1}, read @a as x in x",
        "calculus sail run it: {@a -> 1}, read @a as x in write @b <- 6 / x change {@a -> 0}",
        "calculus sail run it: {}, let p = (1, 2) in p 3",
        "calculus sail run it: {}, write 1 <- 2",
        "calculus sail run it: {}, fst 1",
        "calculus aml run it: {}, not 1",
        "calculus aml run it: {}, let (x, y) = 1 in x",
        "calculus aml run it: {@a -> inl 1}, mod read @a as s in case s of inl x => write(x) | inr y => write(y) change {@a -> 2}",
        "calculus aml run it: {}, apply_s(fun_c f(x) is write(x), 1)",
        "calculus ifl run it: {}, unfold 1",
        "calculus ifl run it: {}, ms_app(s_fun f(x) is x, 1)",
        "calculus ifl run it: {}, let f = ms_fun f(a) is let ?c = a in return(1) in ms_app(f, ?@a)",
        "calculus ifl run it: {}, let f = ms_fun f(a) is let !c = a in return(1) in ms_app(f, 1)",
    ] {
        // The algorithm forgets the names of bound variables.
        let reason =
            |run: Run| (run.status, run.stderr.lines().rfind(|it| it.contains("note:")).map(str::to_owned));
        let (own, plain) = (reason(run("--audit", text)), reason(run("", text)));
        assert!(own.0 == 1 && own.1.is_some() && own == plain, "{text}\n{own:?}\n{plain:?}");
    }
}

#[test]
fn functions_are_equal_when_their_terms_are() {
    // Other code in another environment writes the same term, so the rules keep the last read.
    let text = "calculus sail run it: {@a -> 0},
        (read @a as x in if x = 0 then write @f <- fn y => y + 1 else write @f <- fn y => y + x);
        read @f as f in write @out <- mod (f 1)
        change {@a -> 1} change {@a -> 2}";
    let reevaluated =
        rounds(&run("--audit --json", text)).into_iter().map(|it| it["counts"]["reads_reevaluated"].clone());
    assert_eq!(reevaluated.collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn values_that_share_their_parts_are_compared_without_unfolding() {
    let text = "calculus sail run it: {@a -> 0},
        let rec twice n v = if n = 0 then v else twice (n - 1) (v, v) in
        let big = mod () in
        (read @a as x in write big <- twice 100 ());
        read big as v in write @out <- 1
        change {@a -> 1}";
    let done = run("--audit", text);
    assert!(done.status == 0 && done.stdout.contains("(reads re-evaluated: 1)\n    audited"), "{done:?}");
}

#[test]
fn a_long_list_is_updated_with_constant_work() {
    let items = (0..30_000).map(|n| n.to_string()).collect::<Vec<_>>().join(", ");
    let text = format!(
        "calculus aml
        def map = fun_c map(l) is read l as c in case c of nil => write(inl ()) | h :: t =>
          let rest = mod memo_c apply_c(map, t) in write(h + 1 :: rest)
        run it: {{@xs -> [{items}]}}, mod apply_c(map, @xs)
        change {{@xs_9 -> 5 :: @new, @new -> 9 :: @xs_10}}"
    );
    let counts = &rounds(&run("--engine --time --json", &text))[1]["counts"];
    assert_eq!([&counts["reads_reevaluated"], &counts["new_reads"], &counts["memo_hits"]], [1, 1, 1]);
    assert!(counts["nanoseconds"].is_u64());
}

#[test]
fn deep_terms_and_values_run() {
    let depth = 50_000;
    let lets = "let x = (x, 1) in ".repeat(depth);
    let text = format!(
        "calculus sail run it: {{@a -> 0}}, read @a as x in memo {lets} write @b <- x change {{@a -> 1}}"
    );
    let done = run("--engine", &text);
    assert!(done.status == 0 && done.stdout.contains("round 1"), "{}", done.stderr);
}

#[test]
fn a_program_that_does_not_end_meets_a_limit() {
    for (program, message) in [
        ("let rec f x = f x in f 0", "is out of fuel"),
        ("let rec f x = 1 + f x in f 0", "is out of fuel"),
        ("let rec f x = read @a as y in memo f x in f 0", "is out of fuel"),
        ("let rec f x = f (x * x) in f 2", "an integer has more than"),
    ] {
        let ended = run("--engine --fuel 200000", &format!("calculus sail run it: {{@a -> 0}}, {program}"));
        assert!(ended.status == 2 && ended.stderr.contains(message), "{program}: {ended:?}");
    }
}

#[test]
fn made_up_locations_avoid_the_files_own() {
    let shown = run("--audit", "calculus sail run it: {@m1 -> 0}, mod @m1").stdout;
    assert!(shown.contains("round 0: @m'1\n    @m'1 = @m1\n"), "{shown}");
}

#[test]
fn what_no_engine_does_is_refused() {
    let ifl = "calculus ifl run it: {}, 1";
    for (flags, text, message) in [
        ("--engine --no-cutoff", ifl, "cannot be used with"),
        ("--time", ifl, "required arguments"),
        ("--audit --no-sharing", ifl, "for IL only"),
        ("--engine --dps", ifl, "for IL only"),
        ("--engine", "calculus ifl run it: {}, copy(0)", "`copy(0)` is written in it"),
        ("--engine", "calculus sail", "nothing to run"),
    ] {
        let refused = run(flags, text);
        assert!(refused.status == 2 && refused.stderr.contains(message), "{flags}: {refused:?}");
    }
}

#[test]
fn an_ill_typed_ifl_program_gets_the_warning() {
    let warned = run("--engine", "calculus ifl run it: {}, case inl 1 of inl x => x | inr y => ()");
    assert!(warned.status == 0 && warned.stderr.contains("not well typed"), "{warned:?}");
}

#[test]
fn an_ill_typed_ifl_program_cannot_use_what_is_undone() {
    let text = "calculus ifl run it: {@a -> 1},
        let f = ms_fun f(r) is return(mod read r as y in write(y)) in
        mod read @a as x in let l = mod write(x) in let m = ms_app(f, l) in read m as z in write(z)
        change {@a -> 2}";
    let ended = run("--engine", text);
    assert!(
        ended.status == 2 && ended.stderr.contains("round 1 uses a location whose allocation"),
        "{ended:?}"
    );
}

/// With one hash for all functions, each of these misses would be compared with every old call.
#[test]
fn memo_keys_that_differ_only_inside_functions_do_not_collide() {
    let text = "calculus sail run it: {@a -> 0},
        let rec loop n y = if n = 0 then () else ((let k = fn z => (n, y) in memo (k 1)); loop (n - 1) y) in
        read @a as y in loop 50000 y
        change {@a -> 1}";
    assert_eq!(rounds(&run("--engine --json", text))[1]["counts"]["memo_misses"], 50_000);
}

#[test]
fn replay_has_the_engines_and_their_mutants() {
    let held = adjudge(&["replay", "Aml.engine_agrees", "--cases", "20"], "");
    assert!(held.stdout.ends_with("hold: 1, refuted as expected: 0, failed: 0\n"), "{held:?}");
    let broken =
        adjudge(&["replay", "engine_passes_audit", "--break", "engine-undo-as-printed", "--cases", "20"], "");
    assert!(broken.status == 1 && broken.stdout.contains("The engine is broken as"), "{broken:?}");
}
