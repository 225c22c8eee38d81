//! Keeps text from a user's files from acting on the terminal that shows it.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

#[cfg(feature = "colour")]
use termcolor::{ColorSpec, WriteColor};

/// Whether a terminal would obey this character rather than show it. Line feeds and tabs are text.
pub fn is_unprintable(character: char) -> bool {
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || character.is_control() && !matches!(character, '\n' | '\t')
}

/// The text with each unprintable character spelled out, as `\x1b` or `\u{9b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            _ if !is_unprintable(character) => shown.push(character),
            '\0'..='\x7f' => _ = write!(shown, "\\x{:02x}", u32::from(character)),
            _ => shown.extend(character.escape_unicode()),
        }
    }
    shown.into()
}

/// Lets colours through, and no control character of a user's text.
pub struct Printable<W>(pub W);

impl<W: Write> Write for Printable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        self.0.write_all(printable(&text).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(feature = "colour")]
impl<W: WriteColor> WriteColor for Printable<W> {
    fn supports_color(&self) -> bool {
        self.0.supports_color()
    }

    fn set_color(&mut self, colour: &ColorSpec) -> io::Result<()> {
        self.0.set_color(colour)
    }

    fn reset(&mut self) -> io::Result<()> {
        self.0.reset()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_a_terminal_obeys_is_spelled_out() {
        let shown = super::printable("é\t\x1b[2J\r\x07\x7f\u{9b}\u{202e}דלת\n");
        assert_eq!(shown, "é\t\\x1b[2J\\x0d\\x07\\x7f\\u{9b}\\u{202e}דלת\n");
    }
}
