//! The standard streams, the exit status, and wording that the commands share.

pub use adjudge_semantics::words::count as counted;

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    NotValid = 1,
    Trouble = 2,
}

/// A stream that remembers its first error, so that checking goes on to the right exit status.
pub struct Output {
    stream: BufWriter<Box<dyn Write>>,
    error: Option<io::Error>,
    pub coloured: bool,
}

impl Output {
    pub fn stdout() -> Output {
        Output::new(io::stdout().lock())
    }

    /// Not locked, since other threads draw the progress bar on it.
    pub fn stderr() -> Output {
        Output::new(io::stderr())
    }

    fn new(stream: impl Write + IsTerminal + 'static) -> Output {
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        let coloured = stream.is_terminal() && !declined;
        Output { stream: BufWriter::new(Box::new(stream)), error: None, coloured }
    }

    pub fn text(&mut self, text: impl Display) {
        if self.error.is_none() {
            self.error = write!(self.stream, "{text}").err();
        }
    }

    pub fn line(&mut self, line: impl Display) {
        self.text(format_args!("{line}\n"));
    }

    pub fn flush(&mut self) {
        if self.error.is_none() {
            self.error = self.stream.flush().err();
        }
    }

    /// A reader that stops early, as `head` does, is no error.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush();
        self.error.filter(|error| error.kind() != ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }
}
