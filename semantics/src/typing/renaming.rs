//! Renaming the variables of a typing's context, and their uses in its subject.

use super::Assumptions;
use crate::big_step::{Language, Phrase, Replacer, Substitute, Value, Variable, free_names};
use crate::term::{Name, Rename, Summarize};
use rustc_hash::FxHashMap;

type Done<L> = FxHashMap<Phrase<L>, Phrase<L>>;

impl<L: Language> Rename for Phrase<L> {
    fn renamed(&self, alias: &mut dyn FnMut(Name) -> Name, done: &mut Done<L>) -> Self {
        match self {
            Phrase::Assumptions(context) => renamed_context(context, alias, done).into(),
            _ if self.summary().has_free_name() => {
                done.entry(self.clone()).or_insert_with(|| renamed_term(self, alias)).clone()
            }
            _ => self.clone(),
        }
    }
}

fn renamed_term<L: Language>(term: &Phrase<L>, alias: &mut dyn FnMut(Name) -> Name) -> Phrase<L> {
    let aliases: FxHashMap<_, _> = free_names(term)
        .into_iter()
        .map(|name| (name, alias(name)))
        .filter(|(old, new)| old != new)
        .collect();
    if aliases.is_empty() {
        return term.clone();
    }
    let replace = |variable, _| match variable {
        Variable::Free(name) => aliases.get(&name).copied().map(Value::free),
        Variable::Bound(_) => None,
    };
    term.substitute(&mut Replacer::of_names(&replace))
}

/// Goes back only to a context that is done, since each step of a derivation extends that of another.
#[expect(clippy::mutable_key_type, reason = "a node's caches bear on neither hashing nor equality")]
fn renamed_context<L: Language>(
    context: &Assumptions,
    alias: &mut dyn FnMut(Name) -> Name,
    done: &mut Done<L>,
) -> Assumptions {
    let (mut newer, mut older) = (Vec::new(), context.clone());
    let mut renamed = loop {
        if let Some(Phrase::Assumptions(known)) = done.get(&older.clone().into()) {
            break known.clone();
        }
        let Some((newest, rest)) = older.variables().split() else { break older };
        newer.push((older.clone(), newest.clone()));
        older = Assumptions::new(context.locations().clone(), rest.clone());
    };
    for (original, newest) in newer.into_iter().rev() {
        renamed = renamed.with(alias(newest.name), newest.access);
        done.insert(original.into(), renamed.clone().into());
    }
    renamed
}
