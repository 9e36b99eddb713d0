//! The grammar of AML's own forms.

use super::{Aml, Expr, Mode, Phrase, Trace, Value};
use crate::big_step::{Application, Either, ReadForms};
use crate::notation::{self, Parsed, Token};
use crate::term::{Name, Operator, Sort};

type Parser<'s> = notation::Parser<'s, Phrase>;

impl ReadForms for Aml {
    const KEYWORDS: &'static [&'static str] =
        &["fun_s", "fun_c", "is", "not", "memo_s", "memo_c", "apply_s", "apply_c"];

    const CALLS: &'static str = "a call is `apply_s(f, x)` or `apply_c(f, x)`";

    fn read_form(parser: &mut Parser) -> Parsed<Option<Phrase>> {
        let read: fn(&mut Parser) -> Parsed<Phrase> = match (parser.token(), parser.word()) {
            (_, "fun_s") => |parser| function(parser, Mode::Stable),
            (_, "fun_c") => |parser| function(parser, Mode::Changeable),
            (_, "apply_s") => |parser| apply(parser, Mode::Stable),
            (_, "apply_c") => |parser| apply(parser, Mode::Changeable),
            (_, "memo_s") => |parser| Ok(Expr::memo(parser.phrase_of(Sort::StableExpr)?).into()),
            (_, "memo_c") => |parser| Ok(Expr::memo(parser.phrase_of(Sort::ChangeableExpr)?).into()),
            (_, "not") => |parser| Ok(Expr::negation(parser.operand_of(Sort::Value)?).into()),
            (_, "let") => let_form,
            (_, "mod") => mod_form,
            (_, "read") => read_form,
            (_, "write") => |parser| Ok(Expr::write(parser.operand_of(Sort::Value)?).into()),
            (_, "case") => {
                |parser| parser.case_parts().map(|(sum, left, right)| Expr::case(sum, left, right).into())
            }
            (_, "eps" | "ε") => |_| Ok(Trace::empty().into()),
            _ => return lacks_mode(parser),
        };
        parser.advance();
        read(parser).map(Some)
    }

    fn binary(operator: Operator, left: Value, right: Value) -> Phrase {
        Expr::prim(operator, left, right).into()
    }

    fn application() -> Option<Application<Aml>> {
        None
    }
}

/// Refuses SAIL's spellings, where they cannot be variables, with AML's.
fn lacks_mode(parser: &mut Parser) -> Parsed<Option<Phrase>> {
    let word = if parser.token() == Token::Lambda { "fn" } else { parser.word() };
    let forms = match word {
        "fn" | "fun" => "`fun_s f(x) is …` or `fun_c f(x) is …`",
        "memo" => "`memo_s` or `memo_c`",
        "apply" => "`apply_s(v1, v2)` or `apply_c(v1, v2)`",
        _ => return Ok(None),
    };
    let name = Name::new(word);
    let has_operand = match parser.peek(1) {
        (_, "in" | "as" | "of" | "end" | "by" | "def" | "derive" | "run" | "exercise" | "change") => false,
        (token, _) => matches!(token, Token::Word | Token::Number | Token::Location | Token::OpenParen),
    };
    let is_name = parser.token() == Token::Word
        && (!has_operand || parser.index_of(name).is_some() || parser.is_abbreviation(name));
    if is_name {
        Ok(None)
    } else {
        Err(parser.unexpected(forms).note("in AML this form is either stable or changeable"))
    }
}

fn function(parser: &mut Parser, mode: Mode) -> Parsed<Phrase> {
    Ok(Value::fun(parser.named_function(mode.expr_sort())?).into())
}

fn apply(parser: &mut Parser, mode: Mode) -> Parsed<Phrase> {
    parser.call(|function, argument| Expr::apply(mode, function, argument).into())
}

fn let_form(parser: &mut Parser) -> Parsed<Phrase> {
    if parser.at_let_traces() {
        let (first, second) = parser.let_traces(Sort::StableTrace)?;
        return Ok(Trace::let_in(first, second).into());
    }
    let Some(names) = parser.pair_binders()? else {
        let (first, body) = parser.let_parts(Sort::StableExpr)?;
        return Ok(Expr::let_in(first, body).into());
    };
    parser.let_star_parts(names).map(|(pair, body)| Expr::let_star(pair, body).into())
}

fn mod_form(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(match parser.trace_or_operand()? {
        Either::Trace(open, location) => {
            Trace::modifiable(location, parser.last_part(Sort::ChangeableTrace, open)?).into()
        }
        Either::Operand(body, start) => {
            Expr::modifiable(parser.as_sort(body, Sort::ChangeableExpr, start)?).into()
        }
    })
}

fn read_form(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(match parser.trace_or_operand()? {
        Either::Trace(open, location) => {
            let (recorded, body) = parser.recorded_read(Sort::ChangeableExpr)?;
            Trace::read(location, recorded, body, parser.last_part(Sort::ChangeableTrace, open)?).into()
        }
        Either::Operand(source, start) => {
            Expr::read(parser.as_sort(source, Sort::Value, start)?, parser.read_body(Sort::ChangeableExpr)?)
                .into()
        }
    })
}
