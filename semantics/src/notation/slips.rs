//! Naming the slip behind a syntax error.
//!
//! A parser stops some way after a missing comma, and complains of something else. So this tries the small edits
//! near the error, and reports the one after which the item can be read, and is most nearly right.

use super::abbreviations::location_help;
use super::lexer::{Token, line_starts, token_at, tokens_from};
use super::prose::{is_wordy, line_from, starts_sentence};
use super::{ItemKind, Outcome, Parsed, Span};
use crate::report::{Cause, Diagnostic, DiagnosticKind, clip};

/// The signs and words that are tried just at the error. A comma, an `@` and a bracket are tried further off.
const SIGNS: &[&str] = &[
    "_", "^", "!", "?", "->", "<-", "=>", "==>", "~>", "-->", "|-", "=", ".", ":", ";", "|", "/", "by", "in",
    "as", "of", "is", "do", "then", "else", "end", "let", "fn", "case", "read", "write", "change",
];

/// The signs that are mistaken for one another.
const ALIKE: &[&[&str]] =
    &[&["==>", "~>", "-->", "=>", "->", "<-", "="], &[",", ";", ".", ":"], &[")", "]", "}"]];

const BRACKETS: [(Token, Token, &str, &str); 3] = [
    (Token::OpenParen, Token::CloseParen, "(", ")"),
    (Token::OpenBracket, Token::CloseBracket, "[", "]"),
    (Token::OpenBrace, Token::CloseBrace, "{", "}"),
];

/// How many tokens before the error a slip is looked for, and how many around it count as just there.
const REACH: usize = 40;
const NEAR: usize = 2;

/// How many commas and `@`s may be missing from one item.
const MOST_SLIPS: usize = 6;

/// What one trial costs beyond its bytes and its work.
const TRIAL_EFFORT: u64 = 500;

#[derive(Clone, Copy, PartialEq)]
enum Edit {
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
    fn splice(self, text: &str) -> (Span, String) {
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

    fn applied(self, text: &str) -> String {
        let (span, new) = self.splice(text);
        [&text[..span.start as usize], &new, &text[span.end as usize..]].concat()
    }

    /// Whether it is so common a slip that a reading alone speaks for it. Almost anything can be removed from a
    /// term, or swapped in it, and leave a term.
    fn is_common(self) -> bool {
        matches!(
            self,
            Edit::Insert { .. } | Edit::MarkAsLocation(_) | Edit::RemoveDouble(..) | Edit::Comment(_)
        )
    }
}

/// How right an item is that can be read. The less, the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// A derivation that the checker accepts.
    Valid,
    /// One with gaps, or an item that nothing checks.
    Faultless,
    Faults(usize),
}

impl Fit {
    fn of(outcome: Option<Outcome>) -> Fit {
        let Some(Outcome { diagnostics, .. }) = outcome else { return Fit::Faultless };
        match diagnostics.iter().filter(|report| report.kind == DiagnosticKind::Fault).count() {
            0 if diagnostics.is_empty() => Fit::Valid,
            0 => Fit::Faultless,
            faults => Fit::Faults(faults),
        }
    }
}

/// What an item comes to, with its outcome if it is a derivation, and the work that reading it took.
pub(super) type Trial = (Parsed<Option<Outcome>>, u64);

/// The search in one item.
pub(super) struct Search<'t> {
    /// Reads a text as the item.
    pub(super) read: &'t mut dyn FnMut(&str) -> Trial,
    pub(super) is_keyword: fn(&str) -> bool,
    /// The bytes and the work that trials may still take.
    pub(super) effort: u64,
}

impl Search<'_> {
    /// A better report than `error`, if there is one. The item is at `item` in `file`.
    pub(super) fn report(&mut self, file: &str, item: Span, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let text = &file[item.range()];
        let Some(Err(own)) = self.trial(text) else { return error };
        if let Some(help) = self.substitution(text, &own) {
            return Box::new(Diagnostic { help: vec![help], ..*error });
        }
        match self.edit(text, &own, MOST_SLIPS) {
            Some((edit, fit)) => describe(edit, fit, (text, item.start), error),
            None => at_lost_sign(file, error),
        }
    }

    /// `None` once the effort is spent.
    fn trial(&mut self, text: &str) -> Option<Parsed<Fit>> {
        self.effort = self.effort.checked_sub(text.len() as u64 + TRIAL_EFFORT)?;
        let (read, work) = (self.read)(text);
        self.effort = self.effort.saturating_sub(work);
        Some(read.map(Fit::of))
    }

    /// The best edit of `text`, or else the first of at most `slips` that mend it together.
    fn edit(&mut self, text: &str, error: &Diagnostic, slips: usize) -> Option<(Edit, Fit)> {
        let stop = error.span?;
        let mut best: Option<(Edit, Fit)> = None;
        let mut furthest: Option<(u32, Edit, Box<Diagnostic>)> = None;
        let is_sign = |edit: &Edit| matches!(edit, Edit::Insert { sign: ",", .. } | Edit::MarkAsLocation(_));
        for edit in edits(text, error, self.is_keyword)
            .into_iter()
            .filter(|edit| slips == MOST_SLIPS || is_sign(edit))
        {
            match self.trial(&edit.applied(text)) {
                None => break,
                Some(Ok(Fit::Valid)) => return Some((edit, Fit::Valid)),
                Some(Ok(Fit::Faults(_))) if !edit.is_common() => {}
                Some(Ok(fit)) => best = best.filter(|&(_, own)| own <= fit).or(Some((edit, fit))),
                Some(Err(later)) => {
                    // A comma and its space move the error by themselves.
                    let passed = furthest.as_ref().map_or(stop.start + 2, |(start, ..)| *start);
                    if let Some(span) = later.span.filter(|span| is_sign(&edit) && span.start > passed) {
                        furthest = Some((span.start, edit, later));
                    }
                }
            }
        }
        best.or_else(|| {
            let (_, first, later) = furthest.filter(|_| slips > 1)?;
            self.edit(&first.applied(text), &later, slips - 1).map(|(_, fit)| (first, fit))
        })
    }

    /// For an abbreviation that is used with its variable still free, the substitution that the step calls for.
    fn substitution(&mut self, text: &str, error: &Diagnostic) -> Option<String> {
        let (Cause::Unbound(variable), Some(span)) = (error.cause, error.span) else { return None };
        let name = text.get(span.range())?;
        (name != variable.as_str()).then_some(())?;
        let mut fit = |value: &str| {
            let (before, after) = text.split_at(span.end as usize);
            self.trial(&format!("{before}[{value}/{variable}]{after}"))?.ok()
        };
        // What is as right with any value says nothing about this one.
        let arbitrary = fit("(inl (inr ()))")?;
        let is_value = |&(token, _): &(Token, Span)| matches!(token, Token::Number | Token::Location);
        let mut values =
            tokens_from(text, 0).filter(is_value).take(REACH).map(|(_, span)| &text[span.range()]);
        let value = values.find(|value| {
            value.strip_prefix('@') != Some(variable.as_str())
                && fit(value).is_some_and(|own| own < arbitrary)
        })?;
        Some(format!(
            "substitute the value that the rule gives `{variable}`: `{}[{}/{variable}]`",
            clip(name),
            clip(value)
        ))
    }
}

/// The edits to try, the likeliest first.
fn edits(text: &str, error: &Diagnostic, is_keyword: fn(&str) -> bool) -> Vec<Edit> {
    let end = Span { start: text.len() as u32, end: text.len() as u32 };
    let tokens = [signs_and_words(text, 0), vec![(Token::End, end)]].concat();
    let index = |offset: u32| tokens.partition_point(|(_, span)| span.start < offset).min(tokens.len() - 1);
    // An unclosed bracket most likely closes where the parser stopped, and not just after it opens.
    let stop = error.labels.iter().map(|label| label.span).max_by_key(|span| span.start);
    let span = stop.filter(|_| error.cause == Cause::Unclosed).or(error.span).unwrap_or(end);
    let (first, last) = (index(span.start), index(span.end));
    // The head is right, or this would be no item.
    let body = 3..tokens.len();
    let outwards = |mut places: Vec<usize>| {
        places.retain(|place| body.contains(place));
        places.sort_by_key(|&place| {
            (first.saturating_sub(place).max(place.saturating_sub(last)), usize::MAX - place)
        });
        places.dedup();
        places
    };
    let around = outwards((first.saturating_sub(REACH)..=last.min(first + 3 * REACH) + NEAR).collect());
    let near =
        outwards([first, last].into_iter().flat_map(|at| at.saturating_sub(NEAR)..=at + NEAR).collect());
    let slice = |place: usize| &text[tokens[place].1.range()];
    let insert =
        |sign, place: usize| Edit::Insert { sign, after: tokens[place - 1].1.end, next: tokens[place].1 };
    let is_token = |place: &&usize| **place < tokens.len() - 1;

    let is_prose =
        |&(_, first): &(Token, Span)| !is_keyword(&text[first.range()]) && is_wordy(text, first.start);
    let line = |(_, first): (Token, Span)| Span {
        end: line_from(text, first.start).last().map_or(first.end, |it| it.1.end),
        ..first
    };
    let (sentences, other_words): (Vec<_>, Vec<_>) = line_starts(text, 0)
        .skip(1)
        .filter(is_prose)
        .take(REACH)
        .map(line)
        .partition(|line| starts_sentence(text, line.start));

    let mut edits: Vec<_> = sentences.into_iter().map(Edit::Comment).collect();
    let count = |wanted| tokens.iter().filter(|(token, _)| *token == wanted).count();
    let unmatched =
        BRACKETS.iter().filter_map(|&(open, close, opening, closing)| match count(open).cmp(&count(close)) {
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some((closing, open)),
            std::cmp::Ordering::Less => Some((opening, close)),
        });
    let unmatched: Vec<_> = unmatched.collect();
    // No one edit mends an item that is cut short.
    if BRACKETS.iter().map(|&(open, close, ..)| count(open).abs_diff(count(close))).sum::<usize>() > 2 {
        return edits;
    }
    // A bracket goes missing far from where that shows.
    let wide = if unmatched.is_empty() { around.clone() } else { outwards(body.clone().collect()) };
    let is_surplus = |place: usize| unmatched.iter().any(|&(_, surplus)| surplus == tokens[place].0);
    let is_bracket = |place: usize| BRACKETS.iter().any(|it| [it.0, it.1].contains(&tokens[place].0));
    let is_double =
        |&place: &usize| slice(place) == slice(place - 1) && is_bracket(place) == is_surplus(place);
    let doubles = wide.iter().copied().filter(is_double);
    let remove_double = |place: usize| Edit::RemoveDouble(tokens[place - 1].1, tokens[place].1);
    if unmatched.is_empty() {
        // Several spellings are accepted for some signs, and the parser asks for the usual one.
        let asked = error.title.split(", found").next().unwrap_or_default().split('`').skip(1).step_by(2);
        let asked = asked.filter_map(|asked| SIGNS.iter().chain([&","]).find(|&&sign| sign == asked));
        edits.extend(asked.map(|sign| insert(sign, first.max(body.start))));
        edits.extend(around.iter().map(|&place| insert(",", place)));
        let after_locations = around.iter().filter(|&&place| tokens[place - 1].0 == Token::Location);
        edits.extend(after_locations.map(|&place| insert(arrow_after(text, tokens[place - 1].1), place)));
        edits.extend(doubles.clone().map(remove_double));
        let names = around.iter().filter(|&&place| matches!(tokens[place].0, Token::Word | Token::Number));
        let names = names.filter(|&&place| !is_keyword(slice(place)));
        edits.extend(names.map(|&place| Edit::MarkAsLocation(tokens[place].1)));
        edits.extend(SIGNS.iter().flat_map(|sign| near.iter().map(|&place| insert(sign, place))));
    }
    edits.extend(doubles.filter(|&place| is_surplus(place)).map(remove_double));
    edits.extend((error.cause == Cause::Unopened).then_some(Edit::Remove(span)));
    if let [(sign, _)] = unmatched[..] {
        edits.extend(wide.iter().map(|&place| insert(sign, place)));
    }
    for &place in near.iter().filter(is_token) {
        let alike = ALIKE.iter().filter(|signs| signs.contains(&slice(place))).flat_map(|signs| signs.iter());
        edits.extend(
            alike.filter(|&&sign| sign != slice(place)).map(|sign| Edit::Replace(tokens[place].1, sign)),
        );
    }
    let locations =
        around.iter().map(|&place| tokens[place].1).filter(|span| text[span.range()].starts_with('@'));
    edits.extend(locations.map(|span| Edit::Remove(Span { end: span.start + 1, ..span })));
    edits.extend(other_words.into_iter().map(Edit::Comment));
    // `write (` for `( write` would be right only by accident.
    let is_call = |place: usize| {
        (tokens[place - 1].0, tokens[place].0) == (Token::Word, Token::OpenParen)
            && tokens[place - 1].1.end == tokens[place].1.start
    };
    let pairs = around.iter().filter(is_token).filter(|&&place| place > body.start && !is_call(place));
    edits.extend(pairs.map(|&place| Edit::Swap(tokens[place - 1].1, tokens[place].1)));
    let signs = near
        .iter()
        .filter(is_token)
        .filter(|&&place| !matches!(tokens[place].0, Token::Word | Token::Number | Token::Location));
    edits.extend(signs.map(|&place| Edit::Remove(tokens[place].1)));
    edits
}

/// The tokens of `text` as its author sees them, with `|-` as one.
fn signs_and_words(text: &str, start: u32) -> Vec<(Token, Span)> {
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    for (token, span) in tokens_from(text, start) {
        match tokens.last_mut() {
            Some((Token::Bar, bar)) if token == Token::Minus && bar.end == span.start => bar.end = span.end,
            _ => tokens.push((token, span)),
        }
    }
    tokens
}

/// A location that has lost its `@` in an abbreviation is a free variable, which shows only where that is used.
/// This points `error` at the abbreviation.
fn at_lost_sign(file: &str, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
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
fn describe(edit: Edit, fit: Fit, (text, origin): (&str, u32), error: Box<Diagnostic>) -> Box<Diagnostic> {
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

/// The innermost bracket that is open at `offset`.
fn enclosing(text: &str, offset: u32) -> Option<(Token, Span)> {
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

/// The arrow that is usual after `location`: `->` in a map or a recorded read, and `<-` elsewhere.
fn arrow_after(text: &str, location: Span) -> &'static str {
    let before = text[..location.start as usize].trim_end();
    let is_map = |(_, open): (Token, Span)| {
        token_at(text, open.end).0 == Token::Location && &text[open.range()] != "("
    };
    if before.ends_with("read(") || enclosing(text, location.start).is_some_and(is_map) { "->" } else { "<-" }
}

/// The edited text, with a few tokens of its line on either side.
fn excerpt(edit: Edit, text: &str) -> String {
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
