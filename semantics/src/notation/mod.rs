//! Text: reading files, filling their blanks, and printing. None of it is trusted.

mod abbreviations;
mod abridge;
mod blanks;
mod cleaning;
mod document;
mod draft;
mod edits;
mod encoding;
mod explain;
mod extent;
mod fill;
mod glossary;
mod goal;
mod header;
mod items;
mod judgment;
mod layout;
mod lexer;
mod limits;
mod marking;
mod order;
mod outcome;
pub(crate) mod outline;
mod parser;
mod printer;
mod progress;
mod prose;
mod reader;
mod recovery;
mod rule_name;
mod slips;
mod source;
mod template;
mod tree;
mod trees;
mod writer;

pub use document::{CalculusName, Checked, Filled, check, checked_derivations, derivations, fill, scripts};
pub use items::ItemKind;
pub use outcome::{Ending, Outcome, Verdict};
pub use parser::{Parsed, Parser};
pub use printer::{Doc, Precedence, Printer};
pub use recovery::{Recovered, Unread};
pub use source::{Position, Source, Span};
pub use writer::{Detail, Writer};

pub(crate) use abridge::{Abridger, Instance};
pub(crate) use blanks::fill_in;
pub(crate) use document::{Items, read_file, with_items};
pub(crate) use draft::{DraftStep, Reread};
pub(crate) use edits::Edits;
pub(crate) use fill::{is_certain, settle};
pub(crate) use glossary::Glossary;
pub(crate) use goal::{Answer, Answers, Goal, Miss};
pub(crate) use header::header;
pub(crate) use items::{Item, rounds};
pub(crate) use judgment::{Components, Written};
pub(crate) use layout::{Chain, UPDATED_ENTRIES, chain_item, judgment_in_brief, judgment_in_full, run_item};
pub(crate) use lexer::Token;
pub(crate) use marking::Exercise;
pub(crate) use outcome::disagreement;
pub(crate) use parser::{label_of, name_of, parse_phrase};
pub(crate) use printer::{in_brief, in_full, on_one_line};
pub(crate) use reader::Reader;
pub(crate) use rule_name::RuleNames;
pub(crate) use trees::Trees;

use crate::term::{Name, Phrase, Sort};

/// How one calculus's phrases are read and printed.
pub trait Notation: Phrase {
    /// The words that cannot be names.
    fn keywords<'k>() -> impl Iterator<Item = &'k str>;

    fn is_reserved(word: &str) -> bool {
        Self::keywords().any(|keyword| keyword == word)
    }

    /// Reads one phrase of any sort.
    fn read(parser: &mut Parser<'_, Self>) -> Parsed<Self>;

    /// Reads a number or a name, and nothing after it.
    fn read_atom(parser: &mut Parser<'_, Self>) -> Parsed<Self>;

    /// Reads a type, which only its place tells from a term.
    fn read_type(parser: &mut Parser<'_, Self>) -> Parsed<Self> {
        Self::read(parser)
    }

    /// Reads what follows `def NAME =`.
    fn read_definition(parser: &mut Parser<'_, Self>) -> Parsed<Self>;

    /// How to make a phrase of the sort `expected` from one of the sort `found`, if the calculus has its own way.
    fn advice(_expected: Sort, _found: Sort) -> Option<&'static str> {
        None
    }

    /// What an abbreviation of this phrase can stand for.
    fn readings(self) -> Vec<Self> {
        vec![self]
    }

    /// The variables that nothing in the phrase binds, if the calculus forbids them.
    fn free_names(&self) -> Vec<Name>;

    /// Lays out the outermost level.
    fn layout<'a>(&self, printer: &mut Printer<'a, Self>) -> (Doc<'a>, Precedence);

    /// Lays out the `[…]` that makes this finite map from `base`, if a short one does.
    fn layout_update<'a>(&self, base: &Self, printer: &mut Printer<'a, Self>) -> Option<Doc<'a>>;

    /// The value of a free choice that is written somewhere else in its step: in the conclusion's
    /// other components, or in the first premise's.
    fn implied_choice(conclusion: &[Self], premise: &[Self]) -> Option<Self>;
}

/// Implements `Display` and `Debug` for a type that has a [`Notation`].
macro_rules! printed {
    ([$($generics:tt)*] $phrase:ty) => {
        /// Prints the notation in full, however long that is.
        impl<$($generics)*> std::fmt::Display for $phrase {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&$crate::notation::in_full(self))
            }
        }

        /// Prints the start of the notation.
        impl<$($generics)*> std::fmt::Debug for $phrase {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "`{}`", $crate::notation::in_brief(self, &[]))
            }
        }
    };
}

/// Implements `Display`, `Debug` and `FromStr` for the types of one sort each.
macro_rules! text_conversions {
    ($([$($generics:tt)*] $type:ty as $sort:ident in $phrase:ty;)+) => {$(
        /// Prints the notation in full, however long that is.
        impl<$($generics)*> std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&<$phrase>::from(self.clone()), f)
            }
        }

        /// Prints the start of the notation.
        impl<$($generics)*> std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(&<$phrase>::from(self.clone()), f)
            }
        }

        impl<$($generics)*> std::str::FromStr for $type {
            type Err = Box<$crate::Diagnostic>;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $crate::notation::parse_phrase::<$phrase>(text, $crate::term::Sort::$sort)
                    .map(<$phrase>::into_component)
            }
        }
    )+};
}

pub(crate) use {printed, text_conversions};
