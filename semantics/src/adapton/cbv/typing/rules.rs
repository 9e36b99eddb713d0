//! The rules of Figure 14, each as a few equations between types.

use super::{ARROW, Edition, Sketch, TypeError, Typing, Variable};
use crate::adapton::cbv::{Program, Term, TermForm, Type};
use crate::term::{Location, deep};
use crate::typing::{Head, Layer, Unknown};

impl Typing {
    /// `G |- S`: for each `a : M` of the store, `G(a) = M_ℓ τ` and `G |-ℓ M : τ`.
    pub(super) fn store(
        &mut self,
        Program { context, store, .. }: &Program,
    ) -> Result<Vec<(Location, Sketch)>, TypeError> {
        self.addresses = store.unordered().map(|(address, _)| (address, self.solver.fresh())).collect();
        for (address, known) in context.entries() {
            let known = self.given(known);
            self.addresses.insert(address, known);
        }
        let cell = |(address, contents): (Location, &Term)| {
            let mismatch = || TypeError::Mismatch(contents.clone());
            let [layer, result] =
                self.solver.parts(self.addresses[&address], Head::Ref).ok_or_else(mismatch)?;
            let sketch = self.term(layer, contents)?;
            self.solver.unify(result, sketch.result).map(|()| (address, sketch)).ok_or_else(mismatch)
        };
        store.entries().into_iter().map(cell).collect()
    }

    /// `G |-ℓ M : τ`
    pub(super) fn term(&mut self, layer: Unknown, term: &Term) -> Result<Sketch, TypeError> {
        let mut step = Step { typing: self, premises: Vec::new(), error: None };
        let result = deep(|| step.rule(layer, term));
        let result = result.ok_or_else(|| step.error.unwrap_or_else(|| TypeError::Refused(term.clone())))?;
        Ok(Sketch { assumes: None, layer, term: term.clone(), result, premises: step.premises })
    }

    /// `G(x)`, if `x` is in reach.
    fn variable(&self, index: u32) -> Option<Variable<Unknown, Unknown>> {
        let level = (self.variables.len().checked_sub(1)?).checked_sub(index as usize)?;
        let variable = self.variables[level].clone();
        (level >= self.hidden || matches!(variable, Variable::Ordinary(_))).then_some(variable)
    }
}

/// One use of a rule. Its methods give `None` if the rule, or one above it, does not apply.
struct Step<'t> {
    typing: &'t mut Typing,
    premises: Vec<Sketch>,
    /// The error of a premise.
    error: Option<TypeError>,
}

impl Step<'_> {
    /// The type of `term` at the layer `l`.
    fn rule(&mut self, l: Unknown, term: &Term) -> Option<Unknown> {
        use TermForm::*;
        use Variable::{Ordinary, Recursive};
        Some(match term.form() {
            Var(x) => match self.typing.variable(x.0)? {
                Ordinary(t) => t,
                Recursive(..) => return None,
            },
            Recur(f) => match self.typing.variable(f.0)? {
                Recursive(t, home) => self.same(l, home.unwrap_or(l)).map(|()| t)?,
                Ordinary(_) => return None,
            },
            Unit => self.typing.given(&Type::unit()),
            Abs(m) => {
                let (l2, t1) = (self.any(), self.any());
                let t2 = self.premise_with(Ordinary(t1), l2, &m.body)?;
                self.node(ARROW, &[l2, t1, t2])
            }
            App(m1, m2) => {
                let [its_layer, t1, t2] = self.premise_of(ARROW, l, m1)?;
                self.same(l, its_layer)?;
                self.premise_is(t1, l, m2).map(|()| t2)?
            }
            Let(m1, m2) => {
                let t1 = self.premise(l, m1)?;
                self.premise_with(Ordinary(t1), l, &m2.body)?
            }
            Fix(m) => {
                let is_confined = self.typing.edition == Edition::Repaired && !m.body.is_value();
                let t = self.any();
                let body = self.premise_with(Recursive(t, is_confined.then_some(l)), l, &m.body)?;
                self.same(t, body).map(|()| t)?
            }
            Inl(m) => {
                let parts = [self.premise(l, m)?, self.any()];
                self.node(Head::Sum, &parts)
            }
            Inr(m) => {
                let parts = [self.any(), self.premise(l, m)?];
                self.node(Head::Sum, &parts)
            }
            Case(m, m1, m2) => {
                let [t1, t2] = self.premise_of(Head::Sum, l, m)?;
                let t3 = self.premise_with(Ordinary(t1), l, &m1.body)?;
                let other = self.premise_with(Ordinary(t2), l, &m2.body)?;
                self.same(t3, other).map(|()| t3)?
            }
            Pair(m1, m2) => {
                let parts = [self.premise(l, m1)?, self.premise(l, m2)?];
                self.node(Head::Product, &parts)
            }
            Fst(m) => self.premise_of::<2>(Head::Product, l, m)?[0],
            Snd(m) => self.premise_of::<2>(Head::Product, l, m)?[1],
            Thunk(m) => {
                let l2 = self.any();
                let t = self.premise(l2, m)?;
                self.node(Head::Thunk, &[l2, t])
            }
            Force(written, m) => {
                self.only_at(*written, l)?;
                let [its_layer, t] = self.premise_of(Head::Thunk, l, m)?;
                self.same(l, its_layer).map(|()| t)?
            }
            Inner(m) => {
                self.only_at(Layer::Outer, l)?;
                let inner = self.typing.layer(Layer::Inner);
                let hidden = std::mem::replace(&mut self.typing.hidden, self.typing.variables.len());
                let t = self.premise(inner, m);
                self.typing.hidden = hidden;
                t?
            }
            Addr(a) => {
                let t = *self.typing.addresses.get(a)?;
                self.typing.solver.parts::<2>(t, Head::Ref).map(|_| t)?
            }
            Ref(m) => {
                self.only_at(Layer::Outer, l)?;
                let l2 = self.any();
                let t = self.premise(l2, m)?;
                self.node(Head::Ref, &[l2, t])
            }
            Get(m) => {
                let [its_layer, t] = self.premise_of(Head::Ref, l, m)?;
                self.same(l, its_layer).map(|()| t)?
            }
            Set(m1, m2) => {
                self.only_at(Layer::Outer, l)?;
                let [l2, t] = self.premise_of(Head::Ref, l, m1)?;
                let thunk = self.node(Head::Thunk, &[l2, t]);
                self.premise_is(thunk, l, m2)?;
                self.typing.given(&Type::unit())
            }
            Int(_) => self.typing.given(&Type::int()),
            Prim(operator, m1, m2) => {
                let int = self.typing.given(&Type::int());
                [m1, m2].into_iter().try_for_each(|m| self.premise_is(int, l, m))?;
                if operator.is_comparison() { self.typing.given(&Type::truth()) } else { int }
            }
            At(written, m) => {
                self.only_at(*written, l)?;
                self.premise(l, m)?
            }
        })
    }

    fn premise(&mut self, layer: Unknown, term: &Term) -> Option<Unknown> {
        let sketch = self.typing.term(layer, term).map_err(|error| self.error = Some(error)).ok()?;
        let result = sketch.result;
        self.premises.push(sketch);
        Some(result)
    }

    /// A premise whose context has one more variable.
    fn premise_with(
        &mut self,
        variable: Variable<Unknown, Unknown>,
        layer: Unknown,
        term: &Term,
    ) -> Option<Unknown> {
        self.typing.variables.push(variable);
        let result = self.premise(layer, term)?;
        self.premises.last_mut()?.assumes = self.typing.variables.pop();
        Some(result)
    }

    /// A premise whose type has this constructor. Gives the parts of that type.
    fn premise_of<const N: usize>(
        &mut self,
        head: Head,
        layer: Unknown,
        term: &Term,
    ) -> Option<[Unknown; N]> {
        let result = self.premise(layer, term)?;
        self.typing.solver.parts(result, head)
    }

    fn premise_is(&mut self, expected: Unknown, layer: Unknown, term: &Term) -> Option<()> {
        let result = self.premise(layer, term)?;
        self.same(expected, result)
    }

    fn only_at(&mut self, wanted: Layer, layer: Unknown) -> Option<()> {
        let wanted = self.typing.layer(wanted);
        self.same(wanted, layer)
    }

    fn same(&mut self, one: Unknown, other: Unknown) -> Option<()> {
        self.typing.solver.unify(one, other)
    }

    fn any(&mut self) -> Unknown {
        self.typing.solver.fresh()
    }

    fn node(&mut self, head: Head, parts: &[Unknown]) -> Unknown {
        self.typing.solver.node(head, parts)
    }
}

impl Type {
    /// `1 + 1`, the type of a comparison.
    pub(in crate::adapton::cbv) fn truth() -> Type {
        Type::sum(Type::unit(), Type::unit())
    }
}
