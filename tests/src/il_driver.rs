//! A deterministic driver for IL's machines.

use adjudge_semantics::Location;
use adjudge_semantics::il::{
    Command, Condition, Configuration, Context, Environment, Live, Machine, Reference, Run, Script, Stack,
    Store, Trace, Tracing, TracingConfiguration, TracingRule, scripts,
};

/// The first `run` item of a file.
pub fn script(file: &str) -> Script {
    scripts(&crate::source(file)).unwrap_or_else(|error| panic!("{error:?}\n{file}")).remove(0)
}

/// A machine that can run a program from scratch.
pub trait Driven: Machine {
    /// What follows `calculus` in its files.
    const CALCULUS: &str;
    /// Whether its configurations have a zipper.
    const TRACES: bool;

    /// The configuration with an empty zipper.
    fn begin(state: Configuration) -> Self::Configuration;

    /// The configuration without its zipper.
    fn state(configuration: &Self::Configuration) -> Configuration;

    /// The run from scratch, as far as it goes.
    fn run(state: Configuration) -> Run<Self> {
        let start = Self::begin(state);
        Run { steps: steps::<Self>(start.clone()).collect(), start }
    }
}

macro_rules! driven {
    ($($machine:ident: $calculus:literal, $traces:literal, $begin:expr, $state:expr;)+) => {$(
        impl Driven for $machine {
            const CALCULUS: &str = $calculus;
            const TRACES: bool = $traces;

            fn begin(state: Configuration) -> Self::Configuration {
                $begin(state)
            }

            fn state(configuration: &Self::Configuration) -> Configuration {
                $state(configuration)
            }
        }
    )+};
}

driven! {
    Reference: "il", false, std::convert::identity, Configuration::clone;
    Tracing: "il", true, untraced, TracingConfiguration::state;
    Live: "il live", true, untraced, TracingConfiguration::state;
}

fn untraced(state: Configuration) -> TracingConfiguration {
    state.traced(Context::new(), Trace::new())
}

/// Allocates `@new1`, `@new2` and so on, passing over those that are taken.
#[derive(Default)]
pub struct Allocator(usize);

impl Allocator {
    /// Where `rule` leads, if it applies.
    pub fn step<M: Machine>(&mut self, before: &M::Configuration, rule: M::Rule) -> Option<M::Configuration> {
        match M::step(before, rule, None) {
            Err(Condition::NoLocation) => std::iter::repeat_with(|| {
                self.0 += 1;
                M::step(before, rule, Some(Location::new(&format!("new{}", self.0))))
            })
            .find_map(Result::ok),
            after => after.ok(),
        }
    }
}

/// The steps from `start`, each by the first rule that applies.
pub fn steps<M: Machine>(start: M::Configuration) -> impl Iterator<Item = (M::Rule, M::Configuration)> {
    steps_by::<M>(start, M::RULES.to_vec())
}

fn steps_by<M: Machine>(
    mut last: M::Configuration,
    rules: Vec<M::Rule>,
) -> impl Iterator<Item = (M::Rule, M::Configuration)> {
    let mut allocator = Allocator::default();
    std::iter::from_fn(move || {
        let step = rules.iter().find_map(|&rule| Some((rule, allocator.step::<M>(&last, rule)?)))?;
        last = step.1.clone();
        Some(step)
    })
}

/// `([], T), σ, [], {}, prop`
pub fn propagating(trace: Trace, store: Store) -> TracingConfiguration {
    Configuration { store, stack: Stack::new(), environment: Environment::new(), command: Command::Prop }
        .traced(Context::new(), trace)
}

/// The propagation that evaluates and undoes nothing, as far as it goes.
pub fn replay(trace: Trace, store: Store) -> Run<Tracing> {
    use TracingRule::*;
    let start = propagating(trace, store);
    Run { steps: steps_by::<Tracing>(start.clone(), vec![P1, P2, P3, P4, P5, P6, P7, P8]).collect(), start }
}
