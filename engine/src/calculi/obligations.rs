//! What `adjudge replay` asks of the engines, on generated programs and long sequences of changes.

use super::agreement::{canonical, is_location, pieces};
use super::{Options, mutants, run};
use adjudge_semantics::common::{Case, Sampled, Store, Value, ValueForm};
use adjudge_semantics::replay::{Attempt, Halt, Obligation, Probe, Sample, Status, assume, ensure};
use adjudge_semantics::runs::{Ending, Report, RunOptions, Runs};
use adjudge_semantics::{Detail, Diagnostic, Source, adapton, aml, check, ifl, il, sail};
use quickcheck::{Arbitrary, Gen};

/// What the engines are compared with: `adjudge_extracted::run`.
pub type Reference = fn(&Source, RunOptions) -> Result<Runs, Box<Diagnostic>>;

/// Ample for a generated program that ends.
const FUEL: u64 = 20_000;

/// Where the algorithm ends a round within this, the engine must end it within [`FUEL`].
const REFERENCE_FUEL: u64 = FUEL / 4;

/// The changes that a case gets beyond its own.
pub(super) const FURTHER_CHANGES: usize = 12;

/// What the obligations need to know of a calculus's cases. `Debug` prints one as a file.
pub(super) trait Replayed: Sample {
    /// The count that shows that a change had an effect, and the one that shows that something was reused.
    const COUNTS: [&str; 2];

    /// Adds [`FURTHER_CHANGES`].
    fn lengthen(&mut self, random: &mut Gen);

    /// Makes one derivation use a rule in more ways than a single program tends to.
    fn vary(&mut self, _random: &mut Gen) {}

    /// Whether two lines of a report are one phrase, although they are spelt differently.
    fn is_same_phrase(a: &str, b: &str) -> bool;

    /// The options under which the reference must agree with the engine.
    fn options(&self) -> Options {
        Options::default()
    }
}

/// For each calculus, that its engine agrees with `reference` and passes its audit, and that what both print
/// is valid. All are only tested.
pub fn obligations(reference: Reference) -> Vec<Obligation> {
    [
        of::<aml::Case>(reference),
        of::<sail::Case>(reference),
        of::<ifl::Case>(reference),
        of::<adapton::Case>(reference),
        of::<il::Case>(reference),
    ]
    .concat()
}

fn of<S: Replayed>(reference: Reference) -> [Obligation; 3] {
    [
        Obligation::outside("engine_agrees", S::lengthen, move |case, probe| agrees(case, probe, reference))
            .stating(
                Status::Tested,
                "Each round of the engine has the extracted algorithm's result, up to a renaming.",
            ),
        Obligation::outside("engine_passes_audit", S::lengthen, passes_audit).stating(
            Status::Tested,
            "After each round, the checker accepts a derivation with the engine's trace.",
        ),
        Obligation::outside("printed_runs_are_valid", S::vary, move |case, probe| {
            prints_validly(case, probe, reference)
        })
        .stating(
            Status::Tested,
            "What `run --derive` prints is read back as valid, with the engine and without.",
        ),
    ]
}

fn options<S: Replayed>(case: &S, probe: &Probe) -> Options {
    let mut options = Options { broken: mutants::broken_as(probe.mutant), ..case.options() };
    (options.run.fuel, options.run.stores) = (FUEL, true);
    options
}

/// The report of the one item in `text`.
fn report(text: &str, run: impl FnOnce(&Source) -> Result<Runs, Box<Diagnostic>>) -> Attempt<Report> {
    let mut runs =
        Source::new(text).and_then(|source| run(&source)).map_err(|error| Halt::Fails(error.title))?;
    Ok(runs.reports.remove(0))
}

fn on_engine<S: Replayed>(text: &str, options: Options, probe: &mut Probe) -> Attempt<Report> {
    let report = report(text, |source| run(source, options))?;
    let later = || report.rounds.iter().skip(1).flat_map(|round| &round.counts);
    [probe.reevaluated, probe.hit] =
        S::COUNTS.map(|name| later().any(|&(what, count)| what == name && count > 0));
    (probe.stalled, probe.propagated) = (report.ending != Ending::Done, report.rounds.len() > 1);
    Ok(report)
}

/// Why the report has no more rounds.
fn ending(report: &Report) -> String {
    match report.diagnostics.last() {
        Some(last) if report.ending != Ending::Done => {
            [std::slice::from_ref(&last.title), &last.notes].concat().join(": ")
        }
        _ => "every round has a result".to_owned(),
    }
}

fn agrees<S: Replayed>(case: &S, probe: &mut Probe, reference: Reference) -> Attempt {
    let (text, mut options) = (format!("{case:?}"), options(case, probe));
    let own = on_engine::<S>(&text, options, probe)?;
    // Shrinking meets many endless programs, on which the algorithm is slow.
    assume(!own.rounds.is_empty() || own.ending != Ending::OutOfFuel)?;
    options.run.fuel = REFERENCE_FUEL;
    let other = report(&text, |source| reference(source, options.run))?;
    let given = pieces(&text).filter(|piece| is_location(piece)).collect();
    for (number, rounds) in own.rounds.iter().zip(&other.rounds).enumerate() {
        let (own, other) = (canonical(rounds.0, &given), canonical(rounds.1, &given));
        for ((key, own), (other_key, other)) in own.iter().zip(&other) {
            ensure(key == other_key && (own == other || S::is_same_phrase(own, other)), || {
                format!(
                    "in round {number}, the engine has `{own}` for {key}, and the algorithm `{other}` for {other_key}"
                )
            })?;
        }
        ensure(own.len() == other.len(), || format!("in round {number}, the two have different cells"))?;
    }
    let is_cut_short =
        matches!(other.ending, Ending::OutOfFuel | Ending::Aborted) && other.rounds.len() <= own.rounds.len();
    ensure(is_cut_short || (own.ending, own.rounds.len()) == (other.ending, other.rounds.len()), || {
        format!("on the engine, {}; by the algorithm, {}", ending(&own), ending(&other))
    })?;
    if own.rounds.is_empty() || other.rounds.is_empty() { Err(Halt::Unmet) } else { Ok(()) }
}

fn passes_audit<S: Replayed>(case: &S, probe: &mut Probe) -> Attempt {
    let report =
        on_engine::<S>(&format!("{case:?}"), Options { audit: true, ..options(case, probe) }, probe)?;
    ensure(report.ending != Ending::FailedAudit, || ending(&report))?;
    if report.rounds.iter().any(|round| round.audited_steps.is_some()) { Ok(()) } else { Err(Halt::Unmet) }
}

fn prints_validly<S: Replayed>(case: &S, probe: &mut Probe, reference: Reference) -> Attempt {
    let (text, mut options) = (format!("{case:?}"), options(case, probe));
    options.run.fuel = REFERENCE_FUEL;
    assume(!on_engine::<S>(&text, options, probe)?.rounds.is_empty())?;
    options.run.derive = Some(Detail::Blanks);
    let unreadable = |error: Box<Diagnostic>| Halt::Fails(error.title);
    let source = Source::new(&text).map_err(unreadable)?;
    for (printer, runs) in [("algorithm", reference(&source, options.run)), ("engine", run(&source, options))]
    {
        let Runs { reports, derivations, .. } = runs.map_err(unreadable)?;
        let Some(printed) = derivations.filter(|_| !reports[0].rounds.is_empty()) else { continue };
        let outcomes = Source::new(&printed).and_then(|printed| check(&printed)).map_err(unreadable)?;
        if let Some(report) = outcomes.iter().flat_map(|outcome| &outcome.diagnostics).next() {
            return Err(Halt::Fails(format!("in what the {printer} prints, {}", report.title)));
        }
    }
    Ok(())
}

/// Each further change goes back to the input of one of the case's own rounds, and may alter some numbers.
pub(super) fn revisit<L: Sampled>(
    case: &mut Case<L>,
    random: &mut Gen,
    renumber: fn(&Value<L>, i64) -> Option<Value<L>>,
) {
    let inputs: Vec<_> = case.script().stores().collect();
    let mut now = inputs[inputs.len() - 1].clone();
    for _ in 0..FURTHER_CHANGES {
        let earlier = &inputs[usize::arbitrary(random) % inputs.len()];
        let entries = earlier.entries().into_iter().map(|(location, value)| {
            let roll = i64::from(u8::arbitrary(random) % 16);
            (location, renumber(value, roll).filter(|_| roll < 4).unwrap_or_else(|| value.clone()))
        });
        let change: Store<L> =
            entries.filter(|(location, value)| now.get(*location) != Some(value)).collect();
        now = change.union(&now);
        case.changes.push(change);
    }
}

/// [`Replayed`] for AML, SAIL and IFL.
macro_rules! replayed {
    ($($calculus:ident $(varied by $vary:ident)?),+) => {$(
        impl Replayed for $calculus::Case {
            const COUNTS: [&str; 2] = ["reads re-evaluated", "memo hits"];

            fn lengthen(&mut self, random: &mut Gen) {
                revisit(self, random, |value, n| matches!(value.form(), ValueForm::Int(_)).then(|| Value::int(n)));
            }

            $(fn vary(&mut self, random: &mut Gen) {
                *self = self.$vary(&Self::arbitrary(random));
            })?

            fn is_same_phrase(a: &str, b: &str) -> bool {
                parse_alike::<$calculus::Value>(a, b)
            }
        }
    )+};
}

replayed!(aml, sail, ifl varied by after);

impl Replayed for adapton::Case {
    const COUNTS: [&str; 2] = ["forces re-evaluated", "forces reused"];

    fn lengthen(&mut self, random: &mut Gen) {
        revisit(self, random, |thunk, n| {
            let adapton::ExprForm::Ret(value) = thunk.suspended()?.form() else { return None };
            matches!(value.form(), ValueForm::Int(_)).then(|| Value::thunk(adapton::Expr::ret(Value::int(n))))
        });
    }

    fn is_same_phrase(a: &str, b: &str) -> bool {
        parse_alike::<adapton::Expr>(a, b)
    }
}

fn parse_alike<P: std::str::FromStr + PartialEq>(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|text| text.parse::<P>().ok());
    a.is_some() && a == b
}
