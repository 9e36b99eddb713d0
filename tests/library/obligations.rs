//! Each obligation under `quickcheck`, and the partner that each theorem of `Overview.v` must have.

use crate::theorems::{THEOREMS, declared};
use adjudge_semantics::replay::{Obligation, Status};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};
use quickcheck_macros::quickcheck;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::LazyLock;

static OBLIGATIONS: LazyLock<Vec<Obligation>> = LazyLock::new(adjudge_extracted::obligations);

fn obligation(name: &str) -> &'static Obligation {
    OBLIGATIONS.iter().find(|it| it.name() == name).expect(name)
}

/// `#[quickcheck]` takes no seed, so this draws from its thread's generator instead.
#[derive(Clone, Debug)]
struct Seeded<T>(T);

impl<T: Arbitrary> Arbitrary for Seeded<T> {
    fn arbitrary(_: &mut Gen) -> Self {
        thread_local!(static RANDOM: RefCell<Gen> = RefCell::new(Gen::from_size_and_seed(100, 6)));
        Seeded(RANDOM.with_borrow_mut(T::arbitrary))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Seeded))
    }
}

macro_rules! partners {
    ($($module:ident $(($parent:ident))? $coq:ident { $($name:ident)+ } refuted { $($refuted:ident)* })+) => {
        const PARTNERS: &[(&str, bool)] = &[$(
            $((concat!(stringify!($coq), ".", stringify!($name)), false),)+
            $((concat!(stringify!($coq), ".", stringify!($refuted)), true),)*
        )+];

        $(#[allow(non_snake_case, reason = "the names are Coq's")]
        mod $module {
            use super::*;
            use adjudge_semantics::$($parent::)?$module::Case;

            $(#[quickcheck]
            fn $name(case: Seeded<Case>) -> TestResult {
                obligation(concat!(stringify!($coq), ".", stringify!($name))).test(&case.0)
            })+

            $(#[test]
            fn $refuted() {
                assert_refuted::<Case>(|case| {
                    obligation(concat!(stringify!($coq), ".", stringify!($refuted))).test(&case.0)
                });
            })*
        })+
    };
}

/// A case that does not shrink: `replay.rs` looks at the shrunk counterexamples.
#[derive(Clone, Debug)]
struct Whole<T>(T);

impl<T: Arbitrary> Arbitrary for Whole<T> {
    fn arbitrary(random: &mut Gen) -> Self {
        Whole(T::arbitrary(random))
    }
}

fn assert_refuted<T: Arbitrary + std::fmt::Debug>(property: fn(Whole<T>) -> TestResult) {
    let mut search = QuickCheck::new().rng(Gen::from_size_and_seed(100, 6)).tests(50_000).max_tests(50_000);
    let failure = format!("{:?}", search.quicktest(property).expect_err("there is a counterexample"));
    assert!(failure.contains("derive "), "the property panics: {failure}");
}

partners! {
    aml Aml {
        lift_unique pure_unique invariant_1_stable invariant_1_changeable invariant_1_as_printed_iff
        invariant_2 invariant_3 lemma_1 lemma_2 lemma_3 lemma_4 theorem_1 theorem_2
        check_sound check_complete
        run_derivable run_allocates_fresh run_well_formed_input run_valid run_agrees run_correct
        drawn_derivations_are_valid blanks_hide_no_fault checkers_agree_on_side_conditions run_makes_progress
    } refuted {
        invariant_1_as_printed_fails
    }
    sail Sail {
        corollary_4_4 lemma_4_7 miss_is_hit hit_in_same_store_is_miss
        theorem_4_6 integer_results_agree valid_evaluations_isomorphic
        check_sound check_complete run_derivable run_allocates_fresh run_valid run_agrees
        drawn_derivations_are_valid blanks_hide_no_fault checkers_agree_on_side_conditions run_makes_progress
    } refuted {}
    cbv (adapton) Adapton {
        theorem_A_1 theorem_A_2 theorem_A_3
    } refuted {}
    il Il {
        lemma_4_1 CSA_iff_SA theorem_4_2 theorem_4_3_1 theorem_4_3_2
        freeing_is_inconsistent theorem_4_3_1_iff theorem_4_3_2_iff no_garbage_evaluation no_garbage_propagation
        theorem_5_1 theorem_5_2 distinct_names_arities_agree dps_reflects
        check_store_sound check_store_complete check_reference_sound check_reference_complete
        check_rewinding_sound check_rewinding_complete check_tracing_sound check_tracing_complete
        check_balanced_evaluation_sound check_balanced_evaluation_complete
        check_balanced_propagation_sound check_balanced_propagation_complete
        run_derivable run_replays first_round_agrees run_agrees dps_run_agrees
        blanks_hide_no_fault checkers_agree_on_side_conditions run_makes_progress
    } refuted {
        theorem_4_3_1_as_printed_fails theorem_4_3_2_as_printed_fails
        theorem_4_3_1_needs_CSA theorem_4_3_2_needs_CSA no_garbage_as_printed_fails
    }
    adapton Adapton {
        theorem_3_1 theorem_3_2 theorem_3_3 theorem_4_1 theorem_4_1_if theorem_4_2 theorem_4_3 theorem_4_3_if
        lemma_5_1 theorem_5_2 printed_propagation_keeps_result printed_propagation_is_stuck repair_is_never_stuck
        check_sound check_complete run_derivable run_is_in_order run_follows_figure_11 run_agrees
        drawn_derivations_are_valid blanks_hide_no_fault checkers_agree_on_side_conditions run_makes_progress
    } refuted {
        theorem_3_1_as_printed_fails theorem_3_2_as_printed_fails theorem_3_3_as_printed_fails
        theorem_4_1_as_printed_fails theorem_4_2_as_printed_fails theorem_4_3_as_printed_fails
    }
    ifl Ifl {
        look_up_finds lift_unique pure_unique correctness
        check_sound check_complete run_derivable run_allocates_fresh run_correct
        checkers_agree_on_side_conditions run_makes_progress
        drawn_derivations_are_valid blanks_hide_no_fault
    } refuted {
        literal_correctness_fails correctness_as_printed_fails
    }
}

#[test]
fn each_theorem_has_an_obligation_and_each_that_claims_a_proof_has_a_theorem() {
    let in_coq = OBLIGATIONS.iter().filter(|it| it.status() != Status::Tested);
    assert_eq!(in_coq.map(|it| it.name().to_owned()).collect::<BTreeSet<_>>(), declared(&THEOREMS));
}

#[test]
fn each_obligation_runs_here_once() {
    let mut all: Vec<_> = OBLIGATIONS.iter().map(|it| (it.name(), it.status() == Status::Refuted)).collect();
    let mut listed = PARTNERS.to_vec();
    all.sort_unstable();
    listed.sort_unstable();
    assert_eq!(all, listed);
}

#[test]
fn a_case_of_another_calculus_is_an_error() {
    let case = adjudge_semantics::aml::Case::arbitrary(&mut Gen::from_size_and_seed(10, 0));
    assert!(obligation("Sail.lemma_4_7").test(&case).is_error());
}
