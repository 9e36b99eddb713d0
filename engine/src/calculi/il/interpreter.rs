//! Runs lowered IL on the eager engine (section 6.2).
//!
//! An `update` or a `memo` lasts to the end of its push. Allocations, pushes and pops are notes in the trace.

use super::code::{Address, Code, Op, ROOT, Routine, Slot};
use super::heap::{Block, Heap, Val};
use crate::calculi::meter::{Label, Meter};
use crate::eager::inspection::{Body, Call};
use crate::eager::{Context, Id, Mod};
use crate::{Error, Result, deep};
use adjudge_semantics::il::{self, Command, Configuration, Frame, Machine, Phrase, Reference, Stack};
use adjudge_semantics::runs::{Operated, Stop};
use adjudge_semantics::{Integer, Operator};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The fuel for each level of nesting, which keeps an endless recursion's stack within bounds.
const LEVEL_COST: u64 = 8;

/// How many words one step may copy.
const WORDS_PER_STEP: usize = 4;

/// What a pop returns, and its note in the trace.
#[derive(Clone, PartialEq)]
pub(super) enum Returned {
    One(Val),
    Several(Rc<[Val]>),
}

impl Returned {
    pub fn values(&self) -> &[Val] {
        match self {
            Returned::One(value) => std::slice::from_ref(value),
            Returned::Several(values) => values,
        }
    }

    pub fn words(&self) -> il::Words {
        self.values().iter().filter_map(Val::word).collect()
    }

    /// The number of the one allocated block that converted code returns.
    fn destination(&self) -> Option<u32> {
        let Returned::One(Val::Loc(block)) = self else { return None };
        if let Label::Fresh { number, .. } = block.label { Some(number) } else { None }
    }
}

/// The note at the start of a push.
#[derive(Clone, PartialEq)]
pub(super) struct Pushed;

/// A memo point, with what its live slots hold.
#[derive(PartialEq, Hash)]
pub(super) struct Key {
    pub site: Address,
    pub live: Box<[Val]>,
}

/// IL's calls have no local copies.
type NoCopies = [Mod<()>; 0];

pub(super) type Finished = Call<Key, NoCopies, Returned>;

/// An update point, with what its live slots hold.
pub(super) struct Resumption {
    interpreter: Rc<Interpreter>,
    pub site: Address,
    pub live: Box<[Val]>,
    /// What it returned the first time. Nothing that comes after it would notice another.
    destination: Cell<u32>,
}

impl Resumption {
    fn run(&self, cx: &mut Context, is_first: bool) -> Result<Returned> {
        let this = &self.interpreter;
        let returned = this.nested(cx, self.site + 1)?;
        match returned.destination() {
            _ if self.site == ROOT => drop(this.result.replace(returned.clone())),
            Some(destination) if is_first => self.destination.set(destination),
            Some(destination) if destination == self.destination.get() => {}
            _ => {
                return Err(this.meter.stop(Stop::bug("has an update that does not return its destination")));
            }
        }
        Ok(returned)
    }
}

impl Body for Resumption {
    fn rerun(&self, cx: &mut Context, _: Id) -> Result<()> {
        let Interpreter { counts, code, .. } = &*self.interpreter;
        count(if self.site == ROOT { &counts.restarts } else { &counts.reruns });
        self.interpreter.restore(code.live_at(self.site), &self.live)?;
        self.run(cx, false).map(drop)
    }
}

/// What has been done since each was last taken.
#[derive(Default)]
pub(super) struct Counts {
    pub restarts: Cell<u64>,
    pub reruns: Cell<u64>,
    pub updates: Cell<u64>,
    pub reads: Cell<u64>,
}

fn count(counter: &Cell<u64>) {
    counter.set(counter.get() + 1);
}

pub(super) struct Interpreter {
    pub code: Code,
    pub heap: Heap,
    pub meter: Meter,
    pub counts: Counts,
    /// What the whole program last returned.
    pub result: RefCell<Returned>,
    /// Only those that are live hold what the environment does.
    slots: RefCell<Vec<Val>>,
    /// The live words of the stack's frames, and a call's arguments on their way.
    saved: RefCell<Vec<Val>>,
    depth: Cell<u64>,
    deepest: Cell<u64>,
}

impl Interpreter {
    pub fn new(program: &il::Program, heap: Heap, meter: Meter) -> Rc<Interpreter> {
        let (code, slots) = Code::lower(program, |word| heap.lower(word));
        Rc::new(Interpreter {
            code,
            heap,
            meter,
            counts: Counts::default(),
            result: Returned::One(Val::Nothing).into(),
            slots: slots.into(),
            saved: RefCell::default(),
            depth: Cell::new(0),
            deepest: Cell::new(0),
        })
    }

    /// Runs from `start` to the pop that ends the push around it.
    pub fn nested(self: &Rc<Self>, cx: &mut Context, start: Address) -> Result<Returned> {
        count(&self.depth);
        if self.depth > self.deepest {
            count(&self.deepest);
            self.meter.spend(LEVEL_COST)?;
        }
        let returned = self.run(cx, start);
        self.depth.set(self.depth.get() - 1);
        returned
    }

    fn run(self: &Rc<Self>, cx: &mut Context, mut at: Address) -> Result<Returned> {
        loop {
            at = self.run_straight(cx, at)?;
            match &self.code.ops[at as usize] {
                Op::Memo(_) => return self.memo(cx, at),
                Op::Update(_) => return self.update(cx, at),
                Op::Push(routine) => at = self.push(cx, at, &self.code.routines[*routine])?,
                Op::Pop(results) => return self.pop(cx, at, results),
                _ => unreachable!("the other instructions run straight on"),
            }
        }
    }

    /// Runs up to the next instruction that nests or returns. Its frame is not on the stack while that runs.
    #[inline(never)]
    fn run_straight(&self, cx: &mut Context, mut at: Address) -> Result<Address> {
        let slots = &mut **self.slots.borrow_mut();
        loop {
            self.meter.spend(1)?;
            let get = |slot: &Slot| &slots[*slot as usize];
            let stuck = |block| self.stuck_at(at, slots, block);
            let (slot, value) = match &self.code.ops[at as usize] {
                Op::Define(slot) => (slot, Val::Function),
                Op::Prim(slot, operator, [a, b]) => {
                    (slot, self.operate(*operator, get(a), get(b))?.ok_or_else(|| stuck(None))?)
                }
                Op::Branch { test, otherwise } => {
                    at = match get(test) {
                        Val::Nothing => return Err(stuck(None)),
                        Val::Int(n) if n.to_i64() == Some(0) => *otherwise,
                        _ => at + 1,
                    };
                    continue;
                }
                Op::Call(routine, arguments) => {
                    let routine = &self.code.routines[*routine];
                    if arguments.iter().chain([&routine.slot]).any(|slot| matches!(get(slot), Val::Nothing)) {
                        return Err(stuck(None));
                    }
                    self.save(arguments, slots)?;
                    self.unsave(&routine.parameters, slots);
                    at = routine.entry;
                    continue;
                }
                Op::Alloc(slot, size) => match get(size) {
                    Val::Int(size) if *size >= Integer::from(0) => {
                        let block = self.heap.allocate(self.meter.fresh()?, size.clone());
                        cx.note(block.clone());
                        (slot, Val::Loc(block))
                    }
                    _ => return Err(stuck(None)),
                },
                Op::Read(slot, operands) => {
                    let [Val::Loc(block), Val::Int(offset)] = operands.each_ref().map(get) else {
                        return Err(stuck(None));
                    };
                    count(&self.counts.reads);
                    let cell = self.heap.cell(cx, block, offset);
                    match cx.read(cell)? {
                        Val::Nothing => return Err(stuck(Some(block))),
                        value => (slot, value),
                    }
                }
                Op::Write(slot, operands) => {
                    let [Val::Loc(block), Val::Int(offset), value @ (Val::Int(_) | Val::Loc(_))] =
                        operands.each_ref().map(get)
                    else {
                        return Err(stuck(None));
                    };
                    if !self.heap.can_write(cx, block, offset)? {
                        return Err(stuck(Some(block)));
                    }
                    let cell = self.heap.cell(cx, block, offset);
                    cx.write(cell, value.clone())?;
                    (slot, Val::Int(0.into()))
                }
                Op::Memo(_) | Op::Update(_) | Op::Push(_) | Op::Pop(_) => return Ok(at),
            };
            (slots[*slot as usize], at) = (value, at + 1);
        }
    }

    #[inline]
    fn operate(&self, operator: Operator, a: &Val, b: &Val) -> Result<Option<Val>> {
        let outcome = match (operator, a, b) {
            (_, Val::Int(a), Val::Int(b)) => self.meter.operate(operator, a, b)?,
            (_, Val::Nothing, _) | (_, _, Val::Nothing) => None,
            (Operator::Equal, ..) => Some(Operated::Truth(a == b)),
            (Operator::NotEqual, ..) => Some(Operated::Truth(a != b)),
            _ => None,
        };
        Ok(outcome.map(|outcome| match outcome {
            Operated::Number(n) => Val::Int(n),
            Operated::Truth(truth) => Val::Int(i64::from(truth).into()),
        }))
    }

    #[inline(never)]
    fn memo(self: &Rc<Self>, cx: &mut Context, site: Address) -> Result<Returned> {
        let live = self.code.live_at(site);
        cx.call(Key { site, live: self.capture(live)? }, [], |cx, key, _: &NoCopies| {
            // A hit that was given up may have run other code.
            self.restore(live, &key.live)?;
            self.nested(cx, site + 1)
        })
    }

    #[inline(never)]
    fn update(self: &Rc<Self>, cx: &mut Context, site: Address) -> Result<Returned> {
        if site != ROOT {
            count(&self.counts.updates);
        }
        let live = self.capture(self.code.live_at(site))?;
        let body = Resumption { interpreter: self.clone(), site, live, destination: Cell::new(0) };
        cx.update_as(body, |body, cx| body.run(cx, true))
    }

    /// Gives the address to go on at.
    #[inline(never)]
    fn push(self: &Rc<Self>, cx: &mut Context, at: Address, routine: &Routine) -> Result<Address> {
        let live = self.code.live_for(routine);
        self.save(live, &self.slots.borrow())?;
        cx.note(Pushed);
        let returned = deep(|| self.nested(cx, at + 1))?;
        self.unsave(live, &mut self.slots.borrow_mut());
        if matches!(self.slots.borrow()[routine.slot as usize], Val::Nothing) {
            return Err(self.stuck_returning(routine, &returned));
        }
        self.restore(&routine.parameters, returned.values()).map(|()| routine.entry)
    }

    #[inline(never)]
    fn pop(&self, cx: &mut Context, at: Address, results: &[Slot]) -> Result<Returned> {
        let returned = match results {
            [only] => Returned::One(self.slots.borrow()[*only as usize].clone()),
            _ => Returned::Several(self.capture(results)?.into()),
        };
        if returned.values().contains(&Val::Nothing) {
            return Err(self.stuck_at(at, &self.slots.borrow(), None));
        }
        cx.note(returned.clone());
        Ok(returned)
    }

    fn pay_for(&self, copied: &[Slot]) -> Result<()> {
        self.meter.spend((copied.len() / WORDS_PER_STEP) as u64)
    }

    fn capture(&self, chosen: &[Slot]) -> Result<Box<[Val]>> {
        let slots = self.slots.borrow();
        self.pay_for(chosen).map(|()| chosen.iter().map(|&slot| slots[slot as usize].clone()).collect())
    }

    fn restore(&self, chosen: &[Slot], values: &[Val]) -> Result<()> {
        let mut slots = self.slots.borrow_mut();
        chosen.iter().zip(values).for_each(|(&slot, value)| slots[slot as usize] = value.clone());
        self.pay_for(chosen)
    }

    fn save(&self, chosen: &[Slot], slots: &[Val]) -> Result<()> {
        self.saved.borrow_mut().extend(chosen.iter().map(|&slot| slots[slot as usize].clone()));
        self.pay_for(chosen)
    }

    fn unsave(&self, chosen: &[Slot], slots: &mut [Val]) {
        let mut saved = self.saved.borrow_mut();
        chosen.iter().rev().for_each(|&slot| slots[slot as usize] = saved.pop().unwrap_or_default());
    }

    /// `block` is the one that the instruction has touched, if it got that far.
    #[cold]
    fn stuck_at(&self, at: Address, slots: &[Val], block: Option<&Rc<Block>>) -> Error {
        let environment =
            (0..).zip(slots).filter_map(|(slot, value)| self.code.binding(slot, value)).collect();
        let store = block.and_then(|block| block.label.location().zip(block.initial())).into_iter().collect();
        self.stuck(il::Program { environment, expr: self.code.sources[at as usize].clone() }.start(store))
    }

    #[cold]
    fn stuck_returning(&self, routine: &Routine, returned: &Returned) -> Error {
        let environment = il::Environment::new();
        let stack = Stack::new().with(Frame { environment: environment.clone(), function: routine.name });
        let command = Command::Vals(returned.words());
        self.stuck(Configuration { store: il::Store::new(), stack, environment, command })
    }

    /// The rules say why.
    fn stuck(&self, state: Configuration) -> Error {
        let at = Stop::quote(&Phrase::from(state.command.clone()));
        self.meter.stop(match Reference::why_stuck(&state).as_deref() {
            Some([(_, reason), ..]) => Stop::stuck(&at, reason.to_string()),
            _ => Stop::bug(format_args!("stops at `{at}`, where the rules go on")),
        })
    }
}
