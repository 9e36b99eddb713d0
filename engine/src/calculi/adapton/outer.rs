//! The outer layer, which owns the engine and keeps its cells in step with the store.

use super::Val;
use super::interpreter::{Contents, Interpreter};
use super::read_back::{Marks, Reader};
use crate::Result;
use crate::calculi::lowered::{Place, spelling_steps};
use crate::calculi::meter::{Label, Meter};
use crate::demand::{Context, Engine};
use crate::handle::{EngineId, Handle};
use rustc_hash::FxHashMap;

/// Dirtying or checking this many edges costs one step.
const FREE_EDGES: u64 = 16;

pub(super) struct Outer {
    pub engine: Engine,
    /// There is one if the rounds are audited.
    pub reader: Option<Reader>,
    /// The cells that the file mentions come first, and then those that this round has allocated.
    pub given: u32,
    pub allocated: u32,
    /// The given cells that this round has set, with what the input has for each.
    pub overwritten: FxHashMap<u32, Contents>,
    id: EngineId,
    /// The steps that edges have cost so far.
    paid: u64,
}

impl Outer {
    pub fn new(engine: Engine, id: EngineId, given: u32, is_audited: bool) -> Outer {
        let (reader, overwritten) = (is_audited.then(Reader::default), FxHashMap::default());
        Outer { engine, reader, given, allocated: 0, overwritten, id, paid: 0 }
    }

    /// Goes back to the last round's input. Its allocations stay, since nothing can reach one before this
    /// round has made it again.
    pub fn restart(&mut self, interpreter: &Interpreter) -> Result<()> {
        self.allocated = 0;
        interpreter.meter.reuse_names();
        // What is spelt to be shown or audited is free.
        spelling_steps();
        let overwritten = std::mem::take(&mut self.overwritten);
        overwritten.into_iter().try_for_each(|(index, contents)| self.set(interpreter, index, contents))
    }

    /// Enters the inner layer.
    pub fn run<R>(&mut self, meter: &Meter, inner: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        let result = self.engine.run(inner)?;
        self.pay(meter).map(|()| result)
    }

    /// `ref`
    pub fn allocate(&mut self, interpreter: &Interpreter, thunk: Val) -> Result<Place> {
        let (label, index) = (interpreter.meter.fresh()?, self.given + self.allocated);
        self.allocated += 1;
        if (index as usize) < interpreter.cells.borrow().len() {
            self.set(interpreter, index, (label, Some(thunk)))?;
        } else {
            interpreter.cells.borrow_mut().push(self.engine.cell((label, Some(thunk))));
        }
        Ok(Place { cell: handle(self.id, index), label })
    }

    /// `set`
    pub fn assign(
        &mut self,
        interpreter: &Interpreter,
        place: Place,
        thunk: Val,
        marks: &mut Marks,
    ) -> Result<()> {
        if let Some(reader) = &mut self.reader {
            reader.catch_up(&self.engine, marks).map_err(|why| interpreter.meter.stop(why))?;
            spelling_steps();
        }
        if let Label::Given(_) = place.label {
            let before = self.contents(interpreter, place.cell.index)?;
            self.overwritten.entry(place.cell.index).or_insert(before);
        }
        self.set(interpreter, place.cell.index, (place.label, Some(thunk)))
    }

    pub fn contents(&self, interpreter: &Interpreter, index: u32) -> Result<Contents> {
        self.engine.get(&interpreter.cells.borrow()[index as usize])
    }

    pub fn set(&mut self, interpreter: &Interpreter, index: u32, contents: Contents) -> Result<()> {
        self.engine.set(&interpreter.cells.borrow()[index as usize], contents)?;
        self.pay(&interpreter.meter)
    }

    fn pay(&mut self, meter: &Meter) -> Result<()> {
        let statistics = self.engine.statistics();
        let due = (statistics.dirtied + statistics.checked) / FREE_EDGES;
        meter.spend(due - std::mem::replace(&mut self.paid, due) + spelling_steps())
    }
}

/// Names the cell at `index` of [`Interpreter::cells`], which is never reclaimed.
pub(super) fn handle(engine: EngineId, index: u32) -> Handle {
    Handle { engine, index, generation: 0 }
}
