//! The pointer behind which every recursive type stands, and Coq's lists.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::limits::{call, deeper, return_heap, take_heap};

/// A reference-counted node. Comparing, printing and dropping it survive any depth.
pub struct Shared<T>(
    /// `None` only while it is dropped.
    Option<Rc<T>>,
);

impl<T> Shared<T> {
    /// A node with its two counts.
    const BYTES: usize = size_of::<(usize, usize, T)>();

    /// Allocates a node.
    #[inline]
    pub fn new(node: T) -> Self {
        take_heap(Self::BYTES);
        Self(Some(Rc::new(node)))
    }

    /// The node, to match on.
    #[inline]
    pub fn node(&self) -> &T {
        self.0.as_deref().expect("only `drop` takes the node")
    }

    /// Identifies the node for as long as it lives.
    #[inline]
    pub fn as_ptr(&self) -> *const T {
        self.node()
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.node()
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn free<T>(last: Rc<T>) {
            deeper(|| drop(last));
        }
        if let Some(last) = self.0.take().filter(|node| Rc::strong_count(node) == 1) {
            return_heap(Self::BYTES);
            free(last);
        }
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.as_ptr() == other.as_ptr() || call(|| self.node() == other.node())
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deeper(|| self.node().fmt(f))
    }
}

/// Coq's `list`. A `Shared<List<T>>` can be collected from an iterator.
#[derive(Clone, PartialEq, Eq)]
pub enum List<T> {
    /// `nil`
    Nil,
    /// `cons`
    Cons(T, Shared<List<T>>),
}

impl<T> List<T> {
    /// The elements, from the head on.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Self::Cons(head, tail) = rest else { return None };
            rest = tail;
            Some(head)
        })
    }
}

impl<T> FromIterator<T> for Shared<List<T>> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let backwards = Vec::from_iter(elements).into_iter().rev();
        backwards.fold(Self::new(List::Nil), |tail, head| Self::new(List::Cons(head, tail)))
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
