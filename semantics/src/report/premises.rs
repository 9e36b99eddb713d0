//! The reports on premises that are missing, too many, of another form or in another order.

use super::advice::applies;
use super::applicable::{obstacle, promising_rules, subject_is_unknown};
use super::explain::Explanation;
use super::site::{PremiseRule, Reporter};
use super::words::ordinal;
use super::{difference, list, quote};
use crate::inference::{Calculus, Components, Judgment, JudgmentForm, Rule, next_goal};
use crate::term::meter::unmetered;
use crate::term::{Sort, Summarize};

impl<C: Calculus> Reporter<'_, C> {
    pub(super) fn premise_count(
        &self,
        out: &mut Explanation<'_, C::Phrase>,
        rule: C::Rule,
        expected: usize,
        found: usize,
    ) {
        let premises = ["no premises", "1 premise"]
            .get(expected)
            .map_or(format!("{expected} premises"), |&text| text.to_owned());
        let given = if found == 0 { "none".to_owned() } else { found.to_string() };
        out.title(format!("has {premises}, but this step gives {given}"));
        match self.site.judgments.get(expected + 1) {
            Some((_, extra)) => out.label(extra.span, "the rule has no such premise"),
            None => out.label(self.site.rule_span, format!("needs {premises}")),
        }
        let sheet = rule.sheet();
        if expected > 0 {
            out.note(format!(
                "the rule calls for {}",
                list(sheet.premises.iter().map(|p| format!("`{p}`")), "and then")
            ));
        }
        if found > expected && !sheet.conditions.is_empty() {
            out.note("its side conditions are computed, so they are not written as premises");
        }
        if found >= expected {
            return;
        }
        let fitting = unmetered(|| self.fitting_premises(rule));
        let which =
            if expected == 1 { "premise".to_owned() } else { format!("{} premise", ordinal(fitting.len())) };
        if let Some(goal) = self.premise_goal(rule, &fitting) {
            out.help(match found {
                0 => format!("the {which} here is `{goal}`"),
                _ => format!("the {which} is missing: here it is `{goal}`"),
            });
        }
    }

    /// Names the other rules that the step's premises are right for.
    pub(super) fn suggest_for_premises(&self, out: &mut Explanation<'_, C::Phrase>, count: usize) {
        for (rule, outlook) in promising_rules::<C>(&self.as_written(), self.setting.effort) {
            let sheet = rule.sheet();
            if sheet.premises.len() == count && unmetered(|| self.fitting_premises(rule)).len() == count {
                out.help(format!(
                    "`{}` {}, and has as many premises as this step",
                    sheet.name,
                    applies(&outlook)
                ));
            }
        }
    }

    /// The step's first premises, for as long as they could be those of `rule`, with their blank inputs filled.
    fn fitting_premises(&self, rule: C::Rule) -> Vec<C::Judgment> {
        let mut fitting: Vec<C::Judgment> = Vec::new();
        for (index, (premise, _)) in self.site.judgments[1..].iter().enumerate() {
            let Some(goal) = next_goal::<C>(self.conclusion(), rule, &Vec::from_iter(&fitting)) else {
                break;
            };
            let (filled, own_rule) = match self.setting.premise_rules.get(index) {
                Some(PremiseRule::Formless("?")) => (Some(goal), None),
                Some(PremiseRule::Formless(name)) => {
                    let own = C::Rule::all(goal.form()).find(|own| own.sheet().is_called(name));
                    (own.map(|_| goal), own)
                }
                Some(PremiseRule::OfItsForm(own)) => (filled_from::<C>(premise, &goal), *own),
                None => (filled_from::<C>(premise, &goal), None),
            };
            let Some(filled) = filled else { break };
            let is_refused =
                |own: C::Rule| own.form() == filled.form() && obstacle::<C>(&filled, own).is_some();
            if !subject_is_unknown::<C>(&filled) && own_rule.is_some_and(is_refused) {
                break;
            }
            fitting.push(filled);
        }
        fitting
    }

    pub(super) fn premise_form(
        &self,
        out: &mut Explanation<'_, C::Phrase>,
        rule: C::Rule,
        premise: usize,
        expected: &'static JudgmentForm,
    ) {
        let ((written, reread), which) = (&self.site.judgments[premise + 1], out.premise_name(premise));
        let (sheet, found) = (rule.sheet(), written.form());
        out.title(format!(
            "calls for {} as its {which}, but found {}",
            expected.with_article(),
            found.with_article()
        ));
        out.label(reread.span, format!("expected `{}`", sheet.premises[premise]));
        let earlier: Vec<_> = self.site.judgments[1..=premise].iter().map(|it| it.0.clone()).collect();
        let goal = unmetered(|| next_goal::<C>(self.conclusion(), rule, &Vec::from_iter(&earlier)));
        let target = |form: &JudgmentForm| form.slots.iter().position(|slot| slot.sort == Sort::Location);
        let has_arrow = |form: &JudgmentForm| form.arrow.contains('>');
        match (target(expected), target(found)) {
            _ if !has_arrow(expected) || !has_arrow(found) => {}
            _ if expected.arrow != found.arrow => {
                out.help(format!("its arrow must be `{}`, and not `{}`", expected.arrow, found.arrow));
                out.note(format!("what `{}` is for: {}", sheet.name, sheet.purpose));
            }
            (Some(slot), None) => {
                let known = goal.as_ref().map(|goal| goal.get(slot)).filter(|it| !it.summary().has_unknown());
                let shown = known.map_or("@l".to_owned(), |target| quote(&target));
                let subject = expected.slots[expected.subject()].name;
                out.help(format!("its target is missing: write `{shown} <-` before the {subject}"));
            }
            (None, Some(_)) => out.help("it is stable, so it has no target"),
            _ => {}
        }
        if let Some(goal) = goal {
            out.help(format!("the {which} here is `{}`", self.abridged(&goal)));
        }
    }

    /// `order` has the numbers of the written premises, in the order in which they must come.
    pub(super) fn premise_order(&self, out: &mut Explanation<'_, C::Phrase>, rule: C::Rule, order: &[usize]) {
        let how = if order.len() == 2 { "the other" } else { "another" };
        out.title(format!("has its premises in {how} order"));
        for (place, &written) in order.iter().enumerate().filter(|(place, written)| place != *written) {
            out.label(self.site.judgments[written + 1].1.span, format!("this must come {}", ordinal(place)));
        }
        let premises = rule.sheet().premises.iter().map(|premise| format!("`{premise}`"));
        out.note(format!("the rule calls for {}", list(premises, "and then")));
    }

    /// The premise of `rule` that comes after those that are `done`.
    pub(super) fn premise_goal(&self, rule: C::Rule, done: &[C::Judgment]) -> Option<String> {
        next_goal::<C>(self.conclusion(), rule, &Vec::from_iter(done)).map(|goal| self.abridged(&goal))
    }
}

/// `premise` with what `goal` has in place of its unknown components, unless the two disagree.
fn filled_from<C: Calculus>(premise: &C::Judgment, goal: &C::Judgment) -> Option<C::Judgment> {
    let agrees = |(wanted, written): (C::Phrase, C::Phrase)| {
        written.summary().has_unknown() || difference(&wanted, &written).is_none()
    };
    let known = |slot| Some(premise.get(slot)).filter(|it| !it.summary().has_unknown());
    (premise.form() == goal.form() && goal.components().zip(premise.components()).all(agrees))
        .then(|| C::Judgment::build(goal.form(), |slot| known(slot).unwrap_or_else(|| goal.get(slot))))
}
