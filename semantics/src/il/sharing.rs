//! How large a run's phrases are, written out.

use super::Derivation;
use crate::runs::{WrittenOut, largest};

impl WrittenOut for Derivation {
    fn nodes(&self) -> u64 {
        let (start, steps) = self.chain();
        steps.iter().map(|(step, _)| largest(step)).fold(largest(&start), u64::max)
    }
}
