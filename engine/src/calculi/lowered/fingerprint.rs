//! A hash of the term that a closure spells, found without spelling it.
//!
//! Closures are equal if their terms are, whatever code and environment spell them. So a node's fingerprint is
//! a weighted sum of its parts'. That of a piece of code is then a constant, plus a weighted sum of its free
//! variables' values.

use super::{Code, Env, Lowered, Op, Tag};
use crate::deep;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash};
use std::mem::discriminant;
use std::rc::Rc;

/// Sums are taken modulo this prime. Modulo a power of two, deep parts would drop out.
const PRIME: u64 = (1 << 61) - 1;

/// Handling this many weights costs one step.
const FREE_WEIGHTS: u64 = 4;

/// The weight of each free index, in order.
pub type Weights = Vec<(u32, u64)>;

/// The fingerprint of what has no parts.
pub fn of_leaf(leaf: impl Hash) -> u64 {
    // Fx alone is nearly linear, and sums of leaves would collide.
    let mixed = |hash: u64| FxBuildHasher.hash_one(hash ^ (hash >> 29));
    mixed(mixed(FxBuildHasher.hash_one(leaf))) % PRIME
}

pub fn of_node<L: Lowered>(op: &Op<L>, parts: impl IntoIterator<Item = u64>) -> u64 {
    let own = match op {
        Op::Const(value) => return value.fingerprint(),
        Op::Var(_) | Op::Thunk | Op::Recur => 0,
        _ => of_leaf((discriminant(op), if let Op::Tagged(tag) = op { *tag } else { Tag::Inl })),
    };
    parts.into_iter().enumerate().fold(own, |sum, (number, part)| plus_product(sum, weight(op, number), part))
}

/// Substituting `thunk e` for a recursive variable leaves `e`, so neither of those forms may show.
fn weight<L: Lowered>(op: &Op<L>, part: usize) -> u64 {
    if let Op::Thunk | Op::Recur = op { 1 } else { of_leaf((discriminant(op), part, 1)) }
}

fn plus_product(sum: u64, a: u64, b: u64) -> u64 {
    let whole = u128::from(sum) + u128::from(a) * u128::from(b);
    ((whole as u64 & PRIME) + (whole >> 61) as u64) % PRIME
}

impl<L: Lowered> Code<L> {
    /// That of [`Code::phrase`].
    pub(super) fn fingerprint<E>(
        &self,
        env: &Env<L>,
        spend: &impl Fn(u64) -> Result<(), E>,
    ) -> Result<u64, E> {
        let weights = self.weights(spend)?;
        spend(weights.len() as u64 / FREE_WEIGHTS + u64::from(self.open / super::lowering::FREE_LOOKUP))?;
        let terms = weights.iter().zip(env.at(weights.iter().map(|&(index, _)| index)));
        Ok(terms
            .fold(self.constant, |sum, (&(_, weight), value)| plus_product(sum, weight, value.fingerprint())))
    }

    fn weights<E>(&self, spend: &impl Fn(u64) -> Result<(), E>) -> Result<&Weights, E> {
        if let Some(weights) = self.weights.get() {
            return Ok(weights);
        }
        let (mut sums, mut pending) = (FxHashMap::<u32, u64>::default(), vec![(self, 0, 1)]);
        while let Some((code, depth, factor)) = pending.pop() {
            let mut add = |index: u32, weight| {
                if let Some(index) = index.checked_sub(depth) {
                    let sum = sums.entry(index).or_default();
                    *sum = plus_product(*sum, factor, weight);
                }
            };
            match code.op {
                Op::Var(index) => add(index, 1),
                _ => {
                    for (number, part) in code.parts.iter().enumerate() {
                        let (own, inside) = (weight(&code.op, number), &part.code);
                        if inside.open <= depth + part.binders {
                            continue;
                        }
                        // What is shared, or may become a closure, keeps its answer.
                        if Rc::strong_count(inside) == 1 && !code.suspends() && !inside.suspends() {
                            pending.push((inside, depth + part.binders, plus_product(0, factor, own)));
                            continue;
                        }
                        let weights = deep(|| inside.weights(spend))?;
                        spend(weights.len() as u64 / FREE_WEIGHTS)?;
                        for &(index, weight) in weights.iter().filter(|it| it.0 >= part.binders) {
                            add(index - part.binders, plus_product(0, own, weight));
                        }
                    }
                }
            }
        }
        let mut weights: Weights = sums.into_iter().collect();
        weights.sort_unstable();
        spend(weights.len() as u64 / FREE_WEIGHTS)?;
        Ok(self.weights.get_or_init(|| weights))
    }

    fn suspends(&self) -> bool {
        matches!(self.op, Op::Thunk | Op::Allocate | Op::Function(..) | Op::Fix)
    }
}
