//! Removes the traces of how a text was saved or pasted, and finds the way back to it.

use std::ops::Range;
use std::sync::OnceLock;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// TeX sets the stroke of `≠` before the sign.
const STROKE: &str = " \u{338}";

/// The cleaned text.
pub(super) fn clean(written: &str) -> String {
    clean_noting(written, |_| ())
}

/// A piece of the text that is cleaned as one, and comes out otherwise: mostly a character, but also a
/// letter with its accents.
#[derive(Debug)]
struct Change {
    written: Range<u32>,
    clean: Range<u32>,
}

/// A text as it is written, where that is not the cleaned text.
#[derive(Debug)]
pub(super) struct Original {
    pub(super) text: String,
    /// In order. Checking never asks for them.
    changes: OnceLock<Vec<Change>>,
}

impl Original {
    pub(super) fn new(text: &str) -> Original {
        Original { text: text.to_owned(), changes: OnceLock::new() }
    }

    /// The last change that starts before this offset of the cleaned text.
    fn change_before(&self, offset: usize) -> Option<&Change> {
        let changes = self.changes.get_or_init(|| {
            let mut changes = Vec::new();
            clean_noting(&self.text, |change| changes.push(change));
            changes
        });
        changes[..changes.partition_point(|change| (change.clean.start as usize) < offset)].last()
    }

    /// Where the character at `offset` of the cleaned text is written. What is invisible before it is passed.
    pub(super) fn start(&self, offset: usize) -> usize {
        match self.change_before(offset + 1) {
            Some(last) if offset < last.clean.end as usize => last.written.start as usize,
            Some(last) => last.written.end as usize + (offset - last.clean.end as usize),
            None => offset,
        }
    }

    /// Where the character before `offset` ends as it is written. What is invisible after it is left out.
    pub(super) fn end(&self, offset: usize) -> usize {
        self.change_before(offset)
            .map_or(offset, |last| last.written.end as usize + offset.saturating_sub(last.clean.end as usize))
    }
}

fn clean_noting(written: &str, mut note: impl FnMut(Change)) -> String {
    let mut clean = String::with_capacity(written.len());
    let mut plain = String::new();
    let mut rest = written;
    loop {
        let ascii = rest.bytes().take_while(|&byte| byte.is_ascii() && byte != b'\r').count();
        if ascii == rest.len() {
            return clean + rest;
        }
        // The last letter may have an accent.
        let kept = if rest.as_bytes()[ascii] == b'\r' { ascii } else { ascii.saturating_sub(1) };
        clean += &rest[..kept];
        rest = &rest[kept..];
        let returns = rest.bytes().take_while(|&byte| byte == b'\r').count();
        let (written_start, clean_start) = (written.len() - rest.len(), clean.len());
        if returns > 0 && !rest[returns..].starts_with('\n') {
            clean.extend(std::iter::repeat_n('\n', returns));
            rest = &rest[returns..];
            continue;
        }
        let length = if returns > 0 {
            clean.push('\n');
            returns + 1
        } else {
            take_piece(rest, &mut plain, &mut clean)
        };
        if clean[clean_start..] != rest[..length] {
            note(Change {
                written: written_start as u32..(written_start + length) as u32,
                clean: clean_start as u32..clean.len() as u32,
            });
        }
        rest = &rest[length..];
    }
}

/// Cleans the piece that `text` starts with onto `clean`, and gives its length. `plain` is room to work in.
fn take_piece(text: &str, plain: &mut String, clean: &mut String) -> usize {
    plain.clear();
    let mut length = 0;
    for (offset, c) in text.char_indices() {
        let before = plain.len();
        push_plain(plain, c);
        let (piece, next) = plain.split_at(before);
        let is_invisible = next.is_empty();
        if offset > 0 && !is_invisible && (piece.is_empty() || !continues(piece, next)) {
            plain.truncate(before);
            break;
        }
        if !is_invisible || piece.is_empty() {
            length = offset + c.len_utf8();
        }
    }
    match plain.strip_prefix(STROKE).and_then(|rest| rest.strip_prefix('=')) {
        Some(accents) => clean.extend(" ≠".chars().chain(accents.chars()).nfc()),
        None if is_nfc_quick(plain.chars()) == IsNormalized::Yes => clean.push_str(plain),
        None => clean.extend(plain.nfc()),
    }
    length
}

/// Whether `next` could combine with `piece`.
fn continues(piece: &str, next: &str) -> bool {
    let combines =
        |c: char| canonical_combining_class(c) != 0 || is_nfc_quick([c].into_iter()) != IsNormalized::Yes;
    // A character such as the Greek question mark is only respelt.
    piece == STROKE && next == "=" || next.starts_with(combines) && next.nfd().next().is_some_and(combines)
}

/// Appends what a keyboard would have given for `c`.
fn push_plain(text: &mut String, c: char) {
    match c {
        // Soft hyphens, zero-width and direction marks, variation selectors, byte-order marks.
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => {}
        '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => {}
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => text.push('\n'),
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => text.push('-'),
        '\u{374}' | '′' | '’' | '‘' | 'ʹ' | 'ʼ' | '´' => text.push('\''),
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
        _ if c.is_whitespace() && !c.is_ascii() => text.push(' '),
        _ => text.push(c),
    }
}
