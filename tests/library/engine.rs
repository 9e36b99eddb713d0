//! The engines meet their obligations, and each broken one does not.

use adjudge_engine::calculi::{self, Options, mutants};
use adjudge_semantics::replay::{Obligation, Settings, Verdict};
use adjudge_semantics::runs::Ending;
use adjudge_semantics::{CalculusName, Source};

fn obligations(calculus: CalculusName) -> Vec<Obligation> {
    calculi::obligations(adjudge_extracted::run).into_iter().filter(|it| it.calculus() == calculus).collect()
}

#[test]
fn each_calculus_agrees_with_its_algorithm_and_passes_its_audit() {
    let mut settings = Settings::default();
    (settings.cases, settings.seed) = (200, 1);
    for &calculus in CalculusName::ALL {
        let obligations = obligations(calculus);
        assert_eq!(obligations.len(), 3, "{calculus}");
        for obligation in obligations {
            let report = obligation.replay(&settings, &|_| ());
            assert_eq!(report.verdict, Verdict::Holds, "{obligation:?}: {report:#?}");
            assert!(report.statistics.propagations >= 150, "{obligation:?}: {report:#?}");
        }
    }
}

#[test]
fn each_broken_engine_fails_its_audit_on_a_small_file_that_the_real_one_passes() {
    let mut options = Options::default();
    options.audit = true;
    for mutant in mutants() {
        let mut audit = obligations(mutant.calculus);
        audit.retain(|it| it.name().ends_with("engine_passes_audit"));
        let file = mutant.hunt_among(&audit, 1).expect(mutant.name).counterexample.file;
        assert!(file.lines().count() <= 30, "{}\n{file}", mutant.name);
        let report = &calculi::run(&Source::new(&file).unwrap(), options).unwrap().reports[0];
        assert!(matches!(report.ending, Ending::Done | Ending::Stuck), "{}\n{file}", mutant.name);
    }
}

#[test]
fn our_copy_of_figure_14_gives_a_wrong_result() {
    let mut settings = Settings::default();
    settings.mutant = mutants().find(|it| it.name == "engine-undo-as-printed");
    let report = obligations(CalculusName::Sail)[0].replay(&settings, &|_| ());
    let reason = report.counterexample.unwrap().reason;
    assert!(reason.contains("the engine has") && reason.contains("and the algorithm"), "{reason}");
}
