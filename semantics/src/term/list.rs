//! Persistent lists whose links are [`Shared`], so that equal tails are not compared twice.

use super::{Content, Form, Shared, Summarize, Summary, meter};

/// A list that is cheap to extend and to take apart at one end, its head.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct List<T: Content>(Option<Shared<Link<T>>>);

#[derive(PartialEq, Eq, Hash)]
struct Link<T: Content> {
    head: T,
    tail: List<T>,
}

impl<T: Content> List<T> {
    /// The empty list.
    pub fn new() -> Self {
        List(None)
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The number of items, in constant time.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| *link.cache())
    }

    /// This list with one more item at its head.
    #[must_use]
    pub fn with(&self, head: T) -> Self {
        List(Some(Shared::new(Link { head, tail: self.clone() })))
    }

    /// The head and the rest.
    pub fn split(&self) -> Option<(&T, &Self)> {
        self.0.as_ref().map(|link| (&link.form().head, &link.form().tail))
    }

    /// The items, from the head on.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.splits().map(|(head, _)| head)
    }

    /// Each item, with the list after it.
    pub(crate) fn splits(&self) -> impl Iterator<Item = (&T, &Self)> {
        std::iter::successors(self.split(), |(_, tail)| {
            meter::spend(1);
            tail.split()
        })
    }

    pub(crate) fn address(&self) -> Option<usize> {
        self.0.as_ref().map(Shared::address)
    }
}

impl<T: Content> Default for List<T> {
    fn default() -> Self {
        List::new()
    }
}

/// The first item becomes the head.
impl<T: Content> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items: smallvec::SmallVec<[T; 4]> = items.into_iter().collect();
        items.into_iter().rev().fold(List::new(), |list, item| list.with(item))
    }
}

impl<T: Content> Summarize for List<T> {
    fn summary(&self) -> Summary {
        self.0.as_ref().map_or(Summary::NOTHING, Summarize::summary)
    }
}

impl<T: Content> Summarize for Link<T> {
    fn summary(&self) -> Summary {
        self.head.summary().and(self.tail.summary())
    }
}

impl<T: Content> Form for Link<T> {
    type Cache = usize;

    fn cache(&self) -> usize {
        self.tail.len() + 1
    }
}
