//! A document for pdflatex. It is all ASCII, and no text of the user's reaches it but through `letters`.

use super::document::{Block, Document, Equation, Label, Mark, Note, Step, stretches};
use super::figure::{Figure, Page, part_name};
use super::formula::{Class, Formula, Piece, natural_width};
use super::letters;
use crate::escape;

const PREAMBLE: &str = include_str!("preamble.tex");

/// A4 within its margins, in the ems of `\small`.
const PORTRAIT: Page = Page { width: 54.0, height: 60.0, measure };
const LANDSCAPE: Page = Page { width: 81.0, height: 42.0, measure };

fn measure(c: char) -> f32 {
    if letters::is_spelt_by_code(c) { 4.0 } else { natural_width(c) }
}

pub fn write(document: &Document) -> String {
    let is_wide = |block: &Block| match block {
        Block::Tree(steps) => Page { height: LANDSCAPE.height, ..PORTRAIT }.fit(steps, &mut 0).len() > 1,
        Block::Chain(steps) => steps.iter().any(|step| step.formula.width(measure) > 2.0 * PORTRAIT.width),
        _ => false,
    };
    let (page, option) =
        if document.blocks.iter().any(is_wide) { (LANDSCAPE, ",landscape") } else { (PORTRAIT, "") };
    let mut named = 0;
    let blocks: Vec<_> = document.blocks.iter().map(|it| block(it, &page, &mut named)).collect();
    format!(
        "\\documentclass[a4paper{option}]{{article}}\n{PREAMBLE}\n\\begin{{document}}\n\\doctitle{{{}}}\n\n{}\n\\end{{document}}\n",
        letters::text(&document.title),
        blocks.join("\n"),
    )
}

fn block(block: &Block, page: &Page, named: &mut usize) -> String {
    match block {
        Block::Heading { text, remark, mark } => {
            let remark = letters::text(&format!("{}{remark}", mark.sign()));
            format!("\\heading{{{}}}{{{}}}{{{remark}}}\n", letters::text(text), mark.name())
        }
        Block::Subheading(text) => format!("\\subheading{{{}}}\n", letters::text(text)),
        Block::Prose(text) => prose(text) + "\n",
        Block::Equations(equations) => equations.iter().map(|it| equation(it, page)).collect(),
        Block::Tree(steps) => {
            let part = |(number, part): (Option<usize>, Figure)| {
                let name = number.map(|number| format!("{} = {{}}", math(&part_name(number))));
                format!("\\derivation{{{}\n{}}}\n", name.unwrap_or_default(), figure(&part, 1))
            };
            page.fit(steps, named).into_iter().map(part).collect()
        }
        Block::Chain(steps) => {
            steps.iter().enumerate().map(|(number, it)| link(it, number > 0, page)).collect()
        }
        Block::Notes(notes) => notes.iter().map(note).collect(),
        Block::Rules(rules) => {
            let rule = |(steps, purpose): &(Vec<Step>, String)| {
                let figures: String = page.fit(steps, &mut 0).iter().map(|(_, it)| figure(it, 1)).collect();
                format!("\\captioned{{\n{figures}}}{{{}}}\n", prose(purpose))
            };
            format!("\\begin{{gallery}}\n{}\\end{{gallery}}\n", rules.iter().map(rule).collect::<String>())
        }
        Block::Picture(_) => String::new(),
    }
}

fn prose(text: &str) -> String {
    let stretch = |(text, is_code)| match is_code {
        true => format!("\\texttt{{{}}}", letters::text(text)),
        false => letters::text(text),
    };
    stretches(text).into_iter().map(stretch).collect()
}

fn equation(Equation { left, right, comments }: &Equation, page: &Page) -> String {
    let room = page.width - left.width(measure).clamp(6.0, page.width / 2.0) - 4.0;
    let mut lines = right.iter().flat_map(|line| line.lines(room, measure)).map(|line| math(&line));
    let comment: String = comments.iter().map(|it| format!("\\aside{{{}}}\n", prose(it))).collect();
    let first = format!("{comment}\\defines{{{}}}{{{}}}\n", math(left), lines.next().unwrap_or_default());
    lines.fold(first, |text, line| text + "\\continues{" + &line + "}\n")
}

fn link(step: &Step, has_arrow: bool, page: &Page) -> String {
    let lines = framed(&step.formula.lines(page.width - 12.0, measure), step.label.as_ref(), "leftlines");
    let rule = step.label.as_ref().map(label).unwrap_or_default();
    format!("\\link{{{rule}}}{{{}}}{{{lines}}}\n", if has_arrow { "\\longrightarrow" } else { "" })
}

fn note(note: &Note) -> String {
    let lines: Vec<_> = note.lines.iter().map(|line| prose(line)).collect();
    format!(
        "\\note{{{}}}{{{}}}{{{}}}\n",
        note.mark.name(),
        letters::text(&note.label()),
        lines.join("\\newline\n")
    )
}

fn label(label: &Label) -> String {
    format!("\\rulename{{{}}}{{{}}}", label.mark.name(), letters::text(&label.text()))
}

fn framed(lines: &[Formula], label: Option<&Label>, stack: &str) -> String {
    let text = match lines {
        [line] => math(line),
        _ => format!("\\{stack}{{{}}}", lines.iter().map(math).collect::<Vec<_>>().join(" \\cr\n")),
    };
    match label.map(|label| label.mark) {
        Some(Mark::Fault) => format!("\\faulty{{{text}}}"),
        Some(Mark::Gap) => format!("\\unfinished{{{text}}}"),
        _ => text,
    }
}

fn figure(shown: &Figure, depth: usize) -> String {
    let margin = "  ".repeat(depth);
    let conclusion = framed(&shown.conclusion, shown.label.as_ref(), "centredlines");
    let Some(rule) = shown.label.as_ref().map(label) else { return format!("{margin}{{{conclusion}}}") };
    let row =
        |row: &Vec<Figure>| row.iter().map(|it| figure(it, depth + 1)).collect::<Vec<_>>().join(" \\\\\n");
    let premises = match &shown.rows.iter().map(row).collect::<Vec<_>>()[..] {
        [] => " ".to_owned(),
        rows => format!("\n{}", rows.join(" \\\\\\\\\n")),
    };
    format!("{margin}\\inferrule*[right={{{rule}}}]{{{premises}}}\n{margin}  {{{conclusion}}}")
}

fn math(formula: &Formula) -> String {
    let mut math = String::new();
    // Whether the last atom has a subscript, and a superscript. TeX refuses a second.
    let mut scripts = [false; 2];
    for (index, Piece { class, text }) in formula.0.iter().enumerate() {
        let in_text = |command: &str| format!("\\{command}{{{}}}", letters::unbroken(text));
        let symbols = || text.chars().map(escape::latex_symbol).collect::<Option<String>>();
        let is_prime = text.starts_with('′');
        if matches!(class, Class::Subscript | Class::Superscript) || is_prime {
            if std::mem::replace(&mut scripts[usize::from(*class != Class::Subscript)], true) {
                math += "{}";
            }
        } else {
            scripts = [false; 2];
        }
        // TeX puts its own spaces around a sign.
        let is_by_sign = || {
            let is_script = |it: &&Piece| matches!(it.class, Class::Subscript | Class::Superscript);
            let before = formula.0[..index].iter().rev().find(|it| !is_script(it));
            before.is_some()
                && before.into_iter().chain(formula.0.get(index + 1)).any(|it| it.class == Class::Sign)
        };
        math += &match class {
            _ if is_prime => format!("^{{{}}}", "\\prime".repeat(text.chars().count())),
            Class::Space if is_by_sign() => " ".to_owned(),
            Class::Space if math.ends_with([',', ';']) => "\\,".to_owned(),
            Class::Space => "~".to_owned(),
            Class::Keyword => in_text("kw"),
            Class::Abbreviation => in_text("abbr"),
            Class::Location => in_text("loc"),
            Class::Remark => in_text("remark"),
            Class::Variable => {
                symbols().filter(|_| text.chars().count() == 1).unwrap_or_else(|| in_text("var"))
            }
            Class::Subscript => format!("_{{{}}}", in_text("textrm")),
            Class::Superscript => format!("^{{{}}}", symbols().unwrap_or_else(|| in_text("textrm"))),
            Class::Plain | Class::Sign => symbols().unwrap_or_else(|| in_text("textrm")),
        };
    }
    math
}
