//! Sugar for `run` items and abbreviations, which is lowered to the core as it is read.
//!
//! A phrase is read with sugar only if the core grammar does not accept it, so sugar changes the
//! meaning of no core phrase. The binders that lowering adds are de Bruijn indices that no name
//! refers to, so they capture nothing.

mod forms;
mod lists;
mod operands;
mod operators;
mod patterns;

pub(super) use operands::returning;

pub(crate) use operands::Operand;
use patterns::Pattern;

use super::{Language, Phrase, Scope, Value};
use crate::notation::{Parsed, Parser, Token};
use crate::term::{Name, Shared, Sort};

type Expr<L> = Shared<<L as Language>::Expr>;

/// The sugar that sets one calculus apart, and the core forms that shared sugar lowers to.
pub trait Sugar: Sized {
    /// Reads a form of the language's own, if one that has sugar starts here. The shared forms come after it.
    fn read_sugar(parser: &mut Parser<'_, Phrase<Self>>) -> Parsed<Option<Phrase<Self>>>
    where
        Self: Language;

    /// After `let`, reads the definition of a function, if one stands here.
    fn read_function_binding(parser: &mut Parser<'_, Phrase<Self>>) -> Parsed<Option<(Name, Value<Self>)>>
    where
        Self: Language;

    /// `let x = first in body`
    fn let_in(first: Expr<Self>, body: Scope<Expr<Self>>) -> Expr<Self>
    where
        Self: Language;

    /// `case sum of inl x => left | inr y => right`
    fn case(sum: Value<Self>, left: Scope<Expr<Self>>, right: Scope<Expr<Self>>) -> Expr<Self>
    where
        Self: Language;

    /// `read source as x in body`
    fn read(source: Value<Self>, body: Scope<Expr<Self>>) -> Expr<Self>
    where
        Self: Language;

    /// Binds the two halves of `pair`.
    fn split(parser: &Parser<'_, Phrase<Self>>, pair: Value<Self>, body: Scope<Expr<Self>, 2>) -> Expr<Self>
    where
        Self: Language;

    /// Allocates a modifiable that holds `contents`.
    fn cell(contents: Value<Self>) -> Expr<Self>
    where
        Self: Language;

    /// What a list's cell holds, given `inl ()` or `inr (head, tail)`.
    fn folded(sum: Value<Self>) -> Value<Self>
    where
        Self: Language,
    {
        sum
    }

    /// The expression that undoes [`Sugar::folded`], if that does anything.
    fn unfolded(_cell: &Value<Self>) -> Option<Expr<Self>>
    where
        Self: Language,
    {
        None
    }

    /// The sort of a read's body.
    const READ_BODY: Sort;

    /// Whether `let x <- e` binds the result of a computation.
    const BINDS_WITH_ARROW: bool = false;
}

impl<L: Language> Parser<'_, Phrase<L>> {
    /// Reads in the core grammar, and again with sugar unless that stops where `is_end` holds.
    /// The attempt that gets further gives the phrase or the error.
    pub(super) fn with_sugar(
        &mut self,
        read: impl Fn(&mut Self) -> Parsed<Phrase<L>>,
        is_end: fn(&Self) -> bool,
    ) -> Parsed<Phrase<L>> {
        let before = self.since(0).end;
        let core = read(self);
        if core.is_ok() && is_end(self) {
            return core;
        }
        let core_end = self.since(0).end;
        self.jump(before);
        self.begin_phrase();
        (self.in_sugar, self.in_substitution) = (true, false);
        let sugared = read(self);
        self.in_sugar = false;
        if self.since(0).end >= core_end {
            self.has_sugar = true;
            return sugared;
        }
        self.jump(core_end);
        core
    }

    /// Whether a definition, a program or a change can end here.
    pub(super) fn at_phrase_end(&self) -> bool {
        self.at_item_boundary()
            || self.word() == "change"
            || self.token() == Token::Semicolon && !self.at_sequence()
    }

    /// Whether a `;` stands here that does not merely separate two items.
    fn at_sequence(&self) -> bool {
        self.token() == Token::Semicolon && {
            let next = self.lookahead();
            next.token() != Token::Semicolon && !next.at_item_boundary() && !self.at_separated_change()
        }
    }

    /// Whether `; change` stands here, and `change` names nothing.
    pub(super) fn at_separated_change(&self) -> bool {
        self.token() == Token::Semicolon && self.peek(1).1 == "change" && !self.is_known(Name::new("change"))
    }

    fn is_known(&self, name: Name) -> bool {
        self.index_of(name).is_some() || self.is_abbreviation(name)
    }

    /// Refuses what follows a program if it looks like an argument.
    pub(super) fn check_no_argument(&self) -> Parsed<()> {
        if self.at_phrase_end() || !self.at_argument() && !matches!(self.word(), "fst" | "snd" | "mod") {
            return Ok(());
        }
        Err(self.unexpected("an operator, `change` or the next item").note(L::CALLS))
    }

    /// Whether `word` stands here as a keyword of the sugar, which it is unless it names something.
    pub(super) fn at_sugar_word(&self, word: &str) -> bool {
        self.in_sugar && self.word() == word && !self.is_known(self.peek_name())
    }
}
