//! Figures 14, 24 and 25. The last has the same rules as the others, with a target.

use super::{Call, Run, Step};
use crate::ifl::copies::{bind_unmatched, copy_trace, fill};
use crate::ifl::forms::{CHOSEN, COPYING};
use crate::ifl::{
    Branch, Condition, Copies, Copying, Event, Expr, ExprForm as E, Judgment, Memory, OwnValue, Phrase,
    StableExprRule as R, Store, Trace, TraceForm as T, Value, ValueForm as V,
};
use crate::inference::given;
use crate::inference::{Flow, Stop};
use crate::term::{Location, LocationSet, Phrase as _, Sort, Summarize};

pub(in crate::ifl) fn expression(step: &mut Step, call: &Call, rule: R) -> Flow {
    let (event, next) = match (rule, call.expr.form()) {
        (R::ReturnMiss, E::Return(term)) => return miss(step, call, |copies| fill(term, copies)),
        (R::ReturnHit, E::Return(_)) => {
            return hit(step, call, |_, _, _| true).and_then(|run| step.yields(run));
        }
        (R::ReturnCutoff, E::Return(_)) => {
            let run = hit(step, call, |store, original, copy| store.get(original) != store.get(copy))?;
            return step.yields(run);
        }
        (R::Let, E::MLet(first, body)) => {
            let (value, state, trace) = step.first_term(call.state, first)?;
            let run = step.expression(Call { state: &state, expr: &body.with([&value]), ..*call })?;
            return step.yields(run.after(trace));
        }
        (R::LetBang, E::LetBang(marked, body)) => match marked.form() {
            V::Own(OwnValue::Bang(value)) => (Some(Event::Bang(value.clone())), body.with([value])),
            _ => return Err(step.needs("a value `!v`", marked)),
        },
        (R::LetQuestion, E::LetQuestion(marked, body)) => {
            let location = step.unmatched(marked)?;
            let placeholder = match call.branch.summary().has_unknown() {
                true => Value::unknown(),
                false => OwnValue::Copy(call.branch.unmatched().len() as u32).into(),
            };
            (Some(Event::Question(location)), bind_unmatched(body, location, placeholder))
        }
        (R::LetStar, E::MLetStar(pair, body)) => (None, body.with(step.pair(pair)?)),
        (R::CaseInl, E::MCase(sum, left, _)) => (Some(Event::Inl), left.with([step.inside_inl(sum)?])),
        (R::CaseInr, E::MCase(sum, _, right)) => (Some(Event::Inr), right.with([step.inside_inr(sum)?])),
        _ => return Err(step.other_subject(call.expr)),
    };
    go_on(step, call, event, &next)
}

/// Hands over to the premise about `next`, whose branch has `event` too, and has its results.
pub(in crate::ifl) fn go_on(step: &mut Step, call: &Call, event: Option<Event>, next: &Expr) -> Flow {
    let branch = event.map_or_else(|| call.branch.clone(), |event| call.branch.with(event));
    let run = step.expression(Call { branch: &known_or_blank(branch), expr: next, ..*call })?;
    step.yields(run)
}

/// An unfilled blank stands for any number of events, so none of the others is known by its position.
fn known_or_blank(branch: Branch) -> Branch {
    if branch.summary().has_unknown() { Phrase::unknown(Sort::Branch).into_component() } else { branch }
}

/// `return/miss`. `localize` gives the body that runs on these local copies.
pub(in crate::ifl) fn miss(step: &mut Step, call: &Call, localize: impl FnOnce(&Copies) -> Expr) -> Flow {
    let matched = known_or_blank(call.branch.clone()).matched();
    if call.state.reuse.find(call.function, &matched).is_some() {
        step.violates(Condition::Matches(call.function, matched.clone()));
    }
    let Judgment::Copying(copying) = step.judged(&COPYING, [given(call.state), given(call.branch)])? else {
        return Err(Stop);
    };
    let run = step.term(&copying.final_state, call.target, &localize(&copying.copies))?;
    let trace = Trace::memo(call.function, matched, run.value.clone(), copying.copies.clone(), run.trace);
    step.yields(Run { trace, ..run }.after(copying.trace.clone()))
}

/// The results of `return/hit` and `return/cutoff`. Given `α`, an unmatched location and its copy, `marks` says whether the copy
/// joins `χ`.
pub(in crate::ifl) fn hit(
    step: &mut Step,
    call: &Call,
    marks: fn(&Store, Location, Location) -> bool,
) -> Flow<Run> {
    let (memory, matched, originals) = (&call.state.memory, call.branch.matched(), call.branch.unmatched());
    let Some((found, rest)) = call.state.reuse.find(call.function, &matched) else {
        return Err(step.stuck(Condition::NoMatch(call.function, matched)));
    };
    let T::Memo(_, _, result, copies, _) = found.form() else { return Err(Stop) };
    if result.is_some() == call.target.is_some() {
        return Err(step.stuck(Condition::OtherMode(found)));
    }
    let store = step.copy_into(&memory.store, &originals, copies)?;
    let marked = originals.iter().zip(copies.iter()).filter(|&(&l, &copy)| marks(&memory.store, l, copy));
    // In a store with an unfilled blank, nothing says which copies differ.
    let doubt = memory.store.summary().has_unknown().then_some(Location::UNKNOWN);
    let changed = marked.map(|(_, &copy)| copy).chain(doubt).collect::<LocationSet>().union(&memory.changed);
    let (memory, trace) =
        step.propagation(&Memory { store, next: memory.next, changed }, call.target, &found)?;
    let run = Run { value: result.clone(), state: memory.clone().reusing(rest), trace };
    Ok(run.after(copy_trace(&originals, copies)))
}

pub(super) fn copying(step: &mut Step, j: &Copying) -> Flow {
    let (store, originals) = (&j.state.memory.store, j.branch.unmatched());
    if j.branch.summary().has_unknown() {
        return Err(Stop);
    }
    if originals.is_empty() {
        return step.conclude([Copies::new().into(), j.state.clone().into(), Trace::empty().into()]);
    }
    step.choice(CHOSEN);
    if j.copies.summary().has_unknown() {
        return Err(Stop);
    }
    let mut earlier = LocationSet::new();
    for &copy in j.copies.iter() {
        if store.contains(copy) || earlier.contains(copy) {
            let fault = if store.contains(copy) { Condition::NotFresh } else { Condition::CopiedTwice };
            step.violates(fault(copy));
            break;
        }
        earlier = earlier.with(copy, ());
    }
    let state = j.state.with_store(step.copy_into(store, &originals, &j.copies)?);
    step.conclude([j.copies.clone().into(), state.into(), copy_trace(&originals, &j.copies).into()])
}

impl Step<'_> {
    /// The location of `?@l`.
    pub(in crate::ifl) fn unmatched(&mut self, marked: &Value) -> Flow<Location> {
        match marked.form() {
            V::Own(OwnValue::Question(inside)) => self.location(inside),
            _ => Err(self.needs("a value `?@l`", marked)),
        }
    }

    /// `α[l1' <- α(l1), …, ln' <- α(ln)]`. Of two equal copies, the first counts.
    fn copy_into(&mut self, store: &Store, originals: &[Location], copies: &Copies) -> Flow<Store> {
        if originals.len() != copies.len() {
            return Err(self.stuck(Condition::CopyCount { unmatched: originals.len(), copies: copies.len() }));
        }
        let pairs: Vec<_> = originals.iter().zip(copies.iter()).collect();
        pairs.into_iter().try_rfold(store.clone(), |result, (&original, &copy)| {
            Ok(result.with(copy, self.lookup(store, original)?.clone()))
        })
    }
}
