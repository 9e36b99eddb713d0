//! Acyclic graphs: a balanced tree, with a small random graph at each leaf. A change deletes an edge in one
//! of those, so it affects a bounded number of vertices, and SAIL's Theorem 2.2 promises constant time.

use super::lists::walk;
use super::{Started, Subject};
use crate::eager::Eager;
use crate::eager::graphs::{Vertex, topological_sort};
use crate::eager::lists::List;
use crate::runtime::Runtime;
use crate::support::{Random, timed};
use adjudge_engine::Result;
use adjudge_engine::eager::Engine;
use std::collections::LinkedList;
use std::rc::Rc;

/// The vertices in each small graph.
const BLOCK: usize = 15;

type Targets = [Option<usize>; 2];

fn conventional(graph: &[Targets]) -> LinkedList<usize> {
    fn visit(graph: &[Targets], vertex: usize, is_visited: &mut [bool], order: &mut LinkedList<usize>) {
        if !std::mem::replace(&mut is_visited[vertex], true) {
            graph[vertex].into_iter().flatten().for_each(|target| visit(graph, target, is_visited, order));
            order.push_front(vertex);
        }
    }
    let mut order = LinkedList::new();
    visit(graph, 0, &mut vec![false; graph.len()], &mut order);
    order
}

struct Graphs {
    engine: Engine,
    graph: Vec<Targets>,
    vertices: Vec<Rc<Vertex>>,
    /// The vertices outside the tree that have a first edge.
    changeable: Vec<usize>,
    output: List<usize>,
}

pub fn start(size: usize) -> Started {
    let (inner, mut random, mut engine) = (size / (BLOCK + 1), Random(1), Engine::new());
    let child = |child: usize| Some(child.checked_sub(inner).map_or(child, |leaf| inner + BLOCK * leaf));
    let mut graph: Vec<Targets> =
        (0..inner).map(|vertex| [2 * vertex + 1, 2 * vertex + 2].map(child)).collect();
    for left_in_block in (0..=inner).flat_map(|_| (0..BLOCK).rev()) {
        let steps = [(); 2].map(|()| Some(1 + random.below(3)).filter(|&step| step <= left_in_block));
        graph.push(steps.map(|step| Some(graph.len() + step?)));
    }
    let vertex = |number| {
        Rc::new(Vertex {
            number,
            is_visited: engine.input(false),
            edges: [(); 2].map(|()| engine.input(None)),
        })
    };
    let vertices: Vec<_> = (0..graph.len()).map(vertex).collect();
    for (vertex, targets) in vertices.iter().zip(&graph) {
        for (edge, target) in vertex.edges.into_iter().zip(targets) {
            engine.change(edge, target.map(|target| vertices[target].clone()))?;
        }
    }
    let changeable = (inner..graph.len()).filter(|&vertex| graph[vertex][0].is_some()).collect();
    let root = engine.input(Some(vertices[0].clone()));
    let (output, time) = timed(|| engine.run(|cx| topological_sort(cx, root)));
    Ok((Box::new(Graphs { engine, graph, vertices, changeable, output: output? }), time.cpu))
}

impl Graphs {
    fn set_edge(&mut self, position: usize, is_present: bool) -> Result<()> {
        let source = self.changeable[position];
        let target = self.graph[source][0].filter(|_| is_present);
        self.engine.change(self.vertices[source].edges[0], target.map(|it| self.vertices[it].clone()))?;
        self.engine.propagate()
    }
}

impl Subject for Graphs {
    fn positions(&self) -> usize {
        self.changeable.len()
    }

    fn change(&mut self, position: usize) -> Result<()> {
        self.set_edge(position, false)
    }

    fn restore(&mut self, position: usize) -> Result<()> {
        self.set_edge(position, true)
    }

    fn is_right(&mut self, changed: Option<usize>, _: bool) -> Result<bool> {
        let (mut graph, mut output) = (self.graph.clone(), LinkedList::new());
        if let Some(position) = changed {
            graph[self.changeable[position]][0] = None;
        }
        walk::<Eager, _>(&mut self.engine, &self.output, graph.len() + 1, |vertex| output.push_back(vertex))?;
        Ok(output == conventional(&graph))
    }

    fn time_conventional(&self) -> f64 {
        timed(|| conventional(&self.graph)).1.cpu
    }

    fn work(&self) -> u64 {
        Eager::work(&self.engine)
    }
}
