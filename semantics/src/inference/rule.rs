//! Rules as data: their names, their figures, and what each is for.

use super::JudgmentForm;
use std::fmt::Debug;
use std::hash::Hash;

/// The rules of one calculus.
pub trait Rule: Copy + Debug + Eq + Hash {
    fn sheet(self) -> &'static RuleSheet;

    /// The rule at `index` in `form`'s list.
    fn of(form: &JudgmentForm, index: usize) -> Self;

    /// The form of the rule's conclusion.
    fn form(self) -> &'static JudgmentForm;

    /// The rules of `form`, in order.
    fn all(form: &JudgmentForm) -> impl Iterator<Item = Self> {
        (0..form.rules.len()).map(move |index| Self::of(form, index))
    }
}

/// How a rule is named, drawn and explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSheet {
    /// The name in messages.
    pub name: &'static str,
    /// Other names that a file may use.
    pub aliases: &'static [&'static str],
    /// The premises that a derivation must give, in order.
    pub premises: &'static [&'static str],
    /// The side conditions, which the checker computes.
    pub conditions: &'static [&'static str],
    /// The conclusion.
    pub conclusion: &'static str,
    /// What the rule is for.
    pub purpose: &'static str,
}

impl RuleSheet {
    /// Whether `name` is this rule's, ignoring case, spaces and punctuation.
    pub fn is_called(&self, name: &str) -> bool {
        let name = normalize_rule_name(name);
        self.names().any(|own| normalize_rule_name(own) == name)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }
}

pub(crate) fn normalize_rule_name(name: &str) -> String {
    let significant = |c: char| match c {
        '*' | '×' => Some('*'),
        '!' | '?' => Some(c),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        _ => c.is_alphanumeric().then(|| c.to_ascii_lowercase()),
    };
    name.chars().filter_map(significant).collect()
}

/// Defines the enum of one judgment's rules, with their sheets. Each figure is also the variant's
/// documentation.
macro_rules! rules {
    (
        $(#[$doc:meta])*
        pub enum $enum:ident {
            $($variant:ident = $name:literal $(| $alias:literal)* {
                $(given $premise:literal,)*
                $(where $condition:literal,)*
                then $conclusion:literal,
                for $purpose:literal,
            })+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $(#[doc = concat!(
                "`", $name, "`. ", $purpose, "\n\n```text\n",
                $($premise, "\n",)* $($condition, "\n",)* "--------\n", $conclusion, "\n```"
            )]
            $variant,)+
        }

        impl $enum {
            /// Every rule of the judgment, in the paper's order.
            pub const ALL: &[$enum] = &[$($enum::$variant),+];

            pub(crate) const SHEETS: &[$crate::RuleSheet] = &[$($crate::RuleSheet {
                name: $name,
                aliases: &[$($alias),*],
                premises: &[$($premise),*],
                conditions: &[$($condition),*],
                conclusion: $conclusion,
                purpose: $purpose,
            }),+];
        }
    };
}

pub(crate) use rules;
