//! The manual and `proofs/Overview.v` name the same results.

use adjudge_tests::read;
use std::collections::BTreeSet;

pub const THEOREMS: [&str; 3] = ["Theorem", "Lemma", "Corollary"];

/// What `Overview.v` declares with one of these keywords, as `Module.name`.
pub fn declared(keywords: &[&str]) -> BTreeSet<String> {
    let overview = read("proofs/Overview.v");
    let mut path = Vec::new();
    let mut names = BTreeSet::new();
    for line in overview.lines() {
        let mut words = line.split([' ', '.', ':']).filter(|word| !word.is_empty());
        match (words.next(), words.next()) {
            (Some("Module"), Some(module)) => path.push(module),
            (Some("End"), Some(module)) if path.last() == Some(&module) => path.truncate(path.len() - 1),
            (Some(keyword), Some(name)) if keywords.contains(&keyword) => {
                names.insert([&path[..], &[name]].concat().join("."));
            }
            _ => {}
        }
    }
    names
}

/// What a page has in backquotes, in the columns whose heading starts with "Coq name".
fn listed(page: &str) -> BTreeSet<String> {
    let text = read(page);
    let mut names = BTreeSet::new();
    for table in text.split("\n\n").filter(|paragraph| paragraph.starts_with('|')) {
        let mut rows = table.lines().map(|row| row.split('|'));
        let headings: Vec<_> = rows.next().unwrap().collect();
        for (cell, heading) in rows.flat_map(|row| row.zip(&headings)) {
            if heading.trim().starts_with("Coq name") {
                names.extend(cell.split('`').skip(1).step_by(2).map(str::to_owned));
            }
        }
    }
    names
}

#[track_caller]
fn assert_among(names: &BTreeSet<String>, known: &BTreeSet<String>, place: &str) {
    assert!(!names.is_empty());
    let missing: Vec<_> = names.difference(known).collect();
    assert!(missing.is_empty(), "{place} lacks {missing:?}");
}

#[test]
fn every_listed_name_is_declared() {
    let known = &declared(&THEOREMS) | &declared(&["Example"]);
    for page in ["docs/theorems.md", "docs/errata.md", "docs/observations.md"] {
        assert_among(&listed(page), &known, "proofs/Overview.v");
    }
}

#[test]
fn every_theorem_is_listed() {
    assert_among(&declared(&THEOREMS), &listed("docs/theorems.md"), "docs/theorems.md");
}
