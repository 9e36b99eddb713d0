//! The loop over an item's rounds, which every calculus shares.

use super::Options;
use adjudge_semantics::common::NoDerivation;
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::runs::{Report, RoundReport, Stop};
use adjudge_semantics::{Calculus, Decisions, Derivation, Diagnostic, Span};
use std::time::Instant;

/// One `run` item on an engine.
pub(super) trait Performance {
    /// What the checker accepts in an audit.
    type Evidence;

    /// Performs the round with this number, in time that depends on what its change affects.
    fn perform(&mut self, round: usize) -> Result<(), Stop>;

    /// Reads back the round that has just been performed.
    fn show(&mut self, round: usize) -> Result<RoundReport, Stop>;

    /// Audits the round that has just been shown. The steps of its derivation are taken from `allowance`.
    fn audit(&mut self, round: usize, allowance: &mut usize) -> Result<Self::Evidence, Stop>;
}

/// What is written of an item.
pub(super) struct Item<'s> {
    pub name: &'s str,
    pub span: Span,
    pub changes: usize,
    pub warnings: Vec<Diagnostic>,
}

/// Gives the evidence too, if the options ask for derivations.
pub(super) fn perform<P: Performance>(
    item: Item<'_>,
    performance: Result<P, Stop>,
    options: Options,
) -> (Report, Vec<P::Evidence>) {
    let (mut rounds, mut kept, mut allowance) = (Vec::new(), Vec::new(), STEPS);
    let mut round = |performance: &mut P, number| {
        let start = Instant::now();
        performance.perform(number)?;
        let (time, mut report) = (start.elapsed(), performance.show(number)?);
        if options.time {
            report.counts.push(("nanoseconds", time.as_nanos().try_into().unwrap_or(u64::MAX)));
        }
        if options.audit {
            let before = allowance;
            let evidence = performance.audit(number, &mut allowance)?;
            report.audited_steps = Some(before - allowance);
            // Derivations that are kept share one allowance.
            if options.run.derive.is_some() { kept.push(evidence) } else { allowance = before }
        }
        rounds.push(report);
        Ok(())
    };
    let stop =
        performance.and_then(|mut it| (0..=item.changes).try_for_each(|number| round(&mut it, number)));
    (Report::new(item.name.to_owned(), item.span, rounds, item.warnings, stop.err()), kept)
}

pub(super) fn too_long_to_audit() -> Stop {
    Stop::too_long("run it without `--audit` and `--derive`")
}

/// The derivation from the inputs of `goal` with an engine's decisions, once the checker has accepted it.
pub(super) fn checked<C: Calculus>(
    goal: &C::Judgment,
    decisions: &mut impl Decisions<C>,
    allowance: &mut usize,
) -> Result<Derivation<C>, Stop> {
    let derivation = Derivation::deciding(goal, decisions, allowance).map_err(|why| match why {
        NoDerivation::TooLong => too_long_to_audit(),
        _ => Stop::failed_audit(format_args!("no derivation makes the engine's choices: {why}")),
    })?;
    match derivation.check() {
        Ok(()) => Ok(derivation),
        Err(faults) => Err(Stop::failed_audit(format_args!("the checker refuses {}", faults[0]))),
    }
}

/// Fails at the first action in which the engine's trace and the derivation's differ.
pub(super) fn same_trace<A: PartialEq + std::fmt::Display>(held: &[A], derived: &[A]) -> Result<(), Stop> {
    let Some(at) = (0..held.len().max(derived.len())).find(|&at| held.get(at) != derived.get(at)) else {
        return Ok(());
    };
    let [held, derived] =
        [held, derived].map(|trace| trace.get(at).map_or("nothing".to_owned(), A::to_string));
    Err(Stop::failed_audit(format_args!(
        "action {at} of the engine's trace is {held}, where the rules give {derived}"
    )))
}
