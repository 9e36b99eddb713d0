//! Reads the engine's graph back as a trace.
//!
//! Each get and each inner force of a thunk is one of its edges, with the value that the edge has seen. The
//! graph has no use for the rest of a trace, so for an audit each result carries marks that say where the
//! edges stand. The outer layer is no part of the graph, and its marks have its gets and forces too.

use super::Val;
use super::interpreter::{Contents, Key, Outcome, Terminal, body};
use crate::calculi::rounds::too_long_to_audit;
use crate::deep;
use crate::demand::inspection::View;
use crate::demand::{Engine, Thunk};
use adjudge_semantics::adapton::{Expr, Trace};
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::runs::Stop;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A node of a trace. The nodes inside it come next.
pub(super) enum Mark {
    Terminal(Terminal),
    Sequence,
    OuterForce(Val),
    /// Whatever the thunk's next edge is.
    Edge,
    /// A get of the outer layer.
    Get(Contents),
    /// An inner force of the outer layer.
    Demand(Thunk<Outcome>),
    /// The same, once it has been read back into [`Reader::forces`].
    Read(usize),
}

/// The marks of one run, if there is to be an audit.
pub(super) struct Marks {
    marks: Option<Vec<Mark>>,
    has_edges: bool,
}

impl Marks {
    pub fn of_thunk(is_audited: bool) -> Marks {
        Marks { marks: is_audited.then(Vec::new), has_edges: true }
    }

    pub fn of_round(is_audited: bool) -> Marks {
        Marks { has_edges: false, ..Marks::of_thunk(is_audited) }
    }

    #[inline]
    pub fn note(&mut self, mark: impl FnOnce() -> Mark) {
        if let Some(marks) = &mut self.marks {
            marks.push(mark());
        }
    }

    /// Notes a get or an inner force.
    #[inline]
    pub fn edge(&mut self, outer: impl FnOnce() -> Mark) {
        if self.has_edges { self.note(|| Mark::Edge) } else { self.note(outer) }
    }

    pub fn finish(self) -> Option<Rc<Vec<Mark>>> {
        self.marks.map(Rc::new)
    }
}

/// An inner force, as the graph had it at some time.
pub(super) struct Force {
    pub trace: Trace,
    /// The inner forces that are immediately inside it, by their place in [`Reader::forces`].
    pub inside: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Reader {
    /// All that this round has read back.
    pub forces: Vec<Force>,
    /// How many of the round's marks have been looked at, and how many marks of thunks.
    position: usize,
    visits: usize,
    /// The thunks that have been met since the last `set`. One is `None` while it is being read.
    met: FxHashMap<u32, Option<usize>>,
    /// Each thunk's edges when it was last read back.
    edges: FxHashMap<u32, Vec<(u32, Expr)>>,
    /// How often a thunk has been found new, or with other edges. Just as many must have run.
    changed: u64,
}

impl Reader {
    /// Reads back what the outer layer has demanded since last time. A `set` must wait for this, since the
    /// repairs that follow it overwrite the graph.
    pub fn catch_up(&mut self, engine: &Engine, round: &mut Marks) -> Result<(), Stop> {
        let marks = round.marks.as_deref_mut().unwrap_or_default();
        for mark in &mut marks[self.position..] {
            if let Mark::Demand(thunk) = mark {
                *mark = Mark::Read(self.force(engine.view(thunk))?);
            }
        }
        (self.position, self.met) = (marks.len(), FxHashMap::default());
        let (statistics, changed) = (engine.statistics(), self.changed);
        match statistics.evaluations + statistics.reruns {
            runs if runs == changed => Ok(()),
            runs => Err(Stop::failed_audit(format_args!(
                "so far the engine has run thunks {runs} times, and its graph shows a need for {changed}"
            ))),
        }
    }

    /// The trace of a whole round, as the outermost force, and all the forces that this refers to.
    pub fn finish(&mut self, engine: &Engine, mut round: Marks) -> Result<(Force, Vec<Force>), Stop> {
        self.catch_up(engine, &mut round)?;
        let (marks, mut inside) = (round.marks.unwrap_or_default(), Vec::new());
        let trace = self.trace(&mut marks.iter(), &mut std::iter::empty(), &mut inside)?;
        (self.position, self.visits) = (0, 0);
        Ok((Force { trace, inside }, std::mem::take(&mut self.forces)))
    }

    fn force(&mut self, thunk: View<'_>) -> Result<usize, Stop> {
        if let Some(met) = self.met.get(&thunk.id) {
            return met.ok_or_else(|| Stop::failed_audit("the engine's graph has a cycle"));
        }
        self.met.insert(thunk.id, None);
        let (key, outcome) = (thunk.key::<Key>().ok_or_else(misshapen)?, thunk.value::<Outcome>());
        let (mut uses, mut edges, mut inside) = (Vec::new(), Vec::new(), Vec::new());
        for (target, seen) in thunk.edges() {
            let (used, recorded) = if let Some(contents) = seen.as_any().downcast_ref::<Contents>() {
                (Use::Get(contents.clone()), body(contents.1.as_ref().ok_or_else(misshapen)?))
            } else {
                let (force, recorded) = (deep(|| self.force(target))?, seen.get::<Outcome>().terminal.term());
                if target.value::<Outcome>() != seen.get() {
                    return Err(Stop::failed_audit(format_args!(
                        "a force records {recorded:?}, and its thunk holds {:?}",
                        target.value::<Outcome>().terminal.term()
                    )));
                }
                (Use::Force(force), recorded)
            };
            uses.push(used);
            edges.push((target.id, recorded));
        }
        self.changed += u64::from(self.edges.get(&thunk.id) != Some(&edges));
        self.edges.insert(thunk.id, edges);
        let (marks, mut uses) = (outcome.marks.as_ref().ok_or_else(misshapen)?, uses.into_iter());
        let trace = self.trace(&mut marks.iter(), &mut uses, &mut inside)?;
        if uses.next().is_some() {
            return Err(misshapen());
        }
        self.met.insert(thunk.id, Some(self.forces.len()));
        self.forces
            .push(Force { trace: Trace::force(body(&key.thunk), outcome.terminal.term(), trace), inside });
        Ok(self.forces.len() - 1)
    }

    fn trace(
        &mut self,
        marks: &mut std::slice::Iter<'_, Mark>,
        uses: &mut impl Iterator<Item = Use>,
        inside: &mut Vec<usize>,
    ) -> Result<Trace, Stop> {
        // The derivation has a step for each.
        self.visits += 1;
        if self.visits > STEPS {
            return Err(too_long_to_audit());
        }
        let mark = marks.next().ok_or_else(misshapen)?;
        let used = match mark {
            Mark::Edge => uses.next(),
            Mark::Get(contents) => Some(Use::Get(contents.clone())),
            Mark::Read(force) => Some(Use::Force(*force)),
            _ => None,
        };
        let mut next = || deep(|| self.trace(marks, uses, inside));
        Ok(match (mark, used) {
            (Mark::Terminal(terminal), _) => Trace::term(terminal.term()),
            (Mark::Sequence, _) => Trace::seq(next()?, next()?),
            (Mark::OuterForce(thunk), _) => Trace::forced(body(thunk), next()?),
            (_, Some(Use::Get((label, Some(thunk))))) => {
                Trace::get(label.location().ok_or_else(misshapen)?, body(&thunk), next()?)
            }
            (_, Some(Use::Force(force))) => {
                inside.push(force);
                self.forces[force].trace.clone()
            }
            _ => return Err(misshapen()),
        })
    }
}

enum Use {
    Get(Contents),
    Force(usize),
}

fn misshapen() -> Stop {
    Stop::failed_audit("a thunk's edges are not the gets and forces of its last run")
}
