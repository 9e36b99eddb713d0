//! The starts of derivations that were built in Rust, at a cost that follows what is listed.

use super::comments::without_comments;
use super::{Abbreviation, Kind, Status, Step};
use crate::big_step::{Language, Phrase};
use crate::il::{Chains, Il, Machine, Run, Transition};
use crate::inference::{Calculus, Components as _, Derivation, Judgment, Rule};
use crate::notation::layout::{Line, Namer, judgment, side, unbroken, walk};
use crate::notation::{Glossary, ItemKind, Items, Notation, Parsed, Printer, Reader, Source, Span, Trees};
use crate::report::Diagnostic;
use crate::term::Sort;
use pretty::Arena;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The most text in the excerpts of one file.
const MOST_BYTES: usize = 4 << 20;
/// An excerpt with a longer component is shown with invented abbreviations.
const READABLE_BYTES: usize = 240;
/// The nodes that an excerpt's abbreviations may spell out: this many, and some more for each step.
const ROOM: usize = 10_000;
const ROOM_PER_STEP: usize = 100;
/// A phrase with this many new nodes is spelt out although there is no room left.
const FEW_NODES: usize = 100;

/// A tree's steps nearest its root, or a run's first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Excerpt {
    /// In the order that a file would have. They have no place in a file, and are not checked.
    pub steps: Vec<Step>,
    /// Those that have a premise which is left out.
    pub cut: Vec<usize>,
    /// How many steps are left out.
    pub omitted: usize,
}

/// Makes the [`Excerpt`]s for one file's runs, in that file's abbreviations.
pub struct Excerpts<C: Calculus> {
    glossary: Glossary<C::Phrase>,
    abbreviations: Vec<Abbreviation>,
    bytes: usize,
}

/// A step to list.
struct Chosen<C: Calculus> {
    kind: Kind,
    judgment: C::Judgment,
    rule: &'static str,
    parent: Option<usize>,
    /// How many of its premises are listed.
    premises: usize,
}

impl<C: Calculus> Chosen<C> {
    /// The inputs that it shows, or the results.
    fn slots(&self, results: bool) -> Range<usize> {
        let form = self.judgment.form();
        match (self.kind, results) {
            (Kind::Start, true) | (Kind::Transition, false) => 0..0,
            (_, true) => form.inputs..form.slots.len(),
            (_, false) => 0..form.inputs,
        }
    }
}

impl<L: Language + Calculus<Phrase = Phrase<L>>> Excerpts<L> {
    /// No name in `source` or in `taken` is invented.
    pub fn of_trees(source: &Source, taken: &[String]) -> Result<Self, Box<Diagnostic>> {
        Self::new(source, &mut Trees::<L>::default(), taken)
    }
}

impl Excerpts<Il> {
    /// No name in `source` or in `taken` is invented.
    pub fn of_runs(source: &Source, taken: &[String]) -> Result<Self, Box<Diagnostic>> {
        Self::new(source, &mut Chains::default(), taken)
    }

    /// All of `run`, which is the start of one with `omitted` more steps.
    pub fn run<M: Machine>(&mut self, run: &Run<M>, omitted: usize) -> Option<Excerpt> {
        let link = |kind, rule, configuration: &M::Configuration| {
            let ends = Transition { before: configuration.clone(), after: configuration.clone() };
            Chosen { kind, judgment: M::judgment(ends), rule, parent: None, premises: 0 }
        };
        let mut chosen = vec![link(Kind::Start, "", &run.start)];
        for (rule, after) in &run.steps {
            chosen.push(link(Kind::Transition, M::rule(*rule).sheet().name, after));
        }
        Some(Excerpt { steps: self.steps(&chosen)?, cut: Vec::new(), omitted })
    }
}

impl<C: Calculus> Excerpts<C> {
    fn new<I: Items<Calculus = C>>(source: &Source, items: &mut I, taken: &[String]) -> Parsed<Self> {
        let text = source.text();
        let mut reader = Reader::new(text, items)?;
        while let Some(item) = reader.next_item() {
            // An abbreviation with free variables is known by its uses.
            if item.kind == ItemKind::Run {
                reader.read(&item, |items, parser, _| items.run(parser, &item));
            } else {
                reader.pass(&item);
            }
        }
        let mut glossary = Glossary::new(&format!("{text}\n{}", taken.join(" ")));
        glossary.learn(&mut reader.parser);
        let written = reader.parser.definitions.written.iter().map(|&(name, _, phrase)| Abbreviation {
            name: name.to_string(),
            text: without_comments(text, phrase, true),
            comment: String::new(),
            is_invented: false,
        });
        Ok(Excerpts { glossary, abbreviations: written.collect(), bytes: 0 })
    }

    /// The `most` steps of `derivation` that are nearest its root. `None` once the excerpts are too large.
    pub fn tree(&mut self, derivation: &Derivation<C>, most: usize) -> Option<Excerpt> {
        // Level by level, each step with the places of the premises that there is room for.
        let mut nearest = vec![(derivation, 0..0)];
        let mut next = 0;
        while let Some(&(step, _)) = nearest.get(next) {
            let first = nearest.len();
            nearest.extend(step.premises.iter().take(most.saturating_sub(first)).map(|it| (it, 0..0)));
            nearest[next].1 = first..nearest.len();
            next += 1;
        }
        let (mut chosen, mut cut) = (Vec::new(), Vec::new());
        let mut pending = vec![(0, None)];
        while let Some((place, parent)) = pending.pop() {
            let (step, premises) = nearest[place].clone();
            let number = chosen.len();
            cut.extend((premises.len() < step.premises.len()).then_some(number));
            let (judgment, rule) = (step.conclusion.clone(), step.rule.sheet().name);
            chosen.push(Chosen { kind: Kind::Inference, judgment, rule, parent, premises: premises.len() });
            pending.extend(premises.rev().map(|premise| (premise, Some(number))));
        }
        Some(Excerpt { steps: self.steps(&chosen)?, cut, omitted: derivation.steps().count() - chosen.len() })
    }

    /// The file's abbreviations, without their comments, and then the invented ones. One of those ends in `…`
    /// if its phrase is too large.
    pub fn finish(self) -> Vec<Abbreviation> {
        self.abbreviations
    }

    fn steps(&mut self, chosen: &[Chosen<C>]) -> Option<Vec<Step>> {
        if self.bytes > MOST_BYTES {
            return None;
        }
        self.name_long_phrases(chosen);
        let mut steps = Vec::<Step>::new();
        for step in chosen {
            let text = unbroken(&mut self.glossary, |printer| match step.kind {
                Kind::Inference => judgment(printer, &step.judgment, Printer::whole),
                kind => side(printer, &step.judgment, kind == Kind::Transition, Printer::whole),
            });
            self.bytes += text.len() + size_of::<Step>() / 4;
            steps.push(Step {
                kind: step.kind,
                judgment: text,
                form: step.judgment.form().name(),
                rule: step.rule.to_owned(),
                parent: step.parent,
                depth: step.parent.map_or(0, |parent| steps[parent].depth + 1),
                span: Span::default(),
                status: Status::Valid,
                diagnostics: Vec::new(),
                comment: String::new(),
                offers: Vec::new(),
            });
        }
        let invented = format!("\n{}", self.glossary.take_definitions());
        for (name, text) in invented.split("\ndef ").filter_map(|it| it.split_once(" =")) {
            let (name, text) = (name.to_owned(), text.split_whitespace().collect::<Vec<_>>().join(" "));
            self.bytes += text.len() / 4;
            self.abbreviations.push(Abbreviation { name, text, comment: String::new(), is_invented: true });
        }
        Some(steps)
    }

    /// Decides whether to invent abbreviations and, if so, does it in the order of evaluation.
    fn name_long_phrases(&mut self, chosen: &[Chosen<C>]) {
        let lines: Vec<_> =
            chosen.iter().map(|it| Line { judgment: it, rule: it.rule, premises: it.premises }).collect();
        let mut phrases = Vec::new();
        walk(&lines, |line, _, after| {
            let step = line.judgment;
            phrases.extend(step.slots(after).map(|slot| step.judgment.get(slot)));
        });
        let glossary = &mut self.glossary;
        if Namer::new(glossary, phrases.iter().cloned()).is_none()
            && phrases.iter().all(|phrase| unbroken(glossary, |it| it.whole(phrase)).len() <= READABLE_BYTES)
        {
            return;
        }
        Namer::inventing(glossary);
        let room = ROOM + ROOM_PER_STEP * chosen.len();
        let mut namer = BoundedNamer { glossary, latest: FxHashMap::default(), room };
        phrases.into_iter().for_each(|phrase| namer.visit(phrase));
    }
}

/// A [`Namer`] that gives only the start of a large phrase, such as the trace of a subtree that is left out.
struct BoundedNamer<'g, P> {
    glossary: &'g mut Glossary<P>,
    latest: FxHashMap<Sort, P>,
    /// The nodes that may still be looked at.
    room: usize,
}

impl<P: Notation> BoundedNamer<'_, P> {
    fn visit(&mut self, phrase: P) {
        if phrase.summary().size() < 8 {
            return;
        }
        if matches!(phrase.sort(), Sort::State | Sort::Memory) {
            return phrase.children().into_iter().for_each(|part| self.visit(part.phrase));
        }
        let base = self.latest.insert(phrase.sort(), phrase.clone());
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, self.glossary);
        if printer.abbreviation(&phrase).is_some() {
            return;
        }
        if let Some(base) = base
            && let Some(name) = printer.abbreviation(&base)
            && let Some(update) = phrase.layout_update(&base, &mut printer)
        {
            printer.define(&phrase, printer.format("{}{}", &[printer.text(name), update]));
            return;
        }
        // Even the start of a store takes as long as all of it.
        let is_unaffordable =
            self.room == 0 && phrase.sort() == Sort::Store && phrase.summary().size() > ROOM as u64;
        let start = if is_unaffordable {
            "{…}".to_owned()
        } else if self.affords(&phrase) {
            unbroken(self.glossary, |printer| printer.whole(&phrase));
            return;
        } else {
            crate::notation::in_brief(&phrase, &[])
        };
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, self.glossary);
        printer.define(&phrase, printer.text(start));
    }

    /// Whether there is room for the nodes of `phrase` that have no name yet. Looking takes from the room.
    fn affords(&mut self, phrase: &P) -> bool {
        let most = FEW_NODES + self.room / 4;
        let mut seen = FxHashSet::default();
        let mut pending = vec![phrase.clone()];
        let mut nodes = 0;
        while let Some(phrase) = pending.pop().filter(|_| nodes <= most) {
            if !self.glossary.entries.contains_key(&phrase) && seen.insert(phrase.clone()) {
                let children = phrase.children();
                nodes += children.len();
                pending.extend(children.into_iter().map(|child| child.phrase));
            }
        }
        self.room = self.room.saturating_sub(nodes);
        nodes <= most
    }
}
