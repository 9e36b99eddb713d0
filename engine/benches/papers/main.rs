//! The papers' benchmarks: `cargo bench -p adjudge-engine --bench papers [-- NAME…]`.
//!
//! It runs those whose full name, such as `swap/demand/map`, contains a `NAME`, and prints Markdown tables. It
//! fails if a result is wrong, if the work of an update grows faster than claimed, or if a target is missed.
//! Under `cargo test` it runs them on tiny inputs, and judges no time.

mod catalogue;
mod conventional;
mod demand;
mod eager;
mod elements;
mod measure;
mod programs;
mod report;
mod runtime;
mod subjects;
#[expect(dead_code, unused_imports, reason = "the example shares it")]
#[path = "../support/mod.rs"]
mod support;
mod targets;

use adjudge_engine::Result;
use catalogue::{Benchmark, Growth, TABLES};
use measure::{Mode, measure};
use report::Report;
use std::process::ExitCode;
use subjects::Pattern;

const LEGEND: &str = "\
Times are CPU time. The conventional programs use `std::collections::LinkedList`, a tree of boxes and arrays of
edges, and compute all their output. Overhead and speed-up are relative to them. Work is the mean for an update:
reads on the eager engine, and thunks run plus edges dirtied on the demand-driven one.";

type Target = fn(&mut Report) -> Result<()>;

const TARGETS: [(&str, Target); 3] =
    [("memory", targets::memory), ("scaling", targets::map_scaling), ("pivot", targets::first_pivot)];

/// How far the work may exceed its claimed growth, since the coins and the inputs are random.
const SLACK: f64 = 1.5;

fn run(report: &mut Report, name: &str, pattern: Pattern, benchmark: &Benchmark) -> Result<()> {
    let &Benchmark(ref program, growth, sample, published) = benchmark;
    let sizes = match report.mode {
        Mode::Bench => vec![program.size / 100, program.size / 10, program.size],
        Mode::Test => vec![32, 512],
    };
    let mut work = Vec::new();
    for &size in &sizes {
        let figures = measure(report.mode, || (program.start)(size, pattern), sample)?;
        report.figures(program.name, size, &figures, published.filter(|_| size == program.size));
        work.push(figures.work);
    }
    let logs = (sizes[sizes.len() - 1] as f64).log(sizes[0] as f64);
    let allowed = match growth {
        Growth::Constant => 1.0,
        Growth::Log => logs,
        Growth::LogSquared => logs * logs,
        Growth::Linear => return Ok(()),
    };
    let claim = format!("the growth of {name} is {growth:?}: its work is {work:.1?} at {sizes:?}");
    report.judge(work[work.len() - 1] <= SLACK * allowed * work[0], claim);
    Ok(())
}

fn main() -> Result<ExitCode> {
    let arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let (flags, names): (Vec<_>, Vec<_>) = arguments.partition(|argument| argument.starts_with('-'));
    let mode = if flags.iter().any(|flag| flag == "--bench") { Mode::Bench } else { Mode::Test };
    let is_wanted = |full: &str| names.is_empty() || names.iter().any(|name| full.contains(name));

    let benchmarks = TABLES.iter().flat_map(|table| {
        table.benchmarks.iter().map(move |it| (format!("{}/{}", table.name, it.0.name), table, it))
    });
    let known: Vec<_> =
        TARGETS.iter().map(|it| it.0.to_owned()).chain(benchmarks.clone().map(|it| it.0)).collect();
    // A test's filter may be meant for another target.
    if mode == Mode::Bench
        && let Some(name) = names.iter().find(|&name| !known.iter().any(|full| full.contains(name)))
    {
        eprintln!("no benchmark's name contains `{name}`. They are:\n{}", known.join("\n"));
        return Ok(ExitCode::from(2));
    }

    let (mut report, mut printed) = (Report { mode, missed: Vec::new() }, None);
    report.print(LEGEND);
    for (name, target) in TARGETS.into_iter().filter(|(name, _)| is_wanted(name)) {
        eprintln!("running {name}");
        target(&mut report)?;
    }
    for (name, table, benchmark) in benchmarks.filter(|(name, ..)| is_wanted(name)) {
        if printed.replace(table.name) != Some(table.name) {
            report.table(table);
        }
        eprintln!("running {name}");
        run(&mut report, &name, table.pattern, benchmark)?;
    }
    report.missed.iter().for_each(|claim| eprintln!("missed: {claim}"));
    Ok(if report.missed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
