//! The Rust checkers and the extracted ones agree on written files, and on those files with a slip in them.

use adjudge_extracted::{Extracted, Verification, verify};
use adjudge_semantics::{
    Calculus, CalculusName, Derivation, Source, Verdict, aml::Aml, derivations, sail::Sail,
};
use adjudge_tests::files_of_derivations;
use adjudge_tests::phrases::{below, pick};
use quickcheck::Gen;
use std::mem::discriminant;

/// The examples, cases and rule instances of a calculus that have derivations.
pub fn sources(calculus: &str) -> Vec<Source> {
    let is_wanted = |source: &Source| CalculusName::of(source).unwrap().as_str() == calculus;
    files_of_derivations().into_iter().filter(is_wanted).collect()
}

#[test]
fn the_checkers_agree_on_every_file() {
    for calculus in CalculusName::ALL.iter().map(|calculus| calculus.as_str()) {
        let mut verdicts = Vec::new();
        for (outcome, verification) in sources(calculus).iter().flat_map(|source| verify(source).unwrap()) {
            match verification {
                Verification::Agrees => verdicts.push(outcome.verdict),
                other => assert_eq!(other, Verification::NotAsked, "{}", outcome.name),
            }
        }
        let count = |verdict| verdicts.iter().filter(|&&other| other == verdict).count();
        assert!(count(Verdict::Valid) >= 20 && count(Verdict::Invalid) >= 5, "{calculus}: {verdicts:?}");
    }
}

/// Gives a judgment one component of another of its form.
type Borrow<L> = fn(&mut <L as Calculus>::Judgment, &<L as Calculus>::Judgment, &mut Gen);

macro_rules! borrow {
    ($calculus:ident: $($($form:ident)|+ => [$($field:ident)+])+) => {{
        use adjudge_semantics::$calculus::Judgment;
        |judgment, donor, random| match (judgment, donor) {
            $($((Judgment::$form(own), Judgment::$form(other)))|+ => {
                let chosen = pick(random, &[$(stringify!($field)),+]);
                $(if chosen == stringify!($field) { own.$field = Clone::clone(&other.$field) })+
            })+
            _ => panic!("each form is listed"),
        }
    }};
}

/// `step` with one slip at its root, which may take a part of `donor`, a step of the same judgment.
fn spoilt<L: Extracted>(
    step: &Derivation<L>,
    donor: &Derivation<L>,
    borrow: Borrow<L>,
    random: &mut Gen,
) -> Derivation<L> {
    let mut spoilt = step.clone();
    let premise = below(random, step.premises.len().max(1));
    match below(random, if step.premises.is_empty() { 4 } else { 8 }) {
        0 => spoilt.rule = donor.rule,
        1 => spoilt.premises.push(donor.clone()),
        2 | 3 => borrow(&mut spoilt.conclusion, &donor.conclusion, random),
        4 => spoilt.premises.reverse(),
        5 => drop(spoilt.premises.remove(premise)),
        6 => spoilt.premises[premise] = donor.clone(),
        _ => spoilt.premises = donor.premises.clone(),
    }
    spoilt
}

fn the_checkers_agree_on_spoilt_steps<L: Extracted>(borrow: Borrow<L>) {
    let mut random = Gen::from_size_and_seed(10, 5);
    let written = sources(L::NAME).into_iter().flat_map(|source| derivations::<L>(&source).unwrap());
    let whole: Vec<_> = written.flatten().collect();
    let steps: Vec<_> = whole.iter().flat_map(Derivation::steps).collect();
    let (mut accepted, mut refused) = (0, 0);
    for (number, step) in steps.iter().enumerate() {
        // A step nearby has nearly the same parts, so it gives the slips that are hardest to see.
        let nearby = &steps[number.saturating_sub(12)..steps.len().min(number + 12)];
        let donors: Vec<_> = nearby
            .iter()
            .copied()
            .filter(|it| discriminant(&it.conclusion) == discriminant(&step.conclusion))
            .collect();
        for _ in 0..30 {
            let spoilt = spoilt(step, pick(&mut random, &donors), borrow, &mut random);
            let is_valid = spoilt.check().is_ok();
            assert_eq!(L::verify(&spoilt), Ok(is_valid), "{spoilt:#?}");
            *if is_valid { &mut accepted } else { &mut refused } += usize::from(spoilt != **step);
        }
    }
    assert!(accepted >= 5 && refused >= 2_000, "{accepted} accepted, {refused} refused");
}

#[test]
fn the_aml_checkers_agree_on_spoilt_steps() {
    the_checkers_agree_on_spoilt_steps::<Aml>(borrow! { aml:
        Stable | ValidStable => [store expr value final_store trace]
        Changeable | ValidChangeable => [store target expr final_store trace]
        StablePropagation => [store trace final_store final_trace]
        ChangeablePropagation => [store target trace final_store final_trace]
        WellFormed => [store expr lifted reachable]
        Pure => [expr value]
    });
}

#[test]
fn the_sail_checkers_agree_on_spoilt_steps() {
    the_checkers_agree_on_spoilt_steps::<Sail>(borrow! { sail:
        Evaluation | Valid => [store expr steps value final_store trace]
        Propagation => [store trace steps final_store final_trace]
    });
}

/// With `right` for `$` the derivation is valid, with each of `wrong` it is not, and both checkers say so.
fn assert_both_tell(calculus: &str, derivation: &str, right: &[&str], wrong: &[&str]) {
    for (fillings, verdict) in [(right, Verdict::Valid), (wrong, Verdict::Invalid)] {
        for filling in fillings {
            let text = format!("calculus {calculus} derive d: {}", derivation.replace('$', filling));
            let (outcome, verification) = verify(&Source::new(&text).unwrap()).expect(&text).remove(0);
            assert_eq!((outcome.verdict, verification), (verdict, Verification::Agrees), "{text}");
        }
    }
}

#[test]
fn the_checkers_agree_where_only_a_side_condition_fails() {
    let twice =
        "{}, let(mod(@a <- 1), mod($ <- 1)) ~>^0 {@a -> 1}[$ -> 1], let(mod(@a <- 1), mod($ <- 1)) by let {
        {}, mod(@a <- 1) ~> _, _ by mod;  {@a -> 1}, mod($ <- 1) ~> _, _ by mod }";
    assert_both_tell("sail", twice, &["@b"], &["@a"]);
    let kept =
        "{@a -> $}, read(@a -> x = 1. (), eps) ~>^0 {@a -> $}, read(@a -> x = 1. (), eps) by read/no-ch {
        {@a -> $}, eps ~> _, _ by empty }";
    assert_both_tell("sail", kept, &["1"], &["2"]);
    let changed =
        "{@a -> $}, read(@a -> x = 1. (), eps) ~>^1 {@a -> $}, read(@a -> x = $. (), eps) by read/ch {
        {@a -> $}, () ==> _, _, _ by value }";
    assert_both_tell("sail", changed, &["2"], &["1"]);
    let reach = "{@a -> $}, @a ==>ok @a, {@a -> $}, eps by valid { {@a -> $}, @a ==> _, _, _ by value }";
    assert_both_tell("sail", &reach.replace("==>ok", "==>ok^0"), &["1", "@a"], &["@b"]);
    assert_both_tell("aml", reach, &["1"], &["@a", "@b"]);
    let overwrite = "{@a -> 1}, mod write(@a) ==>ok $, {@a -> 1}[$ -> @a], mod($ <- write(@a)) by valid {
        {@a -> 1}, mod write(@a) ==> $, _, _ by mod { _, _ <- _ ==> _, _ by write } }";
    assert_both_tell("aml", overwrite, &["@b"], &["@a"]);
}

#[test]
fn the_checkers_agree_on_renamed_and_free_variables() {
    let renamed = "{}, let x = 1 in (x, z) ==>wf let x = 1 in (x, z), {} by let {
        {}, 1 ==>wf 1, {} by const
        {}, ($, z) ==>wf ($, z), {} by pair { {}, $ ==>wf $, {} by const;  {}, z ==>wf z, {} by const } }";
    assert_both_tell("aml", renamed, &["x", "y"], &["z", "1"]);
    let two = "{}, fun_s f(x) is (f, x) ==>wf fun_s f(x) is (f, x), {} by fun {
        {}, (g, $) ==>wf (g, $), {} by pair { {}, g ==>wf g, {} by const;  {}, $ ==>wf $, {} by const } }";
    assert_both_tell("aml", two, &["x", "f"], &["g"]);
    assert_both_tell("aml", "{}, x ==>wf $, {} by const", &["x"], &["y"]);
}

#[test]
fn adaptons_checkers_agree_where_only_a_side_condition_fails() {
    let tell = |derivation: &str, right, wrong| assert_both_tell("adapton", derivation, &[right], &[wrong]);
    tell("{@a -> ret 1} |- ref ret 1 ==>^0 {@a -> ret 1}[$ -> ret 1]; ret $ by ref", "@b", "@a");
    tell("{@a -> ret $} |- get(@a, ret 1, ret 1) checks by get { _ |- _ checks by term }", "1", "2");
    tell("{} |- force(ret 1, ret $, ret 1) checks by force { _ |- _ checks by term }", "1", "2");
    tell("{@a -> ret $}; ret 0 |- get(@a, ret 1, ret 1) ~>sched ret 0 by patch-get", "2", "1");
    tell("{}; ret 0 |- force(ret 1, ret $, ret 1) ~>sched ret 0 by patch-force", "2", "1");
    tell("force(ret $, ret 1, ret 1) {ret 1 : ret 2} ~>patch force(ret $, ret 1, ret 2) by update", "1", "2");
    let reuse =
        "[force(ret $, ret 1, ret 1)]; {} |- force_inner (thunk (ret 1)) ==>^1 {}; force(ret 1, ret 1, ret 1)
        by force-prop { _; _ |- force(ret 1, ret 1, ret 1) ~> _ by checks {
          _ |- _ checks by force { _ |- _ checks by term } } }";
    tell(reuse, "1", "2");
    let layer =
        "[x : U (F_inner int)] |- force_$ x : F_inner int by force { _ |- x : U (F_inner int) by var }";
    tell(layer, "inner", "outer");
    tell(
        "[@a : F_inner 1] |- [@a : F_inner 1 $] extends by cons { [@a : F_inner 1] |- [@a : F_inner 1] extends by refl }",
        ", @b : F_inner 1",
        "",
    );
}

#[test]
fn adaptons_checkers_agree_on_the_names_in_a_context() {
    let renamed = "[] |- fn x => ret x : int -> F_inner int by lam {
        [y : int] |- ret y : F_inner int by ret { [$ : int] |- $ : int by var } }";
    assert_both_tell("adapton", renamed, &["y"], &["z"]);
    assert_both_tell("adapton", "[x : 1, $ : int] |- x : int by var", &["x"], &["y"]);
}

#[test]
fn ifls_checkers_agree_where_only_a_side_condition_fails() {
    let tell = |derivation: &str, right, wrong| assert_both_tell("ifl", derivation, &[right], &[wrong]);
    tell("{@a -> 1}, mod write(2) ==> $, _, _ by mod { _, _ <- _ ==> _, _ by write }", "@b", "@a");
    tell("{@a -> 1}, [?@a] ==>copy [$], _, _ by copy", "@b", "@a");
    tell("{@a -> 1}, [?@a, ?@a] ==>copy [@b, $], _, _ by copy", "@c", "@b");
    let miss = "({}, 2, {}, memo($, [], 1, [], eps)), 0 : [], return(1)
        ==> 1, ({}, 2, {}, memo($, [], 1, [], eps)), let(eps, memo(0, [], 1, [], eps)) by return/miss {
        ({}, 2, {}, memo($, [], 1, [], eps)), [] ==>copy _, _, _ by copy
        ({}, 2, {}, memo($, [], 1, [], eps)), 1 ==> _, _, _ by value }";
    tell(miss, "1", "0");
    let read = |old: &str, marked: &str, after: &str, rule: &str| {
        let trace = "read(@a -> x. write(x), write)";
        format!(
            "({{@a -> 1, @b -> {old}}}, 0, {marked}), @b <- {trace} ~> ({{@a -> 1, @b -> 1}}, 0, {after}), {trace} by {rule}"
        )
    };
    tell(&read("$", "{@a}", "{@a}", "read/cutoff { _, _ <- _ ==> _, _ by write }"), "1", "2");
    tell(&read("1", "{$}", "{$, @b}", "read/ch { _, _ <- _ ==> _, _ by write }"), "@a", "@c");
    tell(&read("1", "{$}", "{$}", "read/no-ch { _, _ <- _ ~> _, _ by write }"), "@b", "@a");
    let inside =
        "$ : [], memo(0, [], 1, [], eps) ~>find eps, eps by memo/inside { _ : _, _ ~>find _, _ by empty }";
    tell(inside, "1", "0");
}
