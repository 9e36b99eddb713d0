//! Putting a slip into words, where that says more than the parser did.

use super::Fit;
use super::edit::{Edit, enclosing, excerpt};
use crate::notation::abbreviations::location_help;
use crate::notation::lexer::{Token, token_at};
use crate::notation::prose::starts_sentence;
use crate::notation::{ItemKind, Span};
use crate::report::{Cause, Diagnostic, clip};

/// A location that has lost its `@` in an abbreviation is a free variable, which shows only where that is used.
/// This points `error` at the abbreviation.
pub(super) fn at_lost_sign(file: &str, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
    let is_location =
        matches!(error.cause, Cause::Unbound(name) if error.help.contains(&location_help(name.as_str())));
    if let (true, [used, origin]) = (is_location, &mut error.labels[..]) {
        (used.primary, origin.primary) = (false, true);
        origin.text = format!("should be `@{}`", clip(&file[origin.span.range()]));
        error.span = Some(origin.span);
    }
    error
}

/// The report of `edit`, in the item `text` that starts at `origin`, in place of the parser's `error`.
pub(super) fn describe(
    edit: Edit,
    fit: Fit,
    (text, origin): (&str, u32),
    error: Box<Diagnostic>,
) -> Box<Diagnostic> {
    let in_file = |span: Span| Span { start: span.start + origin, end: span.end + origin };
    let quoted = |span: Span| format!("`{}`", clip(&text[span.range()]));
    let (title, span, label) = match edit {
        Edit::Insert { sign, next, .. } => {
            let place = if next.range().is_empty() {
                "at the end".to_owned()
            } else {
                format!("before {}", quoted(next))
            };
            (format!("missing `{sign}` {place}"), edit.splice(text).0, format!("`{sign}` goes here"))
        }
        Edit::MarkAsLocation(name) => {
            (format!("missing `@` before {}", quoted(name)), name, "a location starts with `@`".to_owned())
        }
        Edit::RemoveDouble(first, second) => (
            format!("{} is written twice", quoted(first)),
            Span { end: second.end, ..first },
            "remove one".to_owned(),
        ),
        Edit::Remove(span) => {
            (format!("{} does not belong here", quoted(span)), span, "remove this".to_owned())
        }
        Edit::Comment(line) => {
            ("this line is a remark inside an item".to_owned(), line, "start it with `#`".to_owned())
        }
        Edit::Swap(first, second) => {
            let title = format!("{} and {} are in the wrong order", quoted(first), quoted(second));
            (title, Span { end: second.end, ..first }, "swap these".to_owned())
        }
        Edit::Replace(span, sign) => {
            (format!("expected `{sign}`, found {}", quoted(span)), span, format!("should be `{sign}`"))
        }
    };
    let (span, mended) = (in_file(span), excerpt(edit, text));
    let is_plain = match edit {
        // Any two operands make a pair.
        Edit::Insert { sign: ",", after, .. } => match enclosing(text, after) {
            Some((bracket, _)) => bracket != Token::OpenParen,
            None => !ItemKind::Def.starts_at(text, 0),
        },
        Edit::Insert { sign: "(" | ")" | "[" | "]" | "{" | "}", .. } => true,
        // An operator may be missing between two numbers.
        Edit::RemoveDouble(first, _) => {
            fit == Fit::Faultless || token_at(text, first.start).0 != Token::Number
        }
        Edit::Comment(line) => starts_sentence(text, line.start),
        _ => false,
    };
    let is_asked_for = matches!(edit, Edit::Insert { sign, .. } | Edit::Replace(_, sign) if error.title.contains(&format!("`{sign}`")));
    let says_little = error.cause != Cause::Other && error.notes.is_empty() && error.help.is_empty();
    // Another arrow makes another judgment, so the parser's advice on this one may still be what is needed.
    let is_confirmed =
        fit == Fit::Valid && (error.cause != Cause::Other || !matches!(edit, Edit::Replace(..)));
    let is_worth_a_guess = fit == Fit::Valid
        || says_little && edit.is_common()
        || matches!(edit, Edit::Insert { sign: "," | "->", .. });
    let is_sure = is_confirmed || is_plain || is_asked_for;
    if is_asked_for && error.cause == Cause::Other {
        return error;
    }
    let is_at_error = error.span == Some(span);
    match (edit, error.cause) {
        (Edit::MarkAsLocation(name), Cause::Unbound(_)) if is_at_error && is_sure => {
            Box::new(Diagnostic { help: vec![location_help(&text[name.range()])], ..*error })
        }
        (Edit::MarkAsLocation(_), Cause::Unbound(_)) | (Edit::Remove(_), Cause::Unopened) if is_at_error => {
            error
        }
        // The parser's own words say which bracket is unmatched.
        (Edit::Insert { sign: sign @ (")" | "]" | "}"), .. }, Cause::Unclosed) => {
            let is_shown = error.labels.iter().any(|it| it.span.start == span.start);
            let error = if is_shown { error } else { error.also(span, label) };
            error.help(format!("put the `{sign}` here: `{mended}`"))
        }
        (Edit::Comment(_), _) if is_sure => Diagnostic::error(title).at(span, label),
        _ if is_sure && mended.is_empty() => Diagnostic::error(title).at(span, label),
        _ if is_sure => Diagnostic::error(title).at(span, label).help(format!("write `{mended}`")),
        _ if !is_worth_a_guess => error,
        _ => error
            .also(span, format!("or: {label}"))
            .help(format!("perhaps the slip is another ({title}): write `{mended}`")),
    }
}
