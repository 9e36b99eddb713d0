//! What is judged beyond the tables: the cost of an update as a list grows, of a new pivot, and memory.

use crate::conventional;
use crate::demand::{self, Demand};
use crate::eager::{self, Eager};
use crate::elements::{Element, Sum};
use crate::measure::{Mode, check, check_changes, median, pass};
use crate::programs::{Program, on_eager};
use crate::report::{Report, number, time};
use crate::runtime::Runtime;
use crate::subjects::Pattern;
use crate::subjects::lists::{Adjusting, Conventional, Lists};
use crate::support::Random;
use adjudge_engine::Result;

/// An update of `map` may cost this many times more on a list that is a hundred times longer.
const MAP_RATIO: f64 = 3.0;

pub fn map_scaling(report: &mut Report) -> Result<()> {
    let sizes = if report.mode == Mode::Bench { [10_000, 1_000_000] } else { [10, 1000] };
    let [small, large] = [map_updates(sizes[0], sizes[1])?, map_updates(sizes[1], sizes[1])?];
    let [short, long] = sizes.map(|size| format!("{} cells", number(size as f64)));
    let caption = "An update of `map`. At random positions, the long list's trace is not in the cache.";
    report.heading("scaling", caption, &["positions", &short, &long, "ratio", "target"]);
    let is_met = report.mode == Mode::Test || large[0] <= MAP_RATIO * small[0];
    let verdict = report.judge(is_met, format!("an update of map grows at most {MAP_RATIO} times"));
    let rows = [("in order", format!("{MAP_RATIO}: {verdict}")), ("at random", "none".into())];
    for (i, (name, target)) in rows.into_iter().enumerate() {
        report.row(&[name.into(), time(small[i]), time(large[i]), number(large[i] / small[i]), target]);
    }
    Ok(())
}

/// The seconds of an update in order and at random: each the median of five passes, which share `changes`.
fn map_updates(size: usize, changes: usize) -> Result<[f64; 2]> {
    let (subject, mut random) = (&mut *(on_eager::MAP.start)(size, Pattern::Propagate)?.0, Random(2));
    check(subject, None, true)?;
    let in_order: Vec<_> = (0..size).cycle().take(changes).collect();
    let at_random: Vec<_> = (0..changes).map(|_| random.below(size)).collect();
    let mut times = [0.0; 2];
    for (time, positions) in times.iter_mut().zip([in_order, at_random]) {
        let passes = positions.chunks(changes / 5).map(|positions| Ok(pass(subject, positions)?.0));
        *time = median(passes.collect::<Result<_>>()?);
        check_changes(subject, &[size / 2], true)?;
    }
    Ok(times)
}

/// IFL's Theorems 2 and 3: a change at the head costs O(n log n), or O(n) with adaptive memoization.
pub fn first_pivot(report: &mut Report) -> Result<()> {
    let sizes: &[usize] = if report.mode == Mode::Bench { &[100, 1000, 10_000] } else { &[100, 1000] };
    let caption = "The reads for each element when quicksort's first pivot is deleted or put back.";
    report.heading("pivot", caption, &["size", "plain", "with copies", "linear with copies"]);
    let mut at_smallest = None;
    for &size in sizes {
        let reads = |program: Program| {
            let subject = &mut *(program.start)(size, Pattern::Propagate)?.0;
            check_changes(subject, &[0], true)?;
            Ok(pass(subject, &[0])?.1 / size as f64)
        };
        let (plain, with_copies) = (reads(on_eager::QUICKSORT)?, reads(on_eager::QUICKSORT_WITH_COPIES)?);
        // A logarithmic factor would add a half at the first step.
        let is_linear = with_copies <= 1.2 * *at_smallest.get_or_insert(with_copies);
        let verdict = report.judge(is_linear, format!("a new first pivot takes linear work at {size}"));
        report.row(&[number(size as f64), number(plain), number(with_copies), verdict]);
    }
    Ok(())
}

/// It must come before the other benchmarks, or a leak could hide in the memory that they have freed.
pub fn memory(report: &mut Report) -> Result<()> {
    let changes = if report.mode == Mode::Bench { 1_000_000 } else { 3000 };
    let caption = format!(
        "The sum of a map over {CELLS} cells, while {} changes each put in a fresh cell and discard an old one. \
         The figures are the most in the first tenth of them, and in the rest.",
        number(changes as f64)
    );
    let columns = ["engine", "held at first", "held later", "resident at first", "resident later", "flat"];
    report.heading("memory", &caption, &columns);
    churn::<Eager>(report, "eager", changes, |cx, list, _| {
        let mapped = eager::lists::map(cx, list)?;
        eager::lists::reduce(cx, mapped, Sum)
    })?;
    churn::<Demand>(report, "demand", changes, |cx, list, _| {
        let mapped = demand::lists::map(cx, list);
        Ok(demand::lists::reduce(cx, mapped, 0, Sum))
    })
}

const CELLS: usize = 100;

fn churn<E: Runtime>(
    report: &mut Report,
    name: &str,
    changes: usize,
    adjusting: Adjusting<E, i64>,
) -> Result<()> {
    let plain: Conventional<i64> = |list, _| conventional::reduce(&conventional::map(list), Sum);
    let (mut lists, _) = Lists::<E, i64>::new(CELLS, Pattern::Batch, plain, adjusting)?;
    let (mut random, mut held, mut resident) = (Random(2), [0; 2], [None; 2]);
    check(&mut lists, None, true)?;
    for hundredth in 0..100 {
        let part = usize::from(hundredth >= 10);
        for _ in 0..changes / 100 {
            lists.replace(random.below(CELLS), i64::random(&mut random))?;
            held[part] = held[part].max(lists.held());
        }
        check(&mut lists, None, true)?;
        resident[part] = resident[part].max(resident_kib());
    }
    // The coins make the trace's size wander. A leak of one slot in each change would multiply it.
    let grows_resident = matches!(resident, [Some(first), Some(later)] if later > first + 512);
    let is_flat = held[1] <= held[0] + held[0] / 4 && !grows_resident;
    let verdict = report.judge(is_flat, format!("memory is flat on {name}: {held:?} held, {resident:?} KiB"));
    let [first, later] = resident.map(|kib| kib.map_or("unknown".into(), |kib| format!("{kib} KiB")));
    report.row(&[name.into(), held[0].to_string(), held[1].to_string(), first, later, verdict]);
    Ok(())
}

/// Only Linux tells this. The peak would not do, since a process inherits its parent's.
fn resident_kib() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
}
