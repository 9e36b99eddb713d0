//! Pairs each program on an engine with its conventional version and its kind of input.

use crate::conventional as plain;
use crate::demand::{self, Demand};
use crate::eager::{self, Eager};
use crate::elements::{Even, Extreme, Order, Point, Sum, Word};
use crate::subjects::{Pattern, Started, graphs, lists, trees};

pub struct Program {
    pub name: &'static str,
    /// The largest input, which is the papers' if they have the program.
    pub size: usize,
    pub start: fn(usize, Pattern) -> Started,
}

const LONG: usize = 1_000_000;
const SORTED: usize = 100_000;
const SWITCHED: usize = 40_000;

/// `NAME = "name", size, <engine, element>, conventional, self-adjusting;`
macro_rules! list_programs {
    ($($id:ident = $name:literal, $size:ident, <$engine:ty, $element:ty>, $plain:expr, $adjusting:expr;)*) => {$(
        pub const $id: Program = Program {
            name: $name,
            size: $size,
            start: |size, pattern| lists::start::<$engine, $element>(size, pattern, $plain, $adjusting),
        };
    )*};
}

pub mod on_eager {
    use super::*;
    use eager::hull::quickhull;
    use eager::lists::{filter, map, reduce, reverse};
    use eager::sorts::{mergesort, quicksort, quicksort_with_copies, updown1, updown2};

    pub const EXPTREE: Program = Program {
        name: "eager/exptree",
        size: LONG,
        start: |size, pattern| trees::start::<Eager>(size, pattern, eager::trees::evaluate),
    };
    pub const DFS: Program = Program { name: "eager/dfs", size: LONG, start: |size, _| graphs::start(size) };

    list_programs! {
        MAP = "eager/map", LONG, <Eager, i64>,
            |list, _| plain::map(list), |cx, list, _| map(cx, list);
        FILTER = "eager/filter", LONG, <Eager, i64>,
            |list, _| plain::filter(list, Even), |cx, list, _| filter(cx, list, Even);
        REVERSE = "eager/reverse", LONG, <Eager, i64>,
            |list, _| plain::reverse(list), |cx, list, _| reverse(cx, list);
        SUM = "eager/sum", LONG, <Eager, i64>,
            |list, _| plain::reduce(list, Sum), |cx, list, _| reduce(cx, list, Sum);
        MINIMUM = "eager/minimum", LONG, <Eager, i64>,
            |list, _| plain::reduce(list, Extreme::Least), |cx, list, _| reduce(cx, list, Extreme::Least);
        QUICKSORT = "eager/quicksort", SORTED, <Eager, Word>,
            |list, _| plain::quicksort(list, Order::Up), |cx, list, _| quicksort(cx, list, Order::Up);
        QUICKSORT_WITH_COPIES = "eager/quicksort-copies", SORTED, <Eager, Word>,
            |list, _| plain::quicksort(list, Order::Up), |cx, list, _| quicksort_with_copies(cx, list);
        MERGESORT = "eager/mergesort", SORTED, <Eager, Word>,
            |list, _| plain::mergesort(list), |cx, list, _| mergesort(cx, list, 0);
        QUICKHULL = "eager/quickhull", SORTED, <Eager, Point>,
            |list, _| plain::quickhull(list), |cx, list, _| quickhull(cx, list);
        UPDOWN1 = "eager/updown1", SWITCHED, <Eager, i64>, plain::quicksort, updown1;
        UPDOWN2 = "eager/updown2", SWITCHED, <Eager, i64>, plain::updown2, updown2;
    }
}

pub mod on_demand {
    use super::*;
    use demand::lists::{filter, map, reduce};
    use demand::sorts::{mergesort, quicksort, updown1, updown2};

    pub const EXPTREE: Program = Program {
        name: "demand/exptree",
        size: LONG,
        start: |size, pattern| {
            trees::start::<Demand>(size, pattern, |cx, tree| Ok(demand::trees::evaluate(cx, tree)))
        },
    };

    list_programs! {
        MAP = "demand/map", LONG, <Demand, i64>,
            |list, _| plain::map(list), |cx, list, _| Ok(map(cx, list));
        FILTER = "demand/filter", LONG, <Demand, i64>,
            |list, _| plain::filter(list, Even), |cx, list, _| Ok(filter(cx, list, Even));
        SUM = "demand/sum", LONG, <Demand, i64>,
            |list, _| plain::reduce(list, Sum), |cx, list, _| Ok(reduce(cx, list, 0, Sum));
        MINIMUM = "demand/minimum", LONG, <Demand, i64>,
            |list, _| plain::reduce(list, Extreme::Least), |cx, list, _| Ok(reduce(cx, list, 0, Extreme::Least));
        QUICKSORT = "demand/quicksort", SORTED, <Demand, i64>,
            |list, _| plain::quicksort(list, Order::Up), |cx, list, _| Ok(quicksort(cx, list, Order::Up));
        MERGESORT = "demand/mergesort", SORTED, <Demand, i64>,
            |list, _| plain::mergesort(list), |cx, list, _| Ok(mergesort(cx, list));
        UPDOWN1 = "demand/updown1", SWITCHED, <Demand, i64>,
            plain::quicksort, |cx, list, order| Ok(updown1(cx, list, order));
        UPDOWN2 = "demand/updown2", SWITCHED, <Demand, i64>,
            plain::updown2, |cx, list, order| Ok(updown2(cx, list, order));
    }
}
