//! Immutable syntax nodes that are cheap to copy, hash and compare, however large or deep.

use super::{Summarize, Summary, deep, meter};
use rustc_hash::FxBuildHasher;
use std::cell::Cell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

/// One level of syntax, whose children are [`Shared`].
pub trait Form: Summarize + Eq + Hash + 'static {
    /// What a node remembers about itself, beyond its [`Summary`].
    type Cache;

    fn cache(&self) -> Self::Cache;

    /// Whether this level obeys what the grammar asks and the Rust types do not.
    fn is_grammatical(&self) -> bool {
        true
    }
}

/// A node of syntax. Cloning and hashing take constant time, and equality ignores the names of
/// bound variables. Look inside with [`Shared::form`].
pub struct Shared<F: Form>(Rc<Node<F>>);

struct Node<F: Form> {
    summary: Summary,
    /// Nodes with the same non-zero class have been compared and found equal. Without this, two
    /// separately built copies of a trace would be walked again at every step.
    class: Cell<u32>,
    cache: F::Cache,
    /// `None` only while the node is dropped.
    form: Option<F>,
}

/// Phrases up to this size are walked with no bookkeeping and no look at the stack.
const SMALL: u64 = 24;

thread_local! {
    static LAST_CLASS: Cell<u32> = const { Cell::new(0) };
}

impl<F: Form> Shared<F> {
    /// The node with this outermost level.
    pub fn new(form: F) -> Self {
        meter::node_built();
        let fields = form.summary();
        // Without the size, the hashes along a long uniform chain would run into a cycle.
        let hash = FxBuildHasher.hash_one((fields.size(), &form));
        let summary = fields.node((hash >> 32 ^ hash) as u32, form.is_grammatical());
        Shared(Rc::new(Node { summary, class: Cell::new(0), cache: form.cache(), form: Some(form) }))
    }

    /// The outermost level, to match on.
    pub fn form(&self) -> &F {
        self.0.form.as_ref().expect("a live node has a form")
    }

    pub(crate) fn cache(&self) -> &F::Cache {
        &self.0.cache
    }

    /// Identifies this node for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// If not, a traversal cannot come to this node twice.
    pub(crate) fn has_other_owners(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    fn remember_equal(&self, other: &Self) {
        let class = match (self.0.class.get(), other.0.class.get()) {
            // When the classes run out, nothing more is remembered.
            (0, 0) => LAST_CLASS.get().checked_add(1).inspect(|&new| LAST_CLASS.set(new)).unwrap_or(0),
            (0, class) | (class, 0) => class,
            (one, another) => one.min(another),
        };
        self.0.class.set(class);
        other.0.class.set(class);
    }
}

impl<F: Form> From<F> for Shared<F> {
    fn from(form: F) -> Self {
        Shared::new(form)
    }
}

impl<F: Form> Clone for Shared<F> {
    fn clone(&self) -> Self {
        Shared(Rc::clone(&self.0))
    }
}

impl<F: Form> PartialEq for Shared<F> {
    fn eq(&self, other: &Self) -> bool {
        let (this, that) = (&self.0, &other.0);
        if Rc::ptr_eq(this, that) {
            return true;
        }
        if this.summary.hash != that.summary.hash || this.summary.size() != that.summary.size() {
            return false;
        }
        if this.summary.size() <= SMALL {
            return this.form == that.form;
        }
        if this.class.get() != 0 && this.class == that.class {
            return true;
        }
        let equal = deep(|| this.form == that.form);
        if equal {
            self.remember_equal(other);
        }
        equal
    }
}

impl<F: Form> Eq for Shared<F> {}

impl<F: Form> Hash for Shared<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.summary.hash);
    }
}

impl<F: Form> Summarize for Shared<F> {
    fn summary(&self) -> Summary {
        self.0.summary
    }
}

impl<F: Form> Drop for Node<F> {
    fn drop(&mut self) {
        meter::node_dropped();
        if self.summary.size() > SMALL {
            deep(|| self.form = None);
        }
    }
}
