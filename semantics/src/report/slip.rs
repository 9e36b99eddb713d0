//! Mismatches that come from one known misunderstanding, which is more use to name than the first part that differs.

use super::difference::Difference;
use super::{Explain, difference};
use crate::inference::{Calculus, Fault, Judgment, Place};
use crate::notation::Notation;
use crate::term::meter::unmetered;
use crate::term::{Phrase, Sort};

/// A misunderstanding that two phrases show.
pub struct Slip<P> {
    /// What is wrong, to end a title with.
    pub(crate) what: String,
    /// What to write under the part that shows it.
    pub(crate) label: String,
    pub(crate) note: &'static str,
    /// The part that it is about. Faults about the same part further up the derivation follow from it.
    pub(crate) culprit: Option<P>,
}

/// A part of a component that is not what the rule makes it.
pub struct Mismatched<'a, P> {
    /// The inputs of the step's conclusion.
    pub(crate) inputs: &'a [P],
    pub(crate) place: Place,
    /// The sort of the whole component.
    pub(crate) sort: Sort,
    pub(crate) expected: &'a P,
    pub(crate) found: &'a P,
}

/// A slip is sought no further out from the smallest difference.
const MOST_LEVELS: usize = 16;

/// A slip, and the parts of the found phrase that lead to it.
type Located<P> = (Slip<P>, Vec<P>);

/// The slip that the `difference` at `place` shows.
pub(super) fn slip<C: Calculus>(
    conclusion: &C::Judgment,
    place: Place,
    difference: &Difference<C::Phrase>,
) -> Option<Located<C::Phrase>> {
    let inputs = Vec::from_iter(conclusion.inputs());
    let sort = difference.path.first()?.sort();
    let at_level = |(depth, (expected, found))| {
        let mismatched = Mismatched { inputs: &inputs, place, sort, expected, found };
        let slip = C::Condition::slip(&mismatched).or_else(|| other_brackets(expected, found))?;
        Some((slip, difference.path[..=depth].to_vec()))
    };
    unmetered(|| difference.pairs().enumerate().rev().take(MOST_LEVELS).find_map(at_level))
}

impl<P: Notation> Slip<P> {
    /// The slip that `fault` shows, in a step with this conclusion.
    pub(crate) fn of<C: Calculus<Phrase = P>>(conclusion: &C::Judgment, fault: &Fault<C>) -> Option<Self> {
        let Fault::Mismatch { place, expected, found } = fault else { return None };
        slip::<C>(conclusion, *place, &difference(expected, found)?).map(|(slip, _)| slip)
    }

    /// Whether `fault`, in a step above the one that shows this slip, is the same slip again.
    pub(crate) fn causes<C: Calculus<Phrase = P>>(&self, conclusion: &C::Judgment, fault: &Fault<C>) -> bool {
        let is_culprit = |part: &P| self.culprit.as_ref() == Some(part);
        match fault {
            Fault::Shape { found, .. } => is_culprit(found),
            Fault::Mismatch { expected, found, .. } => {
                Slip::of(conclusion, fault).is_some_and(|other| other.culprit == self.culprit)
                    || difference(expected, found).is_some_and(|it| it.pairs().any(|pair| is_culprit(pair.0)))
            }
            _ => false,
        }
    }
}

/// The same parts in the same order, which one binary form groups in two ways.
pub(crate) fn other_brackets<P: Notation>(expected: &P, found: &P) -> Option<Slip<P>> {
    let [wanted, written] = [operands(expected, expected)?, operands(found, expected)?];
    let has_same_parts = wanted.iter().map(|it| &it.0).eq(written.iter().map(|it| &it.0));
    (has_same_parts && wanted != written).then(|| Slip {
        what: "the parts are right, but their brackets are not".to_owned(),
        label: format!("should be {}", super::quote(expected)),
        note: "how the parts are grouped is part of a phrase",
        culprit: Some(expected.clone()),
    })
}

/// The parts that nested uses of the outermost constructor of `form` join, each with its depth.
fn operands<P: Phrase>(phrase: &P, form: &P) -> Option<Vec<(P, usize)>> {
    const MOST: usize = 64;
    let (mut operands, mut pending) = (Vec::new(), vec![(phrase.clone(), 0)]);
    while let Some((part, depth)) = pending.pop() {
        let children = if part.same_constructor(form) { part.children() } else { Vec::new() };
        if children.len() == 2 && children.iter().all(|child| child.binders.is_empty()) {
            pending.extend(children.into_iter().rev().map(|child| (child.phrase, depth + 1)));
        } else {
            operands.push((part, depth));
        }
        if operands.len() + pending.len() > MOST {
            return None;
        }
    }
    Some(operands)
}
