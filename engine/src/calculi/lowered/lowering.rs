//! Turns phrases into [`Code`], each distinct one once.

use super::{Code, Env, Op, Part, Place, Shape, Tag, Val};
use crate::calculi::meter::Label;
use crate::deep;
use crate::handle::Handle;
use adjudge_semantics::common::{Language, Phrase, Store, Value, ValueForm};
use adjudge_semantics::runs::{Spellings, Stop};
use adjudge_semantics::{Location, Scope, Script, Shared, Variable};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What lowering and reading back need to know of a calculus.
pub trait Lowered: Language {
    /// `form` is no value.
    fn lower_expr(form: &Self::Expr, lowering: &mut Lowering<'_, Self>) -> (Op<Self>, Vec<Part<Self>>);

    /// `form` is a function, or one of the calculus's own. `None` if no engine can run it.
    fn lower_value(
        form: &ValueForm<Self>,
        lowering: &mut Lowering<'_, Self>,
    ) -> Option<(Op<Self>, Vec<Part<Self>>)>;

    /// `tag` is one of the calculus's own.
    fn tagged(_: Tag, _: Value<Self>) -> Value<Self> {
        unreachable!("only its own lowering makes a calculus's own tags")
    }

    /// `thunk expr`
    fn suspended(_expr: Shared<Self::Expr>) -> Value<Self> {
        unreachable!("only Adapton has thunks")
    }

    /// The function that `expr` evaluates to when it takes this identifier.
    fn identified(_expr: &Shared<Self::Expr>, _identifier: u64) -> Value<Self> {
        unreachable!("only IFL makes functions by evaluation")
    }
}

pub struct Lowering<'e, L: Lowered> {
    /// Makes an input that holds nothing.
    new_input: &'e mut dyn FnMut() -> Handle,
    inputs: FxHashMap<Location, Handle>,
    /// By the phrase and the spelling of its binders, which a result shows.
    done: FxHashMap<(Phrase<L>, u64), Rc<Code<L>>>,
    spellings: Spellings<L>,
    /// A memo point is known by its code, so equal ones have the same, however they are spelt.
    memo_points: FxHashMap<Phrase<L>, Rc<Code<L>>>,
    /// The least function identifier above all that are written.
    pub identifiers: u64,
    refused: Option<Value<L>>,
}

impl<'e, L: Lowered> Lowering<'e, L> {
    pub fn new(new_input: &'e mut dyn FnMut() -> Handle) -> Self {
        Lowering {
            new_input,
            inputs: FxHashMap::default(),
            done: FxHashMap::default(),
            spellings: Spellings::default(),
            memo_points: FxHashMap::default(),
            identifiers: 0,
            refused: None,
        }
    }

    /// The input for each location that is mentioned.
    pub fn finish(self) -> Result<FxHashMap<Location, Handle>, Stop> {
        let Some(value) = self.refused else { return Ok(self.inputs) };
        let what = format!("cannot run on an engine, since `{}` is written in it", Stop::quote(&value));
        Err(Stop::aborted(what, "run it without `--engine` and `--audit`"))
    }

    /// What each round sets: the first store, and then each change.
    pub fn rounds(&mut self, script: &Script<L>) -> Vec<Vec<(Handle, Val<L>)>> {
        [&script.store].into_iter().chain(&script.changes).map(|store| self.entries(store)).collect()
    }

    fn entries(&mut self, store: &Store<L>) -> Vec<(Handle, Val<L>)> {
        let entry = |(location, value)| {
            let constant =
                if let Op::Const(it) = &self.value(value).code.op { it.clone() } else { Val::Unit };
            (self.input(location), constant)
        };
        store.entries().into_iter().map(entry).collect()
    }

    pub fn expr(&mut self, expr: &Shared<L::Expr>) -> Part<L> {
        if let Some(value) = L::expr_as_value(expr) {
            return self.value(value);
        }
        self.once(Phrase::Expr(expr.clone()), |this, source| {
            let (op, parts) = L::lower_expr(expr.form(), this);
            Code::new(op, parts, source)
        })
    }

    pub fn scope<const N: usize>(&mut self, scope: &Scope<Shared<L::Expr>, N>) -> Part<L> {
        Part { binders: N as u32, ..self.expr(&scope.body) }
    }

    pub fn value(&mut self, value: &Value<L>) -> Part<L> {
        self.once(Phrase::Value(value.clone()), |this, source| {
            let (op, parts) = this.form(value.form()).unwrap_or_else(|| {
                this.refused = Some(value.clone());
                (Op::Const(Val::Unit), Vec::new())
            });
            let code = Code::new(op, parts, source.clone());
            match code.op {
                Op::Const(_) => code,
                _ if code.is_closed() => {
                    let Ok(constant) =
                        Val::of(&code, &Env::default(), &|_| Ok::<_, std::convert::Infallible>(()));
                    Code::new(Op::Const(constant), Vec::new(), source)
                }
                _ => code,
            }
        })
    }

    fn form(&mut self, form: &ValueForm<L>) -> Option<(Op<L>, Vec<Part<L>>)> {
        let constant = |value| (Op::Const(value), Vec::new());
        Some(match form {
            ValueForm::Unit => constant(Val::Unit),
            ValueForm::Int(n) => constant(Val::Int(n.clone())),
            ValueForm::Loc(it) => {
                constant(Val::Loc(Place { cell: self.input(*it), label: Label::Given(*it) }))
            }
            ValueForm::Var(Variable::Bound(index)) => (Op::Var(*index), Vec::new()),
            ValueForm::Pair(first, second) => (Op::Pair, vec![self.value(first), self.value(second)]),
            ValueForm::Inl(inside) => (Op::Tagged(Tag::Inl), vec![self.value(inside)]),
            ValueForm::Inr(inside) => (Op::Tagged(Tag::Inr), vec![self.value(inside)]),
            _ => return L::lower_value(form, self),
        })
    }

    fn input(&mut self, location: Location) -> Handle {
        *self.inputs.entry(location).or_insert_with(&mut self.new_input)
    }

    fn once(
        &mut self,
        source: Phrase<L>,
        lower: impl FnOnce(&mut Self, Phrase<L>) -> Rc<Code<L>>,
    ) -> Part<L> {
        let key = (source.clone(), self.spellings.of(&source));
        let code = self.done.get(&key).cloned().unwrap_or_else(|| {
            let mut code = deep(|| lower(self, source.clone()));
            if let Op::Memo(_) = code.op {
                code = self.memo_points.entry(source).or_insert(code).clone();
            }
            self.done.insert(key, code.clone());
            code
        });
        Part { binders: 0, code }
    }
}

impl<L: Lowered> Val<L> {
    /// The value that `code` spells in `env`. `spend` hears of the steps that this takes.
    #[inline]
    pub fn of<E>(
        code: &Rc<Code<L>>,
        env: &Env<L>,
        spend: &impl Fn(u64) -> Result<(), E>,
    ) -> Result<Val<L>, E> {
        match code.op {
            Op::Var(index) if index < FREE_LOOKUP => Ok(env.get(index).clone()),
            Op::Const(ref constant) => Ok(constant.clone()),
            _ => deep(|| Val::built(code, env, spend)),
        }
    }

    fn built<E>(
        code: &Rc<Code<L>>,
        env: &Env<L>,
        spend: &impl Fn(u64) -> Result<(), E>,
    ) -> Result<Val<L>, E> {
        let part = |number| Val::of(code.part(number), env, spend);
        Ok(Val::from(match code.op {
            Op::Var(index) => return spend((index / FREE_LOOKUP).into()).map(|()| env.get(index).clone()),
            // Only pairs can make a value larger than its code.
            Op::Pair => spend(1).and_then(|()| Ok(Shape::Pair(part(0)?, part(1)?)))?,
            Op::Tagged(tag) => Shape::Tagged(tag, part(0)?),
            Op::Function(..) => return Val::suspended(code, env, spend),
            Op::Thunk => return Val::suspended(code.part(0), env, spend),
            _ => unreachable!("an operand is a value"),
        }))
    }
}

/// Passing this many bindings costs one step.
pub(super) const FREE_LOOKUP: u32 = 256;
