//! `run` items, and the reports on a program that is not well-formed.

use super::{Chains, Parser};
use crate::il::well_formed::length;
use crate::il::{Command, Flaw, Judgment, Phrase, Program, Store};
use crate::limits;
use crate::notation::{Glossary, run_item};
use crate::notation::{Item, Parsed, Source, Span, Token, read_file, rounds};
use crate::report::{Diagnostic, DiagnosticKind, count, nearest};
use crate::term::{Sort, Summarize};

/// A `run` item: a program, its first store, and changes to that.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// The item's name.
    pub name: String,
    /// Where the item's keyword and name are written.
    pub span: Span,
    /// Whether the file asks for the live-variable variant.
    pub live: bool,
    /// The first store.
    pub store: Store,
    /// The program.
    pub program: Program,
    /// The blocks that each change overrides.
    pub changes: Vec<Store>,
    /// Where the first store, the program and each change are written, if the item was read from a file.
    pub parts: Vec<Span>,
}

impl Script {
    /// The store that each round starts in. Changes accumulate.
    pub fn stores(&self) -> impl Iterator<Item = Store> {
        rounds(&self.store, &self.changes)
    }

    pub(super) fn inputs(&self) -> [Phrase; 3] {
        [self.store.clone().into(), self.program.environment.clone().into(), self.program.expr.clone().into()]
    }

    pub(super) fn to_item(&self, glossary: &mut Glossary<Phrase>) -> String {
        let changes: Vec<_> = self.changes.iter().cloned().map(Phrase::from).collect();
        run_item(&self.name, &self.inputs(), &changes, glossary)
    }

    /// The program that a derivation starts from, unless it starts in the middle of one.
    pub(super) fn starting(item: &Item, live: bool, first: &Judgment) -> Option<Script> {
        let state = match first {
            Judgment::Reference(step) => step.before.clone(),
            Judgment::Tracing(step) | Judgment::Live(step) if step.before.context.is_empty() => {
                step.before.state()
            }
            _ => return None,
        };
        let Command::Expr(expr) = state.command else { return None };
        let is_known = !state.store.summary().and(state.environment.summary()).has_unknown();
        let program = Program { environment: state.environment, expr };
        (is_known && state.stack.is_empty()).then(|| Script {
            name: item.name.to_string(),
            span: item.head,
            live,
            store: state.store,
            program,
            changes: Vec::new(),
            parts: Vec::new(),
        })
    }
}

/// The `run` items of an IL file.
pub fn scripts(source: &Source) -> Result<Vec<Script>, Box<Diagnostic>> {
    let mut chains = Chains::default();
    read_file(source, &mut chains, None)?;
    Ok(chains.scripts)
}

impl Parser<'_> {
    /// Reads `store, environment, program change {…} …`.
    pub(super) fn script(&mut self, item: &Item, live: bool) -> Parsed<Script> {
        self.begin_phrase();
        let start = self.start();
        let store = self.phrase_of(Sort::Store)?;
        let mut parts = vec![self.since(start)];
        self.expect(Token::Comma, "`,` and an environment")?;
        let start = self.start();
        let environment = self.phrase_of(Sort::Environment)?;
        self.expect(Token::Comma, "`,` and a program")?;
        let (program, mut changes) = (Program { environment, expr: self.expr()? }, Vec::new());
        parts.push(self.since(start));
        while self.eat_word("change") {
            let start = self.start();
            changes.push(self.phrase_of(Sort::Store)?);
            parts.push(self.since(start));
        }
        Ok(Script { name: item.name.to_string(), span: item.head, live, store, program, changes, parts })
    }

    /// Where a part of a program is written; failing that, `item`.
    pub(super) fn span_of(&self, part: &(impl Clone + Into<Phrase>), item: Span) -> Span {
        self.origin(&part.clone().into()).unwrap_or(item)
    }

    /// The reports on the first few `flaws` of `program`.
    pub(super) fn flaws(&self, flaws: &[Flaw], program: &Program, item: Span) -> Vec<Diagnostic> {
        flaws.iter().take(REPORTED_FLAWS).map(|flaw| self.flaw(flaw, program, item)).collect()
    }

    pub(super) fn flaw(&self, flaw: &Flaw, program: &Program, item: Span) -> Diagnostic {
        let error = Diagnostic::error(flaw.to_string());
        let words = |pop| count(length(pop), "word");
        let mut error = match flaw {
            Flaw::Duplicate { first, second, .. } => {
                let (first, second) = (self.span_of(first, item), self.span_of(second, item));
                let error = match first == second {
                    true => error.at(second, "this stands in the program twice, or binds the name twice"),
                    false => error.at(second, "bound again here").also(first, "first bound here"),
                };
                error.note("IL is dynamically scoped, so the paper takes all names to be distinct")
            }
            Flaw::NoVariable(name, at) | Flaw::NoFunction(name, at) => {
                let error = error.at(self.span_of(at, item), "used here");
                let known = program
                    .binders()
                    .into_iter()
                    .map(|(name, ..)| name.as_str())
                    .filter(|known| *known != name.as_str());
                match nearest(name.as_str(), known).filter(|_| name.as_str().len() > 1) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error,
                }
            }
            Flaw::Misnamed(_, function) => error.at(self.span_of(function, item), "defined here"),
            Flaw::Arguments { function, from, .. } => error
                .at(self.span_of(from, item), format!("gives {}", words(from)))
                .also(self.span_of(function, item), "defined here"),
            Flaw::Arity(first, second) => error
                .at(self.span_of(second, item), format!("returns {}", words(second)))
                .also(self.span_of(first, item), format!("returns {}", words(first)))
                .note("every way out of a computation must return the same number of words"),
        };
        error.kind = DiagnosticKind::Fault;
        *error
    }
}

/// More flaws than this in one program are left for when these are mended.
pub(super) const REPORTED_FLAWS: usize = 20;

/// Refuses a program that is too large to walk with its abbreviations written out.
pub(super) fn check_size(program: &Program, item: Span) -> Parsed<()> {
    if program.environment.summary().and(program.expr.summary()).size() <= limits::PROGRAM_NODES {
        return Ok(());
    }
    let title = format!(
        "written out, this program would pass the limit of {} nodes for an analysis",
        limits::PROGRAM_NODES
    );
    Err(Diagnostic::error(title).at(item, "too large"))
}

pub(super) fn warnings(parser: &Parser, program: &Program, item: Span) -> Vec<Diagnostic> {
    let found = match check_size(program, item) {
        Ok(()) => parser.flaws(&program.flaws(), program, item),
        Err(error) => vec![*error.note("it was not checked for well-formedness")],
    };
    found.into_iter().map(|flaw| Diagnostic { kind: DiagnosticKind::Warning, ..flaw }).collect()
}
