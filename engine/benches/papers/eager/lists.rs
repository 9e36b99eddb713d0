//! Map, filter, reverse and reduction.

use super::Eager;
use crate::elements::{Element, Operator, Test, ends_run, mapped};
use crate::runtime::{Link, cons};
use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Mod};

pub type List<T> = Mod<Link<Eager, T>>;

pub fn map(cx: &mut Context, list: List<i64>) -> Result<List<i64>> {
    cx.memo(list, |cx, &list| {
        cx.compute(move |cx| match cx.read(list)? {
            Link(Some((head, tail))) => Ok(cons(mapped(head), map(cx, tail)?)),
            end => Ok(end),
        })
    })
}

pub fn filter<T: Element>(cx: &mut Context, list: List<T>, test: impl Test<T>) -> Result<List<T>> {
    cx.memo((list, test), |cx, key| {
        let (list, test) = key.clone();
        cx.compute(move |cx| filter_run(cx, list, &test, |cx, _, tail| filter(cx, tail, test.clone())))
    })
}

/// The filtered list's first link. It skips a short run of elements, and `rest` filters what follows the last.
///
/// One loop over all that fails the test would be run again for each change in it, however long it was.
pub fn filter_run<T: Element>(
    cx: &mut Context,
    mut list: List<T>,
    test: &impl Test<T>,
    rest: impl FnOnce(&mut Context, &T, List<T>) -> Result<List<T>>,
) -> Result<Link<Eager, T>> {
    while let Link(Some((head, tail))) = cx.read(list)? {
        let is_kept = test.holds(&head);
        if is_kept || ends_run(&head, u32::MAX) {
            let rest = rest(cx, &head, tail)?;
            return if is_kept { Ok(cons(head, rest)) } else { cx.read(rest) };
        }
        list = tail;
    }
    Ok(Link(None))
}

pub fn reverse(cx: &mut Context, list: List<i64>) -> Result<List<i64>> {
    let (end, result) = (cx.allocate(Link(None)), cx.allocate(Link(None)));
    reverse_onto(cx, list, end, result)?;
    Ok(result)
}

/// A change gives every later call another accumulator, so that is left out of the match.
fn reverse_onto(cx: &mut Context, list: List<i64>, reversed: List<i64>, result: List<i64>) -> Result<()> {
    cx.memo_with_copies((list, result), [reversed], |cx, &(list, result), [reversed]| {
        cx.update(move |cx| {
            if let Link(Some((head, tail))) = cx.read(list)? {
                let longer = cx.allocate(cons(head, reversed));
                reverse_onto(cx, tail, longer, result)
            } else {
                let link = cx.read(reversed)?;
                cx.write(result, link)
            }
        })
    })
}

/// A list of the one result, or of none. A change alters a few runs in each round of contraction.
pub fn reduce<T: Element>(cx: &mut Context, list: List<T>, operator: impl Operator<T>) -> Result<List<T>> {
    reduce_from(cx, list, 0, operator)
}

fn reduce_from<T: Element>(
    cx: &mut Context,
    list: List<T>,
    round: u32,
    operator: impl Operator<T>,
) -> Result<List<T>> {
    cx.memo((list, round, operator), |cx, &(list, round, operator)| {
        cx.compute(move |cx| {
            if let Some(short) = if_short(cx, list)? {
                return Ok(short);
            }
            let shorter = contract(cx, list, round, operator)?;
            let result = reduce_from(cx, shorter, round + 1, operator)?;
            cx.read(result)
        })
    })
}

fn contract<T: Element>(
    cx: &mut Context,
    list: List<T>,
    round: u32,
    operator: impl Operator<T>,
) -> Result<List<T>> {
    cx.memo((list, round, operator), |cx, &(list, round, operator)| {
        cx.compute(move |cx| {
            let Link(Some((mut total, mut rest))) = cx.read(list)? else { return Ok(Link(None)) };
            let mut has_ended = ends_run(&total, round);
            while !has_ended && let Link(Some((head, tail))) = cx.read(rest)? {
                has_ended = ends_run(&head, round);
                (total, rest) = (operator.apply(total, head), tail);
            }
            Ok(cons(total, contract(cx, rest, round, operator)?))
        })
    })
}

/// The list's first link, if it has fewer than two elements.
pub fn if_short<T: Element>(cx: &mut Context, list: List<T>) -> Result<Option<Link<Eager, T>>> {
    Ok(match cx.read(list)? {
        Link(Some((_, tail))) if cx.read(tail)?.0.is_some() => None,
        short => Some(short),
    })
}
