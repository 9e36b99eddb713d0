//! The spellings that the notation accepts, and what they mean.

use adjudge_semantics::{Diagnostic, Outcome, Source, Verdict, aml, check, sail};
use std::fmt::Display;
use std::str::FromStr;

fn outcomes(calculus: &str, items: &str) -> Result<Vec<Outcome>, Box<Diagnostic>> {
    check(&Source::new(&format!("calculus {calculus}\n{items}"))?)
}

/// Asserts that every derivation in each of the files has this verdict.
#[track_caller]
fn all_are(verdict: Verdict, calculus: &str, files: impl IntoIterator<Item = impl AsRef<str>>) {
    let unexpected = |items: &str| match outcomes(calculus, items) {
        Err(error) => Some(format!("{items}\n    {}\n", error.title)),
        Ok(outcomes) => {
            outcomes.iter().find(|o| o.verdict != verdict).map(|o| format!("{items}\n    {o:?}\n"))
        }
    };
    let failures: String = files.into_iter().filter_map(|items| unexpected(items.as_ref())).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[track_caller]
fn valid(calculus: &str, files: impl IntoIterator<Item = impl AsRef<str>>) {
    all_are(Verdict::Valid, calculus, files);
}

#[track_caller]
fn refused(calculus: &str, table: &[(&str, &str)]) {
    for (items, cause) in table {
        let error = outcomes(calculus, items).expect_err(items);
        assert!(error.title.contains(cause), "{items}\n{}", error.title);
    }
}

/// Asserts that the spellings in a row mean one thing, and that no two rows do.
#[track_caller]
fn classes<T: FromStr<Err = Box<Diagnostic>> + PartialEq + Display>(rows: &[&[&str]]) {
    let parse = |text: &str| text.parse::<T>().unwrap_or_else(|error| panic!("{text}: {}", error.title));
    for (number, row) in rows.iter().enumerate() {
        for spelling in &row[1..] {
            assert!(parse(spelling) == parse(row[0]), "{spelling} is read as {}", parse(spelling));
        }
        assert!(rows[..number].iter().all(|other| parse(other[0]) != parse(row[0])), "{}", row[0]);
    }
}

/// Items that are valid just if `written`, after `definitions`, is the SAIL value `meant`.
fn means(definitions: &str, written: &str, meant: &str) -> String {
    format!("{definitions} derive d: {{}}, {written} ==> {meant}, {{}}, eps by value")
}

#[test]
fn sail_terms_have_the_papers_spellings() {
    classes::<sail::Expr>(&[
        &[
            "fn x => x",
            "λx.x",
            "λx => x",
            "fn x. x",
            "λ x . x",
            "fn x ⇒ x",
            "λy. (y)",
            "𝜆𝑥.𝑥",
            "fn x₁ => x1",
            "λx′. x'",
        ],
        &["fn x => fn y => x", "λx.λy.x", "fn y => λx. y", "fn x => fn _ => x"],
        &["fn x => fn y => y", "λx.λx.x", "λ_.λy.y"],
        &["@1", "ℓ₁", "ℓ1", "@₁"],
        &["write @a <- 1", "write @a ← 1", "write(@a)<-(1)"],
        &["2 * 3", "2 × 3", "2*3"],
        &["2 - 3", "2 − 3", "2-3", "2 -3", "2 – 3"],
        &["2 - (-3)", "2 - -3", "2−−3"],
        &["fn x => x < -1", "fn x => x<-1"],
        &["fn x => write x <- 1", "fn x => write x<-1"],
        &["2 <= 3", "2 ≤ 3"],
        &["2 >= 3", "2 ≥ 3"],
        &["2 != 3", "2 ≠ 3", "2 =\u{338} 3", "2 \u{338}= 3"],
        &["2 = 3", "2 == 3"],
        &["inl ()", "true", "inl(())", "inl ( )"],
        &["inr ()", "false"],
        &["(fn x => x) (inl 1)", "(λx.x) inl 1"],
        &["let x = mod 1 in memo (fst x)", "let x=mod(1)in memo fst x # a\n // b"],
        &[
            "case 1 of inl a => case a of inl b => b | inr c => c end | inr d => d end",
            "case 1 of inl a ⇒ case a of inl b ⇒ b | inr c ⇒ c | inr d ⇒ d",
            "case 1 of inl a => (case a of inl a => a | inr a => a) | inr a => a",
        ],
        &["7 + 8", "(x + y)[7/x][8/y]", "[7/x][8/y](x + y)", "(x + y)[7/x, 8/y]", "[7/x](x + y)[8/y]"],
        &["let x = 7 in x", "(let x = x in x)[7/x]"],
        &["fn y => fn z => (y, z)", "fn y => (fn y => (x, y))[y/x]"],
        &["(fn y => y / y, -1)", "(f, n)[fn y => y / y/f][-1/n]"],
    ]);
    classes::<sail::Trace>(&[
        &["eps", "ε", "ϵ", "(eps)"],
        &["let(mod(@1 <- 2), write(@1 <- 3))", "let (mod (ℓ₁ ← 2), write(ℓ1 <- 3))"],
        &["read(@a -> x = 1. x, eps)", "read(@a → y = 1.y, ε)", "read(@a ↦ y = 1. y, eps)"],
        &["read(@a -> x = (fn y => y). x, eps)", "read(@a → x = λy.y. x, ε)"],
    ]);
}

#[test]
fn aml_terms_have_the_papers_spellings() {
    classes::<aml::Expr>(&[
        &["fun_s f(x) is f", "fun_s x (f) is x", "fun_s f(_) is f"],
        &["fun_s f(x) is x", "fun_s x(x) is x"],
        &["fun_c f(x) is write(x)", "fun_c g(y) is (write (y))"],
        &["let (x, y) = (1, 2) in x", "let x × y = (1, 2) in x", "let (y, _) = (1, 2) in y"],
        &["mod (read @a as x in write(x))", "mod read @a as y in write(y)"],
        &["memo_s (not true)", "memo_s not inl ()"],
        &["memo_c (apply_c(1, 2))", "memo_c apply_c (1, 2)"],
        &["apply_s(1, 2)", "(apply_s(apply, memo))[1/apply, 2/memo]"],
    ]);
    classes::<aml::Trace>(&[
        &["mod(@1 <- let(eps, write(3)))", "mod(ℓ₁ ← let(ε, write(3)))"],
        &["read(@a -> x = 2. write(x), write(2))", "read(@a → y = 2.write(y), write(2))"],
    ]);
}

#[test]
fn maps_are_unordered_and_can_be_updated() {
    classes::<sail::Store>(&[
        &["{}", "∅", "ε", "{ }"],
        &[
            "{@a -> 1, @b -> -2}",
            "{@b ↦ −2, @a → 1}",
            "{@a->1,@b->-2}",
            "{@a 7→ 1, @b 7→ -2}",
            "{}[@a -> 1][@b <- -2]",
            "∅[@b ← -2, @a ↦ 1]",
            "ε[@a -> 1, @b -> -2]",
            "{@a -> 0, @b -> -2}[@a -> 1]",
            "({@a -> x})[1/x][@b -> -2]",
        ],
    ]);
    refused("sail", &[("def s = {@1 -> 1, ℓ₁ -> 1}", "duplicate key")]);
}

#[test]
fn judgments_have_the_papers_arrows() {
    let prim = |arrow| format!("derive d: ∅, 1 + 2 {arrow} 3, {{}}, ε by prim");
    valid("sail", ["==>", "⇓", "=⇒", "==>^1", "⇓^1", "⇓¹", "==> ^ 1", "==>^_", "==>^{1}"].map(prim));
    all_are(Verdict::Invalid, "sail", ["==>^0", "⇓²"].map(prim));
    let ok = |arrow| format!("derive d: ∅, 1 {arrow} 1, ∅, ε by valid {{ _, _ ⇓ _, _, _ by value }}");
    valid("sail", ["==>ok", "⇓ok", "⇓^ok", "⇓ᵒᵏ", "==>ok^0", "⇓ ok ⁰", "==>^0 ok"].map(ok));
    valid("sail", ["~>", "↷", "~>^0", "∼>"].map(|arrow| format!("derive d: ∅, ε {arrow} ε, eps by empty")));
    valid("aml", ["derive d: ∅, ℓ₁ ← write(1) ⇓ {@1 ↦ 1}, write(1) by write"]);
}

#[test]
fn rule_names_ignore_case_and_punctuation() {
    let names = [
        "read/no-ch",
        "read/no ch.",
        "(Read/No-Ch)",
        "read/no_ch",
        "READ / NO CH",
        "read/no–ch′",
        "read/(no ch)",
        "read (no-ch)",
        "(read)/(no)(ch)",
        "((read/no ch.))",
        "(read/no(ch))",
        "read/no\n ch",
        "read/no _ ch",
    ];
    let step = |name| {
        format!("{{@a -> 1}}, read(@a -> x = 1. (), eps) ~> _, _ by {name} {{ _, _ ~> _, _ by empty }}")
    };
    valid("sail", names.map(|name| format!("derive d: {}", step(name))));
    let by =
        |judgment: &str, name: &str, premises: &str| format!("derive d: {judgment} by {name} {premises}");
    let value = "{ _, _ ==> _, _, _ by value }";
    valid(
        "sail",
        ["prim", "primop", "PrimOp", "-prim-", ".prim"].map(|name| by("{}, 1 + 1 ==> 2, _, _", name, "")),
    );
    let case = "{}, case true of inl x => x | inr y => 0 ==> (), _, _";
    valid("sail", ["case/inl", "case inl", "case(inl)", "Case (inl)"].map(|name| by(case, name, value)));
    let hit = "{ {}, _ ==> _, _, _ by value; _, _ ~> _, _ by empty }";
    valid("sail", ["memo", "memo/hit", "memo hit"].map(|name| by("{}, memo 1 ==> 1, _, _", name, hit)));
    let pair = "{}, let (x, y) = (1, 2) in y ==> 2, _, _";
    valid("aml", ["let*", "let×", "(let ×)", "let *"].map(|name| by(pair, name, value)));
    let halves = "{ _, _ ~> _, _ by empty  _, _ ~> _, _ by empty }";
    valid("aml", ["let", "let/s"].map(|name| by("{}, let(ε, ε) ~> _, _", name, halves)));
    valid("aml", ["valid", "valid/s"].map(|name| by("{}, 1 ==>ok 1, _, _", name, value)));
    all_are(Verdict::Invalid, "aml", [by("{}, let(ε, ε) ~> _, _", "let/c", halves)]);
}

#[test]
fn semicolons_and_empty_braces_are_optional() {
    let mut files = Vec::new();
    for rule in ["value", "(value)", "value."] {
        for between in [" ", "\n", ";", " {} ", "{};", " { ; } "] {
            for store in
                ["_", "s", "(s)", "s[@a -> 1]", "{@a -> 1}", "{}[@a -> 1]", "∅[@a -> 1]", "ε[@a -> 1]"]
            {
                files.push(format!(
                    "def s = {{@a -> 1}} derive d: s, let x = 1 in x ==> 1, s, _ by let {{
                       s, 1 ==> 1, _, _ by {rule}{between}{store}, 1 ==> 1, _, _ by value{between}}}"
                ));
            }
        }
    }
    files.push("derive d: {}, let x = 1 in x ==> _, _, _ by let {{}, 1 ==> _, _, _ by value {}, 1 ==> _, _, _ by value}".into());
    valid("sail", &files);
    valid("aml", &files);
}

#[test]
fn abbreviations_are_read_where_they_are_used() {
    valid(
        "sail",
        [
            means("def b = x + 1", "fn x => b", "fn y => y + 1"),
            means("def b = x", "fn x => (b, fn x => b)", "fn y => (y, fn z => z)"),
            means("def b = x def c = (b, y)", "fn y => fn x => c", "fn a => fn z => (z, a)"),
            means("def b = x def c = fn x => b", "fn x => c", "fn y => fn z => z"),
            means("def f = fn x => x", "fn y => f y", "fn y => (fn x => x) y"),
            means("def p = 1, 2", "inl p", "inl (1, 2)"),
            means("def n = -1", "fn f => f n", "fn f => f (-1)"),
            means("def b = (x, 1)", "b[7/x]", "(7, 1)"),
            means("def b = (x, 1)", "[7/x]b", "(7, 1)"),
            means("def b = (x, 1)", "fn x => (x, b[7/x])", "fn y => (y, (7, 1))"),
            means("def b = fn y => x", "fn y => b[y/x]", "fn y => fn z => y"),
            means("def b = (x, 1)", "fn x => fn f => f [7/x]b", "fn x => fn f => f (7, 1)"),
            means("def b = (x, 1)", "fn x => fn f => f[7/x] b", "fn x => fn f => f (x, 1)"),
            means("def f = fn y => x", "fn x => f [7/x]x", "fn x => (fn y => 7) x"),
            means(
                "def b = 1",
                &(0..60).fold("1".into(), |v, _| format!("fn f => f [{v}/x]b")),
                "fn f => f 1",
            ),
            means("", "()[7/x]", "()"),
            "def l = @a def s = {l -> 1} def T = write(l <- 2) derive d: s, T ~> s[l -> 2], T by write"
                .into(),
        ],
    );
    all_are(Verdict::Invalid, "sail", [means("def b = x", "fn x => fn x => b", "fn y => fn z => y")]);
    valid(
        "aml",
        [
            "def w = write(1) def l = @a derive d: {}, l <- w ==> {l -> 1}, w by write".into(),
            means(
                "def b = apply_s(fun, memo) def c = fn",
                "fun_s fun(memo) is b",
                "fun_s f(x) is apply_s(f, x)",
            ),
        ],
    );
    refused(
        "sail",
        &[
            ("def a = b def b = 1 derive d: {}, a ==> 1, _, _ by value", "`b` is neither"),
            ("def a = (a, 1) derive d: {}, a ==> _, _, _ by value", "`a` is neither"),
            ("derive d: {}, a ==> 1, _, _ by value def a = 1", "`a` is neither"),
            ("derive d: {}, mod(l1 <- 1) ~> _, _ by mod", "`l1` is neither"),
            ("def a = 1 def b = fn a => 2", "cannot be a binder"),
            ("def a = 1 def b = let a = 1 in 2", "cannot be a binder"),
            ("def a = 1 def b = read @l as a in ()", "cannot be a binder"),
            ("def a = 1 def b = case 1 of inl x => 1 | inr a => 2", "cannot be a binder"),
            ("def a = 1 + 2 derive d: {}, a * 3 ==> _, _, _ by prim", "expected a value"),
        ],
    );
    refused("aml", &[("def a = memo (1)", "`memo_s` or `memo_c`"), ("def f = fn x => x", "`fun_s")]);
}

#[test]
fn operators_round_down_and_have_no_result_for_a_zero_divisor() {
    let table = [
        ("7 / 2", "3"),
        ("-7 / 2", "-4"),
        ("7 / -2", "-4"),
        ("-7 / -2", "3"),
        ("7 % 2", "1"),
        ("-7 % 2", "1"),
        ("7 % -2", "-1"),
        ("-7 % -2", "-1"),
        ("-9223372036854775808 / -1", "9223372036854775808"),
        ("-9223372036854775808 % -1", "0"),
        ("-1 / 18446744073709551616", "-1"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("1 = 1", "true"),
        ("1 != 1", "inr ()"),
        ("1 < 1", "false"),
        ("1 <= 1", "inl ()"),
        ("1 > -1", "true"),
        ("-1 >= 1", "false"),
        ("007 - 7", "-0"),
    ];
    let prim = |(operation, result)| format!("derive d: {{}}, {operation} ==> {result}, {{}}, eps by prim");
    for calculus in ["aml", "sail"] {
        valid(calculus, table.map(prim));
        let stuck = [("1 / 0", "_"), ("0 % 0", "0"), ("@a = @a", "true"), ("() + 1", "_"), ("-7 / 2", "-3")];
        all_are(Verdict::Invalid, calculus, stuck.map(prim));
    }
}

const NAMES: [&str; 18] = [
    "def",
    "derive",
    "run",
    "exercise",
    "change",
    "calculus",
    "ok",
    "wf",
    "value",
    "x'",
    "_x",
    "x_1",
    "σ₁′",
    "λόγος",
    "значение",
    "変数",
    "चर",
    "متغير",
];

#[test]
fn item_words_and_words_in_any_script_are_names() {
    let as_variable = |x| {
        format!(
            "def f = fn {x} => {x} {x} def g = fn {x} => {x} run {x}: {{}}, f g change {{}} {}",
            means("", "g", "fn y => y")
        )
    };
    valid("sail", NAMES.map(as_variable));
    let as_value = |x| {
        format!(
            "def {x} = 1 def f = fn y => y def e = f {x} run r: {{}}, f {x} change {{}} run q: {{}}, f {x}
             derive {x}: {{}}, {x} ==> {x}, {{}}, eps by value
             derive e: {{}}, {x} ==>ok {x}, {{}}, eps by valid {{ {{}}, {x} ==>^0 {x}, _, _ by value }}"
        )
    };
    valid("sail", NAMES.map(as_value));
    let as_store = |s| {
        format!(
            "def {s} = {{}} derive d: {s}, @{s} <- let y = 1 in write(y) ==> {s}[@{s} -> 1], _ by let {{
               {s}, 1 ==> 1, {s}, eps by value {s}, _ <- _ ==> {s}[@{s} -> 1], _ by write }}"
        )
    };
    valid("aml", NAMES.map(as_store));
    valid(
        "sail",
        ["1", "1a", "let", "λ", "ℓ1", "_"].map(|name| format!("derive {name}: {{}}, 1 ==> 1, _, _ by value")),
    );
}

#[test]
fn run_items_parse() {
    let changes =
        ["", "change {@a -> 2}", "change ∅ change ε", "change s", "change s[@a -> 3] change{@b ↦ 1}"];
    for (calculus, program) in [("sail", "(fn x => x) 1"), ("sail", "e"), ("aml", "mod (write(e))")] {
        let items =
            |change| means(&format!("def s = {{@a -> 1}} def e = 1 run r: s, {program} {change}"), "1", "1");
        valid(calculus, changes.map(items));
    }
    refused("sail", &[("run r: {}, x", "`x` is neither"), ("run r: 1, 1", "expected a store")]);
}
