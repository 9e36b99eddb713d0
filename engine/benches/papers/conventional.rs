//! The list programs in plain Rust, on the standard library's linked lists. They leave their input alone.

use crate::elements::{Before, Element, Extreme, Line, Operator, Order, Point, Test, mapped};
use std::collections::LinkedList;
use std::hint::black_box;

pub fn map(list: &LinkedList<i64>) -> LinkedList<i64> {
    list.iter().copied().map(mapped).collect()
}

pub fn filter<T: Element>(list: &LinkedList<T>, test: impl Test<T>) -> LinkedList<T> {
    list.iter().filter(|element| test.holds(element)).cloned().collect()
}

pub fn reverse(list: &LinkedList<i64>) -> LinkedList<i64> {
    list.iter().rev().copied().collect()
}

/// A list of the one result, or of none.
pub fn reduce<T: Element>(list: &LinkedList<T>, operator: impl Operator<T>) -> LinkedList<T> {
    list.iter().cloned().reduce(|a, b| operator.apply(a, b)).into_iter().collect()
}

pub fn quicksort<T: Element>(list: &LinkedList<T>, order: Order) -> LinkedList<T> {
    let Some(pivot) = list.front() else { return LinkedList::new() };
    let test = Before(pivot.clone(), order);
    let (earlier, later) = list.iter().skip(1).cloned().partition(|element| test.holds(element));
    let mut sorted = quicksort(&earlier, order);
    sorted.push_back(test.0);
    sorted.append(&mut quicksort(&later, order));
    sorted
}

/// Sorts in both orders, and then chooses.
pub fn updown2(list: &LinkedList<i64>, order: Order) -> LinkedList<i64> {
    let (up, down) = black_box((quicksort(list, Order::Up), quicksort(list, Order::Down)));
    if order == Order::Up { up } else { down }
}

pub fn mergesort<T: Element>(list: &LinkedList<T>) -> LinkedList<T> {
    fn sort<T: Ord>(mut list: LinkedList<T>) -> LinkedList<T> {
        if list.len() < 2 {
            return list;
        }
        let second = list.split_off(list.len() / 2);
        let (mut a, mut b, mut merged) = (sort(list), sort(second), LinkedList::new());
        while let (Some(x), Some(y)) = (a.front(), b.front()) {
            merged.extend(if x <= y { a.pop_front() } else { b.pop_front() });
        }
        merged.append(&mut a);
        merged.append(&mut b);
        merged
    }
    sort(list.clone())
}

/// The corners of the hull, clockwise from the leftmost.
pub fn quickhull(points: &LinkedList<Point>) -> LinkedList<Point> {
    fn corners(points: &LinkedList<Point>, line: Line, hull: &mut LinkedList<Point>) {
        let outside = filter(points, line);
        let Some(furthest) = reduce(&outside, line).pop_front() else { return hull.push_back(line.0) };
        corners(&outside, Line(line.0, furthest), hull);
        corners(&outside, Line(furthest, line.1), hull);
    }
    let mut hull = LinkedList::new();
    if let [Some(left), Some(right)] =
        [Extreme::Least, Extreme::Greatest].map(|extreme| reduce(points, extreme).pop_front())
    {
        corners(points, Line(left, right), &mut hull);
        corners(points, Line(right, left), &mut hull);
    }
    hull
}
