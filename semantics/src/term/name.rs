//! Interned names, for variables and for locations.

use super::{Key, Summarize, Summary};
use lasso::{Key as _, Spur, ThreadedRodeo};
use rustc_hash::FxBuildHasher;
use std::cmp::Ordering;
use std::fmt;
use std::sync::LazyLock;

/// Each distinct name is kept until the process ends.
static NAMES: LazyLock<ThreadedRodeo<Spur, FxBuildHasher>> = LazyLock::new(|| {
    let names = ThreadedRodeo::with_hasher(FxBuildHasher);
    // The first key belongs to `Name::BLANK`.
    names.get_or_intern_static("_");
    names
});

/// The name of a variable, a function or an abbreviation.
///
/// The notation reads letters, digits, `_` and `'`; any other name prints, but does not parse back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    /// `_`, the binder that binds nothing.
    pub const BLANK: Name = Name(0);

    /// The name spelt `text`.
    pub fn new(text: &str) -> Name {
        Name(NAMES.get_or_intern(text).into_usize() as u32)
    }

    /// The spelling.
    pub fn as_str(self) -> &'static str {
        // Only the name inside `Location::UNKNOWN` has no key.
        Spur::try_from_usize(self.0 as usize).map_or("_", |key| NAMES.resolve(&key))
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name::new(text)
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Key for Name {
    fn bits(&self) -> u64 {
        self.0.into()
    }

    /// Splits off a final number, so that `l2` sorts before `l10`.
    fn sort_key(self) -> impl Ord {
        let text = self.as_str();
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, text.len(), text)
    }
}

impl Summarize for Name {
    fn summary(&self) -> Summary {
        Summary::NOTHING
    }
}

/// A store location, written `@name`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location(Name);

impl Location {
    /// Stands for what a blank leaves undetermined. No file and no caller can name it.
    pub(crate) const UNKNOWN: Location = Location(Name(u32::MAX));

    /// The location `@name`.
    pub fn new(name: &str) -> Location {
        Location(Name::new(name))
    }

    pub(crate) fn named(name: Name) -> Location {
        Location(name)
    }

    /// The name, without its `@`.
    pub fn name(self) -> Name {
        self.0
    }
}

impl From<&str> for Location {
    fn from(name: &str) -> Location {
        Location::new(name)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Location::UNKNOWN { f.write_str("_") } else { write!(f, "@{}", self.0) }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Key for Location {
    fn bits(&self) -> u64 {
        self.0.bits()
    }

    fn sort_key(self) -> impl Ord {
        self.0.sort_key()
    }
}

impl Summarize for Location {
    fn summary(&self) -> Summary {
        if *self == Location::UNKNOWN { Summary::UNKNOWN } else { Summary::LOCATION }
    }
}
