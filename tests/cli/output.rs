//! `-o FILE` and `check --watch`.

use crate::command::{adjudge, command};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const FILE: &str = "calculus sail\nderive a: {}, 1 ==> _, _, _ by value # mine\nrun r: {}, 1\n";

#[test]
fn a_file_gets_what_standard_output_would() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    for line in [
        "fill examples/first.adj",
        "check --json examples/slip.adj",
        "render --to html examples/first.adj",
        "export --coq examples/first.adj",
        "run --derive examples/aml/programs/map.adj",
        "dps examples/il/eval.adj",
        "agnostic --derive examples/il/max.adj",
        "grade --csv docs/grading/sheet.adj docs/grading/bo.adj",
        "exercise sail --student ada --count 1",
        "rules sail",
        "examples first",
        "completions bash",
    ] {
        let arguments: Vec<_> = line.split(' ').collect();
        let printed = adjudge(&arguments, "");
        let written = adjudge(&[&arguments[..], &["-o", path.to_str().unwrap()]].concat(), "");
        assert_eq!((written.status, &written.stdout[..]), (printed.status, ""), "{line}");
        assert_eq!(fs::read_to_string(&path).unwrap(), printed.stdout, "{line}");
        fs::write(&path, "an older document").unwrap();
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn no_text_is_lost_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.adj");
    let (mine, same) = (path.to_str().unwrap(), format!("{}/./mine.adj", folder.path().display()));
    fs::write(mine, FILE).unwrap();
    for (arguments, says) in [
        (&["render", "--to", "html", mine, "-o", &same][..], "would overwrite it"),
        (&["-o", mine, "run", "--derive", mine], "would overwrite it"),
        (&["grade", "docs/grading/sheet.adj", mine, "-o", mine], "would overwrite it"),
        (&["check", "-o", mine, "examples/first.adj"], "is an adjudge file"),
        (&["check", "--json", "absent.adj", "-o", mine], "is an adjudge file"),
        (&["examples", "first", "-o", mine], "is an adjudge file"),
        (
            &["run", "--derive", "--fuel", "0", "examples/aml/programs/map.adj", "-o", mine],
            "is an adjudge file",
        ),
        (&["fill", "absent.adj", "-o", mine], "no such file"),
        (&["fill", mine, "-o", "absent/out.adj"], "there is no directory `absent`"),
        (&["fill", mine, "-o", "examples"], "is a directory"),
        (&["check", "--watch", "examples/first.adj", "-o", mine], "goes on until it is stopped"),
    ] {
        let run = adjudge(arguments, "");
        assert!(run.status == 2 && run.stderr.contains(says), "{run:?}");
        assert_eq!(fs::read_to_string(mine).unwrap(), FILE);
    }
    assert_eq!(adjudge(&["fill", mine, "-o", mine], "").status, 0);
    assert_eq!(fs::read_to_string(mine).unwrap(), adjudge(&["fill", "-"], FILE).stdout);
}

#[test]
fn a_watched_file_is_checked_after_each_save() {
    let folder = tempfile::tempdir().unwrap();
    let (path, draft) = (folder.path().join("mine.adj"), folder.path().join("draft"));
    fs::write(&path, FILE).unwrap();
    let mut watching = command(&["check", "--watch", "--json", path.to_str().unwrap()]);
    let mut child = watching.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut documents = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut next = |says: &str| {
        let document = documents.next().unwrap();
        assert!(document.contains(says), "{document}");
    };
    next(r#""verdict":"valid""#);
    // As many editors save.
    fs::write(&draft, FILE.replace("value", "?")).unwrap();
    fs::rename(&draft, &path).unwrap();
    next(r#""verdict":"incomplete""#);
    fs::remove_file(&path).unwrap();
    next("no such file");
    drop(documents);
    fs::write(&path, FILE).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(adjudge(&["check", "--watch", "-"], FILE).status, 2);
}
