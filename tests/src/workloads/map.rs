//! The SAIL program of `tests/peers/sail_redex.rkt`: add one to each cell of a modifiable list.

use adjudge_semantics::sail::{
    Derivation, Evaluation, EvaluationRule as R, Expr, ExprForm as E, Judgment, Store, Trace, Value,
    ValueForm as V,
};
use adjudge_semantics::{Location, Operator};

const PROGRAM: &str = "
    let f = fn self => fn xs => memo (
      let d = mod (inl ()) in
      let u = read xs as c in
        case c of
          inl nil => write d <- inl ()
        | inr p =>
            let h = fst p in let t = snd p in let h2 = h + 1 in
            let g = self self in let t2 = g t in
            write d <- inr (h2, t2)
      in d)
    in let m = f f in m @in0";

/// The length of the shortest list whose derivation has at least `steps` steps.
pub fn map_cells(steps: usize) -> usize {
    steps.saturating_sub(14).div_ceil(19)
}

/// The derivation for the list `0, 1, …` of `cells` cells. It has `14 + 19 * cells` steps.
pub fn map_derivation(cells: usize) -> Derivation {
    let input = |cell: usize| Location::new(&format!("in{cell}"));
    let contents = |cell: usize| match cell < cells {
        true => Value::inr(Value::pair(Value::int(cell as i64), Value::loc(input(cell + 1)))),
        false => Value::inl(Value::unit()),
    };
    let store = (0..=cells).map(|cell| (input(cell), contents(cell))).collect();
    let derivation = evaluate(&store, PROGRAM.parse().expect("the program parses"), &mut 0);
    assert_eq!(derivation.steps().count(), 14 + 19 * cells);
    let result = evaluation(&derivation);
    assert!(list(&result.final_store, &result.value).eq(1..=cells as i64));
    derivation
}

/// A file that gives only the root's inputs, the rules, and the locations that `mod` chooses.
pub fn with_blanks(derivation: &Derivation) -> String {
    let Evaluation { store, expr, .. } = evaluation(derivation);
    let mut text = format!("calculus sail\nderive map:\n{store},\n{expr}");
    let mut waiting = Vec::new();
    for step in derivation.steps() {
        let inputs = if waiting.is_empty() { "" } else { "_, _" };
        let value = if step.rule == R::Mod.into() { evaluation(step).value.to_string() } else { "_".into() };
        let brace = if step.premises.is_empty() { "" } else { " {" };
        text += &format!("{inputs} ==> {value}, _, _ by {}{brace}\n", step.rule.sheet().name);
        waiting.push(step.premises.len());
        while waiting.pop_if(|premises| *premises == 0).is_some() {
            if let Some(premises) = waiting.last_mut() {
                *premises -= 1;
                text += if *premises == 0 { "}\n" } else { "" };
            }
        }
    }
    text
}

fn evaluation(derivation: &Derivation) -> &Evaluation {
    let Judgment::Evaluation(evaluation) = &derivation.conclusion else { panic!("not an evaluation") };
    evaluation
}

fn list<'a>(store: &'a Store, mut next: &'a Value) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        let V::Inr(cell) = store.get(location(next))?.form() else { return None };
        let [head, tail] = halves(cell);
        next = tail;
        Some(integer(head))
    })
}

fn location(value: &Value) -> Location {
    let V::Loc(location) = value.form() else { panic!("{value:?} is not a location") };
    *location
}

fn integer(value: &Value) -> i64 {
    let V::Int(n) = value.form() else { panic!("{value:?} is not an integer") };
    n.to_i64().expect("the program's integers are small")
}

fn halves(value: &Value) -> [&Value; 2] {
    let V::Pair(first, second) = value.form() else { panic!("{value:?} is not a pair") };
    [first, second]
}

/// Evaluates the forms that the program uses. Every `memo` misses, and every `mod` is fresh.
fn evaluate(store: &Store, expr: Expr, allocated: &mut usize) -> Derivation {
    let mut premise =
        |store: &Store, expr| stacker::maybe_grow(128 << 10, 4 << 20, || evaluate(store, expr, allocated));
    let conclude = |rule: R, steps, value: &Value, final_store: &Store, trace, premises| {
        let (store, expr, value, final_store) =
            (store.clone(), expr.clone(), value.clone(), final_store.clone());
        let conclusion = Evaluation { store, expr, steps, value, final_store, trace };
        Derivation::new(Judgment::Evaluation(conclusion), rule, premises)
    };
    let pure = |rule, steps, value: &Value| conclude(rule, steps, value, store, Trace::empty(), vec![]);
    let continues = |rule, cost: u64, rest: Derivation| {
        let run = evaluation(&rest).clone();
        conclude(rule, run.steps + cost, &run.value, &run.final_store, run.trace, vec![rest])
    };
    match expr.form() {
        E::Value(value) => pure(R::Value, 0, value),
        E::Prim(Operator::Add, a, b) => pure(R::Prim, 1, &Value::int(integer(a) + integer(b))),
        E::Fst(pair) => pure(R::Fst, 1, halves(pair)[0]),
        E::Snd(pair) => pure(R::Snd, 1, halves(pair)[1]),
        E::Memo(body) => continues(R::MemoMiss, 0, premise(store, body.clone())),
        E::Apply(function, argument) => {
            let V::Fun(body) = function.form() else { panic!("{function:?} is not a function") };
            continues(R::Apply, 1, premise(store, body.with([argument])))
        }
        E::Case(sum, left, right) => match sum.form() {
            V::Inl(value) => continues(R::CaseInl, 1, premise(store, left.with([value]))),
            V::Inr(value) => continues(R::CaseInr, 1, premise(store, right.with([value]))),
            _ => panic!("{sum:?} is not a sum"),
        },
        E::Let(first, body) => {
            let first = premise(store, first.clone());
            let one = evaluation(&first).clone();
            let second = premise(&one.final_store, body.with([&one.value]));
            let two = evaluation(&second).clone();
            let (steps, trace) = (one.steps + two.steps + 1, Trace::let_in(one.trace, two.trace));
            conclude(R::Let, steps, &two.value, &two.final_store, trace, vec![first, second])
        }
        E::Read(source, body) => {
            let value = store.get(location(source)).expect("the location is in the store");
            let rest = premise(store, body.with([value]));
            let run = evaluation(&rest).clone();
            let trace = Trace::read(location(source), value.clone(), body.clone(), run.trace);
            conclude(R::Read, run.steps + 1, &run.value, &run.final_store, trace, vec![rest])
        }
        E::Write(target, value) => {
            let target = location(target);
            let trace = Trace::write(target, value.clone());
            conclude(R::Write, 1, &Value::unit(), &store.with(target, value.clone()), trace, vec![])
        }
        E::Mod(value) => {
            *allocated += 1;
            let fresh = Location::new(&format!("out{allocated}"));
            let trace = Trace::modifiable(fresh, value.clone());
            conclude(R::Mod, 1, &Value::loc(fresh), &store.with(fresh, value.clone()), trace, vec![])
        }
        _ => panic!("the program has no {expr:?}"),
    }
}
