//! Typing contexts.

use super::Type;
use crate::big_step::{Language, Phrase, Replacer, Substitute, Value, Variable};
use crate::inference::{Calculus, Derivation, Judgment};
use crate::term::{Form, List, Location, Map, Name, Shared, Summarize, Summary};
use rustc_hash::FxHashMap;

/// What a context knows of a variable, as Coq's `assumption`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Access {
    /// `x : A`
    Ordinary(Type),
    /// Adapton's `rec f : C`, and IFL's `res a : τ`.
    Restricted(Type),
    /// `hidden x`: a restricted variable that is out of reach here.
    Hidden,
}

/// One variable of a context.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Assumption {
    /// The variable.
    pub name: Name,
    /// What is known of it.
    pub access: Access,
}

/// A context: `[@a : C, x : A, …]`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Assumptions(Shared<Entries>);

#[derive(PartialEq, Eq, Hash)]
struct Entries {
    locations: Map<Location, Type>,
    variables: List<Assumption>,
}

impl Assumptions {
    /// The context with these [locations](Self::locations) and [variables](Self::variables).
    pub fn new(locations: Map<Location, Type>, variables: List<Assumption>) -> Assumptions {
        Assumptions(Shared::new(Entries { locations, variables }))
    }

    /// What each location holds.
    pub fn locations(&self) -> &Map<Location, Type> {
        &self.0.form().locations
    }

    /// The variables, the newest at the head. One shadows the older ones of its name.
    pub fn variables(&self) -> &List<Assumption> {
        &self.0.form().variables
    }

    pub(crate) fn address(&self) -> usize {
        self.0.address()
    }

    /// This context, where `location` holds `contents`.
    #[must_use]
    pub fn with_location(&self, location: Location, contents: Type) -> Assumptions {
        Assumptions::new(self.locations().with(location, contents), self.variables().clone())
    }

    /// This context with one more variable.
    #[must_use]
    pub fn with(&self, name: impl Into<Name>, access: Access) -> Assumptions {
        let variables = self.variables().with(Assumption { name: name.into(), access });
        Assumptions::new(self.locations().clone(), variables)
    }

    /// What is known of the newest variable of this name.
    pub fn get(&self, name: Name) -> Option<&Access> {
        self.variables().iter().find(|it| it.name == name).map(|it| &it.access)
    }

    /// Adapton's `|Γ|`, and IFL's `∅; Λ; Γ`.
    #[must_use]
    pub fn unrestricted(&self) -> Assumptions {
        let is_restricted = |it: &Assumption| matches!(it.access, Access::Restricted(_));
        let Some((count, (_, older))) =
            (1..).zip(self.variables().splits()).filter(|it| is_restricted(it.1.0)).last()
        else {
            return self.clone();
        };
        let newer: Vec<_> = self.variables().iter().take(count).collect();
        let hide = |it: &Assumption| match is_restricted(it) {
            true => Assumption { name: it.name, access: Access::Hidden },
            false => it.clone(),
        };
        let variables = newer.into_iter().rev().fold(older.clone(), |list, it| list.with(hide(it)));
        Assumptions::new(self.locations().clone(), variables)
    }

    /// `phrase` as Coq has it: each free name becomes its place in this context, and one that the context
    /// lacks becomes the first index past it.
    pub fn nameless<L: Language>(&self, phrase: &Phrase<L>) -> Phrase<L> {
        let mut places = FxHashMap::default();
        for (place, it) in (0..).zip(self.variables().iter()) {
            places.entry(it.name).or_insert(place);
        }
        let replace = |variable, depth| match variable {
            Variable::Free(name) => {
                Some(Value::var(depth + places.get(&name).copied().unwrap_or(self.variables().len() as u32)))
            }
            Variable::Bound(_) => None,
        };
        phrase.substitute(&mut Replacer::of_names(&replace))
    }

    /// Whether the variables that both contexts have, counted from the oldest, have the same names.
    fn agrees_with(&self, other: &Assumptions) -> bool {
        let shared = self.variables().len().min(other.variables().len());
        let [own, theirs] = [self, other].map(|it| it.variables().iter().skip(it.variables().len() - shared));
        own.zip(theirs).all(|(own, theirs)| own.name == theirs.name)
    }
}

impl<L: Language + Calculus<Phrase = Phrase<L>>> Derivation<L> {
    /// Whether no step renames a variable of its context. A valid one does not, and Coq, which has no names,
    /// could not tell.
    #[doc(hidden)]
    pub fn keeps_names(&self) -> bool {
        self.steps().all(|step| {
            let judgments = [step].into_iter().chain(&step.premises).map(|it| &it.conclusion);
            let parts = judgments.flat_map(|it| it.components());
            let mut contexts =
                parts.filter_map(|part| if let Phrase::Assumptions(it) = part { Some(it) } else { None });
            contexts.next().is_none_or(|first| contexts.all(|other| other.agrees_with(&first)))
        })
    }
}

impl Assumption {
    pub(crate) fn known_type(&self) -> Option<&Type> {
        match &self.access {
            Access::Ordinary(known) | Access::Restricted(known) => Some(known),
            Access::Hidden => None,
        }
    }
}

impl Summarize for Assumption {
    fn summary(&self) -> Summary {
        self.known_type().map_or(Summary::NOTHING, Type::summary)
    }
}

impl Summarize for Entries {
    fn summary(&self) -> Summary {
        self.locations.summary().and(self.variables.summary())
    }
}

impl Form for Entries {
    type Cache = ();

    fn cache(&self) {}
}

impl Summarize for Assumptions {
    fn summary(&self) -> Summary {
        self.0.summary()
    }
}

impl Default for Assumptions {
    fn default() -> Assumptions {
        Assumptions::new(Map::new(), List::new())
    }
}

impl std::fmt::Debug for Assumptions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.locations().entries()).entries(self.variables().iter()).finish()
    }
}
