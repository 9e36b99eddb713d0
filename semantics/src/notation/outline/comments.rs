//! A file's own text: its comments, and its phrases without them.

use crate::notation::cleaning::Original;
use crate::notation::lexer::tokens_from;
use crate::notation::{Source, Span};
use std::sync::Arc;

/// Where the words of a comment start in `line`, if that has nothing else.
fn words_start(line: &str) -> Option<usize> {
    let rest = line.trim_start();
    let words = rest.strip_prefix('#').or_else(|| rest.strip_prefix("//"))?.trim_start_matches('#');
    Some(line.len() - words.len())
}

/// The comment lines just above `offset`, if that starts a line: the nearest first, each with where it starts.
fn lines_above(text: &str, offset: u32) -> impl Iterator<Item = (usize, &str)> {
    let before = text[..offset as usize].trim_end_matches([' ', '\t']).strip_suffix('\n').unwrap_or_default();
    let lines = before.rsplit('\n').scan(before.len() + 1, |start, line| {
        *start -= line.len() + 1;
        Some((*start, line))
    });
    lines.take_while(|(_, line)| words_start(line).is_some())
}

/// Where the item at `offset` starts, with its indentation and the comment above it.
pub(in crate::notation) fn comment_above(text: &str, offset: u32) -> u32 {
    let before = text[..offset as usize].trim_end_matches([' ', '\t']);
    let own = if before.ends_with('\n') { before.len() } else { offset as usize };
    lines_above(text, offset).last().map_or(own, |(start, _)| start) as u32
}

/// Gives a file's comments as they are written.
pub(super) struct Comments(Option<Arc<Original>>);

impl Comments {
    pub(super) fn of(source: &Source) -> Comments {
        Comments(source.original.clone())
    }

    /// The words of the comment `line`, which stands at `start`.
    fn words<'t>(&'t self, (start, line): (usize, &'t str)) -> Option<&'t str> {
        let skipped = words_start(line)?;
        let written = |it: &'t Original| it.text.get(it.end(start + skipped)..it.start(start + line.len()));
        Some(self.0.as_deref().and_then(written).unwrap_or(&line[skipped..]).trim())
    }

    /// The comment lines just above `offset`, if that starts a line.
    pub(super) fn above(&self, text: &str, offset: u32) -> String {
        let mut lines: Vec<_> = lines_above(text, offset).filter_map(|line| self.words(line)).collect();
        lines.reverse();
        lines.join(" ").trim().to_owned()
    }

    /// The comments [above](Self::above) `span`, and one that only punctuation parts from its end.
    pub(super) fn around(&self, text: &str, span: Span) -> String {
        let rest = text[span.end as usize..].trim_start_matches([' ', '\t', ';', '{', '}']);
        let line = rest.starts_with(['#', '/']).then(|| rest.lines().next()).flatten();
        let after = line.and_then(|line| self.words((text.len() - rest.len(), line)));
        format!("{} {}", self.above(text, span.start), after.unwrap_or_default()).trim().to_owned()
    }
}

/// Where the line ends, if no token follows `offset` on it; otherwise `offset`.
pub(super) fn past_comment(text: &str, offset: u32) -> u32 {
    let rest = text[offset as usize..].trim_start_matches([' ', '\t']);
    match rest.lines().next().filter(|line| words_start(line).is_some()) {
        Some(line) => (text.len() - rest.len() + line.len()) as u32,
        None => offset,
    }
}

/// The tokens of `span`, with one space for each gap. With `lines`, a gap keeps a line break and its indentation.
pub(super) fn without_comments(text: &str, span: Span, lines: bool) -> String {
    let (mut plain, mut end) = (String::new(), None);
    for (_, token) in tokens_from(text, span.start).take_while(|(_, token)| token.start < span.end) {
        let gap = &text[end.unwrap_or(token.start) as usize..token.start as usize];
        match gap.rsplit_once('\n').filter(|_| lines) {
            Some((_, indentation)) => plain.extend(["\n", &" ".repeat(indentation.len())]),
            None if gap.is_empty() => {}
            None => plain.push(' '),
        }
        plain += &text[token.range()];
        end = Some(token.end);
    }
    plain
}
