//! A statement with its test, and the search for a counterexample to it.

use super::dice::mix;
use super::{Attempt, Counterexample, Halt, Mutant, Probe, Report, Sample, Statistics, Verdict};
use crate::CalculusName;
use quickcheck::{Gen, TestResult};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// What Coq says of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// `Overview.v` proves it.
    Proved,
    /// `Overview.v` proves it false, so the search must find a counterexample.
    Refuted,
    /// Nothing: it is only tested.
    Tested,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Status::Proved => "proved",
            Status::Refuted => "refuted",
            Status::Tested => "tested",
        })
    }
}

/// How to replay. The same settings give the same report, on any number of threads.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// How many cases to try. The search for a refuted statement's counterexample may take more.
    pub cases: u64,
    /// Decides the cases.
    pub seed: u64,
    /// The broken rules to use in place of the real ones.
    pub mutant: Option<&'static Mutant>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { cases: 1_000, seed: 0, mutant: None }
    }
}

/// A named property of one calculus.
#[derive(Clone)]
pub struct Obligation {
    name: String,
    statement: &'static str,
    status: Status,
    calculus: CalculusName,
    percent_met: u64,
    property: Arc<dyn Property>,
}

/// The size of `Gen`, which is about the number of constructs in a program.
const SIZE: usize = 100;

/// The cases that one thread takes at a time.
const CHUNK: u64 = 25;

/// How long the search for a refuted statement's counterexample goes on, at least.
const CASES_TO_REFUTE: u64 = 50_000;

/// The smaller cases that shrinking may try.
const SHRINKS: usize = 60_000;

impl Obligation {
    /// A statement that is only tested. Its name gets the calculus's Coq module in front, as in `Sail.name`.
    pub fn new<S: Sample>(name: &str, property: fn(&S, &mut S::Trial) -> Attempt) -> Obligation {
        Obligation::named::<S>(name, Typed::Drawn(property))
    }

    /// A statement about something outside the rules, such as an engine, which draws no derivation.
    ///
    /// `prepare` may alter each generated case, and `property` tells its [`Probe`] what it came across.
    pub fn outside<S: Sample>(
        name: &str,
        prepare: fn(&mut S, &mut Gen),
        property: impl Fn(&S, &mut Probe) -> Attempt + Send + Sync + 'static,
    ) -> Obligation {
        Obligation::named::<S>(name, Typed::Outside(prepare, Box::new(property)))
    }

    fn named<S: Sample>(name: &str, property: Typed<S>) -> Obligation {
        let (initial, rest) = S::CALCULUS.as_str().split_at(1);
        Obligation {
            name: format!("{}{rest}.{name}", initial.to_uppercase()),
            statement: "",
            status: Status::Tested,
            calculus: S::CALCULUS,
            percent_met: 50,
            property: Arc::new(property),
        }
    }

    /// This obligation with what it says in a sentence, and what Coq says of that.
    #[must_use]
    pub fn stating(self, status: Status, statement: &'static str) -> Obligation {
        Obligation { status, statement, ..self }
    }

    /// This obligation, where this share of the cases must meet the hypotheses, and not half of them.
    #[must_use]
    pub fn met_by(self, percent: u8) -> Obligation {
        Obligation { percent_met: percent.into(), ..self }
    }

    /// The theorem's name in `Overview.v`, as in `Sail.corollary_4_4`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it says. For a refuted one, that is the false statement.
    pub fn statement(&self) -> &'static str {
        self.statement
    }

    /// What Coq says of it.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The calculus that it is about.
    pub fn calculus(&self) -> CalculusName {
        self.calculus
    }

    /// Tries one case, for `quickcheck`. A case of another calculus is an error.
    pub fn test<S: Sample>(&self, case: &S) -> TestResult {
        let Some(property) = (&*self.property as &dyn Any).downcast_ref::<Typed<S>>() else {
            return TestResult::error(format!("`{}` is not about {}", self.name, S::CALCULUS));
        };
        let (outcome, trial, _) = property.attempt(case, None);
        match outcome {
            Ok(()) => TestResult::passed(),
            Err(Halt::Unmet) => TestResult::discard(),
            Err(Halt::Fails(reason)) => TestResult::error(format!("{reason}\n{}", case.to_file(&trial))),
        }
    }

    /// Tries the cases on rayon's threads, and shrinks the first that fails. `progress` hears how many
    /// more are done.
    pub fn replay(&self, settings: &Settings, progress: &(dyn Fn(u64) + Sync)) -> Report {
        let is_refuted = self.status == Status::Refuted;
        let cases = if is_refuted { settings.cases.max(CASES_TO_REFUTE) } else { settings.cases };
        let (statistics, failure) = self.search(0..cases, settings, progress);
        let verdict = match (failure, is_refuted) {
            (Some(_), true) => Verdict::Refuted,
            (Some(_), false) => Verdict::Fails,
            (None, true) => Verdict::Unrefuted,
            (None, false) => statistics.shortfall(self.percent_met).map_or(Verdict::Holds, Verdict::Vacuous),
        };
        Report { verdict, statistics, counterexample: failure.and_then(|case| self.shrink(case, settings)) }
    }

    /// The first of these cases that fails, and the counts up to it.
    pub(super) fn search(
        &self,
        mut cases: Range<u64>,
        settings: &Settings,
        progress: &(dyn Fn(u64) + Sync),
    ) -> (Statistics, Option<u64>) {
        let chunk = |mut cases: Range<u64>| {
            let mut statistics = Statistics::default();
            let failure = cases
                .find(|&case| self.property.fails(self.random(case, settings), settings, &mut statistics));
            progress(statistics.cases);
            (statistics, failure)
        };
        // Batches grow, so that an early failure wastes little and a long search seldom waits.
        let (mut total, mut batch) = (Statistics::default(), rayon::current_num_threads());
        while !cases.is_empty() {
            let starts = cases.clone().step_by(CHUNK as usize).take(batch);
            let chunks: Vec<_> =
                starts.map(|start| start..start.saturating_add(CHUNK).min(cases.end)).collect();
            cases.start = chunks.last().map_or(cases.end, |last| last.end);
            for (statistics, failure) in chunks.into_par_iter().map(chunk).collect::<Vec<_>>() {
                total.add(&statistics);
                if failure.is_some() {
                    return (total, failure);
                }
            }
            batch = (2 * batch).min(64 * rayon::current_num_threads());
        }
        (total, None)
    }

    pub(super) fn shrink(&self, case: u64, settings: &Settings) -> Option<Counterexample> {
        let (reason, file) = self.property.shrink(self.random(case, settings), settings)?;
        Some(Counterexample { case: case + 1, reason, file })
    }

    /// Each case has its own generator, so it does not depend on which thread tries it, or on other cases.
    fn random(&self, case: u64, settings: &Settings) -> Gen {
        let seed = self.name.bytes().fold(settings.seed, |seed, byte| mix(seed, byte.into()));
        Gen::from_size_and_seed(SIZE, mix(seed, case))
    }
}

impl fmt::Debug for Obligation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// A property, whatever its calculus. Cases stay on their thread, so only a generator crosses this.
trait Property: Any + Send + Sync {
    fn fails(&self, random: Gen, settings: &Settings, statistics: &mut Statistics) -> bool;

    /// Why the smallest case that can be found fails, and its file.
    fn shrink(&self, random: Gen, settings: &Settings) -> Option<(String, String)>;
}

type Probing<S> = Box<dyn Fn(&S, &mut Probe) -> Attempt + Send + Sync>;

enum Typed<S: Sample> {
    Drawn(fn(&S, &mut S::Trial) -> Attempt),
    Outside(fn(&mut S, &mut Gen), Probing<S>),
}

impl<S: Sample> Typed<S> {
    fn case(&self, mut random: Gen) -> S {
        let mut case = S::arbitrary(&mut random);
        if let Typed::Outside(prepare, _) = self {
            prepare(&mut case, &mut random);
        }
        case
    }

    fn attempt(&self, case: &S, mutant: Option<&'static Mutant>) -> (Attempt, S::Trial, Option<Probe>) {
        let (mut trial, mut probe) = (case.trial_under(mutant), Probe { mutant, ..Probe::default() });
        match self {
            Typed::Drawn(property) => (property(case, &mut trial), trial, None),
            Typed::Outside(_, property) => (property(case, &mut probe), trial, Some(probe)),
        }
    }
}

impl<S: Sample> Property for Typed<S> {
    fn fails(&self, random: Gen, settings: &Settings, statistics: &mut Statistics) -> bool {
        let (outcome, trial, probe) = self.attempt(&self.case(random), settings.mutant);
        statistics.count(outcome != Err(Halt::Unmet), |observation| match probe {
            None => S::observe(&trial, observation),
            Some(Probe { stalled, propagated, reevaluated, hit, .. }) => {
                (observation.stalled, observation.propagated) = (stalled, propagated);
                (observation.reevaluated, observation.hit) = (reevaluated, hit);
            }
        });
        matches!(outcome, Err(Halt::Fails(_)))
    }

    fn shrink(&self, random: Gen, settings: &Settings) -> Option<(String, String)> {
        let failure = |case: S| {
            let (Err(Halt::Fails(reason)), trial, _) = self.attempt(&case, settings.mutant) else {
                return None;
            };
            Some((case, trial, reason))
        };
        let (mut smallest, mut allowance) = (failure(self.case(random))?, 0..SHRINKS);
        // What draws no derivation rolls no dice, so it need not try a case again with other dice.
        let mut tried = FxHashSet::from_iter([format!("{:?}", smallest.0)]);
        let mut is_new = |case: &S| matches!(self, Typed::Drawn(_)) || tried.insert(format!("{case:?}"));
        while let Some(smaller) = smallest
            .0
            .shrink()
            .zip(&mut allowance)
            .filter(|(case, _)| is_new(case))
            .find_map(|(case, _)| failure(case))
        {
            smallest = smaller;
        }
        let (case, trial, reason) = smallest;
        Some((reason, case.to_file(&trial)))
    }
}

/// Lists obligations, each under the name of the function that is its property.
macro_rules! statements {
    ($($status:ident $name:ident $(::<$calculus:ty>)? $(met by $percent:literal)?: $statement:literal;)+) => {
        vec![$(
            $crate::replay::Obligation::new::<Case$(<$calculus>)?>(stringify!($name), $name)
                .stating($crate::replay::Status::$status, $statement)
                $(.met_by($percent))?
        ),+]
    };
}

pub(crate) use statements;
