//! Puts the rounds of AML, SAIL and IFL into words.

use super::{Execution, Extracted, Round};
use crate::report::Performed;
use crate::rounds::Allowance;
use adjudge_semantics::runs::{Report, RoundReport, RunOptions, Runnable, Runs};
use adjudge_semantics::{Diagnostic, Script, Source, scripts};

/// `execute` gets a script and the fuel.
pub(crate) fn runs<L: Extracted + Runnable>(
    source: &Source,
    options: RunOptions,
    execute: impl Fn(&Script<L>, u64, Allowance) -> Execution<L>,
) -> Result<Runs, Box<Diagnostic>> {
    Runs::performing(source, options, scripts::<L>(source)?, |script| {
        performed(&script, execute(&script, options.fuel, options.allowance()), options)
    })
}

pub(crate) fn performed<L: Extracted + Runnable>(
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
