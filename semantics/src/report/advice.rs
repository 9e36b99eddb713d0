//! Which rule to try instead. No rule is named that is known to lead nowhere.

use super::applicable::{applicable_rules, obstacle, promising_rules, subject_is_unknown};
use super::explain::{Explain, Explanation};
use super::site::Reporter;
use super::{DiagnosticKind, list, nearest_rule, quote};
use crate::inference::{Calculus, Components, Judgment, JudgmentForm, Outlook, Rule, is_near_miss, outlook};
use crate::notation::Notation;

impl<C: Calculus> Reporter<'_, C> {
    pub(super) fn hole(&self, out: &mut Explanation<'_, C::Phrase>) {
        out.diagnostic.title = "this step has a hole".to_owned();
        out.label(self.site.rule_span, "choose a rule");
        out.note(format!("the goal is `{}`", self.abridged(self.conclusion())));
        let promising = promising_rules::<C>(self.conclusion(), self.setting.effort);
        if subject_is_unknown::<C>(self.conclusion()) {
            out.note("which rules apply depends on an earlier gap or fault");
        } else if promising.is_empty() {
            self.dead_end(out, self.conclusion());
        }
        for (rule, _) in promising {
            let sheet = rule.sheet();
            out.help(match (sheet.premises.len(), self.premise_goal(rule, &[])) {
                (1, Some(premise)) => format!("`{}` could apply, with the premise `{premise}`", sheet.name),
                (count, Some(first)) => {
                    format!("`{}` could apply, with {count} premises, starting with `{first}`", sheet.name)
                }
                _ => format!("`{}` could apply", sheet.name),
            });
        }
    }

    pub(super) fn unknown_rule(&self, out: &mut Explanation<'_, C::Phrase>) {
        out.diagnostic.kind = DiagnosticKind::Fault;
        let (form, text) = (self.conclusion().form(), self.site.rule_text);
        out.title(format!("is not a rule for {}", form.with_article()));
        out.label(self.site.rule_span, "unknown rule");
        let has_it = |other: &&&JudgmentForm| other.rules.iter().any(|sheet| sheet.is_called(text));
        let mut owners: Vec<_> =
            C::Judgment::FORMS.iter().filter(has_it).map(|other| other.with_article()).collect();
        owners.dedup_by(|variant, plain| variant.starts_with(plain.as_str()));
        let is_meant = |near: &&str| {
            let promising = promising_rules::<C>(&self.as_written(), self.setting.effort);
            subject_is_unknown::<C>(self.conclusion())
                || promising.iter().any(|it| it.0.sheet().name == *near)
        };
        if !owners.is_empty() {
            out.note(format!("it is a rule for {}", list(owners, "or")));
        } else if let Some(near) = nearest_rule(text, form.rules).filter(is_meant) {
            return out.help(format!("did you mean `{near}`?"));
        } else if C::Phrase::is_reserved(text) {
            out.note(format!("`{text}` is a keyword of programs: name the rule that deals with it"));
        } else {
            out.note(format!("`adjudge rules {}` lists the rules", C::NAME));
        }
        self.suggest(out);
    }

    /// Says which rules would apply; if none would, says why not.
    pub(super) fn suggest(&self, out: &mut Explanation<'_, C::Phrase>) {
        let (written, inputs) = (self.as_written(), self.conclusion().as_goal());
        let mut promising = promising_rules::<C>(&written, self.setting.effort);
        let needs_other_results = promising.is_empty() && written != inputs;
        if needs_other_results {
            promising = promising_rules::<C>(&inputs, self.setting.effort);
        }
        if promising.is_empty() {
            return self.dead_end(out, &inputs);
        }
        let results = if needs_other_results { ", with other results" } else { "" };
        let (sure, unsure): (Vec<_>, Vec<_>) =
            promising.into_iter().partition(|it| it.1 == Outlook::Derivable);
        for group in [sure, unsure] {
            let Some((_, outlook)) = group.first() else { continue };
            let names = list(group.iter().map(|(rule, _)| format!("`{}`", rule.sheet().name)), "or");
            out.help(format!("{names} {}{results}", applies(outlook)));
        }
    }

    /// Says why no rule leads to a derivation of `goal`.
    fn dead_end(&self, out: &mut Explanation<'_, C::Phrase>, goal: &C::Judgment) {
        if subject_is_unknown::<C>(goal) {
            return;
        }
        if !applicable_rules::<C>(goal).is_empty() {
            let outlook = outlook::<C>(goal, None, self.setting.effort);
            let why = outlook.obstacle().map(|why| format!(": {why}")).unwrap_or_default();
            return out.note(format!("no rule can derive this{why}"));
        }
        let inputs: Vec<_> = goal.inputs().collect();
        if let Some(result) = C::Condition::final_result(&inputs) {
            return out.note(format!("the run is already complete, with the result {}", quote(&result)));
        }
        let obstacles = C::Rule::all(goal.form()).filter_map(|rule| Some((rule, obstacle::<C>(goal, rule)?)));
        let near: Vec<_> = obstacles.filter(|(_, fault)| is_near_miss(fault)).collect();
        let is_said = near.iter().any(|(rule, _)| Some(*rule) == self.site.rule);
        let Some((rule, fault)) = near.into_iter().next().filter(|_| !is_said) else {
            return out.note("no rule applies here");
        };
        let mut other = self.begin(rule.sheet().name, Some(rule));
        self.describe(&mut other, &fault, rule);
        out.note(format!("no rule applies here: {}", other.diagnostic.title));
        self.note_twins(out, &other.diagnostic.title);
    }

    /// The conclusion without the results that the step's own rule has filled in.
    pub(super) fn as_written(&self) -> C::Judgment {
        let ((conclusion, reread), form) = (&self.site.judgments[0], self.conclusion().form());
        let is_given = |slot: usize| slot < form.inputs || reread.components[slot].phrase.is_some();
        C::Judgment::partial(form, |slot| is_given(slot).then(|| conclusion.get(slot)))
    }
}

/// Only a rule that is seen to lead to a derivation is promised.
pub(super) fn applies(outlook: &Outlook) -> &'static str {
    if *outlook == Outlook::Derivable { "would apply here" } else { "might apply here" }
}
