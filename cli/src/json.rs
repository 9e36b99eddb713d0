//! `adjudge check --json`.

use crate::input::Input;
use crate::output::{Output, Status};
use adjudge_extracted::Verification;
use adjudge_semantics::{Diagnostic, DiagnosticKind, Ending, Outcome, Position};
use serde_json::{Value, json};
use std::path::PathBuf;

pub fn check(paths: &[PathBuf], verified: bool, out: &mut Output, err: &mut Output) -> Status {
    let mut worst = Status::Success;
    let file = |path: &PathBuf| {
        let input = Input::read(path);
        let (error, (checked, status)) = match input.check(verified, err) {
            Ok(checked) => (None, checked),
            Err(error) => (Some(diagnostic(&error, &input)), (Vec::new(), Status::Trouble)),
        };
        worst = worst.max(status);
        let with_answer = |(outcome, verification): &(Outcome, Option<Verification>)| {
            let mut fields = derivation(outcome, &input);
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
        let derivations: Vec<_> = checked.iter().map(with_answer).collect();
        json!({"path": path.to_string_lossy(), "error": error, "derivations": derivations})
    };
    let files: Vec<_> = paths.iter().map(file).collect();
    out.line(json!({"files": files}));
    worst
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
