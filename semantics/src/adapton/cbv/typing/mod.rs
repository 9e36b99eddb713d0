//! Typing. Terms carry no types, so the rules give equations, which unification solves.

mod rules;

use super::{Context, Program, Term, TermForm, Type, TypeForm};
use crate::limits;
use crate::term::{Location, deep};
use crate::typing::{Arrow, Head, Layer, Solver, Unknown};
use rustc_hash::FxHashMap;
use thiserror::Error;

/// Why a program has no type.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum TypeError {
    /// The rule for this part asks for a type, a layer or an assumption that is not there.
    #[error("the rule `{}` does not apply to {:?}", .0.rule(), .0)]
    Refused(Term),
    /// The term, or the contents of a cell, has another type than the one that it must have.
    #[error("{0:?} does not have the type that is asked of it")]
    Mismatch(Term),
    /// A type would have to be a part of itself.
    #[error("a type would have to contain itself")]
    Infinite,
    /// Written out, the program is larger than [`limits::PROGRAM_NODES`].
    #[error("the program passes the limit of {} nodes", limits::PROGRAM_NODES)]
    TooLarge,
}

/// A program with `G |- S` and `G |-ℓ M : τ`. A type that nothing decides is `1`, and such a layer `inner`.
pub struct Typed {
    /// Its context types the whole store, and its terms are [marked](Derivation::term).
    pub(super) program: Program,
    pub(super) derivation: Derivation,
}

impl Typed {
    /// `G`
    pub fn context(&self) -> &Context {
        &self.program.context
    }

    /// `τ`
    pub fn result(&self) -> &Type {
        &self.derivation.result
    }
}

/// Where the variable of `fix f. M` may stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edition {
    /// At either layer.
    Printed,
    /// At the layer of the `fix`, unless `M` is a value.
    Repaired,
}

/// What a context knows of a variable.
#[derive(Clone)]
pub(super) enum Variable<T = Type, L = Layer> {
    /// `x : τ`
    Ordinary(T),
    /// `f : τ`, with the layer that it is confined to.
    Recursive(T, Option<L>),
}

/// A derivation of `G |-ℓ M : τ`.
pub(super) struct Derivation<T = Type, L = Layer> {
    /// What `G` has beyond the context of the step below.
    pub(super) assumes: Option<Variable<T, L>>,
    pub(super) layer: L,
    /// Once solved, the body of each `fn`, `thunk` and `ref` is marked `at_ℓ`. That is all that the translation
    /// needs of a derivation, and evaluation carries it along.
    pub(super) term: Term,
    pub(super) result: T,
    pub(super) premises: Vec<Self>,
}

impl Derivation {
    /// `at_ℓ M`, with no second mark if it has one.
    fn marked(&self) -> Term {
        match self.term.form() {
            TermForm::At(..) => self.term.clone(),
            _ => Term::at(self.layer, self.term.clone()),
        }
    }
}

impl<T, L> Drop for Derivation<T, L> {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}

impl Program {
    /// Types the store and the term. The variable of a `fix` is confined to the layer of that `fix`, unless
    /// the body is a value: without that, Theorem A.1 is false.
    pub fn infer(&self) -> Result<Typed, TypeError> {
        self.typed(Edition::Repaired, None)
    }

    /// The type by Figure 14 as it is printed, where the variable of any `fix` may stand at either layer.
    pub fn infer_as_printed(&self) -> Result<Type, TypeError> {
        Ok(self.typed(Edition::Printed, None)?.result().clone())
    }

    pub(super) fn typed(&self, edition: Edition, expected: Option<&Type>) -> Result<Typed, TypeError> {
        if self.size() > limits::PROGRAM_NODES {
            return Err(TypeError::TooLarge);
        }
        let (solver, addresses, variables, given, solved) = Default::default();
        let mut typing = Typing { edition, solver, addresses, variables, hidden: 0, given, solved };
        let (mut program, cells) = (self.clone(), typing.store(self)?);
        let layer = typing.layer(self.layer);
        let term = typing.term(layer, &self.term)?;
        if let Some(expected) = expected.map(|it| typing.given(it)) {
            typing
                .solver
                .unify(expected, term.result)
                .ok_or_else(|| TypeError::Mismatch(self.term.clone()))?;
        }
        for (address, contents) in &cells {
            let cell = typing.solve(contents).ok_or(TypeError::Infinite)?;
            program.context =
                program.context.with(*address, Type::reference(cell.layer, cell.result.clone()));
            program.store = program.store.with(*address, cell.marked());
        }
        let derivation = typing.solve(&term).ok_or(TypeError::Infinite)?;
        Ok(Typed { program: Program { term: derivation.term.clone(), ..program }, derivation })
    }
}

type Sketch = Derivation<Unknown, Unknown>;

/// In the solver, an arrow, a `U` and an `M` have their layer as their first part.
const ARROW: Head = Head::Arrow(Arrow::Plain);

struct Typing {
    edition: Edition,
    solver: Solver,
    addresses: FxHashMap<Location, Unknown>,
    /// The oldest first.
    variables: Vec<Variable<Unknown, Unknown>>,
    /// `|G|` has hidden the recursive ones among this many of the oldest.
    hidden: usize,
    given: FxHashMap<Type, Unknown>,
    /// `None` for a type that is being solved, so that a cycle is noticed.
    solved: FxHashMap<Unknown, Option<Type>>,
}

impl Typing {
    fn layer(&mut self, layer: Layer) -> Unknown {
        self.solver.node(Head::Layer(layer), &[])
    }

    fn given(&mut self, known: &Type) -> Unknown {
        if let Some(&done) = self.given.get(known) {
            return done;
        }
        let (head, parts) = deep(|| match known.form() {
            TypeForm::Unit => (Head::Whole(crate::typing::TypeForm::Unit.into()), vec![]),
            TypeForm::Int => (Head::Whole(crate::typing::TypeForm::Int.into()), vec![]),
            TypeForm::Sum(a, b) => (Head::Sum, vec![self.given(a), self.given(b)]),
            TypeForm::Product(a, b) => (Head::Product, vec![self.given(a), self.given(b)]),
            TypeForm::Arrow(layer, a, b) => (ARROW, vec![self.layer(*layer), self.given(a), self.given(b)]),
            TypeForm::Thunk(layer, a) => (Head::Thunk, vec![self.layer(*layer), self.given(a)]),
            TypeForm::Ref(layer, a) => (Head::Ref, vec![self.layer(*layer), self.given(a)]),
        });
        let node = self.solver.node(head, &parts);
        *self.given.entry(known.clone()).or_insert(node)
    }

    fn solved_layer(&mut self, layer: Unknown) -> Layer {
        if let Some((Head::Layer(known), _)) = self.solver.shape(layer) { known } else { Layer::Inner }
    }

    fn solved_type(&mut self, of: Unknown) -> Option<Type> {
        if let Some(done) = self.solved.get(&of) {
            return done.clone();
        }
        let Some((head, parts)) = self.solver.shape(of) else { return Some(Type::unit()) };
        self.solved.insert(of, None);
        let layer = parts.first().map_or(Layer::Inner, |&first| self.solved_layer(first));
        let mut part = |number: usize| deep(|| self.solved_type(parts[number]));
        let solved = match head {
            Head::Sum => Type::sum(part(0)?, part(1)?),
            Head::Product => Type::product(part(0)?, part(1)?),
            Head::Arrow(_) => Type::arrow(layer, part(1)?, part(2)?),
            Head::Thunk => Type::thunk(layer, part(1)?),
            Head::Ref => Type::reference(layer, part(1)?),
            Head::Whole(whole) if *whole.form() == crate::typing::TypeForm::Int => Type::int(),
            _ => Type::unit(),
        };
        self.solved.insert(of, Some(solved.clone()));
        Some(solved)
    }

    fn solve(&mut self, sketch: &Sketch) -> Option<Derivation> {
        let premises =
            sketch.premises.iter().map(|it| deep(|| self.solve(it))).collect::<Option<Vec<_>>>()?;
        let delays = matches!(sketch.term.form(), TermForm::Abs(_) | TermForm::Thunk(_) | TermForm::Ref(_));
        let mut parts = premises.iter().map(|it| if delays { it.marked() } else { it.term.clone() });
        let term = sketch.term.map(|_, _| parts.next().expect("a rule has one premise for each part"));
        let assumes = match sketch.assumes {
            None => None,
            Some(Variable::Ordinary(known)) => Some(Variable::Ordinary(self.solved_type(known)?)),
            Some(Variable::Recursive(known, home)) => {
                Some(Variable::Recursive(self.solved_type(known)?, home.map(|it| self.solved_layer(it))))
            }
        };
        let (layer, result) = (self.solved_layer(sketch.layer), self.solved_type(sketch.result)?);
        Some(Derivation { assumes, layer, term, result, premises })
    }
}
