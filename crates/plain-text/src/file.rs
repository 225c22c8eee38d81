//! Turns the bytes of a text file, however it was saved, into one plain form.

use unicode_normalization::UnicodeNormalization;

use crate::CodePage;

const BYTE_ORDER_MARK: char = '\u{feff}';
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
    let mut decoded = decode_verbatim(bytes, |byte| code_page.decode_byte(byte))?;
    if !decoded.legacy && !decoded.text.is_ascii() {
        // Files that were joined together have a mark at each joint.
        let composed = decoded.text.nfc();
        decoded.text = composed.filter(|&it| it != BYTE_ORDER_MARK).collect();
    }
    Ok(decoded)
}

/// For languages whose strings hold exactly the characters written: accents are not composed.
/// `character_of` gives the characters of a file that is not Unicode.
pub fn decode_verbatim(
    bytes: Vec<u8>,
    character_of: impl Fn(u8) -> char,
) -> Result<Decoded, &'static str> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes[..] {
        return Err("it is UTF-32; save it as UTF-8");
    }
    let (mut text, legacy) = match utf16_unit(&bytes) {
        Some(unit) => (utf16(&bytes, unit)?, false),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => {
                let bytes = error.as_bytes();
                let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
                (bytes.iter().map(|&byte| character_of(byte)).collect(), true)
            }
        },
    };
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    if memchr::memchr3(b'\r', CONTROL_Z as u8, 0, text.as_bytes()).is_some() {
        let end = text.trim_end_matches([CONTROL_Z, '\0', '\r', '\n']).len();
        // Zeros are padding after text, and data after another control byte.
        let is_padded = text[end..].contains('\0');
        let is_data = is_padded && text[..end].ends_with(crate::is_unprintable);
        text = text[..end]
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            + "\n";
        if is_data || text.contains('\0') {
            return Err("it is not a text file");
        }
    }
    Ok(Decoded { text, legacy })
}

/// How to read two bytes of a file that starts as UTF-16 does.
pub(crate) fn utf16_unit(start: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match start {
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, _, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    const DAMAGED: &str = "it starts as UTF-16, but is not valid UTF-16";
    // Tools that know nothing of UTF-16 add a single byte to end a line or the file.
    let (pairs, [] | [0 | b'\n' | 0x1a]) = bytes.as_chunks() else {
        return Err(DAMAGED);
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    characters.collect::<Result<_, _>>().map_err(|_| DAMAGED)
}
