//! No report shows an expected and a found that look alike.

use super::goals::{numbers, tokens};
use super::{Instances, assert_each_says, calculi, texts_of};
use adjudge_semantics::exercises::{Blanks, Sheet};
use adjudge_semantics::{CalculusName, Diagnostic, check, fill};
use adjudge_tests::phrases::below;
use adjudge_tests::{read, source};
use quickcheck::Gen;

const CYRILLIC_A: char = '\u{430}';

/// The words before the first and the second of two things that a message sets against each other.
const CONTRASTS: [(&str, &str); 7] = [
    ("expected ", ", found "),
    (" should hold ", ", not "),
    (" should be ", ", not "),
    (" holds ", " here, but the trace recorded "),
    (" ends in ", ", but the force recorded "),
    (" forces ", ", but the patch is for "),
    (" has ", " in place of "),
];

/// How many contrasts `report` has. Panics if one looks like no contrast at all.
fn contrasts(report: &Diagnostic, file: &str) -> usize {
    let seen = |text: &str| text.replace(CYRILLIC_A, "a");
    let pairs = texts_of(report).into_iter().flat_map(|text| {
        let pair = move |&(first, second): &(&str, &str)| text.split_once(first)?.1.split_once(second);
        CONTRASTS.iter().filter_map(pair)
    });
    pairs.inspect(|(one, other)| assert_ne!(seen(one), seen(other), "{report:#?}\n{file}")).count()
}

/// Valid files of one derivation, with no blank.
fn valid_files(calculus: CalculusName) -> Vec<String> {
    if calculus != CalculusName::Il {
        return Instances::of(calculus).drafts.iter().map(ToString::to_string).collect();
    }
    let file = |line: &str| {
        let [rule, before, after] = line.split(" | ").collect::<Vec<_>>()[..] else { return None };
        let text = format!("calculus il derive d: {before} --> {after} by {rule}");
        Some(fill(&source(&text)).unwrap().text)
    };
    read("tests/cli/messages/il-steps.txt").lines().filter_map(file).collect()
}

/// `file` with one of its locations or numbers spelt anew everywhere, and the same with a double in one place.
fn with_double(file: &str, random: &mut Gen) -> Option<[String; 2]> {
    let is_location = |token: &std::ops::Range<usize>| file[token.clone()].starts_with('@');
    let long = |filler: &str, middle: char| format!("{}{middle}{}", filler.repeat(35), filler.repeat(35));
    let (candidates, [plain, double]) = match below(random, 3) {
        0 => (numbers(file), ['0', '7'].map(|middle| long("1", middle))),
        kind => {
            let is_long = kind == 1;
            let spelt =
                |middle| if is_long { format!("@{}", long("z", middle)) } else { format!("@z{middle}") };
            let middles = ['a', if is_long && below(random, 2) == 0 { 'b' } else { CYRILLIC_A }];
            (tokens(file).into_iter().filter(is_location).collect(), middles.map(spelt))
        }
    };
    let chosen = random.choose(&candidates)?;
    Some([&plain, &double].map(|odd| {
        let mut text = file.to_owned();
        for token in candidates.iter().rev().filter(|token| file[(*token).clone()] == file[chosen.clone()]) {
            text.replace_range(token.clone(), if token == chosen { odd } else { &plain });
        }
        text
    }))
}

#[test]
fn doubles_of_names_and_numbers_are_told_apart() {
    let mut random = Gen::from_size_and_seed(10, 1);
    for calculus in calculi().chain([CalculusName::Il]) {
        let (mut checked, mut graded) = (0, 0);
        for file in valid_files(calculus).iter().cycle().take(1_000) {
            let Some([plain, spoilt]) = with_double(file, &mut random) else { continue };
            // A long number is no step count, and no type.
            let Ok(outcomes) = check(&source(&spoilt)) else { continue };
            for report in &outcomes[0].diagnostics {
                checked += contrasts(report, &spoilt);
                let said = texts_of(report).concat();
                let shows_both = said.contains("@za") && said.contains(CYRILLIC_A);
                let misses_one = said.contains("not in the") || said.contains("is missing");
                let hides = shows_both || misses_one && said.contains(CYRILLIC_A);
                assert!(!hides || said.contains("U+0430"), "{report:#?}\n{spoilt}");
            }
            let goal = plain.split(" by ").next().unwrap().replacen("derive", "exercise", 1);
            let Ok(sheet) = Sheet::read(&source(&goal)) else { continue };
            for report in &sheet.grade(&source(&spoilt), Blanks::Allowed).grades[0].diagnostics {
                graded += contrasts(report, &spoilt) * usize::from(report.title.contains("the sheet's goal"));
            }
        }
        assert!(checked >= 100 && graded >= 50, "{calculus}: {checked} and {graded}");
    }
}

#[test]
fn captured_variables_are_told_apart() {
    let outer = &["expected the outer `x`, found the inner `x`", "captures"][..];
    assert_each_says(&[
        ("sail", "derive d: {}, fn x => fn y => x ==> fn x => fn x => x, _, _ by value", outer),
        (
            "aml",
            "derive d: {}, fun_s f(x) is let y = 1 in x ==> fun_s f(x) is let x = 1 in x, _, _ by value",
            outer,
        ),
        ("adapton", "derive d: {} |- fn x => fn y => ret x ==> _; fn x => fn x => ret x by term", outer),
        ("ifl", "derive d: {}, s_fun f(y) is f ==> s_fun x(x) is x, _, _ by value", outer),
        ("adapton", "derive d: [x : mu t. mu u. t + u] |- x : mu t. mu t. t + t by var", &["the outer `t`"]),
    ]);
    let reports = super::reports_on(
        "aml",
        "derive d: {}, write(fun_s f(y) is x) ==>wf _, _ by write { {}, fun_s f(x) is x ==>wf _, _ by ? }",
    );
    assert!(reports[0].title.ends_with("expected the free `x`, found the bound `x`"), "{reports:#?}");
}

#[test]
fn a_character_that_only_looks_like_another_is_named() {
    let named = &["(U+0061)", "(U+0430)"][..];
    assert_each_says(&[
        ("sail", "derive d: {}, @a ==> @а, _, _ by value", &["expected @a, found @<U+0430>", "`a` (U+0061)"]),
        ("sail", "derive d: {}, @l ==> @1, _, _ by value", &["`l` (U+006C) and `1` (U+0031)"]),
        ("sail", "derive d: {@а -> 1}, read @a as x in () ==> _, _, _ by read", named),
        ("sail", "derive d: {}, mod 1 ==> @a, {@а -> 1}, _ by mod", named),
        ("sail", "derive d: {@p -> @a}, read(@p -> x = @а. (), eps) ~> _, _ by read/no-ch", named),
        ("aml", "derive d: {@a -> 1}, @а ==>wf _, _ by loc", named),
        ("adapton", "derive d: [а : int] |- a : _ by var", named),
        ("adapton", "derive d: [@а : F_inner int] |- @a : _ by mod", named),
        (
            "ifl",
            "derive d: ({@a -> 1}, 0, {@а}), @m <- read(@a -> x. write(x), write) ~> _, _ by read/ch",
            named,
        ),
        ("il", "derive d: {}, [], {а -> 1}, pop(a) --> _ by R.10", named),
        ("il", "derive d: {@а -> [1]}, [], {p -> @a}, let x = read(p[0]) in pop(x) --> _ by R.6", named),
        ("il", "derive d: {}, [], {}, memo pop(a) --> _, _, _, pop(а) by R.7", named),
    ]);
}

#[test]
fn what_is_left_out_is_never_what_differs() {
    let number = |middle: &str| format!("1{}{middle}{}", "0".repeat(29), "0".repeat(29));
    let value = |middle| format!("derive d: {{}}, {} ==> {}, _, _ by value", number("0"), number(middle));
    let names: Vec<_> = (0..30).map(|number| format!("x{number}")).collect();
    let (all, context) = (names.join(", "), names.join(" : int, "));
    let call = format!("derive d: {{}}, [], {{}}, memo f({all}, y) --> _, _, _, f({all}, z) by R.7");
    let typing = format!(
        "derive d: [{context} : int, y : int] |- fold 1 : mu t. int by fold {{ [{context} : int, z : int] |- _ : _ by int }}"
    );
    assert_each_says(&[
        ("sail", &value("7"), &["0000007000000", "they first differ at digit 31"]),
        ("sail", &value("00"), &["(60 digits)", "(61 digits)"]),
        ("il", &call, &["x29, y)`", "x29, z)`"]),
        ("adapton", &typing, &["y : int]`", "z : int]`"]),
    ]);
}
