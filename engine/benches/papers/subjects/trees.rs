//! Balanced expression trees. A change puts `e + 5` for a subtree `e`, as in IL's Figure 3, or swaps the
//! root's operands.

use super::{Pattern, Started, Subject};
use crate::runtime::{Node, Runtime, Sign, Tree};
use crate::support::{Random, timed};
use adjudge_engine::Result;
use std::ops::Range;

pub type Adjusting<E> = fn(&mut <E as Runtime>::Context, Tree<E>) -> Result<<E as Runtime>::Source<i64>>;

const ADDEND: i64 = 5;

/// What is over a range of leaves.
enum Shape {
    Leaf(i64),
    Operation(Sign, Range<usize>, Range<usize>),
}

/// Also gives the node's position, counting all the nodes from left to right.
fn shape(Range { start, end }: Range<usize>) -> (usize, Shape) {
    let middle = start.midpoint(end);
    if middle == start {
        return (2 * start, Shape::Leaf(Random(start as u64).below(1000) as i64));
    }
    // The root of an even tree subtracts, so that a swap shows in the result.
    let sign = if middle.is_multiple_of(2) { Sign::Minus } else { Sign::Plus };
    (2 * middle - 1, Shape::Operation(sign, start..middle, middle..end))
}

enum Plain {
    Leaf(i64),
    Operation(Sign, Box<Plain>, Box<Plain>),
}

impl Plain {
    fn new(leaves: Range<usize>, changed: Option<usize>) -> Box<Plain> {
        let (position, shape) = shape(leaves);
        let tree = Box::new(match shape {
            Shape::Leaf(number) => Plain::Leaf(number),
            Shape::Operation(sign, left, right) => {
                Plain::Operation(sign, Plain::new(left, changed), Plain::new(right, changed))
            }
        });
        if changed == Some(position) {
            return Box::new(Plain::Operation(Sign::Plus, tree, Box::new(Plain::Leaf(ADDEND))));
        }
        tree
    }

    fn evaluate(&self) -> i64 {
        match self {
            Plain::Leaf(number) => *number,
            Plain::Operation(sign, left, right) => sign.apply(left.evaluate(), right.evaluate()),
        }
    }
}

struct Trees<E: Runtime> {
    engine: E::Engine,
    leaves: usize,
    nodes: Vec<E::Input<Node<E>>>,
    root: usize,
    /// The operands of the addition that a change has put in.
    added: Option<[E::Input<Node<E>>; 2]>,
    output: E::Source<i64>,
    pattern: Pattern,
}

pub fn start<E: Runtime>(leaves: usize, pattern: Pattern, adjusting: Adjusting<E>) -> Started {
    let mut engine = E::Engine::default();
    let nodes: Vec<_> = (1..2 * leaves).map(|_| E::input(&mut engine, Node::Leaf(0))).collect();
    let root = fill::<E>(&mut engine, &nodes, 0..leaves)?;
    let (output, time) = timed(|| {
        let output = E::run(&mut engine, |cx| adjusting(cx, E::source(&nodes[root])))?;
        E::get(&mut engine, &output).map(|_| output)
    });
    Ok((
        Box::new(Trees::<E> { engine, leaves, nodes, root, added: None, output: output?, pattern }),
        time.cpu,
    ))
}

fn fill<E: Runtime>(
    engine: &mut E::Engine,
    nodes: &[E::Input<Node<E>>],
    leaves: Range<usize>,
) -> Result<usize> {
    let (position, shape) = shape(leaves);
    let mut subtree = |leaves| fill::<E>(engine, nodes, leaves).map(|root| E::source(&nodes[root]));
    let node = match shape {
        Shape::Leaf(number) => Node::Leaf(number),
        Shape::Operation(sign, left, right) => Node::Operation(sign, subtree(left)?, subtree(right)?),
    };
    E::change(engine, &nodes[position], node).map(|()| position)
}

impl<E: Runtime> Trees<E> {
    /// The change is its own inverse.
    fn toggle(&mut self, position: usize) -> Result<()> {
        let is_swap = self.pattern == Pattern::Swap;
        let (engine, node) = (&mut self.engine, &self.nodes[if is_swap { self.root } else { position }]);
        match (E::get(engine, &E::source(node))?, self.added.take()) {
            (Node::Operation(sign, left, right), _) if is_swap => {
                E::change(engine, node, Node::Operation(sign, right, left))?;
            }
            (old, None) => {
                let added = self.added.insert([old, Node::Leaf(ADDEND)].map(|node| E::input(engine, node)));
                let [left, right] = added.each_ref().map(E::source);
                E::change(engine, node, Node::Operation(Sign::Plus, left, right))?;
            }
            (_, Some(added)) => {
                let old = E::get(engine, &E::source(&added[0]))?;
                E::change(engine, node, old)?;
                added.into_iter().try_for_each(|input| E::discard(engine, input))?;
            }
        }
        E::get(engine, &self.output).map(drop)
    }
}

impl<E: Runtime> Subject for Trees<E> {
    fn positions(&self) -> usize {
        self.nodes.len()
    }

    fn change(&mut self, position: usize) -> Result<()> {
        self.toggle(position)
    }

    fn restore(&mut self, position: usize) -> Result<()> {
        self.toggle(position)
    }

    fn is_right(&mut self, changed: Option<usize>, _: bool) -> Result<bool> {
        let is_swapped = self.pattern == Pattern::Swap && changed.is_some();
        let mut plain = Plain::new(0..self.leaves, changed.filter(|_| !is_swapped));
        if is_swapped && let Plain::Operation(_, left, right) = &mut *plain {
            std::mem::swap(left, right);
        }
        Ok(E::get(&mut self.engine, &self.output)? == plain.evaluate())
    }

    fn time_conventional(&self) -> f64 {
        let plain = Plain::new(0..self.leaves, None);
        timed(|| plain.evaluate()).1.cpu
    }

    fn work(&self) -> u64 {
        E::work(&self.engine)
    }
}
