//! Evaluation with environments. Each `read` is an update of the engine, and each `memo` a memoized call.

use super::Audited;
use crate::calculi::lowered::{Code, Env, Op, Place, Shape, Tag, Val};
use crate::calculi::meter::{Label, Meter};
use crate::eager::inspection::Body;
use crate::eager::{Context, Id, Mod};
use crate::fault::Fault;
use crate::handle::Handle;
use crate::{Error, Result, deep};
use adjudge_semantics::Location;
use adjudge_semantics::aml::Mode;
use adjudge_semantics::common::{Phrase, Store};
use adjudge_semantics::runs::Stop;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// What a location holds. `None` is outside the store, or not written yet.
pub(super) type Contents<L> = Option<Val<L>>;

/// What evaluation goes on with.
type Next<L> = (Rc<Code<L>>, Env<L>);

pub(super) struct Interpreter<L: Audited> {
    pub meter: Meter,
    pub counts: Counts,
    /// The next function identifier.
    identifiers: Cell<u64>,
    /// What each of the engine's slots was last called.
    labels: RefCell<Vec<Label>>,
    calculus: std::marker::PhantomData<L>,
}

/// What has been done since the last round was shown.
#[derive(Default)]
pub(super) struct Counts {
    pub reads: Cell<u64>,
    pub allocations: Cell<u64>,
    pub copies: Cell<u64>,
    /// The engine's re-runs that are no read of the calculus.
    pub forwards: Cell<u64>,
}

/// A `read`, with all that it needs to run again.
pub(super) struct Reader<L: Audited> {
    interpreter: Rc<Interpreter<L>>,
    pub code: Rc<Code<L>>,
    pub env: Env<L>,
    target: Option<Place>,
}

/// Passes the result of a changeable `memo` on to its present target.
pub(super) struct Forwarder<L: Audited> {
    interpreter: Rc<Interpreter<L>>,
    source: Mod<Contents<L>>,
    target: Mod<Contents<L>>,
}

/// A `memo`'s code, and the values of its free variables.
#[derive(PartialEq, Hash)]
struct Key<L: Audited>(*const Code<L>, Vec<Val<L>>);

impl<L: Audited> Interpreter<L> {
    pub fn new(meter: Meter, identifiers: u64, inputs: &FxHashMap<Location, Handle>) -> Rc<Self> {
        let (counts, labels, calculus) = Default::default();
        let interpreter =
            Interpreter { meter, counts, identifiers: Cell::new(identifiers), labels, calculus };
        for (&location, &cell) in inputs {
            interpreter.name(cell, Label::Given(location));
        }
        Rc::new(interpreter)
    }

    /// A changeable expression has a target, and returns `()`.
    pub fn evaluate(
        self: &Rc<Self>,
        cx: &mut Context,
        mut code: Rc<Code<L>>,
        mut env: Env<L>,
        target: Option<Place>,
    ) -> Result<Val<L>> {
        loop {
            self.meter.spend(1)?;
            (code, env) = match code.op {
                Op::Let | Op::Split | Op::Case => self.bind(cx, &code, env)?,
                Op::Apply(calling) if calling.is_memoized => return self.call(cx, &code, &env, target),
                Op::Apply(_) => self.enter(&code, &env)?.0,
                Op::Mod => return self.modifiable(cx, &code, env, self.fresh()?).map(Val::Loc),
                Op::Read => return self.read(cx, code, env, target),
                Op::Memo(mode) => {
                    return self.memo(cx, &code, env, target.filter(|_| mode == Mode::Changeable));
                }
                _ => return self.finish(cx, &code, &env, target),
            };
        }
    }

    /// What a `let`, a split or a `case` goes on with.
    #[inline]
    pub fn bind(self: &Rc<Self>, cx: &mut Context, code: &Rc<Code<L>>, env: Env<L>) -> Result<Next<L>> {
        if let Op::Let = code.op {
            let value = deep(|| self.evaluate(cx, code.part(0).clone(), env.clone(), None))?;
            return Ok((code.part(1).clone(), env.with(value)));
        }
        self.destructure(code, env)
    }

    #[inline(never)]
    fn destructure(&self, code: &Rc<Code<L>>, env: Env<L>) -> Result<Next<L>> {
        code.branch(&self.operand(code, 0, &env)?, &env).ok_or_else(|| self.stuck(code, &env))
    }

    /// What an application goes on with, and its function's identifier.
    #[inline(never)]
    pub fn enter(&self, code: &Rc<Code<L>>, env: &Env<L>) -> Result<(Next<L>, Option<u64>)> {
        let (function, argument) = (self.operand(code, 0, env)?, self.operand(code, 1, env)?);
        let (Op::Apply(wanted), Some(Shape::Closure { code: own, env: closed, identifier })) =
            (&code.op, function.shape())
        else {
            return Err(self.stuck(code, env));
        };
        if !matches!(own.op, Op::Function(calling, _) | Op::NewFunction(calling) if calling == *wanted) {
            return Err(self.stuck(code, env));
        }
        let closed = if own.is_recursive() { closed.clone().with(function.clone()) } else { closed.clone() };
        Ok(((own.part(0).clone(), closed.with(argument)), *identifier))
    }

    /// The forms whose rules have no premise.
    #[inline(never)]
    fn finish(
        &self,
        cx: &mut Context,
        code: &Rc<Code<L>>,
        env: &Env<L>,
        target: Option<Place>,
    ) -> Result<Val<L>> {
        let operand = |number| self.operand(code, number, env);
        let mut write = |place: Place, value| cx.write(Mod::new(place.cell), Some(value)).map(|()| Val::Unit);
        let result = match code.op {
            Op::Prim(operator) => Val::operated(operator, operand(0)?, operand(1)?, &self.meter)?,
            Op::Not => match operand(0)?.shape() {
                Some(Shape::Tagged(tag @ (Tag::Inl | Tag::Inr), Val::Unit)) => {
                    Some(Val::truth(*tag == Tag::Inr))
                }
                _ => None,
            },
            Op::Project(half) => match operand(0)?.shape() {
                Some(Shape::Pair(first, second)) => Some([first, second][half].clone()),
                _ => None,
            },
            Op::Unfold => operand(0)?.inside(Tag::Fold).cloned(),
            Op::Write => target.map(|target| write(target, operand(0)?)).transpose()?,
            Op::Assign => match operand(0)? {
                Val::Loc(place) => Some(write(place, operand(1)?)?),
                _ => None,
            },
            Op::Allocate => Some(Val::Loc(self.name(cx.allocate(Some(operand(0)?)).0, self.fresh()?))),
            Op::NewFunction(_) => {
                let identifier = Some(self.identifiers.replace(self.identifiers.get().saturating_add(1)));
                Some(Shape::Closure { code: code.clone(), env: env.clone(), identifier }.into())
            }
            _ => Some(Val::of(code, env, &|steps| self.meter.spend(steps))?),
        };
        result.ok_or_else(|| self.stuck(code, env))
    }

    /// A new location, which the first part of `code` fills.
    fn modifiable(
        self: &Rc<Self>,
        cx: &mut Context,
        code: &Code<L>,
        env: Env<L>,
        label: Label,
    ) -> Result<Place> {
        let place = self.name(cx.allocate::<Contents<L>>(None).0, label);
        deep(|| self.evaluate(cx, code.part(0).clone(), env, Some(place)))?;
        Ok(place)
    }

    #[inline(never)]
    fn read(
        self: &Rc<Self>,
        cx: &mut Context,
        code: Rc<Code<L>>,
        env: Env<L>,
        target: Option<Place>,
    ) -> Result<Val<L>> {
        self.counts.reads.update(|count| count + 1);
        cx.update_as(Reader { interpreter: self.clone(), code, env, target }, Reader::run)?;
        Ok(Val::Unit)
    }

    /// AML reuses a changeable expression with any target. So it writes to a location of its own, and a
    /// [`Forwarder`] outside the call does the rest.
    #[inline(never)]
    fn memo(
        self: &Rc<Self>,
        cx: &mut Context,
        code: &Rc<Code<L>>,
        env: Env<L>,
        target: Option<Place>,
    ) -> Result<Val<L>> {
        let captured = code.captured(&env).filter(|_| !cx.is_broken_by(Fault::KeyIgnoresVariables));
        let (key, no_copies) = (Key(Rc::as_ptr(code), captured.cloned().collect()), [] as [Mod<()>; 0]);
        let Some(target) = target else {
            return cx.call(key, no_copies, |cx, _, _| self.evaluate(cx, code.part(0).clone(), env, None));
        };
        let own = cx.call(key, no_copies, |cx, _, _| self.modifiable(cx, code, env, Label::Hidden))?;
        let (source, target) = (Mod::new(own.cell), Mod::new(target.cell));
        cx.update_as(Forwarder { interpreter: self.clone(), source, target }, Forwarder::run)?;
        Ok(Val::Unit)
    }

    #[inline]
    pub fn operand(&self, code: &Code<L>, number: usize, env: &Env<L>) -> Result<Val<L>> {
        Val::of(code.part(number), env, &|steps| self.meter.spend(steps))
    }

    fn fresh(&self) -> Result<Label> {
        self.counts.allocations.update(|count| count + 1);
        self.meter.fresh()
    }

    pub fn name(&self, cell: Handle, label: Label) -> Place {
        let (mut labels, index) = (self.labels.borrow_mut(), cell.index as usize);
        if labels.len() <= index {
            labels.resize(index + 1, Label::Hidden);
        }
        labels[index] = label;
        Place { cell, label }
    }

    pub fn location(&self, cell: Handle) -> Option<Location> {
        self.labels.borrow()[cell.index as usize].location()
    }

    pub fn stuck(&self, code: &Code<L>, env: &Env<L>) -> Error {
        self.stuck_in(&Store::<L>::new(), code, env)
    }

    /// The rules say why. `store` has as much as they need for that.
    #[cold]
    fn stuck_in(&self, store: &Store<L>, code: &Code<L>, env: &Env<L>) -> Error {
        let phrase = code.phrase(env);
        let Phrase::Expr(expr) = &phrase else { unreachable!("a value is never stuck") };
        self.meter.stop(Stop::stuck(&Stop::quote(&phrase), L::obstacle(store, expr)))
    }
}

impl<L: Audited> Reader<L> {
    fn run(&self, cx: &mut Context) -> Result<()> {
        let Reader { interpreter, code, env, target } = self;
        let Val::Loc(source) = interpreter.operand(code, 0, env)? else {
            return Err(interpreter.stuck(code, env));
        };
        let value =
            cx.read::<Contents<L>>(Mod::new(source.cell))?.ok_or_else(|| interpreter.stuck(code, env))?;
        match interpreter.evaluate(cx, code.part(1).clone(), env.clone().with(value), *target)? {
            Val::Unit => Ok(()),
            _ => Err(self.returns_something(source)),
        }
    }

    #[cold]
    fn returns_something(&self, source: Place) -> Error {
        let store =
            source.label.location().map(|location| (location, Val::<L>::Unit.term())).into_iter().collect();
        self.interpreter.stuck_in(&store, &self.code, &self.env)
    }
}

impl<L: Audited> Body for Reader<L> {
    fn rerun(&self, cx: &mut Context, _: Id) -> Result<()> {
        self.run(cx)
    }
}

impl<L: Audited> Forwarder<L> {
    fn run(&self, cx: &mut Context) -> Result<()> {
        let value = cx.read(self.source)?;
        cx.write(self.target, value)
    }
}

impl<L: Audited> Body for Forwarder<L> {
    fn rerun(&self, cx: &mut Context, _: Id) -> Result<()> {
        self.interpreter.counts.forwards.update(|count| count + 1);
        self.run(cx)
    }
}
