//! IFL with one fault at a time. Each rule here is to be read beside the real one, in `checker/`.

use super::checker::expressions::{go_on, hit, miss};
use super::checker::{Call, Run, Step};
use super::{
    Branch, ChangeablePropagationRule as Q, ChangeableRule as C, Condition, Event, ExprForm as E, Identifier,
    Ifl, Judgment, LookUpRule, Mode, OwnValue, Phrase, Rule, StableExprRule as R, StableRule as S, Trace,
    TraceForm as T, Value, ValueForm as V,
};
use crate::CalculusName;
use crate::big_step::map_locations;
use crate::inference::{Flow, Rules, Stop};
use crate::replay::{Mutant, Variant, broken};
use crate::term::deep;

pub(crate) fn mutants() -> impl Iterator<Item = &'static Mutant> {
    // No generated program shows the fault of the literal rules, so a hunt would not catch them.
    MUTANTS.iter().map(|variant| &variant.mutant).filter(|&mutant| *mutant != LITERAL.mutant)
}

const fn mutant(name: &'static str, fault: &'static str) -> Variant<Ifl> {
    Variant::new(CalculusName::Ifl, name, fault)
}

/// The real rules, but for some that are about expressions of either mode.
macro_rules! in_expressions {
    (|$step:ident, $call:ident| $($pattern:pat => $broken:expr,)+) => {
        |$step, judgment, rule| match Call::concluded(judgment, rule) {
            Some(($call, own)) => match (own, $call.expr.form()) {
                $($pattern => $broken,)+
                _ => Ifl::infer($step, judgment, rule),
            },
            None => Ifl::infer($step, judgment, rule),
        }
    };
}

/// Coq's `Printed`: the figures' substitution, and otherwise the real rules.
pub(super) const AS_PRINTED: Variant<Ifl> = mutant(
    "ifl-as-printed",
    "`return` puts a copy for every occurrence of an unmatched location, as the figures do.",
)
.inferring(in_expressions!(|step, call|
    (R::LetQuestion, E::LetQuestion(marked, body)) => {
        let location = step.unmatched(marked)?;
        go_on(step, &call, Some(Event::Question(location)), &body.with([&Value::loc(location)]))
    },
    (R::ReturnMiss, E::Return(term)) => miss(step, &call, |copies| {
        let moves: Vec<_> = call.branch.unmatched().into_iter().zip(copies.iter().copied()).collect();
        let moved = |old| moves.iter().find(|it| it.0 == old).map_or(old, |it| it.1);
        map_locations(&Phrase::from(term.clone()), &mut |old| Value::loc(moved(old))).into_component()
    }),
));

/// Coq's `Literal.v`, with `WholeBranch`. The trace still shows the matched events alone.
pub(super) const LITERAL: Variant<Ifl> =
    mutant("ifl-literal", "The figures of our copy of the paper, with no repair and no cutoff.")
        .inferring(literal)
        .waiving(|_, condition| matches!(condition, Condition::Matches(..)));

fn literal(step: &mut Step, judgment: &Judgment, rule: Rule) -> Flow {
    let Some((call, own)) = Call::concluded(judgment, rule) else {
        return if rule == Q::ReadCutoff.into() { Err(Stop) } else { Ifl::infer(step, judgment, rule) };
    };
    let found = || find_literally(&call.state.reuse, call.function, &call.branch.matched());
    match own {
        R::ReturnHit => {
            let (node, rest) = found().ok_or(Stop)?;
            let state = &call.state.memory.clone().reusing(node);
            let run = hit(step, &Call { state, ..call }, |_, _, _| true)?;
            step.yields(Run { state: run.state.memory.reusing(rest), ..run })
        }
        R::ReturnMiss if found().is_some() => Err(Stop),
        R::ReturnCutoff => Err(Stop),
        _ => (AS_PRINTED.infer)(step, judgment, rule),
    }
}

/// Figure 26, which passes over a memo node that does not match. A node with copies never does, since the figures
/// record its `?` events too.
fn find_literally(trace: &Trace, function: Identifier, branch: &Branch) -> Option<(Trace, Trace)> {
    let find = |part| deep(|| find_literally(part, function, branch));
    match trace.form() {
        T::Memo(own, events, _, copies, _) if (*own, events, copies.len()) == (function, branch, 0) => {
            Some((trace.clone(), Trace::empty()))
        }
        T::Mod(_, inside) | T::Read(.., inside) => find(inside),
        T::Let(first, second) => match find(first) {
            Some((found, rest)) => Some((found, Trace::let_in(rest, second.clone()))),
            None => find(second),
        },
        _ => None,
    }
}

pub(super) const MUTANTS: &[Variant<Ifl>] = &[
    AS_PRINTED,
    LITERAL,
    mutant("ifl-copies-not-marked", "A hit refills the local copies, and does not mark them as changed.").inferring(
        in_expressions!(|step, call| (R::ReturnHit | R::ReturnCutoff, E::Return(_)) => hit(step, &call, |_, _, _| false).and_then(|run| step.yields(run)),),
    ),
    mutant("ifl-trace-reused-twice", "A hit leaves the call that it reuses in the reuse trace.").inferring(
        in_expressions!(|step, call| (R::ReturnHit | R::ReturnCutoff, E::Return(_)) => {
            let run = hit(step, &call, |_, _, _| true)?;
            step.yields(Run { state: run.state.memory.reusing(call.state.reuse.clone()), ..run })
        },),
    ),
    mutant("ifl-copying-not-traced", "A hit does not record its copying, so later changes miss the copies.").inferring(
        in_expressions!(|step, call| (R::ReturnHit | R::ReturnCutoff, E::Return(_)) => {
            let run = hit(step, &call, |_, _, _| true)?;
            let T::Let(_, reused) = run.trace.form() else { return Err(Stop) };
            step.yields(Run { trace: reused.clone(), ..run })
        },),
    ),
    mutant("ifl-branch-forgets-value", "`let!` leaves its value out of the branch.").inferring(in_expressions!(|step, call|
        (R::LetBang, E::LetBang(marked, body)) => {
            let V::Own(OwnValue::Bang(value)) = marked.form() else { return Err(Stop) };
            go_on(step, &call, None, &body.with([value]))
        },
    )),
    mutant("ifl-branch-forgets-tag", "`mcase` records `inl` for `inr` too.").inferring(in_expressions!(|step, call|
        (R::CaseInr, E::MCase(sum, _, right)) => {
            let next = right.with([step.inside_inr(sum)?]);
            go_on(step, &call, Some(Event::Inl), &next)
        },
    )),
    mutant("ifl-branch-forgets-target", "A changeable call can reuse one that wrote to another target.").inferring(
        broken!(|step, j: Changeable| C::MemoApply, term: E::MemoApply(_, function, argument) => {
            let (function, expr) = step.memoized(Mode::Changeable, function, argument)?;
            let (branch, target) = (&Branch::new(), Some(j.target));
            let run = step.expression(Call { state: &j.state, function, branch, target, expr: &expr })?;
            step.yields(run)
        }),
    ),
    mutant("ifl-identifier-reused", "A memoized function does not use up the identifier that it gets.").inferring(
        broken!(|step, j: Stable| S::MsFun | S::McFun, term: E::NewMemoFun(function) => {
            let value = Some(OwnValue::MemoFun(j.state.memory.next, function.clone()).into());
            step.yields(Run { value, state: j.state.clone(), trace: Trace::empty() })
        }),
    ),
    mutant("ifl-mod-not-fresh", "`mod` may take a location that is in use.")
        .waiving(|rule, _| rule == Rule::Stable(S::Mod)),
    mutant("ifl-copy-not-fresh", "A local copy may be a location that is in use.")
        .waiving(|rule, _| matches!(rule, Rule::Copying(_))),
    mutant("ifl-stale-read", "`read/no-ch` accepts a location that is marked as changed.")
        .waiving(|_, condition| matches!(condition, Condition::Marked(_))),
    mutant("ifl-target-not-marked", "A read that runs again leaves its target unmarked, whatever that comes to hold.")
        .inferring(|step, judgment, rule| {
            Ifl::infer(step, judgment, if rule == Q::ReadCh.into() { Q::ReadCutoff.into() } else { rule })
        })
        .waiving(|_, condition| matches!(condition, Condition::Rewritten { .. })),
    mutant("ifl-look-up-takes-any-call", "Look-up's `memo/match` accepts a call with another branch.")
        .waiving(|rule, _| rule == Rule::LookUp(LookUpRule::MemoMatch)),
];
