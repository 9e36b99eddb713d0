//! IFL files that are very deep, or that stand for far more than they say.

use crate::depth::{DEPTH, on_small_stack};
use crate::huge::{chain, checked, filled, nest};
use adjudge_semantics::ifl::*;
use adjudge_semantics::{CalculusName, Source, Verdict, derivations, scripts};
use adjudge_tests::workloads::growing;

const MISS: &str = "return/miss { _, _ ==>copy [@c], _, _ by copy; _, _ ==> _, _, _ by value }";

#[test]
fn a_placeholder_is_put_at_the_bottom_of_a_deep_expression() {
    on_small_stack(|| {
        let body = nest("mlet a = 1 in ", "return(x)", "");
        let hole = format!(
            "derive d: {{@a -> 1}}, 0 : [], let ?x = ?@a in {body} ==> _, _, _ by let? {{ _, _ : _, _ ==> _, _, _ by ? }}"
        );
        assert_eq!(checked(CalculusName::Ifl, &hole), Verdict::Incomplete);
        let [before, after] = ["copy(0)", "@c"].map(|inside| nest("?", inside, ""));
        let placed =
            format!("derive d: {{@a -> 1}}, 0 : [?@a], return({before}) ==> {after}, _, _ by {MISS}");
        assert_eq!(checked(CalculusName::Ifl, &placed), Verdict::Valid);
    });
}

#[test]
fn a_deep_trace_is_searched_and_propagated() {
    on_small_stack(|| {
        let trace = nest("memo(1, [], 2, [], ", "memo(0, [], 3, [], eps)", ")");
        let hit = "by return/hit { _, _ ~> _, _ by memo { _, _ ~> _, _ by empty } }";
        assert_eq!(
            checked(
                CalculusName::Ifl,
                &format!("derive d: ({{}}, 2, {{}}, {trace}), 0 : [], return(3) ==> 3, _, _ {hit}")
            ),
            Verdict::Valid
        );
        let root = format!("{{}}, {trace} ~> _, _");
        assert_eq!(
            checked(CalculusName::Ifl, &chain(&root, "memo {", "_, _ ~> _, _", "empty")),
            Verdict::Invalid
        );
    });
}

#[test]
fn a_deep_program_is_typed_lifted_and_run() {
    on_small_stack(|| {
        let program: Expr = nest("let x = ", "mod (read @a as x in write(x))", " in x").parse().unwrap();
        let input = "{@a -> 7}".parse().unwrap();
        assert!(well_typed(&program, &input));
        assert_eq!(pure(&lift(&input, &program).unwrap(), 10 * DEPTH), Some(Value::int(7)));
    });
}

#[test]
fn a_long_list_gets_the_type_that_its_program_asks_for() {
    on_small_stack(|| {
        let walk = "c_fun f(l) is read l as c in case c of nil => write () | h :: t => c_app(f, t)";
        let text =
            format!("calculus ifl run r: {{@l -> [{}]}}, mod c_app({walk}, @l)", "1, ".repeat(DEPTH / 10));
        let script = scripts::<Ifl>(&Source::new(&text).unwrap()).unwrap().remove(0);
        assert!(well_typed(&script.program, &script.store));
    });
}

#[test]
fn doubled_phrases_are_never_written_out() {
    let traces = growing("memo(0, [!1], 2, [], eps)", "let($, $)", 30);
    for (key, expected) in [(1, Verdict::Invalid), (2, Verdict::Valid)] {
        let goal = format!("({{@a -> 1}}, 1, {{}}, a30), 0 : [!{key}, ?@a], return(2) ==> _, _, _");
        assert_eq!(filled(CalculusName::Ifl, &format!("{traces} derive d: {goal} by {MISS}")), Ok(expected));
    }

    let ways = growing("return(x)", "mcase x of inl _ => $ | inr _ => $", 30);
    let goal = "{}, 0 : [], let ?x = ?@a in a30 ==> _, _, _ by let? { _, _ : _, _ ==> _, _, _ by ? }";
    assert_eq!(checked(CalculusName::Ifl, &format!("{ways} derive d: {goal}")), Verdict::Incomplete);

    let copies = growing("copy(0)", "($, $)", 30);
    let goal = format!("{{@a -> 1}}, 0 : [?@a], return(a30) ==> _, _, _ by {MISS}");
    assert_eq!(filled(CalculusName::Ifl, &format!("{copies} derive d: {goal}")), Ok(Verdict::Valid));

    let pairs = (0..40).fold(Value::loc("a"), |half, _| Value::pair(half.clone(), half));
    assert_eq!(Inference::new(&Default::default()).value(&pairs, None).err(), Some(Untypable::TooLarge));
    assert!(lift_value(&"{@a -> 1}".parse().unwrap(), &pairs).is_some());
}

/// The explicit file of a propagation that runs this many reads again, each of which marks one more location.
fn explicit_propagation(reads: usize) -> usize {
    let cells: String =
        (0..reads).map(|n| format!("let(mod(@c{n} <- read(@a -> x. write(x), write)), ")).collect();
    let level = "by let { _, _ ~> _, _ by mod { _, _ <- _ ~> _, _ by read/ch { _, _ <- _ ==> _, _ by write } } _, _ ~> _, _ ";
    let [parentheses, steps, braces] = [")", level, "}"].map(|piece| piece.repeat(reads));
    let text = format!(
        "calculus ifl derive d: ({{@a -> 1}}, 0, {{@a}}), {cells}eps{parentheses} ~> _, _ {steps} by empty {braces}"
    );
    let read = |text: &str| derivations::<Ifl>(&Source::new(text).unwrap()).unwrap().remove(0).unwrap();
    let derivation = read(&text);
    let explicit = derivation.to_file("d");
    assert!(read(&explicit) == derivation && derivation.check().is_ok());
    explicit.len()
}

#[test]
fn states_are_written_with_abbreviations_that_grow_linearly() {
    let [short, long] = [250, 1_000].map(explicit_propagation);
    assert!(long < 5 * short, "{short} {long}");
}
