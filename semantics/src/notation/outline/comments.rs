//! A file's own text: its comments, and its phrases without them.

use crate::notation::Span;
use crate::notation::lexer::tokens_from;

fn as_comment(line: &str) -> Option<&str> {
    let line = line.trim();
    line.strip_prefix('#').or_else(|| line.strip_prefix("//")).map(|it| it.trim_start_matches('#').trim())
}

/// The comment lines just above `offset`, if that starts a line.
pub(super) fn above(text: &str, offset: u32) -> String {
    let Some(before) = text[..offset as usize].trim_end_matches([' ', '\t']).strip_suffix('\n') else {
        return String::new();
    };
    let mut lines: Vec<_> = before.rsplit('\n').map_while(as_comment).collect();
    lines.reverse();
    lines.join(" ").trim().to_owned()
}

/// The comments [`above`] `span`, and one that only punctuation parts from its end.
pub(super) fn around(text: &str, span: Span) -> String {
    let rest = text[span.end as usize..].trim_start_matches([' ', '\t', ';', '{', '}']);
    let line = rest.starts_with(['#', '/']).then(|| rest.lines().next()).flatten();
    format!("{} {}", above(text, span.start), line.and_then(as_comment).unwrap_or_default()).trim().to_owned()
}

/// Where the line ends, if no token follows `offset` on it; otherwise `offset`.
pub(super) fn past_comment(text: &str, offset: u32) -> u32 {
    let rest = text[offset as usize..].trim_start_matches([' ', '\t']);
    match rest.lines().next().filter(|line| as_comment(line).is_some()) {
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
