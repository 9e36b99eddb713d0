//! Theorem 4.3 on random runs of the non-deterministic machine: it holds just when no live block is freed.

use crate::il_machines::programs;
use adjudge_semantics::Location;
use adjudge_semantics::il::{
    ActionForm, Block, Conversion, Live, Program, Run, Store, Trace, Tracing, TracingConfiguration,
    TracingRule, Words,
};
use adjudge_tests::il_programs::{Driven, propagating};
use adjudge_tests::phrases::pick;
use quickcheck::Gen;

trait Tracer: Driven<Configuration = TracingConfiguration, Rule = TracingRule> {}

impl<M: Driven<Configuration = TracingConfiguration, Rule = TracingRule>> Tracer for M {}

fn allocations(trace: &Trace) -> Vec<Location> {
    let own = |action: &ActionForm| match action {
        ActionForm::Alloc(location, _) => vec![*location],
        ActionForm::Push(inside) => allocations(inside),
        _ => Vec::new(),
    };
    trace.iter().flat_map(|action| own(action.form())).collect()
}

fn collected(store: &Store) -> Store {
    let live = store.entries().into_iter().filter(|(_, block)| block.size().is_some());
    live.map(|(location, block)| (location, block.clone())).collect()
}

/// An enabled rule. Uniform choices would undo nearly every memo point before evaluation came to it.
fn any_rule<M: Tracer>(now: &TracingConfiguration, random: &mut Gen) -> Option<TracingRule> {
    use TracingRule::*;
    let enabled = M::enabled_rules(now);
    let seeks = enabled.contains(&E4);
    let weight = |rule| match rule {
        EP => 100,
        U1 | U2 | U3 | U4 if seeks => 30,
        U1 | U2 | U3 | U4 => 1,
        _ => 10,
    };
    let weighted: Vec<_> = enabled.iter().flat_map(|&rule| vec![rule; weight(rule)]).collect();
    random.choose(&weighted).copied()
}

/// Takes any enabled rules, and backs up a little when it is stuck. E.1 sometimes takes one of `old`.
fn complete_walk<M: Tracer>(
    start: TracingConfiguration,
    old: &[Location],
    random: &mut Gen,
) -> Option<Run<M>> {
    let mut run = Run::<M>::new(start);
    for attempt in 0..3000 {
        let Some(rule) = any_rule::<M>(run.end(), random) else {
            if M::result(run.end()).is_some() {
                return Some(run);
            }
            run.steps.truncate(run.steps.len().saturating_sub(pick(random, &[1, 2, 4, 8, 32])));
            continue;
        };
        let recycled = random.choose(old).copied().filter(|_| pick(random, &[0, 1, 2, 3, 4, 5]) == 0);
        if run.take(rule, recycled).is_err() {
            run.take(rule, Some(Location::new(&format!("walk{attempt}")))).unwrap();
        }
    }
    None
}

/// The run from scratch that allocates what `trace` does, if it is complete.
fn from_scratch<M: Tracer>(program: &Program, store: Store, trace: &Trace) -> Option<(Trace, Store, Words)> {
    let (mut now, mut locations) = (M::begin(program.start(store)), allocations(trace).into_iter());
    while let Some(&rule) = M::enabled_rules(&now).first() {
        now = M::step(&now, rule, (rule == TracingRule::E1).then(|| locations.next()).flatten()).ok()?;
    }
    now.finish().ok().map(|(trace, words)| (trace, now.store, words))
}

fn holds_just_for_sparing_runs<M: Tracer>() {
    let (mut random, mut sparing, mut freeing, mut reusing) = (Gen::from_size_and_seed(100, 43), 0, 0, 0);
    for (file, script) in programs() {
        let program = script.program.to_dps(Conversion::Full).unwrap();
        let (old_trace, _) = M::run(program.start(script.store.clone())).end().finish().unwrap();
        let (old, mut store) = (allocations(&old_trace), script.stores().last().unwrap());
        match pick(&mut random, &[0, 1, 2, 3, 4, 5]) {
            0 => store = store.with(pick(&mut random, &old), Block::garbage()),
            1 => store = store.with(pick(&mut random, &old), Block::from_iter([])),
            _ => {}
        }
        let evaluating =
            TracingConfiguration { trace: old_trace.clone(), ..M::begin(program.start(store.clone())) };
        for start in [evaluating, propagating(old_trace, store.clone())] {
            let Some(run) = complete_walk::<M>(start, &old, &mut random) else { continue };
            let stores: Vec<_> = [&run.start]
                .into_iter()
                .chain(run.steps.iter().map(|(_, after)| after))
                .map(|c| collected(&c.store))
                .collect();
            let is_sparing =
                stores.windows(2).all(|pair| pair[0].entries().iter().all(|(l, _)| pair[1].contains(*l)));
            let (trace, words) = run.end().finish().unwrap();
            let again = from_scratch::<M>(&program, collected(&store), &trace);
            assert_eq!(again == Some((trace, collected(&run.end().store), words)), is_sparing, "{file}");
            *if is_sparing { &mut sparing } else { &mut freeing } += 1;
            reusing += usize::from(is_sparing && run.steps.iter().any(|(rule, _)| *rule == TracingRule::EP));
        }
    }
    assert!(sparing >= 200 && freeing >= 20 && reusing >= 10, "{sparing} {freeing} {reusing}");
}

#[test]
fn the_repaired_theorem_holds_and_its_hypothesis_is_needed() {
    holds_just_for_sparing_runs::<Tracing>();
    holds_just_for_sparing_runs::<Live>();
}
