//! A derivation as a file has it: with blanks, holes and misspelt rules.

use super::judgment::{Components, Written};
use super::rule_name::RuleNames;
use super::{Notation, Parsed, Parser, Span, Token};
use crate::inference::failures;
use crate::inference::{Calculus, Components as _, Judgment, JudgmentForm, Rule, RuleSheet};
use crate::term::{Phrase, Sort, Summarize};

/// One step. Its blanks hold [`Phrase::unknown`] until they are filled.
pub(crate) struct DraftStep<C: Calculus> {
    pub(crate) judgment: C::Judgment,
    /// `None` for a hole, or a name that the judgment has no rule for.
    pub(crate) rule: Option<C::Rule>,
    /// A bit for each component that is written as a blank.
    blanks: u16,
    /// Whether the whole judgment is one blank, so that its form is whichever its conclusion's rule calls for.
    pub(super) is_formless: bool,
    /// Whether it is formless, and no rule has called for a form yet.
    pub(super) awaits_form: bool,
    pub(super) start: u32,
    pub(crate) rule_span: Span,
    /// The number of the first step after this one's premises and theirs.
    pub(super) end: u32,
}

impl<C: Calculus> DraftStep<C> {
    /// Reads `by RULE`, which ends the step that began at `start`.
    pub(crate) fn finish(
        parser: &mut Parser<'_, C::Phrase>,
        names: &RuleNames,
        start: u32,
        form: &'static JudgmentForm,
        components: &[Written<C::Phrase>],
    ) -> Parsed<Self> {
        let rule_span = parser.rule_name(names)?;
        let rule = names.find(parser.slice(rule_span), form).map(|index| C::Rule::of(form, index));
        let mut step = Self::written(form, components, |sort| parser.unknown(sort));
        (step.rule, step.start, step.rule_span) = (rule, start, rule_span);
        let name = parser.slice(rule_span);
        // Of the forms that are written alike, the rule's name may tell which is meant.
        let has_rule =
            |other: &&JudgmentForm| other.template == form.template && names.find(name, other).is_some();
        let by_rule = || C::Judgment::FORMS.iter().copied().find(has_rule).filter(|_| rule.is_none());
        if !form.template.is_empty()
            && let Some(meant) = C::intended_form(&step.judgment).or_else(by_rule)
        {
            step.reform(meant, name);
        }
        Ok(step)
    }

    /// Reads a premise that is `_ by RULE`, or just `?`. Until its conclusion's rule says otherwise, it has `form`.
    pub(super) fn blank(
        parser: &mut Parser<'_, C::Phrase>,
        names: &RuleNames,
        form: &'static JudgmentForm,
    ) -> Parsed<Self> {
        let start = parser.start();
        let rule_span = if parser.eat(Token::Blank) { parser.rule_name(names)? } else { parser.advance() };
        let mut step =
            DraftStep { is_formless: true, start, rule_span, ..Self::given(C::Judgment::unknown(form)) };
        step.reform(form, parser.slice(rule_span));
        Ok(DraftStep { awaits_form: true, ..step })
    }

    fn written(
        form: &'static JudgmentForm,
        components: &[Written<C::Phrase>],
        mut unknown: impl FnMut(Sort) -> C::Phrase,
    ) -> Self {
        let mut blanks = 0;
        let judgment = C::Judgment::build(form, |slot| {
            components[slot].phrase.clone().unwrap_or_else(|| {
                blanks |= 1 << slot;
                unknown(form.slots[slot].sort)
            })
        });
        DraftStep { blanks, ..Self::given(judgment) }
    }

    /// The judgment that these components make where no rule follows them.
    pub(super) fn stated(form: &'static JudgmentForm, components: &[Written<C::Phrase>]) -> C::Judgment {
        let mut step = Self::written(form, components, C::Phrase::unknown);
        if let Some(meant) = C::intended_form(&step.judgment) {
            step.reform(meant, "");
        }
        step.judgment
    }

    /// A paper may have one rule, such as `EVAL-CASE`, for two here. Takes the second if the first fails.
    pub(super) fn choose_twin(&mut self, name: &str) {
        let Some(rule) = self.rule.filter(|rule| !rule.form().template.is_empty()) else { return };
        let (form, alias) = (rule.form(), rule.sheet().aliases.last());
        let is_twin = |it: &RuleSheet| {
            alias.is_some() && it.aliases.last() == alias && it != rule.sheet() && it.is_called(name)
        };

        if let Some(twin) = form.rules.iter().position(is_twin)
            && failures::<C>(&self.judgment, rule).next().is_some()
        {
            self.rule = Some(C::Rule::of(form, twin));
        }
    }

    /// A judgment that stands as a premise, but is no step of its own.
    pub(crate) fn given(judgment: C::Judgment) -> Self {
        DraftStep {
            judgment,
            rule: None,
            blanks: 0,
            is_formless: false,
            awaits_form: false,
            start: 0,
            rule_span: Span::default(),
            end: 0,
        }
    }

    pub(crate) fn has_blank(&self) -> bool {
        self.blanks != 0
    }

    pub(crate) fn is_blank(&self, slot: usize) -> bool {
        self.blanks >> slot & 1 == 1
    }

    /// Whether its conclusion's rule may have something to put in it. A typing rule hands types down too.
    pub(super) fn has_blank_input(&self) -> bool {
        let form = self.judgment.form();
        let handed_down = if form.arrow == ":" { form.slots.len() } else { form.inputs };
        self.blanks & ((1 << handed_down) - 1) != 0
    }

    /// Reads the step as a judgment of `form`, if that is written as its own is, and fits it.
    pub(super) fn reform(&mut self, form: &'static JudgmentForm, rule: &str) {
        let own = self.judgment.form();
        if self.is_formless {
            self.awaits_form = false;
            self.blanks = (1 << form.slots.len()) - 1;
        } else if own == form || own.template.is_empty() || own.template != form.template {
            return;
        }
        let component = |slot: usize| match self.is_blank(slot) {
            true => Some(C::Phrase::unknown(form.slots[slot].sort)),
            false => self.judgment.get(slot).coerce(form.slots[slot].sort),
        };
        if let Some(components) = (0..form.slots.len()).map(component).collect::<Option<Vec<_>>>() {
            self.judgment = C::Judgment::build(form, |slot| components[slot].clone());
            self.rule = form.rules.iter().position(|it| it.is_called(rule)).map(|it| C::Rule::of(form, it));
        }
    }

    pub(super) fn is_known(&self, slot: usize) -> bool {
        !self.is_blank(slot) || !self.judgment.get(slot).summary().has_unknown()
    }

    /// Puts `phrase` in `slot`, if that is a blank and the phrase fits it.
    pub(super) fn fill(&mut self, slot: usize, phrase: &C::Phrase) {
        if self.is_blank(slot)
            && phrase.has_sort(self.judgment.form().slots[slot].sort)
            && phrase.summary().is_grammatical()
        {
            self.judgment.set(slot, phrase.clone());
        }
    }
}

/// A judgment that was read a second time, for the spans that only a report needs.
pub(crate) struct Reread<P> {
    pub(crate) span: Span,
    pub(crate) components: Components<P>,
    phrases: Vec<(P, Span)>,
}

impl<P: Notation> Reread<P> {
    /// The span of the last written phrase of `path`, which leads inwards from the one at `span`.
    pub(crate) fn narrow(&self, mut span: Span, path: &[P]) -> Span {
        let mut by_address = rustc_hash::FxHashMap::<_, Vec<Span>>::default();
        for (phrase, span) in &self.phrases {
            by_address.entry(phrase.address()).or_default().push(*span);
        }
        for phrase in path.iter().filter(|phrase| phrase.address().is_some()) {
            let spans = by_address.get(&phrase.address()).into_iter().flatten();
            let mut inside = spans.filter(|&&inner| span.contains(inner));
            let Some(&first) = inside.next() else { continue };
            // An abbreviation that is used twice could be at fault in either place.
            if inside.all(|other| other.contains(first)) {
                span = first;
            }
        }
        span
    }

    /// Whether the last phrase of `path` is what stands at `span`.
    pub(crate) fn is_written_at(&self, span: Span, path: &[P]) -> bool {
        let is_last = |phrase: &P| path.last().is_some_and(|last| last.address() == phrase.address());
        path.len() == 1 || self.phrases.iter().any(|(phrase, own)| *own == span && is_last(phrase))
    }
}

impl<P: Notation> Parser<'_, P> {
    /// Reads again what `read` read at `start`.
    pub(crate) fn reread(
        &mut self,
        start: u32,
        read: impl FnOnce(&mut Self) -> Parsed<Components<P>>,
    ) -> Parsed<Reread<P>> {
        crate::term::meter::spend(self.rereading_work);
        let resume = self.since(0).end;
        self.jump(start);
        self.recording = Some(Vec::new());
        let components = read(self)?;
        let (span, phrases) = (self.since(start), self.recording.take().unwrap_or_default());
        self.jump(resume);
        Ok(Reread { span, components, phrases })
    }
}
