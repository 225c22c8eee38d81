//! The standard streams, real or captured.

use std::io::{self, BufRead, Cursor, Write};
use std::sync::{Arc, Mutex, PoisonError};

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
    pub(super) input: Box<dyn Input>,
    pub(super) output: Box<dyn Write>,
    pub(super) errors: Box<dyn Write>,
    /// Someone is watching, so nothing may sit in a buffer.
    pub(super) interactive: bool,
}

pub(super) trait Input {
    /// For one line at a time: a debugger's thread shares standard input.
    fn lock(&mut self) -> Box<dyn BufRead + '_>;

    #[cfg(feature = "cli")]
    fn is_standard(&self) -> bool {
        false
    }
}

impl Input for Cursor<Vec<u8>> {
    fn lock(&mut self) -> Box<dyn BufRead + '_> {
        Box::new(self)
    }
}

impl Console {
    pub fn captured(input: &[u8], output: &Capture, errors: &Capture) -> Self {
        Self {
            input: Box::new(Cursor::new(input.to_vec())),
            output: Box::new(output.clone()),
            errors: Box::new(errors.clone()),
            interactive: false,
        }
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
        self.input.lock().read_until(b'\n', &mut line)?;
        Ok(line)
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
