//! IL as text. None of it is trusted.

mod answer;
mod case;
mod chain;
mod code;
mod configuration;
mod derivations;
mod entries;
mod explain;
mod items;
mod listing;
mod parser;
mod printer;
mod script;
mod sequence;
mod tools;

pub use derivations::{checked_derivations, derivations, runs};
pub use script::{Script, scripts};
pub use sequence::Sequence;
pub use tools::{Agnosticism, Analysis, Finding, agnosticism, analyse, convert};

pub(super) use case::{case_file, file_with_blanks};
pub(super) use entries::unequal_entry;
pub(crate) use items::Chains;

use super::Phrase;
use crate::notation::{self, Doc, Notation, Parsed, Precedence, Token};
use crate::term::{Name, Phrase as _, Sort};

type Parser<'s> = notation::Parser<'s, Phrase>;
type Printer<'a> = notation::Printer<'a, Phrase>;

/// Words such as `box` and `vals` are no keywords, since no variable can stand where they do.
const KEYWORDS: &[&str] = &[
    "by", "let", "fun", "in", "if", "then", "else", "memo", "update", "push", "do", "pop", "alloc", "read",
    "write",
];

impl Notation for Phrase {
    fn keywords<'k>() -> impl Iterator<Item = &'k str> {
        KEYWORDS.iter().copied()
    }

    fn read(parser: &mut Parser) -> Parsed<Self> {
        parser.phrase()
    }

    fn read_atom(parser: &mut Parser) -> Parsed<Self> {
        parser.word_atom().map(Phrase::from)
    }

    fn read_definition(parser: &mut Parser) -> Parsed<Self> {
        let mut parts = vec![parser.phrase()?];
        while parser.eat(Token::Comma) {
            parts.push(parser.closed_phrase()?);
        }
        parser.tuple(parts)
    }

    fn free_names(&self) -> Vec<Name> {
        if let Phrase::Variable(name) = self { vec![*name] } else { Vec::new() }
    }

    fn readings(self) -> Vec<Self> {
        match &self {
            Phrase::List(list) if list.len() <= 1000 => {
                [Sort::Trace, Sort::Context, Sort::Stack, Sort::Block]
                    .iter()
                    .filter_map(|&sort| self.coerce(sort))
                    .collect()
            }
            _ => vec![self],
        }
    }

    fn layout<'a>(&self, printer: &mut Printer<'a>) -> (Doc<'a>, Precedence) {
        (printer.any(self), Precedence::Atom)
    }

    fn layout_update<'a>(&self, base: &Self, printer: &mut Printer<'a>) -> Option<Doc<'a>> {
        printer.update(self, base)
    }

    fn implied_choice(_: &[Self], _: &[Self]) -> Option<Self> {
        None
    }
}

crate::notation::printed!([] Phrase);

/// The first line of a file.
fn header(live: bool) -> String {
    format!("calculus il{}\n", if live { " live" } else { "" })
}
