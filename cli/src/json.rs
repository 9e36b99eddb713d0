//! `adjudge check --json`.

use crate::check::Options;
use crate::input::Input;
use crate::output::{Output, Status};
use adjudge_extracted::Verification;
use adjudge_semantics::exercises::Grade;
use adjudge_semantics::{Diagnostic, DiagnosticKind, Ending, Outcome, Position, Recovered, Unread};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

pub fn check(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let mut worst = Status::Success;
    let one = |path: &PathBuf| {
        let input = Input::read(path);
        let checked = input.check(options, err);
        worst = worst.max(checked.status);
        let with_answer = |(outcome, verification): &(Outcome, Option<Verification>)| {
            let mut fields = derivation(outcome, &input);
            if let Some(grade) = checked.marks.grade(outcome) {
                fields["grade"] = self::grade(grade);
            }
            let answer = json!(match verification {
                None => return fields,
                Some(Verification::Agrees) => "agrees",
                Some(Verification::Disagrees) => "disagrees",
                Some(Verification::NotAsked) => "not asked",
                Some(_) => "too large",
            });
            fields["verified"] = answer;
            fields
        };
        let derivations: Vec<_> = checked.derivations().iter().map(with_answer).collect();
        let mut fields = file(path, &input, &checked.read);
        fields["derivations"] = json!(derivations);
        if !checked.marks.grades.is_empty() {
            fields["unanswered"] = checked.marks.unanswered().collect();
        }
        fields
    };
    let files: Vec<_> = options.files.iter().map(one).collect();
    out.line(json!({"files": files}));
    worst
}

/// The fields that say how a file was read. Those that would be empty are absent, but for `error`.
pub fn file<T>(path: &Path, input: &Input, read: &Recovered<T>) -> Value {
    let first = read.errors.first().map(|unread| diagnostic(&unread.error, input));
    let mut fields = json!({"path": path.to_string_lossy(), "error": first});
    if input.source.is_ok() && !read.errors.is_empty() {
        fields["errors"] = read.errors.iter().map(|it| with_item(diagnostic(&it.error, input), it)).collect();
    }
    if !read.warnings.is_empty() {
        fields["warnings"] = read.warnings.iter().map(|warning| diagnostic(warning, input)).collect();
    }
    fields
}

/// Adds to the fields of an error the item that it costs.
pub fn with_item(mut fields: Value, unread: &Unread) -> Value {
    fields["keyword"] = json!(unread.item.as_ref().map(|(kind, _)| kind.keyword()));
    fields["item"] = json!(unread.item.as_ref().map(|(_, name)| name));
    fields
}

pub fn grade(grade: &Grade) -> Value {
    json!({"exercise": grade.exercise, "status": grade.status.to_string(), "right_steps": grade.right, "steps": grade.steps})
}

fn derivation(outcome: &Outcome, input: &Input) -> Value {
    let errors: Vec<_> = outcome.diagnostics.iter().map(|error| diagnostic(error, input)).collect();
    let mut fields = json!({"name": outcome.name, "verdict": outcome.verdict.to_string(), "steps": outcome.steps, "errors": errors});
    if !outcome.warnings.is_empty() {
        fields["warnings"] = outcome.warnings.iter().map(|warning| diagnostic(warning, input)).collect();
    }
    fields["ending"] = match &outcome.ending {
        Some(Ending::Complete { result, balanced, .. }) => {
            json!({"complete": true, "result": result, "balanced": balanced})
        }
        Some(Ending::Unfinished { enabled, .. }) => json!({"complete": false, "enabled": enabled}),
        Some(Ending::Stuck { reason, .. }) => json!({"complete": false, "enabled": [], "stuck": reason}),
        _ => return fields,
    };
    fields
}

pub fn diagnostic(diagnostic: &Diagnostic, input: &Input) -> Value {
    let position =
        input.source.as_ref().ok().zip(diagnostic.span).map(|(source, span)| source.position(span));
    let Position { line, column } = position.unwrap_or(Position { line: 1, column: 1 });
    let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
    let message: String = [diagnostic.title.clone()].into_iter().chain(notes).chain(help).collect();
    let mut fields = json!({"line": line, "column": column, "message": message});
    if let Some(rule) = &diagnostic.rule {
        fields["rule"] = json!(rule);
        fields["kind"] = json!(if diagnostic.kind == DiagnosticKind::Gap { "gap" } else { "fault" });
    }
    fields
}
