//! The reference machine: Figures 11 and 12.

use super::condition::Stepped;
use super::{
    Action, Atom, Binding, Block, Command, Condition, Configuration, Environment, Expr, ExprForm as E, Frame,
    Instruction, ReferenceRule, Store, Word, WordForm, Words,
};
use crate::term::{Integer, Location, Name, Operator, Outcome};

/// Figure 11. `fresh` is the location that an `alloc` takes.
pub(super) fn step(
    c: &Configuration,
    rule: ReferenceRule,
    fresh: Option<Location>,
) -> Stepped<Configuration> {
    use ReferenceRule as R;
    let rho = &c.environment;
    let go_on = |environment: Environment, next: &Expr| Configuration {
        store: c.store.clone(),
        stack: c.stack.clone(),
        environment,
        command: next.clone().into(),
    };
    let expr = match (rule, &c.command) {
        (R::R11, Command::Vals(words)) => {
            rho.must_be_empty()?;
            let (Frame { environment, function }, stack) = c.stack.split().ok_or(Condition::StackEmpty)?;
            let (environment, body) = environment.enter(*function, words.iter().cloned().collect())?;
            return Ok(Configuration { stack: stack.clone(), ..go_on(environment, body) });
        }
        (_, Command::Expr(expr)) => expr,
        _ => return Err(Condition::OtherCommand),
    };
    Ok(match (rule, expr.form()) {
        (R::R1, E::LetFun(function, rest)) => go_on(rho.bind(function.form().name, function.clone()), rest),
        (R::R2, E::Prim(name, operator, left, right, rest)) => {
            go_on(rho.bind(*name, primitive(*operator, &rho.word(left)?, &rho.word(right)?)?), rest)
        }
        (R::R3 | R::R4, E::If(test, then, otherwise)) => match (rule, rho.word(test)?) {
            (R::R3, word) if !word.is_zero() => go_on(rho.clone(), then),
            (R::R4, word) if word.is_zero() => go_on(rho.clone(), otherwise),
            (_, word) => return Err(Condition::OtherBranch(word)),
        },
        (R::R5, E::Call(function, arguments)) => {
            let (environment, body) = rho.enter(*function, rho.words(arguments)?)?;
            go_on(environment, body)
        }
        (R::R6, E::Store(name, instruction, rest)) => {
            let (store, word, _) = perform(&c.store, rho, instruction, fresh)?;
            Configuration { store, ..go_on(rho.bind(*name, word), rest) }
        }
        (R::R7, E::Memo(body)) | (R::R8, E::Update(body)) => go_on(rho.clone(), body),
        (R::R9, E::Push(function, body)) => {
            let stack = c.stack.with(Frame { environment: rho.clone(), function: *function });
            Configuration { stack, ..go_on(rho.clone(), body) }
        }
        (R::R10, E::Pop(results)) => {
            let command = Command::Vals(rho.words::<Words>(results)?);
            Configuration { environment: Environment::new(), command, ..c.clone() }
        }
        _ => return Err(Condition::OtherCommand),
    })
}

/// The one rule that can apply, going by the command.
pub(super) fn rule_for(c: &Configuration) -> ReferenceRule {
    use ReferenceRule as R;
    let Command::Expr(expr) = &c.command else { return R::R11 };
    match expr.form() {
        E::LetFun(..) => R::R1,
        E::Prim(..) => R::R2,
        E::If(test, ..) if c.environment.word(test).is_ok_and(|word| word.is_zero()) => R::R4,
        E::If(..) => R::R3,
        E::Call(..) => R::R5,
        E::Store(..) => R::R6,
        E::Memo(_) => R::R7,
        E::Update(_) => R::R8,
        E::Push(..) => R::R9,
        E::Pop(_) => R::R10,
    }
}

/// Figure 12, with the action that the tracing machine records.
pub(super) fn perform(
    store: &Store,
    rho: &Environment,
    instruction: &Instruction,
    fresh: Option<Location>,
) -> Stepped<(Store, Word, Action)> {
    Ok(match instruction {
        Instruction::Alloc(size) => {
            let size = rho.integer(size)?;
            let (store, location) = allocate(store, fresh, &size)?;
            (store, Word::loc(location), Action::alloc(location, size))
        }
        Instruction::Read(block, offset) => {
            let (location, offset) = (rho.location(block)?, rho.integer(offset)?);
            let word = read(store, location, &offset)?;
            (store.clone(), word.clone(), Action::read(location, offset, word.clone()))
        }
        Instruction::Write(block, offset, contents) => {
            let (location, offset, word) = (rho.location(block)?, rho.integer(offset)?, rho.word(contents)?);
            (write(store, location, &offset, &word)?, Word::from(0), Action::write(location, offset, word))
        }
    })
}

/// S.1
pub(super) fn allocate(store: &Store, fresh: Option<Location>, size: &Integer) -> Stepped<(Store, Location)> {
    let block = Block::uninitialised(size.clone()).ok_or_else(|| Condition::NegativeSize(size.clone()))?;
    let location = fresh.ok_or(Condition::NoLocation)?;
    if store.contains(location) {
        return Err(Condition::NotFresh(location));
    }
    Ok((store.with(location, block), location))
}

/// S.2
pub(super) fn read<'s>(store: &'s Store, location: Location, offset: &Integer) -> Stepped<&'s Word> {
    let block = store.get(location).ok_or(Condition::NotInStore(location))?;
    if !block.has(offset) {
        return Err(no_such_cell(block, location, offset));
    }
    block.get(offset).ok_or_else(|| Condition::Uninitialised(location, offset.clone()))
}

/// S.3
pub(super) fn write(store: &Store, location: Location, offset: &Integer, word: &Word) -> Stepped<Store> {
    let block = store.get(location).ok_or(Condition::NotInStore(location))?;
    let written =
        block.with(offset, Some(word.clone())).ok_or_else(|| no_such_cell(block, location, offset))?;
    Ok(store.with(location, written))
}

fn no_such_cell(block: &Block, location: Location, offset: &Integer) -> Condition {
    match block.size() {
        Some(size) => Condition::OutOfBounds { location, offset: offset.clone(), size: size.clone() },
        None => Condition::Garbage(location),
    }
}

/// `primapp`
fn primitive(operator: Operator, left: &Word, right: &Word) -> Stepped<Word> {
    let outcome = match operator {
        Operator::Equal => Outcome::Truth(left == right),
        Operator::NotEqual => Outcome::Truth(left != right),
        _ => operator.apply(left.integer()?, right.integer()?).ok_or(Condition::DivisionByZero)?,
    };
    Ok(match outcome {
        Outcome::Number(n) => Word::int(n),
        Outcome::Truth(truth) => Word::from(i64::from(truth)),
    })
}

impl Word {
    fn integer(&self) -> Stepped<&Integer> {
        if let WordForm::Int(n) = self.form() { Ok(n) } else { Err(Condition::NotAnInteger(self.clone())) }
    }

    /// The location that this word is, unless it is an integer.
    pub fn location(&self) -> Option<Location> {
        if let WordForm::Loc(location) = self.form() { Some(*location) } else { None }
    }

    fn is_zero(&self) -> bool {
        matches!(self.form(), WordForm::Int(n) if n.is_zero())
    }
}

impl Environment {
    /// `ρ[x ↦ …]`, where `_` binds nothing.
    pub(super) fn bind(&self, name: Name, binding: impl Into<Binding>) -> Environment {
        if name == Name::BLANK { self.clone() } else { self.with(name, binding.into()) }
    }

    /// `ρ(a)`
    fn word(&self, atom: &Atom) -> Stepped<Word> {
        match atom {
            Atom::Int(n) => Ok(Word::int(n.clone())),
            Atom::Var(name) => match self.get(*name).ok_or(Condition::Unbound(*name))? {
                Binding::Word(word) => Ok(word.clone()),
                Binding::Function(_) => Err(Condition::NotAWord(*name)),
            },
        }
    }

    pub(super) fn words<T: FromIterator<Word>>(&self, atoms: &[Atom]) -> Stepped<T> {
        atoms.iter().map(|atom| self.word(atom)).collect()
    }

    fn integer(&self, atom: &Atom) -> Stepped<Integer> {
        self.word(atom)?.integer().cloned()
    }

    fn location(&self, atom: &Atom) -> Stepped<Location> {
        let word = self.word(atom)?;
        word.location().ok_or(Condition::NotALocation(word))
    }

    /// `ρ[x, … ↦ ν, …]` and `e`, where `ρ(f) = fun f(x, …) = e`.
    fn enter(&self, function: Name, words: Vec<Word>) -> Stepped<(Environment, &Expr)> {
        let definition = match self.get(function).ok_or(Condition::Unbound(function))? {
            Binding::Function(found) if found.form().name == function => found.form(),
            _ => return Err(Condition::NotAFunction(function)),
        };
        let (parameters, given) = (definition.parameters.len(), words.len());
        if parameters != given {
            return Err(Condition::Arity { function, parameters, given });
        }
        let bindings = definition.parameters.iter().zip(words);
        Ok((bindings.fold(self.clone(), |rho, (name, word)| rho.bind(*name, word)), &definition.body))
    }

    pub(super) fn must_be_empty(&self) -> Stepped<()> {
        if self.is_empty() { Ok(()) } else { Err(Condition::EnvironmentNotEmpty) }
    }
}
