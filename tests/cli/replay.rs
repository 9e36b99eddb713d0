//! `adjudge replay`.

use crate::command::{Run, adjudge, command};

fn replay(arguments: &str) -> Run {
    adjudge(&["replay"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>(), "")
}

fn names(list: &serde_json::Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect()
}

#[test]
fn a_name_is_a_theorem_a_calculus_or_a_theorem_in_every_calculus() {
    let listed = |name: &str| replay(&format!("--list --json {name}")).json()["obligations"].clone();
    assert_eq!(names(&listed("Sail.lemma_4_7")), ["Sail.lemma_4_7"]);
    assert_eq!(names(&listed("run_agrees"))[..3], ["Aml.run_agrees", "Sail.run_agrees", "Il.run_agrees"]);
    let of_sail = listed("sail");
    assert!(names(&of_sail).len() > 10 && names(&of_sail).iter().all(|name| name.starts_with("Sail.")));
    let of_engines = adjudge_engine::calculi::obligations(adjudge_extracted::run).len();
    assert_eq!(replay("--list").stdout.lines().count(), adjudge_extracted::obligations().len() + of_engines);
}

#[test]
fn a_mistake_in_the_arguments_is_named() {
    for (arguments, says) in [
        ("Sail.lemma_47", "did you mean `Sail.lemma_4_7`?"),
        ("--break sail-stale-reed", "did you mean `sail-stale-read`?"),
        ("--break sail-stale-read Aml.theorem_1", "adjudge replay --break sail-stale-read --list"),
        ("--mutants nothing", "there is no broken semantics `nothing`"),
        ("--cases 0", "invalid value '0'"),
        ("--seed x", "invalid value 'x'"),
        ("--mutants --break sail-stale-read", "cannot be used with"),
    ] {
        let run = replay(arguments);
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains(says),
            "{arguments}: {run:?}"
        );
    }
}

#[test]
fn a_seed_decides_the_report_on_any_number_of_threads() {
    let report = |seed: &str, threads: &str| {
        let names = ["Sail.corollary_4_4", "Aml.invariant_1_as_printed_fails", "Il.theorem_4_3_2"];
        let mut command = command(&["replay", "--json", "--cases", "120", "--seed", seed]);
        let output = command.args(names).env("RAYON_NUM_THREADS", threads).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["obligations"].clone()
    };
    let first = report("7", "1");
    assert_eq!(first, report("7", "5"));
    assert_ne!(first, report("8", "1"));
}

#[test]
fn the_json_has_the_counts_and_the_coverage() {
    let document = replay("Sail.corollary_4_4 --cases 150 --json").json();
    let result = &document["obligations"][0];
    assert_eq!([&result["verdict"], &result["status"]], ["holds", "proved"]);
    let counts = ["cases", "propagations", "reevaluations"].map(|it| result[it].as_u64().unwrap());
    assert!(counts[0] == 150 && counts.is_sorted_by(|a, b| a >= b), "{result}");
    let coverage = document["coverage"].as_array().unwrap();
    assert_eq!(coverage.iter().map(|it| it["steps"].as_u64()).sum::<Option<u64>>(), result["steps"].as_u64());
    assert_eq!(coverage.iter().find(|it| it["rule"] == "valid").unwrap()["steps"], 0);
}

#[test]
fn a_counterexample_is_a_file_with_the_command_that_finds_it_again() {
    for (arguments, status, verdict) in [
        ("Aml.invariant_1_as_printed_fails", 0, "refuted"),
        ("corollary_4_4 --break sail-stale-read", 1, "fails"),
    ] {
        let run = replay(&format!("{arguments} --seed 3 --json"));
        let result = &run.json()["obligations"][0];
        assert_eq!((run.status, result["verdict"].as_str()), (status, Some(verdict)));
        let [command, file] =
            ["command", "file"].map(|field| result["counterexample"][field].as_str().unwrap());
        assert!(file.contains(&format!("# $ {command}\n")), "{file}");
        let again = replay(command.strip_prefix("adjudge replay ").unwrap());
        assert!(again.status == status && again.stdout.contains(file), "{again:?}");
        // The real rules accept the derivations of an erratum, and refuse those of a mutant.
        assert_eq!(adjudge(&["check", "--verified", "-"], file).status, status, "{file}");
        assert_eq!(adjudge(&["run", "-"], file).status, 0, "{file}");
    }
}

#[test]
fn a_mutant_that_no_chosen_theorem_notices_is_not_called_caught() {
    let run = replay("Sail.miss_is_hit --break sail-stale-read --cases 100");
    assert!(run.status == 0 && run.stdout.contains("No theorem falls"), "{run:?}");
}

#[test]
fn mutants_are_listed_and_hunted() {
    let listed = replay("--mutants --list --json").json();
    let listed = names(&listed["mutants"]);
    assert!(
        listed.len() >= 25 && listed.iter().collect::<std::collections::BTreeSet<_>>().len() == listed.len()
    );
    // Whether it was in time is for the benchmark.
    let hunted = &replay("--mutants sail-write-not-replayed --json").json()["mutants"][0];
    assert!(hunted["theorem"].as_str().unwrap().starts_with("Sail."), "{hunted}");
    assert!(hunted["counterexample"]["file"].as_str().unwrap().contains("write"), "{hunted}");
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_progress_bar() {
    let shown = crate::command::on_a_terminal(&["replay", "Sail.lemma_4_7", "--cases", "100"], "1");
    assert!(shown.contains("% Sail.lemma_4_7") && shown.contains("hold: 1,"), "{shown}");
}
