//! The one form that the calculi with derivation trees are lowered to.

use super::fingerprint::{self, Weights};
use super::{Env, Lowered, Shape, Val};
use crate::deep;
use adjudge_semantics::Operator;
use adjudge_semantics::aml::Mode;
use adjudge_semantics::common::Phrase;
use adjudge_semantics::types::Layer;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::rc::Rc;

/// What a node does with its parts, which come in the order of the concrete syntax.
pub enum Op<L: Lowered> {
    /// A de Bruijn index.
    Var(u32),
    /// A closed value, which is built once.
    Const(Val<L>),
    Pair,
    Tagged(Tag),
    /// With its identifier, if it is a memoized function of IFL.
    Function(Calling, Option<u64>),

    Prim(Operator),
    Not,
    /// `fst` is 0, and `snd` is 1.
    Project(usize),
    Unfold,
    Apply(Calling),
    Let,
    Split,
    Case,

    /// SAIL's `mod v`, and Adapton's `ref e`.
    Allocate,
    /// SAIL's `write v1 <- v2`, and Adapton's `set v1 <- v2`.
    Assign,
    /// `mod ec`
    Mod,
    /// `write(v)`
    Write,
    Read,
    Memo(Mode),

    /// `ms_fun` or `mc_fun`, before it has an identifier.
    NewFunction(Calling),
    /// `let !x` or `let ?x`.
    Open(Tag),
    Return,

    /// `thunk e`
    Thunk,
    Force(Layer),
    Fix,
    /// The variable that a `fix` binds.
    Recur,
    Inner,
}

/// A constructor with one argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tag {
    Inl,
    Inr,
    Fold,
    Bang,
    Question,
}

/// A function and its application must agree in this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Calling {
    pub mode: Mode,
    pub is_memoized: bool,
}

impl Calling {
    pub fn plain(mode: Mode) -> Calling {
        Calling { mode, is_memoized: false }
    }
}

pub struct Code<L: Lowered> {
    pub op: Op<L>,
    pub(super) parts: Vec<Part<L>>,
    /// What it was lowered from.
    source: Phrase<L>,
    /// One more than its greatest free index.
    pub(super) open: u32,
    /// How many of its nodes are open, with shared ones counted each time. [`Code::phrase`] builds no more.
    pub(super) open_nodes: u32,
    free: OnceCell<Vec<u32>>,
    /// Its fingerprint without its variables, and what those weigh.
    pub(super) constant: u64,
    pub(super) weights: OnceCell<Weights>,
}

pub struct Part<L: Lowered> {
    pub binders: u32,
    pub code: Rc<Code<L>>,
}

impl<L: Lowered> Code<L> {
    pub fn new(op: Op<L>, parts: Vec<Part<L>>, source: Phrase<L>) -> Rc<Self> {
        let inside = parts.iter().map(|part| part.code.open.saturating_sub(part.binders)).max();
        let open = if let Op::Var(index) = op { index + 1 } else { inside.unwrap_or(0) };
        let open_nodes = if open == 0 {
            0
        } else {
            parts.iter().map(|it| it.code.open_nodes).fold(1, u32::saturating_add)
        };
        let constant = fingerprint::of_node(&op, parts.iter().map(|it| it.code.constant));
        Rc::new(Code {
            op,
            parts,
            source,
            open,
            open_nodes,
            free: OnceCell::new(),
            constant,
            weights: OnceCell::new(),
        })
    }

    #[inline]
    pub fn part(&self, number: usize) -> &Rc<Self> {
        &self.parts[number].code
    }

    /// Whether a function's body can name the function.
    pub fn is_recursive(&self) -> bool {
        self.parts[0].binders == 2
    }

    pub fn is_closed(&self) -> bool {
        self.open == 0
    }

    /// What a split or a `case` goes on with, if it can take `value` apart.
    #[inline]
    pub fn branch(&self, value: &Val<L>, env: &Env<L>) -> Option<(Rc<Self>, Env<L>)> {
        let (part, env) = match (&self.op, value.shape()?) {
            (Op::Split, Shape::Pair(first, second)) => {
                (1, env.clone().with(first.clone()).with(second.clone()))
            }
            (Op::Case, Shape::Tagged(Tag::Inl, inside)) => (1, env.clone().with(inside.clone())),
            (Op::Case, Shape::Tagged(Tag::Inr, inside)) => (2, env.clone().with(inside.clone())),
            _ => return None,
        };
        Some((self.part(part).clone(), env))
    }

    /// The closed phrase that the rules would have in its place.
    pub fn phrase(&self, env: &Env<L>) -> Phrase<L> {
        self.source.instantiate(|index| Some(env.get(index).term()))
    }

    /// The values of its free variables. They alone tell one use of this code from another.
    pub fn captured<'e>(&self, env: &'e Env<L>) -> impl Iterator<Item = &'e Val<L>> {
        env.at(self.free().iter().copied())
    }

    /// Its free indices, in order.
    fn free(&self) -> &[u32] {
        self.free.get_or_init(|| {
            if let Some(weights) = self.weights.get() {
                return weights.iter().map(|&(index, _)| index).collect();
            }
            let (mut free, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![(self, 0)]);
            while let Some((code, depth)) = pending.pop() {
                if code.open <= depth || !seen.insert((std::ptr::from_ref(code), depth)) {
                    continue;
                }
                match code.op {
                    Op::Var(index) => free.push(index - depth),
                    // These will be asked too, so they keep their answer.
                    Op::Function(..) | Op::Memo(_) if !std::ptr::eq(code, self) => {
                        free.extend(deep(|| code.free()).iter().filter_map(|index| index.checked_sub(depth)))
                    }
                    _ => pending.extend(code.parts.iter().map(|part| (&*part.code, depth + part.binders))),
                }
            }
            free.sort_unstable();
            free.dedup();
            free
        })
    }
}

impl<L: Lowered> Drop for Code<L> {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}
