//! The `calculus` header, and any title above it.

use super::items::ItemKind;
use super::lexer::{Token, line_starts, token_at, tokens_from};
use super::{CalculusName, Parsed, Span};
use crate::report::{Diagnostic, DiagnosticKind, clip, list, nearest};

/// Finds `calculus NAME`, giving the calculus and the span of the two words.
pub(crate) fn header(text: &str) -> Parsed<(CalculusName, Span)> {
    // A title may begin as a header does, as in "Calculus SAIL, homework 3".
    let mut doubtful: Option<Parsed<_>> = None;
    for (_, first) in line_starts(text, 0) {
        if matches!(doubtful, Some(Ok(_))) && is_content(text, first) {
            break;
        }
        if !text[first.range()].eq_ignore_ascii_case("calculus") {
            continue;
        }
        let found = header_at(text, first.start);
        if found.as_ref().is_ok_and(|&(_, span)| ends_its_line(text, span)) {
            return found;
        }
        if doubtful.as_ref().is_none_or(Result::is_err) {
            doubtful = Some(found);
        }
    }
    doubtful.unwrap_or_else(|| header_at(text, 0))
}

/// Whether an item starts at `first` that no title could be mistaken for.
fn is_content(text: &str, first: Span) -> bool {
    [ItemKind::Def, ItemKind::Derive].iter().any(|kind| kind.starts_at(text, first.start))
}

/// Whether only a variant's name, or an item, follows `header` on its line.
fn ends_its_line(text: &str, header: Span) -> bool {
    let is_variant =
        |span: &Span| matches!(text[span.range()].to_ascii_lowercase().as_str(), "-" | "live" | ";");
    let next = tokens_from(text, header.end).map(|(_, span)| span).find(|span| !is_variant(span));
    next.is_none_or(|next| {
        text[header.end as usize..next.start as usize].contains('\n')
            || ItemKind::ALL.iter().any(|kind| kind.starts_at(text, next.start))
    })
}

/// Reads the header that starts at `offset`.
pub(super) fn header_at(text: &str, offset: u32) -> Parsed<(CalculusName, Span)> {
    let headers = || list(CalculusName::ALL.iter().map(|name| format!("`calculus {name}`")), "or");
    let (token, keyword) = token_at(text, offset);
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
            Token::Word if ItemKind::of(word).is_none() => {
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

/// The warning for any text above `header`, or the error if it has an item.
pub(super) fn above_header(text: &str, header: Span) -> Option<Diagnostic> {
    let mut above =
        line_starts(text, 0).map(|(_, first)| first).take_while(|first| first.start < header.start);
    if let Some(item) = above.find(|&first| is_content(text, first)) {
        let error = Diagnostic::error("the items above the `calculus` header are left out").at(item, "");
        return Some(*error.also(header, "move this to the top"));
    }
    let title = tokens_from(text, 0).map(|(_, span)| span).take_while(|span| span.start < header.start);
    let title = title.reduce(|first, last| Span { end: last.end, ..first })?;
    let warning = Diagnostic::error("the text above the `calculus` header is skipped")
        .at(title, "")
        .help("start each line with `#` to make it a comment");
    Some(Diagnostic { kind: DiagnosticKind::Warning, ..*warning })
}
