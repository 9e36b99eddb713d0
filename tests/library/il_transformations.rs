//! Well-formedness, destination-passing conversion, and the analysis of store agnosticism.

use crate::il_machines::{outcome, programs, visible};
use adjudge_semantics::Source;
use adjudge_semantics::il::{
    Command, Conversion, Expr, ExprForm, Flaw, Machine, Program, Reference, ReferenceRule, Run, Store, Word,
    WordForm, convert, scripts,
};
use adjudge_tests::example;
use adjudge_tests::il_driver::{Driven, script};

const CONVERSIONS: [Conversion; 2] = [Conversion::Full, Conversion::Selective];

/// The final store of a converted program, and the words in the block that it returns.
fn delivered(converted: &Program, store: Store) -> (Store, Vec<Word>) {
    let (store, words) = outcome(converted.start(store));
    assert_eq!(words.len(), 1);
    let WordForm::Loc(location) = words.iter().next().unwrap().form() else { panic!("{words:?}") };
    let block = store.get(*location).unwrap();
    let words: Vec<_> = block.cells().map(|(_, word)| word.clone()).collect();
    assert_eq!(block.size(), Some(&(words.len() as i64).into()));
    (store, words)
}

/// The expression that each step starts from.
fn visited(run: &Run<Reference>) -> impl Iterator<Item = &Expr> {
    run.configurations()
        .filter_map(|state| if let Command::Expr(expr) = &state.command { Some(expr) } else { None })
}

fn program(text: &str) -> Program {
    script(&format!("calculus il run r: {{}}, {text}")).program
}

#[test]
fn conversion_keeps_results_and_stores_and_is_store_agnostic() {
    let (mut differing, mut mixed) = (0, 0);
    for (file, original) in programs() {
        let converted = CONVERSIONS.map(|conversion| {
            let converted = original.program.to_dps(conversion).unwrap();
            assert_eq!(converted.suspect_updates(), Ok(Vec::new()), "{file}");
            for store in original.stores() {
                let (expected, words) = outcome(original.program.start(store.clone()));
                let (found, block) = delivered(&converted, store.clone());
                assert_eq!(
                    visible(block.iter(), &store, &found),
                    visible(words.iter(), &store, &expected),
                    "{file}"
                );
            }
            let text = convert(&Source::new(&file).unwrap(), conversion).unwrap();
            let read = script(&text);
            assert!(read.program == converted && read.stores().eq(original.stores()), "{text}");
            mixed += usize::from(text.contains("fun return"));
            converted
        });
        differing += usize::from(converted[0] != converted[1]);
    }
    assert!(differing > 100 && mixed > 5, "{differing} {mixed}");
}

#[test]
fn the_converted_evaluator_gives_6_and_then_11() {
    for conversion in CONVERSIONS {
        let converted = script(&convert(&example("il/eval"), conversion).unwrap());
        let results: Vec<_> =
            converted.stores().map(|store| delivered(&converted.program, store).1).collect();
        assert_eq!(results, [[Word::from(6)], [Word::from(11)]]);
    }
    assert_ne!(scripts(&example("il/eval")).unwrap()[0].program.suspect_updates(), Ok(Vec::new()));
}

#[test]
fn selective_conversion_gives_no_destination_to_a_push_without_updates() {
    let mut with_pushes = 0;
    for (file, _) in programs() {
        let original = script(&file.replace("update", ""));
        let run = |program: &Program| Reference::run(program.start(original.store.clone()));
        let blocks = |program: &Program| run(program).end().store.entries().len();
        let pushes =
            run(&original.program).steps.iter().filter(|(rule, _)| *rule == ReferenceRule::R9).count();
        let added =
            CONVERSIONS.map(|it| blocks(&original.program.to_dps(it).unwrap()) - blocks(&original.program));
        assert_eq!(added, [1 + pushes, 1], "{file}");
        with_pushes += usize::from(pushes > 0);
    }
    assert!(with_pushes > 100, "{with_pushes}");
}

#[test]
fn only_suspect_updates_have_witnesses_and_those_are_runs() {
    let (mut cleared, mut witnessed) = (0, 0);
    for (file, script) in programs() {
        let (program, store) = (&script.program, &script.store);
        let (run, suspects) =
            (Reference::run(program.start(store.clone())), program.suspect_updates().unwrap());
        let is_cleared =
            |expr: &&Expr| matches!(expr.form(), ExprForm::Update(_)) && !suspects.contains(expr);
        let others: Vec<_> = visited(&run).filter(is_cleared).cloned().collect();
        assert!(program.find_witness(store, &others, 10_000).is_none(), "{file}");
        cleared += usize::from(!others.is_empty());

        let Some(witness) = program.find_witness(store, &suspects, 10_000) else { continue };
        let [first, second] = &witness.runs;
        assert_eq!(witness.update, Expr::update(visited(first).next().unwrap().clone()));
        assert!(first.check().is_ok() && second.check().is_ok() && first.start.stack.is_empty());
        let mut start = second.start.clone();
        start.store = first.start.store.clone();
        assert_eq!(start, first.start);
        assert_ne!(Reference::result(first.end()).unwrap(), Reference::result(second.end()).unwrap());
        witnessed += 1;
    }
    assert!(cleared > 60 && witnessed > 30, "{cleared} {witnessed}");
}

#[test]
fn each_flaw_is_found() {
    let only_flaw = |text: &str| {
        let (program, flaws) = (program(text), program(text).flaws());
        assert_eq!(program.to_dps(Conversion::Full), Err(flaws.clone()));
        assert_eq!(program.suspect_updates(), Err(flaws.clone()));
        <[Flaw; 1]>::try_from(flaws).unwrap_or_else(|flaws| panic!("{text}: {flaws:?}"))
    };
    assert!(matches!(only_flaw("{x -> 1}, let x = 1 + 1 in pop(x)"), [Flaw::Duplicate { .. }]));
    assert!(matches!(only_flaw("{}, let fun f(x, x) = pop() in pop()"), [Flaw::Duplicate { .. }]));
    assert!(matches!(only_flaw("{}, pop(x)"), [Flaw::NoVariable(..)]));
    assert!(matches!(only_flaw("{}, let fun f() = pop(1) in pop(f)"), [Flaw::NoVariable(..)]));
    assert!(matches!(only_flaw("{f -> 1}, f()"), [Flaw::NoFunction(..)]));
    assert!(matches!(only_flaw("{g -> fun f() = pop()}, pop()"), [Flaw::Misnamed(..)]));
    assert!(matches!(only_flaw("{}, let fun f(x) = pop() in f()"), [Flaw::Arguments { given: 0, .. }]));
    assert!(matches!(
        only_flaw("{}, let fun f(x) = pop() in push f do pop(1, 2)"),
        [Flaw::Arguments { given: 2, .. }]
    ));
    assert!(matches!(only_flaw("{}, let fun f() = pop(1) in if 1 then f() else pop()"), [Flaw::Arity(..)]));
}

#[test]
fn mutual_recursion_is_no_flaw() {
    let parity = program(
        "{}, let fun even(n) = if n then let m = n - 1 in odd(m) else pop(1) in
             let fun odd(i) = if i then let j = i - 1 in even(j) else pop(0) in even(6)",
    );
    assert_eq!(parity.flaws(), []);
    for conversion in CONVERSIONS {
        assert_eq!(delivered(&parity.to_dps(conversion).unwrap(), Store::new()).1, [Word::from(1)]);
    }
}
