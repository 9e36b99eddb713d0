//! Times one benchmark at one size, and checks its results between the timed parts.

use crate::subjects::{Started, Subject};
use crate::support::timed;
use adjudge_engine::Result;
use std::ops::Range;

/// Times are in seconds.
pub struct Figures {
    pub conventional: f64,
    pub from_scratch: f64,
    pub update: f64,
    /// For each update.
    pub work: f64,
}

/// What a run is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Bench,
    /// Tiny inputs, with the checks and the counts. No time is judged.
    Test,
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median of up to five times. What takes long is steady enough to be done once.
fn steady(mode: Mode, mut time: impl FnMut() -> Result<f64>) -> Result<f64> {
    let (first, taken) = timed(&mut time);
    let repeats = if mode == Mode::Bench { 2 * ((0.15 / taken.cpu) as usize).min(2) } else { 0 };
    let times = std::iter::once(first).chain((0..repeats).map(|_| time()));
    Ok(median(times.collect::<Result<_>>()?))
}

/// Which positions are timed.
#[derive(Clone, Copy)]
pub enum Sample {
    /// For where a few positions that could be anywhere, such as a hull's corners, make up much of the mean.
    All,
    /// This many, spread evenly.
    Even(usize),
    /// The same, with one at least between each two powers of two, weighted by how many it stands for. The
    /// first few pivots make up much of quicksort's mean, and an even sample would miss them.
    WithHead(usize),
}

impl Sample {
    /// Groups of positions, each with the share of all `count` that it stands for.
    fn groups(self, count: usize) -> Vec<(Vec<usize>, f64)> {
        match self {
            Sample::All => vec![((0..count).collect(), 1.0)],
            Sample::Even(wanted) => vec![(spread(wanted, 0..count), 1.0)],
            Sample::WithHead(wanted) => (0..=count.next_power_of_two().ilog2())
                .map(|power| (1 << power) / 2..count.min(1 << power))
                .map(|range| (range.len(), range))
                .map(|(len, range)| {
                    (spread((wanted * len).div_ceil(count), range), len as f64 / count as f64)
                })
                .collect(),
        }
    }
}

/// Up to `wanted` of `positions`, each in the middle of its share.
fn spread(wanted: usize, positions: Range<usize>) -> Vec<usize> {
    let shares = wanted.min(positions.len());
    (0..shares).map(|share| positions.start + (2 * share + 1) * positions.len() / (2 * shares)).collect()
}

/// Makes a change at each position and takes it back. Gives the mean seconds and work of an update.
pub fn pass(subject: &mut dyn Subject, positions: &[usize]) -> Result<(f64, f64)> {
    let (before, updates) = (subject.work(), 2.0 * positions.len() as f64);
    let (result, time) = timed(|| {
        positions.iter().try_for_each(|&position| {
            subject.change(position)?;
            subject.restore(position)
        })
    });
    result.map(|()| (time.cpu / updates, (subject.work() - before) as f64 / updates))
}

pub fn check(subject: &mut dyn Subject, changed: Option<usize>, is_whole: bool) -> Result<()> {
    assert!(subject.is_right(changed, is_whole)?, "the result is wrong, with the change at {changed:?}");
    Ok(())
}

/// Checks the result while each change is in force, and at the end.
pub fn check_changes(subject: &mut dyn Subject, positions: &[usize], is_whole: bool) -> Result<()> {
    for &position in positions {
        subject.change(position)?;
        check(subject, Some(position), is_whole)?;
        subject.restore(position)?;
    }
    check(subject, None, is_whole)
}

pub fn measure(mode: Mode, start: impl Fn() -> Started, sample: Sample) -> Result<Figures> {
    let mut latest = None;
    let from_scratch = steady(mode, || {
        latest = None;
        Ok(latest.insert(start()?).1)
    })?;
    let subject = &mut *latest.expect("there has been a run").0;
    let conventional = steady(mode, || Ok(subject.time_conventional()))?;
    check(subject, None, false)?;

    let (count, mut first_work) = (subject.positions(), None);
    let groups = sample.groups(count);
    let update = steady(mode, || {
        let (mut seconds, mut work) = (0.0, 0.0);
        for (positions, share) in &groups {
            let means = pass(subject, positions)?;
            (seconds, work) = (seconds + share * means.0, work + share * means.1);
        }
        first_work.get_or_insert(work);
        Ok(seconds)
    })?;

    // A check costs a conventional run, so the large inputs get few. Demanding all of a lazy output changes
    // what later updates do, so that comes last.
    if count < 1 << 14 {
        let ends_and_between = [&[0, count - 1], &spread(4096 / count, 0..count)[..]].concat();
        check_changes(subject, &ends_and_between, false)?;
    }
    check_changes(subject, &[count / 3], true)?;
    Ok(Figures { conventional, from_scratch, update, work: first_work.expect("there has been a pass") })
}
