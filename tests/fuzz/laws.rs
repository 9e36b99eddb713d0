//! What must hold of any text at all. The suites try mangled files, and the fuzzer its own.

use adjudge_engine::calculi;
use adjudge_extracted::{Ending, RunOptions, Runs, Verification, export, run, verify};
use adjudge_semantics::il::{self, Conversion};
use adjudge_semantics::{Detail, Diagnostic, DiagnosticKind, Source, Verdict, fill};

fn assert_can_be_shown(diagnostic: &Diagnostic, text: &str) {
    assert!(!diagnostic.title.contains("internal error"), "{diagnostic:?}\n{text}");
    let spans = diagnostic.span.into_iter().chain(diagnostic.labels.iter().map(|label| label.span));
    spans.for_each(|span| assert!(text.get(span.range()).is_some(), "{diagnostic:?}\n{text}"));
}

/// The verdicts on a text that must be readable, and on which the two checkers must agree.
fn verdicts(text: &str) -> Vec<Verdict> {
    let checked = verify(&Source::new(text).expect(text)).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
    for (outcome, verification) in &checked {
        assert_ne!(*verification, Verification::Disagrees, "{}\n{text}", outcome.name);
        assert_eq!(outcome.verdict == Verdict::Valid, outcome.diagnostics.is_empty(), "{text}");
        outcome.warnings.iter().chain(&outcome.diagnostics).for_each(|it| assert_can_be_shown(it, text));
    }
    checked.iter().map(|(outcome, _)| outcome.verdict).collect()
}

/// Panics unless the text is refused, or both checkers give it verdicts that filling its blanks keeps.
pub fn assert_checking_laws(text: &str) {
    let Ok(source) = Source::new(text) else { return };
    let text = source.text();
    match fill(&source) {
        Err(error) => assert_can_be_shown(&error, text),
        Ok(filled) => {
            let before = verdicts(text);
            assert!(filled.outcomes.iter().map(|outcome| &outcome.verdict).eq(&before), "{text}");
            assert_eq!(before, verdicts(&filled.text), "{text}\nis filled as\n{}", filled.text);
            let valid = before.iter().filter(|&&verdict| verdict == Verdict::Valid).count();
            assert_eq!(export(&source).expect(text).0.matches("\nTheorem ").count(), valid, "{text}");
        }
    }
}

/// Panics unless the text is refused, or each round on an engine passes its audit with a valid derivation.
fn assert_engine_laws(source: &Source) {
    let (text, mut options) = (source.text(), calculi::Options::default());
    (options.run.fuel, options.run.derive) = (2_000, Some(Detail::Blanks));
    let runs = match calculi::run(source, options) {
        Ok(runs) => runs,
        Err(error) => return assert_can_be_shown(&error, text),
    };
    for report in &runs.reports {
        // Nothing is promised of an ill-typed IFL program.
        let is_covered = report.diagnostics.iter().all(|it| it.kind != DiagnosticKind::Warning);
        for diagnostic in &report.diagnostics {
            assert_can_be_shown(diagnostic, text);
            assert!(
                !is_covered || !format!("{diagnostic:?}").contains("please report"),
                "{diagnostic:?}\n{text}"
            );
        }
    }
    assert_derivations_are_valid(runs, text);
}

fn assert_derivations_are_valid(runs: Runs, text: &str) {
    let rounds = runs.reports.iter().map(|report| report.rounds.len()).sum();
    if rounds > 0 {
        assert_eq!(verdicts(&runs.derivations.expect(text)), vec![Verdict::Valid; rounds], "{text}");
    }
}

/// Panics unless the text is refused, or each round has a valid derivation and no converted program is stale.
pub fn assert_running_laws(text: &str) {
    let Ok(source) = Source::new(text) else { return };
    let text = source.text();
    assert_engine_laws(&source);
    for (dps, live) in [(false, false), (true, true)] {
        let mut options = RunOptions::default();
        (options.fuel, options.derive, options.dps, options.live) = (2_000, Some(Detail::Blanks), dps, live);
        let runs = match run(&source, options) {
            Ok(runs) => runs,
            Err(error) => return assert_can_be_shown(&error, text),
        };
        for report in &runs.reports {
            assert!(!dps || report.ending != Ending::Stale, "{text}");
            for diagnostic in &report.diagnostics {
                assert_can_be_shown(diagnostic, text);
                assert!(!diagnostic.title.contains("has no derivation"), "{diagnostic:?}\n{text}");
            }
        }
        assert_derivations_are_valid(runs, text);
    }
    for converted in
        [Conversion::Full, Conversion::Selective].map(|how| il::convert(&source, how)).iter().flatten()
    {
        let analyses = il::analyse(&Source::new(converted).expect(text)).expect(converted);
        assert!(analyses.iter().all(|(_, analysis)| matches!(analysis, Ok(None))), "{text}\n{converted}");
    }
}
