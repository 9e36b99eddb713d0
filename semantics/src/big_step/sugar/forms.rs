//! The forms with sugar that every language has.

use super::{Expr, Operand, Pattern};
use crate::big_step::{Language, Phrase, Scope, Value};
use crate::notation::{Parsed, Parser, Token};
use crate::term::{Name, Sort, meter};

impl<L: Language> Parser<'_, Phrase<L>> {
    /// Reads an operand, unless it has no sugar at its outermost level.
    #[inline(never)]
    pub(in crate::big_step) fn sugared_operand(&mut self) -> Parsed<Option<Phrase<L>>> {
        self.check_budget(self.span())?;
        if self.token() == Token::OpenParen && self.peek(1).0 != Token::CloseParen {
            let open = self.advance();
            let tuple = self.enclosed(Self::tuple)?;
            return self.close(open).map(|()| Some(tuple));
        }
        if self.at_trace() {
            return Ok(None);
        }
        if let Some(own) = L::read_sugar(self)? {
            return Ok(Some(own));
        }
        let read: fn(&mut Self) -> Parsed<Phrase<L>> = match (self.token(), self.word()) {
            _ if self.at_list() => return self.list().map(Some),
            (_, "inl") => |parser| parser.prefixed(|value| Value::inl(value).into()),
            (_, "inr") => |parser| parser.prefixed(|value| Value::inr(value).into()),
            (_, "let") => |parser| parser.let_form().map(Phrase::Expr),
            (_, "read") => |parser| parser.examining("as", Self::rest_of_read),
            (_, "case") => |parser| parser.examining("of", Self::rest_of_case),
            _ if self.at_sugar_word("if") => |parser| parser.examining("then", Self::rest_of_if),
            _ => return Ok(None),
        };
        self.advance();
        read(self).map(Some)
    }

    /// Whether a trace starts here. The core grammar reads it, and so words its errors.
    fn at_trace(&self) -> bool {
        match self.word() {
            "mod" | "read" | "write" | "let" if self.peek(1).0 != Token::OpenParen => false,
            "mod" | "read" | "write" => self.peek(3).0.is_entry_arrow(),
            "let" => {
                let (mut tokens, mut depth) = (self.later_tokens(), 0);
                let is_closed = tokens.any(|token| {
                    meter::spend(1);
                    depth += i64::from(token == Token::OpenParen) - i64::from(token == Token::CloseParen);
                    depth == 0
                });
                let may_be_pattern = |next| match next {
                    Token::Word => Self::is_binding_sign((next, "be")),
                    _ => matches!(next, Token::Equal | Token::Times | Token::Gets),
                };
                is_closed && !tokens.next().is_some_and(may_be_pattern)
            }
            _ => false,
        }
    }

    /// Reads `e1, e2, …`, which nests to the right. One phrase alone may have any sort.
    pub(crate) fn tuple(&mut self) -> Parsed<Phrase<L>> {
        let start = self.start();
        let first = self.phrase()?;
        if self.token() != Token::Comma {
            return Ok(first);
        }
        let mut parts = vec![self.as_operand(first, start)?];
        while self.eat(Token::Comma) {
            self.check_nesting(parts.len())?;
            parts.push(self.operand_by(Self::phrase)?);
        }
        let tuple = self.with_all(&parts, |values| {
            let pairs = values.into_iter().rev().reduce(|rest, first| Value::pair(first, rest));
            pairs.unwrap_or_else(Value::unit).into()
        });
        self.finished(tuple, start)
    }

    /// Whether `f x` or `rec f` follows a `let`.
    pub(crate) fn at_function_binding(&self) -> bool {
        self.at_name() && self.lookahead().at_pattern()
    }

    pub(crate) fn let_form(&mut self) -> Parsed<Expr<L>> {
        if let Some((name, function)) = L::read_function_binding(self)? {
            return self.rest_of_let(&Pattern::name(name), Operand::Value(function));
        }
        let pattern = self.let_pattern()?;
        if L::BINDS_WITH_ARROW && self.eat(Token::Gets) {
            let first = self.expr_of(Sort::Expr)?;
            return self.rest_of_let(&pattern, Operand::Computed(first));
        }
        self.binding(|parser| {
            let first = parser.operand_by(Self::phrase)?;
            parser.rest_of_let(&pattern, first)
        })
    }

    fn rest_of_let(&mut self, pattern: &Pattern, first: Operand<L>) -> Parsed<Expr<L>> {
        self.expect_word("in")?;
        let first = match first {
            Operand::Value(pair) if pattern.is_tuple() => {
                return self.splitting(pattern, pair, |parser| parser.expr_of(Sort::Expr));
            }
            Operand::Value(value) => L::value_as_expr(value),
            Operand::Computed(expr) => expr,
        };
        Ok(L::let_in(first, self.body(pattern, Sort::Expr)?))
    }

    /// Reads an expression, then `keyword`, then the rest of a form that examines its value.
    pub(crate) fn examining(
        &mut self,
        keyword: &str,
        rest: fn(&mut Self, Value<L>) -> Parsed<Expr<L>>,
    ) -> Parsed<Phrase<L>> {
        let operand = self.operand_by(Self::phrase)?;
        self.expect_word(keyword)?;
        self.with_value(operand, rest).map(Phrase::Expr)
    }

    pub(crate) fn rest_of_read(&mut self, source: Value<L>) -> Parsed<Expr<L>> {
        let pattern = self.pattern()?;
        self.expect_word("in")?;
        Ok(L::read(source, self.body(&pattern, L::READ_BODY)?))
    }

    pub(crate) fn rest_of_case(&mut self, sum: Value<L>) -> Parsed<Expr<L>> {
        self.eat(Token::Bar);
        match L::unfolded(&sum).filter(|_| self.word() == "nil") {
            Some(unfolded) => self.with_value(Operand::Computed(unfolded), Self::branches),
            None => self.branches(sum),
        }
    }

    fn branches(&mut self, sum: Value<L>) -> Parsed<Expr<L>> {
        let is_list = self.eat_word("nil");
        if !is_list && !self.eat_word("inl") {
            return Err(self.unexpected("`inl` or `nil`"));
        }
        let pattern = if is_list { Pattern::name(Name::BLANK) } else { self.pattern()? };
        self.expect(Token::Gives, "`=>`")?;
        let left = self.body(&pattern, Sort::Expr)?;
        self.expect(
            Token::Bar,
            if is_list { "`|` and the `::` branch" } else { "`|` and the `inr` branch" },
        )?;
        let pattern = match is_list {
            true => self.cons_pattern()?,
            false => self.expect_word("inr").and_then(|()| self.pattern())?,
        };
        self.expect(Token::Gives, "`=>`")?;
        let right = self.body(&pattern, L::expr_sort(&left.body))?;
        self.eat_word("end");
        Ok(L::case(sum, left, right))
    }

    fn rest_of_if(&mut self, truth: Value<L>) -> Parsed<Expr<L>> {
        let branches = self.under(&[Name::BLANK], |parser| {
            let yes = parser.expr_of(Sort::Expr)?;
            parser.expect_word("else")?;
            let start = parser.start();
            let no = parser.statement()?;
            let no = parser.as_expr(no, L::expr_sort(&yes), start)?;
            Ok([yes, no])
        })?;
        let [yes, no] = branches.map(|body| Scope::new([Name::BLANK], body));
        Ok(L::case(truth, yes, no))
    }
}
