//! Reading a configuration, whose zipper or whole may be one blank or one abbreviation.

use super::Parser;
use crate::il::Phrase;
use crate::il::judgment::{LIVE, REFERENCE, REWINDING, STORE_STEP, TRACING};
use crate::inference::{JudgmentForm, Slot};
use crate::notation::{Components, Parsed, Span, Token, Written};
use crate::report::Diagnostic;
use crate::term::Sort;

impl Parser<'_> {
    /// Reads the configuration that a run starts in, and gives the form of its steps. `None`, with nothing
    /// read, if a balanced reduction stands here.
    pub(super) fn first_configuration(
        &mut self,
        live: bool,
    ) -> Parsed<Option<(&'static JudgmentForm, Components<Phrase>)>> {
        let (start, components) = (self.start(), self.components()?);
        if matches!(self.token(), Token::Evaluates | Token::Propagates) {
            self.jump(start);
            return Ok(None);
        }
        let form = form_of(&components, live, self.since(start))?;
        Ok(Some((form, self.fit(components, form, false, self.since(start))?)))
    }

    /// Reads components up to an arrow or a `by`, with no regard to their sorts.
    fn components(&mut self) -> Parsed<Components<Phrase>> {
        self.begin_phrase();
        // A zipper in a configuration that is in brackets itself.
        self.components_within(2)
    }

    fn components_within(&mut self, brackets: usize) -> Parsed<Components<Phrase>> {
        let mut components = Components::new();
        loop {
            let group = if components.is_empty() && brackets > 0 { self.group(brackets - 1)? } else { None };
            match group {
                Some(group) => components = group,
                None => match self.component()? {
                    Written { phrase: Some(tuple @ Phrase::Tuple(_)), span } => {
                        components.extend(
                            tuple.flattened().into_iter().map(|part| Written { phrase: Some(part), span }),
                        );
                    }
                    single => components.push(single),
                },
            }
            if !self.eat(Token::Comma) {
                return Ok(components);
            }
        }
    }

    /// Reads a zipper or a configuration in brackets, in which any component may be blank.
    fn group(&mut self, brackets: usize) -> Parsed<Option<Components<Phrase>>> {
        if !matches!(self.token(), Token::OpenParen | Token::OpenAngle | Token::Less) {
            return Ok(None);
        }
        let open = self.advance();
        let inside = self.components_within(brackets)?;
        if inside.len() == 1 {
            self.jump(open.start);
            return Ok(None);
        }
        self.close(open).map(|()| Some(inside))
    }

    /// Reads a configuration before (`false`) or after (`true`) a step of `form`.
    pub(super) fn configuration(&mut self, form: &JudgmentForm, after: bool) -> Parsed<Components<Phrase>> {
        let start = self.start();
        let components = self.components()?;
        self.fit(components, form, after, self.since(start))
    }

    fn fit(
        &mut self,
        mut components: Components<Phrase>,
        form: &JudgmentForm,
        after: bool,
        span: Span,
    ) -> Parsed<Components<Phrase>> {
        let slots: &[Slot] = if after { &form.slots[form.inputs..] } else { &form.slots[..form.inputs] };
        let lacks_zipper = slots[0].sort == Sort::Context && components.len() + 1 == slots.len();
        if components[0].phrase.is_none() && (components.len() == 1 || lacks_zipper) {
            while components.len() < slots.len() {
                components.insert(0, Written { phrase: None, span: components[0].span });
            }
        }
        let schema =
            || form.schema.split(" --> ").nth(usize::from(after && *form == STORE_STEP)).unwrap_or_default();
        if components.len() != slots.len() {
            return Err(Diagnostic::error(format!(
                "this configuration does not have the components of {}",
                form.with_article()
            ))
            .at(span, format!("expected `{}`", schema()))
            .help("write `_` for a component that the rule determines"));
        }
        for (written, slot) in components.iter_mut().zip(slots) {
            if let Some(phrase) = written.phrase.take() {
                let sorted = self.sorted(phrase, slot.sort, written.span);
                written.phrase =
                    Some(sorted.map_err(|error| error.note(format!("the components are `{}`", schema())))?);
            }
        }
        Ok(components)
    }
}

/// Which machine a run with this first configuration belongs to.
fn form_of(components: &Components<Phrase>, live: bool, span: Span) -> Parsed<&'static JudgmentForm> {
    Ok(match &components[..] {
        [_, _, Written { phrase: Some(Phrase::Instruction(_)), .. }] => &STORE_STEP,
        [
            Written { phrase: Some(Phrase::List(_)), .. },
            Written { phrase: Some(Phrase::List(_)), .. },
            Written { phrase: Some(Phrase::List(_)), .. },
        ] => &REWINDING,
        [_, _, _, _] => &REFERENCE,
        [_, _, _, _, _] | [_, _, _, _, _, _] if live => &LIVE,
        [_, _, _, _, _] | [_, _, _, _, _, _] => &TRACING,
        _ => {
            return Err(Diagnostic::error("a run must start with a whole configuration")
                .at(span, "expected `σ, κ, ρ, α` or `(Π, T), σ, κ, ρ, α`"));
        }
    })
}
