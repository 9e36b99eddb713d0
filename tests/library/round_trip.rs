//! What is printed parses back to the same thing, and no mangled file makes the parser panic.

use adjudge_extracted::Extracted;
use adjudge_fuzz::{assert_checking_laws, assert_running_laws};
use adjudge_semantics::aml::Mode::{Changeable, Stable};
use adjudge_semantics::common::{Language, Phrase};
use adjudge_semantics::{Calculus, Derivation, Detail, Source, Writer, aml, check, derivations, fill, sail};
use adjudge_tests::phrases::{self, Room, below, location, parses_back, pick};
use adjudge_tests::{files_in, read, source};
use quickcheck::{Gen, QuickCheck, TestResult, Testable};

/// A property that draws its own input, and panics with the text that refutes it.
struct Property(fn(&mut Gen));

impl Testable for Property {
    fn result(&self, random: &mut Gen) -> TestResult {
        self.0(random);
        TestResult::passed()
    }
}

fn for_all(tests: u64, property: fn(&mut Gen)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 2008)).tests(tests).quickcheck(Property(property));
}

fn read_all<C: Language + Calculus<Phrase = Phrase<C>>>(text: &str) -> Vec<Option<Derivation<C>>> {
    derivations::<C>(&Source::new(text).unwrap()).unwrap_or_else(|error| panic!("{error:?}\n{text}"))
}

/// A file of the derivations has just them, with blanks and without.
pub fn are_read_back<C: Language + Calculus<Phrase = Phrase<C>>>(drawn: &[&Derivation<C>]) {
    for detail in [Detail::Blanks, Detail::Explicit] {
        let mut writer = Writer::new(&source(""), detail);
        (0..).zip(drawn).for_each(|(number, it)| writer.derivation(&format!("d{number}"), it));
        let text = writer.finish();
        assert!(
            read_all::<C>(&text).iter().map(Option::as_ref).eq(drawn.iter().copied().map(Some)),
            "{text}"
        );
    }
}

/// Gives the filled file.
fn filling_keeps<C: Extracted>(text: &str) -> String {
    let filled = fill(&Source::new(text).unwrap()).unwrap().text;
    assert!(read_all::<C>(&filled) == read_all::<C>(text), "{text}\nis filled as\n{filled}");
    filled
}

/// Gives the file.
fn file_parses_back<C: Extracted>(derivation: Derivation<C>) -> String {
    let text = derivation.to_file("d");
    assert!(read_all::<C>(&text) == [Some(derivation)], "{text}");
    filling_keeps::<C>(&text);
    text
}

fn tree<C: Extracted>(g: &mut Gen, steps: usize, step: fn(&mut Gen) -> Derivation<C>) -> Derivation<C> {
    let (mut root, mut left) = (step(g), steps - 1);
    while left > 0 {
        let size = 1 + below(g, left);
        root.premises.push(tree(g, size, step));
        left -= size;
    }
    root
}

fn sail_step(g: &mut Gen) -> sail::Derivation {
    use phrases::sail::{expr, store, trace, value};
    use sail::{Evaluation, EvaluationRule as Rule, Judgment, Propagation, PropagationRule, ValidRule};
    let room = Room::closed(4);
    let (store, final_trace, trace) = (store(g, room), trace(g, room), trace(g, room));
    let (steps, final_store) = (pick(g, &[0, 1, 70, 1 << 40]), store.with(location(g), value(g, room)));
    if below(g, 3) == 0 {
        let judgment = Judgment::Propagation(Propagation { store, trace, steps, final_store, final_trace });
        return Derivation::new(judgment, PropagationRule::Let, vec![]);
    }
    let evaluation =
        Evaluation { store, expr: expr(g, room), steps, value: value(g, room), final_store, trace };
    match below(g, 2) {
        0 => Derivation::new(Judgment::Valid(evaluation), ValidRule::Valid, vec![]),
        _ => Derivation::new(Judgment::Evaluation(evaluation), pick(g, &[Rule::Let, Rule::Read]), vec![]),
    }
}

fn aml_step(g: &mut Gen) -> aml::Derivation {
    use aml::*;
    use phrases::aml::{expr, mode, store, trace, value};
    let (room, mode) = (Room::closed(4), mode(g));
    let (store, target, value) = (store(g, room), location(g), value(g, room));
    let (lifted, expr) = (expr(g, room, mode), expr(g, room, mode));
    let (final_store, final_trace, trace) =
        (store.with(target, value.clone()), trace(g, room, mode), trace(g, room, mode));
    let (judgment, rule): (Judgment, Rule) = match (below(g, 5), mode) {
        (0, _) => (Judgment::Pure(PureEvaluation { expr, value }), PureRule::Let.into()),
        (1, _) => {
            let reachable = (0..below(g, 3)).map(|_| location(g)).collect();
            (
                Judgment::WellFormed(WellFormedness { store, expr, lifted, reachable }),
                WellFormedRule::Let.into(),
            )
        }
        (2, Stable) => {
            let propagation = StablePropagation { store, trace, final_store, final_trace };
            (Judgment::StablePropagation(propagation), StablePropagationRule::Let.into())
        }
        (2, Changeable) => {
            let propagation = ChangeablePropagation { store, target, trace, final_store, final_trace };
            (Judgment::ChangeablePropagation(propagation), ChangeablePropagationRule::Let.into())
        }
        (form, Stable) => match (form, StableEvaluation { store, expr, value, final_store, trace }) {
            (3, evaluation) => (Judgment::Stable(evaluation), StableRule::Mod.into()),
            (_, evaluation) => (Judgment::ValidStable(evaluation), ValidStableRule::Valid.into()),
        },
        (form, Changeable) => {
            match (form, ChangeableEvaluation { store, target, expr, final_store, trace }) {
                (3, evaluation) => (Judgment::Changeable(evaluation), ChangeableRule::Write.into()),
                (_, evaluation) => (Judgment::ValidChangeable(evaluation), ValidChangeableRule::Valid.into()),
            }
        }
    };
    aml::Derivation::new(judgment, rule, vec![])
}

#[test]
fn sail_phrases_parse_back() {
    for_all(2000, |g| {
        let room = Room::closed(below(g, 7));
        parses_back(phrases::sail::value(g, room));
        parses_back(phrases::sail::expr(g, room));
        parses_back(phrases::sail::trace(g, room));
        parses_back(phrases::sail::store(g, room));
    });
}

#[test]
fn aml_phrases_parse_back() {
    for_all(2000, |g| {
        let (room, mode) = (Room::closed(below(g, 7)), phrases::aml::mode(g));
        parses_back(phrases::aml::value(g, room));
        parses_back(phrases::aml::expr(g, room, mode));
        parses_back(phrases::aml::trace(g, room, mode));
        parses_back(phrases::aml::store(g, room));
    });
}

#[test]
fn small_derivations_parse_back() {
    for_all(100, |g| {
        let steps = 1 + below(g, 6);
        file_parses_back(tree(g, steps, sail_step));
        file_parses_back(tree(g, steps, aml_step));
    });
}

#[test]
fn large_derivations_parse_back_through_invented_abbreviations() {
    for_all(2, |g| {
        assert!(file_parses_back(tree(g, 800, sail_step)).contains("\ndef e_"));
        assert!(file_parses_back(tree(g, 800, aml_step)).contains("\ndef e_"));
    });
}

#[test]
fn filling_keeps_what_abbreviations_capture() {
    for_all(300, |g| {
        let mut name = || pick(g, &["x", "y"]);
        let [a, b, c, d, e, f] = [(); 6].map(|()| name());
        let filled = filling_keeps::<sail::Sail>(&format!(
            "calculus sail  def body = ({a}, ({b}, 0))  def inner = fn {c} => body
             derive d: {{}}, let x = 1 in let y = 2 in (inner, fn {d} => fn {e} => body[{f}/x]) ==> _, _, _ by let {{
               _, _ ==> _, _, _ by value
               _, _ ==> _, _, _ by let {{ _, _ ==> _, _, _ by value; _, _ ==> _, _, _ by value }}
             }}"
        ));
        assert!(!filled.contains('_'), "{filled}");
        assert!(read_all::<sail::Sail>(&filled)[0].as_ref().unwrap().check().is_ok(), "{filled}");
    });
}

#[test]
fn filling_avoids_an_abbreviation_whose_name_would_be_misread() {
    for name in ["₁", "λx"] {
        filling_keeps::<sail::Sail>(&format!(
            "calculus sail  def {name} = (1, (2, 3))
             derive d: {{@a -> {name}}}, read @a as x in () ==> _, _, _ by read {{ _, _ ==> _, _, _ by value }}"
        ));
    }
}

/// Words, and every other character by itself, without the comments.
fn tokens(text: &str) -> Vec<&str> {
    let is_punctuation = |c: char| !c.is_alphanumeric() && !"@_=>~<-|!?".contains(c);
    let code = text.split_inclusive('\n').map(|line| line.split('#').next().unwrap());
    let pieces = code.flat_map(|line| line.split_inclusive(is_punctuation));
    let halves =
        pieces.flat_map(|piece| <[_; 2]>::from(piece.split_at(piece.trim_end_matches(is_punctuation).len())));
    halves.filter(|token| !token.trim().is_empty()).collect()
}

#[test]
fn a_mangled_file_gets_an_answer_that_filling_keeps() {
    const STRANGERS: &[&str] = &[
        "_", "?", "λ", "ℓ", "²", "^", "[", "]", "/", "-", "@", "∅", "ε", "ok", "wf", "det", "\0", "\u{301}",
        "0",
    ];
    for path in files_in("tests/cases", "adj") {
        assert!(
            check(&Source::new(&tokens(&read(&path)).join(" ")).unwrap()).is_ok(),
            "{path:?} before mangling"
        );
    }
    for_all(3000, |g| {
        let text = read(pick(g, &files_in("tests/cases", "adj")));
        let mut tokens = tokens(&text);
        for _ in 0..=below(g, 2) {
            let (here, there) = (below(g, tokens.len()), below(g, tokens.len()));
            match below(g, 6) {
                0 => drop(tokens.remove(here)),
                1 => tokens.insert(here, tokens[there]),
                2 => tokens.swap(here, there),
                3 => tokens[here] = tokens[there],
                4 => tokens[here] = pick(g, STRANGERS),
                _ => tokens.truncate(here + 1),
            }
        }
        assert_checking_laws(&tokens.join(" "));
        assert_running_laws(&tokens.join(" "));
    });
}

#[test]
fn long_il_runs_parse_back_whatever_their_names() {
    use adjudge_semantics::il::{Machine, Tracing, runs};
    const NAMES: &[&str] =
        &["e_1", "e_2", "f_1", "r_1", "T_1", "A", "M", "box", "vals", "run", "eps", "prop"];
    for_all(20, |g| {
        let first = below(g, NAMES.len());
        let [f, k, n, p] = [0, 1, 2, 3].map(|at| NAMES[(first + 5 * at) % NAMES.len()]);
        let read = |text: &str| {
            let found = runs::<Tracing>(&Source::new(text).unwrap());
            found.unwrap_or_else(|error| panic!("{f} {k} {n} {p}: {}", error.title)).remove(0).unwrap()
        };
        let mut run = read(&format!(
            "calculus il derive d: ([], []), {{}}, [], {{}}, let fun {k}() = pop() in let fun {f}({n}) =
             memo let {p} = alloc(2) in let _ = write({p}[1], {n}) in let m = {n} - 1 in
             if m then push {k} do update {f}(m) else pop() in {f}({})",
            1 + below(g, 60)
        ));
        while let Some(&rule) = Tracing::enabled_rules(run.end()).first() {
            run.take(rule, Some(adjudge_semantics::Location::new(&run.steps.len().to_string()))).unwrap();
        }
        assert!(Tracing::result(run.end()).is_some());
        assert!(read(&run.to_file("d")) == run, "{f} {k} {n} {p}");
    });
}
