//! IL on the eager engine: converted to destination-passing style, and with live variables only.

mod audit;
mod code;
mod heap;
mod interpreter;
mod read_back;
mod replayed;

use super::Options;
use super::meter::Meter;
use super::rounds::{self, Item, Performance};
use crate::eager::{Engine, Statistics};
use crate::fault::Fault;
use adjudge_semantics::il::{Conversion, Il, Live, Program, Run, Script, Store, analyse};
use adjudge_semantics::limits::LIVE_NODES;
use adjudge_semantics::runs::{Report, RoundReport, Runs, Stop};
use adjudge_semantics::{Diagnostic, Source, Writer};
use audit::Outcome;
use heap::{Heap, Val};
use interpreter::Interpreter;
use read_back::Held;
use std::rc::Rc;

pub(super) fn runs(source: &Source, mut options: Options) -> Result<Runs, Box<Diagnostic>> {
    options.run.dps = true;
    let mut writer = options.run.derive.map(|detail| Writer::<Il>::new(source, detail));
    writer.iter_mut().for_each(Writer::live);
    let mut reports = Vec::new();
    for (script, analysis) in analyse(source)? {
        if let Err(flaws) = analysis {
            reports.push(Report::ill_formed(script.name, flaws));
            continue;
        }
        let (name, changes) = (&script.name, script.changes.len());
        let item = Item { name, span: script.span, changes, warnings: Vec::new() };
        let (report, runs) = rounds::perform(item, Running::new(&script, options), options);
        if let Some(writer) = &mut writer {
            runs.iter().zip(0..).for_each(|(run, number)| writer.run(&format!("{name}_{number}"), run));
        }
        reports.push(report);
    }
    Runs::new(reports, writer.map(Writer::finish))
}

struct Running<'s> {
    script: &'s Script,
    options: Options,
    converted: Program,
    engine: Engine,
    interpreter: Rc<Interpreter>,
    /// The last round that was shown.
    input: Store,
    output: Store,
    statistics: Statistics,
    /// The last round that was audited.
    held: Held,
}

impl<'s> Running<'s> {
    fn new(script: &'s Script, options: Options) -> Result<Self, Stop> {
        if code::growth(&script.program) > LIVE_NODES {
            let what = format_args!("passes a limit: its conversion may add more than {LIVE_NODES} nodes");
            return Err(Stop::aborted(what, "return fewer words, or put them in a block"));
        }
        let conversion = if options.selective { Conversion::Selective } else { Conversion::Full };
        let converted = script.program.to_dps(conversion).map_err(|_| Stop::bug("cannot be converted"))?;
        let (mut engine, heap) = (Engine::configured(options.sharing, options.broken), Heap::new(script));
        let meter = Meter::new(options.run.fuel, heap.given.keys().copied());
        meter.round(|| heap.change(&mut engine, &script.store))?;
        let interpreter = Interpreter::new(&converted, heap, meter);
        if options.broken.by(Fault::KeyOverlooksCallees) {
            interpreter.code.break_liveness();
        }
        let (input, output) = (script.store.clone(), Store::new());
        let (statistics, held) = Default::default();
        Ok(Running { script, options, converted, engine, interpreter, input, output, statistics, held })
    }
}

impl Performance for Running<'_> {
    type Evidence = Run<Live>;

    fn perform(&mut self, round: usize) -> Result<(), Stop> {
        let Running { engine, interpreter, script, .. } = self;
        interpreter.meter.round(|| {
            match round.checked_sub(1) {
                None => drop(engine.run(|cx| interpreter.nested(cx, code::ROOT))?),
                Some(change) => interpreter.heap.change(engine, &script.changes[change])?,
            }
            engine.propagate()?;
            interpreter.heap.sweep(engine)
        })
    }

    fn show(&mut self, round: usize) -> Result<RoundReport, Stop> {
        if let Some(change) = round.checked_sub(1) {
            self.input = self.script.changes[change].union(&self.input);
        }
        let Interpreter { heap, meter, counts, result, .. } = &*self.interpreter;
        let mut roots = result.borrow().values().to_vec();
        if self.options.audit || self.options.run.stores {
            roots.extend(read_back::allocations(&self.engine).cloned().map(Val::Loc));
        }
        self.output = meter.round(|| heap.store(&mut self.engine, &self.input, roots))?;
        let now = self.engine.statistics();
        let before = std::mem::replace(&mut self.statistics, now);
        let counts = vec![
            ("restarts", counts.restarts.take()),
            ("updates re-evaluated", counts.reruns.take()),
            ("new updates", counts.updates.take()),
            ("memo hits", now.memo_hits - before.memo_hits),
            ("memo misses", now.memo_misses - before.memo_misses),
            ("new reads", counts.reads.take()),
            ("actions undone", now.undone - before.undone),
            ("cells held", heap.modifiables.get() as u64),
            ("actions held", (now.actions - heap.modifiables.get()) as u64),
            // The first actions may share the stamp that the engine starts with.
            ("time stamps held", now.stamps as u64 + u64::from(self.options.sharing)),
        ];
        Ok(RoundReport::of_il(
            &result.borrow().words(),
            [&self.input, &self.output],
            self.options.run,
            counts,
        ))
    }

    fn audit(&mut self, _: usize, allowance: &mut usize) -> Result<Run<Live>, Stop> {
        let old = std::mem::replace(&mut self.held, self.interpreter.trace(&self.engine)?);
        let result = self.interpreter.result.borrow().words();
        let outcome = Outcome { held: &self.held, store: &self.output, result };
        audit::audit(&self.converted, &self.input, &old, outcome, allowance)
    }
}
