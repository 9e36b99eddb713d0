//! The abbreviations that printed text may use: a file's own, and invented ones.

use super::abbreviations::Captures;
use super::lexer::{Token, token_at, tokens_from};
use super::parser::name_of;
use super::{Notation, Parser, Source, Span};
use crate::limits;
use crate::term::{Name, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

/// Smaller phrases are clearer than the names that a file gives them.
const WORTH_NAMING: u64 = 3;

/// The abbreviations that a printer may use.
pub(crate) struct Glossary<P> {
    pub(super) entries: FxHashMap<P, Vec<(Name, Captures)>>,
    /// Names that must not be invented or bound.
    pub(super) taken: FxHashSet<Name>,
    /// Whether to invent abbreviations for large phrases.
    pub(super) inventing: bool,
    invented: usize,
    /// The definitions of the abbreviations invented since this was last emptied.
    pub(super) definitions: String,
    /// How a file writes some whole components, for [`Printer::as_spelt`].
    pub(super) spellings: FxHashMap<P, String>,
}

impl<P: Notation> Glossary<P> {
    /// A glossary for text that will stand in the file `text`.
    pub(crate) fn new(text: &str) -> Self {
        let words = tokens_from(text, 0).map(|(_, span): (_, Span)| &text[span.range()]);
        let words = words.filter(|word| matches!(word.as_bytes(), [_, b'_', ..])).map(name_of);
        let taken = words.filter(|name| looks_invented(name.as_str())).collect();
        let (entries, definitions, spellings) = Default::default();
        Glossary { entries, taken, inventing: false, invented: 0, definitions, spellings }
    }

    /// Takes over the abbreviations that `parser` has met since it was last asked.
    pub(crate) fn learn(&mut self, parser: &mut Parser<'_, P>) {
        for (phrase, name, captures) in std::mem::take(&mut parser.definitions.instances) {
            self.taken.insert(name);
            phrase.readings().into_iter().for_each(|reading| self.add(reading, name, captures.clone()));
        }
    }

    fn add(&mut self, phrase: P, name: Name, captures: Captures) {
        // Before the dot of a recorded read, `λx` would start a function.
        if !reads_back(name) || name.as_str().starts_with('λ') {
            return;
        }
        let is_map = matches!(phrase.sort(), Sort::Store | Sort::Environment) && phrase.address().is_some();
        // IL's operands are no nodes, so even two nodes of its code are long.
        let is_code = phrase.has_sort(Sort::Command) && phrase.summary().size() > 1;
        if phrase.summary().size() >= WORTH_NAMING || is_map || is_code {
            self.entries.entry(phrase).or_default().push((name, captures));
        }
    }

    pub(super) fn invent(&mut self, sort: Sort) -> Name {
        let letter = match sort {
            Sort::Store => 's',
            Sort::Environment => 'r',
            Sort::Value | Sort::Block | Sort::Words => 'v',
            Sort::Expr | Sort::StableExpr | Sort::ChangeableExpr | Sort::Function => 'e',
            Sort::StableTerm | Sort::ChangeableTerm | Sort::StableBody | Sort::ChangeableBody => 'e',
            _ => 't',
        };
        loop {
            self.invented += 1;
            let name = Name::new(&format!("{letter}_{}", self.invented));
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}

/// Whether the spelling of `name` is read as that very name.
pub(super) fn reads_back(name: Name) -> bool {
    let text = name.as_str();
    let is_clean = || name_of(text) == name && Source::new(text).is_ok_and(|source| source.text() == text);
    // A renamed binder is a little longer than its stem.
    text.len() + 16 <= limits::NAME_BYTES
        && token_at(text, 0) == (Token::Word, Span { start: 0, end: text.len() as u32 })
        && (text.is_ascii() || is_clean())
}

pub(super) fn looks_invented(word: &str) -> bool {
    matches!(word.as_bytes(), [b's' | b'r' | b'v' | b'e' | b't', b'_', digits @ ..] if digits.iter().all(u8::is_ascii_digit))
}
