//! The translator refuses what it cannot translate faithfully. These tests run Coq, and fail without it.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use tempfile::TempDir;

const PROOFS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../proofs");

fn succeed(command: &mut Command) {
    let output = command.output().expect("`make coq` installs Coq");
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}

/// A project whose only file is `Common/Case.v`.
fn project() -> TempDir {
    let project = TempDir::new().unwrap();
    fs::create_dir(project.path().join("Common")).unwrap();
    project
}

/// Extracts the `f` of `source` for the calculus `unit`.
fn extract(project: &Path, unit: &str, source: &str) {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| succeed(Command::new("make").args(["-C", PROOFS, "Native.vo"])));
    let (file, folder) = (project.join("Common/Case.v"), project.join("json").join(unit));
    let imports = "From Coq Require Import ZArith. From Adjudge Require Import Native.";
    fs::write(&file, format!("{imports}\n{source}\nSeparate Extraction f.")).unwrap();
    fs::create_dir_all(&folder).unwrap();
    succeed(Command::new("coqc").args(["-Q", PROOFS, "Adjudge"]).arg(file).current_dir(folder));
}

#[track_caller]
fn assert_project_refused(project: &Path, expected: &str) {
    let mut translator = Command::new(env!("CARGO_BIN_EXE_adjudge-translator"));
    let output = translator.args([".", "json", "rust"]).current_dir(project).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(message.contains(expected), "{message}");
    assert_eq!(output.status.code(), Some(1));
    assert!(!project.join("rust").exists());
}

#[track_caller]
fn assert_refused(source: &str, expected: &str) {
    let project = project();
    extract(project.path(), "One", source);
    assert_project_refused(project.path(), expected);
}

#[test]
fn coercions() {
    let dependent =
        "Definition g (b : bool) : if b then nat else bool := match b with true => 0 | false => true end.";
    assert_refused(
        &format!("{dependent} Definition f := S (g true)."),
        "in Common/Case.v: in g: there is a coercion",
    );
}

#[test]
fn functions_as_values() {
    let message = "a function is used as a value";
    assert_refused("Definition f (g : nat -> nat) := g (g 0).", message);
    assert_refused("Definition f n := let g := fun m => m + n in g (g 0).", message);
    assert_refused("Inductive box := Box (g : nat -> nat). Definition f (b : box) := b.", message);
}

#[test]
fn partial_applications() {
    let twice = "Definition f n := let h := g n in h (h 0).";
    assert_refused(
        &format!("Definition g (a b : nat) := S a + b. {twice}"),
        "`g` takes 2 arguments and is given 1",
    );
    assert_refused(&format!("Notation g := Nat.add. {twice}"), "`%add/2` takes 2 arguments and is given 1");
}

#[test]
fn local_fixpoints() {
    let source = "Definition f n := S ((fix g m := match m with 0 => n | S k => S (g k) end) n).";
    assert_refused(source, "there is a local fixpoint");
}

#[test]
fn axioms() {
    assert_refused("Axiom n : nat. Definition f := S n.", "in n: there is an axiom");
    assert_refused("Axiom t : Set. Definition f (x : t) := x.", "in t: there is an axiom");
}

#[test]
fn erased_proofs() {
    assert_refused("Definition f := (I, 0).", "there is no rule for the node");
}

#[test]
fn name_clashes() {
    assert_refused(
        "Definition g' := 0. Definition g_prime := 1. Definition f := (g', g_prime).",
        "both be `g_prime`",
    );
    assert_refused(
        "Inductive a_b : Set := A. Inductive aB : Set := B. Definition f := (A, B).",
        "both be `AB`",
    );
    assert_refused("Inductive t := Self | Self_. Definition f := Self.", "both be `Self_`");
}

#[test]
fn native_types_without_a_rule() {
    assert_refused(
        "Definition f n := match n with Z0 => 0 | _ => 1 end.",
        "no rule to match on the native `%Z0`",
    );
    let marked = r#"Extract Inductive comparison => "%nat" ["%Eq" "%Lt" "%Gt"]. Definition f := Lt."#;
    assert_refused(marked, "no rule to construct the native `%Lt`");
}

#[test]
fn functions_without_a_mapping() {
    assert_refused("Definition f n := Z.abs n.", "`BinInt.Z.abs` has no native mapping");
}

#[test]
fn a_shared_file_that_differs_between_calculi() {
    let project = project();
    extract(project.path(), "One", "Definition f (a b : nat) := a.");
    extract(project.path(), "Two", "Definition f (a b : nat) := S a.");
    assert_project_refused(project.path(), "in f: two calculi extract it differently");
}

#[test]
fn other_json() {
    let project = project();
    fs::create_dir_all(project.path().join("json/One")).unwrap();
    for (text, expected) in [
        ("{", "not the JSON of Coq's extraction"),
        (r#"{"name": "Case"}"#, "a node lacks its `declarations`"),
        (r#"{"name": "Case", "declarations": [{"what": "decl:new"}]}"#, "no rule for the node `decl:new`"),
    ] {
        fs::write(project.path().join("json/One/Case.json"), text).unwrap();
        assert_project_refused(project.path(), expected);
    }
}
