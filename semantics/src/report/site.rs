//! Turns a step's problem into a report.

use super::applicable::{applicable_rules, obstacle, subject_is_unknown};
use super::explain::{Explain, Explanation, path_to, whole};
use super::{Diagnostic, DiagnosticKind, clip, list, nearest_rule, quote};
use crate::inference::next_goal;
use crate::inference::{Calculus, Fault, Judgment, JudgmentForm, Place, Rule};
use crate::notation::{Reread, Span, judgment_in_brief};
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
}

/// A step with a problem.
pub(crate) struct Site<'a, C: Calculus> {
    /// The conclusion, then the premises: each with its blanks filled, and as it is written.
    pub(crate) judgments: Vec<(&'a C::Judgment, Reread<C::Phrase>)>,
    pub(crate) rule: Option<C::Rule>,
    pub(crate) rule_span: Span,
    pub(crate) rule_text: &'a str,
}

impl<C: Calculus> Site<'_, C> {
    pub(crate) fn explain(&self, problem: &Problem<C>) -> Box<Diagnostic> {
        let name = clip(self.rule.map_or(self.rule_text, |rule| rule.sheet().name));
        let mut out = self.begin(&name, self.rule);
        match (problem, self.rule) {
            (Problem::Fault(fault), Some(rule)) => self.fault(&mut out, fault, rule),
            (Problem::OpenChoice(place), _) => self.open_choice(&mut out, *place),
            (Problem::BlankInput(slot), _) => {
                let place = Place::conclusion(*slot);
                out.diagnostic.title = format!("nothing determines this {}", out.slot_name(place));
                out.mark(Some(place), "write it out", whole);
                out.note("a derivation starts from inputs that are written out; later ones may be blank");
            }
            _ if self.rule_text == "?" => self.hole(&mut out),
            _ => self.unknown_rule(&mut out),
        }
        out.diagnostic
    }

    fn begin<'e>(&'e self, name: &'e str, rule: Option<C::Rule>) -> Explanation<'e, C::Phrase> {
        let mut diagnostic = Diagnostic::error("");
        diagnostic.kind = DiagnosticKind::Gap;
        diagnostic.span = Some(self.judgments[0].1.span);
        diagnostic.rule = Some(name.to_owned());
        let judgments = self.judgments.iter().map(|(judgment, reread)| (judgment.form(), reread)).collect();
        let conditions = rule.map_or(&[][..], |rule| rule.sheet().conditions);
        Explanation { judgments, rule: name, conditions, diagnostic }
    }

    fn conclusion(&self) -> &C::Judgment {
        self.judgments[0].0
    }

    /// Says what is wrong, but not which other rule to try.
    fn describe(&self, out: &mut Explanation<'_, C::Phrase>, fault: &Fault<C>, rule: C::Rule) {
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
            Fault::PremiseForm { premise, expected } => {
                let (found, reread) = &self.judgments[premise + 1];
                let (expected, found) = (expected.with_article(), found.form().with_article());
                out.title(format!(
                    "calls for {expected} as its {}, but found {found}",
                    out.premise_name(*premise)
                ));
                out.label(reread.span, format!("expected `{}`", sheet.premises[*premise]));
            }
            Fault::Mismatch { place, expected, found } => {
                out.mismatch(*place, expected, found);
                out.note(match place.premise {
                    None => format!("the rule concludes `{}`", sheet.conclusion),
                    Some(premise) => format!("the rule's premise is `{}`", sheet.premises[premise]),
                });
            }
            Fault::Condition(condition) => condition.explain(out),
            Fault::Malformed(_) | Fault::ForeignRule => out.title(format!("fails: {fault}")),
        }
    }

    /// A report that points into a premise must also show whose premise it is, and one that points
    /// at the configuration before a step must show the step.
    fn show_step(&self, out: &mut Explanation<'_, C::Phrase>) {
        let step = self.judgments[0].1.span.start..=self.rule_span.start;
        let starts = || out.diagnostic.labels.iter().map(|label| label.span.start);
        if !starts().any(|start| step.contains(&start)) {
            let is_before = starts().any(|start| start < *step.start());
            out.label(self.rule_span, if is_before { "applied here" } else { "required by this rule" });
        }
    }

    fn fault(&self, out: &mut Explanation<'_, C::Phrase>, fault: &Fault<C>, rule: C::Rule) {
        out.diagnostic.kind = DiagnosticKind::Fault;
        self.describe(out, fault, rule);
        self.show_step(out);
        let applicable = applicable_rules::<C>(self.conclusion());
        if !applicable.contains(&rule) {
            self.suggest(out, &applicable);
        } else if let Fault::PremiseCount { found, .. } = fault {
            let fitting = applicable.into_iter().filter(|other| other.sheet().premises.len() == *found);
            fitting.for_each(|other| {
                out.help(format!(
                    "`{}` would apply here, and has as many premises as this step",
                    other.sheet().name
                ))
            });
        }
    }

    fn premise_count(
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
        match self.judgments.get(expected + 1) {
            Some((_, extra)) => out.label(extra.span, "the rule has no such premise"),
            None => out.label(self.rule_span, format!("needs {premises}")),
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
        if let Some(first) = self.first_premise(rule).filter(|_| found < expected) {
            let which = if expected == 1 { "premise" } else { "first premise" };
            out.help(format!("the {which} here is `{first}`"));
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

    fn hole(&self, out: &mut Explanation<'_, C::Phrase>) {
        out.diagnostic.title = "this step has a hole".to_owned();
        out.label(self.rule_span, "choose a rule");
        out.note(format!("the goal is `{}`", judgment_in_brief(self.conclusion())));
        let applicable = applicable_rules::<C>(self.conclusion());
        if subject_is_unknown::<C>(self.conclusion()) {
            out.note("which rules apply depends on an earlier gap or fault");
        } else if applicable.is_empty() {
            self.suggest(out, &[]);
        }
        for rule in applicable {
            let sheet = rule.sheet();
            out.help(match (sheet.premises.len(), self.first_premise(rule)) {
                (1, Some(premise)) => format!("`{}` could apply, with the premise `{premise}`", sheet.name),
                (count, Some(first)) => {
                    format!("`{}` could apply, with {count} premises, starting with `{first}`", sheet.name)
                }
                _ => format!("`{}` could apply", sheet.name),
            });
        }
    }

    fn unknown_rule(&self, out: &mut Explanation<'_, C::Phrase>) {
        out.diagnostic.kind = DiagnosticKind::Fault;
        let form = self.conclusion().form();
        out.title(format!("is not a rule for {}", form.with_article()));
        out.label(self.rule_span, "unknown rule");
        let applicable = applicable_rules::<C>(self.conclusion());
        let has_it = |other: &&&JudgmentForm| other.rules.iter().any(|sheet| sheet.is_called(self.rule_text));
        let mut owners: Vec<_> =
            C::Judgment::FORMS.iter().filter(has_it).map(|other| other.with_article()).collect();
        owners.dedup_by(|variant, plain| variant.starts_with(plain.as_str()));
        match nearest_rule(self.rule_text, form.rules) {
            _ if !owners.is_empty() => out.note(format!("it is a rule for {}", list(owners, "or"))),
            Some(near) => {
                out.help(format!("did you mean `{near}`?"));
                if applicable.iter().any(|rule| rule.sheet().name == near) {
                    return;
                }
            }
            None => out.note(format!("`adjudge rules {}` lists the rules", C::NAME)),
        }
        self.suggest(out, &applicable);
    }

    /// Says which rules would apply; if none would, says why the nearest one does not.
    fn suggest(&self, out: &mut Explanation<'_, C::Phrase>, applicable: &[C::Rule]) {
        if !applicable.is_empty() {
            let names = list(applicable.iter().map(|rule| format!("`{}`", rule.sheet().name)), "or");
            return out.help(format!("{names} would apply here"));
        }
        if subject_is_unknown::<C>(self.conclusion()) {
            return;
        }
        let inputs: Vec<_> = self.conclusion().inputs().collect();
        if let Some(result) = C::Condition::final_result(&inputs) {
            return out.note(format!("the run is already complete, with the result {}", quote(&result)));
        }
        let obstacles = C::Rule::all(self.conclusion().form())
            .filter_map(|rule| Some((rule, obstacle::<C>(self.conclusion(), rule)?)));
        let is_near = |(_, fault): &(_, Fault<C>)| match fault {
            Fault::Condition(condition) => condition.is_near_miss(),
            _ => !matches!(fault, Fault::OtherSubject(_)),
        };
        let near: Vec<_> = obstacles.filter(is_near).collect();
        let is_said = near.iter().any(|(rule, _)| Some(*rule) == self.rule);
        out.note(match near.into_iter().next().filter(|_| !is_said) {
            Some((rule, fault)) => {
                let mut other = self.begin(rule.sheet().name, Some(rule));
                self.describe(&mut other, &fault, rule);
                format!("no rule applies here: {}", other.diagnostic.title)
            }
            None => "no rule applies here".to_owned(),
        });
    }

    fn first_premise(&self, rule: C::Rule) -> Option<String> {
        next_goal::<C>(self.conclusion(), rule, &[]).as_ref().map(judgment_in_brief)
    }
}
