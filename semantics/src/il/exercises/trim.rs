//! Takes out of a configuration what a few steps from it have no use for.

use crate::il::{
    Action, ActionForm as A, Atom, Binding, Command, ContextEntry as Entry, Derivation, Environment, Expr,
    ExprForm as E, Frame, Function, Trace, TracingConfiguration, Word,
};
use crate::term::{Location, Name, Summarize};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// Something to take out wherever it occurs, so that a memo point still matches its record.
#[derive(Clone, PartialEq)]
enum Cut {
    Action(Action),
    /// `pop()` takes its place.
    Code(Expr),
    Variable(Name),
    Cell(Location),
}

/// Rebuilds a configuration without a cut, and notes what is left.
#[derive(Default)]
struct Pass {
    cut: Option<Cut>,
    /// The other cuts, each after the nodes that it saves.
    left: Vec<(u64, Cut)>,
    names: FxHashSet<Name>,
    pointers: FxHashSet<Location>,
}

impl Pass {
    fn keeps(&mut self, size: u64, part: Cut) -> bool {
        let is_kept = self.cut.as_ref() != Some(&part);
        self.left.extend(is_kept.then_some((size, part)));
        is_kept
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        if !matches!(expr.form(), E::Pop(_)) && !self.keeps(expr.summary().size(), Cut::Code(expr.clone())) {
            return Expr::pop(Vec::new());
        }
        self.names.extend(expr.operands().into_iter().filter_map(Atom::variable));
        self.names.extend(expr.callee());
        expr.rebuilt(Atom::clone, |part| self.expr(part))
    }

    fn function(&mut self, function: &Function) -> Function {
        function.with_body(self.expr(&function.form().body))
    }

    fn environment(&mut self, environment: &Environment) -> Environment {
        let entry = |(name, binding): (Name, &Binding)| {
            self.keeps(0, Cut::Variable(name)).then(|| match binding {
                Binding::Function(function) => (name, self.function(function).into()),
                Binding::Word(word) => {
                    self.pointers.extend(word.location());
                    (name, binding.clone())
                }
            })
        };
        environment.entries().into_iter().filter_map(entry).collect()
    }

    fn action(&mut self, action: &Action) -> Option<Action> {
        let is_kept = matches!(action.form(), A::Vals(_))
            || self.keeps(action.summary().size(), Cut::Action(action.clone()));
        is_kept.then(|| match action.form() {
            A::Memo(environment, body) => Action::memo(self.environment(environment), self.expr(body)),
            A::Update(environment, body) => Action::update(self.environment(environment), self.expr(body)),
            A::Push(trace) => Action::push(self.trace(trace)),
            A::Alloc(cell, _) | A::Read(cell, ..) | A::Write(cell, ..) => {
                self.pointers.insert(*cell);
                action.clone()
            }
            A::Vals(_) => action.clone(),
        })
    }

    fn trace(&mut self, trace: &Trace) -> Trace {
        trace.iter().filter_map(|action| self.action(action)).collect()
    }

    fn configuration(&mut self, whole: &TracingConfiguration) -> TracingConfiguration {
        let entry = |entry: &Entry| match entry {
            Entry::Action(action) => self.action(action).map(Entry::Action),
            Entry::Box => Some(Entry::Box),
            Entry::BoxPlus(rest) => Some(Entry::BoxPlus(self.trace(rest))),
            Entry::BoxMinus(rest) => Some(Entry::BoxMinus(self.trace(rest))),
        };
        let context = whole.context.iter().filter_map(entry).collect();
        let frame = |frame: &Frame| {
            self.names.insert(frame.function);
            Frame { environment: self.environment(&frame.environment), function: frame.function }
        };
        let stack = whole.stack.iter().map(frame).collect();
        let mut store = whole.store.clone();
        for (cell, block) in whole.store.entries() {
            if self.keeps(0, Cut::Cell(cell)) {
                let pointers = block.cells().map(|(_, word)| word).filter_map(Word::location);
                self.pointers.extend(pointers.filter(|&it| it != cell));
            } else {
                store = store.without(cell);
            }
        }
        let command = match &whole.command {
            Command::Expr(expr) => Command::Expr(self.expr(expr)),
            other => other.clone(),
        };
        let (trace, environment) = (self.trace(&whole.trace), self.environment(&whole.environment));
        TracingConfiguration { context, trace, store, stack, environment, command }
    }

    /// What is left to cut without leaving a name unbound or a pointer dangling, the largest first.
    fn cuts(mut self) -> Vec<Cut> {
        self.left.sort_by_key(|(size, _)| Reverse(*size));
        let is_free = |cut: &Cut| match cut {
            Cut::Variable(name) => !self.names.contains(name),
            Cut::Cell(cell) => !self.pointers.contains(cell),
            _ => true,
        };
        self.left.into_iter().map(|(_, cut)| cut).filter(is_free).collect()
    }
}

/// What `derive` makes of the least part of `start` that it accepts.
pub(super) fn trimmed(
    mut start: TracingConfiguration,
    derive: impl Fn(&TracingConfiguration) -> Option<Derivation>,
) -> Option<Derivation> {
    derive(&start)?;
    let shorteners: [fn(&mut TracingConfiguration, usize); 3] = [
        |it, length| it.context = it.context.iter().take(length).cloned().collect(),
        |it, length| it.trace = it.trace.iter().take(length).cloned().collect(),
        |it, length| it.stack = it.stack.iter().take(length).cloned().collect(),
    ];
    for shorten in shorteners {
        let shortened = |length| {
            let mut shorter = start.clone();
            shorten(&mut shorter, length);
            shorter
        };
        start = (0..).map(shortened).find(|shorter| derive(shorter).is_some())?;
    }
    let mut pass = Pass::default();
    pass.configuration(&start);
    let (mut cuts, mut failed) = (pass.cuts().into_iter(), Vec::new());
    while let Some(cut) = cuts.find(|cut| !failed.contains(cut)) {
        let mut pass = Pass { cut: Some(cut.clone()), ..Pass::default() };
        let smaller = pass.configuration(&start);
        match derive(&smaller) {
            Some(_) => (start, cuts) = (smaller, pass.cuts().into_iter()),
            None => failed.push(cut),
        }
    }
    derive(&start)
}
