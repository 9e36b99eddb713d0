//! The one place where a file's bytes become text.

use super::Edits;
use super::cleaning::{Original, clean};
use super::encoding::Encoding;
use super::recovery::Recovery;
use crate::limits;
use crate::report::Diagnostic;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::sync::Arc;

/// A range of bytes in [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The range, to slice the text with.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// A line and a column, counted from 1. A column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// A file's text, with the traces of how it was saved or pasted removed, and as it was given.
#[derive(Debug)]
pub struct Source {
    text: String,
    /// `None` if nothing was removed.
    pub(super) original: Option<Arc<Original>>,
    /// The file's bytes, unless they are UTF-8.
    saved: Option<(Encoding, Vec<u8>)>,
    index: OnceCell<Index>,
    /// Present during [`Source::recovering`].
    pub(super) recovery: RefCell<Option<Recovery>>,
}

#[derive(Debug)]
struct Index {
    line_starts: Vec<u32>,
    /// How many characters precede each block, so that a very long line is not counted again.
    block_starts: Vec<usize>,
}

const BLOCK: usize = 1024;

impl Source {
    /// Decodes UTF-8 or UTF-16. Bytes that are not UTF-8 are read as Windows-1252.
    pub fn decode(bytes: &[u8]) -> Result<Source, Box<Diagnostic>> {
        refuse_if_too_large(bytes.len())?;
        let Some(encoding) = Encoding::of(bytes)? else {
            return Source::new(&String::from_utf8_lossy(bytes));
        };
        Ok(Source { saved: Some((encoding, bytes.to_owned())), ..Source::new(&encoding.decode(bytes))? })
    }

    /// Takes text that is already decoded.
    pub fn new(written: &str) -> Result<Source, Box<Diagnostic>> {
        refuse_if_too_large(written.len())?;
        let text = clean(written);
        refuse_if_too_large(text.len())?;
        let original = (text != written).then(|| Arc::new(Original::new(written)));
        Ok(Source { text, original, saved: None, index: OnceCell::new(), recovery: RefCell::new(None) })
    }

    /// The text as it was given, with its line endings, and its byte-order mark if it has one.
    pub fn written(&self) -> &str {
        self.original.as_ref().map_or(&self.text, |original| &original.text)
    }

    /// The bytes of [`Source::written`] that a range of [`Source::text`] comes from. An invisible character
    /// at either end is left out, and an empty range does not part one from its line.
    pub fn written_range(&self, range: Range<usize>) -> Range<usize> {
        let Some(original) = &self.original else { return range };
        if !range.is_empty() {
            return original.start(range.start)..original.end(range.end);
        }
        let starts_line = self.text.get(..range.start).is_some_and(|before| before.ends_with('\n'));
        let offset = if starts_line { original.end(range.start) } else { original.start(range.start) };
        offset..offset
    }

    /// The written text after `edits`, and its bytes if the file is not saved as UTF-8.
    pub(super) fn edited(&self, edits: &Edits) -> (String, Option<Vec<u8>>) {
        let written = self.written();
        let line_ending = match written.find(['\r', '\n']).map(|offset| &written.as_bytes()[offset..]) {
            Some([b'\r', b'\r' | b'\n', ..]) if written.contains("\r\n") => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let replacements = || {
            edits
                .iter()
                .map(|(span, text)| (self.written_range(span.range()), text.replace('\n', line_ending)))
        };
        let (mut text, mut copied) = (String::with_capacity(written.len()), 0);
        for (range, replacement) in replacements() {
            text.extend([&written[copied..range.start], &replacement]);
            copied = range.end;
        }
        text += &written[copied..];
        (text, self.saved.as_ref().map(|(encoding, bytes)| encoding.splice((bytes, written), replacements())))
    }

    /// The cleaned text, which spans refer to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where `span` begins.
    pub fn position(&self, span: Span) -> Position {
        let index = self.index();
        let offset = span.range().start.min(self.text.len());
        let line = index.line_starts.partition_point(|&start| start as usize <= offset);
        let characters_before = |offset: usize| {
            let block = offset / BLOCK;
            index.block_starts[block] + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
        };
        let line_start = index.line_starts[line - 1] as usize;
        Position { line, column: characters_before(offset) - characters_before(line_start) + 1 }
    }

    /// The bytes of a line, counted from 1, without its newline.
    pub fn line(&self, line: usize) -> Option<Range<usize>> {
        let starts = &self.index().line_starts;
        let start = *starts.get(line.checked_sub(1)?)? as usize;
        Some(start..starts.get(line).map_or(self.text.len(), |&next| next as usize - 1))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let newlines = self.text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
            let blocks = self.text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
                *total += count_characters(block);
                Some(*total)
            });
            Index {
                line_starts: [0].into_iter().chain(newlines).collect(),
                block_starts: [0].into_iter().chain(blocks).collect(),
            }
        })
    }
}

fn refuse_if_too_large(bytes: usize) -> Result<(), Box<Diagnostic>> {
    if bytes <= limits::FILE_BYTES {
        return Ok(());
    }
    Err(Diagnostic::error(format!("this file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20)))
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
