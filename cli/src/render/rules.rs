//! A calculus's rules, as a document.

use super::document::{Block, Document, Label, Mark, Step};
use super::formula::{Class, Formula, Vocabulary};
use crate::rules::Section;
use adjudge_semantics::{CalculusName, RuleSheet};
use std::collections::HashSet;

pub fn sheet(calculus: CalculusName, sections: &[Section]) -> Document {
    let vocabulary = Vocabulary { calculus, abbreviations: HashSet::new(), is_schematic: true };
    let figure = |rule: &&RuleSheet| {
        let label = Some(Label { rule: rule.name.to_owned(), mark: Mark::None, note: None });
        let conditions = rule.conditions.iter().map(|condition| {
            let mut formula = Formula::remark("where");
            formula.push(Class::Space, " ").0.extend(vocabulary.formula(condition).0);
            formula
        });
        let above = rule.premises.iter().map(|premise| vocabulary.formula(premise)).chain(conditions);
        let above = above.map(|formula| Step { formula, label: None, parent: Some(0) });
        let conclusion = Step { formula: vocabulary.formula(rule.conclusion), label, parent: None };
        ([conclusion].into_iter().chain(above).collect(), rule.purpose.to_owned())
    };
    let legend = "A line that starts with “where” is a side condition. The checker computes it, so a derivation \
                  does not write it.";
    let mut blocks = vec![Block::Prose(legend.to_owned())];
    for (form, rules) in sections {
        let (text, remark) = (form.name().to_owned(), form.source().to_owned());
        let schema = Step { formula: vocabulary.formula(form.schema()), label: None, parent: None };
        blocks.extend([
            Block::Heading { text, remark, mark: Mark::None },
            Block::Tree(vec![schema]),
            Block::Rules(rules.iter().map(figure).collect()),
        ]);
    }
    Document { title: format!("The rules of calculus {calculus}"), blocks }
}
