//! What sugar lowers to, what it refuses, and what the example programs compute.

mod reference;

use adjudge_semantics::aml::{self, Aml, Mode};
use adjudge_semantics::common::{Language, Phrase};
use adjudge_semantics::sail::{self, Sail};
use adjudge_semantics::{Calculus, Diagnostic, Script, Source, check, limits, scripts};
use adjudge_tests::phrases::{self, Room};
use adjudge_tests::{files_in, read, script};
use quickcheck::Gen;
use reference::{Interpreted, results};

trait Sugared: Interpreted + Language + Calculus<Phrase = Phrase<Self>> {}

impl Sugared for Aml {}
impl Sugared for Sail {}

fn items<L: Sugared>(items: &str) -> Result<Vec<Script<L>>, Box<Diagnostic>> {
    scripts(&Source::new(&format!("calculus {}\n{items}", L::NAME))?)
}

/// The sugar and the core stand under binders for `a`, `b` and `t`, which shows a wrong shift.
fn lowers<L: Sugared>(definitions: &str, table: &[(&str, &str)], parse: fn(&str) -> Phrase<L>) {
    let bound = |text| format!("let a = 1 in let b = 2 in let t = 3 in {text}");
    for (sugar, core) in table {
        let lowered =
            Phrase::Expr(script::<L>(&format!("{definitions} run r: {{}}, {}", bound(sugar))).program);
        assert!(lowered == parse(&bound(core)), "{sugar}\nlowers to\n{lowered}");
        assert!(lowered == parse(&lowered.to_string()), "{lowered}");
    }
}

fn aml_core(text: &str) -> aml::Phrase {
    text.parse::<aml::Expr>().unwrap_or_else(|error| panic!("{text}\n{error:?}")).into()
}

fn sail_core(text: &str) -> sail::Phrase {
    text.parse::<sail::Expr>().unwrap_or_else(|error| panic!("{text}\n{error:?}")).into()
}

#[test]
fn shared_sugar_lowers_alike_in_both_calculi() {
    let table = [
        ("a + b * t", "let u = b * t in a + u"),
        ("a - b - t", "let u = a - b in u - t"),
        ("a * b + t / a", "let u = a * b in let v = t / a in u + v"),
        ("a + 1 < b", "let u = a + 1 in u < b"),
        ("a + b<-1", "let u = a + b in u < -1"),
        ("(a + 1, b, t + 1)", "let u = a + 1 in let v = t + 1 in (u, (b, v))"),
        ("inl (a + b)", "let u = a + b in inl u"),
        ("a; b; t", "let _ = a in let _ = b in t"),
        ("a :: b :: t", "inr (a, inr (b, t))"),
        ("if a < b then t else a; b", "let _ = let u = a < b in case u of inl _ => t | inr _ => a in b"),
        ("if a then b; t else a", "case a of inl _ => let _ = b in t | inr _ => a"),
        (
            "case a + b of inl x => (x, t) | inr y => a",
            "let u = a + b in case u of inl x => (x, t) | inr y => a",
        ),
        ("twice * t", "let u = (let v = a + t in v + a) in u * t"),
        ("let a = 5 in twice", "let c = 5 in let v = c + t in v + c"),
        ("twice[b/a] + 1", "let u = (let v = b + t in v + b) in u + 1"),
        ("[7/a]twice; b", "let _ = (let v = 7 + t in v + 7) in b"),
        ("let if = 1 in let rec = 2 in if + rec + a", "let x = 1 in let y = 2 in let u = x + y in u + a"),
        ("let then = 1 in let nil = 2 in then; nil", "let x = 1 in let y = 2 in let _ = x in y"),
    ];
    lowers::<Aml>("def twice = a + t + a;", &table, aml_core);
    lowers::<Sail>("def twice = a + t + a;", &table, sail_core);
}

#[test]
fn amls_sugar_lowers() {
    let table = [
        ("not (a < b)", "let u = a < b in not u"),
        ("mod write(a + b)", "mod (let u = a + b in write(u))"),
        ("apply_s(a, b + 1, t)", "let p = (let u = b + 1 in (u, t)) in apply_s(a, p)"),
        ("fun_c f(x, y) is apply_c(f, y, a)", "fun_c f(p) is let (x, y) = p in apply_c(f, (y, a))"),
        ("let x × y = a + b in (y, t)", "let p = a + b in let (x, y) = p in (y, t)"),
        (
            "let ((w, x), y, z) = a in (w, x, y, z, b)",
            "let (p, q) = a in let (w, x) = p in let (y, z) = q in (w, (x, (y, (z, b))))",
        ),
        ("case a of nil => b | x :: y => (x, y)", "case a of inl _ => b | inr p => let (x, y) = p in (x, y)"),
        ("mod read mod write(a) as x in write(t)", "mod (let u = mod write(a) in read u as x in write(t))"),
        ("[a, b]", "let u = mod write(inl ()) in let v = mod write(inr (b, u)) in mod write(inr (a, v))"),
    ];
    lowers::<Aml>("", &table, aml_core);
}

#[test]
fn sails_sugar_lowers() {
    let tied =
        "let f = fn x => let g = fn s => let f = fn x => let g = s in let h = g g in h x in fn n => f a
                in let h = g g in h x in f b";
    let table = [
        ("a b t", "let u = a b in u t"),
        ("a b + t (fst a)", "let u = a b in let v = (let w = fst a in t w) in u + v"),
        ("write a b <- t + 1; b", "let _ = let u = a b in let v = t + 1 in write u <- v in b"),
        ("let (x, y) = a in (y, b)", "let x = fst a in let y = snd a in (y, b)"),
        ("fn x (y, _) () => x y", "fn x => fn p => let y = fst p in let _ = snd p in fn _ => x y"),
        ("let f x y = a in f", "let f = fn x => fn y => a in f"),
        ("let rec f n = f a in f b", tied),
        ("let rec f = fn n => f a in f b", tied),
        ("if a b then t a else b t", "let u = a b in case u of inl _ => t a | inr _ => b t"),
        ("a ([])", "let u = mod (inl ()) in a u"),
        ("a b []", "let u = a b in let v = mod (inl ()) in u v"),
        ("[(a/b)]", "let q = a / b in let u = mod (inl ()) in mod (inr (q, u))"),
        (
            "a [b t, t]",
            "let l = (let x = b t in let u = mod (inl ()) in let v = mod (inr (t, u)) in mod (inr (x, v))) in a l",
        ),
    ];
    lowers::<Sail>("def earlier = 1; 2", &table, sail_core);
}

#[test]
fn a_core_program_lowers_to_itself_even_beside_sugar() {
    fn keeps<L: Sugared>(core: Phrase<L>, parse: fn(&str) -> Phrase<L>) {
        let lowered = |text: String| Phrase::Expr(script::<L>(&format!("run r: {{}}, {text}")).program);
        assert!(lowered(core.to_string()) == core, "{core}");
        assert!(lowered(format!("(); {core}")) == parse(&format!("let _ = () in {core}")), "{core}");
    }
    let random = &mut Gen::from_size_and_seed(100, 2008);
    for _ in 0..500 {
        keeps::<Sail>(phrases::sail::expr(random, Room::closed(5)).into(), sail_core);
        keeps::<Aml>(phrases::aml::expr(random, Room::closed(5), Mode::Stable).into(), aml_core);
    }
}

#[test]
fn core_files_keep_their_meaning() {
    let means = |text: &str, core| assert_eq!(Phrase::Expr(script::<Sail>(text).program), sail_core(core));
    means("def e = if then; run r: {}, fn if => fn then => e;; def z = 1", "fn x => fn y => x y");
    means("run r: {}, (fn x => x) []; run q: {}, 1", "fn x => x");
    means("def run = 1 run r: {}, 2; run", "let _ = 2 in 1");
}

#[test]
fn a_list_in_a_store_names_its_cells() {
    let text = "def s = {@xs -> [7, 4 :: @a], @e -> []} run r: s[@ys -> [1]], (); change {@xs_2 -> [9]}";
    let first = "{@xs -> inr (7, @xs_1), @xs_1 -> inr (inr (4, @a), @xs_2), @xs_2 -> inl (), @e -> inl (),
                  @ys -> inr (1, @ys_1), @ys_1 -> inl ()}";
    let second = format!("{first}[@xs_2 -> inr (9, @xs_2_1), @xs_2_1 -> inl ()]");
    let stores: Vec<_> = script::<Sail>(text).stores().collect();
    assert_eq!(stores, [first.parse().unwrap(), second.parse().unwrap()]);
}

#[test]
fn long_lists_and_sequences_are_read() {
    let list = format!("{:?}", Vec::from_iter(0..100_000));
    assert_eq!(results(&script::<Aml>(&format!("run r: {{@xs -> {list}}}, @xs"))), [list.as_str()]);
    for text in [list, "1; ".repeat(100_000) + "1", "1 + ".repeat(100_000) + "1"] {
        let lowered = script::<Sail>(&format!("run r: {{}}, {text}")).program;
        assert!(lowered.to_string().len() > text.len());
    }
}

#[track_caller]
fn refused<L: Sugared>(table: &[(&str, &str)]) {
    for (text, cause) in table {
        let error = items::<L>(text).expect_err(text);
        assert!(error.title.contains(cause), "{text:.300}\n{}", error.title);
    }
}

#[test]
fn mistakes_in_sugar_are_named() {
    refused::<Sail>(&[
        ("run r: {}, if 1 < 2 then 3", "expected `else`"),
        ("run r: {}, fn f => f (f y)", "`y` is neither"),
        ("run r: {}, fn f => f fst f", "expected an operator"),
        ("run r: {}, 1 < 2 < 3", "comparisons do not chain"),
        ("run r: {}, 1 + 2 + {}", "expected an expression, found a store"),
        ("run r: {}, let rec f = 1 in f", "expected a parameter"),
        ("run r: {}, fn (x, y, x) => x", "binds `x` twice"),
        ("run r: {}, case 1 of nil => 1 | x => 2", "expected `::`"),
        ("run r: {}, [1, 2 def a = 1", "never closed"),
        ("run r: {@a -> [1 + 2]}, ()", "expected a value"),
        ("run r: {@a_1 -> 1, @a -> [1]}, ()", "has @a_1 twice"),
        ("run r: {@a -> [1], @a_1 -> 1}, ()", "has @a_1 twice"),
        ("def x = 1 def e = fn (y, x) => y", "cannot be a binder"),
        ("def U = eps def T = let(V, U)", "`V` is neither"),
        ("def T = mod(l <- 1)", "`l` is neither"),
    ]);
    refused::<Aml>(&[
        ("run r: {}, 1 + 2 + write(1)", "expected a stable expression, found a changeable"),
        ("run r: {}, mod (write(1); write(2))", "expected a stable expression, found a changeable"),
        ("run r: {}, mod (if true then write(1) else 2)", "expected a changeable expression, found a value"),
        ("run r: {}, mod (1 + 2 + 3)", "expected a changeable expression, found a stable"),
        ("run r: {}, let f = 1 in f 2", "expected an operator"),
        ("run r: {}, 1; write(2)", "expected a stable expression, found a changeable"),
        ("run r: {}, let rec f x = x in f", "either stable or changeable"),
    ]);
}

#[test]
fn sugar_keeps_to_the_limits() {
    let run =
        |start: &str, repeated: &str| format!("run r: {{}}, {start}{}", repeated.repeat(limits::NESTING + 1));
    let shifts = format!("run r: {{}}, fn x => {}x{}", "x x + (".repeat(20_000), ")".repeat(20_000));
    let long_name = format!("run r: {{@{} -> [1]}}, ()", "a".repeat(limits::NAME_BYTES));
    refused::<Sail>(&[
        (&run("", "1; "), "nests deeper"),
        (&run("", "1 + "), "nests deeper"),
        (&run("", "1 :: "), "nests deeper"),
        (&run("(", "1, "), "nests deeper"),
        (&run("[", "1, "), "nests deeper"),
        (&run("fn ", "("), "nests deeper"),
        (&run("fn ", "x "), "nests deeper"),
        (&run("1; ", "["), "limit on work"),
        (&shifts, "limit on work"),
        (&long_name, "limit of 1000 bytes"),
    ]);
}

#[test]
fn a_derivation_writes_no_sugar() {
    let source =
        Source::new("calculus sail def e = 1; 2 derive d: {}, 1 + 2 + 3 ==> 6, _, _ by let").unwrap();
    assert_eq!(check(&source).unwrap_err().title, "expected a value, found an expression");
}

#[test]
fn recursion_and_effects_go_from_left_to_right() {
    let result = |text: &str| results(&script::<Sail>(&format!("run r: {{@n -> 0}}, {text}")));
    assert_eq!(result("let rec f n k = if n = 0 then k else f (n - 1) (k * n) in f 5 1"), ["120"]);
    let log = "let log = mod (inl ()) in let say n = read log as old in write log <- n :: mod old in";
    assert_eq!(result(&format!("{log} (say 1; fn x => x) (say 2, [say 3, say 4]); log")), ["[4, 3, 2, 1]"]);
}

#[test]
fn each_example_computes_what_its_comments_say() {
    fn examples<L: Sugared>() -> usize {
        let paths = files_in(format!("examples/{}/programs", L::NAME), "adj");
        for path in &paths {
            let text = read(path);
            let comments = text.lines().filter_map(|line| Some(line.split_once('#')?.1));
            let lists: Vec<_> = comments.filter_map(|comment| Some(&comment[comment.find('[')?..])).collect();
            let script = scripts::<L>(&Source::new(&text).unwrap()).unwrap().remove(0);
            assert_eq!(results(&script), lists, "{path:?}");
        }
        paths.len()
    }
    assert!(examples::<Aml>() >= 3 && examples::<Sail>() >= 4);
}
