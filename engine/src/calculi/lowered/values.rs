//! Values and environments.
//!
//! Two values are equal just if the terms that they stand for are. An audit needs no less, since the
//! rules keep a read whose term is unchanged.

use super::{Code, Lowered, Op, Tag, fingerprint};
use crate::calculi::meter::{Label, Meter};
use crate::deep;
use crate::handle::Handle;
use adjudge_semantics::common::{Phrase, Value};
use adjudge_semantics::runs::Operated;
use adjudge_semantics::{Integer, Operator};
use std::cell::{Cell, OnceCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

#[derive(Clone)]
pub enum Val<L: Lowered> {
    Unit,
    Int(Integer),
    Loc(Place),
    Built(Rc<Built<L>>),
}

/// A location, and the engine's cell for it.
#[derive(Clone, Copy)]
pub struct Place {
    pub cell: Handle,
    pub label: Label,
}

pub struct Built<L: Lowered> {
    hash: u64,
    term: OnceCell<Value<L>>,
    /// `None` only while it is dropped.
    shape: Option<Shape<L>>,
}

pub enum Shape<L: Lowered> {
    Pair(Val<L>, Val<L>),
    Tagged(Tag, Val<L>),
    Closure { code: Rc<Code<L>>, env: Env<L>, identifier: Option<u64> },
}

/// The values of the de Bruijn indices, from 0.
#[derive(Clone)]
pub struct Env<L: Lowered>(Option<Rc<Binding<L>>>);

struct Binding<L: Lowered> {
    value: Val<L>,
    rest: Env<L>,
}

/// How many nodes a comparison visits before it turns to the terms, which remember what they equal.
const QUICK_COMPARISON: u32 = 64;

thread_local! {
    static SPELT_NODES: Cell<u64> = const { Cell::new(0) };
}

/// The steps that spelling closures has cost since the last call. A comparison may do that, and has no meter.
pub fn spelling_steps() -> u64 {
    SPELT_NODES.take()
}

impl<L: Lowered> Val<L> {
    pub fn truth(truth: bool) -> Self {
        Shape::Tagged(if truth { Tag::Inl } else { Tag::Inr }, Val::Unit).into()
    }

    /// `None` if the operator does not apply.
    #[inline]
    pub fn operated(operator: Operator, a: Self, b: Self, meter: &Meter) -> crate::Result<Option<Self>> {
        let (Val::Int(a), Val::Int(b)) = (a, b) else { return Ok(None) };
        Ok(meter.operate(operator, &a, &b)?.map(|result| match result {
            Operated::Number(n) => Val::Int(n),
            Operated::Truth(truth) => Val::truth(truth),
        }))
    }

    /// A function, or the thunk of a computation. `spend` hears of the steps that this takes.
    pub fn suspended<E>(
        code: &Rc<Code<L>>,
        env: &Env<L>,
        spend: &impl Fn(u64) -> Result<(), E>,
    ) -> Result<Self, E> {
        let hash = code.fingerprint(env, spend)?;
        let env = if code.is_closed() { Env::default() } else { env.clone() };
        let identifier = if let Op::Function(_, identifier) = code.op { identifier } else { None };
        Ok(Val::hashed(Shape::Closure { code: code.clone(), env, identifier }, hash))
    }

    fn hashed(shape: Shape<L>, hash: u64) -> Self {
        Val::Built(Rc::new(Built { hash, term: OnceCell::new(), shape: Some(shape) }))
    }

    pub(super) fn fingerprint(&self) -> u64 {
        if let Val::Built(built) = self { built.hash } else { fingerprint::of_leaf(self) }
    }

    #[inline]
    pub fn shape(&self) -> Option<&Shape<L>> {
        if let Val::Built(built) = self { built.shape.as_ref() } else { None }
    }

    #[inline]
    pub fn inside(&self, tag: Tag) -> Option<&Self> {
        if let Shape::Tagged(own, inside) = self.shape()? { (*own == tag).then_some(inside) } else { None }
    }

    /// The closed value that the rules would have in its place.
    pub fn term(&self) -> Value<L> {
        match self {
            Val::Unit => Value::unit(),
            Val::Int(n) => Value::int(n.clone()),
            Val::Loc(place) => Value::loc(place.label.location().expect("no value has a hidden location")),
            Val::Built(built) => built.term.get_or_init(|| deep(|| built.spelt())).clone(),
        }
    }

    /// `None` if that takes more than `visits`, or if different code may spell one term.
    fn quickly_equals(&self, other: &Self, visits: &mut u32) -> Option<bool> {
        let shapes = match (self, other) {
            (Val::Unit, Val::Unit) => return Some(true),
            (Val::Int(a), Val::Int(b)) => return Some(a == b),
            (Val::Loc(a), Val::Loc(b)) => return Some(a.label == b.label),
            (Val::Built(a), Val::Built(b)) if Rc::ptr_eq(a, b) => return Some(true),
            (Val::Built(a), Val::Built(b)) if a.hash == b.hash => (a.shape.as_ref()?, b.shape.as_ref()?),
            _ => return Some(false),
        };
        *visits = visits.checked_sub(1)?;
        match shapes {
            (Shape::Pair(a, b), Shape::Pair(c, d)) => {
                Some(a.quickly_equals(c, visits)? && b.quickly_equals(d, visits)?)
            }
            (Shape::Tagged(s, a), Shape::Tagged(t, b)) => Some(s == t && a.quickly_equals(b, visits)?),
            (Shape::Closure { code, env, identifier }, Shape::Closure { code: c, env: e, identifier: i })
                if Rc::ptr_eq(code, c) =>
            {
                let mut pairs = code.captured(env).zip(code.captured(e));
                pairs.try_fold(identifier == i, |same, (a, b)| Some(same && a.quickly_equals(b, visits)?))
            }
            _ => None,
        }
    }
}

impl<L: Lowered> Built<L> {
    fn spelt(&self) -> Value<L> {
        match self.shape.as_ref().expect("a live value has a shape") {
            Shape::Pair(first, second) => Value::pair(first.term(), second.term()),
            Shape::Tagged(Tag::Inl, inside) => Value::inl(inside.term()),
            Shape::Tagged(Tag::Inr, inside) => Value::inr(inside.term()),
            Shape::Tagged(own, inside) => L::tagged(*own, inside.term()),
            Shape::Closure { code, env, identifier } => {
                SPELT_NODES.set(SPELT_NODES.get() + u64::from(code.open_nodes));
                match (code.phrase(env), identifier) {
                    (Phrase::Value(function), _) => function,
                    (Phrase::Expr(expr), Some(identifier)) => L::identified(&expr, *identifier),
                    (Phrase::Expr(expr), None) => L::suspended(expr),
                    _ => unreachable!("a closure's code is a value or an expression"),
                }
            }
        }
    }
}

impl<L: Lowered> From<Shape<L>> for Val<L> {
    fn from(shape: Shape<L>) -> Self {
        let hash = match &shape {
            Shape::Pair(first, second) => {
                fingerprint::of_node::<L>(&Op::Pair, [first, second].map(Val::fingerprint))
            }
            Shape::Tagged(tag, inside) => {
                fingerprint::of_node::<L>(&Op::Tagged(*tag), [inside.fingerprint()])
            }
            // Only a function that has just taken a new identifier is built here.
            Shape::Closure { identifier, .. } => fingerprint::of_leaf(identifier),
        };
        Val::hashed(shape, hash)
    }
}

impl<L: Lowered> PartialEq for Val<L> {
    fn eq(&self, other: &Self) -> bool {
        self.quickly_equals(other, &mut { QUICK_COMPARISON }).unwrap_or_else(|| self.term() == other.term())
    }
}

impl<L: Lowered> Eq for Val<L> {}

impl<L: Lowered> Hash for Val<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Val::Unit => state.write_u8(1),
            Val::Int(n) => n.hash(state),
            Val::Loc(place) => place.label.hash(state),
            Val::Built(built) => state.write_u64(built.hash),
        }
    }
}

impl<L: Lowered> Drop for Built<L> {
    fn drop(&mut self) {
        deep(|| self.shape = None);
    }
}

impl<L: Lowered> Default for Env<L> {
    fn default() -> Self {
        Env(None)
    }
}

impl<L: Lowered> Env<L> {
    #[must_use]
    #[inline]
    pub fn with(self, value: Val<L>) -> Self {
        Env(Some(Rc::new(Binding { value, rest: self })))
    }

    #[inline]
    pub fn get(&self, index: u32) -> &Val<L> {
        self.iter().nth(index as usize).expect("a program is closed")
    }

    /// The values of some indices, which come in order.
    pub fn at(&self, indices: impl Iterator<Item = u32>) -> impl Iterator<Item = &Val<L>> {
        let (mut values, mut passed) = (self.iter(), 0);
        indices
            .filter_map(move |index| values.nth((index - std::mem::replace(&mut passed, index + 1)) as usize))
    }

    /// The values of the first `count` indices, and the environment without them.
    pub fn split(mut self, count: usize) -> (Vec<Val<L>>, Self) {
        let mut values = Vec::with_capacity(count);
        while let Some(binding) = self.0.as_ref().filter(|_| values.len() < count) {
            values.push(binding.value.clone());
            self = binding.rest.clone();
        }
        (values, self)
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &Val<L>> {
        std::iter::successors(self.0.as_deref(), |binding| binding.rest.0.as_deref()).map(|it| &it.value)
    }
}

impl<L: Lowered> Drop for Binding<L> {
    fn drop(&mut self) {
        while let Some(mut next) = self.rest.0.take().and_then(Rc::into_inner) {
            self.rest.0 = next.rest.0.take();
        }
    }
}
