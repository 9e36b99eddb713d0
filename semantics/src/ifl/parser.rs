//! The grammar of IFL's own forms.
//!
//! As in the paper, `let` is an expression's `mlet` if its body is an expression; and so is `case` an `mcase`.

use super::{
    Branch, Copies, Event, Expr, Function, Ifl, Memory, Mode, OwnValue, Phrase, Store, Trace, Value,
};
use crate::big_step::{Application, Either, ReadForms, Scope, Sugar};
use crate::notation::{self, Parsed, Token};
use crate::report::Diagnostic;
use crate::term::{Name, Operator, Phrase as _, Sort};

pub(super) type Parser<'s> = notation::Parser<'s, Phrase>;

impl ReadForms for Ifl {
    const KEYWORDS: &'static [&'static str] = &[
        "s_fun", "c_fun", "ms_fun", "mc_fun", "is", "be", "s_app", "c_app", "ms_app", "mc_app", "fold",
        "unfold", "return", "mlet", "mcase", "memo", "copy", "int",
    ];

    const CALLS: &'static str = "a call is `s_app(f, x)`, `c_app(f, x)`, `ms_app(f, x)` or `mc_app(f, x)`";

    fn advice(expected: Sort, found: Sort) -> Option<&'static str> {
        use Sort::{ChangeableBody, ChangeableTerm, Memory, StableBody, StableTerm, State, Value};
        Some(match (expected, found) {
            (Value, StableTerm) => {
                "only a value can stand here: name this with `let x = … in`, and use the name"
            }
            (ChangeableTerm, Value | StableTerm) | (ChangeableBody, StableBody) => {
                "a changeable term ends by writing its result: `write(v)`"
            }
            (StableTerm, ChangeableTerm) | (StableBody, ChangeableBody) => {
                "a changeable term needs a target: put it in `mod (…)`, or after `@l <-`"
            }
            (StableBody | ChangeableBody, Value | StableTerm | ChangeableTerm) => {
                "the body of a memoized function is an expression, which ends in `return(t)`"
            }
            (StableTerm | ChangeableTerm, StableBody | ChangeableBody) => {
                "`return`, `let !x`, `let ?x`, `mlet` and `mcase` belong at the top of a memoized function's body"
            }
            (Sort::ChangeableTrace, ChangeableTerm) => {
                "a trace records no values: that of `write(v)` is just `write`"
            }
            (State, Memory) => "evaluation carries a trace to reuse: add it, or `eps`",
            (Memory, State) => "propagation carries no trace to reuse: leave the last part out",
            _ => return None,
        })
    }

    fn read_form(parser: &mut Parser) -> Parsed<Option<Phrase>> {
        let read: fn(&mut Parser) -> Parsed<Phrase> = match parser.slice(parser.span()) {
            "[" => return list(parser),
            "s_fun" => |parser| function(parser, Sort::StableTerm).map(|it| Value::fun(it).into()),
            "c_fun" => |parser| function(parser, Sort::ChangeableTerm).map(|it| Value::fun(it).into()),
            "ms_fun" => |parser| memo_function(parser, Sort::StableBody),
            "mc_fun" => |parser| memo_function(parser, Sort::ChangeableBody),
            "s_app" => |parser| parser.call(|f, x| Expr::apply(Mode::Stable, f, x).into()),
            "c_app" => |parser| parser.call(|f, x| Expr::apply(Mode::Changeable, f, x).into()),
            "ms_app" => |parser| parser.call(|f, x| Expr::memo_apply(Mode::Stable, f, x).into()),
            "mc_app" => |parser| parser.call(|f, x| Expr::memo_apply(Mode::Changeable, f, x).into()),
            "!" => |parser| prefixed(parser, |it| Value::from(OwnValue::Bang(it)).into()),
            "?" => |parser| prefixed(parser, |it| Value::from(OwnValue::Question(it)).into()),
            "fold" => |parser| prefixed(parser, |it| Ifl::folded(it).into()),
            "unfold" => |parser| prefixed(parser, |it| Expr::unfold(it).into()),
            "copy" => placeholder,
            "return" => return_form,
            "let" => let_form,
            "mlet" => |parser| expression_by(parser, let_form),
            "case" => case_form,
            "mcase" => |parser| expression_by(parser, case_form),
            "mod" => mod_form,
            "read" => read_form,
            "write" => write_form,
            "memo" => memo_trace,
            "eps" | "ε" => |_| Ok(Trace::empty().into()),
            _ => return Ok(None),
        };
        parser.advance();
        read(parser).map(Some)
    }

    /// Reads the rest of `α, μ, χ` or of `α, μ, χ, T`.
    fn rest_of_tuple(parser: &mut Parser, first: &Phrase) -> Parsed<Option<Phrase>> {
        let Some(store) = first.coerce(Sort::Store).map(Phrase::into_component::<Store>) else {
            return Ok(None);
        };
        parser.advance();
        let next = parser.phrase_of(Sort::Identifier)?;
        parser.expect(Token::Comma, "`,` and the set of changed locations")?;
        let memory = Memory { store, next, changed: parser.phrase_of(Sort::Locations)? };
        Ok(Some(match parser.eat(Token::Comma) {
            true => memory.reusing(parser.phrase_of(Sort::Trace)?).into(),
            false => memory.into(),
        }))
    }

    fn binary(operator: Operator, left: Value, right: Value) -> Phrase {
        Expr::prim(operator, left, right).into()
    }

    fn application() -> Option<Application<Ifl>> {
        None
    }
}

fn prefixed(parser: &mut Parser, build: fn(Value) -> Phrase) -> Parsed<Phrase> {
    if parser.in_sugar { parser.prefixed(build) } else { parser.operand_of(Sort::Value).map(build) }
}

fn function(parser: &mut Parser, body: Sort) -> Parsed<Function> {
    let function = match body {
        Sort::StableBody | Sort::ChangeableBody if parser.in_sugar => {
            super::sugar::memo_function(parser, body)?
        }
        _ => parser.named_function(body)?,
    };
    parser.eat_word("end");
    Ok(function)
}

fn memo_function(parser: &mut Parser, body: Sort) -> Parsed<Phrase> {
    if parser.token() != Token::OpenBracket {
        return Ok(Expr::new_memo_fun(function(parser, body)?).into());
    }
    let open = parser.advance();
    let identifier = parser.last_part(Sort::Identifier, open)?;
    Ok(Value::from(OwnValue::MemoFun(identifier, function(parser, body)?)).into())
}

fn placeholder(parser: &mut Parser) -> Parsed<Phrase> {
    let open = parser.expect(Token::OpenParen, "`(` and the number of a local copy")?;
    let number = parser.integer()?.to_i64().and_then(|number| u32::try_from(number).ok());
    let number = number.ok_or_else(|| {
        Diagnostic::error("no local copy has this number").at(parser.since(open.end), "they count from 0")
    })?;
    parser.close(open).map(|()| Value::from(OwnValue::Copy(number)).into())
}

fn return_form(parser: &mut Parser) -> Parsed<Phrase> {
    let start = parser.start();
    let term = parser.expr_of(Sort::Expr)?;
    let sort = term.mode().term_sort();
    Ok(Expr::returning(parser.as_sort(term.into(), sort, start)?).into())
}

/// Reads with `read` what must come out as an expression.
pub(super) fn expression_by(
    parser: &mut Parser,
    read: impl FnOnce(&mut Parser) -> Parsed<Phrase>,
) -> Parsed<Phrase> {
    let start = parser.start();
    let phrase = read(parser)?;
    let mode = if let Phrase::Expr(expr) = &phrase { expr.mode() } else { Mode::Stable };
    parser.coerce(phrase, mode.body_sort(), start)
}

fn let_form(parser: &mut Parser) -> Parsed<Phrase> {
    if parser.at_let_traces() {
        let (first, second) = parser.let_traces(Sort::Trace)?;
        return Ok(Trace::let_in(first, second).into());
    }
    if let Some(build) = marked_let(parser.slice(parser.span())) {
        parser.advance();
        let name = parser.binder()?;
        return parser
            .binding(|parser| match parser.in_sugar {
                true => parser.operand_by(Parser::phrase).and_then(|it| {
                    parser.with_value(it, |parser, marked| opened(parser, build, marked, name))
                }),
                false => parser.phrase_of(Sort::Value).and_then(|marked| opened(parser, build, marked, name)),
            })
            .map(Phrase::Expr);
    }
    if let Some(names) = parser.pair_binders()? {
        let (pair, body) = parser.let_star_parts(names)?;
        return Ok(Ifl::split(parser, pair, body).into());
    }
    let name = parser.binder()?;
    parser.binding(|parser| {
        let first = parser.phrase_of(Sort::StableTerm)?;
        parser.expect_word("in")?;
        Ok(Ifl::let_in(first, parser.scope([name], Sort::Expr)?).into())
    })
}

/// Makes `let !x = v in e` or `let ?x = v in e`.
pub(super) type MarkedLet = fn(Value, Scope<Expr>) -> Expr;

pub(super) fn marked_let(mark: &str) -> Option<MarkedLet> {
    match mark {
        "!" => Some(Expr::let_bang),
        "?" => Some(Expr::let_question),
        _ => None,
    }
}

/// Reads `in e`, after `let !x = v` or `let ?x = v`.
fn opened(parser: &mut Parser, build: MarkedLet, marked: Value, name: Name) -> Parsed<Expr> {
    parser.expect_word("in")?;
    let body = parser.under(&[name], |parser| expression_by(parser, |parser| parser.phrase()))?;
    Ok(build(marked, Scope::new([name], body.into_component())))
}

fn case_form(parser: &mut Parser) -> Parsed<Phrase> {
    parser.case_parts().map(|(sum, left, right)| Ifl::case(sum, left, right).into())
}

fn mod_form(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(match parser.trace_or_operand()? {
        Either::Trace(open, at) => {
            Trace::modifiable(at, parser.last_part(Sort::ChangeableTrace, open)?).into()
        }
        Either::Operand(body, start) => {
            Expr::modifiable(parser.as_sort(body, Sort::ChangeableTerm, start)?).into()
        }
    })
}

fn read_form(parser: &mut Parser) -> Parsed<Phrase> {
    match parser.trace_or_operand()? {
        Either::Trace(open, location) => {
            let name = parser.binder()?;
            if !parser.eat(Token::Dot) {
                let error = parser.unexpected("`.` and the body of the read");
                return Err(error.note("in IFL a read does not record its value: `read(@l -> x. tc, Tc)`"));
            }
            let body = parser.scope([name], Sort::ChangeableTerm)?;
            parser.expect(Token::Comma, "`,` and the trace of the body")?;
            Ok(Trace::read(location, body, parser.last_part(Sort::ChangeableTrace, open)?).into())
        }
        Either::Operand(source, start) => {
            let read = Expr::read(
                parser.as_sort(source, Sort::Value, start)?,
                parser.read_body(Sort::ChangeableTerm)?,
            );
            parser.eat_word("end");
            Ok(read.into())
        }
    }
}

/// With no operand, `write` is a trace.
fn write_form(parser: &mut Parser) -> Parsed<Phrase> {
    use Token::{CloseBrace, CloseParen, Comma, Evaluates, Propagates, Semicolon};
    let is_trace =
        matches!(parser.token(), Comma | Semicolon | CloseParen | CloseBrace | Evaluates | Propagates)
            || parser.word() == "by"
            || parser.at_item_boundary();
    if is_trace { Ok(Trace::write().into()) } else { prefixed(parser, |it| Expr::write(it).into()) }
}

fn memo_trace(parser: &mut Parser) -> Parsed<Phrase> {
    let open = parser.expect(Token::OpenParen, "`(`").map_err(|error| {
        error.note("in IFL `memo` is a trace: a program memoizes with `ms_fun` or `mc_fun`")
    })?;
    let function = parser.phrase_of(Sort::Identifier)?;
    parser.expect(Token::Comma, "`,` and a branch")?;
    let branch = parser.phrase_of(Sort::Branch)?;
    parser.expect(Token::Comma, "`,` and a result, or the local copies")?;
    let (start, third) = (parser.start(), parser.phrase()?);
    let result = third.as_value().cloned();
    let copies = match result {
        Some(_) => parser
            .expect(Token::Comma, "`,` and the local copies")
            .and_then(|_| parser.phrase_of(Sort::Copies))?,
        None => parser.as_sort(third, Sort::Copies, start)?,
    };
    parser.expect(Token::Comma, "`,` and the trace of the body")?;
    let body =
        parser.last_part(if result.is_some() { Sort::StableTrace } else { Sort::ChangeableTrace }, open)?;
    Ok(Trace::memo(function, branch, result, copies, body).into())
}

/// Reads a branch or a list of local copies, if the `[` here starts one.
fn list(parser: &mut Parser) -> Parsed<Option<Phrase>> {
    let (token, first) = parser.peek(1);
    if token != Token::Location && !matches!(first, "!" | "?" | "inl" | "inr") || parser.at_substitution() {
        return Ok(None);
    }
    if token == Token::Location {
        return Ok(Some(parser.locations()?.into_iter().collect::<Copies>().into()));
    }
    let (open, mut branch) = (parser.advance(), Branch::new());
    parser.separated(open, |parser| {
        let read: fn(&mut Parser) -> Parsed<Event> = match parser.slice(parser.span()) {
            "!" => |parser| parser.operand_of(Sort::Value).map(Event::Bang),
            "?" => |parser| parser.operand_of(Sort::Location).map(Event::Question),
            "inl" => |_| Ok(Event::Inl),
            "inr" => |_| Ok(Event::Inr),
            _ => return Err(parser.unexpected("an event (`!v`, `?@l`, `inl` or `inr`)")),
        };
        parser.advance();
        branch = branch.with(read(parser)?);
        Ok(())
    })?;
    Ok(Some(branch.into()))
}
