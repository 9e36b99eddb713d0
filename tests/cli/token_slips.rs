//! One token of the course's solutions is deleted, doubled, or swapped with the next.

use adjudge_semantics::{CalculusName, Diagnostic, ItemKind, Outcome, Recovered, check};
use adjudge_tests::{files_in, read, source};
use quickcheck::Gen;
use std::ops::Range;

/// How many slips of each kind are tried in each calculus.
const SLIPS: usize = 60;

const ARROWS: [&str; 9] = ["==>", "-->", "~>", "->", "<-", "=>", "|-", "<=", "!="];

/// A token, with the keyword and the name of its item.
#[derive(Clone)]
struct Token {
    range: Range<usize>,
    item: (String, String),
}

struct Solutions {
    text: String,
    /// `@` counts as a token.
    tokens: Vec<Token>,
    outcomes: Vec<Outcome>,
}

impl Solutions {
    fn of(calculus: CalculusName) -> Vec<Solutions> {
        let texts = files_in("docs/course/solutions", "adj").into_iter().map(|path| source(&read(path)));
        let own = texts.filter(|it| CalculusName::of(it) == Ok(calculus));
        own.map(|it| Solutions {
            text: it.text().to_owned(),
            tokens: tokens(it.text()),
            outcomes: check(&it).unwrap(),
        })
        .collect()
    }
}

fn tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut item, mut start) = (Vec::new(), None, 0);
    for line in text.split_inclusive('\n') {
        let mut words = line.split([' ', ':']);
        if let Some(keyword @ ("def" | "derive" | "run" | "exercise")) = words.next() {
            item = Some((keyword.to_owned(), words.next().unwrap().to_owned()));
        }
        let code = line.split('#').next().unwrap();
        let mut rest = code.trim_start();
        while let Some((first, item)) = rest.chars().next().zip(item.clone()) {
            let word = rest.find(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).unwrap_or(rest.len());
            let arrow = ARROWS.iter().find(|arrow| rest.starts_with(**arrow));
            let length = arrow.map_or(word.max(first.len_utf8()), |arrow| arrow.len());
            let offset = start + code.len() - rest.len();
            tokens.push(Token { range: offset..offset + length, item });
            rest = rest[length..].trim_start();
        }
        start += line.len();
    }
    tokens
}

struct Slip {
    text: String,
    at: usize,
    token: String,
    checked: Recovered<Vec<Outcome>>,
}

/// Makes slips at the tokens that are `wanted`, and asserts that none costs an item that it does not concern.
fn slips(wanted: fn(&str) -> bool, edit: fn(&str, &str, &str) -> String) -> Vec<Slip> {
    let (mut random, mut slips) = (Gen::from_size_and_seed(100, 14), Vec::new());
    for &calculus in CalculusName::ALL {
        let files = Solutions::of(calculus);
        let places = files.iter().flat_map(|file| file.tokens.windows(2).map(move |pair| (file, pair)));
        let places: Vec<_> = places
            .filter(|(file, pair)| pair[0].item == pair[1].item && wanted(&file.text[pair[0].range.clone()]))
            .collect();
        for _ in 0..SLIPS {
            let &(file, pair) = random.choose(&places).unwrap();
            let (first, second) = (pair[0].range.clone(), pair[1].range.clone());
            let (token, gap) = (&file.text[first.clone()], &file.text[first.end..second.start]);
            let mut text = file.text.clone();
            text.replace_range(first.start..second.end, &edit(token, gap, &file.text[second]));
            let checked = source(&text).recovering(None, check);
            assert_nothing_hidden(file, &pair[0].item, &text, &checked);
            slips.push(Slip { text, at: first.start, token: token.to_owned(), checked });
        }
    }
    slips
}

fn assert_nothing_hidden(
    file: &Solutions,
    (keyword, name): &(String, String),
    text: &str,
    checked: &Recovered<Vec<Outcome>>,
) {
    // The abbreviations that rest on the slip.
    let mut spoilt = Vec::from_iter((keyword == "def").then_some(name.clone()));
    let mut concerned = Vec::from_iter((keyword == "derive").then_some(name.clone()));
    for Token { range, item } in &file.tokens {
        if spoilt.iter().any(|name| *name == file.text[range.clone()]) {
            if item.0 == "def" { &mut spoilt } else { &mut concerned }.push(item.1.clone());
        }
    }
    for clean in file.outcomes.iter().filter(|clean| !concerned.contains(&clean.name)) {
        let found = checked.value.iter().flatten().find(|outcome| outcome.name == clean.name);
        let verdict = found.map(|outcome| (outcome.verdict, outcome.steps));
        assert_eq!(verdict, Some((clean.verdict, clean.steps)), "`{}` in\n{text}", clean.name);
    }
}

/// Asserts that at least `percent` of the slips that are syntax errors get a report that `names` them, with a
/// label within `reach` bytes.
#[track_caller]
fn assert_named(slips: &[Slip], percent: usize, reach: usize, names: impl Fn(&Slip, &str) -> bool) {
    let is_named = |slip: &Slip, error: &Diagnostic| {
        let is_near = |span: Range<usize>| span.start <= slip.at + reach && slip.at <= span.end + reach;
        [&error.title].into_iter().chain(&error.help).any(|line| names(slip, line))
            && error.labels.iter().any(|label| label.span.range().len() <= 40 && is_near(label.span.range()))
    };
    let unread: Vec<_> =
        slips.iter().filter_map(|slip| Some((slip, &slip.checked.errors.first()?.error))).collect();
    let unnamed = unread.iter().filter(|(slip, error)| !is_named(slip, error)).map(|(slip, error)| {
        let around = slip.text.floor_char_boundary(slip.at.saturating_sub(25))
            ..slip.text.floor_char_boundary(slip.at + 25);
        format!("`{}` in {:?}: {error}\n", slip.token, &slip.text[around])
    });
    let unnamed: Vec<_> = unnamed.collect();
    let report = format!(
        "{} of {} are named, and these are not:\n{}",
        unread.len() - unnamed.len(),
        unread.len(),
        unnamed.concat()
    );
    println!("{report}");
    assert!(2 * unread.len() > slips.len(), "only {} are syntax errors", unread.len());
    assert!(100 * unnamed.len() <= (100 - percent) * unread.len(), "{report}");
}

fn deleted(_: &str, gap: &str, next: &str) -> String {
    format!("{gap}{next}")
}

fn names_the_token(slip: &Slip, line: &str) -> bool {
    line.contains(&format!("`{}`", slip.token))
}

#[test]
fn a_deleted_comma_is_named_and_placed() {
    assert_named(&slips(|token| token == ",", deleted), 90, 1, names_the_token);
}

#[test]
fn a_deleted_at_sign_is_named_and_placed() {
    assert_named(&slips(|token| token == "@", deleted), 90, 1, names_the_token);
}

#[test]
fn any_other_deleted_sign_is_named() {
    let is_sign = |token: &str| !token.starts_with(char::is_alphanumeric) && token != "," && token != "@";
    // A bracket may be right in more than one place, and removing its partner may be right too.
    assert_named(&slips(is_sign, |_, gap, next| format!(" {gap}{next}")), 90, 30, names_the_token);
}

#[test]
fn a_deleted_word_hides_nothing() {
    let slips = slips(|token| token.starts_with(char::is_alphanumeric), deleted);
    let is_in_derivation = |slip: &&Slip| matches!(slip.checked.errors.first(), Some(unread) if matches!(unread.item, Some((ItemKind::Derive, _))));
    assert!(slips.iter().filter(is_in_derivation).count() > SLIPS);
}

#[test]
fn a_doubled_token_is_named() {
    let slips = slips(|_| true, |token, gap, next| format!("{token} {token}{gap}{next}"));
    assert_named(&slips, 90, 4, names_the_token);
}

#[test]
fn swapped_tokens_are_shown() {
    let slips = slips(|token| token != "@", |token, gap, next| format!(" {next} {gap}{token} "));
    assert_named(&slips, 90, 10, |_, _| true);
}
