//! Topological sort by depth-first search (SAIL, section 2.2).

use super::lists::List;
use crate::runtime::{Link, cons};
use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Mod};
use std::rc::Rc;

pub type Edge = Mod<Option<Rc<Vertex>>>;

#[derive(PartialEq, Eq)]
pub struct Vertex {
    pub number: usize,
    pub is_visited: Mod<bool>,
    pub edges: [Edge; 2],
}

/// The vertices that `root` leads to. The result is one modifiable, written once for each of them.
pub fn topological_sort(cx: &mut Context, root: Edge) -> Result<List<usize>> {
    let order = cx.allocate(Link(None));
    visit(cx, root, order)?;
    Ok(order)
}

fn visit(cx: &mut Context, edge: Edge, order: List<usize>) -> Result<()> {
    cx.update(move |cx| {
        if let Some(vertex) = cx.read(edge)?
            && !cx.read(vertex.is_visited)?
        {
            cx.write(vertex.is_visited, true)?;
            vertex.edges.into_iter().try_for_each(|edge| visit(cx, edge, order))?;
            // This cell stays the same when the order before it changes, so the change goes no further.
            let finished = cx.compute(move |cx| cx.read(order))?;
            cx.write(order, cons(vertex.number, finished))?;
        }
        Ok(())
    })
}
