//! Derivations with a slip in them, for testing the checkers.

use super::Trial;
use crate::il::reference::write;
use crate::il::{
    Action, ActionForm, Binding, Block, Case, Command, ContextEntry, Derivation, Environment, Machine,
    Phrase, RewindingRule, Run, Store, StoreRule, TracingConfiguration as C, TracingRule as R, Transition,
    Word, WordForm,
};
use crate::inference::{Components, Judgment as _};
use crate::replay::Rolls;
use crate::term::{Content, Integer, List, Location, Name};

/// How many steps of a run are kept on each side of a slip.
const MARGIN: usize = 1;

impl Trial {
    /// A derivation with another rule in one step, or another component in one place. It may still be
    /// valid. Of a run that is not summed up, only the steps around that place are left.
    #[doc(hidden)]
    pub fn spoil(&mut self, derivation: &Derivation) -> Derivation {
        let rolls = &mut self.rolls;
        match derivation.clone() {
            Derivation::Balanced(mut claim, run) if rolls.chance(70) => {
                let slots = claim.form().slots.len();
                spoil_component(&mut claim, None, slots, rolls);
                Derivation::Balanced(claim, run)
            }
            Derivation::Balanced(claim, run) => {
                Derivation::Balanced(claim, Box::new(spoil(*run, usize::MAX, rolls)))
            }
            plain => trimmed(spoil(plain, MARGIN, rolls)),
        }
    }

    /// Steps of `run`, one for each rule in it, moved to where a side condition may fail. The conclusion
    /// keeps the form that the rule gives it.
    #[doc(hidden)]
    pub fn slips(&mut self, run: &Derivation) -> Vec<Derivation> {
        let slip = |&rule: &R| {
            let Transition { mut before, mut after } = self.step_by(rule, run)?;
            slip(&mut before, rule, &mut after, &mut self.rolls);
            Some(trimmed(Derivation::of_variant(self.rules.live, before, vec![(rule, after)])))
        };
        R::ALL.iter().filter_map(slip).collect()
    }

    /// Any one of the steps that `run` takes by `rule`.
    #[doc(hidden)]
    pub fn step_by(&mut self, rule: R, run: &Derivation) -> Option<Transition<C>> {
        let (start, steps) = run.traced()?;
        let numbers: Vec<_> = (0..steps.len()).filter(|&number| steps[number].0 == rule).collect();
        let number = *self.rolls.pick(&numbers)?;
        let before = number.checked_sub(1).map_or(start, |last| &steps[last].1);
        Some(Transition { before: before.clone(), after: steps[number].1.clone() })
    }

    /// The last run of an evaluation and a propagation under some mutant, if they are complete.
    #[doc(hidden)]
    pub fn under_a_mutant(&mut self, case: &Case) -> Option<Derivation> {
        let mut trial = Trial::new(self.rules.broken(&mut self.rolls), self.rolls.clone());
        let first = trial.evaluate(&case.store, &case.program).ok()?;
        trial.propagate(&case.changed_store(), &first.final_trace).ok()?;
        trial.kept.pop().map(|(_, derivation)| derivation)
    }
}

fn spoil(derivation: Derivation, margin: usize, rolls: &mut Rolls) -> Derivation {
    fn run<M: Machine<Configuration: Components<Phrase>>>(
        Run { start, steps }: Run<M>,
        slots: usize,
        margin: usize,
        rolls: &mut Rolls,
    ) -> Run<M> {
        let (start, steps) = spoil_chain((start, steps), M::RULES, slots, margin, rolls);
        Run { start, steps }
    }
    match derivation {
        Derivation::Reference(own) => Derivation::Reference(run(own, 4, margin, rolls)),
        Derivation::Tracing(own) => Derivation::Tracing(run(own, 6, margin, rolls)),
        Derivation::Live(own) => Derivation::Live(run(own, 6, margin, rolls)),
        Derivation::Rewinding(start, steps) => {
            let (start, steps) = spoil_chain((start, steps), RewindingRule::ALL, 3, margin, rolls);
            Derivation::Rewinding(start, steps)
        }
        Derivation::Store(step, _) if rolls.chance(20) => {
            Derivation::Store(step, StoreRule::ALL[rolls.below(3)])
        }
        Derivation::Store(mut step, rule) => {
            spoil_component(&mut step, None, 5, rolls);
            Derivation::Store(step, rule)
        }
        balanced @ Derivation::Balanced(..) => balanced,
    }
}

/// A few steps without the far ends of their contexts, traces and stacks, which they never look at.
fn trimmed(mut derivation: Derivation) -> Derivation {
    /// Leaves one item of what all the lists end in, since some rules ask for an empty list.
    fn trim<T: Content>(states: &mut [&mut C], list: fn(&mut C) -> &mut List<T>) {
        let rows: Vec<Vec<T>> = states.iter_mut().map(|it| list(it).iter().cloned().collect()).collect();
        let shared =
            |row: &Vec<T>| row.iter().rev().zip(rows[0].iter().rev()).take_while(|(a, b)| a == b).count();
        let cut = rows.iter().map(shared).min().unwrap_or(0).saturating_sub(1);
        for (state, row) in states.iter_mut().zip(&rows) {
            *list(state) = row[..row.len() - cut].iter().cloned().collect();
        }
    }
    if let Derivation::Tracing(Run { start, steps }) | Derivation::Live(Run { start, steps }) =
        &mut derivation
    {
        let states = &mut [start].into_iter().chain(steps.iter_mut().map(|it| &mut it.1)).collect::<Vec<_>>();
        trim(states, |state| &mut state.context);
        trim(states, |state| &mut state.trace);
        trim(states, |state| &mut state.stack);
    }
    derivation
}

type Chain<Rule, State> = (State, Vec<(Rule, State)>);

fn spoil_chain<Rule: Copy, State: Components<Phrase> + Clone>(
    (mut start, mut steps): Chain<Rule, State>,
    rules: &[Rule],
    slots: usize,
    margin: usize,
    rolls: &mut Rolls,
) -> Chain<Rule, State> {
    if steps.is_empty() {
        return (start, steps);
    }
    let number = rolls.below(steps.len());
    let donor = steps[(number + rolls.below(9)).saturating_sub(4).min(steps.len() - 1)].1.clone();
    if rolls.chance(20) {
        steps[number].0 = rules[rolls.below(rules.len())];
    } else {
        spoil_component(&mut steps[number].1, Some(&donor), slots, rolls);
    }
    steps.truncate((number + 1).saturating_add(margin));
    // Sometimes the spoilt configuration is the first, so that it is judged as a premise alone.
    let skipped = if margin == MARGIN && number + 1 < steps.len() && rolls.chance(25) {
        number + 1
    } else {
        number.saturating_sub(margin)
    };
    if let Some((_, last)) = steps.drain(..skipped).next_back() {
        start = last;
    }
    (start, steps)
}

fn spoil_component<T: Components<Phrase>>(whole: &mut T, donor: Option<&T>, slots: usize, rolls: &mut Rolls) {
    let slot = rolls.below(slots);
    let own = whole.get(slot);
    let borrowed = donor.map(|donor| donor.get(slot)).filter(|other| *other != own && rolls.chance(50));
    whole.set(slot, borrowed.unwrap_or_else(|| altered(own, rolls)));
}

fn altered(phrase: Phrase, rolls: &mut Rolls) -> Phrase {
    fn tail<T: Content>(list: &List<T>) -> List<T> {
        list.split().map_or(List::new(), |(_, tail)| tail.clone())
    }
    match phrase {
        Phrase::Word(word) => other(&word).into(),
        Phrase::Words(words) => words.with(0.into()).into(),
        Phrase::Expr(expr) => crate::il::Expr::memo(expr).into(),
        Phrase::Store(store) => match rolls.pick(&store.entries()) {
            Some(&(location, _)) => damaged(&store, location, &0.into(), rolls).into(),
            None => store.into(),
        },
        Phrase::Environment(environment) => rebound(&environment, rolls).into(),
        Phrase::Stack(stack) => tail(&stack).into(),
        Phrase::Trace(trace) if trace.is_empty() => trace.with(Action::vals(List::new())).into(),
        Phrase::Trace(trace) => tail(&trace).into(),
        Phrase::Context(context) if rolls.chance(50) => context.with(ContextEntry::Box).into(),
        Phrase::Context(context) => tail(&context).into(),
        other => other,
    }
}

fn other(word: &Word) -> Word {
    Word::from(i64::from(matches!(word.form(), WordForm::Int(n) if n.is_zero())))
}

/// The store with another word in this cell, or with no such cell for one reason or another.
fn damaged(store: &Store, location: Location, offset: &Integer, rolls: &mut Rolls) -> Store {
    let block = store.get(location);
    let changed = match rolls.below(6) {
        0..=1 => block.and_then(|it| write(store, location, offset, &other(it.get(offset)?)).ok()),
        2 => block.and_then(|it| Some(store.with(location, it.with(offset, None)?))),
        3 => Block::uninitialised(offset.clone()).map(|short| store.with(location, short)),
        4 => Some(store.without(location)),
        _ => None,
    };
    changed.unwrap_or_else(|| store.with(location, Block::garbage()))
}

/// The environment with one name bound otherwise, or not at all.
fn rebound(environment: &Environment, rolls: &mut Rolls) -> Environment {
    match rolls.pick(&environment.entries()) {
        Some(&(name, Binding::Word(word))) if rolls.chance(70) => environment.with(name, other(word).into()),
        Some(&(name, _)) => environment.without(name),
        None => environment.with(Name::new("stray"), Word::from(0).into()),
    }
}

fn slip(before: &mut C, rule: R, after: &mut C, rolls: &mut Rolls) {
    let recorded = match after.context.split() {
        Some((ContextEntry::Action(action), _)) => Some(action.clone()),
        _ => None,
    };
    match (rule, recorded.as_ref().map(Action::form)) {
        (R::E1 | R::P1, Some(ActionForm::Alloc(location, _))) => {
            let block = if rolls.chance(50) { Block::garbage() } else { Block::from_iter([]) };
            before.store = before.store.with(*location, block);
        }
        (R::E2 | R::P2 | R::E3 | R::P3, Some(ActionForm::Read(at, n, _) | ActionForm::Write(at, n, _))) => {
            before.store = damaged(&before.store, *at, n, rolls);
            if matches!(rule, R::E2 | R::P2) {
                after.store = before.store.clone();
            }
        }
        (R::P7 | R::P8 | R::U4, _) if rolls.chance(70) => {
            before.trace = before.trace.iter().cloned().chain([Action::vals(List::new())]).collect();
        }
        (R::U1 | R::U2 | R::U3 | R::U4, _) => {
            for side in [before, after] {
                (side.environment, side.command) = (Environment::new(), Command::Prop);
            }
        }
        (R::E8, _) if rolls.chance(50) => {
            if let Command::Vals(words) = &before.command {
                before.command = Command::Vals(words.with(0.into()));
            }
        }
        _ => before.environment = rebound(&before.environment, rolls),
    }
}
