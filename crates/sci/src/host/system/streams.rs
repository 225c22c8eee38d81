//! The streams of this process.

use std::io::{self, BufRead, BufWriter, Cursor, IsTerminal, Stdin, Write};

use plain_text::Lines;

use crate::host::console::{Console, Input};

impl Input for Stdin {
    fn lock(&mut self) -> Box<dyn BufRead + '_> {
        Box::new(Stdin::lock(self))
    }

    fn is_standard(&self) -> bool {
        true
    }
}

impl Console {
    /// The streams of this process.
    pub fn standard() -> Self {
        Self {
            input: Box::new(io::stdin()),
            output: Box::new(BufWriter::new(io::stdout())),
            errors: Box::new(io::stderr()),
            interactive: io::stdout().is_terminal(),
        }
    }

    /// Has no input, and passes each text on as it is written.
    pub fn writing_to(output: impl Write + 'static, errors: impl Write + 'static) -> Self {
        Self {
            input: Box::new(Cursor::new(Vec::new())),
            output: Box::new(output),
            errors: Box::new(errors),
            interactive: true,
        }
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.input.is_standard()
    }

    /// A line for the debugger.
    pub(crate) fn read_command(&mut self, lines: &mut Lines) -> io::Result<Option<String>> {
        lines.read(&mut self.input.lock())
    }
}
