//! The `adjudge` command.

mod check;
mod il;
mod json;
mod output;
mod render;
mod rules;

use adjudge_semantics::CalculusName;
use clap::{Parser, Subcommand};
use output::{Output, Status};
use std::path::PathBuf;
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
}

const EXIT_STATUSES: &str = "Exit status:
  0  every derivation is valid
  1  some derivation is invalid or incomplete
  2  a file could not be read or parsed, a limit was passed, or the usage was wrong";

#[derive(Subcommand)]
enum Command {
    /// Check every derivation, and report each faulty step
    Check {
        /// The files to check; `-` is standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print one JSON document instead of reports
        #[arg(long)]
        json: bool,
    },
    /// Print a file with the blanks of its derivations filled
    Fill {
        /// The file to fill; `-` is standard input
        file: PathBuf,
    },
    /// Show a calculus's rules as inference figures
    Rules {
        /// The name after `calculus` in a file
        calculus: CalculusName,
        /// Show only the rules with this name
        rule: Option<String>,
    },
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

fn main() -> ExitCode {
    let (mut out, mut err) = (Output::stdout(), Output::stderr());
    let status = match Arguments::parse().command {
        Command::Check { files, json: true } => json::check(&files, &mut out),
        Command::Check { files, json: false } => check::check(&files, &mut out, &mut err),
        Command::Dps { file, selective } => il::dps(&file, selective, &mut out, &mut err),
        Command::Agnostic { file, derive } => il::agnostic(&file, derive, &mut out, &mut err),
        Command::Fill { file } => check::fill(&file, &mut out, &mut err),
        Command::Rules { calculus, rule } => rules::show(calculus, rule.as_deref(), &mut out, &mut err),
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
