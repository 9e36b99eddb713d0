//! Laying out judgments, and the items of a file.

use super::glossary::Glossary;
use super::printer::{WIDTH, render};
use super::{Doc, Notation, Printer};
use crate::inference::{Calculus, Derivation, Judgment, Rule};
use crate::limits::NAME_BYTES;
use crate::term::Sort;
use pretty::{Arena, DocAllocator};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::ops::Range;

/// A derivation with more nodes than this is printed with invented abbreviations.
pub(super) const PLAIN_NODES: u64 = 20_000;
const INDENTED_STEPS: usize = 24;

/// The most entries that an invented abbreviation of a map changes in the one before it.
pub(crate) const UPDATED_ENTRIES: usize = 16;

type Component<'a, P> = fn(&mut Printer<'a, P>, &P) -> Doc<'a>;

/// The components on one side of a judgment's arrow, with `_` for those that are unknown.
pub(super) fn side<'a, P: Notation>(
    printer: &mut Printer<'a, P>,
    judgment: &impl Judgment<P>,
    results: bool,
    component: Component<'a, P>,
) -> Doc<'a> {
    let form = judgment.form();
    let slots = if results { form.inputs..form.slots.len() } else { 0..form.inputs };
    components(printer, judgment, slots, component)
}

/// Some neighbouring components of one [`side`].
pub(super) fn components<'a, P: Notation>(
    printer: &mut Printer<'a, P>,
    judgment: &impl Judgment<P>,
    slots: Range<usize>,
    component: Component<'a, P>,
) -> Doc<'a> {
    let form = judgment.form();
    let mut docs = Vec::new();
    for index in slots {
        if form.slots[index].sort == Sort::StepCount {
            continue;
        }
        let phrase = judgment.get(index);
        let doc =
            if phrase.summary().has_unknown() { printer.text("_") } else { component(printer, &phrase) };
        let doc = match docs.last().map(|_| form.slots[index - 1].sort) {
            None => doc,
            Some(Sort::Location) => printer.format(" <-~{}", &[doc]),
            Some(Sort::Context) => printer.format("(«{},~{}»)", &[docs.remove(0), doc]),
            Some(_) => printer.format(",~{}", &[doc]),
        };
        docs.push(doc);
    }
    printer.concat(docs)
}

pub(super) fn judgment<'a, P: Notation>(
    printer: &mut Printer<'a, P>,
    judgment: &impl Judgment<P>,
    component: Component<'a, P>,
) -> Doc<'a> {
    let form = judgment.form();
    printer.enter(judgment);
    if !form.template.is_empty() {
        return super::template::layout(printer, judgment, component);
    }
    let count =
        form.slots.iter().position(|slot| slot.sort == Sort::StepCount).map(|slot| judgment.get(slot));
    let count = count.filter(|count| !count.summary().has_unknown()).map(|count| format!("^{count}"));
    let [inputs, results] = [false, true].map(|results| side(printer, judgment, results, component));
    printer.format(
        "«{}~{}{} {}»",
        &[inputs, printer.text(form.arrow), printer.text(count.unwrap_or_default()), results],
    )
}

pub(crate) fn judgment_in_full<P: Notation>(shown: &impl Judgment<P>) -> String {
    let (arena, mut glossary) = (Arena::new(), Glossary::new(""));
    render(judgment(&mut Printer::new(&arena, &mut glossary), shown, Printer::whole), WIDTH)
}

/// The start of each component, on one line, with `_` for what is unknown.
pub(crate) fn judgment_in_brief<P: Notation>(shown: &impl Judgment<P>) -> String {
    unbroken(&mut Glossary::new(""), |printer| judgment(printer, shown, Printer::brief))
}

/// What `layout` gives, on one line.
pub(super) fn unbroken<P: Notation>(
    glossary: &mut Glossary<P>,
    layout: impl for<'a> FnOnce(&mut Printer<'a, P>) -> Doc<'a>,
) -> String {
    let arena = Arena::new();
    render(layout(&mut Printer::new(&arena, glossary)), usize::MAX / 2)
}

/// A step to print.
pub(super) struct Line<'a, J> {
    pub(super) judgment: &'a J,
    pub(super) rule: &'a str,
    pub(super) premises: usize,
}

/// Invents abbreviations for large components, in the order of evaluation. Each store is then an
/// update of the one before, and each trace is made of named ones.
pub(super) struct Namer<'g, P> {
    glossary: &'g mut Glossary<P>,
    latest: FxHashMap<Sort, P>,
}

impl<'g, P: Notation> Namer<'g, P> {
    /// `None` if judgments of this total size are better written out.
    pub(super) fn new(glossary: &'g mut Glossary<P>, components: impl Iterator<Item = P>) -> Option<Self> {
        let known = components.map(|phrase| phrase.summary()).filter(|summary| !summary.has_unknown());
        let nodes = known.map(|summary| summary.size()).fold(0, u64::saturating_add);
        glossary.set_inventing(false);
        (nodes > PLAIN_NODES).then(|| Namer::inventing(glossary))
    }

    pub(super) fn inventing(glossary: &'g mut Glossary<P>) -> Self {
        glossary.set_inventing(true);
        Namer { glossary, latest: FxHashMap::default() }
    }

    pub(super) fn visit(&mut self, phrase: P) {
        self.pass(phrase, true);
    }

    /// Names nothing, but lets later phrases be updates of this one if it has a name.
    pub(super) fn notice(&mut self, phrase: P) {
        self.pass(phrase, false);
    }

    fn pass(&mut self, phrase: P, may_name: bool) {
        if phrase.summary().has_unknown() || phrase.summary().size() < 8 {
            return;
        }
        // The parts of a state change one at a time.
        if matches!(phrase.sort(), Sort::State | Sort::Memory) {
            return phrase.children().into_iter().for_each(|part| self.pass(part.phrase, may_name));
        }
        let phrase = self.glossary.renamed(&phrase);
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, self.glossary);
        if printer.abbreviation(&phrase).is_some() {
            self.latest.insert(phrase.sort(), phrase);
            return;
        }
        if !may_name {
            return;
        }
        let base = self.latest.insert(phrase.sort(), phrase.clone());
        if let Some(base) = base
            && let Some(name) = printer.abbreviation(&base)
            && let Some(update) = phrase.layout_update(&base, &mut printer)
        {
            printer.define(&phrase, printer.format("{}{}", &[printer.text(name), update]));
        } else {
            printer.whole(&phrase);
        }
    }
}

/// Walks `lines` as the tree that they are: `visit(line, depth, false)` comes before a step's
/// premises, and `visit(line, depth, true)` after them.
pub(super) fn walk<'l, 'a, J>(lines: &'l [Line<'a, J>], mut visit: impl FnMut(&'l Line<'a, J>, usize, bool)) {
    let mut path = Vec::new();
    for line in lines {
        visit(line, path.len(), false);
        path.push((line, line.premises));
        while let Some(&(done, 0)) = path.last() {
            path.pop();
            visit(done, path.len(), true);
            if let Some((_, waiting)) = path.last_mut() {
                *waiting -= 1;
            }
        }
    }
}

/// The item `derive name: …`, after the definitions of any abbreviations invented for it.
pub(super) fn derive_item<P: Notation, J: Judgment<P>>(
    name: &str,
    lines: &[Line<'_, J>],
    glossary: &mut Glossary<P>,
) -> String {
    let components = lines.iter().flat_map(|line| line.judgment.components());
    if let Some(mut namer) = Namer::new(glossary, components) {
        walk(lines, |line, _, after| {
            let form = line.judgment.form();
            let slots = if after { form.inputs..form.slots.len() } else { 0..form.inputs };
            slots.for_each(|slot| namer.visit(line.judgment.get(slot)));
        });
    }
    // Laid out for reading, a derivation that needs invented names would be mostly spaces.
    let (levels, width) =
        if glossary.names.inventing { (1, usize::MAX / 2) } else { (INDENTED_STEPS, WIDTH) };
    let mut text = derive_head(name);
    let mut after_sibling = false;
    walk(lines, |line, depth, after| {
        let indent = 2 * (depth + 1).min(levels);
        if !after {
            let arena = Arena::new();
            let shown = judgment(&mut Printer::new(&arena, glossary), line.judgment, Printer::whole);
            let brace = if line.premises > 0 { " {" } else { "" };
            let step = arena.hardline().append(shown).append(format!(" by {}{brace}", line.rule));
            text += if after_sibling { ";" } else { "" };
            text += &render(step.nest(indent as isize).into_doc(), width);
        } else if line.premises > 0 {
            text += &format!("\n{:indent$}}}", "");
        }
        after_sibling = after;
    });
    with_definitions(glossary, text)
}

/// A run to print, with each step's rule.
pub(crate) struct Chain<'a, J> {
    /// The judgment that sums the run up, if there is one.
    pub(crate) claim: Option<(&'a J, &'a str)>,
    /// Has the first configuration as its inputs.
    pub(crate) start: &'a J,
    pub(crate) steps: Vec<(&'a J, &'a str)>,
}

/// [`derive_item`] for a small-step derivation.
pub(crate) fn chain_item<P: Notation, J: Judgment<P>>(
    name: &str,
    chain: &Chain<'_, J>,
    glossary: &mut Glossary<P>,
) -> String {
    let components = || {
        let results = chain.steps.iter().flat_map(|(step, _)| step.results());
        chain
            .start
            .inputs()
            .chain(results)
            .chain(chain.claim.iter().flat_map(|(claim, _)| claim.components()))
    };
    if let Some(mut namer) = Namer::new(glossary, components()) {
        components().for_each(|component| namer.visit(component));
    }
    let width = if glossary.names.inventing { usize::MAX / 2 } else { WIDTH };
    let mut text = derive_head(name);
    let mut line = |indent, layout: &dyn for<'a> Fn(&mut Printer<'a, P>) -> Doc<'a>| {
        let arena = Arena::new();
        let doc = layout(&mut Printer::new(&arena, glossary));
        text += &render(arena.hardline().append(doc).nest(indent).into_doc(), width);
    };
    if let Some((claim, rule)) = chain.claim {
        line(2, &|printer| {
            let parts = [judgment(printer, claim, Printer::whole), printer.text(rule)];
            printer.format("{} by {} {", &parts)
        });
    }
    let indent = if chain.claim.is_some() { 4 } else { 2 };
    line(indent, &|printer| {
        let start = side(printer, chain.start, false, Printer::whole);
        printer.format("«{}»", &[start])
    });
    for &(step, rule) in &chain.steps {
        line(indent, &|printer| {
            let is_blank = step.results().all(|it| it.summary().has_unknown());
            let after = if is_blank { printer.text("_") } else { side(printer, step, true, Printer::whole) };
            let parts = [after, printer.text(rule)];
            printer.format("--> «{}» by {}", &parts)
        });
    }
    with_definitions(glossary, if chain.claim.is_some() { text + "\n  }" } else { text })
}

/// The item `run name: …`, with one input or change to a line.
pub(crate) fn run_item<P: Notation>(
    name: &str,
    inputs: &[P],
    changes: &[P],
    glossary: &mut Glossary<P>,
) -> String {
    Namer::new(glossary, inputs.iter().chain(changes).cloned());
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, glossary);
    let inputs: Vec<_> = inputs.iter().map(|input| arena.hardline().append(printer.whole(input))).collect();
    let changes: Vec<_> = changes
        .iter()
        .map(|change| arena.hardline().append("change ").append(printer.whole(change)))
        .collect();
    let body = arena.intersperse(inputs, ",").append(arena.concat(changes)).nest(2);
    let text = format!("run {name}:{}", render(body.into_doc(), WIDTH));
    with_definitions(glossary, text)
}

/// `derive name:`. A name that a round's number has made too long keeps its ends, with a hash between them.
fn derive_head(name: &str) -> String {
    const END_BYTES: usize = 100;
    if name.len() <= NAME_BYTES {
        return format!("derive {name}:");
    }
    let start = &name[..name.floor_char_boundary(END_BYTES)];
    let end = &name[name.floor_char_boundary(name.len() - END_BYTES)..];
    format!("derive {start}_{:x}_{end}:", FxBuildHasher.hash_one(name))
}

fn with_definitions<P: Notation>(glossary: &mut Glossary<P>, item: String) -> String {
    let definitions = glossary.take_definitions();
    if definitions.is_empty() { item } else { definitions + "\n" + &item }
}

impl<C: Calculus> Derivation<C> {
    /// A file whose one item is this derivation. A large one is written with abbreviations, so
    /// that the file grows with the number of steps and not with its square.
    pub fn to_file(&self, name: &str) -> String {
        format!("calculus {}\n\n{}\n", C::NAME, self.to_item(name))
    }

    pub(crate) fn to_item(&self, name: &str) -> String {
        let lines = self.steps().map(|step| Line {
            judgment: &step.conclusion,
            rule: step.rule.sheet().name,
            premises: step.premises.len(),
        });
        derive_item(name, &lines.collect::<Vec<_>>(), &mut Glossary::new(""))
    }
}
