//! The free choices, for a search of them all: the location of a block, and the rules of a run.

use super::checker::start_of;
use super::judgment::{LIVE, TRACING};
use super::{
    Block, Command, Condition, Il, Judgment, Live, Machine, Phrase, Reference, Rule, Store, Tracing,
    Transition,
};
use crate::inference::{
    Candidates, Compared, Components, Freedom, Judgment as _, Locations, Outlook, Place, WORK_PER_STEP,
    can_start, is_affordable, outlook,
};
use crate::report::other_results;
use crate::term::advice::advise;
use crate::term::meter::{spend, spent};
use crate::term::{Content, List, Location, Phrase as _, Sort, Summarize};
use rustc_hash::FxHashSet;

impl Freedom for Il {
    /// A step leaves the location open only if none of its written results has it, so any will do.
    fn candidates(
        _: &Judgment,
        step: &Judgment,
        _: Rule,
        _: Place,
        new: &mut Locations,
    ) -> Candidates<Phrase> {
        let stores = step.inputs().filter_map(|input| Store::try_from(input).ok());
        Candidates::all(stores.map(|store| store.with(new.invent(), Block::garbage()).into()))
    }

    fn locations(phrase: &Phrase) -> Vec<Location> {
        fn items<T: Content + Into<Phrase>>(list: &List<T>) -> impl Iterator<Item = Phrase> {
            list.iter().cloned().map(Into::into)
        }
        let (mut found, mut pending) = (Vec::new(), vec![phrase.clone()]);
        while let Some(phrase) = pending.pop() {
            match &phrase {
                _ if phrase.summary().has_unknown() => {}
                Phrase::Expr(_) | Phrase::Function(_) => {}
                Phrase::Word(word) => found.extend(word.location()),
                Phrase::Words(words) => pending.extend(items(words)),
                Phrase::Stack(stack) => pending.extend(items(stack)),
                Phrase::Trace(trace) => pending.extend(items(trace)),
                Phrase::Context(context) => pending.extend(items(context)),
                Phrase::Block(block) => pending.extend(block.cells().map(|(_, word)| word.clone().into())),
                Phrase::Store(store) => {
                    let entries = store.entries().into_iter();
                    pending.extend(entries.flat_map(|(key, block)| [key.into(), block.clone().into()]));
                }
                Phrase::Environment(environment) => {
                    pending.extend(environment.entries().into_iter().map(|(_, it)| it.clone().into()))
                }
                _ => pending.extend(phrase.children().into_iter().map(|child| child.phrase)),
            }
        }
        found
    }

    /// A balanced reduction does not say which variant of the machine it is about.
    fn decide(goal: &Judgment, effort: usize) -> Option<Outlook> {
        match goal {
            Judgment::BalancedEvaluation(j) if j.command != Command::Prop => {}
            Judgment::BalancedPropagation(_) => {}
            _ => return None,
        }
        let start = start_of(goal);
        let by =
            |form| explore(goal, Judgment::build(form, |slot| start[slot % start.len()].clone()), effort);
        let plain = by(&TRACING);
        let live = plain.obstacle().map(|_| by(&LIVE));
        Some(live.filter(|live| live.obstacle().is_none()).unwrap_or(plain))
    }

    fn run_outlook(goal: &Judgment, effort: usize) -> Outlook {
        let form = goal.form();
        if form.slots.len() != 2 * form.inputs || !can_start::<Il>(goal, effort) {
            return outlook::<Il>(goal, None, effort);
        }
        advise(|| explore(goal, Judgment::build(form, |slot| goal.get(slot % form.inputs)), effort))
            .unwrap_or(Outlook::Unsure)
    }
}

/// Visits every configuration that the machine can reach. A run is a judgment that has its start before
/// the arrow, and its end after it.
fn explore(goal: &Judgment, start: Judgment, effort: usize) -> Outlook {
    let most_work = spent().saturating_add(WORK_PER_STEP * effort as u64);
    let allocator = Allocator::new(goal);
    let is_balanced = goal.form() != start.form();
    let last = goal.results().last().filter(|last| !is_balanced && !last.summary().has_unknown());
    let (mut seen, mut pending) = (FxHashSet::from_iter([start.clone()]), vec![start]);
    let (mut closest, mut stuck, mut ends) = (None::<Vec<Compared<Phrase>>>, None, 0);
    while let Some(run) = pending.pop() {
        let is_small = run.results().all(|it| is_affordable(it.summary(), effort));
        if seen.len() > effort || spent() > most_work || !is_small {
            return Outlook::Unsure;
        }
        let Ahead { runs, is_complete, obstacle } = ahead(&run, &allocator);
        // A goal whose last component is blank asks for a complete run.
        if is_complete || last.is_some() && last == run.results().last() {
            let end = if is_balanced { summed_up(&run, goal) } else { run };
            let mut departures = Compared::results(&end, goal);
            departures.retain(|it| it.derived != it.written);
            if departures.is_empty() {
                return Outlook::Derivable;
            }
            ends += 1;
            closest = closest.filter(|it| it.len() <= departures.len()).or(Some(departures));
        }
        stuck = stuck.or(obstacle);
        pending.extend(runs.into_iter().rev().filter(|run| seen.insert(run.clone())));
    }
    let never = if last.is_some() { "never reaches that configuration" } else { "never completes its run" };
    match (closest.and_then(|mut departures| departures.pop()), stuck) {
        (Some(departure), _) => Outlook::Underivable(other_results(goal.form(), &departure, ends > 1)),
        (None, Some(condition)) => {
            Outlook::Underivable(format!("the machine {never}: it gets stuck, since {condition}"))
        }
        (None, None) => Outlook::Underivable(format!("the machine {never}")),
    }
}

/// The balanced reduction, of the form of `goal`, that the complete `run` shows.
fn summed_up(run: &Judgment, goal: &Judgment) -> Judgment {
    let mut summary = goal.clone();
    if let Judgment::Tracing(Transition { after, .. }) | Judgment::Live(Transition { after, .. }) = run
        && let Ok((trace, words)) = after.finish()
    {
        let results = [trace.into(), after.store.clone().into(), words.into()];
        (goal.form().inputs..).zip(results).for_each(|(slot, result)| summary.set(slot, result));
    }
    summary
}

/// How a run can go on.
struct Ahead {
    runs: Vec<Judgment>,
    is_complete: bool,
    /// Why it is stuck, if it is.
    obstacle: Option<Condition>,
}

fn ahead(run: &Judgment, allocator: &Allocator) -> Ahead {
    match run {
        Judgment::Reference(it) => steps::<Reference>(it, || allocator.options(&it.after.store)),
        Judgment::Tracing(it) => steps::<Tracing>(it, || allocator.options(&it.after.store)),
        Judgment::Live(it) => steps::<Live>(it, || allocator.options(&it.after.store)),
        Judgment::Rewinding(Transition { before, after }) => {
            let further = |(_, after)| Judgment::Rewinding(Transition { before: before.clone(), after });
            let runs = Vec::from_iter(after.step().map(further));
            Ahead { is_complete: runs.is_empty(), runs, obstacle: None }
        }
        _ => Ahead { runs: Vec::new(), is_complete: false, obstacle: None },
    }
}

fn steps<M: Machine>(run: &Transition<M::Configuration>, options: impl Fn() -> Vec<Location>) -> Ahead {
    let Transition { before, after: end } = run;
    spend(M::RULES.len() as u64);
    let by = |&rule: &M::Rule| match M::step(end, rule, None) {
        Err(Condition::NoLocation) => {
            options().into_iter().filter_map(|fresh| M::step(end, rule, Some(fresh)).ok()).collect()
        }
        stepped => Vec::from_iter(stepped.ok()),
    };
    let further = |after| M::judgment(Transition { before: before.clone(), after });
    let runs: Vec<_> = M::RULES.iter().flat_map(by).map(further).collect();
    let obstacles = runs.is_empty().then(|| M::why_stuck(end)).flatten().unwrap_or_default();
    let obstacle = obstacles.into_iter().next().map(|(_, condition)| condition);
    Ahead { runs, is_complete: M::result(end).is_some(), obstacle }
}

/// Which locations are worth trying for a new block.
struct Allocator {
    /// All that the goal mentions, those of its results first.
    mentioned: Vec<Location>,
    final_store: Option<Store>,
}

impl Allocator {
    fn new(goal: &Judgment) -> Allocator {
        let mut seen = FxHashSet::default();
        let mentioned = goal.results().chain(goal.inputs()).flat_map(|it| Il::locations(&it));
        let mentioned = mentioned.filter(|&location| seen.insert(location)).collect();
        let written = goal.results().find(|it| it.sort() == Sort::Store && !it.summary().has_unknown());
        Allocator { mentioned, final_store: written.and_then(|store| store.try_into().ok()) }
    }

    fn options(&self, store: &Store) -> Vec<Location> {
        spend(self.mentioned.len() as u64);
        // No rule takes a location out of the store.
        let is_kept = |location| self.final_store.as_ref().is_none_or(|last| last.contains(location));
        let mut options: Vec<_> =
            self.mentioned.iter().copied().filter(|&it| !store.contains(it) && is_kept(it)).collect();
        if options.is_empty() || self.final_store.is_none() {
            let mut numbered = (1..).map(|number| Location::new(&format!("new{number}")));
            options.extend(numbered.find(|it| {
                spend(1);
                !store.contains(*it) && !self.mentioned.contains(it)
            }));
        }
        options
    }
}
