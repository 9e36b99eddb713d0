//! Whether a typing has a derivation, going by inference.

use super::{Assumptions, Found, Type, Untypable};
use crate::big_step::{Language, Phrase};
use crate::inference::Outlook;
use crate::report::quote;
use crate::term::Summarize;

/// The context that inference ends with, and the types that it has found.
pub(crate) type Inferred = (Assumptions, Vec<Type>);

/// `infer` sets up the equations for a wanted type, and then solves them. Solving guesses at recursive
/// types, so only a clash among the equations shows that there is no derivation.
pub(crate) fn typing_outlook<L: Language>(
    context: &Assumptions,
    wanted: Option<&Type>,
    infer: impl Fn(Option<&Type>) -> Found<Found<Inferred>>,
) -> Option<Outlook> {
    let wanted = wanted.filter(|it| !it.summary().has_unknown());
    match infer(wanted) {
        Ok(Ok((needed, _))) => Some(match needed.locations().unequal_keys(context.locations()).first() {
            Some(location) => Outlook::Underivable(format!("{location} is not in the context")),
            None => Outlook::Derivable,
        }),
        Err(clash @ Untypable::Term(..)) => Some(match infer(None) {
            Err(clash @ Untypable::Term(..)) => {
                Outlook::Underivable(format!("it has no type, since {clash}"))
            }
            Ok(Ok((_, types))) if types.len() == 1 => {
                let own = quote(&Phrase::<L>::Type(types[0].clone()));
                Outlook::Underivable(format!(
                    "it has no such type, since {clash}; a type that it has is {own}"
                ))
            }
            _ => Outlook::Underivable(format!("it has no such type, since {clash}")),
        }),
        _ => None,
    }
}
