//! Quoted strings and the bytes that they stand for in the game's code page.

use sci_format::code_page::CodePage;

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
    pub fn string(&self, code_page: CodePage) -> Result<Vec<u8>> {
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
                _ => code_page.encode_char(character).ok_or_else(|| {
                    let code = u32::from(character);
                    let message =
                        format!("`{character}` (U+{code:04X}) is not in code page {code_page}");
                    let mut error = self.error_at(index, message);
                    error.help =
                        CodePage::advice_for(character).filter(|_| character.is_alphabetic());
                    error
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
    quote_in(bytes, CodePage::default())
}

pub(crate) fn quote_in(bytes: &[u8], code_page: CodePage) -> String {
    let written = |&byte: &u8| match ESCAPES.iter().find(|escape| escape.1 == byte) {
        Some((letter, _)) => format!("\\{letter}"),
        None if byte == b' ' => " ".into(),
        None => (code_page.visible(byte)).map_or_else(|| format!("\\x{byte:02x}"), String::from),
    };
    format!("\"{}\"", bytes.iter().map(written).collect::<String>())
}
