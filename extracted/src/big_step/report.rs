//! Puts the rounds of AML, SAIL and IFL into words.

use super::{Execution, Extracted, Round};
use crate::report::{Performed, Performer};
use adjudge_semantics::runs::{Report, RoundReport, RunOptions, Runnable};
use adjudge_semantics::{Script, aml::Aml, ifl::Ifl, sail::Sail};

impl Performer for Aml {
    fn perform(script: &Script<Aml>, options: RunOptions) -> Performed<Aml> {
        performed(script, crate::aml::execute(script, options.fuel, options.allowance()), options)
    }
}

impl Performer for Sail {
    fn perform(script: &Script<Sail>, options: RunOptions) -> Performed<Sail> {
        performed(script, crate::sail::execute(script, options.fuel, options.allowance()), options)
    }
}

impl Performer for Ifl {
    fn perform(script: &Script<Ifl>, options: RunOptions) -> Performed<Ifl> {
        performed(
            script,
            crate::ifl::execute(script, options.fuel, options.allowance(), options.cutoff),
            options,
        )
    }
}

fn performed<L: Extracted + Runnable>(
    script: &Script<L>,
    execution: Execution<L>,
    options: RunOptions,
) -> Performed<L> {
    let Execution { rounds, failure } = execution;
    let invalid = rounds.iter().position(|round| !round.is_valid);
    let warnings = invalid.map(|round| L::uncovered(round, script.span)).into_iter().collect();
    let show = |round: &Round<L>| {
        RoundReport::of(&script.program, &round.value, [&round.input, &round.output], options, counts(round))
    };
    let stop = failure.map(|failure| failure.stop(options.fuel));
    let report =
        Report::new(script.name.clone(), script.span, rounds.iter().map(show).collect(), warnings, stop);
    (report, rounds.into_iter().filter_map(|round| round.derivation).collect())
}

fn counts<L: Extracted>(round: &Round<L>) -> Vec<(&'static str, u64)> {
    let mut counts = vec![
        ("reads reused", round.reads_reused),
        ("reads re-evaluated", round.reads_reevaluated),
        ("new reads", round.reads_new),
        ("memo hits", round.memo_hits),
        ("memo misses", round.memo_misses),
        ("allocations", round.allocations),
    ];
    if L::NAME == "ifl" {
        counts.extend([("copies", round.copies), ("cutoffs", round.cutoffs)]);
    }
    counts
}
