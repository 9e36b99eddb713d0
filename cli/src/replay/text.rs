//! The results of `adjudge replay`, as text.

use super::{forms, is_engine, total};
use crate::output::Output;
use adjudge_semantics::replay::{Counterexample, Obligation, Report, Settings, Verdict};

pub fn row(Report { verdict, statistics: counts, .. }: &Report) -> String {
    let share =
        |part: u64, whole| (100 * part).checked_div(whole).map_or("-".to_owned(), |it| format!("{it}%"));
    format!(
        "{:9} {:>7} {:>7} {:>6} {:>8} {:>4}",
        verdict.to_string(),
        counts.cases,
        counts.met,
        share(counts.terminated, counts.cases),
        share(counts.reevaluations, counts.propagations),
        share(counts.hits, counts.propagations),
    )
}

/// What follows the table. A counterexample that is expected is shown only if its obligation was asked for.
pub fn conclude(results: &[(Obligation, Report)], settings: &Settings, are_named: bool, out: &mut Output) {
    let named = |verdict: Verdict| results.iter().filter(move |(_, report)| report.verdict == verdict);
    let examples = results.iter().filter_map(|(obligation, report)| {
        let example = report.counterexample.as_ref();
        Some((
            obligation,
            example.filter(|_| report.verdict == Verdict::Fails || are_named && results.len() <= 3)?,
        ))
    });
    if let Some(mutant) = settings.mutant {
        let fallen: Vec<_> = named(Verdict::Fails).map(|(obligation, _)| obligation.name()).collect();
        return match examples.min_by_key(|(_, example)| example.file.len()) {
            Some((obligation, example)) => {
                out.line(format_args!(
                    "\n{} of {} theorems fall. The smallest counterexample:",
                    fallen.len(),
                    results.len()
                ));
                out.text(format_args!("\n{}", file(obligation, example, settings)));
            }
            None => {
                out.line(format_args!("\nNo theorem falls to `{}` in these cases: try more.", mutant.name))
            }
        };
    }
    let counts = total(results);
    // The engines' obligations draw no derivation.
    let forms = || forms(results).filter(|_| counts.steps > 0);
    if counts.steps > 0 {
        out.line("\nRule coverage, in steps:");
    }
    for (calculus, form) in forms() {
        let fired = form.rules().iter().map(|rule| format!("{}\u{a0}{}", rule.name, counts.firings(rule)));
        let line = format!("{calculus} {}: {}", form.name(), fired.collect::<Vec<_>>().join(", "));
        let layout = textwrap::Options::new(100).initial_indent("  ").subsequent_indent("      ");
        out.line(textwrap::fill(&line, layout).replace('\u{a0}', " "));
    }
    examples.for_each(|(obligation, example)| {
        out.text(format_args!("\n{}", file(obligation, example, settings)))
    });
    out.line("");
    for (obligation, report) in results {
        match &report.verdict {
            Verdict::Vacuous(why) => out.line(format_args!("{} is vacuous: {why}", obligation.name())),
            Verdict::Unrefuted => {
                out.line(format_args!("{} is false, but no case shows it", obligation.name()))
            }
            _ => {}
        }
    }
    let rules: Vec<_> = forms().flat_map(|(_, form)| form.rules()).collect();
    let fired = rules.iter().filter(|rule| counts.firings(rule) > 0).count();
    let coverage =
        if rules.is_empty() { String::new() } else { format!(", rules fired: {fired} of {}", rules.len()) };
    let (hold, refuted) = (named(Verdict::Holds).count(), named(Verdict::Refuted).count());
    let failed = results.len() - hold - refuted;
    out.line(format_args!("hold: {hold}, refuted as expected: {refuted}, failed: {failed}{coverage}"));
}

/// The command that finds the same counterexample again.
pub fn command(obligation: &Obligation, example: &Counterexample, settings: &Settings) -> String {
    let broken = settings.mutant.map(|mutant| format!(" --break {}", mutant.name)).unwrap_or_default();
    format!("adjudge replay {}{broken} --seed {} --cases {}", obligation.name(), settings.seed, example.case)
}

/// The counterexample's file, under comments that say what it shows.
pub fn file(obligation: &Obligation, example: &Counterexample, settings: &Settings) -> String {
    let broken = settings.mutant.map(|it| {
        let how =
            if is_engine(it) { "The engine is broken as" } else { "The derivations follow the rules of" };
        format!("{how} `{}`: {}\n", it.name, it.fault)
    });
    let story = format!(
        "A counterexample to {}: {}\n{}Here {}.",
        obligation.name(),
        obligation.statement(),
        broken.unwrap_or_default(),
        example.reason
    );
    let comments =
        textwrap::fill(&story, textwrap::Options::new(100).initial_indent("# ").subsequent_indent("# "));
    format!("{comments}\n# $ {}\n{}", command(obligation, example, settings), example.file)
}
