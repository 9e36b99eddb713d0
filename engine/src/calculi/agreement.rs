//! Whether two rounds show the same result, up to the names of what they allocate.

use adjudge_semantics::runs::RoundReport;
use rustc_hash::{FxHashMap, FxHashSet};

/// The value, then each given cell, and then each cell that those lead to. Allocated locations are
/// numbered in the order in which they are met. `given` has the locations that the program's file mentions.
pub(super) fn canonical(round: &RoundReport, given: &FxHashSet<&str>) -> Vec<(String, String)> {
    let store: FxHashMap<_, _> =
        round.store.iter().map(|(key, text)| (key.as_str(), text.as_str())).collect();
    let inputs = round.store.iter().map(|(key, _)| key.as_str()).filter(|key| given.contains(key));
    let mut met: Vec<&str> = inputs.collect();
    met.sort_unstable();
    let mut numbers = FxHashMap::default();
    let (mut lines, mut next) = (Vec::new(), Some(("the value", round.value.as_str())));
    while let Some((key, text)) = next {
        let mut rename = |piece| match piece {
            piece if !is_location(piece) || given.contains(piece) => piece.to_owned(),
            location => {
                let count = numbers.len();
                let number = numbers.entry(location).or_insert_with(|| {
                    met.push(location);
                    count
                });
                format!("@new'{number}")
            }
        };
        lines.push((rename(key), pieces(text).map(rename).collect()));
        next = met.get(lines.len() - 1).map(|&key| (key, store.get(key).copied().unwrap_or("nothing")));
    }
    lines
}

pub(super) fn is_location(piece: &str) -> bool {
    piece.starts_with('@')
}

/// Cuts `text` into its locations and what stands between them.
pub(super) fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = match text.strip_prefix('@') {
            Some(name) => {
                name.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').map(|end| end + 1)
            }
            None => text.find('@'),
        };
        let piece;
        (piece, text) = text.split_at(length.unwrap_or(text.len()));
        Some(piece).filter(|piece| !piece.is_empty())
    })
}
