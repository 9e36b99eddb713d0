//! Generated cases, and the derivations that were drawn for them, as files.

use super::Script;
use super::derivations::names_in;
use super::derivations::with_choice_only;
use super::header;
use crate::il::Derivation;
use crate::il::derivation::is_right;
use crate::il::judgment::LIVE;
use crate::il::{Judgment, Phrase, Rule};
use crate::inference::{Components as _, Judgment as _};
use crate::notation::{Chain, Glossary, chain_item};
use crate::term::Phrase as _;

impl Derivation {
    pub(in crate::il) fn to_item(
        &self,
        name: &str,
        glossary: &mut Glossary<Phrase>,
        written: impl FnMut(&(Judgment, Rule)) -> Judgment,
    ) -> String {
        let (start, steps) = self.chain();
        let judgments: Vec<_> = steps.iter().map(written).collect();
        let steps = judgments.iter().zip(steps.iter().map(|(_, rule)| rule.sheet().name)).collect();
        let claim = self.claim().map(|(claim, rule)| (claim, rule.sheet().name));
        chain_item(name, &Chain { claim, start: &start, steps }, glossary)
    }
}

/// The `run` item and the derivations. Steps that follow the rules are blank, so the others stand out.
pub(in crate::il) fn case_file(script: &Script, derivations: &[(&str, Derivation)]) -> String {
    let glossary = &mut Glossary::new(&script.inputs().iter().map(names_in).collect::<String>());
    let mut file = format!("{}\n{}\n", header(script.live), script.to_item(glossary));
    for (number, (name, derivation)) in derivations.iter().enumerate() {
        let is_blank = |step: &_| is_right(step) && !matches!(derivation, Derivation::Store(..));
        let written = |step: &(Judgment, Rule)| match is_blank(step) {
            true => with_choice_only(&step.0, Judgment::unknown(step.0.form())),
            false => step.0.clone(),
        };
        let name = match derivations[..number].iter().filter(|(earlier, _)| earlier == name).count() {
            0 => name.to_string(),
            earlier => format!("{name}_{}", earlier + 1),
        };
        file.extend(["\n", &derivation.to_item(&name, glossary, written), "\n"]);
    }
    file
}

/// A file with this one derivation of generated code. For each step, `is_blank` says which results to omit.
pub(in crate::il) fn file_with_blanks(derivation: &Derivation, is_blank: &[Vec<bool>]) -> String {
    let (mut is_blank, mut live) = (is_blank.iter(), false);
    let item = derivation.to_item("blanked", &mut Glossary::new(""), |(judgment, _)| {
        let (form, mut written) = (judgment.form(), judgment.clone());
        live = *form == LIVE;
        for (slot, _) in (form.inputs..).zip(is_blank.next().into_iter().flatten()).filter(|it| *it.1) {
            written.set(slot, Phrase::unknown(form.slots[slot].sort));
        }
        written
    });
    format!("{}\n{item}\n", header(live))
}
