//! Rust's names for Coq's.

use std::collections::BTreeMap;

use crate::refusal::{Refusal, Result};

/// Rust's keywords, and the names that a generated file takes from elsewhere.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield \
    Clone List Option PartialEq Shared Z";

/// Undoes what extraction does for OCaml's sake: it adds a prefix to change a name's case, and escapes σ.
fn plain(name: &str) -> String {
    let prefixed = |prefix, wrong_case: fn(char) -> bool| {
        name.strip_prefix(prefix).filter(|rest: &&str| rest.starts_with(wrong_case))
    };
    let name = prefixed("Coq_", char::is_lowercase).or(prefixed("coq_", char::is_uppercase)).unwrap_or(name);
    name.replace('\'', "_prime").replace("_UU03c3_", "sigma")
}

fn unreserved(name: String) -> String {
    if RESERVED.split_whitespace().any(|word| word == name) { name + "_" } else { name }
}

/// A function or a constructor.
pub fn term(name: &str) -> String {
    unreserved(plain(name))
}

pub fn of_type(name: &str) -> String {
    let capitalized = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    unreserved(plain(name).split('_').map(capitalized).collect())
}

/// No type's name has an underscore before a digit.
pub fn type_variable(number: usize) -> String {
    format!("T_{number}")
}

pub fn module(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    unreserved(snake)
}

/// A variable ends in the number of binders around it, so that it shadows nothing and is no keyword.
pub fn variable(name: &str, depth: usize) -> String {
    format!("{}_{depth}", plain(name))
}

/// Refuses two Coq names of one namespace that have the same Rust name.
pub fn distinct<'a>(names: impl IntoIterator<Item = &'a str>, rename: fn(&str) -> String) -> Result<()> {
    let mut taken = BTreeMap::new();
    for name in names {
        if let Some(first) = taken.insert(rename(name), name).filter(|first| *first != name) {
            return Err(Refusal::NameClash { first: first.into(), second: name.into(), rust: rename(name) });
        }
    }
    Ok(())
}
