//! A view of syntax that forgets its sort, for the code that serves every calculus.

use super::{Content, Form, Integer, Key, Location, Map, Name, Operator, Shared, Summarize, Summary, meter};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;

/// What a place in a judgment or a phrase can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Value,
    Location,
    Locations,
    Store,
    StepCount,
    Expr,
    StableExpr,
    ChangeableExpr,
    Trace,
    StableTrace,
    ChangeableTrace,
    Word,
    Words,
    Function,
    Instruction,
    Command,
    Cell,
    Block,
    Environment,
    Frame,
    Stack,
    Action,
    Mark,
    Context,
    Variable,
    List,
    Tuple,
    Type,
    Assumptions,
    StableTerm,
    ChangeableTerm,
    StableBody,
    ChangeableBody,
    Identifier,
    Branch,
    Copies,
    State,
    Memory,
    Knowledge,
    Scheduled,
}

impl Sort {
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Sort::Value => "a value",
            Sort::Location => "a location",
            Sort::Locations => "a set of locations",
            Sort::Store => "a store",
            Sort::StepCount => "a step count",
            Sort::Expr => "an expression",
            Sort::StableExpr => "a stable expression",
            Sort::ChangeableExpr => "a changeable expression",
            Sort::Trace => "a trace",
            Sort::StableTrace => "a stable trace",
            Sort::ChangeableTrace => "a changeable trace",
            Sort::Word => "a word",
            Sort::Words => "`vals(…)`",
            Sort::Function => "a function",
            Sort::Instruction => "a store instruction",
            Sort::Command => "a command",
            Sort::Cell => "a cell",
            Sort::Block => "a block",
            Sort::Environment => "an environment",
            Sort::Frame => "a frame",
            Sort::Stack => "a stack",
            Sort::Action => "an action",
            Sort::Mark => "a mark",
            Sort::Context => "a context",
            Sort::Variable => "a variable",
            Sort::List => "a list",
            Sort::Tuple => "a tuple",
            Sort::Type => "a type",
            Sort::Assumptions => "a context",
            Sort::StableTerm => "a stable term",
            Sort::ChangeableTerm => "a changeable term",
            Sort::StableBody => "a stable expression",
            Sort::ChangeableBody => "a changeable expression",
            Sort::Identifier => "a function identifier",
            Sort::Branch => "a branch",
            Sort::Copies => "a list of locations",
            Sort::State => "a state `(α, μ, χ, T)`",
            Sort::Memory => "a state `(α, μ, χ)`",
            Sort::Knowledge => "a list of traces",
            Sort::Scheduled => "an expression or `none`",
        }
    }
}

/// Syntax whose free variables may be called something else, if that is done throughout a derivation.
pub trait Rename: Clone {
    /// The phrase with the `alias` of each such variable. `done` keeps the answers, for later calls to build on.
    fn renamed(&self, _alias: &mut dyn FnMut(Name) -> Name, _done: &mut FxHashMap<Self, Self>) -> Self {
        self.clone()
    }
}

/// Any piece of one calculus's syntax.
pub trait Phrase: Summarize + Rename + Clone + Eq + Hash + Debug + Display + 'static {
    /// The most specific sort that the phrase has.
    fn sort(&self) -> Sort;

    /// Whether the phrase, as it is represented, belongs to `sort`.
    fn has_sort(&self, sort: Sort) -> bool;

    /// The phrase as a member of `sort`: a value as an expression, say.
    fn coerce(&self, sort: Sort) -> Option<Self>;

    /// What stands for a blank of `sort` until it is filled.
    fn unknown(sort: Sort) -> Self;

    /// Identifies the outermost node, if there is one.
    fn address(&self) -> Option<usize>;

    /// The immediate parts, from left to right.
    fn children(&self) -> Vec<Child<Self>>;

    /// Whether the outermost constructors agree.
    fn same_constructor(&self, other: &Self) -> bool;

    /// For two finite maps, the first key at which they disagree.
    fn unequal_entry(&self, other: &Self) -> Option<Entry<Self>>;

    /// What `pick` finds in the parts whose summary is `relevant`: each once, from left to right.
    fn leaves<T: Copy + Eq + Hash>(
        &self,
        relevant: impl Fn(Summary) -> bool,
        pick: impl Fn(&Self) -> Option<T>,
    ) -> Vec<T> {
        let (mut found, mut seen, mut visited) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![self.clone()];
        while let Some(phrase) = pending.pop() {
            meter::spend(1);
            if !relevant(phrase.summary()) {
                continue;
            }
            if let Some(leaf) = pick(&phrase) {
                found.extend(seen.insert(leaf).then_some(leaf));
            } else if phrase.summary().size() < 16 || visited.insert(phrase.address()) {
                pending.extend(phrase.children().into_iter().rev().map(|child| child.phrase));
            }
        }
        found
    }
}

/// An immediate part of a phrase.
pub struct Child<P> {
    pub(crate) phrase: P,
    /// The variables that the parent binds in it, innermost last.
    pub(crate) binders: Vec<Name>,
}

/// One key of two finite maps, with what each holds there.
pub struct Entry<P> {
    pub(crate) key: String,
    /// What an entry does, for a message: "hold" or "be".
    pub(crate) verb: &'static str,
    pub(crate) sides: [Option<P>; 2],
}

impl<P> Entry<P> {
    pub(crate) fn first_unequal<K: Key + Display, V: Content>(
        maps: [&Map<K, V>; 2],
        phrase: impl Fn(K, &V) -> P,
    ) -> Option<Entry<P>> {
        let key = *maps[0].unequal_keys(maps[1]).first()?;
        let sides = maps.map(|map| map.get(key).map(|value| phrase(key, value)));
        Some(Entry { key: key.to_string(), verb: "hold", sides })
    }
}

/// A form, or a field of one, seen as a list of phrases.
pub trait Children<P> {
    fn push_children(&self, _children: &mut Vec<Child<P>>) {}

    fn to_children(&self) -> Vec<Child<P>> {
        let mut children = Vec::new();
        self.push_children(&mut children);
        children
    }
}

impl<P: From<Shared<F>>, F: Form> Children<P> for Shared<F> {
    fn push_children(&self, children: &mut Vec<Child<P>>) {
        children.push(Child { phrase: self.clone().into(), binders: Vec::new() });
    }
}

impl<P: From<Location>> Children<P> for Location {
    fn push_children(&self, children: &mut Vec<Child<P>>) {
        children.push(Child { phrase: (*self).into(), binders: Vec::new() });
    }
}

impl<P> Children<P> for Integer {}
impl<P> Children<P> for Name {}
impl<P> Children<P> for Operator {}

/// Defines one level of syntax: the enum, a constructor on [`Shared`] for each variant, and the
/// traversals that treat all variants alike.
macro_rules! syntax {
    (
        $(#[$doc:meta])*
        pub enum $form:ident in $phrase:ty {
            $($(#[$variant_doc:meta])* $variant:ident $(($($field:ident: $type:ty),+))? = $constructor:ident,)+
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $form {
            $($(#[$variant_doc])* $variant $(($($type),+))?,)+
        }

        impl $crate::term::Shared<$form> {
            $($(#[$variant_doc])*
            pub fn $constructor($($($field: $type),+)?) -> Self {
                Self::new($form::$variant $(($($field),+))?)
            })+
        }

        impl $crate::term::Summarize for $form {
            fn summary(&self) -> $crate::term::Summary {
                match self {
                    $($form::$variant $(($($field),+))? => $crate::term::Summary::NOTHING
                        $($(.and($crate::term::Summarize::summary($field)))+)?,)+
                }
            }
        }

        impl $crate::term::Children<$phrase> for $form {
            fn push_children(&self, children: &mut Vec<$crate::term::Child<$phrase>>) {
                match self {
                    $($form::$variant $(($($field),+))? => {
                        $($($crate::term::Children::push_children($field, children);)+)?
                    })+
                }
            }
        }
    };
}

pub(crate) use syntax;
