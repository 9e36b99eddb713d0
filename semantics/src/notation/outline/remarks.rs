//! Every comment of a file, with the item that it is about.

use crate::notation::lexer::{Token, token_at};
use crate::notation::parser::{label_of, name_of};
use crate::notation::{ItemKind, Source, Span};

/// One line's comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comment {
    /// As it is written, without its `#`.
    pub text: String,
    /// From its `#` to the end of its line.
    pub span: Span,
    /// Whether it is about what comes before it: it ends a line, or a blank line parts it from what follows.
    pub looks_back: bool,
    /// The kind and the name of its item. Those before the first item are about the file.
    pub item: Option<(ItemKind, String)>,
    /// In a `run` item, the round whose input it is about.
    pub round: usize,
}

/// The comments of `source`, in order, whether or not its items can be read.
pub fn comments(source: &Source) -> Vec<Comment> {
    let text = source.text();
    let mut comments = Vec::new();
    let mut place = Place::default();
    let mut end = 0;
    loop {
        let (token, span) = token_at(text, end);
        let next = if token == Token::End { text.len() } else { span.range().start };
        let lines = in_gap(text, end as usize, next);
        let add = |lines: &[Span], looks_back, place: &Place, comments: &mut Vec<_>| {
            comments.extend(lines.iter().map(|&span| Comment {
                text: words(source, span).to_owned(),
                span,
                looks_back,
                item: place.item.clone(),
                round: place.round,
            }));
        };
        let behind = if token == Token::End { lines.len() } else { looking_back(text, end, &lines, span) };
        add(&lines[..behind], true, &place, &mut comments);
        if token == Token::End {
            return comments;
        }
        place.pass(text, token, span);
        add(&lines[behind..], false, &place, &mut comments);
        end = span.end;
    }
}

/// What a token is in.
#[derive(Default)]
struct Place {
    item: Option<(ItemKind, String)>,
    round: usize,
}

impl Place {
    fn pass(&mut self, text: &str, token: Token, span: Span) {
        if token != Token::Word {
            return;
        }
        let word = &text[span.range()];
        if let Some(kind) = ItemKind::of(word).filter(|kind| kind.starts_at(text, span.start)) {
            let name = &text[token_at(text, span.end).1.range()];
            let name = if kind == ItemKind::Def { name_of(name) } else { label_of(name) };
            *self = Place { item: Some((kind, name.to_string())), round: 0 };
        } else if word == "change" && matches!(self.item, Some((ItemKind::Run, _))) {
            self.round += 1;
        }
    }
}

/// The comments between two tokens.
fn in_gap(text: &str, mut start: usize, end: usize) -> Vec<Span> {
    let mut spans = Vec::new();
    while let Some(sign) = text[start..end].find(['#', '/']).map(|length| start + length) {
        start = text[sign..end].find('\n').map_or(end, |length| sign + length);
        spans.push(Span { start: sign as u32, end: start as u32 });
    }
    spans
}

/// How many of `lines` go with the token that ends at `end`, and not with `next`.
fn looking_back(text: &str, end: u32, lines: &[Span], next: Span) -> usize {
    let breaks = |from: u32, to: u32| text[from as usize..to as usize].matches('\n').count();
    let Some(first) = lines.first().filter(|_| end > 0) else { return 0 };
    let starts = lines.iter().skip(1).chain([&next]).map(|span| span.start);
    let first_block = lines.iter().zip(starts).position(|(line, next)| breaks(line.end, next) > 1);
    match (breaks(end, first.start), first_block) {
        (0 | 1, Some(last)) => last + 1,
        (0, None) => 1,
        _ => 0,
    }
}

/// What the comment at `span` says, with any invisible characters at its end.
fn words(source: &Source, span: Span) -> &str {
    let (text, end) = (source.text(), span.range().end);
    let comment = &text[span.range()];
    let start = end - comment.strip_prefix("//").unwrap_or(comment).trim_start_matches('#').len();
    let is_last = end == text.len();
    let line = source.written_range(start..end + usize::from(!is_last));
    if is_last { &source.written()[line.start..] } else { &source.written()[line] }.trim()
}
