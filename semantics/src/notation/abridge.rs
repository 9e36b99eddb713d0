//! A goal on one short line: with the file's own names, and without the parts that its next rule does not look at.

use super::abbreviations::Captures;
use super::layout::{judgment, unbroken};
use super::lexer::{Token, token_at, tokens_from};
use super::{Glossary, Notation, Parser, Printer, Span, in_brief, name_of};
use crate::inference::Judgment;
use crate::report::{clip, words_in};
use crate::term::meter::{spent, unmetered};
use crate::term::{Name, Sort};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::collections::VecDeque;

/// A longer component is cut down, to each of these numbers of nodes in turn.
const COMPONENT_CHARS: usize = 80;
const NODES: [usize; 5] = [64, 32, 20, 12, 6];
/// A longer map keeps only the entries that the rest of the goal mentions, and at most so many.
const MAP_CHARS: usize = 60;
const MAP_ENTRIES: usize = 4;
/// No larger map is written out to pick its entries, and no larger phrase is compared with an abbreviation.
const MOST_NODES: u64 = 2_000;
/// The work of comparing, for one goal.
const MOST_WORK: u64 = 20_000;
/// Abbreviations are sought in this much of the file's start, and in this much of the derivation's.
const FILE_BYTES: usize = 32 << 10;
const DERIVATION_BYTES: usize = 2 << 10;
const MOST_ABBREVIATIONS: usize = 200;

/// How a phrase is made from an abbreviation with free variables.
pub(crate) struct Instance<P> {
    /// The variables that binders around it capture.
    pub(crate) captures: Captures,
    /// The values that are substituted for the others.
    pub(crate) values: Vec<(Name, P)>,
}

type Recogniser<P> = fn(&P, &P) -> Option<Instance<P>>;

/// Writes the goals of one derivation.
pub(crate) struct Abridger<'a, P> {
    /// The file, and where the derivation is in it.
    source: Option<(&'a Parser<'a, P>, Span)>,
    recogniser: Recogniser<P>,
    abbreviations: OnceCell<Vec<(Name, P)>>,
}

impl<P> Default for Abridger<'_, P> {
    fn default() -> Self {
        Abridger { source: None, recogniser: |_, _| None, abbreviations: OnceCell::new() }
    }
}

impl<'a, P: Notation> Abridger<'a, P> {
    /// For the derivation at `span`.
    pub(crate) fn new(parser: &'a Parser<'a, P>, span: Span) -> Self {
        Abridger { source: Some((parser, span)), ..Abridger::default() }
    }

    /// For a calculus in which a file may substitute in an abbreviation.
    pub(super) fn recognising(self, recogniser: Recogniser<P>) -> Self {
        Abridger { recogniser, ..self }
    }

    /// The judgment, with `_` for what is unknown.
    pub(crate) fn judgment(&self, shown: &impl Judgment<P>) -> String {
        unmetered(|| {
            let mut known: Vec<_> = shown.components().filter(|it| !it.summary().has_unknown()).collect();
            let mut writer = self.writer(!known.is_empty());
            // What is shown of an expression decides what is of an environment, and both what is of a store.
            known.reverse();
            known.sort_by_key(|it| is_map(it) || matches!(it.sort(), Sort::State | Sort::Memory));
            for component in known {
                let text = writer.component(&component);
                let start = if is_map(&component) { String::new() } else { in_brief(&component, &[]) };
                writer.mentioned.extend(words_in(&start).chain(words_in(&text)).map(str::to_owned));
                writer.glossary.spellings.insert(component, text);
            }
            let line = unbroken(&mut writer.glossary, |printer| judgment(printer, shown, Printer::as_spelt));
            line.split(' ').map(clip).collect::<Vec<_>>().join(" ")
        })
    }

    fn writer(&self, needs_names: bool) -> Writer<'_, P> {
        let (mut glossary, mut abbreviations) = (Glossary::new(""), &[][..]);
        if let Some((parser, span)) = self.source.filter(|_| needs_names) {
            abbreviations = self.abbreviations.get_or_init(|| abbreviations_for(parser, span));
            let mut teacher = parser.lookahead();
            teacher.definitions.instances =
                abbreviations.iter().map(|(name, phrase)| (phrase.clone(), *name, Vec::new())).collect();
            glossary.learn(&mut teacher);
        }
        Writer {
            glossary,
            abbreviations,
            recogniser: self.recogniser,
            texts: Vec::new(),
            mentioned: Vec::new(),
            tried: FxHashSet::default(),
            most_work: spent() + MOST_WORK,
        }
    }
}

/// Those that the derivation at `span` uses, and then those that the file starts with.
fn abbreviations_for<P: Notation>(parser: &Parser<'_, P>, span: Span) -> Vec<(Name, P)> {
    let end = span.range().end.min(span.range().start + DERIVATION_BYTES);
    let used = tokens_from(parser.text, span.start).take_while(|(_, word)| word.range().end <= end);
    let start = &parser.text[..parser.text.floor_char_boundary(span.range().start.min(FILE_BYTES))];
    let defined = start.match_indices("def").map(|(at, def)| token_at(parser.text, (at + def.len()) as u32));
    let words = used.chain(defined).filter(|(token, _)| *token == Token::Word);
    let mut seen = FxHashSet::default();
    let names = words.map(|(_, word)| name_of(parser.slice(word))).filter(|&name| seen.insert(name));
    names.filter_map(|name| Some((name, parser.defined_as(name)?.clone()))).take(MOST_ABBREVIATIONS).collect()
}

fn is_map<P: Notation>(phrase: &P) -> bool {
    matches!(phrase.sort(), Sort::Store | Sort::Environment | Sort::Assumptions | Sort::Locations)
}

/// Writes one goal. The printer takes a text for a part only as a name, so each text has a name that stands in for it.
struct Writer<'a, P> {
    glossary: Glossary<P>,
    abbreviations: &'a [(Name, P)],
    recogniser: Recogniser<P>,
    texts: Vec<String>,
    /// The words of the components so far, those that matter most first.
    mentioned: Vec<String>,
    /// The phrases that have been compared with the abbreviations.
    tried: FxHashSet<P>,
    most_work: u64,
}

/// What a name that stands in for a text begins and ends with. No file has it in a name.
const STAND_IN: char = '\u{1}';

impl<P: Notation> Writer<'_, P> {
    fn component(&mut self, phrase: &P) -> String {
        let mut text = String::new();
        for nodes in NODES {
            text = self.cut_to(phrase, nodes);
            if text.chars().count() <= COMPONENT_CHARS {
                break;
            }
        }
        text
    }

    /// The `nodes` outermost nodes of `phrase`, with `…` for the rest.
    fn cut_to(&mut self, phrase: &P, mut nodes: usize) -> String {
        let (mut pending, mut replaced) = (VecDeque::from([phrase.clone()]), Vec::new());
        while let Some(part) = pending.pop_front() {
            let is_open = part.summary().open() > 0;
            let is_named = self.name(&part);
            // A name that captures a variable is of no use under another binder.
            if is_named && !is_open || part.summary().size() <= 2 && !is_map(&part) {
                nodes = nodes.saturating_sub(1);
                continue;
            }
            let children = if is_map(&part) { Vec::new() } else { part.children() };
            if nodes == 0 {
                replaced.push((part, "…".to_owned()));
            } else if children.is_empty() || children.len() > 6 {
                let text = self.collection(&part);
                replaced.extend((!is_open).then_some((part, text)));
            } else {
                pending.extend(children.into_iter().map(|child| child.phrase));
            }
            nodes = nodes.saturating_sub(1);
        }
        for (part, text) in &replaced {
            self.stand_in(part, text.clone(), Captures::new());
        }
        let text = self.print(|printer| printer.whole(phrase));
        for (part, _) in &replaced {
            self.glossary.entries.get_mut(part).and_then(Vec::pop);
        }
        text
    }

    /// A map or a list, whose parts the printer lays out in its own way.
    fn collection(&mut self, phrase: &P) -> String {
        if phrase.summary().size() > MOST_NODES {
            return self.print(|printer| printer.brief(phrase));
        }
        for child in phrase.children() {
            self.name(&child.phrase);
        }
        let text = self.print(|printer| printer.whole(phrase));
        match text.chars().count() {
            ..=MAP_CHARS => text,
            _ if is_map(phrase) => mentioned_entries(&text, &self.mentioned),
            _ => self.print(|printer| printer.brief(phrase)),
        }
    }

    /// Whether the file has a name for `phrase`, perhaps with a substitution or an update after it.
    fn name(&mut self, phrase: &P) -> bool {
        let is_named = |this: &Self| this.glossary.entries.get(phrase).is_some_and(|names| !names.is_empty());
        let is_worth_trying = (3..=MOST_NODES).contains(&phrase.summary().size()) && spent() < self.most_work;
        if !is_named(self) && is_worth_trying && self.tried.insert(phrase.clone()) {
            let best = if is_map(phrase) { self.as_update(phrase) } else { self.as_instance(phrase) };
            if let Some((text, captures)) = best {
                self.stand_in(phrase, text, captures);
            }
        }
        is_named(self)
    }

    fn as_instance(&mut self, phrase: &P) -> Option<(String, Captures)> {
        let may_fit = |(_, pattern): &&(Name, P)| {
            let summary = pattern.summary();
            summary.has_free_name()
                && summary.size() <= phrase.summary().size()
                && pattern.same_constructor(phrase)
        };
        let patterns = self.abbreviations.iter().filter(may_fit).take_while(|_| spent() < self.most_work);
        let instances =
            patterns.filter_map(|(name, pattern)| Some((name, (self.recogniser)(pattern, phrase)?)));
        let size = |values: &[(Name, P)]| values.iter().map(|it| it.1.summary().size()).sum::<u64>();
        let (name, Instance { captures, values }) = instances.min_by_key(|(_, it)| size(&it.values))?;
        let pairs: Vec<_> =
            values.iter().map(|(variable, value)| format!("{}/{variable}", self.cut_to(value, 8))).collect();
        Some((
            if pairs.is_empty() { name.to_string() } else { format!("{name}[{}]", pairs.join(", ")) },
            captures,
        ))
    }

    fn as_update(&mut self, map: &P) -> Option<(String, Captures)> {
        let mut shortest = self.print(|printer| printer.whole(map)).len().min(MAP_CHARS);
        let mut best = None;
        for (name, base) in self.abbreviations.iter().filter(|(_, base)| base.sort() == map.sort()) {
            if base.summary().size() > MOST_NODES || spent() > self.most_work {
                continue;
            }
            let update = self.print(|printer| map.layout_update(base, printer).unwrap_or(printer.text("")));
            let text = format!("{name}{update}");
            if !update.is_empty() && text.len() < shortest {
                shortest = text.len();
                best = Some((text, Captures::new()));
            }
        }
        best
    }

    fn stand_in(&mut self, part: &P, text: String, captures: Captures) {
        let name = Name::new(&format!("{STAND_IN}{}{STAND_IN}", self.texts.len()));
        self.texts.push(text);
        self.glossary.entries.entry(part.clone()).or_default().push((name, captures));
    }

    fn print(&mut self, layout: impl for<'d> FnOnce(&mut Printer<'d, P>) -> super::Doc<'d>) -> String {
        let line = unbroken(&mut self.glossary, layout);
        let text_of = |piece: &str| self.texts.get(piece.parse::<usize>().ok()?).map(String::as_str);
        let pieces = line.split(STAND_IN).enumerate();
        pieces.map(|(at, piece)| if at % 2 == 1 { text_of(piece).unwrap_or("…") } else { piece }).collect()
    }
}

/// The map that is written as `text`, with only the entries whose keys are mentioned first, or else its first few.
fn mentioned_entries(text: &str, mentioned: &[String]) -> String {
    let Some((open, close)) = text.get(..1).zip(text.get(text.len() - 1..)) else { return text.to_owned() };
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    let entries: Vec<_> = text[1..text.len() - 1].split(is_separator).map(str::trim).collect();
    let rank = |entry: &str| {
        let key = entry.split([':', '>']).next().and_then(|key| words_in(key).last())?;
        mentioned.iter().position(|word| word == key)
    };
    let mut kept: Vec<_> =
        entries.iter().enumerate().filter_map(|(at, entry)| Some((rank(entry)?, at))).collect();
    kept.sort_unstable();
    let mut kept: Vec<_> = kept.into_iter().take(MAP_ENTRIES).map(|(_, at)| at).collect();
    if kept.is_empty() {
        kept.extend(0..entries.len().min(2));
    }
    let shown = |(at, entry): (usize, &&str)| match entry.char_indices().nth(MAP_CHARS) {
        _ if !kept.contains(&at) => "…".to_owned(),
        Some((end, _)) => format!("{} …", entry[..end].rsplit_once(' ').map_or(&entry[..end], |it| it.0)),
        None => (*entry).to_owned(),
    };
    let mut shown: Vec<_> = entries.iter().enumerate().map(shown).collect();
    shown.dedup_by(|next, previous| next == "…" && previous == "…");
    format!("{open}{}{close}", shown.join(", "))
}
