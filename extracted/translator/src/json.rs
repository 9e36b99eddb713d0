//! Reads the nodes of Coq's JSON, each of which says in `what` what it is.

use serde_json::Value;

use crate::refusal::{Refusal, Result};

pub trait Node {
    fn text(&self, field: &str) -> Result<&str>;
    fn list(&self, field: &str) -> Result<&[Value]>;

    fn what(&self) -> Result<&str> {
        self.text("what")
    }

    fn texts(&self, field: &str) -> Result<Vec<&str>> {
        self.list(field)?.iter().map(|item| item.as_str().ok_or_else(|| missing(field))).collect()
    }
}

impl Node for Value {
    fn text(&self, field: &str) -> Result<&str> {
        self[field].as_str().ok_or_else(|| missing(field))
    }

    fn list(&self, field: &str) -> Result<&[Value]> {
        self[field].as_array().map(Vec::as_slice).ok_or_else(|| missing(field))
    }
}

pub fn missing(field: &str) -> Refusal {
    Refusal::Malformed(format!("a node lacks its `{field}`"))
}

pub fn parse(text: &str) -> Result<Value> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    let first = reader.into_iter().next().ok_or_else(|| missing("what"))?;
    first.map_err(|error| Refusal::Malformed(error.to_string()))
}

/// `node` and every node below it.
pub fn descendants(node: &Value) -> Vec<&Value> {
    let (mut found, mut pending) = (Vec::new(), vec![node]);
    while let Some(next) = pending.pop() {
        match next {
            Value::Array(items) => pending.extend(items),
            Value::Object(fields) => {
                found.push(next);
                pending.extend(fields.values());
            }
            _ => {}
        }
    }
    found
}
