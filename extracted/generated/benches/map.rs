//! Times SAIL's extracted algorithm on a memoized `map`: one evaluation, then the propagation of one insertion.

#[path = "../tests/generated/samples.rs"]
mod samples;

use std::time::Instant;

use adjudge_generated::common::strategy::{Result::Done, State};
use adjudge_generated::native::{self, Limits, within};
use adjudge_generated::sail::rounds::{Round, run};
use samples::test::sail_runs;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const FUEL: u64 = 1 << 40;

fn main() {
    println!("| cells | steps in each round | seconds |\n| --- | --- | --- |");
    for cells in [1_000, 10_000, 100_000] {
        let (store, changes) = samples::list_and_insertion(cells, sail_runs::cell, samples::sail_nil());
        let start = Instant::now();
        let rounds = within(Limits::NONE, || run(FUEL, &store, &sail_runs::map_program(), &changes)).unwrap();
        let seconds = start.elapsed().as_secs_f64();
        let steps = rounds.iter().map(|round| match round {
            Done(Round::Round(.., State::State(left, ..))) => (FUEL - left).to_string(),
            _ => panic!("a round fails"),
        });
        println!("| {cells} | {} | {seconds:.3} |", Vec::from_iter(steps).join(", "));
    }
}
