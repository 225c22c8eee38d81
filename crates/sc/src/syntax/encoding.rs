//! A file's bytes as characters, and back. Unlike the compiler's decoding, this changes nothing.

use sci_format::cp437;

const MARK: &str = "\u{feff}";

#[derive(Debug, Clone, Copy, Default)]
pub struct Encoding {
    form: Form,
    marked: bool,
    /// The half unit that ends a UTF-16 file which was cut, or given a Ctrl-Z.
    odd_byte: Option<u8>,
}

#[derive(Debug, Clone, Copy, Default)]
enum Form {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    EightBit,
}

/// Also tells whether the bytes are text at all. If not, each stands for one character.
pub fn decode(bytes: &[u8]) -> (Encoding, String, bool) {
    let utf16 = |big_endian| decode_utf16(bytes, big_endian);
    let decoded = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => utf16(false),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, _, ..] => utf16(true),
        _ => Some(decode_bytes(bytes)),
    };
    match decoded {
        Some((encoding, text)) => {
            let is_text = !without_padding(&text).contains('\0');
            (encoding, text, is_text)
        }
        None => {
            let (encoding, text) = decode_bytes(bytes);
            (encoding, text, false)
        }
    }
}

/// DOS editors end a file with Ctrl-Z, and some fill its last block.
pub fn without_padding(text: &str) -> &str {
    text.trim_end_matches(['\x1a', '\0', '\r', '\n'])
}

fn decode_bytes(bytes: &[u8]) -> (Encoding, String) {
    let body = bytes.strip_prefix(MARK.as_bytes()).unwrap_or(bytes);
    let (form, text) = match str::from_utf8(body) {
        Ok(text) => (Form::Utf8, text.into()),
        Err(_) => (Form::EightBit, cp437::decode(body)),
    };
    let encoding = Encoding {
        form,
        marked: body.len() < bytes.len(),
        odd_byte: None,
    };
    (encoding, text)
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Option<(Encoding, String)> {
    let (pairs, rest) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| match big_endian {
        true => u16::from_be_bytes(pair),
        false => u16::from_le_bytes(pair),
    });
    let text: String = char::decode_utf16(units).collect::<Result<_, _>>().ok()?;
    let encoding = Encoding {
        form: Form::Utf16 { big_endian },
        marked: text.starts_with(MARK),
        odd_byte: rest.first().copied(),
    };
    Some((encoding, text.strip_prefix(MARK).unwrap_or(&text).into()))
}

impl Encoding {
    /// The bytes that a character takes in the file.
    pub fn width(self, character: char) -> usize {
        match self.form {
            Form::Utf8 => character.len_utf8(),
            Form::Utf16 { .. } => 2 * character.len_utf16(),
            Form::EightBit => 1,
        }
    }

    /// The bytes before the text.
    pub fn mark_width(self) -> usize {
        match self.form {
            _ if !self.marked => 0,
            Form::Utf16 { .. } => 2,
            Form::Utf8 | Form::EightBit => MARK.len(),
        }
    }

    /// A whole file. The error is a character that the encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let mark = if self.marked { MARK } else { "" };
        let mut bytes = Vec::with_capacity(text.len());
        match self.form {
            Form::Utf8 => bytes = [mark, text].concat().into(),
            Form::Utf16 { big_endian } => {
                for unit in mark.encode_utf16().chain(text.encode_utf16()) {
                    bytes.extend(match big_endian {
                        true => unit.to_be_bytes(),
                        false => unit.to_le_bytes(),
                    });
                }
            }
            Form::EightBit => {
                bytes.extend(mark.as_bytes());
                for character in text.chars() {
                    bytes.push(cp437::encode_char(character).ok_or(character)?);
                }
            }
        }
        bytes.extend(self.odd_byte);
        Ok(bytes)
    }
}
