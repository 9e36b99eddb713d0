//! What a rendering says, in no format and on no particular page.

use super::formula::Formula;

pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

/// In prose, what stands between backticks is code.
pub enum Block {
    /// An item's name or a judgment's, and a remark such as the verdict.
    Heading {
        text: String,
        remark: String,
        mark: Mark,
    },
    Subheading(String),
    Prose(String),
    /// Equations, whose right sides have the lines that their author gave them.
    Equations(Vec<Equation>),
    /// Steps in the order of the file: the root comes first, and each step before its premises.
    Tree(Vec<Step>),
    /// A run's configurations, each with the rule that reaches it.
    Chain(Vec<Step>),
    /// What the steps of the last tree or chain refer to by number.
    Notes(Vec<Note>),
    /// Rules, each as a tree with a caption.
    Rules(Vec<(Vec<Step>, String)>),
    /// An `<svg>` element.
    Picture(String),
}

pub struct Equation {
    pub left: Formula,
    pub right: Vec<Formula>,
    /// Paragraphs of prose.
    pub comments: Vec<String>,
}

pub struct Step {
    pub formula: Formula,
    /// `None` for a formula that has no bar over it.
    pub label: Option<Label>,
    pub parent: Option<usize>,
}

#[derive(Clone)]
pub struct Label {
    pub rule: String,
    pub mark: Mark,
    pub note: Option<usize>,
}

pub struct Note {
    pub number: Option<usize>,
    pub mark: Mark,
    /// Prose.
    pub lines: Vec<String>,
}

/// Each has a sign and a frame of its own, so that none rests on colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    None,
    Right,
    Fault,
    Gap,
}

impl Mark {
    pub fn sign(self) -> &'static str {
        match self {
            Mark::None => "",
            Mark::Right => "✓ ",
            Mark::Fault => "✗ ",
            Mark::Gap => "◊ ",
        }
    }

    /// Its CSS class, and its colour in LaTeX.
    pub fn name(self) -> &'static str {
        match self {
            Mark::None => "plain",
            Mark::Right => "right",
            Mark::Fault => "fault",
            Mark::Gap => "gap",
        }
    }
}

impl Label {
    pub fn text(&self) -> String {
        format!(
            "{}{}{}",
            self.mark.sign(),
            self.rule,
            self.note.map(|it| format!(" [{it}]")).unwrap_or_default()
        )
    }
}

impl Note {
    pub fn label(&self) -> String {
        format!("{}{}", self.mark.sign(), self.number.map(|it| format!("[{it}]")).unwrap_or_default())
    }
}

/// The stretches of `prose`, each with whether it is code. A lone backtick stands for itself.
pub fn stretches(mut prose: &str) -> Vec<(&str, bool)> {
    let mut stretches = Vec::new();
    while let Some((words, rest)) = prose.split_once('`')
        && let Some((code, rest)) = rest.split_once('`')
    {
        // Two in a row open a quotation, as LaTeX has it.
        let enclosed = if code.is_empty() { ("``", false) } else { (code, true) };
        stretches.extend([(words, false), enclosed]);
        prose = rest;
    }
    stretches.push((prose, false));
    stretches
}

/// The first `most` characters of `text`, with `…` for the rest.
pub fn clipped(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
