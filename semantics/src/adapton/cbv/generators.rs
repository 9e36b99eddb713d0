//! Random programs that follow their types. A few in a hundred go wrong on purpose, to try the hypotheses.

use super::{Context, Index, Program, Store, Term, Type, TypeForm};
use crate::big_step::Scope;
use crate::replay::below;
use crate::term::{Location, Operator, Summarize};
use crate::typing::Layer::{self, Inner, Outer};
use quickcheck::{Arbitrary, Gen};

/// A program, and the choices that its trial makes. The size of the `Gen` bounds the size of the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Program,
    /// Whether `ref` prefers an address that the context types and the store lacks.
    pub(super) is_reckless: bool,
    /// Picks the open part of the term on which Theorem A.2 is tried too.
    pub(super) focus: usize,
}

impl From<Program> for Case {
    fn from(program: Program) -> Case {
        Case { program, is_reckless: false, focus: 0 }
    }
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Case {
        let size = random.size().min(250) / 5;
        let size = size + below(random, size + 1);
        let (context, store, variables) = Default::default();
        let mut generator = Generator { random, context, store, variables, sealed: None };
        let (layer, goal) = (if generator.chance(85) { Outer } else { Inner }, generator.any_type(2));
        let term = generator.term(layer, &goal, size);
        if generator.chance(15) {
            let cell = Type::reference(generator.layer(), generator.any_type(1));
            generator.context = generator.context.with("d".into(), cell);
        }
        let (is_reckless, focus) = (generator.chance(30), generator.below(256));
        let Generator { context, store, .. } = generator;
        Case { program: Program { context, store, layer, term }, is_reckless, focus }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Case>> {
        let Case { is_reckless, focus, .. } = *self;
        Box::new(self.program.smaller().into_iter().map(move |program| Case { program, is_reckless, focus }))
    }
}

struct Generator<'g> {
    random: &'g mut Gen,
    context: Context,
    store: Store,
    /// The oldest first. `None` for a recursive one, which only the pattern that binds it mentions.
    variables: Vec<Option<Type>>,
    /// Inside what `set` stores: the addresses, and this many of the oldest variables unless they are plain
    /// data, are out of reach. Otherwise a cell would often come to read itself.
    sealed: Option<usize>,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        below(self.random, bound)
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn layer(&mut self) -> Layer {
        if self.chance(55) { Inner } else { Outer }
    }

    fn any_type(&mut self, depth: usize) -> Type {
        let (choice, layer) = (self.below(if depth == 0 { 4 } else { 13 }), self.layer());
        let mut part = || self.any_type(depth - 1);
        match choice {
            0 => Type::unit(),
            1..=3 => Type::int(),
            4 => Type::truth(),
            5 => Type::sum(part(), part()),
            6 => Type::product(part(), part()),
            7..=9 => Type::arrow(layer, part(), part()),
            10 => Type::thunk(layer, part()),
            _ => Type::reference(layer, part()),
        }
    }

    /// A variable or an address in reach whose type is `wanted`.
    fn name(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<(Term, Type)> {
        let variables = self.variables.iter().enumerate().filter_map(|(level, known)| {
            let known = known.as_ref().filter(|it| level >= self.sealed.unwrap_or(0) || is_data(it))?;
            wanted(known).then(|| (var(self.variables.len() - 1 - level), known.clone()))
        });
        let addresses =
            self.context.entries().into_iter().filter(|(_, it)| self.sealed.is_none() && wanted(it));
        let names: Vec<_> = variables.chain(addresses.map(|(at, it)| (Term::addr(at), it.clone()))).collect();
        self.random.choose(&names).cloned()
    }

    fn under(
        &mut self,
        name: &str,
        known: Option<&Type>,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Scope<Term> {
        let name = format!("{name}{}", self.variables.len());
        self.variables.push(known.cloned());
        let body = body(self);
        self.variables.pop();
        Scope::new([name.as_str()], body)
    }

    fn body(&mut self, known: &Type, layer: Layer, goal: &Type, size: usize) -> Scope<Term> {
        self.under("x", Some(known), |this| this.term(layer, goal, size))
    }

    /// A term of about `size` constructs with `G |-layer M : goal`.
    fn term(&mut self, layer: Layer, goal: &Type, size: usize) -> Term {
        let Some(rest) = size.checked_sub(1) else {
            let name = if self.chance(80) { self.name(|it| it == goal) } else { None };
            return name.map_or_else(|| self.introduction(layer, goal, 0), |(name, _)| name);
        };
        let (third, half) = (rest / 3, rest / 2);
        match self.below(22) {
            0..=2 => {
                let known = self.any_type(2);
                Term::let_in(self.term(layer, &known, third), self.body(&known, layer, goal, rest - third))
            }
            3..=8 => match self.use_of_name(layer, third) {
                None => self.term(layer, goal, size),
                Some((used, known)) if known == *goal && rest < 4 => used,
                Some((used, known)) => Term::let_in(used, self.body(&known, layer, goal, rest)),
            },
            9..=11 => {
                let other = self.any_type(1);
                let whole = match self.below(6) {
                    0 | 1 => Type::arrow(layer, other, goal.clone()),
                    2 => Type::thunk(layer, goal.clone()),
                    3 => Type::reference(layer, goal.clone()),
                    4 => return Term::fst(self.term(layer, &Type::product(goal.clone(), other), rest)),
                    _ => return Term::snd(self.term(layer, &Type::product(other, goal.clone()), rest)),
                };
                let head = self.term(layer, &whole, rest - third);
                self.elimination(layer, head, &whole, third).0
            }
            12 | 13 => {
                let is_test = self.chance(50);
                let [left, right] = [(); 2].map(|()| if is_test { Type::unit() } else { self.any_type(1) });
                let sum = self.term(layer, &Type::sum(left.clone(), right.clone()), third);
                Term::case(sum, self.body(&left, layer, goal, half), self.body(&right, layer, goal, half))
            }
            14 if layer == Outer => Term::inner(self.term(Inner, goal, rest)),
            15..=17 if layer == Outer => {
                Term::let_in(self.set(third), self.body(&Type::unit(), layer, goal, rest - third))
            }
            18 if rest >= 3 => self.recursive_function(layer, goal, rest),
            19 if rest >= 3 && layer == Outer => self.repetition(goal, rest),
            _ => self.introduction(layer, goal, rest),
        }
    }

    fn introduction(&mut self, layer: Layer, goal: &Type, size: usize) -> Term {
        match goal.form() {
            TypeForm::Unit if layer == Outer && size > 0 => self.set(size),
            TypeForm::Unit => Term::unit(),
            TypeForm::Int if size == 0 => int(self.below(8) as i64 - 2),
            TypeForm::Int => self.operation(false, layer, size),
            TypeForm::Sum(..) if *goal == Type::truth() && self.chance(70) => {
                self.operation(true, layer, size)
            }
            TypeForm::Sum(left, _) if self.chance(50) => Term::inl(self.term(layer, left, size)),
            TypeForm::Sum(_, right) => Term::inr(self.term(layer, right, size)),
            TypeForm::Product(a, b) => {
                Term::pair(self.term(layer, a, size / 2), self.term(layer, b, size / 2))
            }
            TypeForm::Arrow(its_layer, argument, result) => {
                Term::abs(self.body(argument, *its_layer, result, size))
            }
            TypeForm::Thunk(its_layer, result) if size > 0 && self.chance(25) => {
                self.recursive_thunk(layer, *its_layer, result, size)
            }
            TypeForm::Thunk(its_layer, result) => Term::thunk(self.term(*its_layer, result, size)),
            TypeForm::Ref(its_layer, result) if layer == Outer && self.chance(65) => {
                Term::reference(self.term(*its_layer, result, size))
            }
            TypeForm::Ref(its_layer, result) => self.input(*its_layer, result, size),
        }
    }

    fn operation(&mut self, is_comparison: bool, layer: Layer, size: usize) -> Term {
        let operators: Vec<_> =
            Operator::ALL.iter().filter(|it| it.is_comparison() == is_comparison).collect();
        let (operator, left) =
            (*operators[self.below(operators.len())], self.term(layer, &Type::int(), size / 2));
        let divides = matches!(operator, Operator::Divide | Operator::Remainder) && self.chance(95);
        Term::prim(operator, left, if divides { int(3) } else { self.term(layer, &Type::int(), size / 2) })
    }

    /// A new address of the first store. Its contents mention older ones only.
    fn input(&mut self, layer: Layer, result: &Type, size: usize) -> Term {
        let (variables, sealed) = (std::mem::take(&mut self.variables), self.sealed);
        self.sealed = sealed.map(|_| 0);
        let contents = self.term(layer, result, size);
        (self.variables, self.sealed) = (variables, sealed);
        let address = Location::new(&format!("a{}", self.context.entries().len()));
        self.context = self.context.with(address, Type::reference(layer, result.clone()));
        if self.chance(99) {
            self.store = self.store.with(address, contents);
        }
        Term::addr(address)
    }

    /// Calls, forces, reads or projects a name, inside an `inner` if need be.
    fn use_of_name(&mut self, layer: Layer, size: usize) -> Option<(Term, Type)> {
        let layer_of = |known: &Type| match known.form() {
            TypeForm::Arrow(own, ..) | TypeForm::Thunk(own, _) | TypeForm::Ref(own, _) => Some(*own),
            TypeForm::Product(..) => Some(layer),
            _ => None,
        };
        let (name, known) = self.name(|it| layer_of(it).is_some_and(|own| own == layer || own == Inner))?;
        let (used, result) = self.elimination(layer_of(&known)?, name, &known, size);
        Some((if layer_of(&known)? == layer { used } else { Term::inner(used) }, result))
    }

    fn elimination(&mut self, layer: Layer, head: Term, known: &Type, size: usize) -> (Term, Type) {
        let (used, result) = match known.form() {
            TypeForm::Arrow(_, argument, result) => {
                (Term::app(head, self.term(layer, argument, size)), result)
            }
            TypeForm::Thunk(_, result) => (Term::force(layer, head), result),
            TypeForm::Ref(_, result) => (Term::get(head), result),
            TypeForm::Product(first, _) if self.chance(50) => (Term::fst(head), first),
            TypeForm::Product(_, second) => (Term::snd(head), second),
            _ => (head, known),
        };
        (used, result.clone())
    }

    fn set(&mut self, size: usize) -> Term {
        let named =
            if self.chance(80) { self.name(|it| matches!(it.form(), TypeForm::Ref(..))) } else { None };
        let (cell, thunk) = match named.as_ref().map(|(name, known)| (name, known.form())) {
            Some((name, TypeForm::Ref(layer, result))) => (name.clone(), Type::thunk(*layer, result.clone())),
            _ => {
                let (layer, result) = (self.layer(), self.any_type(1));
                (
                    self.term(Outer, &Type::reference(layer, result.clone()), size / 2),
                    Type::thunk(layer, result),
                )
            }
        };
        let sealed = self.sealed;
        if self.chance(85) {
            self.sealed = Some(self.variables.len());
        }
        let thunk = self.term(Outer, &thunk, size / 2);
        self.sealed = sealed;
        Term::set(cell, thunk)
    }

    /// `let g <- fix f. fn n => case n <= 0 of inl _ => M1 | inr _ => let x <- f ((n - 1) % 3) in M2 in M3`,
    /// where the function has a layer of its own.
    fn recursive_function(&mut self, layer: Layer, goal: &Type, size: usize) -> Term {
        let (own, result) = (self.layer(), if self.chance(50) { goal.clone() } else { self.any_type(1) });
        let step = |this: &mut Self| {
            let less =
                Term::prim(Operator::Remainder, Term::prim(Operator::Subtract, var(1), int(1)), int(3));
            Term::let_in(Term::app(recur(2), less), this.body(&result, own, &result, size / 3))
        };
        let cases = |this: &mut Self| {
            let base = this.body(&Type::unit(), own, &result, size / 6);
            Term::case(Term::prim(Operator::LessOrEqual, var(0), int(0)), base, this.under("u", None, step))
        };
        let function = self.under("f", None, |this| Term::abs(this.under("n", Some(&Type::int()), cases)));
        let known = Type::arrow(own, Type::int(), result.clone());
        let rest = self.under("g", Some(&known), |this| {
            let call = Term::app(var(0), int(this.below(4) as i64));
            let call = match (layer, own) {
                (Inner, Outer) => return this.term(layer, goal, size / 2),
                (Outer, Inner) => Term::inner(call),
                _ => call,
            };
            Term::let_in(call, this.body(&result, layer, goal, size / 2))
        });
        Term::let_in(Term::fix(function), rest)
    }

    /// `snd (fix f. (M, thunk (fst f)))`, a thunk that runs `M` again. If its own layer is not that of `M`, the
    /// repaired typing asks that `M` be a value, and now and then it is none.
    fn recursive_thunk(&mut self, layer: Layer, own: Layer, result: &Type, size: usize) -> Term {
        let is_loose = layer == own || self.chance(40);
        let pair = self.under("f", None, |this| {
            let first = this.term(layer, result, if is_loose { size } else { 0 });
            Term::pair(first, Term::thunk(Term::fst(recur(0))))
        });
        Term::snd(Term::fix(pair))
    }

    /// `let c <- ref n in fix f. let k <- get c in case k <= 0 of inl _ => M1 | inr _ => (set …; M2; f)`,
    /// which counts down in the store.
    fn repetition(&mut self, goal: &Type, size: usize) -> Term {
        let again = |this: &mut Self| {
            let count = Term::set(var(3), Term::thunk(Term::prim(Operator::Subtract, var(1), int(1))));
            let rest = this.under("u", None, |this| {
                Term::let_in(this.term(Outer, &Type::unit(), size / 3), Scope::new(["_"], recur(4)))
            });
            Term::let_in(count, rest)
        };
        let cases = |this: &mut Self| {
            let done = this.body(&Type::unit(), Outer, goal, size / 2);
            Term::case(Term::prim(Operator::LessOrEqual, var(0), int(0)), done, this.under("u", None, again))
        };
        let round =
            |this: &mut Self| Term::let_in(Term::get(var(1)), this.under("k", Some(&Type::int()), cases));
        let counter = Term::reference(int(self.below(3) as i64));
        Term::let_in(counter, self.under("c", None, |this| Term::fix(this.under("f", None, round))))
    }
}

/// Whether a value of this type has no code and no address in it.
fn is_data(known: &Type) -> bool {
    match known.form() {
        TypeForm::Sum(a, b) | TypeForm::Product(a, b) => is_data(a) && is_data(b),
        _ => known.summary().size() == 1,
    }
}

fn var(index: usize) -> Term {
    Term::var(Index(index as u32))
}

fn recur(index: u32) -> Term {
    Term::recur(Index(index))
}

fn int(n: i64) -> Term {
    Term::int(n.into())
}
