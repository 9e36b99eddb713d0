//! How a file's bytes spell its text, in both directions.

use crate::report::Diagnostic;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::ops::Range;

/// A way to save text, other than UTF-8.
#[derive(Clone, Copy, Debug)]
pub(super) enum Encoding {
    Utf16Le,
    Utf16Be,
    /// For the bytes that are not UTF-8.
    Windows1252,
}

impl Encoding {
    /// `None` for UTF-8.
    pub(super) fn of(bytes: &[u8]) -> Result<Option<Encoding>, Box<Diagnostic>> {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..]
            | [0, 0, 0xFE, 0xFF, ..]
            | [1..=255, 0, 0, 0, ..]
            | [0, 0, 0, 1..=255, ..] => {
                Err(Diagnostic::error("this file is in UTF-32").help("save it as UTF-8"))
            }
            [b'%', b'P', b'D', b'F', ..] | [b'P', b'K', 3, 4, ..] | [b'{', b'\\', b'r', b't', b'f', ..] => {
                let title = "this is a PDF, a word processor's document or an archive, not plain text";
                Err(Diagnostic::error(title).help("save it as plain text"))
            }
            [0xFF, 0xFE, ..] | [1..=255, 0, ..] => Ok(Some(Encoding::Utf16Le)),
            [0xFE, 0xFF, ..] | [0, 1..=255, ..] => Ok(Some(Encoding::Utf16Be)),
            _ => Ok(str::from_utf8(bytes).is_err().then_some(Encoding::Windows1252)),
        }
    }

    /// The text, with its byte-order mark if it has one.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Encoding::Utf16Le => UTF_16LE.decode_without_bom_handling(bytes).0.into_owned(),
            Encoding::Utf16Be => UTF_16BE.decode_without_bom_handling(bytes).0.into_owned(),
            Encoding::Windows1252 => {
                let mut text = String::new();
                for chunk in bytes.utf8_chunks() {
                    text += chunk.valid();
                    text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
                }
                text
            }
        }
    }

    /// `bytes`, which spell `text`, with some ranges of that replaced. The other bytes stay, well-formed or not.
    pub(super) fn splice(
        self,
        (bytes, text): (&[u8], &str),
        edits: impl Iterator<Item = (Range<usize>, String)>,
    ) -> Vec<u8> {
        let mut spliced = Vec::with_capacity(bytes.len());
        let (mut rest, mut copied) = (bytes, 0);
        for (range, replacement) in edits {
            let kept = self.length(&text[copied..range.start], rest);
            spliced.extend(&rest[..kept]);
            self.push(&replacement, &mut spliced);
            rest = &rest[kept..];
            rest = &rest[self.length(&text[range.clone()], rest)..];
            copied = range.end;
        }
        spliced.extend(rest);
        spliced
    }

    /// How many of `bytes` spell `text`, which they start with.
    fn length(self, text: &str, bytes: &[u8]) -> usize {
        let Encoding::Windows1252 = self else { return bytes.len().min(2 * text.encode_utf16().count()) };
        text.chars().fold(0, |length, c| {
            let is_utf8 = bytes[length..].starts_with(c.encode_utf8(&mut [0; 4]).as_bytes());
            length + if is_utf8 { c.len_utf8() } else { 1 }
        })
    }

    fn push(self, text: &str, bytes: &mut Vec<u8>) {
        match self {
            Encoding::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Encoding::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Encoding::Windows1252 => {
                // UTF-8 is read in such a file too, and has every character.
                let encoded = WINDOWS_1252.encode(text).0;
                bytes.extend(if self.decode(&encoded) == text { &encoded } else { text.as_bytes() });
            }
        }
    }
}
