//! `adjudge examples`: the files of `examples/`, embedded in the binary.

use crate::output::{Output, Status};
use adjudge_semantics::words::nearest;
use clap::Args;

pub struct Example {
    /// Its path under `examples/`, without `.adj`.
    pub name: &'static str,
    pub text: &'static str,
}

pub const ALL: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

impl Example {
    /// The first sentence of the comment that opens the file.
    pub fn summary(&self) -> String {
        let lines = self.text.lines().map_while(|line| line.strip_prefix('#'));
        let words: Vec<_> = lines.flat_map(str::split_whitespace).collect();
        words.split_inclusive(|word| word.ends_with('.')).next().unwrap_or_default().join(" ")
    }
}

#[derive(Args)]
pub struct Options {
    /// Print this one, such as `first` or `sail/programs/map`
    #[arg(value_name = "NAME")]
    example: Option<String>,
}

pub fn examples(options: &Options, out: &mut Output, err: &mut Output) -> Status {
    let Some(asked) = &options.example else {
        let width = ALL.iter().map(|example| example.name.len()).max().unwrap_or(0);
        for example in ALL {
            out.line(format_args!("{:width$}  {}", example.name, example.summary()));
        }
        return Status::Success;
    };
    // The docs name an example by its path in the repository.
    let name = asked.strip_prefix("examples/").unwrap_or(asked);
    let name = name.strip_suffix(".adj").unwrap_or(name);
    if let Some(example) = ALL.iter().find(|example| example.name == name) {
        out.text(example.text);
        return Status::Success;
    }
    err.line(format_args!("error: there is no example called `{asked}`"));
    let names = || ALL.iter().map(|example| example.name);
    let mut near: Vec<_> = names().filter(|own| own.split('/').any(|part| part == name)).collect();
    if near.is_empty() {
        near.extend(nearest(name, names()));
    }
    if near.is_empty() {
        err.line("help: `adjudge examples` lists them all");
    } else {
        err.line(format_args!("help: did you mean `{}`?", near.join("` or `")));
    }
    Status::Trouble
}
