//! An error costs only its own item and those that use it, in every command.

use crate::command::{Run, adjudge};
use serde_json::{Value, json};

const A: &str = "derive a: {}, 1 ==> _, _, _ by value";
const D: &str = "derive d: {}, 2 ==> _, _, _ by value";

fn checked(text: &str) -> (i32, Value) {
    let run = adjudge(&["check", "--json", "-"], text);
    (run.status, run.json()["files"][0].take())
}

/// Each verdict, and then each error's item and line.
fn summary(file: &Value) -> Vec<String> {
    let list = |field: &str| file[field].as_array().cloned().unwrap_or_default().into_iter();
    let verdicts = list("derivations").map(|it| format!("{} {}", it["name"], it["verdict"]));
    let errors = list("errors").map(|it| format!("{} {} {}", it["keyword"], it["item"], it["line"]));
    verdicts.chain(errors).map(|line| line.replace('"', "")).collect()
}

fn graded(sheet: &str, hand_in: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.adj");
    std::fs::write(&path, sheet).unwrap();
    adjudge(&["grade", "--json", path.to_str().unwrap(), "-"], hand_in).json()["files"][0].take()
}

const BROKEN: &str = "calculus sail
derive a: {}, 1 ==> 2, _, _ by value
derive b: {}, (1 ==> 1, _, _ by value
derive c: {}, 1 ==> 1 _, _ by value
derive d: {}, 1 ==> 1, _, _ by value
run r: {}, 20 + 22
run s: {} 1
";

#[test]
fn check_gives_every_error_and_every_other_verdict() {
    let (status, file) = checked(BROKEN);
    assert_eq!(summary(&file), ["a invalid", "d valid", "derive b 3", "derive c 4", "run s 7"]);
    assert_eq!((status, &file["error"]["message"]), (2, &file["errors"][0]["message"]));
    let Run { status, stdout, stderr } = adjudge(&["check", "--verified", "-"], BROKEN);
    assert_eq!((status, stderr.matches("error: ").count()), (2, 3));
    for line in ["d: valid (1 step), and the extracted checker agrees", "b: cannot be read", "a: invalid"] {
        assert!(stdout.contains(line), "{stdout}");
    }
}

#[test]
fn the_other_commands_go_on_too() {
    let il = "calculus il\nrun bad: {} {}, pop(1)\nrun good: {}, {}, pop(7)";
    for (command, text, shown) in [
        (&["fill"][..], BROKEN, "{}, 1 ==>^0 1, {}, eps by value"),
        (&["fill"], BROKEN, "derive b: {}, (1 ==> 1, _, _ by value\n"),
        (&["run"], BROKEN, "round 0: 42"),
        (&["run", "--engine"], BROKEN, "round 0: 42"),
        (&["run", "--json"], BROKEN, r#""value":"42""#),
        (&["export", "--coq"], BROKEN, "derived_d"),
        (&["run"], il, "vals(7)"),
        (&["dps"], il, "run good:"),
        (&["agnostic"], il, "good: store agnostic"),
    ] {
        let run = adjudge(&[command, &["-"]].concat(), text);
        assert!(run.status == 2 && run.stdout.contains(shown), "{command:?}: {run:?}");
        assert!((run.stdout + &run.stderr).contains("missing `,`"), "{command:?}");
    }
}

#[test]
fn a_broken_abbreviation_costs_those_that_use_it() {
    for broken in ["def s = {@a -> }", "def s := {}", "Def s = {}"] {
        let text =
            format!("calculus sail\n{broken}\ndef t = s[@b -> 1]\n{A}\nderive b: t, 1 ==> _, _, _ by value");
        let (_, file) = checked(&text);
        assert_eq!(summary(&file), ["a valid", "def s 2", "derive b 5"]);
        assert_eq!(file["errors"][1]["message"], "`derive b` is left out, since it depends on `s`");
    }
    // IL's variables may be free, so nothing else would stop this one.
    let (_, file) = checked("calculus il\ndef n = (\nderive a: {}, [], {}, pop(n) --> _ by ?");
    assert_eq!(summary(&file), ["def n 2", "derive a 3"]);
}

#[test]
fn an_item_that_passes_the_limit_on_work_costs_no_other() {
    let lets: String = (0..20_000).map(|n| format!("let x{n} = 1 in ")).collect();
    let uses: String = (0..20_000).map(|n| format!("let _ = x{n} in ")).collect();
    let steps = "by let { _ by value; _ ".repeat(2_000) + "by ?" + &"}".repeat(2_000);
    let text = format!("calculus sail\n{A}\nderive heavy: {{}}, {lets}{uses} 1 ==> _, _, _ {steps}\n{D}");
    assert_eq!(summary(&checked(&text).1), ["a valid", "d valid", "derive heavy 3"]);
}

#[test]
fn a_title_is_skipped_with_a_warning() {
    let clean = format!("calculus sail\nexercise a: {{}}, 1 ==> _, _, _\n{A}\n");
    for title in [
        "Homework 3",
        "Name: Ada L.\nDate: 1/2\n----",
        "Calculus homework",
        "Calculus SAIL, sheet 2",
        "exercise 3: traces",
        "```adj",
    ] {
        let text = format!("{title}\n{clean}");
        let (run, expected) = (adjudge(&["check", "-"], &text), adjudge(&["check", "-"], &clean));
        assert_eq!((run.status, run.stdout), (0, expected.stdout), "{title}");
        assert!(run.stderr.starts_with("warning: the text above the `calculus` header is skipped"));
        let grades = graded(&clean, &text);
        assert_eq!(
            (&grades["right"], &grades["errors"], &grades["warnings"][0]["line"]),
            (&json!(1), &json!([]), &json!(1))
        );
    }
    // An item is no title.
    assert_eq!(summary(&checked(&format!("{A}\ncalculus sail\n{D}")).1), ["d valid", "null null 1"]);
}

#[test]
fn what_follows_an_answer_is_never_charged_to_it() {
    let answers = [
        ("sail", "{}, 1 ==> _, _, _", "{}, 1 ==> _, _, _ by value"),
        (
            "aml",
            "{}, mod (write(1)) ==> _, _, _",
            "{}, mod (write(1)) ==> @m, _, _ by mod {\n  _, _ <- _ ==> _, _ by write\n}",
        ),
        ("il", "{}, [], {}, pop(1) -->* _", "{}, [], {}, pop(1)\n  --> _ by R.10"),
        ("adapton", "{} |- ret 1 ==> _; _", "{} |- ret 1 ==> _; _ by term"),
        ("ifl", "{} |- 1 : _", "{} |- 1 : _ by int"),
    ];
    let strays = [
        "\nNow the second one.",
        "\nthis one was hard",
        "\n  I think that it's right, by the rule for values.",
        "\n2) {} is the empty store, so 1 ==> 1",
        "\n- a bullet\n- another",
        "\n(see the notes)",
        "\n% a comment in another language",
        "\nQuestion 2: what now?\nby hand, as before",
        "\nnow we derive q: it is easy",
        "\nDerive q: as above",
        "\n```",
        "  (this one is easy)",
        "\ndef my-store = {}",
        "\ndef s := {}",
        "\ndef body: 1",
        "\ndef by = {}",
        "\nrun r {}, 1",
        "\nexercise b {}, 1 ==> _, _, _",
        "\nderive: {}, 1 ==> _, _, _ by value",
        " -- easy",
        " (easy)",
        "\n- derive q: done",
        "\n--> see above",
        "\nFirst the goal.\nexercise y: _\nWe derive q: it is a sum.",
        "\ns = {}",
        "\nb: {}, [], {}, pop(1)\n  --> _ by R.10",
        "\nb derive: {}, memo 1 ==> _, _, _ by memo/miss {\n  _ by value\n}",
        "\nNote: see above",
        "\ncalculus sail",
    ];
    for (calculus, goal, answer) in answers {
        let sheet = format!("calculus {calculus}\nexercise q: {goal}\nexercise z: {goal}");
        for stray in strays {
            let text = format!("calculus {calculus}\nderive q: {answer}{stray}\nderive z: {answer}\n");
            let (status, file) = checked(&text);
            assert_eq!(
                (status, &summary(&file)[..2]),
                (2, &["q valid", "z valid"].map(String::from)[..]),
                "{text}"
            );
            let grades = graded(&sheet, &text);
            assert!(grades["right"] == 2 && grades["errors"] != json!([]), "{text}\n{grades}");
        }
    }
}

#[test]
fn prose_is_no_argument_of_the_definition_above_it() {
    let text = "calculus sail\ndef e = (fn x => x) 1\ndef f = let y = 1 in y\nQuestion two\nderive a: {}, f ==> _, _, _ by ?";
    assert_eq!(summary(&checked(text).1), ["a incomplete", "null null 4"]);
    for prose in [
        "% Question 2",
        "- my answer is below",
        "* my note",
        "> hint from class",
        "(see lecture 3)",
        "_Note_",
        "run this to see",
        "derive a is below",
    ] {
        for (calculus, goal) in
            [("sail", "{}, d ==> _, _, _"), ("aml", "{}, d ==> _, _, _"), ("adapton", "{} |- ret d ==> _; _")]
        {
            let text = format!("calculus {calculus}\ndef d = 7\n\n{prose}\nderive a: {goal} by ?\n{prose}");
            let (status, file) = checked(&text);
            assert_eq!((status, &summary(&file)[0][..]), (2, "a incomplete"), "{text}");
        }
    }
    let text =
        "calculus sail\ndef body = f\n  N\ndef p = fn (f,\n  N) => body\nrun r: {}, p (fn x => x + 1, 2)";
    assert!(adjudge(&["run", "-"], text).stdout.contains("round 0: 3"));
    // A variable that something binds may start a line.
    let text = "calculus sail\ndef e = (fn x => x)\nY\nderive a: {}, fn Y => e ==> _, _, _ by value";
    assert_eq!(summary(&checked(text).1), ["a valid"]);
}

#[test]
fn the_rest_of_an_item_is_not_taken_for_prose() {
    for item in [
        "sail\nderive b: {}, memo 1 ==> _, _, _ by memo/miss\n_, _ ==> _, _, _ by value\n}",
        "sail\nderive b: {}, memo 1 ==> _, _, _ by memo/miss\n  _, _ ==> _, _, _ by value",
        "sail\nderive b: {}, memo 1 ==> _, _, _ by memo/miss\n  _ by value",
        "il\nderive b: {}, [], {}, memo pop(1) --> _ by R.7\n_ by R.10",
        "il\nderive b: {}, [], {}, memo pop(1) --> _ by R.7\n  {}, [], {}, vals(1) by R.10",
        "il\nderive b: {}, [], {}, memo pop(1) --> _ by R.7\nThen it pops\n--> _ by R.10",
    ] {
        let summary = summary(&checked(&format!("calculus {item}")).1);
        assert!(matches!(&summary[..], [only] if only.starts_with("derive b")), "{item}: {summary:?}");
    }
}

#[test]
fn only_one_derivation_can_be_checked() {
    let text = format!("{BROKEN}def unused = (\ndef s = {{\nderive e: s, 1 ==> _, _, _ by value");
    let only = |name| adjudge(&["check", "--only", name, "--json", "-"], &text);
    for (name, status, expected) in [
        ("d", 0, &["d valid"][..]),
        ("a", 1, &["a invalid"]),
        ("b", 2, &["derive b 3"]),
        ("e", 2, &["def s 9", "derive e 10"]),
    ] {
        let run = only(name);
        assert_eq!(
            (run.status, summary(&run.json()["files"][0])),
            (status, expected.iter().map(|it| it.to_string()).collect())
        );
    }
    assert_eq!(
        only("dd").json()["files"][0]["error"]["message"],
        "this file has no `derive dd`\nhelp: did you mean `d`?"
    );
}

#[test]
fn only_hides_nothing_that_may_concern_its_derivation() {
    for before in ["calculus sail\ndef s = {}\n[@a -> 2", "calculus sail\ndef s = {}\ndef s = {@a -> 2}"] {
        let text = format!("{before}\nderive q: s, 1 ==> _, _, _ by value");
        assert_eq!(adjudge(&["check", "--only", "q", "-"], text).status, 2, "{before}");
    }
}

#[test]
fn fill_binds_no_name_of_a_broken_abbreviation() {
    let text = "calculus sail def p = let k = 1 in fn x => (x, k) def x = (1
        derive d: {}, p ==> _, _, _ by let { _ by value; _ by value }";
    assert_eq!(summary(&checked(&adjudge(&["fill", "-"], text).stdout).1)[0], "d valid");
}

#[test]
fn check_shows_the_grade_and_keeps_its_verdict() {
    let sheet = "calculus sail\nexercise a: {}, 1 ==> _, _, _\nexercise d: {}, 3 ==> _, _, _\nexercise e: {}, 4 ==> _, _, _";
    let text = format!("{sheet}\n{A}\n{D}");
    let (status, file) = checked(&text);
    assert_eq!(
        (status, summary(&file), &file["unanswered"]),
        (0, vec!["a valid".into(), "d valid".into()], &json!(["e"]))
    );
    for (derivation, mut answer) in file["derivations"]
        .as_array()
        .unwrap()
        .iter()
        .zip(graded(sheet, &text)["answers"].as_array().unwrap().clone())
    {
        answer.as_object_mut().unwrap().remove("errors");
        assert_eq!(derivation["grade"], answer);
        assert_eq!(derivation["warnings"].is_null(), answer["status"] == "right");
    }
    let shown = adjudge(&["check", "-"], &text).stdout;
    for line in ["would mark `d` as wrong goal", "would give 1 of 3 right", "unanswered: `e`"] {
        assert!(shown.contains(line), "{shown}");
    }
    assert!(
        adjudge(&["check", "-"], text.replace("derive a", "derive A"))
            .stdout
            .contains("did you mean `derive a`?")
    );
    let short = "calculus il exercise q: {}, [], {}, memo pop(1) -->* _ derive q: {}, [], {}, memo pop(1) --> _ by R.7";
    let (status, file) = checked(short);
    assert_eq!((status, &file["derivations"][0]["grade"]["status"]), (0, &json!("incomplete")));
}
