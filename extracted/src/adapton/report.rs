//! Puts Adapton's rounds into words.

use super::rounds::{Round, execute};
use crate::report::Performed;
use adjudge_semantics::adapton::Adapton;
use adjudge_semantics::runs::{Report, RoundReport, RunOptions, Runs};
use adjudge_semantics::{Diagnostic, Script, Source, scripts};

pub(crate) fn runs(source: &Source, options: RunOptions) -> Result<Runs, Box<Diagnostic>> {
    Runs::performing(source, options, scripts::<Adapton>(source)?, |script| perform(&script, options))
}

pub(crate) fn perform(script: &Script<Adapton>, options: RunOptions) -> Performed<Adapton> {
    let (rounds, failure) = execute(script, options.fuel, options.allowance());
    let show = |round: &Round| {
        let stores = [&round.input, &round.output];
        RoundReport::of_adapton(&script.program, &round.result, stores, options, counts(round))
    };
    let (shown, stop) = (rounds.iter().map(show).collect(), failure.map(|it| it.stop(options.fuel)));
    let report = Report::new(script.name.clone(), script.span, shown, Vec::new(), stop);
    (report, rounds.into_iter().filter_map(|round| round.derivation).collect())
}

fn counts(Round { work, cost, .. }: &Round) -> Vec<(&'static str, u64)> {
    vec![
        ("forces evaluated", work.evaluated),
        ("forces reused", work.reused),
        ("forces re-evaluated", work.reevaluated),
        ("gets", work.gets),
        ("allocations", work.allocations),
        ("cost", *cost),
    ]
}
