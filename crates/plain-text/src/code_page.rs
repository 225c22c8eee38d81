//! The 8-bit character sets of DOS and Windows.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

/// Those that agree with ASCII, and have one byte for each character. The first is the default.
const NUMBERS: [u16; 23] = [
    437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 865, 866, 869, 1250, 1251, 1252,
    1253, 1254, 1255, 1256, 1257,
];
/// A byte that a code page leaves out is this private-use character plus its value.
const UNASSIGNED: u32 = 0xf700;

/// A character set. Every byte decodes to a character that encodes to that byte again.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct CodePage {
    /// Into [`NUMBERS`].
    index: u8,
}

impl CodePage {
    pub fn new(number: u16) -> Option<Self> {
        Self::all().find(|page| page.number() == number)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..NUMBERS.len() as u8).map(|index| Self { index })
    }

    pub fn number(self) -> u16 {
        NUMBERS[usize::from(self.index)]
    }

    /// The characters of the bytes from 128 up.
    fn upper_half(self) -> &'static [char; 128] {
        static TABLES: [OnceLock<[char; 128]>; NUMBERS.len()] =
            [const { OnceLock::new() }; NUMBERS.len()];
        TABLES[usize::from(self.index)].get_or_init(|| {
            std::array::from_fn(|index| {
                let byte = 0x80 + index as u8;
                assigned(self.number(), byte)
                    .filter(|character| !character.is_control())
                    .or(char::from_u32(UNASSIGNED + u32::from(byte)))
                    .expect("a private-use character is valid")
            })
        })
    }

    pub fn decode_byte(self, byte: u8) -> char {
        match byte.checked_sub(0x80) {
            Some(index) => self.upper_half()[usize::from(index)],
            None => byte.into(),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        bytes.iter().map(|&byte| self.decode_byte(byte)).collect()
    }

    /// The character of a byte, if it is one that a reader can see and tell from a space.
    pub fn visible(self, byte: u8) -> Option<char> {
        let character = self.decode_byte(byte);
        let is_hidden = character.is_control()
            || character.is_whitespace()
            || matches!(character, '\u{ad}' | '\u{200c}'..='\u{200f}')
            || u32::from(character) >= UNASSIGNED
            // Decoding a file may join these to a letter, or put them in another order.
            || unicode_normalization::char::is_combining_mark(character);
        (!is_hidden).then_some(character)
    }

    pub fn encode_char(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        let index = self.upper_half().iter().position(|&it| it == character)?;
        Some(0x80 + index as u8)
    }

    /// The error is the first character that the code page lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        text.chars()
            .map(|character| self.encode_char(character).ok_or(character))
            .collect()
    }

    /// A character that the code page lacks becomes `?`.
    pub fn encode_lossy(self, text: &str) -> Vec<u8> {
        text.chars()
            .map(|character| self.encode_char(character).unwrap_or(b'?'))
            .collect()
    }

    /// The small letter of a capital, if the code page has it.
    pub fn lower(self, character: char) -> char {
        let small = character.to_lowercase().next();
        small
            .filter(|&small| self.encode_char(small).is_some())
            .unwrap_or(character)
    }

    /// Advice for text with a character that the chosen code page lacks; none if all of them do.
    pub fn advice_for(character: char) -> Option<String> {
        let pages = Self::all().filter(|page| page.encode_char(character).is_some());
        let numbers: Vec<String> = pages.map(|page| page.to_string()).collect();
        (!numbers.is_empty()).then(|| {
            let numbers = numbers.join(", ");
            format!("if the game's fonts follow another code page, give --code-page; these have it: {numbers}")
        })
    }
}

fn assigned(number: u16, byte: u8) -> Option<char> {
    let text = match DECODING_TABLE_CP_MAP.get(&number) {
        Some(table) => table.decode_string_checked(&[byte])?,
        None => Encoding::for_label(format!("windows-{number}").as_bytes())?
            .decode_without_bom_handling_and_without_replacement(&[byte])?
            .into_owned(),
    };
    text.chars().next()
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.number().fmt(f)
    }
}

impl fmt::Debug for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "CodePage({self})")
    }
}

/// Reads `1251`, `cp1251` or `windows-1251`.
impl FromStr for CodePage {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.to_ascii_lowercase();
        let digits = ["cp", "windows-", "ibm"]
            .iter()
            .find_map(|prefix| lower.strip_prefix(prefix));
        let number = digits.unwrap_or(&lower).parse().ok();
        number.and_then(Self::new).ok_or_else(|| {
            let known = NUMBERS.map(|number| number.to_string()).join(", ");
            format!("`{text}` is not a known code page; they are {known}")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_survives_in_every_code_page() {
        let bytes = Vec::from_iter(0..=255);
        for page in CodePage::all() {
            assert_eq!(
                page.encode(&page.decode(&bytes)),
                Ok(bytes.clone()),
                "{page}"
            );
            let seen = (128..=255).filter_map(|byte| page.visible(byte)).count();
            assert!(seen > 70, "{page} has {seen} characters");
        }
    }

    #[test]
    fn letters_have_their_bytes() {
        for (name, letter, byte) in [
            ("437", 'é', 0x82),
            ("850", 'ã', 198),
            ("CP866", 'ж', 0xa6),
            ("windows-1251", 'я', 0xff),
            ("1252", '€', 0x80),
            ("1255", 'ד', 0xe3),
        ] {
            let page: CodePage = name.parse().unwrap();
            assert_eq!(page.encode_char(letter), Some(byte), "{name}");
        }
        assert_eq!(CodePage::default().encode("pão"), Err('ã'));
        assert!("932".parse::<CodePage>().is_err());
    }

    #[test]
    fn a_capital_without_its_small_letter_stays() {
        let page = CodePage::default();
        assert_eq!(['Ñ', 'Γ', 'Q'].map(|it| page.lower(it)), ['ñ', 'Γ', 'q']);
    }
}
