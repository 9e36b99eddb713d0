//! The theorems of `Module Il` that are about extracted code, in the order of `Overview.v`.
//!
//! The Rust machines and their checker stand for the rules. Completeness is tried on the runs that they
//! draw, and soundness on the same runs with a slip in them.

use super::{execute, to_dps, verify};
use crate::Failure;
use crate::obligations::proved;
use adjudge_semantics::il::*;
use adjudge_semantics::replay::{Attempt, Halt, Obligation, Status, assume, ensure};

/// The moves that a round may make.
const FUEL: u64 = 10_000;

/// Draws some derivations of one judgment form.
type Draw = fn(&Case, &mut Trial) -> Attempt<Vec<Derivation>>;

/// The two theorems about one checker.
macro_rules! checker {
    ($name:literal, $what:literal, $draw:expr) => {
        [
            proved::<Case>(
                concat!("check_", $name, "_sound"),
                concat!("The extracted checker accepts ", $what, " only if it follows the rules."),
                |case, trial| is_sound($draw, case, trial),
            ),
            proved::<Case>(
                concat!("check_", $name, "_complete"),
                concat!("The extracted checker accepts ", $what, " if it follows the rules."),
                |case, trial| is_complete($draw, case, trial),
            ),
        ]
    };
}

pub(crate) fn obligations() -> Vec<Obligation> {
    let checkers = [
        checker!("store", "a store step", store_steps),
        checker!("reference", "a run of the reference machine", reference_run),
        checker!("rewinding", "a rewinding", rewindings),
        checker!("tracing", "a run of the tracing machine", tracing_run),
        checker!("balanced_evaluation", "a balanced evaluation", evaluation),
        checker!("balanced_propagation", "a balanced propagation", propagation),
    ];
    let others = [
        proved::<Case>(
            "run_derivable",
            "Each round of the extracted strategy is a balanced reduction that frees no live block.",
            run_derivable,
        ),
        proved::<Case>(
            "run_replays",
            "The steps that a round reports lead from its start to the results that it reports.",
            run_replays,
        ),
        proved::<Case>(
            "first_round_agrees",
            "The first round of any program ends as a run from scratch does, garbage apart.",
            first_round_agrees,
        ),
        proved::<Case>(
            "run_agrees",
            "Every round of a store agnostic program ends as a run from scratch does, on either machine.",
            run_agrees,
        ),
        proved::<Case>(
            "dps_run_agrees",
            "Every round of a converted program delivers what the reference machine returns for its source.",
            dps_run_agrees,
        ),
        Obligation::new("checkers_agree_on_side_conditions", agree_on_side_conditions).stating(
            Status::Tested,
            "The two checkers agree on steps that are wrong in a side condition alone, and on mutants' runs.",
        ),
        Obligation::new("run_makes_progress", run_makes_progress)
            .stating(Status::Tested, "A round of a converted program has a result if its source has one."),
    ];
    checkers.into_iter().flatten().chain(others).collect()
}

fn latest(trial: &Trial) -> Attempt<Derivation> {
    trial.derivations().next_back().cloned().ok_or(Halt::Unmet)
}

fn propagation(case: &Case, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    let first = trial.evaluate(&case.store, &case.program)?;
    trial.propagate(&case.changed_store(), &first.final_trace)?;
    Ok(vec![latest(trial)?])
}

fn evaluation(case: &Case, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    let first = trial.evaluate(&case.store, &case.program)?;
    trial.reevaluate(&case.changed_store(), &case.program, &first.final_trace)?;
    Ok(vec![latest(trial)?])
}

fn tracing_run(case: &Case, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    Ok(propagation(case, trial)?.iter().map(|balanced| balanced.unsummed().clone()).collect())
}

fn reference_run(case: &Case, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    Ok(vec![Derivation::Reference(trial.run(&case.store, &case.program)?)])
}

/// The premises of an E.1, an E.2 and an E.3.
fn store_steps(case: &Case, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    use {StoreRule::*, TracingRule::*};
    trial.evaluate(&case.changed_store(), &case.program)?;
    let run = latest(trial)?;
    let premise = |(traced, rule)| {
        let Transition { before, after } = trial.step_by(traced, &run)?;
        let Command::Expr(expr) = &before.command else { return None };
        let ExprForm::Store(_, instruction, _) = expr.form() else { return None };
        let ContextEntry::Action(action) = after.context.iter().next()? else { return None };
        let word = match action.form() {
            ActionForm::Alloc(location, _) => Word::loc(*location),
            ActionForm::Read(.., word) => word.clone(),
            _ => Word::from(0),
        };
        let (store, environment, instruction) = (before.store, before.environment, instruction.clone());
        let step = StoreStep { store, environment, instruction, final_store: after.store, word };
        Some(Derivation::Store(step, rule))
    };
    let steps = [(E1, S1), (E2, S2), (E3, S3)].into_iter().filter_map(premise).collect();
    kept("store_step", steps, trial)
}

/// From where a push ends, and from inside one that is being undone.
fn rewindings(case: &Case, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    use TracingRule::*;
    propagation(case, trial)?;
    let run = latest(trial)?;
    let rewinding = |rule| {
        let TracingConfiguration { context, trace, .. } = trial.step_by(rule, &run)?.before;
        let start = Rewinding { context, trace, gathered: Trace::new() };
        let steps = std::iter::successors(start.step(), |(_, last)| last.step()).collect();
        Some(Derivation::Rewinding(start, steps))
    };
    let rewindings = [E8, P8, U2, U4].into_iter().filter_map(rewinding).collect();
    kept("rewinding", rewindings, trial)
}

fn kept(name: &'static str, derivations: Vec<Derivation>, trial: &mut Trial) -> Attempt<Vec<Derivation>> {
    derivations.iter().for_each(|derivation| trial.keep(name, derivation.clone()));
    assume(!derivations.is_empty()).map(|()| derivations)
}

fn is_accepted(derivation: &Derivation) -> Attempt<bool> {
    verify(derivation).map_err(|_| Halt::Unmet)
}

fn is_complete(draw: Draw, case: &Case, trial: &mut Trial) -> Attempt {
    let refused = || "the extracted checker refuses a derivation that the machine has drawn".to_owned();
    draw(case, trial)?.iter().try_for_each(|derivation| ensure(is_accepted(derivation)?, refused))
}

/// The contrapositive, so a case counts only if some slip makes a derivation invalid.
fn is_sound(draw: Draw, case: &Case, trial: &mut Trial) -> Attempt {
    let mut spoilt = Vec::new();
    for derivation in draw(case, trial)? {
        // A balanced reduction is checked whole, which takes much longer.
        let copies = if matches!(derivation, Derivation::Balanced(..)) { 1 } else { 2 };
        spoilt.extend((0..copies).map(|_| trial.spoil(&derivation)));
    }
    agree(spoilt, trial)
}

fn agree_on_side_conditions(case: &Case, trial: &mut Trial) -> Attempt {
    propagation(case, trial)?;
    let mut faulty = trial.slips(&latest(trial)?);
    faulty.extend(trial.under_a_mutant(case));
    agree(faulty, trial)
}

/// That both checkers give each derivation the same verdict, where at least one is invalid.
fn agree(derivations: Vec<Derivation>, trial: &mut Trial) -> Attempt {
    let mut has_invalid = false;
    for derivation in derivations {
        let is_valid = derivation.is_valid();
        if is_accepted(&derivation)? != is_valid {
            trial.exhibit("disputed", derivation);
            let which = if is_valid { "Rust" } else { "extracted" };
            return Err(Halt::Fails(format!("only the {which} checker accepts `disputed`")));
        }
        has_invalid |= !is_valid;
    }
    assume(has_invalid)
}

/// The strategy's rounds, each a balanced reduction. The Rust machine has taken the reported steps from
/// the round's input and the last round's trace, and has come to the reported results.
fn rounds(script: &Script, trial: &mut Trial) -> Attempt<Vec<(Judgment, Derivation)>> {
    let (execution, program) = (execute(script, FUEL), &script.program);
    let runs: Result<Vec<_>, Failure> = match script.live {
        true => execution.runs(program).map(|run| run.map(Derivation::Live)).collect(),
        false => execution.runs(program).map(|run| run.map(Derivation::Tracing)).collect(),
    };
    let runs = runs.map_err(|failure| Halt::Fails(format!("the Rust machine does not follow: {failure}")))?;
    // The rounds before a failure count all the same.
    if execution.failure.is_some() {
        let unmet = trial.stall();
        runs.first().ok_or(unmet)?;
    }
    let summed = |run: Derivation| {
        let claim = run.summary().ok_or_else(|| Halt::Fails("a round is not balanced".to_owned()))?;
        let balanced = Derivation::Balanced(claim.clone(), Box::new(run));
        trial.keep("round", balanced.clone());
        Ok((claim, balanced))
    };
    runs.into_iter().map(summed).collect()
}

fn with_program(case: &Case, program: Program) -> Script {
    let mut script = case.script();
    script.program = program;
    script
}

fn ensure_sparing(trial: &Trial) -> Attempt {
    ensure(trial.is_sparing(), || "a round frees a live block".to_owned())
}

fn run_derivable(case: &Case, trial: &mut Trial) -> Attempt {
    for (_, round) in rounds(&case.script(), trial)? {
        ensure(round.is_valid(), || "the Rust checker refuses a round".to_owned())?;
        ensure(is_accepted(&round)?, || "the extracted checker refuses a round".to_owned())?;
    }
    ensure_sparing(trial)
}

fn run_replays(case: &Case, trial: &mut Trial) -> Attempt {
    rounds(&case.script(), trial)?;
    ensure_sparing(trial)
}

/// The first store is the changed one, which may have garbage.
fn first_round_agrees(case: &Case, trial: &mut Trial) -> Attempt {
    let mut script = case.script();
    (script.store, script.changes) = (case.changed_store(), Vec::new());
    rounds(&script, trial)?.iter().try_for_each(|(claim, _)| trial.ensure_consistent(&case.program, claim))
}

/// [`Trial::agnostic`] stands for CSA.
fn run_agrees(case: &Case, trial: &mut Trial) -> Attempt {
    let script = with_program(case, trial.agnostic(&case.program)?);
    rounds(&script, trial)?.iter().try_for_each(|(claim, _)| {
        trial.ensure_consistent(&script.program, claim)?;
        trial.ensure_returns(&script.program, claim).map(drop)
    })
}

/// The converted program's own run on the reference machine says which locations the source's takes.
fn dps_run_agrees(case: &Case, trial: &mut Trial) -> Attempt {
    let script = with_program(case, to_dps(&case.program).map_err(|_| Halt::Unmet)?);
    rounds(&script, trial)?.iter().try_for_each(|(claim, _)| {
        let converted = trial.ensure_returns(&script.program, claim)?;
        trial.ensure_reflects(&case.program, &converted)
    })
}

fn run_makes_progress(case: &Case, trial: &mut Trial) -> Attempt {
    let script = with_program(case, to_dps(&case.program).map_err(|_| Halt::Unmet)?);
    let finished = rounds(&script, trial).map_or(0, |rounds| rounds.len());
    for (number, store) in script.stores().enumerate() {
        trial.run(&store.collected(), &case.program)?;
        ensure(number < finished, || format!("round {number} has no result"))?;
    }
    Ok(())
}
