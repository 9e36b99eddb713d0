//! Writes a file's valid derivations as Coq theorems.

use crate::big_step::{Generated, RuleName, print};
use crate::bridge::Mirror;
use crate::gallina::Gallina;
use adjudge_semantics::aml::Aml;
use adjudge_semantics::common::Store;
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{CalculusName, Derivation, Diagnostic, Outcome, Source, Verdict, check, derivations};
use std::fmt::Write;

/// A Coq file that proves the conclusion of each valid derivation in the relation itself, and what
/// [`check`] gives for them all.
pub fn export(source: &Source) -> Result<(String, Vec<Outcome>), Box<Diagnostic>> {
    let outcomes = check(source)?;
    let text = match CalculusName::of(source)? {
        CalculusName::Aml => {
            let nameless = |derivation: Option<Derivation<Aml>>| derivation?.nameless();
            theorems(&outcomes, derivations::<Aml>(source)?.into_iter().map(nameless))?
        }
        CalculusName::Sail => theorems(&outcomes, derivations::<Sail>(source)?.into_iter())?,
        CalculusName::Il => crate::il::theorems(&outcomes, &adjudge_semantics::il::derivations(source)?),
        other => return Err(crate::report::not_extracted(other)),
    };
    Ok((text, outcomes))
}

fn theorems<L: Generated>(
    outcomes: &[Outcome],
    derivations: impl Iterator<Item = Option<Derivation<L>>>,
) -> Result<String, Box<Diagnostic>>
where
    Store<L>: Mirror,
{
    let mut file = Gallina::default();
    for (outcome, derivation) in
        outcomes.iter().zip(derivations).filter(|(outcome, _)| outcome.verdict == Verdict::Valid)
    {
        let derivation = derivation
            .ok_or_else(|| Diagnostic::error(format!("`{}` is too large to export", outcome.name)))?;
        // `(JStable σ e …)` is the checker's data for `stable σ e …`.
        let judgment = derivation.conclusion.print(&mut file);
        let arguments = judgment.strip_suffix(')').and_then(|it| it.split_once(' ')).unwrap_or_default().1;
        let statement = format!("{} {arguments}", snake_case(&derivation.rule.names().0));
        let proof = format!("apply (check_sound {})", print(&derivation, &mut file));
        file.theorem(&outcome.name, &statement, &proof);
    }
    Ok(file.finish(L::MODULE))
}

impl Gallina {
    /// States a theorem. `proof` reduces it to a run of the proved checker.
    pub(crate) fn theorem(&mut self, name: &str, statement: &str, proof: &str) {
        let name = self.identifier("derived", name);
        let _ = writeln!(
            self.text,
            "\nTheorem {name} :\n  {statement}.\nProof. {proof}. vm_compute. reflexivity. Qed.\n"
        );
    }

    pub(crate) fn finish(self, module: &str) -> String {
        let usage = "(** After [make -C proofs], check this with [coqc -Q proofs Adjudge FILE.v]. *)";
        format!("{usage}\n\nFrom Adjudge.{module} Require Import CheckerFacts.\n\n{}\n", self.text.trim())
    }
}

fn snake_case(name: &str) -> String {
    let letter =
        |c: char| if c.is_ascii_uppercase() { format!("_{}", c.to_ascii_lowercase()) } else { c.to_string() };
    name.chars().map(letter).collect::<String>().trim_start_matches('_').to_owned()
}
