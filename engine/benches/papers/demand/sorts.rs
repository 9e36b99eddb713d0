//! Lazy sorts, and two that switch between orders.

use super::lists::{Fold, List, filter, reduce};
use crate::elements::{Before, Order};
use crate::runtime::{Link, cons};
use adjudge_engine::demand::{Context, Thunk};

pub fn quicksort(cx: &mut Context, list: List, order: Order) -> List {
    sort_onto(cx, list, order, None)
}

fn sort_onto(cx: &mut Context, list: List, order: Order, rest: Option<(i64, List)>) -> List {
    cx.memo((list, order, rest), |cx, &(ref list, order, ref rest)| {
        let Link(Some((pivot, tail))) = cx.force(list)? else { return Ok(Link(rest.clone())) };
        let later = filter(cx, tail.clone(), Before(pivot, order.opposite()));
        let after = sort_onto(cx, later, order, rest.clone());
        let earlier = filter(cx, tail, Before(pivot, order));
        let sorted = sort_onto(cx, earlier, order, Some((pivot, after)));
        cx.force(&sorted)
    })
}

/// It merges from the bottom up. Splitting from the top would have a change dirty both halves at each level.
pub fn mergesort(cx: &mut Context, list: List) -> List {
    let runs = singletons(cx, list);
    let merged = reduce(cx, runs, 0, Merge);
    cx.thunk(move |cx| match cx.force(&merged)? {
        Link(Some((sorted, _))) => cx.force(&sorted),
        Link(None) => Ok(Link(None)),
    })
}

fn singletons(cx: &mut Context, list: List) -> List<List> {
    cx.memo(list, |cx, list| {
        let Link(Some((head, tail))) = cx.force(list)? else { return Ok(Link(None)) };
        let single = cx.memo(head, |cx, &head| Ok(cons(head, cx.memo((), |_, ()| Ok(Link(None))))));
        Ok(cons(single, singletons(cx, tail)))
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Merge;

impl Fold<List> for Merge {
    fn fold(self, cx: &mut Context, a: List, b: List) -> List {
        merge(cx, a, b)
    }
}

fn merge(cx: &mut Context, a: List, b: List) -> List {
    cx.memo((a, b), |cx, (a, b)| {
        Ok(match (cx.force(a)?.0, cx.force(b)?.0) {
            (Some((x, tail)), Some((y, _))) if x <= y => cons(x, merge(cx, tail, b.clone())),
            (Some(_), Some((y, tail))) => cons(y, merge(cx, a.clone(), tail)),
            (None, rest) | (rest, None) => Link(rest),
        })
    })
}

/// Sorts in the order that is chosen. Nothing holds the other sort, so the engine must be told to keep it.
pub fn updown1(cx: &mut Context, list: List, order: Thunk<Order>) -> List {
    cx.thunk(move |cx| {
        let order = cx.force(&order)?;
        let sorted = quicksort(cx, list.clone(), order);
        cx.force(&sorted)
    })
}

/// Holds a sort in each order, and forces the one that is chosen.
pub fn updown2(cx: &mut Context, list: List, order: Thunk<Order>) -> List {
    let [up, down] = [Order::Up, Order::Down].map(|order| quicksort(cx, list.clone(), order));
    cx.thunk(move |cx| if cx.force(&order)? == Order::Up { cx.force(&up) } else { cx.force(&down) })
}
