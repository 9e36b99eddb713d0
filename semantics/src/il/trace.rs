//! Traces and their contexts (Figure 13), and rewinding (section 3.6).

use super::{Condition, Environment, Expr, Phrase, Rewinding, RewindingRule, Word, Words};
use crate::term::{Form, Integer, List, Location, Shared, Summarize, Summary, syntax};

/// `t`
pub type Action = Shared<ActionForm>;
/// `T`, with its first action at the head.
pub type Trace = List<Action>;
/// `Π`, with its newest entry at the head.
pub type Context = List<ContextEntry>;

syntax! {
    /// The forms of actions.
    pub enum ActionForm in Phrase {
        /// `A(@l, n)`
        Alloc(location: Location, size: Integer) = alloc,
        /// `R(@l[n], ν)`
        Read(location: Location, offset: Integer, contents: Word) = read,
        /// `W(@l[n], ν)`
        Write(location: Location, offset: Integer, contents: Word) = write,
        /// `M(ρ, e)`
        Memo(environment: Environment, body: Expr) = memo,
        /// `U(ρ, e)`
        Update(environment: Environment, body: Expr) = update,
        /// `push[t, …]`
        Push(trace: Trace) = push,
        /// `vals(ν, …)`
        Vals(words: Words) = vals,
    }
}

/// An action behind the focus, or the mark of a `push` that the focus is inside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ContextEntry {
    /// `t`
    Action(Action),
    /// `box`: the `push` is being evaluated.
    Box,
    /// `boxplus[T]`: it is being propagated, and `T` comes after it.
    BoxPlus(Trace),
    /// `boxminus[T]`: it is being undone, and `T` comes after it.
    BoxMinus(Trace),
}

impl Rewinding {
    /// One step, with its rule. There is none at a `box`, a `boxplus` or the start.
    pub fn step(&self) -> Option<(RewindingRule, Rewinding)> {
        let (entry, context) = self.context.split()?;
        let (trace, gathered) = (&self.trace, &self.gathered);
        let (rule, trace, gathered) = match entry {
            ContextEntry::Action(action) => {
                (RewindingRule::Action, trace.clone(), gathered.with(action.clone()))
            }
            ContextEntry::BoxMinus(rest) if trace.is_empty() => {
                (RewindingRule::Undone, rest.clone(), gathered.clone())
            }
            ContextEntry::BoxMinus(rest) => {
                (RewindingRule::Leftover, rest.with(Action::push(trace.clone())), gathered.clone())
            }
            ContextEntry::Box | ContextEntry::BoxPlus(_) => return None,
        };
        Some((rule, Rewinding { context: context.clone(), trace, gathered }))
    }

    /// Rewinds `(context, trace)` as far as it goes.
    pub fn of(context: &Context, trace: &Trace) -> Rewinding {
        let mut rewinding =
            Rewinding { context: context.clone(), trace: trace.clone(), gathered: Trace::new() };
        while let Some((_, next)) = rewinding.step() {
            rewinding = next;
        }
        rewinding
    }

    /// The failure of a rule that had to stop at `expected`.
    pub(super) fn stopped_elsewhere(&self, expected: &'static str) -> Condition {
        Condition::OtherMark { expected, found: self.context.iter().next().cloned() }
    }
}

impl From<Action> for ContextEntry {
    fn from(action: Action) -> ContextEntry {
        ContextEntry::Action(action)
    }
}

impl Form for ActionForm {
    type Cache = ();

    fn cache(&self) {}
}

impl Summarize for ContextEntry {
    fn summary(&self) -> Summary {
        match self {
            ContextEntry::Action(action) => action.summary(),
            ContextEntry::Box => Summary::NOTHING,
            ContextEntry::BoxPlus(trace) | ContextEntry::BoxMinus(trace) => trace.summary(),
        }
    }
}

impl Trace {
    /// Every action, with those inside pushes, in the order in which they happened.
    pub(super) fn actions(&self) -> impl Iterator<Item = &ActionForm> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let (action, rest): (&Action, _) = std::iter::from_fn(|| pending.pop()).find_map(Trace::split)?;
            pending.push(rest);
            if let ActionForm::Push(inside) = action.form() {
                pending.push(inside);
            }
            Some(action.form())
        })
    }
}
