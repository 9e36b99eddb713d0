//! An exercise from a part of a random derivation tree, without the inputs that the part has no use for.

use super::generate::{Draft, MOST_STEPS, Plan, Topic, awkwardness};
use crate::adapton::{self, Adapton, Knowledge};
use crate::aml::Aml;
use crate::big_step::{Case, Phrase, Sampled};
use crate::ifl::{self, Ifl, Memory};
use crate::inference::{Components, Derivation, Judgment, Rule};
use crate::notation::judgment_in_full;
use crate::replay::Sample;
use crate::sail::Sail;
use crate::term::{Location, Shared, Summarize};
use crate::typing::Assumptions;
use quickcheck::{Arbitrary, Gen};

/// Something to take out of every judgment of a derivation.
pub(super) enum Cut<L: Sampled> {
    Cell(Location),
    /// By its place in a context, from the oldest, since a name may be there twice.
    Variable(usize),
    /// A trace that is there to be reused.
    Trace(Shared<L::Trace>),
}

/// What sets one calculus's exercises apart: its types, and how cuts apply to the phrases that only it has.
pub(super) trait Trim: Sampled {
    /// Whether `goal`, which comes from `case`, is well typed. A few cases are not, to try the theorems' hypotheses.
    fn is_typed(_case: &Case<Self>, _goal: &Self::Judgment) -> bool {
        true
    }

    fn own_cuts(_own: &Self::OwnPhrase) -> Vec<Cut<Self>> {
        Vec::new()
    }

    fn own_without(own: &Self::OwnPhrase, _cut: &Cut<Self>) -> Self::OwnPhrase {
        own.clone()
    }
}

impl Trim for Aml {}

impl Trim for Sail {}

impl Trim for Adapton {
    /// A well-typed case is not enough, since Theorem 3.1 fails as printed.
    fn is_typed(_: &Case<Self>, goal: &adapton::Judgment) -> bool {
        adapton::has_typed_inputs(goal)
    }

    fn own_cuts(own: &adapton::Own) -> Vec<Cut<Self>> {
        let adapton::Own::Knowledge(known) = own else { return Vec::new() };
        known.traces().cloned().map(Cut::Trace).collect()
    }

    fn own_without(own: &adapton::Own, cut: &Cut<Self>) -> adapton::Own {
        let (adapton::Own::Knowledge(known), Cut::Trace(cut)) = (own, cut) else { return own.clone() };
        let kept: Vec<_> = known.traces().filter(|trace| *trace != cut).cloned().collect();
        adapton::Own::Knowledge(kept.into_iter().rfold(Knowledge::empty(), |known, trace| known.with(trace)))
    }
}

impl Trim for Ifl {
    /// A goal may have a `copy(k)`, which has no type.
    fn is_typed(case: &Case<Self>, _: &ifl::Judgment) -> bool {
        case.script().stores().all(|input| ifl::well_typed(&case.program, &input))
    }

    fn own_cuts(own: &ifl::OwnPhrase) -> Vec<Cut<Self>> {
        let cells = |memory: &Memory| cuts::<Ifl>(&Phrase::Store(memory.store.clone()));
        match own {
            ifl::OwnPhrase::State(state) => {
                [Cut::Trace(state.reuse.clone())].into_iter().chain(cells(&state.memory)).collect()
            }
            ifl::OwnPhrase::Memory(memory) => cells(memory),
            _ => Vec::new(),
        }
    }

    fn own_without(own: &ifl::OwnPhrase, cut: &Cut<Self>) -> ifl::OwnPhrase {
        use ifl::OwnPhrase as Own;
        let without = |it: &Memory, cell| Memory {
            store: it.store.without(cell),
            changed: it.changed.without(cell),
            next: it.next,
        };
        match (own, cut) {
            (Own::Memory(memory), Cut::Cell(cell)) => Own::Memory(without(memory, *cell)),
            (Own::State(it), Cut::Cell(cell)) => {
                Own::State(without(&it.memory, *cell).reusing(it.reuse.clone()))
            }
            (Own::State(it), Cut::Trace(trace)) if it.reuse == *trace => {
                Own::State(it.memory.clone().reusing(ifl::Trace::empty()))
            }
            _ => own.clone(),
        }
    }
}

fn cuts<L: Trim>(input: &Phrase<L>) -> Vec<Cut<L>> {
    match input {
        Phrase::Store(store) => store.entries().into_iter().map(|(cell, _)| Cut::Cell(cell)).collect(),
        Phrase::Assumptions(context) => {
            let cells = context.locations().entries().into_iter().map(|(cell, _)| Cut::Cell(cell));
            cells.chain((0..context.variables().len()).rev().map(Cut::Variable)).collect()
        }
        Phrase::Own(own) => L::own_cuts(own),
        _ => Vec::new(),
    }
}

fn without<L: Trim>(judgment: &L::Judgment, cut: &Cut<L>) -> L::Judgment {
    L::Judgment::build(judgment.form(), |slot| match (judgment.get(slot), cut) {
        (Phrase::Store(store), Cut::Cell(cell)) => Phrase::Store(store.without(*cell)),
        (Phrase::Assumptions(it), Cut::Cell(cell)) => {
            Phrase::Assumptions(Assumptions::new(it.locations().without(*cell), it.variables().clone()))
        }
        (Phrase::Assumptions(it), Cut::Variable(place)) => {
            let placed = (0..it.variables().len()).rev().zip(it.variables().iter());
            let kept = placed.filter(|(own, _)| own != place).map(|(_, it)| it.clone()).collect();
            Phrase::Assumptions(Assumptions::new(it.locations().clone(), kept))
        }
        (Phrase::Own(own), _) => Phrase::Own(L::own_without(&own, cut)),
        (other, _) => other,
    })
}

fn each_without<L: Trim>(derivation: &Derivation<L>, cut: &Cut<L>) -> Derivation<L> {
    let premises = derivation.premises.iter().map(|premise| each_without(premise, cut)).collect();
    Derivation::new(without(&derivation.conclusion, cut), derivation.rule, premises)
}

/// Makes every cut that leaves the derivation valid, and no pointer of its inputs dangling.
fn trimmed<L: Trim>(mut derivation: Derivation<L>) -> Derivation<L> {
    loop {
        let before = derivation.conclusion.clone();
        for cut in before.inputs().flat_map(|input| cuts(&input)) {
            let rest = without(&derivation.conclusion, &cut);
            let dangles = |cell| rest.inputs().any(|input| input.locations().contains(cell));
            if rest != derivation.conclusion && !matches!(&cut, Cut::Cell(cell) if dangles(cell)) {
                derivation = Some(each_without(&derivation, &cut))
                    .filter(|it| it.check().is_ok())
                    .unwrap_or(derivation);
            }
        }
        if derivation.conclusion == before {
            return derivation;
        }
    }
}

pub(super) fn draft<L: Trim>(random: &mut Gen, topic: Topic, name: &str, plan: &Plan) -> Option<Draft> {
    let (case, rule) = (Case::<L>::arbitrary(random), L::Rule::of(topic.form, topic.index));
    let mut trial = case.trial();
    // What was drawn before the program got stuck will do.
    let _ = L::tour(&case, &mut trial);
    let whole = trial.derivations().filter(|it| it.steps().any(|step| step.rule == rule));
    let parts = whole.flat_map(Derivation::steps).filter_map(|part| {
        let (steps, subject) = (part.steps().take(MOST_STEPS + 1).count(), part.conclusion.form().subject());
        let is_fit = steps <= MOST_STEPS && part.steps().any(|step| step.rule == rule);
        // A node takes about five characters.
        let size = part.conclusion.get(subject).summary().size().saturating_mul(5);
        is_fit.then(|| (size.saturating_add(awkwardness(steps) as u64), steps, part))
    });
    let (_, steps, part) = parts.min_by_key(|(cost, ..)| *cost)?;
    let solution = trimmed(part.clone());
    if !L::is_typed(&case, &solution.conclusion) {
        return None;
    }
    // A term may have many types.
    let is_stated = plan.results || solution.conclusion.form().arrow == ":";
    let goal = judgment_in_full(&if is_stated {
        solution.conclusion.clone()
    } else {
        solution.conclusion.as_goal()
    });
    let stub = format!("derive {name}:\n  {} by ?", goal.replace('\n', "\n  "));
    Some(Draft { goal, stub, solution: solution.to_item(name), steps })
}
