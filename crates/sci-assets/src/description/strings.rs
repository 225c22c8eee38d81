//! Quoted strings and the code page 437 bytes that they stand for.

use sci_format::cp437;

use super::Word;
use crate::error::Result;

const ESCAPES: [(char, u8); 5] = [
    ('n', b'\n'),
    ('r', b'\r'),
    ('t', b'\t'),
    ('"', b'"'),
    ('\\', b'\\'),
];

impl Word {
    pub fn string(&self) -> Result<Vec<u8>> {
        if !self.quoted {
            return Err(self.error("a string in double quotes is expected here"));
        }
        let mut bytes = Vec::new();
        let mut characters = self.text.chars().enumerate();
        while let Some((index, character)) = characters.next() {
            bytes.push(match character {
                '\\' => escape(&mut characters.by_ref().map(|(_, c)| c)).ok_or_else(|| {
                    self.error_at(index, "this is not an escape")
                        .with_help(r#"the escapes are \n, \r, \t, \", \\ and \xHH"#)
                })?,
                _ => cp437::encode_char(character).ok_or_else(|| {
                    let code = u32::from(character);
                    let message = format!("`{character}` (U+{code:04X}) is not in code page 437");
                    self.error_at(index, message)
                })?,
            });
        }
        Ok(bytes)
    }
}

fn escape(rest: &mut impl Iterator<Item = char>) -> Option<u8> {
    match rest.next()? {
        'x' => Some((rest.next()?.to_digit(16)? << 4 | rest.next()?.to_digit(16)?) as u8),
        letter => Some(ESCAPES.iter().find(|escape| escape.0 == letter)?.1),
    }
}

/// The string that reads back as `bytes`.
pub(crate) fn quote(bytes: &[u8]) -> String {
    let written = |&byte: &u8| match ESCAPES.iter().find(|escape| escape.1 == byte) {
        Some((letter, _)) => format!("\\{letter}"),
        None if byte.is_ascii_control() || byte == 0xff => format!("\\x{byte:02x}"),
        None => cp437::decode(&[byte]),
    };
    format!("\"{}\"", bytes.iter().map(written).collect::<String>())
}
