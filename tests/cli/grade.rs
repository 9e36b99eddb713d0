//! `adjudge grade`.

use crate::command::{Run, adjudge};
use adjudge_semantics::Source;
use adjudge_semantics::exercises::{Blanks, HAND_IN_BYTES, Sheet};
use adjudge_tests::workloads::growing;
use std::path::Path;

/// Each exercise's status, progress and first report.
fn grades_with(blanks: Blanks, sheet: &str, hand_in: &str) -> Vec<String> {
    let sheet = Sheet::read(&Source::new(sheet).unwrap()).unwrap();
    let grades = sheet.grade(&Source::new(hand_in).unwrap(), blanks).grades.into_iter();
    let why =
        |it: &[adjudge_semantics::Diagnostic]| it.first().map(|it| format!(": {it}")).unwrap_or_default();
    grades.map(|it| format!("{} {}/{}{}", it.status, it.right, it.steps, why(&it.diagnostics))).collect()
}

#[track_caller]
fn assert_graded_with(blanks: Blanks, calculus: &str, goal: &str, answers: &[(&str, &str)]) {
    for (answer, expected) in answers {
        let sheet = format!("calculus {calculus}\nexercise q: {goal}");
        let grade =
            grades_with(blanks, &sheet, &format!("calculus {calculus}\nderive q: {answer}")).remove(0);
        assert!(
            grade.replace("this is not the sheet's goal: ", "").starts_with(expected),
            "{answer}\n{grade}"
        );
    }
}

#[track_caller]
fn assert_graded(calculus: &str, goal: &str, answers: &[(&str, &str)]) {
    assert_graded_with(Blanks::Allowed, calculus, goal, answers);
}

#[test]
fn only_the_sheets_goal_is_right() {
    assert_graded(
        "sail",
        "{@a -> 1}, mod (fn x => x) ==> @b, _, _",
        &[
            ("{@a -> 1}, mod (fn y => y) ==> @b, _, _ by mod", "right 1/1"),
            (
                "{@a -> 2}, mod (fn x => x) ==> @b, _, _ by mod",
                "wrong goal 0/1: in the store, @a should hold 1, not 2",
            ),
            (
                "{@a -> 1}, mod (fn x => x) ==> @c, _, _ by mod",
                "wrong goal 0/1: in the value, expected @b, found @c",
            ),
            ("{@a -> 1}, mod (fn x => x) ==> @c, _, _ by ?", "wrong goal 0/1"),
            ("{@a -> 1}, mod (fn x => x) ==> @b, {}, _ by mod", "invalid 0/1: wrong final store"),
            ("{@a -> 1}, mod (fn x => x) ==> _, _, _ by mod", "incomplete 0/1"),
            ("_, _ ==> _, _, _ by ?", "incomplete 0/1"),
            (
                "{@a -> 1}, eps ~> _, _ by empty",
                "wrong goal 0/1: this is a propagation, and not an evaluation",
            ),
            (
                "{@a -> 1}, mod (fn x => x) ==>ok @b, _, _ by valid { _, _ ==> @b, _, _ by mod }",
                "wrong goal 0/2",
            ),
        ],
    );
    assert_graded(
        "aml",
        "{}, @l <- write(1) ==> _, _",
        &[
            ("{}, @l <- write(1) ==> _, _ by write", "right 1/1"),
            ("{}, @k <- write(1) ==> _, _ by write", "wrong goal"),
        ],
    );
    assert_graded(
        "adapton",
        "{} |- 1 : _",
        &[("{} |- 1 : _ by int", "right 1/1"), ("{} |- () : _ by unit", "wrong goal")],
    );
    assert_graded(
        "ifl",
        "({}, 0, {}, eps), 1 + 1 ==> _, _, _",
        &[
            ("({}, 0, {}, eps), 1 + 1 ==> _, _, _ by prim", "right 1/1"),
            ("({}, 1, {}, eps), 1 + 1 ==> _, _, _ by prim", "wrong goal"),
        ],
    );
}

#[test]
fn a_hand_in_has_its_own_abbreviations_and_the_sheets_header() {
    let sheet = "calculus sail def e = 1 + 2 exercise q: {}, e ==> _, _, _";
    for (start, expected) in [
        ("calculus sail def e = 1 + 2", "right"),
        ("calculus sail def e = 1 + 1 exercise q: {}, e ==> _, _, _", "wrong goal"),
        ("calculus sail", "invalid 0/0: `e` is neither"),
        (
            "calculus aml def e = 1 + 2",
            "wrong goal 0/0: this is not the sheet's goal: the header should be `calculus sail`",
        ),
        ("def e = 1 + 2", "missing"),
    ] {
        let grade =
            grades_with(Blanks::Allowed, sheet, &format!("{start} derive q: {{}}, e ==> _, _, _ by prim"))
                .remove(0);
        assert!(grade.starts_with(expected), "{start}: {grade}");
    }
    let file = |variant| {
        format!("calculus il {variant} exercise q: {IL} -->* _ derive q: {IL} --> _ by R.8 --> _ by R.10")
    };
    for (sheet, hand_in, expected) in
        [("live", "live", "right"), ("live", "", "wrong goal"), ("", "live", "wrong goal")]
    {
        assert!(grades_with(Blanks::Allowed, &file(sheet), &file(hand_in))[0].starts_with(expected));
    }
}

const IL: &str = "{}, [], {}, update pop(1)";

#[test]
fn a_run_must_end_where_the_goal_does() {
    let runs = [
        "",
        "--> _ by R.8",
        "--> _ by R.8 --> _ by R.10",
        "--> _ by R.8 --> _ by ?",
        "--> _ by R.7 --> _ by R.10",
    ];
    for (end, expected) in [
        ("-->* _", ["incomplete 0/1", "incomplete 1/2", "right 2/2", "incomplete 1/2", "invalid 0/2"]),
        ("-->* _, _, _, vals(1)", ["incomplete", "incomplete 1/2", "right 2/2", "incomplete", "invalid"]),
        (
            "-->* _, _, _, vals(2)",
            [
                "incomplete",
                "incomplete",
                "wrong goal 0/2: in the command at the end",
                "incomplete",
                "invalid",
            ],
        ),
        (
            "-->* _, _, _, pop(1)",
            ["incomplete", "right 1/1", "wrong goal 0/2: this run meets", "incomplete", "invalid"],
        ),
        (
            "--> _",
            ["incomplete", "right 1/1", "wrong goal 0/2: this run takes 2 steps", "incomplete", "invalid"],
        ),
    ] {
        for (run, expected) in runs.into_iter().zip(expected) {
            assert_graded("il", &format!("{IL} {end}"), &[(&format!("{IL} {run}"), expected)]);
        }
    }
    let run = "([], []), {}, [], {}, pop(1) --> _ by E.7";
    let balanced = format!("[], {{}}, {{}}, pop(1) ==> _, _, _ by balanced {{ {run} }}");
    assert_graded("il", "[], {}, {}, pop(1) ==> _, _, _", &[(&balanced, "right 2/2"), (run, "wrong goal")]);
    assert_graded(
        "il",
        "([], []), {}, [], {}, pop(1) -->* _",
        &[(run, "right 1/1"), (&balanced, "wrong goal"), ("{}, [], {}, pop(1) --> _ by R.10", "wrong goal")],
    );
}

#[test]
fn padding_earns_nothing() {
    let root = "{}, let x = 1 + 1 in x * 3 ==> _, _, _";
    let (prim, hole) = ("_, _ ==> _, _, _ by prim", "_, _ ==> _, _, _ by ?");
    let other = "{}, 5 + 5 ==> _, _, _ by prim";
    assert_graded(
        "sail",
        root,
        &[
            (&format!("{root} by let {{ {prim}; {prim} }}"), "right 3/3"),
            (&format!("{root} by let {{ {prim}; {hole} }}"), "incomplete 2/3"),
            (&format!("{root} by let {{ {prim}; _, _ ==> 7, _, _ by prim }}"), "invalid 2/3"),
            (&format!("{root} by ? {{ {other}; {other} }}"), "incomplete 0/3"),
            (&format!("{root} by let {{ {other}; {prim} }}"), "invalid 0/3"),
            (&format!("{root} by let {{ {other}; {other}; {other} }}"), "invalid 0/4"),
            // A false result could call for any amount of work.
            (&format!("{root} by let {{ _, _ ==> 9, {{}}, eps by ?; {prim} }}"), "incomplete 1/3"),
        ],
    );
    // So could the earlier store of a memo hit.
    let root = "{@a -> inl 1}, memo (read @a as x in case x of inl y => () | inr f => f ()) ==> _, _, _";
    let hit = |earlier: &str, steps: &str| {
        let read = format!("_, _ ==> _, _, _ by read {{ {steps} }}");
        format!("{root} by memo {{ {} ; _, _ ~> _, _ by ? }}", read.replacen('_', earlier, 1))
    };
    let step = |rule: &str, premise: &str| format!("_, _ ==> _, _, _ by {rule} {{ {premise} }}");
    let value = "_, _ ==> _, _, _ by value";
    assert_graded(
        "sail",
        root,
        &[
            (&hit("{@a -> inl 2}", &step("case/inl", value)), "incomplete 2/3"),
            (&hit("{@a -> inr (fn u => u)}", &step("case/inr", &step("apply", value))), "incomplete 2/3"),
        ],
    );
}

#[test]
fn blanks_can_be_forbidden() {
    let sheet = "calculus sail exercise q: {}, let _ = 1 + 1 in 3 ==> _, _, _";
    let blank = "calculus sail derive q: {}, let _ = 1 + 1 in 3 ==> _, _, _ by let { _, _ ==> _, _, _ by prim; _, _ ==> _, _, _ by value }";
    let full = adjudge(&["fill", "-"], blank).stdout;
    let grade = |hand_in: &str| grades_with(Blanks::Forbidden, sheet, hand_in).remove(0);
    assert_eq!(grade(&full), "right 3/3");
    assert_eq!(grade(blank), "incomplete 0/3: blanks are not allowed in this answer");
    assert!(grade(&full.replace("==>^1 2", "==> 2")).starts_with("incomplete 2/3"), "{full}");
    let first = format!("{IL} --> {{}}, [], {{}}, pop(1) by R.8");
    assert_graded_with(
        Blanks::Forbidden,
        "il",
        &format!("{IL} -->* _"),
        &[
            (&format!("{first} --> {{}}, [], {{}}, vals(1) by R.10"), "right 2/2"),
            (&format!("{first} --> {{}}, _, {{}}, vals(1) by R.10"), "incomplete 1/2"),
            (&format!("{first} --> _ by R.10"), "incomplete 1/2"),
        ],
    );
}

const SHEET: &str = "calculus sail
exercise a: {}, 1 + 1 ==> _, _, _
exercise b: {}, 2 + 2 ==> _, _, _
exercise c: {}, 3 + 3 ==> _, _, _";

fn hand_in(middle: &str) -> String {
    format!(
        "calculus sail\nderive a: {{}}, 1 + 1 ==> _, _, _ by prim\n{middle}\nderive c: {{}}, 3 + 3 ==> _, _, _ by prim\n"
    )
}

const B: &str = "derive b: {}, 2 + 2 ==> _, _, _ by prim";

#[test]
fn a_broken_item_costs_no_other_answer() {
    let doubling = growing("1", "($, $)", 60);
    let costly: String = (0..1500).map(|n| format!("let x{n} = 1 in ")).collect::<String>()
        + &(0..1500).map(|n| format!("let _ = x{n} in ")).collect::<String>();
    let steps =
        "by let { _, _ ==> _, _, _ by value; _, _ ==> _, _, _ ".repeat(1500) + "by ?" + &"}".repeat(1500);
    for (middle, expected) in [
        ("derive b: {}, (2 + ==> _, _, _ by prim", "invalid"),
        ("derive b: {}, 2 + 2 ==> _, _, _ by prim {", "invalid 0/0: this brace is never closed"),
        ("derive b: {}, 2 + 2 ==> _, _, _ by prim }", "invalid 0/0: this brace closes nothing"),
        ("derive b {}, 2 + 2 ==> _, _, _ by prim", "invalid 0/0: this item does not start with"),
        ("derve b: {}, 2 + 2 ==> _, _, _ by prim", "invalid 0/0: no item starts with `derve`"),
        ("derive b:", "invalid"),
        (
            &format!("{B} {{ {} }}", "_, _ ==> _, _, _ by ?;".repeat(3000)),
            "invalid 0/0: this item passes the limit",
        ),
        (&format!("{B}\n{B}"), "invalid 0/0: duplicate name"),
        (&B.replace("b:", "B:"), "missing 0/0: there is no `derive b`"),
        (&format!("def x = ((\nrun r: $\nexercise b: %\nderive z: )\n{B}"), "right"),
        (&format!("{doubling}{B}"), "right"),
        (
            &format!("derive b: {{}}, {costly} 1 ==> _, _, _ {steps}"),
            "invalid 0/0: this item passes the limit on work",
        ),
    ] {
        let grades = grades_with(Blanks::Allowed, SHEET, &hand_in(middle));
        assert!(
            grades[0] == "right 1/1" && grades[1].starts_with(expected) && grades[2] == "right 1/1",
            "{grades:?}"
        );
    }
}

fn grade_in(folder: &Path, flags: &[&str], names: &[&str]) -> Run {
    let paths: Vec<_> = names.iter().map(|name| folder.join(name).display().to_string()).collect();
    let paths: Vec<_> = paths.iter().map(String::as_str).collect();
    adjudge(&[&["grade", "-"], flags, &paths].concat(), SHEET)
}

#[cfg(unix)]
#[test]
fn no_file_stops_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::write(path("good"), hand_in(B)).unwrap();
    std::fs::write(path("binary"), [0, 0, 0, 7, 255]).unwrap();
    std::fs::write(path("large"), hand_in(B) + &" ".repeat(HAND_IN_BYTES)).unwrap();
    std::fs::write(path("errors"), hand_in(&"def x = y\n".repeat(10_000))).unwrap();
    std::fs::create_dir(path("folder")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(path("pipe")).status().unwrap().success());
    let files = [
        ("pipe", "a pipe", 0),
        ("good", "", 3),
        ("absent", "no such file", 0),
        ("binary", "UTF-32", 0),
        ("large", "limit of 1 MiB", 0),
        ("folder", "directory", 0),
        ("errors", "too many errors", 1),
        ("good", "", 3),
    ];
    let run = grade_in(folder.path(), &["--json"], &files.map(|file| file.0));
    assert_eq!((run.status, run.json()["files"].as_array().unwrap().len()), (1, files.len()));
    for ((name, says, right), file) in files.into_iter().zip(run.json()["files"].as_array().unwrap()) {
        assert!(file["path"].as_str().unwrap().ends_with(name), "{file}");
        assert!(file["errors"].to_string().contains(says) && file["right"] == right, "{file}");
        assert_eq!(file["answers"].as_array().unwrap().len(), 3);
    }
    assert_eq!(grade_in(folder.path(), &[], &["good", "good"]).status, 0);
    assert_eq!(grade_in(folder.path(), &["--no-blanks"], &["good"]).status, 1);
}

#[test]
fn no_cell_is_a_formula() {
    let names = ["=1+1", "+1", "-1", "@SUM(1)", " =1", "\t=1", "a\n=1", "a;=1", "a,\"=1", "＝1"];
    let run = adjudge(&[&["grade", "--csv", "--", "-"], &names[..]].concat(), SHEET);
    let rows: Vec<_> =
        csv::Reader::from_reader(run.stdout.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), run.stdout.lines().count()), (3 * names.len(), 3 * names.len() + 1));
    assert_eq!(rows[0], ["'=1+1", "a", "missing", "0", "0", "", "there is no such file"][..]);
    for cell in rows.iter().flatten().chain(run.stdout.split([';', '\t', '\n'])) {
        assert!(!cell.trim_start_matches(['"', ' ']).starts_with(['=', '+', '-', '@', '＝']), "{cell}");
    }
}

#[test]
fn a_bad_sheet_is_trouble() {
    for (sheet, says) in [
        ("calculus sail exercise q: _, 1 ==> _, _, _", "the store is an input of this goal"),
        ("calculus il exercise q: {}, _, {}, pop(1) -->* _", "the stack is an input of this goal"),
        ("calculus sail exercise q: {}, 1 ==> _, _, _ derive q: (", "expected"),
        ("calculus sail derive q: {}, 1 ==> _, _, _ by value", "no `exercise` item"),
    ] {
        let run = adjudge(&["grade", "-", "examples/first.adj"], sheet);
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(says), "{run:?}");
    }
    assert!(adjudge(&["check", "-"], SHEET).stderr.contains("answer `exercise a` with `derive a:"));
}
