//! Chooses the cells that a round shows, and writes them.

use super::{RoundReport, RunOptions, Runnable};
use crate::big_step::{Phrase, Value, ValueForm};
use crate::term::{Content, Integer, Location, Map, Shared};
use crate::{adapton, il};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// What a store's cell holds.
trait Contents: Sized {
    /// Its notation.
    fn line(&self) -> String;

    /// The locations that are written in it.
    fn locations(&self) -> Vec<Location>;

    /// The item and the tail, if it is a link of a modifiable list.
    fn as_link(&self) -> Option<(&Self, Location)> {
        None
    }

    /// Whether it ends a modifiable list.
    fn ends_list(&self) -> bool {
        false
    }
}

/// What was reused and what was done.
type Counts = Vec<(&'static str, u64)>;

/// A round's first and last store.
type Stores<'s, V> = [&'s Map<Location, V>; 2];

impl RoundReport {
    /// A round of AML, SAIL or IFL.
    pub fn of<L: Runnable>(
        program: &Shared<L::Expr>,
        value: &Value<L>,
        stores: Stores<'_, Value<L>>,
        options: RunOptions,
        counts: Counts,
    ) -> RoundReport {
        let named = Phrase::<L>::Expr(program.clone()).locations();
        RoundReport::showing(named, value, stores, |contents| Some(contents), options, counts)
    }

    /// A round of Adapton.
    pub fn of_adapton(
        program: &adapton::Expr,
        result: &adapton::Expr,
        stores: Stores<'_, adapton::Value>,
        options: RunOptions,
        counts: Counts,
    ) -> RoundReport {
        RoundReport::showing(program.locations(), result, stores, adapton::Value::suspended, options, counts)
    }

    /// A round of IL. With `options.dps`, it shows the words in the block that the program returns.
    pub fn of_il(
        result: &il::Words,
        [input, output]: [&il::Store; 2],
        options: RunOptions,
        counts: Counts,
    ) -> RoundReport {
        let result =
            options.dps.then(|| delivered(result, output)).flatten().unwrap_or_else(|| result.clone());
        let written = output.unequal_keys(input).into_iter().filter(|&location| input.contains(location));
        let mut pending: VecDeque<_> = result.iter().filter_map(il::Word::location).chain(written).collect();
        let (mut cells, mut seen) = (Vec::new(), FxHashSet::default());
        let line = |(location, block): (Location, &il::Block)| {
            (location.to_string(), il::Phrase::from(block.clone()).to_line())
        };
        while let Some(next) = pending.pop_front() {
            let Some(block) = output.get(next).filter(|_| seen.insert(next)) else { continue };
            let pointers = block.cells().filter_map(|(_, word)| word.location());
            pending.extend(pointers.filter(|&location| !input.contains(location)));
            cells.push(line((next, block)));
        }
        let store =
            if options.stores { output.entries() } else { Vec::new() }.into_iter().map(line).collect();
        let value = il::Phrase::from(result).to_line();
        RoundReport { value, stale: None, cells, store, counts, audited_steps: None }
    }

    /// Shows the cells that `value` leads to, and then those of the input, or `named` by the program, that
    /// have changed.
    fn showing<Entry: Content, V: Contents>(
        named: Vec<Location>,
        value: &V,
        [input, output]: Stores<'_, Entry>,
        contents: fn(&Entry) -> Option<&V>,
        options: RunOptions,
        counts: Counts,
    ) -> RoundReport {
        let (named, at) = (FxHashSet::from_iter(named), |location| contents(output.get(location)?));
        let is_given = |location: &Location| input.contains(*location) || named.contains(location);
        let written = output.unequal_keys(input).into_iter().filter(is_given);
        let (mut cells, mut seen) = (Vec::new(), FxHashSet::default());
        for root in value.locations().into_iter().chain(written) {
            let mut pending = VecDeque::from([root]);
            while let Some(location) = pending.pop_front() {
                let Some(contents) = at(location).filter(|_| seen.insert(location)) else { continue };
                let (text, parts) = match list(at, contents) {
                    Some((items, spine)) => {
                        seen.extend(spine);
                        let lines: Vec<_> = items.iter().map(|item| item.line()).collect();
                        (format!("[{}]", lines.join(", ")), items)
                    }
                    None => (contents.line(), vec![contents]),
                };
                pending.extend(parts.into_iter().flat_map(V::locations));
                cells.push((location.to_string(), text));
            }
        }
        let store = if options.stores { output.entries() } else { Vec::new() }.into_iter();
        let store =
            store.filter_map(|(location, entry)| Some((location.to_string(), contents(entry)?.line())));
        RoundReport {
            value: value.line(),
            stale: None,
            cells,
            store: store.collect(),
            counts,
            audited_steps: None,
        }
    }
}

/// The items and the further cells of a list that is not empty.
fn list<'s, V: Contents>(
    at: impl Fn(Location) -> Option<&'s V>,
    mut cell: &'s V,
) -> Option<(Vec<&'s V>, FxHashSet<Location>)> {
    let (mut items, mut spine) = (Vec::new(), FxHashSet::default());
    while let Some((item, tail)) = cell.as_link()
        && spine.insert(tail)
    {
        items.push(item);
        cell = at(tail)?;
    }
    (!items.is_empty() && cell.ends_list()).then_some((items, spine))
}

/// The words in the block that a converted program returns.
fn delivered(result: &il::Words, store: &il::Store) -> Option<il::Words> {
    let block = store.get(result.iter().next()?.location()?)?;
    (0..block.size()?.to_i64()?).map(|offset| block.get(&Integer::from(offset)).cloned()).collect()
}

/// A list is `inr (item, @tail)`, until `inl ()`.
impl<L: Runnable> Contents for Value<L> {
    fn line(&self) -> String {
        Phrase::<L>::Value(self.clone()).to_line()
    }

    fn locations(&self) -> Vec<Location> {
        Phrase::<L>::Value(self.clone()).locations()
    }

    fn as_link(&self) -> Option<(&Self, Location)> {
        let ValueForm::Inr(link) = L::list_cell(self)?.form() else { return None };
        let ValueForm::Pair(item, tail) = link.form() else { return None };
        if let ValueForm::Loc(tail) = tail.form() { Some((item, *tail)) } else { None }
    }

    fn ends_list(&self) -> bool {
        L::list_cell(self) == Some(&Value::truth(true))
    }
}

impl Contents for adapton::Expr {
    fn line(&self) -> String {
        adapton::Phrase::Expr(self.clone()).to_line()
    }

    fn locations(&self) -> Vec<Location> {
        adapton::Phrase::Expr(self.clone()).locations()
    }
}
