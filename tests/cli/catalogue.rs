//! What the binary carries with it: the examples, the rules as JSON, and the completion scripts.

use crate::command::adjudge;
use adjudge_semantics::CalculusName;
use adjudge_tests::{files_in, read};
use serde_json::json;
use std::process::Command;

#[test]
fn every_example_is_listed_with_a_summary_and_printed_as_it_is() {
    let listing = adjudge(&["examples"], "").stdout;
    let mut listed = Vec::new();
    for line in listing.lines() {
        let (name, summary) = line.split_once("  ").unwrap();
        assert!(summary.ends_with('.'), "{name} should open with a comment that says what it shows");
        let path = format!("examples/{name}.adj");
        assert_eq!(adjudge(&["examples", name], "").stdout, read(&path));
        listed.push(std::path::PathBuf::from(path));
    }
    let mut files = files_in("examples", "adj");
    listed.sort();
    files.sort();
    assert_eq!(listed, files);
}

#[test]
fn an_example_may_be_named_by_its_path() {
    for name in ["first.adj", "examples/first", "examples/first.adj"] {
        assert_eq!(adjudge(&["examples", name], "").stdout, read("examples/first.adj"));
    }
}

#[test]
fn an_unknown_example_gets_the_nearest_names() {
    for (name, help) in [
        ("frist", "did you mean `first`?"),
        ("SAIL/programs/quiksort", "did you mean `sail/programs/quicksort`?"),
        ("map", "did you mean `aml/programs/map` or `sail/programs/map`?"),
        ("../README.md", "`adjudge examples` lists them all"),
        ("", "`adjudge examples` lists them all"),
    ] {
        let run = adjudge(&["examples", name], "");
        assert_eq!((run.status, &run.stdout[..]), (2, ""));
        assert_eq!(run.stderr, format!("error: there is no example called `{name}`\nhelp: {help}\n"));
    }
}

#[test]
fn the_json_has_each_rule_of_each_calculus() {
    for calculus in CalculusName::ALL {
        let document = adjudge(&["rules", calculus.as_str(), "--json"], "").json();
        assert_eq!(document["calculus"], calculus.as_str());
        let judgments = document["judgments"].as_array().unwrap();
        let printed: Vec<_> = judgments.iter().flat_map(|it| it["rules"].as_array().unwrap()).collect();
        for rule in calculus.judgments().iter().flat_map(|form| form.rules()) {
            let expected = json!({
                "name": rule.name, "aliases": rule.aliases, "purpose": rule.purpose,
                "premises": rule.premises, "conditions": rule.conditions, "conclusion": rule.conclusion,
            });
            assert_eq!(printed.iter().filter(|&&it| *it == expected).count(), 1, "{calculus} {}", rule.name);
        }
    }
}

#[test]
fn an_unknown_rule_prints_no_json() {
    let run = adjudge(&["rules", "sail", "raed", "--json"], "");
    assert_eq!((run.status, &run.stdout[..]), (2, ""));
}

#[test]
fn bash_completes_commands_options_and_names() {
    let script = adjudge(&["completions", "bash"], "").stdout;
    for (before, start, expected) in [
        ("", "che", "check"),
        ("run", "--der", "--derive"),
        ("rules", "sa", "sail"),
        ("examples", "sail/cy", "sail/cycle"),
    ] {
        let ask = format!(
            "COMP_WORDS=(adjudge {before} {start}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _adjudge adjudge {start} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo ${{COMPREPLY[@]}}"
        );
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("{script}\n{ask}")).unwrap();
        let output = Command::new("bash").arg(file.path()).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), expected, "{output:?}");
    }
}

#[test]
fn the_other_shells_have_scripts() {
    for shell in ["elvish", "fish", "powershell", "zsh"] {
        let run = adjudge(&["completions", shell], "");
        assert!(run.status == 0 && run.stdout.contains("no-cutoff"), "{shell}: {run:?}");
    }
    assert!(adjudge(&["completions", "zsh"], "").stdout.contains("sail/programs/map"));
    assert_eq!(adjudge(&["completions", "csh"], "").status, 2);
}
