//! A report about one place in a file.

use crate::notation::Span;
use crate::term::Name;
use thiserror::Error;

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The file cannot be read, or passes a limit.
    Unreadable,
    /// A step is wrong.
    Fault,
    /// A step has a hole, or lacks something that only its author can supply.
    Gap,
    /// Something is doubtful, but no verdict depends on it.
    Warning,
}

/// Words attached to a span.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// What to underline.
    pub span: Span,
    /// What to say about it; may be empty.
    pub text: String,
    /// Whether this is the offending part, and not its context.
    pub primary: bool,
}

/// A report, ready to be shown beside its source.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("{title}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about.
    pub kind: DiagnosticKind,
    /// The step, or the text that cannot be read; `None` if it is about the whole file.
    pub span: Option<Span>,
    /// The rule that the step names.
    pub rule: Option<String>,
    /// What is wrong, in one line.
    pub title: String,
    /// The parts of the source that matter.
    pub labels: Vec<Label>,
    /// Background.
    pub notes: Vec<String>,
    /// What to try.
    pub help: Vec<String>,
    pub(crate) cause: Cause,
}

/// What stopped the parser, for whatever improves on its report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// A token that the grammar has no place for.
    Unexpected,
    /// A bracket that is opened, and not closed.
    Unclosed,
    /// A bracket that is closed, and not opened.
    Unopened,
    /// A variable that nothing binds.
    Unbound(Name),
    Other,
}

impl Diagnostic {
    /// A report that a whole file cannot be read.
    pub fn error(title: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic {
            kind: DiagnosticKind::Unreadable,
            span: None,
            rule: None,
            title: title.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            cause: Cause::Other,
        })
    }

    /// Underlines the offending part.
    pub fn at(mut self: Box<Self>, span: Span, text: impl Into<String>) -> Box<Self> {
        self.span.get_or_insert(span);
        self.labels.push(Label { span, text: text.into(), primary: true });
        self
    }

    pub(crate) fn also(mut self: Box<Self>, span: Span, text: impl Into<String>) -> Box<Self> {
        self.labels.push(Label { span, text: text.into(), primary: false });
        self
    }

    pub(crate) fn caused_by(mut self: Box<Self>, cause: Cause) -> Box<Self> {
        self.cause = cause;
        self
    }

    /// Adds background.
    pub fn note(mut self: Box<Self>, note: impl Into<String>) -> Box<Self> {
        self.notes.push(note.into());
        self
    }

    /// Adds something to try.
    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help.push(help.into());
        self
    }
}
