//! IL's extracted strategy, conversion and checkers, against the Rust machines and runs from scratch.

use crate::checkers::sources;
use crate::il_machines::{outcome, programs, visible};
use adjudge_extracted::FUEL;
use adjudge_extracted::il::{Round, execute, to_dps, verify};
use adjudge_semantics::il::{
    ActionForm, Configuration, ContextEntry, Conversion, Derivation, Live, Machine, Phrase, Program,
    Reference, Run, Script, Tracing, TracingConfiguration, TracingRule, Word, WordForm, Words, derivations,
    scripts,
};
use adjudge_tests::example;
use adjudge_tests::il_driver::{Driven, script};
use adjudge_tests::phrases::{below, pick};
use adjudge_tests::workloads::tree_with_change;
use quickcheck::Gen;
use std::collections::{BTreeSet, HashMap};

/// The rounds of a script once it is converted, all of which must succeed.
fn converted_rounds(script: &mut Script, live: bool) -> Vec<Round> {
    (script.program, script.live) = (to_dps(&script.program).unwrap(), live);
    let execution = execute(script, FUEL);
    assert_eq!((execution.failure, execution.rounds.len()), (None, 1 + script.changes.len()), "{script:?}");
    execution.rounds
}

fn delivered(round: &Round) -> Words {
    let WordForm::Loc(block) = round.result.iter().next().unwrap().form() else { panic!("{round:?}") };
    round.output.get(*block).unwrap().cells().map(|(_, word)| word.clone()).collect()
}

fn count(round: &Round, rule: TracingRule) -> usize {
    round.steps.iter().filter(|step| step.0 == rule).count()
}

fn runs<M>(script: &Script) -> Vec<Run<M>>
where
    M: Machine<Configuration = TracingConfiguration, Rule = TracingRule>,
{
    execute(script, FUEL).runs::<M>(&script.program).map(Result::unwrap).collect()
}

/// The rounds as derivations, by the machine that the script asks for.
fn derived(script: &Script) -> Vec<Derivation> {
    match script.live {
        true => runs(script).into_iter().map(Derivation::Live).collect(),
        false => runs(script).into_iter().map(Derivation::Tracing).collect(),
    }
}

/// Seeded programs, each with a last change that takes back the others.
fn changing_programs() -> impl Iterator<Item = (String, Script)> {
    programs().map(|(file, mut script)| {
        script.changes.push(script.store.clone());
        (file, script)
    })
}

#[test]
fn a_converted_program_is_never_stuck_and_gives_the_reference_answer() {
    for live in [false, true] {
        let (mut repaired, mut reusing, mut restarted) = (0, 0, 0);
        for (file, original) in changing_programs() {
            let mut script = original.clone();
            let rounds = converted_rounds(&mut script, live);
            for round in &rounds {
                let (store, result) = outcome(original.program.start(round.input.clone()));
                let expected = visible(result.iter(), &round.input, &store);
                assert_eq!(visible(delivered(round).iter(), &round.input, &round.output), expected, "{file}");
            }
            assert!(derived(&script).iter().all(|derivation| verify(derivation) == Ok(true)), "{file}");
            let any = |rule| usize::from(rounds.iter().any(|round| count(round, rule) > 0));
            (repaired, reusing) = (repaired + any(TracingRule::PE), reusing + any(TracingRule::EP));
            restarted += usize::from(rounds[1..].iter().any(|round| !round.propagates));
        }
        assert!(repaired >= 100 && restarted >= 10, "{repaired} {restarted}");
        // Under the printed rules, the variable of a changed read keeps every later memo point from matching.
        assert!(reusing >= 60 || !live, "{reusing}");
    }
}

#[test]
fn the_change_of_figure_3_gives_11_and_reuses_the_subtree() {
    let mut script = scripts(&example("il/eval")).unwrap().remove(1);
    let rounds = converted_rounds(&mut script, true);
    let results: Vec<_> = rounds.iter().map(delivered).collect();
    assert_eq!(results, [6, 11].map(|n| Words::from_iter([Word::from(n)])));
    let run = runs::<Live>(&script).remove(1);
    // The nodes of the tree that a rule reads.
    let read_by = |wanted: TracingRule| -> String {
        let reads = run.steps.iter().filter(|(rule, _)| *rule == wanted);
        let block = |(_, after): &(_, TracingConfiguration)| match after.context.iter().next().unwrap() {
            ContextEntry::Action(action) => match action.form() {
                ActionForm::Read(block, ..) => *block,
                _ => panic!(),
            },
            _ => panic!(),
        };
        let nodes: BTreeSet<_> =
            reads.map(block).map(|block| block.to_string()).filter(|name| name.len() == 2).collect();
        nodes.into_iter().collect()
    };
    assert_eq!([read_by(TracingRule::E2), read_by(TracingRule::P2)], ["@a@j@k", "@a@b@c@d@e@f@g@h@i"]);
    assert_eq!(count(&rounds[1], TracingRule::EP), 1);
}

#[test]
fn one_change_in_a_tree_evaluates_a_logarithmic_number_of_updates() {
    for height in [4, 7, 10] {
        let leaves = 1 << height;
        for changed in [0, leaves / 3, leaves - 1] {
            let rounds = converted_rounds(&mut script(&tree_with_change(height, changed)), true);
            let sums = [leaves, leaves + 1000].map(|sum| Words::from_iter([Word::from(sum as i64)]));
            assert_eq!([delivered(&rounds[0]), delivered(&rounds[1])], sums);
            let evaluated = |round| count(round, TracingRule::PE) + count(round, TracingRule::E5);
            assert!(evaluated(&rounds[0]) > 5 * leaves);
            assert!(evaluated(&rounds[1]) <= 3 * height as usize + 1, "{}", evaluated(&rounds[1]));
        }
    }
}

fn tokens(program: &Program) -> Vec<String> {
    let text = [Phrase::from(program.environment.clone()), Phrase::from(program.expr.clone())]
        .map(|it| it.to_string())
        .join(" ");
    let is_in_name = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let pieces = text.split_inclusive(|c| !is_in_name(c)).flat_map(|piece| {
        <[&str; 2]>::from(piece.split_at(piece.find(|c| !is_in_name(c)).unwrap_or(piece.len())))
    });
    pieces.filter(|piece| !piece.trim().is_empty()).map(str::to_owned).collect()
}

#[test]
fn the_two_conversions_agree_up_to_fresh_names() {
    let examples =
        ["il/eval", "il/max", "il/array-max"].into_iter().flat_map(|name| scripts(&example(name)).unwrap());
    for Script { program, .. } in examples.chain(programs().map(|(_, script)| script)) {
        let given = tokens(&program);
        let [ours, extracted] =
            [program.to_dps(Conversion::Full).unwrap(), to_dps(&program).unwrap()].map(|it| tokens(&it));
        assert!(ours.len() == extracted.len() && ours.len() > given.len(), "{ours:?}\n{extracted:?}");
        let (mut forwards, mut backwards) = (HashMap::new(), HashMap::new());
        for (one, other) in ours.iter().zip(&extracted) {
            assert!(one == other || !given.contains(one) && !given.contains(other), "{one} and {other}");
            assert_eq!(*forwards.entry(one).or_insert(other), other);
            assert_eq!(*backwards.entry(other).or_insert(one), one);
        }
    }
}

/// Takes each step alone, with another rule or with one component of a configuration nearby.
fn assert_agree_on_spoilt_steps<M: Machine<Rule: Eq + std::hash::Hash>>(
    runs: impl IntoIterator<Item = Run<M>>,
    wrap: fn(Run<M>) -> Derivation,
    borrow: fn(&mut M::Configuration, &M::Configuration, usize),
) -> usize {
    let (mut random, mut refused) = (Gen::from_size_and_seed(10, 7), HashMap::new());
    for run in runs {
        let states: Vec<_> = run.configurations().collect();
        for (number, step) in run.steps.iter().enumerate().flat_map(|step| [step; 4]) {
            let (mut start, (mut rule, mut after)) = (states[number].clone(), step.clone());
            let donor = pick(&mut random, &states[number.saturating_sub(6)..states.len().min(number + 7)]);
            match (below(&mut random, 5), below(&mut random, 12)) {
                (0, _) => rule = pick(&mut random, M::RULES),
                (1 | 2, component) => borrow(&mut start, donor, component),
                (_, component) => borrow(&mut after, donor, component),
            }
            let spoilt = Run::<M> { start, steps: vec![(rule, after)] };
            let is_valid = spoilt.check().is_ok();
            let spoilt = wrap(spoilt);
            assert_eq!(verify(&spoilt), Ok(is_valid), "{spoilt:#?}");
            *refused.entry(step.0).or_insert(0) += usize::from(!is_valid);
        }
    }
    refused.values().filter(|&&count| count > 0).count()
}

macro_rules! borrow {
    ($($number:literal $field:ident)+) => {
        |own, donor, component| match component % [$($number),+].len() {
            $($number => own.$field = donor.$field.clone(),)+
            _ => unreachable!(),
        }
    };
}

#[test]
fn the_checkers_agree_on_spoilt_steps() {
    let (mut reference, mut tracing, mut live) = (Vec::new(), Vec::new(), Vec::new());
    for derivation in sources("il").iter().flat_map(|source| derivations(source).unwrap()).flatten() {
        match derivation {
            Derivation::Reference(run) => reference.push(run),
            Derivation::Tracing(run) => tracing.push(run),
            Derivation::Live(run) => live.push(run),
            _ => {}
        }
    }
    let evaluators = scripts(&example("il/eval")).unwrap();
    for mut script in evaluators.into_iter().chain(changing_programs().take(10).map(|(_, script)| script)) {
        reference.push(Reference::run(script.program.start(script.store.clone())));
        converted_rounds(&mut script, false);
        tracing.extend(runs::<Tracing>(&script));
        script.live = true;
        live.extend(runs::<Live>(&script));
    }
    let plain: fn(&mut Configuration, &Configuration, usize) =
        borrow!(0 store 1 stack 2 environment 3 command);
    let traced: fn(&mut TracingConfiguration, &TracingConfiguration, usize) =
        borrow!(0 store 1 stack 2 environment 3 command 4 context 5 trace);
    let rules_with_a_refusal = [
        assert_agree_on_spoilt_steps(reference, Derivation::Reference, plain),
        assert_agree_on_spoilt_steps(tracing, Derivation::Tracing, traced),
        assert_agree_on_spoilt_steps(live, Derivation::Live, traced),
    ];
    assert_eq!(rules_with_a_refusal, [11, 23, 23]);
}
