//! Names heavy sharing as the cause where it takes a round past its limits.
//!
//! The extracted code visits a shared part once for each path to it. Nothing says beforehand whether a
//! round will repair a heavily shared trace, so it gets a part of its limits in which to show that it does not.

use crate::Failure;
use adjudge_generated::native::{Exhausted, Limits, within};
use adjudge_semantics::runs::WrittenOut;

/// That part is one in this many.
const TRIAL_SHARE: u8 = 20;

/// The nodes of the last round's trace, written out, if to repair it after a change is beyond the limits.
pub(crate) type TooShared<Round, Change> = fn(&Round, &Change, Limits) -> Option<u64>;

/// Where a script's rounds may meet heavy sharing.
pub(crate) struct Sharing<Round, Change> {
    script_nodes: u64,
    in_trace: Option<TooShared<Round, Change>>,
}

impl<Round, Change> Sharing<Round, Change> {
    /// In the script's own phrases.
    pub(crate) fn of(script: &impl WrittenOut) -> Self {
        Sharing { script_nodes: script.nodes(), in_trace: None }
    }

    /// In its traces too.
    pub(crate) fn and_in_traces(self, is_too_shared: TooShared<Round, Change>) -> Self {
        Sharing { in_trace: Some(is_too_shared), ..self }
    }

    /// Performs a round within the limits for `fuel`. A later one starts `from` the last, under a change.
    pub(crate) fn within<T>(
        &self,
        fuel: u64,
        from: Option<(&Round, &Change)>,
        round: impl Fn() -> T,
    ) -> Result<T, Failure> {
        let limits = crate::limits(fuel);
        let in_full = || match within(limits, &round) {
            Err(Exhausted::Calls | Exhausted::Heap) if self.script_nodes > limits.calls => {
                Err(Failure::HeavilyShared { what: "the program or its input", nodes: self.script_nodes })
            }
            outcome => Ok(outcome?),
        };
        let Some((is_too_shared, (last, change))) = self.in_trace.zip(from) else { return in_full() };
        let calls = limits.calls / u64::from(TRIAL_SHARE);
        let heap_bytes = limits.heap_bytes / usize::from(TRIAL_SHARE);
        match within(Limits { calls, heap_bytes, ..limits }, &round) {
            Err(Exhausted::Calls | Exhausted::Heap) => match is_too_shared(last, change, limits) {
                Some(nodes) => Err(Failure::HeavilyShared { what: "the last round's trace", nodes }),
                None => in_full(),
            },
            outcome => Ok(outcome?),
        }
    }
}
