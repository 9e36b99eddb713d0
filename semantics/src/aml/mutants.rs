//! AML with one fault at a time. Each rule here is to be read beside the real one, in `checker.rs`.

use super::judgment::{VALID_CHANGEABLE, VALID_STABLE};
use super::{
    Aml, ChangeablePropagationRule as Q, ChangeableRule as C, Condition, ExprForm as E, Judgment, PureRule,
    Rule, StablePropagationRule as P, StableRule as S, Trace, TraceForm as T, ValueForm, WellFormedRule,
};
use crate::CalculusName;
use crate::inference::Stop;
use crate::inference::given;
use crate::replay::{Mutant, Variant, broken};
use crate::term::LocationSet;

pub(crate) fn mutants() -> impl Iterator<Item = &'static Mutant> {
    MUTANTS.iter().map(|variant| &variant.mutant)
}

const fn mutant(name: &'static str, fault: &'static str) -> Variant<Aml> {
    Variant::new(CalculusName::Aml, name, fault)
}

pub(super) const MUTANTS: &[Variant<Aml>] = &[
    mutant("aml-no-disjointness", "The halves of a `let` may allocate the same location.")
        .waiving(|rule, _| matches!(rule, Rule::Stable(S::Let) | Rule::Changeable(C::Let))),
    mutant("aml-no-disjointness-in-repair", "Propagation lets the halves of a `let` allocate the same location.")
        .waiving(|rule, _| matches!(rule, Rule::StablePropagation(P::Let) | Rule::ChangeablePropagation(Q::Let))),
    mutant("aml-mod-allocates-itself", "The body of a `mod` may allocate the location that it is to fill.")
        .waiving(|rule, _| rule == Rule::Stable(S::Mod)),
    mutant("aml-no-reachability", "A valid evaluation may allocate over its own input.")
        .waiving(|_, condition| matches!(condition, Condition::ReachableAllocated(_))),
    mutant("aml-reachable-target", "A valid changeable evaluation may have its target among its input.")
        .waiving(|_, condition| matches!(condition, Condition::ReachableTarget(_))),
    mutant("aml-cyclic-input", "A valid evaluation may start in a store with a cycle.")
        .waiving(|_, condition| matches!(condition, Condition::Cycle(_))),
    mutant("aml-stale-read", "`read/no-ch` accepts a read whose value has changed.")
        .waiving(|_, condition| matches!(condition, Condition::Changed { .. })),
    mutant("aml-write-not-replayed", "Propagation passes over a write, and leaves the store as it is.").inferring(
        broken!(|step, j: ChangeablePropagation| Q::Write, trace: T::Write(_) => {
            step.leaves(&j.store, j.trace.clone())
        }),
    ),
    mutant("aml-old-value-recorded", "`read/ch` leaves the old value in the trace.").inferring(
        broken!(|step, j: ChangeablePropagation| Q::ReadCh, trace: T::Read(location, recorded, body, _) => {
            let value = step.changed(&j.store, *location, recorded)?;
            let run = step.writes(&j.store, j.target, body.with([value]))?;
            let trace = Trace::read(*location, recorded.clone(), body.clone(), run.trace.clone());
            step.leaves(&run.final_store, trace)
        }),
    ),
    mutant("aml-hit-keeps-earlier-store", "A stable memo hit ends in the earlier evaluation's final store.").inferring(
        broken!(|step, j: Stable| S::MemoHit, expr: E::Memo(body) => {
            let Judgment::ValidStable(earlier) = step.premise(&VALID_STABLE, [None, given(body)])? else { return Err(Stop) };
            step.yields(&earlier.value, &earlier.final_store, earlier.trace.clone())
        }),
    ),
    mutant("aml-hit-keeps-earlier-target", "A changeable memo hit writes to the earlier evaluation's target.").inferring(
        broken!(|step, j: Changeable| C::MemoHit, expr: E::Memo(body) => {
            let earlier = step.premise(&VALID_CHANGEABLE, [None, None, given(body)])?;
            let Judgment::ValidChangeable(earlier) = earlier else { return Err(Stop) };
            let repair = step.propagates_into(&j.store, earlier.target, &earlier.trace)?;
            step.leaves(&repair.final_store, repair.final_trace.clone())
        }),
    ),
    mutant("aml-lift-skips-functions", "Lifting does not look for locations inside a function.").inferring(
        broken!(|step, j: WellFormed| WellFormedRule::Fun, expr: E::Value(value) => match value.form() {
            ValueForm::Fun(_) => step.conclude([j.expr.clone().into(), LocationSet::new().into()]),
            _ => Err(step.other_subject(&j.expr)),
        }),
    ),
    mutant("aml-pure-case-ignores-tag", "The pure `case/inl` applies to a value `inr v` too.").inferring(
        broken!(|step, j: Pure| PureRule::CaseInl, expr: E::Case(sum, left, _) => {
            let (ValueForm::Inl(value) | ValueForm::Inr(value)) = sum.form() else { return Err(Stop) };
            let result = step.purely(left.with([value]))?;
            step.conclude([result.into()])
        }),
    ),
];
