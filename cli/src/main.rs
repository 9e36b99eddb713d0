//! The `adjudge` command.

mod check;
mod completions;
mod destination;
mod diagnostics;
mod escape;
mod examples;
mod exercise;
mod grade;
mod il;
mod input;
mod json;
mod output;
mod picture;
mod render;
mod replay;
mod rewrite;
mod rules;
mod run;
mod serve;
mod watch;

use adjudge_semantics::CalculusName;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use destination::Destination;
use output::{Output, Status};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

// A long derivation is millions of small nodes.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Checks derivations in the calculi of self-adjusting computation.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUSES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Write to this file instead of standard output
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    output: Option<PathBuf>,
}

const EXIT_STATUSES: &str = "Exit status:
  0  every derivation is valid, every round has a result, or every obligation is as expected
  1  some derivation is invalid or incomplete, a program is stuck, or an audit or an obligation fails
  2  a file could not be read or parsed, a limit was passed, or the usage was wrong";

#[derive(Subcommand)]
enum Command {
    /// Check every derivation, and report each faulty step
    Check(check::Options),
    /// Evaluate each `run` item, and propagate its changes, with the algorithm extracted from Coq or on an engine
    Run(run::Options),
    /// Open a workbench in the browser, to edit, check and step through files
    Serve(serve::Options),
    /// Replay the theorems as property tests, on the real rules or on broken ones
    Replay(replay::Options),
    /// Print a file's valid derivations as proofs
    Export {
        /// The file to export; `-` is standard input
        file: PathBuf,
        /// As a Coq file that proves each conclusion in the relation itself
        #[arg(long, required = true)]
        coq: bool,
    },
    /// Print a file with the blanks of its derivations filled
    Fill {
        /// The file to fill; `-` is standard input
        file: PathBuf,
    },
    /// Generate a seeded sheet of exercises for each student, with its solutions
    Exercise(exercise::Options),
    /// Grade hand-ins against the goals of a sheet of exercises
    Grade(grade::Options),
    /// Draw derivations, runs or a calculus's rules as LaTeX, HTML or SVG
    Render(render::Options),
    /// Show a calculus's rules as inference figures
    Rules {
        /// The name after `calculus` in a file
        calculus: CalculusName,
        /// Show only the rules with this name
        rule: Option<String>,
        /// Print one JSON document
        #[arg(long)]
        json: bool,
    },
    /// List the examples that come with the program, or print one
    Examples(examples::Options),
    /// Print a script that completes these commands in a shell
    Completions(completions::Options),
    /// Convert a file's IL programs to destination-passing style
    Dps {
        /// The file to convert; `-` is standard input
        file: PathBuf,
        /// Give no destination to a push that cannot reach an update
        #[arg(long)]
        selective: bool,
    },
    /// Say whether a file's IL programs are store agnostic
    Agnostic {
        /// The file to analyse; `-` is standard input
        file: PathBuf,
        /// Print the runs that show a program not to be, as a file to check
        #[arg(long)]
        derive: bool,
    },
}

/// Where the command's output goes, or why it cannot go where `-o` says.
fn output(arguments: &Arguments, matches: &ArgMatches) -> Result<Output, String> {
    let Some(path) = arguments
        .output
        .as_deref()
        .filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout"))
    else {
        return Ok(Output::stdout());
    };
    let inputs = match &arguments.command {
        Command::Serve(_) | Command::Check(check::Options { watch: true, .. }) => {
            return Err(
                "`-o` is for a command that ends, and this one goes on until it is stopped".to_owned()
            );
        }
        // What it prints is the file itself, with nothing lost.
        Command::Fill { .. } => Vec::new(),
        _ => matches.subcommand().map(|(_, own)| paths(own)).unwrap_or_default(),
    };
    let destination = Destination::new(path, inputs)?;
    let is_fresh = matches!(arguments.command, Command::Exercise(_) | Command::Examples(_));
    Ok(Output::file(if is_fresh { destination.sparing_items() } else { destination }))
}

/// The paths among a command's own arguments.
fn paths(matches: &ArgMatches) -> Vec<&Path> {
    let ids = matches.ids().map(|id| id.as_str()).filter(|&id| id != "output");
    let values = ids.filter_map(|id| matches.try_get_many::<PathBuf>(id).ok().flatten());
    values.flatten().map(PathBuf::as_path).collect()
}

fn main() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut out = output(&arguments, &matches)
        .unwrap_or_else(|why| clap::Error::raw(clap::error::ErrorKind::InvalidValue, why + "\n").exit());
    let mut err = Output::stderr();
    let status = match arguments.command {
        Command::Check(options) => check::check(&options, &mut out, &mut err),
        Command::Run(options) => run::run(&options, &mut out, &mut err),
        Command::Serve(options) => serve::serve(&options, &mut out, &mut err),
        Command::Replay(options) => replay::replay(&options, &mut out, &mut err),
        Command::Exercise(options) => exercise::exercise(&options, &mut out, &mut err),
        Command::Grade(options) => grade::grade(&options, &mut out, &mut err),
        Command::Render(options) => render::render(&options, &mut out, &mut err),
        Command::Export { file, coq: _ } => rewrite::export(&file, &mut out, &mut err),
        Command::Dps { file, selective } => il::dps(&file, selective, &mut out, &mut err),
        Command::Agnostic { file, derive } => il::agnostic(&file, derive, &mut out, &mut err),
        Command::Fill { file } => rewrite::fill(&file, &mut out, &mut err),
        Command::Rules { calculus, rule, json } => {
            rules::show(calculus, rule.as_deref(), json, &mut out, &mut err)
        }
        Command::Examples(options) => examples::examples(&options, &mut out, &mut err),
        Command::Completions(options) => completions::completions(&options, Arguments::command(), &mut out),
    };
    let status = match out.finish() {
        Ok(()) => status,
        Err(error) => {
            err.line(format_args!("error: cannot write the output: {error}"));
            Status::Trouble
        }
    };
    // There is nowhere left to report a failure to write to standard error.
    let _ = err.finish();
    ExitCode::from(status as u8)
}
