//! A slip that comes from one misunderstanding gets one report, which names it.

use super::draft::Draft;
use super::{Instances, assert_each_says, calculi, reports_on};
use adjudge_semantics::{DiagnosticKind, Verdict};

#[test]
fn a_premise_of_another_form_is_told_what_to_change() {
    let arrow = &["its arrow must be `==>`, and not `~>`"][..];
    assert_each_says(&[
        (
            "aml",
            "derive d: {}, mod (write(7)) ==> @m, _, _ by mod { _, _ ==> _, _, _ by write }",
            &["its target is missing: write `@m <-`", "`{}, @m <- write(7) ==> _, _`"],
        ),
        (
            "ifl",
            "derive d: {}, mod write(7) ==> @m, _, _ by mod { _, _ ==> _, _, _ by write }",
            &["its target is missing: write `@m <-`"],
        ),
        (
            "aml",
            "derive d: {@a -> 2}, @m <- read(@a -> x = 1. write(x), write(1)) ~> _, _ by read/ch { _, _ <- _ ~> _, _ by write }",
            arrow,
        ),
        (
            "sail",
            "derive d: {@a -> 2}, read(@a -> x = 1. (), eps) ~> _, _ by read/ch { _, _ ~> _, _ by value }",
            arrow,
        ),
        (
            "sail",
            "derive d: {@a -> 1}, read(@a -> x = 1. (), eps) ~> _, _ by read/no-ch { _, _ ==> _, _, _ by empty }",
            &["its arrow must be `~>`, and not `==>`", "`{@a -> 1}, eps ~> _, _`"],
        ),
    ]);
}

/// The draft with the first premise of its last step moved to the end, if there are several.
fn rotated(draft: &Draft) -> Option<Draft> {
    let second = (2..draft.steps.len()).find(|&step| draft.steps[step].depth == 1)?;
    Some(draft.edited(|steps| steps[1..].rotate_left(second - 1)))
}

#[test]
fn premises_in_another_order_are_one_fault_for_any_rule() {
    let mut named = 0;
    for instances in calculi().map(Instances::of) {
        for draft in instances.drafts.iter().filter_map(rotated) {
            let outcome = draft.check().1;
            // Two premises may be the same.
            if outcome.verdict != Verdict::Valid {
                let [report] = &outcome.diagnostics[..] else { panic!("{draft}{outcome:#?}") };
                assert!(report.title.contains("has its premises in"), "{draft}{report:#?}");
                assert_eq!(report.kind, DiagnosticKind::Fault);
                named += 1;
            }
        }
    }
    assert!(named >= 40, "{named}");
}

#[test]
fn the_order_is_seen_through_blanks() {
    let sum = "derive d: {}, let x = 1 + 1 in mod x ==> _, _, _ by let";
    let order = &["`let` has its premises in the other order", "this must come first"][..];
    assert_each_says(&[
        ("sail", &format!("{sum} {{ _, _ ==> @a, _, _ by mod; _, _ ==> _, _, _ by prim }}"), order),
        ("sail", &format!("{sum} {{ _, mod 2 ==> @a, _, _ by mod; _, 1 + 1 ==> _, _, _ by prim }}"), order),
    ]);
    assert_each_says(&[
        (
            "sail",
            "derive d: {}, memo (let x = 1 + 1 in x) ==> _, _, _ by memo/miss { _ by let { _ by value; _ by prim } }",
            order,
        ),
        // In the other order, the fault only moves further up.
        (
            "adapton",
            "derive d: [b : 1 + 1] |- case b of inl x => ret 1 | inr y => ret () : F_inner int by case {
               _ by var; _ by ret { _ by int }; _ by ret { _ by unit } }",
            &["wrong type in the premise of `ret`"],
        ),
    ]);
    // A hole that comes first would excuse any rule after it.
    let reports = reports_on(
        "sail",
        "derive d: {}, let x = 1 + 1 in x ==> _, _, _ by let { _, _ ==> _, _, _ by fst; _, _ ==> _, _, _ by ? }",
    );
    assert!(reports[0].title.starts_with("`fst` does not apply"), "{reports:#?}");
    let reports = reports_on("sail", &format!("{sum} {{ _, _ ==> _, _, _ by ?; _, _ ==> _, _, _ by fst }}"));
    assert!(reports.iter().all(|report| !report.title.contains("order")), "{reports:#?}");
}

#[test]
fn brackets_and_marks_of_variables_are_named() {
    assert_each_says(&[
        (
            "adapton",
            "derive d: []; {} |- let x <- (let y <- ret 1 in ret 2) in ret 3 ==> _; ret 1 · ret 2 · ret 3 by bind {
               _; _ |- _ ==> _; _ by bind { _; _ |- _ ==> _; _ by term; _; _ |- _ ==> _; _ by term }
               _; _ |- _ ==> _; _ by term }",
            &["their brackets are not", "`(T1 · T2) · T3`"],
        ),
        ("sail", "derive d: {}, ((1, 2), 3) ==> (1, (2, 3)), _, _ by value", &["their brackets are not"]),
        (
            "adapton",
            "derive d: [] |- fix f. f : F_inner int by fix { [f : F_inner int] |- f : _ by var }",
            &["it must have `rec f : …`"],
        ),
        (
            "adapton",
            "derive d: [] |- fix f. fn x => f x : int -> F_inner int by fix {
               [f : int -> F_inner int] |- _ : _ by lam { _ |- _ : _ by app { _ |- _ : _ by var; _ |- _ : _ by var } } }",
            &["it must have `rec f : …`"],
        ),
        (
            "ifl",
            "derive d: [] |-es mlet a = 1 in return(2) : _ by let {
               _ |-s 1 : _ by value { _ |- _ : _ by int }
               [a : int] |-es _ : _ by return { _ |-s _ : _ by value { _ |- _ : _ by int } } }",
            &["it must have `res a : …`"],
        ),
    ]);
}

#[test]
fn what_the_paper_prints_is_set_against_our_rule() {
    let miss = |body: &str| {
        format!("by return/miss {{ _, _ ==>copy [@c], _, _ by copy; _, {body} ==> _, _, _ by value }}")
    };
    let opened = "derive d: {@b -> 1}, 0 : [], let ?x = ?@b in return(x) ==> _, _, _ by let?";
    let body = "by return/miss { _, _ ==>copy _, _, _ by copy; _, _ ==> _, _, _ by value }";
    assert_each_says(&[
        (
            "ifl",
            &format!("{opened} {{ _, 0 : [?@b], return(@b) ==> _, _, _ {} }}", miss("@c")),
            &["`copy(0)`, where the paper has @b", "unsound"],
        ),
        (
            "ifl",
            &format!("derive d: {{@b -> 1}}, 0 : [?@b], return(@b) ==> _, _, _ {}", miss("@c")),
            &["@b stays, where the paper has its copy"],
        ),
        (
            "ifl",
            &format!(
                "derive d: {{}}, 0 : [!1], let !x = !2 in let !y = !3 in return(x) ==> _, _, _ by let! {{
                   _, 0 : [!2, !1], _ ==> _, _, _ by let! {{ _, 0 : [!3, !2, !1], _ ==> _, _, _ {body} }} }}"
            ),
            &["the newest event of a branch comes last", "the paper puts a new event at the front"],
        ),
        (
            "ifl",
            "derive d: 0 : [!2, !1], memo(0, [!1, !2], 1, [], eps) ~>find _, _ by memo/match",
            &["the paper puts a new event at the front"],
        ),
    ]);
}

#[test]
fn a_premise_that_does_not_parse_without_its_target_is_told_so() {
    for calculus in ["aml", "ifl"] {
        for premise in ["{}, write(7) ==> _, _", "_, _ ==> _, _", "{}, write(7) ==> _, _, _"] {
            let step = format!("{{}}, mod (write(7)) ==> @m, _, _ by mod {{ {premise} by write }}");
            let text = format!("calculus {calculus} derive q: {step}");
            let error = adjudge_semantics::check(&adjudge_tests::source(&text)).unwrap_err();
            assert_eq!(error.title, "this premise is changeable, but its target is missing", "{text}");
            assert!(error.notes[0].contains("@l <- "), "{error:?}");
        }
    }
}

#[test]
fn a_hole_does_not_make_a_wrong_rule_a_wrong_order() {
    let items = "derive d: {}, let x = 1 + 1 in 3 ==> _, _, _ by let { _ by value; _ by ? }";
    let outcomes =
        adjudge_semantics::check(&adjudge_tests::source(&format!("calculus sail {items}"))).unwrap();
    assert!(outcomes[0].diagnostics[0].title.starts_with("`value` does not apply"), "{outcomes:#?}");
}

#[test]
fn a_files_advice_is_bounded_as_a_whole() {
    let holes = |count: usize| {
        let endless: String =
            (0..count).map(|n| format!("derive d{n}: {{}}, w w ==> _, _, _ by ?\n")).collect();
        let text = format!(
            "calculus sail def w = fn x => memo (x x)\n{endless}derive last: {{}}, 1 + 1 ==> _, _, _ by value"
        );
        adjudge_semantics::check(&adjudge_tests::source(&text)).unwrap().pop().unwrap().diagnostics[0]
            .help
            .concat()
    };
    assert!(
        holes(1).contains("`prim` would apply") && holes(300).contains("`prim` might apply"),
        "{}",
        holes(300)
    );
}
