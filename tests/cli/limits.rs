//! Past a limit comes a short refusal; below it, size and depth are no obstacle.

use crate::command::adjudge;
use adjudge_semantics::limits;
use adjudge_tests::workloads::{Bottom, CHAINS, EXTREME_PROGRAMS, EXTREMES};

/// The most that a report may take, however large the phrases that it is about.
const REPORT_BYTES: usize = 4_000;

#[test]
fn extreme_files_get_their_verdict_in_a_short_report() {
    let programs = EXTREME_PROGRAMS.iter().map(|(command, extreme)| (*command, extreme));
    for (command, extreme) in EXTREMES.iter().map(|extreme| ("check", extreme)).chain(programs) {
        let run = adjudge(&[command, "-"], (extreme.text)());
        let report = run.stdout + &run.stderr;
        let reports = report.matches(": incomplete (").count().max(1);
        assert!(report.len() < reports * REPORT_BYTES, "{}: {} bytes", extreme.name, report.len());
        assert!(report.contains(extreme.says), "{}: {report}", extreme.name);
        assert_eq!(run.status, extreme.status, "{}", extreme.name);
    }
}

#[test]
fn neither_fill_nor_json_writes_out_a_doubled_phrase() {
    for extreme in EXTREMES.iter().filter(|extreme| extreme.name.contains("doubl")) {
        let text = (extreme.text)();
        for arguments in [&["fill", "-"][..], &["check", "--json", "-"]] {
            let run = adjudge(arguments, &text);
            assert_eq!(run.status, extreme.status, "{}", extreme.name);
            assert!(run.stdout.len() + run.stderr.len() < 2 * text.len() + REPORT_BYTES, "{}", extreme.name);
        }
    }
}

#[test]
fn deep_files_are_filled() {
    for (chain, (bottom, status)) in
        CHAINS.iter().zip([(Bottom::Right, 0), (Bottom::Fault, 1), (Bottom::Hole, 1)].into_iter().cycle())
    {
        let run = adjudge(&["fill", "-"], chain.file(100_000, bottom));
        assert_eq!(run.status, status, "{}: {}", chain.name, run.stderr);
        assert!(run.stdout.matches(" by ").count() > 100_000 && run.stderr.len() < REPORT_BYTES);
        assert_eq!(run.stdout.contains(" _"), status != 0, "{}", chain.name);
    }
}

#[test]
fn a_file_may_reach_a_limit_but_not_pass_it() {
    let status = |value: String| {
        adjudge(&["check", "-"], format!("calculus sail derive d: {{}}, {value} ==> _, _, _ by value")).status
    };
    let nested = |levels: usize| status("inl ".repeat(levels - 1) + "0");
    assert_eq!([nested(limits::NESTING), nested(limits::NESTING + 1)], [0, 2]);
    let named = |bytes: usize| status(format!("@{}", "l".repeat(bytes)));
    assert_eq!([named(limits::NAME_BYTES), named(limits::NAME_BYTES + 1)], [0, 2]);
    let digits = (limits::INTEGER_BITS as f64 * 2f64.log10()) as usize;
    assert_eq!([status("9".repeat(digits)), status("9".repeat(digits + 1))], [0, 2]);
}

#[test]
fn the_manual_states_each_limit() {
    let manual = adjudge_tests::read("docs/limits.md");
    let cells = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let number = |cell: &str| cell.split(' ').next().unwrap().replace(',', "").parse::<u64>().unwrap();
    let stated: Vec<_> = cells.map(|(name, rest)| (name, number(rest))).collect();
    let actual = [
        ("FILE_BYTES", limits::FILE_BYTES as u64),
        ("NESTING", limits::NESTING as u64),
        ("NAME_BYTES", limits::NAME_BYTES as u64),
        ("INTEGER_BITS", limits::INTEGER_BITS),
        ("EXPANDED_NODES", limits::EXPANDED_NODES),
        ("STEPS", limits::STEPS as u64),
        ("LIST_ITEMS", limits::LIST_ITEMS as u64),
        ("PROGRAM_NODES", limits::PROGRAM_NODES),
        ("SEARCH_STEPS", limits::SEARCH_STEPS as u64),
        ("LIVE_NODES", limits::LIVE_NODES),
        ("WORK", limits::WORK),
        ("BYTES_PER_ALLOWANCE", limits::BYTES_PER_ALLOWANCE),
        ("STEP_NODES", limits::STEP_NODES),
        ("STEP_WORK", limits::STEP_WORK),
    ];
    assert_eq!(stated, actual);
    assert_eq!(adjudge_tests::read("semantics/src/limits.rs").matches("pub const").count(), actual.len());
}
