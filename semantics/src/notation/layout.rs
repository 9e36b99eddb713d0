//! Laying out judgments and derivations.

use super::printer::{Glossary, WIDTH, render};
use super::{Doc, Notation, Printer};
use crate::inference::{Calculus, Derivation, Judgment, Rule};
use crate::term::Sort;
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashMap;

/// A derivation with more nodes than this is printed with invented abbreviations.
const PLAIN_NODES: u64 = 20_000;
const INDENTED_STEPS: usize = 24;

fn judgment<'a, P: Notation>(
    printer: &mut Printer<'a, P>,
    judgment: &impl Judgment<P>,
    mut component: impl FnMut(&mut Printer<'a, P>, &P) -> Doc<'a>,
) -> Doc<'a> {
    let form = judgment.form();
    let mut arrow = form.arrow.to_owned();
    let mut sides = [Vec::new(), Vec::new()];
    for (index, slot) in form.slots.iter().enumerate() {
        let phrase = judgment.get(index);
        let is_known = !phrase.summary().has_unknown();
        let side = &mut sides[usize::from(index >= form.inputs)];
        if slot.sort == Sort::StepCount {
            arrow.extend(is_known.then(|| format!("^{phrase}")));
            continue;
        }
        let doc = if is_known { component(printer, &phrase) } else { printer.text("_") };
        side.push(match side.last() {
            None => doc,
            Some(_) if form.slots[index - 1].sort == Sort::Location => printer.format(" <-~{}", &[doc]),
            Some(_) => printer.format(",~{}", &[doc]),
        });
    }
    let [inputs, results] = sides.map(|side| printer.concat(side));
    printer.format("«{}~{} {}»", &[inputs, printer.text(arrow), results])
}

pub(crate) fn judgment_in_full<P: Notation>(shown: &impl Judgment<P>) -> String {
    let (arena, mut glossary) = (Arena::new(), Glossary::new(""));
    render(judgment(&mut Printer::new(&arena, &mut glossary), shown, Printer::whole), WIDTH)
}

/// The start of each component, on one line, with `_` for what is unknown.
pub(crate) fn judgment_in_brief<P: Notation>(shown: &impl Judgment<P>) -> String {
    let (arena, mut glossary) = (Arena::new(), Glossary::new(""));
    render(judgment(&mut Printer::new(&arena, &mut glossary), shown, Printer::brief), usize::MAX / 2)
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
        let nodes = components.map(|phrase| phrase.summary().size()).fold(0, u64::saturating_add);
        glossary.inventing = nodes > PLAIN_NODES;
        glossary.inventing.then(|| Namer { glossary, latest: FxHashMap::default() })
    }

    pub(super) fn visit(&mut self, phrase: P) {
        if phrase.summary().has_unknown() || phrase.summary().size() < 8 {
            return;
        }
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, self.glossary);
        let base = self.latest.insert(phrase.sort(), phrase.clone());
        if printer.abbreviation(&phrase).is_some() {
            return;
        }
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
fn walk<'l, 'a, J>(lines: &'l [Line<'a, J>], mut visit: impl FnMut(&'l Line<'a, J>, usize, bool)) {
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
    let components = lines
        .iter()
        .flat_map(|line| (0..line.judgment.form().slots.len()).map(|slot| line.judgment.get(slot)));
    if let Some(mut namer) = Namer::new(glossary, components) {
        walk(lines, |line, _, after| {
            let form = line.judgment.form();
            let slots = if after { form.inputs..form.slots.len() } else { 0..form.inputs };
            slots.for_each(|slot| namer.visit(line.judgment.get(slot)));
        });
    }
    // Laid out for reading, a derivation that needs invented names would be mostly spaces.
    let (levels, width) = if glossary.inventing { (1, usize::MAX / 2) } else { (INDENTED_STEPS, WIDTH) };
    let mut text = format!("derive {name}:");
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

pub(super) fn with_definitions<P>(glossary: &mut Glossary<P>, item: String) -> String {
    let definitions = std::mem::take(&mut glossary.definitions);
    if definitions.is_empty() { item } else { definitions + "\n" + &item }
}

impl<C: Calculus> Derivation<C> {
    /// A file whose one item is this derivation. A large one is written with abbreviations, so
    /// that the file grows with the number of steps and not with its square.
    pub fn to_file(&self, name: &str) -> String {
        let lines = self.steps().map(|step| Line {
            judgment: &step.conclusion,
            rule: step.rule.sheet().name,
            premises: step.premises.len(),
        });
        let item = derive_item(name, &lines.collect::<Vec<_>>(), &mut Glossary::new(""));
        format!("calculus {}\n\n{item}\n", C::NAME)
    }
}
