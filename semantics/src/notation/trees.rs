//! The items of a file whose derivations are trees.

use super::explain::explain;
use super::fill::fill_tree;
use super::outline::{Kind, Listed, MOST_STEPS, Outliner};
use super::progress::measure;
use super::tree::Tree;
use super::{
    Answer, Components, Edits, Glossary, Goal, Item, Items, Outcome, Parsed, Parser, RuleNames, disagreement,
    fill_in,
};
use crate::big_step::{Language, Phrase, Script};
use crate::inference::{Calculus, Derivation, Judgment};

/// Reads the items of a file in any calculus but IL.
pub(crate) struct Trees<L: Language + Calculus> {
    /// The derivations read so far, if they are wanted.
    pub(super) kept: Option<Vec<Option<Derivation<L>>>>,
    /// The `run` items read so far, if they are wanted.
    pub(super) scripts: Option<Vec<Script<L>>>,
    /// How far each derivation has got, if that is wanted.
    pub(super) answers: Option<Vec<Answer<L>>>,
    /// Their outlines, if they are wanted.
    pub(super) outliner: Option<Outliner<Phrase<L>>>,
}

impl<L: Language + Calculus> Default for Trees<L> {
    fn default() -> Self {
        Trees { kept: None, scripts: None, answers: None, outliner: None }
    }
}

impl<L: Language + Calculus<Phrase = Phrase<L>>> Items for Trees<L> {
    type Calculus = L;

    fn fresh(&self) -> Self {
        Trees::default()
    }

    fn run(&mut self, parser: &mut Parser<'_, Phrase<L>>, item: &Item) -> Parsed<()> {
        let script = parser.script(item)?;
        parser.end_item()?;
        if let Some(scripts) = &mut self.scripts {
            scripts.push(script);
        }
        Ok(())
    }

    fn exercise(&mut self, parser: &mut Parser<'_, Phrase<L>>) -> Parsed<Goal<L>> {
        let (form, components) = parser.judgment(L::Judgment::FORMS)?;
        parser.end_item().map(|()| Goal::new(form, &components))
    }

    fn derive(
        &mut self,
        parser: &mut Parser<'_, Phrase<L>>,
        names: &RuleNames,
        item: &Item,
        glossary: Option<&mut Glossary<Phrase<L>>>,
    ) -> Parsed<(Outcome, Edits)> {
        let mut tree = Tree::<L>::read(parser, names)?;
        parser.end_item()?;
        let problems = fill_tree(&mut tree, parser)?;
        if let Some(answers) = &mut self.answers {
            answers.push(measure(&tree, &problems));
        }
        let diagnostics = explain(&tree, problems, parser)?;
        let outcome = Outcome::new(item.name, tree.steps.len(), diagnostics);
        if let Some(outliner) = &mut self.outliner {
            outliner.add(parser, (item, &outcome), (&listed(&tree, MOST_STEPS), tree.steps.len()), reread)?;
        }
        let edits =
            glossary.map(|glossary| fill_in(parser, glossary, item, &listed(&tree, usize::MAX), reread));
        let derivation = tree.into_derivation();
        if outcome.diagnostics.is_empty() && derivation.as_ref().is_none_or(|tree| tree.check().is_err()) {
            return Err(disagreement(item.head));
        }
        if let Some(kept) = &mut self.kept {
            kept.push(derivation);
        }
        Ok((outcome, edits.transpose()?.unwrap_or_default()))
    }
}

fn reread<C: Calculus>(
    parser: &mut Parser<'_, C::Phrase>,
    _: &Listed<'_, C>,
) -> Parsed<Components<C::Phrase>> {
    Ok(parser.judgment(C::Judgment::FORMS)?.1)
}

/// The first steps, `most` at most.
fn listed<C: Calculus>(tree: &Tree<C>, most: usize) -> Vec<Listed<'_, C>> {
    let listed = tree.steps.iter().enumerate().take(most).map(|(number, step)| Listed {
        kind: Kind::Inference,
        judgment: &step.judgment,
        rule: step.rule,
        start: step.start,
        rule_span: step.rule_span,
        premises: tree.premises(number).count(),
    });
    listed.collect()
}
