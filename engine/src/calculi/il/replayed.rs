//! IL's cases, as the obligations draw them.

use crate::calculi::Options;
use crate::calculi::obligations::{FURTHER_CHANGES, Replayed};
use adjudge_semantics::il::{Block, Case, Store, Word};
use quickcheck::{Arbitrary, Gen};

impl Replayed for Case {
    const COUNTS: [&str; 2] = ["updates re-evaluated", "memo hits"];

    /// Each further change takes some blocks from one of the case's own rounds, and may alter a block's number
    /// or add a cell. The last may take one away, which can leave the program stuck.
    fn lengthen(&mut self, random: &mut Gen) {
        let inputs: Vec<_> = self.script().stores().collect();
        for left in (0..FURTHER_CHANGES).rev() {
            let earlier = &inputs[usize::arbitrary(random) % inputs.len()];
            let altered = |(location, block): (_, &Block)| {
                let mut cells: Vec<_> = block.cells().map(|(_, word)| Some(word.clone())).collect();
                match (u8::arbitrary(random) % 24, cells.first_mut()) {
                    (_, None) | (12.., _) => return None,
                    (roll @ 0..5, Some(number)) => *number = Some(Word::from(i64::from(roll))),
                    (5, _) => cells.push(None),
                    (6, _) if left == 0 => drop(cells.pop()),
                    _ => {}
                }
                Some((location, Block::from_iter(cells)))
            };
            self.changes.push(earlier.entries().into_iter().filter_map(altered).collect::<Store>());
        }
    }

    fn is_same_phrase(a: &str, b: &str) -> bool {
        a == b
    }

    /// The engine heeds neither the header nor the number of blocks, so those choose its optimisations.
    fn options(&self) -> Options {
        let sharing = self.store.entries().len().is_multiple_of(2);
        let mut options = Options { selective: self.live, sharing, ..Options::default() };
        (options.run.dps, options.run.live) = (true, true);
        options
    }
}
