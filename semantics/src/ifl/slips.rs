//! Mismatches that come from writing a step as the paper prints it.

use super::{Branch, ExprForm, OwnPhrase, OwnValue, Phrase, ValueForm};
use crate::report::{Mismatched, Slip, contrast, quote};
use crate::typing::other_access;

pub(super) const BRANCH_ORDER: &str =
    "the paper puts a new event at the front of a branch, but here a branch is written oldest first";

const COPIES: &str = "the paper's `let?` puts the location itself in the body, and its `return` replaces every \
    occurrence by a copy, which is unsound; here `let?` puts `copy(k)` under `return`, and only that is replaced";

const RESOURCES: &str = "a memoized function's argument, and what `mlet` and `mcase` bind, are resources, \
    which `return`, `!` and `?` hide";

pub(super) fn slip(mismatched: &Mismatched<'_, Phrase>) -> Option<Slip<Phrase>> {
    newest_first(mismatched)
        .or_else(|| location_for_placeholder(mismatched))
        .or_else(|| copy_for_location(mismatched))
        .or_else(|| other_access(mismatched, "res", RESOURCES))
}

pub(super) fn as_branch(phrase: &Phrase) -> Option<&Branch> {
    if let Phrase::Own(OwnPhrase::Branch(branch)) = phrase { Some(branch) } else { None }
}

/// Whether `found` is another branch than `expected`, and is that one written backwards.
pub(super) fn is_reversed(expected: &Branch, found: &Branch) -> bool {
    expected != found && expected.iter().eq(found.oldest_first())
}

fn newest_first(mismatched: &Mismatched<'_, Phrase>) -> Option<Slip<Phrase>> {
    let (expected, found) = (as_branch(mismatched.expected)?, as_branch(mismatched.found)?);
    // A step that adds an event in front keeps the others as its conclusion has them.
    let (newest, older) = expected.split()?;
    let is_in_front = older.iter().chain([newest]).eq(found.iter());
    (is_in_front || is_reversed(expected, found)).then(|| Slip {
        what: "the newest event of a branch comes last, and not first".to_owned(),
        label: format!("should be {}", quote(mismatched.expected)),
        note: BRANCH_ORDER,
        culprit: None,
    })
}

/// `return(@b)` after `let?`.
fn location_for_placeholder(mismatched: &Mismatched<'_, Phrase>) -> Option<Slip<Phrase>> {
    let Phrase::Value(expected) = mismatched.expected else { return None };
    let ValueForm::Own(OwnValue::Copy(index)) = expected.form() else { return None };
    let location = mismatched.found.as_location()?;
    Some(Slip {
        what: format!("under `return` it has `copy({index})`, where the paper has {location}"),
        label: format!("should be `copy({index})`"),
        note: COPIES,
        culprit: Some(location.into()),
    })
}

/// The body of a `return(@b)` that misses, with a copy in place of `@b`.
fn copy_for_location(mismatched: &Mismatched<'_, Phrase>) -> Option<Slip<Phrase>> {
    let (original, copy) = (mismatched.expected.as_location()?, mismatched.found.as_location()?);
    let Some(Phrase::Expr(subject)) = mismatched.inputs.last() else { return None };
    let ExprForm::Return(body) = subject.form() else { return None };
    let is_unmatched = mismatched.inputs.iter().find_map(as_branch)?.unmatched().contains(&original);
    let is_in_body = mismatched.place.premise == Some(1) && mismatched.sort == body.sort();
    (is_unmatched && is_in_body).then(|| {
        let [original_text, copy_text] = contrast(&Phrase::from(original), &copy.into()).shown;
        Slip {
            what: format!("{original_text} stays, where the paper has its copy; {copy_text} can replace only a `copy(k)`"),
            label: format!("should be {original_text}"),
            note: COPIES,
            culprit: Some(original.into()),
        }
    })
}
