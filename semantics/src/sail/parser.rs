//! The grammar of SAIL's own forms.

use super::{Expr, Phrase, Sail, Trace, Value};
use crate::big_step::{Application, Either, ReadForms};
use crate::notation::{self, Parsed, Token};
use crate::term::{Operator, Sort};

type Parser<'s> = notation::Parser<'s, Phrase>;

impl ReadForms for Sail {
    const KEYWORDS: &'static [&'static str] = &["fn", "memo", "fst", "snd"];

    fn read_form(parser: &mut Parser) -> Parsed<Option<Phrase>> {
        let read: fn(&mut Parser) -> Parsed<Phrase> = match (parser.token(), parser.word()) {
            (Token::Lambda, _) | (_, "fn") => function,
            (_, "let") => let_form,
            (_, "mod") => mod_form,
            (_, "read") => read_form,
            (_, "write") => write_form,
            (_, "memo") => |parser| Ok(Expr::memo(parser.phrase_of(Sort::Expr)?).into()),
            (_, "fst") => |parser| Ok(Expr::fst(parser.operand_of(Sort::Value)?).into()),
            (_, "snd") => |parser| Ok(Expr::snd(parser.operand_of(Sort::Value)?).into()),
            (_, "case") => {
                |parser| parser.case_parts().map(|(sum, left, right)| Expr::case(sum, left, right).into())
            }
            (_, "eps" | "ε") => |_| Ok(Trace::empty().into()),
            _ => return parser.eat_joined_lambda().then(|| function(parser)).transpose(),
        };
        parser.advance();
        read(parser).map(Some)
    }

    fn binary(operator: Operator, left: Value, right: Value) -> Phrase {
        Expr::prim(operator, left, right).into()
    }

    fn application() -> Option<Application<Sail>> {
        Some(|function, argument| Expr::apply(function, argument).into())
    }
}

/// Takes the `=>` or the dot after a parameter.
pub(super) fn arrow(parser: &mut Parser) -> Parsed<()> {
    if parser.eat(Token::Dot) { Ok(()) } else { parser.expect(Token::Gives, "`=>`").map(drop) }
}

fn function(parser: &mut Parser) -> Parsed<Phrase> {
    let name = parser.binder()?;
    arrow(parser)?;
    Ok(Value::fun(parser.scope([name], Sort::Expr)?).into())
}

fn let_form(parser: &mut Parser) -> Parsed<Phrase> {
    if parser.token() == Token::OpenParen {
        let (first, second) = parser.let_traces(Sort::Trace)?;
        return Ok(Trace::let_in(first, second).into());
    }
    let (first, body) = parser.let_parts(Sort::Expr)?;
    Ok(Expr::let_in(first, body).into())
}

fn mod_form(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(match parser.trace_or_operand()? {
        Either::Trace(open, location) => {
            Trace::modifiable(location, parser.last_part(Sort::Value, open)?).into()
        }
        Either::Operand(contents, start) => {
            Expr::modifiable(parser.as_sort(contents, Sort::Value, start)?).into()
        }
    })
}

fn read_form(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(match parser.trace_or_operand()? {
        Either::Trace(open, location) => {
            let (recorded, body) = parser.recorded_read(Sort::Expr)?;
            Trace::read(location, recorded, body, parser.last_part(Sort::Trace, open)?).into()
        }
        Either::Operand(source, start) => {
            Expr::read(parser.as_sort(source, Sort::Value, start)?, parser.read_body(Sort::Expr)?).into()
        }
    })
}

fn write_form(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(match parser.trace_or_operand()? {
        Either::Trace(open, location) => Trace::write(location, parser.last_part(Sort::Value, open)?).into(),
        Either::Operand(target, start) => {
            let target = parser.as_sort(target, Sort::Value, start)?;
            parser.expect(Token::Gets, "`<-` and the value to write")?;
            Expr::write(target, parser.phrase_of(Sort::Value)?).into()
        }
    })
}
