//! IL's extracted strategy, and its extracted conversion.

use crate::Failure;
use crate::bridge::{Bridge, Mirror};
use crate::sharing::Sharing;
use adjudge_generated::il::live::Variant;
use adjudge_generated::il::{dps, rounds, syntax};
use adjudge_generated::native::{Exhausted, List, Shared, Z, within};
use adjudge_semantics::Location;
use adjudge_semantics::il::*;

/// The rounds of one script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Execution {
    /// The evaluation, and the rounds after it, as far as they succeeded.
    pub rounds: Vec<Round>,
    /// Why the next round did not.
    pub failure: Option<Failure>,
}

/// One balanced run of the tracing machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The store that it starts in.
    pub input: Store,
    /// Whether it starts with `prop`. The first round evaluates the program, and so does a later one
    /// in which a read has changed that no update guards.
    pub propagates: bool,
    /// Each step's rule, with the location that it allocates if it is E.1.
    pub steps: Vec<(TracingRule, Option<Location>)>,
    /// The store that it ends in.
    pub output: Store,
    /// What it returns. It is stale if the program is not store agnostic and has been unlucky.
    pub result: Words,
}

/// Evaluates the script's program, then propagates each change. A round may take about `fuel` steps.
pub fn execute(script: &Script, fuel: u64) -> Execution {
    let bridge = &mut Bridge::default();
    let Program { environment, expr } = &script.program;
    let start =
        script.program.start(script.store.clone()).traced(Context::new(), Trace::new()).encode(bridge);
    let (store, environment, expr) =
        (syntax::store_of(&start), environment.encode(bridge), expr.encode(bridge));
    let change = |change: &Store| {
        change.entries().into_iter().map(|(l, block)| (l.encode(bridge), block.encode(bridge))).collect()
    };
    let changes: Shared<List<rounds::Change>> = script.changes.iter().map(change).collect();
    let variant = &if script.live { Variant::LiveVariables } else { Variant::Printed };
    if bridge.overflowed {
        return Execution { rounds: Vec::new(), failure: Some(Failure::Exhausted(Exhausted::Counter)) };
    }
    let mut inputs = script.stores();
    let (rounds, failure) = crate::rounds::perform(
        fuel,
        &changes,
        || rounds::run_from(fuel, variant, rounds::first_fresh(&store, &environment, &changes), &start),
        |last, change| rounds::next_round(fuel, variant, &environment, &expr, last, change),
        Sharing::of(script),
        |outcome, _| match outcome {
            rounds::Outcome::Completed(this) => {
                let round = Round::decode(inputs.next().expect("each round has a store"), &this, bridge);
                Ok((this, round))
            }
            rounds::Outcome::StuckAt(at) => Err(stuck(&TracingConfiguration::decode(&at, bridge).state())),
            rounds::Outcome::Exhausted => Err(Failure::OutOfFuel),
        },
    );
    Execution { rounds, failure }
}

impl Round {
    fn decode(input: Store, round: &rounds::Round, bridge: &mut Bridge) -> Round {
        let rounds::Round::Round(_, syntax::Traced::Traced(.., start), steps, _, output, result, _) = round;
        let step = |(rule, fresh): &(_, u64)| {
            let rule = TracingRule::decode(rule, bridge);
            (rule, (rule == TracingRule::E1).then(|| Location::decode(fresh, bridge)))
        };
        let mut steps: Vec<_> = steps.iter().map(step).collect();
        steps.reverse();
        let propagates = matches!(start, syntax::Command::Propagate);
        let (output, result) = (Store::decode(output, bridge), Words::decode(result, bridge));
        Round { input, propagates, steps, output, result }
    }
}

/// The first configuration of a round that has `trace` to reuse.
pub(crate) fn start(program: &Program, input: Store, trace: Trace, propagates: bool) -> TracingConfiguration {
    let mut start = program.start(input).traced(Context::new(), trace);
    if propagates {
        (start.environment, start.command) = (Environment::new(), Command::Prop);
    }
    start
}

fn stuck(state: &Configuration) -> Failure {
    let reason = Reference::why_stuck(state).and_then(|obstacles| Some(obstacles.first()?.1.to_string()));
    Failure::stuck(
        &Phrase::from(state.command.clone()),
        reason.unwrap_or("the strategy can take no step".to_owned()),
    )
}

impl Execution {
    /// The rounds as runs of `M`, which must be the script's variant: the Rust machine takes the
    /// strategy's steps, and must come to the strategy's results.
    pub fn runs<M: Machine<Configuration = TracingConfiguration, Rule = TracingRule>>(
        &self,
        program: &Program,
    ) -> impl Iterator<Item = Result<Run<M>, Failure>> {
        self.rounds.iter().scan(Trace::new(), |trace, round| {
            let mut run = Run::<M>::new(start(program, round.input.clone(), trace.clone(), round.propagates));
            let end = round
                .steps
                .iter()
                .try_for_each(|&(rule, fresh)| run.take(rule, fresh))
                .and_then(|()| run.end().finish());
            Some(match end {
                Ok((last, result)) if result == round.result && run.end().store == round.output => {
                    *trace = last;
                    Ok(run)
                }
                Ok(_) => Err(Failure::another_result()),
                Err(condition) => Err(Failure::Inconsistent(condition.to_string())),
            })
        })
    }
}

/// The extracted conversion of a well-formed program. Its fresh names are `d1`, `d2` and so on.
pub fn to_dps(program: &Program) -> Result<Program, Exhausted> {
    converted(program, crate::FUEL)
}

/// [`to_dps`], within the limits for `fuel`.
pub(super) fn converted(program: &Program, fuel: u64) -> Result<Program, Exhausted> {
    let bridge = &mut Bridge::default();
    adjudge_semantics::Name::BLANK.encode(bridge);
    let (environment, expr) = (program.environment.encode(bridge), program.expr.encode(bridge));
    let (environment, expr) =
        within(crate::limits(fuel), || dps::dps(&environment, &expr, &Z::from(program.arity() as i64)))?;
    Ok(Program { environment: Mirror::decode(&environment, bridge), expr: Mirror::decode(&expr, bridge) })
}
