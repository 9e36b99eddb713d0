//! The grammar of what stands in braces and square brackets: stores, sets, updates and substitutions.

use super::{Language, Phrase, Replacer, Store, Substitute, Value, Variable};
use crate::notation::{Parsed, Parser, Token};
use crate::report::{Diagnostic, clip};
use crate::term::{Location, LocationSet, Name, Sort};

impl<L: Language> Parser<'_, Phrase<L>> {
    pub(super) fn at_substituted_variable(&self) -> bool {
        self.in_substitution
            && self.token() == Token::Slash
            && self.peek(1).0 == Token::Word
            && matches!(self.peek(2).0, Token::CloseBracket | Token::Comma)
    }

    /// Whether the `[` here starts `[@l -> v, …]`.
    pub(super) fn at_update(&self) -> bool {
        self.peek(2).0.is_entry_arrow()
    }

    /// Reads `{@l -> v, …}` or `{@l, …}`.
    #[inline(never)]
    pub(super) fn map(&mut self) -> Parsed<Phrase<L>> {
        let open = self.advance();
        let (mut store, mut set) = (Store::new(), LocationSet::new());
        self.separated(open, |parser| {
            let start = parser.start();
            let location: Location = parser.operand_of(Sort::Location)?;
            if store.contains(location) {
                let title = format!("duplicate key: this store has {location} twice");
                return Err(Diagnostic::error(title).at(parser.since(start), "second entry"));
            }
            if set.is_empty() && parser.eat_entry_arrow() {
                store = parser.entry(store.clone(), location, &store)?;
            } else if store.is_empty() && matches!(parser.token(), Token::Comma | Token::CloseBrace) {
                set = set.with(location, ());
            } else {
                return Err(parser.unexpected(if set.is_empty() { "`->`" } else { "`,`" }));
            }
            Ok(())
        })?;
        Ok(if set.is_empty() { store.into() } else { set.into() })
    }

    /// Reads any number of `[@l -> v, …]` and `[v/x, …]` after `phrase`.
    pub(crate) fn suffixes(&mut self, mut phrase: Phrase<L>, start: u32) -> Parsed<Phrase<L>> {
        while self.token() == Token::OpenBracket && !self.at_list() {
            phrase = self.finished(phrase, start)?;
            phrase = if self.at_update() {
                let (inside, is_location) = (self.span().end, self.peek(1).0 == Token::Location);
                let store = self
                    .as_sort(phrase, Sort::Store, start)
                    .map_err(|error| self.backwards(inside).filter(|_| !is_location).unwrap_or(error))?;
                self.update(store)?.into()
            } else if let Phrase::Locations(set) = &phrase
                && !self.at_substitution()
            {
                self.locations()?.into_iter().fold(set.clone(), |set, it| set.with(it, ())).into()
            } else {
                let (end, open) = (self.since(start).end, self.start());
                let substitution = self.substitution()?;
                let result = self.apply(&substitution, &phrase, start)?;
                // `f [7/x]v` can be read in two ways. It is the argument's if it does nothing to `f`.
                let leans_right = end < open && self.since(start).end == self.start();
                let is_prefix = leans_right && self.at_argument() && result == phrase;
                if let Some(application) = L::application().filter(|_| is_prefix) {
                    let function = self.as_sort(phrase, Sort::Value, start)?;
                    let argument = self.operand()?;
                    let argument = self.apply(&substitution, &argument, open)?;
                    return Ok(application(function, self.as_sort(argument, Sort::Value, open)?));
                }
                result
            };
        }
        Ok(phrase)
    }

    #[inline(never)]
    fn update(&mut self, mut store: Store<L>) -> Parsed<Store<L>> {
        let open = self.advance();
        self.separated(open, |parser| {
            let location = parser.operand_of(Sort::Location)?;
            if !parser.eat_entry_arrow() {
                return Err(parser.unexpected("`->`"));
            }
            store = parser.entry(store.clone(), location, &Store::new())?;
            Ok(())
        })?;
        Ok(store)
    }

    /// Reads `[@l, …]`.
    pub(crate) fn locations(&mut self) -> Parsed<Vec<Location>> {
        let (open, mut locations) = (self.advance(), Vec::new());
        self.separated(open, |parser| parser.operand_of(Sort::Location).map(|it| locations.push(it)))?;
        Ok(locations)
    }

    #[inline(never)]
    pub(super) fn prefix_substitution(&mut self) -> Parsed<Phrase<L>> {
        let substitution = self.substitution()?;
        let start = self.start();
        let phrase = self.operand()?;
        self.apply(&substitution, &phrase, start)
    }

    /// Reads `[v/x, …]`.
    #[inline(never)]
    fn substitution(&mut self) -> Parsed<Vec<(Variable, Value<L>)>> {
        let open = self.advance();
        // Only a file without sugar can mean `f []` as `f`.
        if self.has_sugar && self.token() == Token::CloseBracket {
            return Err(self.unexpected("a value to substitute"));
        }
        let outer = std::mem::replace(&mut self.in_substitution, true);
        let mut pairs = Vec::new();
        self.separated(open, |parser| {
            let start = parser.start();
            let (value, name) =
                parser.substituted().map_err(|error| parser.backwards(start).unwrap_or(error))?;
            pairs.push((parser.index_of(name).map_or(Variable::Free(name), Variable::Bound), value));
            Ok(())
        })?;
        self.in_substitution = outer;
        Ok(pairs)
    }

    /// Reads `v/x`.
    fn substituted(&mut self) -> Parsed<(Value<L>, Name)> {
        let (start, phrase) = (self.start(), self.phrase()?);
        let value =
            L::substituted_for(&phrase).map_or_else(|| self.as_sort(phrase, Sort::Value, start), Ok)?;
        self.expect(Token::Slash, "`/` and a variable")?;
        Ok((value, self.binder()?))
    }

    /// The error for a substitution from `start` that has its variable first, as in `[x/3]` or `[x := 3]`.
    #[cold]
    fn backwards(&mut self, start: u32) -> Option<Box<Diagnostic>> {
        self.jump(start);
        if self.token() == Token::Location && self.peek(1).0.is_entry_arrow() {
            let error =
                Diagnostic::error("a store is written in braces, and not in brackets").at(self.span(), "");
            return Some(error.help("write `{@l -> v}`, or update another store with `s[@l -> v]`"));
        }
        let name = self.name().ok().filter(|&name| !self.is_abbreviation(name))?;
        let has_sign = self.eat(Token::Slash) || self.eat_entry_arrow() || {
            self.eat(Token::Colon);
            self.eat(Token::Equal)
        };
        let value_start = self.start();
        self.phrase_of::<Value<L>>(Sort::Value).ok().filter(|_| has_sign)?;
        let value = clip(self.slice(self.since(value_start)));
        let error =
            Diagnostic::error("this substitution is backwards: the value comes first, and then the variable");
        Some(error.at(self.since(start), "").help(format!("write `[{value}/{name}]`")))
    }

    /// Unlike the rules, a file may substitute a value that mentions enclosing binders.
    #[inline(never)]
    fn apply(&mut self, pairs: &[(Variable, Value<L>)], phrase: &Phrase<L>, start: u32) -> Parsed<Phrase<L>> {
        let budget = self.budget;
        let values: rustc_hash::FxHashMap<_, _> =
            pairs.iter().map(|(variable, value)| (*variable, value)).collect();
        let replace = |variable, depth| {
            let outside = match variable {
                Variable::Bound(index) => Variable::Bound(index - depth),
                Variable::Free(_) => variable,
            };
            Some(self.shifted(*values.get(&outside)?, depth as usize))
        };
        let result = phrase.substitute(&mut Replacer::of_both(&replace).within(budget));
        self.check_budget(self.since(start)).map(|()| result)
    }
}
