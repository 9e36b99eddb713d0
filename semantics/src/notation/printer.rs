//! Laying out phrases, so that what is printed parses back to the same thing.

use super::Notation;
use super::abbreviations::Captures;
use super::glossary::{Glossary, ITEM_WORDS, reads_back, with_suffix};
use crate::inference::Judgment;
use crate::term::{Name, Sort, Summary, deep};
use pretty::{Arena, DocAllocator, RefDoc};
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// A piece of layout.
pub type Doc<'a> = RefDoc<'a, ()>;

/// Where a phrase can stand without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// Only before a comma, a bracket or a keyword, since it extends to the right.
    Open,
    /// Also before other punctuation.
    Applied,
    /// Anywhere.
    Atom,
}

pub(super) const WIDTH: usize = 100;
/// Deeper phrases are indented no further, or output would grow with the square of their depth.
const INDENTED_LEVELS: usize = 24;
/// How many nodes a message shows of one phrase.
const BRIEF: usize = 16;
/// When abbreviations are invented, a phrase gets one once it would print as this many nodes.
const HEAVY: usize = 24;

/// Lays out phrases, choosing names for their bound variables.
pub struct Printer<'a, P> {
    arena: &'a Arena<'a>,
    glossary: &'a mut Glossary<P>,
    /// The names of the enclosing binders, innermost last.
    scope: Vec<Name>,
    /// For each name, its positions in `scope`.
    levels: FxHashMap<Name, Vec<usize>>,
    free: Vec<Name>,
    depth: usize,
    /// The nodes printed so far, an abbreviation counting as one.
    weight: usize,
    /// The weight after which the rest is left out.
    most: usize,
    /// Whether the present component has a name that would be read as something else.
    is_misread: Cell<bool>,
    /// Whether it has a variable that could be taken for the start of an item.
    has_item_word: Cell<bool>,
    /// Whether the present judgment has a colon after its subject.
    is_typing: bool,
    /// False where the judgment's context stays blank, and so would not have the aliases.
    may_rename: bool,
}

impl<'a, P: Notation> Printer<'a, P> {
    pub(super) fn new(arena: &'a Arena<'a>, glossary: &'a mut Glossary<P>) -> Self {
        Printer {
            arena,
            glossary,
            scope: Vec::new(),
            levels: FxHashMap::default(),
            free: Vec::new(),
            depth: 0,
            weight: 0,
            most: usize::MAX,
            is_misread: Cell::new(false),
            has_item_word: Cell::new(false),
            is_typing: false,
            may_rename: true,
        }
    }

    /// Prepares for the components of `judgment`.
    pub(super) fn enter(&mut self, judgment: &impl Judgment<P>) {
        let form = judgment.form();
        self.is_typing = form.arrow == ":";
        self.may_rename = !form.open || !judgment.unknown_sorts(0..form.inputs).contains(&Sort::Assumptions);
    }

    /// Lays out a phrase that is part of no other. In an edit, one that cannot be written is a blank.
    pub(super) fn whole(&mut self, phrase: &P) -> Doc<'a> {
        let renamed = self.glossary.renamed(phrase);
        let is_alike = self.may_rename && !self.glossary.names.forbids_aliases || renamed == *phrase;
        let phrase = if is_alike { &renamed } else { phrase };
        self.free = phrase.free_names();
        self.is_misread.set(!is_alike);
        self.has_item_word.set(false);
        let doc = self.phrase(phrase, Precedence::Open);
        if self.has_given_up() {
            self.is_misread.set(false);
            return self.text("_");
        }
        // `run x : A` would start an item.
        let is_subject = self.is_typing && !matches!(phrase.sort(), Sort::Type | Sort::Assumptions);
        if is_subject && self.has_item_word.get() { self.format("({})", &[doc]) } else { doc }
    }

    fn has_given_up(&self) -> bool {
        self.is_misread.get() && self.glossary.is_for_edits
    }

    /// [`Printer::whole`], unless the file has its own text for the phrase.
    pub(super) fn as_spelt(&mut self, phrase: &P) -> Doc<'a> {
        match self.glossary.spellings.get(phrase) {
            Some(text) => self.text(text),
            None => self.whole(phrase),
        }
    }

    /// [`Printer::whole`], leaving out all but the start.
    pub(super) fn brief(&mut self, phrase: &P) -> Doc<'a> {
        self.most = self.weight + BRIEF;
        self.phrase(phrase, Precedence::Open)
    }

    pub(crate) fn part(&mut self, part: &(impl Clone + Into<P>), context: Precedence) -> Doc<'a> {
        self.phrase(&part.clone().into(), context)
    }

    fn phrase(&mut self, phrase: &P, context: Precedence) -> Doc<'a> {
        let before = self.weight;
        self.weight += 1;
        if self.is_full() && phrase.summary().size() > 1 {
            return self.text("…");
        }
        if let Some(name) = self.abbreviation(phrase) {
            return self.text(name);
        }
        if self.glossary.unwritable.contains(phrase) {
            self.is_misread.set(true);
            return self.text("…");
        }
        self.depth += 1;
        let (doc, precedence) = deep(|| phrase.layout(self));
        self.depth -= 1;
        if self.has_given_up() && phrase.summary().size() > 1 {
            self.glossary.unwritable.insert(phrase.clone());
        }
        if self.is_inventing()
            && self.weight - before >= HEAVY
            && let Some(name) = self.define(phrase, doc)
        {
            self.weight = before + 1;
            return self.text(name);
        }
        if precedence < context { self.format("({})", &[doc]) } else { doc }
    }

    pub(crate) fn is_inventing(&self) -> bool {
        self.glossary.names.inventing
    }

    /// Whether the rest of the phrase is to be left out, since it is brief or cannot be written.
    pub(crate) fn is_full(&self) -> bool {
        self.weight > self.most || self.has_given_up()
    }

    /// Lays out a variable's name, which is written whatever the file has made of it.
    pub(crate) fn name(&self, name: Name) -> Doc<'a> {
        self.is_misread.set(self.is_misread.get() || self.glossary.names.is_abbreviation(name));
        self.has_item_word.set(self.has_item_word.get() || ITEM_WORDS.contains(&name.as_str()));
        self.text(name)
    }

    /// Lays out a word that is no keyword or, if the file has defined that word, the `symbol` for it.
    pub(crate) fn word(&self, word: &str, symbol: &str) -> Doc<'a> {
        self.text(if self.glossary.names.is_abbreviation(Name::new(word)) { symbol } else { word })
    }

    pub(crate) fn abbreviation(&self, phrase: &P) -> Option<Name> {
        let means_the_same = |captures: &Captures| {
            captures.iter().all(|&(name, index)| self.index_of(name, self.scope.len()) == Some(index))
        };
        let names = self.glossary.entries.get(phrase)?;
        names.iter().take(8).find(|(_, captures)| means_the_same(captures)).map(|&(name, _)| name)
    }

    /// Invents an abbreviation for `phrase`, which is laid out as `doc`.
    #[inline(never)]
    pub(super) fn define(&mut self, phrase: &P, doc: Doc<'a>) -> Option<Name> {
        let summary = phrase.summary();
        // An abbreviation of a type captures no variable.
        let most_open = if phrase.sort() == Sort::Type { 0 } else { 256 };
        if summary.has_unknown() || summary.open() > most_open || self.has_given_up() {
            return None;
        }
        let mentioned = (0..summary.open()).filter(|&index| summary.may_mention(index));
        let mut captures: Captures = mentioned.map(|index| (self.variable(index), index)).collect();
        captures.retain(|&(name, index)| self.index_of(name, self.scope.len()) == Some(index));
        let name = self.glossary.invent(phrase.sort());
        let depth = std::mem::take(&mut self.depth);
        let definition = self.format("def {} =«~{}»", &[self.text(name), doc]);
        self.depth = depth;
        self.glossary.define(phrase, name, captures, &render(definition, WIDTH));
        Some(name)
    }

    /// The index of the innermost binder called `name`, as seen from under `binders` binders.
    fn index_of(&self, name: Name, binders: usize) -> Option<u32> {
        let level = self.levels.get(&name)?.last()?;
        Some((binders - 1 - level) as u32)
    }

    /// The name of the bound variable with this index.
    pub(crate) fn variable(&self, index: u32) -> Name {
        let name = self.scope.iter().rev().nth(index as usize).copied();
        name.unwrap_or_else(|| Name::new(&format!("#{index}")))
    }

    /// Lays out `body` under binders, which keep their names unless that would change the meaning.
    pub(crate) fn under<const N: usize>(
        &mut self,
        names: [Name; N],
        body: &(impl Clone + Into<P>),
    ) -> ([Doc<'a>; N], Doc<'a>) {
        let body: P = body.clone().into();
        let binders = self.scope.len() + N;
        let names = names.map(|name| self.bind(name, binders, body.summary()));
        let doc = self.phrase(&body, Precedence::Open);
        for name in names {
            self.scope.pop();
            self.levels.get_mut(&name).and_then(Vec::pop);
        }
        (names.map(|name| self.text(name)), doc)
    }

    /// [`Printer::under`] for a binder that a dot follows. There `λx` would start a function.
    pub(crate) fn under_dot(
        &mut self,
        [name]: [Name; 1],
        body: &(impl Clone + Into<P>),
    ) -> ([Doc<'a>; 1], Doc<'a>) {
        self.under([if name.as_str().starts_with('λ') { Name::new("x") } else { name }], body)
    }

    #[inline(never)]
    fn bind(&mut self, wanted: Name, binders: usize, body: Summary) -> Name {
        let level = self.scope.len();
        let is_used = body.may_mention((binders - 1 - level) as u32);
        let clashes = |name: Name| {
            self.index_of(name, binders).is_some_and(|index| body.may_mention(index))
                || self.free.contains(&name)
                || self.glossary.names.is_abbreviation(name)
                || P::is_reserved(name.as_str())
        };
        let stem = if reads_back(wanted) { wanted } else { Name::new("x") };
        let name = if wanted == Name::BLANK && !is_used {
            wanted
        } else if !clashes(stem) {
            stem
        } else {
            let numbered = (level..).map(|number| with_suffix(stem, &format!("'{number}")));
            let mut candidates = [with_suffix(stem, "'")].into_iter().chain(numbered);
            candidates.find(|&name| !clashes(name)).unwrap_or(stem)
        };
        self.scope.push(name);
        self.levels.entry(name).or_default().push(level);
        name
    }

    pub(crate) fn text(&self, text: impl ToString) -> Doc<'a> {
        let text = text.to_string();
        let text = if self.most == usize::MAX { text } else { crate::report::clip(&text).into_owned() };
        self.arena.text(text).into_doc()
    }

    /// Fills in a template, as one group. `{}` is the next part, `~` is a space that may become a
    /// line break, and what stands between `«` and `»` is indented after a break.
    #[inline(never)]
    pub(crate) fn format(&self, template: &'static str, parts: &[Doc<'a>]) -> Doc<'a> {
        let indent = if self.depth < INDENTED_LEVELS { 2 } else { 0 };
        let mut parts = parts.iter().copied();
        let mut whole = self.arena.nil();
        for (number, run) in template.split(['«', '»']).enumerate() {
            let mut doc = self.arena.nil();
            for (number, line) in run.split('~').enumerate() {
                if number > 0 {
                    doc += self.arena.line();
                }
                for (number, text) in line.split("{}").enumerate() {
                    doc = doc.append(if number > 0 { parts.next() } else { None }).append(text);
                }
            }
            whole += if number % 2 == 1 { doc.nest(indent) } else { doc };
        }
        whole.group().into_doc()
    }

    /// Lays out `items` with commas between them, filling lines.
    pub(crate) fn commas<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut layout: impl FnMut(&mut Self, T) -> Doc<'a>,
    ) -> Doc<'a> {
        let mut docs = Vec::new();
        for item in items {
            self.weight += 1;
            let is_last = self.is_full() && !docs.is_empty();
            let doc = if is_last { self.text("…") } else { layout(self, item) };
            docs.push(doc);
            if is_last {
                break;
            }
        }
        self.joined(docs)
    }

    pub(crate) fn joined(&self, mut docs: Vec<Doc<'a>>) -> Doc<'a> {
        docs.iter_mut().skip(1).for_each(|doc| *doc = self.format(",~{}", &[*doc]));
        self.concat(docs)
    }

    pub(crate) fn concat(&self, docs: Vec<Doc<'a>>) -> Doc<'a> {
        self.arena.concat(docs).into_doc()
    }
}

pub(super) fn render(doc: Doc<'_>, width: usize) -> String {
    doc.pretty(width).to_string()
}

/// The whole phrase.
pub(crate) fn in_full<P: Notation>(phrase: &P) -> String {
    within(phrase, WIDTH)
}

/// The phrase on one line: all of it, unless it is huge.
pub(crate) fn on_one_line<P: Notation>(phrase: &P) -> String {
    if phrase.summary().size() <= 1000 { within(phrase, usize::MAX / 2) } else { in_brief(phrase, &[]) }
}

fn within<P: Notation>(phrase: &P, width: usize) -> String {
    let (arena, mut glossary) = (Arena::new(), Glossary::new(""));
    render(Printer::new(&arena, &mut glossary).whole(phrase), width)
}

/// The start of a phrase that stands under `binders`, on one line.
pub(crate) fn in_brief<P: Notation>(phrase: &P, binders: &[Name]) -> String {
    let (arena, mut glossary) = (Arena::new(), Glossary::new(""));
    let mut printer = Printer::new(&arena, &mut glossary);
    for &binder in binders {
        printer.bind(binder, binders.len(), phrase.summary());
    }
    render(printer.brief(phrase), usize::MAX / 2)
}
