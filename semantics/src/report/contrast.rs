//! Two unequal phrases, quoted so that a reader sees how they differ.

use super::alike::{look_alike, telling_apart, unmasked, written_out};
use super::difference;
use super::words::{quote, quote_under};
use crate::notation::Notation;
use crate::term::Name;

/// Larger phrases are not written out in search of where they differ.
const MOST_NODES: u64 = 20_000;
/// Up to this size, two phrases read better whole than by the parts in which they differ.
const SMALL: u64 = 8;

/// How to show two phrases.
pub(crate) struct Contrast {
    pub(crate) shown: [String; 2],
    /// What made them look alike, if something did.
    pub(crate) note: Option<String>,
    /// Whether what is shown lies strictly inside the phrases.
    pub(crate) is_inside: bool,
}

/// Two phrases, or else the parts in which they differ.
pub(crate) fn contrast<P: Notation>(one: &P, other: &P) -> Contrast {
    let whole = [quote(one), quote(other)];
    let is_small = one.summary().size().max(other.summary().size()) <= SMALL;
    if is_small && !look_alike(&whole[0], &whole[1]) {
        return Contrast::of(whole, None);
    }
    difference(one, other).and_then(|it| it.contrast()).unwrap_or_else(|| contrast_under([one, other], &[]))
}

/// The start of each phrase with `between` them, or else, if those look alike, what tells the two apart.
pub(crate) fn set_against<P: Notation>(one: P, between: &str, other: P) -> String {
    let starts = [format!("{one:?}"), format!("{other:?}")];
    if !look_alike(&starts[0], &starts[1]) {
        return starts.join(between);
    }
    let Contrast { shown, is_inside, .. } = contrast(&one, &other);
    shown.map(|part| if is_inside { format!("a phrase with {part}") } else { part }).join(between)
}

/// Two phrases that stand under `binders`, and differ in their outermost nodes.
pub(super) fn contrast_under<P: Notation>(sides: [&P; 2], binders: &[Name]) -> Contrast {
    let quoted = sides.map(|side| quote_under(side, binders));
    if quoted[0] != quoted[1] {
        return Contrast::of(quoted, None).unmasked();
    }
    let [one, other] = sides.map(|side| side.summary());
    if one.size().max(other.size()) <= 1 && one.open() != other.open() {
        return variables(&quoted[0], [one.open(), other.open()]);
    }
    match sides.map(|side| written_out(side, MOST_NODES)) {
        [Some(one), Some(other)] if one != other => excerpts([&one, &other], quoted[0].starts_with('`')),
        _ if sides[0].sort() != sides[1].sort() => {
            Contrast::of(sides.map(|side| format!("{} as {}", quoted[0], side.sort().describe())), None)
        }
        _ => {
            let [start, _] = quoted;
            Contrast::of([start, "another that starts in the same way".to_owned()], None)
        }
    }
}

/// Two variables of one name. `reaches` counts the binders up to each one's own, and is 0 if it has none.
fn variables(name: &str, reaches: [u32; 2]) -> Contrast {
    let place = |side: usize| match (reaches[side], reaches[1 - side]) {
        (0, _) => "free",
        (_, 0) => "bound",
        (own, other) if own > other => "outer",
        _ => "inner",
    };
    let captured = if reaches.contains(&0) { "free" } else { "outer" };
    let note =
        format!("the inner binder of {name} captures the {captured} {name}: give that binder another name");
    Contrast::of([0, 1].map(|side| format!("the {} {name}", place(side))), Some(note))
}

/// The ends of two long texts, and the stretch in which they first differ.
fn excerpts(texts: [&str; 2], has_quotes: bool) -> Contrast {
    const ENDS: usize = 6;
    const AROUND: usize = 12;
    let [one, other] = texts.map(|text| text.chars().collect::<Vec<_>>());
    let first = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let is_number = |text: &[char]| text.iter().all(|&c| c.is_ascii_digit() || c == '-');
    let unit = if is_number(&one) && is_number(&other) { "digit" } else { "character" };
    let sign = usize::from(unit == "digit" && one.starts_with(&['-']));
    let excerpt = |text: &[char]| {
        let is_kept = |at: usize| at < ENDS || at.abs_diff(first) <= AROUND || at + ENDS >= text.len();
        let shown = |at: usize| if is_kept(at) { Some(text[at]) } else { is_kept(at - 1).then_some('…') };
        let mark = if has_quotes { "`" } else { "" };
        let kept = format!("{mark}{}{mark}", (0..text.len()).filter_map(shown).collect::<String>());
        // In a row of equal digits, one more is not seen.
        let is_counted = one.len() != other.len() && !text.contains(&' ');
        if is_counted { format!("{kept} ({} {unit}s)", text.len() - sign) } else { kept }
    };
    let note = format!("they first differ at {unit} {}", first + 1 - sign);
    Contrast::of([excerpt(&one), excerpt(&other)], Some(note)).unmasked()
}

impl Contrast {
    fn of(shown: [String; 2], note: Option<String>) -> Contrast {
        Contrast { shown, note, is_inside: false }
    }

    fn unmasked(self) -> Contrast {
        let texts = self.shown.each_ref().map(String::as_str);
        if !look_alike(texts[0], texts[1]) {
            return self;
        }
        Contrast::of(unmasked(texts), Some(telling_apart(texts)))
    }
}
