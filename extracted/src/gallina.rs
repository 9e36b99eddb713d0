//! Writes Coq terms as text. A long one gets a definition, so the text grows as the shared term does.

use crate::bridge::Tables;
use adjudge_semantics::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;
use std::hash::Hash;

/// The longest term that is written in place.
const INLINE: usize = 72;

/// A Coq file in the making.
#[derive(Default)]
pub(crate) struct Gallina {
    pub(crate) text: String,
    taken: FxHashSet<String>,
    /// The identifier of each location or name, by the stem of its kind.
    numbered: FxHashMap<&'static str, FxHashMap<Name, String>>,
    definitions: usize,
    pub(crate) tables: Tables,
}

impl Gallina {
    /// An identifier that starts with `stem`, recalls `name`, and is no other one of this file.
    pub(crate) fn identifier(&mut self, stem: &str, name: &str) -> String {
        let plain = |c: char| match c {
            '\'' | '_' => c.to_string(),
            _ if c.is_ascii_alphanumeric() => c.to_string(),
            _ => format!("u{:x}", u32::from(c)),
        };
        let base = format!("{stem}_{}", name.chars().take(40).map(plain).collect::<String>());
        let numbered = (self.taken.len()..).map(|number| format!("{base}_{number}"));
        let identifier =
            [base.clone()].into_iter().chain(numbered).find(|it| !self.taken.contains(it)).unwrap_or(base);
        self.taken.insert(identifier.clone());
        identifier
    }

    /// The identifier for a location or a name, defined as the next positive number after 1.
    pub(crate) fn numbered(&mut self, sort: &str, stem: &'static str, name: Name) -> String {
        let known = self.numbered.entry(stem).or_default();
        if let Some(identifier) = known.get(&name) {
            return identifier.clone();
        }
        let number = known.len() + 2;
        let identifier = self.identifier(stem, name.as_str());
        self.define(&identifier, sort, &format!("{number}%positive"));
        self.numbered.entry(stem).or_default().insert(name, identifier.clone());
        identifier
    }

    /// `function` applied to `arguments`, which has the type `sort`.
    pub(crate) fn apply(&mut self, sort: &str, function: &str, arguments: Vec<String>) -> String {
        if arguments.is_empty() {
            return function.to_owned();
        }
        self.shortened(sort, format!("({function} {})", arguments.join(" ")))
    }

    pub(crate) fn list(&mut self, sort: &str, items: Vec<String>) -> String {
        // Coq's parser recurses on a list, so a long one is appended from short ones.
        let items: Vec<_> = items.iter().map(|item| bare(item)).collect();
        let sort = if sort.contains(' ') { format!("list ({sort})") } else { format!("list {sort}") };
        let mut chunks = items.rchunks(50);
        let last = format!("[{}]", chunks.next().unwrap_or_default().join("; "));
        let last = self.shortened(&sort, last);
        chunks.fold(last, |rest, chunk| self.shortened(&sort, format!("([{}] ++ {rest})", chunk.join("; "))))
    }

    /// What `print` gives for `term`, asking it once only.
    pub(crate) fn once<T: Clone + Eq + Hash + 'static>(
        &mut self,
        term: &T,
        print: impl FnOnce(&mut Self) -> String,
    ) -> String {
        if let Some(known) = self.tables.of::<FxHashMap<T, String>>().get(term) {
            return known.clone();
        }
        let text = crate::deep(|| print(self));
        self.tables.of::<FxHashMap<T, String>>().insert(term.clone(), text.clone());
        text
    }

    fn shortened(&mut self, sort: &str, term: String) -> String {
        if term.len() <= INLINE {
            return term;
        }
        self.definitions += 1;
        let identifier = format!("{}{}", sort.split(' ').next().unwrap_or(sort), self.definitions);
        self.define(&identifier, sort, bare(&term));
        identifier
    }

    fn define(&mut self, identifier: &str, sort: &str, term: &str) {
        let gap = if term.len() > INLINE { "\n  " } else { " " };
        let _ = writeln!(self.text, "Definition {identifier} : {sort} :={gap}{term}.");
    }
}

/// A term without the parentheses that it needs as an argument. A tuple keeps its own.
fn bare(term: &str) -> &str {
    term.strip_prefix('(').and_then(|it| it.strip_suffix(')')).filter(|it| !it.contains(',')).unwrap_or(term)
}
