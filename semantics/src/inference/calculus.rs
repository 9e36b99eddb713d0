//! What a calculus supplies, and the shapes of its judgments.

use super::{Flow, Freedom, Rule, RuleSheet, Step};
use crate::notation::Notation;
use crate::report::Explain;
use crate::term::{Phrase, Sort};
use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;

/// One of the calculi. Only this crate can implement it.
pub trait Calculus: Rules + Freedom + Clone + Debug + Eq + Hash + 'static {
    /// The name after `calculus` in a file.
    const NAME: &'static str;
    /// Any piece of syntax.
    type Phrase: Notation;
    /// Any judgment.
    type Judgment: Judgment<Self::Phrase>;
    /// A rule of any judgment.
    type Rule: Rule;
    /// A side condition that can fail.
    type Condition: Explain<Self::Phrase> + Error + Clone + Eq;
}

/// The rules of a calculus.
pub trait Rules {
    /// Lists in `step` what `rule` requires, to conclude `judgment`.
    fn infer(step: &mut Step<'_, Self>, judgment: &Self::Judgment, rule: Self::Rule) -> Flow
    where
        Self: Calculus;

    /// The result of its conclusion that `rule` leaves to the author, if there is one.
    fn chosen_result(rule: Self::Rule) -> Option<usize>
    where
        Self: Calculus;

    /// The form that `judgment` is meant to have, where another is written alike and only its inputs tell.
    fn intended_form(_judgment: &Self::Judgment) -> Option<&'static JudgmentForm>
    where
        Self: Calculus,
    {
        None
    }
}

/// The shape of a judgment, and its rules.
#[derive(Debug)]
pub struct JudgmentForm {
    pub(crate) name: &'static str,
    pub(crate) schema: &'static str,
    pub(crate) source: &'static str,
    /// The arrow with its mark, as in `==>ok`; `:` for a typing judgment, or the word that a judgment ends with.
    pub(crate) arrow: &'static str,
    /// How it is written, as `notation/template.rs` describes; empty for inputs, an arrow and results.
    pub(crate) template: &'static str,
    /// The inputs, then the results.
    pub(crate) slots: &'static [Slot],
    pub(crate) inputs: usize,
    /// Whether its phrases may have free variables.
    pub(crate) open: bool,
    pub(crate) rules: &'static [RuleSheet],
}

impl JudgmentForm {
    /// What the judgment is called, such as "stable evaluation".
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The judgment in the notation, with metavariables.
    pub fn schema(&self) -> &'static str {
        self.schema
    }

    /// Where its paper defines it.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// Its rules, in the paper's order.
    pub fn rules(&self) -> &'static [RuleSheet] {
        self.rules
    }

    /// The input that its rules take apart: the last, unless another is marked.
    pub(crate) fn subject(&self) -> usize {
        self.slots.iter().position(|slot| slot.is_subject).unwrap_or(self.inputs - 1)
    }

    /// The name, after "a" or "an".
    pub(crate) fn with_article(&self) -> String {
        let article = if self.name.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        format!("{article} {}", self.name)
    }
}

/// Forms are statics, so each has one address.
impl PartialEq for JudgmentForm {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for JudgmentForm {}

/// One component of a judgment form.
#[derive(Debug, PartialEq, Eq)]
pub struct Slot {
    pub(crate) name: &'static str,
    pub(crate) sort: Sort,
    is_subject: bool,
}

impl Slot {
    pub(crate) const fn new(name: &'static str, sort: Sort) -> Slot {
        Slot { name, sort, is_subject: false }
    }

    /// The input that the rules take apart, where that is not the last.
    pub(crate) const fn subject(name: &'static str, sort: Sort) -> Slot {
        Slot { name, sort, is_subject: true }
    }
}

/// A judgment's components by number, in the order of its form's slots.
pub trait Components<P> {
    fn get(&self, slot: usize) -> P;

    /// `phrase` must have the slot's sort.
    fn set(&mut self, slot: usize, phrase: P);
}

/// The judgments of one calculus.
pub trait Judgment<P: Phrase>: Components<P> + Clone + Debug + Eq + Hash {
    const FORMS: &'static [&'static JudgmentForm];

    fn form(&self) -> &'static JudgmentForm;

    /// The judgment of `form`, one of `FORMS`, with the given components.
    fn build(form: &JudgmentForm, component: impl FnMut(usize) -> P) -> Self;

    /// [`Judgment::build`], with a blank wherever `known` gives nothing.
    fn partial(form: &JudgmentForm, mut known: impl FnMut(usize) -> Option<P>) -> Self {
        Self::build(form, |slot| known(slot).unwrap_or_else(|| P::unknown(form.slots[slot].sort)))
    }

    fn unknown(form: &JudgmentForm) -> Self {
        Self::partial(form, |_| None)
    }

    /// This judgment with blanks for its results.
    fn as_goal(&self) -> Self {
        let form = self.form();
        Self::partial(form, |slot| (slot < form.inputs).then(|| self.get(slot)))
    }

    /// The inputs, and then the results.
    fn components(&self) -> impl Iterator<Item = P> {
        (0..self.form().slots.len()).map(|slot| self.get(slot))
    }

    fn inputs(&self) -> impl Iterator<Item = P> {
        (0..self.form().inputs).map(|slot| self.get(slot))
    }

    fn results(&self) -> impl Iterator<Item = P> {
        (self.form().inputs..self.form().slots.len()).map(|slot| self.get(slot))
    }

    /// The sorts of the components in `slots` that have a blank in them.
    fn unknown_sorts(&self, slots: std::ops::Range<usize>) -> Vec<Sort> {
        let unknown = slots.filter(|&slot| self.get(slot).summary().has_unknown());
        unknown.map(|slot| self.form().slots[slot].sort).collect()
    }
}

/// Defines a struct whose fields are the components of a judgment.
macro_rules! components {
    (
        $(#[$doc:meta])*
        pub struct $name:ident in $phrase:ty {
            $($(#[$field_doc:meta])* $slot:literal $field:ident: $type:ty,)+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)+
        }

        impl $name {
            fn build(mut component: impl FnMut(usize) -> $phrase) -> Self {
                Self { $($field: component($slot).into_component(),)+ }
            }
        }

        impl $crate::inference::Components<$phrase> for $name {
            fn get(&self, slot: usize) -> $phrase {
                match slot {
                    $($slot => Clone::clone(&self.$field).into(),)+
                    _ => unreachable!("slots come from the judgment's form"),
                }
            }

            fn set(&mut self, slot: usize, phrase: $phrase) {
                match slot {
                    $($slot => self.$field = phrase.into_component(),)+
                    _ => unreachable!("slots come from the judgment's form"),
                }
            }
        }
    };
}

/// Defines a calculus's `Judgment` and `Rule`, with one variant of each for every judgment form.
/// `too` marks a form that has an earlier one's rules.
macro_rules! judgments {
    (@from $variant:ident $rule:ident too) => {};
    (@from $variant:ident $rule:ident) => {
        impl From<$rule> for Rule {
            fn from(rule: $rule) -> Rule {
                Rule::$variant(rule)
            }
        }
    };
    (in $phrase:ty; $($(#[$doc:meta])* $variant:ident($type:ident) by $rule:ident = $form:ident $($too:ident)?,)+) => {
        /// A judgment of any form.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Judgment {
            $($(#[$doc])* $variant($type),)+
        }

        /// A rule of any judgment.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $($(#[$doc])* $variant($rule),)+
        }

        impl $crate::inference::Components<$phrase> for Judgment {
            fn get(&self, slot: usize) -> $phrase {
                match self {
                    $(Judgment::$variant(judgment) => judgment.get(slot),)+
                }
            }

            fn set(&mut self, slot: usize, phrase: $phrase) {
                match self {
                    $(Judgment::$variant(judgment) => judgment.set(slot, phrase),)+
                }
            }
        }

        impl $crate::inference::Judgment<$phrase> for Judgment {
            const FORMS: &'static [&'static JudgmentForm] = &[$(&$form),+];

            fn form(&self) -> &'static JudgmentForm {
                match self {
                    $(Judgment::$variant(_) => &$form,)+
                }
            }

            fn build(form: &JudgmentForm, component: impl FnMut(usize) -> $phrase) -> Self {
                $(if *form == $form {
                    return Judgment::$variant($type::build(component));
                })+
                unreachable!("forms come from `FORMS`")
            }
        }

        impl Rule {
            /// The rule's name, figure and purpose.
            pub fn sheet(self) -> &'static $crate::RuleSheet {
                match self {
                    $(Rule::$variant(rule) => &$form.rules[rule as usize],)+
                }
            }
        }

        impl $crate::inference::Rule for Rule {
            fn sheet(self) -> &'static $crate::RuleSheet {
                Rule::sheet(self)
            }

            fn of(form: &JudgmentForm, index: usize) -> Self {
                $(if *form == $form {
                    return Rule::$variant($rule::ALL[index]);
                })+
                unreachable!("forms come from `FORMS`")
            }

            fn form(self) -> &'static JudgmentForm {
                match self {
                    $(Rule::$variant(_) => &$form,)+
                }
            }
        }

        $(judgments!(@from $variant $rule $($too)?);)+

        impl std::fmt::Display for Judgment {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&$crate::notation::judgment_in_full(self))
            }
        }
    };
}

pub(crate) use {components, judgments};
