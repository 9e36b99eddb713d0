//! What the lists hold, and the tests and operators that all versions of a program share.

use crate::support::Random;
use adjudge_engine::Data;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;

/// Drawn from so many values that those in one list are distinct, which the sorts rely on.
pub trait Element: Data + Ord + Hash {
    fn random(random: &mut Random) -> Self;
}

/// Whether an event with a chance of one in `odds` happens. No change elsewhere in the list can alter that.
fn toss(element: &impl Hash, round: u32, odds: usize) -> bool {
    Random(FxBuildHasher.hash_one((element, round))).below(odds) == 0
}

impl Element for i64 {
    fn random(random: &mut Random) -> i64 {
        random.next() as i64
    }
}

/// A string of 32 letters.
pub type Word = Rc<[u8; 32]>;

impl Element for Word {
    fn random(random: &mut Random) -> Word {
        Rc::new(std::array::from_fn(|_| b'a' + random.below(26) as u8))
    }
}

/// A point of a square. Whole coordinates make the geometry exact.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point(i32, i32);

impl Element for Point {
    fn random(random: &mut Random) -> Point {
        Point(random.below(1 << 30) as i32, random.below(1 << 30) as i32)
    }
}

/// What `map` does to each element.
pub fn mapped(number: i64) -> i64 {
    number.wrapping_add(1)
}

/// A predicate. Unlike a closure, it can be part of a memoized call's key.
pub trait Test<T>: Data + Eq + Hash {
    fn holds(&self, element: &T) -> bool;
}

/// An associative operator, which can be part of a key too.
pub trait Operator<T>: Copy + Eq + Hash + 'static {
    fn apply(self, a: T, b: T) -> T;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Even;

impl Test<i64> for Even {
    fn holds(&self, number: &i64) -> bool {
        number % 2 == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Order {
    Up,
    Down,
}

impl Order {
    pub fn opposite(self) -> Order {
        if self == Order::Up { Order::Down } else { Order::Up }
    }
}

/// Keeps what comes before a pivot.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Before<T>(pub T, pub Order);

impl<T: Element> Test<T> for Before<T> {
    fn holds(&self, element: &T) -> bool {
        if self.1 == Order::Up { *element < self.0 } else { *element > self.0 }
    }
}

/// One of the halves into which mergesort splits a list at `depth`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Half {
    pub depth: u32,
    pub is_first: bool,
}

impl<T: Element> Test<T> for Half {
    fn holds(&self, element: &T) -> bool {
        toss(element, self.depth, 2) == self.is_first
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sum;

impl Operator<i64> for Sum {
    fn apply(self, a: i64, b: i64) -> i64 {
        a.wrapping_add(b)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Extreme {
    Least,
    Greatest,
}

impl<T: Ord> Operator<T> for Extreme {
    fn apply(self, a: T, b: T) -> T {
        if self == Extreme::Least { a.min(b) } else { a.max(b) }
    }
}

/// A directed line. As a test it keeps the points on its left, and as an operator the one furthest left.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Line(pub Point, pub Point);

impl Line {
    /// In proportion to the point's distance to the left of the line.
    fn height(self, point: Point) -> i64 {
        let from_start = |Point(x, y)| (i64::from(x - self.0.0), i64::from(y - self.0.1));
        let (along, towards) = (from_start(self.1), from_start(point));
        along.0 * towards.1 - along.1 * towards.0
    }
}

impl Test<Point> for Line {
    fn holds(&self, point: &Point) -> bool {
        self.height(*point) > 0
    }
}

impl Operator<Point> for Line {
    fn apply(self, a: Point, b: Point) -> Point {
        std::cmp::max_by_key(a, b, |&point| (self.height(point), point))
    }
}

/// Whether a run of neighbours, which one step handles together, ends here. Runs average four.
pub fn ends_run(element: &impl Hash, round: u32) -> bool {
    toss(element, round, 4)
}
