//! One line of a menu, and the notation in which scripts describe it.

use sci_format::Result;
use sci_format::bytes::{Reader, WriteWords};

use super::{read_text, write_text};

/// The system font draws "Alt" and "Ctrl" for these.
const ALT_GLYPH: u8 = 2;
const CTRL_GLYPH: u8 = 3;
const F1_SCAN_CODE: u16 = 0x3b;
/// The PC keyboard's rows, each with the scan code of its first key.
const KEY_ROWS: [(&[u8], u16); 4] = [
    (b"1234567890", 0x78),
    (b"QWERTYUIOP", 0x10),
    (b"ASDFGHJKL", 0x1e),
    (b"ZXCVBNM", 0x2c),
];

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Item {
    pub text: Vec<u8>,
    /// The name of its key, shown on the right.
    pub shortcut: Vec<u8>,
    /// The `message` of the key that chooses it, or 0.
    pub key: u16,
    pub enabled: bool,
    pub separator: bool,
    /// The rest is kept for the script: any number, and where the word-string and the text are.
    pub value: u16,
    pub said: u16,
    pub text_address: u16,
}

impl Item {
    /// The text may be followed by `` ` `` and a key (`^q` Ctrl, `@q` Alt, `#5` F5, or a plain
    /// character), by `=` and a value, and by `!`, which disables the item. Dashes alone, as in
    /// `--!`, make a separator.
    pub fn parse(source: &[u8]) -> Self {
        let is_mark = |&at: &usize| source[at] == b'!' && !source[..at].ends_with(b"`");
        let mark = (0..source.len()).find(is_mark);
        let (source, value) = split_value(&without_mark(source, mark));
        let mut parts = source.splitn(2, |&code| code == b'`');
        let text = parts.next().unwrap_or_default();
        let (key, shortcut) = parse_key(parts.next().unwrap_or_default());
        let separator = text.iter().all(|code| b"-! ".contains(code));
        Self {
            text: if separator { Vec::new() } else { text.to_vec() },
            shortcut,
            key,
            enabled: mark.is_none(),
            separator,
            value,
            ..Self::default()
        }
    }

    pub fn can_be_chosen(&self) -> bool {
        self.enabled && !self.separator
    }

    /// Letters match in either case.
    pub fn has_key(&self, message: u16) -> bool {
        let fold = |key: u16| u8::try_from(key).map_or(key, |c| c.to_ascii_uppercase().into());
        self.key != 0 && fold(self.key) == fold(message)
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        write_text(out, &self.text);
        write_text(out, &self.shortcut);
        out.extend([self.enabled, self.separator].map(u8::from));
        for word in [self.key, self.value, self.said, self.text_address] {
            out.push_u16(word);
        }
    }

    pub(super) fn read(reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            text: read_text(reader)?,
            shortcut: read_text(reader)?,
            enabled: reader.u8()? != 0,
            separator: reader.u8()? != 0,
            key: reader.u16()?,
            value: reader.u16()?,
            said: reader.u16()?,
            text_address: reader.u16()?,
        })
    }
}

/// Takes out the `!` and any text between it and the key or the value.
fn without_mark(source: &[u8], mark: Option<usize>) -> Vec<u8> {
    let (head, tail) = source.split_at(mark.unwrap_or(source.len()));
    let skipped = tail.iter().take_while(|code| !b"`=".contains(code)).count();
    [head, &tail[skipped..]].concat()
}

/// Takes `=` and its digits out, before or after the key. An `=` right after `` ` `` is the key.
fn split_value(source: &[u8]) -> (Vec<u8>, u16) {
    let marks_value = |pair: &[u8]| pair[0] != b'`' && pair[1] == b'=';
    let Some(before) = source.windows(2).position(marks_value) else {
        return (source.to_vec(), 0);
    };
    let (head, tail) = (&source[..=before], &source[before + 2..]);
    let digits = tail.iter().take_while(|code| code.is_ascii_digit());
    let value = digits.fold(0u16, |n, d| {
        n.wrapping_mul(10).wrapping_add((d - b'0').into())
    });
    let key = tail.iter().position(|&code| code == b'`');
    ([head, &tail[key.unwrap_or(tail.len())..]].concat(), value)
}

fn parse_key(source: &[u8]) -> (u16, Vec<u8>) {
    let source = source.strip_suffix(b" ").unwrap_or(source);
    let name =
        |first: u8, second: u8| [&[first, second.to_ascii_uppercase()], &source[2..]].concat();
    match *source {
        [b'^', letter, ..] => ((letter & 0x1f).into(), name(CTRL_GLYPH, letter)),
        [b'@', letter, ..] => (scan_code(letter) << 8, name(ALT_GLYPH, letter)),
        [b'#', digit @ b'0'..=b'9', ..] => {
            let after_f1 = (u16::from(digit - b'0') + 9) % 10;
            ((F1_SCAN_CODE + after_f1) << 8, name(b'F', digit))
        }
        [key] => (key.to_ascii_uppercase().into(), source.to_vec()),
        _ => (0, source.to_vec()),
    }
}

fn scan_code(character: u8) -> u16 {
    let character = character.to_ascii_uppercase();
    let in_row = |(keys, first): (&[u8], u16)| {
        let column = keys.iter().position(|&key| key == character)?;
        Some(first + column as u16)
    };
    KEY_ROWS.into_iter().find_map(in_row).unwrap_or(0)
}
