//! Map, filter and reduction.

use super::Demand;
use crate::elements::{Operator, Test, ends_run, mapped};
use crate::runtime::{Link, cons};
use adjudge_engine::Data;
use adjudge_engine::demand::{Context, Thunk};
use std::hash::Hash;

pub type List<T = i64> = Thunk<Link<Demand, T>>;

pub fn map(cx: &mut Context, list: List) -> List {
    cx.memo(list, |cx, list| match cx.force(list)? {
        Link(Some((head, tail))) => Ok(cons(mapped(head), map(cx, tail))),
        end => Ok(end),
    })
}

pub fn filter(cx: &mut Context, list: List, test: impl Test<i64>) -> List {
    cx.memo((list, test), |cx, (list, test)| {
        let mut link = cx.force(list)?;
        while let Link(Some((head, tail))) = link {
            if test.holds(&head) {
                return Ok(cons(head, filter(cx, tail, test.clone())));
            }
            link = cx.force(&tail)?;
        }
        Ok(link)
    })
}

/// An associative operator that may make thunks.
pub trait Fold<T>: Copy + Eq + Hash + 'static {
    fn fold(self, cx: &mut Context, a: T, b: T) -> T;
}

impl<O: Operator<i64>> Fold<i64> for O {
    fn fold(self, _: &mut Context, a: i64, b: i64) -> i64 {
        self.apply(a, b)
    }
}

/// A list of the one result, or of none, by rounds of contraction from `round` on.
pub fn reduce<T: Data + Hash>(
    cx: &mut Context,
    list: List<T>,
    round: u32,
    operator: impl Fold<T>,
) -> List<T> {
    cx.memo((list, round, operator), |cx, &(ref list, round, operator)| match cx.force(list)? {
        Link(Some((_, tail))) if cx.force(&tail)?.0.is_some() => {
            let shorter = contract(cx, list.clone(), round, operator);
            let result = reduce(cx, shorter, round + 1, operator);
            cx.force(&result)
        }
        short => Ok(short),
    })
}

fn contract<T: Data + Hash>(cx: &mut Context, list: List<T>, round: u32, operator: impl Fold<T>) -> List<T> {
    cx.memo((list, round, operator), |cx, &(ref list, round, operator)| {
        let Link(Some((mut total, mut rest))) = cx.force(list)? else { return Ok(Link(None)) };
        let mut has_ended = ends_run(&total, round);
        while !has_ended && let Link(Some((head, tail))) = cx.force(&rest)? {
            has_ended = ends_run(&head, round);
            (total, rest) = (operator.fold(cx, total, head), tail);
        }
        Ok(cons(total, contract(cx, rest, round, operator)))
    })
}
