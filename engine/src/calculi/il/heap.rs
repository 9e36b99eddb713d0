//! Words and blocks. A cell gets its modifiable when it is first touched, so a block may have any size.
//!
//! That modifiable stands outside the trace, as an input does, since the update that touches it first may be
//! undone while its block lives on. It is discarded once nothing mentions the block.

use crate::Result;
use crate::calculi::meter::Label;
use crate::eager::{Context, Engine, Mod};
use adjudge_semantics::il::{self, Store, Word, WordForm};
use adjudge_semantics::{Integer, Location};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// What a slot or a cell holds.
#[derive(Clone, Default, PartialEq, Hash)]
pub(super) enum Val {
    /// The name is not bound, or the cell holds `bot` or does not exist.
    #[default]
    Nothing,
    Int(Integer),
    Loc(Rc<Block>),
    /// The one function of that name.
    Function,
}

impl Val {
    pub fn word(&self) -> Option<Word> {
        match self {
            Val::Int(n) => Some(Word::int(n.clone())),
            Val::Loc(block) => block.label.location().map(Word::loc),
            Val::Nothing | Val::Function => None,
        }
    }
}

/// The cells of blocks that are gone.
type Unused = Rc<RefCell<Vec<Mod<Val>>>>;

pub(super) struct Block {
    pub label: Label,
    origin: Origin,
    first_cells: [Cell<Option<Mod<Val>>>; 4],
    other_cells: RefCell<FxHashMap<Integer, Mod<Val>>>,
}

enum Origin {
    Allocated(Integer, Unused),
    Given {
        /// `None` while the input does not have it.
        contents: RefCell<Option<il::Block>>,
        /// Each write reads this, since a change may take its cell away.
        size: OnceCell<Mod<Option<Integer>>>,
    },
}

impl Block {
    fn new(label: Label, origin: Origin) -> Rc<Block> {
        Rc::new(Block { label, origin, first_cells: Default::default(), other_cells: RefCell::default() })
    }

    /// The block before any write.
    pub fn initial(&self) -> Option<il::Block> {
        match &self.origin {
            Origin::Allocated(size, _) => il::Block::uninitialised(size.clone()),
            Origin::Given { contents, .. } => contents.borrow().clone(),
        }
    }

    /// Those that have been touched.
    pub fn cells(&self) -> Vec<(Integer, Mod<Val>)> {
        let first =
            (0..).zip(&self.first_cells).filter_map(|(n, cell)| Some((Integer::from(n), cell.get()?)));
        first.chain(self.other_cells.borrow().iter().map(|(n, &cell)| (n.clone(), cell))).collect()
    }

    #[inline]
    fn first_cell(&self, offset: &Integer) -> Option<&Cell<Option<Mod<Val>>>> {
        self.first_cells.get(usize::try_from(offset.to_i64()?).ok()?)
    }

    #[inline]
    fn touched(&self, offset: &Integer) -> Option<Mod<Val>> {
        self.first_cell(offset).map_or_else(|| self.other_cells.borrow().get(offset).copied(), Cell::get)
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Block) -> bool {
        self.label == other.label
    }
}

impl Hash for Block {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.label.hash(state);
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if let Origin::Allocated(_, unused) = &self.origin {
            let first = self.first_cells.iter().filter_map(Cell::get);
            unused.borrow_mut().extend(first.chain(self.other_cells.get_mut().values().copied()));
        }
    }
}

pub(super) struct Heap {
    /// Every location that the item mentions.
    pub given: FxHashMap<Location, Rc<Block>>,
    /// Those that have ever been written to.
    written: RefCell<Vec<Rc<Block>>>,
    unused: Unused,
    /// How many modifiables the blocks have.
    pub modifiables: Cell<usize>,
}

impl Heap {
    /// A heap in which no block is in the input yet.
    pub fn new(script: &il::Script) -> Heap {
        let entries: Vec<_> =
            [&script.store].into_iter().chain(&script.changes).flat_map(Store::entries).collect();
        let blocks = entries.iter().map(|&(_, block)| block).collect::<FxHashSet<_>>().into_iter();
        let bound =
            script.program.environment.entries().into_iter().filter_map(|(_, binding)| match binding {
                il::Binding::Word(word) => Some(word),
                il::Binding::Function(_) => None,
            });
        let words = blocks.flat_map(|block| block.cells().map(|(_, word)| word)).chain(bound);
        let mut given = FxHashMap::default();
        for location in entries.iter().map(|&(location, _)| location).chain(words.filter_map(Word::location))
        {
            let absent = || Origin::Given { contents: RefCell::default(), size: OnceCell::new() };
            given.entry(location).or_insert_with(|| Block::new(Label::Given(location), absent()));
        }
        Heap { given, written: RefCell::default(), unused: Unused::default(), modifiables: Cell::new(0) }
    }

    /// `word` must be one of the item's own.
    pub fn lower(&self, word: &Word) -> Val {
        match word.form() {
            WordForm::Int(n) => Val::Int(n.clone()),
            WordForm::Loc(location) => Val::Loc(self.given[location].clone()),
            _ => unreachable!("IL has no other word"),
        }
    }

    fn lower_cell(&self, block: Option<&il::Block>, offset: &Integer) -> Val {
        block.and_then(|block| block.get(offset)).map_or(Val::Nothing, |word| self.lower(word))
    }

    pub fn allocate(&self, label: Label, size: Integer) -> Rc<Block> {
        Block::new(label, Origin::Allocated(size, self.unused.clone()))
    }

    /// A cell that does not exist holds nothing, which is all that a read needs to know.
    #[inline]
    pub fn cell(&self, cx: &mut Context, block: &Block, offset: &Integer) -> Mod<Val> {
        block.touched(offset).unwrap_or_else(|| {
            let cell = self.hold(
                cx,
                match &block.origin {
                    Origin::Allocated(..) => Val::Nothing,
                    Origin::Given { contents, .. } => self.lower_cell(contents.borrow().as_ref(), offset),
                },
            );
            match block.first_cell(offset) {
                Some(place) => place.set(Some(cell)),
                None => drop(block.other_cells.borrow_mut().insert(offset.clone(), cell)),
            }
            cell
        })
    }

    /// Whether there is a cell at `offset`. The running update depends on the answer.
    #[inline]
    pub fn can_write(&self, cx: &mut Context, block: &Rc<Block>, offset: &Integer) -> Result<bool> {
        let is_inside = |size: &Integer| *offset >= Integer::from(0) && offset < size;
        match &block.origin {
            Origin::Allocated(size, _) => Ok(is_inside(size)),
            Origin::Given { contents, size } => {
                let size = *size.get_or_init(|| {
                    self.written.borrow_mut().push(block.clone());
                    self.hold(cx, contents.borrow().as_ref().and_then(|block| block.size().cloned()))
                });
                Ok(cx.read(size)?.as_ref().is_some_and(is_inside))
            }
        }
    }

    fn hold<T: crate::Data>(&self, cx: &mut Context, value: T) -> Mod<T> {
        self.modifiables.set(self.modifiables.get() + 1);
        cx.input(value)
    }

    /// Replaces blocks of the input.
    pub fn change(&self, engine: &mut Engine, change: &Store) -> Result<()> {
        for (location, new) in change.entries() {
            let block = &self.given[&location];
            let Origin::Given { contents, size } = &block.origin else { continue };
            let offsets = contents.replace(Some(new.clone())).and_then(|old| old.unequal_offsets(new));
            let touched = |offset| block.touched(&offset).map(|cell| (offset, cell));
            let cells =
                offsets.map_or_else(|| block.cells(), |it| it.into_iter().filter_map(touched).collect());
            for (offset, cell) in cells {
                engine.change(cell, self.lower_cell(Some(new), &offset))?;
            }
            size.get().map_or(Ok(()), |&size| engine.change(size, new.size().cloned()))?;
        }
        Ok(())
    }

    /// Reclaims the cells of the blocks that are gone.
    pub fn sweep(&self, engine: &mut Engine) -> Result<()> {
        let unused = self.unused.take();
        self.modifiables.set(self.modifiables.get() - unused.len());
        unused.into_iter().try_for_each(|cell| engine.discard(cell))
    }

    /// `input` as the run leaves it, with the allocated blocks that it and `roots` lead to.
    pub fn store(&self, engine: &mut Engine, input: &Store, roots: Vec<Val>) -> Result<Store> {
        let is_allocated =
            |value: &Val| matches!(value, Val::Loc(it) if matches!(it.origin, Origin::Allocated(..)));
        let written = self.written.borrow().iter().cloned().map(Val::Loc).collect::<Vec<_>>();
        let mut pending: Vec<_> = roots.into_iter().filter(is_allocated).chain(written).collect();
        let mut blocks = FxHashMap::default();
        while let Some(Val::Loc(block)) = pending.pop() {
            let location = block.label.location().filter(|location| !blocks.contains_key(location));
            let Some((location, mut contents)) = location.zip(block.initial()) else { continue };
            for (offset, cell) in block.cells() {
                let value = engine.get(cell)?;
                contents = contents.with(&offset, value.word()).unwrap_or(contents);
                pending.extend(Some(value).filter(is_allocated));
            }
            blocks.insert(location, contents);
        }
        Ok(blocks.into_iter().collect::<Store>().union(input))
    }
}
