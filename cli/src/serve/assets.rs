//! All that the server ever sends, but for answers. It is embedded, so no path leads to a file.

use super::http::Response;
use crate::{examples, picture, rules};
use adjudge_semantics::{CalculusName, Source};
use serde_json::{Value, json};

macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("web/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embedded!(
    "index.html",
    "icon.svg",
    "page.css",
    "views.css",
    "by-hand.js",
    "derivation.js",
    "divider.js",
    "dom.js",
    "draft.js",
    "editor.js",
    "history.js",
    "items.js",
    "line-ends.js",
    "main.js",
    "parts.js",
    "player.js",
    "run.js",
    "server.js",
    "shelf.js",
    "storage.js",
    "tree.js",
    "undo.js"
);

pub fn file(path: &str) -> Option<Response> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (_, text) = FILES.iter().chain(&[("picture.css", picture::STYLE)]).find(|file| file.0 == name)?;
    let media_type = match name.rsplit_once('.')?.1 {
        "html" => "text/html",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some(Response::ok(media_type, *text))
}

/// What the page needs to start: the command line's file, the examples and the rules.
pub fn library(file: Option<(&str, &str)>) -> Value {
    let text = |(name, text): (&str, &str)| json!({"name": name, "text": text});
    let examples: Vec<_> = examples::ALL.iter().map(|example| text((example.name, example.text))).collect();
    let sheets: Vec<_> = CalculusName::ALL.iter().map(|&calculus| rules::document(calculus, None)).collect();
    // The browser stores a file's edits under a hash of its cleaned text.
    let served = |(name, text): (&str, &str)| {
        let source = Source::new(text);
        json!({"name": name, "text": text, "cleaned": source.as_ref().map_or(text, Source::text)})
    };
    json!({"file": file.map(served), "examples": examples, "sheets": sheets})
}
