//! Random derivations of Adapton's judgments.

use super::generators::recursive_types;
use super::{
    Adapton, Basic, BasicRule, Case, Derivation, Expr, ExprForm, Extension, ExtensionRule, Incremental,
    IncrementalRule, Inference, Judgment, Knowledge, KnowledgeRule, Phrase, Propagation, Rule, Store, Trace,
    Typed, Untypable, WellFormed,
};
use crate::big_step;
use crate::inference::{Components as _, Judgment as _};
use crate::replay::{Attempt, Halt, ensure};
use crate::term::Location;
use crate::term::Phrase as _;
use crate::typing::{Assumptions, Layer, Type};

/// Draws the random derivations of one [`Case`].
pub type Trial = big_step::Trial<Adapton>;

impl Trial {
    /// Any `S |- e ==>^n S'; ẽ`.
    pub fn reduce(&mut self, store: &Store, expr: &Expr) -> Attempt<Basic> {
        basic(self.draw_aside(reducing(store, expr))?)
    }

    /// Any `K; S |- e ==>^n S'; T`.
    pub fn trace(&mut self, knowledge: &Knowledge, store: &Store, expr: &Expr) -> Attempt<Incremental> {
        let goal = tracing(knowledge, store, expr);
        incremental(if knowledge.split().is_some() { self.draw(goal) } else { self.draw_aside(goal) }?)
    }

    /// Any `K; S |- T ~>^n T'`.
    pub fn propagate(&mut self, knowledge: &Knowledge, store: &Store, trace: &Trace) -> Attempt<Propagation> {
        propagation(self.draw(Judgment::Propagation(propagating(knowledge, store, trace)))?)
    }

    /// Any `K; S |- T ~>alg^n T'`.
    pub fn propagate_in_order(
        &mut self,
        knowledge: &Knowledge,
        store: &Store,
        trace: &Trace,
    ) -> Attempt<Propagation> {
        propagation(self.draw(Judgment::Algorithm(propagating(knowledge, store, trace)))?)
    }

    /// Concludes that the basic reduction which allocates as `run` does has its final store and its result, and
    /// gives that reduction. `run` is a derivation of an incremental reduction.
    pub fn confirm_basic(&mut self, run: &Derivation) -> Attempt<Basic> {
        let claim = incremental(run.conclusion.clone())?;
        let found = self.follow(reducing(&claim.store, &claim.expr), allocations(run));
        let found = basic(
            found.ok_or_else(|| Halt::Fails("no basic reduction allocates what this one does".to_owned()))?,
        )?;
        same_ending(&found, &claim).map(|()| found)
    }

    /// The derivation that was drawn last.
    pub(super) fn last(&self) -> Attempt<Derivation> {
        self.derivations().next_back().cloned().ok_or(Halt::Unmet)
    }

    /// A first run of the case, and the goal that brings one of its inner forces up to date after the change.
    pub(super) fn stale_force(&mut self, case: &Case) -> Attempt<Propagation> {
        let first = self.trace(&Knowledge::empty(), &case.store, &case.program)?;
        let forces =
            self.derivations().next_back().into_iter().flat_map(Derivation::steps).filter_map(|step| {
                let Judgment::Incremental(j) = &step.conclusion else { return None };
                matches!(j.expr.form(), ExprForm::Force(Layer::Inner, _)).then(|| j.trace.clone())
            });
        let mut forces: Vec<_> = forces.collect();
        // Mostly a large one, which has forces inside it to reuse.
        forces.sort_by_key(|force| std::cmp::Reverse(crate::term::Summarize::summary(force).size()));
        let larger = if self.rolls().chance(25) { self.rolls().below(forces.len()) } else { 0 };
        let (force, store) =
            (forces.get(larger).ok_or(Halt::Unmet)?, case.changed_store().union(&first.final_store));
        Ok(propagating(&Knowledge::empty().with(first.trace), &store, force))
    }

    /// Draws a derivation of each judgment.
    pub(super) fn tour(&mut self, case: &Case) -> Attempt {
        self.reduce(&case.store, &case.program)?;
        let Propagation { knowledge, store, trace, .. } = self.stale_force(case)?;
        let first = self.last()?;
        self.trace(&knowledge, &case.changed_store(), &case.program)?;
        self.attempt(Judgment::Algorithm(propagating(&knowledge, &store, &trace)));
        // A typing is slower to find than a reduction.
        if self.rolls().chance(40) {
            let mut typed = typed(&Assumptions::default(), &[&case.store], &case.program, None)
                .map_err(|_| Halt::Unmet)?;
            let mut derivations = typed.derivations();
            self.keep(well_formed(&typed.context, derivations.remove(0), first)?);
            self.keep(extension(&Assumptions::default(), &typed.context));
            derivations.into_iter().for_each(|derivation| self.keep(derivation));
        }
        Ok(())
    }
}

/// An inference that knows the recursive types of random programs.
fn inference_in(context: &Assumptions) -> Inference {
    let mut inference = Inference::new(context);
    recursive_types().iter().for_each(|recursive| _ = inference.suggest(recursive));
    inference
}

/// Whether one context types all the stores and computations among the inputs of `goal`, in traces too.
pub(crate) fn has_typed_inputs(goal: &Judgment) -> bool {
    let context =
        if let Phrase::Assumptions(context) = goal.get(0) { context } else { Assumptions::default() };
    let (mut inference, mut pending) = (inference_in(&context), Vec::from_iter(goal.inputs()));
    while let Some(phrase) = pending.pop() {
        let is_refused = match &phrase {
            Phrase::Store(store) => inference.store(store).is_err(),
            // A typing is its own evidence.
            Phrase::Expr(expr) => goal.form().arrow != ":" && inference.expr(expr, None).is_err(),
            Phrase::Trace(_) | Phrase::Own(_) => {
                pending.extend(phrase.children().into_iter().map(|part| part.phrase));
                false
            }
            _ => false,
        };
        if is_refused {
            return false;
        }
    }
    inference.solve().is_ok()
}

/// Types some stores and then a computation, in one extension of `context`.
pub(super) fn typed(
    context: &Assumptions,
    stores: &[&Store],
    expr: &Expr,
    wanted: Option<&Type>,
) -> Result<Typed, Untypable> {
    let mut inference = inference_in(context);
    stores.iter().try_for_each(|store| inference.store(store).map(drop))?;
    inference.expr(expr, wanted)?;
    inference.solve()
}

/// `Γ |- [T] wf`, from the typing of a store and a reduction in it.
fn well_formed(context: &Assumptions, store: Derivation, run: Derivation) -> Attempt<Derivation> {
    let judgment = |knowledge| Judgment::Knowledge(WellFormed { context: context.clone(), knowledge });
    let known = judgment(Knowledge::empty().with(incremental(run.conclusion.clone())?.trace));
    let nothing = Derivation::new(judgment(Knowledge::empty()), KnowledgeRule::Emp, Vec::new());
    Ok(Derivation::new(known, KnowledgeRule::Cons, vec![nothing, store, run]))
}

/// `Γ |- Γ' extends`, where `larger` has only more addresses.
fn extension(context: &Assumptions, larger: &Assumptions) -> Derivation {
    let judgment = |extended: &Assumptions| {
        Judgment::Extension(Extension { context: context.clone(), extended: extended.clone() })
    };
    let (mut extended, same) =
        (context.clone(), Derivation::new(judgment(context), ExtensionRule::Refl, Vec::new()));
    let added = larger
        .locations()
        .entries()
        .into_iter()
        .filter(|&(address, _)| !context.locations().contains(address));
    added.fold(same, |smaller, (address, held)| {
        extended = extended.with_location(address, held.clone());
        Derivation::new(judgment(&extended), ExtensionRule::Cons, vec![smaller])
    })
}

/// The addresses that a reduction allocates, in order. A propagation discards any store that it makes.
pub(super) fn allocations(run: &Derivation) -> Vec<Location> {
    let (mut addresses, mut pending) = (Vec::new(), vec![run]);
    while let Some(step) = pending.pop() {
        let result = match (&step.conclusion, step.rule) {
            (Judgment::Basic(j), Rule::Basic(BasicRule::Ref)) => &j.result,
            (Judgment::Incremental(j), Rule::Incremental(IncrementalRule::Ref)) => j.trace.terminal(),
            (Judgment::Propagation(_), _) => continue,
            _ => {
                pending.extend(step.premises.iter().rev());
                continue;
            }
        };
        addresses.extend(Phrase::from(result.clone()).locations());
    }
    addresses
}

/// Concludes that two reductions have one final store and one result.
pub(super) fn same_ending(basic: &Basic, incremental: &Incremental) -> Attempt {
    let [one, other] =
        [(&basic.result, &basic.final_store), (incremental.trace.terminal(), &incremental.final_store)];
    ensure(one == other, || {
        format!(
            "the basic reduction gives {:?} in {:?}, and the incremental one {:?} in {:?}",
            one.0, one.1, other.0, other.1
        )
    })
}

/// The goal `S |- e ==> _; _`.
pub(super) fn reducing(store: &Store, expr: &Expr) -> Judgment {
    let (store, expr) = (store.clone(), expr.clone());
    Judgment::Basic(Basic { store, expr, cost: 0, final_store: Store::new(), result: Expr::unknown() })
}

/// The goal `K; S |- e ==> _; _`.
pub(super) fn tracing(knowledge: &Knowledge, store: &Store, expr: &Expr) -> Judgment {
    let (knowledge, store, expr, trace) =
        (knowledge.clone(), store.clone(), expr.clone(), Trace::term(Expr::unknown()));
    Judgment::Incremental(Incremental { knowledge, store, expr, cost: 0, final_store: Store::new(), trace })
}

/// The goal `K; S |- T ~> _`.
fn propagating(knowledge: &Knowledge, store: &Store, trace: &Trace) -> Propagation {
    Propagation {
        knowledge: knowledge.clone(),
        store: store.clone(),
        trace: trace.clone(),
        cost: 0,
        final_trace: trace.clone(),
    }
}

fn basic(drawn: Judgment) -> Attempt<Basic> {
    if let Judgment::Basic(j) = drawn { Ok(j) } else { Err(Halt::Unmet) }
}

pub(super) fn incremental(drawn: Judgment) -> Attempt<Incremental> {
    if let Judgment::Incremental(j) = drawn { Ok(j) } else { Err(Halt::Unmet) }
}

pub(super) fn propagation(drawn: Judgment) -> Attempt<Propagation> {
    if let Judgment::Propagation(j) | Judgment::Algorithm(j) = drawn { Ok(j) } else { Err(Halt::Unmet) }
}
