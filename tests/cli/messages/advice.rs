//! No report and no offer suggests a rule that cannot succeed.

use super::goals::DERIVABLE;
use super::{assert_each_says, only_report, reports_on};
use adjudge_semantics::outline::{Offer, Outline, Status};
use adjudge_semantics::{Verdict, outline};
use adjudge_tests::source;
use quickcheck::Gen;

fn outline_of(text: &str) -> Outline {
    outline(&source(text)).unwrap_or_else(|error| panic!("{error:?}\n{text}")).remove(0)
}

fn after(text: &str, offer: &Offer) -> String {
    let mut text = text.to_owned();
    text.replace_range(offer.span.range(), &offer.replacement);
    text
}

/// Takes the first offer at each hole, up to a choice that is its author's. Gives whether that finishes it.
fn is_finished_by_offers(mut text: String) -> bool {
    for _ in 0..40 {
        let outline = outline_of(&text);
        assert_ne!(outline.outcome.verdict, Verdict::Invalid, "{text}");
        if outline.steps.iter().any(|step| step.status == Status::Incomplete) {
            return false;
        }
        let Some(hole) = outline.steps.iter().find(|step| step.status == Status::Hole) else { return true };
        // Nothing is known above a type that is yet to be chosen.
        let is_typing = hole.form.ends_with("typing");
        let Some(offer) = hole.offers.first() else {
            assert!(is_typing, "the offers lead to a dead end:\n{text}");
            return false;
        };
        text = after(&text, offer);
    }
    false
}

#[test]
fn every_offer_leads_on_without_backtracking() {
    let mut finished = 0;
    for goal in DERIVABLE.iter().filter(|goal| !goal.judgment.is_typing()).step_by(3) {
        let text = format!("calculus {}\nderive d: {} by ?", goal.calculus, goal.without(|_| true));
        for offer in &outline_of(&text).steps[0].offers {
            finished += usize::from(is_finished_by_offers(after(&text, offer)));
        }
    }
    assert!(finished >= 100, "{finished}");
}

#[test]
fn a_rule_that_succeeds_is_always_suggested() {
    let mut random = Gen::from_size_and_seed(10, 1);
    for goal in DERIVABLE.iter() {
        let judgment = goal.blanked(&mut random);
        let text = format!("calculus {}\nderive d: {judgment} by ?", goal.calculus);
        let outline = outline_of(&text);
        let offered: Vec<_> = outline.steps[0].offers.iter().map(|offer| offer.rule).collect();
        let help = &outline.outcome.diagnostics[0].help;
        let suggested: Vec<_> = help.iter().filter_map(|help| help.split('`').nth(1)).collect();
        assert_eq!(offered, suggested, "{text}");
        assert!(offered.contains(&goal.rule), "{}\n{text}\n{:#?}", goal.rule, outline.outcome.diagnostics);
        let help =
            reports_on(goal.calculus, &format!("derive d: {judgment} by nonsense")).remove(0).help.concat();
        let named: Vec<_> = help.split('`').skip(1).step_by(2).collect();
        assert!(
            named.contains(&goal.rule) && named.iter().all(|rule| offered.contains(rule)),
            "{text}\n{help}"
        );
    }
}

const LOOK_UP: &str = "0 : [], let(eps, memo(0, [], 1, [], eps)) ~>find _, _";

#[test]
fn a_missing_premise_is_named_and_no_other_rule() {
    for premise in ["0 : [], memo(0, [], 1, [], eps) ~>find _, _", "_ : _, _ ~>find _, _", "_"] {
        let said =
            only_report("ifl", &format!("derive d: {LOOK_UP} by let/right {{ {premise} by memo/match }}"));
        assert!(
            said.contains("the first premise is missing: here it is `0 : [], eps ~>find eps, _`"),
            "{said}"
        );
        assert!(!said.contains("let/left"), "{said}");
    }
    assert_each_says(&[
        (
            "sail",
            "derive d: {}, let x = 1 + 1 in mod x ==> _, _, _ by let { {}, 1 + 1 ==> 2, {}, eps by prim }",
            &["the second premise is missing: here it is `{}, mod 2 ==> _, _, _`"],
        ),
        (
            "sail",
            "derive d: {}, memo 1 ==> _, _, _ by memo { {}, 1 ==> _, _, _ by value }",
            &["`memo/miss` would apply here"],
        ),
    ]);
}

#[test]
fn a_rule_that_fails_further_up_or_in_its_results_is_not_suggested() {
    let rows = [
        ("ifl", format!("{LOOK_UP} by ?"), &["let/right"][..]),
        ("adapton", "{}; ret 0 |- seq(ret 1, ret 2) ~>sched _ by ?".to_owned(), &["seq2"]),
        ("adapton", "[]; {} |- force_inner (thunk (ret 1)) ==> _; _ by ?".to_owned(), &["force"]),
        ("adapton", "[]; {@a -> ret 2} |- get(@a, ret 1, ret 1) ~> _ by ?".to_owned(), &["patch", "repair"]),
        ("adapton", "[] |- ret 1 : F_inner 1 by ?".to_owned(), &[]),
        ("sail", "{}, 1 + 2 ==> 4, _, _ by ?".to_owned(), &[]),
        ("sail", "{}, memo (let x = 1 / 0 in x) ==> _, _, _ by ?".to_owned(), &[]),
        ("aml", "{}, let x = 1 in apply_s(x, x) ==> _, _, _ by ?".to_owned(), &[]),
        ("il", "([], [vals()]), {}, [], {}, pop(1) --> _, _, _, _, vals(1) by ?".to_owned(), &["E.7"]),
        ("il", "[], {}, {}, pop(x) ==> _, _, _ by ?".to_owned(), &[]),
    ];
    for (calculus, derivation, rules) in rows {
        let outline = outline_of(&format!("calculus {calculus}\nderive d: {derivation}"));
        let offered = outline.steps.iter().flat_map(|step| &step.offers).map(|offer| offer.rule);
        let report = &outline.outcome.diagnostics[0];
        assert_eq!(offered.collect::<Vec<_>>(), rules, "{derivation}");
        assert_eq!(report.help.len(), rules.len(), "{report:#?}");
        let says_why = report.notes.iter().any(|note| note.starts_with("no rule can derive this: "));
        assert_eq!(says_why, rules.is_empty(), "{report:#?}");
    }
}

#[test]
fn a_promise_is_only_as_strong_as_what_was_found() {
    assert_each_says(&[
        (
            "sail",
            "derive d: {}, 1 + 2 ==> 4, _, _ by value",
            &["`prim` would apply here, with other results"],
        ),
        ("sail", "def w = fn x => x x derive d: {}, w w ==> _, _, _ by value", &["`apply` might apply here"]),
        (
            "sail",
            "derive d: {}, let x = 1 in x x ==> _, _, _ by value",
            &["no rule can derive this: it is stuck at `1 1`"],
        ),
    ]);
    let said = only_report("sail", "derive d: {}, snd (1, 2) ==> _, _, _ by fsd");
    assert!(!said.contains("`fst`") && said.contains("`snd` would apply here"), "{said}");
}
