//! The grammar of programs.

use super::Parser;
use crate::il::{Atom, Expr, Function, Instruction, Phrase, WordForm};
use crate::notation::{Parsed, Token};
use crate::report::Diagnostic;
use crate::term::{Name, Operator, Sort};

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.expr_form().map(Phrase::from)).map(Phrase::into_component)
    }

    pub(super) fn expr_form(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let (head, expr);
        if self.token() == Token::OpenParen {
            let open = self.advance();
            let inside = self.expr()?;
            return self.close(open).map(|()| inside);
        } else if self.eat_word("let") {
            return self.let_form(start);
        } else if self.eat_word("if") {
            let test = self.atom()?;
            head = self.since(start);
            if self.operator().is_some() {
                return Err(self
                    .unexpected("`then`")
                    .help("name the test first: `let t = a < b in if t then …`"));
            }
            self.expect_word("then")?;
            let then = self.expr()?;
            self.expect_word("else")?;
            expr = Expr::branch(test, then, self.expr()?);
        } else if let word @ ("memo" | "update") = self.word() {
            head = self.advance();
            expr = if word == "memo" { Expr::memo(self.expr()?) } else { Expr::update(self.expr()?) };
        } else if self.eat_word("push") {
            let function = self.function_name()?;
            head = self.since(start);
            self.expect_word("do")?;
            expr = Expr::push(function, self.expr()?);
        } else if self.eat_word("pop") {
            expr = Expr::pop(if self.token() == Token::OpenParen {
                self.arguments(Self::atom)?
            } else {
                vec![self.atom()?]
            });
            head = self.since(start);
        } else if self.at_name() && self.peek(1).0 == Token::OpenParen {
            expr = Expr::call(self.function_name()?, self.arguments(Self::atom)?);
            head = self.since(start);
        } else if self.at_name() {
            return self.abbreviated(Sort::Expr);
        } else {
            return Err(self.unexpected("an expression").note("an expression ends with a call or a `pop`"));
        }
        self.note_origin(expr.clone().into(), head);
        Ok(expr)
    }

    #[inline(never)]
    fn let_form(&mut self, start: u32) -> Parsed<Expr> {
        let build: Box<dyn FnOnce(Expr) -> Expr>;
        if self.word() == "fun" || self.at_name() && self.peek(1).1 == "in" {
            let function =
                if self.word() == "fun" { self.function()? } else { self.abbreviated(Sort::Function)? };
            build = Box::new(|rest| Expr::let_fun(function, rest));
        } else {
            let name = self.binder()?;
            self.expect(Token::Equal, "`=`")?;
            if let Some(instruction) = self.instruction()? {
                build = Box::new(move |rest| Expr::store(name, instruction, rest));
            } else {
                let left = self.atom()?;
                let operator = self.take_operator()?;
                let right = self.atom()?;
                build = Box::new(move |rest| Expr::prim(name, operator, left, right, rest));
            }
        }
        let head = self.since(start);
        self.expect_word("in")?;
        let expr = build(self.expr()?);
        self.note_origin(expr.clone().into(), head);
        Ok(expr)
    }

    fn take_operator(&mut self) -> Parsed<Operator> {
        // No arrow can stand here, so `x<-1` compares with a negative number.
        if self.slice(self.span()) == "<-" {
            self.jump(self.start() + 1);
            return Ok(Operator::Less);
        }
        let operator = self.operator().ok_or_else(|| self.no_operator())?;
        self.advance();
        Ok(operator)
    }

    #[cold]
    fn no_operator(&self) -> Box<Diagnostic> {
        self.unexpected("an operator").help(match self.token() {
            Token::OpenParen => {
                "a call never returns to a `let`: use `push f do …`, and `f` gets its results"
            }
            _ => "`let` binds one operation or one store instruction: to copy `a`, write `a + 0`",
        })
    }

    /// Reads `fun f(x, …) = e`. The paper has a dot for the `=`.
    pub(super) fn function(&mut self) -> Parsed<Function> {
        let start = self.advance().start;
        let (name, parameters) = (self.binder()?, self.arguments(Self::binder)?);
        let head = self.since(start);
        if !self.eat(Token::Dot) {
            self.expect(Token::Equal, "`=`")?;
        }
        let function = Function::define(name, parameters, self.expr()?);
        self.note_origin(function.clone().into(), head);
        self.finished(function.into(), start).map(Phrase::into_component)
    }

    pub(super) fn instruction(&mut self) -> Parsed<Option<Instruction>> {
        let word = self.word();
        if !matches!(word, "alloc" | "read" | "write") {
            let is_whole = self.at_name() && self.peek(1).1 == "in" && self.is_abbreviation(self.peek_name());
            return is_whole.then(|| self.abbreviated(Sort::Instruction)).transpose();
        }
        self.advance();
        let open = self.expect(Token::OpenParen, "`(`")?;
        let first = self.atom()?;
        let instruction = match word {
            "alloc" => Instruction::Alloc(first),
            "read" => Instruction::Read(first, self.offset(Self::atom)?),
            _ => Instruction::Write(first, self.offset(Self::atom)?, self.after_comma(Self::atom)?),
        };
        self.close(open).map(|()| Some(instruction))
    }

    pub(super) fn offset<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let open = self.expect(Token::OpenBracket, "`[` and an offset")?;
        let offset = read(self)?;
        self.close(open).map(|()| offset)
    }

    pub(super) fn after_comma<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(Token::Comma, "`,`")?;
        read(self)
    }

    pub(super) fn arguments<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let open = self.expect(Token::OpenParen, "`(`")?;
        let mut arguments = Vec::new();
        self.separated(open, |parser| read(parser).map(|argument| arguments.push(argument)))?;
        Ok(arguments)
    }

    fn atom(&mut self) -> Parsed<Atom> {
        let start = self.start();
        let phrase = match self.token() {
            Token::Number | Token::Minus => return self.integer().map(Atom::Int),
            Token::OpenParen => self.phrase()?,
            Token::Location => self.location()?.into(),
            _ if self.at_name() => self.named()?,
            _ => return Err(self.unexpected("a variable or a number")),
        };
        if let Phrase::Variable(name) = phrase {
            return Ok(Atom::Var(name));
        }
        match self.as_sort::<crate::il::Word>(phrase, Sort::Word, start)?.form() {
            WordForm::Int(n) => Ok(Atom::Int(n.clone())),
            WordForm::Loc(location) => Err(Diagnostic::error("a program cannot mention a location")
                .at(self.since(start), "expected a variable or a number")
                .help(format!("bind a variable to it in the environment: `{{p -> {location}}}`"))),
        }
    }

    fn function_name(&mut self) -> Parsed<Name> {
        let start = self.start();
        match self.named()? {
            Phrase::Variable(name) => Ok(name),
            _ => Err(Diagnostic::error("expected the name of a function, found an abbreviation")
                .at(self.since(start), "")),
        }
    }
}
