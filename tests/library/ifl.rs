//! IFL's notation, sugar, type inference, pure semantics and random cases.

use crate::round_trip::are_read_back;
use adjudge_semantics::ifl::*;
use adjudge_semantics::replay::Sample;
use adjudge_semantics::types::Assumptions;
use adjudge_semantics::{Operator, Scope, Script};
use adjudge_tests::phrases::{below, location, pick};
use adjudge_tests::{assert_common, cases};
use quickcheck::Gen;

fn script(parts: &str) -> Script<Ifl> {
    adjudge_tests::script(&format!("run r: {parts}"))
}

/// Draws any phrase of the grammar. Most have no type.
struct Any<'g> {
    random: &'g mut Gen,
    binders: usize,
    depth: usize,
}

impl Any<'_> {
    /// One of the first `leaves` forms if there is no room, and else one of `all`.
    fn form<T>(&mut self, leaves: usize, all: usize, build: impl FnOnce(&mut Any, usize) -> T) -> T {
        let form = below(self.random, if self.depth == 0 { leaves } else { all });
        build(
            &mut Any { random: self.random, binders: self.binders, depth: self.depth.saturating_sub(1) },
            form,
        )
    }

    fn mode(&mut self) -> Mode {
        pick(self.random, &[Mode::Stable, Mode::Changeable])
    }

    fn scope<const N: usize>(&mut self, body: impl FnOnce(&mut Any) -> Expr) -> Scope<Expr, N> {
        let names = [(); N].map(|()| pick(self.random, &["x", "y", "_", "be", "res", "find", "λx", "e_1"]));
        Scope::new(
            names,
            body(&mut Any { random: self.random, binders: self.binders + N, depth: self.depth }),
        )
    }

    fn value(&mut self) -> Value {
        let mode = self.mode();
        self.form(5, 13, |it, form| match form {
            0 if it.binders > 0 => Value::var(below(it.random, it.binders) as u32),
            0 | 1 => Value::unit(),
            2 => Value::int(pick(it.random, &[-1, 0, 1])),
            3 => Value::loc(location(it.random)),
            4 => OwnValue::Copy(1).into(),
            5 => Value::pair(it.value(), it.value()),
            6 => Value::inl(it.value()),
            7 => Value::inr(it.value()),
            8..11 => [OwnValue::Fold, OwnValue::Bang, OwnValue::Question][form - 8](it.value()).into(),
            11 => Value::fun(it.scope(|it| it.term(mode))),
            _ => OwnValue::MemoFun(Identifier(7), it.scope(|it| it.expression(mode))).into(),
        })
    }

    fn term(&mut self, mode: Mode) -> Expr {
        let (other, is_stable) = (self.mode(), mode == Mode::Stable);
        self.form(5, 10, |it, form| match form {
            0 => Expr::apply(mode, it.value(), it.value()),
            1 => Expr::memo_apply(mode, it.value(), it.value()),
            2..5 if !is_stable => Expr::write(it.value()),
            2 => Expr::value(it.value()),
            3 => Expr::prim(pick(it.random, Operator::ALL), it.value(), it.value()),
            4 => Expr::unfold(it.value()),
            5 | 6 if !is_stable => Expr::read(it.value(), it.scope(|it| it.term(mode))),
            5 => Expr::modifiable(it.term(Mode::Changeable)),
            6 => Expr::new_memo_fun(it.scope(|it| it.expression(other))),
            7 => Expr::let_in(it.term(Mode::Stable), it.scope(|it| it.term(mode))),
            8 => Expr::let_star(it.value(), it.scope(|it| it.term(mode))),
            _ => Expr::case(it.value(), it.scope(|it| it.term(mode)), it.scope(|it| it.term(mode))),
        })
    }

    fn expression(&mut self, mode: Mode) -> Expr {
        let rest = |it: &mut Any| it.expression(mode);
        self.form(1, 6, |it, form| match form {
            0 => Expr::returning(it.term(mode)),
            1 => Expr::mlet(it.term(Mode::Stable), it.scope(rest)),
            2 => Expr::let_bang(it.value(), it.scope(rest)),
            3 => Expr::let_question(it.value(), it.scope(rest)),
            4 => Expr::mlet_star(it.value(), it.scope(rest)),
            _ => Expr::mcase(it.value(), it.scope(rest), it.scope(rest)),
        })
    }

    fn trace(&mut self, mode: Mode) -> Trace {
        let is_stable = mode == Mode::Stable;
        self.form(1, 4, |it, form| match form {
            0 => [Trace::write, Trace::empty][usize::from(is_stable)](),
            1 => Trace::let_in(it.trace(Mode::Stable), it.trace(mode)),
            2 if is_stable => Trace::modifiable(location(it.random), it.trace(Mode::Changeable)),
            2 => Trace::read(location(it.random), it.scope(|it| it.term(mode)), it.trace(mode)),
            _ => {
                let events =
                    [Event::Bang(it.value()), Event::Question(location(it.random)), Event::Inl, Event::Inr];
                let branch = (0..below(it.random, 3)).map(|_| pick(it.random, &events)).collect();
                let copies = (0..below(it.random, 3)).map(|_| location(it.random)).collect();
                Trace::memo(Identifier(1), branch, is_stable.then(|| it.value()), copies, it.trace(mode))
            }
        })
    }
}

#[test]
fn any_phrase_is_read_back_from_its_text_and_keeps_its_meaning_beside_sugar() {
    let mut random = Gen::from_size_and_seed(10, 2004);
    for _ in 0..1_000 {
        let mut any = Any { random: &mut random, binders: 0, depth: 4 };
        let (term, mode) = (any.term(Mode::Stable), any.mode());
        for expr in [term.clone(), any.term(Mode::Changeable), any.expression(mode)] {
            assert_eq!(expr.to_string().parse(), Ok(expr.clone()), "{expr}");
        }
        let after_unit = Expr::let_in(Expr::value(Value::unit()), Scope::new(["_"], term.clone()));
        assert_eq!(script(&format!("{{}}, (); {term}")).program, after_unit, "{term}");

        let change = Store::new().with(location(any.random), any.value());
        let state =
            Memory::default().after(&change).reusing(Trace::let_in(any.trace(mode), any.trace(Mode::Stable)));
        assert_eq!(state.to_string().parse(), Ok(state.clone()), "{state}");
    }
}

#[test]
fn drawn_derivations_are_read_back_with_and_without_blanks() {
    let mut forms = std::collections::HashSet::new();
    for case in cases::<Case>().take(12) {
        let mut trial = case.trial();
        trial.spoilt(&case).unwrap();
        forms.extend(
            trial.derivations().flat_map(Derivation::steps).map(|it| std::mem::discriminant(&it.rule)),
        );
        are_read_back(&Vec::from_iter(trial.derivations()));
    }
    assert_eq!(forms.len(), 13);
}

#[test]
fn sugar_lowers_to_the_core() {
    for (sugar, core) in [
        (
            "ms_fun f(!k, ?c, r) is return c",
            "ms_fun f(p) is mlet (a, q) = p in mlet (b, r) = q in let !k = a in let ?c = b in return(c)",
        ),
        ("mc_fun f(?c) is return write c end", "mc_fun f(a) is let ?c = a in return(write(c))"),
        (
            "ms_fun f(r) is if r < 0 then return 1 else let !x = !(1 + 1) in return x",
            "ms_fun f(r) is mlet t = r < 0 in mcase t of inl _ => return(1)
             | inr _ => mlet u = (let v = 1 + 1 in !v) in let !x = u in return(x)",
        ),
        (
            "ms_fun f(s) is mcase s of inl (a, b) => return 1 | inr _ => mlet n be 1 + 2 * 3 in return 2 end",
            "ms_fun f(s) is mcase s of inl p => mlet (a, b) = p in return(1)
             | inr _ => mlet n = (let t = 2 * 3 in 1 + t) in return(2)",
        ),
        ("s_app(s_fun f(x, y) is x, 1, 2)", "s_app(s_fun f(p) is let (x, y) = p in x, (1, 2))"),
        ("let (a, b, c) be (1, 2, 3) in b end", "let (a, p) = (1, (2, 3)) in let (b, c) = p in b"),
        (
            "ms_app(@f, !1, ?(mod write 2))",
            "let p = let u = let t = mod write(2) in ?t in (!1, u) in ms_app(@f, p)",
        ),
        ("[1]", "let t = mod write(fold inl ()) in mod write(fold inr (1, t))"),
        (
            "mod read @l as c in case c of nil => write 0 | h :: t => write (h :: t) end end",
            "mod read @l as c in let s = unfold c in
             case s of inl _ => write(0) | inr p => let (h, t) = p in write(fold inr (h, t))",
        ),
    ] {
        assert_eq!(Ok(script(&format!("{{}}, {sugar}")).program), core.parse(), "{sugar}");
    }
    let cells = "{@l -> fold inr (1, @l_1), @l_1 -> fold inl ()}";
    assert_eq!(Ok(script("{@l -> [1]}, ()").store), cells.parse());
}

/// The context and the type of a `run` item, whose derivations the checker accepts.
fn inferred(parts: &str) -> Result<String, String> {
    let (Script { store, program, .. }, mut inference) =
        (script(parts), Inference::new(&Assumptions::default()));
    inference.expr(&program, None).and_then(|it| it.store(&store)).map_err(|why| why.to_string())?;
    let mut typed = inference.solve().map_err(|why| why.to_string())?;
    assert!(typed.derivations().iter().all(|derivation| derivation.check().is_ok()), "{parts}");
    Ok(format!("{} {}", Phrase::from(typed.context.clone()), Phrase::from(typed.types[0].clone())))
}

#[test]
fn inference_finds_types_and_keeps_resources_out_of_reach() {
    let length = "s_fun f(l) is mod read l as c in case c of nil => write 0 | h :: t => read s_app(f, t) as n in write (h + n)";
    for (parts, expected) in [
        ("{@a -> 1}, mod read @a as x in write (x < 1)", "[@a : int] (1 + 1) mod"),
        ("{}, mc_fun f(!k, ?c) is return read c as x in write (x + k)", "[] (!int * ?(int mod)) -mc-> int"),
        ("{}, ms_fun f(r) is if r < 0 then return 1 else return 2", "[] int -ms-> int"),
        ("{}, ms_fun f(a) is return (ms_fun g(b) is let !x = b in return x)", "[] 1 -ms-> !1 -ms-> 1"),
        (&format!("{{}}, {length}"), "[] (mu t. 1 + int * t mod) mod -s-> int mod"),
        ("{@a -> fold @a}, ()", "[@a : mu t. t mod] 1"),
    ] {
        assert_eq!(inferred(parts).as_deref(), Ok(expected), "{parts}");
    }
    for (parts, why) in [
        ("{}, ms_fun f(a) is return a", "`a` is out of reach"),
        ("{}, ms_fun f(a) is let !x = !a in return x", "`a` is out of reach"),
        ("{}, ms_fun f(a) is let ?x = ?a in return x", "`a` is out of reach"),
        ("{}, ms_fun f(a) is return (s_fun g(x) is a)", "`a` is out of reach"),
        ("{}, ?1", "`1` does not have the type"),
        ("{}, s_app(ms_fun f(a) is return 1, ())", "does not have the type"),
        ("{}, copy(0)", "belongs in no program"),
        ("{@a -> @a}, ()", "no recursive type"),
        ("{}, s_fun f(x) is s_app(x, fold x); s_app(x, x)", "no recursive type"),
    ] {
        assert!(inferred(parts).is_err_and(|own| own.contains(why)), "{parts}: {:?}", inferred(parts));
    }
}

#[test]
fn a_well_typed_input_has_each_cell_and_no_identifier() {
    let is_well_typed = |parts| Some(script(parts)).is_some_and(|it| well_typed(&it.program, &it.store));
    assert!(is_well_typed("{@a -> @b, @b -> 1}, (@a, ms_fun f(a) is return 1)"));
    for parts in
        ["{@a -> @b}, @a", "{}, ms_fun[0] f(a) is return 1", "{@a -> ms_fun[0] f(a) is return 1}, ()"]
    {
        assert!(!is_well_typed(parts), "{parts}");
    }
}

#[test]
fn lifting_erases_locations_and_identifiers() {
    let lifted = |parts| Some(script(parts)).and_then(|it| lift(&it.store, &it.program));
    let erased = "(?(1, 1), ms_fun[0] f(a) is return(1))".parse().ok();
    assert_eq!(lifted("{@a -> (@b, @b), @b -> 1}, (?@a, ms_fun[3] f(a) is return(@b))"), erased);
    for parts in ["{}, @a", "{@a -> !@a}, @a", "{@a -> copy(0)}, @a"] {
        assert_eq!(lifted(parts), None, "{parts}");
    }
    let result = |parts| pure(&lifted(parts)?, 100).map(|value| value.to_string());
    assert_eq!(
        result("{@a -> 2}, ms_app(ms_fun f(!k, ?c) is return mod read c as x in write (k - x), !7, ?@a)")
            .as_deref(),
        Some("5")
    );
    for parts in
        ["{}, 1 / 0", "{}, s_app(s_fun f(x) is s_app(f, x), ())", "{}, s_app(c_fun f(x) is write x, ())"]
    {
        assert_eq!(result(parts), None, "{parts}");
    }
}

#[test]
fn cases_are_well_typed_and_have_every_feature() {
    assert_common(8, |case: &Case| {
        assert!(case.script().stores().all(|input| well_typed(&case.program, &input)), "{case:?}");
        let mut trial = case.trial();
        trial.evaluate(&case.store, &case.program).unwrap();
        let steps = || trial.derivations().flat_map(Derivation::steps);
        let branches = || {
            steps().filter_map(
                |it| if let Judgment::Copying(j) = &it.conclusion { Some(&j.branch) } else { None },
            )
        };
        let shares = |is_kind: fn(&Value) -> bool| {
            branches().any(|branch| {
                let mentions = |value: &Value| {
                    Phrase::from(value.clone()).locations().iter().any(|l| branch.unmatched().contains(l))
                };
                branch
                    .iter()
                    .any(|event| matches!(event, Event::Bang(value) if is_kind(value) && mentions(value)))
            })
        };
        let fires = |rule: Rule| steps().any(|step| step.rule == rule);
        [
            (
                "a location that is unmatched twice",
                branches().any(|it| matches!(it.unmatched()[..], [a, b] if a == b)),
            ),
            ("one that is matched too", shares(|value| matches!(value.form(), ValueForm::Loc(_)))),
            ("one in a matched closure", shares(|value| matches!(value.form(), ValueForm::Fun(_)))),
            ("a computed resource", fires(StableExprRule::Let.into())),
            ("a changeable `mcase`", fires(ChangeableExprRule::CaseInr.into())),
            ("a list", case.store.contains("l2".into())),
            ("a tree", case.store.contains("t1".into())),
            ("a stored function", case.store.contains("f".into())),
            ("a change that adds a cell", case.changed_store().entries().len() > case.store.entries().len()),
        ]
    });
}
