//! Editing an input as an edit of the file.

use super::words::{Cells, PHRASE, clip};
use super::{Edit, Store, no_item};
use crate::report::{Performer, not_extracted};
use adjudge_semantics::{
    CalculusName, Diagnostic, ItemKind, Recovered, Source, Span, Unread, adapton, aml, ifl, il, sail, scripts,
};
use std::ops::Range;

/// The edit that makes `cell`, such as `@a`, hold `text` in the input of a round of `run item`.
///
/// Round 0 has the first store, and round `k` the `k`th change. For any round past the last, the edit
/// appends a change. The error is why the file could not be read, before the edit or after it.
pub fn edit(
    source: &Source,
    item: &str,
    round: usize,
    cell: &str,
    text: &str,
) -> Result<Edit, Box<Diagnostic>> {
    let request = Request { source, item, round, cell, text: text.trim() };
    match CalculusName::of(source)? {
        CalculusName::Aml => request.edit(|source| derived::<aml::Aml>(source, item)),
        CalculusName::Sail => request.edit(|source| derived::<sail::Sail>(source, item)),
        CalculusName::Adapton => request.edit(|source| derived::<adapton::Adapton>(source, item)),
        CalculusName::Ifl => request.edit(|source| derived::<ifl::Ifl>(source, item)),
        CalculusName::Il => request.edit(|source| {
            let script =
                il::scripts(source)?.into_iter().find(|it| it.name == item).ok_or_else(|| no_item(item))?;
            Ok(Item { stores: [vec![script.store], script.changes].concat(), parts: script.parts })
        }),
        other => Err(not_extracted(other)),
    }
}

/// A `run` item's first store and its changes; and where its parts are, the program being the second.
struct Item<S> {
    stores: Vec<S>,
    parts: Vec<Span>,
}

type Read<S> = Result<Item<S>, Box<Diagnostic>>;

fn derived<L: Performer>(source: &Source, item: &str) -> Read<Store<L>> {
    let script = scripts::<L>(source)?.into_iter().find(|it| it.name == item).ok_or_else(|| no_item(item))?;
    Ok(Item { stores: [vec![script.store], script.changes].concat(), parts: script.parts })
}

struct Request<'r> {
    source: &'r Source,
    item: &'r str,
    round: usize,
    cell: &'r str,
    text: &'r str,
}

impl Request<'_> {
    fn edit<S: Cells>(&self, read: impl Fn(&Source) -> Read<S>) -> Result<Edit, Box<Diagnostic>> {
        let (Item { stores, parts }, file) = (read(self.source)?, self.source.text());
        let entry = format!("{} -> {}", self.cell, self.text);
        // The error's own places would be in a text that the user never sees.
        let refusal = |why: &str| {
            Diagnostic::error(format!(
                "{} cannot hold `{}`: {why}",
                clip(self.cell, PHRASE),
                clip(self.text, PHRASE)
            ))
        };
        let outcome = |edit: &Edit| match self.reread(edit, &read) {
            Ok(item) if item.stores.len() == stores.len() + usize::from(self.round >= stores.len()) => {
                Ok(item.stores)
            }
            Ok(_) => Err(refusal("that is more than a cell's contents")),
            Err(error) => Err(refusal(&error.title)),
        };
        if self.round >= stores.len() {
            let end = end_of_line(file, parts.last().map_or(file.len(), |last| last.range().end));
            let edit = Edit { range: end..end, text: format!("\n  change {{{entry}}}") };
            return outcome(&edit).map(|_| edit);
        }
        // An update suits any store. A neater edit is taken if it means the same, which it does not if,
        // say, the entry that it replaces is a whole list.
        let store = parts[self.round + usize::from(self.round > 0)].range();
        let update = Edit { range: store.end..store.end, text: format!("[{entry}]") };
        let wanted = outcome(&update)?;
        let entries = entries(file, store);
        let replacement = entries.iter().rev().find_map(|written| self.contents(file, written.clone()));
        let replacement = replacement.map(|range| Edit { range, text: self.text.to_owned() });
        let addition =
            entries.last().map(|last| Edit { range: last.end..last.end, text: format!(", {entry}") });
        let is_same = |edit: &Edit| outcome(edit).is_ok_and(|stores| stores == wanted);
        Ok(replacement.into_iter().chain(addition).find(is_same).unwrap_or(update))
    }

    /// The item after `edit`. The errors that the file has in other items are no concern of this one.
    fn reread<S>(&self, edit: &Edit, read: impl Fn(&Source) -> Read<S>) -> Read<S> {
        let edited = Source::new(&edit.applied(self.source))?;
        let Recovered { value, errors, .. } = edited.recovering(None, |edited| Ok(read(edited)));
        let is_own = |unread: &Unread| match (&unread.item, unread.error.span) {
            (Some((kind, name)), _) if *kind == ItemKind::Run && name == self.item => true,
            (_, span) => span.is_some_and(|it| {
                (edit.range.start..=edit.range.start + edit.text.len()).contains(&it.range().start)
            }),
        };
        match errors.into_iter().find(is_own) {
            Some(unread) => Err(Box::new(unread.error)),
            None => value.unwrap_or_else(|| Err(no_item(self.item))),
        }
    }

    /// What follows the arrow, if this is the cell's entry.
    fn contents(&self, file: &str, entry: Range<usize>) -> Option<Range<usize>> {
        let rest = file[entry.clone()].strip_prefix(self.cell)?.trim_start();
        let contents =
            ["->", "→", "↦", "<-", "←"].iter().find_map(|arrow| rest.strip_prefix(arrow))?.trim_start();
        Some(entry.end - contents.len()..entry.end)
    }
}

fn starts_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// `offset`, or the end of its line if only a comment follows: that stays with what it is about.
fn end_of_line(file: &str, offset: usize) -> usize {
    let rest = file[offset..].split('\n').next().unwrap_or_default();
    if starts_comment(rest.trim_start()) { offset + rest.len() } else { offset }
}

/// The entries between the outermost brackets of a store, without the space and comments around them.
fn entries(file: &str, store: Range<usize>) -> Vec<Range<usize>> {
    let (mut entries, mut entry, mut depth, mut in_comment) = (Vec::new(), None::<Range<usize>>, 0, false);
    for (offset, c) in file[store.clone()].char_indices().map(|(offset, c)| (store.start + offset, c)) {
        in_comment = c != '\n' && (in_comment || starts_comment(&file[offset..]));
        if in_comment || c.is_whitespace() {
            continue;
        }
        depth -= i32::from(")]}⟩".contains(c));
        if depth == 0 || (depth == 1 && c == ',') {
            entries.extend(entry.take());
        } else {
            entry = Some(entry.map_or(offset, |entry| entry.start)..offset + c.len_utf8());
        }
        depth += i32::from("([{⟨".contains(c));
    }
    entries
}
