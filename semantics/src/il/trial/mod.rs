//! Random runs of IL's machines.

mod faults;
mod locations;
mod observation;
mod walk;

pub(super) use locations::Locations;

use super::generators::NEW;
use super::mutants::Rules;
use super::{
    BalancedEvaluation, BalancedPropagation, Command, Configuration, Context, Conversion, Derivation,
    Environment, Expr, ExprForm, Instruction, Judgment, Program, Reference, Run, Stack, Store, Trace,
    TracingConfiguration, reference,
};
use crate::replay::{Attempt, Halt, Rolls};
use crate::term::{Name, Summarize};
use walk::Walk;

/// The steps that one run may try.
const FUEL: usize = 3_000;

/// Draws the runs of one [`Case`](super::Case), and keeps them for its file.
///
/// A run that has a trace to reuse may replay or evaluate at each update, match or miss at each memo
/// point, undo at any time, and allocate a location that the trace allocates too. Where no complete run
/// is found, the case does not meet the hypotheses.
///
/// ```
/// use adjudge_semantics::il::Case;
/// use adjudge_semantics::replay::{Obligation, Settings, Verdict, ensure};
///
/// let conjecture = Obligation::new("undoing_frees_nothing_live", |case: &Case, trial| {
///     let first = trial.evaluate(&case.store, &case.program)?;
///     trial.propagate(&case.changed_store(), &first.final_trace)?;
///     ensure(trial.is_sparing(), || "a live block is freed".into())
/// });
/// assert_eq!(conjecture.replay(&Settings::default(), &|_| ()).verdict, Verdict::Fails);
/// ```
pub struct Trial {
    pub(super) rules: Rules,
    pub(super) rolls: Rolls,
    /// The share of runs, in percent, that may allocate what their reuse trace allocates.
    pub(super) recycling: usize,
    kept: Vec<(&'static str, Derivation)>,
    /// What a failure is about, if that is not among the runs that were drawn.
    exhibits: Vec<(&'static str, Derivation)>,
    has_stalled: bool,
}

impl Trial {
    pub(super) fn new(rules: Rules, rolls: Rolls) -> Trial {
        Trial { rules, rolls, recycling: 30, kept: Vec::new(), exhibits: Vec::new(), has_stalled: false }
    }

    /// A run of the tracing machine from scratch.
    pub fn evaluate(&mut self, store: &Store, program: &Program) -> Attempt<BalancedEvaluation> {
        self.reevaluate(store, program, &Trace::new())
    }

    /// A run of the tracing machine that evaluates `program`, with `trace` to reuse.
    pub fn reevaluate(
        &mut self,
        store: &Store,
        program: &Program,
        trace: &Trace,
    ) -> Attempt<BalancedEvaluation> {
        let name = if trace.is_empty() { "evaluation" } else { "reevaluation" };
        match self.draw(name, program.start(store.clone()).traced(Context::new(), trace.clone()))? {
            Judgment::BalancedEvaluation(evaluation) => Ok(evaluation),
            _ => Err(Halt::Unmet),
        }
    }

    /// A run of the tracing machine that propagates `trace`.
    pub fn propagate(&mut self, store: &Store, trace: &Trace) -> Attempt<BalancedPropagation> {
        let (store, stack, environment) = (store.clone(), Stack::new(), Environment::new());
        let start = Configuration { store, stack, environment, command: Command::Prop };
        match self.draw("propagation", start.traced(Context::new(), trace.clone()))? {
            Judgment::BalancedPropagation(propagation) => Ok(propagation),
            _ => Err(Halt::Unmet),
        }
    }

    /// A complete run of the reference machine.
    pub fn run(&mut self, store: &Store, program: &Program) -> Attempt<Run<Reference>> {
        let mut locations = Locations::first_of(&NEW);
        let run =
            self.reference(program.start(store.clone()), |trial, store, _| trial.next(&mut locations, store));
        if run.end().finish().is_err() {
            return Err(self.stall());
        }
        self.keep("reference", Derivation::Reference(run.clone()));
        Ok(run)
    }

    /// A compositionally store agnostic program: this one if the analysis clears it, and otherwise its
    /// conversion to destination-passing style, full or selective.
    pub fn agnostic(&mut self, program: &Program) -> Attempt<Program> {
        if program.suspect_updates().map_err(|_| Halt::Unmet)?.is_empty() {
            return Ok(program.clone());
        }
        let conversion = if self.rolls.chance(25) { Conversion::Selective } else { Conversion::Full };
        program.to_dps(conversion).map_err(|_| Halt::Unmet)
    }

    /// Whether no step so far has freed a live block. Theorem 4.3 needs that.
    pub fn is_sparing(&self) -> bool {
        self.derivations().all(Derivation::is_sparing)
    }

    /// The runs so far, in the order in which they were drawn.
    pub fn derivations(&self) -> impl DoubleEndedIterator<Item = &Derivation> {
        self.kept.iter().map(|(_, derivation)| derivation)
    }

    /// Counts a derivation from elsewhere as one of this trial's.
    #[doc(hidden)]
    pub fn keep(&mut self, name: &'static str, derivation: Derivation) {
        self.kept.push((name, derivation));
    }

    /// Puts a derivation in the file, and not in the statistics.
    #[doc(hidden)]
    pub fn exhibit(&mut self, name: &'static str, derivation: Derivation) {
        self.exhibits.push((name, derivation));
    }

    /// Notes that a program got stuck or ran out of fuel.
    #[doc(hidden)]
    pub fn stall(&mut self) -> Halt {
        self.has_stalled = true;
        Halt::Unmet
    }

    pub(super) fn listing(&self) -> Vec<(&'static str, Derivation)> {
        [&self.kept[..], &self.exhibits].concat()
    }

    fn draw(&mut self, name: &'static str, start: TracingConfiguration) -> Attempt<Judgment> {
        let locations = Locations::beside(&start.trace, self.recycling, &mut self.rolls);
        let (derivation, is_unguarded) = self.walk(start, locations);
        let Some(claim) = derivation.claim().map(|(claim, _)| claim.clone()) else {
            // A run that has freed a block may well get stuck on it, which is not the program's doing.
            return Err(if is_unguarded || !derivation.is_sparing() { Halt::Unmet } else { self.stall() });
        };
        self.keep(name, derivation);
        Ok(claim)
    }

    /// A run, which is `Balanced` if it is complete, and whether only the lack of an update has stopped it.
    pub(super) fn walk(&mut self, start: TracingConfiguration, locations: Locations) -> (Derivation, bool) {
        let mut walk = Walk::new(self.rules, &mut self.rolls, locations, start);
        walk.go();
        let is_unguarded = walk.is_unguarded();
        let run = Derivation::of_variant(self.rules.live, walk.start, walk.steps);
        let derivation = match run.summary() {
            Some(claim) => Derivation::Balanced(claim, Box::new(run)),
            None => run,
        };
        (derivation, is_unguarded)
    }

    pub(super) fn next(&mut self, locations: &mut Locations, store: &Store) -> Option<crate::Location> {
        locations.next(store, &mut self.rolls)
    }

    /// The reference machine's run, as far as it goes. `locate` is given the variable of each `alloc`.
    pub(super) fn reference(
        &mut self,
        start: Configuration,
        mut locate: impl FnMut(&mut Trial, &Store, Name) -> Option<crate::Location>,
    ) -> Run<Reference> {
        let mut run = Run::<Reference>::new(start);
        while run.steps.len() < FUEL && !run.end().environment.summary().has_huge_integer() {
            let now = run.end();
            let fresh = now.allocating().and_then(|name| locate(self, &now.store, name));
            if run.take(reference::rule_for(now), fresh).is_err() {
                break;
            }
        }
        run
    }
}

impl Configuration {
    pub(super) fn expr(&self) -> Option<&Expr> {
        if let Command::Expr(expr) = &self.command { Some(expr) } else { None }
    }

    /// The variable that the next step binds, if that is an `alloc`.
    pub(super) fn allocating(&self) -> Option<Name> {
        if let ExprForm::Store(name, Instruction::Alloc(_), _) = self.expr()?.form() {
            Some(*name)
        } else {
            None
        }
    }
}

impl Derivation {
    fn is_sparing(&self) -> bool {
        let Some((start, steps)) = self.traced() else { return true };
        let befores = [start].into_iter().chain(steps.iter().map(|(_, after)| after));
        befores.zip(steps).all(|(before, (_, after))| {
            let is_freed = |&at: &_| before.store.is_live(at) && !after.store.is_live(at);
            !before.store.unequal_keys(&after.store).iter().any(is_freed)
        })
    }
}
