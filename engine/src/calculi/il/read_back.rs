//! Reads the engine's trace back as one of IL's.

use super::code::{Address, ROOT};
use super::heap::{Block, Val};
use super::interpreter::{Finished, Interpreter, Pushed, Resumption, Returned};
use crate::eager::Engine;
use crate::eager::inspection::Event;
use crate::handle::Handle;
use adjudge_semantics::il::{Action, Environment, Expr, Trace};
use adjudge_semantics::runs::Stop;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// An action that is not a push.
pub(super) struct Leaf {
    /// It is the same in the next round if the engine keeps the action.
    pub identity: Handle,
    pub action: Action,
    /// For an update or a memo point, the number of the first leaf after its push.
    pub end: usize,
}

#[derive(Default)]
pub(super) struct Held {
    pub trace: Trace,
    /// In the order of the trace.
    pub leaves: Vec<Leaf>,
}

/// A push whose end has not been met.
#[derive(Default)]
struct Level {
    actions: Vec<Action>,
    /// The leaves of its updates and memo points that have not ended.
    open: Vec<usize>,
    has_popped: bool,
}

/// The blocks whose allocations are in the trace.
pub(super) fn allocations(engine: &Engine) -> impl Iterator<Item = &Rc<Block>> {
    engine.trace().filter_map(|event| if let Event::Note(note) = event { note.downcast_ref() } else { None })
}

impl Interpreter {
    pub fn trace(&self, engine: &Engine) -> Result<Held, Stop> {
        self.read_back(engine).ok_or_else(|| {
            Stop::failed_audit(
                "the engine's trace is not nested as its pushes are, or uses a block that it lacks",
            )
        })
    }

    fn read_back(&self, engine: &Engine) -> Option<Held> {
        let mut places = FxHashMap::default();
        for block in self.heap.given.values().chain(allocations(engine)) {
            let location = block.label.location()?;
            places.extend(block.cells().into_iter().map(|(offset, cell)| (cell.0, (location, offset))));
        }
        let (mut leaves, mut levels) = (Vec::<Leaf>::new(), vec![Level::default()]);
        let mut events = engine.identified_trace();
        let Event::Update(root) = events.next()?.1 else { return None };
        root.downcast_ref::<Resumption>().filter(|root| root.site == ROOT)?;
        while let Some((identity, event)) = events.next() {
            let level = levels.last_mut()?;
            // After a pop comes the end of each update and memo point of its push, and only then.
            if level.has_popped != matches!(event, Event::End) {
                return None;
            }
            let action = match event {
                Event::End => {
                    leaves[level.open.pop()?].end = leaves.len();
                    None
                }
                Event::Note(note) if note.is::<Pushed>() => {
                    levels.push(Level::default());
                    continue;
                }
                Event::Note(note) => Some(if let Some(returned) = note.downcast_ref::<Returned>() {
                    level.has_popped = true;
                    Action::vals(returned.words())
                } else {
                    let block = note.downcast_ref::<Rc<Block>>()?;
                    Action::alloc(block.label.location()?, block.initial()?.size()?.clone())
                }),
                Event::Read(cell, value) | Event::Write(cell, value) => {
                    // The other modifiables hold sizes.
                    let Some(value) = value.downcast_ref::<Val>() else { continue };
                    let (location, offset) = places.get(&cell)?.clone();
                    let action = if matches!(event, Event::Read(..)) { Action::read } else { Action::write };
                    Some(action(location, offset, value.word()?))
                }
                Event::Update(body) => {
                    let Resumption { site, live, .. } = body.downcast_ref()?;
                    level.open.push(leaves.len());
                    Some(self.point(*site, live, Action::update))
                }
                Event::Call(call) => {
                    let key = &call.downcast_ref::<Finished>()?.key;
                    level.open.push(leaves.len());
                    Some(self.point(key.site, &key.live, Action::memo))
                }
                Event::Allocation(..) => return None,
            };
            level.actions.extend(action.clone());
            leaves.extend(action.map(|action| Leaf { identity, action, end: 0 }));
            if level.has_popped && level.open.is_empty() {
                let trace = levels.pop()?.actions.into_iter().collect();
                let Some(outer) = levels.last_mut() else {
                    let is_all = matches!([events.next(), events.next()], [Some((_, Event::End)), None]);
                    return is_all.then_some(Held { trace, leaves });
                };
                outer.actions.push(Action::push(trace));
            }
        }
        None
    }

    /// The `M` or `U` of a site whose live slots hold `values`.
    fn point(&self, site: Address, values: &[Val], action: fn(Environment, Expr) -> Action) -> Action {
        let (code, body) = (&self.code, self.code.body(site));
        let slots = || code.live_at(site).iter().zip(values);
        let kept: Environment = slots().filter_map(|(&slot, value)| code.binding(slot, value)).collect();
        let live = kept.union(&code.given).live_part(body);
        // The rules look only into the functions that have been defined, and lowering cannot know which.
        let is_exact = slots().all(|(&slot, value)| *value != Val::Nothing || !code.is_function(slot));
        action(if is_exact { kept.union(&live) } else { live }, body.clone())
    }
}
