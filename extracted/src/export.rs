//! Writes a file's valid derivations as Coq theorems.

use crate::gallina::Gallina;
use crate::trees::{self, Checked};
use adjudge_semantics::adapton::Adapton;
use adjudge_semantics::aml::Aml;
use adjudge_semantics::ifl::Ifl;
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{
    CalculusName, Derivation, Diagnostic, Outcome, Source, Verdict, check, checked_derivations, il,
};
use std::fmt::Write;

/// A Coq file that proves the conclusion of each valid derivation in the relation itself, and what
/// [`check`] gives for them all.
pub fn export(source: &Source) -> Result<(String, Vec<Outcome>), Box<Diagnostic>> {
    let (text, outcomes) = match CalculusName::of(source)? {
        CalculusName::Aml => of_trees(checked_derivations::<Aml>(source)?),
        CalculusName::Sail => of_trees(checked_derivations::<Sail>(source)?),
        CalculusName::Il => theorems("Il", il::checked_derivations(source)?, crate::il::theorem),
        CalculusName::Adapton => of_trees(checked_derivations::<Adapton>(source)?),
        CalculusName::Ifl => of_trees(checked_derivations::<Ifl>(source)?),
        other => Err(crate::report::not_extracted(other)),
    }?;
    // `check` has the advice for a file with no derivation.
    Ok((text, if outcomes.is_empty() { check(source)? } else { outcomes }))
}

type Exported = Result<(String, Vec<Outcome>), Box<Diagnostic>>;

fn of_trees<C: Checked>(checked: Vec<(Outcome, Option<Derivation<C>>)>) -> Exported {
    theorems(C::MODULE, checked, trees::theorem)
}

/// `theorem` gives a statement, and the tactic that reduces it to a run of the proved checker in `module`.
fn theorems<D>(
    module: &str,
    checked: Vec<(Outcome, Option<D>)>,
    theorem: fn(&D, &mut Gallina) -> Option<(String, String)>,
) -> Exported {
    let (outcomes, derivations): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
    let mut file = Gallina::default();
    for (outcome, derivation) in
        outcomes.iter().zip(derivations).filter(|(outcome, _)| outcome.verdict == Verdict::Valid)
    {
        let (statement, proof) = derivation
            .and_then(|derivation| theorem(&derivation, &mut file))
            .ok_or_else(|| Diagnostic::error(format!("`{}` is too large to export", outcome.name)))?;
        let name = file.identifier("derived", &outcome.name);
        let _ = writeln!(
            file.text,
            "\nTheorem {name} :\n  {statement}.\nProof. {proof}. vm_compute. reflexivity. Qed.\n"
        );
    }
    let usage = "(** After [make -C proofs], check this with [coqc -Q proofs Adjudge FILE.v]. *)";
    let text =
        format!("{usage}\n\nFrom Adjudge.{module} Require Import CheckerFacts.\n\n{}\n", file.text.trim());
    Ok((text, outcomes))
}
