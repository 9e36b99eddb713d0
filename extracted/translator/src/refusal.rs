//! Why the translator writes nothing.

use std::path::PathBuf;

/// What cannot be translated faithfully, and where it is.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message says it")]
#[non_exhaustive]
pub enum Refusal {
    #[error("in {place}: {why}")]
    In { place: String, why: Box<Refusal> },
    #[error("{}: {source}", path.display())]
    File { path: PathBuf, source: std::io::Error },
    #[error("this is not the JSON of Coq's extraction: {0}")]
    Malformed(String),
    #[error("there is a coercion, which a dependent type or a type class has caused")]
    Coercion,
    #[error("a function is used as a value")]
    HigherOrder,
    #[error("`{name}` takes {expected} arguments and is given {found}")]
    Arity { name: String, expected: usize, found: usize },
    #[error("there is a local fixpoint")]
    LocalFixpoint,
    #[error("there is an axiom")]
    Axiom,
    #[error("there is no rule for the node `{0}`")]
    UnknownNode(String),
    #[error("`{0}` has no native mapping, and is not defined at the top of an extracted file")]
    Undefined(String),
    #[error("there is no rule to construct the native `{0}`")]
    NativeConstruction(String),
    #[error("there is no rule to match on the native `{0}`")]
    NativeMatch(String),
    #[error("`{first}` and `{second}` would both be `{rust}` in Rust")]
    NameClash { first: String, second: String, rust: String },
    #[error("two calculi extract it differently")]
    Inconsistent,
}

pub type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    pub(crate) fn within(self, place: impl ToString) -> Self {
        Self::In { place: place.to_string(), why: Box::new(self) }
    }

    /// The refusal of a node that has no translation.
    pub(crate) fn of_node(what: &str) -> Self {
        match what {
            "expr:coerce" | "type:unknown" => Self::Coercion,
            "expr:lambda" | "type:arrow" => Self::HigherOrder,
            "expr:fix" => Self::LocalFixpoint,
            "expr:axiom" | "type:axiom" => Self::Axiom,
            _ => Self::UnknownNode(what.into()),
        }
    }

    pub(crate) fn of_file(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        |source| Self::File { path: path.into(), source }
    }
}
