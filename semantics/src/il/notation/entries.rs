//! The first entry at which two maps or two lists differ.

use crate::il::condition::cell;
use crate::il::{ActionForm, Block, Phrase, Store, Word, Words};
use crate::term::{Content, Entry, List};

pub(crate) fn unequal_entry(expected: &Phrase, found: &Phrase) -> Option<Entry<Phrase>> {
    match (expected, found) {
        (Phrase::Store(a), Phrase::Store(b)) => in_stores(a, b),
        (Phrase::Environment(a), Phrase::Environment(b)) => {
            let entry = Entry::first_unequal([a, b], |_, binding| binding.clone().into())?;
            Some(Entry { key: format!("`{}`", entry.key), verb: "be", ..entry })
        }
        (Phrase::Trace(a), Phrase::Trace(b)) => from_head([a, b], "action"),
        (Phrase::Context(a), Phrase::Context(b)) => from_bottom([a, b], "entry"),
        (Phrase::Stack(a), Phrase::Stack(b)) => from_bottom([a, b], "frame"),
        (Phrase::Words(a), Phrase::Words(b)) => in_words(a, b),
        (Phrase::Action(a), Phrase::Action(b)) => match (a.form(), b.form()) {
            (ActionForm::Vals(a), ActionForm::Vals(b)) => in_words(a, b),
            _ => None,
        },
        _ => None,
    }
}

/// Up to this many words or cells are clearer when they are shown whole.
const FEW: usize = 2;

fn in_words(a: &Words, b: &Words) -> Option<Entry<Phrase>> {
    from_head([a, b], "word").filter(|_| a.len().max(b.len()) > FEW)
}

fn in_stores(a: &Store, b: &Store) -> Option<Entry<Phrase>> {
    let location = *a.unequal_keys(b).first()?;
    let in_blocks = |(a, b): (&Block, &Block)| {
        let sizes = [a.size()?, b.size()?];
        if sizes[0] != sizes[1] && sizes.iter().any(|&size| *size > (FEW as i64).into()) {
            let sides = sizes.map(|size| Some(Word::int(size.clone()).into()));
            return Some(Entry { key: format!("the size of {location}"), verb: "be", sides });
        }
        let offset = a.unequal_offsets(b)?.into_iter().next()?;
        let contents = |block: &Block| {
            block.get(&offset).map_or(Phrase::Uninitialised(1.into()), |word| word.clone().into())
        };
        Some(Entry { key: cell(location, &offset), verb: "hold", sides: [a, b].map(contents).map(Some) })
    };
    let in_cell = a.get(location).zip(b.get(location)).and_then(in_blocks);
    in_cell.or_else(|| Entry::first_unequal([a, b], |_, block| block.clone().into()))
}

/// For a list whose head is written first.
fn from_head<T: Content + Into<Phrase>>([mut a, mut b]: [&List<T>; 2], noun: &str) -> Option<Entry<Phrase>> {
    let mut position = 1;
    for ((x, rest_of_a), (y, rest_of_b)) in a.splits().zip(b.splits()) {
        if x != y {
            break;
        }
        (a, b, position) = (rest_of_a, rest_of_b, position + 1);
    }
    let sides = match (a.split(), b.split()) {
        (Some((missing, rest)), _) if rest == b => [Some(missing), None],
        (_, Some((extra, rest))) if rest == a => [None, Some(extra)],
        _ => [a, b].map(|list| list.iter().next()),
    };
    entry(noun, position, sides)
}

/// For a list whose head is written last. Only the items above the common bottom are visited.
fn from_bottom<T: Content + Into<Phrase>>(
    [mut a, mut b]: [&List<T>; 2],
    noun: &str,
) -> Option<Entry<Phrase>> {
    let mut above = [Vec::new(), Vec::new()];
    while a != b {
        let (list, items) =
            if a.len() >= b.len() { (&mut a, &mut above[0]) } else { (&mut b, &mut above[1]) };
        let (item, rest) = list.splits().next()?;
        crate::term::meter::spend(1);
        items.push(item);
        *list = rest;
    }
    let sides = match (above[0].split_last(), above[1].split_last()) {
        (Some((missing, rest)), _) if rest == above[1] => [Some(*missing), None],
        (_, Some((extra, rest))) if rest == above[0] => [None, Some(*extra)],
        _ => above.each_ref().map(|items| items.last().copied()),
    };
    entry(noun, a.len() + 1, sides)
}

fn entry<T: Clone + Into<Phrase>>(
    noun: &str,
    position: usize,
    sides: [Option<&T>; 2],
) -> Option<Entry<Phrase>> {
    let sides = sides.map(|item| item.cloned().map(Into::into));
    sides.iter().any(Option::is_some).then(|| Entry { key: format!("{noun} {position}"), verb: "be", sides })
}
