//! The standard streams, real or captured.

use std::io::{self, BufRead, BufWriter, Cursor, IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};

use plain_text::Lines;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// Collects what is written to it. Clones share the bytes.
#[derive(Debug, Clone, Default)]
pub struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    pub fn bytes(&self) -> Vec<u8> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into_owned()
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Console {
    /// `None` is standard input, which is locked only while a line is read: a debugger shares it.
    input: Option<Cursor<Vec<u8>>>,
    output: Box<dyn Write>,
    errors: Box<dyn Write>,
    /// Someone is watching, so nothing may sit in a buffer.
    interactive: bool,
}

impl Console {
    /// The streams of this process.
    pub fn standard() -> Self {
        Self {
            input: None,
            output: Box::new(BufWriter::new(io::stdout())),
            errors: Box::new(io::stderr()),
            interactive: io::stdout().is_terminal(),
        }
    }

    pub fn captured(input: &[u8], output: &Capture, errors: &Capture) -> Self {
        Self {
            input: Some(Cursor::new(input.to_vec())),
            output: Box::new(output.clone()),
            errors: Box::new(errors.clone()),
            interactive: false,
        }
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.input.is_none()
    }

    pub(crate) fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if stream == Stream::Error {
            self.flush()?;
            return self.errors.write_all(bytes);
        }
        self.output.write_all(bytes)?;
        if self.interactive {
            self.flush()
        } else {
            Ok(())
        }
    }

    pub(crate) fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.flush()?;
        let mut line = Vec::new();
        match &mut self.input {
            Some(input) => input.read_until(b'\n', &mut line)?,
            None => io::stdin().lock().read_until(b'\n', &mut line)?,
        };
        Ok(line)
    }

    /// A line for the debugger.
    pub(crate) fn read_command(&mut self, lines: &mut Lines) -> io::Result<Option<String>> {
        match &mut self.input {
            Some(input) => lines.read(input),
            None => lines.read(&mut io::stdin().lock()),
        }
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
