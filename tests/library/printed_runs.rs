//! What `run --derive` prints is read back and checked, for every calculus and every way of running.

use adjudge_engine::calculi::{self, Options};
use adjudge_extracted::{Extracted, export};
use adjudge_semantics::runs::Runs;
use adjudge_semantics::{CalculusName, Detail, Source, Verdict, adapton, aml, ifl, il, sail};
use adjudge_tests::{cases, files_in, read, source};
use quickcheck::Arbitrary;
use std::fmt::Debug;

/// The options of `adjudge run`, beside `--derive`.
fn ways(calculus: CalculusName) -> &'static [&'static str] {
    match calculus {
        CalculusName::Il => &[
            "",
            "--dps",
            "--live",
            "--dps --live",
            "--engine",
            "--audit",
            "--engine --no-selective",
            "--engine --no-sharing",
        ],
        CalculusName::Ifl => &["", "--no-cutoff", "--engine", "--audit"],
        _ => &["", "--engine", "--audit"],
    }
}

pub fn run(source: &Source, way: &str, derive: Option<Detail>) -> Runs {
    let has = |flag| way.split(' ').any(|own| own == flag);
    let mut options = Options::default();
    options.run.fuel = 5_000;
    options.run.derive = derive;
    options.run.stores = true;
    options.run.dps = has("--dps");
    options.run.live = has("--live");
    options.run.cutoff = !has("--no-cutoff");
    options.audit = has("--audit");
    options.selective = !has("--no-selective");
    options.sharing = !has("--no-sharing");
    let runs = match has("--engine") || has("--audit") {
        true => calculi::run(source, options),
        false => adjudge_extracted::run(source, options.run),
    };
    runs.unwrap_or_else(|error| panic!("{way}: {error:?}\n{}", source.text()))
}

/// What a file of valid derivations means: each of their steps, with no blank, abbreviation or bound name.
pub fn meaning(text: &str) -> String {
    let (coq, outcomes) = export(&source(text)).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
    for outcome in outcomes {
        assert_eq!(outcome.verdict, Verdict::Valid, "{:?}\n{text}", outcome.diagnostics);
    }
    coq
}

/// Gives the number of rounds.
fn is_read_back(text: &str, way: &str) -> usize {
    let [blanks, explicit] = [Detail::Blanks, Detail::Explicit].map(|it| run(&source(text), way, Some(it)));
    let rounds = blanks.reports.iter().map(|report| report.rounds.len()).sum();
    if rounds > 0 {
        let [blanks, explicit] = [blanks, explicit].map(|runs| meaning(&runs.derivations.unwrap()));
        assert_eq!(blanks.matches("\nTheorem ").count(), rounds, "{way}\n{text}");
        assert!(blanks == explicit, "{way}\n{text}");
    }
    rounds
}

/// Each way has programs of its own.
fn generated_runs_are_read_back<Case: Arbitrary + Debug>(calculus: CalculusName, each: usize) {
    let mut cases = cases::<Case>();
    for way in ways(calculus) {
        let rounds: usize =
            cases.by_ref().take(each).map(|case| is_read_back(&format!("{case:?}"), way)).sum();
        assert!(rounds >= each, "{way}: {rounds} rounds");
    }
}

#[test]
fn generated_runs_of_aml_and_sail_are_read_back() {
    generated_runs_are_read_back::<aml::Case>(CalculusName::Aml, 8);
    generated_runs_are_read_back::<sail::Case>(CalculusName::Sail, 8);
}

#[test]
fn generated_runs_of_il_are_read_back() {
    generated_runs_are_read_back::<il::Case>(CalculusName::Il, 3);
}

#[test]
fn generated_runs_of_adapton_are_read_back() {
    generated_runs_are_read_back::<adapton::Case>(CalculusName::Adapton, 8);
}

#[test]
fn generated_runs_of_ifl_are_read_back() {
    generated_runs_are_read_back::<ifl::Case>(CalculusName::Ifl, 8);
}

#[test]
fn the_runs_of_the_examples_are_read_back() {
    let texts = files_in("examples", "adj").into_iter().map(read).filter(|text| text.contains("\nrun "));
    let mut calculi = Vec::new();
    for text in texts {
        let calculus = CalculusName::of(&source(&text)).unwrap();
        let rounds: usize = ways(calculus).iter().map(|way| is_read_back(&text, way)).sum();
        calculi.extend((rounds > 0).then_some(calculus));
    }
    assert!(CalculusName::ALL.iter().all(|calculus| calculi.contains(calculus)));
}

/// Whether the first `copy` of some round has nothing to copy, and a later one has a choice.
fn has_both_kinds_of_copy(case: &ifl::Case) -> bool {
    let rounds = ifl::Ifl::execute(&case.script(), 5_000, true).rounds;
    rounds.iter().filter_map(|round| round.derivation.as_ref()).any(|derivation| {
        let mut are_empty = derivation.steps().filter_map(|step| match &step.conclusion {
            ifl::Judgment::Copying(copying) => Some(copying.copies.is_empty()),
            _ => None,
        });
        are_empty.next() == Some(true) && are_empty.any(|is_empty| !is_empty)
    })
}

#[test]
fn a_choice_is_written_although_an_earlier_step_by_its_rule_has_none() {
    let text = "calculus ifl run r: {@a -> 1},
        let f = ms_fun f(!k) is return k in let g = ms_fun g(?c) is return c in (ms_app(f, !1), ms_app(g, ?@a))";
    for way in ways(CalculusName::Ifl) {
        assert_eq!(is_read_back(text, way), 1);
    }
}

#[test]
fn generated_programs_in_sequence_have_such_steps() {
    let cases: Vec<_> = cases::<ifl::Case>().take(60).collect();
    let met: Vec<_> =
        cases.chunks(2).map(|pair| pair[0].after(&pair[1])).filter(has_both_kinds_of_copy).collect();
    assert!(met.len() >= 2, "only {} of them have both", met.len());
    met.iter().take(3).for_each(|case| assert!(is_read_back(&format!("{case:?}"), "") > 0));
}
