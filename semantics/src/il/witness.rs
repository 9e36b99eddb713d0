//! A search for two stores that show a program not to be store agnostic.

use super::reference::{self, rule_for};
use super::{
    ActionForm, Block, Command, Condition, Configuration, Expr, ExprForm, Instruction, Machine, Program,
    Reference, Run, Store, Word, WordForm, Words,
};
use crate::term::{Integer, Location, Summarize, meter};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// The most stores that are tried at one visit to an update.
const STORES_PER_VISIT: usize = 200;
/// The work that one unit of fuel pays for.
const WORK_PER_STEP: u64 = 16;

/// Evidence against Definition 4.2: an update that the program reaches, and two runs of its body,
/// from one environment and the empty stack, that return different words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The update.
    pub update: Expr,
    /// The two runs, which differ at the start in their stores alone.
    pub runs: [Run<Reference>; 2],
}

impl Program {
    /// Runs the program in `store`. At each visit to one of `updates`, tries its body in that
    /// store and in others that differ in the cells that it reads. Stops after about `fuel` steps.
    pub fn find_witness(&self, store: &Store, updates: &[Expr], fuel: usize) -> Option<Witness> {
        #[expect(clippy::mutable_key_type, reason = "a node's caches bear on neither hashing nor equality")]
        let updates: FxHashSet<_> = updates.iter().collect();
        let mut visits = Vec::new();
        let mut search = Search { fuel, spent: meter::spent() };
        search.run(self.start(store.clone()), fuel / 4, |configuration| {
            if let Command::Expr(update) = &configuration.command
                && let ExprForm::Update(body) = update.form()
                && updates.contains(update)
            {
                let body =
                    Program { environment: configuration.environment.live_part(body), expr: body.clone() };
                visits.push((update.clone(), body.start(configuration.store.clone())));
            }
        });
        // Each update gets a turn before any gets a second.
        let mut seen = FxHashSet::default();
        let (first, later): (Vec<_>, Vec<_>) =
            visits.into_iter().partition(|(update, _)| seen.insert(update.address()));
        let limit = fuel / 8;
        let differing =
            |(update, start): (Expr, Configuration)| Some((update, search.differing(&start, limit)?));
        let (update, starts) = first.into_iter().chain(later).find_map(differing)?;
        let record = |start: Configuration| {
            let (mut run, mut allocator) = (Run::<Reference>::new(start), Allocator(0));
            while let Some((rule, after)) = allocator.step(run.end()) {
                run.steps.push((rule, after));
            }
            run
        };
        Some(Witness { update, runs: starts.map(record) })
    }
}

/// Allocates `@n1`, `@n2` and so on, passing over those that are taken.
struct Allocator(usize);

impl Allocator {
    fn step(&mut self, before: &Configuration) -> Option<(super::ReferenceRule, Configuration)> {
        let (rule, mut fresh) = (rule_for(before), None);
        loop {
            match Reference::step(before, rule, fresh) {
                Err(Condition::NoLocation | Condition::NotFresh(_)) => self.0 += 1,
                after => {
                    return Some((
                        rule,
                        after.ok().filter(|after| !after.environment.summary().has_huge_integer())?,
                    ));
                }
            }
            fresh = Some(Location::new(&format!("n{}", self.0)));
        }
    }
}

struct Search {
    fuel: usize,
    /// The meter's reading when fuel was last taken.
    spent: u64,
}

impl Search {
    /// The result, unless the run is stuck or takes more than `limit` of the fuel.
    fn run(
        &mut self,
        mut configuration: Configuration,
        limit: usize,
        mut visit: impl FnMut(&Configuration),
    ) -> Option<Words> {
        let mut allocator = Allocator(0);
        let reserve = self.fuel.saturating_sub(limit);
        loop {
            // Arithmetic on long integers counts as many steps.
            let work = meter::spent() - std::mem::replace(&mut self.spent, meter::spent());
            self.fuel = self.fuel.saturating_sub((work / WORK_PER_STEP).max(1) as usize);
            if self.fuel <= reserve {
                return None;
            }
            visit(&configuration);
            match allocator.step(&configuration) {
                Some((_, after)) => configuration = after,
                None => return configuration.finish().ok(),
            }
        }
    }

    /// Two starts with different results: a breadth-first search, one changed cell at a time.
    fn differing(&mut self, start: &Configuration, limit: usize) -> Option<[Configuration; 2]> {
        let (mut pending, mut tried) = (VecDeque::from([start.store.clone()]), FxHashSet::default());
        let mut first: Option<(Configuration, Words)> = None;
        while let Some(store) = pending.pop_front().filter(|_| self.fuel > 0) {
            let variant = Configuration { store: store.clone(), ..start.clone() };
            let (mut cells, mut words) = (Vec::new(), Vec::new());
            let result = self.run(variant.clone(), limit, |configuration| {
                if let Some((location, offset, word)) = cell_read(configuration) {
                    cells.push((location, offset, word.clone()));
                    words.push(word);
                }
            });
            match (&first, &result) {
                (Some((other, known)), Some(result)) if known != result => {
                    return Some([other.clone(), variant]);
                }
                (None, Some(result)) => first = Some((variant, result.clone())),
                _ => {}
            }
            // A location that the body allocates and returns is taken in some other store.
            let allocated = result
                .iter()
                .flat_map(Words::iter)
                .filter_map(Word::location)
                .filter(|&l| !store.contains(l));
            let taken = allocated.map(|location| store.with(location, Block::from_iter([])));
            words.truncate(8);
            let changed = cells.iter().flat_map(|(location, offset, word)| {
                alternatives(word, &words)
                    .filter_map(|other| reference::write(&store, *location, offset, &other).ok())
            });
            let room = STORES_PER_VISIT.saturating_sub(tried.len());
            pending.extend(taken.chain(changed).filter(|store| tried.insert(store.clone())).take(room));
        }
        None
    }
}

/// The cell that the next step reads, and its word.
fn cell_read(configuration: &Configuration) -> Option<(Location, Integer, Word)> {
    let Command::Expr(expr) = &configuration.command else { return None };
    let ExprForm::Store(_, read @ Instruction::Read(..), _) = expr.form() else { return None };
    match reference::perform(&configuration.store, &configuration.environment, read, None).ok()?.2.form() {
        ActionForm::Read(location, offset, word) => Some((*location, offset.clone(), word.clone())),
        _ => None,
    }
}

/// Words that are likely to change what a program does with `word`.
fn alternatives<'w>(word: &'w Word, others: &'w [Word]) -> impl Iterator<Item = Word> {
    let shifted = |by: i64| match word.form() {
        WordForm::Int(n) => Some(Word::int(n.plus(&by.into()))),
        WordForm::Loc(_) => None,
    };
    let near = [1, -1, 10, -10, 1000, -1000, 1_000_000, -1_000_000].into_iter().filter_map(shifted);
    near.chain([0, 1].map(Word::from)).chain(others.iter().cloned()).filter(move |other| other != word)
}
