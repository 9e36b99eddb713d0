//! One page, with no script and nothing to fetch.

use super::document::{Block, Document, Equation, Label, Mark, Note, Step, stretches};
use super::figure::{Figure, Page, part_name};
use super::formula::{Class, Formula, Piece, natural_width};
use crate::escape::html;

const STYLE: &str = include_str!("page.css");
const PAGE: Page = Page { width: 76.0, height: 64.0, measure: natural_width };

pub fn write(document: &Document) -> String {
    let (title, mut named) = (html(&document.title), 0);
    let blocks: String = document.blocks.iter().map(|it| block(it, &mut named) + "\n").collect();
    let has_picture = document.blocks.iter().any(|block| matches!(block, Block::Picture(_)));
    let pictures = if has_picture { crate::picture::STYLE } else { "" };
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{STYLE}{pictures}</style>\n</head>\n\
         <body>\n<main>\n<h1>{title}</h1>\n{blocks}</main>\n</body>\n</html>\n"
    )
}

fn element(tag: &str, class: &str, inside: impl IntoIterator<Item = String>) -> String {
    format!("<{tag} class=\"{class}\">{}</{tag}>", inside.into_iter().collect::<String>())
}

fn block(block: &Block, named: &mut usize) -> String {
    match block {
        Block::Heading { text, remark, mark } => {
            let remark = element("small", mark.name(), [mark.sign().to_owned(), html(remark)]);
            format!("<h2>{} {remark}</h2>", html(text))
        }
        Block::Subheading(text) => format!("<h3>{}</h3>", html(text)),
        Block::Prose(text) => format!("<p>{}</p>", prose(text)),
        Block::Equations(equations) => element("div", "equations", equations.iter().map(equation)),
        Block::Tree(steps) => PAGE.fit(steps, named).into_iter().map(part).collect(),
        Block::Chain(steps) => element("div", "chain", steps.iter().enumerate().map(link)),
        Block::Notes(notes) => element("dl", "notes", notes.iter().map(note)),
        Block::Rules(rules) => {
            let rule = |(steps, purpose): &(Vec<Step>, String)| {
                let figures: String =
                    Page { width: 44.0, ..PAGE }.fit(steps, &mut 0).into_iter().map(part).collect();
                format!("<figure>{figures}<figcaption>{}</figcaption></figure>\n", prose(purpose))
            };
            element("div", "rules", rules.iter().map(rule))
        }
        Block::Picture(svg) => element("div", "picture", [svg.clone()]),
    }
}

fn prose(text: &str) -> String {
    let stretch = |(text, is_code)| if is_code { format!("<code>{}</code>", html(text)) } else { html(text) };
    stretches(text).into_iter().map(stretch).collect()
}

fn equation(Equation { left, right, comments }: &Equation) -> String {
    let comments = comments.iter().map(|comment| element("div", "aside", [prose(comment)]));
    let right: Vec<_> = right.iter().flat_map(|line| line.lines(PAGE.width - 12.0, PAGE.measure)).collect();
    let sides = [element("div", "left", [formula(left), " = ".to_owned()]), lines(&right, None, "side")];
    comments.chain(sides).collect::<String>() + "\n"
}

fn link((number, step): (usize, &Step)) -> String {
    let rule = step.label.as_ref().map(label).unwrap_or_default();
    let reached = lines(&step.formula.lines(PAGE.width - 12.0, PAGE.measure), step.label.as_ref(), "side");
    format!("<div class=\"left\">{rule}{}</div>{reached}\n", if number > 0 { " ⟶ " } else { "" })
}

fn note(note: &Note) -> String {
    let lines: Vec<_> = note.lines.iter().map(|line| prose(line)).collect();
    format!("{}<dd>{}</dd>\n", element("dt", note.mark.name(), [note.label()]), lines.join("<br>"))
}

fn label(label: &Label) -> String {
    element("span", &format!("rule {}", label.mark.name()), [html(&label.text())])
}

fn lines(lines: &[Formula], label: Option<&Label>, class: &str) -> String {
    let text = lines.iter().map(formula).collect::<Vec<_>>().join("<br>");
    match label.map(|label| label.mark).filter(|&mark| mark != Mark::None) {
        Some(mark) => element("div", class, [element("div", &format!("frame {}", mark.name()), [text])]),
        None => element("div", class, [text]),
    }
}

fn part((number, part): (Option<usize>, Figure)) -> String {
    let name = |number| format!("<div id=\"part-{number}\">{} = </div>", formula(&part_name(number)));
    element("div", "tree", number.map(name).into_iter().chain([figure(&part)])) + "\n"
}

fn figure(shown: &Figure) -> String {
    let conclusion = |class| lines(&shown.conclusion, shown.label.as_ref(), class);
    match (&shown.label, shown.part) {
        (Some(rule), _) => {
            let rows = shown.rows.iter().map(|row| element("div", "row", row.iter().map(figure)));
            element("div", "step", [element("div", "premises", rows), conclusion("conclusion"), label(rule)])
        }
        (None, Some(number)) => format!("<a href=\"#part-{number}\">{}</a>", conclusion("bare")),
        (None, None) => conclusion("bare"),
    }
}

fn formula(formula: &Formula) -> String {
    let piece = |Piece { class, text }: &Piece| {
        let tag = match class {
            Class::Keyword => "b",
            Class::Variable | Class::Location => "i",
            Class::Abbreviation => "abbr",
            Class::Subscript => "sub",
            Class::Superscript => "sup",
            Class::Remark => "small",
            Class::Plain | Class::Sign | Class::Space => return html(text),
        };
        format!("<{tag}>{}</{tag}>", html(text))
    };
    formula.0.iter().map(piece).collect()
}
