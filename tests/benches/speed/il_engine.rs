//! IL on the engine, with and without each optimisation of section 6.3.

use crate::{Targets, heading};
use adjudge_engine::calculi::{Options, run};
use adjudge_semantics::Source;
use adjudge_semantics::runs::RoundReport;
use adjudge_tests::workloads::{tree_of_triangles, tree_with_changes};

/// The name, and whether it has selective conversion and shared time stamps.
const OPTIMISATIONS: [(&str, bool, bool); 4] =
    [("none", false, false), ("sharing", false, true), ("selective", true, false), ("both", true, true)];

const HEIGHTS: [u32; 2] = if cfg!(debug_assertions) { [3, 6] } else { [12, 15] };
const CHANGES: usize = if cfg!(debug_assertions) { 20 } else { 2_000 };
const RUNS: usize = 5;

/// What every leaf holds at first.
const NUMBER: u64 = 8;

type Workload = fn(u32, u64, &[(usize, u64)]) -> String;

pub fn table(targets: &mut Targets) {
    heading(&[
        "IL on the engine",
        "Leaves",
        "Optimisations",
        "From scratch, ms",
        "Update, µs",
        "Actions",
        "Time stamps",
    ]);
    for height in HEIGHTS {
        compare(targets, "expression tree", height, tree_with_changes, |n| n);
    }
    for height in HEIGHTS {
        let [none, _, selective, _] =
            compare(targets, "tree of triangles", height, tree_of_triangles, |n| n * (n + 1) / 2);
        targets.require(3 * selective < 2 * none, "tree of triangles", "a third fewer actions if selective");
    }
}

/// Prints a row for each of [`OPTIMISATIONS`], and gives their actions. A leaf counts as its `worth`.
fn compare(
    targets: &mut Targets,
    name: &str,
    height: u32,
    workload: Workload,
    worth: fn(u64) -> u64,
) -> [u64; 4] {
    let mut leaves = vec![NUMBER; 1 << height];
    let (mut changes, mut sums) = (Vec::new(), vec![worth(NUMBER) << height]);
    for round in 0..CHANGES {
        let leaf = round * 40_503 % leaves.len();
        let number = leaves[leaf] % (2 * NUMBER) + 1;
        sums.push(sums[round] + worth(number) - worth(std::mem::replace(&mut leaves[leaf], number)));
        changes.push((leaf, number));
    }
    let text = workload(height, NUMBER, &changes);
    let source = Source::new(&text).expect("the file is small enough");
    let results: Vec<_> = sums.iter().map(|sum| format!("vals({sum})")).collect();
    let perform = |(optimisations, selective, sharing)| {
        let mut options = Options::default();
        (options.selective, options.sharing, options.time, options.run.fuel) =
            (selective, sharing, true, 1 << 40);
        let rounds = run(&source, options).expect("the file is right").reports.remove(0).rounds;
        assert!(rounds.iter().map(|round| &round.value).eq(&results), "{name}, {optimisations}");
        rounds
    };
    // The variants take turns, so that a slow spell of the machine falls on them all.
    let turns = [(); RUNS].map(|()| OPTIMISATIONS.map(perform));
    std::array::from_fn(|variant| {
        let ((optimisations, _, sharing), runs) =
            (OPTIMISATIONS[variant], turns.each_ref().map(|it| &it[variant]));
        let least = |rounds: std::ops::Range<usize>| {
            let time = |round: usize| runs.iter().map(|run| count(&run[round], "nanoseconds")).min();
            rounds.clone().filter_map(time).sum::<u64>() as f64 / rounds.len() as f64
        };
        let (first, update) = (least(0..1) / 1e6, least(1..CHANGES + 1) / 1e3);
        let [actions, stamps] = ["actions held", "time stamps held"].map(|what| count(&runs[0][0], what));
        println!(
            "| {name} | {} | {optimisations} | {first:.1} | {update:.1} | {actions} | {stamps} |",
            leaves.len()
        );
        targets.require(!sharing || 8 * stamps < actions, name, "eight actions to a shared time stamp");
        actions
    })
}

fn count(round: &RoundReport, name: &str) -> u64 {
    round.counts.iter().find(|(what, _)| *what == name).expect("the round has that count").1
}
