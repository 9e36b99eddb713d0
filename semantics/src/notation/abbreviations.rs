//! What names mean while a file is read: abbreviations, bound variables, and neither.
//!
//! An abbreviation is read once, with its free variables left as names. Where it is used, the
//! binders around the use capture them.

use super::lexer::{Token, tokens_from};
use super::parser::name_of;
use super::{Item, Notation, Parsed, Parser, Span};
use crate::report::{Cause, Diagnostic, nearest};
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// How far a report looks through the file for another use of a name.
const SEARCHED_TOKENS: usize = 200_000;

/// The free variables that a use of an abbreviation captures, with their de Bruijn indices.
pub(crate) type Captures = Vec<(Name, u32)>;

pub(super) struct Definitions<P> {
    abbreviations: FxHashMap<Name, Abbreviation<P>>,
    /// The abbreviations that could not be read, each with the one that has the error, and where that is named.
    unreadable: FxHashMap<Name, (Name, Span)>,
    /// The one with the error, for the first of those that the present item has asked for.
    lacking: Cell<Option<(Name, Span)>>,
    captured: FxHashMap<(Name, Captures), P>,
    /// What abbreviations have stood for since this was last emptied, for a printer to recognise.
    pub(super) instances: Vec<(P, Name, Captures)>,
    /// The `def` items since this was last emptied: the name, where the item starts, and its phrase.
    pub(super) written: Vec<(Name, u32, Span)>,
    /// For each name, the levels of the enclosing binders of that name.
    bound: FxHashMap<Name, Vec<u32>>,
    level: u32,
    /// The binders met in the present phrase.
    binders: Vec<Name>,
    /// The unbound variables met in the present phrase.
    unbound: Vec<Occurrence>,
}

struct Abbreviation<P> {
    phrase: P,
    name_span: Span,
    free: Vec<Occurrence>,
}

#[derive(Clone, Copy)]
struct Occurrence {
    name: Name,
    /// The variable, or the abbreviation that brings it in.
    span: Span,
    /// The variable.
    origin: Span,
}

impl<P> Default for Definitions<P> {
    fn default() -> Self {
        Definitions {
            abbreviations: FxHashMap::default(),
            unreadable: FxHashMap::default(),
            lacking: Cell::new(None),
            captured: FxHashMap::default(),
            instances: Vec::new(),
            written: Vec::new(),
            bound: FxHashMap::default(),
            level: 0,
            binders: Vec::new(),
            unbound: Vec::new(),
        }
    }
}

impl<P> Definitions<P> {
    pub(super) fn begin_phrase(&mut self) {
        self.binders.clear();
        self.unbound.clear();
    }

    pub(super) fn begin_item(&mut self) {
        self.lacking.set(None);
    }

    pub(super) fn note_unreadable(&mut self, name: Name, cause: (Name, Span)) {
        self.unreadable.insert(name, cause);
    }

    pub(super) fn unreadable_names(&self) -> impl Iterator<Item = Name> {
        self.unreadable.keys().copied()
    }

    pub(super) fn lacking(&self) -> Option<(Name, Span)> {
        self.lacking.get()
    }

    /// Where the present phrase itself has unbound variables.
    pub(super) fn unbound_spans(&self) -> impl Iterator<Item = Span> {
        self.unbound.iter().filter(|it| it.span == it.origin).map(|it| it.span)
    }

    fn get(&self, name: Name) -> Option<&Abbreviation<P>> {
        let found = self.abbreviations.get(&name);
        if found.is_none() && !self.unreadable.is_empty() && self.lacking().is_none() {
            self.lacking.set(self.unreadable.get(&name).copied());
        }
        found
    }
}

impl<P: Notation> Parser<'_, P> {
    /// Reads the phrase of a `def` item, without defining its name.
    pub(super) fn definition_alone(&mut self) -> Parsed<(P, Span)> {
        self.definitions.begin_phrase();
        let (start, phrase) = (self.start(), P::read_definition(self)?);
        self.end_item().map(|()| (phrase, self.since(start)))
    }

    /// Defines the name of `item` as the phrase that [`Parser::definition_alone`] has just read.
    pub(super) fn define(&mut self, item: &Item, (phrase, span): (P, Span)) {
        let &Item { name, name_span, .. } = item;
        let definitions = &mut self.definitions;
        definitions.written.push((name, item.head.start, span));
        let first: FxHashMap<_, _> = definitions.unbound.iter().rev().map(|o| (o.name, *o)).collect();
        let free = phrase.free_names().iter().filter_map(|name| first.get(name).copied()).collect();
        definitions.instances.push((phrase.clone(), name, Vec::new()));
        definitions.abbreviations.insert(name, Abbreviation { phrase, name_span, free });
    }

    pub(crate) fn is_abbreviation(&self, name: Name) -> bool {
        self.definitions.get(name).is_some()
    }

    /// The phrase that `name` was defined as, if it is an abbreviation.
    pub(crate) fn defined_as(&self, name: Name) -> Option<&P> {
        self.definitions.get(name).map(|abbreviation| &abbreviation.phrase)
    }

    /// What `name` abbreviates at `span`, if anything. `capture` binds its free variables.
    pub(crate) fn expand(
        &mut self,
        name: Name,
        span: Span,
        capture: impl FnOnce(&P, &Captures) -> P,
    ) -> Option<P> {
        self.definitions.get(name)?;
        let abbreviation = self.definitions.abbreviations.get(&name)?;
        let mut captures = Captures::new();
        crate::term::meter::spend(abbreviation.free.len() as u64);
        for &occurrence in &abbreviation.free {
            match self.index_of(occurrence.name) {
                Some(index) => captures.push((occurrence.name, index)),
                None => self.definitions.unbound.push(Occurrence { span, ..occurrence }),
            }
        }
        if captures.is_empty() {
            return Some(abbreviation.phrase.clone());
        }
        let (captured, instances) = (&mut self.definitions.captured, &mut self.definitions.instances);
        let instance = captured.entry((name, captures)).or_insert_with_key(|(_, captures)| {
            let instance = capture(&abbreviation.phrase, captures);
            instances.push((instance.clone(), name, captures.clone()));
            instance
        });
        Some(instance.clone())
    }

    /// Reads a name that is about to be bound, or `_`.
    pub(crate) fn binder(&mut self) -> Parsed<Name> {
        if self.eat(Token::Blank) {
            return Ok(Name::BLANK);
        }
        let span = self.span();
        let name = self.name()?;
        match self.definitions.abbreviations.get(&name) {
            None => Ok(name),
            Some(abbreviation) => {
                Err(Diagnostic::error(format!("`{name}` is an abbreviation, so it cannot be a binder"))
                    .at(span, "bound here")
                    .also(abbreviation.name_span, "defined here")
                    .help("rename one of the two"))
            }
        }
    }

    /// Reads under binders with these names.
    pub(crate) fn under<T>(
        &mut self,
        names: &[Name],
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        for &name in names {
            let definitions = &mut self.definitions;
            definitions.bound.entry(name).or_default().push(definitions.level);
            definitions.binders.push(name);
            definitions.level += 1;
        }
        let body = read(self);
        for name in names {
            self.definitions.level -= 1;
            self.definitions.bound.get_mut(name).and_then(Vec::pop);
        }
        body
    }

    /// The de Bruijn index that `name` has here, if it is bound.
    pub(crate) fn index_of(&self, name: Name) -> Option<u32> {
        let level = self.definitions.bound.get(&name)?.last()?;
        Some(self.definitions.level - 1 - level)
    }

    /// Notes an unbound variable, which is an error unless it is captured or substituted for.
    pub(crate) fn note_unbound(&mut self, name: Name, span: Span) {
        self.definitions.unbound.push(Occurrence { name, span, origin: span });
    }

    pub(crate) fn check_closed(&self, phrase: &P) -> Parsed<()> {
        if !phrase.summary().has_free_name() {
            return Ok(());
        }
        phrase.free_names().first().map_or(Ok(()), |&name| Err(self.unbound(name)))
    }

    #[cold]
    pub(super) fn unbound(&self, name: Name) -> Box<Diagnostic> {
        let Definitions { unbound, binders, abbreviations, .. } = &self.definitions;
        let mut error =
            Diagnostic::error(format!("`{name}` is neither a bound variable nor an abbreviation"));
        error.cause = Cause::Unbound(name);
        let occurrence = unbound.iter().find(|occurrence| occurrence.name == name);
        error = match occurrence {
            Some(&Occurrence { span, origin, .. }) if span != origin => error
                .at(span, format!("this mentions `{name}`, and nothing binds it here"))
                .also(origin, "it is mentioned here"),
            Some(occurrence) => error.at(occurrence.span, "unknown name"),
            None => error.at(self.since(self.start()), ""),
        };
        if self.definitions.lacking().is_some() {
            return error;
        }
        let mut is_location = name.as_str().strip_prefix('l').is_some_and(|n| n.parse::<u64>().is_ok());
        let (mut previous, mut is_binder) = ("", false);
        for (token, span) in tokens_from(self.text, 0).take(SEARCHED_TOKENS) {
            let text = self.slice(span);
            is_location |= token == Token::Location && text.strip_prefix('@') == Some(name.as_str());
            if previous == "def" && token == Token::Word && name_of(text) == name {
                return error
                    .also(span, "defined here")
                    .note("an abbreviation can be used only after the end of its definition");
            }
            is_binder |=
                text == name.as_str() && matches!(previous, "as" | "fn" | "λ" | "let" | "inl" | "inr" | "->");
            previous = text;
        }
        if is_location {
            return error.help(location_help(name.as_str()));
        }
        if let Some(Occurrence { span, .. }) = occurrence.filter(|it| it.span != it.origin && is_binder) {
            let abbreviation = self.text.get(span.range()).unwrap_or_default();
            return error.help(format!(
                "substitute the value that the rule gives `{name}`: `{abbreviation}[v/{name}]`"
            ));
        }
        if binders.contains(&name) {
            return error.note(format!("`{name}` is bound nearby, but this is outside its scope"));
        }
        let mut known: Vec<Name> = binders.iter().chain(abbreviations.keys()).copied().collect();
        known.retain(|&known| known != Name::BLANK);
        match nearest(name.as_str(), known.iter().map(|name| name.as_str()).chain(P::keywords())) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error
                .note("the terms of a judgment must be closed")
                .help(format!("if it is a location, it starts with `@`: `@{name}`")),
        }
    }
}

pub(super) fn location_help(name: &str) -> String {
    format!("a location starts with `@`: did you mean `@{name}`?")
}
