//! Seeded numbers and the process's clocks, for the benchmarks and the example.

use std::hint::black_box;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let rounds = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)];
        rounds.into_iter().fold(self.0, |bits, (shift, factor)| (bits ^ bits >> shift).wrapping_mul(factor))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }
}

/// Seconds of the process's own time.
pub struct Time {
    /// With the kernel's share.
    pub cpu: f64,
    pub user: f64,
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Time) {
    let (user, cpu) = (clocks::user(), clocks::cpu());
    let result = black_box(work());
    (result, Time { cpu: clocks::cpu() - cpu, user: clocks::user() - user })
}

pub use clocks::peak_mib;

#[cfg(unix)]
mod clocks {
    use nix::sys::resource::{Usage, UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    use nix::time::ClockId;

    fn usage() -> Usage {
        getrusage(UsageWho::RUSAGE_SELF).expect("a process can see its own usage")
    }

    pub fn cpu() -> f64 {
        let time = ClockId::CLOCK_PROCESS_CPUTIME_ID.now().expect("a process has a clock");
        time.num_nanoseconds() as f64 * 1e-9
    }

    pub fn user() -> f64 {
        usage().user_time().num_microseconds() as f64 * 1e-6
    }

    /// The most memory that has been resident.
    pub fn peak_mib() -> usize {
        usage().max_rss() as usize >> if cfg!(target_vendor = "apple") { 20 } else { 10 }
    }
}

#[cfg(not(unix))]
compile_error!("the benchmarks read the process's clocks, which needs Unix");
