//! The grammar that the languages share: values, names, operators and parentheses.
//!
//! A phrase is read without knowing its sort, which is checked where the phrase is used. So an
//! abbreviation is read once, and a phrase of the wrong sort gets a message that says so.

use super::{IntoComponent, Language, Phrase, Replacer, Store, Substitute, Value, ValueForm, Variable};
use crate::notation::{Parsed, Parser, Span, Token};
use crate::report::Diagnostic;
use crate::term::{Name, Operator, Sort};

/// The grammar that sets one calculus apart.
pub trait ReadForms: Sized {
    /// Its keywords, beyond [`KEYWORDS`].
    const KEYWORDS: &'static [&'static str];

    /// Reads a phrase that starts with a sign, a keyword or `[`, if it is one of the language's own.
    fn read_form(parser: &mut Parser<'_, Phrase<Self>>) -> Parsed<Option<Phrase<Self>>>
    where
        Self: Language;

    /// At the comma after `first`, reads the rest of a tuple that is no pair of values.
    fn rest_of_tuple(_: &mut Parser<'_, Phrase<Self>>, _first: &Phrase<Self>) -> Parsed<Option<Phrase<Self>>>
    where
        Self: Language,
    {
        Ok(None)
    }

    /// `v1 op v2`
    fn binary(operator: Operator, left: Value<Self>, right: Value<Self>) -> Phrase<Self>
    where
        Self: Language;

    /// How to make `v1 v2`, if the language has it.
    fn application() -> Option<Application<Self>>
    where
        Self: Language;

    /// Reads what makes more of `head`, an operand from `start`: the arguments of a computation, say.
    fn read_arguments(
        _parser: &mut Parser<'_, Phrase<Self>>,
        head: Phrase<Self>,
        _start: u32,
    ) -> Parsed<Phrase<Self>>
    where
        Self: Language,
    {
        Ok(head)
    }

    /// How to make a phrase of the sort `expected` from one of the sort `found`, if the language has its own way.
    fn advice(_expected: Sort, _found: Sort) -> Option<&'static str> {
        None
    }

    /// The value that `phrase` stands for in `[phrase/x]`, if the paper substitutes it although it is none.
    fn substituted_for(_phrase: &Phrase<Self>) -> Option<Value<Self>>
    where
        Self: Language,
    {
        None
    }

    /// What to tell an author who puts a stray argument after a program.
    const CALLS: &'static str = "an argument that starts with a keyword goes in parentheses";
}

pub type Application<L> = fn(Value<L>, Value<L>) -> Phrase<L>;

pub(super) const KEYWORDS: &[&str] = &[
    "by", "let", "in", "case", "of", "end", "read", "as", "write", "mod", "inl", "inr", "true", "false",
    "eps", "ε",
];

impl<L: Language> Parser<'_, Phrase<L>> {
    pub(crate) fn phrase(&mut self) -> Parsed<Phrase<L>> {
        if self.in_sugar {
            return self.sequence();
        }
        let start = self.start();
        let head = self.operand()?;
        let mut phrase = L::read_arguments(self, head, start)?;
        loop {
            phrase = if let Some(operator) = self.operator().filter(|_| !self.at_substituted_variable()) {
                let left = self.as_sort(phrase, Sort::Value, start)?;
                self.advance();
                L::binary(operator, left, self.operand_of(Sort::Value)?)
            } else if self.at_less_than_negative()
                && matches!(phrase.as_value().map(Value::form), Some(ValueForm::Int(_) | ValueForm::Var(_)))
            {
                let left = self.as_sort(phrase, Sort::Value, start)?;
                self.jump(self.start() + 1);
                L::binary(Operator::Less, left, self.operand_of(Sort::Value)?)
            } else if let Some(apply) = L::application().filter(|_| self.at_argument()) {
                apply(self.as_sort(phrase, Sort::Value, start)?, self.operand_of(Sort::Value)?)
            } else {
                return Ok(phrase);
            };
            phrase = self.finished(phrase, start)?;
        }
    }

    /// Reads a phrase of `sort`.
    pub(crate) fn phrase_of<T>(&mut self, sort: Sort) -> Parsed<T>
    where
        Phrase<L>: IntoComponent<T>,
    {
        let start = self.start();
        let phrase = self.phrase()?;
        self.as_sort(phrase, sort, start)
    }

    /// Reads a phrase of `sort` that stops before any operator or argument.
    pub(crate) fn operand_of<T>(&mut self, sort: Sort) -> Parsed<T>
    where
        Phrase<L>: IntoComponent<T>,
    {
        let start = self.start();
        let phrase = self.operand()?;
        self.as_sort(phrase, sort, start)
    }

    /// Reads a phrase of `sort`, and the bracket that closes `open`.
    pub(crate) fn last_part<T>(&mut self, sort: Sort, open: Span) -> Parsed<T>
    where
        Phrase<L>: IntoComponent<T>,
    {
        let part = self.enclosed(|parser| parser.phrase_of(sort))?;
        self.close(open).map(|()| part)
    }

    pub(crate) fn as_sort<T>(&self, phrase: Phrase<L>, sort: Sort, start: u32) -> Parsed<T>
    where
        Phrase<L>: IntoComponent<T>,
    {
        self.coerce(phrase, sort, start).map(Phrase::into_component)
    }

    /// Whether the `<-` here can be that of `x<-1`.
    pub(super) fn at_less_than_negative(&self) -> bool {
        self.token() == Token::Gets && self.slice(self.span()) == "<-" && self.peek(1).0 == Token::Number
    }

    pub(crate) fn at_argument(&self) -> bool {
        matches!(self.token(), Token::OpenParen | Token::Number | Token::Location | Token::Lambda)
            || matches!(
                self.word(),
                "inl"
                    | "inr"
                    | "true"
                    | "false"
                    | "fn"
                    | "thunk"
                    | "fold"
                    | "inj1"
                    | "inj2"
                    | "inj₁"
                    | "inj₂"
            )
            || self.at_name()
                && !self.at_change()
                && !["then", "else", "calculus"].iter().any(|word| self.at_sugar_word(word))
    }

    pub(crate) fn operand(&mut self) -> Parsed<Phrase<L>> {
        self.nested(|parser| {
            let start = parser.start();
            if parser.in_sugar
                && let Some(phrase) = parser.sugared_operand()?
            {
                return parser.suffixes(phrase, start);
            }
            let phrase = match (parser.token(), parser.word()) {
                (Token::OpenParen, _) => {
                    let open = parser.advance();
                    if parser.eat(Token::CloseParen) {
                        return parser.suffixes(Value::unit().into(), start);
                    }
                    let first = parser.enclosed(Self::phrase)?;
                    parser.finish_parentheses(open, first)?
                }
                (Token::OpenBrace, _) => parser.map()?,
                (Token::OpenBracket, _) if parser.at_assumptions() => {
                    return parser.assumptions().map(Phrase::from);
                }
                (Token::OpenBracket, _) => {
                    return L::read_form(parser)?.map_or_else(|| parser.prefix_substitution(), Ok);
                }
                (_, word @ ("inl" | "inr")) => {
                    parser.advance();
                    let inject = if word == "inl" { Value::inl } else { Value::inr };
                    return Ok(inject(parser.operand_of(Sort::Value)?).into());
                }
                _ => match L::read_form(parser)? {
                    Some(phrase) => phrase,
                    None => parser.atom()?,
                },
            };
            parser.suffixes(phrase, start)
        })
    }

    #[inline(never)]
    pub(super) fn atom(&mut self) -> Parsed<Phrase<L>> {
        let span = self.span();
        Ok(match (self.token(), self.word()) {
            (Token::Number | Token::Minus, _) => Value::int(self.integer()?).into(),
            (Token::Location, _) => self.location()?.into(),
            (Token::EmptySet, _) => {
                self.advance();
                Store::new().into()
            }
            (_, word @ ("true" | "false")) => {
                self.advance();
                Value::truth(word == "true").into()
            }
            _ if self.at_name() => {
                let (name, budget) = (self.name()?, self.budget);
                let capture = |phrase: &Phrase<L>, captures: &Vec<(Name, u32)>| {
                    let indices: rustc_hash::FxHashMap<_, _> = captures.iter().copied().collect();
                    let bind = |variable, depth| match variable {
                        Variable::Free(name) => Some(Value::var(indices.get(&name)? + depth)),
                        Variable::Bound(_) => None,
                    };
                    phrase.substitute(&mut Replacer::of_names(&bind).within(budget))
                };
                match (self.expand(name, span, capture), self.index_of(name)) {
                    (Some(phrase), _) => phrase,
                    (None, Some(index)) => Value::var(index).into(),
                    (None, None) => {
                        self.note_unbound(name, span);
                        Value::free(name).into()
                    }
                }
            }
            _ => return Err(self.unexpected("a term, a store or a trace")),
        })
    }

    /// Reads inside brackets, where `/x]` is a division again.
    pub(crate) fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::take(&mut self.in_substitution);
        let inside = read(self);
        self.in_substitution = outer;
        inside
    }

    /// Reads the rest of `(first)` or `(first, second)`.
    pub(crate) fn finish_parentheses(&mut self, open: Span, first: Phrase<L>) -> Parsed<Phrase<L>> {
        let phrase = self.enclosed(|parser| parser.rest_of_pair(first, open.end))?;
        if self.token() == Token::Comma {
            return Err(self.unclosed_pair(open));
        }
        self.close(open)?;
        Ok(phrase)
    }

    #[cold]
    fn unclosed_pair(&self, open: Span) -> Box<Diagnostic> {
        self.unexpected("`)`")
            .also(open, "unclosed parenthesis")
            .note("a pair has two parts: nest them for more")
    }

    pub(super) fn rest_of_pair(&mut self, first: Phrase<L>, start: u32) -> Parsed<Phrase<L>> {
        if self.token() != Token::Comma {
            return Ok(first);
        }
        if let Some(tuple) = L::rest_of_tuple(self, &first)? {
            return Ok(tuple);
        }
        let first = self.as_sort(first, Sort::Value, start)?;
        self.advance();
        Ok(Value::pair(first, self.phrase_of(Sort::Value)?).into())
    }
}
