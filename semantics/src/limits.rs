//! How much a file may ask for. Derivations built in Rust have no limits.

use crate::term::meter::Budget;

/// The size of a file.
pub const FILE_BYTES: usize = 128 << 20;

/// How deeply one written phrase may nest. Derivations may nest to any depth.
pub const NESTING: usize = 200_000;

/// The length of a name.
pub const NAME_BYTES: usize = 1_000;

/// The size of an integer, written or computed: a little over 78,900 decimal digits.
pub const INTEGER_BITS: u64 = 1 << 18;

/// The number of nodes in a phrase once its abbreviations are written out.
pub const EXPANDED_NODES: u64 = 1_000_000_000_000;

/// The number of steps in one derivation.
pub const STEPS: usize = 2_000_000;

/// The number of items in one written list of IL, with its abbreviations spliced in.
pub const LIST_ITEMS: usize = 2_000_000;

/// The number of nodes in an IL program that is analysed or converted, once it is written out.
pub const PROGRAM_NODES: u64 = 1_000_000;

/// The steps that the search for two stores takes in one IL program. A file gets four times as many.
pub const SEARCH_STEPS: usize = 1_000_000;

/// The nodes that a small file may keep in memory at once. A larger one may keep more.
pub const LIVE_NODES: u64 = 4_000_000;

/// The nodes that a small file may have built or visited. A larger one may do more.
pub const WORK: u64 = 20_000_000;

/// [`LIVE_NODES`] and [`WORK`] double for a file of this size, and triple from twice this size on.
pub const BYTES_PER_ALLOWANCE: u64 = 4 << 20;

/// What each right step of an IL run adds to [`LIVE_NODES`].
pub const STEP_NODES: u64 = 4;

/// The work that each right step of an IL run may do before it counts towards [`WORK`].
pub const STEP_WORK: u64 = 250;

pub(crate) fn budget(file_bytes: usize) -> Budget {
    let bytes = (file_bytes as u64).min(2 * BYTES_PER_ALLOWANCE);
    let scaled = |allowance: u64| allowance + allowance * bytes / BYTES_PER_ALLOWANCE;
    Budget::new(scaled(LIVE_NODES), scaled(WORK))
}
