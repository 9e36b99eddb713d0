//! `fill` changes nothing but the blanks, and comments are given as they are written.

use crate::printed_runs::meaning;
use adjudge_semantics::{Source, fill, outline};
use adjudge_tests::{files_of_derivations, source};
use quickcheck::Gen;

const COMMENT: &str = "Ada’s “first” try — pages 3–5; می\u{200C}خواهم （注意） e\u{301} ❤\u{FE0F}";

/// `«blank|text»` is a blank and what it is filled with.
#[track_caller]
fn fills(marked: &str) {
    let side = |side: usize| -> String {
        let pieces = marked.split(['«', '»']).enumerate();
        pieces.map(|(n, it)| if n % 2 == 0 { it } else { it.splitn(2, '|').nth(side).unwrap() }).collect()
    };
    let filled = |text: &str| source(text).recovering(None, fill).value.unwrap().text;
    assert_eq!(filled(&side(0)), side(1));
    assert_eq!(filled(&side(1)), side(1));
}

#[test]
fn comments_layout_and_spelling_stay() {
    fills(&format!(
        "\u{FEFF}Sheet 1, by Ada\r\n# {COMMENT}\r\nCalculus  SAIL\r\nderive d:\r\n  # KEEP: a miss\r\n\
         \t∅, memo  1 ⇓«|^0» «_|1»,\u{A0}«_|{{}}» , # KEEP: inside\r\n «_|eps»\u{200B} by (Memo Miss) {{\r\n\
         «_|{{}}», «_|1» =⇒«|^0» «_|1», «_|{{}}», «_|eps» by VALUE;; // KEEP _\r\n}}   "
    ));
}

#[test]
fn what_is_filled_in_keeps_apart_from_tight_text() {
    fills(
        "calculus adapton derive d: {} |- force(ret 1, ret 1, ret 1) checks by force { {} |- _ _checks by term }",
    );
    fills("calculus sail derive d:{},1+2==>«_|^1 3»,«_|{}»,«_|eps» by prim");
    fills("calculus sail derive d:{},1+2==>«|^1 »3,{},eps by prim");
    fills(
        "calculus sail derive d: {}, 1+2 ==>^{«_|1»} 3, {}, eps by prim derive e: {}, 1 ==>^«_|0» 1, {}, eps by value",
    );
    fills(
        "calculus sail derive d: {}, 1 ==>ok«|^0» 1, {}, eps by valid {«_|{}»,«_|1 »==>«|^0» 1, {}, eps by value}",
    );
    fills("calculus adapton derive d: []|-ret 1:F_inner int by ret{«_|[] »|-«_| 1 »:«_| int» by int}");
}

#[test]
fn an_il_blank_may_be_a_zipper_or_a_configuration() {
    fills(
        "calculus il derive d: ([], []), {}, [], {}, let x = 1 + 2 in let y = x + 1 in pop(y)
         -->«_| ([], []), {}, [], {x -> 3}, let y = x + 1 in pop(y)» by E.0
         --> «_|([], [])», {}, «_|[]», «_|{x -> 3, y -> 4}», pop(y) by E.0
         --> ⟨«_|[vals(4)]», «_|[]»⟩, {}, [], {}, «_|vals(4)» by E.7",
    );
}

#[test]
fn a_blank_may_be_a_whole_judgment() {
    fills(
        "calculus sail derive d: {}, let x = 1 in x ==> _, _, _ by let {
           «_|{}, 1 ==>^0 1, {}, eps» by value, ? }",
    );
}

#[test]
fn what_is_filled_in_does_not_lengthen_the_name_of_a_rule() {
    fills(
        "calculus adapton def ' = [x : int, y : int]
         derive d: ' ⊢ (x, y) : int * int by pair { «_|'» ⊢ x : int by var «_|; '» ⊢ y : int by var }",
    );
}

#[test]
fn what_cannot_be_filled_or_read_stays() {
    fills(
        "calculus sail
         derive broken: {} 1 ==> _, _, _ by value
         Some prose about _.
         derive hole: {}, let x = 1 in x ==> _, _, _ by let {
           «_|{}», «_|1» ==>«|^0» «_|1», «_|{}», «_|eps» by value
           «_|{}», «_|1» ==> _, _, _ by ? }",
    );
}

#[test]
fn a_file_keeps_its_encoding() {
    let text = |blank: &str| {
        format!("# café €\r\ncalculus sail derive d: {{}}, @é ==>^0 {blank}, {{}}, eps by value")
    };
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let big = |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    // Half of a surrogate pair is no character, but it is the user's.
    let broken = |text: &str| [&little("# ")[..], &[0x00, 0xD8], &little(&format!("\n{text}"))].concat();
    let western =
        |text: &str| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect::<Vec<_>>();
    let mixed = |text: &str| ["# λ\n".as_bytes(), &western(text)].concat();
    for save in [&little as &dyn Fn(&str) -> Vec<u8>, &big, &broken, &western, &mixed] {
        assert_eq!(fill(&Source::decode(&save(&text("_"))).unwrap()).unwrap().bytes(), save(&text("@é")));
    }
}

/// Each step writes a new cell.
fn writes(steps: usize) -> String {
    let program: String = (0..steps).map(|n| format!("let _ = write @c{n} <- {n} in ")).collect();
    let step = "by let { _, _ ==> _, _, _ by write; _, _ ==> _, _, _\r\n";
    format!(
        "calculus sail\r\ndef p = {program}()\r\n\r\n# About\r\n# this.\r\nderive d: {{}}, p ==> _, _, _ {} by value {}",
        step.repeat(steps),
        "}".repeat(steps)
    )
}

#[test]
fn a_large_derivation_gets_definitions_above_its_comment_and_grows_with_its_steps() {
    let [short, long] = [200, 800].map(|steps| fill(&source(&writes(steps))).unwrap().text);
    assert!(long.len() < 5 * short.len(), "{} and {}", short.len(), long.len());
    let (definitions, item) = short.split_once("\r\n\r\n# About\r\n# this.\r\nderive d: {}, p ==>").unwrap();
    assert!(definitions.contains("()\r\n\r\ndef ") && !item.contains("def ") && !item.contains("_,"));
    assert_eq!(short.matches('\n').count(), short.matches("\r\n").count());
    assert!(meaning(&short) == meaning(&writes(200)));
    assert_eq!(fill(&source(&short)).unwrap().text, short);
}

#[test]
fn no_example_loses_a_byte_outside_its_blanks() {
    for source in files_of_derivations() {
        let Ok(filled) = fill(&source) else { continue };
        let mut after = filled.text.chars();
        let is_kept = source.written().chars().filter(|&c| c != '_').all(|c| after.any(|own| own == c));
        assert!(is_kept, "{}", filled.text);
    }
}

#[test]
fn an_outline_has_comments_as_they_are_written() {
    let text = format!(
        "calculus sail\r\ndef one = 1 # {COMMENT}\r\n# {COMMENT}\r\nderive d:\r\n  {{}}, one ==> _, _, _ by value // {COMMENT}"
    );
    let outline = outline(&source(&text)).unwrap().remove(0);
    assert_eq!(
        [&outline.comment, &outline.steps[0].comment, &outline.abbreviations[0].comment],
        [COMMENT; 3]
    );
}

#[test]
fn a_range_of_the_cleaned_text_leads_to_where_it_is_written() {
    let pieces = [
        ("_", "_"),
        ("\n", "\n"),
        ("\t", "\t"),
        ("\r\n", "\n"),
        ("\u{2028}", "\n"),
        ("e\u{301}", "é"),
        ("e\u{200B}\u{301}", "é"),
        ("″", "''"),
        ("ﬁ", "fi"),
        ("𝑥", "x"),
        (" \u{338}=", " ≠"),
        ("\u{37E}", ";"),
        ("\u{1112}\u{1161}\u{11AB}", "한"),
        ("λ", "λ"),
        ("\u{FEFF}", ""),
        ("\u{200B}", ""),
        ("—", "-"),
        ("\u{A0}", " "),
        ("\r\r\n", "\n"),
    ];
    let random = &mut Gen::from_size_and_seed(100, 14);
    for _ in 0..300 {
        let chosen: Vec<_> = (0..8).map(|_| *random.choose(&pieces).unwrap()).collect();
        let (written, clean): (String, String) = chosen.iter().copied().unzip();
        let source = source(&written);
        assert_eq!((source.written(), source.text()), (&written[..], &clean[..]));
        let (mut written_start, mut start) = (0, 0);
        for (written, clean) in chosen {
            let range = source.written_range(start..start + clean.len());
            assert!(
                clean.is_empty() || range == (written_start..written_start + written.len()),
                "{source:?}"
            );
            written_start += written.len();
            start += clean.len();
        }
    }
}
