//! Runs told step by step: they must say what `run` says.

mod adapton;
mod by_hand;
mod edit;
mod limits;
mod pictures;

use adjudge_extracted::story::{Options, Part, Round, State, Story, story};
use adjudge_extracted::{RunOptions, run};
use adjudge_semantics::{self as semantics, CalculusName, Source};
use adjudge_tests::{example, files_in, read, source};
use std::collections::BTreeMap;
use std::str::FromStr;

/// An example of each calculus.
const ONE_OF_EACH: [&str; 5] =
    ["aml/programs/map", "sail/programs/map", "il/max", "adapton/spreadsheet", "ifl/map5"];

fn stories(source: &Source) -> Vec<Story> {
    story(source, Options::default()).unwrap()
}

fn captions(round: &Round) -> Vec<&str> {
    round.frames.iter().map(|frame| frame.caption.as_str()).collect()
}

/// The tree in a frame, one node on each line.
fn tree(round: &Round, frame: usize) -> Vec<String> {
    let nodes = round.nodes.iter().zip(round.states(Part::Node, frame));
    nodes
        .map(|(node, state)| format!("{}{}: {}", "  ".repeat(node.depth), node.label, state.name()))
        .collect()
}

/// Steps through every round of a file and back, and compares with `run`. Gives the number of rounds.
fn assert_agrees_with_run(file: &str, source: &Source, mut run_options: RunOptions) -> usize {
    let mut options = Options::default();
    (options.run, run_options.stores) = (run_options, true);
    let stories = story(source, options).unwrap_or_else(|error| panic!("{file}: {error:?}"));
    if stories.is_empty() {
        return 0;
    }
    let reports = run(source, run_options).unwrap().reports;
    assert_eq!(stories.len(), reports.len(), "{file}");
    for (story, report) in stories.iter().zip(&reports) {
        let item = format!("{file}: {}", story.name);
        assert_eq!(
            (&story.note, story.rounds.len(), story.ending),
            (&None, report.rounds.len(), report.ending),
            "{item}"
        );
        for (number, (round, outcome)) in story.rounds.iter().zip(&report.rounds).enumerate() {
            let place = format!("{item}, round {number}");
            for &(what, count) in &outcome.counts {
                let tally = round.frames.iter().filter(|frame| frame.tally.contains(&what)).count();
                assert_eq!(tally as u64, count, "{place}: {what}");
            }
            let store = replayed(round, &place);
            // Where propagation is stale, `run` has the store of a run from scratch.
            if outcome.stale.is_none() {
                assert_eq!(store.len(), outcome.store.len(), "{place}");
                for (cell, text) in &outcome.store {
                    assert!(
                        is_same(story.calculus, &store[cell], text),
                        "{place}: {} is not {text}",
                        store[cell]
                    );
                }
            }
            assert_states_follow_on(round, &place);
        }
    }
    stories.iter().map(|story| story.rounds.len()).sum()
}

/// A derivation keeps the user's names for bound variables, and `run` does not.
fn is_same(calculus: CalculusName, a: &str, b: &str) -> bool {
    fn parse_alike<T: FromStr + PartialEq>(a: &str, b: &str) -> bool {
        matches!((a.parse::<T>(), b.parse::<T>()), (Ok(a), Ok(b)) if a == b)
    }
    a == b
        || match calculus {
            CalculusName::Aml => parse_alike::<semantics::aml::Value>(a, b),
            CalculusName::Sail => parse_alike::<semantics::sail::Value>(a, b),
            CalculusName::Adapton => parse_alike::<semantics::adapton::Expr>(a, b),
            CalculusName::Ifl => parse_alike::<semantics::ifl::Value>(a, b),
            _ => false,
        }
}

/// The store after the steps. The last frame must add nothing, or it could hide what they miss.
fn replayed(round: &Round, place: &str) -> BTreeMap<String, String> {
    assert_eq!(round.frames.last().unwrap().cells, [], "{place}");
    let mut store: BTreeMap<_, _> = round.store.iter().cloned().collect();
    for change in round.frames.iter().flat_map(|frame| &frame.cells) {
        assert_eq!(
            store.insert(change.cell.clone(), change.after.clone().unwrap()),
            change.before,
            "{place}"
        );
    }
    store
}

fn assert_states_follow_on(round: &Round, place: &str) {
    for part in [Part::Node, Part::Vertex, Part::Edge, Part::Value] {
        let mut states = round.states(part, usize::MAX);
        let is_open = |state: &State| matches!(state, State::Pending | State::Absent);
        assert!(part != Part::Node || !states.iter().any(is_open), "{place}");
        for mark in round.frames.iter().flat_map(|frame| &frame.marks).rev().filter(|mark| mark.part == part)
        {
            assert_eq!(std::mem::replace(&mut states[mark.id], mark.before), mark.after, "{place}");
        }
        assert_eq!(states, round.states(part, 0), "{place}");
    }
    for frame in &round.frames[1..round.frames.len() - 1] {
        assert!(
            !frame.rule.is_empty() && frame.caption.starts_with(frame.rule),
            "{place}: {}",
            frame.caption
        );
    }
}

#[test]
fn every_example_agrees_with_run() {
    for calculus in ["aml", "sail", "il", "adapton", "ifl", "errata"] {
        let rounds = |path: &std::path::PathBuf| {
            assert_agrees_with_run(&path.to_string_lossy(), &source(&read(path)), RunOptions::default())
        };
        let rounds: usize = files_in(format!("examples/{calculus}"), "adj").iter().map(rounds).sum();
        assert!(rounds >= 4, "{calculus}");
    }
}

#[test]
fn so_do_the_variants() {
    let [mut dps, mut live, mut marking] = [RunOptions::default(); 3];
    (dps.dps, live.live, marking.cutoff) = (true, true, false);
    for (name, options) in [("il/max", dps), ("il/array-max", live), ("ifl/insertion-sort", marking)] {
        assert!(assert_agrees_with_run(name, &example(name), options) >= 2);
    }
}

#[test]
fn a_hit_points_at_what_it_reuses_and_the_rest_is_discarded() {
    let text = "calculus sail  run r: {@a -> 1, @b -> 2},
        read @a as x in let _ = write @c <- x in let _ = memo (read @b as y in write @d <- y) in write @e <- x
        change {@a -> 5} change {@b -> 7}";
    let rounds = &stories(&source(text))[0].rounds;
    let expected = [
        "read @a = 1: re-evaluated",
        "  write @c <- 5: new",
        "  memo hit: reused",
        "  write @e <- 5: new",
        "  write @c <- 1: discarded",
        "  memo (read @b as y in write @d <- y): reused",
        "    read @b = 2: reused",
        "      write @d <- 2: reused",
        "  write @e <- 1: discarded",
    ];
    assert_eq!(tree(&rounds[1], usize::MAX), expected);
    assert_eq!(rounds[1].nodes[2].link, Some(5));
    let expected = [
        "Round 1 starts after a change to @a.",
        "read/ch: @a has changed, and now holds 5, so the read runs its body again.",
        "write: @c now holds 5.",
        "memo: the old trace has this very computation, so that is propagated instead of evaluated.",
        "memo: 1 old action that the hit jumps over is discarded.",
        "read/no-ch: @b still holds 2, so the read is kept.",
        "write: the write is replayed, so @d holds 2.",
        "write: @e now holds 5.",
        "read/ch: 1 old action that the read of @a has not reused is discarded.",
        "Round 1 ends with (), where @c = 5, @d = 2 and @e = 5.",
    ];
    assert_eq!(captions(&rounds[1]), expected);
    let expected = [
        "read @a = 5: pending",
        "  write @c <- 5: pending",
        "  memo (read @b as y in write @d <- y): pending",
        "    read @b = 2: pending",
        "      write @d <- 7: absent",
        "      write @d <- 2: pending",
        "  write @e <- 5: pending",
    ];
    assert_eq!(tree(&rounds[2], 0), expected);
}

#[test]
fn the_rounds_before_a_failure_are_told() {
    let text = "calculus sail  run r: {@a -> 2}, read @a as x in write @a <- 6 / x  change {@a -> 0}";
    let story = &stories(&source(text))[0];
    assert_eq!((story.rounds.len(), story.diagnostics[0].title.as_str()), (1, "round 1 is stuck at `6 / 0`"));
}

#[test]
fn a_stale_result_is_called_so() {
    let round = &stories(&example("il/max"))[0].rounds[1];
    let caption = "Round 1 ends with vals(8), which is stale: a run from scratch gives vals(10).";
    assert_eq!(captions(round).last(), Some(&caption));
}

#[test]
fn random_programs_agree_with_run() {
    fn assert_cases<Case: quickcheck::Arbitrary + std::fmt::Debug>() {
        let rounds = |case: Case| {
            let file = format!("{case:?}");
            assert_agrees_with_run(&file, &source(&file), RunOptions::default())
        };
        assert!(adjudge_tests::cases().take(COUNT).map(rounds).sum::<usize>() > COUNT);
    }
    const COUNT: usize = 60;
    assert_cases::<semantics::aml::Case>();
    assert_cases::<semantics::sail::Case>();
    assert_cases::<semantics::il::Case>();
    assert_cases::<semantics::adapton::Case>();
    assert_cases::<semantics::ifl::Case>();
}
