//! Reading a file item by item. An error costs only its own item, and those that use it.

use super::document::PhraseOf;
use super::extent::Extent;
use super::header::{above_header, header};
use super::items::{botched_item, item_at};
use super::prose::{Words, is_mention, is_set_apart, line_from};
use super::slips::{Search, Trial};
use super::{Item, ItemKind, Items, Notation, Parsed, Parser, RuleNames, Span, Token, Unread};
use crate::inference::{Calculus, Judgment};
use crate::limits;
use crate::report::{Diagnostic, DiagnosticKind};
use crate::term::meter::{Budget, spend, spent, unmetered};
use crate::term::{Name, advice};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// The work that one answer may take, and that all the definitions of a hand-in may.
const WORK: u64 = 2_000_000;

/// Once a hand-in has taken this much work, each later answer gets only [`LEAST_WORK`].
const HAND_IN_WORK: u64 = 4_000_000;
const LEAST_WORK: u64 = 200_000;

/// A report takes far longer than the nodes that it visits.
const REREADING_WORK: u64 = 1_000;

/// The nodes that one answer may keep in memory.
const LIVE_NODES: u64 = 1_000_000;

/// The bytes and the work that the search for the slip behind a syntax error may take, in one item and in all.
const ITEM_EFFORT: u64 = 4_000_000;
const FILE_EFFORT: u64 = 16_000_000;

/// Reading stops at this many errors, since the report of each may search the whole file.
const MOST_ERRORS: usize = 100;

/// The work that a file's advice may take, and a hand-in's, of which a grade shows little.
const ADVICE_WORK: u64 = 4_000_000;
const GRADED_ADVICE_WORK: u64 = 400_000;

/// How many items may each spend a file's allowance, and leave the others to be read.
const RENEWALS: usize = 3;

/// How the items share the limits on work and memory.
enum Allowance {
    /// They have the file's, of which this is the work. After an item that spends it, the rest have one answer's.
    Shared { work: u64, renewals: usize },
    /// Each answer of a hand-in has its own.
    Graded { begun: u64, for_definitions: u64 },
}

/// A file, after its header.
pub(crate) struct Reader<'s, 'i, I: Items> {
    pub(crate) items: &'i mut I,
    pub(crate) parser: Parser<'s, PhraseOf<I>>,
    /// What has been left out so far.
    pub(crate) errors: Vec<Unread>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Why the whole file is refused, if its items pass its limit together.
    pub(crate) refusal: Option<Box<Diagnostic>>,
    rules: RuleNames,
    /// Each kind of item has its own names, so that `derive q1` can answer `exercise q1`.
    names: FxHashMap<(ItemKind, Name), Span>,
    allowance: Allowance,
    /// The errors that do not follow from another.
    own_errors: usize,
    /// What is left of [`FILE_EFFORT`].
    effort: u64,
    words: OnceCell<Words<'s>>,
}

impl<'s, 'i, I: Items> Reader<'s, 'i, I> {
    /// Reads the header, whichever calculus it names.
    pub(crate) fn new(text: &'s str, items: &'i mut I) -> Parsed<Self> {
        let header = header(text)?.1;
        let mut parser = Parser::new(text, header.end);
        items.header(&mut parser);
        advice::allow(ADVICE_WORK);
        let (warnings, errors): (Vec<_>, Vec<_>) =
            above_header(text, header).into_iter().partition(|report| report.kind == DiagnosticKind::Warning);
        Ok(Reader {
            items,
            parser,
            errors: errors.into_iter().map(Unread::outside_items).collect(),
            warnings,
            refusal: None,
            rules: RuleNames::new(<I::Calculus as Calculus>::Judgment::FORMS),
            names: FxHashMap::default(),
            allowance: Allowance::Shared { work: limits::WORK, renewals: RENEWALS },
            own_errors: 0,
            effort: FILE_EFFORT,
            words: OnceCell::new(),
        })
    }

    /// Holds the rest of the file to the limits of a hand-in.
    pub(crate) fn start_grading(&mut self) {
        self.allowance = Allowance::Graded { begun: spent(), for_definitions: WORK };
        self.parser.rereading_work = REREADING_WORK;
        advice::allow(GRADED_ADVICE_WORK);
    }

    /// Reads any definitions, and then the head of the next other item. The caller must read or pass that.
    pub(crate) fn next_item(&mut self) -> Option<Item> {
        loop {
            while self.parser.eat(Token::Semicolon) {}
            if self.parser.token() == Token::End || self.refusal.is_some() || self.gives_up() {
                self.disown_guesses();
                return None;
            }
            match self.item_here().map(|kind| self.head(kind)) {
                None => self.pass_stray_text(),
                Some(Some(item)) if item.kind == ItemKind::Def => self.define(&item),
                Some(Some(item)) => return Some(item),
                Some(None) => {}
            }
        }
    }

    /// The kind of the item that starts here, unless a sentence only mentions one.
    fn item_here(&mut self) -> Option<ItemKind> {
        let (text, start) = (self.parser.text, self.parser.start());
        let whole = || &text[start as usize..Extent::of::<PhraseOf<I>>(text, start).end() as usize];
        let is_mentioned = is_mention::<PhraseOf<I>>(text, start) && self.try_item(whole()).0.is_err();
        item_at::<PhraseOf<I>>(text, start).filter(|_| !is_mentioned)
    }

    /// A line that only looks like the head of an item costs nothing where that item is there too.
    fn disown_guesses(&mut self) {
        for unread in self.errors.iter_mut().filter(|unread| unread.is_guessed) {
            unread.item.take_if(|(kind, name)| self.names.contains_key(&(*kind, Name::new(name))));
        }
    }

    /// Moves past `item` without reading it.
    pub(crate) fn pass(&mut self, item: &Item) {
        self.pass_from(item.head.start);
    }

    fn pass_from(&mut self, start: u32) {
        self.parser.jump(Extent::of::<PhraseOf<I>>(self.parser.text, start).end());
    }

    /// Reads the rest of `item` by `body`, or else notes why it cannot be read. Either way, moves past it.
    pub(crate) fn read<T>(
        &mut self,
        item: &Item,
        mut body: impl FnMut(&mut I, &mut Parser<'s, PhraseOf<I>>, &RuleNames) -> Parsed<T>,
    ) -> Option<T> {
        self.renew_budget(item.kind);
        let (start, whole) = (self.parser.start(), self.parser.text.len() as u32);
        let before = spent();
        let (first, work) = unmetered(|| (self.attempt(start, whole, &mut body), spent() - before));
        let mut error = match first {
            Ok(value) => {
                spend(work);
                return Some(value);
            }
            Err(error) => error,
        };
        let mut lacks = self.parser.definitions.lacking();
        let extent = Extent::of::<PhraseOf<I>>(self.parser.text, item.head.start);
        let stop = error.span.map_or(start, |span| span.start);
        let own_end = extent.prose(item.kind).unwrap_or(extent.end());
        spend(work);
        let is_past_limit = self.parser.budget.is_spent();
        if is_past_limit {
            error = self.past_limit(item, work, error);
        } else {
            // What follows a right item must not cost it anything, not even its share of the work.
            let ends = extent.cuts(item.kind, stop).into_iter();
            for end in ends.filter(|&end| start < end && end < whole) {
                self.parser.budget = self.parser.budget.extended(work);
                match self.attempt(start, end, &mut body) {
                    Ok(value) => return Some(value),
                    Err(cut_short) if end == own_end && stop >= end => {
                        (error, lacks) = (cut_short, self.parser.definitions.lacking());
                    }
                    Err(_) => {}
                }
            }
        }
        if lacks.is_none() && !is_past_limit {
            error = self.name_slip(Span { start: item.head.start, end: own_end }, error);
        }
        self.refuse(item, error, lacks);
        self.parser.jump(own_end);
        None
    }

    /// Reads from `start` as if the file ended at `end`.
    fn attempt<T>(
        &mut self,
        start: u32,
        end: u32,
        body: &mut impl FnMut(&mut I, &mut Parser<'s, PhraseOf<I>>, &RuleNames) -> Parsed<T>,
    ) -> Parsed<T> {
        let text = self.parser.text;
        self.parser.restart(&text[..end as usize], start);
        self.parser.is_cut_short = (end as usize) < text.len();
        let result = body(self.items, &mut self.parser, &self.rules);
        let reached = self.parser.since(0).end;
        (self.parser.text, self.parser.is_cut_short) = (text, false);
        self.parser.jump(reached);
        result
    }

    fn head(&mut self, kind: ItemKind) -> Option<Item> {
        let start = self.parser.start();
        let unread = match self.parser.item_head(kind) {
            Ok(item) => match self.names.get(&(kind, item.name)) {
                None => {
                    self.names.insert((kind, item.name), item.name_span);
                    return Some(item);
                }
                Some(&first) => {
                    let title = format!("duplicate name: `{} {}` appears twice", kind.keyword(), item.name);
                    let error = Diagnostic::error(title)
                        .at(item.name_span, "named again here")
                        .also(first, "first named here");
                    Unread::of(kind, item.name, *error)
                }
            },
            Err(error) => Unread::outside_items(*error),
        };
        self.note(unread);
        self.pass_from(start);
        None
    }

    fn define(&mut self, item: &Item) {
        let (before, start) = (spent(), self.parser.start());
        let mut phrase =
            |_: &mut I, parser: &mut Parser<'s, PhraseOf<I>>, _: &RuleNames| parser.definition_alone();
        let mut read = self.read(item, phrase);
        if read.is_some() && self.has_swallowed_prose(item) {
            let end = self.parser.start();
            let cuts = Extent::of::<PhraseOf<I>>(self.parser.text, item.head.start).cuts(item.kind, start);
            let shorter = cuts.into_iter().find_map(|cut| {
                self.attempt(start, cut, &mut phrase).ok().filter(|_| !self.has_swallowed_prose(item))
            });
            read = shorter.or_else(|| self.attempt(start, end, &mut phrase).ok());
        }
        if let Some(read) = read {
            self.parser.define(item, read);
        }
        if let Allowance::Graded { for_definitions, .. } = &mut self.allowance {
            *for_definitions = for_definitions.saturating_sub(spent() - before);
        }
    }

    /// Whether the definition just read has taken a line of prose for more arguments. Nothing could bind one of
    /// its words, so every use of the definition would fail.
    fn has_swallowed_prose(&self, item: &Item) -> bool {
        let text = self.parser.text;
        let words = || self.words.get_or_init(|| Words::of::<PhraseOf<I>>(text));
        let is_prose = |span: Span| is_set_apart(text, span.start, item.head) && !words().may_be_bound(span);
        self.parser.definitions.unbound_spans().any(is_prose) && words().is_repeated(item.name_span)
    }

    /// Moves past text that is in no item.
    fn pass_stray_text(&mut self) {
        let (text, start) = (self.parser.text, self.parser.start());
        let end = Extent::of::<PhraseOf<I>>(text, start).end();
        let unread = match botched_item::<PhraseOf<I>>(text, start) {
            Some(botched) => match botched.name {
                Some((name, span)) => {
                    if botched.kind == ItemKind::Def {
                        self.parser.definitions.note_unreadable(name, (name, span));
                    }
                    Unread { is_guessed: true, ..Unread::of(botched.kind, name, *botched.error) }
                }
                None => Unread::outside_items(*botched.error),
            },
            None => Unread::outside_items(*self.not_an_item()),
        };
        self.note(unread);
        self.parser.jump(end);
    }

    fn not_an_item(&self) -> Box<Diagnostic> {
        let line: Vec<_> = line_from(self.parser.text, self.parser.start()).take(100).collect();
        let is_notation = |&(token, span): &(Token, Span)| {
            matches!(token, Token::Evaluates | Token::Propagates | Token::Steps | Token::CloseBrace)
                || self.parser.slice(span).eq_ignore_ascii_case("calculus")
        };
        if line.iter().any(is_notation) || self.parser.slice(self.parser.span()) == "\x1B" {
            return self.parser.stray();
        }
        let span = Span { end: line.last().map_or(0, |(_, last)| last.end), ..self.parser.span() };
        Diagnostic::error("this text is not part of any item")
            .at(span, "")
            .note("an item starts with `def`, `derive`, `run` or `exercise`")
            .help("start each line of a remark with `#`")
    }

    /// Reads `text` as one item that stands here. Nothing of it is kept, or charged to the file.
    fn try_item(&mut self, text: &str) -> Trial {
        let before = spent();
        let (mut items, rules) = (self.items.fresh(), &self.rules);
        unmetered(|| {
            let read = self.parser.aside(text, Budget::new(LIVE_NODES, LEAST_WORK), |parser| {
                let kind = item_at::<PhraseOf<I>>(text, 0).ok_or_else(|| parser.stray())?;
                let item = parser.item_head(kind)?;
                match kind {
                    ItemKind::Def => parser.definition_alone().map(|_| None),
                    ItemKind::Run => items.run(parser, &item).map(|()| None),
                    ItemKind::Exercise => items.exercise(parser).map(|_| None),
                    ItemKind::Derive => {
                        items.derive(parser, rules, &item, None).map(|(outcome, _)| Some(outcome))
                    }
                }
            });
            (read, spent() - before)
        })
    }

    fn name_slip(&mut self, item: Span, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let (text, allowed) = (self.parser.text, self.effort.min(ITEM_EFFORT));
        let mut search = Search {
            read: &mut |text| self.try_item(text),
            is_keyword: PhraseOf::<I>::is_reserved,
            effort: allowed,
        };
        let report = search.report(text, item, error);
        let left = search.effort;
        self.effort -= allowed - left;
        report
    }

    fn refuse(&mut self, item: &Item, error: Box<Diagnostic>, lacks: Option<(Name, Span)>) {
        let error = match lacks {
            None => error,
            Some((name, definition)) => {
                let (keyword, own) = (item.kind.keyword(), item.name);
                Diagnostic::error(format!("`{keyword} {own}` is left out, since it depends on `{name}`"))
                    .at(item.head, "")
                    .also(definition, "this abbreviation cannot be read")
            }
        };
        if item.kind == ItemKind::Def {
            self.parser.definitions.note_unreadable(item.name, lacks.unwrap_or((item.name, item.name_span)));
            // Only what it costs in the end is worth a report.
            if lacks.is_some() {
                return;
            }
        }
        self.note(Unread { lacks: lacks.map(|(name, _)| name), ..Unread::of(item.kind, item.name, *error) });
    }

    fn note(&mut self, unread: Unread) {
        self.own_errors += usize::from(unread.lacks.is_none());
        self.errors.push(unread);
    }

    fn renew_budget(&mut self, kind: ItemKind) {
        let Allowance::Graded { begun, for_definitions } = self.allowance else { return };
        let work = match kind {
            ItemKind::Def => for_definitions,
            _ if spent() - begun < HAND_IN_WORK => WORK,
            _ => LEAST_WORK,
        };
        self.parser.budget = Budget::new(LIVE_NODES, work);
    }

    /// The error for the item at which the budget is spent, after it has `taken` so much work.
    fn past_limit(&mut self, item: &Item, taken: u64, error: Box<Diagnostic>) -> Box<Diagnostic> {
        match self.allowance {
            Allowance::Graded { .. } => {
                return Diagnostic::error("this item passes the limit on work and memory for grading")
                    .at(item.head, "");
            }
            Allowance::Shared { work, renewals: renewals @ 1.. } if taken >= work / 2 => {
                self.allowance = Allowance::Shared { work: WORK, renewals: renewals - 1 };
                self.parser.budget = Budget::new(LIVE_NODES, WORK);
            }
            Allowance::Shared { .. } => self.refusal = Some(error.clone()),
        }
        error
    }

    /// Whether the rest of the file is left out.
    fn gives_up(&mut self) -> bool {
        if self.own_errors < MOST_ERRORS {
            return false;
        }
        let error = Diagnostic::error("there are too many errors, so the rest of this file is not read");
        self.errors.push(Unread::outside_items(*error.at(self.parser.span(), "")));
        self.parser.jump(self.parser.text.len() as u32);
        true
    }
}
