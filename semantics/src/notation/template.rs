//! Judgments whose form has a template, such as `$ ; $ |- $ ==> ^$ $ ; $`.
//!
//! The pieces are separated by spaces. `$` is the next component, `^$` is a step count that may be left out,
//! and anything else stands for itself.

use super::judgment::{Components, Written};
use super::lexer::{Token, is_name_character, tokens_from};
use super::{Doc, Notation, Parsed, Parser, Printer, Span};
use crate::inference::{Judgment, JudgmentForm};
use crate::report::{Diagnostic, list};
use crate::term::Sort;
use smallvec::SmallVec;

/// How far a judgment follows one form's template, and what stops it.
struct Miss {
    form: &'static JudgmentForm,
    at: u32,
    why: Why,
}

enum Why {
    Lacks(&'static str),
    Unreadable(Box<Diagnostic>),
}

/// The components that were read: where each starts, whether as a type, and where it ends. Forms begin
/// alike, and a component may be large.
type Seen<P> = SmallVec<[(u32, bool, Parsed<(Written<P>, u32)>); 8]>;

impl<P: Notation> Parser<'_, P> {
    /// Reads a judgment of one of `forms`: the longest that fits and, of those, the first whose sorts do.
    pub(super) fn templated(
        &mut self,
        forms: &[&'static JudgmentForm],
    ) -> Parsed<(&'static JudgmentForm, Components<P>)> {
        let (before, start) = (self.since(0).end, self.start());
        self.definitions.begin_phrase();
        let (mut seen, mut misses) = (Seen::new(), Vec::new());
        let mut best: Option<((u32, bool), _, Components<P>)> = None;
        for &form in forms {
            self.jump(before);
            match self.follow(form, &mut seen) {
                Ok(components) => {
                    let fits = |(written, slot): (&Written<P>, &crate::inference::Slot)| {
                        written
                            .phrase
                            .as_ref()
                            .is_none_or(|it| it.has_sort(slot.sort) || it.coerce(slot.sort).is_some())
                    };
                    let rank = (self.since(0).end, components.iter().zip(form.slots).all(fits));
                    if best.as_ref().is_none_or(|(own, ..)| rank > *own) {
                        best = Some((rank, form, components));
                    }
                }
                Err(why) => misses.push(Miss { form, at: self.start(), why }),
            }
        }
        let Some(((end, _), form, mut components)) = best else { return Err(self.furthest(misses, start)) };
        self.jump(end);
        if let Err(error) = self.coerce_all(form, &mut components) {
            let is_arrow = |(token, _): &(Token, Span)| matches!(token, Token::Evaluates | Token::Propagates);
            let arrow = tokens_from(&self.text[..end as usize], start).find(is_arrow);
            return Err(arrow
                .and_then(|(_, arrow)| self.other_arrow(forms, form, &components, arrow))
                .unwrap_or(error));
        }
        Ok((form, components))
    }

    fn follow(&mut self, form: &JudgmentForm, seen: &mut Seen<P>) -> Result<Components<P>, Why> {
        let (mut components, mut arrow_start) = (Components::new(), self.start());
        for piece in form.template.split(' ') {
            match piece {
                "$" => components.push(self.component_once(form.slots[components.len()].sort, seen)?),
                "^$" => components.push(self.step_count(arrow_start).map_err(Why::Unreadable)?),
                _ => {
                    arrow_start = self.start();
                    self.eat_piece(piece, form).ok_or(Why::Lacks(piece))?;
                }
            }
        }
        Ok(components)
    }

    fn component_once(&mut self, sort: Sort, seen: &mut Seen<P>) -> Result<Written<P>, Why> {
        let (start, is_type) = (self.start(), sort == Sort::Type && self.token() != Token::Blank);
        let known = seen.iter().position(|it| (it.0, it.1) == (start, is_type)).unwrap_or_else(|| {
            let written = match is_type {
                true => P::read_type(self).map(|it| Written { phrase: Some(it), span: self.since(start) }),
                false => self.component(),
            };
            seen.push((start, is_type, written.map(|written| (written, self.since(0).end))));
            seen.len() - 1
        });
        let (written, end) = seen[known].2.clone().map_err(Why::Unreadable)?;
        self.jump(end);
        Ok(written)
    }

    /// Takes `piece`, in any spelling. Where a judgment has an arrow, a comma may stand for any separator.
    fn eat_piece(&mut self, piece: &str, form: &JudgmentForm) -> Option<()> {
        let is_comma = self.token() == Token::Comma && form.arrow.ends_with(|c| c != ':');
        let (sign, mark) = piece.split_at(piece.find(char::is_alphabetic).unwrap_or(piece.len()));
        let rest = &self.text[self.start() as usize..];
        let symbol = match (sign, self.token()) {
            ("," | ";", Token::Comma | Token::Semicolon) => true,
            ("==>", Token::Evaluates) | ("~>", Token::Propagates) | ("<-", Token::Gets) => true,
            ("|-", _) if mark.is_empty() && is_comma => true,
            ("|-", _)
                if rest.starts_with(if mark.ends_with('s') { '⊩' } else { '⊨' }) && !mark.is_empty() =>
            {
                return Some(_ = self.advance());
            }
            ("", _) if piece == "checks" && rest.starts_with('✓') => return Some(_ = self.advance()),
            ("|-", _) => rest.starts_with('⊢'),
            _ => false,
        };
        let length =
            if symbol { self.span().range().len() } else { rest.starts_with(sign).then_some(sign.len())? };
        let after = &rest[length..];
        // Adapton's paper marks plain propagation too.
        let is_marked = piece == "~>" && !self.is_abbreviation(crate::term::Name::new("prop"));
        let unmarked = after.trim_start().trim_start_matches('_').strip_prefix("prop").filter(|_| is_marked);
        let after = unmarked.filter(|it| !it.starts_with(is_name_character)).unwrap_or(after);
        // A turnstile may lack its mark. The sort of the subject then tells the judgments apart.
        let mark = if sign == "|-" && after.starts_with(char::is_whitespace) { "" } else { mark };
        let after = if mark.is_empty() {
            after
        } else {
            after.trim_start().trim_start_matches('_').strip_prefix(mark)?
        };
        if !mark.is_empty() && after.starts_with(is_name_character) {
            return None;
        }
        self.jump((self.text.len() - after.len()) as u32);
        Some(())
    }

    /// The error of the forms that the text follows furthest.
    #[cold]
    fn furthest(&mut self, mut misses: Vec<Miss>, start: u32) -> Box<Diagnostic> {
        let reach = |miss: &Miss| match &miss.why {
            Why::Unreadable(error) => error.span.map_or(miss.at, |span| span.start.max(miss.at)),
            Why::Lacks(_) => miss.at,
        };
        let furthest = misses.iter().map(reach).max().unwrap_or(start);
        misses.retain(|miss| reach(miss) == furthest);
        let (mut pieces, mut schemas) = (Vec::new(), Vec::new());
        for Miss { form, why, .. } in misses {
            match why {
                Why::Unreadable(error) => return error,
                Why::Lacks(piece) if !pieces.contains(&piece) => pieces.push(piece),
                Why::Lacks(_) => {}
            }
            schemas.push(format!("`{}`", form.schema));
        }
        self.jump(furthest);
        let error = self.unexpected(&list(pieces.iter().map(|piece| format!("`{piece}`")), "or"));
        match schemas.len() {
            1..=3 => error
                .also(Span { start, end: furthest }, "")
                .note(format!("this begins as {}", list(schemas, "or"))),
            _ => error,
        }
    }
}

/// Lays out a judgment by its template. `component` lays out one that is known.
pub(super) fn layout<'a, P: Notation>(
    printer: &mut Printer<'a, P>,
    judgment: &impl Judgment<P>,
    component: fn(&mut Printer<'a, P>, &P) -> Doc<'a>,
) -> Doc<'a> {
    let (mut docs, mut slots, mut previous) = (Vec::new(), (0..).map(|slot| judgment.get(slot)), "{");
    let mut inputs = None;
    for piece in judgment.form().template.split(' ') {
        let known =
            piece.ends_with('$').then(|| slots.next()).flatten().filter(|it| !it.summary().has_unknown());
        let doc = match (piece, known) {
            ("^$", count) => printer.text(count.map(|count| format!("^{count}")).unwrap_or_default()),
            ("$", Some(phrase)) => component(printer, &phrase),
            ("$", None) => printer.text("_"),
            _ => printer.text(piece),
        };
        let space = match (previous, piece) {
            ("{", _) | (_, "," | ";" | "}" | "^$") => "{}",
            ("," | ";" | "<-", _) => "~{}",
            _ if piece.starts_with("|-") => "~{}",
            _ => " {}",
        };
        // The results go on a line of their own before they are broken themselves.
        let is_arrow = piece.contains('>');
        if is_arrow {
            inputs = Some(std::mem::take(&mut docs));
        }
        docs.push(printer.format(if is_arrow { "{}" } else { space }, &[doc]));
        previous = piece;
    }
    if let Some(inputs) = inputs {
        return printer.format("«{}~{}»", &[printer.concat(inputs), printer.concat(docs)]);
    }
    printer.format("«{}»", &[printer.concat(docs)])
}
