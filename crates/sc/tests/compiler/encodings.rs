//! Files as people save them.

use crate::support::{build_with, messages};

const SOURCE: &str =
    "; café\n(script# 0)\n(local text = \"naïve\n   café\")\n(procedure (Main) (StrLen text))\n";

fn bytecode(source: impl AsRef<[u8]>) -> Vec<u8> {
    let mut outcome = build_with(&[("main.sc", source)], |_| {});
    assert_eq!(messages(&outcome), "");
    outcome.scripts.remove(0).data
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_form_gives_the_same_bytecode() {
    let clean = bytecode(SOURCE);
    assert!(clean.windows(11).any(|text| text == b"na\x8bve caf\x82\0"));
    let marked = format!("\u{feff}{SOURCE}");
    let forms = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SOURCE, u16::to_le_bytes),
        sci_format::cp437::encode_lossy(SOURCE),
        SOURCE.replace('\n', "\r\n").into_bytes(),
        SOURCE.replace('\n', "\r").into_bytes(),
        format!("{}\x1a", SOURCE.replace('\n', "\r\n")).into_bytes(),
        SOURCE.replace('é', "e\u{301}").into_bytes(),
        SOURCE.replace("script# 0", "script#\u{a0}0").into_bytes(),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(bytecode(form), clean, "form {index}");
    }
}

#[test]
fn windows_text_keeps_its_bytes_and_draws_a_warning() {
    let outcome = build_with(
        &[("main.sc", b"(script# 0) (local text = \"caf\xe9\")")],
        |_| {},
    );
    assert!(
        outcome.scripts[0]
            .data
            .windows(5)
            .any(|text| text == b"caf\xe9\0")
    );
    assert!(messages(&outcome).contains("warning[code-page]"));
}

#[test]
fn a_binary_file_is_named_as_such() {
    let outcome = build_with(&[("main.sc", b"\x82\x01\x07\x00\x08\x00\x01")], |_| {});
    assert!(messages(&outcome).contains("cannot read main.sc: it is not a text file"));
}
