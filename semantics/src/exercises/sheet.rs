//! A sheet, and the grading of a whole hand-in against it.

use super::grade::wrong_goal;
use super::{Blanks, Grade, Graded, Status};
use crate::inference::Calculus;
use crate::notation::with_items;
use crate::notation::{Answers, CalculusName, Exercise, Goal, Parsed, Reader, Source, header, read_file};
use crate::report::{Diagnostic, nearest};
use rustc_hash::FxHashSet;

/// The size of a hand-in.
pub const HAND_IN_BYTES: usize = 1 << 20;

/// A file of `exercise` items. It holds no terms, so threads can share it.
#[derive(Clone, Debug)]
pub struct Sheet {
    calculus: CalculusName,
    text: String,
    exercises: Vec<String>,
}

impl Sheet {
    /// Reads a sheet, which must have an exercise, and no blank among the inputs of a goal.
    pub fn read(source: &Source) -> Result<Sheet, Box<Diagnostic>> {
        let calculus = CalculusName::of(source)?;
        with_items!(calculus, I => Ok(Sheet::new(source, calculus, &exercises::<I>(source)?)))
    }

    pub(super) fn new<C: Calculus>(
        source: &Source,
        calculus: CalculusName,
        exercises: &[Exercise<C>],
    ) -> Sheet {
        let exercises = exercises.iter().map(|exercise| exercise.name.to_string()).collect();
        Sheet { calculus, text: source.text().to_owned(), exercises }
    }

    /// The names of its exercises, in order.
    pub fn exercises(&self) -> &[String] {
        &self.exercises
    }

    /// Grades each answer of `hand_in`, with bounded work.
    pub fn grade(&self, hand_in: &Source, blanks: Blanks) -> Graded {
        let graded = Sheet::admits(hand_in.text().len())
            .and_then(|()| with_items!(self.calculus, I => grade::<I>(self, hand_in.text(), blanks)));
        graded.unwrap_or_else(|error| self.unreadable(*error))
    }

    /// Refuses a hand-in of more than [`HAND_IN_BYTES`].
    pub fn admits(bytes: usize) -> Result<(), Box<Diagnostic>> {
        if bytes <= HAND_IN_BYTES {
            return Ok(());
        }
        Err(Diagnostic::error(format!(
            "this hand-in is larger than the limit of {} MiB",
            HAND_IN_BYTES >> 20
        )))
    }

    /// The grades of a hand-in that cannot be read at all.
    pub fn unreadable(&self, why: Diagnostic) -> Graded {
        Graded { errors: vec![why], ..self.all(Status::Missing, None) }
    }

    fn all(&self, status: Status, why: Option<Diagnostic>) -> Graded {
        let grades = self.exercises.iter().map(|name| Grade::nothing(name, status, why.clone())).collect();
        Graded { grades, errors: Vec::new(), warnings: Vec::new() }
    }
}

fn exercises<I: Answers>(source: &Source) -> Parsed<Vec<Exercise<I::Calculus>>> {
    read_file(source, &mut I::default(), None)?;
    let header = header(source.text())?.1;
    let goals = Reader::new(source.text(), &mut I::default())?.exercises();
    if let Some(error) = goals.iter().find_map(|exercise| blank_input(&exercise.goal)) {
        return Err(error);
    }
    if goals.is_empty() {
        return Err(Diagnostic::error("there is nothing to grade: this sheet has no `exercise` item")
            .at(header, "")
            .help("the sheet comes first, and then the hand-ins"));
    }
    Ok(goals)
}

/// The error for a goal that leaves an input to its answer.
pub(super) fn blank_input<C: Calculus>(goal: &Goal<C>) -> Option<Box<Diagnostic>> {
    let (slot, span) = goal.blank_input?;
    let error = Diagnostic::error(format!("the {slot} is an input of this goal, so it cannot be blank"));
    Some(error.at(span, "write it out").note("only results may be left to the answer"))
}

/// Terms stay on their thread, so the goals are read again for each hand-in.
fn grade<I: Answers>(sheet: &Sheet, text: &str, blanks: Blanks) -> Parsed<Graded> {
    let (calculus, span) = header(text)?;
    let [mut of_sheet, mut of_hand_in] = [I::default(), I::default()];
    let asked = Reader::new(&sheet.text, &mut of_sheet)?;
    let hand_in = Reader::new(text, &mut of_hand_in)?;
    if (calculus, hand_in.items.variant()) != (sheet.calculus, asked.items.variant()) {
        let departure =
            format!("the header should be `calculus {}{}`", sheet.calculus, asked.items.variant());
        return Ok(sheet.all(Status::WrongGoal, Some(wrong_goal(&departure, span))));
    }
    let wanted: FxHashSet<_> = sheet.exercises.iter().map(String::as_str).collect();
    let mut exercises = asked.exercises();
    exercises.retain(|exercise| wanted.contains(exercise.name.as_str()));
    let warnings = hand_in.warnings.clone();
    let mut found = hand_in.attempts(&exercises);
    let grades = exercises.iter().map(|Exercise { name, goal, .. }| match found.answers.remove(name) {
        Some(Ok((head, answer))) => Grade::of(goal, answer, head, blanks),
        Some(Err(error)) => Grade::nothing(name.as_str(), Status::Invalid, Some(*error)),
        None => {
            let near = nearest(name.as_str(), found.others.iter().take(100).map(|other| other.as_str()));
            let why = near.map(|near| {
                *Diagnostic::error(format!("there is no `derive {name}`"))
                    .note(format!("`derive {near}` answers no exercise of the sheet"))
            });
            Grade::nothing(name.as_str(), Status::Missing, why)
        }
    });
    Ok(Graded { grades: grades.collect(), errors: found.errors, warnings })
}
