//! The sugar of SAIL's own forms.

use super::parser::arrow;
use super::{Expr, Phrase, Sail, Value};
use crate::big_step::{Scope, Sugar};
use crate::notation::{self, Parsed, Token};
use crate::term::{Name, Sort};

type Parser<'s> = notation::Parser<'s, Phrase>;

impl Sugar for Sail {
    const READ_BODY: Sort = Sort::Expr;

    fn read_sugar(parser: &mut Parser) -> Parsed<Option<Phrase>> {
        let read: fn(&mut Parser) -> Parsed<Phrase> = match (parser.token(), parser.word()) {
            (Token::Lambda, _) | (_, "fn") => |parser| function(parser, arrow).map(Phrase::from),
            (_, "mod") => |parser| parser.prefixed(|contents| Expr::modifiable(contents).into()),
            (_, "fst") => |parser| parser.prefixed(|pair| Expr::fst(pair).into()),
            (_, "snd") => |parser| parser.prefixed(|pair| Expr::snd(pair).into()),
            (_, "write") => write,
            _ => return Ok(None),
        };
        parser.advance();
        read(parser).map(Some)
    }

    fn read_function_binding(parser: &mut Parser) -> Parsed<Option<(Name, Value)>> {
        if !parser.at_function_binding() {
            return Ok(None);
        }
        let is_recursive = parser.peek(1).0 == Token::Word && parser.eat_word("rec");
        let name = parser.binder()?;
        if !is_recursive {
            return Ok(Some((name, function(parser, equals)?)));
        }
        let function = parser.under(&[Name::BLANK, name], |parser| {
            // `let rec f = fn x => …`
            let has_fn = matches!(parser.peek(1), (Token::Lambda, _) | (_, "fn")) && parser.eat(Token::Equal);
            if has_fn {
                parser.advance();
            }
            function(parser, if has_fn { arrow } else { equals })
        })?;
        let body =
            Expr::let_in(Expr::value(tie(parser, &Value::var(0))), Scope::new([name], Expr::value(function)));
        Ok(Some((name, tie(parser, &Value::fun(Scope::new(["self"], body))))))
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

    fn split(parser: &Parser, pair: Value, Scope { names: [first, second], body }: Scope<Expr, 2>) -> Expr {
        let rest = Expr::let_in(Expr::snd(parser.shifted(&pair, 1)), Scope::new([second], body));
        Expr::let_in(Expr::fst(pair), Scope::new([first], rest))
    }

    fn cell(contents: Value) -> Expr {
        Expr::modifiable(contents)
    }
}

/// `fn x => let g = maker in let h = g g in h x`. Naming `maker` keeps one copy of a recursive
/// function's code in every term that calls it, and so in every memo key.
fn tie(parser: &Parser, maker: &Value) -> Value {
    let call = Scope::new(["h"], Expr::apply(Value::var(0), Value::var(2)));
    let unfold = Scope::new(["g"], Expr::let_in(Expr::apply(Value::var(0), Value::var(0)), call));
    Value::fun(Scope::new(["x"], Expr::let_in(Expr::value(parser.shifted(maker, 1)), unfold)))
}

/// Takes what stands between a function's parameters and its body.
type Separator = fn(&mut Parser) -> Parsed<()>;

fn equals(parser: &mut Parser) -> Parsed<()> {
    parser.expect(Token::Equal, "`=`").map(drop)
}

/// Reads one or more parameters, and a body.
fn function(parser: &mut Parser, separator: Separator) -> Parsed<Value> {
    if parser.token() == Token::Equal {
        return Err(parser.unexpected("a parameter"));
    }
    let pattern = parser.pattern()?;
    let scope = parser.matching(&pattern, |parser| match parser.at_pattern() {
        true => parser.deeper(|parser| function(parser, separator)).map(Expr::value),
        false => separator(parser).and_then(|()| parser.phrase_of(Sort::Expr)),
    })?;
    Ok(Value::fun(scope))
}

fn write(parser: &mut Parser) -> Parsed<Phrase> {
    let target = parser.operand_by(Parser::applications)?;
    parser.expect(Token::Gets, "`<-` and the value to write")?;
    let contents = parser.operand_by(Parser::statement)?;
    Ok(parser.with_both([target, contents], |target, contents| Expr::write(target, contents).into()))
}
