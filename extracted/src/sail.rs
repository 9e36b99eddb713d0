//! SAIL's types, beside Coq's.

use crate::big_step::{self, Execution, Extracted, Generated, mirror_values};
use crate::bridge::{Bridge, Mirror, mirror};
use crate::rounds::Allowance;
use crate::trees::{self, Checked, CoqDerivation, mirror_judgments};
use adjudge_generated::native::{Exhausted, Shared};
use adjudge_generated::sail::algorithm::History;
use adjudge_generated::sail::{checker, derivation, reachability, rounds, syntax};
use adjudge_semantics::common::Choice;
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::runs::Runnable;
use adjudge_semantics::sail::*;
use adjudge_semantics::{Location, Script};

mirror_values!();

mirror! {
    ExprForm as syntax::Expr = "expr" {
        Value(v) = Value, Prim(o, a, b) = Prim, Apply(a, b) = Apply, Mod(v) = Mod, Read(v, e) = Read,
        Write(a, b) = Write, Memo(e) = Memo, Let(a, b) = Let, Fst(v) = Fst, Snd(v) = Snd, Case(v, a, b) = Case,
    }
}

mirror! {
    TraceForm as syntax::Trace = "trace" {
        Empty = TEmpty, Let(a, b) = TLet, Mod(l, v) = TMod, Write(l, v) = TWrite, Read(l, v, e, t) = TRead,
    }
}

mirror_judgments! {
    Evaluation(j) = JEvaluation(j.store, j.expr, j.steps, j.value, j.final_store, j.trace)
        for "evaluation" by EvaluationRule {
        Value = ByValue, Prim = ByPrim, Apply = ByApply, Let = ByLet, Mod = ByMod, Read = ByRead, Write = ByWrite,
        Memo = ByMemo, MemoMiss = ByMemoMiss, Fst = ByFst, Snd = BySnd, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
    Propagation(j) = JPropagation(j.store, j.trace, j.steps, j.final_store, j.final_trace)
        for "propagation" by PropagationRule {
        Empty = ByEmpty, Mod = ByMod, Write = ByWrite, Let = ByLet, ReadNoCh = ByReadNoCh, ReadCh = ByReadCh
    },
    Valid(j) = JValid(j.store, j.expr, j.steps, j.value, j.final_store, j.trace)
        for "valid" by ValidRule { Valid = ByValid },
}

pub(crate) fn execute(script: &Script<Sail>, fuel: u64, allowance: Allowance) -> Execution<Sail> {
    big_step::execute(
        script,
        fuel,
        allowance,
        |store, program, changes| {
            rounds::first_round(fuel, rounds::first_fresh(store, program, changes), store, program)
        },
        |_, last, change| rounds::next_round(fuel, last, change),
        |program, rounds::Round::Round(input, value, output, _, state)| {
            (reachability::is_contained(input, program), value.clone(), output.clone(), state.clone())
        },
    )
}

impl Extracted for Sail {
    fn execute(script: &Script<Sail>, fuel: u64, derive: bool) -> Execution<Sail> {
        execute(script, fuel, derive.then_some(STEPS))
    }

    fn verify(derivation: &Derivation) -> Result<bool, Exhausted> {
        trees::verify(derivation)
    }
}

impl Checked for Sail {
    const MODULE: &str = "Sail";
    type Store = Store;

    fn check(derivation: &CoqDerivation<Sail>) -> bool {
        checker::check(derivation)
    }

    fn first_store(judgment: &Judgment) -> Option<&Store> {
        Sail::ends(judgment).map(|ends| ends.stores[0])
    }
}

impl Generated for Sail {
    type History = Shared<History>;

    fn push_choices(history: &Shared<History>, bridge: &mut Bridge, choices: &mut Vec<Choice<Sail>>) {
        let mut pending = vec![history];
        while let Some(history) = pending.pop() {
            match history.node() {
                History::HEmpty | History::HWrite(..) => {}
                History::HLet(first, second) => pending.extend([second, first]),
                History::HMod(number, _) => choices.push(Choice::Allocate(Location::decode(number, bridge))),
                History::HRead(.., inner) => pending.push(inner),
                History::HMemo(.., inner) => {
                    choices.push(Choice::Miss);
                    pending.push(inner);
                }
            }
        }
    }

    fn hit(point: &Shared<History>, bridge: &mut Bridge) -> Option<(Choice<Sail>, Shared<History>)> {
        let History::HMemo(_, store, .., inner) = point.node() else { return None };
        Some((Choice::Hit { store: Store::decode(store, bridge), target: None }, inner.clone()))
    }
}
