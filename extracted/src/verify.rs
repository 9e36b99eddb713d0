//! Checks a file with both checkers.

use crate::{Exhausted, trees};
use adjudge_semantics::adapton::Adapton;
use adjudge_semantics::aml::Aml;
use adjudge_semantics::ifl::Ifl;
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{CalculusName, Diagnostic, Outcome, Source, Verdict, check, checked_derivations, il};

/// What the extracted checker makes of one derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verification {
    /// It gives the Rust checker's verdict.
    Agrees,
    /// It gives the other one. That is a bug.
    Disagrees,
    /// The derivation has a hole, an unknown rule or a blank that cannot be filled, so it was not asked.
    NotAsked,
    /// It passed a limit.
    Exhausted(Exhausted),
}

impl Verification {
    /// Compares the two checkers' answers.
    pub fn of(verdict: Verdict, accepted: Option<Result<bool, Exhausted>>) -> Verification {
        match accepted {
            None if verdict == Verdict::Valid => Verification::Disagrees,
            None => Verification::NotAsked,
            Some(Ok(accepted)) if accepted == (verdict == Verdict::Valid) => Verification::Agrees,
            Some(Ok(_)) => Verification::Disagrees,
            Some(Err(why)) => Verification::Exhausted(why),
        }
    }
}

/// [`check`], with the extracted checker's answer beside each outcome.
pub fn verify(source: &Source) -> Result<Vec<(Outcome, Verification)>, Box<Diagnostic>> {
    let verified = match CalculusName::of(source)? {
        CalculusName::Aml => compared(checked_derivations::<Aml>(source)?, trees::verify),
        CalculusName::Sail => compared(checked_derivations::<Sail>(source)?, trees::verify),
        CalculusName::Il => compared(il::checked_derivations(source)?, crate::il::verify),
        CalculusName::Adapton => compared(checked_derivations::<Adapton>(source)?, trees::verify),
        CalculusName::Ifl => compared(checked_derivations::<Ifl>(source)?, trees::verify),
        other => return Err(crate::report::not_extracted(other)),
    };
    // `check` has the advice for a file with no derivation.
    if verified.is_empty() { check(source).map(|_| verified) } else { Ok(verified) }
}

fn compared<D>(
    checked: Vec<(Outcome, Option<D>)>,
    verify: fn(&D) -> Result<bool, Exhausted>,
) -> Vec<(Outcome, Verification)> {
    let beside = |(outcome, derivation): (Outcome, Option<D>)| {
        let verification = Verification::of(outcome.verdict, derivation.as_ref().map(verify));
        (outcome, verification)
    };
    checked.into_iter().map(beside).collect()
}
