//! The three machines behind one interface, and their runs.

use super::{
    BalancedEvaluation, BalancedEvaluationRule, BalancedPropagation, BalancedPropagationRule, Command,
    Condition, Configuration, Il, Judgment, ReferenceRule, Rule, TracingConfiguration, TracingRule,
    Transition, Words, reference, tracing,
};
use crate::inference::{Invalid, check_step};
use crate::term::Location;
use std::fmt::Debug;
use std::hash::Hash;

/// One of IL's machines. Only this crate can implement it.
pub trait Machine: Steps + Clone + Debug + Eq + Hash {
    /// Its configurations.
    type Configuration: Clone + Debug + Eq + Hash;
    /// Its rules.
    type Rule: Copy + Debug + Eq + Hash + 'static;
    /// Every rule, in the paper's order.
    const RULES: &'static [Self::Rule];

    /// Where `rule` leads from `before`. An `alloc` takes the location `fresh`.
    fn step(
        before: &Self::Configuration,
        rule: Self::Rule,
        fresh: Option<Location>,
    ) -> Result<Self::Configuration, Condition>;

    /// The result, if a run that ends here is complete.
    fn result(configuration: &Self::Configuration) -> Option<Words>;

    /// Every rule that can take a step from `configuration`.
    fn enabled_rules(configuration: &Self::Configuration) -> Vec<Self::Rule> {
        let is_enabled = |&rule: &Self::Rule| {
            matches!(Self::step(configuration, rule, None), Ok(_) | Err(Condition::NoLocation))
        };
        Self::RULES.iter().copied().filter(is_enabled).collect()
    }

    /// Why no rule applies to a configuration that is not final: each rule that comes close, with
    /// what stops it. `None` if the machine is not stuck.
    fn why_stuck(configuration: &Self::Configuration) -> Option<Vec<(Self::Rule, Condition)>> {
        if Self::result(configuration).is_some() || !Self::enabled_rules(configuration).is_empty() {
            return None;
        }
        let obstacles =
            Self::RULES.iter().filter_map(|&rule| Some((rule, Self::step(configuration, rule, None).err()?)));
        Some(obstacles.filter(|(_, condition)| !condition.is_other_case()).collect())
    }
}

type Split<'j, M> = (&'j Transition<<M as Machine>::Configuration>, Option<<M as Machine>::Rule>);

/// How a machine's steps are judgments.
pub trait Steps: Sized {
    fn judgment(transition: Transition<Self::Configuration>) -> Judgment
    where
        Self: Machine;

    fn rule(rule: Self::Rule) -> Rule
    where
        Self: Machine;

    /// The inverse of the other two.
    fn split(judgment: &Judgment, rule: Option<Rule>) -> Option<Split<'_, Self>>
    where
        Self: Machine;
}

/// The reference machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference;

/// The tracing machine, as printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tracing;

/// The tracing machine whose `M` and `U` keep the live part of the environment only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Live;

macro_rules! machines {
    ($($machine:ident: $configuration:ident, $rule:ident, $step:expr, $result:expr;)+) => {$(
        impl Machine for $machine {
            type Configuration = $configuration;
            type Rule = $rule;
            const RULES: &'static [$rule] = $rule::ALL;

            fn step(before: &$configuration, rule: $rule, fresh: Option<Location>) -> Result<$configuration, Condition> {
                $step(before, rule, fresh)
            }

            fn result(configuration: &$configuration) -> Option<Words> {
                configuration.finish().ok().map($result)
            }
        }

        impl Steps for $machine {
            fn judgment(transition: Transition<$configuration>) -> Judgment {
                Judgment::$machine(transition)
            }

            fn rule(rule: $rule) -> Rule {
                Rule::$machine(rule)
            }

            fn split(judgment: &Judgment, rule: Option<Rule>) -> Option<(&Transition<$configuration>, Option<$rule>)> {
                let Judgment::$machine(transition) = judgment else { return None };
                Some((transition, if let Some(Rule::$machine(rule)) = rule { Some(rule) } else { None }))
            }
        }
    )+};
}

machines! {
    Reference: Configuration, ReferenceRule, reference::step, |words| words;
    Tracing: TracingConfiguration, TracingRule,
        |c, rule, fresh| tracing::step(c, rule, fresh, |rho, _| rho.clone()), |(_, words)| words;
    Live: TracingConfiguration, TracingRule,
        |c, rule, fresh| tracing::step(c, rule, fresh, super::Environment::live_part), |(_, words)| words;
}

/// A configuration, and the steps said to follow it. [`Run::check`] says whether they do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Run<M: Machine> {
    /// The first configuration.
    pub start: M::Configuration,
    /// Each step's rule, with the configuration after it.
    pub steps: Vec<(M::Rule, M::Configuration)>,
}

impl<M: Machine> Run<M> {
    /// The run of no steps.
    pub fn new(start: M::Configuration) -> Self {
        Run { start, steps: Vec::new() }
    }

    /// The last configuration.
    pub fn end(&self) -> &M::Configuration {
        self.steps.last().map_or(&self.start, |(_, configuration)| configuration)
    }

    /// Takes one more step, if `rule` applies. An `alloc` takes the location `fresh`.
    pub fn take(&mut self, rule: M::Rule, fresh: Option<Location>) -> Result<(), Condition> {
        M::step(self.end(), rule, fresh).map(|after| self.steps.push((rule, after)))
    }

    /// Checks every step against the configuration before it, and lists each faulty one.
    pub fn check(&self) -> Result<(), Vec<Invalid<Il>>> {
        let fault = |(step, (judgment, rule)): (usize, (Judgment, Rule))| {
            check_step(&judgment, rule, &[]).err().map(|fault| Invalid { step, rule, fault })
        };
        let faults: Vec<_> = self.judgments().enumerate().filter_map(fault).collect();
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// Every configuration, from the first to the last.
    pub fn configurations(&self) -> impl Iterator<Item = &M::Configuration> {
        [&self.start].into_iter().chain(self.steps.iter().map(|(_, after)| after))
    }

    /// The judgment that has the first configuration on both sides.
    pub(super) fn at_start(&self) -> Judgment {
        M::judgment(Transition { before: self.start.clone(), after: self.start.clone() })
    }

    pub(super) fn judgments(&self) -> impl Iterator<Item = (Judgment, Rule)> {
        self.configurations().zip(&self.steps).map(|(before, (rule, after))| {
            (M::judgment(Transition { before: before.clone(), after: after.clone() }), M::rule(*rule))
        })
    }
}

impl<M: Machine<Configuration = TracingConfiguration>> Run<M> {
    /// The balanced reduction (Definition 4.3) that this run shows, if it is valid and balanced.
    pub fn balanced(&self) -> Option<Judgment> {
        let judgment = balanced(&self.start, self.end())?;
        self.check().is_ok().then_some(judgment)
    }
}

/// The balanced reduction that a valid run from `start` to `end` shows.
pub(super) fn balanced(start: &TracingConfiguration, end: &TracingConfiguration) -> Option<Judgment> {
    let TracingConfiguration { trace, store, environment, command, .. } = start.clone();
    let ((final_trace, result), final_store) = (end.finish().ok()?, end.store.clone());
    let (judgment, rule) = match command {
        Command::Prop => (
            Judgment::BalancedPropagation(BalancedPropagation {
                trace,
                store,
                final_trace,
                final_store,
                result,
            }),
            BalancedPropagationRule::Balanced.into(),
        ),
        _ => (
            Judgment::BalancedEvaluation(BalancedEvaluation {
                trace,
                store,
                environment,
                command,
                final_trace,
                final_store,
                result,
            }),
            BalancedEvaluationRule::Balanced.into(),
        ),
    };
    let ends = Judgment::Tracing(Transition { before: start.clone(), after: end.clone() });
    check_step::<Il>(&judgment, rule, &[&ends]).is_ok().then_some(judgment)
}
