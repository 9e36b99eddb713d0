//! Translates functions. Arguments are borrowed, scalars apart, and results are owned. Inside a function every
//! variable is a reference, and is cloned where a value is needed.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::json::Node;
use crate::program::{Declaration, Namespace, Program};
use crate::refusal::{Refusal, Result};
use crate::types::{self, enclosed};
use crate::{names, natives};

pub fn declaration(program: &Program, this: &Declaration) -> Result<String> {
    let (parameter_types, result_type) = types::signature(this);
    let (parameters, body) = saturate(this, parameter_types.len())?;
    let mut function = Function { program, this, scope: Vec::new(), changed: BTreeSet::new(), loops: false };
    let variables = function.bind(&parameters);
    let mut body = function.value(&body, Position::Tail)?;

    // What a tail call changes lives in an owned slot, which the next turn of the loop borrows.
    let (mut declared, mut slots, mut borrows) = (Vec::new(), String::new(), String::new());
    for (index, (variable, node)) in variables.iter().zip(parameter_types).enumerate() {
        let is_scalar = types::is_scalar(program, this, node);
        let ampersand = if is_scalar { "" } else { "&" };
        declared.push(format!("{variable}: {ampersand}{}", types::translate(program, this, node)?));
        if function.changed.contains(&index) {
            slots += &format!("let mut {} = {variable}.clone();\n", slot(index));
            borrows += &format!("let {variable} = &{};\n", slot(index));
        } else if is_scalar {
            slots += &format!("let {variable} = &{variable};\n");
        }
    }
    if function.loops {
        body = format!("loop {{\nnative::spend();\n{borrows}break {body};\n}}");
    }
    body = slots + &body;
    if program.is_recursive(this) {
        body = format!("native::call(|| {{\n{body}\n}})");
    }
    let (name, generics, result) =
        (this.rust_name(), types::generics(this)?, types::translate(program, this, result_type)?);
    Ok(format!("pub fn {name}{generics}({}) -> {result} {{\n{body}\n}}\n", declared.join(", ")))
}

/// The parameters and the body. Extraction shortens `fun x => f a x` to `f a`, which this undoes.
fn saturate(function: &Declaration, arity: usize) -> Result<(Vec<&str>, Value)> {
    let value = &function.json["value"];
    let (mut parameters, mut body) = match value.what()? {
        "expr:lambda" => (value.texts("argnames")?, value["body"].clone()),
        _ => (Vec::new(), value.clone()),
    };
    if parameters.len() > arity {
        return Err(Refusal::HigherOrder);
    }
    while parameters.len() < arity {
        if body.what()? != "expr:apply" {
            body = json!({ "what": "expr:apply", "func": body, "args": [] });
        }
        let argument = json!({ "what": "expr:parameter", "index": parameters.len() });
        body["args"] = [body.list("args")?, &[argument]].concat().into();
        parameters.push("argument");
    }
    Ok((parameters, body))
}

/// No variable's name lacks an underscore.
fn slot(index: usize) -> String {
    format!("slot{index}")
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Tail,
    Inner,
}

struct Function<'a> {
    program: &'a Program,
    this: &'a Declaration,
    /// Coq's names for the variables, the outermost first.
    scope: Vec<String>,
    /// The parameters to which some tail call passes something else.
    changed: BTreeSet<usize>,
    loops: bool,
}

impl Function<'_> {
    fn bind(&mut self, variables: &[&str]) -> Vec<String> {
        let first = self.scope.len();
        self.scope.extend(variables.iter().map(|name| name.to_string()));
        (first..self.scope.len()).map(|depth| self.variable(depth)).collect()
    }

    fn variable(&self, depth: usize) -> String {
        names::variable(&self.scope[depth], depth)
    }

    /// The depth of its binder, if `node` is a variable.
    fn binder(&self, node: &Value) -> Result<Option<usize>> {
        let depth = match node.what()? {
            "expr:rel" => self.scope.iter().rposition(|name| node["name"] == **name && name != "_"),
            "expr:parameter" => (0..self.scope.len()).find(|depth| node["index"] == *depth),
            _ => return Ok(None),
        };
        depth.map(Some).ok_or_else(|| Refusal::Undefined(node["name"].to_string()))
    }

    fn reference(&mut self, node: &Value) -> Result<String> {
        Ok(match self.binder(node)? {
            Some(depth) => self.variable(depth),
            None => format!("&{}", self.value(node, Position::Inner)?),
        })
    }

    fn value(&mut self, node: &Value, position: Position) -> Result<String> {
        if let Some(depth) = self.binder(node)? {
            return Ok(format!("{}.clone()", self.variable(depth)));
        }
        match node.what()? {
            "expr:global" => self.call(node, &[], position),
            "expr:apply" => self.call(&node["func"], node.list("args")?, position),
            "expr:constructor" => self.construction(node),
            "expr:case" => self.case(node, position),
            "expr:let" => {
                let bound = self.reference(&node["nameval"])?;
                let variable = self.bind(&[node.text("name")?]).concat();
                let body = self.value(&node["body"], position)?;
                self.scope.pop();
                Ok(format!("{{\nlet {variable} = {bound};\n{body}\n}}"))
            }
            "expr:exception" => Ok("native::absurd()".into()),
            other => Err(Refusal::of_node(other)),
        }
    }

    fn values(&mut self, nodes: &[Value]) -> Result<Vec<String>> {
        nodes.iter().map(|node| self.value(node, Position::Inner)).collect()
    }

    fn references(&mut self, nodes: &[Value]) -> Result<Vec<String>> {
        nodes.iter().map(|node| self.reference(node)).collect()
    }

    fn call(&mut self, function: &Value, arguments: &[Value], position: Position) -> Result<String> {
        let name = match function.what()? {
            "expr:global" => function.text("name")?,
            "expr:rel" | "expr:case" | "expr:let" => return Err(Refusal::HigherOrder),
            other => return Err(Refusal::of_node(other)),
        };
        let takes = |expected| {
            let found = arguments.len();
            if found == expected {
                Ok(())
            } else {
                Err(Refusal::Arity { name: name.into(), expected, found })
            }
        };
        if let Some((native, arity)) = natives::function(name) {
            takes(arity)?;
            return Ok(format!("native::{native}({})", self.references(arguments)?.join(", ")));
        }
        let callee = self.program.resolve(self.this, Namespace::Function, name)?;
        let (parameters, _) = types::signature(callee);
        takes(parameters.len())?;
        if position == Position::Tail && std::ptr::eq(callee, self.this) {
            return self.next_turn(arguments);
        }
        let mut passed = Vec::new();
        for (argument, parameter) in arguments.iter().zip(parameters) {
            let is_scalar = types::is_scalar(self.program, callee, parameter);
            passed.push(if is_scalar {
                self.value(argument, Position::Inner)
            } else {
                self.reference(argument)
            }?);
        }
        Ok(format!("{}({})", callee.path_from(self.this), passed.join(", ")))
    }

    /// A tail call of the function itself. All the arguments are computed before any slot changes.
    fn next_turn(&mut self, arguments: &[Value]) -> Result<String> {
        let (mut slots, mut values) = (String::new(), String::new());
        for (index, argument) in arguments.iter().enumerate() {
            if self.binder(argument)? != Some(index) {
                self.changed.insert(index);
                slots += &format!("{}, ", slot(index));
                values += &format!("{}, ", self.value(argument, Position::Inner)?);
            }
        }
        self.loops = true;
        Ok(format!("{{\n({}) = ({});\ncontinue;\n}}", slots.trim_end(), values.trim_end()))
    }

    fn construction(&mut self, node: &Value) -> Result<String> {
        let (name, arguments) = (node.text("name")?, node.list("args")?);
        if let Some(number) = natives::numeral(node) {
            return Ok(format!("{number}_u64"));
        }
        if name.starts_with('%') {
            let template =
                natives::construction(name).ok_or_else(|| Refusal::NativeConstruction(name.into()))?;
            let parts =
                if template.contains("&0") { self.references(arguments) } else { self.values(arguments) }?;
            return Ok(natives::fill(&template.replace("&0", "$0"), &parts));
        }
        let (path, is_shared) = self.constructor(name)?;
        let built = path + &enclosed("(", self.values(arguments)?, ")");
        Ok(if is_shared { format!("Shared::new({built})") } else { built })
    }

    /// Its path, and whether its type stands behind a pointer.
    fn constructor(&self, name: &str) -> Result<(String, bool)> {
        let declared = self.program.resolve(self.this, Namespace::Constructor, name)?;
        let variant = names::term(name.rsplit('.').next().unwrap_or(name));
        Ok((
            format!("{}::{variant}", declared.path_from(self.this)),
            types::is_shared(self.program, declared),
        ))
    }

    fn case(&mut self, node: &Value, position: Position) -> Result<String> {
        let subject = self.reference(&node["expr"])?;
        let (mut view, mut arms, depth) = (natives::IN_PLACE, String::new(), self.scope.len());
        for case in node.list("cases")? {
            let pattern = match case["pat"].what()? {
                "pat:wild" => "_".into(),
                "pat:rel" => return self.case_naming_its_subject(node, case["pat"].text("name")?, position),
                "pat:constructor" => {
                    let pattern;
                    (view, pattern) = self.pattern(&case["pat"])?;
                    pattern
                }
                other => return Err(Refusal::of_node(other)),
            };
            arms += &format!("{pattern} => {},\n", self.value(&case["body"], position)?);
            self.scope.truncate(depth);
        }
        Ok(format!("match {} {{\n{arms}}}", natives::fill(view, &[subject])))
    }

    /// `match e with … | x => b end` is `let y = e in match y with … | _ => let x = y in b end`. A Rust pattern
    /// would bind `x` to the view of `e` instead.
    fn case_naming_its_subject(&mut self, node: &Value, name: &str, position: Position) -> Result<String> {
        let subject = json!({ "what": "expr:parameter", "index": self.scope.len() });
        let mut cases = node.list("cases")?.to_vec();
        for case in cases.iter_mut().filter(|case| case["pat"] == json!({ "what": "pat:rel", "name": name }))
        {
            let body = json!({ "what": "expr:let", "name": name, "nameval": subject, "body": case["body"] });
            *case = json!({ "pat": { "what": "pat:wild" }, "body": body });
        }
        let body = json!({ "what": "expr:case", "expr": subject, "cases": cases });
        self.value(
            &json!({ "what": "expr:let", "name": "_", "nameval": node["expr"], "body": body }),
            position,
        )
    }

    /// The template of what is matched on, and the pattern, whose variables this binds.
    fn pattern(&mut self, node: &Value) -> Result<(&'static str, String)> {
        let (name, parts) = (node.text("name")?, node.texts("argnames")?);
        let variables = self.bind(&parts).into_iter().zip(parts);
        let variables: Vec<_> =
            variables.map(|(rust, coq)| if coq == "_" { coq.into() } else { rust }).collect();
        if name.starts_with('%') {
            let (view, template) = natives::pattern(name).ok_or_else(|| Refusal::NativeMatch(name.into()))?;
            return Ok((view, natives::fill(template, &variables)));
        }
        let (path, is_shared) = self.constructor(name)?;
        let view = if is_shared { natives::BEHIND_POINTER } else { natives::IN_PLACE };
        Ok((view, path + &enclosed("(", variables, ")")))
    }
}
