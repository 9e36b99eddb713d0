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

pub(super) const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub(super) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '\'')
        || !c.is_ascii() && (c.is_alphanumeric() || is_combining_mark(c)) && !SUPERSCRIPT_DIGITS.contains(c)
}

/// The first token at or after `offset`.
pub(super) fn token_at(text: &str, offset: u32) -> (Token, Span) {
    let mut rest = &text[offset as usize..];
    loop {
        // Old DOS editors end a file with control-Z.
        rest = rest.trim_start_matches([' ', '\n', '\t', '\x0B', '\x0C', '\x1A']);
        if !(rest.starts_with('#') || rest.starts_with("//")) {
            break;
        }
        rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
    }
    let (token, length) = classify(rest);
    let start = (text.len() - rest.len()) as u32;
    (token, Span { start, end: start + length as u32 })
}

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
        _ if word == "_" => (Token::Blank, 1),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => (Token::Number, word.len()),
        _ => (Token::Word, word.len()),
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
