//! Puts Adapton's rounds into words.

use super::rounds::{Round, execute};
use crate::report::{Performed, Performer};
use adjudge_semantics::Script;
use adjudge_semantics::adapton::Adapton;
use adjudge_semantics::runs::{Report, RoundReport, RunOptions};

impl Performer for Adapton {
    fn perform(script: &Script<Adapton>, options: RunOptions) -> Performed<Adapton> {
        let (rounds, failure) = execute(script, options.fuel, options.allowance());
        let show = |round: &Round| {
            let stores = [&round.input, &round.output];
            RoundReport::of_adapton(&script.program, &round.result, stores, options, counts(round))
        };
        let (shown, stop) = (rounds.iter().map(show).collect(), failure.map(|it| it.stop(options.fuel)));
        let report = Report::new(script.name.clone(), script.span, shown, Vec::new(), stop);
        (report, rounds.into_iter().filter_map(|round| round.derivation).collect())
    }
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
