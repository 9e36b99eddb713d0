//! Derivations 100,000 steps deep, on a stack that no recursion of that depth would fit in.

use adjudge_semantics::aml::Aml;
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{Calculus, Derivation, Source, Verdict, check, derivations};
use adjudge_tests::workloads::{Bottom, CHAINS, Chain, map_derivation, with_blanks};
use std::hash::{BuildHasher, RandomState};

const DEPTH: usize = 100_000;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

fn only_derivation<C: Calculus>(text: &str) -> Derivation<C> {
    derivations(&Source::new(text).unwrap()).unwrap().pop().unwrap().unwrap()
}

fn supports_every_operation<C: Calculus>(chain: &Chain) {
    let derivation = only_derivation::<C>(&chain.file(DEPTH, Bottom::Right));
    let steps = derivation.steps().count();
    assert_eq!(derivation.check(), Ok(()), "{}", chain.name);

    let (mut copy, hasher) = (derivation.clone(), RandomState::new());
    assert!(copy == derivation, "{}", chain.name);
    assert_eq!(hasher.hash_one(&copy), hasher.hash_one(&derivation));

    let (mut bottom, mut depth) = (&mut copy, 0);
    while !bottom.premises.is_empty() {
        (bottom, depth) = (bottom.premises.last_mut().unwrap(), depth + 1);
    }
    assert_eq!(depth, DEPTH);
    bottom.rule = derivation.rule;
    assert!(copy != derivation);
    assert_eq!(copy.check().unwrap_err().iter().map(|invalid| invalid.step).collect::<Vec<_>>(), [steps - 1]);
}

#[test]
fn deep_derivations_are_checked_compared_copied_and_dropped() {
    on_small_stack(|| {
        for chain in CHAINS {
            match chain.name.starts_with("AML") {
                true => supports_every_operation::<Aml>(chain),
                false => supports_every_operation::<Sail>(chain),
            }
        }
    });
}

#[test]
fn a_deep_derivation_is_read_back_from_its_file() {
    on_small_stack(|| {
        let derivation = only_derivation::<Aml>(&CHAINS[2].file(DEPTH, Bottom::Right));
        assert!(only_derivation::<Aml>(&derivation.to_file("deep")) == derivation);
    });
}

#[test]
fn debug_output_grows_with_the_steps_and_not_with_their_square() {
    on_small_stack(|| {
        let derivation = only_derivation::<Sail>(&CHAINS[1].file(DEPTH, Bottom::Right));
        assert!((DEPTH..1_000 * DEPTH).contains(&format!("{derivation:?}").len()));
    });
}

#[test]
fn the_one_fault_or_hole_at_the_bottom_is_the_one_reported() {
    on_small_stack(|| {
        for chain in CHAINS {
            for (bottom, verdict) in [(Bottom::Fault, Verdict::Invalid), (Bottom::Hole, Verdict::Incomplete)]
            {
                let source = Source::new(&chain.file(DEPTH, bottom)).unwrap();
                let outcome = &check(&source).unwrap()[0];
                let lines = outcome.diagnostics.iter().map(|found| source.position(found.span.unwrap()).line);
                assert_eq!((outcome.verdict, lines.collect()), (verdict, vec![DEPTH + 3]), "{}", chain.name);
            }
        }
    });
}

#[test]
fn the_benchmarks_files_hold_the_derivation_that_it_builds() {
    let derivation = map_derivation(200);
    assert_eq!(derivation.check(), Ok(()));
    assert!(only_derivation::<Sail>(&with_blanks(&derivation)) == derivation);
    assert!(only_derivation::<Sail>(&derivation.to_file("map")) == derivation);
}
