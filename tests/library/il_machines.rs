//! IL's machines on random programs, on the examples, and on long runs.

use adjudge_semantics::il::{
    Case, Command, Configuration, ExprForm, Live, Machine, Reference, ReferenceRule, Run, Script, Store,
    Tracing, TracingConfiguration, TracingRule, Word, Words, runs, scripts,
};
use adjudge_semantics::{Source, check};
use adjudge_tests::il_driver::{Allocator, Driven, propagating, replay};
use adjudge_tests::phrases::pick;
use adjudge_tests::{CASES, example};
use quickcheck::Gen;
use std::collections::HashSet;

/// Generated programs, each with its text.
pub fn programs() -> impl Iterator<Item = (String, Script)> {
    adjudge_tests::cases::<Case>().map(|case| (format!("{case:?}"), case.script()))
}

/// The words, and then the cells of `input`'s blocks in `output`, with `None` for any new location.
pub fn visible<'w>(
    words: impl Iterator<Item = &'w Word>,
    input: &Store,
    output: &'w Store,
) -> Vec<Option<Word>> {
    let blocks = input.entries().into_iter().map(|(location, _)| output.get(location).unwrap());
    let cells = blocks.flat_map(|block| block.cells().map(|(_, word)| word));
    let is_old = |word: &Word| word.location().is_none_or(|location| input.contains(location));
    words.chain(cells).map(|word| Some(word.clone()).filter(is_old)).collect()
}

/// The final store and the result of a run that must be complete.
pub fn outcome(start: Configuration) -> (Store, Words) {
    let run = Reference::run(start);
    (run.end().store.clone(), run.end().finish().unwrap_or_else(|why| panic!("{why}: {:?}", run.end())))
}

fn start(script: &Script) -> Configuration {
    script.program.start(script.store.clone())
}

fn mirrors<M: Driven<Configuration = TracingConfiguration, Rule = TracingRule>>(reference: &Run<Reference>) {
    use {ReferenceRule::*, TracingRule::*};
    let traced = M::run(reference.start.clone());
    assert_eq!(traced.steps.len(), reference.steps.len());
    for ((rule, after), (own, traced)) in reference.steps.iter().zip(&traced.steps) {
        assert_eq!(*after, traced.state());
        assert!(M::enabled_rules(traced).len() <= 1);
        let mirrors: &[_] = match rule {
            R6 => &[E1, E2, E3],
            R7 => &[E4],
            R8 => &[E5],
            R9 => &[E6],
            R10 => &[E7],
            R11 => &[E8],
            _ => &[E0],
        };
        assert!(mirrors.contains(own), "{rule:?} and {own:?}");
    }
    assert!(traced.balanced().is_some());
}

#[test]
fn tracing_from_scratch_mirrors_the_reference_machine() {
    let (mut fired, mut long) = (HashSet::new(), 0);
    for (file, script) in programs() {
        assert_eq!(script.program.flaws(), [], "{file}");
        let run = Reference::run(start(&script));
        assert!(run.check().is_ok() && Reference::result(run.end()).is_some(), "{file}");
        mirrors::<Tracing>(&run);
        mirrors::<Live>(&run);
        fired.extend(run.steps.iter().map(|(rule, _)| *rule));
        long += usize::from(run.steps.len() > 30);
    }
    assert_eq!(fired.len(), 11);
    assert!(long > CASES / 4, "{long}");
}

#[test]
fn replay_in_the_same_store_gives_the_same_trace_store_and_result() {
    let mut stopped_by_a_change = 0;
    for (file, script) in programs() {
        let run = Tracing::run(start(&script));
        let finish = run.end().finish().unwrap();
        let again = replay(finish.0.clone(), script.store.clone());
        assert!(again.balanced().is_some(), "{file}");
        assert_eq!((&again.end().finish().unwrap(), &again.end().store), (&finish, &run.end().store));

        let changed = script.stores().last().unwrap();
        let again = replay(finish.0, changed.clone());
        match again.end().finish() {
            Ok((_, words)) => {
                assert_eq!((again.end().store.clone(), words), outcome(script.program.start(changed)))
            }
            Err(_) => stopped_by_a_change += 1,
        }
    }
    assert!((CASES / 2..CASES * 19 / 20).contains(&stopped_by_a_change), "{stopped_by_a_change}");
}

/// Propagates a program's trace in its changed store, by any rules that are enabled.
fn random_walk<M: Driven<Configuration = TracingConfiguration>>(script: &Script, random: &mut Gen) -> Run<M> {
    let (trace, _) = M::run(start(script)).end().finish().unwrap();
    let mut run = Run::<M>::new(propagating(trace, script.stores().last().unwrap()));
    let mut allocator = Allocator::default();
    while let Some(&rule) = random.choose(&M::enabled_rules(run.end())) {
        run.steps.push((rule, allocator.step::<M>(run.end(), rule).expect("the rule is enabled")));
    }
    run
}

fn walks_check<M: Driven<Configuration = TracingConfiguration, Rule = TracingRule>>() {
    let (mut random, mut fired) = (Gen::from_size_and_seed(100, 1), HashSet::new());
    for (file, script) in programs() {
        let run = random_walk::<M>(&script, &mut random);
        assert_eq!(run.check(), Ok(()), "{file}");
        assert!(M::result(run.end()).is_some() != M::why_stuck(run.end()).is_some());
        let text = run.to_file("walk");
        assert!(runs::<M>(&Source::new(&text).unwrap()).unwrap() == [Some(run.clone())], "{text}");
        fired.extend(run.steps.iter().map(|(rule, _)| *rule));

        let Some(&step) = random.choose(&(0..run.steps.len()).collect::<Vec<_>>()) else { continue };
        let others: Vec<_> = M::RULES.iter().copied().filter(|rule| *rule != run.steps[step].0).collect();
        for part in 0..7 {
            let mut spoilt = run.clone();
            let ((rule, after), other) = (&mut spoilt.steps[step], pick(&mut random, &run.steps).1);
            match part {
                0 => *rule = pick(&mut random, &others),
                1 => after.context = other.context,
                2 => after.trace = other.trace,
                3 => after.store = after.store.without("r1".into()),
                4 => after.stack = other.stack,
                5 => after.environment = other.environment,
                _ => after.command = other.command,
            }
            let first_fault = spoilt.check().err().map(|faults| faults[0].step);
            assert_eq!(first_fault, (spoilt != run).then_some(step), "{file}");
        }
    }
    assert_eq!((fired.len(), M::RULES.len()), (23, 23), "{fired:?}");
}

#[test]
fn random_walks_are_valid_until_a_step_is_spoilt() {
    walks_check::<Tracing>();
    walks_check::<Live>();
}

#[test]
fn a_body_needs_only_the_live_part_of_its_environment() {
    let mut smaller = 0;
    for (file, script) in programs() {
        for (_, at) in Reference::run(start(&script)).steps.into_iter().take(100) {
            let Command::Expr(expr) = &at.command else { continue };
            let (ExprForm::Memo(body) | ExprForm::Update(body)) = expr.form() else { continue };
            let environment = at.environment.live_part(body);
            // Built afresh, since maps with the same entries must have the same shape.
            let kept = environment
                .entries()
                .into_iter()
                .map(|(name, _)| (name, at.environment.get(name).unwrap().clone()));
            assert_eq!(environment, kept.collect());
            assert_eq!(environment, environment.live_part(body));
            smaller += usize::from(environment != at.environment);
            assert_eq!(outcome(Configuration { environment, ..at.clone() }), outcome(at), "{file}");
        }
    }
    assert!(smaller > CASES, "{smaller}");
}

#[test]
fn the_evaluator_gives_6_and_then_11() {
    let (source, results) = (example("il/eval"), [6, 11].map(|n| Words::from_iter([Word::from(n)])));
    let script = &scripts(&source).unwrap()[0];
    let computed: Vec<_> = script.stores().map(|store| outcome(script.program.start(store)).1).collect();
    assert_eq!(computed, results);
    let derived = runs::<Reference>(&source).unwrap().into_iter().flatten();
    assert_eq!(derived.map(|run| run.end().finish().unwrap()).collect::<Vec<_>>(), results);
    assert!(check(&source).unwrap().iter().all(|outcome| outcome.diagnostics.is_empty()));
}

#[test]
fn each_loop_finds_the_maximum_9_and_then_7() {
    let maxima = |script: &Script| -> Vec<Word> {
        let stores = script.stores().map(|store| outcome(script.program.start(store)).0);
        stores.map(|store| store.get("MAX".into()).unwrap().get(&0.into()).unwrap().clone()).collect()
    };
    let found: Vec<_> = scripts(&example("il/array-max")).unwrap().iter().map(maxima).collect();
    assert_eq!(found, vec![[9, 7].map(Word::from); 3]);
}
