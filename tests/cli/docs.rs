//! The commands, files, rule lists and links in the documentation are right.
//!
//! `UPDATE_DOCS=1` rewrites the output that a `console` block shows.

use crate::corpus::assert_reported_as_marked;
use adjudge_semantics::CalculusName;
use adjudge_tests::{files_in, read, root};
use std::path::{Path, PathBuf};
use std::process::Command;

fn pages() -> Vec<PathBuf> {
    [vec!["README.md".into()], files_in("docs", "md")].concat()
}

pub fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// Standard output and standard error together, and whether the command succeeded.
fn shell(command: &str) -> (String, bool) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_adjudge")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let script = format!("exec 2>&1; {command}");
    let output =
        Command::new("sh").args(["-c", &script]).env("PATH", path).current_dir(root()).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), output.status.success())
}

#[test]
fn commands_print_what_is_shown() {
    let mut count = 0;
    for path in pages() {
        let page = read(&path);
        let mut updated = page.clone();
        for block in blocks(&page, "console") {
            let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
            let shown: String =
                commands.map(|command| format!("$ {command}\n{}", shell(command).0)).collect();
            if std::env::var_os("UPDATE_DOCS").is_none() {
                assert_eq!(block, shown, "{path:?}");
            }
            updated = updated.replace(&format!("{block}```"), &format!("{shown}```"));
            count += 1;
        }
        if updated != page {
            std::fs::write(root().join(path), updated).unwrap();
        }
    }
    assert!(count > 0);
}

#[test]
fn the_first_command_succeeds() {
    let readme = read("README.md");
    let arguments =
        blocks(&readme, "sh")[0].lines().find_map(|line| line.strip_prefix("cargo run --release --"));
    let (output, succeeded) = shell(&format!("adjudge {}", arguments.unwrap()));
    assert!(succeeded, "{output}");
}

#[test]
fn files_get_their_marked_verdicts() {
    let pages: Vec<_> = pages().iter().map(read).collect();
    let files: Vec<_> = pages.iter().flat_map(|page| blocks(page, "adj")).collect();
    assert!(!files.is_empty());
    files.into_iter().for_each(|file| assert_reported_as_marked(file, file));
}

#[test]
fn each_judgment_is_listed_with_its_rules() {
    let manual: String = pages().iter().map(read).collect();
    for form in CalculusName::ALL.iter().flat_map(|calculus| calculus.judgments()) {
        let rules: Vec<_> = form.rules().iter().map(|rule| format!("`{}`", rule.name)).collect();
        let row = format!("| `{}` | {} |", form.schema().replace('|', "\\|"), rules.join(" "));
        assert!(manual.contains(&row), "no page has {row}");
    }
}

/// The anchor of each heading of a page.
fn anchors(page: &str) -> Vec<String> {
    let headings =
        page.split("```").step_by(2).flat_map(str::lines).filter_map(|line| line.strip_prefix('#'));
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|&c| c.is_alphanumeric() || "-_ ".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    headings.map(anchor).collect()
}

#[test]
fn links_lead_somewhere() {
    let mut broken = Vec::new();
    for path in pages() {
        let page = read(&path);
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            if !root().join(&target).exists()
                || !anchor.is_empty() && !anchors(&read(target)).contains(&anchor.to_owned())
            {
                broken.push(format!("{path:?} links to {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
