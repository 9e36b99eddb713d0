//! Runs programs and checks derivations with the code that Coq extracts from `proofs/`.
//!
//! ```
//! use adjudge_extracted::{Extracted, FUEL};
//! use adjudge_semantics::sail::{Sail, Value};
//! use adjudge_semantics::{Source, scripts};
//!
//! let text = "calculus sail  run copy: {@a -> 1}, read @a as x in write @b <- x  change {@a -> 5}";
//! let script = &scripts::<Sail>(&Source::new(text)?)?[0];
//! let execution = Sail::execute(script, FUEL, true);
//! let second = &execution.rounds[1];
//! assert_eq!(second.output.get("b".into()), Some(&Value::int(5)));
//!
//! let propagation = second.derivation.as_ref().unwrap();
//! assert_eq!((propagation.check(), Sail::verify(propagation)), (Ok(()), Ok(true)));
//! # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
//! ```

pub mod il;
pub mod story;

mod adapton;
mod aml;
mod big_step;
mod bridge;
mod export;
mod gallina;
mod ifl;
mod obligations;
mod report;
mod rounds;
mod sail;
mod sharing;
mod trees;
mod types;
mod verify;

pub use adjudge_generated::native::Exhausted;
pub use adjudge_semantics::runs::{Ending, FUEL, Report, RoundReport, RunOptions, Runs};
pub use big_step::{Execution, Extracted, Round};
pub use export::export;
pub use report::run;
pub use rounds::Failure;
pub use story::story;
pub use verify::{Verification, verify};

use adjudge_generated::native::Limits;
use adjudge_semantics::CalculusName;
use adjudge_semantics::replay::{self, Obligation, Status};

/// Every obligation: for each calculus, those about its rules and then those about its extracted code.
pub fn obligations() -> Vec<Obligation> {
    let own = [
        obligations::aml::obligations(),
        obligations::sail::obligations(),
        il::obligations(),
        adapton::obligations(),
        ifl::obligations(),
    ];
    let mut all = [replay::obligations(), own.concat()].concat();
    all.sort_by_key(|it| {
        (
            CalculusName::ALL.iter().position(|&calculus| calculus == it.calculus()),
            it.status() == Status::Tested,
        )
    });
    all
}

/// What a computation of about this many steps may use.
fn limits(steps: u64) -> Limits {
    // A step substitutes into a term, so it makes about as many calls as the program has nodes.
    const CALLS_PER_STEP: u64 = 100;
    const STACK_BYTES_PER_STEP: u64 = 200;
    const HEAP_BYTES_PER_STEP: u64 = 300;
    let allowance = |per_step| steps.max(FUEL).saturating_mul(per_step);
    let bytes = |per_step| usize::try_from(allowance(per_step)).unwrap_or(usize::MAX);
    Limits {
        calls: allowance(CALLS_PER_STEP),
        stack_bytes: bytes(STACK_BYTES_PER_STEP),
        heap_bytes: bytes(HEAP_BYTES_PER_STEP),
        integer_bits: adjudge_semantics::limits::INTEGER_BITS,
    }
}

/// Runs one level of a recursion whose depth the input decides.
fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}
