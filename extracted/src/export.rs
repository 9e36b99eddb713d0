//! Writes a file's valid derivations as Coq theorems.

use crate::gallina::Gallina;
use crate::trees::{self, Checked};
use adjudge_semantics::adapton::Adapton;
use adjudge_semantics::aml::Aml;
use adjudge_semantics::ifl::Ifl;
use adjudge_semantics::runs::WrittenOut;
use adjudge_semantics::sail::Sail;
use adjudge_semantics::{
    CalculusName, Derivation, Diagnostic, DiagnosticKind, Outcome, Source, Verdict, check,
    checked_derivations, il,
};
use std::fmt::Write;

/// A phrase with more nodes than this, written out, takes Coq much time and memory.
const COQ_NODES: u64 = 1_000_000;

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
fn theorems<D: WrittenOut>(
    module: &str,
    checked: Vec<(Outcome, Option<D>)>,
    theorem: fn(&D, &mut Gallina) -> Option<(String, String)>,
) -> Exported {
    let (mut outcomes, derivations): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
    let mut file = Gallina::default();
    for (outcome, derivation) in
        outcomes.iter_mut().zip(derivations).filter(|(outcome, _)| outcome.verdict == Verdict::Valid)
    {
        let nodes = derivation.as_ref().map_or(0, D::nodes);
        if nodes > COQ_NODES {
            outcome.warnings.push(too_large_for_coq(&outcome.name, nodes));
        }
        let (statement, proof) = derivation
            .and_then(|derivation| theorem(&derivation, &mut file))
            .ok_or_else(|| Diagnostic::error(format!("`{}` is too large to export", outcome.name)))?;
        let name = file.identifier("derived", &outcome.name);
        let is_respelt = name.strip_prefix("derived_") != Some(&outcome.name);
        let origin = if is_respelt { format!("(** derive {} *)\n", outcome.name) } else { String::new() };
        let _ = writeln!(
            file.text,
            "\n{origin}Theorem {name} :\n  {statement}.\nProof. {proof}. vm_compute. reflexivity. Qed.\n"
        );
    }
    let usage = "(** After [make -C proofs], check this with [coqc -Q proofs Adjudge FILE.v]. *)";
    let text =
        format!("{usage}\n\nFrom Adjudge.{module} Require Import CheckerFacts.\n\n{}\n", file.text.trim());
    Ok((text, outcomes))
}

fn too_large_for_coq(name: &str, nodes: u64) -> Diagnostic {
    let mut warning = Diagnostic::error(format!("Coq may run out of memory or time on `{name}`"))
        .note(format!("written out, one of its phrases has {nodes} nodes"))
        .note("the file keeps shared parts shared, but Coq's checker visits each once for each path to it");
    warning.kind = DiagnosticKind::Warning;
    *warning
}
