//! A run as the answer to an exercise.

use super::{Chains, Parser};
use crate::il::checker::start_of;
use crate::il::{Il, Judgment};
use crate::inference::{Components as _, Judgment as _};
use crate::notation::{
    Answer, Answers, Ending, Goal, Item, Items, Miss, Outcome, Parsed, RuleNames, Span, Verdict, disagreement,
};
use crate::report::count;
use crate::term::Summarize;

/// How a run begins.
#[derive(Clone, Copy, Default)]
pub(super) struct Opening {
    /// The steps before the first fault or gap.
    pub(super) right: usize,
    /// The first blank, after how many steps.
    pub(super) blank: Option<(usize, Span)>,
}

impl Answers for Chains {
    fn variant(&self) -> &'static str {
        if self.live { " live" } else { "" }
    }

    fn answer(
        &mut self,
        parser: &mut Parser,
        names: &RuleNames,
        item: &Item,
        goal: &Goal<Il>,
    ) -> Parsed<(Outcome, Answer<Il>)> {
        self.keeps_runs = true;
        let (outcome, _) = self.derive(parser, names, item, None)?;
        let (run, claim) = self.runs.pop().ok_or_else(|| disagreement(item.head))?;
        let run: Vec<_> = run.into_iter().map(|(judgment, ..)| judgment).collect();
        let (Opening { mut right, blank }, mut steps) = (self.opening, outcome.steps);
        let (is_valid, mut miss) = (outcome.verdict == Verdict::Valid, None);
        let conclusion = match claim {
            Some((claim, _)) => {
                let is_its_run =
                    start_of(&claim).into_iter().enumerate().all(|(slot, it)| run[0].get(slot) == it);
                (right, steps) = (if is_its_run { right + usize::from(is_valid) } else { 0 }, steps + 1);
                claim
            }
            None => {
                let form = run[0].form();
                if is_valid && form == goal.judgment.form() {
                    miss = missed(goal, &run, &outcome);
                }
                // What is left to do counts as a step, as a hole does.
                steps += usize::from(matches!(miss, Some(Miss::Short(_))));
                // A run that is not over may still get anywhere.
                Judgment::partial(form, |slot| match slot < form.inputs {
                    true => Some(run[0].get(slot)),
                    false => (is_valid && miss.is_none()).then(|| run[run.len() - 1].get(slot)),
                })
            }
        };
        let right_in_full = blank.map_or(right, |(before, _)| right.min(before));
        let blank = blank.map(|(_, span)| span);
        Ok((outcome, Answer { conclusion, right, right_in_full, steps, blank, miss }))
    }
}

/// How a valid run stops too early or too late. `run` has the start, and then each step.
fn missed(goal: &Goal<Il>, run: &[Judgment], outcome: &Outcome) -> Option<Miss> {
    let (form, last, steps) = (goal.judgment.form(), run.last()?, outcome.steps);
    let short = |why: &str| Some(Miss::Short(format!("this run stops short of the goal: {why}")));
    if !goal.is_starred || matches!(last, Judgment::Store(_)) {
        return match steps {
            0 => short("it has no step"),
            1 => None,
            _ => Some(Miss::Long(format!("this run takes {}, and not one", count(steps, "step")))),
        };
    }
    // Any run would meet a goal with a blank end, so that asks for a whole one.
    let is_whole = goal.judgment.get(form.slots.len() - 1).summary().has_unknown();
    let arrival = run.iter().rposition(|step| !is_whole && goal.is_met(step, form.inputs..form.slots.len()));
    match (arrival, &outcome.ending, last) {
        (Some(arrival), ..) if arrival == steps => None,
        (Some(arrival), ..) => {
            Some(Miss::Long(format!("this run meets the goal after {}, and goes on", count(arrival, "step"))))
        }
        (_, Some(Ending::Unfinished { enabled }), _) => {
            short(&format!("it can go on by {}", enabled.join(" or ")))
        }
        (_, Some(Ending::Stuck { reason }), _) => short(&format!("it is stuck, since {reason}")),
        (_, _, Judgment::Rewinding(last)) if last.after.step().is_some() => short("it can go on rewinding"),
        _ => None,
    }
}
