//! Shows the graph to the audit.

use super::graph::Graph;
use super::{Engine, Id, NONE, Thunk};
use crate::Data;
use crate::fault::Broken;
use crate::value::Value;

/// A cell or a thunk.
#[derive(Clone, Copy)]
pub(crate) struct View<'e> {
    graph: &'e Graph,
    pub id: Id,
}

impl Engine {
    pub(crate) fn broken(broken: Broken) -> Engine {
        let mut engine = Engine::new();
        engine.0.broken = broken;
        engine
    }

    /// `thunk` is this engine's own.
    pub(crate) fn view<T>(&self, thunk: &Thunk<T>) -> View<'_> {
        View { graph: &self.0.graph, id: thunk.0.id() }
    }
}

impl<'e> View<'e> {
    /// What it holds, whether or not that is up to date. A thunk must have run.
    pub fn value<T: Data>(self) -> &'e T {
        self.graph.value(self.id).get()
    }

    /// The key of a memoized thunk.
    pub fn key<K: 'static>(self) -> Option<&'e K> {
        self.graph.nodes[self.id].body.as_ref()?.key()?.downcast_ref()
    }

    /// What its last run used, in order, with the values that it saw.
    pub fn edges(self) -> impl Iterator<Item = (View<'e>, &'e Value)> {
        let edge = move |id| (id != NONE).then(|| &self.graph.edges[id]);
        std::iter::successors(edge(self.graph.nodes[self.id].first_edge), move |last| edge(last.next))
            .filter_map(move |edge| Some((View { id: edge.target, ..self }, edge.seen.as_ref()?)))
    }
}
