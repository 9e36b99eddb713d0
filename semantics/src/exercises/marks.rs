//! What `grade` would give a file that is its own sheet.

use super::feasible::obstacle;
use super::sheet::blank_input;
use super::{Blanks, Grade, Sheet, Status};
use crate::notation::{
    Answers, CalculusName, ItemKind, Outcome, Reader, Source, Verdict, label_of, with_items,
};
use crate::report::{Diagnostic, DiagnosticKind, clip, count, list, nearest};

/// The most exercises that a summary names for each status.
const MOST_NAMED: usize = 20;

/// The grades of a file's answers to its own exercises.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marks {
    /// One for each `exercise` item that can be read, in order.
    pub grades: Vec<Grade>,
    /// What is wrong with the goals themselves.
    pub warnings: Vec<Diagnostic>,
}

impl Marks {
    /// Grades `source` against its own goals: all of them, or `only` that of one name.
    pub fn of(source: &Source, only: Option<&str>) -> Marks {
        match ItemKind::Exercise.names_in(source.text()).next().and_then(|_| CalculusName::of(source).ok()) {
            Some(calculus) => with_items!(calculus, I => marks::<I>(source, calculus, only)),
            None => Marks::default(),
        }
    }

    /// The grade of the answer that has this outcome.
    pub fn grade(&self, outcome: &Outcome) -> Option<&Grade> {
        self.grades.iter().find(|grade| grade.exercise == outcome.name)
    }

    /// Adds a warning to `outcome` if its verdict promises more than its grade, or if it is an answer under a misspelt name.
    pub fn warn(&self, outcome: &mut Outcome) {
        if self.grade(outcome).is_none()
            && let Some(meant) = nearest(&outcome.name, self.unanswered().take(MOST_NAMED))
        {
            let warning = Diagnostic::error(format!("`{}` answers no exercise", clip(&outcome.name)));
            outcome
                .warnings
                .push(as_warning(*warning.help(format!("did you mean `derive {}`?", clip(meant)))));
        }
        let promised = match outcome.verdict {
            Verdict::Valid => Status::Right,
            Verdict::Invalid => Status::Invalid,
            Verdict::Incomplete => Status::Incomplete,
        };
        let Some(grade) = self.grade(outcome).filter(|grade| grade.status != promised) else { return };
        let title = format!("`grade` would mark `{}` as {}", clip(&grade.exercise), grade.status);
        let mut warning = Diagnostic::error(title);
        if let Some(why) = grade.diagnostics.first() {
            warning =
                why.span.into_iter().fold(warning, |warning, span| warning.at(span, "")).note(&why.title);
        }
        outcome.warnings.push(as_warning(*warning));
    }

    /// The exercises that have no answer.
    pub fn unanswered(&self) -> impl Iterator<Item = &str> {
        self.with(Status::Missing).map(|grade| grade.exercise.as_str())
    }

    /// A warning with the total and each answer that is not right, unless all are.
    pub fn summary(&self) -> Option<Diagnostic> {
        let right = self.with(Status::Right).count();
        let mut summary =
            Diagnostic::error(format!("`grade` would give {right} of {} right", self.grades.len()));
        for status in [Status::WrongGoal, Status::Invalid, Status::Incomplete, Status::Missing] {
            let mut names: Vec<_> = self.with(status).take(MOST_NAMED).map(with_progress).collect();
            let more = self.with(status).count() - names.len();
            names.extend((more > 0).then(|| format!("{more} more")));
            let heading =
                if status == Status::Missing { "unanswered".to_owned() } else { status.to_string() };
            summary.notes.extend((!names.is_empty()).then(|| format!("{heading}: {}", list(names, "and"))));
        }
        (right < self.grades.len()).then(|| as_warning(*summary))
    }

    fn with(&self, status: Status) -> impl Iterator<Item = &Grade> {
        self.grades.iter().filter(move |grade| grade.status == status)
    }
}

fn with_progress(grade: &Grade) -> String {
    let name = clip(&grade.exercise);
    match grade.status {
        Status::Invalid | Status::Incomplete if grade.steps > 0 => {
            format!("`{name}` ({} of {} right)", grade.right, count(grade.steps, "step"))
        }
        _ => format!("`{name}`"),
    }
}

fn as_warning(report: Diagnostic) -> Diagnostic {
    Diagnostic { kind: DiagnosticKind::Warning, ..report }
}

fn marks<I: Answers>(source: &Source, calculus: CalculusName, only: Option<&str>) -> Marks {
    if let Err(too_large) = Sheet::admits(source.text().len()) {
        let warning = too_large.note("`grade` would mark every answer as missing");
        return Marks { grades: Vec::new(), warnings: vec![as_warning(*warning)] };
    }
    let mut exercises =
        Reader::new(source.text(), &mut I::default()).map(Reader::exercises).unwrap_or_default();
    exercises.retain(|exercise| only.is_none_or(|only| label_of(only) == exercise.name));
    let mut warnings = Vec::new();
    for (earlier, exercise) in exercises.iter().enumerate() {
        warnings.extend(blank_input(&exercise.goal).map(|error| as_warning(*error.also(exercise.head, ""))));
        if let Some(why) = obstacle(&exercise.goal, earlier) {
            let title = format!("the goal of `{}` cannot be derived: {why}", clip(exercise.name.as_str()));
            warnings.push(as_warning(*Diagnostic::error(title).at(exercise.head, "no answer can be right")));
        }
    }
    let grades = Sheet::new(source, calculus, &exercises).grade(source, Blanks::Allowed).grades;
    Marks { grades, warnings }
}
