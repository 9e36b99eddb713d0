//! Turns a step's problem into a report.

use super::alike::{twins, two_names};
use super::applicable::{applicable_rules, effort_at};
use super::explain::{Explain, Explanation, path_to, whole};
use super::slip::slip;
use super::{Diagnostic, DiagnosticKind, clip, difference, quote};
use crate::inference::{Calculus, Fault, Judgment, Place, Rule};
use crate::notation::{Abridger, Reread, Span, judgment_in_brief};
use crate::term::Sort;

/// Why a step of a file is not known to be right.
pub(crate) enum Problem<C: Calculus> {
    Fault(Box<Fault<C>>),
    /// It has a hole, or a name that is no rule of its judgment.
    NoRule,
    /// A free choice is blank.
    OpenChoice(Place),
    /// An input is blank where nothing comes before.
    BlankInput(usize),
    /// Its premises would be right if they came in this order.
    Misordered(Vec<usize>),
}

/// A step with a problem.
pub(crate) struct Site<'a, C: Calculus> {
    /// The conclusion, then the premises: each with its blanks filled, and as it is written.
    pub(crate) judgments: Vec<(&'a C::Judgment, Reread<C::Phrase>)>,
    pub(crate) rule: Option<C::Rule>,
    pub(crate) rule_span: Span,
    pub(crate) rule_text: &'a str,
}

/// What a report knows of the file around its step.
pub(crate) struct Setting<'a, C: Calculus> {
    /// `None` where there are too many reports to take such care.
    pub(crate) abridger: Option<&'a Abridger<'a, C::Phrase>>,
    /// The rule that each premise names.
    pub(crate) premise_rules: Vec<PremiseRule<'a, C>>,
    /// How many steps it may try, to see where a rule leads.
    pub(crate) effort: usize,
}

pub(crate) enum PremiseRule<'a, C: Calculus> {
    /// `None` for a hole, or a name that the premise's form has no rule for.
    OfItsForm(Option<C::Rule>),
    /// What stands for the rule of a premise whose whole judgment is one blank.
    Formless(&'a str),
}

impl<C: Calculus> Site<'_, C> {
    /// The report on a step that is no part of a tree.
    pub(crate) fn explain(&self, problem: &Problem<C>) -> Box<Diagnostic> {
        self.explain_with(problem, &Abridger::default())
    }

    /// [`Site::explain`], with the names that the file has for its phrases.
    pub(crate) fn explain_with(
        &self,
        problem: &Problem<C>,
        abridger: &Abridger<'_, C::Phrase>,
    ) -> Box<Diagnostic> {
        let effort = effort_at(self.rule_span);
        self.explain_in(problem, &Setting { abridger: Some(abridger), premise_rules: Vec::new(), effort })
    }

    pub(crate) fn explain_in(&self, problem: &Problem<C>, setting: &Setting<'_, C>) -> Box<Diagnostic> {
        Reporter { site: self, setting }.explain(problem)
    }
}

pub(super) struct Reporter<'a, C: Calculus> {
    pub(super) site: &'a Site<'a, C>,
    pub(super) setting: &'a Setting<'a, C>,
}

impl<C: Calculus> Reporter<'_, C> {
    fn explain(&self, problem: &Problem<C>) -> Box<Diagnostic> {
        let Site { rule, rule_text, .. } = *self.site;
        let name = clip(rule.map_or(rule_text, |rule| rule.sheet().name));
        let mut out = self.begin(&name, rule);
        match (problem, rule) {
            (Problem::Fault(fault), Some(rule)) => self.fault(&mut out, fault, rule),
            (Problem::Misordered(order), Some(rule)) => {
                out.diagnostic.kind = DiagnosticKind::Fault;
                self.premise_order(&mut out, rule, order);
                self.show_step(&mut out);
            }
            (Problem::OpenChoice(place), _) => self.open_choice(&mut out, *place),
            (Problem::BlankInput(slot), _) => {
                let place = Place::conclusion(*slot);
                out.diagnostic.title = format!("nothing determines this {}", out.slot_name(place));
                out.mark(Some(place), "write it out", whole);
                out.note("a derivation starts from inputs that are written out; later ones may be blank");
            }
            _ if rule_text == "?" => self.hole(&mut out),
            _ => self.unknown_rule(&mut out),
        }
        out.diagnostic
    }

    pub(super) fn begin<'e>(&'e self, name: &'e str, rule: Option<C::Rule>) -> Explanation<'e, C::Phrase> {
        let mut diagnostic = Diagnostic::error("");
        diagnostic.kind = DiagnosticKind::Gap;
        diagnostic.span = Some(self.site.judgments[0].1.span);
        diagnostic.rule = Some(name.to_owned());
        let judgments =
            self.site.judgments.iter().map(|(judgment, reread)| (judgment.form(), reread)).collect();
        let conditions = rule.map_or(&[][..], |rule| rule.sheet().conditions);
        Explanation { judgments, rule: name, conditions, diagnostic }
    }

    pub(super) fn conclusion(&self) -> &C::Judgment {
        self.site.judgments[0].0
    }

    pub(super) fn abridged(&self, goal: &C::Judgment) -> String {
        self.setting.abridger.map_or_else(|| judgment_in_brief(goal), |abridger| abridger.judgment(goal))
    }

    /// Says what is wrong, but not which other rule to try.
    pub(super) fn describe(&self, out: &mut Explanation<'_, C::Phrase>, fault: &Fault<C>, rule: C::Rule) {
        let sheet = rule.sheet();
        match fault {
            Fault::OtherSubject(subject) => {
                let name = out.subject().map_or("", |place| out.slot_name(place));
                out.title(format!("does not apply to the {name} {}", quote(subject)));
                out.mark(out.subject(), format!("`{}` is for another form of {name}", sheet.name), whole);
                out.note(format!("the rule concludes `{}`", sheet.conclusion));
                out.side_condition(&["v is "]);
                C::Condition::explain_subject(subject, out);
            }
            Fault::Shape { place, expected, found } => {
                out.title(format!("needs {expected}, but found {}", quote(found)));
                out.mark(Some(*place), format!("expected {expected}"), |phrase| {
                    path_to(phrase, |part| part == found)
                });
                out.side_condition(&[" op ", "= fun", "fun f(", "fun[m] f(", "Γ(", "trm(T1)"]);
            }
            Fault::PremiseCount { expected, found } => self.premise_count(out, rule, *expected, *found),
            Fault::PremiseForm { premise, expected } => self.premise_form(out, rule, *premise, expected),
            Fault::Mismatch { place, expected, found } => {
                if let Some(difference) = difference(expected, out.written(*place).unwrap_or(found)) {
                    match slip::<C>(self.conclusion(), *place, &difference) {
                        Some((slip, path)) => out.slip(*place, slip, path),
                        None => out.mismatch(*place, &difference),
                    }
                }
                out.note(match place.premise {
                    None => format!("the rule concludes `{}`", sheet.conclusion),
                    Some(premise) => format!("the rule's premise is `{}`", sheet.premises[premise]),
                });
            }
            Fault::Condition(condition) => condition.explain(out),
            Fault::Malformed(_) | Fault::ForeignRule => out.title(format!("fails: {fault}")),
        }
    }

    /// Notes that a name in `message` has a double among the step's inputs.
    pub(super) fn note_twins(&self, out: &mut Explanation<'_, C::Phrase>, message: &str) {
        if let Some(twins) = twins(message, self.conclusion().inputs(), self.setting.effort as u64) {
            out.note(two_names(&twins));
        }
    }

    /// A report that points into a premise must also show whose premise it is, and one that points
    /// at the configuration before a step must show the step.
    fn show_step(&self, out: &mut Explanation<'_, C::Phrase>) {
        let step = self.site.judgments[0].1.span.start..=self.site.rule_span.start;
        let starts = || out.diagnostic.labels.iter().map(|label| label.span.start);
        if !starts().any(|start| step.contains(&start)) {
            let is_before = starts().any(|start| start < *step.start());
            out.label(self.site.rule_span, if is_before { "applied here" } else { "required by this rule" });
        }
    }

    fn fault(&self, out: &mut Explanation<'_, C::Phrase>, fault: &Fault<C>, rule: C::Rule) {
        out.diagnostic.kind = DiagnosticKind::Fault;
        self.describe(out, fault, rule);
        self.show_step(out);
        if matches!(fault, Fault::Condition(_) | Fault::Shape { .. }) {
            self.note_twins(out, &out.diagnostic.title.clone());
        }
        if !applicable_rules::<C>(self.conclusion()).contains(&rule) {
            self.suggest(out);
        } else if let Fault::PremiseCount { found, .. } = fault {
            self.suggest_for_premises(out, *found);
        }
    }

    fn open_choice(&self, out: &mut Explanation<'_, C::Phrase>, place: Place) {
        let (name, sort) = (out.slot_name(place), out.judgment(place).0.slots[place.component].sort);
        let is_plain = self.conclusion().form().template.is_empty();
        let (what, why) = match place.premise {
            None if matches!(sort, Sort::Expr | Sort::Trace) => {
                ("the address that it allocates".to_owned(), "write it in this step, as in `ret @a`")
            }
            None if is_plain || sort == Sort::Value => {
                ("the location that it allocates".to_owned(), "write it in this step, as in `@l`")
            }
            None => (format!("its {name}"), "write it in this step"),
            Some(_) if is_plain => {
                (format!("the {name} of the earlier evaluation"), "write it in this premise")
            }
            Some(premise) => {
                (format!("the {name} of its {}", out.premise_name(premise)), "write it in this premise")
            }
        };
        out.title(format!("needs you to choose {what}"));
        out.mark(Some(place), why, whole);
        self.show_step(out);
        out.note("this is a free choice, so no blank can stand for it");
    }
}
