//! The theorems of `Module Ifl` in `Overview.v` that are about the rules, as properties.

use super::mutants::{AS_PRINTED, LITERAL};
use super::pure::{pure_by, without_identifier};
use super::trial::{PURE_STEPS, looking_up};
use super::{
    Case, Expr, Ifl, Judgment, Mode, OwnValue, Phrase, Store, Trial, Value, confirm_pure, lift, lift_value,
    well_typed,
};
use crate::big_step::{Scope, Sugar as _, map_parts, shared_obligations};
use crate::replay::{Attempt, Halt, Obligation, Sample, assume, ensure, statements};
use crate::term::{Name, Phrase as _, deep};

pub(crate) fn obligations() -> Vec<Obligation> {
    let theorems = statements! {
        Proved look_up_finds: "The rules of look-up derive just what the function computes.";
        Proved lift_unique: "A value has at most one lift in a store.";
        Proved pure_unique: "The pure semantics gives a program at most one value.";
        Refuted literal_correctness_fails: "With the figures as they stand, after any changes the answer lifts to the pure result.";
        Refuted correctness_as_printed_fails: "With the figures' substitution and our other rules, after any changes the answer lifts to the pure result.";
        Proved correctness met by 90: "After any changes to a well-typed input, the answer lifts to the pure result.";
    };
    [theorems, shared_obligations::<Ifl>()].concat()
}

fn look_up_finds(case: &Case, trial: &mut Trial) -> Attempt {
    let run = trial.evaluate(&case.store, &case.program)?;
    let (function, branch, trace) = trial.sought(&run.trace)?;
    let (computed, goal) = (trace.look_up(function, &branch), looking_up((function, branch, trace)));
    let Judgment::LookUp(j) = trial.attempt(goal.clone()).map_or_else(|| trial.witness(goal), Ok)? else {
        return Err(Halt::Unmet);
    };
    ensure((j.found, j.rest) == computed, || {
        format!("the function finds {:?}, and leaves {:?}", computed.0, computed.1)
    })
}

/// Whether Coq's relation holds between a value and a `candidate` for its lift.
fn lifts_to(store: &Store, phrase: &Phrase, candidate: &Phrase) -> bool {
    if let (Phrase::Value(_), Some(location)) = (phrase, phrase.as_location()) {
        return store
            .get(location)
            .is_some_and(|contents| deep(|| lifts_to(store, &contents.clone().into(), candidate)));
    }
    let (mut theirs, mut holds) = (Vec::new(), phrase.same_constructor(candidate));
    map_parts(candidate, |part, _| {
        theirs.push(part.clone());
        part
    });
    let mut theirs = theirs.into_iter();
    let with_theirs = map_parts(phrase, |own, _| {
        let lifted = theirs.next().filter(|lifted| holds && deep(|| lifts_to(store, &own, lifted)));
        holds = lifted.is_some();
        lifted.unwrap_or(own)
    });
    holds && without_identifier(with_theirs) == *candidate
}

/// The rivals of the computed lift are those in the other rounds' inputs, and the value itself.
fn lift_unique(case: &Case, trial: &mut Trial) -> Attempt {
    let run = trial.evaluate(&case.store, &case.program)?;
    let store = &run.final_state.memory.store;
    let cell =
        trial.rolls().pick(&case.store.entries()).map_or_else(Value::unit, |&(cell, _)| Value::loc(cell));
    let value = Value::pair(run.value, cell);
    let computed = lift_value(store, &value).ok_or(Halt::Unmet)?;
    let rivals = case
        .script()
        .stores()
        .filter_map(|input| lift_value(&input.union(store), &value))
        .collect::<Vec<_>>();
    rivals.into_iter().chain([value.clone()]).try_for_each(|rival| {
        let holds = lifts_to(store, &value.clone().into(), &rival.clone().into());
        ensure(holds == (rival == computed), || {
            format!("{value:?} lifts to {computed:?}, but for {rival:?} the rules say {holds}")
        })
    })
}

/// At most one rule should apply at each step, and trying them in any order is what would show otherwise.
fn pure_unique(case: &Case, trial: &mut Trial) -> Attempt {
    let program = lift(&case.store, &case.program).ok_or(Halt::Unmet)?;
    let [one, other] = [(); 2].map(|()| {
        let mut steps = 0..PURE_STEPS / 100;
        pure_by(&program, &mut || steps.next().map(|_| trial.rolls().below(256)))
    });
    let (one, other) = one.zip(other).ok_or_else(|| trial.stall())?;
    ensure(one == other, || format!("one derivation gives {one:?}, and another {other:?}"))
}

/// No generated function returns a function, which is what the literal rules get wrong. So this supplies one.
fn literal_correctness_fails(case: &Case, trial: &mut Trial) -> Attempt {
    let mut escaping = case.clone();
    escaping.program = escaping_with(case.program.clone());
    *trial = escaping.trial_under(Some(&LITERAL.mutant));
    correctness(&escaping, trial).map_err(|halt| match halt {
        Halt::Fails(why) => {
            Halt::Fails(format!("the program is the body of `g` below, and by the figures {why}"))
        }
        unmet => unmet,
    })
}

/// `let g = ms_fun g(a) is return(body) in let f = ms_fun f(a) is let ?y = a in return(g) in
/// mod (read @p as q in let h = ms_app(f, ?q) in let r = ms_app(h, 0) in write(r))`, for a closed `body`.
fn escaping_with(body: Expr) -> Expr {
    fn under<const N: usize>(names: [&str; N], body: Expr) -> Scope<Expr, N> {
        Scope { names: names.map(Name::new), body }
    }
    let bind = |name, first, rest| Ifl::let_in(first, under([name], rest));
    let function = |name, body| Expr::new_memo_fun(under([name, "a"], body));
    let call = |function, argument| Expr::memo_apply(Mode::Stable, Value::var(function), argument);

    let returns_g =
        Expr::let_question(Value::var(0), under(["y"], Expr::returning(Expr::value(Value::var(3)))));
    let uses_h = bind("r", call(0, Value::int(0)), Expr::write(Value::var(0)));
    let calls = bind("h", call(1, OwnValue::Question(Value::var(0)).into()), uses_h);
    let main = Expr::modifiable(Expr::read(Value::loc("p"), under(["q"], calls)));
    bind("g", function("g", Expr::returning(body)), bind("f", function("f", returns_g), main))
}

fn correctness_as_printed_fails(case: &Case, trial: &mut Trial) -> Attempt {
    *trial = case.trial_under(Some(&AS_PRINTED.mutant));
    correctness(case, trial)
}

fn correctness(case: &Case, trial: &mut Trial) -> Attempt {
    assume(case.script().stores().all(|input| well_typed(&case.program, &input)))?;
    let judged = trial
        .history(case, |round| confirm_pure(&case.program, &round.input, &round.answer, &round.memory.store));
    judged.map(drop)
}
