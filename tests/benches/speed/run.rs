//! `run`, `run --engine`, `run --derive` and `check --verified`, on the examples `map` and `spreadsheet`, and on programs that never end.

use crate::{Targets, adjudge, heading};
use adjudge_tests::workloads::{endless_programs, map_with_insertion, sheet_of_a_tree};

pub fn table(targets: &mut Targets) {
    heading(&["`map` and one insertion", "Cells", "s", "MiB"]);
    for calculus in ["aml", "sail"] {
        let time = |command: &str, what: &str, cells: usize, text: &str, runs: usize| {
            let (cost, output) = adjudge(command, text, 0, runs);
            println!("| {} `{command}`{what} | {cells} | {cost} |", calculus.to_uppercase());
            (cost.seconds, output)
        };
        let [small, large] = [(10_000, 3), (100_000, 1)].map(|(cells, runs)| {
            let (seconds, output) = time("run", "", cells, &map_with_insertion(calculus, cells), runs);
            assert!(output.contains("reads re-evaluated: 1, new reads: 1, memo hits: 1"), "{output}");
            seconds
        });
        targets.require(small <= 1.5, calculus, "10,000 cells in about a second");
        targets.require(large <= 15.0 * small, calculus, "at most 15 times the time");
        for (cells, command) in [(1_000, "check --verified"), (10_000, "check")] {
            let derivations = time("run --derive", "", cells, &map_with_insertion(calculus, cells), 1).1;
            let verdicts = time(command, " of that", cells, &derivations, 1).1;
            assert_eq!(verdicts.matches(": valid (").count(), 2, "{verdicts}");
        }
    }
    heading(&["The same with `--engine`", "Cells", "s", "MiB", "Round 0, ms", "An update, µs"]);
    for calculus in ["aml", "sail"] {
        for cells in [10_000, 100_000] {
            let undo = format!("change {{@xs_{0} -> {0} :: @xs_{1}}}", cells / 2, cells / 2 + 1);
            let (name, text) = (calculus.to_uppercase(), map_with_insertion(calculus, cells));
            on_engine(&name, cells, &text, &undo, "new reads: 1, memo hits: 1");
        }
    }
    heading(&["Adapton's spreadsheet and one changed leaf", "Cells", "s", "MiB"]);
    for height in [9, 14] {
        let (cost, output) = adjudge("run", &sheet_of_a_tree(height), 0, 3);
        assert!(output.contains(&format!("forces re-evaluated: {},", height + 1)), "{output}");
        println!("| `run` on a tree | {} | {cost} |", (2 << height) - 1);
        let (on_engine, output) = adjudge("run --engine", &sheet_of_a_tree(height), 0, 3);
        assert!(output.contains(&format!("forces re-evaluated: {},", height + 1)), "{output}");
        println!("| `run --engine` on a tree | {} | {on_engine} |", (2 << height) - 1);
        targets.require(height > 9 || cost.seconds <= 1.0, "adapton", "1,000 cells in a second");
    }
    heading(&["Endless program", "s", "MiB", "With `--engine`, s", "MiB"]);
    for (name, text, says) in endless_programs() {
        let [plain, engine] = [("run", says), ("run --engine", "round 0")].map(|(command, says)| {
            let (cost, output) = adjudge(command, &text, 2, 1);
            assert!(output.contains(says), "{name}: {output}");
            targets.require(cost.seconds < 10.0 && cost.mib < 3 << 10, name, "under 10 s and 3 GiB");
            cost
        });
        println!("| {name} | {plain} | {engine} |");
    }
}

/// The process is timed on `text`, which has one change. The update is the median as that is taken back, by
/// `undo`, and made again.
fn on_engine(name: &str, cells: usize, text: &str, undo: &str, says: &str) {
    let (cost, output) = adjudge("run --engine", text, 0, 3);
    assert!(output.contains(says), "{output}");
    let change = &text[text.rfind("change").expect("it has a change")..];
    let output =
        adjudge("run --engine --time", &(text.to_owned() + &format!("{undo} {change}").repeat(4)), 0, 1).1;
    let nanoseconds = |rest: &str| rest.split(')').next()?.parse::<f64>().ok();
    let mut times: Vec<_> = output.split("nanoseconds: ").skip(1).filter_map(nanoseconds).collect();
    times[1..].sort_by(f64::total_cmp);
    println!("| {name} | {cells} | {cost} | {:.1} | {:.1} |", times[0] / 1e6, times[5] / 1e3);
}
