//! An exercise that cannot be answered gets a warning, and no other does.

use super::goals::{DERIVABLE, numbers, on_one_line};
use adjudge_semantics::exercises::{Marks, Plan};
use adjudge_semantics::replay::Sample;
use adjudge_semantics::{CalculusName, il};
use adjudge_tests::phrases::below;
use adjudge_tests::{cases, files_in, read, source};
use quickcheck::Gen;
use std::fmt::Display;

fn warnings(text: &str) -> Vec<String> {
    let marks = Marks::of(&source(text), None);
    assert!(!marks.grades.is_empty(), "no exercise is read in\n{text}");
    marks.warnings.iter().map(|warning| warning.title.clone()).collect()
}

fn warning(calculus: impl Display, goal: impl Display) -> Option<String> {
    warnings(&format!("calculus {calculus}\nexercise q: {goal}")).pop()
}

#[test]
fn no_sheet_has_a_warning() {
    let files = [files_in("docs/course/sheets", "adj"), files_in("docs/grading", "adj")].concat();
    let mut sheets: Vec<_> = files.iter().map(read).filter(|text| text.contains("\nexercise ")).collect();
    assert!(sheets.len() >= 8);
    for (&calculus, results) in CalculusName::ALL.iter().flat_map(|it| [(it, false), (it, true)]) {
        let mut plan = Plan::new(calculus);
        plan.results = results;
        sheets.push(plan.generate("ada").unwrap().sheet);
    }
    sheets.iter().for_each(|sheet| assert_eq!(warnings(sheet), [""; 0], "{sheet}"));
}

/// `text` with one of its numbers after `start` replaced by one that no random program has.
fn spoilt(text: &str, start: usize, random: &mut Gen) -> Option<String> {
    let is_operand = |number: &std::ops::Range<usize>| !text[..number.start].ends_with('[');
    let results: Vec<_> =
        numbers(text).into_iter().filter(|it| it.start >= start && is_operand(it)).collect();
    let mut text = text.to_owned();
    text.replace_range(random.choose(&results)?.clone(), "987");
    Some(text)
}

#[test]
fn a_tree_goal_has_a_warning_only_if_it_is_spoilt() {
    let (mut random, goals) = (Gen::from_size_and_seed(10, 1), &*DERIVABLE);
    for calculus in super::calculi() {
        let (mut tried, mut warned) = (0, 0);
        for goal in goals.iter().filter(|goal| goal.calculus == calculus) {
            for judgment in [goal.judgment.clone(), goal.blanked(&mut random)] {
                assert_eq!(warning(calculus, &judgment), None, "{calculus}: {judgment}");
            }
            let text = goal.judgment.to_string();
            let inputs = goal.judgment.0[..goal.judgment.inputs()].iter().map(|it| it.0.len() + it.1.len());
            let spoilt = match goal.judgment.is_typing() {
                true => text.strip_suffix("int").map(|start| format!("{start}1")),
                false => spoilt(&text, inputs.sum(), &mut random),
            };
            tried += usize::from(spoilt.is_some());
            warned += usize::from(spoilt.and_then(|goal| warning(calculus, goal)).is_some());
        }
        println!("{calculus}: {warned} of {tried} spoilt goals have a warning");
        assert!(tried >= 80 && 4 * warned >= 3 * tried, "{calculus}: {warned} of {tried}");
    }
}

/// The goals that a case of IL shows to be derivable.
fn il_goals(case: &il::Case, random: &mut Gen) -> Vec<String> {
    let mut trial = case.trial();
    let _ = trial.run(&case.store, &case.program);
    if let Ok(first) = trial.evaluate(&case.store, &case.program) {
        let _ = trial.propagate(&case.changed_store(), &first.final_trace);
    }
    let mut goals = Vec::new();
    for derivation in trial.derivations().filter(|derivation| derivation.is_valid()) {
        let run = match derivation {
            il::Derivation::Balanced(claim, run) => {
                goals.push(on_one_line(claim));
                run
            }
            run => run,
        };
        let (length, part) = match run {
            il::Derivation::Reference(run) => part_of(run, il::Judgment::Reference, random),
            il::Derivation::Tracing(run) => part_of(run, il::Judgment::Tracing, random),
            il::Derivation::Live(run) => part_of(run, il::Judgment::Live, random),
            _ => continue,
        };
        goals.extend((length == 1).then(|| part.clone()));
        goals.push(part.replacen(" --> ", " -->* ", 1));
    }
    goals.retain(|goal| goal.len() < 4_000);
    goals
}

/// Some steps of `run`: how many, and the judgment that joins their ends.
fn part_of<M: il::Machine>(
    run: &il::Run<M>,
    judgment: fn(il::Transition<M::Configuration>) -> il::Judgment,
    random: &mut Gen,
) -> (usize, String) {
    let all: Vec<_> = run.configurations().collect();
    let first = below(random, all.len());
    let length = (*random.choose(&[1, 5, 30]).unwrap()).min(all.len() - 1 - first);
    let (before, after) = (all[first].clone(), all[first + length].clone());
    (length, on_one_line(&judgment(il::Transition { before, after })))
}

/// `goal` with some results blank. A blank in the last place would ask for a complete run.
fn il_blanked(goal: &str, results: usize, random: &mut Gen) -> String {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    let mut parts: Vec<_> = goal[results..].split(is_separator).collect();
    let last = parts.len() - 1;
    parts[..last].iter_mut().filter(|_| below(random, 2) == 0).for_each(|part| *part = " _");
    format!("{}{}", &goal[..results], parts.join(","))
}

#[test]
fn a_machine_goal_has_a_warning_only_if_it_is_spoilt() {
    let (mut random, mut tried, mut warned) = (Gen::from_size_and_seed(10, 1), 0, 0);
    for case in cases::<il::Case>().take(80) {
        let calculus = if case.live { "il live" } else { "il" };
        for goal in il_goals(&case, &mut random) {
            let arrows = [" -->*", " -->", " ==>", " ~>"];
            let results = arrows.iter().find_map(|arrow| Some(goal.find(arrow)? + arrow.len())).unwrap();
            for goal in [goal.clone(), il_blanked(&goal, results, &mut random)] {
                assert_eq!(warning(calculus, &goal), None, "{calculus}: {goal}");
            }
            let spoilt = spoilt(&goal, results, &mut random);
            tried += usize::from(spoilt.is_some());
            warned += usize::from(spoilt.and_then(|goal| warning(calculus, goal)).is_some());
        }
    }
    println!("il: {warned} of {tried} spoilt goals have a warning");
    assert!(tried >= 100 && 4 * warned >= 3 * tried, "{warned} of {tried}");
}

#[test]
fn a_warning_says_why() {
    let rows = [
        ("sail", "{}, 1 + 2 ==> 4, _, _", "for the value, the inputs give 3 and not 4"),
        ("sail", "{}, let x = 1 in x / 0 ==> _, _, _", "it is stuck at `1 / 0`"),
        ("sail", "{}, 1 + 2 ==>^2 _, _, _", "the inputs give 1 and not 2"),
        ("sail", "{}, let x = mod 1 in x ==> @a, {@b -> 1}, _", "the inputs give @a and not @b"),
        ("aml", "{@a -> @a}, @a ==>ok _, _, _", "cycle"),
        (
            "aml",
            "{}, mod (write(1)) ==> _, {@a -> 1, @b -> 2}, _",
            "the number of locations in the final store",
        ),
        ("adapton", "[] |- fn x => x + 1 : 1 -> F_inner int", "it has no such type"),
        ("adapton", "{@a -> ret 2} |- get(@a, ret 1, ret 1) checks", "the trace recorded"),
        ("ifl", "[] |- s_app(1, 1) : _", "it has no type"),
        ("ifl", "{@a -> 1}, mod write(2) ==> @a, _, _", "@a is in the store already"),
        ("il", "{}, [], {}, pop(3) -->* _, _, _, vals(4)", "the inputs give `vals(3)` and not `vals(4)`"),
        ("il", "{}, [], {}, pop(x) -->* _", "it gets stuck, since `x` is not in the environment"),
        ("il", "{}, [], {}, let fun f() = f() in f() -->* _", "never completes its run"),
        ("il", "[], {}, {}, pop(3) ==> _, _, vals(4)", "the inputs give `vals(3)` and not `vals(4)`"),
    ];
    let wrong = rows.map(|(calculus, goal, why)| (goal, why, warning(calculus, goal).unwrap_or_default()));
    let wrong: Vec<_> = wrong.iter().filter(|(_, why, said)| !said.contains(why)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_goal_that_needs_an_unlikely_choice_has_no_warning() {
    let rows = [
        // The new location is one that the program goes on to read.
        ("sail", "{}, let x = mod 1 in read @z as y in () ==> _, _, _"),
        ("sail", "{@a -> 1}, let x = mod 2 in x ==> _, {@a -> 2}, _"),
        ("adapton", "{} |- let x <- ref (ret 1) in get @z ==> _; ret 1"),
        ("ifl", "{}, let x = mod write(1) in mod read @z as y in write(y) ==> _, _, _"),
        ("il", "{}, [], {q -> @z}, let p = alloc(1) in let _ = write(q[0], 1) in pop() -->* _"),
        // A hit pays for the earlier evaluation too.
        ("sail", "{@a -> 1}, memo (read @a as x in ()) ==>^2 _, _, _"),
        // What is known need not be true.
        (
            "adapton",
            "[force(ret 1, ret 2, ret 2)]; {} |- force_inner (thunk (ret 1)) ==> _; force(ret 1, ret 2, ret 2)",
        ),
        // No search of this ends.
        ("sail", "{}, (fn x => x x) (fn x => x x) ==> _, _, _"),
    ];
    rows.into_iter().for_each(|(calculus, goal)| assert_eq!(warning(calculus, goal), None, "{goal}"));
}

#[test]
fn check_warns_and_keeps_its_verdict() {
    let file = "calculus sail\nexercise a: {}, 1 + 2 ==> 4, _, _\nderive a: {}, 1 + 2 ==> 3, _, _ by prim";
    let run = crate::command::adjudge(&["check", "-"], file);
    let said = run.stdout + &run.stderr;
    assert_eq!(run.status, 0, "{said}");
    assert!(
        said.contains(
            "warning: the goal of `a` cannot be derived: for the value, the inputs give 3 and not 4"
        ),
        "{said}"
    );
}
