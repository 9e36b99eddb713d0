//! Accented letters and typographers' signs, put together from LaTeX's standard fonts.
//!
//! The commands that are not LaTeX's own are in `preamble.tex`. The typewriter font has ASCII where the others
//! have dashes, quotation marks and some accents, so those come from the roman font.

use crate::escape;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// In ASCII, for LaTeX's text mode. A line may break inside a long word.
pub fn text(text: &str) -> String {
    const LONGEST_WORD: usize = 24;
    let glyphs = |piece| match piece {
        Piece::Plain(plain) => plain.chars().map(escape::latex).collect(),
        Piece::Drawn(drawn) => vec![drawn],
    };
    let (mut set, mut length) = (String::new(), 0);
    for glyph in pieces(text).into_iter().flat_map(glyphs) {
        length = if glyph == " " { 0 } else { length + if glyph.contains("U+") { 8 } else { 1 } };
        if length > LONGEST_WORD {
            set += "\\allowbreak{}";
            length = 0;
        }
        set += &glyph;
    }
    set
}

/// [`text`], for what stays on one line.
pub fn unbroken(text: &str) -> String {
    let set = |piece| match piece {
        Piece::Plain(plain) => plain.chars().map(escape::latex).collect(),
        Piece::Drawn(drawn) => drawn,
    };
    pieces(text).into_iter().map(set).collect()
}

pub fn is_spelt_by_code(c: char) -> bool {
    escape::is_spelt_by_code(c) && !is_combining_mark(c) && drawn(&c.to_string()).is_none()
}

enum Piece {
    /// Text that needs only escaping.
    Plain(String),
    Drawn(String),
}

fn pieces(text: &str) -> Vec<Piece> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let marks = rest[first.len_utf8()..].trim_start_matches(is_combining_mark);
        let (letter, after) = rest.split_at(rest.len() - marks.len());
        rest = after;
        // Among codes, a joiner is as much a part of the spelling as a letter is.
        let is_among_codes = |plain: &str| plain.chars().next_back().is_some_and(is_spelt_by_code);
        match (drawn(letter), pieces.last_mut()) {
            (_, Some(Piece::Plain(plain))) if is_invisible(first) && is_among_codes(plain) => {
                *plain += letter
            }
            (Some(drawn), _) => pieces.push(Piece::Drawn(drawn)),
            (None, Some(Piece::Plain(plain))) => *plain += letter,
            (None, _) => pieces.push(Piece::Plain(letter.to_owned())),
        }
    }
    pieces
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// A character with the marks that follow it, unless escaping is all that can be done for it.
fn drawn(letter: &str) -> Option<String> {
    /// More would reach into the next line.
    const MOST_MARKS: usize = 4;
    if letter.is_ascii() {
        return None;
    }
    let mut parts = letter.nfd();
    let base = parts.next()?;
    let marks: Vec<_> = parts.filter(|mark| !matches!(mark, '\u{FE00}'..='\u{FE0F}')).collect();
    if marks.is_empty() {
        return special(base);
    }
    let accents = marks.iter().map(|&mark| accent(base, mark)).collect::<Option<Vec<_>>>()?;
    let is_covered = accents.iter().any(|accent| matches!(accent, Accent::Own(_) | Accent::Above(_)));
    let bare = match base {
        _ if marks.len() > MOST_MARKS => return None,
        'i' | 'j' if is_covered => format!("\\{base}"),
        _ if base.is_alphabetic() => {
            special(base).or_else(|| (!escape::is_spelt_by_code(base)).then(|| escape::latex(base)))?
        }
        _ => return None,
    };
    // TeX's own accents sit only on a single character.
    let is_single = base.is_ascii() && accents.len() == 1;
    Some(accents.into_iter().fold(bare, |letter, accent| match accent {
        Accent::Own(command) if is_single => format!("\\{command}{{{letter}}}"),
        Accent::Own(command) => format!("\\markabove{{\\{command}{{}}}}{{{letter}}}"),
        Accent::Above(mark) => format!("\\markabove{{{mark}}}{{{letter}}}"),
        Accent::Below(mark) => format!("\\markbelow{{{mark}}}{{{letter}}}"),
        Accent::Attached(command) => format!("\\{command}{{{letter}}}"),
    }))
}

enum Accent {
    /// The command for an accent above that every font has.
    Own(char),
    /// A mark as it would stand over an `x`.
    Above(&'static str),
    /// Likewise, to be moved under the letter.
    Below(&'static str),
    /// The command for a mark that touches the letter, or stands beside it.
    Attached(&'static str),
}

fn accent(base: char, mark: char) -> Option<Accent> {
    Some(match (mark, base) {
        // Czech and Slovak write these carons as apostrophes, and Latvian its cedillas as commas.
        ('\u{30C}', 'd' | 'l' | 't' | 'L') => Accent::Attached("apostrophed"),
        ('\u{327}', 'g') | ('\u{312}', _) => Accent::Above("\\smallmark{`}"),
        ('\u{327}', 'G' | 'K' | 'k' | 'L' | 'l' | 'N' | 'n' | 'R' | 'r') | ('\u{326}', _) => {
            Accent::Below("\\smallmark{'}")
        }
        ('\u{300}', _) => Accent::Own('`'),
        ('\u{301}', _) => Accent::Own('\''),
        ('\u{302}', _) => Accent::Own('^'),
        ('\u{303}', _) => Accent::Own('~'),
        ('\u{304}' | '\u{305}', _) => Accent::Own('='),
        ('\u{306}', _) => Accent::Own('u'),
        ('\u{307}', _) => Accent::Above("\\.{}"),
        ('\u{308}', _) => Accent::Own('"'),
        ('\u{309}', _) => Accent::Above("\\hookmark"),
        ('\u{30A}', _) => Accent::Above("\\char23"),
        ('\u{30B}', _) => Accent::Above("\\H{}"),
        ('\u{30C}', _) => Accent::Own('v'),
        ('\u{30F}', _) => Accent::Above("\\reflectbox{\\upshape\\H{}}"),
        ('\u{311}', _) => Accent::Above("\\archmark"),
        ('\u{313}' | '\u{315}', _) => Accent::Above("\\smallmark{'}"),
        ('\u{31B}', _) => Accent::Attached("horned"),
        ('\u{323}', _) => Accent::Below("\\.{}"),
        ('\u{324}', _) => Accent::Below("\\\"{}"),
        ('\u{325}', _) => Accent::Below("\\char23"),
        ('\u{327}', _) => Accent::Attached("cedilla"),
        ('\u{328}', _) => Accent::Attached("ogonek"),
        ('\u{32C}', _) => Accent::Below("\\v{}"),
        ('\u{32D}', _) => Accent::Below("\\^{}"),
        ('\u{32E}', _) => Accent::Below("\\u{}"),
        ('\u{32F}', _) => Accent::Below("\\archmark"),
        ('\u{330}', _) => Accent::Below("\\~{}"),
        ('\u{331}' | '\u{332}', _) => Accent::Below("\\={}"),
        _ => return None,
    })
}

/// Each character, followed by what draws it. `\barred` takes the bar's start, length and height in the letter's box.
const SPECIALS: &str = r"ł\slashed{l} Ł\slashed[.3]{L} ø\o Ø\O æ\ae Æ\AE œ\oe Œ\OE ß\ss ẞ\scalebox{1.3}[1]{\ss} ı\i ȷ\j
    đ\barred{.45}{.6}{.78}{d} Đ\barred{0}{.55}{.48}{D} Ð\barred{0}{.55}{.48}{D} Ɖ\barred{0}{.55}{.48}{D}
    ħ\barred{0}{.6}{.78}{h} Ħ\barred{0}{1}{.72}{H} ŧ\barred{0}{.9}{.38}{t} Ŧ\barred{.25}{.5}{.48}{T}
    ƀ\barred{0}{.6}{.78}{b} Ƀ\barred{0}{.55}{.25}{B} ɨ\barred{0}{1}{.32}{i} Ɨ\barred{0}{1}{.48}{I}
    ʉ\barred{0}{1}{.48}{u} Ʉ\barred{0}{1}{.48}{U} ƶ\barred{.1}{.8}{.48}{z} Ƶ\barred{.2}{.6}{.48}{Z}
    ǥ\barred{0}{1}{-.25}{g} Ǥ\barred{.55}{.45}{.18}{G} ƚ\barred{0}{1}{.48}{l} Ƚ\barred{0}{.55}{.48}{L}
    ɵ\barred{.1}{.8}{.48}{o} Ɵ\barred{.1}{.8}{.48}{O} ð\ensuremath{\eth} þ\rlap{b}p Þ\capitalthorn
    ŋ\tailed{n} Ŋ\tailed{N} ŀl\ensuremath{\cdot} ĿL\llap{\ensuremath{\cdot}\,} ŉ\textrm{'}n ĸ\scalebox{.9}[.63]{K}
    ſ\longs ə\turned{e} ǝ\turned{e} Ə\scalebox{1.5}{\turned{e}} Ǝ\reflectbox{E} ɔ\turned{c} Ɔ\turned{C}
    ɛ\ensuremath{\varepsilon} Ɛ\reflectbox{3} ƒ\textrm{\itshape{}f} ʒ\raisebox{-.5ex}{3} Ʒ3 ẚa\textrm{'}
    “\textrm{``} ”\textrm{''} ‘\textrm{`} ’\textrm{'} ʼ\textrm{'} ʻ\textrm{`} „\textrm{,\kern-.1em,} ‚\textrm{,}
    «\guillemet{\ll} »\guillemet{\gg} ‹\guillemet{<} ›\guillemet{>} ¡\textrm{!`} ¿\textrm{?`}
    ‐- ‑\mbox{-} ‒\textrm{--} –\textrm{--} —\textrm{---} ―\textrm{---} ´\'{} ˆ\^{} ˜\~{}
    ′\ensuremath{{}'} ʹ\ensuremath{{}'} ″\ensuremath{{}''} ‴\ensuremath{{}'''} ∼\ensuremath{\sim} ∣\ensuremath{\mid}
    ∗\ensuremath{\ast} ∕/ ⁄/ ϵ\ensuremath{\epsilon} °\ensuremath{{}^\circ} •\ensuremath{\bullet}
    §\ensuremath{\mathsection} ¶\ensuremath{\mathparagraph} †\ensuremath{\dagger} ±\ensuremath{\pm}";

/// A character that is no letter with accents, and that `escape` cannot draw in every font.
fn special(c: char) -> Option<String> {
    let parts = || unbroken(&[c].into_iter().nfkc().collect::<String>());
    let drawn = match c {
        _ if c.is_ascii() => return None,
        '\u{A0}' | '\u{202F}' => "~".to_owned(),
        '\u{AD}' => "\\-".to_owned(),
        _ if c.is_whitespace() => return Some(" ".to_owned()),
        _ if is_invisible(c) => "\\kern0pt".to_owned(),
        '！'..='～' | '﹣' => format!("\\makebox[1em]{{{}}}", parts()),
        'Ĳ' | 'ĳ' | 'Ǆ'..='ǌ' | 'Ǳ'..='ǳ' | 'ﬀ'..='ﬆ' | 'ℎ' => parts(),
        '\u{1D400}'..='\u{1D7FF}' if escape::is_spelt_by_code(c) && [c].into_iter().nfkc().ne([c]) => {
            format!("\\textit{{{}}}", parts())
        }
        _ => SPECIALS.split_whitespace().find_map(|entry| entry.strip_prefix(c))?.to_owned(),
    };
    Some(format!("{{{drawn}}}"))
}

#[test]
fn every_character_is_set_in_ascii() {
    assert!(('\0'..='\u{1FFFF}').all(|c| text(&c.to_string()).is_ascii()));
}
