//! What is said of whole IL programs and runs: flaws, endings, `dps` and `agnostic`.

use crate::command::adjudge;
use adjudge_tests::read;
use serde_json::json;

const FLAWED: &[&str] = &[
    "{x -> 1}, let x = x + 1 in pop(x)",
    "{}, let fun f(a, a) = pop(a) in f(1, 2)",
    "{total -> 1}, pop(totl)",
    "{}, push finish do pop()",
    "{f -> fun g() = pop()}, pop()",
    "{}, let fun f(a) = pop(a) in f(1, 2)",
    "{}, let fun f(a) = pop(a) in push f do pop()",
    "{c -> 0}, if c then pop(1) else pop(1, 2)",
];

#[test]
fn a_flaw_stops_a_transformation_but_only_warns_in_a_derivation() {
    let mut reports = String::new();
    for program in FLAWED {
        let script = format!("calculus il\nrun r: {{}}, {program}");
        for command in ["agnostic", "dps"] {
            let run = adjudge(&[command, "-"], &script);
            assert_eq!((run.status, &run.stdout[..]), (1, ""), "{command} {program}");
            reports += if command == "dps" { &run.stderr } else { "" };
        }
        let checked =
            adjudge(&["check", "--json", "-"], format!("calculus il derive d: {{}}, [], {program}"));
        let derivation = &checked.json()["files"][0]["derivations"][0];
        assert_eq!(
            (checked.status, derivation["warnings"].as_array().map(Vec::len)),
            (0, Some(1)),
            "{program}"
        );
    }
    insta::assert_snapshot!("flaws", reports);
}

#[test]
fn a_valid_run_is_complete_or_can_go_on_or_is_stuck() {
    let endings = [
        (
            "{}, [], {}, pop(1) --> _ by R.10",
            "complete, with result vals(1)",
            json!({"complete": true, "result": "vals(1)", "balanced": false}),
        ),
        (
            "([], []), {}, [], {}, pop() --> _ by E.7",
            "complete and balanced, with result vals()",
            json!({"complete": true, "result": "vals()", "balanced": true}),
        ),
        (
            "([], [vals()]), {}, [], {}, pop() --> _ by E.7",
            "not complete: it can go on by U.2",
            json!({"complete": false, "enabled": ["U.2"]}),
        ),
        (
            "{}, [], {}, let x = 1 / 0 in pop()",
            "not complete, and stuck: the divisor is 0",
            json!({"complete": false, "enabled": [], "stuck": "the divisor is 0"}),
        ),
    ];
    for (run, words, fields) in endings {
        let file = format!("calculus il derive d: {run}");
        let text = adjudge(&["check", "-"], &file);
        assert!(text.status == 0 && text.stdout.ends_with(&format!("; {words})\n")), "{text:?}");
        assert_eq!(
            adjudge(&["check", "--json", "-"], &file).json()["files"][0]["derivations"][0]["ending"],
            fields
        );
    }
}

#[test]
fn agnostic_has_three_answers() {
    let answer = |body: &str| {
        let run = adjudge(
            &["agnostic", "-"],
            format!("calculus il run r: {{@a -> [1]}}, {{p -> @a}}, update {body}"),
        );
        (run.status, run.stdout.lines().last().unwrap().replace("<stdin>: r: ", ""))
    };
    assert_eq!(answer("let x = read(p[0]) in pop(p)"), (0, "store agnostic".into()));
    assert_eq!(answer("let x = read(p[0]) in pop(x)"), (1, "not store agnostic".into()));
    assert_eq!(answer("let x = alloc(1) in pop(x)"), (1, "not store agnostic".into()));
    assert_eq!(
        answer("let x = read(p[0]) in let y = x - x in pop(y)"),
        (1, "not known to be store agnostic".into())
    );
}

#[test]
fn a_witness_is_two_checked_runs_with_different_results() {
    let witness = adjudge(&["agnostic", "--derive", "examples/il/eval.adj"], "");
    let checked = adjudge(&["check", "--json", "-"], &witness.stdout);
    let runs = &checked.json()["files"][0]["derivations"];
    assert_eq!((witness.status, checked.status, &runs[0]["ending"]["result"]), (1, 0, &json!("vals(6)")));
    assert!(runs[1]["ending"]["result"].as_str().is_some_and(|result| result != "vals(6)"), "{runs}");
}

#[test]
fn every_converted_example_is_store_agnostic() {
    for path in adjudge_tests::files_in("examples/il", "adj") {
        for arguments in [&["dps", "-"][..], &["dps", "--selective", "-"]] {
            let converted = adjudge(arguments, read(&path));
            let analysed = adjudge(&["agnostic", "-"], &converted.stdout);
            assert_eq!((converted.status, analysed.status), (0, 0), "{path:?}: {analysed:?}");
        }
    }
}

#[test]
fn the_tools_refuse_a_file_with_no_il_program() {
    for (file, cause) in
        [("calculus il def x = 1", "has no program"), ("calculus aml", "expected `calculus il`")]
    {
        let run = adjudge(&["dps", "-"], file);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn the_variant_draws_only_the_rules_that_it_changes() {
    let figures = |rule| adjudge(&["rules", "il", rule], "").stdout.matches(&format!("-- {rule}")).count();
    assert_eq!(["E.3", "E.4", "E.5", "E.P", "R.1"].map(figures), [1, 2, 2, 2, 1]);
}

#[test]
fn a_conversion_that_would_be_huge_is_refused() {
    let words = (0..4000).map(|n| format!("x{n}")).collect::<Vec<_>>().join(", ");
    let pushes = "if c then push f do g() else ".repeat(4000);
    let functions = format!("let fun f({words}) = pop() in let fun g() = pop({}) in", ["c"; 4000].join(", "));
    let refused =
        adjudge(&["dps", "-"], format!("calculus il run r: {{}}, {{c -> 0}}, {functions} {pushes} pop()"));
    assert!(refused.status == 2 && refused.stderr.contains("limit"), "{}", refused.status);
}
