//! `adjudge run`.

use crate::input::Input;
use crate::json;
use crate::output::{Output, Status, counted};
use adjudge_engine::calculi;
use adjudge_semantics::runs::{Ending, FUEL, Report, RoundReport, Runs};
use adjudge_semantics::{Detail, Diagnostic, Recovered, Source};
use clap::{ArgGroup, Args};
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};

/// How many cells a round shows, and how many characters of each. `--json` has them all.
const SHOWN_CELLS: usize = 12;
const SHOWN_CHARACTERS: usize = 160;

#[derive(Args)]
#[command(group = ArgGroup::new("on_engine").args(["engine", "audit"]).multiple(true))]
pub struct Options {
    /// The file to run; `-` is standard input
    file: PathBuf,
    /// Print a file with each round's derivation instead
    #[arg(long)]
    derive: bool,
    /// Leave no blanks in the derivations
    #[arg(long, requires = "derive")]
    explicit: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// For IL: convert each program to destination-passing style first
    #[arg(long)]
    dps: bool,
    /// For IL: keep live variables only, as the header `calculus il live` does
    #[arg(long)]
    live: bool,
    /// For IFL: mark every location that is written again, as the paper's rules do
    #[arg(long, conflicts_with = "on_engine")]
    no_cutoff: bool,
    /// The most steps that one round may take
    #[arg(long, value_name = "STEPS", default_value_t = FUEL, value_parser = clap::value_parser!(u64).range(..=1 << 60))]
    fuel: u64,
    /// Use an efficient engine, which visits only what a change affects
    #[arg(long)]
    engine: bool,
    /// Use an engine, and after each round have the checker accept a derivation with its trace
    #[arg(long)]
    audit: bool,
    /// Show how long the engine takes for each round
    #[arg(long, requires = "on_engine")]
    time: bool,
    /// For IL on the engine: give every push a destination
    #[arg(long, requires = "on_engine")]
    no_selective: bool,
    /// For IL on the engine: give every action a time stamp of its own
    #[arg(long, requires = "on_engine")]
    no_sharing: bool,
}

impl Options {
    fn perform(&self, source: &Source) -> Result<Runs, Box<Diagnostic>> {
        let mut options = calculi::Options::default();
        let run = &mut options.run;
        (run.fuel, run.dps, run.live, run.cutoff) = (self.fuel, self.dps, self.live, !self.no_cutoff);
        run.derive = self.derive.then_some(if self.explicit { Detail::Explicit } else { Detail::Blanks });
        run.stores = self.json;
        if !self.engine && !self.audit {
            return adjudge_extracted::run(source, *run);
        }
        (options.audit, options.time) = (self.audit, self.time);
        (options.selective, options.sharing) = (!self.no_selective, !self.no_sharing);
        calculi::run(source, options)
    }
}

pub fn run(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let (path, input) = (&options.file, Input::read(&options.file));
    let read = input.recover(None, |source| options.perform(source));
    let reports = read.value.iter().flat_map(|runs| &runs.reports);
    if options.json {
        out.line(document(path, &input, &read));
    } else {
        input.report_unread(&read, err);
        let derivations = read.value.as_ref().and_then(|runs| runs.derivations.as_deref());
        out.text(derivations.unwrap_or_default());
        for report in reports.clone() {
            if derivations.is_none() {
                show(report, &input.name, out);
            }
            out.flush();
            report.diagnostics.iter().for_each(|diagnostic| input.report(diagnostic, err));
            err.flush();
        }
    }
    reports.map(status).fold(Status::of_reading(&read), Status::max)
}

pub fn status(report: &Report) -> Status {
    match report.ending {
        Ending::Done => Status::Success,
        Ending::Stuck | Ending::Stale | Ending::IllFormed | Ending::FailedAudit => Status::NotValid,
        _ => Status::Trouble,
    }
}

pub fn ending(report: &Report) -> &'static str {
    match report.ending {
        Ending::Done => "done",
        Ending::Stuck => "stuck",
        Ending::Stale => "stale",
        Ending::IllFormed => "ill-formed",
        Ending::OutOfFuel => "out of fuel",
        Ending::FailedAudit => "failed audit",
        _ => "aborted",
    }
}

/// What the round reused and did.
pub fn work(round: &RoundReport) -> String {
    let done = round.counts.iter().filter(|(_, count)| *count > 0);
    done.map(|(what, count)| format!("{what}: {count}")).collect::<Vec<_>>().join(", ")
}

fn show(report: &Report, file: &str, out: &mut Output) {
    out.line(format_args!("{file}: {}", report.name));
    for (number, round) in report.rounds.iter().enumerate() {
        out.line(format_args!("  round {number}: {}", shortened(&round.value)));
        if let Some(stale) = &round.stale {
            out.line(format_args!(
                "    from scratch, since propagation is STALE: it gave {}",
                shortened(stale)
            ));
        }
        for (location, contents) in round.cells.iter().take(SHOWN_CELLS) {
            out.line(format_args!("    {location} = {}", shortened(contents)));
        }
        if let more @ 1.. = round.cells.len().saturating_sub(SHOWN_CELLS) {
            out.line(format_args!("    and {}", counted(more, "more cell")));
        }
        let done = work(round);
        if !done.is_empty() {
            out.line(format_args!("    ({done})"));
        }
        if let Some(steps) = round.audited_steps {
            out.line(format_args!(
                "    audited: the checker accepts this trace, by {}",
                counted(steps, "step")
            ));
        }
    }
}

fn shortened(text: &str) -> String {
    if text.len() <= SHOWN_CHARACTERS {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(SHOWN_CHARACTERS / 2)];
    let tail = &text[text.floor_char_boundary(text.len() - SHOWN_CHARACTERS / 4)..];
    format!(
        "{} … {}",
        head.rsplit_once(' ').map_or(head, |cut| cut.0),
        tail.split_once(' ').map_or(tail, |cut| cut.1)
    )
}

fn document(path: &Path, input: &Input, read: &Recovered<Runs>) -> Value {
    let item = |report: &Report| {
        let messages: Vec<_> =
            report.diagnostics.iter().map(|message| json::diagnostic(message, input)).collect();
        let rounds: Vec<_> = report.rounds.iter().map(round).collect();
        json!({"name": report.name, "ending": ending(report), "rounds": rounds, "messages": messages})
    };
    let mut file = json::file(path, input, read);
    file["runs"] = read.value.iter().flat_map(|runs| &runs.reports).map(item).collect();
    if let Some(text) = read.value.as_ref().and_then(|runs| runs.derivations.as_ref()) {
        file["derivations"] = json!(text);
    }
    json!({"files": [file]})
}

fn round(round: &RoundReport) -> Value {
    let object = |entries: &[(String, String)]| -> Map<_, _> {
        entries.iter().map(|(key, text)| (key.clone(), json!(text))).collect()
    };
    let counts: Map<_, _> = round
        .counts
        .iter()
        .map(|(what, count)| (what.replace(' ', "_").replace('-', ""), json!(count)))
        .collect();
    let mut fields = json!({"value": round.value, "stale": round.stale, "cells": object(&round.cells), "counts": counts, "store": object(&round.store)});
    if let Some(steps) = round.audited_steps {
        fields["audited_steps"] = json!(steps);
    }
    fields
}
