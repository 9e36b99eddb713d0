//! Interpreters that run from scratch: every `memo` misses, and every `mod` is fresh.

use adjudge_semantics::common::{Language, Store, Value, ValueForm as V};
use adjudge_semantics::{Location, Operator, Script, Shared, aml, sail};

pub struct Machine<L: Language> {
    store: Store<L>,
    allocated: usize,
}

pub trait Interpreted: Language {
    /// A changeable expression gives what it writes.
    fn evaluate(machine: &mut Machine<Self>, expr: &Shared<Self::Expr>) -> Value<Self>;
}

/// Each round's result: an integer, or the items of a list, written as in a program.
pub fn results<L: Interpreted>(script: &Script<L>) -> Vec<String> {
    let result = |store| {
        let mut machine = Machine { store, allocated: 0 };
        let mut value = L::evaluate(&mut machine, &script.program);
        if !matches!(value.form(), V::Loc(_)) {
            return value.to_string();
        }
        let mut items = Vec::new();
        while let V::Inr(cell) = machine.read(&value).form() {
            let [head, tail] = halves(cell);
            items.push(head.to_string());
            value = tail.clone();
        }
        format!("[{}]", items.join(", "))
    };
    script.stores().map(result).collect()
}

impl<L: Language> Machine<L> {
    fn read(&self, source: &Value<L>) -> Value<L> {
        self.store.get(location(source)).expect("the location is in the store").clone()
    }

    fn write(&mut self, target: &Value<L>, contents: &Value<L>) -> Value<L> {
        self.store = self.store.with(location(target), contents.clone());
        Value::unit()
    }

    fn allocate(&mut self, contents: &Value<L>) -> Value<L> {
        self.allocated += 1;
        let fresh = Value::loc(Location::new(&format!("fresh{}", self.allocated)));
        self.write(&fresh, contents);
        fresh
    }
}

fn location<L: Language>(value: &Value<L>) -> Location {
    if let V::Loc(location) = value.form() { *location } else { panic!("{value:?} is no location") }
}

fn halves<L: Language>(value: &Value<L>) -> [&Value<L>; 2] {
    if let V::Pair(first, second) = value.form() { [first, second] } else { panic!("{value:?} is no pair") }
}

fn function<L: Language>(value: &Value<L>) -> &L::Function {
    if let V::Fun(function) = value.form() { function } else { panic!("{value:?} is no function") }
}

fn branch<L: Language, T>(sum: &Value<L>, left: T, right: T) -> (T, &Value<L>) {
    match sum.form() {
        V::Inl(value) => (left, value),
        V::Inr(value) => (right, value),
        _ => panic!("{sum:?} is no sum"),
    }
}

fn primitive<L: Language>(operator: Operator, operands: [&Value<L>; 2]) -> Value<L> {
    let [a, b] = operands.map(|operand| operand.to_string().parse::<i64>().expect("a small integer"));
    match operator {
        Operator::Add => Value::int(a + b),
        Operator::Subtract => Value::int(a - b),
        Operator::Multiply => Value::int(a * b),
        Operator::Remainder => Value::int(a.rem_euclid(b)),
        Operator::Equal => Value::truth(a == b),
        Operator::Less => Value::truth(a < b),
        Operator::GreaterOrEqual => Value::truth(a >= b),
        _ => panic!("no program here uses {operator}"),
    }
}

impl Interpreted for sail::Sail {
    fn evaluate(machine: &mut Machine<Self>, expr: &sail::Expr) -> sail::Value {
        use sail::ExprForm as E;
        let rest = match expr.form() {
            E::Value(value) => return value.clone(),
            E::Prim(operator, a, b) => return primitive(*operator, [a, b]),
            E::Fst(pair) => return halves(pair)[0].clone(),
            E::Snd(pair) => return halves(pair)[1].clone(),
            E::Mod(contents) => return machine.allocate(contents),
            E::Write(target, contents) => return machine.write(target, contents),
            E::Memo(body) => body.clone(),
            E::Apply(callee, argument) => function(callee).with([argument]),
            E::Let(first, body) => body.with([&Self::evaluate(machine, first)]),
            E::Case(sum, left, right) => {
                let (body, value) = branch(sum, left, right);
                body.with([value])
            }
            E::Read(source, body) => {
                let body = body.with([&machine.read(source)]);
                assert_eq!(Self::evaluate(machine, &body), Value::unit());
                return Value::unit();
            }
            _ => panic!("{expr:?} is not interpreted"),
        };
        Self::evaluate(machine, &rest)
    }
}

impl Interpreted for aml::Aml {
    fn evaluate(machine: &mut Machine<Self>, expr: &aml::Expr) -> aml::Value {
        use aml::ExprForm as E;
        let rest = match expr.form() {
            E::Value(value) | E::Write(value) => return value.clone(),
            E::Prim(operator, a, b) => return primitive(*operator, [a, b]),
            E::Mod(body) => {
                let contents = Self::evaluate(machine, body);
                return machine.allocate(&contents);
            }
            E::Memo(body) => body.clone(),
            E::Apply(mode, callee, argument) => {
                assert_eq!(function(callee).body.mode(), *mode);
                function(callee).with([callee, argument])
            }
            E::Let(first, body) => body.with([&Self::evaluate(machine, first)]),
            E::LetStar(pair, body) => body.with(halves(pair)),
            E::Case(sum, left, right) => {
                let (body, value) = branch(sum, left, right);
                body.with([value])
            }
            E::Read(source, body) => body.with([&machine.read(source)]),
            _ => panic!("{expr:?} is not interpreted"),
        };
        Self::evaluate(machine, &rest)
    }
}
