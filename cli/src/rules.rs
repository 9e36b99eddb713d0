//! `adjudge rules`: the rules as inference figures.

use crate::output::{Output, Status};
use adjudge_semantics::{CalculusName, RuleSheet};

const WIDTH: usize = 88;

pub fn show(calculus: CalculusName, wanted: Option<&str>, out: &mut Output, err: &mut Output) -> Status {
    let (mut blocks, mut shown) = (Vec::new(), Vec::new());
    for form in calculus.judgments() {
        // A variant of a judgment shows only the rules that it changes.
        let is_wanted =
            |rule: &&RuleSheet| wanted.is_none_or(|name| rule.is_called(name)) && !shown.contains(rule);
        let rules: Vec<_> = form.rules().iter().filter(is_wanted).collect();
        shown.extend(&rules);
        if !rules.is_empty() {
            blocks.push(format!("## {} ({}): {}", form.name(), form.source(), form.schema()));
            blocks.extend(rules.into_iter().map(figure));
        }
    }
    if let (Some(name), true) = (wanted, blocks.is_empty()) {
        err.line(format_args!("error: {calculus} has no rule called `{name}`"));
        match calculus.nearest_rule(name) {
            Some(near) => err.line(format_args!("help: did you mean `{near}`?")),
            None => err.line(format_args!("help: `adjudge rules {calculus}` shows them all")),
        }
        return Status::Trouble;
    }
    out.line(blocks.join("\n\n"));
    Status::Success
}

fn figure(rule: &RuleSheet) -> String {
    let conditions = rule.conditions.iter().map(|condition| format!("{condition}   (computed)"));
    let mut lines: Vec<String> =
        rule.premises.iter().map(|&premise| premise.to_owned()).chain(conditions).collect();
    let widths = lines.iter().map(String::as_str).chain([rule.conclusion]).map(|line| line.chars().count());
    let mut bar = format!("{} {}", "-".repeat(widths.max().unwrap_or(0)), rule.name);
    if !rule.aliases.is_empty() {
        bar += &format!(" (or {})", rule.aliases.join(", "));
    }
    lines.extend([bar, rule.conclusion.to_owned()]);
    let figure: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    format!("{figure}\n{}", textwrap::fill(rule.purpose, WIDTH))
}
