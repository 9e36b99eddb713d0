//! From bytes of the cleaned text, which spans count, to UTF-16 units of the text as it was typed, which
//! the browser counts.

use adjudge_semantics::{Source, Span};
use std::ops::Range;

pub struct Offsets {
    /// `None` for a text that is too large to have any spans.
    source: Option<Source>,
    /// Where each typed character beyond ASCII ends, and how many more bytes than units there are up to there.
    surpluses: Vec<(usize, usize)>,
}

impl Offsets {
    pub fn new(typed: &str) -> Offsets {
        let wide = typed.char_indices().filter(|(_, c)| !c.is_ascii());
        let surpluses = wide.scan(0, |surplus, (start, c)| {
            *surplus += c.len_utf8() - c.len_utf16();
            Some((start + c.len_utf8(), *surplus))
        });
        Offsets { source: Source::new(typed).ok(), surpluses: surpluses.collect() }
    }

    pub fn range(&self, bytes: Range<usize>) -> [usize; 2] {
        let typed = self.source.as_ref().map(|source| source.written_range(bytes)).unwrap_or_default();
        [typed.start, typed.end].map(|byte| {
            let before = &self.surpluses[..self.surpluses.partition_point(|&(end, _)| end <= byte)];
            byte - before.last().map_or(0, |&(_, surplus)| surplus)
        })
    }

    pub fn span(&self, span: Span) -> [usize; 2] {
        self.range(span.range())
    }
}
