//! Text that is very deep, or that stands for far more than it says.

use crate::depth::DEPTH;
use adjudge_semantics::{CalculusName, Source, Verdict, check, fill};

/// The verdict on the one derivation.
pub fn checked(calculus: CalculusName, items: &str) -> Verdict {
    check(&Source::new(&format!("calculus {calculus}\n{items}")).unwrap()).unwrap()[0].verdict
}

/// [`checked`], or why the file is refused. Neither filling nor a report may blow it up.
pub fn filled(calculus: CalculusName, items: &str) -> Result<Verdict, String> {
    let filled =
        fill(&Source::new(&format!("calculus {calculus}\n{items}")).unwrap()).map_err(|error| error.title)?;
    assert!(filled.text.len() < 4_000 + 20 * items.len());
    assert!(format!("{:?}", filled.outcomes).len() < 4_000);
    Ok(filled.outcomes[0].verdict)
}

/// `root`, then a step by `level` for each level, whose last premise is `premise`, and one by `bottom`.
pub fn chain(root: &str, level: &str, premise: &str, bottom: &str) -> String {
    let steps = format!(" by {level} {premise}").repeat(DEPTH);
    format!("derive deep: {root}{steps} by {bottom}{}", "}".repeat(DEPTH))
}

pub fn nest(open: &str, inside: &str, close: &str) -> String {
    open.repeat(DEPTH) + inside + &close.repeat(DEPTH)
}
