//! Recognises a phrase as an abbreviation with values in place of its free variables.

use super::{Language, Phrase, Replacer, Substitute, Value, ValueForm, Variable};
use crate::notation::Instance;
use crate::term::{Name, Phrase as _, Summarize};

/// What each free variable of `pattern` must become, to make `phrase` of it.
pub(crate) fn instance<L: Language>(pattern: &Phrase<L>, phrase: &Phrase<L>) -> Option<Instance<Phrase<L>>> {
    let mut images: Vec<(Name, Value<L>)> = Vec::new();
    let mut pending = vec![(pattern.clone(), phrase.clone(), 0)];
    while let Some((pattern, phrase, depth)) = pending.pop() {
        crate::term::meter::spend(1);
        if let Some(ValueForm::Var(Variable::Free(name))) = pattern.as_value().map(Value::form) {
            let value = phrase.as_value()?;
            let image = match value.form() {
                ValueForm::Var(Variable::Bound(index)) => Value::var(index.checked_sub(depth)?),
                _ if value.summary().open() == 0 => value.clone(),
                _ => return None,
            };
            images.extend(images.iter().all(|it| it.0 != *name).then_some((*name, image)));
        } else if pattern.summary().has_free_name() {
            pattern.same_constructor(&phrase).then_some(())?;
            let parts = pattern.children().into_iter().zip(phrase.children()).rev();
            pending
                .extend(parts.map(|(own, its)| (own.phrase, its.phrase, depth + own.binders.len() as u32)));
        }
    }
    let replace = |variable, depth| {
        let (_, image) = images.iter().find(|it| variable == Variable::Free(it.0))?;
        Some(bound(image).map_or_else(|| image.clone(), |index| Value::var(index + depth)))
    };
    if pattern.substitute(&mut Replacer::of_names(&replace)) != *phrase {
        return None;
    }
    let captures = images.iter().filter_map(|(name, image)| Some((*name, bound(image)?))).collect();
    let substituted =
        images.into_iter().filter(|(name, it)| bound(it).is_none() && *it != Value::free(*name));
    Some(Instance { captures, values: substituted.map(|(name, value)| (name, value.into())).collect() })
}

fn bound<L: Language>(value: &Value<L>) -> Option<u32> {
    if let ValueForm::Var(Variable::Bound(index)) = value.form() { Some(*index) } else { None }
}
