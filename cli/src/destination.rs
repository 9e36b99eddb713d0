//! `-o FILE`: a document is written whole or not at all, and not over a text that it would lose.

use adjudge_semantics::{CalculusName, Source};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The file that gets a command's output.
pub struct Destination {
    /// With its links followed, so that a link stays a link.
    path: PathBuf,
    /// Whether what the command prints may replace a file of items. A fresh sheet must not replace its answers.
    replaces_items: bool,
}

impl Destination {
    /// Refuses, before any work is done, a path that cannot be written or that is one of `inputs`.
    pub fn new<'p>(path: &Path, inputs: impl IntoIterator<Item = &'p Path>) -> Result<Destination, String> {
        let resolved = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let shown = path.display();
        if resolved.is_dir() {
            return Err(format!("`{shown}` is a directory: `-o` names a file"));
        }
        if !folder_of(&resolved).is_dir() {
            return Err(format!(
                "cannot write `{shown}`: there is no directory `{}`",
                folder_of(path).display()
            ));
        }
        if resolved.metadata().is_ok_and(|file| file.permissions().readonly()) {
            return Err(format!("cannot write `{shown}`: it is read-only"));
        }
        // The shell may have redirected standard input from it.
        let file_of = |input: &'p Path| if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
        if resolved.is_file()
            && inputs
                .into_iter()
                .any(|input| file_of(input).canonicalize().is_ok_and(|input| input == resolved))
        {
            return Err(format!("`{shown}` is an input of this command, and `-o` would overwrite it"));
        }
        Ok(Destination { path: resolved, replaces_items: true })
    }

    /// For a command that prints a file to start from.
    pub fn sparing_items(self) -> Destination {
        Destination { replaces_items: false, ..self }
    }

    pub fn write(&self, document: &[u8]) -> io::Result<()> {
        let old = self.path.metadata().ok();
        // A device or a pipe cannot be replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::write(&self.path, document);
        }
        if fs::read(&self.path).is_ok_and(|old| words_after_header(&old).is_some() && old != document)
            && !(self.replaces_items && words_after_header(document).is_some_and(|words| words > 1))
        {
            return Err(io::Error::other(format!(
                "`{}` is an adjudge file, which this would replace; name another file, or remove it first",
                self.path.display()
            )));
        }
        // Unlike a temporary file's own, these are the permissions of any new file.
        let create = |path: &Path| fs::File::create_new(path);
        let mut draft = tempfile::Builder::new().make_in(folder_of(&self.path), create)?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(document)?;
        draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}

/// `None` unless the bytes are a file that the commands could read. A header's variant is one word.
fn words_after_header(bytes: &[u8]) -> Option<usize> {
    let source = Source::decode(bytes).ok().filter(|source| CalculusName::of(source).is_ok())?;
    Some(source.text().split_whitespace().count().saturating_sub(2))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
