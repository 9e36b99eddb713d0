//! The grammar of Adapton's own forms.

use super::knowledge::{Own, oldest_first};
use super::syntax::dissolved;
use super::{Adapton, Expr, ExprForm, Knowledge, Phrase, Store, Trace, Value};
use crate::big_step::{Application, ReadForms, Scope};
use crate::notation::{self, Parsed, Span, Token};
use crate::report::Diagnostic;
use crate::term::{Operator, Sort};
use crate::typing::Layer;

pub(super) type Parser<'s> = notation::Parser<'s, Phrase>;

impl ReadForms for Adapton {
    const KEYWORDS: &'static [&'static str] = &[
        "fn",
        "ret",
        "fix",
        "recur",
        "thunk",
        "fold",
        "unfold",
        "force",
        "force_inner",
        "force_outer",
        "inner",
        "ref",
        "get",
        "set",
        "split",
        "inj1",
        "inj2",
        "seq",
        "none",
        "if",
        "then",
        "else",
        "int",
        "unit",
        "mu",
        "F_inner",
        "F_outer",
        "ok",
        "wf",
        "checks",
        "extends",
        "patch",
        "sched",
        "alg",
    ];

    fn read_form(parser: &mut Parser) -> Parsed<Option<Phrase>> {
        if let Some(build) = on_one_value(parser.word()).filter(|_| !at_event(parser)) {
            parser.advance();
            return Ok(Some(build(parser.operand_of(Sort::Value)?)));
        }
        let read: fn(&mut Parser) -> Parsed<Phrase> = match (parser.token(), parser.slice(parser.span())) {
            (Token::Lambda, _) | (_, "fn") => function,
            (_, "fix") => |parser| Ok(Expr::fix(abstraction(parser)?).into()),
            (_, "let") => let_form,
            (_, "case") => case,
            (_, "split") => split,
            (_, "thunk") => |parser| Ok(Value::thunk(parser.operand_of(Sort::Expr)?).into()),
            (_, "inner") => |parser| Ok(Expr::inner(parser.operand_of(Sort::Expr)?).into()),
            (_, "ref") => |parser| Ok(Expr::reference(parser.operand_of(Sort::Expr)?).into()),
            (_, "set") => set,
            (_, "get") => get,
            (_, "seq") => seq,
            (_, "force") => force,
            (_, "none" | "∘" | "◦" | "○") => |_| Ok(None::<Expr>.into()),
            (_, "eps" | "ε") => |_| Ok(Store::new().into()),
            (Token::OpenBracket, _) if !parser.at_substitution() => return knowledge(parser).map(Some),
            _ => return parser.eat_joined_lambda().then(|| function(parser)).transpose(),
        };
        parser.advance();
        read(parser).map(Some)
    }

    fn binary(operator: Operator, left: Value, right: Value) -> Phrase {
        Expr::prim(operator, left, right).into()
    }

    /// A function is a computation, so `read_arguments` applies it.
    fn application() -> Option<Application<Adapton>> {
        None
    }

    fn read_arguments(parser: &mut Parser, mut head: Phrase, start: u32) -> Parsed<Phrase> {
        let mut count = 0..;
        while matches!(head, Phrase::Value(_) | Phrase::Expr(_)) && parser.at_argument() {
            parser.check_nesting(count.next().unwrap_or_default())?;
            let function = parser.as_sort(head, Sort::Expr, start)?;
            head = match parser.in_sugar {
                true => super::sugar::applied(parser, function)?,
                false => Expr::app(function, parser.operand_of(Sort::Value)?).into(),
            };
            head = parser.finished(head, start)?;
        }
        if !matches!(parser.slice(parser.span()), "·" | "⋅") {
            return Ok(head);
        }
        let first = parser.as_sort(head, Sort::Trace, start)?;
        parser.advance();
        let second = parser.deeper(|parser| parser.phrase_of(Sort::Trace))?;
        parser.finished(Trace::seq(first, second).into(), start)
    }

    /// The variable of a `fix` holds a thunk of the whole.
    fn substituted_for(phrase: &Phrase) -> Option<Value> {
        let Phrase::Expr(expr) = phrase else { return None };
        matches!(expr.form(), ExprForm::Fix(_)).then(|| Value::thunk(expr.clone()))
    }

    fn advice(expected: Sort, found: Sort) -> Option<&'static str> {
        Some(match (expected, found) {
            (Sort::Expr | Sort::Trace, Sort::Value) => {
                "a value is not a computation: return it with `ret v`, or run a thunk with `force_inner v`"
            }
            (Sort::Value, Sort::Expr) => {
                "a computation is not a value: name its result with `let x <- … in`, or suspend it with `thunk (…)`"
            }
            (Sort::Trace, Sort::Expr) => "only a terminal, `ret v` or `fn x => e`, is a trace too",
            _ => return None,
        })
    }
}

/// The form that is this keyword and then a value.
pub(super) fn on_one_value(keyword: &str) -> Option<fn(Value) -> Phrase> {
    Some(match keyword {
        "ret" => |value| Expr::ret(value).into(),
        "force_inner" => |thunk| Expr::force(Layer::Inner, thunk).into(),
        "force_outer" => |thunk| Expr::force(Layer::Outer, thunk).into(),
        "get" => |address| Expr::get(address).into(),
        "fold" => |value| Value::fold(value).into(),
        "unfold" => |value| Expr::unfold(value).into(),
        "inj1" | "inj₁" => |value| Value::inl(value).into(),
        "inj2" | "inj₂" => |value| Value::inr(value).into(),
        "recur" => |value| dissolved(Expr::recur(value)).into(),
        _ => return None,
    })
}

/// Whether this may be `get(@a, e, T)`.
pub(super) fn at_event(parser: &Parser) -> bool {
    parser.word() == "get"
        && parser.peek(2).0 != Token::CloseParen
        && (parser.peek(1).0, parser.peek(3).0) == (Token::OpenParen, Token::Comma)
}

/// Reads `x => e` or `x. e`.
fn abstraction(parser: &mut Parser) -> Parsed<Scope<Expr>> {
    let name = parser.binder()?;
    arrow(parser)?;
    parser.scope([name], Sort::Expr)
}

pub(super) fn arrow(parser: &mut Parser) -> Parsed<()> {
    if parser.eat(Token::Dot) { Ok(()) } else { parser.expect(Token::Gives, "`=>` or `.`").map(drop) }
}

fn function(parser: &mut Parser) -> Parsed<Phrase> {
    Ok(Expr::lam(abstraction(parser)?).into())
}

fn let_form(parser: &mut Parser) -> Parsed<Phrase> {
    if let Some(names) = parser.pair_binders()? {
        return parser.let_star_parts(names).map(|(pair, body)| Expr::split(pair, body).into());
    }
    let name = parser.binder()?;
    parser.expect(Token::Gets, "`<-`")?;
    let first = parser.phrase_of(Sort::Expr)?;
    parser.expect_word("in")?;
    Ok(Expr::bind(first, parser.scope([name], Sort::Expr)?).into())
}

/// Reads the rest of `case v of …`, or of the paper's `case(v, x. e1, y. e2)`.
fn case(parser: &mut Parser) -> Parsed<Phrase> {
    if !has_three_parts(parser) {
        return parser.case_parts().map(|(sum, left, right)| Expr::case(sum, left, right).into());
    }
    let open = parser.advance();
    let sum = first_part(parser, Sort::Value)?;
    let left = abstraction(parser)?;
    parser.expect(Token::Comma, "`,`")?;
    let right = abstraction(parser)?;
    parser.close(open).map(|()| Expr::case(sum, left, right).into())
}

/// Whether a parenthesis stands here whose second part starts with `x.`.
fn has_three_parts(parser: &Parser) -> bool {
    let (mut tokens, mut depth) = (parser.later_tokens(), 0);
    let mut ends_part = |token: &Token| {
        crate::term::meter::spend(1);
        depth += i64::from(*token == Token::OpenParen) - i64::from(*token == Token::CloseParen);
        depth < 0 || depth == 0 && *token == Token::Comma
    };
    parser.token() == Token::OpenParen
        && tokens.find(&mut ends_part) == Some(Token::Comma)
        && tokens.nth(1) == Some(Token::Dot)
}

/// Reads the rest of the paper's `split(v, x. y. e)`.
fn split(parser: &mut Parser) -> Parsed<Phrase> {
    let open = parser.expect(Token::OpenParen, "`(`")?;
    let pair = first_part(parser, Sort::Value)?;
    let mut binder = || parser.binder().and_then(|name| arrow(parser).map(|()| name));
    let names = [binder()?, binder()?];
    let body = parser.scope(names, Sort::Expr)?;
    parser.close(open).map(|()| Expr::split(pair, body).into())
}

fn set(parser: &mut Parser) -> Parsed<Phrase> {
    let target = parser.operand_of(Sort::Value)?;
    parser.expect(Token::Gets, "`<-` and a thunk")?;
    Ok(Expr::set(target, parser.phrase_of(Sort::Value)?).into())
}

/// Reads a phrase of `sort` inside parentheses, and the comma after it.
fn first_part<T>(parser: &mut Parser, sort: Sort) -> Parsed<T>
where
    Phrase: crate::big_step::IntoComponent<T>,
{
    let part = parser.enclosed(|parser| parser.phrase_of(sort))?;
    parser.expect(Token::Comma, "`,`").map(|_| part)
}

/// Reads the rest of `get(@a, e, T)`, or of the stuck `get (v1, v2)`.
fn get(parser: &mut Parser) -> Parsed<Phrase> {
    let open = parser.advance();
    let first: Value = first_part(parser, Sort::Value)?;
    let (first_span, start) = (Span { start: open.end, ..parser.since(0) }, parser.start());
    let second = parser.enclosed(Parser::phrase)?;
    if matches!(second, Phrase::Value(_)) && parser.token() == Token::CloseParen {
        let pair = Value::pair(first, parser.as_sort(second, Sort::Value, start)?);
        return parser.close(open).map(|()| Expr::get(pair).into());
    }
    let first = Phrase::from(first);
    let address = first.as_location().ok_or_else(|| parser.wrong_sort(&first, Sort::Location, first_span))?;
    let recorded = parser.as_sort(second, Sort::Expr, start)?;
    parser.expect(Token::Comma, "`,` and the trace of that expression")?;
    Ok(Trace::get(address, recorded, parser.last_part(Sort::Trace, open)?).into())
}

fn seq(parser: &mut Parser) -> Parsed<Phrase> {
    let open = parser.expect(Token::OpenParen, "`(`")?;
    let first = first_part(parser, Sort::Trace)?;
    Ok(Trace::seq(first, parser.last_part(Sort::Trace, open)?).into())
}

fn force(parser: &mut Parser) -> Parsed<Phrase> {
    let help = |error: Box<Diagnostic>| {
        error.help("the trace is `force(e, ẽ, T)`, and the computation is `force_inner v` or `force_outer v`")
    };
    let open = parser.expect(Token::OpenParen, "`(`").map_err(help)?;
    let start = parser.start();
    let thunk = parser.enclosed(Parser::phrase)?;
    if parser.token() != Token::Comma {
        return Err(help(parser.unexpected("`,`")));
    }
    let thunk = parser.as_sort(thunk, Sort::Expr, start)?;
    let start = parser.advance().end;
    let recorded: Expr = parser.enclosed(|parser| parser.phrase_of(Sort::Expr))?;
    if !recorded.is_terminal() {
        let error = Diagnostic::error("a force records a terminal, `ret v` or `fn x => e`");
        return Err(error.at(parser.since(start), "this is not one"));
    }
    parser.expect(Token::Comma, "`,` and the trace of the thunk")?;
    Ok(Trace::force(thunk, recorded, parser.last_part(Sort::Trace, open)?).into())
}

/// Reads `[T, …]`. An abbreviation of such a list is spliced in.
fn knowledge(parser: &mut Parser) -> Parsed<Phrase> {
    let (open, mut known) = (parser.advance(), Knowledge::empty());
    parser.separated(open, |parser| {
        let start = parser.start();
        known = match parser.enclosed(Parser::phrase)? {
            Phrase::Own(Own::Knowledge(more)) if known.split().is_none() => more,
            Phrase::Own(Own::Knowledge(more)) => {
                oldest_first(&more).into_iter().fold(known.clone(), |known, trace| known.with(trace.clone()))
            }
            phrase if phrase.is_empty_collection() => known.clone(),
            phrase => known.with(parser.as_sort(phrase, Sort::Trace, start)?),
        };
        parser.check_budget(parser.since(start))
    })?;
    Ok(known.into())
}
