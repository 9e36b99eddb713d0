//! The state of a parse, and the small steps that every calculus's grammar is made of.

use super::abbreviations::Definitions;
use super::lexer::{Token, token_at, tokens_from};
use super::limits::huge_integer;
use super::{ItemKind, Notation, Source, Span};
use crate::limits;
use crate::report::{Cause, Diagnostic, clip};
use crate::term::meter::Budget;
use crate::term::{Integer, Location, Name, Operator, Sort};
use rustc_hash::FxHashMap;

/// The result of reading something.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// A place in a file, with the abbreviations and variables that are known there.
pub struct Parser<'s, P> {
    pub(super) text: &'s str,
    /// Whether the file goes on after `text`.
    pub(super) is_cut_short: bool,
    token: Token,
    span: Span,
    previous_end: u32,
    pub(super) nesting: usize,
    pub(crate) budget: Budget,
    /// The work that it counts as to read a step again for a report.
    pub(super) rereading_work: u64,
    pub(super) definitions: Definitions<P>,
    /// Inside `[v/x]`, where `/x]` is no division.
    pub(crate) in_substitution: bool,
    /// Inside a phrase that may use sugar.
    pub(crate) in_sugar: bool,
    /// Whether an earlier phrase needed sugar.
    pub(crate) has_sugar: bool,
    /// While a faulty step is read again, the span of each phrase in it.
    pub(super) recording: Option<Vec<(P, Span)>>,
    /// Where the parts of programs are written, by address, for the reports of analyses.
    origins: FxHashMap<usize, (P, Span)>,
    /// One placeholder of each sort, for all the blanks to share.
    unknowns: Vec<(Sort, P)>,
}

impl<'s, P: Notation> Parser<'s, P> {
    pub(super) fn new(text: &'s str, offset: u32) -> Self {
        let (token, span) = token_at(text, offset);
        Parser {
            text,
            is_cut_short: false,
            token,
            span,
            previous_end: offset,
            nesting: 0,
            budget: limits::budget(text.len()),
            rereading_work: 0,
            definitions: Definitions::default(),
            in_substitution: false,
            in_sugar: false,
            has_sugar: false,
            recording: None,
            origins: FxHashMap::default(),
            unknowns: Vec::new(),
        }
    }

    /// Goes back to `offset` in `text`, with nothing left of a reading that failed.
    pub(super) fn restart(&mut self, text: &'s str, offset: u32) {
        self.text = text;
        self.in_sugar = false;
        self.in_substitution = false;
        self.recording = None;
        self.definitions.begin_item();
        self.jump(offset);
    }

    /// Reads another `text`, with the abbreviations that are known here.
    pub(super) fn aside<T>(
        &mut self,
        text: &str,
        budget: Budget,
        read: impl FnOnce(&mut Parser<'_, P>) -> T,
    ) -> T {
        let mut other = Parser { budget, has_sugar: self.has_sugar, ..Parser::new(text, 0) };
        std::mem::swap(&mut self.definitions, &mut other.definitions);
        other.definitions.begin_item();
        let result = read(&mut other);
        std::mem::swap(&mut self.definitions, &mut other.definitions);
        result
    }

    pub(crate) fn token(&self) -> Token {
        self.token
    }

    /// The span of the present token.
    pub(crate) fn span(&self) -> Span {
        self.span
    }

    pub(crate) fn start(&self) -> u32 {
        self.span.start
    }

    /// From `start` to the end of the last token taken.
    pub(crate) fn since(&self, start: u32) -> Span {
        Span { start, end: self.previous_end.max(start) }
    }

    pub(crate) fn slice(&self, span: Span) -> &'s str {
        &self.text[span.range()]
    }

    /// The present token, if it is a word; otherwise the empty string.
    pub(crate) fn word(&self) -> &'s str {
        if self.token == Token::Word { self.slice(self.span) } else { "" }
    }

    /// The token that is `distance` further on.
    pub(crate) fn peek(&self, distance: usize) -> (Token, &'s str) {
        let next = |(_, span): (Token, Span), _| token_at(self.text, span.end);
        let (token, span) = (0..distance).fold((self.token, self.span), next);
        (token, self.slice(span))
    }

    /// The tokens after the present one.
    pub(crate) fn later_tokens(&self) -> impl Iterator<Item = Token> {
        tokens_from(self.text, self.span.end).map(|(token, _)| token)
    }

    /// A parser at the next token, which knows no names.
    pub(crate) fn lookahead(&self) -> Self {
        Parser::new(self.text, self.span.end)
    }

    pub(crate) fn advance(&mut self) -> Span {
        let taken = self.span;
        self.jump(taken.end);
        taken
    }

    pub(crate) fn jump(&mut self, offset: u32) {
        self.previous_end = offset;
        (self.token, self.span) = token_at(self.text, offset);
    }

    pub(crate) fn eat(&mut self, token: Token) -> bool {
        (self.token == token).then(|| self.advance()).is_some()
    }

    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        (self.word() == word).then(|| self.advance()).is_some()
    }

    pub(crate) fn expect(&mut self, token: Token, what: &str) -> Parsed<Span> {
        if self.token == token { Ok(self.advance()) } else { Err(self.unexpected(what)) }
    }

    pub(crate) fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    /// Takes the `->` of a map's entry.
    pub(crate) fn eat_entry_arrow(&mut self) -> bool {
        self.token.is_entry_arrow() && self.eat(self.token)
    }

    /// Takes the bracket that closes the one at `open`.
    pub(crate) fn close(&mut self, open: Span) -> Parsed<()> {
        if self.eat(closing(self.slice(open)).0) { Ok(()) } else { Err(self.unclosed(open)) }
    }

    /// Reads `item, item, …` up to and with the bracket that closes `open`.
    pub(crate) fn separated(
        &mut self,
        open: Span,
        mut item: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        while !matches!(self.token, Token::CloseParen | Token::CloseBracket | Token::CloseBrace)
            && !self.at_item_boundary()
        {
            item(self).map_err(|error| self.unclosed_at_arrow(open).unwrap_or(error))?;
            if !self.eat(Token::Comma) {
                break;
            }
        }
        self.close(open).map_err(|error| self.unclosed_at_arrow(open).unwrap_or(error))
    }

    /// The error for a store that runs on into its judgment's arrow.
    #[cold]
    fn unclosed_at_arrow(&self, open: Span) -> Option<Box<Diagnostic>> {
        // Each level of an error's way out would look through the same tokens again.
        if self.nesting > 1 || self.slice(open) != "{" {
            return None;
        }
        let mut depth = 1;
        for (token, span) in tokens_from(self.text, open.end).take(10_000) {
            match token {
                Token::OpenBrace => depth += 1,
                Token::CloseBrace if depth == 1 => break,
                Token::CloseBrace => depth -= 1,
                Token::Evaluates | Token::Propagates if !self.at_item_boundary() => {
                    let error = Diagnostic::error("this brace is never closed").at(open, "unclosed brace");
                    return Some(
                        error.also(span, "expected `}` before this arrow").caused_by(Cause::Unclosed),
                    );
                }
                _ => {}
            }
        }
        None
    }

    #[cold]
    pub(super) fn unclosed(&self, open: Span) -> Box<Diagnostic> {
        let (_, closing, noun) = closing(self.slice(open));
        let found = self.describe_token();
        if self.at_item_boundary() {
            return Diagnostic::error(format!("this {noun} is never closed"))
                .at(open, format!("unclosed {noun}"))
                .also(self.since(self.previous_end), format!("expected `{closing}` before {found}"))
                .caused_by(Cause::Unclosed);
        }
        self.unexpected(&format!("`{closing}`"))
            .also(open, format!("unclosed {noun}"))
            .caused_by(Cause::Unclosed)
    }

    #[cold]
    pub(crate) fn unexpected(&self, what: &str) -> Box<Diagnostic> {
        let title = format!("expected {what}, found {}", self.describe_token());
        let span = if self.token == Token::End { self.since(self.previous_end) } else { self.span };
        let error =
            Diagnostic::error(title).at(span, format!("expected {what}")).caused_by(Cause::Unexpected);
        match self.token {
            Token::Blank => {
                error.note("a blank stands for a whole component of a judgment, never for a part")
            }
            Token::Stray if self.slice(self.span) == "@" => {
                error.note("a location's name follows its `@` with no space")
            }
            Token::Hole if what.contains("phrase") => {
                error.note("`?` stands for a rule, as in `_ --> _ by ?`")
            }
            Token::Word if P::is_reserved(self.word()) && what.contains("name") => {
                error.note(format!("`{}` is a keyword", self.word()))
            }
            _ => error,
        }
    }

    fn describe_token(&self) -> String {
        let text = self.slice(self.span);
        match (self.token, text.chars().next()) {
            (Token::Stray, Some('\x1B')) => "a terminal's colour code".to_owned(),
            (Token::Stray, Some(c)) if c.is_ascii_graphic() => format!("`{c}`"),
            (Token::Stray, Some(c)) => format!("the character `{}` (U+{:04X})", c.escape_debug(), c as u32),
            (_, None) if self.is_cut_short => "the end of this item".to_owned(),
            (_, None) => "the end of the file".to_owned(),
            _ if self.at_item_boundary() => "the next item".to_owned(),
            _ => format!("`{}`", clip(text)),
        }
    }

    /// Whether a `run` item's next change starts here.
    pub(crate) fn at_change(&self) -> bool {
        self.word() == "change"
            && match self.peek(1) {
                (Token::OpenBrace | Token::EmptySet, _) | (_, "eps" | "ε") => true,
                (Token::Word, name) => {
                    let starts_item =
                        ItemKind::of(name).is_some_and(|kind| kind.follower() == self.peek(3).0);
                    name != "change" && !starts_item && self.is_abbreviation(name_of(name))
                }
                _ => false,
            }
    }

    /// Whether a name that is not a keyword stands here.
    pub(crate) fn at_name(&self) -> bool {
        self.token == Token::Word && !P::is_reserved(self.word()) && !self.at_item_boundary()
    }

    /// The present token as a name, without taking it.
    pub(crate) fn peek_name(&self) -> Name {
        name_of(self.slice(self.span))
    }

    pub(crate) fn name(&mut self) -> Parsed<Name> {
        if !self.at_name() {
            return Err(self.unexpected("a name"));
        }
        self.take_name(0).map(name_of)
    }

    /// Takes the present token as a name, without its first `skip` bytes.
    pub(super) fn take_name(&mut self, skip: usize) -> Parsed<&'s str> {
        let span = self.advance();
        let text = &self.slice(span)[skip..];
        if text.len() > limits::NAME_BYTES {
            let title = format!("this name is longer than the limit of {} bytes", limits::NAME_BYTES);
            return Err(Diagnostic::error(title).at(span, ""));
        }
        Ok(text)
    }

    /// Takes `@name` or `ℓname`.
    pub(crate) fn location(&mut self) -> Parsed<Location> {
        let text = self.slice(self.span);
        let name = match text.strip_prefix('ℓ').map(|name| name.trim_start_matches('_')) {
            None => &text[1..],
            Some(name) if name.is_empty() || name.starts_with('\'') => text,
            Some(name) => name,
        };
        self.take_name(text.len() - name.len()).map(label_of).map(Location::named)
    }

    /// Takes an integer, with its sign.
    pub(crate) fn integer(&mut self) -> Parsed<Integer> {
        let start = self.start();
        let negative = self.eat(Token::Minus);
        let digits = self.expect(Token::Number, "a number")?;
        let digits = self.slice(digits);
        // No digit carries fewer than three bits, and parsing a longer number would be slow.
        let fits = digits.len() as u64 <= limits::INTEGER_BITS / 3;
        let parse = || if negative { format!("-{digits}").parse() } else { digits.parse() };
        fits.then(parse).and_then(Result::ok).ok_or_else(|| huge_integer(self.since(start)))
    }

    /// The binary operator that stands here.
    pub(crate) fn operator(&self) -> Option<Operator> {
        Some(match self.token {
            Token::Plus => Operator::Add,
            Token::Minus => Operator::Subtract,
            Token::Times => Operator::Multiply,
            Token::Slash => Operator::Divide,
            Token::Percent => Operator::Remainder,
            Token::Equal => Operator::Equal,
            Token::NotEqual => Operator::NotEqual,
            Token::Less => Operator::Less,
            Token::LessOrEqual => Operator::LessOrEqual,
            Token::Greater => Operator::Greater,
            Token::GreaterOrEqual => Operator::GreaterOrEqual,
            _ => return None,
        })
    }

    pub(crate) fn note_origin(&mut self, part: P, span: Span) {
        // Each one is kept alive, so that its address stays its own.
        const KEPT: usize = 200_000;
        if let Some(address) = part.address().filter(|_| self.origins.len() < KEPT) {
            self.origins.entry(address).or_insert((part, span));
        }
    }

    pub(crate) fn origin(&self, part: &P) -> Option<Span> {
        self.origins.get(&part.address()?).map(|&(_, span)| span)
    }

    /// `phrase`, which was read from `start`, as a member of `sort`.
    pub(crate) fn coerce(&self, phrase: P, sort: Sort, start: u32) -> Parsed<P> {
        if phrase.has_sort(sort) {
            return Ok(phrase);
        }
        phrase.coerce(sort).ok_or_else(|| self.wrong_sort(&phrase, sort, self.since(start)))
    }

    #[cold]
    pub(crate) fn wrong_sort(&self, phrase: &P, sort: Sort, span: Span) -> Box<Diagnostic> {
        if let [name] = phrase.free_names()[..]
            && phrase.summary().size() == 1
        {
            return self.unbound(name);
        }
        let (expected, found) = (sort.describe(), phrase.sort().describe());
        let error = Diagnostic::error(format!("expected {expected}, found {found}"))
            .at(span, format!("this is {found}"));
        if let Some(advice) = P::advice(sort, phrase.sort()) {
            return error.help(advice);
        }
        match (sort, phrase.sort()) {
            (Sort::Value, Sort::Expr | Sort::StableExpr) => {
                error.help("only a value can stand here: name this with `let x = … in`, and use the name")
            }
            (Sort::ChangeableExpr, Sort::Value | Sort::StableExpr) => {
                error.help("a changeable expression ends by writing its result: `write(v)`")
            }
            (Sort::StableExpr, Sort::ChangeableExpr) => {
                error.help("a changeable expression needs a target: put it in `mod (…)`, or after `@l <-`")
            }
            _ => error,
        }
    }

    pub(super) fn unknown(&mut self, sort: Sort) -> P {
        if let Some((_, unknown)) = self.unknowns.iter().find(|(own, _)| *own == sort) {
            return unknown.clone();
        }
        self.unknowns.push((sort, P::unknown(sort)));
        self.unknown(sort)
    }

    /// Forgets the unbound names of earlier phrases.
    pub(crate) fn begin_phrase(&mut self) {
        self.definitions.begin_phrase();
    }

    /// Reads a phrase that has no free variables.
    pub(crate) fn closed(&mut self, sort: Sort) -> Parsed<P> {
        let start = self.start();
        self.definitions.begin_phrase();
        let phrase = P::read(self)?;
        self.check_closed(&phrase)?;
        self.coerce(phrase, sort, start)
    }
}

/// What closes the bracket `open`: its token, its spelling and its name.
fn closing(open: &str) -> (Token, char, &'static str) {
    match open {
        "(" => (Token::CloseParen, ')', "parenthesis"),
        "[" => (Token::CloseBracket, ']', "bracket"),
        "⟨" | "\u{3008}" => (Token::CloseAngle, '⟩', "bracket"),
        "<" => (Token::Greater, '>', "bracket"),
        _ => (Token::CloseBrace, '}', "brace"),
    }
}

/// The name of a variable or an abbreviation. One that is all digits stays in subscripts, or it would print as a number.
pub(crate) fn name_of(text: &str) -> Name {
    let name = label_of(text);
    if text.is_ascii() || !name.as_str().bytes().all(|byte| byte.is_ascii_digit()) {
        return name;
    }
    let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    Name::new(&name.as_str().chars().filter_map(subscript).collect::<String>())
}

/// The name of a location or an item. Subscript digits are plain digits in it.
pub(crate) fn label_of(text: &str) -> Name {
    if text.is_ascii() {
        return Name::new(text);
    }
    let plain = |c: char| char::from_digit((c as u32).wrapping_sub('₀' as u32), 10).unwrap_or(c);
    Name::new(&text.chars().map(plain).collect::<String>())
}

/// Reads a text that is one closed phrase.
pub(crate) fn parse_phrase<P: Notation>(text: &str, sort: Sort) -> Parsed<P> {
    let source = Source::new(text)?;
    let mut parser = Parser::<P>::new(source.text(), 0);
    let phrase = parser.closed(sort)?;
    parser.expect(Token::End, "the end of the text")?;
    Ok(phrase)
}
