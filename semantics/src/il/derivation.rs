//! Whatever a `derive` item of IL can be.

use super::{
    Il, Judgment, Live, Machine, Reference, Rewinding, RewindingRule, Rule, Run, StoreRule, StoreStep,
    Tracing, TracingConfiguration, TracingRule, Transition,
};
use crate::inference::{Judgment as _, check_step};

/// A derivation of any IL judgment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Derivation {
    /// A run of the reference machine.
    Reference(Run<Reference>),
    /// A run of the tracing machine.
    Tracing(Run<Tracing>),
    /// A run of its live-variable variant.
    Live(Run<Live>),
    /// A zipper, and its steps of rewinding.
    Rewinding(Rewinding, Vec<(RewindingRule, Rewinding)>),
    /// A store step.
    Store(StoreStep, StoreRule),
    /// A balanced reduction, and the run that is said to show it.
    Balanced(Judgment, Box<Derivation>),
}

type Steps = [(TracingRule, TracingConfiguration)];

impl Derivation {
    /// Whether the checker accepts it.
    pub fn is_valid(&self) -> bool {
        match self {
            Derivation::Balanced(claim, run) => match &**run {
                Derivation::Tracing(run) => run.balanced().as_ref() == Some(claim),
                Derivation::Live(run) => run.balanced().as_ref() == Some(claim),
                _ => false,
            },
            _ => self.chain().1.iter().all(is_right),
        }
    }

    /// A judgment that has the first configuration as its inputs, and the steps.
    pub(super) fn chain(&self) -> (Judgment, Vec<(Judgment, Rule)>) {
        fn of<M: Machine>(run: &Run<M>) -> (Judgment, Vec<(Judgment, Rule)>) {
            (run.at_start(), run.judgments().collect())
        }
        match self {
            Derivation::Reference(run) => of(run),
            Derivation::Tracing(run) => of(run),
            Derivation::Live(run) => of(run),
            Derivation::Balanced(_, run) => run.chain(),
            Derivation::Store(step, rule) => {
                (Judgment::Store(step.clone()), vec![(Judgment::Store(step.clone()), (*rule).into())])
            }
            Derivation::Rewinding(start, steps) => {
                let step = |before: &_, after: &_| {
                    Judgment::Rewinding(Transition {
                        before: Clone::clone(before),
                        after: Clone::clone(after),
                    })
                };
                let befores = [start].into_iter().chain(steps.iter().map(|(_, after)| after));
                let steps =
                    befores.zip(steps).map(|(before, (rule, after))| (step(before, after), (*rule).into()));
                (step(start, start), steps.collect())
            }
        }
    }

    /// The rule that sums up a balanced reduction.
    pub(super) fn claim(&self) -> Option<(&Judgment, Rule)> {
        let Derivation::Balanced(claim, _) = self else { return None };
        Some((claim, <Rule as crate::inference::Rule>::of(claim.form(), 0)))
    }

    pub(super) fn of_variant(
        live: bool,
        start: TracingConfiguration,
        steps: Vec<(TracingRule, TracingConfiguration)>,
    ) -> Self {
        if live { Derivation::Live(Run { start, steps }) } else { Derivation::Tracing(Run { start, steps }) }
    }

    /// The balanced reduction that a complete run of the tracing machine shows, if it is valid.
    #[doc(hidden)]
    pub fn summary(&self) -> Option<Judgment> {
        let (start, steps) = self.traced()?;
        super::machine::balanced(start, steps.last().map_or(start, |(_, end)| end))
    }

    /// The run, without the judgment that sums it up.
    #[doc(hidden)]
    pub fn unsummed(&self) -> &Derivation {
        if let Derivation::Balanced(_, run) = self { run } else { self }
    }

    /// The start and the steps of a run of the tracing machine, in either variant.
    pub(super) fn traced(&self) -> Option<(&TracingConfiguration, &Steps)> {
        match self {
            Derivation::Tracing(Run { start, steps }) | Derivation::Live(Run { start, steps }) => {
                Some((start, steps))
            }
            Derivation::Balanced(_, run) => run.traced(),
            _ => None,
        }
    }
}

pub(super) fn is_right((judgment, rule): &(Judgment, Rule)) -> bool {
    check_step::<Il>(judgment, *rule, &[]).is_ok()
}
