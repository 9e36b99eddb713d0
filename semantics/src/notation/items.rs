//! The heads and the ends of a file's items.

use super::header::header_at;
use super::lexer::{Token, is_name_character, token_at, tokens_from};
use super::parser::{label_of, name_of};
use super::prose::is_arrow;
use super::{Notation, Parsed, Parser, Span};
use crate::report::{Cause, Diagnostic, clip, nearest};
use crate::term::{Content, Location, Map, Name};

/// How far into a line with no keyword the first step of a derivation is looked for.
const STEP_TOKENS: usize = 300;

/// What an item is, by its keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ItemKind {
    /// An abbreviation.
    Def,
    /// A derivation.
    Derive,
    /// A program, with its input and changes.
    Run,
    /// A goal.
    Exercise,
}

impl ItemKind {
    pub(super) const ALL: [ItemKind; 4] =
        [ItemKind::Def, ItemKind::Derive, ItemKind::Run, ItemKind::Exercise];

    /// The word that starts such an item.
    pub fn keyword(self) -> &'static str {
        match self {
            ItemKind::Def => "def",
            ItemKind::Derive => "derive",
            ItemKind::Run => "run",
            ItemKind::Exercise => "exercise",
        }
    }

    pub(super) fn of(word: &str) -> Option<ItemKind> {
        ItemKind::ALL.into_iter().find(|kind| kind.keyword() == word)
    }

    /// The token after the item's name.
    pub(super) fn follower(self) -> Token {
        if self == ItemKind::Def { Token::Equal } else { Token::Colon }
    }

    /// Whether the keyword, a name and the follower stand at `offset`.
    pub(super) fn starts_at(self, text: &str, offset: u32) -> bool {
        let keyword = token_at(text, offset).1;
        &text[keyword.range()] == self.keyword() && {
            let (token, name) = token_at(text, keyword.end);
            // Only an abbreviation's name has to differ from `λ`, `ℓ1` and `_`.
            let is_name = matches!(token, Token::Word | Token::Number)
                || self != ItemKind::Def && text[name.range()].starts_with(is_name_character);
            is_name && token_at(text, name.end).0 == self.follower()
        }
    }

    /// The names of the items of this kind in `text`, whether or not they can be read.
    pub(crate) fn names_in(self, text: &str) -> impl Iterator<Item = &str> {
        let searched = if text.contains(self.keyword()) { text } else { "" };
        let keywords = tokens_from(searched, 0).filter(move |(_, span)| self.starts_at(text, span.start));
        keywords.map(|(_, keyword)| &text[token_at(text, keyword.end).1.range()])
    }

    fn name(self, text: &str) -> Name {
        if self == ItemKind::Def { name_of(text) } else { label_of(text) }
    }
}

/// The start of an item that the caller must read on from.
pub(crate) struct Item {
    pub(crate) kind: ItemKind,
    pub(crate) name: Name,
    /// The keyword and the name.
    pub(crate) head: Span,
    pub(super) name_span: Span,
}

/// A line that is meant as an item, but does not start as one.
pub(super) struct Botched {
    pub(super) kind: ItemKind,
    pub(super) name: Option<(Name, Span)>,
    pub(super) error: Box<Diagnostic>,
}

/// The store that each round of a `run` item starts in.
pub(crate) fn rounds<V: Content>(
    first: &Map<Location, V>,
    changes: &[Map<Location, V>],
) -> impl Iterator<Item = Map<Location, V>> {
    let changed = changes.iter().scan(first.clone(), |store, change| {
        *store = change.union(store);
        Some(store.clone())
    });
    [first.clone()].into_iter().chain(changed)
}

/// The kind of the item that starts at `offset`, if one does. Item keywords are contextual.
pub(super) fn item_at<P: Notation>(text: &str, offset: u32) -> Option<ItemKind> {
    let keyword = token_at(text, offset).1;
    let kind = ItemKind::of(&text[keyword.range()]).filter(|kind| kind.starts_at(text, offset))?;
    let defines_keyword =
        kind == ItemKind::Def && P::is_reserved(&text[token_at(text, keyword.end).1.range()]);
    (!defines_keyword).then_some(kind)
}

impl<P: Notation> Parser<'_, P> {
    /// Whether the next item starts here, or the file ends.
    pub(crate) fn at_item_boundary(&self) -> bool {
        self.token() == Token::End
            || ItemKind::of(self.word()).is_some() && item_at::<P>(self.text, self.start()).is_some()
    }

    /// Reads the item of `kind` that starts here, up to its colon or its `=`.
    pub(super) fn item_head(&mut self, kind: ItemKind) -> Parsed<Item> {
        let start = self.advance().start;
        let name_span = self.span();
        if kind == ItemKind::Def && self.token() == Token::Number {
            return Err(self.unexpected("a name"));
        }
        let name = kind.name(self.take_name(0)?);
        self.advance();
        Ok(Item { kind, name, head: Span { start, ..name_span }, name_span })
    }

    /// Refuses an item that does not end here, or that has used an abbreviation which could not be read.
    /// Nothing of an item may be kept before this.
    pub(crate) fn end_item(&mut self) -> Parsed<()> {
        let end = self.since(0).end;
        while self.eat(Token::Semicolon) {}
        if !self.at_item_boundary() || self.definitions.lacking().is_some() {
            return Err(self.stray());
        }
        self.jump(end);
        Ok(())
    }

    #[cold]
    pub(super) fn stray(&self) -> Box<Diagnostic> {
        let title = match self.token() {
            Token::CloseBrace => "this brace closes nothing",
            Token::CloseParen => "this parenthesis closes nothing",
            _ if header_at(self.text, self.start()).is_ok() => {
                return Diagnostic::error("a file has only one `calculus` header").at(self.span(), "");
            }
            _ => {
                return self
                    .unexpected("an item (`def`, `derive`, `run` or `exercise`)")
                    .note("each derivation has its own `derive NAME:`, and premises go in braces");
            }
        };
        Diagnostic::error(title).at(self.span(), "").caused_by(Cause::Unopened)
    }
}

/// What is wrong with the line that starts at `offset`, if it is meant as an item and is none.
pub(super) fn botched_item<P: Notation>(text: &str, offset: u32) -> Option<Botched> {
    let tokens: Vec<_> = tokens_from(text, offset).take(3).collect();
    let &(Token::Word, first) = tokens.first()? else { return None };
    let word = &text[first.range()];
    if P::is_reserved(word) || item_at::<P>(text, offset).is_some() {
        return None;
    }
    if ItemKind::of(word).is_none()
        && let Some(botched) = without_keyword::<P>(text, &tokens)
    {
        return Some(botched);
    }
    let is_named = tokens.get(1).is_some_and(|(token, _)| matches!(token, Token::Word | Token::Number));
    let third = tokens.get(2).map(|&(token, _)| token);
    // `Derive q {}, …` has two slips, but a sentence goes on with a word.
    let is_near = |kind: &ItemKind| {
        kind.keyword() == word
            || is_named && third == Some(kind.follower())
            || is_named
                && *kind == ItemKind::Derive
                && word.starts_with(['d', 'D'])
                && third != Some(Token::Word)
    };
    let kind =
        ItemKind::of(nearest(word, ItemKind::ALL.iter().copied().filter(is_near).map(ItemKind::keyword))?)?;
    let name = is_named.then(|| &text[tokens[1].1.range()]);
    let keyword = kind.keyword();
    let is_double = |pair: &&[(Token, Span)]| text[pair[0].1.range()] == text[pair[1].1.range()];
    let error = if let Some(pair) = tokens.windows(2).find(is_double) {
        Diagnostic::error(format!("`{}` is written twice", clip(&text[pair[0].1.range()])))
            .at(Span { end: pair[1].1.end, ..pair[0].1 }, "remove one")
    } else if keyword == word {
        let form =
            if kind == ItemKind::Def { "def NAME = phrase".to_owned() } else { format!("{keyword} NAME:") };
        let error = Diagnostic::error(format!("this item does not start with `{form}`"))
            .at(Span { end: tokens.last()?.1.end, ..first }, "");
        let follower = if kind == ItemKind::Def { "=" } else { ":" };
        match name {
            Some(name) if P::is_reserved(name) && kind == ItemKind::Def => {
                error.note(format!("`{name}` is a keyword"))
            }
            Some(name) if !matches!(third, Some(Token::Minus | Token::Dot | Token::Slash)) => error.help(
                format!("write `{follower}` after the name: `{keyword} {} {follower}`", clip(name))
                    .replace(" :`", ":`"),
            ),
            _ => error.note("a name is made of letters, digits, `_` and `'`"),
        }
    } else {
        Diagnostic::error(format!("no item starts with `{}`", clip(word)))
            .at(first, "")
            .help(format!("did you mean `{keyword}`?"))
    };
    Some(Botched { kind, name: name.map(|name| (kind.name(name), tokens[1].1)), error })
}

/// [`botched_item`], for a line whose first `tokens` start with the item's name.
fn without_keyword<P: Notation>(text: &str, tokens: &[(Token, Span)]) -> Option<Botched> {
    let [(_, name), (second, next), ..] = *tokens else { return None };
    let word = &text[name.range()];
    let late = ItemKind::of(&text[next.range()])
        .filter(|kind| tokens.get(2).is_some_and(|it| it.0 == kind.follower()));
    // A remark may start with `Note:` too, but has no step.
    let has_step = || {
        let rest = tokens_from(text, next.end)
            .take(STEP_TOKENS)
            .take_while(|(_, it)| item_at::<P>(text, it.start).is_none());
        let mut rest = rest.skip_while(|&(token, _)| !is_arrow(token));
        rest.any(|(_, span)| &text[span.range()] == "by")
    };
    let kind = match second {
        Token::Equal => ItemKind::Def,
        Token::Colon if has_step() => ItemKind::Derive,
        _ => late?,
    };
    let title = match late {
        Some(_) => format!("`{}` comes before the name `{}`", kind.keyword(), clip(word)),
        None => format!("missing `{}` before `{}`", kind.keyword(), clip(word)),
    };
    Some(Botched { kind, name: Some((kind.name(word), name)), error: Diagnostic::error(title).at(name, "") })
}
