//! Prints the tables of `docs/performance.md`, and fails if a verdict is wrong or a target is missed.
//!
//! Arguments choose among `map`, `il`, `il-engine`, `run`, `ifl`, `replay`, `grade`, `depth` and `limits`;
//! with none, all run.

mod grade;
mod ifl;
mod il;
mod il_engine;
mod measure;
mod replay;
mod run;

use adjudge_tests::workloads::{
    Bottom, CHAINS, EXTREME_PROGRAMS, EXTREMES, map_cells, map_derivation, with_blanks,
};
use measure::{Cost, best_of, measure, processor_seconds};
use nix::sys::resource::UsageWho::RUSAGE_SELF;
use std::path::Path;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];
/// Written in full, a million steps would pass the limit on a file's size.
const SIZES_IN_FULL: [usize; 3] = [2_000, 20_000, 200_000];
const SCALING_COLUMNS: &[&str] = &["Workload", "Steps", "ms", "Steps/s", "Growth", "Peak MiB"];
/// How many of the extreme files get a row.
const WORST: usize = 6;
const REDEX_CELLS: usize = 100;
const HOMEWORK: &str = "tests/cases/aml-first-steps.adj";
const MOST_MIB: u64 = 1024;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let mut targets = Targets::default();
    match arguments[..] {
        [measure::SUPERVISE, program, ref rest @ ..] => return measure::supervise(program, rest),
        ["in-memory", steps] => check_in_memory(steps.parse().expect("a number of steps")),
        ["il-in-memory", workload, steps] => {
            il::check_in_memory(workload, steps.parse().expect("a number of steps"))
        }
        _ => {
            let tables = [
                ("map", map as fn(&mut Targets)),
                ("il", il::table),
                ("il-engine", il_engine::table),
                ("run", run::table),
                ("ifl", ifl::table),
                ("replay", replay::table),
                ("grade", grade::table),
                ("depth", depth),
                ("limits", limits),
            ];
            let chosen = tables.iter().filter(|(name, _)| arguments.is_empty() || arguments.contains(name));
            chosen.for_each(|(_, table)| table(&mut targets));
        }
    }
    targets.missed.iter().for_each(|target| eprintln!("missed: {target}"));
    ExitCode::from(u8::from(!targets.missed.is_empty()))
}

#[derive(Default)]
struct Targets {
    missed: Vec<String>,
}

impl Targets {
    fn require(&mut self, holds: bool, workload: &str, target: &str) {
        self.missed.extend((!holds).then(|| format!("{workload}: {target}")));
    }

    /// Prints a row for each of `sizes`, given the steps and the cost at that size.
    fn scaling(
        &mut self,
        workload: &str,
        sizes: impl IntoIterator<Item = usize>,
        mut run: impl FnMut(usize) -> (usize, Cost),
    ) -> Cost {
        let mut last: Option<Cost> = None;
        for size in sizes {
            let (steps, cost) = run(size);
            let growth = last.replace(cost).map(|last| cost.seconds / last.seconds);
            row(workload, steps, cost, growth);
            self.require(growth.is_none_or(|growth| growth <= 15.0), workload, "at most 15 times the time");
            self.require(cost.mib < MOST_MIB, workload, "under 1 GiB");
        }
        last.expect("there are sizes")
    }
}

fn row(workload: &str, steps: usize, cost: Cost, growth: Option<f64>) {
    let (ms, rate) = (cost.seconds * 1e3, steps as f64 / cost.seconds);
    let growth = growth.map_or(String::new(), |growth| format!("{growth:.1}"));
    println!("| {workload} | {steps} | {ms:.1} | {rate:.0} | {growth} | {} |", cost.mib);
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

/// Runs the binary on `text`, which must end with `status`. Gives the cost and the output.
fn adjudge(command: &str, text: &str, status: i32, runs: usize) -> (Cost, String) {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, text).expect("the file is writable");
    let arguments: Vec<_> =
        command.split(' ').chain([file.path().to_str().expect("the path is UTF-8")]).collect();
    best_of(runs, || measure(Path::new(env!("CARGO_BIN_EXE_adjudge")), &arguments, status))
}

fn check_valid_file(text: &str, runs: usize) -> (usize, Cost) {
    let (cost, output) = adjudge("check", text, 0, runs);
    let steps = |line: &str| line.split_once(": valid (")?.1.split(' ').next()?.parse::<usize>().ok();
    (output.lines().map(|line| steps(line).expect("the verdict is valid")).sum(), cost)
}

/// Prints the steps, and the seconds that `check` alone takes.
fn time_check(steps: usize, check: impl FnOnce() -> bool) {
    let start = processor_seconds(RUSAGE_SELF);
    assert!(check());
    println!("{steps} {}", processor_seconds(RUSAGE_SELF) - start);
}

fn check_in_memory(steps: usize) {
    let derivation = map_derivation(map_cells(steps));
    time_check(derivation.steps().count(), || derivation.check().is_ok());
}

/// Runs this program with arguments that lead to [`time_check`].
fn in_own_process(arguments: &[&str], runs: usize) -> (usize, Cost) {
    let this = std::env::current_exe().expect("the benchmark has a path");
    let (cost, steps) = best_of(runs, || {
        let (cost, output) = measure(&this, arguments, 0);
        let (steps, seconds) = output.trim().split_once(' ').expect("steps and seconds");
        (Cost { seconds: seconds.parse().expect("seconds"), ..cost }, steps.parse().expect("steps"))
    });
    (steps, cost)
}

fn map(targets: &mut Targets) {
    heading(SCALING_COLUMNS);
    let workload = "SAIL `map`, in memory";
    let largest =
        targets.scaling(workload, SIZES, |size| in_own_process(&["in-memory", &size.to_string()], 3));
    targets.require(largest.seconds <= 2.0, workload, "500,000 steps/s");
    let derivation = |size| map_derivation(map_cells(size));
    targets.scaling("SAIL `map`, file with blanks", SIZES, |size| {
        check_valid_file(&with_blanks(&derivation(size)), 3)
    });
    targets.scaling("SAIL `map`, file in full", SIZES_IN_FULL, |size| {
        check_valid_file(&derivation(size).to_file("map"), 3)
    });

    let (steps, cost) = check_valid_file(&adjudge_tests::read(HOMEWORK), 5);
    row("AML homework, file", steps, cost, None);
    targets.require(cost.seconds < 0.02, "homework", "under 20 ms");

    let (steps, cost) = check_valid_file(&with_blanks(&map_derivation(REDEX_CELLS)), 5);
    row("SAIL `map`, file with blanks", steps, cost, None);
    row("SAIL `map`, PLT Redex", steps, redex(steps), None);
}

/// The cost of building the derivation of `steps` steps, without Racket's start-up.
fn redex(steps: usize) -> Cost {
    let peer = adjudge_tests::root().join("tests/peers/sail_redex.rkt");
    let arguments =
        [peer.to_str().expect("the path is UTF-8"), &REDEX_CELLS.to_string(), "derive", "nocache"];
    let (cost, output) = measure(Path::new("racket"), &arguments, 0);
    let field = |name| output.split(' ').find_map(|field| field.strip_prefix(name)?.parse::<f64>().ok());
    assert_eq!(field("nodes="), Some(steps as f64), "{output}");
    Cost { seconds: field("ms=").expect("Redex reports its time") / 1e3, ..cost }
}

fn depth(targets: &mut Targets) {
    heading(&["100,000 steps deep", "Status", "`check` s", "MiB", "`fill` s", "MiB"]);
    for chain in CHAINS {
        let text = chain.file(100_000, Bottom::Right);
        let ((check, output), (fill, _)) = (adjudge("check", &text, 0, 1), adjudge("fill", &text, 0, 1));
        assert!(output.contains("deep: valid"), "{}: {output}", chain.name);
        println!("| {} | 0 | {check} | {fill} |", chain.name);
        targets.require(check.mib.max(fill.mib) < MOST_MIB, chain.name, "under 1 GiB");
    }
}

fn limits(targets: &mut Targets) {
    let files = EXTREMES.iter().flat_map(|extreme| [("check", extreme), ("fill", extreme)]);
    let mut rows = Vec::new();
    for (command, extreme) in
        files.chain(EXTREME_PROGRAMS.iter().map(|(command, extreme)| (*command, extreme)))
    {
        let (cost, output) = adjudge(command, &(extreme.text)(), extreme.status, 1);
        assert!(command == "fill" || output.contains(extreme.says), "{}: {output}", extreme.name);
        targets.require(cost.seconds < 5.0 && cost.mib < MOST_MIB, extreme.name, "under 5 s and 1 GiB");
        rows.push((extreme, command, cost));
    }
    let share_of_target = |cost: &Cost| (cost.seconds / 5.0).max(cost.mib as f64 / MOST_MIB as f64);
    rows.sort_by(|a, b| share_of_target(&b.2).total_cmp(&share_of_target(&a.2)));
    heading(&["File", "Command", "Status", "s", "MiB"]);
    let mut shown = std::collections::HashSet::new();
    for (extreme, command, cost) in rows.iter().filter(|row| shown.insert(row.0.name)).take(WORST) {
        println!("| {} | `{command}` | {} | {cost} |", extreme.name, extreme.status);
    }
}
