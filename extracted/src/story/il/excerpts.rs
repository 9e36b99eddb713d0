//! The first steps of each round.

use super::Tracer;
use crate::il::{Execution, Round, start};
use adjudge_semantics::il::{Il, Program, Run, Trace};
use adjudge_semantics::outline::{Excerpt, Excerpts};

/// The first `most` configurations of each round. The later ones are not kept.
pub(super) fn of_rounds<M: Tracer>(
    excerpts: &mut Excerpts<Il>,
    program: &Program,
    execution: &Execution,
    most: usize,
) -> Vec<Excerpt> {
    let mut last: Option<(Run<M>, &Round)> = None;
    let rounds = execution.rounds.iter().map_while(|round| {
        let trace = last.take().map_or(Some(Trace::new()), |(run, round)| final_trace(&run, round))?;
        let mut run = Run::<M>::new(start(program, round.input.clone(), trace, round.propagates));
        let mut first = round.steps.iter().take(most.saturating_sub(1));
        first.try_for_each(|&(rule, fresh)| run.take(rule, fresh)).ok()?;
        let excerpt = excerpts.run(&run, round.steps.len() - run.steps.len());
        last = Some((run, round));
        excerpt
    });
    rounds.collect()
}

/// The trace that `round` leaves, of which `run` is the start.
fn final_trace<M: Tracer>(run: &Run<M>, round: &Round) -> Option<Trace> {
    let mut rest = round.steps[run.steps.len()..].iter();
    let end =
        rest.try_fold(run.end().clone(), |before, &(rule, fresh)| M::step(&before, rule, fresh)).ok()?;
    end.finish().ok().map(|(trace, _)| trace)
}
