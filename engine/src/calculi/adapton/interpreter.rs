//! Evaluation with environments. Each address is a cell of the engine, and each inner force a memoized thunk.

use super::outer::Outer;
use super::read_back::{Mark, Marks};
use super::{Code, Env, Val};
use crate::calculi::lowered::{Op, Place, Shape, Tag, spelling_steps};
use crate::calculi::meter::{Label, Meter};
use crate::demand::{self, Context, Thunk};
use crate::{Error, Result};
use adjudge_semantics::adapton::{Expr, ExprForm, Phrase, Store};
use adjudge_semantics::runs::{Stop, adapton_obstacle};
use adjudge_semantics::types::Layer::Inner;
use rustc_hash::FxHashSet;
use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// What a cell of the engine holds: its address, and a thunk unless it is outside the store.
pub(super) type Contents = (Label, Option<Val>);

pub(super) struct Interpreter {
    pub meter: Meter,
    pub is_audited: bool,
    /// By the index of their [`Place`].
    pub cells: RefCell<Vec<demand::Cell<Contents>>>,
    /// The rules never forget a force, so no thunk is let go.
    known: RefCell<FxHashSet<Thunk<Outcome>>>,
    /// Since the last round was shown.
    pub gets: Cell<u64>,
    pub outer_forces: Cell<u64>,
    /// The keys that the look-up in hand has passed over.
    collisions: Cell<u64>,
}

pub(super) enum Layer<'l> {
    Outer(&'l mut Outer),
    Inner(&'l mut Context),
}

#[derive(Clone, PartialEq)]
pub(super) enum Terminal {
    Return(Val),
    /// `thunk (fn x => e)` stands for `fn x => e`.
    Function(Val),
}

/// The result of a thunk of the engine. Only its terminal counts.
#[derive(Clone)]
pub(super) struct Outcome {
    pub terminal: Terminal,
    pub marks: Option<Rc<Vec<Mark>>>,
}

/// An inner thunk.
pub(super) struct Key {
    pub thunk: Val,
    interpreter: Rc<Interpreter>,
}

/// A computation in its environment.
type Closure = (Rc<Code>, Env);

/// The computation in hand, and the applications and `let`s that wait for its terminal.
struct Machine {
    code: Rc<Code>,
    env: Env,
    waiting: Vec<Closure>,
}

/// Why a machine leaves its loop.
enum Pause {
    Done(Terminal),
    Force(Val),
}

impl Interpreter {
    pub fn new(meter: Meter, is_audited: bool, cells: Vec<demand::Cell<Contents>>) -> Rc<Self> {
        let (known, gets, outer_forces, collisions) = Default::default();
        Rc::new(Interpreter { meter, is_audited, cells: cells.into(), known, gets, outer_forces, collisions })
    }

    /// Only inner forces recurse, so this frame is kept small.
    pub fn evaluate(
        self: &Rc<Self>,
        layer: &mut Layer<'_>,
        (code, env): Closure,
        marks: &mut Marks,
    ) -> Result<Terminal> {
        let (mut machine, mut forced) = (Machine { code, env, waiting: Vec::new() }, None);
        loop {
            let thunk = match self.advance(&mut machine, forced, layer, marks)? {
                Pause::Done(terminal) => return Ok(terminal),
                Pause::Force(thunk) => thunk,
            };
            forced = Some(match layer {
                Layer::Outer(outer) => outer.run(&self.meter, |cx| self.force(cx, thunk, marks))?,
                Layer::Inner(cx) => self.force(cx, thunk, marks)?,
            });
        }
    }

    fn force(self: &Rc<Self>, cx: &mut Context, thunk: Val, marks: &mut Marks) -> Result<Terminal> {
        let thunk = self.memoized(cx, thunk, marks)?;
        Ok(cx.force(&thunk)?.terminal)
    }

    #[inline(never)]
    fn memoized(self: &Rc<Self>, cx: &mut Context, thunk: Val, marks: &mut Marks) -> Result<Thunk<Outcome>> {
        let thunk = cx.memo(Key { thunk, interpreter: self.clone() }, |cx, Key { thunk, interpreter }| {
            let (body, mut marks) = (opened(thunk), Marks::of_thunk(interpreter.is_audited));
            let body = body.expect("only a thunk is forced");
            let terminal = interpreter.evaluate(&mut Layer::Inner(cx), body, &mut marks)?;
            Ok(Outcome { terminal, marks: marks.finish() })
        });
        // A few keys may collide by chance, and a program can make many do so.
        self.meter.spend(self.collisions.take() / 4 + spelling_steps())?;
        self.known.borrow_mut().insert(thunk.clone());
        marks.edge(|| Mark::Demand(thunk.clone()));
        Ok(thunk)
    }

    /// Runs until the end, or the next inner force. `terminal` is the result of the last one.
    #[inline(never)]
    fn advance(
        self: &Rc<Self>,
        machine: &mut Machine,
        mut terminal: Option<Terminal>,
        layer: &mut Layer<'_>,
        marks: &mut Marks,
    ) -> Result<Pause> {
        loop {
            (machine.code, machine.env) = match terminal.take() {
                Some(terminal) => match machine.waiting.pop() {
                    Some(waiting) => self.resume(waiting, terminal)?,
                    None => return Ok(Pause::Done(terminal)),
                },
                None => {
                    self.meter.spend(1)?;
                    let Machine { code, env, waiting } = machine;
                    match (&code.op, &mut *layer) {
                        (Op::Let | Op::Apply(_), _) => {
                            marks.note(|| Mark::Sequence);
                            waiting.push((code.clone(), env.clone()));
                            (code.part(0).clone(), std::mem::take(env))
                        }
                        (Op::Force(Inner), _) => return self.thunk(code, 0, env).map(Pause::Force),
                        (Op::Inner, Layer::Outer(outer)) => {
                            let body = (code.part(0).clone(), env.clone());
                            let inner = |cx: &mut Context| self.evaluate(&mut Layer::Inner(cx), body, marks);
                            terminal = Some(outer.run(&self.meter, inner)?);
                            continue;
                        }
                        _ => match self.continuation(code, env, layer, marks)? {
                            Some(next) => next,
                            None => {
                                let result = self.terminal(code, env, layer, marks)?;
                                marks.note(|| Mark::Terminal(result.clone()));
                                terminal = Some(result);
                                continue;
                            }
                        },
                    }
                }
            };
        }
    }

    /// What an application or a `let` goes on with.
    fn resume(&self, (code, env): Closure, terminal: Terminal) -> Result<Closure> {
        match (&code.op, terminal) {
            (Op::Let, Terminal::Return(value)) => Ok((code.part(1).clone(), env.with(value))),
            (Op::Apply(_), Terminal::Function(function)) => {
                let (function, closed) = opened(&function).expect("a function is kept as its thunk");
                Ok((function.part(0).clone(), closed.with(self.operand(&code, 1, &env)?)))
            }
            (_, terminal) => Err(self.stuck_at(match spelt(&code, &env).form() {
                ExprForm::App(_, argument) => Expr::app(terminal.term(), argument.clone()),
                ExprForm::Bind(_, body) => Expr::bind(terminal.term(), body.clone()),
                _ => unreachable!("nothing else waits"),
            })),
        }
    }

    /// What the forms whose rules have one premise go on with.
    fn continuation(
        &self,
        code: &Rc<Code>,
        env: &Env,
        layer: &mut Layer<'_>,
        marks: &mut Marks,
    ) -> Result<Option<Closure>> {
        let next = match code.op {
            Op::Inner => Some((code.part(0).clone(), env.clone())),
            Op::Split | Op::Case => code.branch(&self.operand(code, 0, env)?, env),
            Op::Fix => Some((code.part(0).clone(), env.clone().with(self.suspend(code, env)?))),
            // The rules would have the `fix` here, so the two take one step together.
            Op::Recur => {
                let thunk = self.operand(code, 0, env)?;
                opened(&thunk).map(|(body, closed)| match body.op {
                    Op::Fix => (body.part(0).clone(), closed.with(thunk)),
                    _ => (body, closed),
                })
            }
            Op::Force(_) => {
                let thunk = self.thunk(code, 0, env)?;
                self.outer_forces.update(|count| count + 1);
                marks.note(|| Mark::OuterForce(thunk.clone()));
                opened(&thunk)
            }
            Op::Read => {
                let cell = self.cells.borrow()[self.place(code, env)?.cell.index as usize].clone();
                let contents = match layer {
                    Layer::Outer(outer) => outer.engine.get(&cell)?,
                    Layer::Inner(cx) => cx.get(&cell)?,
                };
                self.gets.update(|count| count + 1);
                marks.edge(|| Mark::Get(contents.clone()));
                contents.1.as_ref().and_then(opened)
            }
            _ => return Ok(None),
        };
        next.ok_or_else(|| self.stuck(code, env)).map(Some)
    }

    /// The forms whose rules have no premise.
    fn terminal(
        &self,
        code: &Rc<Code>,
        env: &Env,
        layer: &mut Layer<'_>,
        marks: &mut Marks,
    ) -> Result<Terminal> {
        let operand = |number| self.operand(code, number, env);
        let value = match (&code.op, layer) {
            (Op::Function(..), _) => return self.suspend(code, env).map(Terminal::Function),
            (Op::Return, _) => Some(operand(0)?),
            (Op::Prim(operator), _) => Val::operated(*operator, operand(0)?, operand(1)?, &self.meter)?,
            (Op::Unfold, _) => operand(0)?.inside(Tag::Fold).cloned(),
            (Op::Allocate, Layer::Outer(outer)) => {
                Some(Val::Loc(outer.allocate(self, self.suspend(code.part(0), env)?)?))
            }
            (Op::Assign, Layer::Outer(outer)) => {
                outer.assign(self, self.place(code, env)?, self.thunk(code, 1, env)?, marks)?;
                Some(Val::Unit)
            }
            _ => None,
        };
        value.map(Terminal::Return).ok_or_else(|| self.stuck(code, env))
    }

    fn operand(&self, code: &Code, number: usize, env: &Env) -> Result<Val> {
        Val::of(code.part(number), env, &|steps| self.meter.spend(steps))
    }

    fn place(&self, code: &Code, env: &Env) -> Result<Place> {
        if let Val::Loc(place) = self.operand(code, 0, env)? { Ok(place) } else { Err(self.stuck(code, env)) }
    }

    fn thunk(&self, code: &Code, number: usize, env: &Env) -> Result<Val> {
        let value = self.operand(code, number, env)?;
        if let Some(Shape::Closure { .. }) = value.shape() { Ok(value) } else { Err(self.stuck(code, env)) }
    }

    fn suspend(&self, code: &Rc<Code>, env: &Env) -> Result<Val> {
        Val::suspended(code, env, &|steps| self.meter.spend(steps))
    }

    #[cold]
    fn stuck(&self, code: &Code, env: &Env) -> Error {
        self.stuck_at(spelt(code, env))
    }

    /// The rules say why.
    fn stuck_at(&self, expr: Expr) -> Error {
        let reason = adapton_obstacle(&Store::new(), &expr);
        self.meter.stop(Stop::stuck(&Stop::quote(&Phrase::Expr(expr)), reason))
    }
}

/// The computation in a thunk.
fn opened(thunk: &Val) -> Option<Closure> {
    if let Shape::Closure { code, env, .. } = thunk.shape()? {
        Some((code.clone(), env.clone()))
    } else {
        None
    }
}

fn spelt(code: &Code, env: &Env) -> Expr {
    let Phrase::Expr(expr) = code.phrase(env) else { unreachable!("a value is never run") };
    expr
}

/// The `e` of `thunk e`.
pub(super) fn body(thunk: &Val) -> Expr {
    thunk.term().suspended().expect("this value is a thunk").clone()
}

impl Terminal {
    pub fn term(&self) -> Expr {
        match self {
            Terminal::Return(value) => Expr::ret(value.term()),
            Terminal::Function(thunk) => body(thunk),
        }
    }
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Outcome) -> bool {
        self.terminal == other.terminal
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        let is_same = self.thunk == other.thunk;
        self.interpreter.collisions.update(|count| count + u64::from(!is_same));
        is_same
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.thunk.hash(state);
    }
}
