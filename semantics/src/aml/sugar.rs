//! The sugar of AML's own forms.

use super::{Aml, Expr, Mode, Phrase, Value};
use crate::big_step::{Scope, Sugar};
use crate::notation::{self, Parsed, Token};
use crate::report::Diagnostic;
use crate::term::{Name, Sort};

type Parser<'s> = notation::Parser<'s, Phrase>;

impl Sugar for Aml {
    const READ_BODY: Sort = Sort::ChangeableExpr;

    fn read_sugar(parser: &mut Parser) -> Parsed<Option<Phrase>> {
        let read: fn(&mut Parser) -> Parsed<Phrase> = match parser.word() {
            "fun_s" => |parser| function(parser, Mode::Stable),
            "fun_c" => |parser| function(parser, Mode::Changeable),
            "apply_s" => |parser| apply(parser, Mode::Stable),
            "apply_c" => |parser| apply(parser, Mode::Changeable),
            "not" => |parser| parser.prefixed(|truth| Expr::negation(truth).into()),
            "write" => |parser| parser.prefixed(|contents| Expr::write(contents).into()),
            "mod" => |parser| Ok(Expr::modifiable(parser.operand_of(Sort::ChangeableExpr)?).into()),
            _ => return Ok(None),
        };
        parser.advance();
        read(parser).map(Some)
    }

    fn read_function_binding(parser: &mut Parser) -> Parsed<Option<(Name, Value)>> {
        if !parser.at_function_binding() {
            return Ok(None);
        }
        let start = parser.advance().start;
        parser.advance();
        Err(Diagnostic::error("in AML a function is either stable or changeable")
            .at(parser.since(start), "this does not say which")
            .help("write `let f = fun_s f(x) is …` or `let f = fun_c f(x) is …`; both may call `f`"))
    }

    fn let_in(first: Expr, body: Scope<Expr>) -> Expr {
        Expr::let_in(first, body)
    }

    fn case(sum: Value, left: Scope<Expr>, right: Scope<Expr>) -> Expr {
        Expr::case(sum, left, right)
    }

    fn read(source: Value, body: Scope<Expr>) -> Expr {
        Expr::read(source, body)
    }

    fn split(_: &Parser, pair: Value, body: Scope<Expr, 2>) -> Expr {
        Expr::let_star(pair, body)
    }

    fn cell(contents: Value) -> Expr {
        Expr::modifiable(Expr::write(contents))
    }
}

fn function(parser: &mut Parser, mode: Mode) -> Parsed<Phrase> {
    let name = parser.binder()?;
    if parser.token() != Token::OpenParen {
        return Err(parser.unexpected("`(` and a parameter"));
    }
    let pattern = parser.pattern()?;
    parser.expect_word("is")?;
    let Scope { names: [parameter], body } =
        parser.under(&[name], |parser| parser.body(&pattern, mode.expr_sort()))?;
    Ok(Value::fun(Scope { names: [name, parameter], body }).into())
}

fn apply(parser: &mut Parser, mode: Mode) -> Parsed<Phrase> {
    let open = parser.expect(Token::OpenParen, "`(`")?;
    let function = parser.enclosed(|parser| parser.operand_by(Parser::phrase))?;
    parser.expect(Token::Comma, "`,` and an argument")?;
    let argument = parser.enclosed(|parser| parser.operand_by(Parser::tuple))?;
    parser.close(open)?;
    Ok(parser
        .with_both([function, argument], |function, argument| Expr::apply(mode, function, argument).into()))
}
