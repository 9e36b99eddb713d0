//! AML's types, beside Coq's.

use crate::big_step::{self, Execution, Extracted, Generated, mirror_values};
use crate::bridge::{Bridge, Mirror, mirror, mirror_rows};
use crate::rounds::Allowance;
use crate::trees::{self, Checked, CoqDerivation, mirror_judgments};
use adjudge_generated::aml::algorithm::{Delivery, History};
use adjudge_generated::aml::{checker, derivation, rounds, syntax};
use adjudge_generated::native::{Exhausted, Shared};
use adjudge_semantics::aml::*;
use adjudge_semantics::common::Choice;
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::runs::Runnable;
use adjudge_semantics::{Location, LocationSet, Script};
use std::borrow::Cow;

mirror_values!();

mirror! {
    Mode as syntax::Mode = "mode" { Stable = Stable, Changeable = Changeable, }
}

mirror! {
    ExprForm as syntax::Expr = "expr" {
        Value(v) = Value, Prim(o, a, b) = Prim, Not(v) = Not, Mod(e) = Mod, Write(v) = Write, Read(v, e) = Read,
        Memo(e) = Memo, Apply(m, a, b) = Apply, Let(a, b) = Let, LetStar(v, e) = LetStar, Case(v, a, b) = Case,
    }
}

mirror! {
    TraceForm as syntax::Trace = "trace" {
        Empty = TEmpty, Mod(l, t) = TMod, Let(a, b) = TLet, Write(v) = TWrite, Read(l, v, e, t) = TRead,
    }
}

mirror_rows! { Location = "loc"; }

/// AML's Coq relations have a list for a set.
fn members(set: &LocationSet) -> Vec<Location> {
    set.entries().into_iter().map(|(location, ())| location).collect()
}

mirror_judgments! {
    Stable(j) = JStable(j.store, j.expr, j.value, j.final_store, j.trace)
        for "stable" by StableRule {
        Value = ByValue, Prim = ByPrim, Mod = ByMod, MemoMiss = ByMemoMiss, MemoHit = ByMemoHit, Apply = ByApply,
        Let = ByLet, LetStar = ByLetStar, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
    Changeable(j) = JChangeable(j.store, j.target, j.expr, j.final_store, j.trace)
        for "changeable" by ChangeableRule {
        Write = ByWrite, Read = ByRead, MemoMiss = ByMemoMiss, MemoHit = ByMemoHit, Apply = ByApply, Let = ByLet,
        LetStar = ByLetStar, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
    StablePropagation(j) = JStablePropagation(j.store, j.trace, j.final_store, j.final_trace)
        for "stable_propagation" by StablePropagationRule { Empty = ByEmpty, Mod = ByMod, Let = ByLet },
    ChangeablePropagation(j) = JChangeablePropagation(j.store, j.target, j.trace, j.final_store, j.final_trace)
        for "changeable_propagation" by ChangeablePropagationRule {
        Write = ByWrite, Let = ByLet, ReadNoCh = ByReadNoCh, ReadCh = ByReadCh
    },
    ValidStable(j) = JValidStable(j.store, j.expr, j.value, j.final_store, j.trace)
        for "valid_stable" by ValidStableRule { Valid = ByValid },
    ValidChangeable(j) = JValidChangeable(j.store, j.target, j.expr, j.final_store, j.trace)
        for "valid_changeable" by ValidChangeableRule { Valid = ByValid },
    WellFormed(j) = JWellFormed(j.store, j.expr, j.lifted, members(&j.reachable))
        for "well_formed" by WellFormedRule {
        Const = ByConst, Loc = ByLoc, Pair = ByPair, In = ByIn, Fun = ByFun, Prim = ByPrim, Not = ByNot, Mod = ByMod,
        Write = ByWrite, Read = ByRead, Memo = ByMemo, Apply = ByApply, Let = ByLet, LetStar = ByLetStar, Case = ByCase
    },
    Pure(j) = JPure(j.expr, j.value)
        for "pure" by PureRule {
        Value = ByValue, Prim = ByPrim, Mod = ByMod, Write = ByWrite, Read = ByRead, Memo = ByMemo, Apply = ByApply,
        Let = ByLet, LetStar = ByLetStar, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
}

pub(crate) fn execute(script: &Script<Aml>, fuel: u64, allowance: Allowance) -> Execution<Aml> {
    big_step::execute(
        script,
        fuel,
        allowance,
        |store, program, changes| {
            rounds::first_round(fuel, rounds::first_fresh(store, program, changes), store, program)
        },
        |program, last, change| rounds::next_round(fuel, program, last, change),
        |_, rounds::Round::Round(_, is_well_formed, value, output, _, state)| {
            (*is_well_formed, value.clone(), output.clone(), state.clone())
        },
    )
}

impl Extracted for Aml {
    fn execute(script: &Script<Aml>, fuel: u64, derive: bool) -> Execution<Aml> {
        execute(script, fuel, derive.then_some(STEPS))
    }

    fn verify(derivation: &Derivation) -> Result<bool, Exhausted> {
        trees::verify(derivation)
    }
}

impl Checked for Aml {
    const MODULE: &str = "Aml";
    type Store = Store;

    fn check(derivation: &CoqDerivation<Aml>) -> bool {
        checker::check(derivation)
    }

    fn first_store(judgment: &Judgment) -> Option<&Store> {
        Aml::ends(judgment).map(|ends| ends.stores[0])
    }

    fn nameless(derivation: &Derivation) -> Option<Cow<'_, Derivation>> {
        derivation.nameless().map(Cow::Owned)
    }
}

impl Generated for Aml {
    type History = Shared<History>;

    fn push_choices(history: &Shared<History>, bridge: &mut Bridge, choices: &mut Vec<Choice<Aml>>) {
        let mut pending = vec![history];
        while let Some(history) = pending.pop() {
            match history.node() {
                History::HEmpty | History::HWrite(_) => {}
                History::HLet(first, second) => pending.extend([second, first]),
                History::HRead(.., inner) => pending.push(inner),
                History::HMod(number, inner) => {
                    choices.push(Choice::Allocate(Location::decode(number, bridge)));
                    pending.push(inner);
                }
                History::HMemo(.., inner) => {
                    choices.push(Choice::Miss);
                    pending.push(inner);
                }
            }
        }
    }

    fn hit(point: &Shared<History>, bridge: &mut Bridge) -> Option<(Choice<Aml>, Shared<History>)> {
        let History::HMemo(_, store, _, delivery, .., inner) = point.node() else { return None };
        let target = if let Delivery::Wrote(number) = delivery {
            Some(Location::decode(number, bridge))
        } else {
            None
        };
        Some((Choice::Hit { store: Store::decode(store, bridge), target }, inner.clone()))
    }
}
