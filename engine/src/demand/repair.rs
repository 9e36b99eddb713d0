//! The two phases of Adapton's section 6.1: dirtying, and repair on demand.

use super::graph::State;
use super::{Context, Id, NONE};
use crate::fault::Fault;
use crate::{Error, Result, deep};
use std::mem::replace;

impl Context {
    /// Marks each clean edge from which `cell` can be reached.
    pub(super) fn dirty(&mut self, cell: Id) {
        self.pending.push(cell);
        while let Some(node) = self.pending.pop() {
            let mut id = replace(&mut self.graph.nodes[node].first_dependent, NONE);
            while id != NONE {
                let edge = &mut self.graph.edges[id];
                (edge.is_dirty, id) = (true, edge.after);
                self.statistics.dirtied += 1;
                if replace(&mut self.graph.nodes[edge.source].state, State::Dirty) == State::Clean
                    && !self.broken.by(Fault::DirtiesOneLevel)
                {
                    self.pending.push(edge.source);
                }
            }
        }
    }

    /// Makes a thunk clean.
    pub(super) fn refresh(&mut self, thunk: Id) -> Result<()> {
        match self.graph.nodes[thunk].state {
            State::New => {
                self.statistics.evaluations += 1;
                self.evaluate(thunk)
            }
            State::Dirty => self.repair(thunk),
            _ => Err(Error::Cycle),
        }
    }

    /// An edge is followed only if all before it have kept their values, so a run from scratch would make it
    /// too. Hence nothing runs needlessly, and a cycle that is met is a real one.
    #[inline(never)]
    fn repair(&mut self, mut thunk: Id) -> Result<()> {
        let (base, mut id) = (self.pending.len(), self.begin_check(thunk));
        loop {
            while id != NONE && !self.graph.edges[id].is_dirty {
                self.statistics.checked += 1;
                id = self.graph.edges[id].next;
            }
            if id == NONE {
                self.graph.nodes[thunk].state = State::Clean;
            } else {
                let edge = &self.graph.edges[id];
                let (target, next) = (&self.graph.nodes[edge.target], edge.next);
                match target.state {
                    State::Busy => return Err(Error::Cycle),
                    State::Dirty => {
                        self.pending.push(id);
                        thunk = edge.target;
                        id = self.begin_check(thunk);
                        continue;
                    }
                    _ => self.statistics.checked += 1,
                }
                if edge.seen == target.value && !self.broken.by(Fault::NeverCutsOff) {
                    if !self.broken.by(Fault::ForgetsCheckedEdge) {
                        self.graph.clean(id);
                    }
                    id = if self.broken.by(Fault::ChecksOneEdge) { NONE } else { next };
                    continue;
                }
                self.statistics.reruns += 1;
                self.evaluate(thunk)?;
            }
            let Some(waiting) = (self.pending.len() > base).then(|| self.pending.pop()).flatten() else {
                return Ok(());
            };
            (thunk, id) = (self.graph.edges[waiting].source, waiting);
        }
    }

    /// Gives its first edge.
    fn begin_check(&mut self, thunk: Id) -> Id {
        let node = &mut self.graph.nodes[thunk];
        node.state = State::Busy;
        node.first_edge
    }

    /// What the last run used is released here, but nothing is reclaimed while a thunk runs.
    fn evaluate(&mut self, thunk: Id) -> Result<()> {
        self.graph.disconnect(thunk);
        let node = &mut self.graph.nodes[thunk];
        node.state = State::Busy;
        let body = node.body.clone().expect("a cell is always clean");
        let outer = replace(&mut self.running, (thunk, NONE));
        let value = deep(|| self.guarded(|cx| body.run(cx)))?;
        self.running = outer;
        let node = &mut self.graph.nodes[thunk];
        (node.value, node.state) = (Some(value), State::Clean);
        Ok(())
    }
}
