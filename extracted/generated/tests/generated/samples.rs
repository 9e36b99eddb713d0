//! The translation of `proofs/Test/`, which builds on the crate's own modules.

#![allow(clippy::all, nonstandard_style, unreachable_code, unused)]

use adjudge_generated::native::{List, Shared, Z};
pub use adjudge_generated::{aml, common, sail};

#[rustfmt::skip]
#[path = "coq/library"]
mod library {
    pub mod datatypes;
    pub mod list;
}

#[rustfmt::skip]
#[path = "coq/test"]
pub mod test {
    pub mod aml_runs;
    pub mod constructs;
    pub mod sail_runs;
}

/// The list 1, …, `cells` at location 1, and a change that inserts 0 after its middle.
pub fn list_and_insertion<V: Clone>(
    cells: u64,
    cell: fn(&Z, u64) -> V,
    nil: V,
) -> (common::trie::Trie<V>, Shared<List<Shared<List<(u64, V)>>>>) {
    let holding = |n: u64, rest| cell(&Z::from(i64::try_from(n).unwrap()), rest);
    let entries = (1..=cells).map(|l| (l, holding(l, l + 1))).chain([(cells + 1, nil)]);
    let (middle, new) = (cells / 2, cells + 2);
    let insertion = [(middle, holding(middle, new)), (new, holding(0, middle + 1))].into_iter().collect();
    (
        common::trie::put_all(&entries.collect(), &common::trie::Trie::Nothing),
        [insertion].into_iter().collect(),
    )
}

pub fn sail_nil() -> Shared<sail::syntax::Value> {
    Shared::new(sail::syntax::Value::Inl(Shared::new(sail::syntax::Value::Unit)))
}
