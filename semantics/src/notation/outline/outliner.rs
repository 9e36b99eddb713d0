//! Puts the steps that `check` has filled and judged into words.

use super::comments::{Comments, without_comments};
use super::{Abbreviation, Kind, Offer, Outline, Status, Step, offers};
use crate::inference::{Calculus, Components as _, Judgment, Rule};
use crate::notation::layout::{Line, Namer, judgment, side, unbroken, walk};
use crate::notation::lexer::{Token, tokens_from};
use crate::notation::{
    Components, Ending, Glossary, Item, Notation, Outcome, Parsed, Parser, Printer, Source, Span, name_of,
};
use crate::report::DiagnosticKind;
use crate::term::meter::unmetered;
use crate::term::{Name, Sort};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::ops::Range;

/// The most steps that one outline lists.
pub(crate) const MOST_STEPS: usize = 200_000;
/// The most text in the outlines of one file.
const MOST_BYTES: usize = 32 << 20;
/// A derivation with a longer component is shown with invented abbreviations.
const READABLE_BYTES: usize = 240;
/// In such a derivation, a longer text of the file's is repeated in no other step.
const REPEATED_BYTES: usize = 40;

/// A step to outline, or to fill in.
pub(crate) struct Listed<'a, C: Calculus> {
    pub(crate) kind: Kind,
    /// For [`Kind::Start`], it has the configuration as its inputs.
    pub(crate) judgment: &'a C::Judgment,
    pub(crate) rule: Option<C::Rule>,
    pub(crate) start: u32,
    pub(crate) rule_span: Span,
    pub(crate) premises: usize,
}

impl<C: Calculus> Listed<'_, C> {
    /// The components that the step shows.
    pub(in crate::notation) fn slots(&self) -> Range<usize> {
        let form = self.judgment.form();
        match self.kind {
            Kind::Inference => 0..form.slots.len(),
            Kind::Start => 0..form.inputs,
            Kind::Transition => form.inputs..form.slots.len(),
        }
    }

    fn shown(&self) -> impl Iterator<Item = C::Phrase> {
        self.slots().map(|slot| self.judgment.get(slot))
    }
}

/// How the file writes a step.
struct Spelt<P> {
    span: Span,
    components: Vec<(P, String)>,
    /// All of a configuration in which one abbreviation stands for several components.
    whole: Option<String>,
}

/// The outlines of a file, in the making.
pub(crate) struct Outliner<P> {
    /// The file's abbreviations, which are all that an edit of it may use.
    own: Glossary<P>,
    /// Those and the invented ones.
    shown: Glossary<P>,
    abbreviations: Vec<Abbreviation>,
    numbers: FxHashMap<Name, usize>,
    comments: Comments,
    bytes: usize,
    outlines: Vec<Outline>,
}

impl<P: Notation> Outliner<P> {
    pub(super) fn new(source: &Source) -> Self {
        let (abbreviations, numbers, outlines) = Default::default();
        let shown = Glossary::new(source.text());
        let mut own = Glossary::for_edits("");
        // An offer leaves a long component blank, and that would be filled without the alias.
        own.names.forbids_aliases = true;
        Outliner { own, shown, abbreviations, numbers, comments: Comments::of(source), bytes: 0, outlines }
    }

    pub(super) fn finish(self) -> Vec<Outline> {
        self.outlines
    }

    /// Outlines the item that `parser` has just read. `listed` are the first of its `total` steps, and
    /// `read` reads one's components again.
    pub(crate) fn add<C: Calculus<Phrase = P>>(
        &mut self,
        parser: &mut Parser<'_, P>,
        (item, outcome): (&Item, &Outcome),
        (listed, total): (&[Listed<'_, C>], usize),
        read: impl Fn(&mut Parser<'_, P>, &Listed<'_, C>) -> Parsed<Components<P>>,
    ) -> Parsed<()> {
        // Checking has paid for these phrases, and must not pass a limit here that it passes nowhere else.
        unmetered(|| {
            self.learn(parser);
            let listed = if self.bytes < MOST_BYTES { listed } else { &[] };
            let spelt = listed.iter().map(|step| spelling(parser, step, &read));
            let spelt = spelt.collect::<Parsed<Vec<_>>>()?;
            self.shown.spellings = spelt.iter().rev().flat_map(|it| it.components.clone()).collect();
            self.name_long_phrases(listed);
            let steps = self.steps(parser.text, outcome, listed, spelt);
            let goes_on = steps.len() == total && !matches!(outcome.ending, Some(Ending::Complete { .. }));
            let end = listed.last().zip(steps.last()).filter(|it| goes_on && it.0.kind != Kind::Inference);
            let outline = Outline {
                outcome: outcome.clone(),
                span: parser.since(item.head.start),
                comment: self.comments.above(parser.text, item.head.start),
                omitted: total - steps.len(),
                abbreviations: self.abbreviations_of(&steps),
                next: end
                    .map(|(last, step)| offers::at_end(parser.text, last, step.span))
                    .unwrap_or_default(),
                steps,
            };
            self.outlines.push(outline);
            Ok(())
        })
    }

    fn learn(&mut self, parser: &mut Parser<'_, P>) {
        let instances = parser.definitions.instances.clone();
        self.own.learn(parser);
        parser.definitions.instances = instances;
        self.shown.learn(parser);
        for (name, head, phrase) in std::mem::take(&mut parser.definitions.written) {
            let text = without_comments(parser.text, phrase, true);
            let comment = self.comments.around(parser.text, Span { start: head, ..phrase });
            self.define(Abbreviation { name: name.to_string(), text, comment, is_invented: false });
        }
    }

    fn define(&mut self, abbreviation: Abbreviation) {
        self.numbers.insert(Name::new(&abbreviation.name), self.abbreviations.len());
        self.abbreviations.push(abbreviation);
    }

    /// Decides whether to invent abbreviations and, if so, does it in the order of evaluation.
    fn name_long_phrases<C: Calculus<Phrase = P>>(&mut self, listed: &[Listed<'_, C>]) {
        let phrases = || listed.iter().flat_map(Listed::shown).filter(|it| !it.summary().has_unknown());
        let unspelt: Vec<_> = phrases().filter(|it| !self.shown.spellings.contains_key(it)).collect();
        let is_long =
            |glossary: &mut _, phrase| unbroken(glossary, |it| it.whole(phrase)).len() > READABLE_BYTES;
        if Namer::new(&mut self.shown, unspelt.iter().cloned()).is_none()
            && !unspelt.iter().any(|phrase| is_long(&mut self.shown, phrase))
        {
            return;
        }
        self.shown.spellings.retain(|_, text| text.len() <= REPEATED_BYTES);
        let mut namer = Namer::inventing(&mut self.shown);
        let lines: Vec<_> =
            listed.iter().map(|it| Line { judgment: it, rule: "", premises: it.premises }).collect();
        walk(&lines, |line, _, after| {
            let (step, inputs) = (line.judgment, line.judgment.judgment.form().inputs);
            let slots = step.slots().filter(|&slot| (slot >= inputs) == after);
            slots.for_each(|slot| namer.visit(step.judgment.get(slot)));
        });
    }

    fn steps<C: Calculus<Phrase = P>>(
        &mut self,
        text: &str,
        outcome: &Outcome,
        listed: &[Listed<'_, C>],
        spelt: Vec<Spelt<P>>,
    ) -> Vec<Step> {
        let mut reports = FxHashMap::<u32, Vec<usize>>::default();
        for (number, diagnostic) in outcome.diagnostics.iter().enumerate() {
            reports.entry(diagnostic.span.unwrap_or_default().start).or_default().push(number);
        }
        // The steps that still lack premises, and how many.
        let (mut steps, mut open) = (Vec::<Step>::new(), Vec::<(usize, usize)>::new());
        for (number, (step, spelt)) in listed.iter().zip(spelt).enumerate() {
            if self.bytes >= MOST_BYTES {
                break;
            }
            let parent = open.pop().map(|(parent, lacking)| {
                open.extend((lacking > 1).then(|| (parent, lacking - 1)));
                parent
            });
            open.extend((step.premises > 0).then_some((number, step.premises)));
            let rule = step.rule.map_or(&text[step.rule_span.range()], |rule| rule.sheet().name);
            let diagnostics = reports.remove(&step.start).unwrap_or_default();
            let is_fault = |&report: &usize| outcome.diagnostics[report].kind == DiagnosticKind::Fault;
            let mut components = (0..step.slots().end).map(|slot| step.judgment.get(slot));
            let status = match rule {
                _ if diagnostics.iter().any(is_fault) => Status::Faulty,
                "?" => Status::Hole,
                _ if !diagnostics.is_empty() => Status::Incomplete,
                _ if components.any(|it| it.summary().has_unknown()) => Status::Pending,
                _ => Status::Valid,
            };
            let following = listed.get(number + 1).map(|next| (next.start, step.premises > 0));
            let offers =
                if rule == "?" { offers::at_hole(text, step, following, &mut self.own) } else { Vec::new() };
            self.shown.spellings.extend(spelt.components.iter().rev().cloned());
            let judgment = spelt.whole.unwrap_or_else(|| {
                unbroken(&mut self.shown, |printer| match step.kind {
                    Kind::Inference => judgment(printer, step.judgment, Printer::as_spelt),
                    kind => side(printer, step.judgment, kind == Kind::Transition, Printer::as_spelt),
                })
            });
            for (phrase, text) in &spelt.components {
                if self.shown.names.inventing && text.len() > REPEATED_BYTES {
                    self.shown.spellings.remove(phrase);
                }
            }
            let edits = offers.iter().map(|offer: &Offer| 2 * offer.replacement.len());
            self.bytes += judgment.len() + edits.sum::<usize>() + size_of::<Step>() / 4;
            steps.push(Step {
                kind: step.kind,
                judgment,
                form: step.judgment.form().name(),
                rule: rule.to_owned(),
                parent,
                depth: parent.map_or(0, |parent| steps[parent].depth + 1),
                span: spelt.span,
                status,
                diagnostics,
                comment: self.comments.around(text, spelt.span),
                offers,
            });
        }
        steps
    }

    fn abbreviations_of(&mut self, steps: &[Step]) -> Vec<Abbreviation> {
        let invented = format!("\n{}", self.shown.take_definitions());
        for (name, text) in invented.split("\ndef ").filter_map(|it| it.split_once(" =")) {
            let (name, text) = (name.to_owned(), text.split_whitespace().collect::<Vec<_>>().join(" "));
            self.define(Abbreviation { name, text, comment: String::new(), is_invented: true });
        }
        let mut texts: Vec<&str> = steps.iter().map(|step| &step.judgment[..]).collect();
        let mut used = BTreeSet::new();
        while let Some(text) = texts.pop() {
            for (_, word) in tokens_from(text, 0).filter(|(token, _)| *token == Token::Word) {
                let number = self.numbers.get(&name_of(&text[word.range()]));
                texts.extend(
                    number.filter(|&&it| used.insert(it)).map(|&it| &self.abbreviations[it].text[..]),
                );
            }
        }
        let used: Vec<_> = used.into_iter().map(|number| self.abbreviations[number].clone()).collect();
        self.bytes += used.iter().map(|it| it.text.len() + it.comment.len() + 16).sum::<usize>();
        used
    }
}

fn spelling<C: Calculus>(
    parser: &mut Parser<'_, C::Phrase>,
    step: &Listed<'_, C>,
    read: impl Fn(&mut Parser<'_, C::Phrase>, &Listed<'_, C>) -> Parsed<Components<C::Phrase>>,
) -> Parsed<Spelt<C::Phrase>> {
    let reread = parser.reread(step.start, |parser| read(parser, step))?;
    let (written, form) = (&reread.components, step.judgment.form());
    let short =
        |span| Some(without_comments(parser.text, span, false)).filter(|it| it.len() <= READABLE_BYTES);
    let is_shared = |span| written.iter().filter(|other| other.span == span).count() > 1;
    let components = step.slots().zip(written).filter(|(slot, it)| {
        it.phrase.is_some() && !is_shared(it.span) && form.slots[*slot].sort != Sort::StepCount
    });
    let is_whole =
        written.iter().all(|it| it.phrase.is_some()) && written.iter().any(|it| is_shared(it.span));
    let arrow = tokens_from(parser.text, step.start).next().filter(|_| step.kind == Kind::Transition);
    let configuration = Span { start: arrow.map_or(step.start, |(_, arrow)| arrow.end), ..reread.span };
    Ok(Spelt {
        span: Span { start: step.start, end: reread.span.end.max(step.rule_span.end) },
        components: components
            .filter_map(|(slot, it)| Some((step.judgment.get(slot), short(it.span)?)))
            .collect(),
        whole: is_whole.then(|| short(configuration)).flatten(),
    })
}
