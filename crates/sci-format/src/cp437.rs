//! Code page 437, the character set of a game that names no [other](crate::code_page).

use plain_text::CodePage;

pub fn decode(bytes: &[u8]) -> String {
    CodePage::default().decode(bytes)
}

pub fn encode_char(character: char) -> Option<u8> {
    CodePage::default().encode_char(character)
}

/// A character that the code page lacks becomes `?`.
pub fn encode_lossy(text: &str) -> Vec<u8> {
    CodePage::default().encode_lossy(text)
}
