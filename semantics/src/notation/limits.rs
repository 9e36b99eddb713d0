//! Holds a parse to the limits of [`crate::limits`].

use super::{DraftStep, Parsed, Parser};
use super::{Notation, Span};
use crate::inference::{Calculus, Components as _, Judgment as _};
use crate::limits;
use crate::report::Diagnostic;
use crate::term::{Summary, deep};

impl<P: Notation> Parser<'_, P> {
    /// Reads one level deeper, within the limits.
    pub(crate) fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed<P>) -> Parsed<P> {
        let start = self.start();
        let phrase = self.deeper(read)?;
        self.finished(phrase, start)
    }

    /// [`Self::nested`], for what is not a whole phrase.
    #[inline(always)]
    pub(crate) fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_nesting(0)?;
        self.nesting += 1;
        let part = deep(|| read(self));
        self.nesting -= 1;
        part
    }

    /// Refuses to go on if nothing could nest inside `levels` more levels.
    pub(crate) fn check_nesting(&self, levels: usize) -> Parsed<()> {
        if self.nesting + levels < limits::NESTING { Ok(()) } else { Err(too_deep(self.span())) }
    }

    /// Notes that `phrase` was read from `start`, and checks it against the limits.
    pub(crate) fn finished(&mut self, phrase: P, start: u32) -> Parsed<P> {
        self.finished_at(phrase, self.since(start))
    }

    pub(crate) fn finished_at(&mut self, phrase: P, span: Span) -> Parsed<P> {
        if let Some(recording) = &mut self.recording {
            recording.push((phrase.clone(), span));
        }
        self.check_size(&phrase, span)?;
        self.check_budget(span)?;
        Ok(phrase)
    }

    pub(crate) fn check_size(&self, phrase: &P, span: Span) -> Parsed<()> {
        self.check_summary(phrase.summary(), span)
    }

    #[inline]
    pub(crate) fn check_summary(&self, summary: Summary, span: Span) -> Parsed<()> {
        if summary.has_huge_integer() {
            return Err(huge_integer(span));
        }
        if summary.size() > limits::EXPANDED_NODES {
            let limit = limits::EXPANDED_NODES;
            let title = format!("written out, a phrase here would pass the limit of {limit} nodes");
            return Err(Diagnostic::error(title).at(span, "too large"));
        }
        Ok(())
    }

    /// Refuses a derivation that has `steps` steps already, and another at `span`.
    pub(crate) fn check_steps(&self, steps: usize, span: Span) -> Parsed<()> {
        if steps < limits::STEPS {
            return Ok(());
        }
        let title = format!("this derivation passes the limit of {} steps", limits::STEPS);
        Err(Diagnostic::error(title).at(span, "the limit was reached here"))
    }

    pub(crate) fn check_budget(&self, span: Span) -> Parsed<()> {
        if !self.budget.is_spent() {
            return Ok(());
        }
        Err(Diagnostic::error("this file passes the limit on work and memory for a file of its size")
            .at(span, "the limit was reached here")
            .note("its abbreviations or blanks stand for far more than is written"))
    }

    pub(crate) fn check_step_limits<C: Calculus<Phrase = P>>(&self, step: &DraftStep<C>) -> Parsed<()> {
        let mut filled = (0..step.judgment.form().slots.len()).filter(|&slot| step.is_blank(slot));
        filled.try_for_each(|slot| self.check_size(&step.judgment.get(slot), step.rule_span))?;
        self.check_budget(step.rule_span)
    }
}

#[cold]
pub(super) fn huge_integer(span: Span) -> Box<Diagnostic> {
    let title = format!("an integer here passes the limit of {} bits", limits::INTEGER_BITS);
    Diagnostic::error(title).at(span, "too large")
}

#[cold]
fn too_deep(span: Span) -> Box<Diagnostic> {
    let title = format!("this phrase nests deeper than the limit of {} levels", limits::NESTING);
    Diagnostic::error(title).at(span, "too deep")
}
