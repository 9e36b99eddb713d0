//! The signs by which prose is told from notation. They are asked only about text that cannot be read.

use super::items::{ItemKind, item_at};
use super::lexer::{Token, indentation, token_at, tokens_from};
use super::{Notation, Span};
use rustc_hash::FxHashMap;

/// How far back along a line anything is looked for. A longer line is no prose.
const LONGEST_LINE: usize = 1_000;

/// The tokens from `offset` to the end of its line.
pub(super) fn line_from(text: &str, offset: u32) -> impl Iterator<Item = (Token, Span)> {
    let mut end = token_at(text, offset).1.start;
    tokens_from(text, offset).take_while(move |(_, span)| {
        !text[std::mem::replace(&mut end, span.end) as usize..span.start as usize].contains('\n')
    })
}

/// Whether the line goes on from `offset` with a capitalised word, and then with a word, a number or nothing.
/// Three plain words in a row may be a function and its arguments.
pub(super) fn starts_sentence(text: &str, offset: u32) -> bool {
    let mut line = line_from(text, offset);
    let is_capitalised = |span: Span| text[span.range()].starts_with(char::is_uppercase);
    line.next().is_some_and(|(token, span)| token == Token::Word && is_capitalised(span))
        && line.next().is_none_or(|(token, span)| {
            matches!(token, Token::Word | Token::Number) && &text[span.range()] != "by"
        })
}

/// Whether the line of `offset` starts as far out as that of the item at `head`. One space is a slip, not a level.
pub(super) fn is_outdented(text: &str, offset: u32, head: u32) -> bool {
    indentation(text, offset) <= indentation(text, head) + 1
}

/// Whether the rest of the line is two or more words and their punctuation, with no `by`.
pub(super) fn is_wordy(text: &str, offset: u32) -> bool {
    use Token::*;
    let is_plain = |&(token, span): &(Token, Span)| {
        matches!(token, Word | Number | Dot | Comma | Colon | Minus | Hole | Stray)
            && &text[span.range()] != "by"
    };
    let line: Vec<_> = line_from(text, offset).take(LONGEST_LINE).collect();
    line.iter().all(is_plain) && line.windows(2).any(|pair| (pair[0].0, pair[1].0) == (Word, Word))
}

/// Where the line of `offset` starts, unless that is very far back.
fn line_of(text: &str, offset: u32) -> Option<u32> {
    let length =
        text.as_bytes()[..offset as usize].iter().rev().take(LONGEST_LINE).position(|&byte| byte == b'\n')?;
    Some(offset - length as u32)
}

/// Whether `offset` is on a later line than `head`, which does not look as if it went on with that item.
pub(super) fn is_set_apart(text: &str, offset: u32, head: Span) -> bool {
    line_of(text, offset).is_some_and(|line| {
        line > head.start && (is_outdented(text, offset, head.start) || starts_sentence(text, line))
    })
}

/// Whether the head at `offset` is only mentioned in a sentence, as in "now we derive b: it is easy".
pub(super) fn is_mention<P: Notation>(text: &str, offset: u32) -> bool {
    let Some(line) = line_of(text, offset) else { return false };
    let is_notation = |&(token, span): &(Token, Span)| {
        is_arrow(token) || token == Token::CloseBrace || span.start < offset && &text[span.range()] == "by"
    };
    let after: Vec<_> = line_from(text, offset).skip(3).take(2).map(|(token, _)| token).collect();
    token_at(text, line).1.start < offset
        && item_at::<P>(text, line).is_none()
        && matches!(item_at::<P>(text, offset), Some(ItemKind::Derive | ItemKind::Exercise))
        && matches!(
            after[..],
            [Token::Word] | [Token::Word, Token::Word | Token::Number | Token::Dot | Token::Stray]
        )
        && !line_from(text, line).take(LONGEST_LINE).any(|token| is_notation(&token))
}

/// Whether `token` can be the arrow or the turnstile of a judgment.
pub(super) fn is_arrow(token: Token) -> bool {
    matches!(token, Token::Evaluates | Token::Propagates | Token::Steps | Token::Bar)
}

/// What a file does with each of its words.
pub(super) struct Words<'s> {
    text: &'s str,
    uses: FxHashMap<&'s str, Uses>,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    count: usize,
    may_bind: bool,
}

impl<'s> Words<'s> {
    pub(super) fn of<P: Notation>(text: &'s str) -> Self {
        let mut uses = FxHashMap::<_, Uses>::default();
        let mut pending = Vec::new();
        for (token, span) in tokens_from(text, 0) {
            use Token::*;
            let word = &text[span.range()];
            // Whatever the layout, one of these follows every binder, every entry of a context and every `[v/x`.
            if matches!(token, Gives | Equal | Dot | Colon | Gets | MapsTo | CloseBracket)
                || matches!(word, "in" | "is")
            {
                pending.drain(..).for_each(|word| uses.entry(word).or_default().may_bind = true);
            } else if is_arrow(token) || token == Word && item_at::<P>(text, span.start).is_some() {
                pending.clear();
            } else if token == Word {
                uses.entry(word).or_default().count += 1;
                pending.push(word);
            }
        }
        Words { text, uses }
    }

    /// Whether some binder, context or substitution of the file may have the word at `span`.
    pub(super) fn may_be_bound(&self, span: Span) -> bool {
        self.uses.get(&self.text[span.range()]).is_none_or(|uses| uses.may_bind)
    }

    pub(super) fn is_repeated(&self, span: Span) -> bool {
        self.uses.get(&self.text[span.range()]).is_some_and(|uses| uses.count > 1)
    }
}
