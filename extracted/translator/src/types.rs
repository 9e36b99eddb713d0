//! Translates types. An inductive type is an enum, which stands behind `Shared` if it is recursive.

use serde_json::Value;

use crate::json::{self, Node};
use crate::program::{Declaration, Namespace, Program};
use crate::refusal::{Refusal, Result};
use crate::{names, natives};

/// An inductive type, or another name for a type.
pub fn declaration(program: &Program, this: &Declaration) -> Result<String> {
    let variables = (1..=this.json.list("argnames")?.len()).map(names::type_variable);
    let head = this.rust_name() + &enclosed("<", variables.collect(), ">");
    if this.json.what()? == "decl:type" {
        return Ok(format!("pub type {head} = {};\n", translate(program, this, &this.json["value"])?));
    }
    let constructors = this.json.list("constructors")?;
    names::distinct(constructors.iter().filter_map(|each| each["name"].as_str()), names::term)?;
    let mut text = format!("#[derive(Clone, Debug, PartialEq, Eq)]\npub enum {head} {{\n");
    for constructor in constructors {
        let fields = enclosed("(", translate_all(program, this, constructor.list("argtypes")?)?, ")");
        text += &format!("{}{fields},\n", names::term(constructor.text("name")?));
    }
    Ok(text + "}\n")
}

pub fn translate(program: &Program, user: &Declaration, node: &Value) -> Result<String> {
    match node.what()? {
        "type:varidx" => Ok(names::type_variable(variable_number(node)?)),
        "type:var" => {
            let name = node.text("name")?;
            let position = user.json.texts("argnames")?.iter().position(|each| *each == name);
            Ok(names::type_variable(position.ok_or_else(|| Refusal::Undefined(name.into()))? + 1))
        }
        "type:glob" => {
            let (name, arguments) = (node.text("name")?, translate_all(program, user, node.list("args")?)?);
            if let Some(template) = natives::of_type(name) {
                return Ok(natives::fill(template, &arguments));
            }
            let declared = program.resolve(user, Namespace::Type, name)?;
            let applied = declared.path_from(user) + &enclosed("<", arguments, ">");
            Ok(if is_shared(program, declared) { format!("Shared<{applied}>") } else { applied })
        }
        other => Err(Refusal::of_node(other)),
    }
}

fn translate_all(program: &Program, user: &Declaration, nodes: &[Value]) -> Result<Vec<String>> {
    nodes.iter().map(|node| translate(program, user, node)).collect()
}

pub fn is_shared(program: &Program, declared: &Declaration) -> bool {
    declared.json["what"] == "decl:ind" && program.is_recursive(declared)
}

/// Whether an argument of this type is passed by value.
pub fn is_scalar(program: &Program, user: &Declaration, node: &Value) -> bool {
    let Some(name) = node["name"].as_str().filter(|_| node["what"] == "type:glob") else { return false };
    let is_alias_of_scalar = |alias: &Declaration| is_scalar(program, alias, &alias.json["value"]);
    natives::is_scalar(name) || program.resolve(user, Namespace::Type, name).is_ok_and(is_alias_of_scalar)
}

/// The types of a function's parameters, and of its result.
pub fn signature(function: &Declaration) -> (Vec<&Value>, &Value) {
    let (mut parameters, mut rest) = (Vec::new(), &function.json["type"]);
    while rest["what"] == "type:arrow" {
        parameters.push(&rest["left"]);
        rest = &rest["right"];
    }
    (parameters, rest)
}

/// The type variables of a function, with their bounds.
pub fn generics(function: &Declaration) -> Result<String> {
    let variables =
        json::descendants(&function.json["type"]).into_iter().filter(|node| node["what"] == "type:varidx");
    let numbers: std::collections::BTreeSet<_> = variables.map(variable_number).collect::<Result<_>>()?;
    Ok(enclosed(
        "<",
        numbers.into_iter().map(|number| names::type_variable(number) + ": Clone").collect(),
        ">",
    ))
}

fn variable_number(node: &Value) -> Result<usize> {
    node["name"].as_u64().and_then(|number| number.try_into().ok()).ok_or_else(|| json::missing("name"))
}

/// A list between brackets, or nothing if it is empty.
pub fn enclosed(open: &str, items: Vec<String>, close: &str) -> String {
    if items.is_empty() { String::new() } else { format!("{open}{}{close}", items.join(", ")) }
}
