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

/// The nodes that a file may keep in memory at once, plus one for every two of its bytes.
pub const LIVE_NODES: u64 = 4_000_000;

/// The nodes that a file may have built or visited, plus eight for each of its bytes.
pub const WORK: u64 = 20_000_000;

pub(crate) fn budget(file_bytes: usize) -> Budget {
    let bytes = file_bytes as u64;
    Budget::new(LIVE_NODES + bytes / 2, WORK + 8 * bytes)
}
