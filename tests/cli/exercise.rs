//! `adjudge exercise`.

use crate::command::adjudge;
use adjudge_semantics::adapton::{Adapton, Inference, Judgment};
use adjudge_semantics::exercises::{Blanks, Plan, Sheet, Status};
use adjudge_semantics::{CalculusName, Source, Verdict, check, derivations};

/// Asks for each rule of each judgment by name.
fn assert_every_rule_can_be_asked_for(calculus: CalculusName) {
    for form in calculus.judgments() {
        let mut plan = Plan::new(calculus);
        plan.live = form.name().contains("live");
        plan.rules = form.rules().iter().map(|rule| format!("{}:{}", form.name(), rule.name)).collect();
        plan.count = plan.rules.len();
        let generated = plan.generate("ada").unwrap_or_else(|error| panic!("{error}"));
        let [stubs, solutions] =
            [&generated.sheet, &generated.solutions].map(|text| Source::new(text).unwrap());
        let sheet = Sheet::read(&stubs).unwrap();
        let [begun, solved] = [&stubs, &solutions].map(|it| sheet.grade(it, Blanks::Allowed).grades);
        let (outcomes, answers) = (check(&solutions).unwrap(), generated.solutions.split("\n# ").skip(1));
        assert_eq!(outcomes.len(), plan.count);
        assert!(outcomes.iter().all(|outcome| outcome.warnings.is_empty()), "{}", generated.sheet);
        for (number, (rule, answer)) in form.rules().iter().zip(answers).enumerate() {
            assert_eq!((begun[number].status, begun[number].right), (Status::Incomplete, 0), "{answer}");
            assert_eq!(
                (solved[number].status, solved[number].right),
                (Status::Right, solved[number].steps),
                "{answer}"
            );
            assert!(outcomes[number].verdict == Verdict::Valid && outcomes[number].steps <= 30, "{answer}");
            let words: Vec<_> = answer.split([' ', '\n', ';']).collect();
            assert!(words.windows(2).any(|pair| pair == ["by", rule.name]), "{answer}");
        }
    }
}

#[test]
fn every_rule_of_aml_and_sail() {
    [CalculusName::Aml, CalculusName::Sail].into_iter().for_each(assert_every_rule_can_be_asked_for);
}

#[test]
fn every_rule_of_il() {
    assert_every_rule_can_be_asked_for(CalculusName::Il);
}

#[test]
fn every_rule_of_adapton() {
    assert_every_rule_can_be_asked_for(CalculusName::Adapton);
}

#[test]
fn every_rule_of_ifl() {
    assert_every_rule_can_be_asked_for(CalculusName::Ifl);
}

/// Among the smallest forces that random programs have is the ill-typed `force_inner (thunk (ref (ret 0)))`.
#[test]
fn adaptons_goals_are_well_typed() {
    for rule in ["basic-reduction:force", "incremental-reduction:force"] {
        let mut plan = Plan::new(CalculusName::Adapton);
        (plan.rules, plan.count) = (vec![rule.to_owned()], 15);
        let solutions = Source::new(&plan.generate("ada").unwrap().solutions).unwrap();
        for solution in derivations::<Adapton>(&solutions).unwrap() {
            let goal = &solution.unwrap().conclusion;
            let (store, expr) = match goal {
                Judgment::Basic(it) => (&it.store, &it.expr),
                Judgment::Incremental(it) => (&it.store, &it.expr),
                _ => continue,
            };
            let mut inference = Inference::new(&Default::default());
            let is_asked = inference.store(store).and_then(|it| it.expr(expr, None)).is_ok();
            assert!(is_asked && inference.solve().is_ok(), "{goal}");
        }
    }
}

#[test]
fn a_sheet_depends_on_the_seed_and_the_student_alone() {
    for (calculus, rules) in
        [("sail", "read/ch,let"), ("il", "E.2,P.E"), ("adapton", "app,get"), ("ifl", "let,read")]
    {
        let folder = tempfile::tempdir().unwrap();
        let generate =
            |rest: &[&str]| adjudge(&[&["exercise", calculus, "--rules", rules], rest].concat(), "");
        let run = generate(&["--out", folder.path().to_str().unwrap(), "--student", "bo", "Zoë O'Neil"]);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""));
        let paths: Vec<_> = run.stdout.lines().collect();
        let texts: Vec<_> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
        assert_eq!(texts[2], generate(&["--student", "Zoë O'Neil"]).stdout);
        assert_eq!(texts[3], generate(&["--student", "Zoë O'Neil", "--solutions"]).stdout);
        assert_ne!(texts[0], generate(&["--student", "bo", "--seed", "1"]).stdout);
        let graded = adjudge(&["grade", "--no-blanks", "--json", paths[0], paths[1], paths[3]], "").json();
        assert_eq!([&graded["files"][0]["right"], &graded["files"][1]["right"]], [2, 0]);
    }
}

#[test]
fn results_can_be_stated() {
    let sheet = |flags: &[&str]| {
        adjudge(&[&["exercise", "sail", "--student", "bo", "--rules", "let"], flags].concat(), "").stdout
    };
    assert!(sheet(&[]).contains("==> _, _, _") && sheet(&["--results"]).contains("==>^"));
}

#[test]
fn no_file_is_overwritten_or_written_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("class");
    let generate = |students: &[&str]| {
        let flags = ["exercise", "sail", "--count", "1", "--out", out.to_str().unwrap(), "--student"];
        adjudge(&[&flags, students].concat(), "")
    };
    for students in [
        &["../bo"][..],
        &["a/../../bo"],
        &["a\\b"],
        &[".."],
        &[""],
        &["a\nderive"],
        &["a\u{2028}b"],
        &["bo", "Bo"],
    ] {
        assert_eq!(generate(students).status, 2, "{students:?}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    std::fs::create_dir_all(out.join("solutions")).unwrap();
    std::fs::write(out.join("solutions/cy.adj"), "mine").unwrap();
    let run = generate(&["bo", "cy"]);
    assert!(run.status == 2 && run.stderr.contains("cy.adj is there already"), "{run:?}");
    assert_eq!(std::fs::read_to_string(out.join("solutions/cy.adj")).unwrap(), "mine");
    assert!(!out.join("sheets").exists());
}

#[test]
fn a_slip_gets_advice() {
    for (flags, says) in [
        (&["--rules", "raed/ch"][..], "did you mean `read/ch`?"),
        (&["--rules", "propogation:let"], "did you mean `propagation:let`?"),
        (&["--rules", "x:mod"], "`evaluation:mod` or `propagation:mod`"),
        (&["--rules", "let,mod", "--count", "1"], "at least 2 exercises"),
        (&["--live"], "only IL"),
        (&["cy"], "add `--out DIR`"),
    ] {
        let run = adjudge(&[&["exercise", "sail", "--student", "bo"], flags].concat(), "");
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(says), "{run:?}");
    }
}
