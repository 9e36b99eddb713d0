//! The calls of IFL's memoized functions, on the engine's adaptive memoization.

use super::Audited;
use super::interpreter::{Contents, Interpreter};
use crate::Result;
use crate::calculi::lowered::{Code, Env, Op, Place, Shape, Tag, Val};
use crate::eager::inspection::Call;
use crate::eager::{Context, Mod};
use adjudge_semantics::ifl::Ifl;
use adjudge_semantics::runs::Stop;
use std::rc::Rc;

/// The fuel for a local copy: one step for each of its actions, which bounds the memory of an endless recursion.
const COPY_COST: u64 = 4;

/// `m` and `matched(β)`, the oldest event first. The events `inl` and `inr` stand as `inl ()` and `inr ()`.
#[derive(PartialEq, Hash)]
pub(super) struct Key<L: Audited> {
    pub function: Option<u64>,
    pub matched: Vec<Val<L>>,
}

/// What the engine keeps of a call. A changeable one has no result.
pub(super) type Finished<L> = Call<Key<L>, Vec<Mod<Contents<L>>>, Option<Val<L>>>;

/// An argument that `let ?` has opened, and how many bindings the call had made before.
struct Unmatched {
    bindings: usize,
    place: Place,
}

impl<L: Audited> Interpreter<L> {
    #[inline(never)]
    pub fn call(
        self: &Rc<Self>,
        cx: &mut Context,
        code: &Rc<Code<L>>,
        env: &Env<L>,
        target: Option<Place>,
    ) -> Result<Val<L>> {
        let ((mut code, mut env), function) = self.enter(code, env)?;
        let matched =
            target.map(|place| Shape::Tagged(Tag::Bang, Val::Loc(place)).into()).into_iter().collect();
        let (mut key, mut unmatched, mut bindings) = (Key { function, matched }, Vec::new(), 0);
        while !matches!(code.op, Op::Return) {
            self.meter.spend(1)?;
            let binders = if let Op::Split = code.op { 2 } else { 1 };
            (code, env) = match code.op {
                Op::Open(tag) => {
                    let marked = self.operand(&code, 0, &env)?;
                    let inside = marked.inside(tag).ok_or_else(|| self.stuck(&code, &env))?.clone();
                    match (tag, &inside) {
                        (Tag::Bang, _) => key.matched.push(marked),
                        (_, &Val::Loc(place)) => unmatched.push(Unmatched { bindings, place }),
                        _ => return Err(self.stuck(&code, &env)),
                    }
                    (code.part(1).clone(), env.with(inside))
                }
                Op::Case => {
                    key.matched.push(Val::truth(self.operand(&code, 0, &env)?.inside(Tag::Inl).is_some()));
                    self.bind(cx, &code, env)?
                }
                _ => self.bind(cx, &code, env)?,
            };
            bindings += binders;
        }
        self.meter.spend(1 + COPY_COST * unmatched.len() as u64)?;
        let originals = self.originals(cx, &unmatched, &code, &env)?;
        let result = cx.call(key, originals, |cx, _, copies| {
            let env = self.with_copies(env, bindings, &unmatched, copies)?;
            Ok(Some(self.evaluate(cx, code.part(0).clone(), env, target)?).filter(|_| target.is_none()))
        })?;
        Ok(result.unwrap_or(Val::Unit))
    }

    fn originals(
        &self,
        cx: &mut Context,
        unmatched: &[Unmatched],
        code: &Code<L>,
        env: &Env<L>,
    ) -> Result<Vec<Mod<Contents<L>>>> {
        self.counts.copies.update(|count| count + unmatched.len() as u64);
        let original = |&Unmatched { place, .. }: &Unmatched| {
            let original = Mod::<Contents<L>>::new(place.cell);
            if cx.peek(original)?.is_none()
                && let Some(missing) = place.label.location()
            {
                return Err(self
                    .meter
                    .stop(Stop::stuck(&Stop::quote(&code.phrase(env)), Ifl::uncopied(missing))));
            }
            Ok(original)
        };
        unmatched.iter().map(original).collect()
    }

    /// The environment of the `return`, in which each unmatched variable stands for its copy. Any other
    /// mention of the same location stays as it is.
    fn with_copies(
        &self,
        env: Env<L>,
        bindings: usize,
        unmatched: &[Unmatched],
        copies: &[Mod<Contents<L>>],
    ) -> Result<Env<L>> {
        let Some(first) = unmatched.first() else { return Ok(env) };
        let (mut newest_first, outer) = env.split(bindings - first.bindings);
        for (it, copy) in unmatched.iter().zip(copies) {
            newest_first[bindings - 1 - it.bindings] = Val::Loc(self.name(copy.0, self.meter.fresh()?));
        }
        Ok(newest_first.into_iter().rfold(outer, Env::with))
    }
}
