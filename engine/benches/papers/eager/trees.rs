//! Expression trees (IL, section 2.1).

use super::Eager;
use crate::runtime::{Node, Tree};
use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Mod};

pub fn evaluate(cx: &mut Context, tree: Tree<Eager>) -> Result<Mod<i64>> {
    cx.memo(tree, |cx, &tree| {
        cx.compute(move |cx| match cx.read(tree)? {
            Node::Leaf(number) => Ok(number),
            Node::Operation(sign, left, right) => {
                let (left, right) = (evaluate(cx, left)?, evaluate(cx, right)?);
                Ok(sign.apply(cx.read(left)?, cx.read(right)?))
            }
        })
    })
}
