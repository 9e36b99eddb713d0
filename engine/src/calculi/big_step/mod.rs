//! AML, SAIL and IFL on the eager engine.

mod adaptive;
mod aml;
mod audit;
mod ifl;
mod interpreter;
mod read_back;
mod sail;

use super::Options;
use super::lowered::{Code, Env, Lowering, Val};
use super::meter::Meter;
use super::rounds::{self, Item, Performance};
use crate::Error;
use crate::eager::{Engine, Mod, Statistics};
use crate::handle::Handle;
use adjudge_semantics::common::{Store, Value};
use adjudge_semantics::runs::{RoundReport, Runs, Stop};
use adjudge_semantics::{Derivation, Diagnostic, Location, Script, Source, scripts};
use audit::{Audited, Auditor};
use interpreter::{Contents, Interpreter};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) fn runs<L: Audited>(source: &Source, options: Options) -> Result<Runs, Box<Diagnostic>> {
    Runs::performing(source, options.run, scripts::<L>(source)?, |script| {
        let uncovered = script.stores().position(|input| !L::is_covered(&script.program, &input));
        let warnings = uncovered.map(|round| L::uncovered(round, script.span)).into_iter().collect();
        let item = Item { name: &script.name, span: script.span, changes: script.changes.len(), warnings };
        rounds::perform(item, Running::new(&script, uncovered, options), options)
    })
}

struct Running<'s, L: Audited> {
    script: &'s Script<L>,
    /// The first round whose input the theorems do not cover.
    uncovered: Option<usize>,
    options: Options,
    engine: Engine,
    interpreter: Rc<Interpreter<L>>,
    program: Rc<Code<L>>,
    inputs: FxHashMap<Location, Handle>,
    /// The first store, and then each change.
    entries: Vec<Vec<(Handle, Val<L>)>>,
    result: Val<L>,
    /// The last round that was shown.
    input: Store<L>,
    output: Store<L>,
    statistics: Statistics,
    auditor: Auditor<L>,
}

impl<'s, L: Audited> Running<'s, L> {
    fn new(script: &'s Script<L>, uncovered: Option<usize>, options: Options) -> Result<Self, Stop> {
        let mut engine = Engine::configured(true, options.broken);
        let mut new_input = || engine.input::<Contents<L>>(None).0;
        let mut lowering = Lowering::new(&mut new_input);
        let program = lowering.expr(&script.program).code;
        let entries = lowering.rounds(script);
        let (identifiers, inputs) = (lowering.identifiers, lowering.finish()?);
        let meter = Meter::new(options.run.fuel, inputs.keys().copied());
        Ok(Running {
            script,
            uncovered,
            options,
            engine,
            interpreter: Interpreter::new(meter, identifiers, &inputs),
            program,
            inputs,
            entries,
            result: Val::Unit,
            input: script.store.clone(),
            output: Store::<L>::new(),
            statistics: Statistics::default(),
            auditor: Auditor::new(identifiers),
        })
    }
}

impl<L: Audited> Performance for Running<'_, L> {
    type Evidence = Derivation<L>;

    fn perform(&mut self, round: usize) -> Result<(), Stop> {
        self.interpreter.meter.round(|| {
            for (cell, value) in std::mem::take(&mut self.entries[round]) {
                self.engine.change(Mod::new(cell), Some(value))?;
            }
            if round == 0 {
                let program = self.program.clone();
                self.result =
                    self.engine.run(|cx| self.interpreter.evaluate(cx, program, Env::default(), None))?;
            }
            self.engine.propagate().map_err(|error| match error {
                // IFL's rules keep what is undone, and only its types stop a program from using that.
                Error::Undone if self.uncovered.is_some_and(|first| first <= round) => {
                    let what = "uses a location whose allocation has been undone";
                    self.interpreter.meter.stop(Stop::aborted(
                        what,
                        "mend its types, or run it without `--engine` and `--audit`",
                    ))
                }
                _ => error,
            })
        })
    }

    fn show(&mut self, round: usize) -> Result<RoundReport, Stop> {
        if round > 0 {
            self.input = self.script.changes[round - 1].union(&self.input);
        }
        let interpreter = &self.interpreter;
        self.output =
            interpreter.meter.round(|| interpreter.store(&mut self.engine, self.inputs.values()))?;
        let now = self.engine.statistics();
        let (before, own) = (std::mem::replace(&mut self.statistics, now), &interpreter.counts);
        let mut counts = vec![
            ("reads re-evaluated", now.reruns - before.reruns - own.forwards.take()),
            ("new reads", own.reads.take()),
            ("memo hits", now.memo_hits - before.memo_hits),
            ("memo misses", now.memo_misses - before.memo_misses),
            ("allocations", own.allocations.take()),
            ("actions undone", now.undone - before.undone),
        ];
        if L::NAME == "ifl" {
            counts.insert(5, ("copies", own.copies.take()));
        }
        let value: Value<L> = self.result.term();
        Ok(RoundReport::of(
            &self.script.program,
            &value,
            [&self.input, &self.output],
            self.options.run,
            counts,
        ))
    }

    fn audit(&mut self, _: usize, allowance: &mut usize) -> Result<Derivation<L>, Stop> {
        let trace = self.interpreter.trace(&self.engine);
        let stores = [&self.input, &self.output];
        self.auditor.audit(&self.script.program, stores, &self.result.term(), trace, allowance)
    }
}
