//! The translated functions give what `vm_compute` gives in `proofs/Test/Results.v`.

use std::fmt::Debug;

use crate::native::{List, Shared};
use crate::samples::test::{aml_runs, constructs::*, sail_runs};
use crate::samples::{aml, sail};

/// The names, numbers and list brackets. Coq and `Debug` differ in all else, and in a keyword's underscore.
fn tokens(printed: &str) -> Vec<String> {
    let spaced = printed.replace('[', " [ ").replace(']', " ] ").replace("_prime", "'");
    let words = spaced.split(|c: char| c.is_whitespace() || "(),;".contains(c));
    let without_scopes = words.filter_map(|word| word.split('%').next()).filter(|word| !word.is_empty());
    without_scopes.map(|word| word.trim_end_matches('_').into()).collect()
}

#[track_caller]
fn assert_as_coq(name: &str, results: impl IntoIterator<Item: Debug>) {
    let path = format!("{}/tests/generated/coq/results/{name}.out", env!("CARGO_MANIFEST_DIR"));
    let answer = std::fs::read_to_string(path).unwrap();
    let (term, _type) = answer.trim_start().strip_prefix("= ").unwrap().split_once(" : ").unwrap();
    let (coq, rust) = (tokens(term), tokens(&format!("{:?}", Vec::from_iter(results))));
    let same = coq.iter().zip(&rust).take_while(|(a, b)| a == b).count();
    let around = |tokens: &[String]| tokens[same.saturating_sub(20)..tokens.len().min(same + 5)].join(" ");
    assert!(coq == rust, "Coq has … {}\nRust has … {}", around(&coq), around(&rust));
}

fn on_pairs<A: Clone, B>(inputs: Shared<List<A>>, function: impl Fn(A, A) -> B) -> Vec<(A, A, B)> {
    let pairs = inputs.iter().flat_map(|a| inputs.iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| (a.clone(), b.clone(), function(a.clone(), b.clone()))).collect()
}

#[test]
fn native_types() {
    assert_as_coq("integers", on_pairs(integers(), |a, b| on_integers(&a, &b)));
    assert_as_coq("to_positive", integers().iter().map(to_positive));
    assert_as_coq("to_integer", naturals().iter().copied().map(to_integer));
    assert_as_coq("naturals", on_pairs(naturals(), on_naturals));
    assert_as_coq("positives", on_pairs(positives(), on_positives));
    assert_as_coq("booleans", on_pairs(booleans(), on_booleans));
}

#[test]
fn variables_and_names() {
    assert_as_coq("shadowing", on_pairs(naturals(), shadowing));
    assert_as_coq("subject", on_pairs(naturals(), naming_the_subject));
    assert_as_coq("keywords", on_pairs(naturals(), Move));
}

#[test]
fn calls_and_loops() {
    assert_as_coq("calls", on_pairs(naturals(), on_calls));
}

#[test]
fn polymorphic_and_mutual_types() {
    assert_as_coq("types", on_pairs(naturals(), on_types));
    assert_as_coq("tries", on_pairs(keys(), on_tries));
}

#[test]
fn sail_runs() {
    let samples = sail_runs::samples();
    let runs =
        samples.iter().map(|(((fuel, store), e), changes)| sail::rounds::run(*fuel, store, e, changes));
    assert_as_coq("sail", runs);
}

#[test]
fn aml_runs() {
    let samples = aml_runs::samples();
    let runs = samples.iter().map(|(((fuel, store), e), changes)| aml::rounds::run(*fuel, store, e, changes));
    assert_as_coq("aml", runs);
}
