//! Look-up (Figure 26) and propagation (Figure 27).

use super::Step;
use crate::ifl::forms::LOOK_UP;
use crate::ifl::{
    ChangeablePropagation, ChangeablePropagationRule, Condition, Judgment, LookUp, LookUpRule, Memory,
    StablePropagation, StablePropagationRule, Trace, TraceForm as T,
};
use crate::inference::given;
use crate::inference::{Flow, Stop};
use crate::term::{Location, Summarize};

pub(super) fn look_up(step: &mut Step, j: &LookUp, rule: LookUpRule) -> Flow {
    use LookUpRule as R;
    let finds = |step: &mut Step, trace: &Trace, found: Option<Trace>| {
        let inputs = [given(&j.function), given(&j.branch), given(trace), found.map(Into::into)];
        let Judgment::LookUp(premise) = step.judged(&LOOK_UP, inputs)? else { return Err(Stop) };
        Ok((premise.found.clone(), premise.rest.clone()))
    };
    let (found, rest) = match (rule, j.trace.form()) {
        (R::Empty, T::Empty) | (R::Write, T::Write) => (Trace::empty(), j.trace.clone()),
        (R::Mod, T::Mod(_, inside)) | (R::Read, T::Read(.., inside)) => finds(step, inside, None)?,
        (R::LetLeft, T::Let(first, second)) => {
            let (found, rest) = finds(step, first, None)?;
            if *found.form() == T::Empty {
                step.violates(Condition::NothingFound);
            }
            (found, Trace::let_in(rest, second.clone()))
        }
        (R::LetRight, T::Let(first, second)) => {
            finds(step, first, Some(Trace::empty()))?;
            finds(step, second, None)?
        }
        (R::MemoMatch, T::Memo(function, branch, ..)) => {
            if (*function, branch) != (j.function, &j.branch) {
                step.violates(Condition::OtherCall(*function, branch.clone()));
            }
            (j.trace.clone(), Trace::empty())
        }
        (R::MemoInside, T::Memo(function, branch, .., inside)) => {
            if (*function, branch) == (j.function, &j.branch) {
                step.violates(Condition::SameCall);
            }
            finds(step, inside, None)?
        }
        _ => return Err(step.other_subject(&j.trace)),
    };
    step.conclude([found.into(), rest.into()])
}

pub(super) fn stable(step: &mut Step, j: &StablePropagation, rule: StablePropagationRule) -> Flow {
    use StablePropagationRule as R;
    match (rule, j.trace.form()) {
        (R::Empty, T::Empty) => step.leaves(&j.memory, Trace::empty()),
        (R::Mod, T::Mod(location, body)) => {
            let (memory, body) = step.propagation(&j.memory, Some(*location), body)?;
            step.leaves(memory, Trace::modifiable(*location, body))
        }
        (R::Let, T::Let(..)) | (R::Memo, T::Memo(..)) => pass_through(step, &j.memory, None, &j.trace),
        _ => Err(step.other_subject(&j.trace)),
    }
}

pub(super) fn changeable(
    step: &mut Step,
    j: &ChangeablePropagation,
    rule: ChangeablePropagationRule,
) -> Flow {
    use ChangeablePropagationRule as R;
    let (memory, target) = (&j.memory, Some(j.target));
    match (rule, j.trace.form()) {
        (R::Write, T::Write) => step.leaves(memory, Trace::write()),
        (R::Let, T::Let(..)) | (R::Memo, T::Memo(..)) => pass_through(step, memory, target, &j.trace),
        (R::ReadNoCh, T::Read(source, body, rest)) => {
            if memory.changed.contains(*source) {
                step.violates(Condition::Marked(*source));
            }
            let (memory, rest) = step.propagation(memory, target, rest)?;
            step.leaves(memory, Trace::read(*source, body.clone(), rest))
        }
        (R::ReadCh | R::ReadCutoff, T::Read(source, body, old)) => {
            if !memory.changed.contains(*source) {
                step.violates(Condition::Unmarked(*source));
            }
            let contents = step.lookup(&memory.store, *source)?;
            let run = step.term(&memory.clone().reusing(old.clone()), target, &body.with([contents]))?;
            let mut after = run.state.memory;
            let [before, now] = [memory, &after].map(|it| it.store.get(j.target).cloned());
            if rule == R::ReadCh {
                after.changed = after.changed.with(j.target, ());
            } else if before != now && !after.store.summary().has_unknown() {
                step.violates(Condition::Rewritten { target: j.target, before, now });
            }
            step.leaves(&after, Trace::read(*source, body.clone(), run.trace))
        }
        _ => Err(step.other_subject(&j.trace)),
    }
}

/// `let` and `memo`, in either mode: they repair their parts in order, and keep the rest.
fn pass_through(step: &mut Step, memory: &Memory, target: Option<Location>, trace: &Trace) -> Flow {
    match trace.form() {
        T::Let(first, second) => {
            let (memory, first) = step.propagation(memory, None, first)?;
            let (memory, second) = step.propagation(memory, target, second)?;
            step.leaves(memory, Trace::let_in(first, second))
        }
        T::Memo(function, branch, result, copies, body) => {
            let (memory, body) = step.propagation(memory, target, body)?;
            step.leaves(memory, Trace::memo(*function, branch.clone(), result.clone(), copies.clone(), body))
        }
        _ => Err(step.other_subject(trace)),
    }
}
