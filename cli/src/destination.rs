//! `-o FILE`: a document is written whole or not at all, and never over a file that it is made from.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The file that gets a command's output.
pub struct Destination {
    /// With its links followed, so that a link stays a link.
    path: PathBuf,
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
        if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == resolved)) {
            return Err(format!("`{shown}` is an input of this command, and `-o` would overwrite it"));
        }
        Ok(Destination { path: resolved })
    }

    pub fn write(&self, document: &[u8]) -> io::Result<()> {
        let old = self.path.metadata().ok();
        // A device or a pipe cannot be replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::write(&self.path, document);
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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
