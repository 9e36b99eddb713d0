//! An exercise from a stretch of a random run.

mod trim;

use super::judgment::{LIVE, TRACING};
use super::reference::perform;
use super::{
    Case, Context, Derivation, ExprForm, Il, Judgment, Live, Machine, Reference, Rewinding, Rule, Run,
    StoreRule, StoreStep, Trace, Tracing, TracingConfiguration,
};
use crate::exercises::{Draft, MOST_STEPS, Plan, Topic};
use crate::inference::{Components as _, Judgment as _, JudgmentForm, Rule as _, check_step};
use crate::notation::{Chain, Glossary, chain_item, judgment_in_full};
use crate::replay::{Sample, below};
use quickcheck::{Arbitrary, Gen};
use std::ops::Range;
use trim::trimmed;

/// Whether a file with this variant in its header can have judgments of `form`.
pub(crate) fn is_in_variant(form: &JudgmentForm, live: bool) -> bool {
    *form != *if live { &TRACING } else { &LIVE }
}

pub(crate) fn draft(random: &mut Gen, topic: Topic, name: &str, plan: &Plan) -> Option<Draft> {
    let mut case = Case::arbitrary(random);
    case.live = plan.live;
    let (mut trial, rule) = (case.trial(), Rule::of(topic.form, topic.index));
    let solution = if let Rule::Reference(_) | Rule::Store(_) = rule {
        let run = trial.run(&case.store, &case.program).ok()?;
        match rule {
            Rule::Store(rule) => store_step(&run, rule, random),
            _ => untraced(&run, rule, random),
        }
    } else {
        let first = trial.evaluate(&case.store, &case.program).ok()?;
        // A run that fails is not kept, and the others will do.
        let _ = trial.propagate(&case.changed_store(), &first.final_trace);
        let _ = trial.reevaluate(&case.changed_store(), &case.program, &first.final_trace);
        let mut runs: Vec<_> = trial.derivations().collect();
        let first = below(random, runs.len());
        runs.rotate_left(first);
        runs.into_iter().find_map(|run| match (rule, run.unsummed()) {
            (Rule::Rewinding(_), run) => rewinding(run.traced()?.1.iter().map(|(_, after)| after), rule),
            (_, Derivation::Live(run)) => traced::<Live>(run, Derivation::Live, rule, random),
            (_, Derivation::Tracing(run)) => traced::<Tracing>(run, Derivation::Tracing, rule, random),
            _ => None,
        })
    };
    written(&solution?, name, plan)
}

/// A few steps of `run`, around one by `rule`.
fn stretch<M: Machine>(run: &Run<M>, rule: Rule, random: &mut Gen) -> Option<Range<usize>> {
    let uses: Vec<_> = (0..run.steps.len()).filter(|&step| M::rule(run.steps[step].0) == rule).collect();
    let (used, length) = (*random.choose(&uses)?, 4 + below(random, 5));
    let start = used.saturating_sub(below(random, length)).min(run.steps.len().saturating_sub(length));
    Some(start..run.steps.len().min(start + length))
}

/// Takes these steps of `run` from another start, with the same rules and locations.
fn retaking<M: Machine>(
    run: &Run<M>,
    steps: Range<usize>,
) -> impl Fn(M::Configuration) -> Option<Run<M>> + use<M> {
    let choices = run.judgments().zip(&run.steps).take(steps.end).skip(steps.start);
    let choices: Vec<_> = choices.map(|((step, _), (rule, _))| (*rule, step.allocated())).collect();
    move |start| {
        let mut run = Run::new(start);
        choices.iter().try_for_each(|&(rule, fresh)| run.take(rule, fresh)).ok().map(|()| run)
    }
}

fn untraced(run: &Run<Reference>, rule: Rule, random: &mut Gen) -> Option<Derivation> {
    let steps = stretch(run, rule, random)?;
    let start = run.configurations().nth(steps.start)?.clone().traced(Context::new(), Trace::new());
    let retake = retaking(run, steps);
    trimmed(start, |start| retake(start.state()).map(Derivation::Reference))
}

fn traced<M: Machine<Configuration = TracingConfiguration>>(
    run: &Run<M>,
    variant: fn(Run<M>) -> Derivation,
    rule: Rule,
    random: &mut Gen,
) -> Option<Derivation> {
    let is_balanced = matches!(rule, Rule::BalancedEvaluation(_) | Rule::BalancedPropagation(_));
    let whole = Some(0..run.steps.len()).filter(|steps| steps.len() < MOST_STEPS);
    let steps = if is_balanced { whole } else { stretch(run, rule, random) }?;
    let start = run.configurations().nth(steps.start)?.clone();
    let retake = retaking(run, steps);
    trimmed(start, |start| {
        let run = variant(retake(start.clone())?);
        if !is_balanced {
            return Some(run);
        }
        let is_whole = start.context.is_empty() && start.stack.is_empty();
        let claim = run.summary().filter(|claim| is_whole && claim.form() == rule.form())?;
        Some(Derivation::Balanced(claim, Box::new(run)))
    })
}

fn store_step(run: &Run<Reference>, rule: StoreRule, random: &mut Gen) -> Option<Derivation> {
    let take = |start: &TracingConfiguration, fresh| {
        let TracingConfiguration { store, environment, .. } = start.clone();
        let ExprForm::Store(_, instruction, _) = start.state().expr()?.form().clone() else { return None };
        let (final_store, word, _) = perform(&store, &environment, &instruction, fresh).ok()?;
        let step = StoreStep { store, environment, instruction, final_store, word };
        check_step::<Il>(&Judgment::Store(step.clone()), rule.into(), &[])
            .ok()
            .map(|()| Derivation::Store(step, rule))
    };
    let starts = run.configurations().map(|it| it.clone().traced(Context::new(), Trace::new()));
    let steps = starts.zip(run.judgments().map(|(step, _)| step.allocated()));
    let steps: Vec<_> = steps.filter(|(start, fresh)| take(start, *fresh).is_some()).collect();
    let (start, fresh) = random.choose(&steps)?;
    trimmed(start.clone(), |start| take(start, *fresh))
}

/// The last rewinding of a zipper of the run that takes `rule` within its first few steps.
fn rewinding<'r>(
    run: impl DoubleEndedIterator<Item = &'r TracingConfiguration>,
    rule: Rule,
) -> Option<Derivation> {
    let rewind = |start: &TracingConfiguration| {
        let start =
            Rewinding { context: start.context.clone(), trace: start.trace.clone(), gathered: Trace::new() };
        let steps: Vec<_> = std::iter::successors(start.step(), |(_, after)| after.step()).take(4).collect();
        steps.iter().any(|(own, _)| Rule::Rewinding(*own) == rule).then_some((start, steps))
    };
    let (start, length) = run.rev().find_map(|start| Some((start, rewind(start)?.1.len())))?;
    trimmed(start.clone(), |start| {
        let (start, steps) = rewind(start).filter(|(_, steps)| steps.len() == length)?;
        Some(Derivation::Rewinding(start, steps))
    })
}

fn written(solution: &Derivation, name: &str, plan: &Plan) -> Option<Draft> {
    let (start, steps) = solution.chain();
    let claim = solution.claim().map(|(claim, _)| claim);
    let (first, last) = (claim.unwrap_or(&start), claim.unwrap_or(&steps.last()?.0));
    // A stretch of a run has to say where it ends.
    let is_stretch = claim.is_none() && !matches!(solution, Derivation::Store(..));
    let form = first.form();
    let goal = Judgment::partial(form, |slot| match slot < form.inputs {
        true => Some(first.get(slot)),
        false => (is_stretch || plan.results).then(|| last.get(slot)),
    });
    let (hole, glossary) = (Judgment::unknown(start.form()), &mut Glossary::new(""));
    let stub = Chain { claim: claim.map(|_| (&goal, "balanced")), start: &start, steps: vec![(&hole, "?")] };
    Some(Draft {
        goal: judgment_in_full(&goal).replacen("-->", if is_stretch { "-->*" } else { "-->" }, 1),
        stub: chain_item(name, &stub, glossary),
        solution: solution.to_item(name, glossary, |(step, _)| step.clone()),
        steps: steps.len() + usize::from(claim.is_some()),
    })
}
