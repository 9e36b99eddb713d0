//! Whatever is printed reads back with the same meaning, whatever the names.

use crate::printed_runs::{meaning, run};
use adjudge_extracted::{export, story};
use adjudge_semantics::il::{self, Conversion};
use adjudge_semantics::limits::NAME_BYTES;
use adjudge_semantics::replay::Sample;
use adjudge_semantics::{CalculusName, Detail, Verdict, adapton, aml, check, fill, ifl, outline, sail};
use adjudge_tests::{cases, source};
use quickcheck::Gen;
use std::collections::HashMap;

const WORDS: &str = "def run derive exercise change ok wf det prop live calculus then else if rec res nil hidden \
    unit mu μ U M A R W box boxplus boxminus bot garbage vals find s c t u p g h x f d w d1 self t1 x1 x' x'1 t' \
    t'' ' _ok _1 1st e_1 e_2 s_1 s_2 t_1 t_3 r_1 v_1 e_₂ x₁ m1 m'1 λx λ1 xℓ α u3b1 é 名前 ключ מפתח left right";

fn hostile_names(calculus: CalculusName) -> Vec<String> {
    let long = ["y".repeat(NAME_BYTES), "y".repeat(NAME_BYTES - 1) + "'", "ю".repeat(NAME_BYTES / 2)];
    WORDS.split_whitespace().map(str::to_owned).chain(long).filter(|it| !calculus.is_keyword(it)).collect()
}

fn as_read(name: &str) -> String {
    name.replace('₁', "1").replace('₂', "2")
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '@' | '$')
}

/// The text, with what `rename` gives for each word.
fn with_words(text: &str, mut rename: impl FnMut(&str) -> Option<String>) -> String {
    let pieces = text.split_inclusive(|c| !is_name_character(c)).map(|piece| {
        let (word, after) = piece.split_at(piece.trim_end_matches(|c| !is_name_character(c)).len());
        rename(word).unwrap_or_else(|| word.to_owned()) + after
    });
    pieces.collect()
}

/// Gives each word a hostile name of its own, for as long as there are some.
struct Renaming<'r> {
    unused: Vec<String>,
    given: HashMap<String, String>,
    random: &'r mut Gen,
}

impl Renaming<'_> {
    fn new(calculus: CalculusName, random: &mut Gen) -> Renaming<'_> {
        Renaming { unused: hostile_names(calculus), given: HashMap::new(), random }
    }

    fn of(&mut self, word: &str) -> String {
        if !self.given.contains_key(word) {
            let name =
                self.random.choose(&self.unused).cloned().unwrap_or_else(|| format!("z{}", self.given.len()));
            self.unused.retain(|other| as_read(other) != as_read(&name));
            self.given.insert(word.to_owned(), name);
        }
        self.given[word].clone()
    }
}

/// A generated `run` item, with hostile names for itself, its variables and its locations.
fn disguised(calculus: CalculusName, text: &str, random: &mut Gen) -> String {
    let (head, body) = text.split_once("run case:").unwrap();
    let mut renaming = Renaming::new(calculus, random);
    let body = with_words(body, |word| match word.strip_prefix('@') {
        Some(_) => Some(format!("@{}", renaming.of(word))),
        None if calculus.is_keyword(word) || ["change", "bot", "garbage"].contains(&word) => None,
        None => word.starts_with(char::is_alphabetic).then(|| renaming.of(word)),
    });
    format!("{head}run {}:{body}", renaming.of("the item"))
}

fn steps(text: &str) -> Vec<usize> {
    let outcomes = check(&source(text)).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
    outcomes.iter().for_each(|it| assert_eq!(it.verdict, Verdict::Valid, "{:?}\n{text}", it.diagnostics));
    outcomes.iter().map(|outcome| outcome.steps).collect()
}

/// Gives the filled text.
fn is_filled_alike(text: &str) -> String {
    let filled = fill(&source(text)).unwrap().text;
    assert!(meaning(&filled) == meaning(text), "{text}\nis filled as\n{filled}");
    assert_eq!(fill(&source(&filled)).unwrap().text, filled);
    filled
}

fn generated_programs_are_printed_alike<Case: Sample>() {
    let random = &mut Gen::from_size_and_seed(100, 14);
    let mut tried = 0;
    for (case, way) in cases::<Case>().take(12).zip(["", "--engine"].into_iter().cycle()) {
        let plain = format!("{case:?}");
        let hostile = disguised(Case::CALCULUS, &plain, random);
        let printed = |text: &str, detail| run(&source(text), way, Some(detail)).derivations.unwrap();
        let expected = printed(&plain, Detail::Blanks);
        // A few names are keywords in some of the places that the plain ones stand in.
        let is_readable = adjudge_extracted::story(&source(&hostile), no_story()).is_ok();
        if !expected.contains("\nderive ") || !is_readable {
            continue;
        }
        let blanks = printed(&hostile, Detail::Blanks);
        assert_eq!(steps(&blanks), steps(&expected), "{hostile}");
        assert!(meaning(&blanks) == meaning(&printed(&hostile, Detail::Explicit)), "{hostile}");
        is_filled_alike(&blanks);
        tried += 1;
    }
    assert!(tried >= 7, "{tried}");
}

fn no_story() -> story::Options {
    let mut options = story::Options::default();
    options.run.fuel = 1;
    options
}

#[test]
fn runs_of_aml_and_sail_are_printed_alike() {
    generated_programs_are_printed_alike::<aml::Case>();
    generated_programs_are_printed_alike::<sail::Case>();
}

#[test]
fn runs_of_adapton_and_ifl_are_printed_alike() {
    generated_programs_are_printed_alike::<adapton::Case>();
    generated_programs_are_printed_alike::<ifl::Case>();
}

#[test]
fn runs_of_il_are_printed_alike() {
    generated_programs_are_printed_alike::<il::Case>();
}

#[test]
fn conversions_and_witnesses_are_printed_alike() {
    let random = &mut Gen::from_size_and_seed(100, 14);
    let mut witnesses = 0;
    for case in cases::<il::Case>().take(25) {
        let text = source(&disguised(CalculusName::Il, &format!("{case:?}"), random));
        let Ok(scripts) = il::scripts(&text) else { continue };
        for conversion in [Conversion::Full, Conversion::Selective] {
            let printed = il::convert(&text, conversion).unwrap();
            let read = il::scripts(&source(&printed)).unwrap_or_else(|error| panic!("{error:?}\n{printed}"));
            assert!(read[0].program == scripts[0].program.to_dps(conversion).unwrap(), "{printed}");
            assert_eq!((&read[0].name, &read[0].store), (&scripts[0].name, &scripts[0].store));
        }
        let finding = il::agnosticism(&text).unwrap().remove(0);
        if let il::Agnosticism::NotAgnostic(witness) = finding.verdict {
            let printed = format!("calculus il\n{}", finding.derivations);
            assert!(il::runs(&source(&printed)).unwrap() == witness.runs.map(Some), "{printed}");
            witnesses += 1;
        }
    }
    assert!(witnesses >= 3, "{witnesses}");
}

/// Valid files. `$v…` are variables, and `$d…` are abbreviations that are defined after those are bound.
const TEMPLATES: &[&str] = &[
    "calculus sail
     def P = let $v1 = (fn $v2 => fn $v2 => fn $v3 => $v2 $v3) in read @a as $v3 in write @a <- ($v1, $v3)
     def $d1 = {@a -> (1, 2)} def $d2 = (1, 2) def $d3 = write(@a <- 1)
     derive q: $d1, P ==> _, _, _ by let { _,_==>_,_,_ by value
       _, _ ==> _, _, _ by read { _, _ ==> _, _, _ by write } }",
    "calculus aml
     def P = mod (read @a as $v1 in write(fun_s $v2($v3) is ($v1, $v3)))
     def $d1 = {@a -> (1, 2)} def $d2 = (1, 2) def $d3 = 7
     derive q: $d1, P ==> @m, _, _ by mod { _, _ <- _ ==> _, _ by read { _, _<-_ ==> _, _ by write } }",
    "calculus adapton
     def P = fn $v1 => fn $v2 => let ($v3, $v2) = ($v1, $v2) in ret ($v3 + $v2)
     def $d1 = F_inner int def $d2 = int * int def $d3 = (1, 2)
     derive q: [] |- P : int -> int -> F_inner int by lam { _ |- _ : _ by lam { _ |- _ : _ by split {
       _ |- _ : _ by pair { _ |- _ : _ by var  _ |- _ : _ by var }
       _ |- _ : _ by bind { _ |- _ : _ by prim { _|-_:_ by var; _ |- _ : _ by var }
         _ |- _ : _ by ret { _ |- _ : _ by var } } } } }",
    "calculus adapton
     def P = fix $v1 => fn $v2 => fn $v3 => (($v1) ($v2)) (thunk (ret ())) ($v3)
     def $d1 = thunk (ret ()) def $d2 = {@a -> ret 1} def $d3 = 7
     derive q: $d2 |- P ==> _; _ by fix { _ |- _ ==> _; _ by term }",
    "calculus adapton
     def P = fix $v1 => fn $v2 => ($v1) ($v2)
     def $d1 = int -> F_inner int def $d2 = 7 def $d3 = 8
     derive q: [] |- P : int -> F_inner int by fix { _ |- _ : _ by lam { _ |- _ : _ by app {
       _ |- _ : _ by var; _ |- _ : _ by var } } }",
    "calculus ifl
     def P = let $v1 = (1, 2) in let ($v2, $v3) = $v1 in $v2 + $v3 * 2
     def $d1 = int * int def $d2 = (1, 2) def $d3 = 7
     derive q: [] |-s P : _ by let { _ |-s _ : _ by value { _ |- _ : _ by pair { _ |- _ : _ by int; _ |- _ : _ by int } }
       _ |-s _ : _ by let* { _ |- _ : _ by var
         _ |-s _ : _ by let { _ |-s _ : _ by prim { _ |- _ : _ by var; _ |- _ : _ by int }
           _ |-s _ : _ by prim { _ |- _ : _ by var; _ |- _ : _ by var } } } }",
    "calculus il
     def P = let fun $v1($v2) = pop($v2) in push $v1 do let $v3 = alloc(2) in memo pop($v3)
     def $d1 = [] def $d2 = 7 def $d3 = {@a -> [1]}
     derive q: ([], []), $d3, [], {}, P --> _ by E.0 --> _ by E.6 --> _, {@a -> [1], @m -> [⊥, ⊥]}, _, _, _ by E.1
       -->_ by E.4 --> _ by E.7 --> _ by E.8",
];

/// A template with hostile names. An abbreviation often has the name of a variable, or of one of the sugar's.
fn instance(template: &str, random: &mut Gen) -> String {
    let calculus = CalculusName::of(&source(template)).unwrap();
    let shares = ["$v1", "$v2", "$v3"].map(|_| *random.choose(&[true, false, false]).unwrap());
    let takes_temporary = *random.choose(&[true, false, false]).unwrap();
    let mut renaming = Renaming::new(calculus, random);
    with_words(template, |word| {
        match word.strip_prefix("$d").map(|number| number.parse::<usize>().unwrap()) {
            Some(3) if takes_temporary => Some("t".to_owned()),
            Some(number) if shares[number - 1] => Some(renaming.of(&format!("$v{number}"))),
            _ => word.starts_with('$').then(|| renaming.of(word)),
        }
    })
}

/// The instances that are valid. In the others, a name is a keyword where it stands.
fn instances(template: &str, count: usize) -> Vec<String> {
    let random = &mut Gen::from_size_and_seed(100, 14);
    let is_valid = |text: &String| check(&source(text)).is_ok_and(|it| it[0].verdict == Verdict::Valid);
    let valid: Vec<_> = (0..count).map(|_| instance(template, random)).filter(is_valid).collect();
    let plain = template.replace('$', "");
    assert!(valid.len() >= count / 2, "{}: {:?}\n{plain}", valid.len(), check(&source(&plain)));
    valid
}

#[test]
fn blanks_are_filled_alike_under_any_abbreviations() {
    for template in TEMPLATES {
        for text in instances(template, 100) {
            let filled = is_filled_alike(&text);
            let has_blank = filled.split(|c| !is_name_character(c)).any(|word| word == "_");
            // Only IL's variables cannot be renamed.
            assert!(!has_blank || text.starts_with("calculus il"), "{filled}");
        }
    }
}

#[test]
fn invented_abbreviations_take_no_name_and_capture_none() {
    let doublings: String = (0..14).map(|n| format!("def big{} = (big{n}, big{n})\n", n + 1)).collect();
    for (template, small) in [(TEMPLATES[0], "(1, 2)}"), (TEMPLATES[1], "(1, 2)}"), (TEMPLATES[3], "1}")] {
        let wide = format!("{}big14{}}}", "(1, ".repeat(20), ")".repeat(20));
        let template = template.replacen("def P", &format!("def big0 = 1 {doublings} def P"), 1);
        let template = template
            .replace(small, &wide)
            .replace("$d1, P", "$d1[@z -> 0], P")
            .replace("$d2 |-", "$d2[@z -> ret 0] |-");
        for text in instances(&template, 40) {
            let filled = is_filled_alike(&text);
            assert!(filled.matches("def ").count() > text.matches("def ").count(), "{filled}");
        }
    }
}

#[test]
fn the_offers_at_a_hole_read_back() {
    for template in TEMPLATES.iter().filter(|it| !it.starts_with("calculus il")) {
        for whole in instances(template, 30) {
            let steps = outline(&source(&whole)).unwrap().remove(0).steps;
            let mut text = format!("{}?", &whole[..steps[0].span.range().end - steps[0].rule.len()]);
            for (number, step) in steps.iter().enumerate() {
                let mut now =
                    outline(&source(&text)).unwrap_or_else(|error| panic!("{error:?}\n{text}")).remove(0);
                let offer = now.steps.swap_remove(number).offers.into_iter().find(|it| it.rule == step.rule);
                let offer = offer.unwrap_or_else(|| panic!("no `{}` in\n{text}", step.rule));
                text.replace_range(offer.span.range(), &offer.replacement);
            }
            assert!(meaning(&text) == meaning(&whole), "{text}");
        }
    }
}

#[test]
fn a_variable_of_the_sugar_gets_a_name_that_no_abbreviation_has() {
    let filled = is_filled_alike(
        "calculus adapton def t = 4 def p = ret (1 + 2)
         derive d: [] |- p : F_inner int by bind {
           _ |- _ : F_inner int by prim { _ |- _ : _ by int; _ |- _ : _ by int }
           _ |- _ : _ by ret { _ |- _ : _ by var } }",
    );
    assert!(filled.contains("[t1 : int] |- ret t1 : F_inner int by ret { [t1 : int] |- t1 : int by var }"));
}

#[test]
fn a_blank_stays_if_an_abbreviation_has_taken_a_name_that_it_needs() {
    let filled = is_filled_alike(
        "calculus il def p = let x = 1 + 2 in pop(x) def x = 0
         derive d: {}, [], {}, p --> _ by R.2 --> _ by R.10",
    );
    assert!(filled.ends_with("--> {}, [], _, _ by R.2 --> {}, [], {}, vals(3) by R.10"), "{filled}");
    let filled = is_filled_alike(
        "calculus adapton def b = ret y def p = fn y => b def y = 0
         derive d: [] |- p : int -> F_inner int by lam { _ |- b : _ by ret { _ |- _ : _ by var } }",
    );
    assert!(filled.ends_with("{ _ |- b : F_inner int by ret { _ |- _ : int by var } }"), "{filled}");
}

#[test]
fn exported_theorems_can_be_told_apart() {
    let long = "n".repeat(50);
    let items = ["α", "β", "u3b1", &format!("{long}a"), &format!("{long}b")]
        .map(|name| format!("derive {name}: {{}}, 1 ==> _, _, _ by value\n"));
    let coq = export(&source(&format!("calculus sail {}", items.concat()))).unwrap().0;
    for (name, theorem) in [("α", "derived_u3b1 "), ("β", "derived_u3b2 "), ("u3b1", "derived_u3b1_")] {
        assert!(coq.contains(&format!("(** derive {name} *)\nTheorem {theorem}")), "{coq}");
    }
    assert!(coq.contains(&format!("(** derive {long}b *)\nTheorem")), "{coq}");
}

#[test]
fn an_input_is_edited_whatever_its_name_and_whatever_else_is_unreadable() {
    for name in hostile_names(CalculusName::Sail) {
        let item = format!("run r: {{@other -> 0, @{name} -> 1}}, read @{name} as n in write @out <- n");
        let text = source(&format!("calculus sail\nderive broken: (\n{item}"));
        let cell = format!("@{}", as_read(&name));
        let edit = text.recovering(None, |text| story::edit(text, "r", 0, &cell, "5")).value.unwrap();
        let edited = source(&edit.applied(&text));
        let runs = edited.recovering(None, |edited| Ok(run(edited, "", None))).value.unwrap();
        assert_eq!(runs.reports[0].rounds[0].cells, [("@out".to_owned(), "5".to_owned())], "{name}");
    }
}
