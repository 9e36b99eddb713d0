//! Where an item ends, when what follows it is no item: prose, or an item with a botched head.
//!
//! Layout never matters in a file that can be read. In one that cannot, it is the best evidence there is.

use super::header::header_at;
use super::items::{botched_item, item_at};
use super::lexer::{Token, line_starts, token_at, tokens_from};
use super::prose::{is_arrow, is_mention, is_outdented, is_wordy, line_from, starts_sentence};
use super::{ItemKind, Notation, Span};

/// The most lines that are looked at as the start of prose.
const MOST_LINES: usize = 100;

/// The text from the start of an item to the start of the next.
pub(super) struct Extent<'s> {
    /// The file, up to the next item.
    text: &'s str,
    start: u32,
}

impl<'s> Extent<'s> {
    /// The extent of what starts at `start`. A line that is only meant as an item ends it too.
    pub(super) fn of<P: Notation>(text: &'s str, start: u32) -> Self {
        let mut previous = token_at(text, start).1;
        let next = tokens_from(text, previous.end).find(|&(token, span)| {
            let starts_line = text[previous.end as usize..span.start as usize].contains('\n');
            previous = span;
            token == Token::Word
                && (item_at::<P>(text, span.start).is_some() && !is_mention::<P>(text, span.start)
                    || starts_line
                        && is_outdented(text, span.start, start)
                        && botched_item::<P>(text, span.start).is_some())
        });
        Extent { text: &text[..next.map_or(text.len(), |(_, span)| span.start as usize)], start }
    }

    pub(super) fn end(&self) -> u32 {
        self.text.len() as u32
    }

    /// The places from which the rest may be no part of this item, the likeliest first and its end last. `stop` is where
    /// reading it failed.
    pub(super) fn cuts(&self, kind: ItemKind, stop: u32) -> Vec<u32> {
        let (mut sure, mut possible) = (Vec::new(), Vec::new());
        for (token, span) in self.lines_after_the_last_step(kind) {
            let is_outdented = is_outdented(self.text, span.start, self.start);
            if self.is_sentence(span.start) {
                sure.push(span.start);
            } else if continues_an_item(token)
                || matches!(token, Token::Blank | Token::Hole) && self.has_step(span.start)
            {
                continue;
            } else if is_outdented || kind == ItemKind::Derive && !self.has_step(span.start) {
                possible.push(span.start);
            }
        }
        let is_remark =
            kind == ItemKind::Derive && self.start < stop && stop < self.end() && self.is_remark(stop);
        possible.extend(is_remark.then_some(stop));
        sure.into_iter().take(2).chain(possible.into_iter().take(3)).chain([self.end()]).collect()
    }

    /// Where sentences begin that fill the rest of the extent.
    pub(super) fn prose(&self, kind: ItemKind) -> Option<u32> {
        let mut lines = self.lines_after_the_last_step(kind).into_iter().map(|(_, span)| span.start);
        lines.find(|&start| self.is_sentence(start) && !self.has_step(start))
    }

    /// The first tokens of the later lines, after which no line is sure to go on with the item.
    fn lines_after_the_last_step(&self, kind: ItemKind) -> Vec<(Token, Span)> {
        let mut lines: Vec<_> = line_starts(self.text, self.start).skip(1).collect();
        let goes_on = |&(token, span): &(Token, Span)| match token {
            Token::CloseBrace => kind == ItemKind::Derive,
            Token::Steps => kind == ItemKind::Derive && !is_wordy(self.text, span.end),
            _ => {
                let word = &self.text[span.range()];
                kind == ItemKind::Run
                    && word == "change"
                    && token_at(self.text, span.end).0 == Token::OpenBrace
            }
        };
        lines.drain(..lines.iter().rposition(goes_on).map_or(0, |last| last + 1));
        lines.truncate(MOST_LINES);
        lines
    }

    /// Whether a sentence, or a second header, starts at `offset`.
    fn is_sentence(&self, offset: u32) -> bool {
        starts_sentence(self.text, offset) || header_at(self.text, offset).is_ok()
    }

    /// Whether words that are no step follow `offset` on its line, as in `by value (this one is easy)`.
    fn is_remark(&self, offset: u32) -> bool {
        let words = line_from(self.text, offset).take(4).filter(|&(token, _)| token == Token::Word);
        let words: Vec<_> = words.map(|(_, span)| &self.text[span.range()]).collect();
        let is_marked = token_at(self.text, offset).0 != Token::Word
            || self.text[..offset as usize].trim_end().ends_with(['-', '*', '/']);
        words.len() + usize::from(is_marked) >= 2 && words[0] != "by" && !self.has_step(offset)
    }

    /// Whether the text from `offset` on has `by` after an arrow, a blank or a store, or closes a brace that it does not open.
    fn has_step(&self, offset: u32) -> bool {
        let (mut has_notation, mut depth) = (false, 0u32);
        tokens_from(self.text, offset).any(|(token, span)| {
            match token {
                Token::OpenBrace => depth += 1,
                Token::CloseBrace if depth == 0 => return true,
                Token::CloseBrace => depth -= 1,
                _ => {}
            }
            has_notation |= is_arrow(token) || matches!(token, Token::Blank | Token::OpenBrace);
            has_notation && &self.text[span.range()] == "by"
        })
    }
}

fn continues_an_item(token: Token) -> bool {
    use Token::*;
    matches!(token, Evaluates | Propagates | MapsTo | Gets | Gives | CloseParen | CloseBracket | Comma)
}
