//! The sorts of IL's syntax, in one type.

use super::notation::{Sequence, unequal_entry};
use super::{
    Action, ActionForm, Binding, Block, Command, Context, ContextEntry, Environment, Expr, Frame, Function,
    Instruction, Stack, Store, Trace, Word, Words,
};
use crate::term::{self, Child, Children, Entry, Integer, Location, Name, Sort, Summarize, Summary};
use std::mem::discriminant;
use std::rc::Rc;

/// A phrase of any sort.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phrase {
    /// A word.
    Word(Word),
    /// `vals(ν, …)`, as a command or a result.
    Words(Words),
    /// An expression.
    Expr(Expr),
    /// A function.
    Function(Function),
    /// A store instruction.
    Instruction(Rc<Instruction>),
    /// `prop`
    Prop,
    /// This many cells that hold `bot`.
    Uninitialised(Integer),
    /// A block, or `garbage`.
    Block(Block),
    /// A store.
    Store(Store),
    /// An environment.
    Environment(Environment),
    /// A stack frame.
    Frame(Frame),
    /// A stack.
    Stack(Stack),
    /// An action.
    Action(Action),
    /// An entry of a context that is not an action.
    Mark(ContextEntry),
    /// A trace.
    Trace(Trace),
    /// A trace context.
    Context(Context),
    /// While a file is read: a name that is no abbreviation.
    #[doc(hidden)]
    Variable(Name),
    /// While a file is read: `[…]`, whose place will say what it is a list of.
    #[doc(hidden)]
    List(Sequence),
    /// While a file is read: a zipper, or a configuration.
    #[doc(hidden)]
    Tuple(Sequence),
}

impl Phrase {
    /// The notation on one line: all of it, unless it is huge, and then its start.
    pub fn to_line(&self) -> String {
        crate::notation::on_one_line(self)
    }

    pub(crate) fn into_component<T: TryFrom<Phrase>>(self) -> T {
        self.try_into().ok().expect("the phrase was coerced to the component's sort")
    }

    fn is_empty_collection(&self) -> bool {
        match self {
            Phrase::Store(store) => store.is_empty(),
            Phrase::List(list) => list.len() == 0,
            _ => false,
        }
    }
}

impl Summarize for Phrase {
    fn summary(&self) -> Summary {
        match self {
            Phrase::Word(word) => word.summary(),
            Phrase::Words(words) => words.summary(),
            Phrase::Expr(expr) => expr.summary(),
            Phrase::Function(function) => function.summary(),
            Phrase::Instruction(instruction) => instruction.summary(),
            Phrase::Prop => Summary::NOTHING,
            Phrase::Uninitialised(cells) => cells.summary(),
            Phrase::Block(block) => block.summary(),
            Phrase::Store(store) => store.summary(),
            Phrase::Environment(environment) => environment.summary(),
            Phrase::Frame(frame) => frame.summary(),
            Phrase::Stack(stack) => stack.summary(),
            Phrase::Action(action) => action.summary(),
            Phrase::Mark(mark) => mark.summary(),
            Phrase::Trace(trace) => trace.summary(),
            Phrase::Context(context) => context.summary(),
            Phrase::Variable(_) => Summary::FREE_NAME,
            Phrase::List(items) | Phrase::Tuple(items) => items.summary(),
        }
    }
}

impl term::Phrase for Phrase {
    fn sort(&self) -> Sort {
        match self {
            Phrase::Word(_) => Sort::Word,
            Phrase::Words(_) => Sort::Words,
            Phrase::Expr(_) => Sort::Expr,
            Phrase::Function(_) => Sort::Function,
            Phrase::Instruction(_) => Sort::Instruction,
            Phrase::Prop => Sort::Command,
            Phrase::Uninitialised(_) => Sort::Cell,
            Phrase::Block(_) => Sort::Block,
            Phrase::Store(_) => Sort::Store,
            Phrase::Environment(_) => Sort::Environment,
            Phrase::Frame(_) => Sort::Frame,
            Phrase::Stack(_) => Sort::Stack,
            Phrase::Action(_) => Sort::Action,
            Phrase::Mark(_) => Sort::Mark,
            Phrase::Trace(_) => Sort::Trace,
            Phrase::Context(_) => Sort::Context,
            Phrase::Variable(_) => Sort::Variable,
            Phrase::List(_) => Sort::List,
            Phrase::Tuple(_) => Sort::Tuple,
        }
    }

    fn has_sort(&self, sort: Sort) -> bool {
        match (self, sort) {
            (Phrase::Expr(_) | Phrase::Words(_), Sort::Command) | (Phrase::Word(_), Sort::Cell) => true,
            _ => self.sort() == sort,
        }
    }

    fn coerce(&self, sort: Sort) -> Option<Self> {
        match (self, sort) {
            _ if self.has_sort(sort) => Some(self.clone()),
            (Phrase::Words(words), Sort::Action) => Some(Action::vals(words.clone()).into()),
            (Phrase::List(list), Sort::Trace | Sort::Context | Sort::Stack | Sort::Block) => {
                list.read_as(sort)
            }
            (_, Sort::Store) if self.is_empty_collection() => Some(Store::new().into()),
            (_, Sort::Environment) if self.is_empty_collection() => Some(Environment::new().into()),
            (_, Sort::Trace | Sort::Context | Sort::Stack) if self.is_empty_collection() => {
                Sequence::of([]).read_as(sort)
            }
            _ => None,
        }
    }

    fn unknown(sort: Sort) -> Self {
        let word = Word::loc(Location::UNKNOWN);
        let words = Words::new().with(word.clone());
        let environment = Environment::new().with(Name::BLANK, word.clone().into());
        let action = Action::vals(words.clone());
        match sort {
            Sort::Store => Store::new().with(Location::UNKNOWN, [Some(word)].into_iter().collect()).into(),
            Sort::Environment => environment.into(),
            Sort::Stack => Stack::new().with(Frame { environment, function: Name::BLANK }).into(),
            Sort::Trace => Trace::new().with(action).into(),
            Sort::Context => Context::new().with(action.into()).into(),
            Sort::Command | Sort::Words => words.into(),
            // An instruction has no place for a location. A blank one is reported before it is used.
            Sort::Instruction => Instruction::Alloc(Name::BLANK.into()).into(),
            _ => word.into(),
        }
    }

    fn address(&self) -> Option<usize> {
        match self {
            Phrase::Word(word) => Some(word.address()),
            Phrase::Words(words) => words.address(),
            Phrase::Expr(expr) => Some(expr.address()),
            Phrase::Function(function) => Some(function.address()),
            Phrase::Block(block) => Some(block.address()),
            Phrase::Store(store) => store.address(),
            Phrase::Environment(environment) => environment.address(),
            Phrase::Stack(stack) => stack.address(),
            // A file has `vals(…)` where it means the action, so the two share a span.
            Phrase::Action(action) => match action.form() {
                ActionForm::Vals(words) => words.address(),
                _ => Some(action.address()),
            },
            Phrase::Trace(trace) => trace.address(),
            Phrase::Context(context) => context.address(),
            _ => None,
        }
    }

    /// Maps and lists show their parts through [`term::Phrase::unequal_entry`] instead.
    fn children(&self) -> Vec<Child<Self>> {
        match self {
            Phrase::Expr(expr) => expr.form().to_children(),
            Phrase::Function(function) => function.form().body.to_children(),
            Phrase::Frame(frame) => frame.environment.to_children(),
            Phrase::Action(action) => action.form().to_children(),
            Phrase::Mark(ContextEntry::BoxPlus(trace) | ContextEntry::BoxMinus(trace)) => trace.to_children(),
            _ => Vec::new(),
        }
    }

    fn same_constructor(&self, other: &Self) -> bool {
        match (self, other) {
            (Phrase::Expr(a), Phrase::Expr(b)) => {
                let head = |expr: &Expr| (discriminant(expr.form()), expr.binder(), expr.callee());
                head(a) == head(b) && a.operands() == b.operands()
            }
            (Phrase::Function(a), Phrase::Function(b)) => a.form().parameters == b.form().parameters,
            (Phrase::Frame(a), Phrase::Frame(b)) => a.function == b.function,
            (Phrase::Action(a), Phrase::Action(b)) => match (a.form(), b.form()) {
                (ActionForm::Vals(_), _) => false,
                (a, b) => discriminant(a) == discriminant(b),
            },
            (Phrase::Mark(a), Phrase::Mark(b)) => discriminant(a) == discriminant(b),
            _ => false,
        }
    }

    fn unequal_entry(&self, other: &Self) -> Option<Entry<Self>> {
        unequal_entry(self, other)
    }
}

/// Converts between `Phrase` and the type inside one of its variants.
macro_rules! variants {
    ($($type:ident)+) => {$(
        impl From<$type> for Phrase {
            fn from(part: $type) -> Phrase {
                Phrase::$type(part)
            }
        }

        impl TryFrom<Phrase> for $type {
            type Error = Phrase;

            fn try_from(phrase: Phrase) -> Result<$type, Phrase> {
                if let Phrase::$type(part) = phrase { Ok(part) } else { Err(phrase) }
            }
        }
    )+};
}

variants!(Word Words Expr Function Block Store Environment Frame Stack Action Trace Context);

impl From<Location> for Phrase {
    fn from(location: Location) -> Phrase {
        Word::loc(location).into()
    }
}

impl From<Binding> for Phrase {
    fn from(binding: Binding) -> Phrase {
        match binding {
            Binding::Word(word) => word.into(),
            Binding::Function(function) => function.into(),
        }
    }
}

impl From<ContextEntry> for Phrase {
    fn from(entry: ContextEntry) -> Phrase {
        if let ContextEntry::Action(action) = entry { action.into() } else { Phrase::Mark(entry) }
    }
}

impl From<Instruction> for Phrase {
    fn from(instruction: Instruction) -> Phrase {
        Phrase::Instruction(Rc::new(instruction))
    }
}

impl TryFrom<Phrase> for Instruction {
    type Error = Phrase;

    fn try_from(phrase: Phrase) -> Result<Instruction, Phrase> {
        if let Phrase::Instruction(instruction) = phrase {
            Ok(Rc::unwrap_or_clone(instruction))
        } else {
            Err(phrase)
        }
    }
}

impl From<Command> for Phrase {
    fn from(command: Command) -> Phrase {
        match command {
            Command::Expr(expr) => expr.into(),
            Command::Vals(words) => words.into(),
            Command::Prop => Phrase::Prop,
        }
    }
}

impl TryFrom<Phrase> for Command {
    type Error = Phrase;

    fn try_from(phrase: Phrase) -> Result<Command, Phrase> {
        match phrase {
            Phrase::Expr(expr) => Ok(Command::Expr(expr)),
            Phrase::Words(words) => Ok(Command::Vals(words)),
            Phrase::Prop => Ok(Command::Prop),
            other => Err(other),
        }
    }
}

macro_rules! one_child {
    ($($type:ident)+) => {$(
        impl Children<Phrase> for $type {
            fn push_children(&self, children: &mut Vec<Child<Phrase>>) {
                children.push(Child { phrase: self.clone().into(), binders: Vec::new() });
            }
        }
    )+};
}

one_child!(Environment Trace Words);

crate::notation::text_conversions! {
    [] Word as Word in Phrase;
    [] Words as Words in Phrase;
    [] Expr as Expr in Phrase;
    [] Function as Function in Phrase;
    [] Block as Block in Phrase;
    [] Store as Store in Phrase;
    [] Environment as Environment in Phrase;
    [] Stack as Stack in Phrase;
    [] Action as Action in Phrase;
    [] Trace as Trace in Phrase;
    [] Context as Context in Phrase;
}
