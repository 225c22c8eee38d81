//! Keys by their X names, and the codes that a PC's BIOS gives them.

use std::fmt;
use std::str::FromStr;

use sci_format::code_page::CodePage;

use super::{key, modifier};

/// Where a code has several names, recordings use the first.
#[rustfmt::skip]
const NAMED_KEYS: &[(&str, u16)] = &[
    ("Return", key::ENTER), ("Enter", key::ENTER), ("KP_Enter", key::ENTER),
    ("Escape", key::ESCAPE), ("Tab", key::TAB), ("BackSpace", key::BACKSPACE),
    ("Insert", key::INSERT), ("KP_Insert", key::INSERT), ("KP_0", key::INSERT),
    ("Delete", key::DELETE), ("KP_Delete", key::DELETE),
    ("End", key::END), ("KP_End", key::END), ("KP_1", key::END),
    ("Down", key::DOWN), ("KP_Down", key::DOWN), ("KP_2", key::DOWN),
    ("Page_Down", key::PAGE_DOWN), ("Next", key::PAGE_DOWN), ("KP_Page_Down", key::PAGE_DOWN),
    ("KP_Next", key::PAGE_DOWN), ("KP_3", key::PAGE_DOWN),
    ("Left", key::LEFT), ("KP_Left", key::LEFT), ("KP_4", key::LEFT),
    ("KP_Begin", key::CENTRE), ("KP_5", key::CENTRE),
    ("Right", key::RIGHT), ("KP_Right", key::RIGHT), ("KP_6", key::RIGHT),
    ("Home", key::HOME), ("KP_Home", key::HOME), ("KP_7", key::HOME),
    ("Up", key::UP), ("KP_Up", key::UP), ("KP_8", key::UP),
    ("Page_Up", key::PAGE_UP), ("Prior", key::PAGE_UP), ("KP_Page_Up", key::PAGE_UP),
    ("KP_Prior", key::PAGE_UP), ("KP_9", key::PAGE_UP),
    ("F1", 0x3b00), ("F2", 0x3c00), ("F3", 0x3d00), ("F4", 0x3e00), ("F5", 0x3f00), ("F6", 0x4000),
    ("F7", 0x4100), ("F8", 0x4200), ("F9", 0x4300), ("F10", F10), ("F11", 0x8500), ("F12", 0x8600),
];

#[rustfmt::skip]
const NAMED_CHARACTERS: &[(&str, u8)] = &[
    ("space", b' '), ("exclam", b'!'), ("quotedbl", b'"'), ("numbersign", b'#'), ("dollar", b'$'),
    ("percent", b'%'), ("ampersand", b'&'), ("apostrophe", b'\''), ("parenleft", b'('),
    ("parenright", b')'), ("asterisk", b'*'), ("plus", b'+'), ("comma", b','), ("minus", b'-'),
    ("period", b'.'), ("slash", b'/'), ("colon", b':'), ("semicolon", b';'), ("less", b'<'),
    ("equal", b'='), ("greater", b'>'), ("question", b'?'), ("at", b'@'), ("bracketleft", b'['),
    ("backslash", b'\\'), ("bracketright", b']'), ("asciicircum", b'^'), ("underscore", b'_'),
    ("grave", b'`'), ("braceleft", b'{'), ("bar", b'|'), ("braceright", b'}'), ("asciitilde", b'~'),
    ("KP_Add", b'+'), ("KP_Subtract", b'-'), ("KP_Multiply", b'*'), ("KP_Divide", b'/'),
];

#[rustfmt::skip]
const MODIFIERS: &[(&str, u16)] = &[
    ("ctrl", modifier::CTRL), ("alt", modifier::ALT), ("shift", modifier::SHIFT),
    ("control", modifier::CTRL),
];

const F10: u16 = 0x4400;
/// The keys of a US keyboard other than letters, without Shift and with it.
const UNSHIFTED: &[u8] = b"`1234567890-=[]\\;',./";
const SHIFTED: &[u8] = b"~!@#$%^&*()_+{}|:\"<>?";
/// Rows of keys, each with the scan code that its first key has when Alt is held.
const ALT_ROWS: [(&[u8], u16); 4] = [
    (b"1234567890-=", 0x78),
    (b"qwertyuiop", 0x10),
    (b"asdfghjkl", 0x1e),
    (b"zxcvbnm", 0x2c),
];

/// A key and the modifiers held with it. Its name parses back to the same value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Keystroke {
    /// An ASCII character as Shift makes it, or one of [`key`]; 0 for a `letter`.
    code: u16,
    /// A character outside ASCII, whose code depends on the game.
    letter: Option<char>,
    modifiers: u16,
}

impl Keystroke {
    /// Shift changes a character as on a US keyboard, and a character that needs it implies it.
    /// A code outside ASCII is one of code page 437.
    pub fn new(code: u16, modifiers: u16) -> Self {
        let Ok(mut byte) = u8::try_from(code) else {
            return Self {
                code,
                letter: None,
                modifiers,
            };
        };
        if !byte.is_ascii() {
            return Self::of_letter(CodePage::default().decode_byte(byte), modifiers);
        }
        if modifiers & modifier::SHIFT != 0 {
            let symbol = UNSHIFTED.iter().position(|&plain| plain == byte);
            byte = symbol.map_or(byte.to_ascii_uppercase(), |index| SHIFTED[index]);
        }
        let needs_shift = byte.is_ascii_uppercase() || SHIFTED.contains(&byte);
        let modifiers = modifiers | if needs_shift { modifier::SHIFT } else { 0 };
        Self {
            code: byte.into(),
            letter: None,
            modifiers,
        }
    }

    fn of_letter(letter: char, modifiers: u16) -> Self {
        Self {
            code: 0,
            letter: Some(letter),
            modifiers,
        }
    }

    /// `None` for a control character, or one that code page 437 lacks.
    pub fn typing(character: char, modifiers: u16) -> Option<Self> {
        CodePage::default().encode_char(character)?;
        Self::typing_any(character, modifiers)
    }

    /// `None` for a control character, or one that every code page lacks.
    pub(super) fn typing_any(character: char, modifiers: u16) -> Option<Self> {
        match character {
            ' '..='~' => Some(Self::new(character as u16, modifiers)),
            _ if character.is_control() || character.is_whitespace() => None,
            _ => CodePage::all()
                .any(|page| page.encode_char(character).is_some())
                .then(|| Self::of_letter(character, modifiers)),
        }
    }

    /// The character, if it is outside ASCII.
    pub(super) fn letter(self) -> Option<char> {
        self.letter
    }

    pub fn modifiers(self) -> u16 {
        self.modifiers
    }

    /// The `message` of the event, in code page 437; 0 if that lacks the character.
    pub fn message(self) -> u16 {
        self.message_in(CodePage::default()).unwrap_or(0)
    }

    /// The `message` of the event, unless the code page lacks the character.
    pub fn message_in(self, code_page: CodePage) -> Option<u16> {
        match self.letter {
            Some(letter) => code_page.encode_char(letter).map(u16::from),
            None => Some(self.bios_code()),
        }
    }

    fn bios_code(self) -> u16 {
        let held = |modifier| self.modifiers & modifier != 0;
        let letter = u8::try_from(self.code).unwrap_or(0).to_ascii_lowercase();
        let scan_code = |&(row, first): &(&[u8], u16)| {
            Some(first + row.iter().position(|&key| key == letter)? as u16)
        };
        match self.code {
            key::F1..=F10 if held(modifier::ALT) => self.code - key::F1 + 0x6800,
            key::F1..=F10 if held(modifier::CTRL) => self.code - key::F1 + 0x5e00,
            key::F1..=F10 if held(modifier::SHIFT) => self.code - key::F1 + 0x5400,
            key::TAB if held(modifier::SHIFT) => key::SHIFT_TAB,
            code if held(modifier::ALT) => ALT_ROWS
                .iter()
                .find_map(scan_code)
                .map_or(code, |scan| scan << 8),
            _ if held(modifier::CTRL) && letter.is_ascii_lowercase() => (letter - b'a' + 1).into(),
            code => code,
        }
    }
}

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|&(_, value)| value)
}

/// Reads `ctrl+shift` and the like.
pub(super) fn parse_modifiers(names: &str) -> Result<u16, String> {
    names.split('+').try_fold(0, |bits, name| {
        let either_side = name
            .strip_suffix("_L")
            .or(name.strip_suffix("_R"))
            .unwrap_or(name);
        let bit = look_up(MODIFIERS, either_side);
        Ok(bits | bit.ok_or_else(|| format!("`{name}` is not ctrl, alt or shift"))?)
    })
}

pub(super) fn modifier_names(bits: u16) -> Vec<&'static str> {
    let held = MODIFIERS[..3].iter().filter(|&&(_, bit)| bits & bit != 0);
    held.map(|&(name, _)| name).collect()
}

impl FromStr for Keystroke {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (modifiers, name) = match text.rsplit_once('+').filter(|_| text != "+") {
            Some((modifiers, name)) => (parse_modifiers(modifiers)?, name),
            None => (0, text),
        };
        let code = look_up(NAMED_KEYS, name).or(look_up(NAMED_CHARACTERS, name).map(u16::from));
        let named = code.map(|code| Self::new(code, modifiers));
        let typed = || Self::typing_any(name.parse().ok()?, modifiers);
        named.or_else(typed).ok_or_else(|| format!("`{name}` is not a key; names are like Return, Escape, Left, F5, space, a and ctrl+c"))
    }
}

impl fmt::Display for Keystroke {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let implied = Self::new(self.code, 0).modifiers;
        for name in modifier_names(self.modifiers & !implied) {
            write!(f, "{name}+")?;
        }
        let characters = NAMED_CHARACTERS
            .iter()
            .map(|&(name, byte)| (name, byte.into()));
        match NAMED_KEYS
            .iter()
            .copied()
            .chain(characters)
            .find(|&(_, code)| code == self.code)
        {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{}", self.letter.unwrap_or((self.code as u8).into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_the_codes_of_the_bios() {
        for (name, message, modifiers) in [
            ("a", 97, 0),
            ("A", 65, 3),
            ("shift+a", 65, 3),
            ("shift+1", 33, 3),
            ("question", 63, 3),
            ("Return", 13, 0),
            ("escape", 27, 0),
            ("ctrl+c", 3, 4),
            ("Control_L+q", 17, 4),
            ("alt+x", 0x2d00, 8),
            ("alt+1", 0x7800, 8),
            ("F5", 0x3f00, 0),
            ("shift+F1", 0x5400, 3),
            ("shift+Tab", 0x0f00, 3),
            ("Prior", 0x4900, 0),
            ("KP_5", 0x4c00, 0),
            ("é", 0x82, 0),
            ("+", 43, 3),
        ] {
            let stroke: Keystroke = name.parse().unwrap();
            assert_eq!(
                (stroke.message(), stroke.modifiers()),
                (message, modifiers),
                "{name}"
            );
        }
    }

    #[test]
    fn every_keystroke_has_a_name_that_reads_back() {
        for modifiers in [0, 3, 4, 7, 8, 11, 12, 15] {
            let named = NAMED_KEYS
                .iter()
                .map(|&(_, code)| Keystroke::new(code, modifiers));
            let typed = ('\0'..'\u{2600}')
                .filter_map(|character| Keystroke::typing_any(character, modifiers));
            for stroke in named.chain(typed) {
                assert_eq!(stroke.to_string().parse(), Ok(stroke));
            }
        }
    }
}
