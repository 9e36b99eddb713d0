//! An item that cannot be read costs only itself, and a tick means the mark.

use super::browser::Browser;
use crate::serve::Server;

#[test]
fn each_item_has_its_own_state() {
    let server = Server::start(&[]);
    let page = &mut Browser::start();
    page.visit(&server);
    the_others_are_shown_while_one_is_broken(page);
    an_item_that_breaks_loses_its_tick(page);
    a_title_is_a_warning(page);
    a_tick_means_the_mark(page);
    page.has_not_complained();
}

fn the_others_are_shown_while_one_is_broken(page: &mut Browser) {
    page.write(
        "calculus sail
derive a: {}, 1 ==> $, _, _ by value
derive b: {}, 1 + 1 ==> _, _, _ by prim
def e = )
derive c: {}, e ==> _, _, _ by value
derive b: {}, 2 ==> _, _, _ by value
run s: {}, $
run r: {@a -> 1}, read @a as x in write @b <- x",
    );
    let unread = |name| format!("✗{name} cannot be read");
    let [a, b, c, s, e] = ["a", "b", "c", "s", "def e"].map(unread);
    assert_eq!(page.texts("#tabs button"), [&a, "✓b", &c, &b, "▸r", &s, &e]);
    assert_eq!(page.texts("#messages .error .place"), [2, 4, 5, 6, 7].map(|line| format!("line {line}")));
    assert_eq!(page.texts(".line.has-error").len(), 5);
    page.open("derive c");
    assert!(page.texts("#unread:not([hidden])")[0].contains("since it depends on e"));
    assert_eq!(page.texts(".judgment").len(), 0);
    page.open("derive b");
    assert_eq!(page.texts("#view[data-age=current] .label, #unread:not([hidden])"), ["prim"]);
    page.open("run r");
    page.replace("#contents", "7");
    page.press("Enter");
    page.wait_for("one('#text').value.trimEnd().endsWith('change {@a -> 7}')");
}

fn an_item_that_breaks_loses_its_tick(page: &mut Browser) {
    page.write("calculus sail\nderive a: {}, 1 ==> _, _, _ by value\nderive b: {}, 2 ==> _, _, _ by ?");
    page.open("derive a");
    page.select("1");
    page.insert("1 $");
    page.settle();
    assert_eq!(page.texts("#tabs button"), ["✗a cannot be read", "?b"]);
    assert_eq!(
        page.texts("#view[data-age=old] .bar .grow, #view[data-age=old] .label"),
        ["Last read as valid (1 step)", "value"]
    );
    page.open("derive b");
    page.click(".offer[data-rule=value]");
    page.settle();
    assert_eq!(page.texts("#tabs button"), ["✗a cannot be read", "✓b"]);
}

fn a_title_is_a_warning(page: &mut Browser) {
    page.write("Homework 1\ncalculus sail\nderive a: {}, 1 ==> _, _, _ by value");
    assert_eq!(page.texts(".mark-warning, #status, #tabs button"), ["Homework 1", "!1 warning", "✓a"]);
    assert_eq!(page.value("one('#marks').hidden"), true);
}

fn a_tick_means_the_mark(page: &mut Browser) {
    let goals: String = (1..=6).map(|n| format!("exercise q{n}: {{}}, {n} ==> _, _, _\n")).collect();
    page.write(&format!(
        "calculus sail\n{goals}exercise q7: $
derive q1: {{}}, 1 ==> _, _, _ by value
derive q2: {{}}, 20 ==> _, _, _ by value
derive q3: {{}}, 3 ==> 4, _, _ by value
derive q4: {{}}, 4 ==> _, _, _ by ?
derive q7: {{}}, 7 ==> _, _, _ by value
derive own: {{}}, 8 ==> _, _, _ by value"
    ));
    let tabs = ["✓q1", "≠q2 wrong goal", "✗q3 invalid", "?q4 incomplete", "…q7 no mark", "✓own"];
    assert_eq!(page.texts("#tabs button")[..6], tabs);
    assert_eq!(page.texts("#total, #unanswered"), ["1 of 6 right", "Unanswered: q5, q6"]);
    page.open("derive q2");
    assert_eq!(page.texts(".derivation > .bar .grow"), ["≠valid (1 step); marked wrong goal"]);
    page.select("20");
    page.insert("2");
    page.settle();
    assert_eq!(page.texts("#total, #tabs [aria-current=true]"), ["2 of 6 right", "✓q2"]);

    page.write(&format!("calculus sail\n{goals}"));
    assert_eq!(page.texts("#total, #status"), ["No faults", "0 of 6 right"]);
}
