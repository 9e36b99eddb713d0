//! The grammar of the core forms that several calculi have: `let`, `case`, `read` and their traces.

use super::{IntoComponent, Language, Phrase, Scope, Value};
use crate::notation::{Parsed, Parser, Span, Token};
use crate::term::{Location, Name, Shared, Sort};

/// What follows `mod`, `write` or `read`: the start of a trace, or of an expression.
pub enum Either<L: Language> {
    /// The opening parenthesis and the location, up to and with the arrow.
    Trace(Span, Location),
    /// An operand, and where it starts.
    Operand(Phrase<L>, u32),
}

type Expr<L> = Shared<<L as Language>::Expr>;
type Trace<L> = Shared<<L as Language>::Trace>;
type Branches<L> = (Value<L>, Scope<Expr<L>>, Scope<Expr<L>>);

impl<L: Language> Parser<'_, Phrase<L>> {
    /// Reads `(@l ->` or `(@l <-`, or else an operand.
    pub(crate) fn trace_or_operand(&mut self) -> Parsed<Either<L>> {
        let start = self.start();
        if self.token() != Token::OpenParen || self.peek(1).0 == Token::CloseParen {
            return Ok(Either::Operand(self.operand()?, start));
        }
        let open = self.advance();
        let first =
            if self.peek(1).0 == Token::Gets { self.operand()? } else { self.enclosed(Self::phrase)? };
        if self.token().is_entry_arrow() {
            let location = self.as_sort(first, Sort::Location, open.end)?;
            self.advance();
            return Ok(Either::Trace(open, location));
        }
        let phrase = self.finish_parentheses(open, first)?;
        Ok(Either::Operand(self.suffixes(phrase, start)?, start))
    }

    /// Reads a body of `sort` under binders with these names.
    pub(crate) fn scope<const N: usize>(&mut self, names: [Name; N], sort: Sort) -> Parsed<Scope<Expr<L>, N>>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        Ok(Scope { names, body: self.under(&names, |parser| parser.phrase_of(sort))? })
    }

    /// Reads `x = e1 in e2`, after `let`.
    pub(crate) fn let_parts(&mut self, first: Sort) -> Parsed<(Expr<L>, Scope<Expr<L>>)>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        let name = self.binder()?;
        self.expect(Token::Equal, "`=`")?;
        let first = self.phrase_of(first)?;
        self.expect_word("in")?;
        Ok((first, self.scope([name], Sort::Expr)?))
    }

    /// After `let`, reads `(x, y)` or the papers' `x × y`, if one stands here.
    pub(crate) fn pair_binders(&mut self) -> Parsed<Option<[Name; 2]>> {
        let open = (self.token() == Token::OpenParen).then(|| self.advance());
        if open.is_none() && self.peek(1).0 != Token::Times {
            return Ok(None);
        }
        let first = self.binder()?;
        self.expect(if open.is_some() { Token::Comma } else { Token::Times }, "`,`")?;
        let second = self.binder()?;
        open.map_or(Ok(()), |open| self.close(open)).map(|()| Some([first, second]))
    }

    /// Reads `= v in e`, after `let (x, y)`.
    pub(crate) fn let_star_parts(&mut self, names: [Name; 2]) -> Parsed<(Value<L>, Scope<Expr<L>, 2>)>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        self.binding(|parser| {
            let pair = parser.phrase_of::<Value<L>>(Sort::Value)?;
            parser.expect_word("in")?;
            Ok((pair, parser.scope(names, Sort::Expr)?))
        })
    }

    /// Takes the `λ` of `λx => e`, where `λx` is one word.
    pub(crate) fn eat_joined_lambda(&mut self) -> bool {
        let is_here = self.word().starts_with('λ') && self.peek(1).0 == Token::Gives;
        if is_here {
            self.jump(self.start() + 'λ'.len_utf8() as u32);
        }
        is_here
    }

    /// Whether `(T1, T2)` follows a `let`, and not `(x, y) =`.
    pub(crate) fn at_let_traces(&self) -> bool {
        self.token() == Token::OpenParen
            && !(self.peek(4).0 == Token::CloseParen && Self::is_binding_sign(self.peek(5)))
    }

    /// A calculus with the keyword `be` may write it for the `=` of a `let`.
    pub(super) fn is_binding_sign((token, text): (Token, &str)) -> bool {
        token == Token::Equal || text == "be" && L::KEYWORDS.contains(&text)
    }

    /// Takes the `=` of a `let`, and then reads its `rest`. After a `be`, an `end` may follow that.
    pub(crate) fn binding<T>(&mut self, rest: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if !Self::is_binding_sign(self.peek(0)) {
            return Err(self.unexpected("`=`"));
        }
        let is_word = self.token() == Token::Word;
        self.advance();
        let rest = rest(self)?;
        if is_word {
            self.eat_word("end");
        }
        Ok(rest)
    }

    /// Reads `(T1, T2)`, after `let`.
    pub(crate) fn let_traces(&mut self, first: Sort) -> Parsed<(Trace<L>, Trace<L>)>
    where
        Phrase<L>: IntoComponent<Trace<L>>,
    {
        let open = self.advance();
        let first = self.phrase_of(first)?;
        self.expect(Token::Comma, "`,`")?;
        Ok((first, self.last_part(Sort::Trace, open)?))
    }

    /// Reads `as x in e`, after `read v`.
    pub(crate) fn read_body(&mut self, body: Sort) -> Parsed<Scope<Expr<L>>>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        self.expect_word("as")?;
        let name = self.binder()?;
        self.expect_word("in")?;
        self.scope([name], body)
    }

    /// Reads `x = v. e,`, after `read(@l ->`.
    pub(crate) fn recorded_read(&mut self, body: Sort) -> Parsed<(Value<L>, Scope<Expr<L>>)>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        let name = self.binder()?;
        self.expect(Token::Equal, "`=`")?;
        let recorded = self.phrase_of::<Value<L>>(Sort::Value)?;
        self.expect(Token::Dot, "`.` and the body of the read")?;
        let body = self.scope([name], body)?;
        self.expect(Token::Comma, "`,` and the trace of the body")?;
        Ok((recorded, body))
    }

    /// Reads `v of inl x => e1 | inr y => e2 [end]`, after `case`. The branches have one sort.
    pub(crate) fn case_parts(&mut self) -> Parsed<Branches<L>>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        let sum = self.phrase_of::<Value<L>>(Sort::Value)?;
        self.expect_word("of")?;
        self.eat(Token::Bar);
        let left = self.branch("inl", Sort::Expr)?;
        self.expect(Token::Bar, "`|` and the `inr` branch")?;
        let right = self.branch("inr", L::expr_sort(&left.body))?;
        self.eat_word("end");
        Ok((sum, left, right))
    }

    fn branch(&mut self, injection: &str, sort: Sort) -> Parsed<Scope<Expr<L>>>
    where
        Phrase<L>: IntoComponent<Expr<L>>,
    {
        self.expect_word(injection)?;
        let open = (self.token() == Token::OpenParen).then(|| self.advance());
        let name = self.binder()?;
        open.map_or(Ok(()), |open| self.close(open))?;
        self.expect(Token::Gives, "`=>`")?;
        self.scope([name], sort)
    }
}
