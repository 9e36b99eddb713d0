//! Depth is no obstacle, and exhaustion is an error.

use adjudge_generated::common::strategy::Result::Done;
use adjudge_generated::common::trie::{self, Trie};
use adjudge_generated::sail::rounds::{Round, run};
use adjudge_generated::sail::syntax::{Trace, Value, alloc};
use num_bigint::BigInt;

use crate::native::{self, Exhausted, Limits, List, Shared, Z, within};
use crate::samples::test::{constructs::*, sail_runs};
use crate::samples::{list_and_insertion, sail_nil};

const DEEP: u64 = 1_000_000;

fn calls(calls: u64) -> Limits {
    Limits { calls, ..Limits::NONE }
}

fn stack(stack_bytes: usize) -> Limits {
    Limits { stack_bytes, ..Limits::NONE }
}

fn deep_trace(last: u64) -> Shared<Trace> {
    let step = |l| Shared::new(Trace::TMod(l, Shared::new(Value::Unit)));
    (1..DEEP).fold(step(last), |later, l| Shared::new(Trace::TLet(step(l), later)))
}

#[test]
fn a_deep_trace_is_walked_compared_printed_and_dropped() {
    let trace = deep_trace(DEEP);
    assert!(alloc(&trace) == (1..DEEP).rev().chain([DEEP]).collect());
    assert!(trace == deep_trace(DEEP));
    assert!(trace != deep_trace(1));
    assert_eq!(format!("{trace:?}").matches("TMod").count(), usize::try_from(DEEP).unwrap());
}

#[test]
fn a_long_list_is_mapped_and_propagated() {
    let (store, changes) = list_and_insertion(100_000, sail_runs::cell, sail_nil());
    let rounds = run(u64::MAX - 1, &store, &sail_runs::map_program(), &changes);
    let Some(Done(Round::Round(_, answer, output, ..))) = rounds.iter().nth(1) else {
        panic!("no second round")
    };
    let (mut rest, mut numbers) = (answer.clone(), Vec::new());
    while let Value::Loc(l) = *rest {
        let cell = trie::get(l, output).unwrap();
        let Value::Inr(pair) = &*cell else { break };
        let Value::Pair(head, tail) = &**pair else { panic!("{pair:?}") };
        let Value::Int(n) = &**head else { panic!("{head:?}") };
        numbers.extend(n.to_i64());
        rest = tail.clone();
    }
    assert!(numbers.into_iter().eq((1..=50_000).chain([0]).chain(50_001..=100_000).map(|n| 2 * n)));
}

#[test]
fn calls_loops_and_comparisons_are_counted() {
    assert_eq!(within(calls(100), || is_even(99)), Ok(false));
    assert_eq!(within(calls(100), || is_even(100)), Err(Exhausted::Calls));
    assert_eq!(within(calls(100), || rotate(100, 0, 0, 0, 0)), Err(Exhausted::Calls));
    let doubled = || (0..100).fold(sail_nil(), |half, _| Shared::new(Value::Pair(half.clone(), half)));
    let value = doubled();
    assert_eq!(within(calls(1000), || value == doubled()), Err(Exhausted::Calls));
    assert_eq!(within(calls(0), || value == value.clone()), Ok(true));
}

#[test]
fn conjunction_and_disjunction_are_lazy() {
    assert_eq!(within(calls(100), || short_circuit(50, false)), Ok(true));
    assert_eq!(within(calls(100), || short_circuit(50, true)), Err(Exhausted::Calls));
}

#[test]
fn the_stack_is_bounded_and_a_loop_takes_none() {
    assert_eq!(
        within(Limits { calls: 10 * DEEP, ..stack(40 << 20) }, || nested(10 * DEEP, 0)),
        Err(Exhausted::Stack)
    );
    let trace = deep_trace(DEEP);
    assert_eq!(within(stack(0), || alloc(&trace).iter().next().copied()), Err(Exhausted::Stack));
    assert_eq!(within(stack(1 << 30), || alloc(&trace).iter().next().copied()), Ok(Some(DEEP - 1)));
    assert_eq!(within(stack(0), || rotate(DEEP, 7, 0, 0, 0).iter().next().copied()), Ok(Some(7)));
}

#[test]
fn integers_are_bounded() {
    let limits = Limits { integer_bits: 129, ..Limits::NONE };
    let power = |exponent: u32| Z::from(BigInt::from(2).pow(exponent));
    assert_eq!(within(limits, || native::z_mul(&power(64), &power(64))), Ok(power(128)));
    assert_eq!(within(limits, || native::z_mul(&power(64), &power(65))), Err(Exhausted::Integer));
}

#[test]
fn counters_do_not_wrap() {
    let beyond = Z::from(BigInt::from(u64::MAX) + 1);
    let overflows: [&dyn Fn() -> u64; 5] = [
        &|| native::succ(&u64::MAX),
        &|| native::add(&2, &(u64::MAX - 1)),
        &|| native::double(&(1 << 63)),
        &|| native::double_and_succ(&(1 << 63)),
        &|| native::z_to_pos(&beyond),
    ];
    for overflow in overflows {
        assert_eq!(within(Limits::NONE, overflow), Err(Exhausted::Counter));
    }
}

#[test]
fn a_broken_promise_gets_no_answer() {
    assert_eq!(within(Limits::NONE, || head_of(&[4].into_iter().collect())), Ok(4));
    assert_eq!(within(Limits::NONE, || head_of(&Shared::new(List::Nil))), Err(Exhausted::Absurd));
    assert_eq!(within(Limits::NONE, || trie::put(0, &(), &Trie::Nothing)), Err(Exhausted::Absurd));
}

#[test]
fn limits_end_with_their_computation() {
    let inner_then_outer = || (within(calls(1), || is_even(10)), is_even(10));
    assert_eq!(within(calls(11), inner_then_outer), Ok((Err(Exhausted::Calls), true)));
    assert!(is_even(1000));
}

#[test]
#[should_panic(expected = "a fault")]
fn a_panic_is_not_taken_for_exhaustion() {
    let _ = within(Limits::NONE, || panic!("a fault"));
}

#[test]
#[should_panic(expected = "does not fit in 64 bits")]
fn exhaustion_that_nothing_catches_says_why() {
    native::succ(&u64::MAX);
}
