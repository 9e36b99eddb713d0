//! The grammar of words, stores, environments, stacks and traces.

use super::sequence::Parts;
use super::{Parser, Sequence};
use crate::il::condition::{cell, show};
use crate::il::{
    Action, Binding, Block, ContextEntry, Environment, Frame, Phrase, Store, Trace, Word, WordForm,
};
use crate::limits;
use crate::notation::{Parsed, Span, Token, name_of};
use crate::report::{Cause, Diagnostic};
use crate::term::{Integer, Location, Phrase as _, Sort};

const FRAME: &str = "a frame of the stack is an environment and the name of a function";

impl Parser<'_> {
    /// Reads a phrase of any sort.
    pub(super) fn phrase(&mut self) -> Parsed<Phrase> {
        self.nested(|parser| {
            let start = parser.start();
            let mut phrase = parser.form()?;
            while parser.token() == Token::OpenBracket {
                phrase = parser.finished(phrase, start)?;
                phrase = parser.updated(phrase, start)?;
            }
            Ok(phrase)
        })
    }

    /// Reads a phrase that is more than a name which nothing defines.
    pub(super) fn closed_phrase(&mut self) -> Parsed<Phrase> {
        let phrase = self.phrase()?;
        self.check_closed(&phrase).map(|()| phrase)
    }

    pub(super) fn phrase_of<T: TryFrom<Phrase>>(&mut self, sort: Sort) -> Parsed<T> {
        let start = self.start();
        let phrase = self.phrase()?;
        self.as_sort(phrase, sort, start)
    }

    pub(super) fn as_sort<T: TryFrom<Phrase>>(
        &mut self,
        phrase: Phrase,
        sort: Sort,
        start: u32,
    ) -> Parsed<T> {
        self.sorted(phrase, sort, self.since(start)).map(Phrase::into_component)
    }

    pub(super) fn sorted(&mut self, phrase: Phrase, sort: Sort, span: Span) -> Parsed<Phrase> {
        if phrase.has_sort(sort) {
            return Ok(phrase);
        }
        self.check_closed(&phrase)?;
        if let Some(sorted) = phrase.coerce(sort) {
            return self.finished_at(sorted, span);
        }
        Err(match (&phrase, sort) {
            (Phrase::List(list), Sort::Trace | Sort::Context | Sort::Stack | Sort::Block) => {
                let item = list.misfit(sort).map(show).unwrap_or_default();
                let error = Diagnostic::error(format!("{} cannot hold {item}", sort.describe()))
                    .at(span, "in this list");
                if sort == Sort::Stack { error.help(FRAME) } else { error }
            }
            (Phrase::Word(_), Sort::Block) => {
                self.wrong_sort(&phrase, sort, span).help("put its cells in brackets: `[1, 2]`")
            }
            _ => self.wrong_sort(&phrase, sort, span),
        })
    }

    /// Reads a name: what it abbreviates, or else itself.
    pub(super) fn named(&mut self) -> Parsed<Phrase> {
        let (span, name) = (self.span(), self.name()?);
        Ok(self.expand(name, span, |phrase, _| phrase.clone()).unwrap_or_else(|| {
            self.note_unbound(name, span);
            Phrase::Variable(name)
        }))
    }

    pub(super) fn abbreviated<T: TryFrom<Phrase>>(&mut self, sort: Sort) -> Parsed<T> {
        let start = self.start();
        let phrase = self.named()?;
        self.as_sort(phrase, sort, start)
    }

    fn form(&mut self) -> Parsed<Phrase> {
        let has_sign = |sign: &str| self.slice(self.span()) == sign;
        let is_free = self.token() != Token::Word || !self.is_abbreviation(self.peek_name());
        let word = match self.token() {
            Token::Number | Token::Minus | Token::Location => return self.word_atom().map(Phrase::from),
            Token::OpenParen | Token::OpenAngle => return self.parenthesised(),
            Token::OpenBrace => return self.map(),
            Token::OpenBracket => return self.list(),
            Token::EmptySet => "eps",
            _ if has_sign("⊥") => "bot",
            _ if has_sign("◇") || has_sign("⋄") || has_sign("◊") || has_sign("♦") => "garbage",
            _ if has_sign("□") || has_sign("◻") || has_sign("☐") => "box",
            _ if has_sign("⊞") => "boxplus",
            _ if has_sign("⊟") => "boxminus",
            _ => self.word(),
        };
        let simple = match word {
            "A" | "R" | "W" | "M" | "U" | "vals" if self.at_action() => return self.action(),
            "push" if self.peek(2).1 != "do" && matches!(self.peek(1).0, Token::OpenBracket) => {
                return self.marked(|trace| Action::push(trace).into());
            }
            "fun" => return self.function().map(Phrase::from),
            "alloc" | "read" | "write" => {
                return self.instruction().map(|it| it.map_or(Phrase::Prop, Phrase::from));
            }
            "let" | "if" | "memo" | "update" | "push" | "pop" => return self.expr_form().map(Phrase::from),
            _ if self.at_name() && self.peek(1).0 == Token::OpenParen && is_free => {
                return self.expr_form().map(Phrase::from);
            }
            "boxplus" if is_free => return self.marked(|trace| ContextEntry::BoxPlus(trace).into()),
            "boxminus" if is_free => return self.marked(|trace| ContextEntry::BoxMinus(trace).into()),
            "bot" if is_free => return self.uninitialised(),
            "box" if is_free => ContextEntry::Box.into(),
            "garbage" if is_free => Block::garbage().into(),
            "prop" if is_free => Phrase::Prop,
            "eps" | "ε" if is_free => Phrase::List(Sequence::of([])),
            _ if self.at_name() => return self.named(),
            _ => return Err(self.unexpected("a phrase")),
        };
        self.advance();
        Ok(simple)
    }

    /// Whether `R(` starts an action, and not a call of a function that happens to be called `R`.
    fn at_action(&self) -> bool {
        self.peek(1).0 == Token::OpenParen
            && match self.peek(2) {
                (Token::Word, _) if self.is_near_action() => true,
                (Token::Word, first) => {
                    let is_defined = |name| self.is_abbreviation(name_of(name));
                    self.peek(3).0 == Token::Comma
                        && (is_defined(first) || matches!(first, "eps" | "ε") && is_defined(self.peek(4).1))
                }
                (Token::Number | Token::Minus | Token::CloseParen, _) => self.word() == "vals",
                _ => true,
            }
    }

    /// No call has an offset or an expression in it, so the name before one must be a slip.
    fn is_near_action(&self) -> bool {
        let is_code = |(_, word): (Token, &str)| {
            word != "by" && <Phrase as crate::notation::Notation>::is_reserved(word)
        };
        self.word() == "vals"
            || self.peek(3).0 == Token::OpenBracket
            || self.peek(3).0 == Token::Comma
                && (is_code(self.peek(4)) || (4..6).any(|at| self.peek(at).0 == Token::OpenParen))
    }

    #[inline(never)]
    fn action(&mut self) -> Parsed<Phrase> {
        let letter = self.word();
        self.advance();
        if letter == "vals" {
            return Ok(Phrase::Words(
                self.arguments(|parser| parser.phrase_of(Sort::Word))?.into_iter().collect(),
            ));
        }
        let open = self.advance();
        let word = |parser: &mut Self| parser.phrase_of(Sort::Word);
        let action = match letter {
            "A" => Action::alloc(self.location_atom()?, self.after_comma(Self::integer_atom)?),
            "R" => {
                Action::read(self.location_atom()?, self.offset(Self::integer_atom)?, self.after_comma(word)?)
            }
            "W" => Action::write(
                self.location_atom()?,
                self.offset(Self::integer_atom)?,
                self.after_comma(word)?,
            ),
            "M" => Action::memo(self.phrase_of(Sort::Environment)?, self.after_comma(Self::expr)?),
            _ => Action::update(self.phrase_of(Sort::Environment)?, self.after_comma(Self::expr)?),
        };
        self.close(open).map(|()| action.into())
    }

    fn marked(&mut self, mark: fn(Trace) -> Phrase) -> Parsed<Phrase> {
        self.advance();
        self.phrase_of(Sort::Trace).map(mark)
    }

    /// Reads `bot`, or `bot * n`.
    fn uninitialised(&mut self) -> Parsed<Phrase> {
        self.advance();
        let times = self.eat(Token::Times);
        let (start, cells) = (self.start(), if times { self.integer_atom()? } else { 1.into() });
        if cells.is_negative() {
            return Err(Diagnostic::error("a number of cells cannot be negative").at(self.since(start), ""));
        }
        Ok(Phrase::Uninitialised(cells))
    }

    /// Reads a word, and nothing after it.
    pub(super) fn word_atom(&mut self) -> Parsed<Word> {
        match self.token() {
            Token::Number | Token::Minus => self.integer().map(Word::int),
            Token::Location => self.location().map(Word::loc),
            _ if self.at_name() => self.abbreviated(Sort::Word),
            _ => Err(self.unexpected("a number or a location")),
        }
    }

    fn location_atom(&mut self) -> Parsed<Location> {
        let start = self.start();
        self.word_atom()?
            .location()
            .ok_or_else(|| Diagnostic::error("expected a location, found a number").at(self.since(start), ""))
    }

    fn integer_atom(&mut self) -> Parsed<Integer> {
        let start = self.start();
        match self.word_atom()?.form() {
            WordForm::Int(n) => Ok(n.clone()),
            WordForm::Loc(_) => {
                Err(Diagnostic::error("expected a number, found a location").at(self.since(start), ""))
            }
        }
    }

    /// Reads `(phrase)`, `(ρ, f)`, a zipper or a configuration.
    fn parenthesised(&mut self) -> Parsed<Phrase> {
        let open = self.advance();
        // Parentheses tell a call of a function called `vals` from a result.
        let is_call = self.word() == "vals" && self.peek(1).0 == Token::OpenParen;
        let mut parts = vec![if is_call { self.expr()?.into() } else { self.phrase()? }];
        let span = self.since(open.end);
        while self.eat(Token::Comma) {
            if let [first] = &parts[..]
                && self.at_frame_function(first)
            {
                let environment = self.sorted(first.clone(), Sort::Environment, span)?.into_component();
                let frame = Frame { environment, function: self.name()? };
                return self.close(open).map(|()| frame.into());
            }
            parts.push(self.phrase()?);
        }
        let phrase = self.tuple(parts)?;
        self.close(open).map(|()| phrase)
    }

    /// Whether the `f` of a frame stands here, after `first`. It may be a word such as `box`.
    fn at_frame_function(&self, first: &Phrase) -> bool {
        self.at_name()
            && !self.is_abbreviation(self.peek_name())
            && !matches!(self.peek(1).0, Token::Comma | Token::OpenBracket)
            && !matches!(first, Phrase::List(list) if list.len() > 0 || matches!(self.word(), "eps" | "ε"))
    }

    /// The parts of a zipper or a configuration, as one phrase.
    pub(super) fn tuple(&mut self, parts: Vec<Phrase>) -> Parsed<Phrase> {
        if let [only] = &parts[..] {
            return Ok(only.clone());
        }
        parts.iter().try_for_each(|part| self.check_closed(part))?;
        // No configuration has more than six components, so a seventh is enough to refuse this one.
        Ok(Phrase::Tuple(Sequence::new(Parts(
            parts.into_iter().flat_map(Phrase::flattened).take(7).collect(),
        ))))
    }

    #[inline(never)]
    fn list(&mut self) -> Parsed<Phrase> {
        let (open, mut parts) = (self.advance(), Vec::new());
        self.separated(open, |parser| parser.list_item().map(|part| parts.push(part)))?;
        let list = Sequence::of(parts);
        if list.len() > limits::LIST_ITEMS {
            let title = format!("this list is longer than the limit of {} items", limits::LIST_ITEMS);
            return Err(Diagnostic::error(title).at(self.since(open.start), "too long"));
        }
        Ok(Phrase::List(list))
    }

    fn list_item(&mut self) -> Parsed<Phrase> {
        let phrase = self.phrase()?;
        self.check_closed(&phrase).map(|()| phrase).map_err(|mut error| {
            // A function's name alone is how a stack is often drawn.
            if let Cause::Unbound(name) = error.cause {
                error.help.insert(0, format!("{FRAME}: `(env, {name})`"));
            }
            error
        })
    }

    /// Whether a map's first key is a name that stands for no location.
    fn at_variable_key(&self) -> bool {
        let is_location = |phrase: &Phrase| matches!(phrase.coerce(Sort::Word), Some(Phrase::Word(word)) if word.location().is_some());
        self.at_name() && !self.defined_as(self.peek_name()).is_some_and(is_location)
    }

    /// Reads `{@l -> block, …}` or `{x -> ν, …}`.
    #[inline(never)]
    fn map(&mut self) -> Parsed<Phrase> {
        let open = self.advance();
        let is_environment = self.at_variable_key();
        let map = self.entries(
            open,
            if is_environment { Environment::new().into() } else { Store::new().into() },
            true,
        )?;
        if is_environment {
            self.note_origin(map.clone(), self.since(open.start));
        }
        Ok(map)
    }

    /// Reads `[k -> v, …]` after `base`.
    #[inline(never)]
    fn updated(&mut self, base: Phrase, start: u32) -> Parsed<Phrase> {
        let (span, open) = (self.since(start), self.advance());
        let is_store = match base {
            Phrase::Environment(_) => false,
            Phrase::Store(ref store) if !store.is_empty() => true,
            _ => !self.at_variable_key(),
        };
        let base = self.sorted(base, if is_store { Sort::Store } else { Sort::Environment }, span)?;
        self.entries(open, base, false)
    }

    fn entries(&mut self, open: Span, mut map: Phrase, distinct: bool) -> Parsed<Phrase> {
        self.separated(open, |parser| {
            let start = parser.start();
            let duplicate = |parser: &Self, key: String| {
                Diagnostic::error(format!("duplicate key: this map has {key} twice"))
                    .at(parser.since(start), "second entry")
            };
            match &mut map {
                Phrase::Environment(environment) => {
                    let name =
                        if parser.token() == Token::Blank { parser.name()? } else { parser.binder()? };
                    if distinct && environment.contains(name) {
                        return Err(duplicate(parser, format!("`{name}`")));
                    }
                    *environment = environment.with(name, parser.binding()?);
                }
                Phrase::Store(store) => {
                    let location = parser.location_atom()?;
                    if distinct && store.contains(location) {
                        return Err(duplicate(parser, location.to_string()));
                    }
                    *store = store.with(location, parser.block(store.get(location), location, start)?);
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(map)
    }

    fn entry_arrow(&mut self) -> Parsed<u32> {
        if self.eat_entry_arrow() { Ok(self.start()) } else { Err(self.unexpected("`->`")) }
    }

    fn binding(&mut self) -> Parsed<Binding> {
        let start = self.entry_arrow()?;
        match self.phrase()? {
            Phrase::Function(function) => Ok(function.into()),
            other => self.as_sort(other, Sort::Word, start).map(Binding::Word),
        }
    }

    /// Reads `-> block`, or `[n] -> ν` to change one cell of `old`.
    fn block(&mut self, old: Option<&Block>, location: Location, start: u32) -> Parsed<Block> {
        if self.token() != Token::OpenBracket {
            self.entry_arrow()?;
            return self.phrase_of(Sort::Block);
        }
        let (offset, key) = (self.offset(Self::integer_atom)?, self.since(start));
        let start = self.entry_arrow()?;
        let contents = match self.phrase()? {
            Phrase::Uninitialised(cells) if cells == 1.into() => None,
            other => Some(self.as_sort(other, Sort::Word, start)?),
        };
        old.and_then(|block| block.with(&offset, contents)).ok_or_else(|| {
            Diagnostic::error(format!("the store has no cell {} to update", cell(location, &offset)))
                .at(key, "")
                .help(format!("give the whole block: `{location} -> […]`"))
        })
    }
}

impl Phrase {
    pub(super) fn flattened(self) -> Vec<Phrase> {
        if let Phrase::Tuple(parts) = &self { parts.form().0.clone() } else { vec![self] }
    }
}
