//! Code page 437, the character set of text in scripts and resources.

use oem_cp::code_table::{DECODING_TABLE_CP437, ENCODING_TABLE_CP437};

pub fn decode(bytes: &[u8]) -> String {
    oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP437)
}

pub fn encode_char(character: char) -> Option<u8> {
    oem_cp::encode_char_checked(character, &ENCODING_TABLE_CP437)
}

/// A character that the code page lacks becomes `?`.
pub fn encode_lossy(text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| encode_char(character).unwrap_or(b'?'))
        .collect()
}
