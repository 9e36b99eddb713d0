//! `adjudge fill` and `export`.

use crate::check::{reports, status};
use crate::input::Input;
use crate::output::{Output, Status};
use adjudge_semantics::{self as semantics, Diagnostic, Outcome, Source};
use std::path::Path;

pub fn fill(path: &Path, out: &mut Output, err: &mut Output) -> Status {
    rewrite(path, out, err, |source| {
        semantics::fill(source).map(|filled| (filled.bytes().to_vec(), filled.outcomes))
    })
}

pub fn export(path: &Path, out: &mut Output, err: &mut Output) -> Status {
    rewrite(path, out, err, adjudge_extracted::export)
}

/// The text goes to standard output and the reports to standard error, so the first can be saved.
fn rewrite<T: AsRef<[u8]>>(
    path: &Path,
    out: &mut Output,
    err: &mut Output,
    process: impl FnOnce(&Source) -> Result<(T, Vec<Outcome>), Box<Diagnostic>>,
) -> Status {
    let input = Input::read(path);
    let recovered = input.recover(None, process);
    let (text, outcomes) =
        recovered.value.as_ref().map_or((&[][..], &[][..]), |(text, outcomes)| (text.as_ref(), outcomes));
    out.bytes(text);
    out.flush();
    let unread = input.report_unread(&recovered, err);
    outcomes.iter().flat_map(reports).for_each(|diagnostic| input.report(diagnostic, err));
    unread.max(status(outcomes))
}
