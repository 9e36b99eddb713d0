//! What both machines are made of (Figure 10): words, stores, environments, stacks and commands.

use super::{Expr, Function, Phrase};
use crate::term::{Form, Integer, Key, List, Location, Map, Name, Shared, Summarize, Summary, syntax};

/// A machine word, `ν`.
pub type Word = Shared<WordForm>;
/// The words of a `vals(…)`, the first at the head.
pub type Words = List<Word>;
/// What a store holds at one location.
pub type Block = Shared<BlockForm>;
/// `σ`
pub type Store = Map<Location, Block>;
/// `ρ`
pub type Environment = Map<Name, Binding>;
/// `κ`, with its top at the head.
pub type Stack = List<Frame>;

syntax! {
    /// The forms of words.
    pub enum WordForm in Phrase {
        /// `n`
        Int(n: Integer) = int,
        /// `@l`
        Loc(location: Location) = loc,
    }
}

/// What an environment gives a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Binding {
    /// A variable's word.
    Word(Word),
    /// A function's definition.
    Function(Function),
}

/// `(ρ, f)`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    /// `ρ`
    pub environment: Environment,
    /// `f`
    pub function: Name,
}

/// What a machine does next, `α`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Command {
    /// `e`
    Expr(Expr),
    /// `vals(ν, …)`
    Vals(Words),
    /// `prop`, which only the tracing machine has rules for.
    Prop,
}

/// The inside of a [`Block`]. Only initialised cells take room, so a block may have any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BlockForm {
    /// `None` for garbage.
    size: Option<Integer>,
    cells: Map<Offset, Word>,
}

/// An offset as a key: itself where it fits in 63 bits, and otherwise its digits as a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Offset {
    Small(i64),
    Large(Name),
}

impl Block {
    /// `garbage`
    pub fn garbage() -> Block {
        Block::new(BlockForm { size: None, cells: Map::new() })
    }

    /// `size` cells that hold `bot`, or `None` for a negative size.
    pub fn uninitialised(size: Integer) -> Option<Block> {
        (!size.is_negative()).then(|| Block::new(BlockForm { size: Some(size), cells: Map::new() }))
    }

    /// The number of cells, or `None` for garbage.
    pub fn size(&self) -> Option<&Integer> {
        self.form().size.as_ref()
    }

    /// Whether there is a cell at `offset`.
    pub fn has(&self, offset: &Integer) -> bool {
        !offset.is_negative() && self.size().is_some_and(|size| offset < size)
    }

    /// The word at `offset`, if that cell exists and is initialised.
    pub fn get(&self, offset: &Integer) -> Option<&Word> {
        self.form().cells.get(Offset::of(offset))
    }

    /// This block with `contents` at `offset`, if it has that cell. `None` is `bot`.
    pub fn with(&self, offset: &Integer, contents: Option<Word>) -> Option<Block> {
        let BlockForm { size, cells } = self.form();
        let cells = match contents {
            _ if !self.has(offset) => return None,
            Some(word) => cells.with(Offset::of(offset), word),
            None => cells.without(Offset::of(offset)),
        };
        Some(Block::new(BlockForm { size: size.clone(), cells }))
    }

    /// The initialised cells, in order.
    pub fn cells(&self) -> impl Iterator<Item = (Integer, &Word)> {
        self.form().cells.entries().into_iter().map(|(offset, word)| (offset.integer(), word))
    }

    /// The offsets at which two blocks of one size disagree; `None` for other blocks.
    pub fn unequal_offsets(&self, other: &Block) -> Option<Vec<Integer>> {
        let offsets = || self.form().cells.unequal_keys(&other.form().cells).into_iter().map(Offset::integer);
        (self.size() == other.size()).then(|| offsets().collect())
    }
}

/// `None` is `bot`.
impl FromIterator<Option<Word>> for Block {
    fn from_iter<I: IntoIterator<Item = Option<Word>>>(contents: I) -> Block {
        let mut size = 0;
        let cell = |word: Option<Word>| {
            size += 1;
            Some((Offset::Small(size - 1), word?))
        };
        let cells = contents.into_iter().filter_map(cell).collect();
        Block::new(BlockForm { size: Some(size.into()), cells })
    }
}

impl Offset {
    fn of(offset: &Integer) -> Offset {
        match offset.to_i64() {
            Some(small @ 0..) => Offset::Small(small),
            _ => Offset::Large(Name::new(&offset.to_string())),
        }
    }

    fn integer(self) -> Integer {
        match self {
            Offset::Small(small) => small.into(),
            Offset::Large(digits) => digits.as_str().parse().expect("the name was made from an integer"),
        }
    }
}

impl Key for Offset {
    fn bits(&self) -> u64 {
        match self {
            Offset::Small(small) => small.unsigned_abs(),
            Offset::Large(digits) => 1 << 63 | digits.bits(),
        }
    }
}

impl From<i64> for Word {
    fn from(n: i64) -> Word {
        Word::int(n.into())
    }
}

impl From<Word> for Binding {
    fn from(word: Word) -> Binding {
        Binding::Word(word)
    }
}

impl From<Function> for Binding {
    fn from(function: Function) -> Binding {
        Binding::Function(function)
    }
}

impl From<Expr> for Command {
    fn from(expr: Expr) -> Command {
        Command::Expr(expr)
    }
}

impl Form for WordForm {
    type Cache = ();

    fn cache(&self) {}
}

impl Form for BlockForm {
    type Cache = ();

    fn cache(&self) {}
}

impl Summarize for Offset {
    fn summary(&self) -> Summary {
        Summary::NOTHING
    }
}

impl Summarize for BlockForm {
    fn summary(&self) -> Summary {
        self.size.as_ref().map_or(Summary::NOTHING, Integer::summary).and(self.cells.summary())
    }
}

impl Summarize for Binding {
    fn summary(&self) -> Summary {
        match self {
            Binding::Word(word) => word.summary(),
            Binding::Function(function) => function.summary(),
        }
    }
}

impl Summarize for Command {
    fn summary(&self) -> Summary {
        match self {
            Command::Expr(expr) => expr.summary(),
            Command::Vals(words) => words.summary(),
            Command::Prop => Summary::NOTHING,
        }
    }
}

impl Summarize for Frame {
    fn summary(&self) -> Summary {
        self.environment.summary()
    }
}

impl Store {
    /// `σ|gc`: the store without its garbage.
    #[must_use]
    pub fn collected(&self) -> Store {
        self.restricted_to(self.unordered().filter(|(_, block)| block.size().is_some()).map(|(at, _)| at))
    }

    pub(super) fn is_live(&self, location: Location) -> bool {
        self.get(location).is_some_and(|block| block.size().is_some())
    }
}
