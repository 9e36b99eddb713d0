//! A list as it is written, before its place says whether it is a trace, a context, a stack or a block.
//!
//! A trace grows at its front and a context at its back. Each reading is made on demand and kept, so
//! that adding one item to an abbreviation costs one link.

use crate::il::{Action, Block, ContextEntry, Phrase};
use crate::term::{Content, Form, Integer, List, Shared, Sort, Summarize, Summary, deep, meter};
use std::cell::OnceCell;

/// Phrases between brackets. Lists among them are spliced in.
pub type Sequence = Shared<Parts>;

#[derive(PartialEq, Eq, Hash)]
pub struct Parts(pub(super) Vec<Phrase>);

pub struct Readings {
    length: usize,
    trace: OnceCell<Option<Phrase>>,
    context: OnceCell<Option<Phrase>>,
    stack: OnceCell<Option<Phrase>>,
    block: OnceCell<Option<Phrase>>,
}

impl Sequence {
    /// No spliced list is empty or a mere wrapper, so a walk is linear in the number of items.
    pub(crate) fn of(parts: impl IntoIterator<Item = Phrase>) -> Sequence {
        let parts: Vec<_> =
            parts.into_iter().filter(|part| !matches!(part, Phrase::List(list) if list.len() == 0)).collect();
        if let [Phrase::List(only)] = &parts[..] { only.clone() } else { Sequence::new(Parts(parts)) }
    }

    pub(crate) fn len(&self) -> usize {
        self.cache().length
    }

    pub(crate) fn read_as(&self, sort: Sort) -> Option<Phrase> {
        let Readings { trace, context, stack, block, .. } = self.cache();
        let reading = match sort {
            Sort::Trace => trace.get_or_init(|| self.list(sort, action)),
            Sort::Context => context.get_or_init(|| self.list(sort, entry)),
            Sort::Stack => {
                stack.get_or_init(|| self.list::<crate::il::Frame>(sort, |item| item.clone().try_into().ok()))
            }
            _ => block.get_or_init(|| self.block()),
        };
        reading.clone()
    }

    /// The first item that a list of this sort cannot hold.
    pub(super) fn misfit(&self, sort: Sort) -> Option<&Phrase> {
        let fits = |item: &Phrase| Sequence::of([item.clone()]).read_as(sort).is_some();
        items(&self.form().0, false).find(|item| !fits(item))
    }

    fn list<T: Content>(&self, sort: Sort, item: fn(&Phrase) -> Option<T>) -> Option<Phrase>
    where
        List<T>: Into<Phrase> + TryFrom<Phrase>,
    {
        let head_is_first = sort == Sort::Trace;
        let (mut list, rest) = match &self.form().0[..] {
            [rest @ .., Phrase::List(tail)] if head_is_first => {
                (deep(|| tail.read_as(sort))?.into_component(), rest)
            }
            [Phrase::List(tail), rest @ ..] if !head_is_first => {
                (deep(|| tail.read_as(sort))?.into_component(), rest)
            }
            parts => (List::new(), parts),
        };
        for phrase in items(rest, head_is_first) {
            list = list.with(item(phrase)?);
        }
        Some(list.into())
    }

    fn block(&self) -> Option<Phrase> {
        let (mut size, mut cells) = (Integer::from(0), Vec::new());
        for item in items(&self.form().0, false) {
            let width = match item {
                Phrase::Word(word) => {
                    cells.push((size.clone(), word.clone()));
                    1.into()
                }
                Phrase::Uninitialised(width) => width.clone(),
                _ => return None,
            };
            size = size.plus(&width);
        }
        let fill = |block: Block, (offset, word)| block.with(&offset, Some(word));
        cells.into_iter().try_fold(Block::uninitialised(size)?, fill).map(Phrase::from)
    }
}

/// The items, with the lists spliced in.
pub(super) fn items(parts: &[Phrase], backwards: bool) -> impl Iterator<Item = &Phrase> {
    let mut pending = vec![parts.iter()];
    std::iter::from_fn(move || {
        loop {
            meter::spend(1);
            let parts = pending.last_mut()?;
            match if backwards { parts.next_back() } else { parts.next() } {
                Some(Phrase::List(list)) => pending.push(list.form().0.iter()),
                None => drop(pending.pop()),
                item => return item,
            }
        }
    })
}

fn action(item: &Phrase) -> Option<Action> {
    match item {
        Phrase::Action(action) => Some(action.clone()),
        Phrase::Words(words) => Some(Action::vals(words.clone())),
        _ => None,
    }
}

fn entry(item: &Phrase) -> Option<ContextEntry> {
    if let Phrase::Mark(mark) = item { Some(mark.clone()) } else { action(item).map(ContextEntry::Action) }
}

impl Summarize for Parts {
    fn summary(&self) -> Summary {
        self.0.summary()
    }
}

impl Form for Parts {
    type Cache = Readings;

    fn cache(&self) -> Readings {
        let length = |part: &Phrase| if let Phrase::List(list) = part { list.len() } else { 1 };
        let (trace, context, stack, block) = Default::default();
        Readings {
            length: self.0.iter().map(length).fold(0, usize::saturating_add),
            trace,
            context,
            stack,
            block,
        }
    }
}
