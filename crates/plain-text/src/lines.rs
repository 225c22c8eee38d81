//! The lines of a stream that may be a file, saved in any way, or a person typing.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use crate::CodePage;
use crate::file::{decode_in, utf16_unit};

/// Takes no more of the stream than the line that is asked for, so that another reader may share
/// it. Only UTF-16, which nobody types, is read whole.
#[derive(Default)]
pub struct Lines {
    code_page: CodePage,
    has_started: bool,
    read_ahead: VecDeque<String>,
}

impl Lines {
    /// Lines that are not Unicode are taken as `code_page`.
    pub fn new(code_page: CodePage) -> Self {
        Self {
            code_page,
            ..Self::default()
        }
    }

    /// The next line, without its end; `None` at the end of the stream.
    pub fn read(&mut self, input: &mut dyn BufRead) -> io::Result<Option<String>> {
        if self.read_ahead.is_empty() {
            let mut bytes = Vec::new();
            if !self.has_started && utf16_unit(input.fill_buf()?).is_some() {
                input.read_to_end(&mut bytes)?;
            } else {
                take_line(input, &mut bytes)?;
            }
            self.has_started = true;
            let decoded = decode_in(bytes, self.code_page).map_err(io::Error::other)?;
            self.read_ahead = decoded.text.lines().map(String::from).collect();
        }
        Ok(self.read_ahead.pop_front())
    }
}

/// Up to a line feed, carriage returns, or both.
fn take_line(input: &mut dyn BufRead, line: &mut Vec<u8>) -> io::Result<()> {
    while let Some(&byte) = input.fill_buf()?.first() {
        if line.last() == Some(&b'\r') && !matches!(byte, b'\r' | b'\n') {
            break;
        }
        line.push(byte);
        input.consume(1);
        if byte == b'\n' {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_gives_the_same_lines_however_it_was_saved() {
        let utf16 = "\u{feff}é\r\nb\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes);
        for saved in [
            "é\nb".into(),
            "\u{feff}é\r\nb\r\n".into(),
            "é\rb\r".into(),
            b"\x82\r\r\nb\x1a".to_vec(),
            utf16.collect(),
        ] {
            let (mut lines, mut input) = (Lines::default(), &saved[..]);
            let read = Vec::from_iter(std::iter::from_fn(|| lines.read(&mut input).unwrap()));
            assert_eq!(read, ["é", "b"], "{saved:?}");
        }
    }

    #[test]
    fn the_rest_of_the_stream_is_left() {
        let mut input = &b"run\r\nfor the program\n"[..];
        Lines::default().read(&mut input).unwrap();
        assert_eq!(input, b"for the program\n");
    }
}
