//! Adapton on the demand-driven engine. The outer layer runs again in each round, and the graph stays.

mod audit;
mod interpreter;
mod lowering;
mod outer;
mod read_back;

use super::Options;
use super::lowered::{self, Lowering};
use super::meter::{Label, Meter};
use super::rounds::{self, Item, Performance};
use crate::Error;
use crate::demand::{Engine, Statistics};
use crate::handle::{EngineId, Handle};
use adjudge_semantics::adapton::{Adapton, Derivation, Store};
use adjudge_semantics::runs::{RoundReport, Runs, Stop};
use adjudge_semantics::{Diagnostic, Location, Script, Source, scripts};
use audit::{Auditor, Held};
use interpreter::{Interpreter, Layer, Terminal};
use outer::Outer;
use read_back::Marks;
use std::rc::Rc;

type Code = lowered::Code<Adapton>;
type Env = lowered::Env<Adapton>;
type Val = lowered::Val<Adapton>;

pub(super) fn runs(source: &Source, options: Options) -> Result<Runs, Box<Diagnostic>> {
    Runs::performing(source, options.run, scripts::<Adapton>(source)?, |script| {
        let (changes, warnings) = (script.changes.len(), Vec::new());
        let item = Item { name: &script.name, span: script.span, changes, warnings };
        rounds::perform(item, Running::new(&script, options), options)
    })
}

struct Running<'s> {
    script: &'s Script<Adapton>,
    options: Options,
    outer: Outer,
    interpreter: Rc<Interpreter>,
    program: Rc<Code>,
    /// The first store, and then each change.
    entries: Vec<Vec<(Handle, Val)>>,
    result: Terminal,
    marks: Marks,
    /// The last round that was shown.
    input: Store,
    output: Store,
    statistics: Statistics,
    auditor: Auditor,
}

impl<'s> Running<'s> {
    fn new(script: &'s Script<Adapton>, options: Options) -> Result<Self, Stop> {
        let (id, mut given) = (EngineId::default(), 0);
        let mut new_input = || {
            given += 1;
            outer::handle(id, given - 1)
        };
        let mut lowering = Lowering::new(&mut new_input);
        let program = lowering.expr(&script.program).code;
        let entries = lowering.rounds(script);
        let mut inputs = Vec::from_iter(lowering.finish()?);
        inputs.sort_unstable_by_key(|(_, cell)| cell.index);
        let (mut engine, locations) = (Engine::broken(options.broken), inputs.iter().map(|input| input.0));
        let cells = locations.clone().map(|location| engine.cell((Label::Given(location), None))).collect();
        Ok(Running {
            script,
            options,
            outer: Outer::new(engine, id, given, options.audit),
            interpreter: Interpreter::new(Meter::new(options.run.fuel, locations), options.audit, cells),
            program,
            entries,
            result: Terminal::Return(Val::Unit),
            marks: Marks::of_round(false),
            input: script.store.clone(),
            output: Store::new(),
            statistics: Statistics::default(),
            auditor: Auditor::new(),
        })
    }

    /// The entries of the store that these cells hold.
    fn entries(&self, cells: impl Iterator<Item = u32>) -> Result<Vec<(Location, Val)>, Stop> {
        let contents = cells.map(|index| self.outer.contents(&self.interpreter, index));
        let contents: Vec<_> = self.interpreter.meter.round(|| contents.collect())?;
        Ok(contents.into_iter().filter_map(|(label, thunk)| label.location().zip(thunk)).collect())
    }

    fn store(&self, cells: impl Iterator<Item = u32>) -> Result<Store, Stop> {
        Ok(self.entries(cells)?.into_iter().map(|(location, thunk)| (location, thunk.term())).collect())
    }

    fn allocated(&self) -> std::ops::Range<u32> {
        self.outer.given..self.outer.given + self.outer.allocated
    }
}

impl Performance for Running<'_> {
    type Evidence = Derivation;

    fn perform(&mut self, round: usize) -> Result<(), Stop> {
        let Running { outer, interpreter, .. } = self;
        self.result = interpreter.meter.round(|| {
            outer.restart(interpreter)?;
            for (cell, thunk) in std::mem::take(&mut self.entries[round]) {
                let (label, _) = outer.contents(interpreter, cell.index)?;
                outer.set(interpreter, cell.index, (label, Some(thunk)))?;
            }
            let program = (self.program.clone(), Env::default());
            self.marks = Marks::of_round(self.options.audit);
            match interpreter.evaluate(&mut Layer::Outer(outer), program, &mut self.marks) {
                Err(Error::Cycle) => Err(interpreter.meter.stop(Stop::aborted(
                    "never ends: an inner thunk forces itself",
                    "look for a cell or a `fix` that leads back to itself",
                ))),
                result => result,
            }
        })?;
        Ok(())
    }

    fn show(&mut self, round: usize) -> Result<RoundReport, Stop> {
        if round > 0 {
            self.input = self.script.changes[round - 1].union(&self.input);
        }
        let written = self.outer.overwritten.keys().copied().chain(self.allocated());
        self.output = self.store(written)?.union(&self.input);
        let now = self.outer.engine.statistics();
        let (before, own) = (std::mem::replace(&mut self.statistics, now), &self.interpreter);
        let counts = vec![
            ("forces evaluated", now.evaluations - before.evaluations + own.outer_forces.take()),
            ("forces reused", now.memo_hits - before.memo_hits),
            ("forces re-evaluated", now.reruns - before.reruns),
            ("gets", own.gets.take()),
            ("allocations", self.outer.allocated.into()),
            ("edges dirtied", now.dirtied - before.dirtied),
            ("edges checked", now.checked - before.checked),
        ];
        let (stores, result) = ([&self.input, &self.output], self.result.term());
        Ok(RoundReport::of_adapton(&self.script.program, &result, stores, self.options.run, counts))
    }

    fn audit(&mut self, _: usize, allowance: &mut usize) -> Result<Derivation, Stop> {
        let Outer { engine, reader, .. } = &mut self.outer;
        let marks = std::mem::replace(&mut self.marks, Marks::of_round(false));
        let (round, forces) = reader.as_mut().expect("the audit was asked for").finish(engine, marks)?;
        // What is shown takes the cells that the round has not set from its input.
        if let Some(location) = self.store(0..self.allocated().end)?.unequal_keys(&self.output).first() {
            return Err(Stop::failed_audit(format_args!("the engine has lost the input's {location}")));
        }
        let allocations = self.entries(self.allocated())?.into_iter().map(|entry| entry.0).collect();
        let held = Held { round, forces, allocations, output: &self.output, result: self.result.term() };
        self.auditor.audit(&self.script.program, &self.input, held, allowance)
    }
}
