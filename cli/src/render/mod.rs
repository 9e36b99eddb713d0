//! `adjudge render`: derivations, runs and rule sheets as LaTeX, HTML or SVG.
//!
//! `items`, `runs` and `rules` build one `Document` whatever the format, and each format only writes it out.

mod abbreviations;
mod comments;
mod document;
mod figure;
mod formula;
mod html;
mod items;
mod latex;
mod letters;
mod rules;
mod runs;
mod svg;
mod writer;

use crate::input::Input;
use crate::output::{Output, Status};
use adjudge_semantics::CalculusName;
use clap::{Args, ValueEnum};
use items::Rendering;
use std::path::PathBuf;

#[derive(Args)]
pub struct Options {
    /// The file whose derivations and runs to draw; `-` is standard input
    #[arg(required_unless_present = "rules", conflicts_with = "rules")]
    file: Option<PathBuf>,
    /// The format to print
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Draw a calculus's rules instead of a file
    #[arg(long, value_name = "CALCULUS")]
    rules: Option<CalculusName>,
    /// Draw only the items, or the rules, with this name
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// The most steps to draw of one derivation
    #[arg(long, value_name = "COUNT", default_value_t = 300, value_parser = clap::value_parser!(u32).range(..=20_000))]
    steps: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A whole document for pdflatex, with mathpartir
    Latex,
    /// One self-contained page
    Html,
    /// One image
    Svg,
}

pub fn render(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let only = options.only.as_deref();
    let (document, status) = match (options.rules, &options.file) {
        (Some(calculus), _) => match crate::rules::sections(calculus, only) {
            none if none.is_empty() => return crate::rules::show(calculus, only, false, out, err),
            sections => (rules::sheet(calculus, &sections), Status::Success),
        },
        (None, file) => {
            let input = Input::read(&file.clone().unwrap_or_default());
            let read = input.recover(only, items::outlined);
            input.report_unread(&read, err);
            match input
                .source
                .as_ref()
                .map_or(Ok(None), |source| items::file(&input.name, source, &read, options))
            {
                Ok(Some(Rendering { document, status, warnings })) => {
                    warnings.iter().for_each(|warning| input.report(warning, err));
                    (document, status)
                }
                Ok(None) => return Status::Trouble,
                Err(error) => return input.refuse(&error, err),
            }
        }
    };
    out.text(match options.to {
        Format::Latex => latex::write(&document),
        Format::Html => html::write(&document),
        Format::Svg => svg::write(&document),
    });
    status
}
