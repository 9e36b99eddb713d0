//! Reading a big-step judgment: components, an arrow with its marks, and more components.

use super::lexer::{SUPERSCRIPT_DIGITS, Token};
use super::{Notation, Parsed, Parser, Span};
use crate::inference::JudgmentForm;
use crate::report::{Diagnostic, count, list};
use crate::term::{Name, Sort};
use smallvec::SmallVec;

/// A component as the file has it.
#[derive(Clone)]
pub(crate) struct Written<P> {
    /// `None` for a blank.
    pub(crate) phrase: Option<P>,
    pub(crate) span: Span,
}

/// One for each slot of a judgment's form.
pub(crate) type Components<P> = SmallVec<[Written<P>; 6]>;

impl<P: Notation> Parser<'_, P> {
    /// Reads a judgment of one of `forms`.
    pub(crate) fn judgment(
        &mut self,
        forms: &[&'static JudgmentForm],
    ) -> Parsed<(&'static JudgmentForm, Components<P>)> {
        if self.recording.is_some() && self.at_blank_judgment() {
            // Only the step that is being read again knows its form.
            let blank = Written { phrase: None, span: self.advance() };
            let widest = forms.iter().copied().max_by_key(|form| form.slots.len()).unwrap_or(forms[0]);
            return Ok((widest, widest.slots.iter().map(|_| blank.clone()).collect()));
        }
        if forms.iter().any(|form| !form.template.is_empty()) {
            return self.templated(forms);
        }
        let start = self.start();
        let mut components = Components::new();
        // An unbound name is an error only once the arrow has shown that the form is closed.
        self.definitions.begin_phrase();
        let mut target = None;
        loop {
            components.push(self.component()?);
            if target.is_none() && self.eat(Token::Gets) {
                target = Some(components.len() - 1);
            } else if !self.eat(Token::Comma) {
                break;
            }
        }
        let inputs = components.len();
        let arrow_span = self.span();
        let (arrow, count) = self.arrow(forms)?;
        let target_of = |form: &JudgmentForm| form.slots.iter().position(|slot| slot.sort == Sort::Location);
        let candidates = || forms.iter().copied().filter(|form| form.arrow == arrow);
        let form = candidates().find(|form| target_of(form) == target && form.inputs == inputs);
        if let (Some(form), None, Some(targeted)) =
            (form, target, candidates().find(|form| target_of(form).is_some()))
            && let [.., Written { phrase: Some(subject), span }] = &components[..]
            && !fits(subject, form)
            && fits(subject, targeted)
        {
            let error = Diagnostic::error(format!(
                "missing target: {} needs `@l <-` before it",
                subject.sort().describe()
            ));
            return Err(error
                .at(Span { end: span.start, ..*span }, "the location that it writes to goes here, with `<-`")
                .help(format!("{} has the form `{}`", targeted.with_article(), targeted.schema)));
        }
        if let Some(error) = form.and_then(|form| self.other_arrow(forms, form, &components, arrow_span)) {
            return Err(error);
        }
        if form.is_some_and(|form| form.slots[inputs].sort == Sort::StepCount) {
            components.push(count);
        } else if count.phrase.is_some() && form.is_some() {
            return Err(Diagnostic::error("this judgment has no step count").at(count.span, "remove this"));
        }
        components.push(self.component()?);
        while self.eat(Token::Comma) {
            components.push(self.component()?);
        }
        let Some(form) = form.filter(|form| form.slots.len() == components.len()) else {
            let span = self.since(start);
            return Err(match form {
                Some(form) => miscounted(form, components.len(), span),
                None => misshapen(candidates().collect(), inputs, span),
            });
        };
        self.coerce_all(form, &mut components).map(|()| (form, components))
    }

    /// Whether a premise starts here whose judgment is not written: `_ by RULE`, or just `?`.
    pub(super) fn at_blank_judgment(&self) -> bool {
        match self.token() {
            Token::Blank => self.peek(1).1 == "by",
            // IFL's `?v` is a value.
            Token::Hole => self
                .slice(Span { start: self.span().end, end: self.text.len() as u32 })
                .starts_with(|c: char| c.is_whitespace() || "};,#/".contains(c)),
            _ => false,
        }
    }

    /// The error for a judgment whose subject belongs before the other arrow. `components` start with the inputs.
    pub(super) fn other_arrow(
        &self,
        forms: &[&'static JudgmentForm],
        form: &JudgmentForm,
        components: &[Written<P>],
        arrow: Span,
    ) -> Option<Box<Diagnostic>> {
        let Written { phrase, span } = &components[form.subject()];
        let subject = phrase.as_ref().filter(|subject| !subject.summary().has_free_name())?;
        let fits = |form: &JudgmentForm| fits(subject, form);
        let is_plain = |form: &JudgmentForm| matches!(form.arrow, "==>" | "~>");
        if fits(form) || !is_plain(form) || forms.iter().any(|other| other.arrow == form.arrow && fits(other))
        {
            return None;
        }
        let is_meant = |other: &&&JudgmentForm| is_plain(other) && fits(other);
        let meant = forms.iter().filter(is_meant).min_by_key(|other| other.inputs.abs_diff(form.inputs))?;
        let found = subject.sort().describe();
        let error = Diagnostic::error(format!(
            "{found} comes before `{}`, and not `{}`",
            meant.arrow, form.arrow
        ))
        .at(arrow, format!("should be `{}`", meant.arrow))
        .also(*span, format!("this is {found}"))
        .note("`==>` evaluates a program, and `~>` propagates changes through the trace of an earlier run");
        let error = error.help(format!("{} has the form `{}`", meant.with_article(), meant.schema));
        // The arrow may be right, and the subject not.
        let advice = P::advice(form.slots[form.subject()].sort, subject.sort());
        Some(advice.into_iter().fold(error, |error, advice| error.help(advice)))
    }

    /// Gives each component its slot's sort.
    pub(super) fn coerce_all(&self, form: &JudgmentForm, components: &mut Components<P>) -> Parsed<()> {
        for (written, slot) in components.iter_mut().zip(form.slots) {
            let Some(phrase) = &mut written.phrase else { continue };
            if !form.open || slot.sort == Sort::Store {
                self.check_closed(phrase)?;
            }
            if !phrase.has_sort(slot.sort) {
                *phrase = phrase.coerce(slot.sort).ok_or_else(|| {
                    let note = format!("{} has the form `{}`", form.with_article(), form.schema);
                    self.wrong_sort(phrase, slot.sort, written.span).note(note)
                })?;
            }
        }
        Ok(())
    }

    /// Reads a phrase or a blank.
    pub(crate) fn component(&mut self) -> Parsed<Written<P>> {
        let start = self.start();
        let phrase = if self.eat(Token::Blank) { None } else { Some(P::read(self)?) };
        let goes_on = |parser: &Self| match parser.token() {
            // The end of a zipper, `<_, _>`.
            Token::Greater if parser.peek(1).0 == Token::Comma => false,
            token => token == Token::OpenBracket || parser.operator().is_some(),
        };
        if phrase.is_none() && goes_on(self) {
            self.jump(start);
            return Err(self.unexpected("a phrase"));
        }
        Ok(Written { phrase, span: self.since(start) })
    }

    /// Reads `==>ok^k` and its kin, giving the arrow as `forms` spell it, and the count.
    fn arrow(&mut self, forms: &[&'static JudgmentForm]) -> Parsed<(&'static str, Written<P>)> {
        let start = self.start();
        let plain = match self.token() {
            Token::Evaluates => "==>",
            Token::Propagates => "~>",
            _ => return Err(self.unexpected("`,` or an arrow (`==>` or `~>`)")),
        };
        self.advance();
        let mut arrow = self.mark(plain, forms);
        let count = self.step_count(start)?;
        if arrow == plain {
            arrow = self.mark(plain, forms);
        }
        Ok((arrow, count))
    }

    /// Takes a mark such as `ok`. Before a comma or an update, the word is an abbreviation instead.
    fn mark(&mut self, plain: &'static str, forms: &[&'static JudgmentForm]) -> &'static str {
        if self.token() == Token::Caret && self.peek(1).1 == "ok" && !self.is_abbreviation(Name::new("ok")) {
            self.advance();
        }
        let word = match self.word() {
            "ᵒᵏ" => "ok",
            word => word.trim_start_matches('_'),
        };
        let marked =
            forms.iter().find(|form| !word.is_empty() && form.arrow.strip_prefix(plain) == Some(word));
        let is_component = || match self.peek(1).0 {
            Token::Comma => true,
            Token::OpenBracket => self.is_abbreviation(Name::new(self.word())),
            _ => false,
        };
        match marked {
            Some(form) if !is_component() => {
                self.advance();
                form.arrow
            }
            _ => plain,
        }
    }

    pub(super) fn step_count(&mut self, arrow_start: u32) -> Parsed<Written<P>> {
        let start = self.start();
        let count = if self.token() == Token::Superscript {
            let span = self.advance();
            let digit =
                |c| SUPERSCRIPT_DIGITS.chars().zip('0'..='9').find_map(|(s, d)| (s == c).then_some(d));
            let digits: String = self.slice(span).chars().filter_map(digit).collect();
            let too_large = |_| Diagnostic::error("this step count is too large").at(span, "");
            Some(super::parse_phrase(&digits, Sort::Value).map_err(too_large)?)
        } else if self.eat(Token::Caret) {
            let open = matches!(self.token(), Token::OpenBrace | Token::OpenParen).then(|| self.advance());
            let count = match self.token() {
                Token::Blank => None,
                Token::Number | Token::Word => Some(P::read_atom(self)?),
                _ => return Err(self.unexpected("a step count")),
            };
            if count.is_none() {
                self.advance();
            }
            open.map_or(Ok(()), |open| self.close(open))?;
            count
        } else {
            return Ok(Written { phrase: None, span: self.since(arrow_start) });
        };
        Ok(Written { phrase: count, span: self.since(start) })
    }
}

/// Whether `subject` can be the subject of `form`.
fn fits<P: Notation>(subject: &P, form: &JudgmentForm) -> bool {
    let sort = form.slots[form.subject()].sort;
    subject.has_sort(sort) || subject.coerce(sort).is_some()
}

/// The error for a judgment with `inputs` components before its arrow, which none of `forms` has.
#[cold]
fn misshapen(forms: Vec<&JudgmentForm>, inputs: usize, span: Span) -> Box<Diagnostic> {
    let schemas = list(forms.iter().map(|form| format!("`{}`", form.schema)), "or");
    let error = Diagnostic::error("this judgment does not have the components that its arrow calls for")
        .at(span, format!("expected {schemas}"))
        .note(format!("it has {} before the arrow", count(inputs, "component")));
    if forms.iter().any(|form| form.inputs > inputs) { error.help(WRITE_BLANK) } else { error }
}

const WRITE_BLANK: &str = "write `_` for a component that the rule determines";

/// The error for a judgment of `form` that has `components` in all, with its step count.
#[cold]
fn miscounted(form: &JudgmentForm, components: usize, span: Span) -> Box<Diagnostic> {
    let results = form.slots[form.inputs..].iter().filter(|slot| slot.sort != Sort::StepCount);
    let results: Vec<_> = results.map(|slot| format!("the {}", slot.name)).collect();
    let found = components + results.len() - form.slots.len();
    let (name, wanted) = (form.with_article(), count(results.len(), "component"));
    let error = Diagnostic::error(format!("{name} has {wanted} after its arrow, but this has {found}"))
        .at(span, format!("expected `{}`", form.schema))
        .note(format!("they are {}", list(results, "and")));
    if components < form.slots.len() { error.help(WRITE_BLANK) } else { error }
}
