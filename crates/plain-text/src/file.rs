//! Turns the bytes of a text file, however it was saved, into one plain form.

use unicode_normalization::UnicodeNormalization;

use crate::CodePage;

const CONTROL_Z: char = '\x1a';

pub struct Decoded {
    /// Lines end in `\n`; there is no byte-order mark and no final Ctrl-Z.
    pub text: String,
    /// The bytes were not Unicode, and were taken as the code page.
    pub legacy: bool,
}

/// As [`decode_in`], with code page 437.
pub fn decode(bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    decode_in(bytes, CodePage::default())
}

/// Bytes that are not Unicode are taken as `code_page`. The error says why they are not text.
pub fn decode_in(bytes: Vec<u8>, code_page: CodePage) -> Result<Decoded, &'static str> {
    let (mut text, legacy) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("it is UTF-32; save it as UTF-8");
        }
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => (utf16(&bytes, u16::from_le_bytes)?, false),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, _, ..] => (utf16(&bytes, u16::from_be_bytes)?, false),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => {
                let bytes = error.as_bytes();
                (
                    code_page.decode(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
                    true,
                )
            }
        },
    };
    if !legacy && !text.is_ascii() {
        // Files that were joined together have a mark at each joint.
        text = text
            .nfc()
            .filter(|&character| character != '\u{feff}')
            .collect();
    }
    if memchr::memchr3(b'\r', CONTROL_Z as u8, 0, text.as_bytes()).is_some() {
        let end = text.trim_end_matches([CONTROL_Z, '\0', '\r', '\n']).len();
        text = text[..end]
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            + "\n";
        if text.contains('\0') {
            return Err("it is not a text file");
        }
    }
    Ok(Decoded { text, legacy })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let units: Vec<u16> = bytes
        .chunks_exact(2)
        .map(|pair| unit([pair[0], pair[1]]))
        .collect();
    String::from_utf16(&units).map_err(|_| "it starts as UTF-16, but is not valid UTF-16")
}
