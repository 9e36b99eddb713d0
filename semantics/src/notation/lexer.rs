//! Tokens, read one at a time from any offset.

use super::Span;
use logos::Logos;
use unicode_normalization::char::is_combining_mark;

/// The arrows include what a PDF's glyphs become when they are pasted, such as `=⇒` and `7→`, and
/// the Wingdings that a word processor puts in place of typed ones.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    #[token("==>")]
    #[token("⇓")]
    #[token("=⇒")]
    #[token("⟹")]
    #[token("\u{F0E8}")]
    Evaluates,
    #[token("~>")]
    #[token("↷")]
    #[token("⇝")]
    #[token("↝")]
    #[token("⤳")]
    Propagates,
    #[token("-->")]
    #[token("⟶")]
    #[token("↺")]
    #[regex("-[→↦⟶\u{F0E0}]")]
    Steps,
    #[token("->")]
    #[token("→")]
    #[token("↦")]
    #[token("⟼")]
    #[token("7→")]
    #[token("|->")]
    #[token("\u{F0E0}")]
    MapsTo,
    #[token("<-")]
    #[token("←")]
    #[token("⟵")]
    #[token("\u{F0DF}")]
    Gets,
    #[token("=>")]
    #[token("⇒")]
    Gives,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("⟨")]
    #[token("\u{3008}")]
    OpenAngle,
    #[token("⟩")]
    #[token("\u{3009}")]
    CloseAngle,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("?")]
    Hole,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    #[token("×")]
    Times,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("=")]
    #[token("==")]
    Equal,
    #[token("!=")]
    #[token("≠")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    #[token("≤")]
    #[token("⩽")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    #[token("≥")]
    #[token("⩾")]
    GreaterOrEqual,
    #[token("∅")]
    #[token("⌀")]
    EmptySet,
    #[regex("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    Superscript,
    Lambda,
    Blank,
    Word,
    Number,
    Location,
    /// A character that the notation has no use for.
    Stray,
    End,
}

impl Token {
    /// Whether it can be the `->` of a map's entry. A word processor may have made that a long arrow.
    pub(crate) fn is_entry_arrow(self) -> bool {
        matches!(self, Token::MapsTo | Token::Gets | Token::Steps)
    }
}

pub(super) const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[inline]
pub(super) fn is_name_character(c: char) -> bool {
    fn beyond_ascii(c: char) -> bool {
        (c.is_alphanumeric() || is_combining_mark(c)) && !SUPERSCRIPT_DIGITS.contains(c)
    }
    if c.is_ascii() { c.is_ascii_alphanumeric() || matches!(c, '_' | '\'') } else { beyond_ascii(c) }
}

/// The first token at or after `offset`.
pub(super) fn token_at(text: &str, offset: u32) -> (Token, Span) {
    let mut start = offset as usize;
    loop {
        start += match text.as_bytes()[start..] {
            // Old DOS editors end a file with control-Z.
            [b' ' | b'\n' | b'\t' | b'\x0B' | b'\x0C' | b'\x1A', ..] => 1,
            [b'#', ..] | [b'/', b'/', ..] => text[start..].find('\n').unwrap_or(text.len() - start),
            _ => break,
        };
    }
    let (token, length) =
        classify_plain(&text.as_bytes()[start..]).unwrap_or_else(|| classify(&text[start..]));
    (token, Span { start: start as u32, end: (start + length) as u32 })
}

/// [`classify`] for the commonest tokens, without decoding any character.
fn classify_plain(rest: &[u8]) -> Option<(Token, usize)> {
    let length = rest.iter().take_while(|&&byte| byte.is_ascii() && is_name_character(byte.into())).count();
    Some(match rest.split_at(length) {
        ([], [b'-', b'-', b'>', ..]) => (Token::Steps, 3),
        ([], [b',', ..]) => (Token::Comma, 1),
        ([], [b'.', ..]) => (Token::Dot, 1),
        ([], _) | (_, [0x80..=0xFF, ..]) => return None,
        (word, _) => (word_token(word), length),
    })
}

fn word_token(word: &[u8]) -> Token {
    match word {
        b"_" => Token::Blank,
        _ if word.iter().all(u8::is_ascii_digit) => Token::Number,
        _ => Token::Word,
    }
}

#[inline(never)]
fn classify(rest: &str) -> (Token, usize) {
    let name_length = |text: &str| text.find(|c| !is_name_character(c)).unwrap_or(text.len());
    let Some(first) = rest.chars().next() else { return (Token::End, 0) };
    if first == '@' {
        let length = name_length(&rest[1..]);
        return (if length == 0 { Token::Stray } else { Token::Location }, 1 + length);
    }
    if !is_name_character(first) || rest.starts_with("7→") {
        let mut symbols = Token::lexer(rest);
        return match symbols.next() {
            Some(Ok(token)) => (token, symbols.span().end),
            _ => (Token::Stray, first.len_utf8()),
        };
    }
    let (word, after) = rest.split_at(name_length(rest));
    match first {
        'λ' if word == "λ" || after.trim_start().starts_with('.') => (Token::Lambda, first.len_utf8()),
        'ℓ' => (Token::Location, word.len()),
        _ => (word_token(word.as_bytes()), word.len()),
    }
}

/// The tokens from `offset` to the end.
pub(super) fn tokens_from(text: &str, mut offset: u32) -> impl Iterator<Item = (Token, Span)> {
    std::iter::from_fn(move || {
        let (token, span) = token_at(text, offset);
        offset = span.end;
        (token != Token::End).then_some((token, span))
    })
}

/// The first token from `offset`, and the first of each later line.
pub(super) fn line_starts(text: &str, offset: u32) -> impl Iterator<Item = (Token, Span)> {
    let mut next = Some(offset);
    std::iter::from_fn(move || {
        let (token, span) = token_at(text, next?);
        next = text[span.end as usize..].find('\n').map(|length| span.end + length as u32);
        (token != Token::End).then_some((token, span))
    })
}

/// How far the line of `offset` is indented. A very long line counts as not at all.
pub(super) fn indentation(text: &str, offset: u32) -> usize {
    let before = &text.as_bytes()[..offset as usize];
    let length = before.iter().rev().take(1000).position(|&byte| byte == b'\n').unwrap_or(0);
    before[before.len() - length..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

#[cfg(test)]
mod tests {
    use super::{classify, classify_plain};

    #[test]
    fn the_shortcut_agrees_with_the_whole_lexer() {
        let pieces =
            ["", "-", ">", "->", ",", ".", "_", "'", "7", "x", "@", " ", "→", "λ", "ℓ", "²", "₁", "\u{301}"];
        let mut shortcuts = 0;
        for text in pieces.iter().flat_map(|a| pieces.map(|b| pieces.map(|c| format!("{a}{b}{c}")))).flatten()
        {
            if let Some(token) = classify_plain(text.as_bytes()) {
                assert_eq!(token, classify(&text), "{text}");
                shortcuts += 1;
            }
        }
        assert!(shortcuts > 1000, "{shortcuts}");
    }
}
