//! The standard streams, the exit status, and wording that the commands share.

pub use adjudge_semantics::words::count as counted;

use crate::destination::Destination;
use adjudge_semantics::Recovered;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    NotValid = 1,
    Trouble = 2,
}

impl Status {
    pub fn of_reading<T>(recovered: &Recovered<T>) -> Status {
        if recovered.errors.is_empty() { Status::Success } else { Status::Trouble }
    }
}

enum Sink {
    Stream(BufWriter<Box<dyn Write>>),
    /// The document is kept until it is whole.
    File(Destination, Vec<u8>),
}

/// A stream that remembers its first error, so that checking goes on to the right exit status.
pub struct Output {
    sink: Sink,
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
        Output { sink: Sink::Stream(BufWriter::new(Box::new(stream))), error: None, coloured }
    }

    pub fn file(destination: Destination) -> Output {
        Output { sink: Sink::File(destination, Vec::new()), error: None, coloured: false }
    }

    fn stream(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Stream(stream) => stream,
            Sink::File(_, document) => document,
        }
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn text(&mut self, text: impl Display) {
        if self.error.is_none() {
            self.error = write!(self.stream(), "{text}").err();
        }
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        if self.error.is_none() {
            self.error = self.stream().write_all(bytes).err();
        }
    }

    pub fn line(&mut self, line: impl Display) {
        self.text(format_args!("{line}\n"));
    }

    pub fn flush(&mut self) {
        if self.error.is_none() {
            self.error = self.stream().flush().err();
        }
    }

    /// A reader that stops early, as `head` does, is no error. A command that prints nothing leaves its file as it was.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush();
        if let Sink::File(destination, document) = &self.sink
            && !document.is_empty()
        {
            return destination.write(document);
        }
        self.error.filter(|error| error.kind() != ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }
}
