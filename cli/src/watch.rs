//! `adjudge check --watch`.
//!
//! It asks for the files' times, where events would miss shared and network folders, and a file that an editor
//! replaces or that does not exist yet.

use crate::output::{Output, Status};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(100);

/// Clears a terminal, and moves to its top.
const CLEAR: &str = "\x1B[2J\x1B[H";

/// Calls `check` now and after each change to `paths`, until nothing reads the output any more.
pub fn watch(
    paths: &[PathBuf],
    out: &mut Output,
    err: &mut Output,
    mut check: impl FnMut(&mut Output, &mut Output) -> Status,
) -> Status {
    if paths.iter().any(|path| path == Path::new("-")) {
        err.line("error: `--watch` needs files, and cannot watch standard input");
        return Status::Trouble;
    }
    let mut checked = stamps(paths);
    loop {
        if out.coloured {
            out.text(CLEAR);
            out.flush();
        }
        let status = check(out, err);
        out.flush();
        if out.has_failed() {
            return status;
        }
        err.line("Waiting for a change. Ctrl-C stops.");
        err.flush();
        checked = next_change(paths, &checked);
    }
}

/// What tells one version of a file from the next; `None` while it is not there.
type Stamp = Option<(SystemTime, u64)>;

fn stamps(paths: &[PathBuf]) -> Vec<Stamp> {
    let stamp =
        |path: &PathBuf| path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len())));
    paths.iter().map(stamp).collect()
}

/// Waits until the files differ from `checked` and have stopped changing, so as not to read half of a save.
fn next_change(paths: &[PathBuf], checked: &[Stamp]) -> Vec<Stamp> {
    let mut earlier = checked.to_vec();
    loop {
        std::thread::sleep(INTERVAL);
        let now = stamps(paths);
        if now != checked && now == earlier {
            return now;
        }
        earlier = now;
    }
}
