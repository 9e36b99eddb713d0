//! A converted program as a flat array of instructions, which work on numbered slots.
//!
//! Names are distinct, so each has one slot for the whole run. So does each literal. IL's dynamic scoping
//! then costs nothing: a call sets the slots of the formals, and leaves the others as they are.

use super::heap::Val;
use adjudge_semantics::il::{
    Atom, Binding, Environment, Expr, ExprForm as E, Function, Instruction, Program, Word,
};
use adjudge_semantics::{Name, Operator};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

pub(super) type Slot = u32;

/// An instruction's index.
pub(super) type Address = u32;

/// The update around the whole program, which guards the reads that no other does.
pub(super) const ROOT: Address = 0;

/// Where `_` puts what it is given.
const SINK: Slot = 0;

/// The slots that are live at some point. They are worked out once, when they are first needed, since a
/// program may have quadratically many.
pub(super) type LiveSlots = OnceCell<Box<[Slot]>>;

/// The rest of a `let`, the first branch and the body of a `memo`, `update` or `push` come next.
pub(super) enum Op {
    Define(Slot),
    Prim(Slot, Operator, [Slot; 2]),
    Branch { test: Slot, otherwise: Address },
    Call(usize, Box<[Slot]>),
    Alloc(Slot, Slot),
    Read(Slot, [Slot; 2]),
    Write(Slot, [Slot; 3]),
    Memo(LiveSlots),
    Update(LiveSlots),
    Push(usize),
    Pop(Box<[Slot]>),
}

pub(super) struct Routine {
    pub name: Name,
    /// Holds whether it has been defined.
    pub slot: Slot,
    pub parameters: Box<[Slot]>,
    pub entry: Address,
    /// What a push keeps for it.
    live: LiveSlots,
}

#[derive(Default)]
pub(super) struct Code {
    pub ops: Vec<Op>,
    pub routines: Vec<Routine>,
    /// The expression that starts at each address.
    pub sources: Vec<Expr>,
    /// The program's environment. Nothing binds its names again, so nothing has to save them.
    pub given: Environment,
    /// Each function's definition, and some word for each variable.
    everything: Environment,
    slots: FxHashMap<Name, Slot>,
    /// Each slot's name, or `_`.
    names: Vec<Name>,
}

impl Code {
    /// Also gives what the slots hold at the start.
    pub fn lower(program: &Program, lower_word: impl Fn(&Word) -> Val) -> (Code, Vec<Val>) {
        let mut lowering = Lowering::default();
        lowering.code.given = program.environment.clone();
        lowering.new_slot(Name::BLANK, Val::Nothing);
        for (name, binding) in program.environment.entries() {
            let slot = lowering.binder(name) as usize;
            lowering.values[slot] = match binding {
                Binding::Word(word) => lower_word(word),
                Binding::Function(function) => {
                    lowering.define(function);
                    Val::Function
                }
            };
        }
        lowering.straight(Expr::update(program.expr.clone()));
        while let Some((expr, referrer)) = lowering.pending.pop() {
            let code = &mut lowering.code;
            let start = code.ops.len() as Address;
            match referrer {
                Referrer::Routine(routine) => code.routines[routine].entry = start,
                Referrer::Branch(at, test) => code.ops[at] = Op::Branch { test, otherwise: start },
            }
            lowering.straight(expr);
        }
        let Lowering { mut code, values, definitions, .. } = lowering;
        let binding = |&name: &Name| {
            (name, definitions.get(&name).cloned().map_or(Word::from(0).into(), Binding::from))
        };
        code.everything =
            code.names.iter().skip(1).filter(|&&name| name != Name::BLANK).map(binding).collect();
        (code, values)
    }

    /// What the `memo` or `update` at `site` keeps.
    #[inline]
    pub fn live_at(&self, site: Address) -> &[Slot] {
        let (Op::Memo(live) | Op::Update(live)) = &self.ops[site as usize] else { return &[] };
        live.get_or_init(|| self.live_in(self.body(site), &self.everything))
    }

    #[inline]
    pub fn live_for<'c>(&self, routine: &'c Routine) -> &'c [Slot] {
        routine.live.get_or_init(|| self.live_in(&Expr::call(routine.name, Vec::new()), &self.everything))
    }

    /// Makes each memo point overlook the variables that only the functions which it calls use.
    pub fn break_liveness(&self) {
        let opaque = self.slots.keys().map(|&name| (name, Word::from(0).into())).collect();
        for (site, op) in (0..).zip(&self.ops) {
            if let Op::Memo(live) = op {
                live.get_or_init(|| self.live_in(self.body(site), &opaque));
            }
        }
    }

    fn live_in(&self, expr: &Expr, scope: &Environment) -> Box<[Slot]> {
        let live = scope.live_part(expr);
        let names = live.entries().into_iter().map(|(name, _)| name);
        names.filter(|&name| !self.given.contains(name)).map(|name| self.slots[&name]).collect()
    }

    pub fn body(&self, site: Address) -> &Expr {
        &self.sources[site as usize + 1]
    }

    /// What a name is bound to, if its slot holds `value`.
    pub fn binding(&self, slot: Slot, value: &Val) -> Option<(Name, Binding)> {
        let name = self.names[slot as usize];
        let known = self.everything.get(name)?;
        Some((name, if *value == Val::Function { known.clone() } else { value.word()?.into() }))
    }

    pub fn is_function(&self, slot: Slot) -> bool {
        matches!(self.everything.get(self.names[slot as usize]), Some(Binding::Function(_)))
    }
}

/// About the most that conversion can add: each push, and some calls, get a read or a write for each word.
pub(super) fn growth(program: &Program) -> u64 {
    let (code, _) = Code::lower(program, |_| Val::Nothing);
    let popped = code.ops.iter().map(|op| if let Op::Pop(results) = op { results.len() } else { 0 });
    let pushed = |op: &Op| if let Op::Push(f) = op { code.routines[*f].parameters.len() } else { 0 };
    let widest = popped.chain(code.ops.iter().map(pushed)).max().unwrap_or(0);
    widest as u64 * code.ops.iter().filter(|op| matches!(op, Op::Push(_) | Op::Call(..))).count() as u64
}

/// What needs the address of some code that is still to be lowered.
enum Referrer {
    Routine(usize),
    Branch(usize, Slot),
}

#[derive(Default)]
struct Lowering {
    code: Code,
    values: Vec<Val>,
    literals: FxHashMap<Atom, Slot>,
    routines: FxHashMap<Name, usize>,
    definitions: FxHashMap<Name, Function>,
    pending: Vec<(Expr, Referrer)>,
}

impl Lowering {
    /// Lowers `expr` as far as its first call or pop.
    fn straight(&mut self, expr: Expr) {
        let mut next = Some(&expr);
        while let Some(expr) = next {
            let op;
            (op, next) = match expr.form() {
                E::LetFun(function, rest) => (Op::Define(self.define(function)), Some(rest)),
                E::Prim(name, operator, a, b, rest) => {
                    (Op::Prim(self.binder(*name), *operator, [a, b].map(|it| self.atom(it))), Some(rest))
                }
                E::If(test, then, otherwise) => {
                    let test = self.atom(test);
                    self.pending.push((otherwise.clone(), Referrer::Branch(self.code.ops.len(), test)));
                    (Op::Branch { test, otherwise: ROOT }, Some(then))
                }
                E::Call(function, arguments) => {
                    (Op::Call(self.routine(*function), self.atoms(arguments)), None)
                }
                E::Store(name, instruction, rest) => (self.instruction(*name, instruction), Some(rest)),
                E::Memo(body) => (Op::Memo(LiveSlots::new()), Some(body)),
                E::Update(body) => (Op::Update(LiveSlots::new()), Some(body)),
                E::Push(function, body) => (Op::Push(self.routine(*function)), Some(body)),
                E::Pop(results) => (Op::Pop(self.atoms(results)), None),
                _ => unreachable!("IL has no other form"),
            };
            self.code.ops.push(op);
            self.code.sources.push(expr.clone());
        }
    }

    fn instruction(&mut self, name: Name, instruction: &Instruction) -> Op {
        let result = self.binder(name);
        match instruction {
            Instruction::Alloc(size) => Op::Alloc(result, self.atom(size)),
            Instruction::Read(block, n) => Op::Read(result, [block, n].map(|it| self.atom(it))),
            Instruction::Write(block, n, word) => Op::Write(result, [block, n, word].map(|it| self.atom(it))),
        }
    }

    /// Gives the slot that the definition sets.
    fn define(&mut self, function: &Function) -> Slot {
        let definition = function.form();
        let routine = self.routine(definition.name);
        self.code.routines[routine].parameters =
            definition.parameters.iter().map(|&it| self.binder(it)).collect();
        self.definitions.insert(definition.name, function.clone());
        self.pending.push((definition.body.clone(), Referrer::Routine(routine)));
        self.binder(definition.name)
    }

    fn routine(&mut self, name: Name) -> usize {
        let (slot, routines) = (self.slot(name), &mut self.code.routines);
        *self.routines.entry(name).or_insert_with(|| {
            routines.push(Routine {
                name,
                slot,
                parameters: Box::default(),
                entry: ROOT,
                live: LiveSlots::new(),
            });
            routines.len() - 1
        })
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Box<[Slot]> {
        atoms.iter().map(|atom| self.atom(atom)).collect()
    }

    fn atom(&mut self, atom: &Atom) -> Slot {
        match (atom, self.literals.get(atom)) {
            (Atom::Var(name), _) => self.slot(*name),
            (_, Some(&slot)) => slot,
            (Atom::Int(n), None) => {
                let slot = self.new_slot(Name::BLANK, Val::Int(n.clone()));
                self.literals.insert(atom.clone(), slot);
                slot
            }
        }
    }

    fn binder(&mut self, name: Name) -> Slot {
        if name == Name::BLANK { SINK } else { self.slot(name) }
    }

    fn slot(&mut self, name: Name) -> Slot {
        let slot = self.code.slots.get(&name).copied().unwrap_or_else(|| self.new_slot(name, Val::Nothing));
        self.code.slots.insert(name, slot);
        slot
    }

    fn new_slot(&mut self, name: Name, value: Val) -> Slot {
        self.code.names.push(name);
        self.values.push(value);
        self.values.len() as Slot - 1
    }
}
