//! One image. It has no fonts of its own, so each line of a formula is told its length.

use super::document::{Block, Document, Equation, Label, Mark, Note, Step};
use super::figure::{self, BAR, Figure, GAP, LINE, NAME, Page, ROW_GAP, SMALL, row_height, row_width};
use super::formula::{Class, Formula, Piece, natural_width};
use crate::escape::html;

const PAGE: Page = Page { width: 72.0, height: 64.0, measure: natural_width };
/// Pixels in an em.
const EM: f32 = 16.0;
const MARGIN: f32 = 1.5;
/// The column at which equations and configurations start.
const TAB: f32 = 7.0;
/// A generous width for a character of prose, whose font is not known.
const LETTER: f32 = 0.6;

const STYLE: &str = "\
.sheet text { fill: #1b1e24; white-space: pre; font-family: system-ui, Helvetica, Arial, sans-serif }
.sheet .math { font-family: 'Latin Modern Roman', 'STIX Two Text', Cambria, 'Times New Roman', 'Latin Modern Math', serif }
.sheet .keyword { font-family: 'Latin Modern Sans', Helvetica, Arial, sans-serif }
.sheet .variable { font-style: italic } .sheet .strong { font-weight: bold } .sheet .named { fill: #1a4599 }
.sheet .plain { fill: #565d69 } .sheet .right { fill: #0d6b33 } .sheet .fault { fill: #b81717 } .sheet .gap { fill: #8a5300 }
.sheet .bar { stroke: #1b1e24; stroke-width: 0.8 } .paper { fill: #fff }
.sheet rect.fault { fill: none; stroke: #b81717; stroke-width: 2 }
.sheet rect.gap { fill: none; stroke: #8a5300; stroke-width: 1.2; stroke-dasharray: 4 3 }
@media (prefers-color-scheme: dark) {
.sheet text { fill: #e4e7ec } .sheet .named { fill: #93b8ff } .sheet .bar { stroke: #e4e7ec } .paper { fill: #16191f }
.sheet .plain { fill: #a3abb9 } .sheet .right { fill: #72d598 } .sheet .fault { fill: #ff8f87 } .sheet .gap { fill: #f0bb5e }
.sheet rect.fault { stroke: #ff8f87 } .sheet rect.gap { stroke: #f0bb5e } }
";

/// What is drawn so far. Lengths are in ems, and `top` is where the next block goes.
#[derive(Default)]
struct Canvas {
    drawn: String,
    pictures: String,
    top: f32,
    width: f32,
    named: usize,
}

pub fn write(document: &Document) -> String {
    let mut canvas = Canvas::default();
    canvas.paragraph(0.0, &document.title, "strong", 1.4, PAGE.width);
    document.blocks.iter().for_each(|block| canvas.block(block));
    let [width, height] = [canvas.width, canvas.top].map(|length| px(length + 2.0 * MARGIN).ceil());
    let Canvas { drawn, pictures, .. } = canvas;
    let (title, margin) = (html(&document.title), px(MARGIN));
    let picture_style = if pictures.is_empty() { String::new() } else { html(crate::picture::STYLE) };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <title>{title}</title>\n<style>\n{STYLE}{picture_style}</style>\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n<g transform=\"translate({margin} {margin})\">\n\
         <g class=\"sheet\" font-size=\"{EM}\">\n{drawn}</g>\n{pictures}</g>\n</svg>\n"
    )
}

fn px(ems: f32) -> f32 {
    (ems * EM * 10.0).round() / 10.0
}

impl Canvas {
    fn block(&mut self, block: &Block) {
        self.top += 0.6;
        match block {
            Block::Heading { text, remark, mark } => {
                self.top += 1.0;
                self.paragraph(0.0, text, "strong", 1.15, PAGE.width);
                self.paragraph(0.0, &format!("{}{remark}", mark.sign()), mark.name(), SMALL, PAGE.width);
            }
            Block::Subheading(text) => self.paragraph(0.0, text, "strong", 1.0, PAGE.width),
            Block::Prose(text) => self.paragraph(0.0, text, "prose", 0.875, 50.0),
            Block::Equations(equations) => equations.iter().for_each(|equation| self.equation(equation)),
            Block::Tree(steps) => {
                for (number, part) in PAGE.fit(steps, &mut self.named) {
                    self.top += part.height + 0.5;
                    if let Some(mut name) = number.map(figure::part_name) {
                        self.formula(0.0, self.top - LINE, name.push(Class::Sign, " ="));
                    }
                    self.figure(&part, number.map_or(0.0, |_| NAME), self.top);
                    self.top += 1.3;
                }
            }
            Block::Chain(steps) => {
                steps.iter().enumerate().for_each(|(number, it)| self.link(it, number > 0))
            }
            Block::Notes(notes) => notes.iter().for_each(|note| self.note(note)),
            Block::Rules(rules) => self.rules(rules),
            Block::Picture(svg) => {
                let size = |name: &str| svg.split_once(name)?.1.split_once('"')?.0.parse::<f32>().ok();
                let [width, height] = [" width=\"", " height=\""].map(|name| size(name).unwrap_or(0.0) / EM);
                self.pictures += &format!("<g transform=\"translate(0 {})\">{svg}</g>\n", px(self.top));
                (self.width, self.top) = (self.width.max(width), self.top + height);
            }
        }
    }

    /// Sets words whose baseline is at `y`. They start at `x` or, if it is `to_the_left`, end there.
    fn words(&mut self, (x, y): (f32, f32), text: &str, class: &str, size: f32, to_the_left: bool) {
        let anchor = if to_the_left { " text-anchor=\"end\"" } else { "" };
        let letters = text.chars().map(|c| if natural_width(c) < 1.0 { LETTER } else { 1.0 });
        self.width = self.width.max(x + if to_the_left { 0.0 } else { size * letters.sum::<f32>() });
        let (x, y, size, text) = (px(x), px(y), px(size), html(text));
        self.drawn += &format!(
            "<text x=\"{x}\" y=\"{y}\" class=\"{class}\" font-size=\"{size}\"{anchor}>{text}</text>\n"
        );
    }

    fn paragraph(&mut self, x: f32, text: &str, class: &str, size: f32, width: f32) {
        let plain: String = super::document::stretches(text).into_iter().map(|(text, _)| text).collect();
        for line in textwrap::wrap(&plain, (width / size / LETTER) as usize) {
            self.words((x, self.top + size), &line, class, size, false);
            self.top += LINE * size;
        }
    }

    /// Sets one line, whose top is at `y`.
    fn formula(&mut self, x: f32, y: f32, formula: &Formula) {
        let (mut spans, mut raised) = (String::new(), 0.0);
        for Piece { class, text } in &formula.0 {
            let (attributes, rise) = match class {
                Class::Keyword => (" class=\"keyword\"", 0.0),
                Class::Variable | Class::Location => (" class=\"variable\"", 0.0),
                Class::Abbreviation => (" class=\"named\"", 0.0),
                Class::Remark => (" class=\"plain\"", 0.0),
                Class::Subscript => (" font-size=\"72%\"", -0.2),
                Class::Superscript => (" font-size=\"72%\"", 0.4),
                Class::Plain | Class::Sign | Class::Space => ("", 0.0),
            };
            let shift = if rise == raised { String::new() } else { format!(" dy=\"{}\"", px(raised - rise)) };
            raised = rise;
            spans += &match attributes.is_empty() && shift.is_empty() {
                true => html(text),
                false => format!("<tspan{attributes}{shift}>{}</tspan>", html(text)),
            };
        }
        let width = formula.width(PAGE.measure);
        self.width = self.width.max(x + width);
        let [x, y, width] = [x, y + 1.0, width].map(px);
        self.drawn += &format!(
            "<text x=\"{x}\" y=\"{y}\" class=\"math\" textLength=\"{width}\" lengthAdjust=\"spacingAndGlyphs\">{spans}</text>\n"
        );
    }

    /// Sets `lines` from `y` down, in a frame if the `label` is marked. Of each one's width, the share
    /// `before` is left of `x`.
    fn lines(&mut self, (x, y): (f32, f32), before: f32, lines: &[Formula], label: Option<&Label>) {
        let mut widest = 0f32;
        for (number, line) in lines.iter().enumerate() {
            let width = line.width(PAGE.measure);
            widest = widest.max(width);
            self.formula(x - before * width, y + LINE * number as f32, line);
        }
        if let Some(class) = label.filter(|label| label.mark != Mark::None).map(|label| label.mark.name()) {
            let frame = [x - before * widest - 0.25, y, widest + 0.5, LINE * lines.len() as f32];
            let [x, y, width, height] = frame.map(px);
            self.drawn += &format!(
                "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"3\"/>\n"
            );
        }
    }

    /// Draws `shown` with its lower left corner at `(left, bottom)`.
    fn figure(&mut self, shown: &Figure, left: f32, bottom: f32) {
        let (middle, mut y) = (left + shown.bar / 2.0, bottom - LINE * shown.conclusion.len() as f32);
        self.lines((middle, y), 0.5, &shown.conclusion, shown.label.as_ref());
        let Some(label) = &shown.label else { return };
        let [x, level, length] = [left, y - BAR / 2.0, shown.bar].map(px);
        self.drawn += &format!("<path class=\"bar\" d=\"M{x} {level}h{length}\"/>\n");
        self.words((left + shown.bar + 0.3, y), &label.text(), label.mark.name(), 0.7, false);
        y -= BAR;
        for row in shown.rows.iter().rev() {
            let mut x = middle - row_width(row) / 2.0;
            for premise in row {
                self.figure(premise, x, y);
                x += premise.width + GAP;
            }
            y -= row_height(row) + ROW_GAP;
        }
    }

    fn equation(&mut self, Equation { left, right, comments }: &Equation) {
        for comment in comments {
            self.paragraph(TAB, comment, "plain", SMALL, 50.0);
        }
        let mut left = left.clone();
        let width = left.push(Class::Sign, " =").width(PAGE.measure) + 0.3;
        self.formula((TAB - width).max(0.0), self.top, &left);
        let right: Vec<_> =
            right.iter().flat_map(|line| line.lines(PAGE.width - TAB, PAGE.measure)).collect();
        self.lines((TAB.max(width), self.top), 0.0, &right, None);
        self.top += LINE * right.len().max(1) as f32 + 0.15;
    }

    fn link(&mut self, step: &Step, has_arrow: bool) {
        if let Some(label) = &step.label {
            self.words((TAB - 2.5, self.top + 1.0), &label.text(), label.mark.name(), 0.7, true);
        }
        if has_arrow {
            self.formula(TAB - 2.2, self.top, Formula::default().push(Class::Sign, "⟶"));
        }
        let lines = step.formula.lines(PAGE.width - TAB, PAGE.measure);
        self.lines((TAB, self.top), 0.0, &lines, step.label.as_ref());
        self.top += LINE * lines.len() as f32 + 0.3;
    }

    fn note(&mut self, note: &Note) {
        self.words((2.6, self.top + SMALL), &note.label(), note.mark.name(), SMALL, true);
        note.lines.iter().for_each(|line| self.paragraph(3.2, line, "prose", SMALL, 50.0));
        self.top += 0.4;
    }

    fn rules(&mut self, rules: &[(Vec<Step>, String)]) {
        let page = Page { width: 44.0, ..PAGE };
        let fitted = rules.iter().flat_map(|(steps, purpose)| {
            page.fit(steps, &mut 0).into_iter().map(move |(_, figure)| (figure, purpose))
        });
        let width = |(figure, _): &(Figure, _)| figure.width.max(21.0);
        for row in figure::in_rows(fitted.collect(), PAGE.width, width) {
            let bottom = self.top + row.iter().map(|(figure, _)| figure.height).fold(0.0, f32::max);
            let (mut x, mut end) = (0.0, bottom);
            for rule in &row {
                self.figure(&rule.0, x, bottom);
                self.top = bottom + 0.3;
                self.paragraph(x, rule.1, "plain", 0.75, width(rule));
                (x, end) = (x + width(rule) + GAP, end.max(self.top));
            }
            self.top = end + 1.2;
        }
    }
}
