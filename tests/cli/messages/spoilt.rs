//! Blanks and holes never change whose fault something is.

use super::draft::{Draft, FIRST_LINE};
use super::{Instances, calculi, line_of};
use adjudge_semantics::{DiagnosticKind, Verdict};
use adjudge_tests::phrases::below;
use quickcheck::Gen;

/// Runs `test` many times on each valid instance.
fn for_each_instance(test: impl Fn(&Instances, &Draft, &mut Gen)) {
    let mut random = Gen::from_size_and_seed(10, 1);
    for instances in calculi().map(Instances::of) {
        // The typed calculi have many more rules.
        let times = if instances.drafts.len() > 60 { 15 } else { 60 };
        for draft in &instances.drafts {
            (0..times).for_each(|_| test(&instances, draft, &mut random));
        }
    }
}

/// Blanks some of the components, at a density that is itself random.
fn blanked(draft: &Draft, random: &mut Gen, keep: impl Fn(usize, usize) -> bool) -> Draft {
    let density = 1 + below(random, 4);
    draft.edited(|steps| {
        for (number, step) in steps.iter_mut().enumerate() {
            for (slot, (_, text)) in step.judgment.0.iter_mut().enumerate() {
                if below(random, 5) < density && !keep(number, slot) {
                    *text = "_".to_owned();
                }
            }
        }
    })
}

fn faulty_steps(draft: &Draft) -> Vec<usize> {
    let (source, outcome) = draft.check();
    let faults = outcome.diagnostics.iter().filter(|report| report.kind == DiagnosticKind::Fault);
    faults.map(|report| line_of(&source, report) - FIRST_LINE).collect()
}

#[test]
fn blanks_and_holes_make_no_fault() {
    for_each_instance(|_, valid, random| {
        let draft = blanked(valid, random, |_, _| false);
        assert!(faulty_steps(&draft).is_empty(), "{draft}");
        let holed = draft.by(below(random, draft.steps.len()), "?");
        assert_eq!(holed.check().1.verdict, Verdict::Incomplete, "{holed}");
    });
}

#[test]
fn a_wrong_rule_is_the_only_fault() {
    for_each_instance(|_, valid, random| {
        let step = below(random, valid.steps.len());
        let inputs = valid.steps[0].judgment.inputs();
        let draft = blanked(valid, random, |step, slot| step == 0 && slot < inputs);
        let unknown = draft.by(step, "nonsense");
        assert_eq!(faulty_steps(&unknown), [step], "{unknown}");
        let name = random.choose(valid.form(step).rules()).unwrap().name;
        let other = draft.by(step, name);
        // Adapton's `repair` applies wherever its printed twin does, and fills the blanks below in its own way.
        let is_twin = [name, &valid.steps[step].rule].contains(&"repair");
        assert!(is_twin || faulty_steps(&other).iter().all(|&faulty| faulty == step), "{other}");
    });
}

#[test]
fn blanks_never_make_a_wrong_result_valid() {
    for_each_instance(|instances, valid, random| {
        let root = &valid.steps[0].judgment;
        let last = root.0.len() - 1;
        // Some judgments have no result, and that of a reduction by `ref` is a free choice.
        if last < root.inputs() || valid.steps[0].rule == "ref" && !root.is_typing() {
            return;
        }
        let draft = blanked(&instances.spoil(valid, 0, last), random, |step, slot| (step, slot) == (0, last));
        assert_ne!(draft.check().1.verdict, Verdict::Valid, "{draft}");
        assert!(root.is_typing() || faulty_steps(&draft).iter().all(|&step| step == 0), "{draft}");
    });
}

/// `Draft::check` fails on the internal error, which says that the two disagree.
#[test]
fn the_checker_accepts_just_what_has_no_report() {
    for_each_instance(|instances, valid, random| {
        let mut draft = valid.clone();
        for _ in 0..=below(random, 2) {
            let step = below(random, valid.steps.len());
            let slot = below(random, valid.steps[step].judgment.0.len());
            draft = draft.with(step, slot, random.choose(&instances.others(valid, step, slot)).unwrap());
        }
        let draft = blanked(&draft, random, |step, slot| draft.get(step, slot) != valid.get(step, slot));
        let outcome = draft.check().1;
        assert_eq!(outcome.verdict == Verdict::Valid, outcome.diagnostics.is_empty(), "{draft}");
    });
}
