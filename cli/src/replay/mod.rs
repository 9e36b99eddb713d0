//! `adjudge replay`.

mod json;
mod mutants;
mod text;

use crate::output::{Output, Status};
use adjudge_engine::calculi;
use adjudge_semantics::replay::{Mutant, Obligation, Report, Settings, Statistics};
use adjudge_semantics::words::nearest;
use adjudge_semantics::{CalculusName, JudgmentForm};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

#[derive(Args)]
pub struct Options {
    /// Only these: a theorem such as `Sail.lemma_4_7`, one such as `check_sound` in every calculus, or a calculus
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// List the obligations, or with `--mutants` the broken semantics, and run nothing
    #[arg(long, conflicts_with_all = ["cases", "seed"])]
    list: bool,
    /// How many cases each obligation gets [default: 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1 << 40))]
    cases: Option<u64>,
    /// The same seed gives the same cases [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Use this broken semantics, and show which theorems fall
    #[arg(long = "break", value_name = "MUTANT")]
    mutant: Option<String>,
    /// Search for a theorem that each broken semantics makes false; NAME is then a mutant or a calculus
    #[arg(long, conflicts_with_all = ["mutant", "cases"])]
    mutants: bool,
}

pub fn replay(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let outcome = if options.mutants { mutants::mutants(options, out) } else { obligations(options, out) };
    match outcome {
        Ok(true) => Status::Success,
        Ok(false) => Status::NotValid,
        Err(mistake) => {
            err.line(format_args!("error: {mistake}"));
            Status::Trouble
        }
    }
}

/// The items that any of `names` stands for, or all if there is no name. `listing` is what shows them.
fn select<T>(
    mut items: Vec<T>,
    names: &[String],
    spellings: impl Fn(&T) -> Vec<&str>,
    (what, listing): (&str, &str),
) -> Result<Vec<T>, String> {
    let is_called = |item: &T, name: &str| spellings(item).iter().any(|own| own.eq_ignore_ascii_case(name));
    if let Some(name) = names.iter().find(|name| !items.iter().any(|item| is_called(item, name))) {
        let near = nearest(name, items.iter().flat_map(&spellings));
        let guess = near.map(|own| format!("did you mean `{own}`? ")).unwrap_or_default();
        return Err(format!(
            "there is no {what} `{}`\nhelp: {guess}`{listing}` names them all",
            name.escape_debug()
        ));
    }
    items.retain(|item| names.is_empty() || names.iter().any(|name| is_called(item, name)));
    Ok(items)
}

/// For each calculus, those about its rules, its extracted code and its engine.
fn all_obligations() -> Vec<Obligation> {
    let mut all = [adjudge_extracted::obligations(), calculi::obligations(adjudge_extracted::run)].concat();
    all.sort_by_key(|it| CalculusName::ALL.iter().position(|&calculus| calculus == it.calculus()));
    all
}

fn all_mutants() -> Vec<&'static Mutant> {
    Mutant::all().chain(calculi::mutants()).collect()
}

fn is_engine(mutant: &Mutant) -> bool {
    calculi::mutants().any(|engine| engine == mutant)
}

/// The obligations that should notice `mutant`.
fn threatened_by(mutant: &Mutant) -> Vec<Obligation> {
    if !is_engine(mutant) {
        return mutant.theorems();
    }
    calculi::obligations(adjudge_extracted::run)
        .into_iter()
        .filter(|it| it.calculus() == mutant.calculus)
        .collect()
}

const MUTANTS: (&str, &str) = ("broken semantics", "adjudge replay --mutants --list");

fn obligations(options: &Options, out: &mut Output) -> Result<bool, String> {
    let mut settings = Settings::default();
    (settings.cases, settings.seed) = (options.cases.unwrap_or(settings.cases), options.seed.unwrap_or(0));
    let (candidates, listing) = match &options.mutant {
        None => (all_obligations(), "adjudge replay --list".to_owned()),
        Some(name) => {
            let mutant = select(all_mutants(), std::slice::from_ref(name), |it| vec![it.name], MUTANTS)?[0];
            settings.mutant = Some(mutant);
            (threatened_by(mutant), format!("adjudge replay --break {} --list", mutant.name))
        }
    };
    let chosen = select(
        candidates,
        &options.names,
        |it| [it.name()].into_iter().chain(it.name().split('.')).collect(),
        ("obligation", &listing),
    )?;
    let width = chosen.iter().map(|it| it.name().len()).max().unwrap_or(0).max("obligation".len());
    if options.list {
        list(&chosen, width, options.json, out);
        return Ok(true);
    }
    if !options.json {
        settings
            .mutant
            .into_iter()
            .for_each(|mutant| out.line(format_args!("{}: {}\n", mutant.name, mutant.fault)));
        out.line(format_args!("{:width$}  verdict     cases     met  ended  re-read  hit", "obligation"));
    }
    let bar = progress_bar(settings.cases.saturating_mul(chosen.len() as u64));
    let mut results = Vec::new();
    for (number, obligation) in (1..).zip(chosen) {
        bar.set_message(obligation.name().to_owned());
        let report = obligation.replay(&settings, &|cases| bar.inc(cases));
        bar.set_position(settings.cases.saturating_mul(number));
        if !options.json {
            bar.suspend(|| {
                out.line(format_args!("{:width$}  {}", obligation.name(), text::row(&report)));
                out.flush();
            });
        }
        results.push((obligation, report));
    }
    bar.finish_and_clear();
    match options.json {
        true => out.line(json::document(&results, &settings)),
        false => text::conclude(&results, &settings, !options.names.is_empty(), out),
    }
    Ok(results.iter().all(|(_, report)| report.verdict.is_expected()))
}

fn list(obligations: &[Obligation], width: usize, json: bool, out: &mut Output) {
    if json {
        return out.line(json!({"obligations": obligations.iter().map(json::described).collect::<Vec<_>>()}));
    }
    for it in obligations {
        out.line(format_args!("{:width$}  {:7}  {}", it.name(), it.status().to_string(), it.statement()));
    }
}

/// On standard error, and only if that is a terminal.
fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}");
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn total(results: &[(Obligation, Report)]) -> Statistics {
    let mut total = Statistics::default();
    results.iter().for_each(|(_, report)| total.add(&report.statistics));
    total
}

/// The judgments of the calculi that were replayed.
fn forms(results: &[(Obligation, Report)]) -> impl Iterator<Item = (CalculusName, &'static JudgmentForm)> {
    let calculi =
        CalculusName::ALL.iter().filter(|&&calculus| results.iter().any(|(it, _)| it.calculus() == calculus));
    calculi.flat_map(|&calculus| calculus.judgments().iter().map(move |&form| (calculus, form)))
}
