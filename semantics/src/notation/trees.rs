//! The items of a file whose derivations are trees.

use super::explain::explain;
use super::fill::fill_tree;
use super::layout::{Line, derive_item};
use super::outline::{Kind, Listed, MOST_STEPS, Outliner};
use super::progress::measure;
use super::tree::Tree;
use super::{Answer, Glossary, Goal, Item, Items, Outcome, Parsed, Parser, RuleNames, disagreement};
use crate::big_step::{Language, Phrase, Script};
use crate::inference::{Calculus, Derivation, Judgment, Rule};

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
    ) -> Parsed<(Outcome, String)> {
        let mut tree = Tree::<L>::read(parser, names)?;
        parser.end_item()?;
        let problems = fill_tree(&mut tree, parser)?;
        if let Some(answers) = &mut self.answers {
            answers.push(measure(&tree, &problems));
        }
        let diagnostics = explain(&tree, problems, parser)?;
        let text = glossary.map(|glossary| {
            glossary.learn(parser);
            derive_item(item.name.as_str(), &lines(&tree, parser), glossary)
        });
        let outcome = Outcome::new(item.name, tree.steps.len(), diagnostics);
        if let Some(outliner) = &mut self.outliner {
            let listed = (&listed(&tree)[..], tree.steps.len());
            outliner.add(parser, (item, &outcome), listed, |it, _| Ok(it.judgment(L::Judgment::FORMS)?.1))?;
        }
        let derivation = tree.into_derivation();
        if outcome.diagnostics.is_empty() && derivation.as_ref().is_none_or(|tree| tree.check().is_err()) {
            return Err(disagreement(item.head));
        }
        if let Some(kept) = &mut self.kept {
            kept.push(derivation);
        }
        Ok((outcome, text.unwrap_or_default()))
    }
}

fn lines<'a, C: Calculus>(tree: &'a Tree<C>, parser: &Parser<'a, C::Phrase>) -> Vec<Line<'a, C::Judgment>> {
    let lines = tree.steps.iter().enumerate().map(|(number, step)| Line {
        judgment: &step.judgment,
        rule: step.rule.map_or(parser.slice(step.rule_span), |rule| rule.sheet().name),
        premises: tree.premises(number).count(),
    });
    lines.collect()
}

fn listed<C: Calculus>(tree: &Tree<C>) -> Vec<Listed<'_, C>> {
    let listed = tree.steps.iter().enumerate().take(MOST_STEPS).map(|(number, step)| Listed {
        kind: Kind::Inference,
        judgment: &step.judgment,
        rule: step.rule,
        start: step.start,
        rule_span: step.rule_span,
        premises: tree.premises(number).count(),
    });
    listed.collect()
}
