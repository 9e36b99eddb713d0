//! Editing an input edits the file.

use super::{ONE_OF_EACH, example, source, stories};
use adjudge_extracted::story::edit;

fn edited(text: &str, round: usize, cell: &str, contents: &str) -> String {
    let source = source(text);
    edit(&source, "r", round, cell, contents).unwrap().applied(&source)
}

#[test]
fn an_edit_is_as_neat_as_the_text_allows() {
    let file = |item: &str| format!("calculus sail  def s = {{@a -> 1}}\nrun r: {item}\nrun next: {{}}, 0");
    let cases = [
        ("{@a -> (1, 2), @b -> 2}, 0", 0, "{@a -> 5, @b -> 2}, 0"),
        ("{@ab -> 1, # @a -> é, (\n @a ↦ 1 # one\n}, 0", 0, "{@ab -> 1, # @a -> é, (\n @a ↦ 5 # one\n}, 0"),
        ("{@a -> 1}, 0 change {@b -> 2}", 1, "{@a -> 1}, 0 change {@b -> 2, @a -> 5}"),
        ("s, 0", 0, "s[@a -> 5], 0"),
        ("s[@a -> 4], 0", 0, "s[@a -> 5], 0"),
        ("s, 0 change {}", 1, "s, 0 change {}[@a -> 5]"),
        // The list's later cells must stay.
        ("{@a -> [1, 2]}, 0", 0, "{@a -> [1, 2]}[@a -> 5], 0"),
        ("s, 0", 1, "s, 0\n  change {@a -> 5}"),
        ("s, 0 change {} # nothing", usize::MAX, "s, 0 change {} # nothing\n  change {@a -> 5}"),
    ];
    for (before, round, after) in cases {
        assert_eq!(edited(&file(before), round, "@a", " 5 "), file(after));
    }
}

#[test]
fn an_input_can_take_the_text_of_another_in_each_calculus() {
    for name in ONE_OF_EACH {
        let file = example(name);
        let story = &stories(&file)[0];
        let (target, other) = (&story.rounds[0].inputs[0], story.rounds[0].inputs.last().unwrap());
        for round in [0, story.rounds.len()] {
            let text = edit(&file, &story.name, round, &target.cell, &other.text).unwrap().applied(&file);
            // In the spreadsheet, that puts a result where a formula belongs.
            let text = text.replace("get result", "ret 0");
            let after = stories(&source(&text));
            let input = after[0].rounds[round].inputs.iter().find(|input| input.cell == target.cell).unwrap();
            assert_eq!((&input.text, input.changed), (&other.text, round > 0), "{name}");
        }
    }
}

#[test]
fn an_edit_that_would_break_the_file_is_refused() {
    let file = source("calculus sail  run r: {@a -> 1}, 0");
    for (round, text) in [(0, "("), (1, "1 # one"), (1, "1} change {@a -> 2"), (0, "")] {
        let error = edit(&file, "r", round, "@a", text).unwrap_err();
        assert!(
            error.title.starts_with(&format!("@a cannot hold `{text}`: ")) && error.span.is_none(),
            "{error:?}"
        );
    }
}
