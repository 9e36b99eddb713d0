//! Quickhull.

use super::lists::{List, filter, reduce};
use crate::elements::{Extreme, Line, Operator, Point};
use crate::runtime::{Link, cons};
use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Mod};

/// The corners of the hull, clockwise from the leftmost.
pub fn quickhull(cx: &mut Context, points: List<Point>) -> Result<List<Point>> {
    let (left, right) = (best(cx, points, Extreme::Least)?, best(cx, points, Extreme::Greatest)?);
    cx.compute(move |cx| {
        let (Some(left), Some(right)) = (cx.read(left)?, cx.read(right)?) else { return Ok(Link(None)) };
        let end = cx.allocate(Link(None));
        let lower = corners(cx, points, Line(right, left), end)?;
        let hull = corners(cx, points, Line(left, right), lower)?;
        cx.read(hull)
    })
}

/// The corners from the line's start to just before its end, and then `rest`.
fn corners(cx: &mut Context, points: List<Point>, line: Line, rest: List<Point>) -> Result<List<Point>> {
    cx.memo_with_copies((points, line), [rest], |cx, &(points, line), [rest]| {
        let outside = filter(cx, points, line)?;
        let furthest = best(cx, outside, line)?;
        cx.compute(move |cx| {
            let Some(furthest) = cx.read(furthest)? else { return Ok(cons(line.0, rest)) };
            let after = corners(cx, outside, Line(furthest, line.1), rest)?;
            let all = corners(cx, outside, Line(line.0, furthest), after)?;
            cx.read(all)
        })
    })
}

/// The point without the cell that holds it, so that its readers run again only for another point.
fn best(cx: &mut Context, points: List<Point>, operator: impl Operator<Point>) -> Result<Mod<Option<Point>>> {
    let single = reduce(cx, points, operator)?;
    cx.compute(move |cx| Ok(cx.read(single)?.0.map(|(point, _)| point)))
}
