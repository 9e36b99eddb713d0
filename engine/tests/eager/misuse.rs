//! Each misuse gives an error or a poisoned engine, and never an answer.

use adjudge_engine::eager::{Context, Engine, Mod};
use adjudge_engine::{Error, Result};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

#[track_caller]
fn assert_poisoned(engine: &mut Engine) {
    let input = engine.input(0);
    let answers = [engine.get(input).err(), engine.change(input, 1).err(), engine.discard(input).err()];
    assert_eq!(answers, [Some(Error::Poisoned); 3]);
    assert_eq!([engine.propagate(), engine.run(|_| Ok(()))], [Err(Error::Poisoned); 2]);
}

fn copy(engine: &mut Engine, source: Mod<i64>) -> Result<Mod<i64>> {
    engine.run(|cx| cx.compute(move |cx| cx.read(source)))
}

/// An input, and a modifiable that is allocated anew whenever the input changes.
fn reallocating(engine: &mut Engine) -> (Mod<i64>, Mod<Mod<i64>>) {
    let input = engine.input(1);
    let allocate = move |cx: &mut Context| cx.read(input).map(|value| cx.allocate(value));
    (input, engine.run(|cx| cx.compute(allocate)).unwrap())
}

#[test]
fn a_foreign_handle_is_refused() {
    let (mut engine, foreign) = (Engine::new(), Engine::new().input(1));
    let own = engine.input(2);
    let answers = [engine.get(foreign).err(), engine.change(foreign, 3).err(), engine.discard(foreign).err()];
    assert_eq!(answers, [Some(Error::ForeignHandle); 3]);
    assert_eq!(engine.get(own), Ok(2));
    assert_eq!(copy(&mut engine, foreign), Err(Error::ForeignHandle));
    assert_poisoned(&mut engine);
    assert_eq!(Engine::new().run(|cx| cx.write(foreign, 1)), Err(Error::ForeignHandle));
    let adaptive = Engine::new().run(|cx| cx.memo_with_copies((), [foreign], |_, (), _| Ok(())));
    assert_eq!(adaptive, Err(Error::ForeignHandle));
}

#[test]
fn a_foreign_handle_does_not_pass_for_the_one_that_was_read_last_time() {
    let (mut engine, foreign) = (Engine::new(), Engine::new().input(1));
    let own = engine.input(2);
    let chosen = engine.input(own);
    let result = engine.run(|cx| cx.compute(move |cx| cx.read(chosen).and_then(|it| cx.read(it)))).unwrap();
    engine.change(chosen, foreign).unwrap();
    assert_eq!(engine.get(result), Err(Error::ForeignHandle));
}

#[test]
fn an_undone_allocation_stays_undone_when_its_slot_is_used_again() {
    let mut engine = Engine::new();
    let (input, outer) = reallocating(&mut engine);
    let first = engine.get(outer).unwrap();
    for value in 2..6 {
        engine.change(input, value).unwrap();
        assert_eq!(engine.get(first), Err(Error::Undone));
        assert_eq!(engine.get(outer).and_then(|inner| engine.get(inner)), Ok(value));
    }
    assert_eq!(copy(&mut engine, first), Err(Error::Undone));
}

#[test]
fn a_computation_that_outlives_what_it_reads_fails() {
    let mut engine = Engine::new();
    let (input, outer) = reallocating(&mut engine);
    let inner = engine.get(outer).unwrap();
    let stale = copy(&mut engine, inner).unwrap();
    engine.change(input, 2).unwrap();
    assert_eq!(engine.get(stale), Err(Error::Undone));
    assert_poisoned(&mut engine);

    let mut engine = Engine::new();
    let input = engine.input(1);
    let stale = copy(&mut engine, input).unwrap();
    engine.change(input, 2).and_then(|()| engine.discard(input)).unwrap();
    assert_eq!([engine.change(input, 3), engine.discard(input)], [Err(Error::Undone); 2]);
    assert_eq!(engine.get(stale), Err(Error::Undone));
}

#[test]
fn a_result_cannot_be_fed_back_to_what_computes_it() {
    let mut engine = Engine::new();
    let zero = engine.input(0);
    let chosen = engine.input(zero);
    let result =
        engine.run(|cx| cx.compute(move |cx| Ok(cx.read(chosen).and_then(|it| cx.read(it))? + 1))).unwrap();
    engine.change(chosen, result).unwrap();
    assert_eq!(engine.get(result), Err(Error::NotYetAllocated));
    assert_poisoned(&mut engine);
}

#[test]
fn only_an_input_can_be_changed() {
    let mut engine = Engine::new();
    let input = engine.input(1);
    let result = copy(&mut engine, input).unwrap();
    assert_eq!([engine.change(result, 2), engine.discard(result)], [Err(Error::NotAnInput); 2]);
    assert_eq!(engine.get(result), Ok(1));
}

#[test]
fn a_read_that_nothing_could_repeat_is_refused() {
    for is_memoized in [false, true] {
        let mut engine = Engine::new();
        let input = engine.input(1);
        let read = |cx: &mut Context| {
            if is_memoized { cx.memo(input, |cx, &it| cx.read(it)) } else { cx.read(input) }
        };
        assert_eq!(engine.run(read), Err(Error::UnguardedRead));
    }
}

#[test]
fn an_error_that_a_computation_ignores_is_reported_all_the_same() {
    let (mut engine, foreign) = (Engine::new(), Engine::new().input(1));
    assert_eq!(engine.run(|cx| cx.compute(move |cx| Ok(cx.read(foreign).ok()))), Err(Error::ForeignHandle));
    assert_poisoned(&mut engine);
    assert_eq!(Engine::new().run(|cx| Ok(cx.update(|_| Err(Error::GaveUp)).is_ok())), Err(Error::GaveUp));
}

#[test]
fn a_panic_poisons_the_engine() {
    for first in [0, 1] {
        let mut engine = Engine::new();
        let input = engine.input(first);
        let panicked = catch_unwind(AssertUnwindSafe(|| {
            let quotient = engine.run(|cx| cx.compute(move |cx| Ok(1 / cx.read(input)?)))?;
            engine.change(input, 0).and_then(|()| engine.get(quotient))
        }));
        assert!(panicked.is_err());
        assert_poisoned(&mut engine);
    }
}

#[test]
fn a_panic_that_a_computation_catches_poisons_it_too() {
    let catching = |cx: &mut Context| Ok(catch_unwind(AssertUnwindSafe(|| cx.update(|_| panic!()))).is_ok());
    assert_eq!(Engine::new().run(catching), Err(Error::Poisoned));
}

#[test]
fn a_panic_in_a_comparison_poisons_it_too() {
    #[derive(Clone)]
    struct Touchy;

    impl PartialEq for Touchy {
        fn eq(&self, _: &Touchy) -> bool {
            panic!()
        }
    }

    let mut engine = Engine::new();
    let input = engine.input(Touchy);
    assert!(catch_unwind(AssertUnwindSafe(|| engine.change(input, Touchy))).is_err());
    assert_poisoned(&mut engine);
}

#[test]
fn a_change_from_inside_is_stopped_even_behind_a_ref_cell() {
    let engine = Rc::new(RefCell::new(Engine::new()));
    let (input, inside) = (engine.borrow_mut().input(1), Rc::downgrade(&engine));
    let change = move |_: &mut Context| inside.upgrade().unwrap().borrow_mut().change(input, 2);
    assert!(catch_unwind(AssertUnwindSafe(|| engine.borrow_mut().run(|cx| cx.update(change)))).is_err());
    assert_poisoned(&mut engine.borrow_mut());
}

#[test]
fn two_engines_that_trade_contexts_are_both_poisoned() {
    let (mut one, mut other) = (Engine::new(), Engine::new());
    let traded = one.run(|own| {
        let trade = |foreign: &mut Context| {
            std::mem::swap(own, foreign);
            Ok(())
        };
        Ok(other.run(trade))
    });
    assert_eq!(traded, Err(Error::Poisoned));
    [one, other].iter_mut().for_each(assert_poisoned);
}
