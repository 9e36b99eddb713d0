//! The reports on common slips of notation, and the spellings that are accepted in their place.

use crate::messages::in_one_line;
use adjudge_semantics::{Verdict, check};
use adjudge_tests::source;

/// A calculus, and then its items, with `¶` for a line break.
const SLIPS: &str = "\
sail derive q: {@a -> 1 @b -> 2}, 1 ==> _, _, _ by value
sail derive q: {@a -> 1 @b -> 2 @c -> 3}, 1 ==> _, _, _ by ?
sail def e = mod 1 derive q: {} e ==> @m, _, _ by mod
sail run r: {@a -> 1 @b -> 2}, 1
sail derive q: {}, mod (1 2) ==> _, _, _ by ?
sail derive q: {}, (1 ==> 1, _, _ by value
sail derive q: {}, 1 ==> 1,, _, _ by value
sail derive q: {}, 1 => 1, _, _ by value
sail derive q: {}, 1 ==> 1, _, _ value by
sail derive q: {}, let x = 1 mod x ==> _, _, _ by ?
sail derive q: {}, 1 + 1 ==>1 _, _, _ by prim
sail derive q: {}, 1 + 1 ==> _, _, _, _ by prim
sail derive q: {}, 1 + 1 ==> _, _ by prim
sail derive q: {@a -> 2}, read(@a -> x = 1. write @a <- x, eps) ~> _, _ by read/ch { _, write @a <- 2 ~> _, _ by write }
sail derive q: {}, eps ==> _, _, _ by empty
sail derive q {}, 1 ==> _, _, _ by value
aml derive q: {@a -> 2}, @m <- read @a as x in write(x) ~> _, _ by read
sail derive derive q: {}, 1 ==> _, _, _ by value
sail def e = write a <- 1 derive q: {@a -> 0}, e ==> _, _, _ by write
aml def b = write(x) derive q: {@a -> 3}, @m <- read @a as x in b ==> _, _ by read { _, @m <- b ==> _, _ by write }
aml def b = write(x) derive q: {@a -> ()}, @m <- read @a as x in b ==> _, _ by read { _, @m <- b ==> _, _ by write }
aml def s = {} derive q: {}, mod (write(7)) ==> m, _, _ by ?
aml def b = write(x) derive q: {}, @m <- b[x/3] ==> _, _ by write
aml def b = write(x) derive q: {}, @m <- b[x := (1, 2)] ==> _, _ by write
aml def b = write(x) derive q: {}, @m <- b[x -> 3] ==> _, _ by write
aml derive q: {}, mod (write(7)) ==> @m, _, _ by mod { {}, write(7) ==> _, _ by write }
aml derive q: {}, 3 3 ==> 6, _, _ by prim
sail derive q: [@a -> 1], 1 ==> _, _, _ by value
sail derive q: {}, memo 1 ==> _, _, _ by memo/miss { by value }
sail run r: {@a -> 1}, read @a as x in x change {@a -> 2}¶Now set it to 3¶change {@a -> 3}
il derive q: {@p -> [4]}, [], {@p -> @p}, pop(p) --> _ by R.10
il derive q: {}, [], {}, memo pop(1) --> _ by R.7¶_ by R.10
sail def p = (1, 2
sail def f = fn x => (x + 1
il def l = [1, 2
ifl derive q: {}, write(1) ==> _, _ by write
ifl derive q: 0 : [2], eps ~>find _, _ by empty
il derive q: {}, [f], {}, pop() --> _ by R.10
il derive q: {@a -> [4]}, [], {p -> @a}, let x = read(p[0]) in pop(x) --> _ by R.6 { {@a -> [4]}, {p -> @a}, read(p[0]) --> _, 4 by S.2 }
il derive q: {a -> [4]}, [], {}, pop() --> _ by R.10
adapton derive q: {} |- ret 1 ~> _; _ by term";

#[test]
fn each_slip_is_named() {
    let report = |line: &str| {
        let source = source(&format!("calculus {line}").replace('¶', "\n"));
        format!("{line}\n  {}\n", in_one_line(&check(&source).expect_err(line), source.text()))
    };
    insta::assert_snapshot!("syntax", SLIPS.lines().map(report).collect::<String>());
}

#[test]
fn natural_spellings_are_accepted() {
    let sum = "sail derive q: {}, let x = 1 + 1 in x ==> _, _, _ by let";
    let read = "aml derive q: {}, mod (write(7)) ==> @m, _, _ by mod";
    let bind = "adapton derive q: [] |- ret 1 : F_inner int by ret";
    for (items, verdict) in [
        (format!("{sum} {{ _, _ ==> _, _, _ by prim, _, _ ==> _, _, _ by value, }}"), Verdict::Valid),
        (format!("{sum} {{ _ by prim, _ by value }}"), Verdict::Valid),
        (format!("{sum} {{ _ by prim\n _ by value }}"), Verdict::Valid),
        (format!("{sum} {{ _ by prim; _ by mod }}"), Verdict::Invalid),
        (format!("{sum} {{ ? ? }}"), Verdict::Incomplete),
        (format!("{sum} {{ ?# a remark\n ? }}"), Verdict::Incomplete),
        ("adapton derive p: []; {} |- force(1 + 1, ret 2, ret 2) ~> _ by patch { _ by bind { _ by prim; _ by prim }; ?; ? }".into(), Verdict::Incomplete),
        (format!("{read} {{ ? }}"), Verdict::Incomplete),
        (format!("{read} {{?}}"), Verdict::Incomplete),
        (format!("{read} {{ _ by ? }}"), Verdict::Incomplete),
        (format!("{read} {{ _ by write }}"), Verdict::Valid),
        (format!("{bind} {{ ? }}"), Verdict::Incomplete),
        (format!("{bind} {{ _ by int }}"), Verdict::Valid),
        ("adapton def b = fn x => f x derive d: {} |- fix f. b ==> _; _ by fix { {} |- b[fix f. b/f] ==> _; _ by term }".into(), Verdict::Valid),
        ("ifl derive d: {}, 0 : [], let !k = !3 in return(k) ==> _, _, _ by (let!) { _, _ : _, _ ==> _, _, _ by ? }".into(), Verdict::Incomplete),
        ("il derive q: [], {}, {}, let x = 1 + 1 in pop(x) ==> _, _, _ by balanced { _ --> _ by E.0 }".into(), Verdict::Incomplete),
        ("il derive q: [], {}, {}, let x = 1 + 1 in pop(x) ==> _, _, _ by balanced { _ }".into(), Verdict::Incomplete),
    ] {
        let outcomes = check(&source(&format!("calculus {items}"))).unwrap_or_else(|error| panic!("{items}: {error}"));
        assert_eq!(outcomes[0].verdict, verdict, "{items}: {:#?}", outcomes[0].diagnostics);
    }
}

#[test]
fn a_rule_can_be_chosen_at_a_bare_hole() {
    let text = "calculus aml derive q: {}, mod (write(7)) ==> @m, _, _ by mod {?}";
    let offer = adjudge_semantics::outline(&source(text)).unwrap()[0].steps[1].offers[0].clone();
    let mut chosen = text.to_owned();
    chosen.replace_range(offer.span.range(), &offer.replacement);
    assert_eq!(check(&source(&chosen)).unwrap()[0].verdict, Verdict::Valid, "{chosen}");
}
