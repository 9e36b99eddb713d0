//! IFL's extracted algorithm and checker, on the types of `semantics`.

mod mirror;
mod obligations;
mod replay;
mod rounds;

pub(crate) use obligations::obligations;
pub(crate) use rounds::execute;

use crate::big_step::{Execution, Extracted};
use crate::{Exhausted, trees};
use adjudge_semantics::Script;
use adjudge_semantics::ifl::{Derivation, Ifl};
use adjudge_semantics::limits::STEPS;

/// `execute` cuts off. [`crate::RunOptions::cutoff`] can turn that off.
impl Extracted for Ifl {
    fn execute(script: &Script<Ifl>, fuel: u64, derive: bool) -> Execution<Ifl> {
        execute(script, fuel, derive.then_some(STEPS), true)
    }

    fn verify(derivation: &Derivation) -> Result<bool, Exhausted> {
        trees::verify(derivation)
    }
}
