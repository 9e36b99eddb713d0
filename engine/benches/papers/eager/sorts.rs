//! Quicksort in both of IFL's forms (section 6.2), mergesort, and Adapton's sorts that switch.

use super::Eager;
use super::lists::{List, filter, filter_run, if_short};
use crate::elements::{Before, Element, Half, Order, Test};
use crate::runtime::{Link, cons};
use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Mod};

/// A new pivot has all that is under it sorted again.
pub fn quicksort<T: Element>(cx: &mut Context, list: List<T>, order: Order) -> Result<List<T>> {
    sort_onto(cx, list, order, None)
}

/// It runs again when its least element changes, so its calls must be memoized as well as its filters.
fn sort_onto<T: Element>(
    cx: &mut Context,
    list: List<T>,
    order: Order,
    rest: Option<(T, List<T>)>,
) -> Result<List<T>> {
    cx.memo((list, order, rest), |cx, key| {
        let (list, order, rest) = key.clone();
        cx.compute(move |cx| {
            let Link(Some((pivot, tail))) = cx.read(list)? else { return Ok(Link(rest.clone())) };
            let later = filter(cx, tail, Before(pivot.clone(), order.opposite()))?;
            let after = sort_onto(cx, later, order, rest.clone())?;
            let earlier = filter(cx, tail, Before(pivot.clone(), order))?;
            let sorted = sort_onto(cx, earlier, order, Some((pivot, after)))?;
            cx.read(sorted)
        })
    })
}

/// Sorts in the order that is chosen.
pub fn updown1(cx: &mut Context, list: List<i64>, order: Mod<Order>) -> Result<List<i64>> {
    cx.compute(move |cx| {
        let order = cx.read(order)?;
        let sorted = quicksort(cx, list, order)?;
        cx.read(sorted)
    })
}

/// Sorts in both orders, and then chooses.
pub fn updown2(cx: &mut Context, list: List<i64>, order: Mod<Order>) -> Result<List<i64>> {
    let (up, down) = (quicksort(cx, list, Order::Up)?, quicksort(cx, list, Order::Down)?);
    cx.compute(move |cx| if cx.read(order)? == Order::Up { cx.read(up) } else { cx.read(down) })
}

/// The elements strictly between two pivots, or beyond one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Range<T>(Option<T>, Option<T>);

impl<T: Element> Test<T> for Range<T> {
    fn holds(&self, element: &T) -> bool {
        self.0.as_ref().is_none_or(|low| low < element) && self.1.as_ref().is_none_or(|high| element < high)
    }
}

/// A new pivot costs only the ranges that it splits. The others are reused, though their cells are new.
pub fn quicksort_with_copies<T: Element>(cx: &mut Context, list: List<T>) -> Result<List<T>> {
    let end = cx.allocate(Link(None));
    sort_range(cx, Range(None, None), list, end)
}

/// Calls are reused only in their old order. Matching on the range keeps to that, where a pivot would not.
fn sort_range<T: Element>(
    cx: &mut Context,
    range: Range<T>,
    list: List<T>,
    rest: List<T>,
) -> Result<List<T>> {
    cx.memo_with_copies(range, [list, rest], |cx, range, [list, rest]| {
        let (own, range) = (select(cx, range.clone(), None, list)?, range.clone());
        cx.compute(move |cx| {
            let Link(Some((pivot, tail))) = cx.read(own)? else { return cx.read(rest) };
            let after = sort_range(cx, Range(Some(pivot.clone()), range.1.clone()), tail, rest)?;
            let from_pivot = cx.allocate(cons(pivot.clone(), after));
            let sorted = sort_range(cx, Range(range.0.clone(), Some(pivot)), tail, from_pivot)?;
            cx.read(sorted)
        })
    })
}

/// A filter that matches on the element before `list`, so equal elements give it the same output cells.
fn select<T: Element>(
    cx: &mut Context,
    range: Range<T>,
    previous: Option<T>,
    list: List<T>,
) -> Result<List<T>> {
    cx.memo_with_copies((range, previous), [list], |cx, (range, _), [list]| {
        let range = range.clone();
        cx.compute(move |cx| {
            filter_run(cx, list, &range, |cx, head, tail| select(cx, range.clone(), Some(head.clone()), tail))
        })
    })
}

/// It splits by the elements' coins, since a deletion would shift every split by position.
pub fn mergesort<T: Element>(cx: &mut Context, list: List<T>, depth: u32) -> Result<List<T>> {
    cx.memo((list, depth), |cx, &(list, depth)| {
        cx.compute(move |cx| {
            if let Some(short) = if_short(cx, list)? {
                return Ok(short);
            }
            let mut sorted = |is_first| {
                let half = filter(cx, list, Half { depth, is_first })?;
                mergesort(cx, half, depth + 1)
            };
            let halves = [sorted(true)?, sorted(false)?];
            merge(cx, halves)
        })
    })
}

/// The cell after an element is matched on that element alone. Were it matched on the two lists, a change
/// would replace twice as many cells at each level as at the one below.
fn merge<T: Element>(cx: &mut Context, [a, b]: [List<T>; 2]) -> Result<Link<Eager, T>> {
    let (least, rests) = match (cx.read(a)?.0, cx.read(b)?.0) {
        (Some((x, tail)), Some((y, _))) if x <= y => (x, [tail, b]),
        (Some(_), Some((y, tail))) => (y, [a, tail]),
        (None, rest) | (rest, None) => return Ok(Link(rest)),
    };
    let tail =
        cx.memo_with_copies(least.clone(), rests, |cx, _, rests| cx.compute(move |cx| merge(cx, rests)))?;
    Ok(cons(least, tail))
}
