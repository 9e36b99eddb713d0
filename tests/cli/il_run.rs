//! `adjudge run` for IL.

use crate::run::{files_with, reports, rounds, run, verified};
use adjudge_tests::read;
use serde_json::{Value, json};

fn field<'r>(item: &'r Value, name: &str) -> Vec<&'r Value> {
    rounds(item).iter().map(|round| &round[name]).collect()
}

fn says(item: &Value, words: &str) -> bool {
    item["messages"].as_array().unwrap().iter().any(|it| it["message"].as_str().unwrap().contains(words))
}

#[test]
fn a_stale_result_is_replaced_and_reported() {
    let (status, items) = reports(&[], &read("examples/il/max.adj"));
    let item = &items[0];
    assert_eq!((status, &item["ending"]), (1, &json!("stale")));
    assert_eq!(field(item, "value"), ["vals(8)", "vals(10)"]);
    assert_eq!(field(item, "stale"), [&Value::Null, &json!("vals(8)")]);
    assert!(says(item, "not known to be store agnostic") && says(item, "`--dps`"));
}

#[test]
fn a_stale_store_is_reported_though_the_result_is_right() {
    let text = "calculus il run r: {@p -> [1], @q -> [0]}, {p -> @p, q -> @q},
        let fun f(n) = let _ = write(q[0], n) in pop() in push f do update let x = read(p[0]) in pop(x)
        change {@p -> [2]}";
    let (status, items) = reports(&[], text);
    let last = &rounds(&items[0])[1];
    assert_eq!((status, &last["stale"], &last["cells"]["@q"]), (1, &json!("another store"), &json!("[2]")));
}

#[test]
fn a_doubtful_program_that_is_lucky_only_gets_a_warning() {
    let text = read("examples/il/max.adj").replace("change {@p -> [5]}", "change {@p -> [2]}");
    let (status, items) = reports(&[], &text);
    assert_eq!((status, field(&items[0], "value")), (0, vec![&json!("vals(8)"); 2]));
    assert!(says(&items[0], "not known to be store agnostic") && !says(&items[0], "gives a stale result\n"));
}

#[test]
fn conversion_gives_the_right_results_with_no_warning() {
    for options in [&["--dps"][..], &["--dps", "--live"]] {
        for (example, results) in [("max", ["vals(8)", "vals(10)"]), ("eval", ["vals(6)", "vals(11)"])] {
            let (status, items) = reports(options, &read(format!("examples/il/{example}.adj")));
            for item in &items {
                assert_eq!(field(item, "value"), results);
                assert_eq!((status, &item["messages"]), (0, &json!([])));
            }
        }
    }
}

#[test]
fn derivations_have_the_steps_that_were_counted_and_pass_both_checkers() {
    for (path, text) in files_with("run", "il") {
        for options in [&[][..], &["--dps"], &["--dps", "--live"], &["--dps", "--live", "--explicit"]] {
            let (status, items) = reports(&[options, &["--derive"]].concat(), &text);
            let derived = run(&[options, &["--derive"]].concat(), &text);
            assert!(status < 2 && derived.status == status && derived.stdout.is_ascii(), "{path}");
            let all: Vec<_> = items.iter().flat_map(rounds).collect();
            assert_eq!(verified(&derived.stdout).len(), all.len(), "{path}");
            for (rule, name) in [("by E.P", "memo_hits"), ("by P.E", "updates_reevaluated")] {
                let counted: u64 = all.iter().map(|round| round["counts"][name].as_u64().unwrap()).sum();
                assert_eq!(derived.stdout.matches(rule).count() as u64, counted, "{path}");
            }
        }
    }
}

#[test]
fn a_round_that_fails_keeps_those_before_it() {
    let program = |body: &str| {
        format!(
            "calculus il run r: {{@p -> [1]}}, {{p -> @p}}, let fun spin(n) = {body} in
             update let x = read(p[0]) in if x then pop() else spin(3) change {{@p -> [0]}}"
        )
    };
    for (body, status, ending, words) in [
        ("spin(n)", 2, "out of fuel", "round 1 is out of fuel"),
        ("let m = n * n in spin(m)", 2, "aborted", "an integer has more than"),
        ("let y = read(p[n]) in pop()", 1, "stuck", "@p[3] is outside the block"),
    ] {
        let (actual, items) = reports(&["--fuel", "10000"], &program(body));
        assert_eq!((actual, &items[0]["ending"], rounds(&items[0]).len()), (status, &json!(ending), 1));
        assert!(says(&items[0], words), "{}", items[0]);
    }
}

#[test]
fn a_changed_read_with_no_update_is_evaluated_again() {
    let text = "calculus il run r: {@p -> [1]}, {p -> @p}, let x = read(p[0]) in pop(x) change {@p -> [2]}";
    let (status, items) = reports(&[], text);
    assert_eq!((status, field(&items[0], "value")), (0, vec![&json!("vals(1)"), &json!("vals(2)")]));
    assert!(says(&items[0], "a read has changed that no update guards"));
}

#[test]
fn an_ill_formed_program_runs_but_is_not_converted() {
    let text = "calculus il run r: {}, {}, let x = 1 + 1 in let x = x + 1 in pop(x)";
    assert_eq!(field(&reports(&[], text).1[0], "value"), ["vals(3)"]);
    let (status, items) = reports(&["--dps"], text);
    assert_eq!((status, &items[0]["ending"], rounds(&items[0])), (1, &json!("ill-formed"), &[][..]));
}
