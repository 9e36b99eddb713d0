//! Adapton files that are very deep, or that stand for far more than they say.

use crate::depth::{DEPTH, on_small_stack};
use crate::huge::{chain, checked, filled, nest};
use adjudge_semantics::adapton::{Expr, Inference, Untypable, Value};
use adjudge_semantics::{CalculusName::Adapton, Verdict};
use adjudge_tests::workloads::growing;

#[test]
fn deep_reductions_are_checked() {
    on_small_stack(|| {
        let root = format!("[]; {{}} |- {} ==> _; _", nest("let x <- ret 1 in ", "ret x", ""));
        let file = chain(&root, "bind { _; _ |- _ ==> _; _ by term;", "_; _ |- _ ==> _; _", "term");
        assert_eq!(checked(Adapton, &file), Verdict::Valid);
    });
}

#[test]
fn the_fault_at_the_bottom_of_a_deep_trace_is_found() {
    on_small_stack(|| {
        let root = format!("{{}} |- {} checks", nest("force(ret 1, ret 1, ", "get(@a, ret 1, ret 1)", ")"));
        assert_eq!(filled(Adapton, &chain(&root, "force {", "_ |- _ checks", "term")), Ok(Verdict::Invalid));
    });
}

#[test]
fn deep_typings_are_checked_and_inferred() {
    on_small_stack(|| {
        let function = nest("fn x => ", "ret x", "");
        let root = format!("[] |- {function} : {}", nest("1 -> ", "F_inner 1", ""));
        let file = chain(&root, "lam {", "_ |- _ : _", "ret { _ |- _ : _ by var }");
        assert_eq!(checked(Adapton, &file), Verdict::Valid);

        let mut inference = Inference::new(&Default::default());
        inference.expr(&Expr::inner(function.parse().unwrap()), None).unwrap();
        assert_eq!(inference.solve().unwrap().derivations()[0].check(), Ok(()));
    });
}

#[test]
fn a_filled_derivation_does_not_repeat_its_growing_context_or_knowledge() {
    let (depth, end) = (2_000, "}".repeat(2_000));
    let [function, arrows, lams] = ["fn x => ", "1 -> ", " by lam { _ |- _ : _"].map(|it| it.repeat(depth));
    let typing = format!(
        "derive d: [] |- {function} ret x : {arrows} F_inner 1 {lams} by ret {{ _ |- _ : _ by var }} {end}"
    );
    let [lets, binds] = ["let x <- ret 1 in ", " by bind { _; _ |- _ ==> _; _ by term; _; _ |- _ ==> _; _"]
        .map(|it| it.repeat(depth));
    let reduction = format!("derive d: []; {{}} |- {lets} ret x ==> _; _ {binds} by term {end}");
    assert_eq!(
        [filled(Adapton, &typing), filled(Adapton, &reduction)],
        [Ok(Verdict::Valid), Ok(Verdict::Valid)]
    );
}

#[test]
fn a_force_is_found_at_any_depth_of_long_knowledge() {
    on_small_stack(|| {
        let oldest = nest("seq(ret 0, ", "force(ret 1, ret 1, ret 1)", ")");
        assert_eq!(
            filled(Adapton, &reuse(&format!("[{oldest}{}]", ", ret 0".repeat(DEPTH)), 1)),
            Ok(Verdict::Valid)
        );
    });
}

fn reuse(knowledge: &str, n: u8) -> String {
    format!(
        "derive d: {knowledge}; {{}} |- force_inner (thunk (ret {n})) ==> _; _ by force-prop {{
           _; _ |- force(ret {n}, ret {n}, ret {n}) ~> _ by checks {{ _ |- _ checks by force {{ _ |- _ checks by term }} }} }}"
    )
}

#[test]
fn doubled_phrases_are_never_written_out() {
    let traces = growing("force(ret 1, ret 1, ret 1)", "seq($, $)", 30);
    assert_eq!(filled(Adapton, &(traces.clone() + &reuse("[a30]", 1))), Ok(Verdict::Valid));
    assert_eq!(filled(Adapton, &(traces + &reuse("[a30]", 2))), Ok(Verdict::Invalid));

    let types = growing("int", "$ * $", 30);
    let unfold = |claimed| {
        format!(
            "{types} derive d: [x : mu t. a30 + t] |- unfold x : F_inner {claimed} by unfold {{ _ |- _ : _ by var }}"
        )
    };
    assert_eq!(filled(Adapton, &unfold("(a30 + (mu t. a30 + t))")), Ok(Verdict::Valid));
    assert_eq!(filled(Adapton, &unfold("(a29 + (mu t. a30 + t))")), Ok(Verdict::Invalid));

    let terms = growing("f", "let y <- $ in $", 30);
    assert_eq!(
        filled(
            Adapton,
            &(terms + "derive d: {} |- fix f. fn x => a30 ==> _; _ by fix { _ |- _ ==> _; _ by term }")
        )
        .map_err(|why| why.contains("limit")),
        Err(true)
    );

    for first in ["[ret 1]", "[x : int]"] {
        let lists = growing(first, "[$, $]", 40) + "derive d: [] |- () : 1 by unit";
        assert!(filled(Adapton, &lists).is_err_and(|why| why.contains("limit")), "{first}");
    }

    let value = (0..40).fold(Value::unit(), |half, _| Value::pair(half.clone(), half));
    assert_eq!(Inference::new(&Default::default()).value(&value, None).err(), Some(Untypable::TooLarge));
}
