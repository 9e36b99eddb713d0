//! Expression trees (Adapton, section 2).

use super::Demand;
use crate::runtime::{Node, Tree};
use adjudge_engine::demand::{Context, Thunk};

pub fn evaluate(cx: &mut Context, tree: Tree<Demand>) -> Thunk<i64> {
    cx.memo(tree, |cx, tree| match cx.force(tree)? {
        Node::Leaf(number) => Ok(number),
        Node::Operation(sign, left, right) => {
            let (left, right) = (evaluate(cx, left), evaluate(cx, right));
            Ok(sign.apply(cx.force(&left)?, cx.force(&right)?))
        }
    })
}
