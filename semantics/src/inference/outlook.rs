//! Whether a goal has a derivation, as far as a bounded search of every choice can tell.
//!
//! It says that there is none only when it has tried them all. No verdict depends on it.

use super::freedom::{Compared, Locations};
use super::{Calculus, Components, Fault, Judgment, Place, Requirement, Rule, requirements};
use crate::report::{Explain, other_results, stuck};
use crate::term::advice::advise;
use crate::term::meter::spent;
use crate::term::{Sort, Summarize, Summary, deep};
use smallvec::SmallVec;
use std::ops::ControlFlow::{self, Break, Continue};

/// What is known of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// The search found a derivation, up to the names of new locations.
    Derivable,
    /// It found none, but could not try everything.
    Unsure,
    /// There is none, for this reason.
    Underivable(String),
}

impl Outlook {
    /// Why there is no derivation, if that is certain.
    pub(crate) fn obstacle(&self) -> Option<&str> {
        if let Outlook::Underivable(why) = self { Some(why) } else { None }
    }
}

/// What a search may spend for each step of its effort: in work, and in the nodes of one phrase.
pub(crate) const WORK_PER_STEP: u64 = 100;
const NODES_PER_STEP: u64 = 10;

/// Whether a search with this effort can afford to look into such a phrase.
pub(crate) fn is_affordable(summary: Summary, effort: usize) -> bool {
    summary.size() <= NODES_PER_STEP * effort as u64 && !summary.has_huge_integer()
}

/// The outlook of `goal` by `rule`, or else by any rule, after trying at most `effort` steps.
pub(crate) fn outlook<C: Calculus>(goal: &C::Judgment, rule: Option<C::Rule>, effort: usize) -> Outlook {
    if !can_start::<C>(goal, effort) {
        return Outlook::Unsure;
    }
    let own = advise(|| C::decide(goal, effort).unwrap_or_else(|| search::<C>(goal, rule, effort)));
    let own = own.unwrap_or(Outlook::Unsure);
    if own != Outlook::Unsure || !rule.is_some_and(C::is_redundant) {
        return own;
    }
    Some(outlook::<C>(goal, None, effort)).filter(|any| any.obstacle().is_some()).unwrap_or(own)
}

/// Whether the inputs are known, and nothing is too large.
pub(crate) fn can_start<C: Calculus>(goal: &C::Judgment, effort: usize) -> bool {
    goal.inputs().all(|input| !input.summary().has_unknown())
        && goal.components().all(|component| is_affordable(component.summary(), effort))
}

fn search<C: Calculus>(goal: &C::Judgment, rule: Option<C::Rule>, effort: usize) -> Outlook {
    let mut explorer = Explorer::<C> {
        goal: goal.clone(),
        effort,
        steps_left: effort,
        most_work: spent().saturating_add(WORK_PER_STEP * effort as u64),
        locations: Locations::of::<C>(goal),
        is_exhaustive: true,
        has_open_cost: false,
        dead_end: None,
        late_failure: None,
    };
    let (mut departures, mut closest) = (0, None::<Compared<C::Phrase>>);
    let mut compare = |explorer: &mut Explorer<C>, derived: &C::Judgment| {
        let Some(departure) = explorer.departure(derived) else { return Break(Halt::Found) };
        departures += 1;
        // The derivation that is right in the most results says best what is wrong.
        closest = closest.take().filter(|closest| closest.slot >= departure.slot).or(Some(departure));
        Continue(())
    };
    let end = match rule {
        Some(rule) => explorer.go_on(goal, rule, &[], &mut compare),
        None => explorer.each_derivation(goal, &mut compare),
    };
    match (end, closest) {
        (Break(Halt::Found), _) => Outlook::Derivable,
        (Break(Halt::Spent), _) => Outlook::Unsure,
        _ if !explorer.is_exhaustive => Outlook::Unsure,
        (_, Some(departure)) => Outlook::Underivable(other_results(goal.form(), &departure, departures > 1)),
        (_, None) => Outlook::Underivable(match explorer.dead_end.or(explorer.late_failure) {
            Some(Failure { step, rule, fault }) => stuck(&step, rule, &fault),
            None => "there is nothing to choose for a premise".to_owned(),
        }),
    }
}

enum Halt {
    Found,
    Spent,
}

/// What to do with each conclusion that is derived.
type Then<'a, C> = &'a mut dyn FnMut(&mut Explorer<C>, &<C as Calculus>::Judgment) -> ControlFlow<Halt>;

struct Failure<C: Calculus> {
    step: C::Judgment,
    rule: C::Rule,
    fault: Fault<C>,
}

struct Explorer<C: Calculus> {
    goal: C::Judgment,
    effort: usize,
    steps_left: usize,
    most_work: u64,
    locations: Locations,
    /// False once some way to go on was left out.
    is_exhaustive: bool,
    /// Whether a redundant rule was left out, which could have given another step count.
    has_open_cost: bool,
    /// The first judgment to which no rule applied.
    dead_end: Option<Failure<C>>,
    /// The first failure of a rule that had begun to apply.
    late_failure: Option<Failure<C>>,
}

/// What a rule comes to, once some of its premises are derived.
enum Next<C: Calculus> {
    Fails(Fault<C>),
    /// A result of the conclusion must be chosen first.
    Chooses(Place),
    /// This premise is next, once the inputs at these places are chosen.
    Asks(C::Judgment, Vec<Place>),
    Concludes(C::Judgment),
}

fn next<C: Calculus>(step: &C::Judgment, rule: C::Rule, done: &[C::Judgment]) -> Next<C> {
    let done: SmallVec<[_; 4]> = done.iter().collect();
    let (mut asked, mut results) = (None, Vec::new());
    for requirement in requirements::<C>(step, rule, &done) {
        match (requirement, &mut asked) {
            (Requirement::Premise(index, form), _) if index == done.len() => {
                asked = Some((C::Judgment::unknown(form), Vec::new()))
            }
            // A type that is known in part is only a hint.
            (Requirement::Equal(_, phrase), Some(_)) if phrase.summary().has_unknown() => {}
            (Requirement::Equal(place, phrase), Some((premise, _))) => premise.set(place.component, phrase),
            (Requirement::Choice(place), Some((_, open))) => open.push(place),
            (Requirement::Choice(place @ Place { premise: None, component }), _)
                if step.get(component).summary().has_unknown() =>
            {
                return Next::Chooses(place);
            }
            (Requirement::Equal(Place { premise: None, component }, phrase), _) => {
                results.push((component, phrase))
            }
            (other, _) => {
                if let Some(fault) = other.fault(step, &done) {
                    return Next::Fails(fault);
                }
            }
        }
    }
    if let Some((premise, open)) = asked {
        return Next::Asks(premise, open);
    }
    let mut conclusion = step.as_goal();
    results.into_iter().for_each(|(slot, phrase)| conclusion.set(slot, phrase));
    Next::Concludes(conclusion)
}

impl<C: Calculus> Explorer<C> {
    fn each_derivation(&mut self, step: &C::Judgment, then: Then<'_, C>) -> ControlFlow<Halt> {
        self.steps_left = self.steps_left.checked_sub(1).map_or(Break(Halt::Spent), Continue)?;
        if !can_start::<C>(step, self.effort) {
            return self.give_up();
        }
        let (mut begun, mut closest) = (Vec::new(), None::<Failure<C>>);
        for rule in C::Rule::all(step.form()) {
            match next::<C>(step, rule, &[]) {
                Next::Fails(_) if closest.as_ref().is_some_and(|it| is_near_miss(&it.fault)) => {}
                Next::Fails(fault) => closest = Some(Failure { step: step.clone(), rule, fault }),
                _ if C::is_redundant(rule) => self.has_open_cost = true,
                next => begun.push((rule, next)),
            }
        }
        if begun.is_empty() && self.dead_end.is_none() {
            self.dead_end = closest;
        }
        begun.into_iter().try_for_each(|(rule, next)| self.follow(step, rule, &[], next, then))
    }

    /// Goes on with `rule`, whose first premises are `done`.
    fn go_on(
        &mut self,
        step: &C::Judgment,
        rule: C::Rule,
        done: &[C::Judgment],
        then: Then<'_, C>,
    ) -> ControlFlow<Halt> {
        // Backtracking passes through here once for each step that a new conclusion goes up.
        crate::term::meter::spend(10);
        if spent() > self.most_work {
            return Break(Halt::Spent);
        }
        deep(|| self.follow(step, rule, done, next::<C>(step, rule, done), then))
    }

    fn follow(
        &mut self,
        step: &C::Judgment,
        rule: C::Rule,
        done: &[C::Judgment],
        next: Next<C>,
        then: Then<'_, C>,
    ) -> ControlFlow<Halt> {
        match next {
            Next::Fails(fault) => {
                self.late_failure.get_or_insert_with(|| Failure { step: step.clone(), rule, fault });
                Continue(())
            }
            Next::Chooses(place) => {
                let mut chosen = self.choose(step, rule, place, step).into_iter();
                chosen.try_for_each(|step| self.go_on(&step, rule, done, then))
            }
            Next::Asks(premise, open) => {
                let premises = open.into_iter().fold(vec![premise], |premises, place| {
                    premises.iter().flat_map(|premise| self.choose(step, rule, place, premise)).collect()
                });
                let mut after = |this: &mut Self, derived: &C::Judgment| {
                    this.go_on(step, rule, &[done, std::slice::from_ref(derived)].concat(), then)
                };
                premises.iter().try_for_each(|premise| deep(|| self.each_derivation(premise, &mut after)))
            }
            Next::Concludes(conclusion) => {
                let is_usable = |it: Summary| !it.has_unknown() && is_affordable(it, self.effort);
                if done.len() < rule.sheet().premises.len()
                    || !conclusion.results().all(|result| is_usable(result.summary()))
                {
                    return self.give_up();
                }
                then(self, &conclusion)
            }
        }
    }

    /// `owner`, which is the judgment that has `place`, with each candidate there.
    fn choose(
        &mut self,
        step: &C::Judgment,
        rule: C::Rule,
        place: Place,
        owner: &C::Judgment,
    ) -> Vec<C::Judgment> {
        let candidates = C::candidates(&self.goal, step, rule, place, &mut self.locations);
        self.is_exhaustive &= candidates.are_all;
        crate::term::meter::spend(candidates.phrases.len() as u64);
        let chosen = |phrase| {
            let mut owner = owner.clone();
            owner.set(place.component, phrase);
            owner
        };
        candidates.phrases.into_iter().map(chosen).collect()
    }

    fn give_up(&mut self) -> ControlFlow<Halt> {
        self.is_exhaustive = false;
        Continue(())
    }

    fn departure(&mut self, derived: &C::Judgment) -> Option<Compared<C::Phrase>> {
        let is_cost = |it: &Compared<_>| derived.form().slots[it.slot].sort == Sort::StepCount;
        let (costs, others): (Vec<_>, Vec<_>) =
            Compared::results(derived, &self.goal).into_iter().partition(is_cost);
        C::departure(&others, &self.locations).or_else(|| {
            let cost = costs.into_iter().find(|it| it.derived != it.written)?;
            self.is_exhaustive &= !self.has_open_cost;
            Some(cost)
        })
    }
}

/// Whether the rule is meant for steps like the one that has this fault, so that its failure is worth telling.
pub(crate) fn is_near_miss<C: Calculus>(fault: &Fault<C>) -> bool {
    match fault {
        Fault::Condition(condition) => condition.is_near_miss(),
        _ => !matches!(fault, Fault::OtherSubject(_)),
    }
}
