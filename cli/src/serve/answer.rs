//! The page's questions about a text, and their answers. `web/types.js` has the answers' shapes.

use super::offsets::Offsets;
use crate::{check, picture};
use adjudge_extracted::story;
use adjudge_semantics::exercises::Marks;
use adjudge_semantics::outline::{Kind, Offer, Outline, Status, Step};
use adjudge_semantics::{CalculusName, Diagnostic, DiagnosticKind, Label, Recovered, Source, outline};
use serde_json::{Value, json};

/// `None` if the question is malformed. A text that cannot be read gets an answer, with an `error`.
pub fn answer(question: &Value) -> Option<Value> {
    let text = question["text"].as_str()?;
    let (source, page) = (Source::new(text).ok()?, Page(Offsets::new(text)));
    let calculus = CalculusName::of(&source).ok();
    let options = options(question, calculus);
    let item = question["item"].as_str();
    let round = question["round"].as_u64().and_then(|round| usize::try_from(round).ok());
    let mut answer = match question["ask"].as_str()? {
        "check" => page.checked(&source),
        "run" => page.read(&source, |source| {
            Ok(json!({"stories": list(&story(source, options)?, |it| page.story(it))}))
        }),
        "step" => {
            let rules: Option<Vec<_>> = question["rules"].as_array()?.iter().map(Value::as_str).collect();
            let (item, round, rules) = (item?, round?, rules?);
            page.of_item(&source, |source| {
                story::by_hand(source, item, round, &rules, options)
                    .map(|stepping| picture::json::stepping(&stepping))
            })
        }
        "edit" => {
            let (item, cell, contents) = (item?, question["cell"].as_str()?, question["contents"].as_str()?);
            page.of_item(&source, |source| {
                story::edit(source, item, round.unwrap_or(usize::MAX), cell, contents)
                    .map(|edit| json!({"span": page.0.range(edit.range), "text": edit.text}))
            })
        }
        _ => return None,
    };
    answer["calculus"] = json!(calculus.map(CalculusName::as_str));
    Some(answer)
}

/// A story's own defaults have little fuel, and bound its size. The page's switches outlast a change of
/// calculus, so those of another are ignored.
fn options(question: &Value, calculus: Option<CalculusName>) -> story::Options {
    let mut options = story::Options::default();
    let run = &mut options.run;
    match calculus {
        Some(CalculusName::Il) => (run.dps, run.live) = (question["dps"] == true, question["live"] == true),
        Some(CalculusName::Ifl) => run.cutoff = question["cutoff"] != false,
        _ => {}
    }
    options
}

fn list<T>(items: impl IntoIterator<Item = T>, each: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(each).collect()
}

/// Writes data with the page's offsets.
struct Page(Offsets);

impl Page {
    /// The fields that `answer` gives for the items that can be read, and those that say what cannot.
    fn read(&self, source: &Source, answer: impl FnOnce(&Source) -> Result<Value, Box<Diagnostic>>) -> Value {
        let Recovered { value, errors, warnings, .. } = source.recovering(None, answer);
        let mut fields = value.unwrap_or_else(|| json!({}));
        if let Some(first) = errors.first() {
            fields["error"] = self.message(&first.error);
        }
        fields["errors"] = list(&errors, |it| crate::json::with_item(self.message(&it.error), it));
        fields["warnings"] = list(&warnings, |it| self.message(it));
        fields
    }

    /// An answer about one item, which the errors of the others do not concern.
    fn of_item(
        &self,
        source: &Source,
        answer: impl FnOnce(&Source) -> Result<Value, Box<Diagnostic>>,
    ) -> Value {
        let answer = source.recovering(None, |source| Ok(answer(source))).value;
        answer.unwrap_or(Ok(Value::Null)).unwrap_or_else(|error| json!({"error": self.message(&error)}))
    }

    fn checked(&self, source: &Source) -> Value {
        let marks = Marks::of(source, None);
        let mut fields = self.read(source, |source| {
            let mut outlines = outline(source)?;
            outlines.iter_mut().for_each(|outline| marks.warn(&mut outline.outcome));
            Ok(json!({"derivations": list(&outlines, |it| self.derivation(it))}))
        });
        if let Value::Array(warnings) = &mut fields["warnings"] {
            warnings.extend(marks.warnings.iter().map(|it| self.message(it)));
        }
        fields["grades"] = list(&marks.grades, crate::json::grade);
        fields
    }

    fn message(&self, diagnostic: &Diagnostic) -> Value {
        let kind = match diagnostic.kind {
            DiagnosticKind::Fault => "fault",
            DiagnosticKind::Gap => "gap",
            DiagnosticKind::Warning => "warning",
            _ => "error",
        };
        let label =
            |it: &Label| json!({"span": self.0.span(it.span), "text": it.text, "primary": it.primary});
        json!({
            "kind": kind,
            "title": diagnostic.title,
            "span": diagnostic.span.map(|span| self.0.span(span)),
            "labels": list(&diagnostic.labels, label),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
        })
    }

    fn derivation(&self, outline: &Outline) -> Value {
        let outcome = &outline.outcome;
        json!({
            "name": outcome.name,
            "verdict": outcome.verdict.to_string(),
            "tally": check::tally(outcome),
            "steps": list(&outline.steps, |step| self.step(step)),
            "omitted": outline.omitted,
            "abbreviations": list(&outline.abbreviations, |it| json!({"name": it.name, "text": it.text})),
            "next": list(&outline.next, |offer| self.offer(offer)),
            // The warnings come last, since the steps' indices are into the rest.
            "messages": list(outcome.diagnostics.iter().chain(&outcome.warnings), |it| self.message(it)),
        })
    }

    fn step(&self, step: &Step) -> Value {
        let status = match step.status {
            Status::Valid => "valid",
            Status::Faulty => "faulty",
            Status::Hole => "hole",
            Status::Incomplete => "incomplete",
            _ => "pending",
        };
        json!({
            "judgment": step.judgment,
            "form": step.form,
            "rule": step.rule,
            "parent": step.parent,
            "link": step.kind != Kind::Inference,
            "span": self.0.span(step.span),
            "status": status,
            "messages": step.diagnostics,
            "offers": list(&step.offers, |offer| self.offer(offer)),
        })
    }

    fn offer(&self, Offer { rule, purpose, span, replacement, .. }: &Offer) -> Value {
        json!({"rule": rule, "purpose": purpose, "span": self.0.span(*span), "text": replacement})
    }

    fn story(&self, story: &story::Story) -> Value {
        let mut fields = picture::json::story(story);
        fields["messages"] = list(&story.diagnostics, |it| self.message(it));
        fields
    }
}
