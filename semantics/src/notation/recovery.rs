//! What becomes of the items that cannot be read.

use super::{ItemKind, Source};
use crate::report::Diagnostic;
use crate::term::Name;

/// Text that cannot be read, and is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unread {
    /// The kind and the name of the item that it costs, if it is in one.
    pub item: Option<(ItemKind, String)>,
    /// Why.
    pub error: Diagnostic,
    /// Whether the item's head is only guessed at.
    pub(super) is_guessed: bool,
    /// The abbreviation that it uses and that cannot be read, if that is why.
    pub(super) lacks: Option<Name>,
}

impl Unread {
    pub(super) fn outside_items(error: Diagnostic) -> Unread {
        Unread { item: None, error, is_guessed: false, lacks: None }
    }

    pub(super) fn of(kind: ItemKind, name: Name, error: Diagnostic) -> Unread {
        Unread { item: Some((kind, name.to_string())), ..Unread::outside_items(error) }
    }
}

/// What [`Source::recovering`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The result for the items that can be read. If there is none, `errors` says why.
    pub value: Option<T>,
    /// In the order of the file.
    pub errors: Vec<Unread>,
    /// What is doubtful about the file as a whole.
    pub warnings: Vec<Diagnostic>,
}

impl<T> Recovered<T> {
    /// For a file of which nothing can be read.
    pub fn unreadable(error: Diagnostic) -> Self {
        Recovered { value: None, errors: vec![Unread::outside_items(error)], warnings: Vec::new() }
    }
}

/// What the latest reading of a [`Source`] has left out, while that is wanted.
#[derive(Debug, Default)]
pub(super) struct Recovery {
    pub(super) only: Option<String>,
    pub(super) errors: Vec<Unread>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Source {
    /// Calls `read`, which may be [`check`](crate::check) or any other function that reads this file's items.
    /// An item that cannot be read is then left out, with those that use it, and does not fail the whole.
    /// With `only`, so is every item of another name, but for the abbreviations.
    ///
    /// ```
    /// use adjudge_semantics::{Source, check};
    ///
    /// let source = Source::new("calculus sail  derive a: {}, (1  derive b: {}, 1 ==> _, _, _ by value")?;
    /// assert!(check(&source).is_err());
    /// let checked = source.recovering(None, check);
    /// assert_eq!(checked.errors.len(), 1);
    /// assert_eq!(checked.value.unwrap()[0].name, "b");
    /// # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
    /// ```
    pub fn recovering<T>(
        &self,
        only: Option<&str>,
        read: impl FnOnce(&Source) -> Result<T, Box<Diagnostic>>,
    ) -> Recovered<T> {
        let outer =
            self.recovery.replace(Some(Recovery { only: only.map(str::to_owned), ..Recovery::default() }));
        let result = read(self);
        let Recovery { mut errors, warnings, .. } = self.recovery.replace(outer).unwrap_or_default();
        // After an item is left out, a failure such as "there is nothing to run" may be untrue of the file.
        if let (Err(error), true) = (&result, errors.is_empty()) {
            errors.push(Unread::outside_items((**error).clone()));
        }
        Recovered { value: result.ok(), errors, warnings }
    }
}

/// Drops the errors that cannot concern the items called `name`: those in other items, and in the unreadable
/// abbreviations that these do not use. A second definition, or stray text, may be why one of theirs is not as meant.
pub(super) fn keep_concerning(errors: &mut Vec<Unread>, name: Name, is_defined: impl Fn(Name) -> bool) {
    let is_own = |unread: &&Unread| matches!(&unread.item, Some((_, own)) if own == name.as_str());
    let needed: Vec<_> = errors.iter().filter(is_own).filter_map(|unread| unread.lacks).collect();
    errors.retain(|unread| match &unread.item {
        None => true,
        Some((ItemKind::Def, own)) => needed.contains(&Name::new(own)) || is_defined(Name::new(own)),
        Some((_, own)) => own == name.as_str(),
    });
}
