//! The names that a program gives its bound variables, for what runs it without them.

use crate::big_step::{Language, Phrase, Script};
use crate::term::{Child, Name, Phrase as _, Sort, Summarize, deep};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::OnceCell;
use std::collections::VecDeque;
use std::hash::BuildHasher;

/// How many nodes of a body are looked at, to find where it comes from and again to confirm that.
const LOOKED_AT: usize = 48;
/// How many of the script's bodies are tried for one that has no part of its own left near its top.
const TRIED: usize = 1_000;

/// Finds the binders of a script that a term's binders come from.
///
/// The rules make no binder, and a substitution rebuilds only the paths to its variable. So a body under
/// binders is one of the script's, with values for some variables, and still has that one's other nodes.
#[doc(hidden)]
pub struct Binders<L: Language> {
    roots: Vec<Phrase<L>>,
    index: OnceCell<Index<L>>,
}

struct Index<L: Language> {
    /// By a node's address, the first node that has it as a part.
    parents: FxHashMap<Option<usize>, Phrase<L>>,
    /// By a body's address.
    binders: FxHashMap<Option<usize>, Vec<Name>>,
    /// The bodies that a substitution can change.
    open: Vec<Phrase<L>>,
}

impl<L: Language> Default for Binders<L> {
    fn default() -> Self {
        Binders { roots: Vec::new(), index: OnceCell::new() }
    }
}

impl<L: Language> Binders<L> {
    /// Those of the script's program, store and changes.
    pub fn of(script: &Script<L>) -> Self {
        let stores = [&script.store].into_iter().chain(&script.changes).cloned().map(Phrase::Store);
        let roots = [Phrase::Expr(script.program.clone())].into_iter().chain(stores).collect();
        Binders { roots, index: OnceCell::new() }
    }

    /// What the script calls the `N` binders around `body`.
    pub fn around<const N: usize>(&self, body: &Phrase<L>) -> Option<[Name; N]> {
        let index = self.index.get_or_init(|| Index::of(&self.roots));
        let names = |origin: &Phrase<L>| index.binders.get(&origin.address())?[..].try_into().ok();
        // The names, and the nodes that are left to look at. The fewer, the more of the body has matched.
        let confirmed = |origin: &Phrase<L>| {
            let mut nodes = LOOKED_AT;
            let names =
                names(origin).filter(|_| is_open(origin, N) && is_instance(origin, body, N, &mut nodes))?;
            Some((names, nodes))
        };
        let closest = || index.open.iter().take(TRIED).filter_map(confirmed).min_by_key(|&(_, left)| left);
        names(body)
            .or_else(|| index.origins(body).find_map(confirmed).or_else(closest).map(|(names, _)| names))
    }
}

impl<L: Language> Index<L> {
    fn of(roots: &[Phrase<L>]) -> Self {
        let mut index =
            Index { parents: FxHashMap::default(), binders: FxHashMap::default(), open: Vec::new() };
        let mut pending = VecDeque::from(roots.to_vec());
        while let Some(parent) = pending.pop_front() {
            for Child { phrase, binders } in parent.children() {
                let address = phrase.address();
                if !binders.is_empty() {
                    index.open.extend(is_open(&phrase, binders.len()).then(|| phrase.clone()));
                    index.binders.entry(address).or_insert(binders);
                }
                index.parents.entry(address).or_insert_with(|| {
                    pending.push_back(phrase);
                    parent.clone()
                });
            }
        }
        index
    }

    /// For each node of the script that `body` has near its top, what stands as far above it in the script.
    fn origins(&self, body: &Phrase<L>) -> impl Iterator<Item = &Phrase<L>> {
        let mut pending = VecDeque::from([(body.clone(), 0)]);
        let visits = std::iter::from_fn(move || {
            let (part, depth) = pending.pop_front()?;
            let Some(parent) = self.parents.get(&part.address()) else {
                pending.extend(part.children().into_iter().map(|child| (child.phrase, depth + 1)));
                return Some(None);
            };
            Some((1..depth).try_fold(parent, |node, _| self.parents.get(&node.address())))
        });
        visits.take(LOOKED_AT).flatten()
    }
}

/// Whether a body has a variable that its own `binders` do not bind, or one of IFL's `copy(k)`.
fn is_open<L: Language>(body: &Phrase<L>, binders: usize) -> bool {
    body.summary().open() as usize > binders || body.summary().has_placeholder()
}

/// Whether `term` is `origin` with values for some of its open variables, as far as `nodes` visits show.
fn is_instance<L: Language>(origin: &Phrase<L>, term: &Phrase<L>, binders: usize, nodes: &mut usize) -> bool {
    if !is_open(origin, binders) {
        return origin == term;
    }
    let Some(left) = nodes.checked_sub(1) else { return true };
    *nodes = left;
    let parts = origin.children();
    // In Adapton, the variable of a `fix` stands for a computation.
    let is_variable = parts.is_empty() || origin.as_value().is_none() && origin.coerce(Sort::Value).is_some();
    if is_variable {
        return origin == term || term.summary().open() == 0;
    }
    origin.same_constructor(term)
        && parts
            .iter()
            .zip(term.children())
            .all(|(own, other)| is_instance(&own.phrase, &other.phrase, binders + own.binders.len(), nodes))
}

/// Tells equal phrases apart by the names of their binders.
#[doc(hidden)]
pub struct Spellings<L: Language>(FxHashMap<Option<usize>, (Phrase<L>, u64)>);

impl<L: Language> Default for Spellings<L> {
    fn default() -> Self {
        Spellings(FxHashMap::default())
    }
}

impl<L: Language> Spellings<L> {
    /// A hash of the names of all the binders in a value or an expression.
    pub fn of(&mut self, phrase: &Phrase<L>) -> u64 {
        if let Some(&(_, known)) = self.0.get(&phrase.address()) {
            return known;
        }
        let hash = phrase.children().iter().fold(0, |hash, child| {
            FxBuildHasher.hash_one((hash, &child.binders, deep(|| self.of(&child.phrase))))
        });
        // The phrase is kept, so that its address stays its own.
        self.0.insert(phrase.address(), (phrase.clone(), hash));
        hash
    }
}
