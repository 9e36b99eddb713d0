//! `fill` prints a file in the encoding that it was saved in.

use crate::command::command;

#[test]
fn fill_prints_utf_16_for_utf_16() {
    let saved = |blank: &str| -> Vec<u8> {
        let text =
            format!("\u{FEFF}# Ada’s\r\ncalculus sail derive d: {{}}, 1 ==>^0 {blank}, {{}}, eps by value");
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, saved("_")).unwrap();
    assert_eq!(command(&["fill", file.path().to_str().unwrap()]).output().unwrap().stdout, saved("1"));
}
