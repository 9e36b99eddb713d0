//! One small edit of an item's text.

use crate::notation::Span;
use crate::notation::lexer::{Token, tokens_from};
use crate::report::clip;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edit {
    /// A sign before the token at `next`, whose neighbour ends at `after`.
    Insert {
        sign: &'static str,
        after: u32,
        next: Span,
    },
    MarkAsLocation(Span),
    /// The second of two tokens that are the same.
    RemoveDouble(Span, Span),
    Remove(Span),
    /// A line of words.
    Comment(Span),
    Swap(Span, Span),
    Replace(Span, &'static str),
}

impl Edit {
    /// What it replaces in `text`, and with what.
    pub(super) fn splice(self, text: &str) -> (Span, String) {
        let at = |offset| Span { start: offset, end: offset };
        match self {
            Edit::Insert { sign: sign @ ("(" | "[" | "!"), next, .. } => (at(next.start), sign.to_owned()),
            Edit::Insert { sign, after, next } => {
                let leans_left = matches!(sign, "," | ";" | "." | ")" | "]" | "}" | "^");
                let before = if leans_left { "" } else { " " };
                let behind = if after == next.start && sign != "^" { " " } else { "" };
                (at(after), format!("{before}{sign}{behind}"))
            }
            Edit::Comment(line) => (at(line.start), "# ".to_owned()),
            Edit::MarkAsLocation(name) => (at(name.start), "@".to_owned()),
            Edit::RemoveDouble(_, span) | Edit::Remove(span) => {
                let start = text[..span.start as usize].trim_end_matches(' ').len() as u32;
                let joins_neighbours =
                    !text[span.end as usize..].starts_with([' ', '\n', ',', ')', ']', '}']);
                (if joins_neighbours { span } else { Span { start, ..span } }, String::new())
            }
            Edit::Swap(first, second) => {
                let gap = &text[first.end as usize..second.start as usize];
                let gap = if gap.is_empty() { " " } else { gap };
                (
                    Span { end: second.end, ..first },
                    format!("{}{gap}{} ", &text[second.range()], &text[first.range()]),
                )
            }
            Edit::Replace(span, sign) => (span, sign.to_owned()),
        }
    }

    pub(super) fn applied(self, text: &str) -> String {
        let (span, new) = self.splice(text);
        [&text[..span.start as usize], &new, &text[span.end as usize..]].concat()
    }

    /// Whether it is so common a slip that a reading alone speaks for it. Almost anything can be removed from a
    /// term, or swapped in it, and leave a term.
    pub(super) fn is_common(self) -> bool {
        matches!(
            self,
            Edit::Insert { .. } | Edit::MarkAsLocation(_) | Edit::RemoveDouble(..) | Edit::Comment(_)
        )
    }
}

/// The edited text, with a few tokens of its line on either side.
pub(super) fn excerpt(edit: Edit, text: &str) -> String {
    const CONTEXT: usize = 3;
    let (mended, (span, new)) = (edit.applied(text), edit.splice(text));
    let (start, end) = (span.start, span.start + new.len() as u32);
    let line_start = mended[..start as usize].rfind('\n').map_or(0, |newline| newline as u32 + 1);
    let line_end = mended[end as usize..].find('\n').map_or(mended.len(), |length| end as usize + length);
    let line: Vec<_> =
        signs_and_words(&mended[..line_end], line_start).into_iter().map(|(_, span)| span).collect();
    let from = line.partition_point(|token| token.end <= start).saturating_sub(CONTEXT);
    let to = (line.partition_point(|token| token.start < end) + CONTEXT).min(line.len());
    let mut shown = String::from(if from > 0 { "… " } else { "" });
    for (index, token) in line.iter().enumerate().take(to).skip(from) {
        let is_apart = index > from && line[index - 1].end < token.start;
        shown.extend([if is_apart { " " } else { "" }, &clip(&mended[token.range()])]);
    }
    shown + if to < line.len() { " …" } else { "" }
}

/// The tokens of `text` as its author sees them, with `|-` as one.
pub(super) fn signs_and_words(text: &str, start: u32) -> Vec<(Token, Span)> {
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    for (token, span) in tokens_from(text, start) {
        match tokens.last_mut() {
            Some((Token::Bar, bar)) if token == Token::Minus && bar.end == span.start => bar.end = span.end,
            _ => tokens.push((token, span)),
        }
    }
    tokens
}

/// The innermost bracket that is open at `offset`.
pub(super) fn enclosing(text: &str, offset: u32) -> Option<(Token, Span)> {
    let mut open = Vec::new();
    for (token, span) in tokens_from(text, 0).take_while(|(_, span)| span.start < offset) {
        match token {
            Token::OpenParen | Token::OpenBracket | Token::OpenBrace => open.push((token, span)),
            Token::CloseParen | Token::CloseBracket | Token::CloseBrace => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
