//! Checks a file with both checkers.

use crate::{Exhausted, Extracted};
use adjudge_semantics::aml::Aml;
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{CalculusName, Diagnostic, Outcome, Source, Verdict, check, derivations, il};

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
    let outcomes = check(source)?;
    let answers = match CalculusName::of(source)? {
        CalculusName::Aml => answers::<Aml>(source)?,
        CalculusName::Sail => answers::<Sail>(source)?,
        CalculusName::Il => {
            il::derivations(source)?.iter().map(|it| it.as_ref().map(crate::il::verify)).collect()
        }
        other => return Err(crate::report::not_extracted(other)),
    };
    let beside = |(outcome, answer): (Outcome, _)| {
        let verification = Verification::of(outcome.verdict, answer);
        (outcome, verification)
    };
    Ok(outcomes.into_iter().zip(answers).map(beside).collect())
}

type Answers = Vec<Option<Result<bool, Exhausted>>>;

fn answers<L: Extracted>(source: &Source) -> Result<Answers, Box<Diagnostic>> {
    Ok(derivations::<L>(source)?.iter().map(|derivation| derivation.as_ref().map(L::verify)).collect())
}
