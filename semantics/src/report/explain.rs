//! A report under construction, and what a calculus adds to it about its side conditions.

use super::difference::Difference;
use super::words::ordinal;
use super::{Diagnostic, Label, Mismatched, Slip, contrast};
use crate::inference::{JudgmentForm, Place};
use crate::notation::{Notation, Reread, Span, Written};
use crate::term::{Phrase, Sort};

/// How a calculus's side conditions are reported.
pub trait Explain<P> {
    /// Whether the failure stands, whatever the step's inputs of these sorts turn out to be.
    fn is_certain(&self, unknown: &[Sort]) -> bool;

    /// Whether the rule is meant for steps like this one, so that its failure is worth telling.
    fn is_near_miss(&self) -> bool {
        true
    }

    /// Whether the results that the rule computes are still worth passing on.
    fn leaves_results(&self) -> bool;

    fn explain(&self, explanation: &mut Explanation<'_, P>);

    /// Adds to the report that a rule is for another form of `subject`.
    fn explain_subject(_subject: &P, _explanation: &mut Explanation<'_, P>) {}

    /// The misunderstanding that a mismatch shows, if it is one of this calculus's own.
    fn slip(_mismatched: &Mismatched<'_, P>) -> Option<Slip<P>> {
        None
    }

    /// The result, if a step's `inputs` are a final configuration.
    fn final_result(_inputs: &[P]) -> Option<P> {
        None
    }
}

/// A report under construction, about a step whose judgments are at hand.
pub struct Explanation<'a, P> {
    /// The conclusion, then the premises.
    pub(super) judgments: Vec<(&'static JudgmentForm, &'a Reread<P>)>,
    pub(super) rule: &'a str,
    pub(super) conditions: &'static [&'static str],
    pub(super) diagnostic: Box<Diagnostic>,
}

impl<P: Notation> Explanation<'_, P> {
    pub(crate) fn rule(&self) -> &str {
        self.rule
    }

    /// Sets the title to the rule's name, followed by `rest`.
    pub(crate) fn title(&mut self, rest: impl AsRef<str>) {
        self.diagnostic.title = format!("`{}` {}", self.rule, rest.as_ref());
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.diagnostic.notes.push(note.into());
    }

    /// Quotes the first of the rule's side conditions that has one of these `signs` in it.
    pub(crate) fn side_condition(&mut self, signs: &[&str]) {
        let has_sign = |condition: &&&str| signs.iter().any(|sign| condition.contains(sign));
        if let Some(condition) = self.conditions.iter().find(has_sign) {
            self.note(format!("the side condition is `{condition}`"));
        }
    }

    pub(crate) fn help(&mut self, help: impl Into<String>) {
        self.diagnostic.help.push(help.into());
    }

    /// The last component of one of these sorts, in a premise or in the conclusion's inputs.
    pub(crate) fn find(&self, premise: Option<usize>, sorts: &[Sort]) -> Option<Place> {
        let (form, _) = self.judgments.get(premise.map_or(0, |premise| premise + 1))?;
        let slots = if premise.is_some() { form.slots } else { &form.slots[..form.inputs] };
        let component = slots.iter().rposition(|slot| sorts.contains(&slot.sort))?;
        Some(Place { premise, component })
    }

    /// A component of the conclusion or of a premise, by its number.
    pub(crate) fn at(&self, premise: Option<usize>, component: usize) -> Option<Place> {
        let (form, _) = self.judgments.get(premise.map_or(0, |premise| premise + 1))?;
        (component < form.slots.len()).then_some(Place { premise, component })
    }

    /// The component that the rules of the conclusion take apart.
    pub(crate) fn subject(&self) -> Option<Place> {
        Some(Place::conclusion(self.judgments[0].0.subject()))
    }

    /// Underlines the part of a component that `inwards` leads to. The first mark is the primary.
    pub(crate) fn mark(
        &mut self,
        place: Option<Place>,
        text: impl Into<String>,
        inwards: impl FnOnce(&P) -> Vec<P>,
    ) {
        let Some(place) = place else { return };
        let (_, reread) = self.judgment(place);
        let Written { phrase, span } = &reread.components[place.component];
        let span = phrase.as_ref().map_or(*span, |phrase| reread.narrow(*span, &inwards(phrase)));
        self.label(span, text);
    }

    pub(super) fn label(&mut self, span: Span, text: impl Into<String>) {
        let primary = self.diagnostic.labels.is_empty();
        self.diagnostic.labels.push(Label { span, text: text.into(), primary });
    }

    pub(super) fn judgment(&self, place: Place) -> (&'static JudgmentForm, &Reread<P>) {
        self.judgments[place.premise.map_or(0, |premise| premise + 1)]
    }

    pub(crate) fn slot_name(&self, place: Place) -> &'static str {
        self.judgment(place).0.slots[place.component].name
    }

    /// The component at `place`, unless the file leaves it blank.
    pub(crate) fn written(&self, place: Place) -> Option<&P> {
        self.judgment(place).1.components[place.component].phrase.as_ref()
    }

    /// Two phrases that a side condition needs to be equal, and whether only parts of them are shown.
    /// What makes them look alike, if anything does, is noted.
    pub(crate) fn contrast(&mut self, one: &P, other: &P) -> ([String; 2], bool) {
        let contrast = contrast(one, other);
        self.diagnostic.notes.extend(contrast.note);
        (contrast.shown, contrast.is_inside)
    }

    pub(super) fn mismatch(&mut self, place: Place, difference: &Difference<P>) {
        let reread = self.judgment(place).1;
        let Written { phrase: written, span } = &reread.components[place.component];
        let narrow = reread.narrow(*span, &difference.path);
        let is_exact = written.is_some() && reread.is_written_at(narrow, &difference.path);
        self.label(narrow, difference.label(is_exact));
        self.wrong(place, &difference.describe());
        self.diagnostic.notes.extend(difference.contrast().and_then(|contrast| contrast.note));
        if let Some(surroundings) = difference.surroundings().filter(|_| !is_exact) {
            self.note(format!("the difference is in {surroundings}"));
        }
    }

    /// `path` leads to the part of the component that shows the slip.
    pub(super) fn slip(&mut self, place: Place, slip: Slip<P>, path: Vec<P>) {
        self.wrong(place, &slip.what);
        self.mark(Some(place), slip.label, |_| path);
        self.note(slip.note);
    }

    fn wrong(&mut self, place: Place, how: &str) {
        let whose = place.premise.map_or("for".to_owned(), |p| format!("in the {} of", self.premise_name(p)));
        self.diagnostic.title = format!("wrong {} {whose} `{}`: {how}", self.slot_name(place), self.rule);
    }

    pub(super) fn premise_name(&self, premise: usize) -> String {
        if self.judgments.len() == 2 { "premise".to_owned() } else { format!("{} premise", ordinal(premise)) }
    }
}

/// For [`Explanation::mark`]: the component itself, and no part of it.
pub(crate) fn whole<P>(_: &P) -> Vec<P> {
    Vec::new()
}

/// The path from `phrase` to a part that is `wanted`, among its first few.
pub(crate) fn path_to<P: Phrase>(phrase: &P, wanted: impl Fn(&P) -> bool) -> Vec<P> {
    let mut paths = std::collections::VecDeque::from([vec![phrase.clone()]]);
    for _ in 0..200 {
        let Some(path) = paths.pop_front() else { break };
        let last = &path[path.len() - 1];
        if wanted(last) {
            return path;
        }
        paths.extend(last.children().into_iter().take(8).map(|child| [&path[..], &[child.phrase]].concat()));
    }
    Vec::new()
}
