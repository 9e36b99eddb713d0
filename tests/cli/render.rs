//! `adjudge render`: the LaTeX compiles and fits its page, and no text of the user's becomes markup.

use crate::command::{Run, adjudge};
use adjudge_semantics::CalculusName;
use adjudge_tests::workloads::{Bottom, CHAINS};
use std::process::Command;

const FORMATS: [&str; 3] = ["latex", "html", "svg"];

fn render(format: &str, arguments: &[&str], stdin: &str) -> Run {
    adjudge(&[&["render", "--to", format], arguments].concat(), stdin)
}

fn rendered(format: &str, arguments: &[&str], stdin: &str) -> String {
    let run = render(format, arguments, stdin);
    assert!(run.status < 2 && run.stderr.is_empty(), "{arguments:?}: {}", run.stderr);
    run.stdout
}

/// Compiles the documents' bodies, in one run for each preamble that they have, and gives the logs.
fn compile(documents: &[String]) -> String {
    let mut joined = std::collections::BTreeMap::<&str, String>::new();
    for document in documents {
        assert!(document.is_ascii());
        let (preamble, body) = document.split_once("\\begin{document}").unwrap();
        *joined.entry(preamble).or_default() += body.strip_suffix("\\end{document}\n").unwrap();
    }
    let log = |(preamble, body)| {
        let folder = tempfile::tempdir().unwrap();
        let text = format!("{preamble}\\begin{{document}}{body}\\wlog{{The end}}\\end{{document}}");
        std::fs::write(folder.path().join("all.tex"), text).unwrap();
        let output = Command::new("pdflatex")
            .args(["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"])
            .current_dir(folder.path())
            .output()
            .expect("pdflatex is missing: run `apt-get install texlive-latex-base texlive-science`");
        let log =
            String::from_utf8_lossy(&std::fs::read(folder.path().join("all.log")).unwrap()).into_owned();
        assert!(!log.contains("mathpartir.sty' not found"), "run `apt-get install texlive-science`");
        assert!(output.status.success() && log.contains("The end"), "{log}");
        assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{log}");
        log
    };
    joined.into_iter().map(log).collect()
}

/// Checks that tags nest, and that none could run or fetch anything. Gives the text between them.
fn text_of(markup: &str) -> String {
    const TAGS: &str = "html head title style body main h1 h2 h3 p div span a b i abbr sub sup small code dl dt dd \
                        figure figcaption svg g text tspan rect path circle ellipse";
    let (mut open, mut text) = (Vec::new(), String::new());
    for piece in markup.trim_start_matches("<!DOCTYPE html>").split('<').skip(1) {
        let (tag, after) = piece.split_once('>').unwrap();
        let name = tag.split([' ', '/']).next().unwrap();
        match tag.strip_prefix('/') {
            Some(closed) => assert_eq!(open.pop(), Some(closed)),
            None if matches!(name, "meta" | "br") => {}
            None => {
                assert!(TAGS.split(' ').any(|known| known == name), "{tag}");
                assert!(!tag.contains(" on") && !tag.replace("href=\"#", "").contains("href"), "{tag}");
                open.extend((!tag.ends_with('/')).then_some(name));
            }
        }
        // Browsers flatten what is deeper than 512 elements.
        assert!(open.len() < 200);
        if open.last() != Some(&"style") {
            assert!(!after.contains('>') && !after.contains(|c: char| c.is_control() && !c.is_whitespace()));
            text += after;
        }
    }
    assert_eq!(open, [""; 0]);
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];
    entities.iter().fold(text, |text, (entity, plain)| text.replace(entity, plain))
}

#[test]
fn examples_and_rule_sheets_compile_and_fit_without_scaling() {
    let files = [
        "examples/aml/recycling.adj",
        "examples/sail/memo.adj",
        "examples/il/live.adj",
        "examples/adapton/propagation.adj",
        "examples/adapton/typing.adj",
        "examples/ifl/unmatched.adj",
        "tests/cases/il-first-steps.adj",
        "tests/cases/il-mistakes.adj",
        "tests/cases/sail-mistakes.adj",
    ];
    let mut documents: Vec<_> = files.iter().map(|file| rendered("latex", &[file], "")).collect();
    documents.push(rendered("latex", &["--steps", "40", "examples/sail/programs/map.adj"], ""));
    documents.extend(CalculusName::ALL.iter().map(|name| rendered("latex", &["--rules", name.as_str()], "")));
    let log = compile(&documents);
    assert!(!log.contains("Scaled to"), "{log}");
}

#[test]
fn a_sheet_has_every_rule() {
    for calculus in CalculusName::ALL {
        for format in ["html", "svg"] {
            let text = text_of(&rendered(format, &["--rules", calculus.as_str()], ""));
            let mut rules = calculus.judgments().iter().flat_map(|form| form.rules());
            assert!(rules.all(|rule| text.contains(rule.name)), "{calculus}");
        }
    }
    let one = rendered("latex", &["--rules", "sail", "--only", "read/ch"], "");
    assert_eq!(one.matches("\\inferrule").count(), 1);
}

const SMALL: &str = "calculus sail
# The identity.
def id = fn x => x
def unused = 7
derive one: {@a -> 1}, id 1 ==> _, _, _ by apply {  # a call
  _, _ ==> _, _, _ by value }
derive two: {}, let x = 1 + 1 in x ==> _, _, _ by let { _, _ ==> 3, _, _ by prim; _, _ ==> _, _, _ by ? }";

#[test]
fn the_symbols_are_the_papers_and_the_abbreviations_are_the_users() {
    for format in ["html", "svg"] {
        let text = text_of(&rendered(format, &["--only", "one", "-"], SMALL));
        for wanted in ["{@a ↦ 1}, id 1 ⇓1 1, {@a ↦ 1}, ε", "λx. x", "The identity.", "a call"] {
            assert!(text.contains(wanted), "no {wanted} in {text}");
        }
        assert!(!text.contains("unused") && !text.contains("two"), "{text}");
    }
    let latex = rendered("latex", &["--only", "one", "-"], SMALL);
    assert!(latex.contains(r"\{ \loc{@a} \mapsto  1\} ,\,\abbr{id}~1 \Downarrow ^{1}"), "{latex}");
    assert!(latex.contains(r"\defines{\abbr{id}}{\lambda x.~x}"), "{latex}");
}

#[test]
fn faults_and_holes_have_signs_frames_and_reports() {
    let frames = [
        ["\\faulty{", "\\unfinished{"],
        ["frame fault", "frame gap"],
        ["<rect class=\"fault", "<rect class=\"gap"],
    ];
    for (format, frames) in FORMATS.into_iter().zip(frames) {
        let (valid, faulty) = (render(format, &["--only", "one", "-"], SMALL), render(format, &["-"], SMALL));
        assert_eq!((valid.status, faulty.status), (0, 1));
        for frame in frames {
            assert_eq!([&valid, &faulty].map(|run| run.stdout.matches(frame).count()), [0, 1], "{frame}");
        }
        assert!(faulty.stdout.contains("expected 2, found 3"));
        assert!(
            format == "latex" || faulty.stdout.contains("✗ prim [1]") && faulty.stdout.contains("◊ ? [2]")
        );
    }
}

#[test]
fn a_split_tree_has_each_step_once_and_each_part_named_once() {
    let file = CHAINS[0].file(60, Bottom::Right);
    let steps =
        adjudge(&["check", "--json", "-"], &file).json()["files"][0]["derivations"][0]["steps"].clone();
    let (latex, html) = (rendered("latex", &["-"], &file), rendered("html", &["-"], &file));
    assert_eq!(steps, latex.matches("\\inferrule").count());
    assert_eq!(steps, html.matches("class=\"step\"").count());
    let parts = html.matches("id=\"part-").count();
    assert!(parts > 1);
    for name in (1..=parts).flat_map(|part| [format!("id=\"part-{part}\""), format!("href=\"#part-{part}\"")])
    {
        assert_eq!(html.matches(&name).count(), 1, "{name}");
    }
}

#[test]
fn a_run_has_each_rounds_result_picture_and_derivation() {
    let file = "calculus sail def copy = read @a as x in write @b <- x
        run 名: {@a -> 1}, copy change {@a -> 5}
        run stuck: {@a -> 1}, read @a as x in write @a <- 6 / x change {@a -> 0}";
    for format in ["html", "svg"] {
        let run = render(format, &["-"], file);
        let text = text_of(&run.stdout);
        for wanted in ["名", "reads re-evaluated: 1", "{@a ↦ 1}, copy ⇓", "read/ch", "round 1 is stuck"]
        {
            assert!(text.contains(wanted), "no {wanted} in {text}");
        }
        assert_eq!((run.status, run.stdout.matches("class=\"adj-picture\"").count()), (1, 3));
    }
    assert_eq!(render("html", &["--only", "名", "-"], file).status, 0);
}

/// In `r`, propagation ends, but the run from scratch that it is compared with does not.
#[test]
fn each_round_has_its_own_derivation_although_an_earlier_item_stops() {
    let file = "calculus il
        run r: {@p -> [1]}, {p -> @p}, let fun f(n) = let q = 6 / n in pop(q) in
          push f do update let x = read(p[0]) in pop(x) change {@p -> [0]}
        run next: {}, {}, let sum = 40 + 2 in pop(sum)";
    let run = render("html", &["-"], file);
    let (first, next) = run.stdout.split_once("<h2>next").unwrap();
    assert!(run.status == 1 && first.contains("stuck, 1 round"), "{first}");
    assert_eq!([first, next].map(|item| item.matches("class=\"chain\"").count()), [1, 1]);
    assert!(text_of(&run.stdout).contains("sum = 40 + 2"));
}

#[test]
fn a_run_that_is_too_long_for_pictures_keeps_its_results() {
    let file = format!("calculus sail run r: {{@a -> 1}}, @a {}", "change {} ".repeat(51));
    for steps in ["0", "1"] {
        let html = rendered("html", &["--steps", steps, "-"], &file);
        let counts = ["<h3>Round", "class=\"adj-picture\"", "too long for a picture"];
        assert_eq!(counts.map(|part| html.matches(part).count()), [52, 50, 2]);
    }
}

#[test]
fn names_and_comments_stay_text() {
    let comment = r#"\input{absent} \errmessage{ran} ^^5cerrmessage \end{document} % $ & # _ ~ { <script>alert(1)</script> ]]> --> &lt; " ' `\x}` `"#;
    let (wide, unbroken) = ("字".repeat(300), "W".repeat(900));
    let names = [
        "имя",
        "名前",
        "اسم",
        "e\u{301}\u{323}\u{20DD}",
        "\u{301}x",
        "x_1'",
        "a'b''",
        "_a_",
        &wide,
        &unbroken,
    ];
    let mut file = format!("# {comment}\x07\u{FFFF} 😀 {unbroken}\ncalculus sail\n");
    for name in names {
        file += &format!(
            "# {comment}\ndef {name} = fn {name}z => {}  # {comment}\n# {comment}\n\
             derive {name}: {{@{name} -> {name}}}, {name} ==> _, _, _ by {name}  # {comment}\n\
             run {name}: {{@{name} -> 1}}, read @{name} as {name}y in write @{name} <- {name}\n",
            "9".repeat(400),
        );
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("$%#&{~^.adj");
    std::fs::write(&path, &file).unwrap();
    let [latex, html, svg] = FORMATS.map(|format| rendered(format, &[path.to_str().unwrap()], ""));
    assert!(!latex.contains("\\input") && !latex.contains("^^") && latex.contains("[U+540D]"));
    compile(&[latex]);
    assert!(text_of(&html).contains(&comment.replacen('`', "", 2)));
    for text in [text_of(&html), text_of(&svg)] {
        for wanted in ["<script>alert(1)</script>", "]]>", "&lt;", "имя", "$%#&{~^.adj"] {
            assert!(text.contains(wanted), "no {wanted}");
        }
    }
}

#[test]
fn a_deep_or_wide_derivation_is_cut_short() {
    let deep = CHAINS[0].file(600, Bottom::Fault);
    let premises = "{}, 1 ==> _, _, _ by let { {}, 1 ==> _, _, _ by value };".repeat(300);
    let wide = format!("calculus sail derive d: {{}}, 1 ==> _, _, _ by value {{ {premises} }}");
    let documents = [(&deep, "Line 603: "), (&wide, "this step gives 300")].map(|(file, fault)| {
        let [latex, html] = ["latex", "html"].map(|format| rendered(format, &["--steps", "50", "-"], file));
        let text = text_of(&html);
        assert!(html.len() < 500_000 && text.contains("Not drawn: ") && text.contains(fault), "{text}");
        latex
    });
    compile(&documents);
}

#[test]
fn what_cannot_be_drawn_is_an_error() {
    let many: String = (0..1500)
        .map(|n| format!("derive d{n}: {{}}, 1 ==> _, _, _ by value #{}\n", "x".repeat(3000)))
        .collect();
    let cases: [(&[&str], &str, &str); 6] = [
        (&["-"], "calculus sail", "no `derive` or `run` item"),
        (&["-"], "calculus sail derive d:", "expected"),
        (&["--only", "three", "-"], SMALL, "item called `three`"),
        (&["--rules", "sail", "--only", "raed"], "", "did you mean `read`?"),
        (&["--rules", "sail", "-"], "", "cannot be used with"),
        (&["-"], &format!("calculus sail\n{many}"), "passes the limit of 4 MiB"),
    ];
    for (arguments, file, message) in cases {
        let run = render("svg", arguments, file);
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(message), "{}", run.stderr);
    }
}

/// A run of each calculus whose work doubles with each step of `n`.
fn branching(calculus: CalculusName, n: usize) -> String {
    let program = match calculus.as_str() {
        "aml" => {
            "{@n -> N}, let f = fun_s f(n) is if n < 1 then 1 else apply_s(f, n - 1) + apply_s(f, n - 1) in
                  mod (read @n as n in let r = apply_s(f, n) in write(r))"
        }
        "sail" => {
            "{@n -> N, @out -> 0}, let rec f n = if n < 1 then mod 1 else (let a = f (n - 1) in f (n - 1)) in
                   read @n as n in write @out <- f n"
        }
        "adapton" => {
            "{@n -> ret 1}, inner ((fix f. fn n =>
                      force_inner (thunk (if n = 0 then get @n else f (n - 1) + f (n - 1)))) N)"
        }
        "ifl" => {
            "{@n -> N}, let f = s_fun f(n) is if n < 1 then 1 else s_app(f, n - 1) + s_app(f, n - 1) in
                  mod (read @n as n in let r = s_app(f, n) in write(r))"
        }
        _ => {
            "{@n -> [N]}, {p -> @n}, let fun f(n) = if n then (let m = n - 1 in let fun g() = f(m) in
              push g do memo f(m)) else pop() in update let k = read(p[0]) in f(k)"
        }
    };
    format!("calculus {calculus} run r: {}", program.replace('N', &n.to_string()))
}

#[test]
fn a_longer_run_gives_no_longer_a_document() {
    for &calculus in CalculusName::ALL {
        let [short, long] = [6, 10].map(|n| {
            let file = branching(calculus, n) + " change {}";
            let latex = rendered("latex", &["--steps", "20", "-"], &file);
            let drawn = latex.matches("\\inferrule").count() + latex.matches("\n\\link{").count();
            assert!((21..=40).contains(&drawn) && latex.contains("Not drawn: "), "{calculus}: {drawn}");
            latex
        });
        assert!(long.len() < 2 * short.len(), "{calculus}: {} and {}", short.len(), long.len());
    }
}

#[test]
fn a_rounds_figure_is_that_of_its_printed_derivation() {
    let rules = |html: &str| -> Vec<String> {
        let labels = html.split("<span class=\"rule plain\">").skip(1);
        let mut rules: Vec<_> = labels.map(|it| it.split_once('<').unwrap().0.to_owned()).collect();
        rules.extend(html.split("Not drawn: ").skip(1).map(|it| it.split_once('.').unwrap().0.to_owned()));
        rules.sort();
        rules
    };
    for name in ["aml/programs/map", "sail/programs/map", "il/max", "adapton/spreadsheet", "ifl/map5"] {
        let path = format!("examples/{name}.adj");
        let printed = adjudge(&["run", "--derive", &path], "").stdout;
        let whole = rendered("html", &["--steps", "12", &path], "");
        let of_runs = &whole[whole.find("<h3>Round 0").unwrap()..];
        assert_eq!(rules(of_runs), rules(&rendered("html", &["--steps", "12", "-"], &printed)), "{name}");
    }
}

#[test]
fn a_derivation_that_is_too_long_to_build_leaves_the_results() {
    let run = render("latex", &["--steps", "1", "-"], &branching(CalculusName::Adapton, 40));
    assert!(run.status == 0 && run.stderr.contains("`--steps 0`"), "{run:?}");
    assert!(run.stdout.contains("1099511627776") && run.stdout.contains("too long to draw"), "{run:?}");
}

#[test]
fn each_of_many_rounds_has_its_derivation() {
    let changes: String = (0..300).map(|n| format!(" change {{@a -> {n}}}")).collect();
    let file = format!("calculus sail run r: {{@a -> 0, @b -> 0}}, read @a as x in write @b <- x{changes}");
    assert_eq!(rendered("latex", &["-"], &file).matches("\\derivation{").count(), 301);
}

#[test]
fn a_nearly_full_document_keeps_its_room_for_results() {
    let comments = format!("# {}\n", "x".repeat(2900)).repeat(1100);
    let run = render("html", &["-"], &format!("{comments}calculus sail run r: {{}}, 40 + 2 change {{}}"));
    assert_eq!((run.status, run.stderr.matches("`--steps 0`").count()), (0, 1), "{}", run.stderr);
    assert_eq!([">42<", "class=\"step\""].map(|part| run.stdout.matches(part).count()), [2, 0]);
}

#[test]
fn only_one_item_is_run() {
    let file = "calculus sail run endless: {}, let rec f n = f n in f 0  run short: {}, 1 + 1
                derive broken: $  derive whole: {}, 1 ==> _, _, _ by value";
    for name in ["short", "whole"] {
        let run = render("html", &["--only", name, "-"], file);
        assert_eq!((run.status, run.stdout.matches("<h2>").count(), &run.stderr[..]), (0, 1, ""), "{name}");
    }
}

#[test]
fn an_item_that_cannot_be_read_costs_only_itself() {
    let file = "Homework\ncalculus sail\nderive a: {}, $\nderive b: {}, 1 ==> _, _, _ by value\nrun s: $\nrun r: {}, 1 + 1";
    for format in FORMATS {
        let run = render(format, &["-"], file);
        assert_eq!((run.status, run.stderr.matches("error: ").count()), (2, 2), "{run:?}");
        let mut rest = &run.stdout[..];
        let parts =
            ["header is skipped", "derive a", "cannot be read", "Line 3", "valid, 1 step", "run s", "Line 5"];
        for part in parts.into_iter().chain(["Round 0", "prim"]) {
            rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part} in {format}: {rest}")).1;
        }
    }
}

#[test]
fn every_comment_of_a_drawn_item_is_shown_once() {
    let trees = "\n  # C\n\n# C\ncalculus sail # C\n\n# C\n\n// C\ndef e = # C\n  # C\n  let x = 1 + 1 in x # C\n\n\
        # C\n\n# C\nderive d: # C\n # C\n {}, # C\n e ==> _, _, _ # C\n by let # C\n { # C\n\n # C\n\n\
        _, _ ==> _, _, _ by prim; # C\n _, _ ==> _, _, _ by value\n # C\n } # C\n# C\n\n\
        # C\nrun r: # C\n {}, e # C\n # C\n change {} # C\n change { # C\n }\n\n# C";
    let chain = "calculus il\n\n# C\nexercise d: {}, [], {}, pop() -->* _ # C\n\n# C\nderive d: # C\n {}, [], {}, # C\n let x = 1 + 2 in pop(x) # C\n # C\n\
        --> _ by R.2 # C\n --> _ # C\n by R.10\n# C\n\n# C\nrun r: {}, {}, pop() # C";
    let many =
        format!("calculus sail derive d: {{}}, {}1 ==> _, _, _ by memo/miss {{ # C\n", "memo ".repeat(110))
            + &"_, _ ==> _, _, _ by memo/miss { # C\n".repeat(109)
            + "_, _ ==> _, _, _ by value"
            + &"}".repeat(110);
    let long = format!("# C {}\n", "word ".repeat(20)).repeat(60) + "calculus sail run r: {}, 1";
    for (template, steps) in [(trees, "300"), (trees, "1"), (chain, "300"), (&many, "300"), (&long, "300")] {
        let pieces = template.split(" C").enumerate();
        let file: String =
            pieces.map(|(n, piece)| if n == 0 { piece.into() } else { format!(" Q{n}Q{piece}") }).collect();
        for format in FORMATS {
            let document = rendered(format, &["--steps", steps, "-"], &file);
            for n in 1..=template.matches(" C").count() {
                assert_eq!(document.matches(&format!("Q{n}Q")).count(), 1, "{format}: Q{n}Q in {file}");
            }
        }
    }
    let html = rendered(
        "html",
        &["--only", "r", "-"],
        "calculus sail\n# other\nrun q: {}, 1\n# own\nrun r: {}, 1\nchange {} # first",
    );
    assert!(!html.contains("other") && html.contains("<h3>Round 1</h3>\n<p>first</p>"), "{html}");
}

#[test]
fn an_unreadable_item_keeps_its_comments() {
    let file = "calculus sail\n\n# ``mine\nderive bad: {} 1 ==> _, _, _ by value # too\nrun r: {}, 1";
    let html = adjudge(&["render", "--to", "html", "-"], file).stdout;
    assert!(html.contains("``mine") && html.contains("too</p>"), "{html}");
}

#[test]
fn comments_are_shown_as_written() {
    let comment = "Ada’s “first” — 3–5; می\u{200C}خواهم （注意） Auf\u{200C}lage";
    let file = format!(
        "# {comment}\r\ncalculus sail\r\ndef e = 1 + 1 ＃ {comment}\r\n\r\n# {comment}\r\n\
         derive d: {{}}, e ==> _, _, _ by prim # {comment}\r\nrun r: {{}}, e # {comment}"
    );
    for format in ["html", "svg"] {
        assert_eq!(text_of(&rendered(format, &["-"], &file)).matches(comment).count(), 5, "{format}");
    }
    let latex = rendered("latex", &["-"], &file);
    let drawn =
        [r"Ada{\textrm{'}}s {\textrm{``}}first{\textrm{''}} {\textrm{---}} 3{\textrm{--}}5", "[U+200C]"];
    for part in drawn.into_iter().chain([r"{\makebox[1em]{(}}", r"Auf{\kern0pt}lage"]) {
        assert_eq!(latex.matches(part).count(), 5, "{part}");
    }
    compile(&[latex]);
}

#[test]
fn latex_draws_each_accent() {
    let blocks = ['À'..='ſ', 'Ơ'..='ơ', 'Ư'..='ư', 'Ǆ'..='ț', 'Ȟ'..='ȟ', 'Ȧ'..='ȳ', 'Ḁ'..='ẙ', 'Ạ'..='ỹ'];
    let letters = blocks.into_iter().flatten().filter(|c| c.is_alphabetic() && !"ǶǷ".contains(*c));
    let words: Vec<_> =
        letters.map(String::from).chain(["x\u{301}\u{323}".into(), "ą\u{303}".into()]).collect();
    let words = words.join(" ");
    let file = format!(
        "# {words}\n#\n# `{words}`\ncalculus sail\nderive Wałęsa_ễ: {{@Erdős -> 1}}, fn ǿ => ǿ ==> _, _, _ by value"
    );
    let latex = rendered("latex", &["-"], &file);
    assert_eq!(latex.split("[U+").skip(1).map(|code| &code[..4]).collect::<Vec<_>>(), [""; 0]);
    for drawn in
        [r"Wa{\slashed{l}}\ogonek{e}sa", r"\markabove{\~{}}{\markabove{\^{}}{e}}", r"Erd\markabove{\H{}}{o}s"]
    {
        assert!(latex.contains(drawn), "{drawn}");
    }
    compile(&[latex]);
}
