//! AML's types, beside Coq's.

use crate::big_step::{self, Execution, Extracted, Generated, mirror_judgments, mirror_values};
use crate::bridge::{Bridge, Mirror, mirror};
use crate::gallina::Gallina;
use adjudge_generated::aml::algorithm::{Delivery, History};
use adjudge_generated::aml::{checker, derivation, rounds, syntax};
use adjudge_generated::native::{Exhausted, Shared};
use adjudge_semantics::aml::*;
use adjudge_semantics::common::Choice;
use adjudge_semantics::{Location, Script};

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

mirror_judgments! {
    Stable(StableEvaluation { store, expr, value, final_store, trace }) = JStable by StableRule {
        Value = ByValue, Prim = ByPrim, Mod = ByMod, MemoMiss = ByMemoMiss, MemoHit = ByMemoHit, Apply = ByApply,
        Let = ByLet, LetStar = ByLetStar, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
    Changeable(ChangeableEvaluation { store, target, expr, final_store, trace }) = JChangeable by ChangeableRule {
        Write = ByWrite, Read = ByRead, MemoMiss = ByMemoMiss, MemoHit = ByMemoHit, Apply = ByApply, Let = ByLet,
        LetStar = ByLetStar, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
    StablePropagation(StablePropagation { store, trace, final_store, final_trace })
        = JStablePropagation by StablePropagationRule { Empty = ByEmpty, Mod = ByMod, Let = ByLet },
    ChangeablePropagation(ChangeablePropagation { store, target, trace, final_store, final_trace })
        = JChangeablePropagation by ChangeablePropagationRule {
        Write = ByWrite, Let = ByLet, ReadNoCh = ByReadNoCh, ReadCh = ByReadCh
    },
    ValidStable(StableEvaluation { store, expr, value, final_store, trace })
        = JValidStable by ValidStableRule { Valid = ByValid },
    ValidChangeable(ChangeableEvaluation { store, target, expr, final_store, trace })
        = JValidChangeable by ValidChangeableRule { Valid = ByValid },
    WellFormed(WellFormedness { store, expr, lifted, reachable }) = JWellFormed by WellFormedRule {
        Const = ByConst, Loc = ByLoc, Pair = ByPair, In = ByIn, Fun = ByFun, Prim = ByPrim, Not = ByNot, Mod = ByMod,
        Write = ByWrite, Read = ByRead, Memo = ByMemo, Apply = ByApply, Let = ByLet, LetStar = ByLetStar, Case = ByCase
    },
    Pure(PureEvaluation { expr, value }) = JPure by PureRule {
        Value = ByValue, Prim = ByPrim, Mod = ByMod, Write = ByWrite, Read = ByRead, Memo = ByMemo, Apply = ByApply,
        Let = ByLet, LetStar = ByLetStar, CaseInl = ByCaseInl, CaseInr = ByCaseInr
    },
}

impl Extracted for Aml {
    fn execute(script: &Script<Aml>, fuel: u64, derive: bool) -> Execution<Aml> {
        big_step::execute(
            script,
            fuel,
            derive,
            |store, program, changes| {
                rounds::first_round(fuel, rounds::first_fresh(store, program, changes), store, program)
            },
            |program, last, change| rounds::next_round(fuel, program, last, change),
            |_, rounds::Round::Round(_, is_well_formed, value, output, _, state)| {
                (*is_well_formed, value.clone(), output.clone(), state.clone())
            },
        )
    }

    fn verify(derivation: &Derivation) -> Result<bool, Exhausted> {
        big_step::verify(&derivation.nameless().ok_or(Exhausted::Calls)?, checker::check)
    }
}

impl Generated for Aml {
    const MODULE: &str = "Aml";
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

    fn goal(store: &Store, expr: &Expr, last: Option<&Judgment>) -> Judgment {
        let (store, expr, final_store, trace) = (store.clone(), expr.clone(), Store::new(), Trace::empty());
        match (last, expr.mode()) {
            (
                Some(
                    Judgment::Stable(StableEvaluation { trace: old, .. })
                    | Judgment::StablePropagation(StablePropagation { final_trace: old, .. }),
                ),
                _,
            ) => Judgment::StablePropagation(StablePropagation {
                store,
                trace: old.clone(),
                final_store,
                final_trace: trace,
            }),
            (_, Mode::Stable) => {
                Judgment::Stable(StableEvaluation { store, expr, value: Value::unit(), final_store, trace })
            }
            (_, Mode::Changeable) => Judgment::Changeable(ChangeableEvaluation {
                store,
                target: "target".into(),
                expr,
                final_store,
                trace,
            }),
        }
    }

    fn ends(judgment: &Judgment) -> Option<([&Store; 2], Option<&Value>)> {
        match judgment {
            Judgment::Stable(j) | Judgment::ValidStable(j) => {
                Some(([&j.store, &j.final_store], Some(&j.value)))
            }
            Judgment::Changeable(j) | Judgment::ValidChangeable(j) => {
                Some(([&j.store, &j.final_store], None))
            }
            Judgment::StablePropagation(j) => Some(([&j.store, &j.final_store], None)),
            Judgment::ChangeablePropagation(j) => Some(([&j.store, &j.final_store], None)),
            _ => None,
        }
    }
}
