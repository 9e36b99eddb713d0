//! `adjudge grade`.

use crate::input::Input;
use crate::output::{Output, Status, counted};
use crate::{diagnostics, escape, json};
use adjudge_semantics::exercises::{self, Blanks, Grade, Graded, HAND_IN_BYTES, Sheet};
use adjudge_semantics::{Diagnostic, Source, Verdict};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "Exit status:
  0  every answer of every hand-in is right
  1  some answer is not
  2  the sheet could not be read, or the usage was wrong")]
pub struct Options {
    /// The file with the `exercise` items; `-` is standard input
    sheet: PathBuf,
    /// The files with the answers
    #[arg(required = true, value_name = "HANDIN")]
    hand_ins: Vec<PathBuf>,
    /// Print one JSON document
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print a table with a row for each answer
    #[arg(long)]
    csv: bool,
    /// Count an answer that has a blank as incomplete
    #[arg(long)]
    no_blanks: bool,
}

const COLUMNS: [&str; 7] = ["file", "exercise", "status", "right_steps", "steps", "line", "message"];

pub fn grade(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let input = Input::read(&options.sheet);
    let read_sheet = input.recover(None, Sheet::read);
    // Without one of its goals, every total would be wrong.
    let (Status::Success, Some(sheet)) = (input.report_unread(&read_sheet, err), read_sheet.value) else {
        return Status::Trouble;
    };
    let (blanks, coloured) =
        (if options.no_blanks { Blanks::Forbidden } else { Blanks::Allowed }, out.coloured);
    // Each report is finished on its thread, so that only the hand-ins being graded are in memory.
    let report = |path: &PathBuf| {
        let input = read(path);
        let graded = grade_one(&sheet, &input, blanks);
        let text = match options {
            Options { json: true, .. } => document(&input, &graded).to_string(),
            Options { csv: true, .. } => table(graded.grades.iter().map(|it| row(&input, &graded, it))),
            _ => text(&input, &graded, coloured),
        };
        (text, right(&graded) == graded.grades.len())
    };
    let (reports, are_right): (Vec<_>, Vec<_>) =
        options.hand_ins.par_iter().with_max_len(1).map(report).unzip();
    if options.json {
        let (sheet, exercises) = (json!(input.name), json!(sheet.exercises()));
        out.line(format_args!(
            r#"{{"sheet":{sheet},"exercises":{exercises},"files":[{}]}}"#,
            reports.join(",")
        ));
    } else {
        if options.csv {
            out.text(table([COLUMNS.map(str::to_owned)]));
        }
        reports.iter().for_each(|report| out.text(report));
    }
    if are_right.contains(&false) { Status::NotValid } else { Status::Success }
}

/// Opening a pipe or a device could wait for ever.
fn read(path: &Path) -> Input {
    let is_special = |file: std::fs::Metadata| !file.is_file() && !file.is_dir();
    if path != Path::new("-") && path.metadata().is_ok_and(is_special) {
        let error = Diagnostic::error("this is a pipe, a socket or a device, not a file");
        return Input { name: path.display().to_string(), source: Err(error) };
    }
    Input::read_within(path, HAND_IN_BYTES, |bytes| {
        Sheet::admits(bytes.len()).and_then(|()| Source::decode(bytes))
    })
}

fn grade_one(sheet: &Sheet, input: &Input, blanks: Blanks) -> Graded {
    let graded = input.process(|source| {
        catch_unwind(AssertUnwindSafe(|| sheet.grade(source, blanks))).map_err(|_| {
            Diagnostic::error("internal error: this hand-in could not be graded")
                .help("please report this, with the file")
        })
    });
    graded.unwrap_or_else(|error| sheet.unreadable(*error))
}

fn right(graded: &Graded) -> usize {
    graded.grades.iter().filter(|grade| grade.status == exercises::Status::Right).count()
}

fn line_of(input: &Input, diagnostic: &Diagnostic) -> Option<usize> {
    Some(input.source.as_ref().ok()?.position(diagnostic.span?).line)
}

/// A line for each exercise, with the first reason why it is not right.
fn text(input: &Input, graded: &Graded, coloured: bool) -> String {
    use exercises::Status::{Incomplete, Invalid, Right};
    let name = escape::line(&input.name);
    let reason = |diagnostic: &Diagnostic| {
        let line = line_of(input, diagnostic).map(|line| format!("line {line}: ")).unwrap_or_default();
        let notes = diagnostic.notes.first().filter(|_| line.is_empty()).map(|note| format!("; {note}"));
        line + &escape::line(&(diagnostic.title.clone() + &notes.unwrap_or_default()))
    };
    let warnings = graded.warnings.iter().map(|warning| format!("{name}: warning: {}", reason(warning)));
    let errors = graded.errors.iter().map(|error| format!("{name}: error: {}", reason(error)));
    let mut lines: Vec<_> = warnings.chain(errors).collect();
    for Grade { exercise, status, right, steps, diagnostics, .. } in &graded.grades {
        let colour = match status {
            Right => Verdict::Valid,
            Incomplete => Verdict::Incomplete,
            _ => Verdict::Invalid,
        };
        let progress = match status {
            Invalid | Incomplete if *steps > 0 => {
                format!(" ({right} of {} right)", counted(*steps, "step"))
            }
            _ => String::new(),
        };
        lines.push(format!(
            "{name}: {exercise}: {}{progress}",
            diagnostics::painted(status, colour, coloured)
        ));
        lines.extend(diagnostics.first().map(|first| format!("  {}", reason(first))));
    }
    format!("{}\n{name}: {} of {} right\n", lines.join("\n"), right(graded), graded.grades.len())
}

fn document(input: &Input, graded: &Graded) -> Value {
    let errors =
        |errors: &[Diagnostic]| errors.iter().map(|it| json::diagnostic(it, input)).collect::<Value>();
    let answer = |grade: &Grade| {
        let mut fields = json::grade(grade);
        fields["errors"] = errors(&grade.diagnostics);
        fields
    };
    let answers: Value = graded.grades.iter().map(answer).collect();
    let mut fields = json!({"path": input.name, "right": right(graded), "errors": errors(&graded.errors), "answers": answers});
    if !graded.warnings.is_empty() {
        fields["warnings"] = errors(&graded.warnings);
    }
    fields
}

fn row(input: &Input, graded: &Graded, grade: &Grade) -> [String; COLUMNS.len()] {
    let is_missing = grade.status == exercises::Status::Missing;
    let why = grade.diagnostics.first().or(graded.errors.first().filter(|_| is_missing));
    [
        input.name.clone(),
        grade.exercise.clone(),
        grade.status.to_string(),
        grade.right.to_string(),
        grade.steps.to_string(),
        why.and_then(|why| line_of(input, why)).map(|line| line.to_string()).unwrap_or_default(),
        why.map(|why| why.title.clone()).unwrap_or_default(),
    ]
}

fn table(rows: impl IntoIterator<Item = [String; COLUMNS.len()]>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer
            .write_record(row.map(|cell| escape::cell(&cell)))
            .expect("the rows are equally long, and in memory");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("the table is in memory")).into_owned()
}
