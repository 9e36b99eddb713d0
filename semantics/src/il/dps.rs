//! Destination-passing conversion (Figure 17), and its selective form (section 6.3).

use super::program::{Extent, Functions, closure};
use super::well_formed::Arities;
use super::{Atom, Binding, Expr, ExprForm as E, Flaw, Function, Instruction, Program};
use crate::term::{Name, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// Which pushes get a destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conversion {
    /// All of them.
    Full,
    /// Those whose bodies can reach an `update`.
    Selective,
}

impl Program {
    /// The program that returns a block holding this one's results: `let d = alloc(n) in ⟦e⟧d`,
    /// in the environment `⟦ρ⟧`. It is well-formed and compositionally store agnostic.
    pub fn to_dps(&self, conversion: Conversion) -> Result<Program, Vec<Flaw>> {
        self.to_dps_until(conversion, &|| false)
    }

    /// Each push can add as many nodes as its function has parameters. Once `is_spent`, it adds no more of
    /// those, and the caller must discard the result.
    pub(super) fn to_dps_until(
        &self,
        conversion: Conversion,
        is_spent: &dyn Fn() -> bool,
    ) -> Result<Program, Vec<Flaw>> {
        let flaws = self.flaws();
        if !flaws.is_empty() {
            return Err(flaws);
        }
        let functions = self.functions();
        let mut converter = Converter {
            arities: Arities::of(&functions),
            taken: self.binders().into_iter().map(|(name, ..)| name).collect(),
            next_number: FxHashMap::default(),
            plain_pushes: FxHashSet::default(),
            plain_functions: FxHashSet::default(),
            functions,
            is_spent,
        };
        if conversion == Conversion::Selective {
            converter.select(self);
        }
        let destination = converter.fresh("d");
        let environment = self.environment.entries().into_iter().map(|(name, binding)| match binding {
            Binding::Function(function) => (name, converter.function(function).into()),
            Binding::Word(_) => (name, binding.clone()),
        });
        let environment = environment.collect();
        let arity = converter.arities.get(&self.expr);
        Ok(Program {
            environment,
            expr: allocate(destination, arity, converter.expr(&self.expr, Some(destination))),
        })
    }
}

struct Converter<'p> {
    functions: Functions<'p>,
    arities: Arities<'p>,
    taken: FxHashSet<Name>,
    next_number: FxHashMap<String, usize>,
    /// The addresses of the bodies of the pushes that get no destination.
    plain_pushes: FxHashSet<usize>,
    /// The functions that those can enter, which get none either.
    plain_functions: FxHashSet<Name>,
    is_spent: &'p dyn Fn() -> bool,
}

impl Converter<'_> {
    /// Finds the pushes whose bodies reach no `update`.
    fn select(&mut self, program: &Program) {
        let is_update = |expr: &Expr| matches!(expr.form(), E::Update(_));
        let with_update =
            self.functions.in_order.iter().filter(|(_, f)| f.form().body.walk(Extent::Run).any(is_update));
        let callers = self.functions.callers(Extent::Run);
        let reaching = closure(with_update.map(|&(name, _)| name), |name| {
            callers.get(&name).into_iter().flatten().copied()
        });
        let expressions: Vec<_> = program.expressions().collect();
        let mut reaches = FxHashSet::default();
        for expr in expressions.iter().rev() {
            if is_update(expr)
                || expr.callee().is_some_and(|callee| reaching.contains(&callee))
                || expr.successors().any(|next| reaches.contains(&next.address()))
            {
                reaches.insert(expr.address());
            }
        }
        // An expression comes before its parts, so one pass finds all that lies in a plain push.
        let (mut inside, mut entered) = (FxHashSet::default(), Vec::new());
        for expr in expressions {
            if inside.contains(&expr.address()) {
                inside.extend(expr.successors().map(Expr::address));
                entered.extend(expr.callee());
            }
            if let E::Push(_, body) = expr.form()
                && !reaches.contains(&body.address())
            {
                self.plain_pushes.insert(body.address());
                inside.insert(body.address());
            }
        }
        self.plain_functions = self.functions.entered_from(entered);
    }

    /// `stem` if that is free, and otherwise `stem` with a number.
    fn fresh(&mut self, stem: &str) -> Name {
        let stem = stem.get(..stem.floor_char_boundary(64)).unwrap_or(stem);
        let number = self.next_number.entry(stem.to_owned()).or_default();
        loop {
            let name = if *number == 0 { Name::new(stem) } else { Name::new(&format!("{stem}{number}")) };
            *number += 1;
            if self.taken.insert(name) {
                return name;
            }
        }
    }

    fn fresh_words(&mut self, how_many: usize) -> Vec<Name> {
        (0..if (self.is_spent)() { 0 } else { how_many }).map(|_| self.fresh("w")).collect()
    }

    fn function(&mut self, function: &Function) -> Function {
        let definition = function.form();
        let destination = (!self.plain_functions.contains(&definition.name)).then(|| self.fresh("d"));
        let parameters = definition.parameters.iter().copied().chain(destination).collect();
        Function::define(definition.name, parameters, self.expr(&definition.body, destination))
    }

    /// `⟦e⟧y`. With no destination, only the functions that `e` defines may change.
    fn expr(&mut self, expr: &Expr, y: Option<Name>) -> Expr {
        deep(|| match (expr.form(), y) {
            (E::LetFun(function, rest), _) => Expr::let_fun(self.function(function), self.expr(rest, y)),
            (E::Prim(name, operator, a, b, rest), _) => {
                Expr::prim(*name, *operator, a.clone(), b.clone(), self.expr(rest, y))
            }
            (E::If(test, then, otherwise), _) => {
                Expr::branch(test.clone(), self.expr(then, y), self.expr(otherwise, y))
            }
            (E::Store(name, instruction, rest), _) => {
                Expr::store(*name, instruction.clone(), self.expr(rest, y))
            }
            (E::Memo(body), _) => Expr::memo(self.expr(body, y)),
            (E::Update(body), _) => Expr::update(self.expr(body, y)),
            (E::Push(function, body), None) => Expr::push(*function, self.expr(body, None)),
            (E::Call(..) | E::Pop(_), None) => expr.clone(),
            (E::Push(function, body), Some(y)) => self.push(*function, body, y),
            (E::Call(function, arguments), Some(y)) => self.call(*function, arguments.clone(), y),
            (E::Pop(results), Some(y)) => pop(results, y),
        })
    }

    /// `⟦f(a, …)⟧y`. A plain function returns its results, so they are caught and written.
    fn call(&mut self, function: Name, mut arguments: Vec<Atom>, y: Name) -> Expr {
        if !self.plain_functions.contains(&function) {
            arguments.push(y.into());
            return Expr::call(function, arguments);
        }
        let call = Expr::call(function, arguments);
        let (catcher, words) = (self.fresh("return"), self.fresh_words(self.arities.get(&call)));
        let body = pop(&atoms(&words), y);
        Expr::let_fun(Function::define(catcher, words, body), Expr::push(catcher, call))
    }

    /// `⟦push f do e⟧y`
    fn push(&mut self, function: Name, body: &Expr, y: Name) -> Expr {
        let arity = self.functions.get(function).map_or(0, |function| function.form().parameters.len());
        let (wrapper, words) = (self.fresh(&format!("{function}'")), self.fresh_words(arity));
        let call = self.call(function, atoms(&words), y);
        if self.plain_pushes.contains(&body.address()) {
            return Expr::let_fun(
                Function::define(wrapper, words, call),
                Expr::push(wrapper, self.expr(body, None)),
            );
        }
        let (returned, z) = (self.fresh("d"), self.fresh("d"));
        let read = |rest, (offset, &word): (usize, &Name)| {
            Expr::store(word, Instruction::Read(returned.into(), number(offset)), rest)
        };
        let reads = words.iter().enumerate().rev().fold(call, read);
        let body = Expr::memo(allocate(z, arity, self.expr(body, Some(z))));
        Expr::let_fun(
            Function::define(wrapper, vec![returned], Expr::update(reads)),
            Expr::push(wrapper, body),
        )
    }
}

/// `⟦pop(a, …)⟧y`
fn pop(results: &[Atom], y: Name) -> Expr {
    let write = |rest, (offset, result): (usize, &Atom)| {
        Expr::store(Name::BLANK, Instruction::Write(y.into(), number(offset), result.clone()), rest)
    };
    results.iter().enumerate().rev().fold(Expr::pop(vec![y.into()]), write)
}

fn allocate(destination: Name, size: usize, rest: Expr) -> Expr {
    Expr::store(destination, Instruction::Alloc(number(size)), rest)
}

fn atoms(names: &[Name]) -> Vec<Atom> {
    names.iter().map(|&name| name.into()).collect()
}

pub(super) fn number(n: usize) -> Atom {
    Atom::from(n as i64)
}
