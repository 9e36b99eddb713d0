//! A large run is cut short, with a note, and what is told of it is still true.

use super::{ONE_OF_EACH, captions, example, source, stories};
use adjudge_extracted::story::{Options, Part, illustrated, story};
use adjudge_extracted::{Ending, RunOptions, run};

#[test]
fn a_story_that_is_cut_short_is_the_start_of_the_whole() {
    for name in ONE_OF_EACH {
        let file = example(name);
        let whole = &stories(&file)[0];
        let limits = [(6, usize::MAX), (0, usize::MAX)]
            .into_iter()
            .chain([1, 20, 45, 60, 90].map(|size| (usize::MAX, size)));
        for (frames, size) in limits {
            let mut options = Options::default();
            (options.frames, options.size, options.only) = (frames, size, Some(whole.name.clone()));
            let [short] = &story(&file, options).unwrap()[..] else { panic!("{name}") };
            assert!(short.note.as_ref().unwrap().contains("is cut short after"), "{name}");
            assert_eq!(short.ending, whole.ending);
            for (short, whole) in short.rounds.iter().zip(&whole.rounds) {
                assert!(
                    short.frames.len() <= frames && captions(whole).starts_with(&captions(short)),
                    "{name}"
                );
                assert_eq!(short.note.is_some(), short.frames.len() < whole.frames.len(), "{name}");
                assert_eq!(short.states(Part::Node, usize::MAX).len(), short.nodes.len());
            }
        }
    }
}

#[test]
fn a_long_list_is_cut_short() {
    let items = vec!["1"; 1_500].join(", ");
    let text = example("aml/programs/map").text().replace("[1, 2, 3, 4, 5]", &format!("[{items}]"));
    let mut options = Options::default();
    options.rounds = 1;
    let story = &story(&source(&text), options).unwrap()[0];
    let note = "Round 0 is cut short after 3000 frames, since a round may have no more. `adjudge run` gives every result.";
    assert_eq!((story.note.as_deref(), story.rounds[0].inputs.len()), (Some(note), 1_000));
}

#[test]
fn many_rounds_and_many_items_are_bounded() {
    let many_rounds = format!("calculus sail  run r: {{}}, 0 {}", "change {} ".repeat(99));
    assert_eq!(stories(&source(&many_rounds))[0].note.as_deref(), Some("This shows only 50 rounds of 100."));

    let many_items: String = (0..200).map(|item| format!(" run r{item}: {{}}, 1 / 0")).collect();
    let told = stories(&source(&format!("calculus sail {many_items}")));
    assert_eq!((told[0].ending, told[199].ending), (Ending::Stuck, Ending::Aborted));
    assert!(told[199].note.as_ref().unwrap().starts_with("This item is not run"));
}

/// The graph has each thunk once, but a derivation checks a shared trace as often as it is used.
#[test]
fn a_derivation_that_doubles_with_each_call_is_bounded() {
    let doubling = |depth: usize| {
        let text = "calculus adapton
            def f = fix f. fn n => force_inner (thunk (if n = 0 then get @a else f (n - 1) + f (n - 1)))";
        let mut options = Options::default();
        options.steps = 3_000;
        story(&source(&format!("{text}  run r: {{@a -> ret 1}}, inner (f {depth})")), options)
            .unwrap()
            .remove(0)
    };
    assert_eq!(doubling(4).rounds[0].graph.as_ref().unwrap().vertices.len(), 7);
    let story = doubling(40);
    let note =
        "Round 0 is left out, since the derivations pass 3000 steps. `adjudge run` gives every result.";
    assert_eq!((story.note.as_deref(), story.rounds.len(), story.diagnostics.len()), (Some(note), 0, 0));
}

#[test]
fn an_illustrated_run_has_every_result_and_the_stories_that_fit() {
    for name in ONE_OF_EACH {
        let file = example(name);
        let (whole, report) = (&stories(&file)[0], &run(&file, RunOptions::default()).unwrap().reports[0]);
        for (rounds, steps, told) in
            [(50, 250_000, whole.rounds.len()), (1, 250_000, 1), (50, 2, 0), (0, 2, 0)]
        {
            let mut options = Options::default();
            (options.rounds, options.steps, options.only) = (rounds, steps, Some(whole.name.clone()));
            let [item] = &illustrated(&file, &options).unwrap().items[..] else { panic!("{name}") };
            assert_eq!((format!("{:?}", item.report), item.derived), (format!("{report:?}"), 0), "{name}");
            assert!(item.rounds.iter().map(captions).eq(whole.rounds[..told].iter().map(captions)), "{name}");
        }
    }
}
