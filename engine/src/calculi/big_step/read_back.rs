//! Reads the engine's store and trace back into the calculus's terms.

use super::Audited;
use super::adaptive::Finished;
use super::audit::Step;
use super::interpreter::{Contents, Forwarder, Interpreter, Reader};
use crate::Result;
use crate::calculi::lowered::Val;
use crate::eager::inspection::{Copying, Event};
use crate::eager::{Engine, Mod};
use crate::handle::Handle;
use adjudge_semantics::common::{Phrase, Store, Value};
use rustc_hash::FxHashSet;
use std::any::Any;

fn term<L: Audited>(contents: &dyn Any) -> Option<Value<L>> {
    contents.downcast_ref::<Contents<L>>()?.as_ref().map(Val::term)
}

impl<L: Audited> Interpreter<L> {
    /// What the inputs and the trace's allocations hold at the end.
    pub fn store<'h>(
        &self,
        engine: &mut Engine,
        inputs: impl Iterator<Item = &'h Handle>,
    ) -> Result<Store<L>> {
        let allocated = |event| if let Event::Allocation(cell, _) = event { Some(cell) } else { None };
        let cells: Vec<_> = inputs.copied().chain(engine.trace().filter_map(allocated)).collect();
        let entry = |cell| {
            let contents = engine.get::<Contents<L>>(Mod::new(cell))?;
            Ok(self.location(cell).zip(contents.as_ref().map(Val::term)))
        };
        cells.into_iter().map(entry).filter_map(Result::transpose).collect()
    }

    pub fn trace(&self, engine: &Engine) -> Vec<Step<L>> {
        let copied = |event| match event {
            Event::Update(body) => Some(body.downcast_ref::<Copying<Contents<L>>>()?.copy.0),
            _ => None,
        };
        let copies: FxHashSet<_> = engine.trace().filter_map(copied).collect();
        // For each update and call that is open, whether the calculus's trace has it.
        let (mut steps, mut open, mut events) = (Vec::new(), Vec::new(), engine.trace());
        while let Some(event) = events.next() {
            match event {
                // The rules allocate a copy where they fill it.
                Event::Allocation(cell, _) if copies.contains(&cell) => {}
                Event::Allocation(cell, first) => {
                    steps.extend(self.location(cell).map(|location| Step::Mod(location, term::<L>(first))))
                }
                Event::Write(cell, value) => steps.push(Step::Write(self.location(cell), term::<L>(value))),
                Event::Update(body) => {
                    let Some(Event::Read(source, seen)) = events.next() else { continue };
                    let source = self.location(source);
                    if let Some(Reader::<L> { code, env, .. }) = body.downcast_ref() {
                        steps.push(Step::Read(source, code.phrase(env), term::<L>(seen)));
                    } else if let Some(Copying::<Contents<L>> { copy, .. }) = body.downcast_ref() {
                        steps.extend(self.location(copy.0).map(|copy| Step::Mod(copy, None)));
                        let read = source.and_then(L::copying).map(Phrase::Expr);
                        steps.extend(read.map(|read| Step::Read(source, read, None)));
                        steps.push(Step::Write(None, None));
                    } else {
                        // Its write repeats that of its call. The final store shows whether it is right.
                        events.next();
                    }
                    open.push(!body.is::<Forwarder<L>>());
                }
                Event::Call(call) => {
                    let call = call.downcast_ref::<Finished<L>>();
                    steps.extend(call.map(|call| Step::Memo {
                        function: call.key.function,
                        matched: call.key.matched.iter().map(Val::term).collect(),
                        result: call.result.as_ref().map(Val::term),
                        copies: call.copies.iter().filter_map(|copy| self.location(copy.0)).collect(),
                    }));
                    open.push(call.is_some());
                }
                Event::End if open.pop() == Some(false) => {}
                Event::End | Event::Read(..) | Event::Note(_) => steps.push(Step::End),
            }
        }
        steps.into_iter().map(L::recorded).collect()
    }
}
