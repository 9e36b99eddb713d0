//! The items of a file, and the header before them.

use super::lexer::{Token, token_at, tokens_from};
use super::parser::ITEMS;
use super::{CalculusName, Notation, Parsed, Parser, Span};
use crate::report::{Diagnostic, clip, list, nearest};
use crate::term::Name;
use crate::term::{Content, Location, Map};
use rustc_hash::FxHashMap;

/// Reads `calculus NAME`, giving the calculus and the span of the two words.
pub(crate) fn header(text: &str) -> Parsed<(CalculusName, Span)> {
    let headers = || list(CalculusName::ALL.iter().map(|name| format!("`calculus {name}`")), "or");
    let (token, keyword) = token_at(text, 0);
    if token == Token::End {
        let title = if text.trim().is_empty() { "this file is empty" } else { "this file has only comments" };
        return Err(Diagnostic::error(title).help(format!("start it with {}", headers())));
    }
    if &text[keyword.range()] == "\x1B" {
        return Err(Diagnostic::error("expected `calculus`, found a terminal's colour code").at(keyword, ""));
    }
    if !text[keyword.range()].eq_ignore_ascii_case("calculus") {
        let error = Diagnostic::error("the `calculus` header is missing").at(keyword, "expected `calculus`");
        return Err(error.help(format!("start the file with {}", headers())));
    }
    let (mut token, mut name) = token_at(text, keyword.end);
    if token == Token::Colon {
        (token, name) = token_at(text, name.end);
    }
    let word = &text[name.range()];
    word.parse().map(|calculus| (calculus, Span { end: name.end, ..keyword })).map_err(|_| {
        let error = match token {
            Token::Word if ITEMS.iter().all(|(item, _)| *item != word) => {
                Diagnostic::error(format!("there is no calculus called `{}`", clip(word))).at(name, "")
            }
            _ => Diagnostic::error("the header does not name a calculus").at(keyword, ""),
        };
        match nearest(word, CalculusName::ALL.iter().map(|name| name.as_str())) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error.help(format!("write {}", headers())),
        }
    })
}

/// The start of an item that the caller must read on from.
pub(crate) struct Item {
    pub(super) keyword: &'static str,
    pub(crate) name: Name,
    /// The keyword and the name.
    pub(crate) head: Span,
}

/// The store that each round of a `run` item starts in.
pub(crate) fn rounds<V: Content>(
    first: &Map<Location, V>,
    changes: &[Map<Location, V>],
) -> impl Iterator<Item = Map<Location, V>> {
    let changed = changes.iter().scan(first.clone(), |store, change| {
        *store = change.union(store);
        Some(store.clone())
    });
    [first.clone()].into_iter().chain(changed)
}

/// Each kind of item has its own names, so that `derive q1` can answer `exercise q1`.
pub(super) type ItemNames = FxHashMap<(&'static str, Name), Span>;

impl<P: Notation> Parser<'_, P> {
    /// Reads any definitions, and then the next other item up to its colon.
    pub(super) fn next_item(&mut self, names: &mut ItemNames) -> Parsed<Option<Item>> {
        loop {
            while self.eat(Token::Semicolon) {}
            if self.token() == Token::End {
                return Ok(None);
            }
            let (item, span) = self.item_head(names)?;
            if item.keyword != "def" {
                return Ok(Some(item));
            }
            self.define(item.head.start, item.name, span)?;
        }
    }

    /// Reads an item up to its colon or its `=`, and gives the span of its name too.
    pub(super) fn item_head(&mut self, names: &mut ItemNames) -> Parsed<(Item, Span)> {
        let keyword = ITEMS.iter().map(|(keyword, _)| *keyword).find(|&keyword| keyword == self.word());
        let Some(keyword) = keyword.filter(|_| self.at_item_boundary()) else {
            return Err(self.stray());
        };
        let start = self.advance().start;
        let span = self.span();
        if keyword == "def" && self.token() == Token::Number {
            return Err(self.unexpected("a name"));
        }
        let name = self.take_name(0)?;
        self.advance();
        if let Some(first) = names.insert((keyword, name), span) {
            return Err(Diagnostic::error(format!("duplicate name: `{keyword} {name}` appears twice"))
                .at(span, "named again here")
                .also(first, "first named here"));
        }
        Ok((Item { keyword, name, head: Span { start, ..span } }, span))
    }

    #[cold]
    pub(super) fn stray(&self) -> Box<Diagnostic> {
        let title = match self.token() {
            Token::CloseBrace => "this brace closes nothing",
            Token::CloseParen => "this parenthesis closes nothing",
            _ => {
                return self
                    .unexpected("an item (`def`, `derive`, `run` or `exercise`)")
                    .note("each derivation has its own `derive NAME:`, and premises go in braces");
            }
        };
        Diagnostic::error(title).at(self.span(), "")
    }
}

/// The name of a file's first `exercise` item.
#[cold]
pub(super) fn first_exercise(text: &str) -> Option<&str> {
    tokens_from(text, 0).filter(|(_, span)| &text[span.range()] == "exercise").find_map(|(_, keyword)| {
        let name = token_at(text, keyword.end).1;
        (token_at(text, name.end).0 == Token::Colon).then(|| &text[name.range()])
    })
}

/// The header that starts at `offset`, unless it is the file's own.
fn second_header(text: &str, offset: u32) -> Option<Span> {
    let keyword = token_at(text, offset).1;
    (keyword != token_at(text, 0).1 && header(&text[offset as usize..]).is_ok()).then_some(keyword)
}

/// A malformed item runs on from the one before it, so the error comes out somewhere in its first
/// line. This replaces such an error by one about the item.
#[cold]
pub(super) fn blame_item<P: Notation>(text: &str, error: Box<Diagnostic>) -> Box<Diagnostic> {
    let Some(span) = error.span else { return error };
    let line_of = |offset: u32| text[..offset as usize].rfind('\n').map_or(0, |newline| newline as u32 + 1);
    if let Some(header) = second_header(text, line_of(span.end)) {
        return Diagnostic::error("a file has only one `calculus` header").at(header, "");
    }
    let blame = |offset| malformed_item::<P>(text, line_of(offset), offset);
    blame(span.start).or_else(|| blame(span.end)).unwrap_or(error)
}

/// The error for the line that starts at `line`, if it is meant as an item and went wrong at `offset`.
fn malformed_item<P: Notation>(text: &str, line: u32, offset: u32) -> Option<Box<Diagnostic>> {
    let parser = Parser::<P>::new(text, line);
    let tokens: Vec<_> = tokens_from(text, line).take(3).collect();
    let [(Token::Word, first), _, (third, last)] = tokens[..] else { return None };
    if parser.at_item_boundary() {
        return None;
    }
    let word = parser.word();
    let keywords = ITEMS.iter().filter(|item| item.0 == word || item.1 == third).map(|item| item.0);
    Some(match nearest(word, keywords) {
        Some(keyword) if keyword == word => {
            let form =
                if keyword == "def" { "def NAME = phrase".to_owned() } else { format!("{keyword} NAME:") };
            let error = Diagnostic::error(format!("this item does not start with `{form}`"))
                .at(Span { end: last.end, ..first }, "");
            match parser.peek(1) {
                (Token::Word, name) if P::is_reserved(name) => error.note(format!("`{name}` is a keyword")),
                _ => error.note("a name is made of letters, digits, `_` and `'`"),
            }
        }
        Some(keyword) if !P::is_reserved(word) && offset <= last.start => {
            Diagnostic::error(format!("no item starts with `{}`", clip(word)))
                .at(first, "")
                .help(format!("did you mean `{keyword}`?"))
        }
        _ => return None,
    })
}
