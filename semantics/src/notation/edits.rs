//! Replacements in a file's text.

use super::Span;

/// Replacements of spans that do not overlap, in the order of the text.
#[derive(Default)]
pub(crate) struct Edits {
    /// All the replacements, since a long derivation has millions.
    text: String,
    /// Each span, and where its replacement ends in `text`.
    spans: Vec<(Span, usize)>,
}

impl Edits {
    pub(super) fn push<'p>(&mut self, span: Span, replacement: impl IntoIterator<Item = &'p str>) {
        self.text.extend(replacement);
        self.spans.push((span, self.text.len()));
    }

    pub(super) fn append(&mut self, later: &Edits) {
        later.iter().for_each(|(span, replacement)| self.push(span, [replacement]));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// Whether the last edit ends at `offset`.
    pub(super) fn reaches(&self, offset: u32) -> bool {
        self.spans.last().is_some_and(|(span, _)| span.end == offset)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Span, &str)> {
        let starts = [0].into_iter().chain(self.spans.iter().map(|&(_, end)| end));
        self.spans.iter().zip(starts).map(|(&(span, end), start)| (span, &self.text[start..end]))
    }
}
