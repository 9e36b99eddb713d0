//! The workbench, as a student uses it. Chromium is slow to start, so one serves many scenes.

mod browser;
mod items;
mod keeping;

use crate::command::adjudge;
use crate::serve::Server;
use adjudge_semantics::CalculusName::{Aml, Il};
use browser::Browser;
use serde_json::{Value, json};

#[test]
fn in_a_browser() {
    let server = Server::start(&[]);
    let home = format!("http://{}/", server.address);
    let page = &mut Browser::start();
    page.load(&home);
    page.settle();
    holes_are_filled_and_undone(page);
    a_fault_is_marked_as_it_is_typed(page);
    text_survives_examples_and_a_reload(page, &home);
    the_tree_folds_and_is_linked_with_the_text(page);
    a_step_shows_the_rule_of_its_own_judgment(page);
    a_deep_tree_is_drawn_in_part(page);
    a_run_steps_both_ways(page);
    an_input_is_edited(page);
    an_input_is_set_in_its_own_round(page);
    the_text_is_downloaded(page);
    il_rules_are_chosen_by_hand(page);
    a_written_il_run_offers_its_next_step(page);
    adaptons_graph_follows_the_steps(page);
    hostile_names_stay_text(page);
    a_narrow_window_has_it_all(page);

    page.has_not_complained();
    let requests = page.reported("Network.requestWillBeSent");
    let urls: Vec<_> = requests.map(|it| it["params"]["request"]["url"].as_str().unwrap()).collect();
    assert!(urls.len() > 20 && urls.iter().all(|url| url.starts_with(&home)), "{urls:?}");
}

impl Browser {
    fn reported(&self, method: &'static str) -> impl Iterator<Item = &Value> {
        self.events.iter().filter(move |event| event["method"] == method)
    }

    #[track_caller]
    fn has_not_complained(&self) {
        let kinds = ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"];
        let complaints: Vec<_> = kinds.into_iter().flat_map(|kind| self.reported(kind)).collect();
        assert_eq!(complaints, [] as [&Value; 0]);
    }

    /// Loads the page, or loads it again.
    fn visit(&mut self, server: &Server) {
        self.load(&format!("http://{}/", server.address));
        self.settle();
    }

    /// Waits for the answers about the text as it is.
    #[track_caller]
    fn settle(&mut self) {
        self.wait_for("document.body.dataset.busy === 'false'");
    }

    fn text(&mut self) -> String {
        self.value("one('#text').value").as_str().unwrap().to_owned()
    }

    fn texts(&mut self, selector: &str) -> Vec<String> {
        serde_json::from_value(self.value(&format!("texts({})", json!(selector)))).unwrap()
    }

    /// Opens a text of the shelf, or an item's tab.
    fn open(&mut self, key: &str) {
        self.click(&format!("[data-key='{key}']"));
        self.settle();
    }

    fn write(&mut self, text: &str) {
        self.open("own");
        self.replace("#text", text);
        self.settle();
    }

    /// Types over all that a field has.
    fn replace(&mut self, field: &str, text: &str) {
        self.value(&format!("const field = one({}); field.focus(); field.select()", json!(field)));
        self.insert(text);
    }

    /// Selects the last place where the text has these words.
    fn select(&mut self, words: &str) {
        self.value(&format!(
            "const area = one('#text'), words = {}, at = area.value.lastIndexOf(words);
             area.focus(); area.setSelectionRange(at, at + words.length)",
            json!(words)
        ));
    }

    /// All that a frame shows.
    fn frame(&mut self) -> Value {
        self.value(
            "[texts('#frame, .caption, .store tr'), all('[data-state]').map((it) => it.dataset.state)]",
        )
    }

    fn has_state(&mut self, part: &str, state: &str) -> bool {
        self.value(&format!("!!one('[data-{part}][data-state={state}]')")) == true
    }
}

fn holes_are_filled_and_undone(page: &mut Browser) {
    let start = page.text();
    page.click(".offer[data-rule=read]");
    page.settle();
    let once = page.text();
    assert!(once.contains("by read {") && once.contains("by ?\n  }"), "{once}");
    // The next hole's offer has the focus, so the keyboard can finish the derivation.
    for rule in ["let", "prim", "write"] {
        assert_eq!(page.value("document.activeElement.dataset.rule"), rule);
        page.press("Enter");
        page.settle();
    }
    assert_eq!(page.texts(".derivation > .bar b"), ["valid"]);
    let done = page.text();
    (0..3).for_each(|_| page.press("Control+z"));
    assert_eq!(page.text(), once);
    page.click("#undo");
    assert_eq!(page.text(), start);
    (0..4).for_each(|_| page.click("#redo"));
    assert_eq!(page.text(), done);
}

fn a_fault_is_marked_as_it_is_typed(page: &mut Browser) {
    page.write("calculus sail # 🦀 e\u{301}\u{200B}\nderive sum: ∅, 5 − 2 ⇓ 3, _, _ by prim");
    assert_eq!(page.texts("#status"), ["✓No faults"]);
    page.select("3");
    page.insert("41");
    page.settle();
    assert_eq!(page.texts(".mark-fault"), ["41"]);
    assert!(page.texts("#messages li")[0].contains("expected 3, found 41"));
    assert_eq!(page.texts(".tree.faulty > .label"), ["✗prim"]);
    // While the text cannot be read, the last tree stays.
    page.insert(" $");
    page.settle();
    assert_eq!(page.texts("#messages .error .place"), ["line 2"]);
    assert_eq!(page.texts("#view[data-age=old] .label"), ["✗prim"]);
}

fn text_survives_examples_and_a_reload(page: &mut Browser, home: &str) {
    let own = page.text();
    page.open("example:slip");
    // Undo never reaches into another text.
    page.click("#undo");
    assert_eq!(page.text(), adjudge_tests::read("examples/slip.adj"));
    page.select("# wrong");
    page.insert("# mine");
    let edited = page.text();
    page.load(home);
    page.settle();
    assert_eq!(page.text(), edited);
    page.click("#reset");
    assert_eq!(page.text(), adjudge_tests::read("examples/slip.adj"));
    page.open("own");
    assert_eq!(page.text(), own);
}

fn the_tree_folds_and_is_linked_with_the_text(page: &mut Browser) {
    page.open("example:first");
    page.click(".fold");
    assert_eq!((page.texts(".judgment").len(), page.texts(".fold")), (1, vec!["+ 1 step".to_owned()]));
    page.click(".fold");
    page.press("ArrowUp");
    assert!(page.texts(".mark-step").concat().ends_with("write(@b <- 1) by write"));
    page.select("write @b <- 5");
    page.press("Shift");
    assert_eq!(page.texts("#tabs [aria-current=true]"), ["✓propagate"]);
    assert!(page.texts(".judgment[aria-current=true]")[0].contains("write @b <- 5 ==>"));
    assert_eq!(page.texts(".inspector .below"), ["σ, write @l <- v ==>^1 (), σ[@l <- v], write(@l <- v)"]);
    page.click("#show-rules");
    assert!(page.texts("#rules:not([hidden]) .figure b").contains(&"read/no-ch".to_owned()));
    page.click("#show-rules");
}

/// Several judgments have a rule of each of these names, and a variant lists only the rules that it changes.
fn a_step_shows_the_rule_of_its_own_judgment(page: &mut Browser) {
    let il = "il live derive d: ([], []), {}, [], {}, memo pop() --> _ by E.4 --> _ by E.7";
    for (calculus, text, form, rule) in [
        (Aml, "aml derive d: {}, let x = 1 in x ==> _, _, _ by let", "stable evaluation", "let"),
        (
            Aml,
            "aml derive d: {}, @m <- let x = 1 in write(x) ==> _, _ by let",
            "changeable evaluation",
            "let",
        ),
        (Il, il, "live", "E.4"),
        (Il, il, "live", "E.7"),
    ] {
        page.write(&format!("calculus {text}"));
        let form = calculus.judgments().iter().find(|it| it.name().contains(form)).expect(form);
        let sheet = form.rules().iter().find(|it| it.name == rule).unwrap();
        page.select(rule);
        page.press("Shift");
        let shown = page.texts(".inspector .figure");
        let above = [sheet.premises, sheet.conditions].concat().concat();
        assert_eq!(shown, [format!("{above}{}{rule}", sheet.conclusion)]);
    }
}

fn a_deep_tree_is_drawn_in_part(page: &mut Browser) {
    let (program, steps) = ("memo ".repeat(300), "_, _ ==> _, _, _ by memo/miss {".repeat(299));
    let leaf = format!("_, _ ==> 2, _, _ by value{}", "}".repeat(300));
    page.write(&format!(
        "calculus sail derive deep: {{}}, {program} 1 ==> _, _, _ by memo/miss {{ {steps} {leaf}"
    ));
    assert!(page.texts(".judgment").len() < 50);
    assert_eq!(page.texts(".tree.faulty > .label"), ["✗value"]);
}

fn a_run_steps_both_ways(page: &mut Browser) {
    for example in ["aml/programs/map", "sail/programs/map", "ifl/map5"] {
        page.open(&format!("example:{example}"));
        let mut frames = Vec::new();
        for _ in 0..6 {
            frames.push(page.frame());
            page.click("#forward");
            assert_ne!(frames.last(), Some(&page.frame()));
        }
        page.press("End");
        assert!(["reused", "re-evaluated"].iter().all(|state| page.has_state("node", state)), "{example}");
        page.value("const slider = one('[data-key=slider]'); slider.value = 6; slider.dispatchEvent(new Event('input'))");
        while let Some(frame) = frames.pop() {
            page.press("ArrowLeft");
            assert_eq!(page.frame(), frame, "{example}");
        }
    }
}

fn an_input_is_edited(page: &mut Browser) {
    page.write("calculus sail # ⇓🦀\nrun copy: {@a -> 1}, read @a as x in write @b <- x");
    let propose = |page: &mut Browser, contents| {
        page.replace("#contents", contents);
        page.press("Enter");
    };
    propose(page, "(");
    page.wait_for("one('.complaint').textContent");
    propose(page, "42");
    page.wait_for("texts('.rounds [aria-current=true]')[0] === '1'");
    assert!(page.text().trim_end().ends_with("change {@a -> 42}"), "{}", page.text());
    page.press("End");
    assert_eq!(page.texts(".store tr"), ["@a42", "@b42"]);
    assert!(page.has_state("node", "discarded") && page.has_state("node", "new"));
    page.press("Control+z");
    assert!(!page.text().contains("change"));
}

fn an_input_is_set_in_its_own_round(page: &mut Browser) {
    let file = |first, second| {
        format!(
            "calculus sail\nrun copy: {{@a -> {first}}}, read @a as x in write @b <- x change {{@a -> {second}}}"
        )
    };
    page.write(&file(1, 2));
    for (round, contents, text) in [(0, "7", file(7, 2)), (1, "8", file(7, 8))] {
        page.open(&format!("round {round}"));
        assert_eq!(page.texts("#rewrite"), [format!("Set in round {round}")]);
        page.replace("#contents", contents);
        page.click("#rewrite");
        page.wait_for(&format!("one('#text').value === {}", json!(text)));
        page.settle();
        page.click("#last");
        assert_eq!(page.texts(".rounds [aria-current=true]"), [round.to_string()]);
        assert_eq!(page.texts(".store tr"), [format!("@a{contents}"), format!("@b{contents}")]);
    }
}

fn the_text_is_downloaded(page: &mut Browser) {
    page.open("example:sail/programs/filter");
    page.select("calculus");
    page.insert("# ⇓ mine\ncalculus");
    let text = page.text();
    assert_eq!(page.download("#download"), ("filter.adj".to_owned(), text));
    page.settle();
}

fn il_rules_are_chosen_by_hand(page: &mut Browser) {
    page.open("example:il/max");
    page.open("run max");
    page.click("#by-hand");
    page.click(".choice[data-rule='P.6']");
    page.wait_for("texts('#taken')[0] === '1 step'");
    let (zipper, enabled) = (page.texts(".zipper svg"), page.texts(".choice b"));
    assert!(enabled.contains(&"P.E".to_owned()) && enabled.contains(&"P.5".to_owned()), "{enabled:?}");
    // To replay the update, against the algorithm's choice, leads to the changed read.
    page.click(".choice[data-rule='P.5']");
    page.wait_for("texts('#taken')[0] === '2 steps'");
    assert_ne!(page.texts(".zipper svg"), zipper);
    assert!(page.texts(".by-hand .note")[0].starts_with("Stuck"));
    page.click("#take-back");
    page.wait_for("texts('#taken')[0] === '1 step'");
    assert_eq!((page.texts(".zipper svg"), page.texts(".choice b")), (zipper, enabled));
    let (name, derivation) = page.download("#save");
    let checked = adjudge(&["check", "-"], derivation);
    assert!(name == "by-hand.adj" && checked.stdout.contains(": valid (1 step;"), "{name}: {checked:?}");
}

fn a_written_il_run_offers_its_next_step(page: &mut Browser) {
    page.write("calculus il derive sum: {}, [], {}, let x = 1 + 2 in pop(x) --> _ by R.2");
    page.click(".offer[data-rule='R.10']");
    page.settle();
    assert!(page.texts(".derivation > .bar")[0].contains("complete, with result vals(3)"));
}

fn adaptons_graph_follows_the_steps(page: &mut Browser) {
    page.open("example:adapton/spreadsheet");
    page.open("round 2");
    assert!(page.texts(".graph svg")[0].contains("@l1") && !page.has_state("vertex", "re-evaluated"));
    page.click("#last");
    assert!(page.has_state("vertex", "re-evaluated") && page.has_state("vertex", "reused"));
}

/// A name has no `<`, so markup can arrive only in comments, in operators, and in what cannot be read.
fn hostile_names_stay_text(page: &mut Browser) {
    let markup = "</textarea><img src=/x onerror=alert(1)>";
    page.write(&format!(
        "calculus sail # {markup}\nderive __proto__: {{}}, fn img => fn b => b <img ==> _, _, _ by value
         run constructor: {{@__proto__ -> fn img => 1 <img}}, read @__proto__ as x in write @b' <- x"
    ));
    assert_eq!(page.texts("#tabs button"), ["✓__proto__", "▸constructor"]);
    page.open("run constructor");
    assert!(page.texts(".trace svg")[0].contains("1 < img") && page.texts(".store th")[0] == "@__proto__");
    assert_eq!((page.texts(".token-comment"), page.texts("img").len()), (vec![format!("# {markup}")], 0));
    page.write(&format!("calculus sail derive d: {markup}"));
    assert_eq!((page.texts("#messages .error .place").len(), page.texts("img").len()), (1, 0));
}

fn a_narrow_window_has_it_all(page: &mut Browser) {
    page.resize(380, 700);
    page.open("example:adapton/spreadsheet");
    page.click("#forward");
    page.click("#show-rules");
    assert_eq!(page.value("document.documentElement.scrollWidth <= innerWidth"), true);
}
