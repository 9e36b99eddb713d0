//! The edits that might mend an error, the likeliest first.

use super::edit::{Edit, enclosing, signs_and_words};
use crate::notation::Span;
use crate::notation::lexer::{Token, line_starts, token_at};
use crate::notation::prose::{is_wordy, line_from, starts_sentence};
use crate::report::{Cause, Diagnostic};
use std::cmp::Reverse;

/// The signs and words that are tried just at the error. A comma, an `@` and a bracket are tried further off.
const SIGNS: &[&str] = &[
    "_", "^", "!", "?", "->", "<-", "=>", "==>", "~>", "-->", "|-", "=", ".", ":", ";", "|", "/", "by", "in",
    "as", "of", "is", "do", "then", "else", "end", "let", "fn", "case", "read", "write", "change",
];

/// The signs that are mistaken for one another.
const ALIKE: &[&[&str]] =
    &[&["==>", "~>", "-->", "=>", "->", "<-", "="], &[",", ";", ".", ":"], &[")", "]", "}"]];

const BRACKETS: [(Token, Token, &str, &str); 3] = [
    (Token::OpenParen, Token::CloseParen, "(", ")"),
    (Token::OpenBracket, Token::CloseBracket, "[", "]"),
    (Token::OpenBrace, Token::CloseBrace, "{", "}"),
];

/// How many tokens before the error a slip is looked for, and how many around it count as just there.
pub(super) const REACH: usize = 40;
const NEAR: usize = 2;

/// The tokens of an item's head, which is right, or this would be no item.
const HEAD: usize = 3;

pub(super) fn edits(text: &str, error: &Diagnostic, is_keyword: fn(&str) -> bool) -> Vec<Edit> {
    let scene = Scene::new(text, error, is_keyword);
    let (sentences, other_words): (Vec<_>, Vec<_>) =
        scene.wordy_lines().partition(|line| starts_sentence(text, line.start));
    let mut edits: Vec<_> = sentences.into_iter().map(Edit::Comment).collect();
    match scene.unmatched()[..] {
        [] => edits.extend(scene.missing_signs()),
        [unmatched] => edits.extend(scene.brackets(unmatched)),
        // One closing bracket may stand for another.
        [_, _] => {}
        // No one edit mends an item that is cut short.
        _ => return edits,
    }
    edits.extend(scene.replacements());
    edits.extend(other_words.into_iter().map(Edit::Comment));
    edits.extend(scene.swaps());
    edits.extend(scene.removals());
    edits
}

/// A bracket that has no partner.
#[derive(Clone, Copy)]
struct Unmatched {
    token: Token,
    partner: &'static str,
}

/// An item's tokens, and where its error is among them. A place is the number of a token.
struct Scene<'t> {
    text: &'t str,
    error: &'t Diagnostic,
    is_keyword: fn(&str) -> bool,
    /// The last is the end.
    tokens: Vec<(Token, Span)>,
    /// The place where the error starts, and the one after it.
    first: usize,
    last: usize,
}

impl<'t> Scene<'t> {
    fn new(text: &'t str, error: &'t Diagnostic, is_keyword: fn(&str) -> bool) -> Self {
        let end = Span { start: text.len() as u32, end: text.len() as u32 };
        let tokens = [signs_and_words(text, 0), vec![(Token::End, end)]].concat();
        let place =
            |offset: u32| tokens.partition_point(|(_, span)| span.start < offset).min(tokens.len() - 1);
        // An unclosed bracket most likely closes where the parser stopped, and not just after it opens.
        let stop = error.labels.iter().map(|label| label.span).max_by_key(|span| span.start);
        let span = stop.filter(|_| error.cause == Cause::Unclosed).or(error.span).unwrap_or(end);
        Scene { text, error, is_keyword, first: place(span.start), last: place(span.end), tokens }
    }

    fn token(&self, place: usize) -> Token {
        self.tokens[place].0
    }

    fn span(&self, place: usize) -> Span {
        self.tokens[place].1
    }

    fn slice(&self, place: usize) -> &'t str {
        &self.text[self.span(place).range()]
    }

    fn insert(&self, sign: &'static str, place: usize) -> Edit {
        Edit::Insert { sign, after: self.span(place - 1).end, next: self.span(place) }
    }

    /// Those of `places` that are in the item's body, the nearest to the error first.
    fn outwards(&self, places: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut places: Vec<_> = places.filter(|place| (HEAD..self.tokens.len()).contains(place)).collect();
        let distance = |place: usize| self.first.saturating_sub(place).max(place.saturating_sub(self.last));
        places.sort_by_key(|&place| (distance(place), Reverse(place)));
        places.dedup();
        places
    }

    fn around(&self) -> Vec<usize> {
        self.outwards(self.first.saturating_sub(REACH)..=self.last.min(self.first + 3 * REACH) + NEAR)
    }

    fn near(&self) -> Vec<usize> {
        self.outwards([self.first, self.last].into_iter().flat_map(|at| at.saturating_sub(NEAR)..=at + NEAR))
    }

    fn wordy_lines(&self) -> impl Iterator<Item = Span> {
        let text = self.text;
        let starts = line_starts(text, 0).skip(1).map(|(_, first)| first);
        let starts = starts
            .filter(move |first| !(self.is_keyword)(&text[first.range()]) && is_wordy(text, first.start));
        let line = move |first: Span| {
            line_from(text, first.start).fold(first, |line, (_, last)| Span { end: last.end, ..line })
        };
        starts.take(REACH).map(line)
    }

    fn unmatched(&self) -> Vec<Unmatched> {
        let count = |wanted| self.tokens.iter().filter(|(token, _)| *token == wanted).count();
        let surplus = |&(open, close, opening, closing): &(Token, Token, &'static str, &'static str)| {
            let (opened, closed) = (count(open), count(close));
            let (token, partner) = if opened > closed { (open, closing) } else { (close, opening) };
            std::iter::repeat_n(Unmatched { token, partner }, opened.abs_diff(closed))
        };
        BRACKETS.iter().flat_map(surplus).collect()
    }

    fn doubles(&self, places: impl Iterator<Item = usize>) -> impl Iterator<Item = Edit> {
        let doubles = places.filter(|&place| self.slice(place) == self.slice(place - 1));
        doubles.map(|place| Edit::RemoveDouble(self.span(place - 1), self.span(place)))
    }

    /// For an item whose brackets match.
    fn missing_signs(&self) -> Vec<Edit> {
        let around = self.around();
        let after =
            |token: Token| around.iter().copied().filter(move |&place| self.token(place - 1) == token);
        // Several spellings are accepted for some signs, and the parser asks for the usual one.
        let asked =
            self.error.title.split(", found").next().unwrap_or_default().split('`').skip(1).step_by(2);
        let asked = asked.filter_map(|asked| SIGNS.iter().chain([&","]).find(|&&sign| sign == asked));
        let mut edits: Vec<_> = asked.map(|sign| self.insert(sign, self.first.max(HEAD))).collect();
        edits.extend(around.iter().map(|&place| self.insert(",", place)));
        edits.extend(
            after(Token::Location)
                .map(|place| self.insert(arrow_after(self.text, self.span(place - 1)), place)),
        );
        let is_bracket = |place: usize| BRACKETS.iter().any(|it| [it.0, it.1].contains(&self.token(place)));
        edits.extend(self.doubles(around.iter().copied().filter(|&place| !is_bracket(place))));
        let is_name = |&place: &usize| {
            matches!(self.token(place), Token::Word | Token::Number) && !(self.is_keyword)(self.slice(place))
        };
        edits.extend(
            around.iter().copied().filter(is_name).map(|place| Edit::MarkAsLocation(self.span(place))),
        );
        let near = self.near();
        edits.extend(SIGNS.iter().flat_map(|sign| near.iter().map(|&place| self.insert(sign, place))));
        edits.extend(after(Token::Comma).map(|place| self.insert("@l <-", place)));
        edits
    }

    /// A bracket goes missing far from where that shows.
    fn brackets(&self, unmatched: Unmatched) -> Vec<Edit> {
        let places = self.outwards(0..self.tokens.len());
        let own = places.iter().copied().filter(|&place| self.token(place) == unmatched.token);
        let mut edits: Vec<_> = self.doubles(own).collect();
        edits.extend((self.error.cause == Cause::Unopened).then(|| Edit::Remove(self.span(self.first))));
        edits.extend(places.iter().map(|&place| self.insert(unmatched.partner, place)));
        edits
    }

    fn replacements(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for place in self.near() {
            let alike = ALIKE.iter().filter(|signs| signs.contains(&self.slice(place))).copied().flatten();
            let others = alike.filter(|&&sign| sign != self.slice(place));
            edits.extend(others.map(|sign| Edit::Replace(self.span(place), sign)));
        }
        let locations = self.around().into_iter().filter(|&place| self.slice(place).starts_with('@'));
        let signs = locations.map(|place| self.span(place)).map(|span| Span { end: span.start + 1, ..span });
        edits.extend(signs.map(Edit::Remove));
        edits
    }

    fn swaps(&self) -> impl Iterator<Item = Edit> {
        // `( write` for `write(` would be right only by accident.
        let is_call = |place: usize| {
            (self.token(place - 1), self.token(place)) == (Token::Word, Token::OpenParen)
                && self.span(place - 1).end == self.span(place).start
        };
        let is_pair =
            move |&place: &usize| place > HEAD && self.token(place) != Token::End && !is_call(place);
        self.around()
            .into_iter()
            .filter(is_pair)
            .map(|place| Edit::Swap(self.span(place - 1), self.span(place)))
    }

    fn removals(&self) -> impl Iterator<Item = Edit> {
        let is_sign = |&place: &usize| {
            !matches!(self.token(place), Token::Word | Token::Number | Token::Location | Token::End)
        };
        self.near().into_iter().filter(is_sign).map(|place| Edit::Remove(self.span(place)))
    }
}

/// The arrow that is usual after `location`: `->` in a map or a recorded read, and `<-` elsewhere.
fn arrow_after(text: &str, location: Span) -> &'static str {
    let before = text[..location.start as usize].trim_end();
    let is_map = |(_, open): (Token, Span)| {
        token_at(text, open.end).0 == Token::Location && &text[open.range()] != "("
    };
    if before.ends_with("read(") || enclosing(text, location.start).is_some_and(is_map) { "->" } else { "<-" }
}
