//! What the suites and the benchmarks share.

pub mod il_driver;
pub mod phrases;
pub mod workloads;

use adjudge_semantics::common::{Language, Phrase};
use adjudge_semantics::{Calculus, Script, Source, scripts};
use quickcheck::{Arbitrary, Gen};
use std::path::{Path, PathBuf};

/// The top of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is a member of the workspace")
}

/// The files under `directory` with this extension, relative to [`root`] and in order.
pub fn files_in(directory: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let directory = directory.as_ref();
    let mut files = Vec::new();
    for entry in root().join(directory).read_dir().expect("the directory exists") {
        let path = directory.join(entry.expect("the directory is readable").file_name());
        if root().join(&path).is_dir() {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// The text of a file, by its path from [`root`].
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(root().join(path)).expect("the file is readable UTF-8")
}

/// The text as a file, which must be within the limit on size.
pub fn source(text: &str) -> Source {
    Source::new(text).expect("the text is not too large")
}

/// The first `run` item among `items`, which follow `L`'s header.
#[track_caller]
pub fn script<L: Language + Calculus<Phrase = Phrase<L>>>(items: &str) -> Script<L> {
    let read = scripts(&source(&format!("calculus {}\n{items}", L::NAME)));
    read.unwrap_or_else(|error| panic!("{items:.300}\n{error:?}")).remove(0)
}

/// The file `examples/NAME.adj`.
pub fn example(name: &str) -> Source {
    source(&read(format!("examples/{name}.adj")))
}

/// The examples and the cases, which are written as a user would write them.
pub fn written_files() -> Vec<PathBuf> {
    [files_in("examples", "adj"), files_in("tests/cases", "adj")].concat()
}

/// Those that have derivations, and the instances of each rule and each fault.
pub fn files_of_derivations() -> Vec<Source> {
    let texts = written_files().into_iter().chain(files_in("tests/cli/messages", "adj")).map(read);
    texts.filter(|text| text.contains("\nderive ")).map(|text| source(&text)).collect()
}

/// How many [`cases`] there are.
pub const CASES: usize = 300;

/// Seeded cases.
pub fn cases<T: Arbitrary>() -> impl Iterator<Item = T> {
    let mut random = Gen::from_size_and_seed(100, 2011);
    (0..CASES).map(move |_| T::arbitrary(&mut random))
}

/// Panics unless each feature is in at least this many of the [`cases`].
pub fn assert_common<T: Arbitrary, const N: usize>(
    least: usize,
    features: impl Fn(&T) -> [(&'static str, bool); N],
) {
    let found: Vec<_> = cases().map(|case| features(&case)).collect();
    for feature in 0..N {
        let count = found.iter().filter(|case| case[feature].1).count();
        assert!(count >= least, "only {count} cases have {}", found[0][feature].0);
    }
}

/// Runs the Rust in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/adapton.md")]
#[doc = include_str!("../../docs/adapton-cbv.md")]
#[doc = include_str!("../../docs/engines.md")]
#[doc = include_str!("../../docs/ifl.md")]
#[doc = include_str!("../../docs/library.md")]
#[doc = include_str!("../../docs/replay.md")]
struct Manual;
