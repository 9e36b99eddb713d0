//! Every example and case is valid, except at the lines marked `# wrong:` or `# gap:`.

use crate::command::{Run, adjudge};
use adjudge_tests::{read, written_files};
use std::path::PathBuf;

/// The files that have derivations. Any other must parse, and have a `run` item.
fn corpus() -> Vec<PathBuf> {
    let mut files = written_files();
    files.retain(|path| !has_only_runs(&read(path)));
    assert!(files.len() >= 4);
    files
}

fn has_only_runs(text: &str) -> bool {
    let has = |item| text.lines().any(|line| line.starts_with(item));
    has("run ") && !has("derive ") && adjudge(&["check", "-"], text).stderr.contains("no `derive` item")
}

fn derivations(run: &Run) -> Vec<serde_json::Value> {
    let file = &run.json()["files"][0];
    assert!(file["error"].is_null(), "{file}");
    file["derivations"].as_array().unwrap().clone()
}

pub fn assert_reported_as_marked(text: &str, name: &str) {
    let marked = |(line, text): (u64, &str)| {
        let marks = [("# wrong:", "fault"), ("# gap:", "gap")];
        marks.iter().find(|(mark, _)| text.contains(mark)).map(|(_, kind)| (line, kind.to_string()))
    };
    let expected: Vec<_> = (1..).zip(text.lines()).filter_map(marked).collect();
    let run = adjudge(&["check", "--json", "-"], text);
    let mut reported = Vec::new();
    for derivation in derivations(&run) {
        let errors = derivation["errors"].as_array().unwrap();
        let verdict = match errors.iter().any(|error| error["kind"] == "fault") {
            true => "invalid",
            false if errors.is_empty() => "valid",
            false => "incomplete",
        };
        assert_eq!(derivation["verdict"], verdict, "{name}");
        reported.extend(
            errors.iter().map(|e| (e["line"].as_u64().unwrap(), e["kind"].as_str().unwrap().to_owned())),
        );
    }
    assert_eq!(reported, expected, "{name}");
    assert_eq!(run.status, i32::from(!expected.is_empty()), "{name}");
}

#[test]
fn each_file_is_reported_at_its_marked_lines() {
    corpus().iter().for_each(|path| assert_reported_as_marked(&read(path), path.to_str().unwrap()));
}

#[test]
fn filling_keeps_each_verdict_and_is_idempotent() {
    let verdicts = |text: &str| {
        let checked = derivations(&adjudge(&["check", "--json", "-"], text));
        checked.iter().map(|d| (d["name"].clone(), d["verdict"].clone())).collect::<Vec<_>>()
    };
    for path in corpus() {
        let text = read(&path);
        let filled = adjudge(&["fill", "-"], &text);
        assert_eq!(verdicts(&filled.stdout), verdicts(&text), "{path:?}");
        if filled.status == 0 {
            assert_eq!(adjudge(&["fill", "-"], &filled.stdout).stdout, filled.stdout, "{path:?}");
        }
    }
}
