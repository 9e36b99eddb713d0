//! The declarations that Coq has extracted, and what their names refer to.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use serde_json::Value;

use crate::json::{self, Node};
use crate::names;
use crate::refusal::{Refusal, Result};

/// The folder of every file that is not the project's own.
pub const LIBRARY: &str = "Library";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct File {
    pub folder: String,
    pub name: String,
}

impl fmt::Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}.v", self.folder, self.name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Type,
    Constructor,
    Function,
}

pub struct Declaration {
    pub file: File,
    pub name: String,
    pub namespace: Namespace,
    pub json: Value,
    /// The folder whose extraction wrote it, which says what file a name such as `Syntax.value` is in.
    unit: String,
}

pub struct Program {
    proofs: PathBuf,
    /// In Coq's order.
    pub declarations: Vec<Declaration>,
    /// A constructor leads to its type.
    index: BTreeMap<(File, Namespace, String), usize>,
}

impl Program {
    /// Reads `extraction/Folder/File.json`, where each folder holds one `Separate Extraction`.
    pub fn load(proofs: &Path, extraction: &Path) -> Result<Self> {
        let mut program = Self { proofs: proofs.into(), declarations: Vec::new(), index: BTreeMap::new() };
        for folder in sorted_entries(extraction)? {
            let unit = folder.file_name().unwrap_or_default().to_string_lossy();
            for path in sorted_entries(&folder)? {
                let text = fs::read_to_string(&path).map_err(Refusal::of_file(&path))?;
                program.add_file(&unit, &text).map_err(|why| why.within(path.display()))?;
            }
        }
        Ok(program)
    }

    fn add_file(&mut self, unit: &str, text: &str) -> Result<()> {
        let module = json::parse(text)?;
        let file = self.file(unit, module.text("name")?);
        for node in module.list("declarations")? {
            match node.what()? {
                "decl:ind" | "decl:type" => self.add(unit, &file, Namespace::Type, node)?,
                "decl:term" => self.add(unit, &file, Namespace::Function, node)?,
                "decl:fixgroup" => {
                    for item in node.list("fixlist")? {
                        self.add(unit, &file, Namespace::Function, item)?;
                    }
                }
                other => return Err(Refusal::of_node(other)),
            }
        }
        Ok(())
    }

    fn add(&mut self, unit: &str, file: &File, namespace: Namespace, json: &Value) -> Result<()> {
        let name = json.text("name")?;
        // Native definitions have their marker for a name, and those in a `Module` have a path.
        // Coq also leaves a stand-in for each member of a mutual fixpoint that nothing calls.
        if name.contains(['%', '.']) || json["value"]["body"]["msg"] == "UNUSED" {
            return Ok(());
        }
        let key = |namespace, name: &str| (file.clone(), namespace, name.to_string());
        if let Some(&earlier) = self.index.get(&key(namespace, name)) {
            let is_same = outline(&self.declarations[earlier].json) == outline(json);
            return if is_same { Ok(()) } else { Err(Refusal::Inconsistent.within(name)) };
        }
        self.index.insert(key(namespace, name), self.declarations.len());
        for constructor in json.list("constructors").unwrap_or_default() {
            self.index
                .insert(key(Namespace::Constructor, constructor.text("name")?), self.declarations.len());
        }
        let (file, name, json, unit) = (file.clone(), name.into(), json.clone(), unit.into());
        self.declarations.push(Declaration { file, name, namespace, json, unit });
        Ok(())
    }

    fn file(&self, unit: &str, name: &str) -> File {
        let has_it = |folder: &&str| self.proofs.join(folder).join(format!("{name}.v")).exists();
        File {
            folder: [unit, "Common", "Test"].into_iter().find(has_it).unwrap_or(LIBRARY).into(),
            name: name.into(),
        }
    }

    /// The position of the declaration that `name` refers to inside `user`.
    pub fn position(&self, user: &Declaration, namespace: Namespace, name: &str) -> Result<usize> {
        let key = match name.split_once('.') {
            Some((file, rest)) => (self.file(&user.unit, file), namespace, rest.into()),
            None => (user.file.clone(), namespace, name.into()),
        };
        self.index.get(&key).copied().ok_or_else(|| Refusal::Undefined(name.into()))
    }

    pub fn resolve(&self, user: &Declaration, namespace: Namespace, name: &str) -> Result<&Declaration> {
        Ok(&self.declarations[self.position(user, namespace, name)?])
    }

    /// The positions of the declarations that `user` names. Translating it reports those that are missing.
    pub fn uses(&self, user: &Declaration) -> Vec<usize> {
        let position = |node: &Value| {
            let namespace = match node.what().ok()? {
                "type:glob" => Namespace::Type,
                "expr:constructor" | "pat:constructor" => Namespace::Constructor,
                "expr:global" => Namespace::Function,
                _ => return None,
            };
            self.position(user, namespace, node.text("name").ok()?).ok()
        };
        json::descendants(&user.json).into_iter().filter_map(position).collect()
    }

    /// `roots`, and all that they use, in Coq's order.
    pub fn closure(&self, mut roots: Vec<usize>) -> Vec<&Declaration> {
        let mut reached = BTreeMap::new();
        while let Some(next) = roots.pop() {
            if reached.insert(next, &self.declarations[next]).is_none() {
                roots.extend(self.uses(&self.declarations[next]));
            }
        }
        reached.into_values().collect()
    }

    pub fn is_recursive(&self, declaration: &Declaration) -> bool {
        self.closure(self.uses(declaration)).into_iter().any(|used| std::ptr::eq(used, declaration))
    }
}

impl Declaration {
    pub fn rust_name(&self) -> String {
        if self.namespace == Namespace::Type { names::of_type(&self.name) } else { names::term(&self.name) }
    }

    /// How `user` refers to this. A function always has a path, so that no variable can hide it.
    pub fn path_from(&self, user: &Declaration) -> String {
        let name = self.rust_name();
        if self.file != user.file {
            format!("{}::{}::{name}", names::module(&self.file.folder), names::module(&self.file.name))
        } else if self.namespace == Namespace::Type {
            name
        } else {
            format!("self::{name}")
        }
    }
}

/// A declaration without its variables, which each extraction names in its own way.
fn outline(declaration: &Value) -> Vec<(&Value, Option<&Value>)> {
    let nodes = json::descendants(declaration).into_iter();
    let names_variable = |what: &Value| what == "expr:rel" || what == "expr:let" || what == "pat:rel";
    nodes
        .map(|node| (&node["what"], Some(&node["name"]).filter(|_| !names_variable(&node["what"]))))
        .collect()
}

fn sorted_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> = entries.map_err(Refusal::of_file(folder))?;
    paths.sort();
    Ok(paths)
}
