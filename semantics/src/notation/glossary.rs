//! The abbreviations that printed text may use, a file's own and invented ones, and the names that it must avoid.

use super::abbreviations::Captures;
use super::lexer::{Token, token_at, tokens_from};
use super::parser::name_of;
use super::{Notation, Parser, Source, Span};
use crate::limits;
use crate::term::{Name, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

/// Smaller phrases are clearer than the names that a file gives them.
const WORTH_NAMING: u64 = 3;

/// Before a name and a colon, these start an item.
pub(super) const ITEM_WORDS: [&str; 3] = ["derive", "exercise", "run"];

/// Where a type stands, these are not read as abbreviations, or not always.
const TYPE_WORDS: [&str; 5] = ["unit", "mu", "μ", "U", "M"];

/// The abbreviations that a printer may use.
pub(crate) struct Glossary<P> {
    pub(super) entries: FxHashMap<P, Vec<(Name, Captures)>>,
    pub(super) names: Names,
    invented: usize,
    /// The definitions that have been invented since they were last taken, and what each is of.
    definitions: String,
    defined: Vec<P>,
    /// How a file writes some whole components, for [`Printer::as_spelt`].
    pub(super) spellings: FxHashMap<P, String>,
    /// Whether the text is to go into the file, so that a blank is better than what would be misread.
    pub(super) is_for_edits: bool,
    /// The phrases that would be.
    pub(super) unwritable: FxHashSet<P>,
    renamed: FxHashMap<P, P>,
}

/// What names mean where the printed text will stand.
#[derive(Default)]
pub(super) struct Names {
    /// Whether abbreviations are invented for large phrases.
    pub(super) inventing: bool,
    abbreviations: FxHashSet<Name>,
    /// The file's words that end in a digit, as every made-up name does.
    numbered: FxHashSet<Name>,
    /// The variables that are free in the file's abbreviations.
    mentioned: FxHashSet<Name>,
    /// Whether some use of a variable could not follow its alias, as when one of those becomes an abbreviation.
    pub(super) forbids_aliases: bool,
    aliases: FxHashMap<Name, Name>,
}

impl Names {
    /// Whether the name would be read as an abbreviation.
    pub(super) fn is_abbreviation(&self, name: Name) -> bool {
        self.abbreviations.contains(&name)
            || self.inventing && looks_invented(name.as_str()) && !self.numbered.contains(&name)
    }

    /// What to call the variable `name` of a typing's context.
    fn alias<P: Notation>(&mut self, name: Name) -> Name {
        if !self.is_abbreviation(name) && name.as_str().len() <= limits::NAME_BYTES {
            return name;
        }
        *self.aliases.entry(name).or_insert_with(|| {
            // With a number, such a name could be an invented one.
            let stem = if name.as_str().contains('_') { Name::new("x") } else { name };
            let is_new = |it: &Name| !P::is_reserved(it.as_str()) && self.numbered.insert(*it);
            (1u64..).map(|number| with_suffix(stem, &number.to_string())).find(is_new).unwrap_or(name)
        })
    }
}

impl<P: Notation> Glossary<P> {
    /// A glossary for text that is about the file `text`.
    pub(crate) fn new(text: &str) -> Self {
        let words = tokens_from(text, 0).filter(|(token, _)| *token == Token::Word);
        let words = words.map(|(_, span)| &text[span.range()]);
        let numbered = words.filter(|word| word.ends_with(char::is_numeric)).map(name_of).collect();
        Glossary {
            entries: FxHashMap::default(),
            names: Names { numbered, ..Names::default() },
            invented: 0,
            definitions: String::new(),
            defined: Vec::new(),
            spellings: FxHashMap::default(),
            is_for_edits: false,
            unwritable: FxHashSet::default(),
            renamed: FxHashMap::default(),
        }
    }

    /// A glossary for text that will stand in the file `text`.
    pub(super) fn for_edits(text: &str) -> Self {
        Glossary { is_for_edits: true, ..Glossary::new(text) }
    }

    /// Takes over the abbreviations that `parser` has met since it was last asked.
    pub(crate) fn learn(&mut self, parser: &mut Parser<'_, P>) {
        self.renamed.clear();
        self.unwritable.clear();
        // Once it is mended, an abbreviation cannot be a binder either.
        self.names.abbreviations.extend(parser.definitions.unreadable_names());
        for (phrase, name, captures) in std::mem::take(&mut parser.definitions.instances) {
            if self.names.abbreviations.insert(name) {
                self.names.mentioned.extend(phrase.free_names());
                self.names.forbids_aliases |= self.names.mentioned.contains(&name);
            }
            phrase.readings().into_iter().for_each(|reading| self.add(reading, name, captures.clone()));
        }
    }

    fn add(&mut self, phrase: P, name: Name, captures: Captures) {
        let word = name.as_str();
        let may_be_misread = ITEM_WORDS.contains(&word)
            || word == "change"
            || phrase.sort() == Sort::Type && TYPE_WORDS.contains(&word)
            // Before the dot of a recorded read, `λx` would start a function. After an arrow, `_ok` is its mark.
            || word.starts_with(['λ', '_']);
        if may_be_misread || !reads_back(name) {
            return;
        }
        let is_map = matches!(phrase.sort(), Sort::Store | Sort::Environment) && phrase.address().is_some();
        // IL's operands are no nodes, so even two nodes of its code are long.
        let is_code = phrase.has_sort(Sort::Command) && phrase.summary().size() > 1;
        if phrase.summary().size() >= WORTH_NAMING || is_map || is_code {
            self.entries.entry(phrase).or_default().push((name, captures));
        }
    }

    /// The phrase, with an alias for each free variable whose own name cannot be written.
    pub(super) fn renamed(&mut self, phrase: &P) -> P {
        phrase.renamed(&mut |name| self.names.alias::<P>(name), &mut self.renamed)
    }

    pub(super) fn set_inventing(&mut self, inventing: bool) {
        self.names.inventing = inventing;
        self.renamed.clear();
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
            if !self.names.numbered.contains(&name) {
                self.names.abbreviations.insert(name);
                return name;
            }
        }
    }

    /// Records the `def` item that makes the invented `name` stand for `phrase`.
    pub(super) fn define(&mut self, phrase: &P, name: Name, captures: Captures, item: &str) {
        self.definitions.extend([item, "\n"]);
        self.defined.push(phrase.clone());
        self.entries.entry(phrase.clone()).or_default().push((name, captures));
    }

    /// The `def` items that have been invented since the last call, each with its line break.
    pub(super) fn take_definitions(&mut self) -> String {
        self.defined.clear();
        std::mem::take(&mut self.definitions)
    }

    /// Forgets what [`Self::take_definitions`] would give.
    pub(super) fn retract_definitions(&mut self) {
        self.definitions.clear();
        for phrase in self.defined.drain(..) {
            self.entries.get_mut(&phrase).and_then(Vec::pop);
        }
    }
}

/// Whether the spelling of `name` is read as that very name.
pub(super) fn reads_back(name: Name) -> bool {
    let text = name.as_str();
    let is_clean = || name_of(text) == name && Source::new(text).is_ok_and(|source| source.text() == text);
    text.len() <= limits::NAME_BYTES
        && token_at(text, 0) == (Token::Word, Span { start: 0, end: text.len() as u32 })
        && (text.is_ascii() || is_clean())
}

/// `stem` and `suffix`, with as much of the first as the limit on a name allows.
pub(super) fn with_suffix(stem: Name, suffix: &str) -> Name {
    let stem = stem.as_str();
    Name::new(&format!("{}{suffix}", &stem[..stem.floor_char_boundary(limits::NAME_BYTES - suffix.len())]))
}

fn looks_invented(word: &str) -> bool {
    match word.as_bytes() {
        [b's' | b'r' | b'v' | b'e' | b't', b'_', digits @ ..] => {
            !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}
