//! Holds a round of the engine against Figure 9.
//!
//! The round must be a reduction that knows the earlier rounds' traces. Where the graph has a force just as it
//! was before, the derivation reuses that by `force-prop`, and so it must check in the present store. Any other
//! is derived by `force`. Once the checker accepts that, it must end with the engine's trace, store and result.

use super::read_back::Force;
use crate::calculi::rounds::checked;
use adjudge_semantics::adapton::*;
use adjudge_semantics::runs::Stop;
use adjudge_semantics::{Decisions, Location};
use rustc_hash::FxHashSet;

pub(super) struct Auditor {
    knowledge: Knowledge,
    /// The inner forces in it.
    known: FxHashSet<Trace>,
}

/// What the engine holds after a round.
pub(super) struct Held<'h> {
    pub round: Force,
    pub forces: Vec<Force>,
    pub allocations: Vec<Location>,
    pub output: &'h Store,
    pub result: Expr,
}

impl Auditor {
    pub fn new() -> Auditor {
        Auditor { knowledge: Knowledge::empty(), known: FxHashSet::default() }
    }

    pub fn audit(
        &mut self,
        program: &Expr,
        input: &Store,
        held: Held<'_>,
        allowance: &mut usize,
    ) -> Result<Derivation, Stop> {
        let Held { round: Force { trace, inside }, forces, allocations, output, result } = held;
        let goal = Judgment::Incremental(Incremental {
            knowledge: self.knowledge.clone(),
            store: input.clone(),
            expr: program.clone(),
            cost: 0,
            final_store: output.clone(),
            trace: trace.clone(),
        });
        let (ahead, allocations) = (inside.into_iter().rev().collect(), allocations.into_iter());
        let mut choices = Choices { forces, ahead, reused: None, known: &mut self.known, allocations };
        let derivation = checked(&goal, &mut choices, allowance)?;
        let Judgment::Incremental(derived) = &derivation.conclusion else {
            return Err(Stop::bug("has a derivation of another judgment"));
        };
        if derived.trace != trace {
            let [held, derived] = first_difference([&trace, &derived.trace]);
            let why = format_args!("the engine's trace has {held:?}, where the rules give {derived:?}");
            return Err(Stop::failed_audit(why));
        }
        if *trace.terminal() != result {
            let why = format_args!("the engine returns {result:?}, and the rules {:?}", trace.terminal());
            return Err(Stop::failed_audit(why));
        }
        if let Some(location) = output.unequal_keys(&derived.final_store).first() {
            return Err(Stop::failed_audit(format_args!("the engine and the rules differ at {location}")));
        }
        self.knowledge = self.knowledge.with(derived.trace.clone());
        Ok(derivation)
    }
}

/// The first parts of two unequal traces that differ at their roots.
fn first_difference(mut traces: [&Trace; 2]) -> [&Trace; 2] {
    use TraceForm::{Force, Get, Seq};
    loop {
        traces = match traces.map(Trace::form) {
            [Seq(a, b), Seq(c, d)] if a == c => [b, d],
            [Seq(a, _), Seq(c, _)] => [a, c],
            [Force(e, _, a), Force(f, _, b)] if e == f && a != b => [a, b],
            [Get(l, e, a), Get(m, f, b)] if (l, e) == (m, f) => [a, b],
            _ => return traces,
        }
    }
}

struct Choices<'k> {
    forces: Vec<Force>,
    /// The inner forces that the derivation has still to meet, the next one last.
    ahead: Vec<usize>,
    /// The force that `force-prop` is about to ask for.
    reused: Option<Trace>,
    known: &'k mut FxHashSet<Trace>,
    allocations: std::vec::IntoIter<Location>,
}

impl Decisions<Adapton> for Choices<'_> {
    fn rule(&mut self, goal: &Judgment, _: &[Rule]) -> Option<Rule> {
        if let Judgment::Propagation(_) = goal {
            return Some(PropagationRule::Checks.into());
        }
        let Force { trace, inside } = &self.forces[self.ahead.pop()?];
        if self.known.insert(trace.clone()) {
            self.ahead.extend(inside.iter().rev());
            return Some(IncrementalRule::Force.into());
        }
        self.reused = Some(trace.clone());
        Some(IncrementalRule::ForceProp.into())
    }

    fn result(&mut self, _: &Judgment) -> Option<Phrase> {
        Some(Trace::term(Expr::ret(Value::loc(self.allocations.next()?))).into())
    }

    fn input(&mut self, _: &Judgment, _: usize) -> Option<Phrase> {
        self.reused.take().map(Phrase::from)
    }
}
