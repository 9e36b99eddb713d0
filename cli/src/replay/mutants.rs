//! `adjudge replay --mutants`.

use super::json::shown;
use super::{MUTANTS, Options, all_mutants, progress_bar, select, threatened_by};
use crate::output::Output;
use adjudge_semantics::replay::Settings;
use serde_json::json;
use std::time::{Duration, Instant};

/// How long the search for one mutant may take.
const PATIENCE: Duration = Duration::from_secs(10);

pub fn mutants(options: &Options, out: &mut Output) -> Result<bool, String> {
    let chosen = select(all_mutants(), &options.names, |it| vec![it.name, it.calculus.as_str()], MUTANTS)?;
    let width = chosen.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let (bar, mut settings) = (progress_bar(chosen.len() as u64), Settings::default());
    let (mut entries, mut missed) = (Vec::new(), 0);
    settings.seed = options.seed.unwrap_or(0);
    for &mutant in &chosen {
        let mut fields =
            json!({"name": mutant.name, "calculus": mutant.calculus.as_str(), "fault": mutant.fault});
        let mut line = mutant.fault.to_owned();
        if !options.list {
            settings.mutant = Some(mutant);
            bar.set_message(mutant.name);
            let start = Instant::now();
            let (catch, time) = (mutant.hunt_among(&threatened_by(mutant), settings.seed), start.elapsed());
            let is_caught = catch.is_some() && time <= PATIENCE;
            missed += usize::from(!is_caught);
            line = catch.as_ref().map_or("SURVIVES".to_owned(), |it| {
                let late = if is_caught { "" } else { ", which is TOO SLOW" };
                let (name, case, seconds) =
                    (it.obligation.name(), it.counterexample.case, time.as_secs_f64());
                format!("breaks {name} at case {case}, in {seconds:.2} s{late}")
            });
            fields["caught"] = json!(is_caught);
            fields["seconds"] = json!(time.as_secs_f64());
            fields["theorem"] = json!(catch.as_ref().map(|it| it.obligation.name()));
            fields["counterexample"] =
                json!(catch.map(|it| shown(&it.obligation, &it.counterexample, &settings)));
            bar.inc(1);
        }
        if !options.json {
            bar.suspend(|| {
                out.line(format_args!("{:width$}  {line}", mutant.name));
                out.flush();
            });
        }
        entries.push(fields);
    }
    bar.finish_and_clear();
    if options.json {
        out.line(json!({"mutants": entries}));
    } else if !options.list {
        out.line(format_args!("\ncaught: {} of {}", chosen.len() - missed, chosen.len()));
    }
    Ok(missed == 0)
}
