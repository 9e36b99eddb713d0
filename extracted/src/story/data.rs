//! A story as plain data. Every string is plain text, and long ones are cut short.

use crate::{Ending, RunOptions};
use adjudge_semantics::{CalculusName, Diagnostic, Span};

/// How to run, and how much to tell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How to run. [`story`](super::story()) ignores `derive` and `stores`.
    pub run: RunOptions,
    /// The name of the one item to tell, or `None` for all.
    pub only: Option<String>,
    /// The most rounds in one story.
    pub rounds: usize,
    /// The most steps in the derivation trees of one story's rounds.
    pub steps: usize,
    /// The most frames in one round.
    pub frames: usize,
    /// About the most frames, nodes and cells in all the stories together.
    pub size: usize,
    /// For [`illustrated`](super::illustrated()): the most steps in the excerpt of a round's derivation, or 0 for none.
    pub excerpt: usize,
    /// The names that the excerpts must not invent.
    pub taken: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        let mut run = RunOptions::default();
        run.fuel = 200_000;
        Options {
            run,
            only: None,
            rounds: 50,
            steps: 250_000,
            frames: 3_000,
            size: 50_000,
            excerpt: 0,
            taken: Vec::new(),
        }
    }
}

impl Options {
    pub(super) fn wants(&self, item: &str) -> bool {
        self.only.as_ref().is_none_or(|only| only == item)
    }

    /// How many of an item's rounds may be told, given the steps of each.
    pub(super) fn affords(&self, steps: impl Iterator<Item = usize>) -> usize {
        let left = steps.take(self.rounds).scan(self.steps, |left, steps| {
            *left = left.checked_sub(steps)?;
            Some(())
        });
        left.count()
    }
}

/// One `run` item, step by step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Story {
    /// The item's name.
    pub name: String,
    /// The file's calculus.
    pub calculus: CalculusName,
    /// Where `run NAME` is written.
    pub span: Span,
    /// The rounds that succeeded, up to the first that is cut short.
    pub rounds: Vec<Round>,
    /// How the run ends.
    pub ending: Ending,
    /// Any warnings, and then why a round failed.
    pub diagnostics: Vec<Diagnostic>,
    /// Why the story stops before the run does, if so.
    pub note: Option<String>,
}

/// One evaluation or propagation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// What the program returns, as [`crate::RoundReport::value`] has it.
    pub value: String,
    /// What was reused and what was done, as [`crate::RoundReport::counts`] has it.
    pub counts: Vec<(&'static str, u64)>,
    /// The input, which [`super::edit`] can change.
    pub inputs: Vec<Input>,
    /// The store in the first frame.
    pub store: Vec<(String, String)>,
    /// The last round's trace with all that this round adds, each node before those inside it. What
    /// re-evaluation makes comes before what it replaces.
    pub nodes: Vec<Node>,
    /// For Adapton: the demanded computation graph.
    pub graph: Option<Graph>,
    /// The start, which changes nothing; the steps; and the end, unless the round is cut short.
    pub frames: Vec<Frame>,
    /// What is left out, if anything.
    pub note: Option<String>,
}

/// A cell of a round's input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Its location, with the `@`.
    pub cell: String,
    /// Its contents, as a store has them written.
    pub text: String,
    /// Whether the last round's input had it otherwise.
    pub changed: bool,
}

/// An action of a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// The node that it is inside.
    pub parent: Option<usize>,
    /// How many it is inside.
    pub depth: usize,
    /// Such as `read @a = 1`.
    pub label: String,
    /// What to add once it is re-evaluated, such as `now 5`.
    pub sequel: Option<String>,
    /// For a memo hit: the recorded node that takes its place in the new trace.
    pub link: Option<usize>,
    /// Its state in the first frame.
    pub state: State,
}

/// What has become of a part of a trace or a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// It is not there yet.
    Absent,
    /// It is from before, and the round has not come to it.
    Pending,
    /// It is kept as it was.
    Reused,
    /// It is run again.
    Reevaluated,
    /// This round has made it.
    New,
    /// It is dropped.
    Discarded,
    /// For Adapton: it depends on a cell that has changed.
    Dirty,
    /// For Adapton: the round has ended without needing it.
    Undemanded,
}

impl State {
    /// One word, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            State::Absent => "absent",
            State::Pending => "pending",
            State::Reused => "reused",
            State::Reevaluated => "re-evaluated",
            State::New => "new",
            State::Discarded => "discarded",
            State::Dirty => "dirty",
            State::Undemanded => "undemanded",
        }
    }
}

/// The list that an index is into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// [`Round::nodes`]
    Node,
    /// [`Graph::vertices`]
    Vertex,
    /// [`Graph::edges`]
    Edge,
    /// [`Graph::values`]
    Value,
}

impl Part {
    /// One word, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Part::Node => "node",
            Part::Vertex => "vertex",
            Part::Edge => "edge",
            Part::Value => "value",
        }
    }
}

/// One step, as its difference from the frame before. So a step back is as cheap as a step on.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Frame {
    /// The name of the rule that it shows. The start and the end have none, and so the empty string.
    pub rule: &'static str,
    /// One sentence, which starts with the rule.
    pub caption: String,
    /// What it is about.
    pub focus: Vec<(Part, usize)>,
    /// The cell that it reads, writes or allocates.
    pub cell: Option<String>,
    /// What changes in the store.
    pub cells: Vec<CellChange>,
    /// What changes state, in order.
    pub marks: Vec<Mark>,
    /// The [`Round::counts`] that it adds one to.
    pub tally: Vec<&'static str>,
    /// For IL: the configuration after the step.
    pub machine: Option<Machine>,
}

/// A change to the store. `None` is a cell that is not in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CellChange {
    /// The location, with the `@`.
    pub cell: String,
    /// Its contents in the frame before.
    pub before: Option<String>,
    /// Its contents in this one.
    pub after: Option<String>,
}

/// A change of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// The list that `id` is an index into.
    pub part: Part,
    /// What changes.
    pub id: usize,
    /// Its state until now.
    pub before: State,
    /// Its state from now on.
    pub after: State,
}

/// A configuration of IL's tracing machine, but for its store. A long list ends in a summary of the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Machine {
    /// `Π`, from the focus backwards.
    pub context: Vec<Entry>,
    /// `T`, from the focus onwards.
    pub trace: Vec<Entry>,
    /// `κ`: the function of each frame, from the top.
    pub stack: Vec<String>,
    /// `ρ`
    pub environment: Vec<(String, String)>,
    /// `α`
    pub command: String,
}

/// An entry on either side of the zipper's focus.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// What it is.
    pub kind: EntryKind,
    /// How it is written.
    pub text: String,
}

/// The kinds of [`Entry`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryKind {
    /// An action, and what has become of it.
    Action(State),
    /// The mark of a `push` that is being evaluated.
    Box,
    /// The mark of one that is being propagated.
    BoxPlus,
    /// The mark of one that is being undone.
    BoxMinus,
    /// The summary of the entries that are too far from the focus.
    More,
}

/// Adapton's demanded computation graph, with all that a round adds to it. States are the first frame's.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Graph {
    /// The program, and then each cell and each thunk once.
    pub vertices: Vec<Vertex>,
    /// The gets and the forces.
    pub edges: Vec<Edge>,
    /// What the cells hold and what the thunks return.
    pub values: Vec<Valuation>,
}

/// The program, a cell or a thunk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vertex {
    /// Which of them.
    pub shape: Shape,
    /// `program`, the cell's address, or `t1`, `t2` and so on.
    pub name: String,
    /// The start of a thunk's computation.
    pub detail: String,
    /// Its state.
    pub state: State,
}

/// The kinds of [`Vertex`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// The outer layer, where all demand starts.
    Program,
    /// An address.
    Cell,
    /// A computation that has been forced.
    Thunk,
}

/// A get, if it leads to a cell, and otherwise a force.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// The vertex whose computation does it.
    pub from: usize,
    /// The vertex that it demands.
    pub to: usize,
    /// Its place among the edges of `from`, counted from 1.
    pub order: usize,
    /// Its state.
    pub state: State,
}

/// A cell's contents or a thunk's result. At most one of a vertex's is not [`State::Absent`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Valuation {
    /// Whose it is.
    pub vertex: usize,
    /// The computation.
    pub text: String,
    /// Its state.
    pub state: State,
}

impl Round {
    /// The state of each of a list's parts in a frame. A frame past the last is the last.
    pub fn states(&self, part: Part, frame: usize) -> Vec<State> {
        let graph = self.graph.iter();
        let mut states: Vec<_> = match part {
            Part::Node => self.nodes.iter().map(|node| node.state).collect(),
            Part::Vertex => graph.flat_map(|graph| &graph.vertices).map(|vertex| vertex.state).collect(),
            Part::Edge => graph.flat_map(|graph| &graph.edges).map(|edge| edge.state).collect(),
            Part::Value => graph.flat_map(|graph| &graph.values).map(|value| value.state).collect(),
        };
        let marks = self.frames.iter().take(frame.saturating_add(1)).flat_map(|frame| &frame.marks);
        marks.filter(|mark| mark.part == part).for_each(|mark| states[mark.id] = mark.after);
        states
    }
}

/// Where some rules of IL's tracing machine lead from the start of a round.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stepping {
    /// The configuration that they reach.
    pub machine: Machine,
    /// Its store.
    pub store: Vec<(String, String)>,
    /// Each step's rule and caption.
    pub steps: Vec<(&'static str, String)>,
    /// Each rule that can take the next step, with its purpose.
    pub enabled: Vec<(&'static str, &'static str)>,
    /// The rule that the extracted algorithm takes next, if all the steps so far are its own.
    pub suggested: Option<&'static str>,
    /// What the run returns, if it can end here.
    pub result: Option<String>,
    /// Why no rule applies, if none does and the run cannot end.
    pub stuck: Option<String>,
    /// A file that has the steps as its one `derive` item. It is empty before the first step.
    pub derivation: String,
}

/// A replacement in [`adjudge_semantics::Source::text`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The bytes to replace.
    pub range: std::ops::Range<usize>,
    /// What to put there.
    pub text: String,
}

impl Edit {
    /// The whole text, after the edit.
    pub fn applied(&self, source: &adjudge_semantics::Source) -> String {
        let mut text = source.text().to_owned();
        text.replace_range(self.range.clone(), &self.text);
        text
    }
}
