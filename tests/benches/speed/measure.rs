//! The processor time and the peak memory of a whole process.

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use std::path::Path;
use std::process::{Command, ExitCode};

/// The argument that makes the benchmark [`supervise`] a program.
pub const SUPERVISE: &str = "supervise";

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mib: u64,
}

/// Two cells of a table.
impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.2} | {}", self.seconds, self.mib)
    }
}

/// Runs a program that must end with `status`, and gives its cost and all that it printed.
pub fn measure(program: &Path, arguments: &[&str], status: i32) -> (Cost, String) {
    // A child inherits its parent's peak memory, so a fresh process has to start it.
    let mut supervisor = Command::new(std::env::current_exe().expect("the benchmark has a path"));
    let output = supervisor.arg(SUPERVISE).arg(program).args(arguments).output().expect("it starts");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert_eq!(output.status.code(), Some(status), "{program:?} {arguments:?}: {stderr}");
    let (errors, cost) = stderr.rsplit_once('\n').expect("the cost is on the last line");
    let (seconds, mib) = cost.split_once(' ').expect("seconds and MiB");
    let cost = Cost { seconds: seconds.parse().expect("seconds"), mib: mib.parse().expect("MiB") };
    (cost, stdout.into_owned() + errors)
}

/// Runs a program, then adds its cost to standard error.
pub fn supervise(program: &str, arguments: &[&str]) -> ExitCode {
    let status = Command::new(program).args(arguments).status();
    let seconds = processor_seconds(UsageWho::RUSAGE_CHILDREN);
    let status = status.unwrap_or_else(|error| panic!("cannot run `{program}`: {error}"));
    let peak = getrusage(UsageWho::RUSAGE_CHILDREN).expect("the usage is readable").max_rss();
    eprint!("\n{seconds} {}", peak >> if cfg!(target_os = "macos") { 20 } else { 10 });
    ExitCode::from(status.code().expect("the program was not killed") as u8)
}

/// The user and system time so far. Unlike the clock's time, it leaves out waiting for a core.
pub fn processor_seconds(who: UsageWho) -> f64 {
    let usage = getrusage(who).expect("the usage is readable");
    (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6
}

/// The quickest of several runs, which is the one that other processes disturbed least.
pub fn best_of<T>(runs: usize, mut run: impl FnMut() -> (Cost, T)) -> (Cost, T) {
    (0..runs).map(|_| run()).min_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds)).expect("there is a run")
}
