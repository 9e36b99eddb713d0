//! A message for each way in which each rule can fail.
//!
//! A calculus has two files in `messages/`. `NAME-rules.adj` has a valid instance of each rule,
//! which is spoilt mechanically. `NAME-faults.adj` has the failures that need a program of their own.

mod advice;
mod alike;
mod draft;
mod feasible;
mod goals;
mod misunderstandings;
mod names;
mod spoilt;

use crate::command::adjudge;
use adjudge_semantics::{CalculusName, Diagnostic, DiagnosticKind, Source};
use adjudge_tests::{read, source};
use draft::{Draft, FIRST_LINE, Judgment};

fn path(calculus: CalculusName, kind: &str) -> String {
    format!("tests/cli/messages/{calculus}-{kind}.adj")
}

/// The calculi whose derivations are trees of judgments. `il.rs` has IL's messages.
fn calculi() -> impl Iterator<Item = CalculusName> {
    CalculusName::ALL.iter().copied().filter(|&calculus| calculus != CalculusName::Il)
}

/// The valid instances of a calculus, and the wrong phrases that its file offers.
struct Instances {
    drafts: Vec<Draft>,
    text: String,
}

impl Instances {
    fn of(calculus: CalculusName) -> Instances {
        let text = read(path(calculus, "rules"));
        Instances { drafts: Draft::all_in(calculus, &text), text }
    }

    /// Phrases of the right sort that differ from the one in this place.
    fn others(&self, draft: &Draft, step: usize, slot: usize) -> Vec<String> {
        let own = draft.get(step, slot);
        let metavariable = metavariable(draft, step, slot);
        let metavariable = metavariable.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit());
        let heading = format!("# instead of {metavariable}: ");
        let others = match (self.text.lines().find_map(|line| line.strip_prefix(&heading)), metavariable) {
            (Some(offered), _) => offered.to_owned(),
            (None, "σ") => format!("{own}[@z <- 0]"),
            (None, "@l") => "@z".to_owned(),
            (None, "k" | "n") => "99".to_owned(),
            (None, "v") => if own.starts_with('@') { "@z" } else { "9" }.to_owned(),
            _ => panic!("no line starts with {heading}"),
        };
        others.split("; ").filter(|other| *other != own).map(str::to_owned).collect()
    }

    fn spoil(&self, draft: &Draft, step: usize, slot: usize) -> Draft {
        draft.with(step, slot, &self.others(draft, step, slot)[0])
    }

    /// One line for each failure of the instance's last step. Its premises become holes.
    fn failures(&self, valid: &Draft) -> Vec<String> {
        let draft = valid.edited(|steps| {
            steps.retain(|step| step.depth <= 1);
            steps[1..].iter_mut().for_each(|step| step.rule = "?".to_owned());
        });
        let (root, mut lines) = (&draft.steps[0], Vec::new());
        let mut fails = |way: &str, spoilt: Draft| {
            let report = first_report(&spoilt).unwrap_or_else(|| panic!("{way} is accepted:\n{spoilt}"));
            lines.push(format!("{way}: {report}"));
        };
        fails("hole", valid.by(0, "?").edited(|steps| steps.truncate(1)));
        fails("misspelt", draft.by(0, &format!("{}x", root.rule)));
        let (subject, inputs) = (root.judgment.subject(), root.judgment.inputs());
        if draft.form(0).rules().len() > 1 {
            let others = self.others(&draft, 0, subject);
            let mut spoilt = others.iter().map(|other| draft.with(0, subject, other));
            let is_refused = |d: &Draft| first_report(d).is_some_and(|r| r.contains("does not apply"));
            // Some rules of propagation take any trace.
            spoilt.find(is_refused).into_iter().for_each(|spoilt| fails("subject", spoilt));
        }
        for slot in inputs..root.judgment.0.len() {
            fails(&metavariable(&draft, 0, slot), self.spoil(&draft, 0, slot));
        }
        let hole = |step: &draft::Step| draft::Step { depth: 1, rule: "?".to_owned(), ..step.clone() };
        fails("extra premise", draft.edited(|steps| steps.push(hole(root))));
        if draft.steps.len() > 1 {
            fails("missing premise", draft.edited(|steps| drop(steps.pop())));
        }
        for premise in 1..draft.steps.len() {
            let foreign = self.drafts.iter().find(|other| other.form(0) != draft.form(premise)).unwrap();
            fails(&format!("form {premise}"), draft.edited(|steps| steps[premise] = hole(&foreign.steps[0])));
            for slot in 0..draft.steps[premise].judgment.inputs() {
                let way = format!("{} {premise}", metavariable(&draft, premise, slot));
                let blank = draft.with(premise, slot, "_");
                let is_choice = first_report(&blank).is_some();
                fails(&way, if is_choice { blank } else { self.spoil(&draft, premise, slot) });
            }
        }
        let open = valid.edited(|steps| {
            steps.iter_mut().skip(1).flat_map(|step| &mut step.judgment.0).for_each(|c| c.1 = "_".to_owned());
            steps[0].judgment.0[inputs..].iter_mut().for_each(|c| c.1 = "_".to_owned());
        });
        lines.extend(first_report(&open).map(|report| format!("all blank: {report}")));
        lines
    }
}

fn metavariable(draft: &Draft, step: usize, slot: usize) -> String {
    Judgment::split(draft.form(step).schema()).0.swap_remove(slot).1
}

fn line_of(source: &Source, diagnostic: &Diagnostic) -> usize {
    source.position(diagnostic.span.unwrap()).line
}

/// A report about `text` on one line: its title, what it underlines, and its help.
pub fn in_one_line(report: &Diagnostic, text: &str) -> String {
    let help: String = report.help.iter().map(|help| format!(" | {help}")).collect();
    format!("{} «{}»{help}", report.title, &text[report.labels[0].span.range()])
}

/// The report about the first step.
fn first_report(draft: &Draft) -> Option<String> {
    let (source, outcome) = draft.check();
    let report = outcome.diagnostics.iter().find(|report| line_of(&source, report) == FIRST_LINE)?;
    Some(in_one_line(report, source.text()))
}

#[test]
fn each_rule_fails_in_each_general_way() {
    for calculus in calculi() {
        let instances = Instances::of(calculus);
        for &form in calculus.judgments() {
            let section = |name: &str| {
                let is_it = |draft: &&Draft| draft.form(0) == form && draft.sheet().name == name;
                let draft = instances.drafts.iter().find(is_it);
                let draft = draft.unwrap_or_else(|| panic!("no instance of {name} in {}", form.name()));
                let conclusion =
                    draft.to_string().lines().nth(1).unwrap().trim_end_matches([' ', '{', ';']).to_owned();
                format!("## {conclusion}\n{}\n", instances.failures(draft).join("\n"))
            };
            let sections: Vec<_> = form.rules().iter().map(|sheet| section(sheet.name)).collect();
            let reports = sections.join("\n");
            insta::assert_snapshot!(format!("{calculus}-{}", form.name().replace(' ', "-")), reports);
        }
    }
}

#[test]
fn each_side_condition_fails_and_is_named() {
    for calculus in calculi() {
        let text = read(path(calculus, "faults"));
        let (source, mut named) = (source(&text), Vec::new());
        for outcome in adjudge_semantics::check(&source).unwrap() {
            let [report] = &outcome.diagnostics[..] else { panic!("{outcome:#?}") };
            assert_eq!(report.kind, DiagnosticKind::Fault, "{outcome:#?}");
            let form = Judgment::split(&text[report.span.unwrap().range()]).form(calculus);
            named.extend(report.notes.iter().map(|note| (form, report.rule.clone().unwrap(), note.clone())));
        }
        for &form in calculus.judgments() {
            for (sheet, condition) in
                form.rules().iter().flat_map(|s| s.conditions.iter().map(move |c| (s, c)))
            {
                let wanted = (form, sheet.name.to_owned(), format!("the side condition is `{condition}`"));
                assert!(named.contains(&wanted), "{}: {} never fails {condition}", form.name(), sheet.name);
            }
        }
        insta::assert_snapshot!(format!("{calculus}-faults"), reports(&text));
    }
}

/// What `check` prints, without the verdicts.
fn reports(text: &str) -> String {
    let run = adjudge(&["check", "-"], text);
    assert_ne!(run.status, 0, "{text}");
    let lines = run.stdout.lines().chain(run.stderr.lines()).filter(|line| !line.starts_with("<stdin>"));
    lines.map(|line| format!("{line}\n")).collect()
}

#[test]
fn common_slips_are_drawn_in_full() {
    let slips = read("tests/cli/messages/slips.txt");
    let drawn: String = slips.split("\n\n").map(reports).collect();
    insta::assert_snapshot!("slips", drawn);
}

/// The reports on the last derivation among `items`.
fn reports_on(calculus: impl std::fmt::Display, items: &str) -> Vec<Diagnostic> {
    let text = format!("calculus {calculus}\n{items}");
    let outcomes = adjudge_semantics::check(&source(&text));
    outcomes.unwrap_or_else(|error| panic!("{error:?}\n{text}")).pop().unwrap().diagnostics
}

/// All the words of the one report on the last derivation among `items`.
#[track_caller]
fn only_report(calculus: &str, items: &str) -> String {
    let reports = reports_on(calculus, items);
    let [report] = &reports[..] else { panic!("{items}\n{reports:#?}") };
    texts_of(report).join("\n")
}

fn texts_of(report: &Diagnostic) -> Vec<&str> {
    let labels = report.labels.iter().map(|label| &label.text);
    [&report.title]
        .into_iter()
        .chain(labels)
        .chain(&report.notes)
        .chain(&report.help)
        .map(|it| &it[..])
        .collect()
}

/// Checks each row of a table: a calculus, some items, and what their one report must say.
#[track_caller]
fn assert_each_says(rows: &[(&str, &str, &[&str])]) {
    let complaint = |&(calculus, items, phrases): &(&str, &str, &[&str])| {
        let reports = reports_on(calculus, items);
        let said: Vec<_> = reports.iter().map(|report| texts_of(report).join("\n")).collect();
        let is_right = matches!(&said[..], [one] if phrases.iter().all(|phrase| one.contains(phrase)));
        (!is_right).then(|| format!("{items}\nshould say {phrases:?}, but says\n{}\n", said.join("\n--\n")))
    };
    let complaints: Vec<_> = rows.iter().filter_map(complaint).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}
