//! An expression tree: `tree LOG2_LEAVES CHANGES` builds it, evaluates it, and then changes one leaf at a time.
//!
//! The times are the process's CPU time, and each result is compared with a plain evaluation.

use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Engine, Mod};
use std::hint::black_box;
use std::process::ExitCode;

#[path = "../benches/support/mod.rs"]
mod support;
use support::{Random, peak_mib, timed};

/// The operator of the node that splits its leaves at `middle`.
fn is_plus(middle: usize) -> bool {
    Random(middle as u64).next() & 1 == 0
}

fn apply(is_plus: bool, a: i64, b: i64) -> i64 {
    if is_plus { a + b } else { a - b }
}

fn plain(leaves: &[i64], offset: usize) -> i64 {
    if let [leaf] = leaves {
        return *leaf;
    }
    let (left, right) = leaves.split_at(leaves.len() / 2);
    let middle = offset + left.len();
    apply(is_plus(middle), plain(left, offset), plain(right, middle))
}

fn evaluate(cx: &mut Context, leaves: &[Mod<i64>], offset: usize) -> Result<Mod<i64>> {
    if let [leaf] = leaves {
        return Ok(*leaf);
    }
    let (left, right) = leaves.split_at(leaves.len() / 2);
    let middle = offset + left.len();
    let (is_plus, a, b) = (is_plus(middle), evaluate(cx, left, offset)?, evaluate(cx, right, middle)?);
    cx.compute(move |cx| Ok(apply(is_plus, cx.read(a)?, cx.read(b)?)))
}

fn measure(height: u32, changes: usize) -> Result<()> {
    let (mut random, mut engine) = (Random(1), Engine::new());
    let mut values: Vec<i64> = (0..1 << height).map(|_| random.below(1000) as i64).collect();
    let (leaves, build) = timed(|| values.iter().map(|&value| engine.input(value)).collect::<Vec<_>>());
    let (root, evaluation) = timed(|| engine.run(|cx| evaluate(cx, &leaves, 0)));
    let root = root?;
    assert_eq!(engine.get(root)?, plain(&values, 0));

    let mut edit = || {
        let leaf = random.below(values.len());
        values[leaf] += 1 + random.below(1000) as i64;
        (leaf, values[leaf])
    };
    let edits: Vec<_> = (0..changes).map(|_| edit()).collect();
    let (result, updates) = timed(|| {
        edits.iter().try_fold(0, |_, &(leaf, value)| {
            engine.change(leaves[leaf], value)?;
            black_box(engine.get(root))
        })
    });
    assert_eq!(result?, plain(&values, 0));
    println!(
        "tree 2^{height} build_ms={:.1} eval_ms={:.1} scratch_cpu_ms={:.1} scratch_user_ms={:.1} \
         changes={changes} change_us={:.2} rss_mib={} checked",
        build.cpu * 1e3,
        evaluation.cpu * 1e3,
        (build.cpu + evaluation.cpu) * 1e3,
        (build.user + evaluation.user) * 1e3,
        updates.cpu * 1e6 / changes as f64,
        peak_mib(),
    );
    Ok(())
}

fn main() -> Result<ExitCode> {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|it| it.to_str()?.parse().ok()).collect();
    let [Some(height @ 0..=26), Some(changes @ 1..=100_000_000)] = arguments[..] else {
        eprintln!("usage: tree LOG2_LEAVES CHANGES, with a height up to 26 and 1 to 10^8 changes");
        return Ok(ExitCode::from(2));
    };
    measure(height as u32, changes).map(|()| ExitCode::SUCCESS)
}
