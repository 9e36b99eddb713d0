//! Adapton's notation, sugar, type inference and random cases.

use crate::round_trip::are_read_back;
use adjudge_extracted::{Verification, verify};
use adjudge_semantics::adapton::*;
use adjudge_semantics::replay::Sample;
use adjudge_semantics::types::{Assumptions, Layer};
use adjudge_semantics::{Operator, Scope, Script, Source, check, scripts};
use adjudge_tests::phrases::{below, pick};
use adjudge_tests::{assert_common, cases, example, read, source};
use quickcheck::Gen;

fn script(parts: &str) -> Script<Adapton> {
    adjudge_tests::script(&format!("run r: {parts}"))
}

/// Any value of the grammar, under this many binders. Most have no type.
fn any_value(random: &mut Gen, binders: usize, depth: u32) -> Value {
    let part = |random: &mut Gen| any_value(random, binders, depth - 1);
    match below(random, if depth == 0 { 5 } else { 10 }) {
        0 | 1 if binders > 0 => Value::var(below(random, binders) as u32),
        0 | 2 => Value::unit(),
        1 | 3 => Value::int(pick(random, &[-1, 0, 1])),
        4 => Value::loc("a"),
        5 => Value::pair(part(random), part(random)),
        6 => Value::inl(part(random)),
        7 => Value::inr(part(random)),
        8 => Value::fold(part(random)),
        _ => Value::thunk(any_expr(random, binders, depth - 1)),
    }
}

fn any_expr(random: &mut Gen, binders: usize, depth: u32) -> Expr {
    fn scope<const N: usize>(random: &mut Gen, binders: usize, depth: u32) -> Scope<Expr, N> {
        let names = [(); N].map(|()| pick(random, &["x", "y", "_", "ok", "thunk", "U", "λ"]));
        Scope::new(names, any_expr(random, binders + N, depth - 1))
    }
    let value = |random: &mut Gen| any_value(random, binders, depth.saturating_sub(1));
    let part = |random: &mut Gen| any_expr(random, binders, depth - 1);
    match below(random, if depth == 0 { 7 } else { 15 }) {
        0 => Expr::ret(value(random)),
        1 => {
            Expr::recur(Some(value(random)).filter(|it| it.suspended().is_none()).unwrap_or_else(Value::unit))
        }
        2 => Expr::force(pick(random, &[Layer::Inner, Layer::Outer]), value(random)),
        3 => Expr::get(value(random)),
        4 => Expr::set(value(random), value(random)),
        5 => Expr::prim(pick(random, Operator::ALL), value(random), value(random)),
        6 => Expr::unfold(value(random)),
        7 => Expr::lam(scope(random, binders, depth)),
        8 => Expr::app(part(random), value(random)),
        9 => Expr::bind(part(random), scope(random, binders, depth)),
        10 => Expr::fix(scope(random, binders, depth)),
        11 => Expr::case(value(random), scope(random, binders, depth), scope(random, binders, depth)),
        12 => Expr::split(value(random), scope(random, binders, depth)),
        13 => Expr::inner(part(random)),
        _ => Expr::reference(part(random)),
    }
}

#[test]
fn any_term_is_read_back_from_its_text_and_keeps_its_meaning_beside_sugar() {
    let mut random = Gen::from_size_and_seed(10, 2013);
    for _ in 0..2_000 {
        let expr = any_expr(&mut random, 0, 4);
        assert_eq!(expr.to_string().parse(), Ok(expr.clone()), "{expr}");
        let after_sugar = script(&format!("{{}}, ret (); {expr}")).program;
        assert_eq!(
            after_sugar,
            Expr::bind(Expr::ret(Value::unit()), Scope::new(["_"], expr.clone())),
            "{expr}"
        );
        let result = Trace::term(Expr::ret(Value::thunk(expr.clone())));
        let trace =
            Trace::forced(expr.clone(), Trace::seq(result.clone(), Trace::get("a".into(), expr, result)));
        let knowledge = Knowledge::empty().with(trace.clone()).with(trace);
        assert_eq!(knowledge.to_string().parse(), Ok(knowledge));
    }
}

#[test]
fn drawn_derivations_are_read_back_with_and_without_blanks() {
    let mut forms = std::collections::HashSet::new();
    for case in cases::<Case>().take(12) {
        let (read, written) =
            (scripts::<Adapton>(&Source::new(&format!("{case:?}")).unwrap()).unwrap(), case.script());
        assert!(
            (&read[0].store, &read[0].program, &read[0].changes)
                == (&written.store, &written.program, &written.changes)
        );
        let mut trial = case.trial();
        let _ = trial.spoilt(&case);
        forms.extend(
            trial.derivations().flat_map(Derivation::steps).map(|it| std::mem::discriminant(&it.rule)),
        );
        are_read_back(&Vec::from_iter(trial.derivations()));
    }
    assert_eq!(forms.len(), 12);
}

#[test]
fn sugar_lowers_to_the_core() {
    for (sugar, core) in [
        ("get @a + get @b * 2", "let t <- get @a in let u <- let v <- get @b in v * 2 in t + u"),
        ("set @a <- thunk (ret 1); get @a", "let _ <- set @a <- thunk (ret 1) in get @a"),
        ("if 1 < 2 then ret 1 else ret 2", "let t <- 1 < 2 in case t of inl _ => ret 1 | inr _ => ret 2"),
        ("fn x (a, b) => ret (x, a, b)", "fn x => fn p => let (a, b) = p in ret (x, (a, b))"),
        ("fix f. fn n => f (n - 1) n", "fix f. fn n => (let t <- n - 1 in f t) n"),
        ("let (a, b) <- get @p in ret a", "let p <- get @p in let (a, b) = p in ret a"),
        ("let x = 1 in ret x", "let x <- ret 1 in ret x"),
        ("fix f. let x <- f in ret (x + 1)", "fix f. let x <- f in let t <- x + 1 in ret t"),
        ("force_inner (get @h)", "let t <- get @h in force_inner t"),
        ("read @a as x in ret x", "let x <- get @a in ret x"),
        ("[1]", "let t <- ref (ret (fold (inl ()))) in ref (ret (fold (inr (1, t))))"),
        (
            "case get @l of nil => ret 0 | h :: t => ret h",
            "let c <- get @l in let s <- unfold c in case s of inl _ => ret 0 | inr p => let (h, t) = p in ret h",
        ),
    ] {
        assert_eq!(Ok(script(&format!("{{}}, {sugar}")).program), core.parse(), "{sugar}");
    }
    let cells = "{@l -> ret (fold (inr (1, @l_1))), @l_1 -> ret (fold (inl ()))}";
    assert_eq!(Ok(script("{@l -> [1]}, ret ()").store), cells.parse());
}

#[test]
fn a_phrase_of_the_wrong_sort_is_refused_with_advice() {
    for (item, title, help) in [
        ("run r: {}, 1", "expected an expression, found a value", "`ret v`"),
        ("run r: {@a -> thunk (ret 1)}, ret 1", "expected an expression, found a value", "`ret v`"),
        (
            "derive d: {} |- thunk (ret 1) ==> _; _ by term",
            "expected an expression, found a value",
            "`force_inner v`",
        ),
        (
            "derive d: {} |- ret (1 + 1) ==> _; _ by term",
            "expected a value, found an expression",
            "`let x <- … in`",
        ),
        ("derive d: {} |- get @a checks by get", "expected a trace, found an expression", "only a terminal"),
        (
            "derive d: {} |- force (thunk (ret 1)) ==> _; _ by force",
            "expected `,`, found `)`",
            "`force_inner v`",
        ),
    ] {
        let error = check(&source(&format!("calculus adapton {item}"))).unwrap_err();
        assert!(error.title == title && error.help.iter().any(|own| own.contains(help)), "{item}: {error:?}");
    }
}

/// The context and the type of a `run` item, whose derivations the checker accepts.
fn inferred(item: &str) -> Result<String, String> {
    let script = script(item);
    let mut inference = Inference::new(&Assumptions::default());
    let asked = inference.store(&script.store).and_then(|it| it.expr(&script.program, None)).map(drop);
    let mut typed = asked.and_then(|()| inference.solve()).map_err(|why| why.to_string())?;
    typed.derivations().iter().for_each(|derivation| assert_eq!(derivation.check(), Ok(()), "{item}"));
    Ok(format!("{} {}", Phrase::from(typed.context.clone()), Phrase::from(typed.types[0].clone())))
}

#[test]
fn inference_finds_types_and_layers() {
    for (item, expected) in [
        ("{}, ret 1", "[] F_inner int"),
        ("{}, fix f. f", "[] F_inner 1"),
        ("{}, inner (fn x => x < 1)", "[] int -> F_outer (1 + 1)"),
        ("{}, fn t => inner (force_inner t) 1 ()", "[] U (int -> 1 -> F_inner 1) -> F_outer 1"),
        ("{@a -> ret 1}, set @a <- thunk (ret 2); get @a", "[@a : F_outer int] F_outer int"),
        (
            "{@a -> get @b}, let c <- ref (get @a) in inner (get c + 1)",
            "[@a : F_inner int, @b : F_inner int] F_outer int",
        ),
    ] {
        assert_eq!(inferred(item).as_deref(), Ok(expected), "{item}");
    }
    for (item, why) in [
        ("{}, () + 1", "`()` does not have the type"),
        ("{}, fn x => x", "`x` is no recursive variable"),
        ("{}, fix f. inner f", "`f` is no recursive variable"),
        ("{}, force_inner (thunk (ref (ret 1)))", "an inner and an outer computation"),
        ("{}, inner (inner (ret 1))", "an inner and an outer computation"),
        ("{}, fn x => force_inner x x", "recursive type"),
        ("{}, fix f. fn x => f", "recursive type"),
        ("{@a -> fn x => inner (get @a)}, ret 1", "recursive type"),
    ] {
        assert!(inferred(item).is_err_and(|own| own.contains(why)), "{item}: {:?}", inferred(item));
    }
}

#[test]
fn the_example_programs_are_well_typed() {
    for name in ["adapton/spreadsheet", "adapton/root"] {
        for script in scripts::<Adapton>(&example(name)).unwrap() {
            let checked = |stores: &[Store]| -> Vec<_> {
                let mut inference = Inference::new(&Assumptions::default());
                stores.iter().for_each(|store| _ = inference.store(store).unwrap());
                inference.expr(&script.program, None).unwrap();
                inference.solve().unwrap().derivations().iter().map(Derivation::check).collect()
            };
            // Each round's store has a typing, and one typing suits them all.
            let stores: Vec<_> = script.stores().collect();
            for stores in stores.chunks(1).chain([&stores[..]]) {
                assert_eq!(checked(stores), vec![Ok(()); stores.len() + 1], "{}", script.name);
            }
        }
    }
}

#[test]
fn cases_have_every_feature() {
    assert_common(8, |case: &Case| {
        let [program, store] = [case.program.to_string(), case.store.to_string()];
        let children = |store: &Store| Some(Phrase::from(store.get("t".into())?.clone()).locations());
        let (before, after) = (children(&case.store), children(&case.changed_store()));
        [
            ("an outer force", program.contains("force_outer")),
            ("an allocation", program.contains("ref ")),
            ("a set", program.contains("set ")),
            ("a recursion over a list", program.contains("fix f") && program.contains("@l")),
            ("a recursion over a tree", program.contains("fix f") && program.contains("@t")),
            ("a function of a thunk", program.contains("fn t")),
            ("a stored formula", store.contains("get ")),
            ("a stored thunk", store.contains("@h -> ")),
            (
                "a tree that gets other children",
                before.zip(after).is_some_and(|(a, b)| !b.is_empty() && a != b),
            ),
        ]
    });
}

#[test]
fn knowledge_has_just_the_forces_that_occur_in_it() {
    let (mut known, mut unknown) = (0, 0);
    for case in cases::<Case>().take(40) {
        let (mut trial, nothing) = (case.trial(), Knowledge::empty());
        let runs =
            [&case.store, &case.changed_store()].map(|store| trial.trace(&nothing, store, &case.program));
        let [Ok(one), Ok(other)] = runs else { continue };
        let (first, second) = (nothing.with(one.trace), nothing.with(other.trace));
        for force in second.forces() {
            let occurs = first.forces().any(|own| own == force);
            assert!(second.knows(force) && first.knows(force) == occurs, "{force}");
            *if occurs { &mut known } else { &mut unknown } += 1;
        }
    }
    assert!(known > 10 && unknown > 10, "{known} {unknown}");
}

#[test]
fn the_extracted_checker_agrees_on_each_rule_and_on_each_side_condition() {
    for kind in ["rules", "faults"] {
        let answers =
            verify(&Source::new(&read(format!("tests/cli/messages/adapton-{kind}.adj"))).unwrap()).unwrap();
        assert!(
            answers.iter().all(|(_, it)| matches!(it, Verification::Agrees | Verification::NotAsked)),
            "{answers:?}"
        );
        assert!(answers.iter().filter(|(_, it)| *it == Verification::Agrees).count() >= 10, "{answers:?}");
    }
}
