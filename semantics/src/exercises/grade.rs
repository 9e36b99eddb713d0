//! What one answer earns.

use crate::inference::{Calculus, Judgment};
use crate::notation::{Answer, Goal, Miss, Outcome, Span, Verdict};
use crate::report::{Diagnostic, DiagnosticKind};
use std::fmt;

/// Whether an answer may leave components to the checker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blanks {
    /// It may, as in any file.
    Allowed,
    /// An answer with a blank is at best incomplete.
    Forbidden,
}

/// What an answer comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is a valid derivation of the sheet's goal.
    Right,
    /// It is about something else.
    WrongGoal,
    /// It has a faulty step, or cannot be read.
    Invalid,
    /// It has a hole, a missing choice or a forbidden blank, or is a run that stops early.
    Incomplete,
    /// There is none.
    Missing,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Status::Right => "right",
            Status::WrongGoal => "wrong goal",
            Status::Invalid => "invalid",
            Status::Incomplete => "incomplete",
            Status::Missing => "missing",
        })
    }
}

/// The grade for one exercise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grade {
    /// The exercise's name.
    pub exercise: String,
    /// The verdict.
    pub status: Status,
    /// The steps that are right and that the goal calls for.
    pub right: usize,
    /// All the steps, counted in the same way.
    pub steps: usize,
    /// The first few reasons why it is not right. Their spans are in the hand-in.
    pub diagnostics: Vec<Diagnostic>,
}

/// The grades of one hand-in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Graded {
    /// One for each exercise, in the sheet's order.
    pub grades: Vec<Grade>,
    /// What is wrong with the file outside its answers.
    pub errors: Vec<Diagnostic>,
    /// What is doubtful about the file, such as a title above its header.
    pub warnings: Vec<Diagnostic>,
}

/// The reports that a grade keeps.
const MOST_DIAGNOSTICS: usize = 10;

impl Grade {
    /// A grade with no step to its credit.
    pub(super) fn nothing(exercise: &str, status: Status, why: Option<Diagnostic>) -> Grade {
        Grade {
            exercise: exercise.to_owned(),
            status,
            right: 0,
            steps: 0,
            diagnostics: why.into_iter().collect(),
        }
    }

    /// `head` is where the answer begins.
    pub(super) fn of<C: Calculus>(
        goal: &Goal<C>,
        (outcome, answer): (Outcome, Answer<C>),
        head: Span,
        blanks: Blanks,
    ) -> Grade {
        let Outcome { name: exercise, verdict, mut diagnostics, .. } = outcome;
        let (form, found, steps) = (goal.judgment.form(), &answer.conclusion, answer.steps);
        let is_met = goal.is_met(found, 0..form.slots.len());
        // The results of a faulty derivation are wrong because of its fault, which says more.
        let compared = if verdict == Verdict::Invalid { form.inputs } else { form.slots.len() };
        let departure = goal.departure(found, 0..compared).or_else(|| match &answer.miss {
            Some(Miss::Long(why)) => Some(why.clone()),
            // Only equality says "right", and never the failure to describe a difference.
            None if verdict == Verdict::Valid && !is_met => Some("the conclusions differ".to_owned()),
            _ => None,
        });
        if let Some(departure) = departure {
            let why = wrong_goal(&departure, head);
            return Grade { steps, ..Grade::nothing(&exercise, Status::WrongGoal, Some(why)) };
        }
        let mut right = answer.right;
        if let Some(Miss::Short(why)) = answer.miss {
            diagnostics.push(gap(*Diagnostic::error(why).at(head, "")));
        }
        if let (Some(span), Blanks::Forbidden) = (answer.blank, blanks) {
            let why = Diagnostic::error("blanks are not allowed in this answer")
                .at(span, "this step has the first");
            diagnostics.push(gap(*why.help("write every component out, with any step count")));
            right = answer.right_in_full;
        }
        let status = match verdict {
            Verdict::Invalid => Status::Invalid,
            Verdict::Valid if diagnostics.is_empty() => Status::Right,
            _ => Status::Incomplete,
        };
        diagnostics.truncate(MOST_DIAGNOSTICS);
        let right = if goal.is_met(found, 0..form.inputs) { right } else { 0 };
        Grade { exercise, status, right, steps, diagnostics }
    }
}

pub(super) fn wrong_goal(departure: &str, span: Span) -> Diagnostic {
    let report = Diagnostic::error(format!("this is not the sheet's goal: {departure}")).at(span, "");
    Diagnostic { kind: DiagnosticKind::Fault, ..*report }
}

fn gap(report: Diagnostic) -> Diagnostic {
    Diagnostic { kind: DiagnosticKind::Gap, ..report }
}
