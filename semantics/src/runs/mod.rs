//! What a `run` item comes to, in words. The extracted algorithm and the engines both report in this form.

mod binders;
mod cells;
mod goals;
mod options;
mod report;
mod sharing;

pub use crate::term::Outcome as Operated;
pub use binders::{Binders, Spellings};
pub use goals::{Ends, Runnable, adapton_obstacle};
pub use options::{FUEL, RunOptions};
pub use report::{Ending, Report, RoundReport, Runs, Stop};
pub use sharing::WrittenOut;

pub(crate) use sharing::largest;

use crate::Name;
use rustc_hash::FxHashSet;

/// A made-up name is `letter`, some primes and a number. This is how many primes keep it apart from `names`.
pub fn primes_to_avoid(letter: char, names: impl IntoIterator<Item = Name>) -> u16 {
    let is_digit = |c: char| c.is_ascii_digit();
    let numbered = names.into_iter().map(Name::as_str).filter(|name| name.ends_with(is_digit));
    let taken: FxHashSet<_> = numbered.map(|name| name.trim_end_matches(is_digit)).collect();
    let is_free = |&primes: &u16| !taken.contains(&*format!("{letter}{}", "'".repeat(primes.into())));
    (0..u16::MAX).find(is_free).unwrap_or(u16::MAX)
}

/// See [`primes_to_avoid`].
pub fn made_up_name(letter: char, primes: u16, number: u64) -> Name {
    Name::new(&format!("{letter}{}{number}", "'".repeat(primes.into())))
}
