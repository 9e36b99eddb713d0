//! Coq accepts what `adjudge export --coq` writes. This needs `make -C proofs` first.

use crate::command::adjudge;
use crate::run::files_with;
use adjudge_tests::{read, root};
use std::process::Command;

/// Compiles a file against the proofs. The error is all that Coq says; a warning is one too.
pub fn coqc(text: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Exported.v");
    std::fs::write(&file, text).unwrap();
    let mut command = Command::new("coqc");
    command.arg("-Q").arg(root().join("proofs")).arg("Adjudge").arg(file);
    let output = command.output().expect("`coqc` is installed");
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() && stderr.is_empty() { Ok(stdout) } else { Err(stderr) }
}

/// Exports each text, and compiles them all at once, each in a module.
fn assert_proved(texts: impl IntoIterator<Item = String>) {
    let (mut header, mut modules) = (String::new(), String::new());
    for (number, text) in texts.into_iter().enumerate() {
        let (exported, checked) =
            (adjudge(&["export", "--coq", "-"], &text), adjudge(&["check", "-"], &text));
        assert_eq!(exported.status, checked.status, "{}", exported.stderr);
        assert_eq!(
            exported.stdout.matches("\nTheorem ").count(),
            checked.stdout.matches(": valid (").count()
        );
        let (first, rest) = exported.stdout.split_once("CheckerFacts.\n").unwrap();
        header = format!("{first}CheckerFacts.\n");
        modules += &format!("Module File{number}.{rest}End File{number}.\n");
    }
    assert_eq!(coqc(&(header + &modules)), Ok(String::new()));
}

fn assert_all_proved(calculus: &str, awkward: &str) {
    let derived = adjudge(&["run", "--derive", &format!("examples/{calculus}/programs/map.adj")], "").stdout;
    assert!(derived.contains("by memo/hit {") || derived.contains("by memo {"));
    let rules = read(format!("tests/cli/messages/{calculus}-rules.adj"));
    let names = format!(
        "calculus {calculus}
         derive Qed: {{@Type -> 1, @put -> -2, @α -> 3, @β -> 4, @1 -> @l', @_ -> ()}}, @Type ==> _, _, _ by value
         derive α: {{}}, -99999999999999999999999 * 5000 ==> _, _, _ by prim
         derive β: {{}}, 1 ==> _, _, _ by value
         derive check_sound: {{}}, 1 ==> _, _, _ by value
         {awkward}"
    );
    assert_eq!(adjudge(&["check", "-"], &names).status, 0);
    assert_proved(
        files_with("derive", calculus).into_iter().map(|file| file.1).chain([derived, rules, names]),
    );
}

#[test]
fn coq_proves_each_aml_derivation() {
    let open = "derive open: {}, let x = y in x ==>wf _, _ by let { _, _ ==>wf _, _ by const; _, z ==>wf _, _ by const }";
    assert_all_proved("aml", open);
}

#[test]
fn coq_proves_each_sail_derivation() {
    assert_all_proved("sail", &format!("derive deep: {{}}, {} 1 ==> _, _, _ by value", "inl ".repeat(2_000)));
}

#[test]
fn coq_proves_each_il_derivation() {
    let converted = adjudge(&["run", "--derive", "--dps", "--live", "examples/il/eval.adj"], "").stdout;
    assert!(converted.contains("by E.P"));
    let faults = read("tests/cli/messages/il-faults.adj");
    assert_proved(files_with("derive", "il").into_iter().map(|file| file.1).chain([converted, faults]));
}

#[test]
fn coq_proves_each_adapton_derivation() {
    let derived = adjudge(&["run", "--derive", "examples/adapton/root.adj"], "").stdout;
    assert!(derived.contains("by force-prop") && derived.contains("by repair"));
    let rules = read("tests/cli/messages/adapton-rules.adj");
    assert_proved(files_with("derive", "adapton").into_iter().map(|file| file.1).chain([derived, rules]));
}

#[test]
fn coq_proves_each_ifl_derivation() {
    let derived = adjudge(&["run", "--derive", "-"], crate::ifl_run::DOUBLE).stdout;
    assert!(derived.contains("by return/hit") && derived.contains("by return/cutoff"));
    let rules = read("tests/cli/messages/ifl-rules.adj");
    assert_proved(files_with("derive", "ifl").into_iter().map(|file| file.1).chain([derived, rules]));
}

#[test]
fn coq_rejects_a_tampered_file() {
    for text in [
        "calculus aml derive sum: {}, 1 + 2 ==> 3, _, _ by prim",
        "calculus sail derive sum: {}, 1 + 2 ==> 3, _, _ by prim",
        "calculus adapton derive sum: {} |- 1 + 2 ==> _; ret 3 by prim",
        "calculus ifl derive sum: {}, 1 + 2 ==> 3, _, _ by prim",
        "calculus il derive sum: [], {}, {}, let x = 1 + 2 in pop(x) ==> _, _, vals(3) by balanced {
            _ --> _ by E.0 --> _ by E.7 }",
    ] {
        let exported = adjudge(&["export", "--coq", "-"], text).stdout;
        let honest = coqc(&format!("{exported}Print Assumptions derived_sum."));
        assert_eq!(honest.as_deref().map(str::trim), Ok("Closed under the global context"));
        let (proof, statement) = exported.split_once("Theorem").unwrap();
        let in_statement = format!("{proof}Theorem{}", statement.replacen("Int 3%Z", "Int 4%Z", 1));
        for tampered in [exported.replace("Int 3%Z", "Int 4%Z"), in_statement] {
            let refusal = coqc(&tampered).unwrap_err();
            assert!(refusal.contains("Unable to unify"), "{refusal}");
        }
    }
}

#[test]
fn a_file_with_no_derivation_is_refused_as_by_check() {
    for text in ["calculus aml", "calculus il", "calculus sail exercise q: {}, 1 ==> _, _, _"] {
        let refusal = adjudge(&["check", "-"], text);
        assert!(refusal.status == 2 && refusal.stderr.contains("there is nothing to check"), "{refusal:?}");
        for arguments in [["export", "--coq", "-"], ["check", "--verified", "-"]] {
            assert_eq!(adjudge(&arguments, text), refusal);
        }
    }
}

#[test]
fn what_is_not_valid_is_reported_and_left_out() {
    let text = "calculus sail
        derive wrong: {}, 1 + 2 ==> 4, _, _ by prim
        derive open: {}, 1 + 2 ==> _, _, _ by ?
        derive right: {}, 1 + 2 ==> 3, _, _ by prim";
    let exported = adjudge(&["export", "--coq", "-"], text);
    let theorems: Vec<_> = exported.stdout.lines().filter(|line| line.starts_with("Theorem")).collect();
    assert_eq!((exported.status, theorems), (1, vec!["Theorem derived_right :"]));
    assert!(exported.stderr.contains("expected 3, found 4") && exported.stderr.contains("by ?"));
}
