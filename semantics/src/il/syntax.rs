//! Programs (Figure 9). Variables are names, since IL compares code as it is written.

use super::Phrase;
use crate::term::{Children, Form, Integer, Map, Name, Operator, Shared, Summarize, Summary, syntax};
use std::cell::OnceCell;

/// An expression.
pub type Expr = Shared<ExprForm>;
/// `fun f(x, …) = e`
pub type Function = Shared<Definition>;

pub(super) type Names = Map<Name, ()>;

/// An operand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// `x`
    Var(Name),
    /// `n`
    Int(Integer),
}

/// A store instruction, `ι`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// `alloc(size)`
    Alloc(Atom),
    /// `read(block[offset])`
    Read(Atom, Atom),
    /// `write(block[offset], contents)`
    Write(Atom, Atom, Atom),
}

/// The parts of a [`Function`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    /// `f`
    pub name: Name,
    /// `x, …`
    pub parameters: Vec<Name>,
    /// `e`
    pub body: Expr,
}

syntax! {
    /// The forms of expressions.
    pub enum ExprForm in Phrase {
        /// `let fun f(x, …) = e1 in e2`
        LetFun(function: Function, rest: Expr) = let_fun,
        /// `let x = a1 op a2 in e`
        Prim(name: Name, operator: Operator, left: Atom, right: Atom, rest: Expr) = prim,
        /// `if a then e1 else e2`
        If(test: Atom, then: Expr, otherwise: Expr) = branch,
        /// `f(a, …)`
        Call(function: Name, arguments: Vec<Atom>) = call,
        /// `let x = ι in e`
        Store(name: Name, instruction: Instruction, rest: Expr) = store,
        /// `memo e`
        Memo(body: Expr) = memo,
        /// `update e`
        Update(body: Expr) = update,
        /// `push f do e`
        Push(function: Name, body: Expr) = push,
        /// `pop(a, …)`
        Pop(results: Vec<Atom>) = pop,
    }
}

impl Atom {
    pub(super) fn variable(&self) -> Option<Name> {
        if let Atom::Var(name) = self { Some(*name) } else { None }
    }
}

impl From<Name> for Atom {
    fn from(name: Name) -> Atom {
        Atom::Var(name)
    }
}

impl From<i64> for Atom {
    fn from(n: i64) -> Atom {
        Atom::Int(n.into())
    }
}

impl Instruction {
    pub(super) fn operands(&self) -> Vec<&Atom> {
        match self {
            Instruction::Alloc(size) => vec![size],
            Instruction::Read(block, offset) => vec![block, offset],
            Instruction::Write(block, offset, contents) => vec![block, offset, contents],
        }
    }
}

impl Function {
    /// `fun name(parameters) = body`
    pub fn define(name: Name, parameters: Vec<Name>, body: Expr) -> Function {
        Function::new(Definition { name, parameters, body })
    }
}

impl Expr {
    /// The operands of the outermost level.
    pub(super) fn operands(&self) -> Vec<&Atom> {
        match self.form() {
            ExprForm::Prim(_, _, left, right, _) => vec![left, right],
            ExprForm::If(test, ..) => vec![test],
            ExprForm::Call(_, atoms) | ExprForm::Pop(atoms) => atoms.iter().collect(),
            ExprForm::Store(_, instruction, _) => instruction.operands(),
            _ => Vec::new(),
        }
    }

    /// The function that the outermost level calls or pushes.
    pub(super) fn callee(&self) -> Option<Name> {
        match self.form() {
            ExprForm::Call(function, _) | ExprForm::Push(function, _) => Some(*function),
            _ => None,
        }
    }

    /// The name that the outermost level binds in what follows it.
    pub(super) fn binder(&self) -> Option<Name> {
        match self.form() {
            ExprForm::LetFun(function, _) => Some(function.form().name),
            ExprForm::Prim(name, ..) | ExprForm::Store(name, ..) => Some(*name),
            _ => None,
        }
    }

    /// The expressions that one step can lead to, apart from the bodies of functions.
    pub(super) fn successors(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        use ExprForm as E;
        let successors = match self.form() {
            E::If(_, then, otherwise) => [Some(then), Some(otherwise)],
            E::LetFun(_, next) | E::Prim(.., next) | E::Store(.., next) => [Some(next), None],
            E::Memo(body) | E::Update(body) | E::Push(_, body) => [Some(body), None],
            E::Call(..) | E::Pop(_) => [None, None],
        };
        successors.into_iter().flatten()
    }
}

impl Form for ExprForm {
    /// The free names.
    type Cache = OnceCell<Names>;

    fn cache(&self) -> Self::Cache {
        OnceCell::new()
    }
}

impl Form for Definition {
    /// The free names.
    type Cache = OnceCell<Names>;

    fn cache(&self) -> Self::Cache {
        OnceCell::new()
    }
}

impl Summarize for Definition {
    fn summary(&self) -> Summary {
        self.parameters.summary().and(self.body.summary())
    }
}

impl Summarize for Atom {
    fn summary(&self) -> Summary {
        if let Atom::Int(n) = self { n.summary() } else { Summary::NOTHING }
    }
}

impl Summarize for Instruction {
    fn summary(&self) -> Summary {
        self.operands().into_iter().map(Atom::summary).fold(Summary::NOTHING, Summary::and)
    }
}

impl Children<Phrase> for Atom {}
impl Children<Phrase> for Vec<Atom> {}
impl Children<Phrase> for Instruction {}
