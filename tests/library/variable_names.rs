//! `run` shows the program's own names for bound variables.

use crate::printed_runs::run;
use adjudge_semantics::replay::Sample;
use adjudge_semantics::runs::Report;
use adjudge_semantics::{Detail, adapton, aml, ifl, sail};
use adjudge_tests::{cases, source};

fn report(text: &str, way: &str) -> Report {
    run(&source(text), way, None).reports.remove(0)
}

/// The last round shows `expected` as its value or in a cell, or is stuck at it.
#[track_caller]
fn shows(calculus: &str, item: &str, expected: &str) {
    for way in ["", "--engine"] {
        let report = report(&format!("calculus {calculus} run r: {item}"), way);
        let last = report.rounds.last().into_iter();
        let results = last.flat_map(|it| it.cells.iter().map(|(_, cell)| cell).chain([&it.value]));
        let stuck = format!("is stuck at `{expected}`");
        let is_stuck = report.diagnostics.iter().any(|it| it.title.ends_with(&stuck));
        assert!(is_stuck || results.into_iter().any(|it| it == expected), "{way}: {report:#?}");
    }
}

#[test]
fn results_and_cells_keep_their_names() {
    shows(
        "sail",
        "{}, let k = 1 in fn width => fn height => let area = width * height in area + k",
        "fn width => fn height => let area = width * height in area + 1",
    );
    shows(
        "sail",
        "{@a -> 1}, read @a as n in write @b <- fn step => step + n change {@a -> 2}",
        "fn step => step + 2",
    );
    shows(
        "aml",
        "{@a -> 1}, mod (read @a as n in write(fun_s again(step) is step + n)) change {@a -> 2}",
        "fun_s again(step) is step + 2",
    );
    shows(
        "adapton",
        "{}, let k <- ret 1 in ret thunk (fn step => step + k)",
        "ret (thunk (fn step => step + 1))",
    );
    shows(
        "adapton",
        "{}, fix loop. fn step => loop step",
        "fn step => (fix loop. fn step => loop step) step",
    );
    shows(
        "ifl",
        "{}, let k = 1 in ms_fun again(key) is let !step = key in return(step + k)",
        "ms_fun[0] again(key) is let !step = key in return(step + 1)",
    );
}

#[test]
fn equal_functions_keep_each_its_own_names() {
    shows("sail", "{}, (fn a => a, fn b => b)", "(fn a => a, fn b => b)");
    shows("sail", "{}, let k = 1 in (fn a => a + k, fn b => b + k)", "(fn a => a + 1, fn b => b + 1)");
    shows("sail", "{}, let k = 1 in (fn a => 1, fn unused => k)", "(fn a => 1, fn unused => 1)");
    shows(
        "sail",
        "{}, let f = fn a => a in let _ = f 1 in fn b => fn _ => f b",
        "fn b => fn _ => (fn a => a) b",
    );
}

#[test]
fn stuck_terms_keep_their_names() {
    shows("sail", "{}, let k = 1 in read k as cell in cell + k", "read 1 as cell in cell + 1");
    shows("aml", "{}, let k = 1 in let (near, far) = k in near + k", "let (near, far) = 1 in near + 1");
    shows(
        "adapton",
        "{}, let k <- ret 1 in let (near, far) = k in near + k",
        "let (near, far) = 1 in near + 1",
    );
    shows("ifl", "{}, let k = 1 in let (near, far) = k in near + k", "let (near, far) = 1 in near + 1");
}

#[test]
fn a_derivation_keeps_a_name_that_looks_invented() {
    let text = source("calculus sail run r: {}, let k = 1 in fn e_1 => e_1 + k");
    assert!(run(&text, "", Some(Detail::Explicit)).derivations.unwrap().contains("fn e_1 => e_1 + 1"));
}

/// With a mark on each name of the program, a made-up one stands out.
fn no_name_is_made_up<Case: Sample>() {
    let mut binders = 0;
    for case in cases::<Case>().take(100) {
        let is_name = |word: &str| {
            word.starts_with(char::is_alphabetic) && !Case::CALCULUS.is_keyword(word) && word != "change"
        };
        let is_apart = |c: char| !c.is_alphanumeric() && !"_'@".contains(c);
        let text = format!("{case:?}");
        let (head, body) = text.split_once("run case:").unwrap();
        let marked =
            body.split_inclusive(is_apart).map(|piece| match is_name(piece.trim_end_matches(is_apart)) {
                true => format!("own_{piece}"),
                false => piece.to_owned(),
            });
        let text = format!("{head}run case:{}", marked.collect::<String>());
        for round in report(&text, "").rounds {
            for line in round.store.iter().map(|(_, line)| line).chain([&round.value]) {
                let names: Vec<_> = line.split(is_apart).filter(|word| is_name(word)).collect();
                assert!(names.iter().all(|name| name.starts_with("own_")), "{line}\n{text}");
                binders += names.len();
            }
        }
    }
    assert!(binders >= 20, "{binders}");
}

#[test]
fn no_name_is_made_up_for_a_generated_program() {
    no_name_is_made_up::<aml::Case>();
    no_name_is_made_up::<sail::Case>();
    no_name_is_made_up::<adapton::Case>();
    no_name_is_made_up::<ifl::Case>();
}
