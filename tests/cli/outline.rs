//! Outlines agree with `check`, and their offers are edits that lead on.

use adjudge_semantics::outline::{Kind, Offer, Outline, Status};
use adjudge_semantics::{CalculusName, Ending, Source, Verdict, check, fill, outline};
use adjudge_tests::files_of_derivations;
use adjudge_tests::workloads::growing;
use std::collections::HashSet;

fn outlines(text: &str) -> Vec<Outline> {
    outline(&Source::new(text).unwrap()).unwrap_or_else(|error| panic!("{error}, in:\n{text}"))
}

fn last(text: &str) -> Outline {
    outlines(text).pop().unwrap()
}

fn apply(text: &str, offer: &Offer) -> String {
    let mut text = text.to_owned();
    text.replace_range(offer.span.range(), &offer.replacement);
    text
}

#[test]
fn each_report_of_check_is_on_one_step() {
    for source in files_of_derivations() {
        let outlines = outline(&source).unwrap();
        assert_eq!(outlines.iter().map(|it| it.outcome.clone()).collect::<Vec<_>>(), check(&source).unwrap());
        for Outline { outcome, steps, next, .. } in outlines {
            let mut placed: Vec<_> = steps.iter().flat_map(|step| step.diagnostics.clone()).collect();
            placed.sort();
            assert_eq!(placed, Vec::from_iter(0..outcome.diagnostics.len()), "{}", outcome.name);
            let verdict = match steps.iter().any(|step| step.status == Status::Faulty) {
                true => Verdict::Invalid,
                false if steps.iter().all(|step| step.status == Status::Valid) => Verdict::Valid,
                false => Verdict::Incomplete,
            };
            assert_eq!(verdict, outcome.verdict, "{}", outcome.name);
            let offered: Vec<_> = next.iter().map(|offer| offer.rule).collect();
            match outcome.ending {
                Some(Ending::Unfinished { enabled, .. }) => assert_eq!(offered, enabled),
                Some(_) => assert_eq!(offered, [""; 0]),
                None => {}
            }
        }
    }
}

/// Cuts valid derivations off with a hole at a step of each rule, and takes each offer there.
#[test]
fn the_offers_at_a_hole_include_the_rule_that_fits_with_its_premises() {
    let mut tried = HashSet::new();
    for source in files_of_derivations() {
        let (calculus, text) = (CalculusName::of(&source).unwrap(), fill(&source).unwrap().text);
        let mut definitions = String::new();
        let mut end = 0;
        for whole in outlines(&text) {
            definitions += &text[end..whole.span.range().start];
            end = whole.span.range().end;
            for (number, step) in whole.steps.iter().enumerate() {
                let premises: Vec<_> = whole.steps.iter().filter(|it| it.parent == Some(number)).collect();
                let is_claim = premises.first().is_some_and(|first| first.kind == Kind::Start);
                let key =
                    (calculus.as_str(), step.rule.clone(), premises.len(), step.judgment.contains("~>"));
                if whole.outcome.verdict != Verdict::Valid
                    || step.kind == Kind::Start
                    || is_claim
                    || !tried.insert(key)
                {
                    continue;
                }
                let head = text[whole.span.range().start..step.span.range().end].rsplit_once("by").unwrap().0;
                let cut = format!("{definitions}{head}by ?{}", "}".repeat(step.depth));
                let offers = last(&cut).steps.swap_remove(number).offers;
                assert!(offers.iter().any(|offer| offer.rule == step.rule), "no {} in:\n{cut}", step.rule);
                for offer in offers {
                    let applied = apply(&cut, &offer);
                    let steps = last(&applied).steps.split_off(number);
                    assert_eq!((&steps[0].rule[..], steps.len()), (offer.rule, 1 + offer.premises.len()));
                    assert!(steps[1..].iter().all(|it| it.status == Status::Hole), "{applied}");
                    if offer.rule != step.rule {
                        continue;
                    }
                    assert_ne!(steps[0].status, Status::Faulty, "{applied}");
                    // Each new hole is of a judgment that has the rule which the premise had.
                    let name = |text: String, it: &&adjudge_semantics::outline::Step| {
                        text.replacen(" by ?", &format!(" by {}", it.rule), 1)
                    };
                    let mut named = offer.clone();
                    named.replacement = premises.iter().fold(named.replacement, name);
                    let reports = last(&apply(&cut, &named)).outcome.diagnostics;
                    assert!(!reports.iter().any(|it| it.title.contains("is not a rule")), "{applied}");
                }
            }
        }
    }
    assert!(tried.len() > 150, "{}", tried.len());
}

#[test]
fn offers_alone_finish_a_derivation() {
    let goals = [
        ("sail derive d: {@a -> 1}, let x = 1 + 1 in read @a as y in write @a <- y ==> _, _, _ by ?", 4),
        ("adapton derive d: {} |- let x <- ret 1 in x + 1 ==> _; _ by?", 3),
        ("il derive d: {}, [], {}, let x = 1 + 1 in pop(x)  # the start\n", 3),
        ("il derive d: [], {}, {}, pop(1) ==> _, _, _ by ?", 3),
        ("il live derive d: [vals(1)], {} ~> _, _, _ by ? {}", 3),
    ];
    for (goal, steps) in goals {
        let mut text = format!("calculus {goal}");
        while let Some(offer) = {
            let outline = last(&text);
            outline.steps.into_iter().flat_map(|step| step.offers).chain(outline.next).next()
        } {
            text = apply(&text, &offer);
        }
        let done = last(&text);
        assert_eq!((done.outcome.verdict, done.steps.len()), (Verdict::Valid, steps), "{text}");
    }
}

#[test]
fn an_offer_fits_however_its_hole_is_written() {
    let goal = "{}, let x = 1 + 1 in x ==> _, _, _ by";
    let holes = [("?", 3), (" ? {}", 3), ("?{ ; # none\n}", 3), (" ? { {}, 1 + 1 ==> _, _, _ by prim }", 2)];
    for (hole, steps) in holes {
        let text = format!("calculus sail derive d: {goal}{hole}def n = 1");
        assert_eq!(last(&apply(&text, &last(&text).steps[0].offers[0])).steps.len(), steps, "{text}");
    }
    let text =
        format!("calculus sail derive d: {goal} let {{ _, _ ==> _, _, _ by ?{{}}, _ ==> _, _, _ by value }}");
    assert_eq!(last(&apply(&text, &last(&text).steps[1].offers[0])).outcome.verdict, Verdict::Valid);
}

#[test]
fn steps_keep_the_files_own_words() {
    let outline = last(
        "calculus sail
        def unused = 0
        # The body.
        def body = write @b <- x
        def s = {@a -> 1}  // one cell
        # Copies
        # a cell.
        derive copy:
          s, read @a as x in body ==> (), s[@b   -> 1], _ by Read {  # reads
            _, body[1/x] ==> _, _, _ by write }  # writes",
    );
    assert_eq!(outline.comment, "Copies a cell.");
    let steps: Vec<_> =
        outline.steps.iter().map(|it| (&it.judgment[..], &it.rule[..], &it.comment[..])).collect();
    let root = "s, read @a as x in body ==>^2 (), s[@b -> 1], read(@a -> x = 1. body, write(@b <- 1))";
    let premise = "s, body[1/x] ==>^1 (), s[@b -> 1], write(@b <- 1)";
    assert_eq!(steps, [(root, "read", "reads"), (premise, "write", "writes")]);
    assert_eq!(outline.steps[0].form, "evaluation");
    let used: Vec<_> = outline.abbreviations.iter().map(|it| [&it.name, &it.text, &it.comment]).collect();
    assert_eq!(used, [["body", "write @b <- x", "The body."], ["s", "{@a -> 1}", "one cell"]]);
}

#[test]
fn a_shared_term_is_not_unfolded() {
    let doubled = growing("1", "($, $)", 34);
    let text = format!(
        "calculus sail {doubled} derive d: {{}}, let x = a34 in (x, x) ==> _, _, _ by let {{
           _, _ ==> _, _, _ by value; _, _ ==> _, _, _ by ? }}"
    );
    assert!(format!("{:?}", last(&text)).len() < 20_000);
    assert!(outlines("calculus aml").is_empty());
}
