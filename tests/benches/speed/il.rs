//! Long runs of IL's machines.

use crate::{SCALING_COLUMNS, Targets, check_valid_file, heading, in_own_process, time_check};
use adjudge_semantics::il::{Live, Machine, Reference, Run, Tracing};
use adjudge_semantics::limits;
use adjudge_tests::workloads::{il_propagation, il_run, il_with_blanks};

const SIZES: [usize; 2] = [100_000, 1_000_000];

pub fn check_in_memory(workload: &str, steps: usize) {
    fn time<M: Machine>(run: Run<M>) {
        time_check(run.steps.len(), || run.check().is_ok());
    }
    match workload {
        "reference" => time(il_run::<Reference>(steps)),
        "tracing" => time(il_run::<Tracing>(steps)),
        "live" => time(il_run::<Live>(steps)),
        _ => time(il_propagation(steps)),
    }
}

pub fn table(targets: &mut Targets) {
    heading(SCALING_COLUMNS);
    for machine in ["reference", "tracing", "live", "propagation"] {
        let workload = format!("IL {machine}, in memory");
        let run = |size: usize| in_own_process(&["il-in-memory", machine, &size.to_string()], 1);
        let largest = targets.scaling(&workload, SIZES, run);
        targets.require(largest.seconds <= 2.0, &workload, "500,000 steps/s");
    }
    let files = [
        ("reference", il_with_blanks::<Reference> as fn(usize) -> String),
        ("tracing", il_with_blanks::<Tracing>),
        ("live", il_with_blanks::<Live>),
    ];
    for (machine, file) in files {
        let workload = format!("IL {machine}, file with blanks");
        let largest = targets.scaling(&workload, SIZES, |size| check_valid_file(&file(size), 1));
        targets.require(largest.seconds <= 2.0, &workload, "500,000 steps/s");
    }
    targets.scaling("IL tracing, longest file", [limits::STEPS - 100], |size| {
        check_valid_file(&il_with_blanks::<Tracing>(size), 1)
    });
    targets.scaling("IL tracing, file in full", [5_000, 50_000], |size| {
        check_valid_file(&il_run::<Tracing>(size).to_file("sum"), 1)
    });
    targets.scaling("IL propagation, file in full", [5_000, 50_000], |size| {
        check_valid_file(&il_propagation(size).to_file("sum"), 1)
    });
}
