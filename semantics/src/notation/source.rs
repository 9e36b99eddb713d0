//! The one place where a file's bytes become text.

use super::recovery::Recovery;
use crate::limits;
use crate::report::Diagnostic;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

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

/// A file's text, with the traces of how it was saved or pasted removed.
#[derive(Debug)]
pub struct Source {
    text: String,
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
        let utf16 = match bytes {
            [0xFF, 0xFE, 0, 0, ..]
            | [0, 0, 0xFE, 0xFF, ..]
            | [1..=255, 0, 0, 0, ..]
            | [0, 0, 0, 1..=255, ..] => {
                let title = "this file is in UTF-32";
                return Err(Diagnostic::error(title).help("save it as UTF-8"));
            }
            [b'%', b'P', b'D', b'F', ..] | [b'P', b'K', 3, 4, ..] | [b'{', b'\\', b'r', b't', b'f', ..] => {
                let title = "this is a PDF, a word processor's document or an archive, not plain text";
                return Err(Diagnostic::error(title).help("save it as plain text"));
            }
            [0xFF, 0xFE, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
            [0xFE, 0xFF, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        if let Some(encoding) = utf16 {
            return Source::new(&encoding.decode_without_bom_handling(bytes).0);
        }
        if let Ok(text) = str::from_utf8(bytes) {
            return Source::new(text);
        }
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
        Source::new(&text)
    }

    /// Takes text that is already decoded.
    pub fn new(text: &str) -> Result<Source, Box<Diagnostic>> {
        refuse_if_too_large(text.len())?;
        if text.is_ascii() && !text.contains('\r') {
            return Ok(Source::of_clean(text.to_owned()));
        }
        let mut clean = String::with_capacity(text.len());
        for line in text.split_inclusive('\n') {
            let (line, newline) = match line.strip_suffix('\n') {
                Some(line) => (line.trim_end_matches('\r'), "\n"),
                None => (line, ""),
            };
            if line.is_ascii() && !line.contains('\r') {
                clean += line;
            } else {
                let mut plain = String::new();
                line.chars().for_each(|c| push_plain(&mut plain, c));
                // TeX sets the stroke of `≠` before the sign.
                clean.extend(plain.replace(" \u{338}=", " ≠").nfc());
            }
            clean += newline;
        }
        refuse_if_too_large(clean.len())?;
        Ok(Source::of_clean(clean))
    }

    fn of_clean(text: String) -> Source {
        Source { text, index: OnceCell::new(), recovery: RefCell::new(None) }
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

/// Appends what a keyboard would have given for `c`.
fn push_plain(text: &mut String, c: char) {
    match c {
        // Soft hyphens, zero-width and direction marks, variation selectors, byte-order marks.
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => {}
        '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => {}
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => text.push('\n'),
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => text.push('-'),
        '′' | '’' | '‘' | 'ʹ' | 'ʼ' | '´' => text.push('\''),
        '″' | '”' => text.push_str("''"),
        '‴' => text.push_str("'''"),
        '∼' | '˜' => text.push('~'),
        'ˆ' => text.push('^'),
        '∣' => text.push('|'),
        '∗' => text.push('*'),
        '∕' | '⁄' => text.push('/'),
        // Ligatures, full-width forms and mathematical alphabets.
        'ϵ' | 'ℎ' | '\u{FB00}'..='\u{FB06}' | '\u{FF01}'..='\u{FF5E}' | '\u{1D400}'..='\u{1D7FF}' => {
            text.extend([c].into_iter().nfkc());
        }
        _ if c.is_whitespace() && c != '\t' => text.push(' '),
        _ => text.push(c),
    }
}
