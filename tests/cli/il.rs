//! IL's reports and notation.

use crate::command::adjudge;
use crate::messages::in_one_line;
use adjudge_semantics::{CalculusName, Outcome, Source, Verdict, check, fill};
use adjudge_tests::read;

fn outcome(text: &str) -> Outcome {
    check(&Source::new(text).unwrap()).unwrap_or_else(|error| panic!("{text}\n{}", error.title)).remove(0)
}

fn reports(text: &str) -> Vec<String> {
    outcome(text).diagnostics.iter().map(|report| in_one_line(report, text)).collect()
}

fn lines(name: &str) -> Vec<String> {
    let text = read(format!("tests/cli/messages/{name}"));
    text.lines().filter(|line| !line.starts_with('#')).map(str::to_owned).collect()
}

/// A phrase that is in no valid step, for each metavariable of a schema's side.
fn wrong_phrases(side: &str) -> Vec<&'static str> {
    let wrong = |letter| match letter {
        'Π' | 'T' => Some("[A(@z, 9)]"),
        'σ' => Some("{@z -> [9]}"),
        'κ' => Some("[({}, z)]"),
        'ρ' => Some("{z -> 9}"),
        'α' => Some("pop(9)"),
        'ν' => Some("9"),
        _ => None,
    };
    side.chars().filter_map(wrong).collect()
}

#[test]
fn each_rule_of_a_machine_fails_in_each_general_way() {
    let (steps, mut drawn) = (lines("il-steps.txt"), String::new());
    for form in CalculusName::Il.judgments() {
        let Some((_, results)) = form.schema().split_once(" --> ") else { continue };
        let variant = if form.name().contains("live") { " live" } else { "" };
        for sheet in form.rules() {
            if !variant.is_empty() && !sheet.conditions.iter().any(|it| it.contains("is live")) {
                continue;
            }
            let step = steps.iter().find_map(|step| step.strip_prefix(&format!("{} | ", sheet.name)));
            let (before, after) = step.expect(sheet.name).split_once(" | ").unwrap();
            let file = |after: &str, rule: &str| {
                format!("calculus il{variant} derive d: {before} --> {after} by {rule}")
            };
            assert_eq!(outcome(&file(after, sheet.name)).verdict, Verdict::Valid, "{}", sheet.name);
            drawn += &format!("## {}{variant}: {before}\n", sheet.name);
            let mut fails = |text: String| {
                let [report] = &reports(&text)[..] else { panic!("not one report: {text}") };
                drawn += &format!("{report}\n");
            };
            fails(file("_", "?"));
            fails(file(after, &format!("{}x", sheet.name)));
            if after != "_" {
                fails(file("_", sheet.name));
            }
            let wrong = wrong_phrases(results);
            for (slot, phrase) in wrong.iter().enumerate() {
                let mut components: Vec<_> = after.split(", ").collect();
                while components.len() < wrong.len() {
                    components.insert(0, "_");
                }
                components[slot] = phrase;
                fails(file(&components.join(", "), sheet.name));
            }
            // The rule on the first configuration of its machine that it refuses.
            let refused = steps.iter().find_map(|step| {
                let [rule, before, _] = step.split(" | ").collect::<Vec<_>>()[..] else { panic!("{step}") };
                let text = format!("calculus il{variant} derive d: {before} --> _ by {}", sheet.name);
                let is_own = form.rules().iter().any(|other| other.name == rule);
                (is_own && outcome(&text).verdict == Verdict::Invalid).then_some(text)
            });
            fails(refused.expect(sheet.name));
        }
    }
    insta::assert_snapshot!("rules", drawn);
}

#[test]
fn each_condition_fails_in_one_report() {
    let text = read("tests/cli/messages/il-faults.adj");
    let outcomes = check(&Source::new(&text).unwrap()).unwrap();
    outcomes.iter().for_each(|outcome| assert_eq!(outcome.diagnostics.len(), 1, "{}", outcome.name));
    let definition = read("semantics/src/il/condition.rs");
    let body = definition.split("pub enum Condition {").nth(1).unwrap().split("\n}").next().unwrap();
    for line in body.lines().map(str::trim).filter(|line| line.starts_with(char::is_uppercase)) {
        let variant = line.split(['(', ' ', ',']).next().unwrap();
        assert!(outcomes.iter().any(|outcome| outcome.name == variant), "no case of {variant}");
    }
    insta::assert_snapshot!("faults", adjudge(&["check", "-"], text).stdout);
}

#[test]
fn a_balanced_reduction_needs_no_run_until_it_has_a_rule() {
    for goal in ["[], {}, {}, pop(1) ==> _, _, _", "[vals(1)], {} ~> _, _, _"] {
        for (rule, verdict, report) in [
            ("?", Verdict::Incomplete, "this step has a hole «?» | `balanced` could apply"),
            ("? {}", Verdict::Incomplete, "this step has a hole «?» | `balanced` could apply"),
            ("balnced", Verdict::Invalid, "`balnced` is not a rule"),
        ] {
            let text = format!("calculus il derive d: {goal} by {rule} def next = 1");
            assert!(
                matches!(&reports(&text)[..], [only] if only.starts_with(report)),
                "{:?}",
                reports(&text)
            );
            let filled = fill(&Source::new(&text).unwrap()).unwrap().text;
            assert_eq!([&text, &filled].map(|it| outcome(it).verdict), [verdict; 2], "{filled}");
        }
    }
    assert_eq!(reports("calculus il derive d: [], _ ~> _, _, _ by ?"), ["nothing determines this store «_»"]);
    let starred = Source::new("calculus il derive d: {}, [], {}, pop(1) -->* _ by ?").unwrap();
    assert!(check(&starred).unwrap_err().help[0].starts_with("only an `exercise` has `-->*`"));
}

#[test]
fn each_spelling_is_valid_and_stays_so_when_filled() {
    let mut files = lines("il-spellings.txt");
    for n in "A R W M U box boxplus boxminus vals live run change def prop bot garbage eps e_1".split(' ') {
        files.push(format!(
            "derive d: {{}}, [], {{{n} -> 1}}, let y = {n} + {n} in pop {n} --> _ by R.2 --> _ by R.10"
        ));
        files.push(format!(
            "derive d: {{}}, [], {{}}, let fun {n}(x) = {n}(x) in {n}(2) --> _ by R.1 --> _ by R.5"
        ));
        files.push(format!(
            "def E = {{{n} -> fun {n}() = pop()}} derive d: {{}}, [], E, push {n} do pop()
             --> _, [(E, {n})], _, _ by R.9 --> _ by R.10 --> _ by R.11"
        ));
    }
    for items in files {
        let text = format!("calculus il\n{items}");
        assert_eq!(outcome(&text).verdict, Verdict::Valid, "{text}");
        let filled = fill(&Source::new(&text).unwrap()).unwrap().text;
        assert_eq!(outcome(&filled).verdict, Verdict::Valid, "{filled}");
    }
}

#[test]
fn an_abbreviation_as_a_variable_of_an_environment_is_named() {
    for environment in ["{x -> 1}", "{}[x -> 1]", "{y -> 1, x -> 1}"] {
        let text = format!("calculus il def x = 1 derive d: {{}}, [], {environment}, pop() --> _ by R.10");
        let refusal = adjudge(&["check", "-"], text).stderr;
        assert!(refusal.contains("`x` is an abbreviation, so it cannot be a binder"), "{refusal}");
    }
}
