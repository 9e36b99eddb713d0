//! The random choices: which location to allocate, and whether and from where to hit.

use super::Sampled;
use crate::big_step::{Case, Phrase, Store, Value, ValueForm};
use crate::inference::{Guide, Infer, Judgment, Rule};
use crate::replay::{Rolls, Variant};
use crate::term::{Location, Sort};
use smallvec::SmallVec;
use std::sync::LazyLock;

/// Which derivations to draw from.
pub(super) enum Plan {
    /// All.
    Any,
    /// Those without a memo hit.
    HitFree,
    /// The one without a memo hit that allocates these locations, or fresh ones if there is no list.
    Following(Option<std::vec::IntoIter<Location>>),
}

/// Makes the choices that the rules leave open, with the dice of one case.
pub struct Chooser<L: Sampled> {
    pub(crate) rolls: Rolls,
    pub(super) plan: Plan,
    /// The rule that may break one side condition, once.
    pub(super) lenient: Option<L::Rule>,
    /// The rules that are not to be tried.
    pub(super) avoided: &'static [L::Rule],
    variant: Option<&'static Variant<L>>,
    /// The case's first store and its changes, from which earlier stores are made.
    entries: Vec<Store<L>>,
    /// The fresh locations handed out, by this derivation or by another.
    taken: Vec<Location>,
    /// How many of those belong to derivations that are over.
    retired: usize,
    /// Whether this derivation has had a hit.
    has_hit: bool,
    /// How much more often than usual a location in use is recycled. Those are the choices that side
    /// conditions exist for, and a small program has few chances to make one.
    boldness: usize,
    risks: usize,
    is_careful: bool,
}

const BOLD: usize = 15;

/// Interning a name takes longer than the step that needs it.
static FRESH: LazyLock<Vec<Location>> = LazyLock::new(|| (0..256).map(fresh_location).collect());

fn fresh_location(number: usize) -> Location {
    Location::new(&format!("m{}", number + 1))
}

impl<L: Sampled> Chooser<L> {
    pub(super) fn new(case: &Case<L>, variant: Option<&'static Variant<L>>) -> Self {
        let mut rolls = case.dice.rolls();
        Chooser {
            boldness: if rolls.chance(35) { BOLD } else { 1 },
            has_hit: false,
            rolls,
            plan: Plan::Any,
            lenient: None,
            avoided: &[],
            variant,
            entries: case.changes.iter().chain([&case.store]).cloned().collect(),
            taken: Vec::new(),
            retired: 0,
            risks: 0,
            is_careful: false,
        }
    }

    pub(super) fn begin(&mut self, plan: Plan) {
        (self.plan, self.retired, self.has_hit) = (plan, self.taken.len(), false);
    }

    pub(crate) fn fresh(&mut self, store: &Store<L>) -> Location {
        loop {
            let number = self.taken.len();
            self.taken.push(FRESH.get(number).copied().unwrap_or_else(|| fresh_location(number)));
            if !store.contains(self.taken[number]) {
                return self.taken[number];
            }
        }
    }

    /// Mostly a fresh location; or else one of a finished derivation, or even one that is in use.
    pub(crate) fn location(&mut self, store: &Store<L>) -> Location {
        let boldness = if self.lenient.is_some() { BOLD } else { self.boldness };
        let recycled = match self.rolls.below(100) {
            _ if self.is_careful => None,
            roll if roll >= 100 - boldness => self.rolls.pick(&store.entries()).map(|&(cell, _)| cell),
            roll if roll >= 100 - 2 * boldness => self.taken.iter().rev().nth(self.rolls.below(3)).copied(),
            roll if roll >= 80 - 2 * boldness => self.rolls.pick(&self.taken[..self.retired]).copied(),
            _ => None,
        };
        self.risks += usize::from(recycled.is_some());
        recycled.unwrap_or_else(|| self.fresh(store))
    }

    /// The present store with the input of another round, and perhaps another number in a new cell.
    pub(crate) fn earlier_store(&mut self, present: &Store<L>) -> Store<L> {
        let mut earlier = present.clone();
        if self.rolls.chance(95) {
            let others = (0..3).filter_map(|_| self.rolls.pick(&self.entries));
            earlier =
                others.map(|other| other.union(present)).find(|other| other != present).unwrap_or(earlier);
        }
        if let Some(&cell) = self.taken.iter().rev().nth(self.rolls.below(3))
            && earlier.get(cell).is_some_and(|value| matches!(value.form(), ValueForm::Int(_)))
            && self.rolls.chance(60)
        {
            earlier = earlier.with(cell, Value::int(self.rolls.below(4) as i64));
        }
        earlier
    }

    /// The location that the next allocation takes, as the plan says.
    pub(crate) fn allocation(&mut self, store: &Store<L>) -> Option<Location> {
        match &mut self.plan {
            Plan::Following(Some(locations)) => locations.next(),
            Plan::Following(None) => Some(self.fresh(store)),
            Plan::Any | Plan::HitFree => Some(self.location(store)),
        }
    }

    /// Whether the choices are random, and not those of a witness.
    pub(crate) fn is_free(&self) -> bool {
        !matches!(self.plan, Plan::Following(_))
    }

    /// Whether `rule` may still break a side condition.
    pub(crate) fn may_slip(&self, rule: L::Rule) -> bool {
        self.lenient == Some(rule)
    }

    /// [`Sampled::rules_for`], with a hit only some of the time, and otherwise starting anywhere.
    pub(crate) fn shuffled(&mut self, goal: &L::Judgment) -> SmallVec<[L::Rule; 2]> {
        let mut rules = L::rules_for(goal);
        if rules.is_empty() {
            rules.extend(L::Rule::all(goal.form()));
        }
        match self.plan {
            _ if rules.len() == 1 => {}
            Plan::Any
                if L::HITS.contains(&rules[0]) && self.rolls.chance(if self.has_hit { 50 } else { 90 }) =>
            {
                self.has_hit = true;
            }
            _ if L::HITS.contains(&rules[0]) => drop(rules.remove(0)),
            Plan::Following(_) => {}
            // At most one should apply, and trying them in any order is what would show otherwise.
            _ => {
                let first = self.rolls.below(rules.len());
                rules.rotate_left(first);
            }
        }
        rules
    }
}

impl<L: Sampled> Guide<L> for Chooser<L> {
    fn rules(&mut self, goal: &L::Judgment) -> SmallVec<[L::Rule; 2]> {
        let mut rules = L::rules(self, goal);
        rules.retain(|rule| !self.avoided.contains(rule));
        rules
    }

    fn result(&mut self, goal: &L::Judgment) -> Option<Phrase<L>> {
        L::result(self, goal)
    }

    fn input(&mut self, goal: &L::Judgment, sort: Sort) -> Option<Phrase<L>> {
        L::input(self, goal, sort)
    }

    fn infer(&self) -> Infer<L> {
        self.variant.map_or(L::infer, |variant| variant.infer)
    }

    fn waives(&mut self, rule: L::Rule, condition: &L::Condition) -> bool {
        self.variant.is_some_and(|variant| (variant.waives)(rule, condition))
            || self.lenient.take_if(|lenient| *lenient == rule).is_some()
    }

    fn risks(&self) -> usize {
        self.risks
    }

    fn be_careful(&mut self, is_careful: bool) {
        self.is_careful = is_careful;
    }
}
