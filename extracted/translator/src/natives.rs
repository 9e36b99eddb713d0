//! How the types that `proofs/Native.v` marks with `%` are written, built and matched in Rust.
//! In a template, `$0` and `$1` stand for the parts, and `&0` for a reference to the first.

use serde_json::Value;

pub fn of_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "%unit" => "()",
        "%bool" => "bool",
        "%option" => "Option<$0>",
        "%prod" => "($0, $1)",
        "%list" => "Shared<List<$0>>",
        "%nat" | "%positive" => "u64",
        "%Z" => "Z",
        _ => return None,
    })
}

/// Whether a function takes an argument of this Rust type by value.
pub fn is_scalar(name: &str) -> bool {
    matches!(of_type(name), Some("bool" | "u64"))
}

pub fn construction(name: &str) -> Option<&'static str> {
    Some(match name {
        "%nil" => "Shared::new(List::Nil)",
        "%cons" => "Shared::new(List::Cons($0, $1))",
        "%O" => "0_u64",
        "%S" => "native::succ(&0)",
        "%xH" => "1_u64",
        "%xO" => "native::double(&0)",
        "%xI" => "native::double_and_succ(&0)",
        "%Z0" => "Z::from(0)",
        "%Zpos" => "native::z_pos(&0)",
        "%Zneg" => "native::z_neg(&0)",
        _ => return plain(name),
    })
}

/// What to match on, given a reference to the value, and the pattern. Its variables are references.
pub fn pattern(name: &str) -> Option<(&'static str, &'static str)> {
    Some(match name {
        "%nil" => (BEHIND_POINTER, "List::Nil"),
        "%cons" => (BEHIND_POINTER, "List::Cons($0, $1)"),
        "%O" => ("&native::predecessor($0)", "None"),
        "%S" => ("&native::predecessor($0)", "Some($0)"),
        "%xH" => ("&native::halve($0)", "native::Positive::One"),
        "%xO" => ("&native::halve($0)", "native::Positive::Even($0)"),
        "%xI" => ("&native::halve($0)", "native::Positive::Odd($0)"),
        _ => (IN_PLACE, plain(name)?),
    })
}

pub const BEHIND_POINTER: &str = "Shared::node($0)";
pub const IN_PLACE: &str = "$0";

/// The constructors that read the same in a pattern and in an expression.
fn plain(name: &str) -> Option<&'static str> {
    Some(match name {
        "%tt" => "()",
        "%true" => "true",
        "%false" => "false",
        "%None" => "None",
        "%Some" => "Some($0)",
        "%pair" => "($0, $1)",
        _ => return None,
    })
}

/// Fills `$0` and `$1`. No Rust that the translator writes has a `$` of its own.
pub fn fill(template: &str, parts: &[String]) -> String {
    parts
        .iter()
        .enumerate()
        .fold(template.into(), |text, (index, part)| text.replace(&format!("${index}"), part))
}

/// A `nat` or a `positive` that is written out and fits.
pub fn numeral(node: &Value) -> Option<u64> {
    if node["what"] != "expr:constructor" {
        return None;
    }
    let inner = || numeral(&node["args"][0]);
    match node["name"].as_str()? {
        "%O" => Some(0),
        "%S" => inner()?.checked_add(1),
        "%xH" => Some(1),
        "%xO" => inner()?.checked_mul(2),
        "%xI" => inner()?.checked_mul(2)?.checked_add(1),
        _ => None,
    }
}

/// The name in `native` and the arity, from a marker such as `%z_add/2`.
pub fn function(marker: &str) -> Option<(&str, usize)> {
    let (name, arity) = marker.strip_prefix('%')?.split_once('/')?;
    Some((name, arity.parse().ok()?))
}
